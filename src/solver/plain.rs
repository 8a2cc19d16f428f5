//! Slow and plain answers, with no simplification, no race and no memory of earlier queries.
//! Self-checks and tests hold the shortcuts against them.

use super::order::variable_order;
use super::standalone::Standalone;
use crate::algebra::{Rat, Var};
use crate::cad::{Heuristic, Lpcad};
use crate::engines::mcsat::{Mcsat, Outcome, Style};
use crate::formula::{Assignment, Circuit, Formula, Formulas, Lowering, Node, Prenex, TermId, Terms};
use crate::options::Options;
use crate::sat::Cnf;
use crate::scheduler::{Random, Step};

/// Few, as each costs a decomposition, and a self-check that needs too much work is skipped.
const SAMPLES: usize = 4;

/// For a formula without quantifiers.
pub(super) fn is_satisfiable(formulas: &Formulas, root: Formula) -> Step<bool> {
    has_model(&Cnf::of(formulas, root)?)
}

fn has_model(cnf: &Cnf) -> Step<bool> {
    let mut search = Mcsat::new(Style::fixed(Heuristic::Brown), &Options::default());
    search.load(cnf);
    Ok(matches!(search.solve(&[], None)?, Outcome::Sat))
}

/// For terms without quantifiers.
pub(super) fn can_all_hold(terms: &Terms, roots: &[TermId]) -> Step<bool> {
    let mut lowering = Lowering::default();
    let mut parts = lowering.lower(terms, roots)?;
    parts.append(&mut lowering.definitions);
    let root = lowering.formulas.and(parts);
    has_model(&Cnf::of(&lowering.formulas, root)?.over(lowering.integers.iter().copied().collect()))
}

/// The value of a formula with quantifiers, by one decomposition after the free variables have got
/// their values. `None` if one of those is not rational.
pub(super) fn truth_at(formulas: &Formulas, root: Formula, at: &Assignment) -> Step<Option<bool>> {
    let Standalone { mut formulas, root } = Standalone::of(formulas, root);
    let first_bound = formulas.unused_variable(root);
    let Prenex { blocks, matrix } = formulas.prenex(root, usize::MAX, first_bound)?;
    let value_of = |var: Var| if var < first_bound { at.point.value(var).as_rational() } else { None };
    let closed = formulas.rewrite(&[matrix], |formulas, node| {
        Ok(match formulas.node(node).clone() {
            Node::Flag(flag) => Formula::of(at.true_flags.contains(&flag)),
            Node::Atom(atom) => formulas.atom(&atom.poly.specialize(value_of), atom.signs),
            _ => node,
        })
    })?[0];
    if formulas.variables(closed).iter().any(|&var| var < first_bound) {
        return Ok(None);
    }
    let variables = variable_order(&formulas.polys(closed), &blocks, Heuristic::Brown);
    let value = Lpcad::new(Circuit::new(&formulas, closed), &variables, &mut formulas).run()?;
    Ok(Some(value == Formula::TRUE))
}

/// Whether `result`, which has no quantifier, has the formula's value at a few points. These have
/// small integers for coordinates, as that is where coefficients vanish and roots meet.
pub(super) fn agrees_at_samples(formulas: &Formulas, root: Formula, result: &Standalone) -> Step<bool> {
    let mut random = Random::with_seed(0);
    for _ in 0..SAMPLES {
        let mut at = Assignment::default();
        for var in formulas.variables(root) {
            at.point.set_rational(var, Rat::from(random.i64(-2..=2)))?;
        }
        for flag in formulas.flags(root) {
            at.set_flag(flag, random.bool());
        }
        if truth_at(formulas, root, &at)? != Some(result.formulas.holds(result.root, &at)?) {
            return Ok(false);
        }
    }
    Ok(true)
}
