//! Squarefree semi-algebraic systems, and their border polynomials: off those, the number of real
//! solutions is locally constant in the free variables.
//!
//! The border has the iterated resultants of the initials, the discriminants and the constraints. Where
//! none of those vanishes, no zero of the chain goes to infinity, meets another, or lies on a constraint's
//! zero set. So the real zeros move continuously, stay real, and keep their signs. The chain must be
//! squarefree and the constraints regular on it, or a resultant would be zero; [`Sfsas::split`] sees to that.
//!
//! For example, `y^2 = x` with `y < 1` has the border `x, x - 1`. It has no solution for `x < 0`, two for
//! `0 < x < 1`, and one for `x > 1`.

use std::collections::BTreeSet;

use super::Chain;
use super::intersect::{regularize, squarefree};
use super::lists::{sort_simplest_first, try_all};
use super::open_cad::{for_each_sample, variables_of};
use crate::algebra::{Point, Poly, Sign, Signs, push_new};
use crate::formula::Constraint;
use crate::scheduler::{Step, bounded};

/// The canonical chain is only a saving, and its coefficients can be huge. Past this work, about
/// 50 ms, the chain is taken as it is. A rule of thumb.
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
        let mut pending = squarefree(chain)?;
        let mut done = Vec::new();
        'chains: while let Some(chain) = pending.pop() {
            let mut constraints = Vec::new();
            for Constraint { poly, signs } in inequalities {
                let mut pieces = regularize(poly, &chain)?;
                let is_unsplit = matches!(&pieces[..], [only] if only.part == chain);
                pieces.retain(|piece| !piece.vanishes || signs.allows(Sign::Equal));
                if !is_unsplit || pieces.is_empty() {
                    for piece in &pieces {
                        pending.extend(squarefree(&piece.part)?);
                    }
                    continue 'chains;
                }
                // A weak inequality whose polynomial vanishes holds on the whole chain.
                if !pieces[0].vanishes {
                    constraints.push(Constraint { poly: poly.clone(), signs: *signs & Signs::NE });
                }
            }
            done.push(Self { chain, constraints });
        }
        Ok(done)
    }

    /// The system on the canonical chain, if that is found soon enough.
    pub fn canonical(&self) -> Step<Self> {
        let canonical = bounded(CANONICAL_WORK, || self.chain.canonical())?;
        Ok(Self { chain: canonical.unwrap_or_else(|| self.chain.clone()), constraints: self.constraints.clone() })
    }

    /// Irreducible polynomials in the free variables, the simplest first.
    pub fn border_polynomials(&self) -> Step<Vec<Poly>> {
        let mut sources = self.chain.initials()?;
        for (poly, var) in self.chain.with_main_variables() {
            sources.push(poly.discriminant(var)?);
        }
        sources.extend(self.constraints.iter().map(|constraint| constraint.poly.clone()));
        let mut border = Vec::new();
        for source in &sources {
            for factor in self.chain.iterated_resultant(source)? {
                push_new(&mut border, factor);
            }
        }
        sort_simplest_first(&mut border);
        Ok(border)
    }

    /// The separants, and the polynomials of the weak ones among `inequalities` that do not vanish on the chain.
    ///
    /// At a solution where none of these is zero, the chain's real zero moves continuously with the free variables,
    /// by the implicit function theorem, and stays a solution. So then there is one off the border too.
    pub fn critical_polynomials(&self, inequalities: &[Constraint]) -> Vec<Poly> {
        let separants = self.chain.polys().iter().filter(|poly| poly.main_degree() > 1).map(Poly::separant);
        let weak = inequalities.iter().filter(|inequality| !inequality.is_strict()).map(|weak| weak.poly.clone());
        separants.chain(weak.filter(|poly| self.constraints.iter().any(|regular| regular.poly == *poly))).collect()
    }

    /// Whether there is a real solution at every point off the border, by degrees alone. There
    /// each polynomial keeps its odd degree and so has a real root, and no constraint's vanishes.
    pub fn is_always_solvable(&self) -> bool {
        self.constraints.iter().all(|constraint| constraint.signs == Signs::NE)
            && self.chain.polys().iter().all(|poly| poly.main_degree() % 2 == 1)
    }

    /// The real solutions over a point of the free variables; no more than `most`.
    pub fn solutions(&self, point: &mut Point, most: usize) -> Step<Vec<Point>> {
        let mut found = Vec::new();
        self.chain.for_each_real_zero(point, &mut |zero| {
            if try_all(&self.constraints, |constraint| constraint.holds(zero))? {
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
        let main_variables: BTreeSet<_> = border.iter().filter_map(Poly::main_variable).collect();
        for last in main_variables {
            let mut order = variables_of(border);
            order.sort_by_key(|&var| var == last);
            let mut solutions_before = 0;
            for_each_sample(border, &order, &mut |point, crossed| {
                let solutions = self.solutions(point, usize::MAX)?.len();
                if let Some(crossed) = crossed
                    && solutions != solutions_before
                {
                    push_new(&mut effective, crossed.clone());
                }
                solutions_before = solutions;
                Ok(true)
            })?;
        }
        Ok(effective)
    }
}
