//! From a formula without quantifiers to a verdict: simplify, split into independent parts, and let
//! the engines take turns on each.

use std::sync::{Arc, Mutex, PoisonError};

use super::portfolio::{Entry, Form, Shape, field};
use crate::engines::{Attempt, Problem, Verdict};
use crate::formula::{Assignment, Formula, Formulas};
use crate::options::{Options, Setting};
use crate::scheduler::{Contestant, Role, Step, Winner, bounded, contained, count, race};
use crate::simplify::{Effort, Simplifier, components};

const GENTLE_WORK: u64 = 1_000_000_000;
const EAGER_WORK: u64 = 300_000_000;
/// The first engine gets this much before any thread is started.
const HEAD_START: u64 = 2_000_000;
/// Each part has some cost that grows with the whole, so the smallest of many are taken together.
const MOST_PARTS: usize = 32;
const MOST_PARTS_AT_ONCE: usize = 4;

fn simplified(formulas: &Formulas, root: Formula, effort: Effort, options: &Options) -> Step<Simplifier> {
    let mut simplifier = Simplifier::new(formulas, root);
    if !options.is_on(Setting::Simplify) {
        return Ok(simplifier);
    }
    let allowance = if effort == Effort::Gentle { GENTLE_WORK } else { EAGER_WORK };
    let outcome = contained("simplifier", || bounded(allowance, || simplifier.run(effort)));
    let has_finished = outcome.transpose()?.flatten().is_some();
    Ok(if has_finished { simplifier } else { Simplifier::new(formulas, root) })
}

fn restored(simplifier: &Simplifier, verdict: Option<Verdict>) -> Attempt {
    let Some(Verdict::Sat(mut assignment)) = verdict else { return Ok(verdict) };
    simplifier.restore(&mut assignment)?;
    Ok(Some(Verdict::Sat(assignment)))
}

fn constant_verdict(root: Formula) -> Option<Verdict> {
    root.is_constant().then(|| if root == Formula::TRUE { Verdict::Sat(Assignment::default()) } else { Verdict::Unsat })
}

pub(crate) fn decide(formulas: &Formulas, root: Formula, options: &Options) -> Attempt {
    let mut gentle = simplified(formulas, root, Effort::Gentle, options)?;
    let verdict = match constant_verdict(gentle.root) {
        Some(verdict) => Some(verdict),
        None => decide_parts(&mut gentle.formulas, gentle.root, options)?,
    };
    restored(&gentle, verdict)
}

/// An unsatisfiable part must not wait for a hard one, so the hard parts take turns.
fn decide_parts(formulas: &mut Formulas, root: Formula, options: &Options) -> Attempt {
    let mut groups = components(formulas, root);
    if groups.len() > MOST_PARTS {
        let largest = groups.split_off(groups.len() - MOST_PARTS / 2);
        groups = groups.chunks(groups.len().div_ceil(MOST_PARTS / 2)).map(<[_]>::concat).chain(largest).collect();
    }
    if groups.len() == 1 {
        return decide_connected(formulas, root, options);
    }
    let (mut model, mut hard) = (Assignment::default(), Vec::new());
    for (later, group) in (0..groups.len()).rev().zip(groups) {
        let part = formulas.and(group);
        let attempt = || decide_connected(formulas, part, options);
        match if later == 0 && hard.is_empty() { Some(attempt()?) } else { bounded(2 * HEAD_START, attempt)? } {
            Some(Some(Verdict::Sat(own))) => model.take_from(&own, formulas, part)?,
            Some(Some(Verdict::Unsat)) => return Ok(Some(Verdict::Unsat)),
            Some(None) if later == 0 && hard.is_empty() => return Ok(None),
            _ => hard.push(part),
        }
    }
    let bunches: Vec<Formula> =
        hard.chunks(hard.len().div_ceil(MOST_PARTS_AT_ONCE).max(1)).map(|parts| formulas.and(parts.to_vec())).collect();
    let (shared, models) = (
        Arc::new(if hard.is_empty() { Formulas::default() } else { formulas.clone() }),
        Arc::new(Mutex::new(Vec::new())),
    );
    let contestant = |&part: &Formula| {
        let (formulas, models, options) = (shared.clone(), models.clone(), options.clone());
        Contestant::new("part", move || {
            Ok(match decide_connected(&formulas, part, &options)? {
                Some(Verdict::Sat(own)) => {
                    (models.lock().unwrap_or_else(PoisonError::into_inner).push((part, own)), None).1
                }
                other => other,
            })
        })
        .with_role(Role::Essential)
    };
    if race(bunches.iter().map(contestant).collect(), 1)?.is_some() {
        return Ok(Some(Verdict::Unsat));
    }
    let models = models.lock().unwrap_or_else(PoisonError::into_inner);
    models.iter().try_for_each(|(part, own)| model.take_from(own, formulas, *part))?;
    Ok((models.len() == bunches.len()).then_some(Verdict::Sat(model)))
}

