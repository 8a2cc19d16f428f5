//! Constructible sets as unions of regular systems: Intersection, Difference, MPD and SMPD.
//!
//! All rest on [`RegularSystem::restrict`]. A point is outside a system just if one of its equations or
//! inequations is the first to fail there, so a difference is one restriction for each of those.

use super::intersect::{regular_only, squarefree, triangularize};
use super::lists::{push_new_factors, try_any, try_flat_map};
use super::{Chain, System};
use crate::algebra::{Poly, push_new};
use crate::scheduler::Step;

/// The points of a squarefree chain at which none of some regular, irreducible polynomials
/// vanishes. Those include the initials. It is never empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct RegularSystem {
    pub chain: Chain,
    pub nonzero: Vec<Poly>,
}

pub(super) type Constructible = Vec<RegularSystem>;

impl RegularSystem {
    /// The part where `equations` vanish and `inequations` do not. Its systems may overlap.
    pub(super) fn restrict(&self, equations: &[Poly], inequations: &[Poly]) -> Step<Constructible> {
        let mut nonzero = self.nonzero.clone();
        for poly in inequations {
            let reduced = self.chain.reduce(poly)?;
            if reduced.is_zero() {
                return Ok(Vec::new());
            }
            push_new_factors(&mut nonzero, &reduced)?;
        }
        let mut pending = triangularize(equations, &self.chain, &nonzero)?;
        let mut parts = Vec::new();
        while let Some(chain) = pending.pop() {
            let pieces = regular_only(&nonzero, squarefree(&chain)?)?;
            if pieces != std::slice::from_ref(&chain) {
                pending.extend(pieces);
                continue;
            }
            push_new(&mut parts, Self::new(chain, &nonzero)?);
        }
        Ok(parts)
    }

    /// For a squarefree chain on which all of `inequations` are regular.
    fn new(chain: Chain, inequations: &[Poly]) -> Step<Self> {
        let mut nonzero = chain.initials()?;
        for poly in inequations {
            push_new_factors(&mut nonzero, &chain.reduce(poly)?)?;
        }
        Ok(Self { chain, nonzero })
    }

    fn intersection(&self, other: &Self) -> Step<Constructible> {
        // An inequation of one that vanishes on the other settles it at once.
        if try_any(&self.nonzero, |poly| Ok(other.chain.reduce(poly)?.is_zero()))? {
            return Ok(Vec::new());
        }
        self.restrict(other.chain.polys(), &other.nonzero)
    }

    fn difference(&self, other: &Self) -> Step<Constructible> {
        if self.intersection(other)?.is_empty() {
            return Ok(vec![self.clone()]);
        }
        let equations = other.chain.polys();
        let mut rest = Vec::new();
        for first in 0..equations.len() {
            rest.extend(self.restrict(&equations[..first], &equations[first..=first])?);
        }
        for (first, inequation) in other.nonzero.iter().enumerate() {
            if !self.nonzero.contains(inequation) {
                let vanishing = [equations, std::slice::from_ref(inequation)].concat();
                rest.extend(self.restrict(&vanishing, &other.nonzero[..first])?);
            }
        }
        Ok(rest)
    }
}

fn difference(systems: &[RegularSystem], removed: &RegularSystem) -> Step<Constructible> {
    try_flat_map(systems, |system| system.difference(removed))
}

/// MakePairwiseDisjoint: the same set, in systems that do not overlap.
pub(super) fn mpd(mut systems: Constructible) -> Step<Constructible> {
    let mut disjoint = Vec::new();
    while let Some(largest) = (0..systems.len()).min_by_key(|&place| systems[place].chain.height()) {
        let system = systems.remove(largest);
        systems = difference(&systems, &system)?;
        disjoint.push(system);
    }
    Ok(disjoint)
}

/// A part of the space that lies inside or outside each of some systems.
pub(super) struct Part {
    pub system: RegularSystem,
    /// The numbers of the systems that it lies in.
    pub holders: Vec<usize>,
}

/// SymmetricallyMakePairwiseDisjoint: a partition of the whole space that refines the given systems.
pub(super) fn smpd(systems: &[RegularSystem]) -> Step<Vec<Part>> {
    let mut parts = vec![Part { system: RegularSystem::default(), holders: Vec::new() }];
    for (number, given) in systems.iter().enumerate() {
        for Part { system: part, holders } in std::mem::take(&mut parts) {
            let common = part.intersection(given)?;
            let outside = if common.is_empty() { vec![part.clone()] } else { mpd(part.difference(given)?)? };
            let inside = if outside.is_empty() { vec![part] } else { mpd(common)? };
            parts.extend(inside.into_iter().map(|system| Part { system, holders: [&holders[..], &[number]].concat() }));
            parts.extend(outside.into_iter().map(|system| Part { system, holders: holders.clone() }));
        }
    }
    Ok(parts)
}

/// The complex solutions of a system of equations and inequations.
pub(crate) fn complex_components(system: &System) -> Step<Vec<RegularSystem>> {
    let mut components = RegularSystem::default().restrict(&system.equations(), &system.nonzero_factors()?)?;
    components.sort_by_key(|component| component.chain.height());
    Ok(components)
}
