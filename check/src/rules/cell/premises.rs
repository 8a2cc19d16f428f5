//! The assumed literals that speak of the conflict's variable over the cell.

use std::cmp::Ordering;

use super::judgements::Cell;
use crate::algebra::{Poly, Signs, Var};
use crate::meter::spend;
use crate::refusal::{Checked, Refusal, require};
use crate::store::{Beside, Meaning};

pub(super) struct Premise {
    /// It is normalized.
    pub poly: Poly,
    pub claim: Claim,
}

impl Premise {
    /// Whether it holds on an open set.
    pub fn is_strict(&self) -> bool {
        matches!(self.claim, Claim::Signs(signs) if !signs.allows(Ordering::Equal))
    }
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

pub(super) fn about(var: Var, cell: &Cell) -> Checked<Vec<Premise>> {
    let mut premises = Vec::new();
    for (meaning, signs) in cell.assumptions.all(cell.store) {
        let (poly, claim) = match meaning {
            Meaning::Poly(poly) if poly.degree(var) > 0 => (poly, Claim::Signs(signs)),
            // A clause's negation gives a Boolean one value or the other.
            Meaning::Beside(Beside { var: compared, relation, root }) if *compared == var => {
                (&root.poly, Claim::Beside { relation: *relation, index: root.index, truth: signs == Signs::GT })
            }
            _ => continue,
        };
        spend(poly.size())?;
        if cell.is_beneath(poly, var) {
            premises.push(Premise { poly: poly.clone(), claim });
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
