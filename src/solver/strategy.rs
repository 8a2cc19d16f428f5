//! From a formula without quantifiers to a verdict: simplify, split into independent parts, and let
//! the portfolio take turns on each.
//!
//! Each step keeps satisfiability. So `unsat` of any part is `unsat` of the whole, and models of all
//! the parts, which share no variable, make up a model of the whole.

use std::sync::{Arc, Mutex, PoisonError};

use super::portfolio::{self, Member, Shape, Simplified};
use crate::engines::{Attempt, Problem, Verdict};
use crate::formula::{Assignment, Formula, Formulas, Integers};
use crate::options::Options;
use crate::proof::Ledger;
use crate::scheduler::{Role, Step, Task, bounded, contained, count, count_for, race};
use crate::simplify::{Effort, Simplifier, components};

/// About a second, which the largest inputs of SMT-LIB need. Past it the formula is taken as it was.
const GENTLE_WORK: u64 = 1_000_000_000;
/// Less, as the engines that take the gentle form wait for it too.
const EAGER_WORK: u64 = 300_000_000;
/// The first engine gets this much, about 2 ms, before any thread is started. Most queries end in it.
const HEAD_START: u64 = 2_000_000;
/// Each part has some cost that grows with the whole, so the smallest of many are taken together.
const MOST_PARTS: usize = 32;
/// Each hard part has a portfolio of its own, with a dozen threads.
const MOST_PARTS_AT_ONCE: usize = 4;

/// How a formula is to be decided.
#[derive(Clone)]
struct Manner {
    integers: Integers,
    options: Options,
    /// If it is there, it has the formula's conjuncts, and `unsat` comes with its derivation.
    ledger: Option<Ledger>,
}

/// Over the reals.
pub(crate) fn decide(formulas: &Formulas, root: Formula, options: &Options) -> Attempt {
    decide_over(formulas, root, &Integers::default(), options)
}

pub(super) fn decide_over(formulas: &Formulas, root: Formula, integers: &Integers, options: &Options) -> Attempt {
    decide_and_prove(formulas, root, integers, options, None)
}

pub(super) fn decide_and_prove(
    formulas: &Formulas,
    root: Formula,
    integers: &Integers,
    options: &Options,
    ledger: Option<&Ledger>,
) -> Attempt {
    let manner = &Manner { integers: integers.clone(), options: options.clone(), ledger: ledger.cloned() };
    let mut gentle = simplified(formulas, root, Effort::Gentle, manner)?;
    let verdict = match constant_verdict(gentle.root, manner) {
        Some(verdict) => Some(verdict),
        None => decide_parts(&mut gentle.formulas, gentle.root, manner)?,
    };
    restored(&gentle, verdict)
}

fn simplified(formulas: &Formulas, root: Formula, effort: Effort, manner: &Manner) -> Step<Simplifier> {
    let mut simplifier = Simplifier::new(formulas, root).over(&manner.integers).with_ledger(manner.ledger.as_ref());
    if !manner.options.simplifies {
        return Ok(simplifier);
    }
    log::info!("before {effort:?} simplification: {}", formulas.size(root));
    let allowance = if effort == Effort::Gentle { GENTLE_WORK } else { EAGER_WORK };
    let outcome = contained("simplifier", || bounded(allowance, || simplifier.run(effort)));
    let has_finished = outcome.transpose()?.flatten().is_some();
    if !has_finished {
        log::info!("{effort:?} simplification did not finish, and is left out");
        return Ok(Simplifier::new(formulas, root).over(&manner.integers));
    }
    log::info!("after {effort:?} simplification: {}", simplifier.formulas.size(simplifier.root));
    Ok(simplifier)
}

/// The verdict on the simplifier's input, from that on its result.
fn restored(simplifier: &Simplifier, verdict: Option<Verdict>) -> Attempt {
    let Some(Verdict::Sat(mut assignment)) = verdict else { return Ok(verdict) };
    simplifier.restore(&mut assignment)?;
    Ok(Some(Verdict::Sat(assignment)))
}

fn constant_verdict(root: Formula, manner: &Manner) -> Option<Verdict> {
    match root {
        Formula::TRUE => Some(Verdict::Sat(Assignment::default())),
        Formula::FALSE => Some(Verdict::Unsat(manner.ledger.as_ref().map(Ledger::refutation))),
        _ => None,
    }
}

