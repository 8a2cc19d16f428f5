//! Sums of integer columns to branch on, from the constraints that are tight (Dillig, Dillig and Aiken 2009).
//!
//! Branching on a variable never ends in a long thin region. Euclid's algorithm changes the basis of the lattice until
//! a tight row has one variable left, which it then fixes. If that value is a fraction, no integer point lies on
//! these rows, and a branch on the variable leaves them all at once. Any sum with integer coefficients is a sound
//! branch, so nothing rests on this choice.
//!
//! For example, with `x + y = 1` and `x - y = 2z`, the new variable `x + y` is 1. The second row becomes
//! `1 - 2(y + z)`, so `y + z` is a half.

use crate::algebra::{Int, Map, Poly, Term, Var};
use crate::scheduler::{Step, spend};

/// A row nearly fixes a variable whose coefficient is so many times those of the others together. The region is then
/// thin across it. Not tuned.
const DOMINANCE: i64 = 64;

/// How firmly the rows must hold a sum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fixed {
    Exactly,
    Nearly,
}

/// Linear polynomials without constants, in a basis that changes.
struct Lattice {
    /// Those still to come, the next one last.
    rows: Vec<Poly>,
    /// What each variable that has changed stands for, in the first basis.
    meanings: Map<Var, Poly>,
}

fn variable_of(term: &Term) -> Var {
    term.monomial.as_variable().expect("a row is linear")
}

fn nearest_quotient(dividend: &Int, divisor: &Int) -> Int {
    (&(dividend << 1) + divisor).div_floor(&(divisor << 1))
}

impl Lattice {
    fn meaning(&self, var: Var) -> Poly {
        self.meanings.get(&var).cloned().unwrap_or_else(|| Poly::variable(var))
    }

    /// Replaces each row that has `var`. `replace` gets its coefficient too.
    fn update(&mut self, var: Var, replace: impl Fn(&Poly, &Int) -> Poly) -> Step {
        spend(10 * self.rows.len())?;
        for row in self.rows.iter_mut().filter(|row| row.degree(var) > 0) {
            spend(100)?;
            *row = replace(row, &row.leading_coefficient(var).constant_term());
        }
        Ok(())
    }

    /// Takes `var` out of the rows to come, by one that has it.
    fn eliminate(&mut self, var: Var, row: &Poly) -> Step {
        let pivot = row.leading_coefficient(var).constant_term();
        self.update(var, |other, factor| {
            let combined = other.combine(&pivot, row, &-factor);
            if combined.is_zero() { combined } else { combined.normalized() }
        })
    }

    /// One step of Euclid's algorithm. The variable of `pivot` takes in multiples of the others, which leaves
    /// their coefficients in `row` at most half of its own.
    fn reduce(&mut self, row: &Poly, pivot: &Term) -> Step<Poly> {
        let var = variable_of(pivot);
        let mut meaning = self.meaning(var);
        let mut shift = Vec::new();
        for term in row.terms().iter().filter(|term| term.monomial != pivot.monomial) {
            spend(100)?;
            let quotient = nearest_quotient(&term.coefficient, &pivot.coefficient);
            meaning = meaning.combine(&Int::ONE, &self.meaning(variable_of(term)), &quotient);
            shift.push(Term { monomial: term.monomial.clone(), coefficient: quotient });
        }
        if shift.is_empty() {
            return Ok(row.clone());
        }
        self.meanings.insert(var, meaning);
        let shift = Poly::from_terms(shift);
        let shifted = |row: &Poly, factor: &Int| row.combine(&Int::ONE, &shift, &-factor);
        self.update(var, shifted)?;
        Ok(shifted(row, &pivot.coefficient))
    }
}

fn dominates(pivot: &Term, row: &Poly) -> bool {
    let others = row.terms().iter().filter(|term| term.monomial != pivot.monomial);
    let weight = others.fold(Int::ZERO, |sum, term| &sum + &term.coefficient.abs());
    &weight * &Int::from(DOMINANCE) <= pivot.coefficient.abs()
}

/// A sum of integer variables that the first few rows fix, and that `is_wanted`.
pub(super) fn fixed_sum(
    mut rows: Vec<Poly>,
    fixed: Fixed,
    is_integer: impl Fn(Var) -> bool,
    is_wanted: impl Fn(&Poly) -> bool,
) -> Step<Option<Poly>> {
    rows.reverse();
    let mut lattice = Lattice { rows, meanings: Map::default() };
    while let Some(mut row) = lattice.rows.pop() {
        if let Some(real) = row.variables().find(|&var| !is_integer(var)) {
            lattice.eliminate(real, &row)?;
            continue;
        }
        while let Some(pivot) = row.terms().iter().min_by_key(|term| term.coefficient.abs()).cloned() {
            let var = variable_of(&pivot);
            row = lattice.reduce(&row, &pivot)?;
            let is_alone = row.terms().len() == 1;
            let is_fixed = is_alone || (fixed == Fixed::Nearly && dominates(&pivot, &row));
            if is_fixed && is_wanted(&lattice.meaning(var)) {
                return Ok(Some(lattice.meaning(var)));
            }
            if is_alone {
                lattice.eliminate(var, &Poly::variable(var))?;
                break;
            }
        }
    }
    Ok(None)
}