fn decide_connected(formulas: &Formulas, root: Formula, options: &Options) -> Attempt {
    let is_linear = formulas.polys(root).iter().all(|poly| poly.is_linear());
    let eager =
        if is_linear { Simplifier::new(formulas, root) } else { simplified(formulas, root, Effort::Eager, options)? };
    if let Some(verdict) = constant_verdict(eager.root) {
        return restored(&eager, Some(verdict));
    }
    let eager_problem = Arc::new(Problem::new(&eager.formulas, eager.root, options)?);
    let shape = if is_linear { Shape::Linear } else { Shape::of(&eager_problem) };
    let entries = field(shape, !eager.is_untouched(), options);
    run_engines(entries, formulas, root, &eager, eager_problem)
}

/// The first engine gets a head start on this thread, and then all take turns.
fn run_engines(
    mut entries: Vec<Entry>,
    formulas: &Formulas,
    root: Formula,
    eager: &Simplifier,
    eager_problem: Arc<Problem>,
) -> Attempt {
    let options = &eager_problem.options;
    let is_unchanged = eager.is_untouched();
    let gentle_problem =
        || if is_unchanged { Ok(eager_problem.clone()) } else { Problem::new(formulas, root, options).map(Arc::new) };
    let finish = |entry: &Entry, verdict: Option<Verdict>| {
        crate::scheduler::count_for(entry.name, "answers", u64::from(verdict.is_some()));
        if entry.form == Form::Eager { restored(eager, verdict) } else { Ok(verdict) }
    };
    let problem = if entries[0].form == Form::Eager { eager_problem.clone() } else { gentle_problem()? };
    let first = || (entries[0].solve)(&problem);
    if entries.len() == 1 {
        return finish(&entries[0], first()?);
    }
    let head_start = contained(entries[0].name, || bounded(HEAD_START, first)).transpose()?;
    let has_failed = head_start.is_none();
    if let Some(verdict) = head_start.flatten().flatten() {
        return finish(&entries[0], Some(verdict));
    }
    count("races", 1);
    let gentle_problem = if entries[0].form == Form::Gentle { problem } else { gentle_problem()? };
    if has_failed {
        entries.remove(0);
    }
    let contestant = |(number, entry): (usize, &Entry)| {
        let (problem, solve) =
            (if entry.form == Form::Eager { &eager_problem } else { &gentle_problem }.clone(), entry.solve);
        Contestant::new(entry.name, move || Ok(solve(&problem)?.map(|verdict| (number, verdict))))
            .with_share(entry.share)
            .with_role(entry.role())
    };
    match race(entries.iter().enumerate().map(contestant).collect(), options.number(Setting::Threads) as usize)? {
        Some(Winner { answer: (number, verdict), .. }) => finish(&entries[number], Some(verdict)),
        None => Ok(None),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Signs;
    use crate::algebra::testing::poly;
    use crate::scheduler::Limits;

    #[test]
    fn a_panic_during_the_head_start_leaves_the_question_to_the_others() {
        let job = || {
            let mut formulas = Formulas::default();
            let root = formulas.atom(&poly("aa + bb + 1"), Signs::LT);
            let options = Options::default();
            let mut entries = field(Shape::Small, false, &options);
            entries[0].solve = |_| panic!("on purpose");
            let eager = Simplifier::new(&formulas, root);
            let problem = Arc::new(Problem::new(&formulas, root, &options)?);
            Ok(matches!(run_engines(entries, &formulas, root, &eager, problem)?, Some(Verdict::Unsat)))
        };
        let statistics = Arc::default();
        assert_eq!(Limits::default().run(&statistics, job), Ok(true));
        assert!(statistics.entries().contains(&("mcsat-activity.internal-errors".into(), 1)));
    }
}
