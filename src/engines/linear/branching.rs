//! Branch and bound. Where a sum of integer columns has a value between `k` and `k + 1`, the lemma
//! `sum <= k or sum >= k + 1` cuts that value off and keeps every integer point.

use super::delta::Delta;
use super::lattice::{Fixed, fixed_sum};
use super::search::Search;
use super::simplex::Side;
use super::tableau::Column;
use crate::algebra::{Int, Monomial, Poly, Term, Var};
use crate::formula::sides_of;
use crate::proof::split_lemma;
use crate::sat::Lit;
use crate::scheduler::{Step, charge, count, spend, work_done};

/// A sum with longer coefficients is not branched on. It would become a row, and breed longer ones still.
const LONGEST_COEFFICIENT_BITS: u64 = 40;
/// After a change of basis, the rest of the search gets so many times its work before the next one.
const LATTICE_PAUSE: u64 = 2;

/// The variable that stands for a column in a sum of columns.
fn name(column: Column) -> Var {
    Var(column.0)
}

fn column_of(term: &Term) -> Column {
    Column(term.monomial.as_variable().expect("the sum is linear").0)
}

impl Search<'_> {
    /// As [`Self::solve`], for a solution in which the integer variables are whole.
    pub fn solve_in_integers(&mut self, assumptions: &[Lit]) -> Step<Result<(), Vec<Lit>>> {
        loop {
            let outcome = self.solve(assumptions)?;
            if outcome.is_err() || !self.branch()? {
                return Ok(outcome);
            }
        }
    }

    pub fn is_fractional(&self) -> bool {
        !self.fractional_variables().is_empty()
    }

    fn fractional_variables(&self) -> Vec<Column> {
        let columns = &self.theory.integer_monomials;
        if columns.is_empty() {
            return Vec::new();
        }
        charge(30 * columns.len());
        let variables = columns.iter().filter(|(_, monomial)| monomial.total_degree() == 1).map(|(&column, _)| column);
        variables.filter(|&column| !self.theory.simplex.value(column).is_integer()).collect()
    }

    /// Cuts off the solution just found if it gives an integer variable a fraction; whether it does. Variables
    /// take turns, so that none is passed over for ever, and every other branch tries a change of basis.
    pub fn branch(&mut self) -> Step<bool> {
        let fractional = self.fractional_variables();
        if fractional.is_empty() {
            return Ok(false);
        }
        count("branches", 1);
        self.branches += 1;
        let sum = if self.branches.is_multiple_of(2) { self.sum_across_tight_rows()? } else { None };
        let in_turn = fractional[self.branches / 2 % fractional.len()];
        self.branch_on(&sum.unwrap_or_else(|| Poly::variable(name(in_turn))));
        Ok(true)
    }

    /// The side nearer to zero is tried first, as the other may lead on for ever.
    fn branch_on(&mut self, sum: &Poly) {
        let floor = self.value_of(sum).floor();
        let is_negative = floor.sign().is_lt();
        let with_monomial = |term: &Term| Term {
            monomial: self.theory.integer_monomials[&column_of(term)].clone(),
            coefficient: term.coefficient.clone(),
        };
        let split = &Poly::from_terms(sum.terms().iter().map(with_monomial).collect()) - &Poly::constant(floor);
        let level = self.core.level();
        let sides = sides_of(&split).map(|side| self.literal(&side.poly, side.signs));
        self.add_lemma(&sides, |_| split_lemma(&split));
        // At an earlier level, an assumption may have to be decided first.
        if self.core.level() == level && sides.iter().all(|&side| self.core.value(side).is_none()) {
            self.core.decide(sides[usize::from(is_negative)]);
        }
    }

    fn value_of(&self, sum: &Poly) -> Delta {
        charge(60 * sum.terms().len());
        let mut value = Delta::default();
        for term in sum.terms() {
            value.add_multiple(&term.coefficient.clone().into(), &self.theory.simplex.value(column_of(term)));
        }
        value
    }

    fn sum_across_tight_rows(&mut self) -> Step<Option<Poly>> {
        let start = work_done();
        if start < self.next_lattice_work {
            return Ok(None);
        }
        // A sum that is nearly fixed hides those after it, and may be unbounded, so the two kinds take turns.
        self.lattice_runs += 1;
        let fixed = if self.lattice_runs.is_multiple_of(2) { Fixed::Exactly } else { Fixed::Nearly };
        let is_integer = |var: Var| self.theory.integer_monomials.contains_key(&Column(var.0));
        let is_wanted = |sum: &Poly| sum.height() <= LONGEST_COEFFICIENT_BITS && !self.value_of(sum).is_integer();
        let sum = fixed_sum(self.tight_rows()?, fixed, is_integer, is_wanted)?;
        self.next_lattice_work = work_done() + LATTICE_PAUSE * (work_done() - start);
        Ok(sum)
    }

    /// The columns that are at a bound, as sums. Equations come first, as a sum that they fix at a fraction fails on
    /// both sides. Bounds of single columns come last, as most are from earlier branches.
    fn tight_rows(&self) -> Step<Vec<Poly>> {
        let simplex = &self.theory.simplex;
        let mut equations = Vec::new();
        let mut inequalities = Vec::new();
        let mut bounds = Vec::new();
        for column in simplex.columns() {
            spend(30)?;
            let is_reached = |side| simplex.bound(column, side).is_some_and(|at| at.value == simplex.value(column));
            let definition = simplex.definition(column);
            let rows = match Side::BOTH.map(is_reached) {
                [false, false] => continue,
                [true, true] => &mut equations,
                _ if definition.is_empty() => &mut bounds,
                _ => &mut inequalities,
            };
            let itself = [(column, Int::ONE)];
            let parts = if definition.is_empty() { &itself[..] } else { definition };
            let term = |(part, factor): &(Column, Int)| Term {
                monomial: Monomial::power(name(*part), 1),
                coefficient: factor.clone(),
            };
            rows.push(Poly::from_terms(parts.iter().map(term).collect()));
        }
        Ok([equations, inequalities, bounds].concat())
    }
}
