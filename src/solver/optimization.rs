//! Exact optimisation. The cell around a model shows a whole interval of values that the objective
//! can take; the next model must do better than all of them. There are finitely many such cells.
//!
//! The objective is the cell's first variable, and the cell is cylindrical: it has a point over each
//! value in the interval, and the signs that make the model one hold there too. So a value in the
//! interval is attained, an open end is approached, and it is the optimum if no model lies beyond.
//!
//! For example, to maximise `x` with `x^2 < 2`, the model `x = 0` shows the interval up to `sqrt(2)`,
//! which is open. No model has `x >= sqrt(2)`, so that value is approached.

use super::{plain, strategy};
use crate::algebra::{Enclosure, IndexedRoot, Map, Poly, Rat, Real, Sign, Signs, Span, Var};
use crate::cad::{Heuristic, Projection};
use crate::engines::Verdict;
use crate::formula::{Assignment, Circuit, Formula, Formulas};
use crate::options::Options;
use crate::scheduler::{Interrupted, Step, count, self_check, uncounted};

/// For the self-checks, `2^20` is far and `2^-20` is near. Any distance would be right.
const CHECKED_BITS: u8 = 20;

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
    /// It lies between these two, and the model's value does too.
    Enclosed([Rat; 2]),
}

/// It is told of each better model.
pub(super) type Report<'a> = &'a dyn Fn(&Assignment) -> Step;

/// A variable to optimise, and the direction that is better.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub var: Var,
    pub better: Sign,
}

/// That `var - value` has one of `signs`, with no root expression.
///
/// Between two rationals around it, `value` is the only root of its minimal polynomial, and a simple
/// one. There `var - value` has that polynomial's sign, times its sign at the upper rational.
pub(super) fn compared(formulas: &mut Formulas, var: Var, value: &Real, signs: Signs) -> Step<Formula> {
    let Some(IndexedRoot { poly: dense, index }) = value.indexed_root()? else {
        let minimal = value.minimal()?;
        let rational = minimal.as_rational().expect("the number is rational");
        return Ok(formulas.atom(&Poly::offset(var, rational), signs));
    };
    let roots = Real::roots_of(&dense)?;
    let low = Real::between(roots[..index].last(), Some(value))?;
    let high = Real::between(Some(value), roots.get(index + 1))?;
    let below = formulas.atom(&Poly::offset(var, &low), Signs::LT);
    let above = formulas.atom(&Poly::offset(var, &high), Signs::GT);
    let near = formulas.atom(&Poly::from_dense(&dense, var), signs.scaled(dense.sign_at(&high)));
    let not_below = formulas.ite(above, Formula::of(signs.allows(Sign::Greater)), near);
    Ok(formulas.ite(below, Formula::of(signs.allows(Sign::Less)), not_below))
}

/// Builds the cells around models of one formula, with the objective as their first variable.
pub(super) struct CellBuilder {
    objective: Var,
    order: Vec<Var>,
    places: Map<Var, usize>,
    circuit: Circuit,
}

impl CellBuilder {
    pub fn new(formulas: &Formulas, root: Formula, objective: Var) -> Self {
        let mut order = Heuristic::Triangular.order(&formulas.polys(root));
        order.sort_by_key(|&var| var != objective);
        let places =
            order.iter().enumerate().map(|(place, &var)| (var, place + usize::from(var != objective))).collect();
        Self { objective, order, places, circuit: Circuit::new(formulas, root) }
    }

    /// The values that the objective takes on the cell around `model`.
    pub fn values_around(&self, model: &mut Assignment) -> Step<Span> {
        model.complete(self.order.iter().copied())?;
        let place = |var: Var| self.places[&var];
        let mut projection = Projection::new(&model.point, &place);
        for poly in self.circuit.reasons_for_truth(model)? {
            projection.keep_sign(&poly)?;
        }
        Ok(projection.into_extent(self.objective)?.span())
    }
}

/// Improves a model of `root` until the target can go no further.
pub(super) fn optimize(
    formulas: &mut Formulas,
    root: Formula,
    target: Target,
    model: &mut Assignment,
    options: &Options,
    report: Report,
) -> Step<Optimum> {
    let cells = CellBuilder::new(formulas, root, target.var);
    loop {
        count("improvements", 1);
        let span = cells.values_around(model)?;
        let better_end = if target.better.is_gt() { &span.end } else { &span.start };
        let Some(end) = better_end.value() else {
            log::debug!("the objective is unbounded on the model's cell");
            self_check("an unbounded objective gets far", || gets_far(formulas, root, target));
            return Ok(Optimum::Unbounded);
        };
        let is_attained = span.contains(end)?;
        let verb = if is_attained { "attains" } else { "approaches" };
        log::debug!("the objective {verb} {} on the model's cell", describe(end));
        let better = Signs::only(target.better);
        let beyond = compared(formulas, target.var, end, if is_attained { better } else { better | Signs::EQ })?;
        let improvement = formulas.and([root, beyond]);
        match strategy::decide(formulas, improvement, options)?.ok_or(Interrupted)? {
            Verdict::Sat(next) => {
                *model = next;
                report(model)?;
            }
            Verdict::Unsat(_) if is_attained => return Ok(Optimum::Attained(end.clone())),
            Verdict::Unsat(_) => {
                self_check("an objective gets near the value that it approaches", || {
                    gets_near(formulas, root, target, end)
                });
                return Ok(Optimum::Approached(end.clone()));
            }
        }
    }
}

/// For the log. An algebraic number is not approximated: that would refine it, and save the search work.
fn describe(value: &Real) -> String {
    match value.as_rational() {
        Some(rational) => uncounted(u64::MAX, || Ok(rational.to_string())).unwrap_or_default(),
        None => "an algebraic number".into(),
    }
}

fn gets_far(formulas: &Formulas, root: Formula, target: Target) -> Step<bool> {
    let distance: i64 = 1 << CHECKED_BITS;
    let far = Rat::from(if target.better.is_gt() { distance } else { -distance });
    can_pass(formulas, root, target, &far)
}

fn gets_near(formulas: &Formulas, root: Formula, target: Target, value: &Real) -> Step<bool> {
    let Enclosure { low, high } = value.bounds(CHECKED_BITS.into())?;
    let margin = Rat::dyadic(&1.into(), -i64::from(CHECKED_BITS));
    let near = if target.better.is_gt() { &low - &margin } else { &high + &margin };
    can_pass(formulas, root, target, &near)
}

/// Whether some model of `root` does better than `value`, by a plain search.
fn can_pass(formulas: &Formulas, root: Formula, target: Target, value: &Rat) -> Step<bool> {
    let mut formulas = formulas.clone();
    let passes = formulas.atom(&Poly::offset(target.var, value), Signs::only(target.better));
    let both = formulas.and([root, passes]);
    plain::is_satisfiable(&formulas, both)
}
