//! The rule `cell`: the assumed literals put the point in a connected set, over which they leave one variable no value.
//!
//! The rule is sound by four theorems. Let `S` be connected, and let the initial of `f` have no zero on it.
//!
//! 1. At a point of `S`, the degree of `gcd(f, g)` is the index of the first principal subresultant coefficient that is
//!    not zero, even if `g` loses degree there. If all are zero, one of `f` and `g` divides the other.
//! 2. If the degree of `gcd(f, f')` is constant on `S`, the real roots of `f` are continuous functions that keep their
//!    number and order (Collins 1975): `f` is *delineable*.
//! 3. If that of `gcd(f, g)` is constant too, `g` has one sign on each root of `f`. If `g` is also delineable, their
//!    roots keep their order (Hong 1990).
//! 4. Sections and sectors over `S` are connected, and a polynomial with no zero on a connected set has one sign on it.
//!
//! By induction, the cell of the finished levels is connected, holds the sample and every point at which the assumed
//! literals are true, and each of its polynomials has one sign on it (`levels`). Those signs give the premises of the
//! theorems (`judgements`). So the roots that show the conflict over the sample show it over the whole cell
//! (`covering`, `equation`), and the literals are true nowhere.
//!
//! With a *closure*, a point of the literals may also lie on a bound of that sector. Then only strict signs count as
//! premises, and no higher level has a bound. So the point can move a little into the sector, with its other
//! coordinates as they are. The premises still hold there, which the conflict rules out.

mod covering;
mod equation;
mod judgements;
mod levels;
mod membership;
mod premises;
mod step;
#[cfg(test)]
mod tests;

pub(crate) use step::{CellStep, Extent, Level};

use self::judgements::Cell;
use self::premises::Premise;
use super::facts::Facts;
use crate::refusal::{Checked, require};
use crate::store::{Assumptions, Store};

pub(crate) fn check(step: &CellStep, facts: &Facts, store: &Store, assumptions: &Assumptions) -> Checked {
    let mut cell = Cell::new(facts, store, assumptions);
    for (level, number) in step.levels.iter().zip(1..) {
        levels::add(&mut cell, level).map_err(|refusal| refusal.within(format_args!("level {number}")))?;
    }
    require(!cell.point.has(step.var), "the conflict's variable is that of a level")?;
    let mut premises = premises::about(step.var, &cell)?;
    if let Some(closed) = step.levels.iter().position(Level::is_closed) {
        require(step.levels[closed + 1..].iter().all(Level::is_unbounded), "a level above a closure has a bound")?;
        premises.retain(Premise::is_strict);
    }
    match &step.equation {
        None => covering::check(&mut cell, step.var, &premises),
        Some(poly) => equation::check(&mut cell, step.var, poly, &premises),
    }
}
