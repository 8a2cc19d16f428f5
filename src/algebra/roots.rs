//! The real roots of an integer polynomial: by formulas up to degree 2, by Rolle's theorem if it is
//! sparse, and else by Descartes' method on its squarefree part.
//!
//! Every real root is listed once, so the sign is constant between two neighbours. It flips at a simple
//! root, and is computed at a sample if some root may be multiple. For example, `x^3 - x^2` has the
//! roots 0 and 1. It is not squarefree, so samples give its signs: negative, negative, positive.

use std::sync::Arc;

use super::descartes::{Bracket, Isolation, Outcome};
use super::real::{Definition, Root, roots_in_intervals};
use super::rolle::{sparse_integer_roots, sparse_multiple};
use super::root_list::Roots;
use super::{Dense, Int, Line, Poly, Rat, Real, Sign, Var, checks};
use crate::flint::{integer_gcd_time, permit_time};
use crate::scheduler::{Step, self_check};

/// About how many bits a quadratic's roots get at once: more than a float has, so that most are never refined.
const QUADRATIC_ACCURACY: u64 = 58;

impl Real {
    /// The distinct real roots of a polynomial, in increasing order.
    pub fn roots_of(poly: &Dense) -> Step<Vec<Self>> {
        Ok(line_of_dense(poly)?.roots)
    }
}

/// The roots and signs of an integer polynomial.
pub(super) fn line_of_dense(poly: &Dense) -> Step<Line> {
    let last_sign = poly.coefficients().last().map_or(Sign::Equal, Int::sign);
    let line = integer_roots(poly)?.into_line(last_sign, |x| poly.sign_in_steps(x))?;
    self_check("roots and signs agree with Sturm's theorem", || checks::is_line_of_dense(&line, poly));
    Ok(line)
}

pub(super) fn integer_roots(poly: &Dense) -> Step<Roots> {
    match poly.coefficients() {
        [] | [_] => Ok(Roots::none()),
        [b, a] => {
            permit_time(integer_gcd_time(a.words().min(b.words())))?;
            Ok(Roots { values: vec![Rat::new(&-b, a).into()], simple: true })
        }
        [_, _, _] => {
            permit_time(poly.factoring_time())?;
            Ok(quadratic_roots(poly.primitive()?))
        }
        _ => match sparse_multiple(poly)? {
            Some(multiple) => sparse_integer_roots(poly, &multiple),
            None => dense_integer_roots(poly),
        },
    }
}

/// With exact coefficients, isolation gets stuck only on a root. That is divided out, and it starts again.
pub(super) fn dense_integer_roots(poly: &Dense) -> Step<Roots> {
    let mut rest = poly.squarefree_part()?.primitive()?;
    let simple = rest.degree() == poly.degree();
    let mut rational = Vec::new();
    let values = loop {
        if rest.degree() <= 2 {
            break integer_roots(&rest)?.values;
        }
        match Bracket::exact(&rest).isolate()? {
            Outcome::Isolated(intervals) => break roots_in_intervals(rest, intervals),
            Outcome::Stuck(root) => {
                rest = rest.div_exact(&Poly::offset(Var(0), &root).to_dense())?;
                rational.push(root.into());
            }
        }
    };
    let mut roots = Roots { values, simple };
    roots.insert_all(rational)?;
    Ok(roots)
}

/// For a primitive polynomial of degree 2.
fn quadratic_roots(poly: Dense) -> Roots {
    let [c, b, a] = poly.coefficients() else { unreachable!("the degree is 2") };
    let discriminant = &(b * b) - &(&(a * c) << 2);
    if discriminant.sign().is_lt() {
        return Roots::none();
    }
    let whole = discriminant.sqrt();
    let twice_a = a << 1;
    if &whole * &whole == discriminant {
        let mut values = vec![Rat::new(&(&-b - &whole), &twice_a), Rat::new(&(&whole - b), &twice_a)];
        values.dedup();
        return Roots { simple: values.len() == 2, values: values.into_iter().map(Real::from).collect() };
    }
    // Both roots are at least 1 / (|a| + |b| + |c|) from zero and 1 / a from each other. Scaled by
    // 2^scale * 2a, each lies strictly between its `top` and the next integer, as it is irrational.
    // So its interval is the unit one around `top / 2a`.
    let scale = QUADRATIC_ACCURACY + a.bits().max(b.bits()).max(c.bits());
    let center = -&(b << scale);
    let radius = (&discriminant << (2 * scale)).sqrt();
    let smaller_top = &(&center - &radius) - &Int::ONE;
    let larger_top = &center + &radius;
    let poly = Arc::new(poly);
    let root = |top: Int, sign_below: Sign| {
        let low = top.div_floor(&twice_a);
        let interval = Isolation { high: &low + &Int::ONE, low, exponent: -(scale as i64), sign_below };
        Real::Algebraic(Root::new(Definition::Integer { poly: poly.clone(), irreducible: true }, interval))
    };
    Roots { values: vec![root(smaller_top, Sign::Greater), root(larger_top, Sign::Less)], simple: true }
}
