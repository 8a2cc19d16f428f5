//! The values that one free variable takes on the models of a formula.
//!
//! The cell around a model shows a whole span of them, and the next model must lie outside all spans so far. Spans that
//! touch are joined, so the search never sees the ends between them.
//!
//! Those ends are costly, as each needs a model over an irrational number. If the formula's set is closed and its bound
//! variables are bounded on it, the range is closed too, and holds them unseen: the models over a sequence of values
//! that converges have a limit point, which is a model.

use crate::algebra::{Cut, Excluded, Poly, Rat, Sign, Signs, Span, Var};
use crate::engines::Verdict;
use crate::formula::{Formula, Formulas, Node};
use crate::options::Options;
use crate::scheduler::{Interrupted, Step, bounded, count};
use crate::solver::optimization::{CellBuilder, compared};
use crate::solver::strategy::decide;

/// A bound beyond this is not looked for.
const RADIUS: i64 = 1 << 24;
/// About 50 ms to show that there is a bound.
const BOUNDING_WORK: u64 = 50_000_000;

/// A formula in `free` that holds just where the body has a model. The body has no flag, and all its other variables are bound.
pub(super) fn range(formulas: &mut Formulas, body: Formula, free: Var, options: &Options) -> Step<Formula> {
    let is_range_closed = is_closed(formulas, body) && is_bounded(formulas, body, free, options)?;
    let cells = CellBuilder::new(formulas, body, free);
    let mut found = Excluded::default();
    loop {
        let gaps = found.gaps()?.iter().map(|gap| within(formulas, free, gap)).collect::<Step<Vec<_>>>()?;
        let is_new = formulas.or(gaps);
        let rest = formulas.and([body, is_new]);
        let Verdict::Sat(mut model) = decide(formulas, rest, options)?.ok_or(Interrupted)? else { return Ok(!is_new) };
        count("model-cells", 1);
        let span = cells.values_around(&mut model)?;
        found.add(if is_range_closed { span.closure() } else { span }, ())?;
    }
}

fn within(formulas: &mut Formulas, var: Var, Span { start, end }: &Span) -> Step<Formula> {
    let mut is_above = |cut: &Cut| match cut {
        Cut::Start => Ok(Formula::TRUE),
        Cut::Before(value) => compared(formulas, var, value, Signs::GE),
        Cut::After(value) => compared(formulas, var, value, Signs::GT),
        Cut::End => Ok(Formula::FALSE),
    };
    let sides = [is_above(start)?, !is_above(end)?];
    Ok(formulas.and(sides))
}

/// By its form: with the negations pushed down, every constraint allows equality.
fn is_closed(formulas: &Formulas, body: Formula) -> bool {
    formulas.polarities(body).into_iter().all(|(node, polarity)| match formulas.node(node) {
        Node::Atom(atom) if atom.signs.allows(Sign::Equal) => !polarity.negative,
        Node::Atom(_) => !polarity.positive,
        _ => true,
    })
}

/// In all variables but `free`. False also if it is not shown in time.
fn is_bounded(formulas: &mut Formulas, body: Formula, free: Var, options: &Options) -> Step<bool> {
    let mut ways_out = Vec::new();
    for var in formulas.variables(body).into_iter().filter(|&var| var != free) {
        ways_out.push(formulas.atom(&Poly::offset(var, &Rat::from(RADIUS)), Signs::GT));
        ways_out.push(formulas.atom(&Poly::offset(var, &Rat::from(-RADIUS)), Signs::LT));
    }
    let is_far = formulas.or(ways_out);
    let far_model = formulas.and([body, is_far]);
    let verdict = bounded(BOUNDING_WORK, || decide(formulas, far_model, options))?;
    Ok(matches!(verdict, Some(Some(Verdict::Unsat(_)))))
}
