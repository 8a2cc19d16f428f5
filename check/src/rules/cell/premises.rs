//! The assumed literals that speak of the conflict's variable over the cell.

use std::cmp::Ordering;

use super::judgements::Cell;
use super::step::Assumed;
use crate::algebra::{Poly, Signs, Var};
use crate::meter::spend;
use crate::refusal::{Checked, Refusal, require};

pub(super) struct Premise {
    /// It is normalized.
    pub poly: Poly,
    pub claim: Claim,
}

#[derive(Clone, Copy)]
pub(super) enum Claim {
    Signs(Signs),
    Beside { relation: Ordering, index: usize, truth: bool },
}

/// What a premise's polynomial is over the cell.
pub(super) enum Split {
    /// It is zero on every line.
    Vanishes,
    /// It is a product of powers of these, which have the variable, and of something with one sign that is not zero.
    Factors(Vec<Poly>),
}

pub(super) fn about(var: Var, assumed: &Assumed, cell: &Cell) -> Checked<Vec<Premise>> {
    let is_in_step = |variables: &[Var]| variables.iter().all(|&other| other == var || cell.point.has(other));
    let mut premises = Vec::new();
    for literal in &assumed.signs {
        spend(literal.poly.size())?;
        if literal.poly.degree(var) > 0 && is_in_step(&literal.poly.variables()) {
            premises.push(Premise { poly: literal.poly.clone(), claim: Claim::Signs(literal.signs) });
        }
    }
    for beside in assumed.besides.iter().filter(|beside| beside.var == var) {
        spend(beside.root.poly.size())?;
        if is_in_step(&beside.root.poly.variables()) {
            let claim = Claim::Beside { relation: beside.relation, index: beside.root.index, truth: beside.truth };
            premises.push(Premise { poly: beside.root.poly.normalized()?.poly, claim });
        }
    }
    Ok(premises)
}

pub(super) fn split(cell: &mut Cell, poly: &Poly, var: Var) -> Checked<Split> {
    let mut with_var = Vec::new();
    let mut are_others_invariant = true;
    for factor in cell.facts.factors(poly).unwrap_or(std::slice::from_ref(poly)) {
        spend(factor.size())?;
        if factor.degree(var) > 0 {
            with_var.push(factor.clone());
            continue;
        }
        match cell.vanishes(factor)? {
            Some(true) => return Ok(Split::Vanishes),
            Some(false) => {}
            None => are_others_invariant = false,
        }
    }
    require(are_others_invariant, "a factor without the conflict's variable is not invariant")?;
    Ok(Split::Factors(with_var))
}

/// The last reason for which something was passed over. A step need not use all its premises, so that matters only if
/// the step fails.
#[derive(Default)]
pub(super) struct Obstacle(Option<Refusal>);

impl Obstacle {
    pub fn pass_over<T>(&mut self, attempt: Checked<T>, place: &str) -> Option<T> {
        attempt.map_err(|refusal| self.0 = Some(refusal.within(place))).ok()
    }

    pub fn explain(self, cause: &str) -> Refusal {
        match self.0 {
            Some(obstacle) => Refusal::new(format!("{cause} ({obstacle})")),
            None => Refusal::new(cause),
        }
    }
}
