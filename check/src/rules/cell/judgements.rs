//! What can be said of the cell of the levels finished so far. A judgement that does not hold is a refusal.
//!
//! All polynomials here are normalized, and have no variables but those of the cell and the one next above it.

use std::rc::Rc;

use crate::algebra::{Point, Poly, Root, Var};
use crate::hashing::Map;
use crate::meter::spend;
use crate::refusal::{Checked, Refusal};
use crate::rules::facts::{Facts, Psc};
use crate::store::{Assumptions, Store};

/// A polynomial that is delineable over the cell.
pub(super) struct Delineable {
    pub poly: Poly,
    /// A multiple of it over the cell, whose initial has no zero there. Or else zero, if it is nullified.
    pub reductum: Poly,
    /// Its distinct real roots over the sample, in increasing order.
    pub roots: Vec<Root>,
}

pub(super) struct Cell<'a> {
    pub facts: &'a Facts,
    pub store: &'a Store,
    pub assumptions: &'a Assumptions,
    /// The sample.
    pub point: Point,
    /// The polynomials of the finished levels, and whether each is zero, once that is known.
    pub invariants: Map<Poly, Option<bool>>,
    delineables: Map<(Poly, Var), Rc<Delineable>>,
}

impl<'a> Cell<'a> {
    pub fn new(facts: &'a Facts, store: &'a Store, assumptions: &'a Assumptions) -> Self {
        Self {
            facts,
            store,
            assumptions,
            point: Point::default(),
            invariants: Map::default(),
            delineables: Map::default(),
        }
    }

    /// Whether all variables of `poly` but `var` are those of finished levels.
    pub fn is_beneath(&self, poly: &Poly, var: Var) -> bool {
        poly.variables().into_iter().all(|other| other == var || self.point.has(other))
    }

    /// Whether `poly` is zero on the cell, or `None` if it is not known to have one sign there.
    pub fn vanishes(&mut self, poly: &Poly) -> Checked<Option<bool>> {
        match (self.vanishes_as_listed(poly)?, self.facts.factors(poly)) {
            (None, Some(factors)) => self.product_vanishes(factors),
            (answer, _) => Ok(answer),
        }
    }

    fn vanishes_as_listed(&mut self, poly: &Poly) -> Checked<Option<bool>> {
        spend(50)?;
        if poly.is_constant() {
            return Ok(Some(poly.is_zero()));
        }
        let Some(is_zero) = self.invariants.get_mut(poly) else { return Ok(None) };
        if is_zero.is_none() {
            *is_zero = Some(self.point.sign(poly)?.is_eq());
        }
        Ok(*is_zero)
    }

    fn product_vanishes(&mut self, factors: &[Poly]) -> Checked<Option<bool>> {
        let mut answer = Some(false);
        for factor in factors {
            match self.vanishes_as_listed(factor)? {
                Some(true) => return Ok(Some(true)),
                Some(false) => {}
                None => answer = None,
            }
        }
        Ok(answer)
    }

    fn initial_vanishes(&mut self, poly: &Poly, var: Var) -> Checked<bool> {
        spend(poly.size())?;
        let vanishes = self.vanishes(&poly.initial(var).normalized()?.poly)?;
        vanishes.ok_or_else(|| Refusal::new(format!("the coefficient of degree {} is not invariant", poly.degree(var))))
    }

    /// Checks that `poly` keeps its degree.
    fn reductum(&mut self, poly: &Poly, var: Var) -> Checked<Poly> {
        let mut reductum = poly.clone();
        while !reductum.is_zero() && self.initial_vanishes(&reductum, var)? {
            reductum = reductum.tail(var);
        }
        Ok(reductum.normalized()?.poly)
    }

    /// Checks that `gcd(f, g)` has one degree on the cell, for a reductum `f` of positive degree (theorem 1).
    pub fn pair(&mut self, f: &Poly, g: &Poly, var: Var, place: &str) -> Checked {
        spend(100 + 10 * (f.terms().len() + g.terms().len()) as u64)?;
        if f == g || f.is_only_in(var) && g.is_only_in(var) {
            return Ok(());
        }
        for index in 0..f.degree(var).min(g.degree(var)) {
            let lack = |what| Refusal::new(format!("{place}: the principal subresultant coefficient {index} {what}"));
            let psc = Psc { var, f: f.clone(), g: g.clone(), index };
            let factors = self.facts.psc(&psc).ok_or_else(|| lack("has no fact"))?;
            if !self.product_vanishes(factors)?.ok_or_else(|| lack("is not invariant"))? {
                return Ok(());
            }
        }
        // Either `g` has its full degree and divides `f`, or it is nullified. Its initial tells which.
        if g.degree(var) < f.degree(var) {
            self.initial_vanishes(g, var).map_err(|refusal| refusal.within(place))?;
        }
        Ok(())
    }

    /// Checks the premises of theorem 2.
    pub fn delineate(&mut self, poly: &Poly, var: Var) -> Checked<Rc<Delineable>> {
        let key = (poly.clone(), var);
        if let Some(known) = self.delineables.get(&key) {
            return Ok(known.clone());
        }
        let reductum = self.reductum(poly, var)?;
        if reductum.degree(var) >= 2 {
            let derivative = reductum.derivative(var).normalized()?.poly;
            self.pair(&reductum, &derivative, var, "with its derivative")?;
        }
        let roots = self.point.roots(&reductum, var)?;
        let delineable = Rc::new(Delineable { poly: poly.clone(), reductum, roots });
        self.delineables.insert(key, delineable.clone());
        Ok(delineable)
    }
}