/// The conjuncts of `root` in groups that share no variable, smallest first.
fn independent_groups(formulas: &Formulas, root: Formula) -> Vec<Vec<Formula>> {
    let mut groups = components(formulas, root);
    if groups.len() <= MOST_PARTS {
        return groups;
    }
    let largest = groups.split_off(groups.len() - MOST_PARTS / 2);
    let batch = groups.len().div_ceil(MOST_PARTS / 2);
    groups.chunks(batch).map(<[_]>::concat).chain(largest).collect()
}

/// An unsatisfiable part must not wait for a hard one, so each first gets a short try.
fn decide_parts(formulas: &mut Formulas, root: Formula, manner: &Manner) -> Attempt {
    let groups = independent_groups(formulas, root);
    let last = groups.len() - 1;
    if last == 0 {
        return decide_connected(formulas, root, manner);
    }
    log::info!("{} independent parts", groups.len());
    let mut model = Assignment::default();
    let mut hard_parts = Vec::new();
    for (number, group) in groups.into_iter().enumerate() {
        let part = formulas.and(group);
        let is_only_one_left = number == last && hard_parts.is_empty();
        let attempt = || decide_connected(formulas, part, manner);
        let verdict = if is_only_one_left { attempt()? } else { bounded(2 * HEAD_START, attempt)?.flatten() };
        match verdict {
            Some(Verdict::Sat(values)) => model.take_from(&values, formulas, part)?,
            unsat @ Some(Verdict::Unsat(_)) => return Ok(unsat),
            None if is_only_one_left => return Ok(None),
            None => hard_parts.push(part),
        }
    }
    if hard_parts.is_empty() {
        return Ok(Some(Verdict::Sat(model)));
    }
    decide_hard_parts(formulas, &hard_parts, model, manner)
}

struct SolvedPart {
    part: Formula,
    model: Assignment,
}

#[derive(Default)]
struct SolvedParts(Mutex<Vec<SolvedPart>>);

impl SolvedParts {
    fn record(&self, part: Formula, model: Assignment) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(SolvedPart { part, model });
    }

    fn take(&self) -> Vec<SolvedPart> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// The parts take turns until one is unsatisfiable, or all have added their values to `model`.
fn decide_hard_parts(formulas: &mut Formulas, parts: &[Formula], mut model: Assignment, manner: &Manner) -> Attempt {
    let batch = parts.len().div_ceil(MOST_PARTS_AT_ONCE);
    let parts: Vec<Formula> = parts.chunks(batch).map(|parts| formulas.and(parts.to_vec())).collect();
    let shared_formulas = Arc::new(formulas.clone());
    let solved_parts = Arc::new(SolvedParts::default());
    let task = |&part: &Formula| {
        let formulas = shared_formulas.clone();
        let solved_parts = solved_parts.clone();
        let manner = manner.clone();
        let refute = move || match decide_connected(&formulas, part, &manner)? {
            Some(Verdict::Sat(model)) => {
                solved_parts.record(part, model);
                Ok(None) // The other parts are still open.
            }
            unsat_or_open => Ok(unsat_or_open),
        };
        Task::new("part", refute).with_role(Role::Essential)
    };
    if let Some(refuter) = race(parts.iter().map(task).collect(), 1)? {
        return Ok(Some(refuter.answer));
    }
    let solved_parts = solved_parts.take();
    for solved in &solved_parts {
        model.take_from(&solved.model, formulas, solved.part)?;
    }
    Ok((solved_parts.len() == parts.len()).then_some(Verdict::Sat(model)))
}

fn decide_connected(formulas: &Formulas, root: Formula, manner: &Manner) -> Attempt {
    let is_linear = formulas.polys(root).iter().all(|poly| poly.is_linear());
    let eager =
        if is_linear { Simplifier::new(formulas, root) } else { simplified(formulas, root, Effort::Eager, manner)? };
    if let Some(verdict) = constant_verdict(eager.root, manner) {
        return restored(&eager, Some(verdict));
    }
    let forms = Forms::new(formulas, root, eager, manner)?;
    let shape = match is_linear {
        true if forms.eager_problem.cnf.integers.is_empty() => Shape::Linear,
        true => Shape::LinearWithIntegers,
        false => Shape::of(&forms.eager_problem),
    };
    let members = portfolio::members(shape, !forms.eager.is_untouched(), &manner.options);
    log::info!("shape: {shape:?}; engines: {}", members.len());
    forms.decide(members, shape)
}

