//! Squarefree semi-algebraic systems, and their border polynomials: off those, the number of real
//! solutions is locally constant in the free variables.

use super::Chain;
use super::intersect::{regularize, squarefree};
use super::open_cad::{for_each_sample, variables_of};
use crate::algebra::{Point, Poly, Sign, Signs, push_new};
use crate::formula::Constraint;
use crate::scheduler::{Step, bounded};

/// The canonical chain is only a saving, and its coefficients can be huge.
const CANONICAL_WORK: u64 = 50_000_000;

/// A squarefree chain, and strict constraints that are regular on it.
#[derive(Clone)]
pub(super) struct Sfsas {
    pub chain: Chain,
    pub constraints: Vec<Constraint>,
}

impl Sfsas {
    /// The pieces of a chain on which the inequalities can hold. Where a weak one is regular it is
    /// taken as strict: its zeros lie over the border, which has its iterated resultant, and the
    /// caller looks at them there with the weak inequality again.
    pub fn split(chain: &Chain, inequalities: &[Constraint]) -> Step<Vec<Self>> {
        let (mut pending, mut done) = (squarefree(chain)?, Vec::new());
        'chains: while let Some(chain) = pending.pop() {
            let mut constraints = Vec::new();
            for Constraint { poly, signs } in inequalities {
                match &regularize(poly, &chain)?[..] {
                    [(same, false)] if *same == chain => {
                        constraints.push(Constraint { poly: poly.clone(), signs: *signs & Signs::NE })
                    }
                    [(same, true)] if *same == chain && signs.allows(Sign::Equal) => {}
                    pieces => {
                        for (piece, _) in pieces.iter().filter(|piece| !piece.1 || signs.allows(Sign::Equal)) {
                            pending.extend(squarefree(piece)?);
                        }
                        continue 'chains;
                    }
                }
            }
            done.push(Self { chain, constraints });
        }
        Ok(done)
    }

    pub fn canonical(&self) -> Step<Self> {
        Ok(Self {
            chain: bounded(CANONICAL_WORK, || self.chain.canonical())?.unwrap_or_else(|| self.chain.clone()),
            ..self.clone()
        })
    }

    pub fn border_polynomials(&self) -> Step<Vec<Poly>> {
        let (mut sources, mut border) = (self.chain.initials()?, Vec::new());
        for (poly, var) in self.chain.polys().iter().filter_map(|poly| Some((poly, poly.main_variable()?))) {
            sources.push(poly.discriminant(var)?);
        }
        for source in sources.iter().chain(self.constraints.iter().map(|own| &own.poly)) {
            self.chain.iterated_resultant(source)?.into_iter().for_each(|factor| _ = push_new(&mut border, factor));
        }
        border.sort_by_key(|poly| (poly.total_degree(), poly.terms().len()));
        Ok(border)
    }

    /// Whether there is a real solution at every point off the border, by degrees alone. There
    /// each polynomial keeps its odd degree and so has a real root, and no constraint's vanishes.
    pub fn is_always_solvable(&self) -> bool {
        self.constraints.iter().all(|own| own.signs == Signs::NE)
            && self.chain.polys().iter().all(|poly| poly.main_degree() % 2 == 1)
    }

    /// The real solutions over a point of the free variables; no more than `most`.
    pub fn solutions(&self, point: &mut Point, most: usize) -> Step<Vec<Point>> {
        let mut found = Vec::new();
        self.chain.for_each_real_zero(point, &mut |zero| {
            if self.constraints.iter().try_fold(true, |all, own| Ok(all && own.holds(zero)?))? {
                found.push(zero.clone());
            }
            Ok(found.len() < most)
        })?;
        Ok(found)
    }

    /// The border polynomials across which the number of solutions changes (theorem 2). With a
    /// polynomial's main variable last, neighbours in a stack share a piece of its zero set.
    pub fn effective_border(&self, border: &[Poly]) -> Step<Vec<Poly>> {
        let mut effective = Vec::new();
        for last in border.iter().filter_map(Poly::main_variable).collect::<std::collections::BTreeSet<_>>() {
            let (mut order, mut before) = (variables_of(border), 0);
            order.sort_by_key(|&var| var == last);
            for_each_sample(border, &order, &mut |point, wall| {
                let solutions = self.solutions(point, usize::MAX)?.len();
                if let Some(wall) = wall.filter(|_| solutions != before) {
                    push_new(&mut effective, wall.clone());
                }
                before = solutions;
                Ok(true)
            })?;
        }
        Ok(effective)
    }
}
