//! A root of a linear or quadratic polynomial in `var`, whose coefficients have other variables.
//! Whether it exists, and the sign of a polynomial at it, are formulas in those other variables.
//!
//! For example, `a x + b` has a root where `a != 0`, and there `x > 0` becomes `-a b > 0`.

use crate::algebra::{Int, Monomial, Poly, Sign, Signs, Var};
use crate::formula::{Formula, Formulas};
use crate::scheduler::Step;

/// A root of `poly`, whose leading coefficient is not zero, at which its slope has one of `slopes`
/// or is zero. A quadratic has one such root for one slope.
#[derive(Clone, PartialEq)]
pub(super) struct RootExpression {
    pub poly: Poly,
    pub slopes: Signs,
}

/// `a var^2 + b var + c`.
struct Quadratic<'a> {
    a: &'a Poly,
    b: &'a Poly,
    c: &'a Poly,
}

/// `offset + slope * var`: at the root, it is a polynomial times a power of the initial.
struct Remainder {
    offset: Poly,
    slope: Poly,
    is_power_odd: bool,
}

/// At the root `-b / a`. Clearing the denominator multiplies `poly` by `a` to its degree.
fn has_sign_at_linear_root(
    formulas: &mut Formulas,
    poly: &Poly,
    sign: Sign,
    var: Var,
    a: &Poly,
    b: &Poly,
) -> Step<Formula> {
    let one = Poly::one();
    let cleared = poly.substitute(var, &-b, a)?;
    let scale = if poly.degree(var) % 2 == 1 && sign.is_ne() { a } else { &one };
    formulas.factored_atom(&[&cleared, scale], Signs::only(sign))
}

impl RootExpression {
    pub fn exists(&self, formulas: &mut Formulas, var: Var) -> Step<Formula> {
        let initial = self.poly.leading_coefficient(var);
        if self.poly.degree(var) == 1 {
            return formulas.factored_atom(&[&initial], self.slopes);
        }
        let is_quadratic = formulas.factored_atom(&[&initial], Signs::NE)?;
        let has_real_roots = formulas.factored_atom(&[&self.poly.discriminant(var)?], Signs::GE)?;
        Ok(formulas.and([is_quadratic, has_real_roots]))
    }

    /// That `poly` has the given sign at the root, where that exists.
    pub fn has_sign(&self, formulas: &mut Formulas, poly: &Poly, sign: Sign, var: Var) -> Step<Formula> {
        match &self.poly.coefficients(var)[..] {
            [b, a] => has_sign_at_linear_root(formulas, poly, sign, var, a, b),
            [c, b, a] => self.has_sign_at_quadratic_root(formulas, poly, sign, var, Quadratic { a, b, c }),
            _ => unreachable!("the degree is 1 or 2"),
        }
    }

    /// Each step of the reduction multiplies the value at the root by the initial.
    fn remainder(&self, poly: &Poly, initial: &Poly, var: Var) -> Step<Remainder> {
        let mut rest = poly.clone();
        let mut is_power_odd = false;
        while rest.degree(var) >= 2 {
            let shift = Poly::term(Int::ONE, Monomial::power(var, rest.degree(var) - 2));
            let scaled = rest.times(initial)?;
            let multiple = rest.leading_coefficient(var).times(&shift)?.times(&self.poly)?;
            rest = &scaled - &multiple;
            is_power_odd = !is_power_odd;
        }
        Ok(Remainder { offset: rest.coefficient(var, 0), slope: rest.coefficient(var, 1), is_power_odd })
    }

    /// The root at which the quadratic has the slope `+-sqrt(D)` is `(-b +- sqrt(D)) / 2a`. Put into
    /// the remainder, it gives a value with the sign of `scale * (rational + radical * sqrt(D))`. Of
    /// those two parts, the one with the larger square sets the sign, and
    /// `rational^2 - radical^2 * D = 4a * norm`.
    fn has_sign_at_quadratic_root(
        &self,
        formulas: &mut Formulas,
        poly: &Poly,
        sign: Sign,
        var: Var,
        Quadratic { a, b, c }: Quadratic,
    ) -> Step<Formula> {
        let one = Poly::one();
        let Remainder { offset, slope, is_power_odd } = self.remainder(poly, a, var)?;
        if slope.is_zero() {
            let scale = if is_power_odd { a } else { &one };
            return formulas.factored_atom(&[&offset, scale], Signs::only(sign));
        }
        // The root's denominator is one more factor `a`.
        let scale = if is_power_odd { &one } else { a };
        let radical = if self.slopes == Signs::GT { slope.clone() } else { -&slope };
        let rational = a.times(&offset)?.combine(&Int::from(2), &b.times(&slope)?, &Int::from(-1));
        let norm = &(&a.times(&offset)? - &b.times(&slope)?).times(&offset)? + &c.times(&slope.pow(2)?)?;
        if sign.is_eq() {
            let parts_are_opposed = formulas.factored_atom(&[&rational, &radical], Signs::LE)?;
            let squares_are_equal = formulas.factored_atom(&[&norm], Signs::EQ)?;
            return Ok(formulas.and([parts_are_opposed, squares_are_equal]));
        }
        let rational_has_sign = formulas.factored_atom(&[scale, &rational], Signs::only(sign))?;
        let radical_agrees = formulas.factored_atom(&[scale, &radical], Signs::only(sign) | Signs::EQ)?;
        let rational_is_larger = formulas.factored_atom(&[a, &norm], Signs::GT)?;
        let radical_is_larger = formulas.factored_atom(&[a, &norm], Signs::LT)?;
        let radical_is_not_outweighed = formulas.or([rational_has_sign, radical_is_larger]);
        let by_rational = formulas.and([rational_has_sign, rational_is_larger]);
        let by_radical = formulas.and([radical_agrees, radical_is_not_outweighed]);
        Ok(formulas.or([by_rational, by_radical]))
    }
}
