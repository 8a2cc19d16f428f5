//! Exact signs at a point whose coordinates are roots: balls at rising precision, and a zero test
//! by gcds over the triangular set only when the ball still holds zero.
//!
//! A ball that excludes zero proves a sign, and a value that is not zero gets such a ball at some
//! precision. It remains to recognise zero. The polynomial vanishes at its newest root just if its gcd
//! with that root's definition does. The gcd is taken over the older roots, where the same test tells
//! which leading coefficients vanish. So no definition needs to be irreducible.
//!
//! For example, let `x` be the root of `x^2 - 2`, and `y` that of `y^2 - 2`, both in (1, 2). Over `x`,
//! the gcd of `y - x` and `y^2 - 2` is `y - x`. That changes its sign from `y = 1` to `y = 2`, so it is
//! zero at the point. The gcd for `y + x` is `y + x`, which keeps its sign, so that is not zero.

use std::cell::OnceCell;
use std::sync::Arc;

use super::balls::{FIRST_PRECISION, evaluate};
use super::descartes::Isolation;
use super::number_field::NumberField;
use super::real::{Definition, Root};
use super::root::balls_of;
use super::size::HIGH_DEGREE;
use super::{Enclosure, Int, Poly, Rat, Real, Sign, Var};
use crate::flint::permit_bits;
use crate::scheduler::Step;

/// The exact zero test waits until balls of this precision have failed. More would spare some tiny
/// values the test, and slow every true zero. Not tuned.
const ZERO_TEST_PRECISION: u64 = 4 * FIRST_PRECISION;
/// Euclid's coefficients grow exponentially with the degree, and subresultants' with the number of
/// variables. So a gcd takes subresultants from this degree on, over at most so many roots. Both
/// are rules of thumb.
const LEAST_SUBRESULTANT_DEGREE: u32 = 4;
const MOST_SUBRESULTANT_ROOTS: usize = 2;

/// Variable `i` stands for `roots[i]`. Every root's base is among the roots before it.
pub(super) struct Tower {
    pub roots: Vec<Arc<Root>>,
    triangular_set: OnceCell<Vec<Poly>>,
}

