//! From terms to formulas over polynomials.
//!
//! **The promise.** Boolean terms have a common model exactly if their formulas and
//! [`Lowering::definitions`] have one, and [`Lowering::model`] turns the second into the
//! first. The exception is a division by zero that no variable can stand for, as under a quantifier.
//! The formula then has *undefined comparisons*, and serves only through the approximations that
//! [`undefined`] describes.
//!
//! **Why it holds.** A real term becomes a list of cases, each a guard and a quotient of
//! polynomials. At every point exactly one guard holds; that case's denominator is not zero, and its
//! quotient is the term's value. Each operator keeps this so, and a comparison is the disjunction of
//! its cases. So `ite` and division by a nonzero value cost no variable. A fresh variable stands only
//! for an irrational constant, a root, a part that would multiply out of hand, or a value outside a domain.
//! Its definition can be met whatever values the symbols have, so it rules out no model.
//!
//! **What it assumes.** The terms are well sorted and not foreign, and each bound symbol lies under its quantifier.
//! The caller asserts the definitions beside the formulas: the fresh variables are existential.
//!
//! **An example.** `1 / x` has two cases: `1 / x` where `x != 0`, and a fresh `q` where `x = 0`. So
//! `1 / x > 2` becomes `(x != 0 and ite(x > 0, 1 - 2x > 0, 1 - 2x < 0)) or (x = 0 and q > 2)`.

mod arithmetic;
mod cases;
mod partial;
mod radicals;
mod state;
mod traversal;
mod undefined;

pub(crate) use state::{Lowering, Unknown};
