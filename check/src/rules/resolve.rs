//! The rule `resolve`: unit propagation through the given clauses, in turn, ends in one that is false.
//!
//! Those clauses are proved. Where the assumptions hold, one of the literals that they do not make false is
//! therefore true, so assuming the disjunction of those loses no point. If there are none, no point is left.

use crate::meter::spend_each;
use crate::refusal::{Checked, Refusal};
use crate::store::{Assumptions, Literal};

/// What the assumptions leave of a clause.
enum Rest {
    True,
    False,
    /// The disjunction of literals on one subject.
    Unit(Literal),
    Several,
}

pub(crate) fn check(hints: &[usize], clauses: &[Vec<Literal>], assumptions: &mut Assumptions) -> Checked {
    for &hint in hints {
        let clause = &clauses[hint];
        spend_each(clause.len(), 2)?;
        match rest(clause, assumptions) {
            Rest::True => {}
            Rest::False => return Ok(()),
            Rest::Unit(literal) => assumptions.assume(literal),
            Rest::Several => {
                let cause = format!("c{hint} has open literals on more than one Boolean or polynomial");
                return Err(Refusal::new(cause));
            }
        }
    }
    Err(Refusal::new("none of the given clauses becomes false"))
}

fn rest(clause: &[Literal], assumptions: &Assumptions) -> Rest {
    let mut rest = Rest::False;
    for &literal in clause.iter().filter(|&&literal| !assumptions.is_false(literal)) {
        if assumptions.is_true(literal) {
            return Rest::True;
        }
        rest = match rest {
            Rest::False => Rest::Unit(literal),
            Rest::Unit(unit) if unit.subject == literal.subject => {
                Rest::Unit(Literal { signs: unit.signs | literal.signs, ..unit })
            }
            _ => Rest::Several,
        };
    }
    rest
}
