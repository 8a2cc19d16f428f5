//! The conflict `equation`: over the cell, some premise is false at each root of an assumed equation.
//!
//! The equation's factors are delineable and not nullified, so the variable lies on one of their sections. By theorem
//! 3, each factor of the refuting premise has one sign on that section. So the premise is false on all of it.

use std::cmp::Ordering;

use super::judgements::{Cell, Delineable};
use super::premises::{Claim, Obstacle, Premise, Split, split};
use crate::algebra::{Poly, Root, Signs, Var};
use crate::meter::spend;
use crate::refusal::{Checked, Refusal, require};

const NULLIFIED: &str = "the equation is zero on the whole line";

pub(super) fn check(cell: &mut Cell, var: Var, equation: &Poly, premises: &[Premise]) -> Checked {
    let states_it = |premise: &Premise| premise.poly == *equation && matches!(premise.claim, Claim::Signs(Signs::EQ));
    require(premises.iter().any(states_it), "the equation is not a premise")?;
    let place = |refusal: Refusal| refusal.within("the equation");
    let Split::Factors(factors) = split(cell, equation, var).map_err(place)? else {
        return Err(Refusal::new(NULLIFIED));
    };
    for factor in &factors {
        let factor = cell.delineate(factor, var).map_err(place)?;
        require(!factor.reductum.is_zero(), NULLIFIED)?;
        for root in &factor.roots {
            refute(cell, var, &factor, root, premises)?;
        }
    }
    Ok(())
}

fn refute(cell: &mut Cell, var: Var, factor: &Delineable, root: &Root, premises: &[Premise]) -> Checked {
    let mut obstacle = Obstacle::default();
    for premise in premises {
        spend(20)?;
        let Claim::Signs(signs) = premise.claim else { continue };
        let sign = obstacle.pass_over(sign_on_section(cell, var, factor, root, &premise.poly), "a premise");
        if sign.is_some_and(|sign| !signs.allows(sign)) {
            return Ok(());
        }
    }
    Err(obstacle.explain("no premise is false at a root of the equation"))
}

/// Checks that `poly` has one sign on the section of `factor` through `root`.
fn sign_on_section(cell: &mut Cell, var: Var, factor: &Delineable, root: &Root, poly: &Poly) -> Checked<Ordering> {
    let Split::Factors(others) = split(cell, poly, var)? else { return Ok(Ordering::Equal) };
    if others.contains(&factor.poly) {
        return Ok(Ordering::Equal);
    }
    for other in &others {
        cell.pair(&factor.reductum, other, var, "with the equation")?;
    }
    cell.point.sign_with(poly, var, root)
}
