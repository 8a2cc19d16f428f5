//! Gcds and squarefree parts over a set that is split whenever a zero test has two answers.
//! Trees and regular chains differ only in how they split.
//!
//! Each result specializes: at every point of its part, it is what the same computation on numbers
//! would give, up to a factor that is not zero. For example, the gcd in `y` of `y - x` and `y^2 - 1`
//! is `y - x` where the resultant `x^2 - 1` vanishes, and 1 elsewhere.

use crate::algebra::{Poly, Var};
use crate::scheduler::{Step, checkpoint};

/// A part of a set, and whether the polynomial that was asked about vanishes on it.
pub(crate) struct Piece<Part> {
    pub part: Part,
    pub vanishes: bool,
}

/// A part of a set, and the result of a computation there.
pub(crate) struct Branch<Part> {
    pub part: Part,
    pub poly: Poly,
}

pub(crate) trait Splitter {
    type Part;

    /// Splits `part`, and tells for each piece whether `poly` vanishes on it.
    fn split(&mut self, poly: &Poly, part: Self::Part) -> Step<Vec<Piece<Self::Part>>>;
}

/// On each piece, `poly` without the leading terms that vanish there. A result without `var` is
/// the constant 0 or 1.
pub(crate) fn make_leading_coefficient_invertible<S: Splitter>(
    splitter: &mut S,
    poly: &Poly,
    var: Var,
    part: S::Part,
) -> Step<Vec<Branch<S::Part>>> {
    let mut done = Vec::new();
    let mut pending = vec![Branch { part, poly: poly.clone() }];
    while let Some(Branch { part, poly }) = pending.pop() {
        for Piece { part, vanishes } in splitter.split(&poly.leading_coefficient(var), part)? {
            if poly.degree(var) == 0 {
                done.push(Branch { part, poly: Poly::constant(i64::from(!vanishes)) });
            } else if vanishes {
                pending.push(Branch { part, poly: poly.tail(var) });
            } else {
                done.push(Branch { part, poly: poly.clone() });
            }
        }
    }
    Ok(done)
}

/// On each piece, a gcd of `poly` and `base` whose leading coefficient does not vanish there. That
/// of `base` must not vanish on `part`. The gcd is the first subresultant that keeps its degree.
///
/// The initial of `poly` may vanish: while that of `base` does not, a subresultant only gains a
/// power of it. So the first `k` principal coefficients vanish just where the gcd has degree `k` or
/// more. A gcd of the degree of `poly` is `poly`; if its initial vanishes even so, all of it does.
pub(crate) fn regular_gcd<S: Splitter>(
    splitter: &mut S,
    poly: &Poly,
    base: &Poly,
    var: Var,
    part: S::Part,
) -> Step<Vec<Branch<S::Part>>> {
    let degree = poly.degree(var);
    let base_degree = base.degree(var);
    let mut done = Vec::new();
    // On each of these parts, the principal coefficients before `index` vanish.
    let mut pending = vec![(part, 0)];
    while let Some((part, index)) = pending.pop() {
        checkpoint()?;
        if index == base_degree || index > degree {
            done.push(Branch { part, poly: base.clone() });
            continue;
        }
        let is_last = index == degree;
        let principal =
            if is_last { poly.leading_coefficient(var) } else { poly.principal_subresultant(base, var, index)? };
        for Piece { part, vanishes } in splitter.split(&principal, part)? {
            if vanishes {
                pending.push((part, index + 1));
                continue;
            }
            let gcd = if index == 0 {
                Poly::one()
            } else if is_last {
                poly.clone()
            } else {
                poly.subresultants(base, var)?[index as usize].clone()
            };
            done.push(Branch { part, poly: gcd });
        }
    }
    Ok(done)
}

/// `poly` without its divisor `gcd`, up to a factor that does not vanish. Neither initial may
/// vanish. The quotient's is a product of theirs, and the content that is removed divides it.
pub(crate) fn cofactor(poly: &Poly, gcd: &Poly, var: Var) -> Step<Poly> {
    let degree = gcd.degree(var);
    if degree == 0 {
        Ok(poly.clone())
    } else if degree == poly.degree(var) {
        Ok(Poly::one())
    } else {
        poly.pseudo_quotient(gcd, var)?.primitive_part(var)
    }
}

/// On each piece, a squarefree polynomial with the zeros of `poly` and an invertible initial.
pub(crate) fn squarefree<S: Splitter>(
    splitter: &mut S,
    poly: &Poly,
    var: Var,
    part: S::Part,
) -> Step<Vec<Branch<S::Part>>> {
    let mut done = Vec::new();
    for Branch { part, poly } in make_leading_coefficient_invertible(splitter, poly, var, part)? {
        for Piece { part, vanishes: has_repeated_root } in splitter.split(&poly.discriminant(var)?, part)? {
            if !has_repeated_root {
                done.push(Branch { part, poly: poly.clone() });
                continue;
            }
            for Branch { part, poly: gcd } in regular_gcd(splitter, &poly.derivative(var), &poly, var, part)? {
                done.push(Branch { part, poly: cofactor(&poly, &gcd, var)? });
            }
        }
    }
    Ok(done)
}
