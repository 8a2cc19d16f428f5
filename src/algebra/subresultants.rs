//! Pseudo-division and the subresultant chain, over any coefficient domain.
//!
//! The same code runs on polynomial coefficients and on residues modulo a prime.
//!
//! Each subresultant is a determinant in the coefficients of the two polynomials. By the structure
//! theorem it is zero, or a multiple of a remainder in Euclid's algorithm by a known factor. So
//! every division here is exact, provided that the domain has no zero divisors and that no list of
//! coefficients ends in a zero. For `x^3 + ax + b` and its derivative, up to sign, `S_1` is
//! `6ax + 9b` and `S_0` is `4a^3 + 27b^2`.

use crate::flint::Element;
use crate::scheduler::{Step, spend};

/// Passing over a longer list of coefficients counts as work even if they are zeros or words.
pub(super) const LONG_LIST: usize = 64;

/// The arithmetic of coefficients of type `T`.
pub(super) trait Domain<T: Clone> {
    fn is_zero(&self, a: &T) -> bool;
    fn is_one(&self, a: &T) -> bool;
    fn multiply(&self, a: &T, b: &T) -> Step<T>;
    fn subtract(&self, a: &T, b: &T) -> T;
    fn negate(&self, a: &T) -> T;
    /// Divides each item by a common divisor.
    fn divide_all(&self, items: &mut [T], divisor: &T) -> Step;

    fn scale_all(&self, items: &mut [T], factor: &T) -> Step {
        if self.is_one(factor) {
            return Ok(());
        }
        if items.len() > LONG_LIST {
            spend(items.len())?;
        }
        for item in items.iter_mut().filter(|item| !self.is_zero(item)) {
            *item = self.multiply(item, factor)?;
        }
        Ok(())
    }
}

/// Coefficients that are polynomials in the other variables.
pub(super) struct Polynomials;

impl<'r> Domain<Element<'r>> for Polynomials {
    fn is_zero(&self, a: &Element<'r>) -> bool {
        a.is_zero()
    }

    fn is_one(&self, a: &Element<'r>) -> bool {
        a.is_one()
    }

    fn multiply(&self, a: &Element<'r>, b: &Element<'r>) -> Step<Element<'r>> {
        a.multiply(b)
    }

    fn subtract(&self, a: &Element<'r>, b: &Element<'r>) -> Element<'r> {
        a.subtract(b)
    }

    fn negate(&self, a: &Element<'r>) -> Element<'r> {
        a.negate()
    }

    fn divide_all(&self, items: &mut [Element<'r>], divisor: &Element<'r>) -> Step {
        spend(items.len())?;
        for item in items.iter_mut().filter(|item| !item.is_zero()) {
            *item = item.div_exact(divisor)?;
        }
        Ok(())
    }
}

/// Replaces `a` by its pseudo-remainder, and collects the quotient from the top down. A step whose
/// leading coefficient is zero needs no scaling; returns how many steps were such.
pub(super) fn pseudo_divide<T: Clone>(
    domain: &impl Domain<T>,
    a: &mut Vec<T>,
    b: &[T],
    mut quotient: Option<&mut Vec<T>>,
) -> Step<usize> {
    let (initial, tail) = b.split_last().expect("the divisor is not zero");
    let mut skipped = 0;
    while a.len() >= b.len() {
        let top = a.pop().expect("it is as long as the divisor");
        if domain.is_zero(&top) {
            skipped += 1;
        } else {
            domain.scale_all(a, initial)?;
            let start = a.len() - tail.len();
            if tail.len() > LONG_LIST {
                spend(2 * tail.len())?;
            }
            for (target, source) in a[start..].iter_mut().zip(tail).filter(|(_, source)| !domain.is_zero(source)) {
                *target = domain.subtract(target, &domain.multiply(&top, source)?);
            }
            if let Some(quotient) = &mut quotient {
                domain.scale_all(quotient, initial)?;
            }
        }
        if let Some(quotient) = &mut quotient {
            quotient.push(top);
        }
    }
    while a.last().is_some_and(|top| domain.is_zero(top)) {
        a.pop();
    }
    Ok(skipped)
}

/// The full pseudo-remainder of `a` by `-b`.
fn next_remainder<T: Clone>(domain: &impl Domain<T>, a: &[T], b: &[T]) -> Step<Vec<T>> {
    let negated: Vec<T> = b.iter().map(|c| domain.negate(c)).collect();
    let mut remainder = a.to_vec();
    let skipped = pseudo_divide(domain, &mut remainder, &negated, None)?;
    for _ in 0..skipped {
        domain.scale_all(&mut remainder, &negated[b.len() - 1])?;
    }
    Ok(remainder)
}

/// The subresultants `S_0` to `S_(n-1)` of `f` and `g`, where `deg f >= deg g = n >= 1`, as
/// coefficient lists. This is the algorithm of Brown and Collins with Lazard's short cut for gaps.
/// The signs are those of the determinants, so chains at different points can be interpolated.
pub(super) fn chain<T: Clone>(domain: &impl Domain<T>, f: &[T], g: &[T]) -> Step<Vec<Vec<T>>> {
    let mut chain = vec![Vec::new(); g.len() - 1];
    // The principal coefficient of `previous`, as a list of factors.
    let mut principal = vec![g[g.len() - 1].clone(); f.len() - g.len()];
    let mut previous = g.to_vec();
    let mut current = next_remainder(domain, f, g)?;
    while let Some(initial) = current.last() {
        let gap = previous.len() - current.len();
        // The subresultant at the lower end of the gap, whose index is its degree.
        let mut regular = current.clone();
        for _ in 1..gap {
            domain.scale_all(&mut regular, initial)?;
            for factor in &principal {
                domain.divide_all(&mut regular, factor)?;
            }
        }
        let mut next = Vec::new();
        if current.len() > 1 {
            next = next_remainder(domain, &previous, &current)?;
            let mut divisor = previous[previous.len() - 1].clone();
            for factor in std::iter::repeat_n(&principal, gap).flatten() {
                divisor = domain.multiply(&divisor, factor)?;
            }
            domain.divide_all(&mut next, &divisor)?;
        }
        principal = vec![regular[regular.len() - 1].clone()];
        chain[previous.len() - 2] = std::mem::replace(&mut current, next);
        chain[regular.len() - 1].clone_from(&regular);
        previous = regular;
    }
    Ok(chain)
}
