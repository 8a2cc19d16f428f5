//! The linear algebra that gave a Gröbner basis modulo one prime, to be repeated modulo others (Traverso 1988).
//! It has no monomials, and no row that came to nothing.

use crate::algebra::Int;
use crate::algebra::prime_field::Field;
use crate::scheduler::{Step, spend};

/// The coefficients of a monic polynomial, from its leading one down.
pub(super) type Residues = Vec<u64>;

/// A monomial times a polynomial.
pub(super) struct Row {
    pub poly: usize,
    /// For each of its terms.
    pub columns: Vec<u32>,
}

/// Its columns are monomials, the largest first. Each has the row that starts there, if any does.
pub(super) struct Matrix(pub Vec<Option<Row>>);

impl Matrix {
    pub fn dense(&self, row: &Row, polys: &[Residues]) -> Vec<u64> {
        let mut dense = vec![0; self.0.len()];
        for (&column, &coefficient) in row.columns.iter().zip(&polys[row.poly]) {
            dense[column as usize] = coefficient;
        }
        dense
    }

    /// Clears each column whose row has its polynomial by now.
    pub fn reduce(&self, dense: &mut [u64], polys: &[Residues], field: Field) -> Step {
        spend(2 * dense.len())?;
        for (column, pivot) in self.0.iter().enumerate() {
            let factor = dense[column];
            let Some(pivot) = pivot.as_ref().filter(|pivot| factor != 0 && pivot.poly < polys.len()) else { continue };
            spend(10 + 2 * pivot.columns.len())?;
            for (&place, &coefficient) in pivot.columns.iter().zip(&polys[pivot.poly]) {
                let entry = &mut dense[place as usize];
                *entry = field.sub(*entry, field.mul(factor, coefficient));
            }
        }
        Ok(())
    }
}

/// `None` if the first is zero.
pub(super) fn monic(coefficients: impl IntoIterator<Item = u64>, field: Field) -> Option<Residues> {
    let mut coefficients = coefficients.into_iter().peekable();
    let inverse = field.invert(*coefficients.peek().filter(|&&first| first != 0)?);
    Some(coefficients.map(|coefficient| field.mul(coefficient, inverse)).collect())
}

/// A row that reduces to a new polynomial, which then becomes the row of the column `lead`.
pub(super) struct Reduction {
    pub row: Row,
    pub lead: usize,
}

pub(super) struct Round {
    pub matrix: Matrix,
    pub reductions: Vec<Reduction>,
}

pub(super) struct Trace {
    /// The coefficients of the equations.
    pub inputs: Vec<Vec<Int>>,
    pub rounds: Vec<Round>,
}

impl Trace {
    /// The equations, and all that is made from them. `None` if the prime divides a leading coefficient.
    pub fn replay(&self, field: Field) -> Step<Option<Vec<Residues>>> {
        let image = |input: &Vec<Int>| monic(input.iter().map(|value| field.enter(value.residue(field.prime))), field);
        let Some(mut polys) = self.inputs.iter().map(image).collect::<Option<Vec<_>>>() else { return Ok(None) };
        for Round { matrix, reductions } in &self.rounds {
            for Reduction { row, lead } in reductions {
                let mut dense = matrix.dense(row, &polys);
                matrix.reduce(&mut dense, &polys, field)?;
                let result = matrix.0[*lead].as_ref().expect("the result has become a row");
                let Some(poly) = monic(result.columns.iter().map(|&column| dense[column as usize]), field) else {
                    return Ok(None);
                };
                polys.push(poly);
            }
        }
        Ok(Some(polys))
    }
}
