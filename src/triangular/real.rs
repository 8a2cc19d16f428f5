//! RealTriangularize, full and lazy (Chen, Davenport, Moreno Maza, Xia and Xiao 2011).

use super::border::Sfsas;
use super::fingerprint::Fingerprints;
use super::intersect::{intersect_off, triangularize};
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
        self.systems().iter().try_fold(false, |found, system| Ok(found || system.holds(point)?))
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
    systems.iter().try_for_each(|system| decomposition.add(system, variant))?;
    decomposition.components.sort_by_key(|component| component.chain.height());
    Ok(decomposition)
}

impl RealDecomposition {
    fn add(&mut self, system: &System, variant: Variant) -> Step {
        let (inequalities, nonzero) = (system.inequalities(), system.nonzero_factors()?);
        let mut pending = triangularize(&system.equations(), &Chain::default(), &nonzero)?;
        let (top, mut seen, mut walls) = (pending.first().map_or(0, Chain::height), Set::default(), Vec::<Poly>::new());
        let with_equations = |polys: &[Poly]| {
            System(polys.iter().map(|poly| Constraint::new(poly, Signs::EQ)).chain(system.0.iter().cloned()).collect())
        };
        while let Some(place) = (0..pending.len()).min_by_key(|&place| pending[place].height()) {
            let chain = pending.remove(place);
            if variant.is_lazy && chain.height() > top {
                // The whole system is deferred on each wall, and that takes in a chain that lies on one.
                if !walls.iter().try_fold(false, |found, wall| Ok(found || chain.reduce(wall)?.is_zero()))? {
                    push_new(&mut self.deferred, with_equations(chain.polys()));
                }
                continue;
            }
            // What a piece gives depends on its chain alone, so once is enough.
            for piece in
                Sfsas::split(&chain, &inequalities)?.into_iter().filter(|piece| seen.insert(piece.chain.clone()))
            {
                for wall in self
                    .add_generic_part(&piece.canonical()?, variant.relaxes)?
                    .into_iter()
                    .filter(|wall| !nonzero.contains(wall))
                {
                    // The canonical chain vanishes on the piece, so off the walls it has all of its points.
                    if !variant.is_lazy {
                        pending.extend(intersect_off(&wall, &piece.chain, &nonzero)?);
                    } else if push_new(&mut walls, wall.clone()) {
                        self.deferred.push(with_equations(&[wall]));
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
            let (condition, inequalities) = (
                fingerprints.condition()?,
                system.constraints.iter().filter(|own| own.signs != Signs::NE).cloned().collect(),
            );
            let component = Component { condition, chain: system.chain.clone(), inequalities, border, sample };
            self_check("a component holds its sample", || component.holds(&component.sample));
            let is_same = |other: &Component| {
                (&other.chain, &other.condition, &other.inequalities)
                    == (&component.chain, &component.condition, &component.inequalities)
            };
            if !self.components.iter().any(is_same) {
                self.components.push(component);
            }
        }
        Ok(fingerprints.strict_polys())
    }
}
