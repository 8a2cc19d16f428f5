//! A sufficient test that a polynomial is convex on an orthant.
//!
//! Its Hessian is a sum of monomials, each times a constant matrix. That is positive semidefinite if each monomial
//! has one sign on the orthant, and its matrix is semidefinite of that sign. For quadratics the test is exact.

use std::collections::BTreeMap;

use crate::algebra::{Monomial, Poly, Rat, Signs, Var};
use crate::scheduler::{Step, spend};
use crate::triangular::Orthant;

/// The matrices are dense.
const MOST_VARIABLES: usize = 300;

type Matrix = BTreeMap<[Var; 2], Rat>;

fn is_positive_semidefinite(matrix: &Matrix) -> Step<bool> {
    let mut variables: Vec<Var> = matrix.keys().map(|[row, _]| *row).collect();
    variables.dedup();
    let row = |&a: &Var| variables.iter().map(|&b| matrix.get(&[a, b]).cloned().unwrap_or_default()).collect();
    let mut rows: Vec<Vec<Rat>> = variables.iter().map(row).collect();
    // Each step completes one square.
    while let Some(mut last) = rows.pop() {
        spend(100 * last.len() * last.len())?;
        let pivot = last.pop().expect("the matrix is square");
        if pivot.sign().is_lt() || (pivot.is_zero() && !last.iter().all(Rat::is_zero)) {
            return Ok(false);
        }
        for row in &mut rows {
            let entry = row.pop().expect("the matrix is square");
            if !entry.is_zero() {
                let factor = &entry / &pivot;
                row.iter_mut().zip(&last).for_each(|(own, other)| *own = &*own - &(&factor * other));
            }
        }
    }
    Ok(true)
}

pub(super) fn is_convex(poly: &Poly, orthant: &Orthant) -> Step<bool> {
    if poly.is_linear() || poly.degrees().len() > MOST_VARIABLES {
        return Ok(poly.is_linear());
    }
    let mut hessian: BTreeMap<Monomial, Matrix> = BTreeMap::new();
    for a in poly.variables() {
        let slope = poly.derivative(a);
        for b in slope.variables() {
            spend(100 + 30 * slope.terms().len())?;
            for term in slope.derivative(b).terms() {
                let entry = match term.monomial.possible_signs(|var| orthant.signs(var)) | Signs::EQ {
                    Signs::ANY => return Ok(false),
                    Signs::LE => -&term.coefficient,
                    _ => term.coefficient.clone(),
                };
                hessian.entry(term.monomial.clone()).or_default().insert([a, b], entry.into());
            }
        }
    }
    for matrix in hessian.values() {
        if !is_positive_semidefinite(matrix)? {
            return Ok(false);
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::testing::poly;
    use crate::formula::Constraint;

    #[test]
    fn convexity_is_judged_at_singular_hessians_and_by_the_orthant() {
        let orthant =
            Orthant::of(&[Constraint::new(&poly("a"), Signs::GE), Constraint::new(&poly("b + 1"), Signs::LT)]);
        for convex in ["a + 1", "aa - 2ab + bb", "aa + bb + cc + 2ab + 2bc + 2ac - c", "aa + b", "cccc", "aaa - bbb"] {
            assert_eq!(is_convex(&poly(convex), &orthant), Ok(true), "{convex}");
        }
        for other in ["ab", "aa + ab", "aa + 3ab + bb", "aa + bb + cc + 2ab + 2bc - 2ac", "-aa", "ccc", "bbb", "aacc"] {
            assert_eq!(is_convex(&poly(other), &orthant), Ok(false), "{other}");
        }
    }
}