/// One formula as it came, which is gently simplified, and eagerly simplified too.
struct Forms<'a> {
    formulas: &'a Formulas,
    root: Formula,
    integers: Integers,
    eager: Simplifier,
    eager_problem: Arc<Problem>,
    /// Made only when an engine needs it, which most queries never do.
    gentle_problem: Option<Arc<Problem>>,
}

impl<'a> Forms<'a> {
    fn new(formulas: &'a Formulas, root: Formula, eager: Simplifier, manner: &Manner) -> Step<Self> {
        let Manner { integers, options, ledger } = manner;
        let eager_problem = Arc::new(Problem::proved(&eager.formulas, eager.root, integers, options, ledger.as_ref())?);
        let gentle_problem = eager.is_untouched().then(|| eager_problem.clone());
        Ok(Self { formulas, root, integers: integers.clone(), eager, eager_problem, gentle_problem })
    }

    fn problem(&mut self, form: Simplified) -> Step<Arc<Problem>> {
        match (form, &self.gentle_problem) {
            (Simplified::Eagerly, _) => Ok(self.eager_problem.clone()),
            (Simplified::Gently, Some(problem)) => Ok(problem.clone()),
            (Simplified::Gently, None) => {
                let Problem { options, cnf, .. } = &*self.eager_problem;
                let problem = Problem::proved(self.formulas, self.root, &self.integers, options, cnf.ledger())?;
                Ok(self.gentle_problem.insert(Arc::new(problem)).clone())
            }
        }
    }

    /// The first member gets a head start on this thread, and then all take turns.
    fn decide(mut self, mut members: Vec<Member>, shape: Shape) -> Attempt {
        let first = members[0];
        let problem = self.problem(first.input)?;
        log::info!("{} starts alone", first.name);
        if members.len() == 1 {
            return self.accept(first, first.engine.solve(&problem)?);
        }
        let head_start = contained(first.name, || bounded(HEAD_START, || first.engine.solve(&problem)));
        match head_start.transpose()? {
            Some(Some(Some(verdict))) => return self.accept(first, Some(verdict)),
            Some(_) => log::info!("{} has no answer after its head start", first.name),
            // It would only panic again.
            None => _ = members.remove(0),
        }
        self.take_turns(&members, shape)
    }

    fn take_turns(mut self, members: &[Member], shape: Shape) -> Attempt {
        count("races", 1);
        let gentle_problem = self.problem(Simplified::Gently)?;
        let task = |&member: &Member| {
            let problem = if member.input == Simplified::Eagerly { &self.eager_problem } else { &gentle_problem };
            let problem = problem.clone();
            let attempt = move || Ok(member.engine.solve(&problem)?.map(|verdict| (member, verdict)));
            let task = Task::new(member.name, attempt).with_share(member.share(shape).into());
            task.with_role(member.engine.role()).with_delay(member.engine.delay())
        };
        let threads = self.eager_problem.options.threads as usize;
        let Some(winner) = race(members.iter().map(task).collect(), threads)? else { return Ok(None) };
        let (member, verdict) = winner.answer;
        self.accept(member, Some(verdict))
    }

    /// The verdict on the formula as it came, from a member's on its own form.
    fn accept(&self, member: Member, verdict: Option<Verdict>) -> Attempt {
        match verdict {
            Some(Verdict::Sat(_)) => log::info!("{} wins with sat", member.name),
            Some(Verdict::Unsat(_)) => log::info!("{} wins with unsat", member.name),
            None => log::info!("{} gives up", member.name),
        }
        count_for(member.name, "answers", u64::from(verdict.is_some()));
        if member.input == Simplified::Eagerly { restored(&self.eager, verdict) } else { Ok(verdict) }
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
            let mut members = portfolio::members(Shape::Small, false, &options);
            members[0].engine = portfolio::Engine::Panicking;
            let manner = Manner { integers: Integers::default(), options, ledger: None };
            let forms = Forms::new(&formulas, root, Simplifier::new(&formulas, root), &manner)?;
            Ok(matches!(forms.decide(members, Shape::Small)?, Some(Verdict::Unsat(_))))
        };
        let statistics = Arc::default();
        assert_eq!(Limits::default().run(&statistics, job), Ok(true));
        assert!(statistics.entries().contains(&("mcsat-activity.internal-errors".into(), 1)));
    }
}
