//! Exact optimisation. The cell around a model shows a whole interval of values that the objective
//! can take; the next model must do better than all of them. There are finitely many such cells.
//!
//! The objective is the cell's first variable, and the cell is cylindrical: it has a point over each
//! value in the interval, and the signs that make the model one hold there too. So a value in the
//! interval is attained, an open end is approached, and it is the optimum if no model lies beyond.

use super::{plain, strategy};
use crate::algebra::{Enclosure, IndexedRoot, Map, Poly, Rat, Real, Sign, Signs, Var};
use crate::cad::{Heuristic, Projection};
use crate::engines::Verdict;
use crate::formula::{Assignment, Circuit, Formula, Formulas};
use crate::options::Options;
use crate::scheduler::{Interrupted, Step, count, self_check};

/// How several objectives relate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Priority {
    /// Each is optimised among the best models of those before it.
    #[default]
    Lexicographic,
    /// Each is optimised alone. The model is that of the last.
    Box,
}

#[derive(Clone, Debug)]
pub(crate) enum Optimum {
    Attained(Real),
    /// Values come as near to it as one likes.
    Approached(Real),
    Unbounded,
}

/// That `var - value` has one of `signs`, with no root expression.
///
/// Between two rationals around it, `value` is the only root of its minimal polynomial, and a simple
/// one. There `var - value` has that polynomial's sign, times its sign at the upper rational.
pub(super) fn compared(formulas: &mut Formulas, var: Var, value: &Real, signs: Signs) -> Step<Formula> {
    let Some(IndexedRoot { poly: dense, index }) = value.indexed_root()? else {
        return Ok(
            formulas.atom(&Poly::offset(var, value.minimal()?.as_rational().expect("the number is rational")), signs)
        );
    };
    let roots = Real::roots_of(&dense)?;
    let (low, high) =
        (Real::between(roots[..index].last(), Some(value))?, Real::between(Some(value), roots.get(index + 1))?);
    let (below, above) =
        (formulas.atom(&Poly::offset(var, &low), Signs::LT), formulas.atom(&Poly::offset(var, &high), Signs::GT));
    let near = formulas.atom(&Poly::from_dense(&dense, var), signs.scaled(dense.sign_at(&high)));
    let not_below = formulas.ite(above, Formula::of(signs.allows(Sign::Greater)), near);
    Ok(formulas.ite(below, Formula::of(signs.allows(Sign::Less)), not_below))
}

/// Improves a model of `root` until `objective` can go no further in the direction `better`.
pub(super) fn optimize(
    formulas: &mut Formulas,
    root: Formula,
    (objective, better): (Var, Sign),
    model: &mut Assignment,
    options: &Options,
) -> Step<Optimum> {
    let mut order = Heuristic::Triangular.order(&formulas.polys(root));
    order.sort_by_key(|&var| var != objective);
    let places: Map<Var, usize> =
        order.iter().enumerate().map(|(place, &var)| (var, place + usize::from(var != objective))).collect();
    let (circuit, place) = (Circuit::new(formulas, root), |var: Var| places[&var]);
    loop {
        count("improvements", 1);
        model.complete(order.iter().copied())?;
        let mut projection = Projection::new(&model.point, &place);
        for poly in circuit.reasons_for_truth(model)? {
            projection.keep_sign(&poly)?;
        }
        let span = projection.into_extent(objective)?.span();
        let Some(end) = if better.is_gt() { &span.end } else { &span.start }.value() else {
            self_check("an unbounded objective gets far", || {
                let far = Rat::from(if better.is_gt() { 1 << 20 } else { -(1 << 20) });
                can_pass(formulas, root, (objective, better), &far)
            });
            return Ok(Optimum::Unbounded);
        };
        let is_attained = span.contains(end)?;
        let beyond = compared(
            formulas,
            objective,
            end,
            Signs::only(better) | if is_attained { Signs::NONE } else { Signs::EQ },
        )?;
        let improvement = formulas.and([root, beyond]);
        match strategy::decide(formulas, improvement, options)?.ok_or(Interrupted)? {
            Verdict::Sat(next) => *model = next,
            Verdict::Unsat if is_attained => return Ok(Optimum::Attained(end.clone())),
            Verdict::Unsat => {
                self_check("an objective gets near the value that it approaches", || {
                    let Enclosure { low, high } = end.bounds(20)?;
                    let margin = Rat::dyadic(&1.into(), -20);
                    let near = if better.is_gt() { &low - &margin } else { &high + &margin };
                    can_pass(formulas, root, (objective, better), &near)
                });
                return Ok(Optimum::Approached(end.clone()));
            }
        }
    }
}

/// Whether some model of `root` does better than `value`, by a plain search.
fn can_pass(formulas: &Formulas, root: Formula, (objective, better): (Var, Sign), value: &Rat) -> Step<bool> {
    let mut formulas = formulas.clone();
    let passes = formulas.atom(&Poly::offset(objective, value), Signs::only(better));
    let both = formulas.and([root, passes]);
    plain::is_satisfiable(&formulas, both)
}
