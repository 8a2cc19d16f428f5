//! RealTriangularize, full and lazy (Chen, Davenport, Moreno Maza, Xia and Xiao 2011).
//!
//! The components and the deferred systems together are exactly the solution set. Each chain gives at
//! most one component for each of its squarefree pieces, which has its solutions off the zeros of some
//! polynomials in the free variables. Those zeros are decomposed in turn, or deferred in the lazy variant.
//!
//! For example, `y^2 = x` gives the component `x > 0, y^2 = x`, and leaves the zeros of `x`. The full
//! variant finds the origin there. The lazy one defers the system `x = 0, y^2 = x`.

use super::border::Sfsas;
use super::chain::place_of_largest;
use super::fingerprint::Fingerprints;
use super::intersect::{intersect_off, triangularize};
use super::lists::try_any;
use super::{Chain, System};
use crate::algebra::{Point, Poly, Set, Signs, push_new};
use crate::formula::Constraint;
use crate::scheduler::{Step, count, self_check};

/// A regular semi-algebraic system: wherever the free variables satisfy the condition, which is
/// open, the chain has a real zero that satisfies the inequalities.
#[derive(Clone)]
pub(crate) struct Component {
    /// A disjunction of conjunctions.
    pub condition: Vec<Vec<Constraint>>,
    pub chain: Chain,
    pub inequalities: Vec<Constraint>,
    pub border: Vec<Poly>,
    pub sample: Point,
}

impl Component {
    /// Conjunctions whose union is the component.
    pub fn systems(&self) -> Vec<System> {
        let equations = self.chain.polys().iter().map(|poly| Constraint::new(poly, Signs::EQ));
        let shared: Vec<Constraint> = equations.chain(self.inequalities.iter().cloned()).collect();
        self.condition.iter().map(|cube| System([&cube[..], &shared].concat())).collect()
    }

    pub(super) fn holds(&self, point: &Point) -> Step<bool> {
        try_any(&self.systems(), |system| system.holds(point))
    }

    fn has_same_description(&self, other: &Self) -> bool {
        self.chain == other.chain && self.condition == other.condition && self.inequalities == other.inequalities
    }

    fn sfsas(&self) -> Sfsas {
        Sfsas { chain: self.chain.clone(), constraints: self.inequalities.clone() }
    }

    pub fn effective_border(&self) -> Step<Vec<Poly>> {
        self.sfsas().effective_border(&self.border)
    }

    /// All its points, if the chain has no free variable.
    pub fn points(&self) -> Step<Vec<Point>> {
        self.sfsas().solutions(&mut Point::default(), usize::MAX)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Variant {
    /// Whether all but the components of the largest dimension are deferred.
    pub is_lazy: bool,
    /// Whether conditions are relaxed, so that fewer zeros need components of their own.
    pub relaxes: bool,
}

#[derive(Default)]
pub(crate) struct RealDecomposition {
    pub components: Vec<Component>,
    /// Systems that hold the rest of the set.
    pub deferred: Vec<System>,
}

/// Decomposes the union of some systems.
pub(crate) fn real_triangularize(systems: &[System], variant: Variant) -> Step<RealDecomposition> {
    let mut decomposition = RealDecomposition::default();
    for system in systems {
        decomposition.add(system, variant)?;
    }
    decomposition.components.sort_by_key(|component| component.chain.height());
    Ok(decomposition)
}

impl RealDecomposition {
    fn add(&mut self, system: &System, variant: Variant) -> Step {
        let inequalities = system.inequalities();
        let nonzero = system.nonzero_factors()?;
        let mut pending = triangularize(&system.equations(), &Chain::default(), &nonzero)?;
        let least_height = pending.first().map_or(0, Chain::height);
        let mut seen = Set::default();
        // The whole system is deferred on the zeros of each of these.
        let mut deferred_on: Vec<Poly> = Vec::new();
        while let Some(place) = place_of_largest(&pending) {
            let chain = pending.remove(place);
            if variant.is_lazy && chain.height() > least_height {
                let is_deferred = try_any(&deferred_on, |poly| Ok(chain.reduce(poly)?.is_zero()))?;
                if !is_deferred {
                    push_new(&mut self.deferred, with_equations(system, chain.polys()));
                }
                continue;
            }
            for piece in Sfsas::split(&chain, &inequalities)? {
                // What a piece gives depends on its chain alone, so once is enough.
                if !seen.insert(piece.chain.clone()) {
                    continue;
                }
                // The canonical chain vanishes on the piece, so off the zeros of these it has all of its points.
                let left_out = self.add_generic_part(&piece.canonical()?, variant.relaxes)?;
                for poly in left_out.into_iter().filter(|poly| !nonzero.contains(poly)) {
                    if !variant.is_lazy {
                        pending.extend(intersect_off(&poly, &piece.chain, &nonzero)?);
                    } else if push_new(&mut deferred_on, poly.clone()) {
                        self.deferred.push(with_equations(system, &[poly]));
                    }
                }
            }
        }
        Ok(())
    }

    /// Returns the polynomials over whose zeros the system must be looked at again.
    fn add_generic_part(&mut self, system: &Sfsas, relaxes: bool) -> Step<Vec<Poly>> {
        count("regular-systems", 1);
        let border = system.border_polynomials()?;
        let mut fingerprints = Fingerprints::generate(system, &border)?;
        if relaxes {
            fingerprints.relax()?;
        }
        if let Some(sample) = fingerprints.sample.take() {
            let condition = fingerprints.condition()?;
            // The condition keeps off the border, so the inequations hold by themselves.
            let inequalities =
                system.constraints.iter().filter(|constraint| constraint.signs != Signs::NE).cloned().collect();
            let component = Component { condition, chain: system.chain.clone(), inequalities, border, sample };
            self_check("a component holds its sample", || component.holds(&component.sample));
            if !self.components.iter().any(|other| other.has_same_description(&component)) {
                self.components.push(component);
            }
        }
        Ok(fingerprints.strict_polys())
    }
}

/// The system on the common zeros of `polys`.
fn with_equations(system: &System, polys: &[Poly]) -> System {
    let equations = polys.iter().map(|poly| Constraint::new(poly, Signs::EQ));
    System(equations.chain(system.0.iter().cloned()).collect())
}