impl Tower {
    /// The smallest tower that has these roots.
    pub fn over<'a>(roots: impl IntoIterator<Item = &'a Arc<Root>>) -> Self {
        let mut roots: Vec<_> = roots.into_iter().flat_map(|root| root.base().iter().chain([root])).cloned().collect();
        roots.sort_by_key(|root| root.serial);
        roots.dedup_by_key(|root| root.serial);
        Self { roots, triangular_set: OnceCell::new() }
    }

    pub fn variable_of(&self, root: &Root) -> Var {
        Var::at(self.roots.partition_point(|other| other.serial < root.serial))
    }

    /// The first variable that stands for no root.
    pub fn free_variable(&self) -> Var {
        Var::at(self.roots.len())
    }

    /// The definition of each root, in the tower's variables.
    pub fn triangular_set(&self) -> &[Poly] {
        self.triangular_set.get_or_init(|| {
            let define = |root: &Arc<Root>| {
                root.poly().rename(|var| self.variable_of(root.base().get(var.index()).unwrap_or(root)))
            };
            self.roots.iter().map(define).collect()
        })
    }

    /// A multiple of `poly`, not zero at the point, whose degrees are below those of the tower.
    pub fn reduce(&self, poly: &Poly) -> Step<Poly> {
        poly.reduce(self.triangular_set().iter().rev())
    }

    fn ball_sign(&self, poly: &Poly, precision: u64) -> Step<Option<Sign>> {
        permit_bits(precision)?;
        let balls = balls_of(&self.roots, std::slice::from_ref(poly), precision)?;
        Ok(evaluate(poly, &balls, precision)?.sign())
    }

    /// The sign with a rational for `var`, which is the free variable or that of a root.
    pub fn sign_with(&self, poly: &Poly, var: Var, value: &Rat) -> Step<Sign> {
        self.sign(&poly.specialize_in_steps(|other| (other == var).then_some(value))?)
    }

    /// The exact sign of a polynomial in the roots' variables.
    pub fn sign(&self, poly: &Poly) -> Step<Sign> {
        if poly.is_constant() {
            return Ok(poly.leading_sign());
        }
        if let Some(sign) = self.ball_sign(poly, FIRST_PRECISION)? {
            return Ok(sign);
        }
        if let Some(field) = NumberField::of(&self.roots, self.triangular_set()) {
            return if field.vanishes(poly)? {
                Ok(Sign::Equal)
            } else {
                self.sign_of_nonzero(poly, ZERO_TEST_PRECISION)
            };
        }
        // Long coefficients can cancel, so balls get another try at their length. At a high degree
        // that is costly, and the polynomial is often just a definition.
        let length = 2 * poly.height();
        if length > ZERO_TEST_PRECISION {
            let is_high = poly.main_degree() as usize >= HIGH_DEGREE;
            if is_high && poly.reduce_if_small(self.triangular_set().iter().rev())?.is_zero() {
                return Ok(Sign::Equal);
            }
            if let Some(sign) = self.ball_sign(poly, length)? {
                return Ok(sign);
            }
        }
        // Reducing may change the sign, so it serves the zero test alone.
        let reduced = self.reduce(poly)?;
        if reduced.is_zero() {
            return Ok(Sign::Equal);
        }
        if let Some(sign) = self.ball_sign(poly, ZERO_TEST_PRECISION)? {
            return Ok(sign);
        }
        if self.vanishes(&reduced)? { Ok(Sign::Equal) } else { self.sign_of_nonzero(poly, 2 * ZERO_TEST_PRECISION) }
    }

    fn sign_of_nonzero(&self, poly: &Poly, mut precision: u64) -> Step<Sign> {
        loop {
            if let Some(sign) = self.ball_sign(poly, precision)? {
                return Ok(sign);
            }
            precision *= 2;
        }
    }

    /// The exact zero test for a reduced polynomial that is not zero itself.
    fn vanishes(&self, poly: &Poly) -> Step<bool> {
        let Some(var) = poly.main_variable() else { return Ok(false) };
        let root = &self.roots[var.index()];
        // The gcd divides the definition, which has just one root in the interval, a simple one, and
        // none at its ends. So the gcd has that root just if it changes its sign.
        if let Definition::Integer { poly: definition, irreducible } = &root.definition
            && poly.degrees().len() == 1
        {
            // An irreducible definition divides whatever shares a root with it, and `poly` is too short.
            if *irreducible {
                return Ok(false);
            }
            let gcd = definition.gcd(&poly.to_dense())?;
            let Enclosure { low, high } = root.bounds();
            return gcd.changes_sign(&low, &high);
        }
        let gcd = self.gcd(&self.triangular_set()[var.index()], poly, var)?;
        let Enclosure { low, high } = root.bounds();
        Ok(gcd.degree(var) > 0 && self.sign_with(&gcd, var, &low)? != self.sign_with(&gcd, var, &high)?)
    }

    /// Drops the leading powers of `var` whose coefficients vanish at the point.
    pub fn trim(&self, poly: &Poly, var: Var) -> Step<Poly> {
        let mut trimmed = poly.clone();
        while !trimmed.is_zero() && self.sign(&trimmed.leading_coefficient(var))?.is_eq() {
            trimmed = trimmed.tail(var);
        }
        Ok(trimmed)
    }

    /// The gcd in `var` over the coordinates below it. `f` is trimmed, and of the larger degree.
    pub fn gcd(&self, f: &Poly, g: &Poly, var: Var) -> Step<Poly> {
        let g = self.trim(g, var)?;
        if g.degree(var) >= LEAST_SUBRESULTANT_DEGREE && var.index() <= MOST_SUBRESULTANT_ROOTS {
            self.gcd_by_subresultants(f, g, var)
        } else {
            self.gcd_by_euclid(f.clone(), g, var)
        }
    }

    /// Neither initial vanishes, so the chain specialises. The gcd is the first subresultant whose
    /// principal coefficient does not vanish.
    fn gcd_by_subresultants(&self, f: &Poly, g: Poly, var: Var) -> Step<Poly> {
        for index in 0..g.degree(var) {
            if self.sign(&f.principal_subresultant(&g, var, index)?)?.is_eq() {
                continue;
            }
            if index == 0 {
                return Ok(Poly::one());
            }
            return self.reduce_below(&f.subresultants(&g, var)?[index as usize], var);
        }
        Ok(g)
    }

    /// Each step multiplies or divides by what is not zero at the point: an initial, or a content,
    /// which divides a trimmed polynomial's initial.
    fn gcd_by_euclid(&self, mut f: Poly, mut g: Poly, var: Var) -> Step<Poly> {
        while g.degree(var) > 0 {
            let reduced = self.reduce_below(&f.pseudo_remainder(&g, var)?, var)?;
            let mut remainder = self.trim(&reduced, var)?;
            if remainder.degree(var) > 0 {
                remainder = remainder.primitive_part(var)?;
            }
            (f, g) = (g, remainder);
        }
        Ok(if g.is_zero() { f } else { Poly::constant(Int::ONE) })
    }

    /// As [`Self::reduce`], by the definitions below `var` alone.
    fn reduce_below(&self, poly: &Poly, var: Var) -> Step<Poly> {
        poly.reduce(self.triangular_set()[..var.index()].iter().rev())
    }

    /// A new root in each interval, defined over just those roots of the tower that the coefficients need.
    pub fn relative_to_needed_roots(&self, coefficients: &[Poly], intervals: Vec<Isolation>) -> Vec<Real> {
        let needed = Self::over(coefficients.iter().flat_map(Poly::variables).map(|var| &self.roots[var.index()]));
        let rename = |poly: &Poly| poly.rename(|var| needed.variable_of(&self.roots[var.index()]));
        let coefficients: Arc<[Poly]> = coefficients.iter().map(rename).collect();
        let definition = || Definition::Relative { base: needed.roots.clone(), coefficients: coefficients.clone() };
        intervals.into_iter().map(|interval| Real::Algebraic(Root::new(definition(), interval))).collect()
    }
}
