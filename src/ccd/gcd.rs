//! Gcds and squarefree parts over a set that is split whenever a zero test has two answers.
//! Trees and regular chains differ only in how they split.

use crate::algebra::{Poly, Var};
use crate::scheduler::{Step, checkpoint};

pub(crate) trait Splitter {
    type Part;

    /// Splits `part`, and tells for each piece whether `poly` vanishes on it.
    fn split(&mut self, poly: &Poly, part: Self::Part) -> Step<Vec<(Self::Part, bool)>>;
}

/// On each piece, `poly` without the leading terms that vanish there. A result without `var` is
/// the constant 0 or 1.
pub(crate) fn make_leading_coefficient_invertible<S: Splitter>(
    splitter: &mut S,
    poly: &Poly,
    var: Var,
    part: S::Part,
) -> Step<Vec<(S::Part, Poly)>> {
    let (mut done, mut pending) = (Vec::new(), vec![(part, poly.clone())]);
    while let Some((part, poly)) = pending.pop() {
        for (piece, vanishes) in splitter.split(&poly.leading_coefficient(var), part)? {
            match (vanishes, poly.degree(var)) {
                (_, 0) => done.push((piece, Poly::constant(i64::from(!vanishes)))),
                (true, _) => pending.push((piece, poly.tail(var))),
                (false, _) => done.push((piece, poly.clone())),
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
) -> Step<Vec<(S::Part, Poly)>> {
    let (degree, base_degree) = (poly.degree(var), base.degree(var));
    let (mut done, mut pending) = (Vec::new(), vec![(part, 0)]);
    while let Some((part, index)) = pending.pop() {
        checkpoint()?;
        if index == base_degree || index > degree {
            done.push((part, base.clone()));
            continue;
        }
        let is_last = index == degree;
        let principal =
            if is_last { poly.leading_coefficient(var) } else { poly.principal_subresultant(base, var, index)? };
        for (piece, vanishes) in splitter.split(&principal, part)? {
            match index {
                _ if vanishes => pending.push((piece, index + 1)),
                0 => done.push((piece, Poly::one())),
                _ if is_last => done.push((piece, poly.clone())),
                _ => done.push((piece, poly.subresultants(base, var)?[index as usize].clone())),
            }
        }
    }
    Ok(done)
}

/// `poly` without its divisor `gcd`, up to a factor that does not vanish. Neither initial may
/// vanish. The quotient's is a product of theirs, and the content that is removed divides it.
pub(crate) fn cofactor(poly: &Poly, gcd: &Poly, var: Var) -> Step<Poly> {
    match gcd.degree(var) {
        0 => Ok(poly.clone()),
        degree if degree == poly.degree(var) => Ok(Poly::one()),
        _ => poly.pseudo_quotient(gcd, var)?.primitive_part(var),
    }
}

/// On each piece, a squarefree polynomial with the zeros of `poly` and an invertible initial.
pub(crate) fn squarefree<S: Splitter>(
    splitter: &mut S,
    poly: &Poly,
    var: Var,
    part: S::Part,
) -> Step<Vec<(S::Part, Poly)>> {
    let mut done = Vec::new();
    for (piece, poly) in make_leading_coefficient_invertible(splitter, poly, var, part)? {
        for (piece, repeated) in splitter.split(&poly.discriminant(var)?, piece)? {
            if !repeated {
                done.push((piece, poly.clone()));
                continue;
            }
            for (piece, gcd) in regular_gcd(splitter, &poly.derivative(var), &poly, var, piece)? {
                done.push((piece, cofactor(&poly, &gcd, var)?));
            }
        }
    }
    Ok(done)
}
