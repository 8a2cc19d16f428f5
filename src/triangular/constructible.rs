//! Constructible sets as unions of regular systems: Intersection, Difference, MPD and SMPD.

use super::intersect::{regular_only, squarefree, triangularize};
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
            reduced.distinct_factors()?.into_iter().for_each(|factor| _ = push_new(&mut nonzero, factor));
        }
        let (mut pending, mut parts) = (triangularize(equations, &self.chain, &nonzero)?, Vec::new());
        while let Some(chain) = pending.pop() {
            let pieces = regular_only(&nonzero, squarefree(&chain)?)?;
            if pieces != std::slice::from_ref(&chain) {
                pending.extend(pieces);
                continue;
            }
            let mut own = chain.initials()?;
            for poly in &nonzero {
                chain.reduce(poly)?.distinct_factors()?.into_iter().for_each(|factor| _ = push_new(&mut own, factor));
            }
            push_new(&mut parts, Self { chain, nonzero: own });
        }
        Ok(parts)
    }

    fn intersection(&self, other: &Self) -> Step<Constructible> {
        // An inequation of one that vanishes on the other settles it at once.
        for poly in &self.nonzero {
            if other.chain.reduce(poly)?.is_zero() {
                return Ok(Vec::new());
            }
        }
        self.restrict(other.chain.polys(), &other.nonzero)
    }

    fn difference(&self, other: &Self) -> Step<Constructible> {
        if self.intersection(other)?.is_empty() {
            return Ok(vec![self.clone()]);
        }
        let (equations, mut rest) = (other.chain.polys(), Vec::new());
        for first in 0..equations.len() {
            rest.extend(self.restrict(&equations[..first], &equations[first..=first])?);
        }
        for first in (0..other.nonzero.len()).filter(|&first| !self.nonzero.contains(&other.nonzero[first])) {
            rest.extend(self.restrict(&[equations, &other.nonzero[first..=first]].concat(), &other.nonzero[..first])?);
        }
        Ok(rest)
    }
}

fn difference(left: &[RegularSystem], right: &[RegularSystem]) -> Step<Constructible> {
    right.iter().try_fold(left.to_vec(), |systems, removed| {
        Ok(systems.iter().map(|system| system.difference(removed)).collect::<Step<Vec<_>>>()?.concat())
    })
}

/// MakePairwiseDisjoint: the same set, in systems that do not overlap.
pub(super) fn mpd(mut systems: Constructible) -> Step<Constructible> {
    let mut disjoint = Vec::new();
    while let Some(largest) = (0..systems.len()).min_by_key(|&place| systems[place].chain.height()) {
        disjoint.push(systems.remove(largest));
        systems = difference(&systems, &disjoint[disjoint.len() - 1..])?;
    }
    Ok(disjoint)
}

/// SymmetricallyMakePairwiseDisjoint: a partition of the whole space, each part with the numbers
/// of the given systems that hold it.
pub(super) fn smpd(systems: &[RegularSystem]) -> Step<Vec<(RegularSystem, Vec<usize>)>> {
    let mut parts = vec![(RegularSystem::default(), Vec::new())];
    for (number, system) in systems.iter().enumerate() {
        for (part, holders) in std::mem::take(&mut parts) {
            let inside = part.intersection(system)?;
            let outside = if inside.is_empty() { vec![part.clone()] } else { mpd(part.difference(system)?)? };
            let inside = if outside.is_empty() { vec![part] } else { mpd(inside)? };
            parts.extend(inside.into_iter().map(|inside| (inside, [&holders[..], &[number]].concat())));
            parts.extend(outside.into_iter().map(|outside| (outside, holders.clone())));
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
