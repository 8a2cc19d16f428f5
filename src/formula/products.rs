//! The sign of a product, said by the signs of its factors.
//!
//! For example, `x^2 y > 0` becomes `x != 0 and y > 0`, and `x^2 y >= 0` becomes `x = 0 or y >= 0`.

use super::{Formula, Formulas};
use crate::algebra::{Factor, Poly, Signs};
use crate::scheduler::Step;

impl Formulas {
    /// The sign of a product is one of `signs`, said in irreducible polynomials. Factors have
    /// positive leading coefficients, so what is left of a polynomial has its leading sign.
    pub fn factored_atom(&mut self, polys: &[&Poly], mut signs: Signs) -> Step<Formula> {
        let mut factors: Vec<Factor> = Vec::new();
        for poly in polys {
            if poly.is_zero() {
                return Ok(self.atom(poly, signs));
            }
            signs = signs.scaled(poly.leading_sign());
            for factor in poly.factors()?.iter() {
                match factors.iter_mut().find(|known| known.poly == factor.poly) {
                    Some(known) => known.multiplicity += factor.multiplicity,
                    None => factors.push(factor.clone()),
                }
            }
        }
        Ok(self.product_atom(&factors, signs))
    }

    /// The sign of the product of `factors`, none of them constant, is one of `signs`.
    ///
    /// An even power matters only where it vanishes. `positive` and `negative` follow the product of
    /// the odd ones so far. If zero is allowed they mean `>= 0` and `<= 0`: a vanishing factor is
    /// both, and so then is every longer product.
    pub fn product_atom(&mut self, factors: &[Factor], signs: Signs) -> Formula {
        let zeros: Vec<Formula> = factors.iter().map(|factor| self.atom(&factor.poly, Signs::EQ)).collect();
        let mut positive = Formula::TRUE;
        let mut negative = Formula::FALSE;
        // With zero allowed, weak atoms do; without, strict ones rule out the zeros of their factor.
        let zero = signs & Signs::EQ;
        let mut other_zeros = Vec::new();
        for (factor, vanishes) in factors.iter().zip(zeros) {
            if factor.multiplicity % 2 == 0 || signs == Signs::EQ || signs == Signs::NE {
                other_zeros.push(vanishes);
                continue;
            }
            let above = self.atom(&factor.poly, Signs::GT | zero);
            let below = self.atom(&factor.poly, Signs::LT | zero);
            let same_signs = [self.and([positive, above]), self.and([negative, below])];
            let opposite_signs = [self.and([positive, below]), self.and([negative, above])];
            positive = self.or(same_signs);
            negative = self.or(opposite_signs);
        }
        let of_odd_factors = match signs & Signs::NE {
            Signs::GT => positive,
            Signs::LT => negative,
            both_or_neither => Formula::of(both_or_neither == Signs::NE),
        };
        let vanishes = self.or(other_zeros);
        if zero == Signs::EQ { self.or([vanishes, of_odd_factors]) } else { self.and([!vanishes, of_odd_factors]) }
    }
}
