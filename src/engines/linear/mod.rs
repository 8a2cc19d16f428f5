//! CDCL(T) over an exact simplex, with each product of variables as a variable of its own.
//!
//! Every point gives a solution of the linearised problem and of all lemmas, so where that has no
//! solution, there is no point. One of its solutions counts only once the constraints hold at it.

mod branching;
mod cases;
mod cover;
mod delta;
mod lattice;
mod lemmas;
mod search;
mod simplex;
mod tableau;
#[cfg(test)]
mod tests;
mod theory;
mod values;
mod windows;

use super::conjunctions::{Proposal, assignment, unexplained};
use super::{Attempt, Decision, Problem, Verdict, ccd};
use crate::algebra::{Map, Point, Rat, Var};
use crate::cad::Heuristic;
use crate::formula::{Assignment, Constraint, Formula, Formulas, Integers};
use crate::sat::Cnf;
use crate::scheduler::{Random, Step, bounded, count, spend, work_done};
use lemmas::Factors;
use search::Search;
use values::Values;

pub(crate) use cases::solve_by_cases;

/// Repairs of a model, and final checks, each get one part in so many of the work. Either can end the
/// search at once, but only lemmas bring it nearer to an end.
const SIDE_SHARE: u64 = 8;
/// A lemma leaves atoms and rows behind for good. So after this many the search starts afresh, and
/// each time it may add a few more, so that it comes further.
const FIRST_LEMMA_LIMIT: usize = 50_000;
const LEMMA_LIMIT_GROWTH: usize = 5_000;
/// A repair weighs each variable by this plus a random number below 1, so that covers vary, but a
/// variable in many products is still preferred.
const LEAST_MERIT: f64 = 0.2;
/// Branches on integers may go on for ever where a lemma would end the search, so lemmas get one round in so many.
const ROUNDS_PER_REFINEMENT: u64 = 8;
/// A repair gives up after so many branches.
const MOST_REPAIR_BRANCHES: usize = 30;

/// Refines the linearisation until it has no solution or a true one.
pub(crate) fn solve(problem: &Problem) -> Attempt {
    solve_with_lemma_limit(problem, FIRST_LEMMA_LIMIT, LEMMA_LIMIT_GROWTH)
}

/// A search in which every product has two factors with columns, down to the variables.
fn linearised(problem: &Problem) -> Step<Search<'_>> {
    let mut search = Search::new(&problem.cnf, Some(&problem.exchange))?;
    let mut pending = cover::products(problem.cnf.atoms().map(|(_, atom)| &atom.poly));
    while let Some(product) = pending.pop() {
        spend(300)?;
        let Factors { left, right } = Factors::of(&product, |rest| search.theory.monomials.contains_key(rest));
        for factor in [left, right] {
            if !search.theory.monomials.contains_key(&factor) && factor.total_degree() > 1 {
                pending.push(factor.clone());
            }
            search.theory.column(&factor);
        }
    }
    Ok(search)
}

fn solve_with_lemma_limit(problem: &Problem, mut lemma_limit: usize, growth: usize) -> Attempt {
    let cnf = &problem.cnf;
    let mut search = linearised(problem)?;
    let mut random = Random::with_seed(problem.options.seed);
    let start = work_done();
    let mut repair_work = 0;
    let mut check_work = 0;
    let mut round = 0_u64;
    while search.solve(&[])?.is_ok() {
        round += 1;
        let is_fractional = search.is_fractional();
        if is_fractional && !round.is_multiple_of(ROUNDS_PER_REFINEMENT) {
            search.branch()?;
            continue;
        }
        let values = search.theory.values();
        let proposal = Proposal::of(cnf, &search.core);
        let needed = &proposal.constraints;
        let point = values.point()?;
        let violated = violated_at(&point, needed)?;
        log::debug!(
            "round {round}: {} of {} constraints fail, after {} lemmas",
            violated.len(),
            needed.len(),
            search.lemmas
        );
        if is_fractional {
            if !lemmas::refine(&mut search, &values, needed, &violated)? {
                search.branch()?;
            }
            continue;
        }
        if violated.is_empty() {
            return Ok(Some(problem.satisfied_by(assignment(cnf, &search.core, point))));
        }
        // The flags are read now, as lemmas make the core go back.
        let flags = assignment(cnf, &search.core, Point::default());
        let with_point = |point| Some(problem.satisfied_by(Assignment { point, ..flags }));
        let allowance = (work_done() - start) / SIDE_SHARE;
        if repair_work <= allowance {
            let before = work_done();
            if let Some(point) = repair(needed, &values, &cnf.integers, &mut random)? {
                return Ok(with_point(point));
            }
            repair_work += work_done() - before;
        }
        let is_stuck = !lemmas::refine(&mut search, &values, needed, &violated)?;
        if is_stuck || 2 * check_work < allowance {
            let before = work_done();
            let check = || ccd::decide(needed, Heuristic::Brown, true);
            let decision = if is_stuck { Some(check()?) } else { bounded(allowance - check_work, check)? };
            match decision {
                Some(Decision::Sat(point)) if cnf.integers.are_whole_at(&point)? => return Ok(with_point(point)),
                Some(Decision::Sat(_)) if is_stuck => return Ok(None),
                Some(Decision::Unsat(used)) => search.add_lemma(&proposal.lemma_against(&used), unexplained),
                Some(Decision::Sat(_)) | None => {}
            }
            check_work += work_done() - before;
        }
        if search.lemmas > lemma_limit {
            count("fresh-starts", 1);
            log::debug!("fresh start after {} lemmas", search.lemmas);
            search = linearised(problem)?;
            lemma_limit += growth;
        }
    }
    Ok(Some(Verdict::Unsat(search.core.refutation())))
}

fn violated_at<'a>(point: &Point, constraints: &'a [Constraint]) -> Step<Vec<&'a Constraint>> {
    let mut violated = Vec::new();
    for constraint in constraints {
        if !constraint.holds(point)? {
            violated.push(constraint);
        }
    }
    Ok(violated)
}

/// Keeps the values of a random cover, and solves for the other variables.
fn repair(
    constraints: &[Constraint],
    values: &Values,
    integers: &Integers,
    random: &mut Random,
) -> Step<Option<Point>> {
    let products = cover::products(constraints.iter().map(|constraint| &constraint.poly));
    let chosen = cover::cover(&products, |_| LEAST_MERIT + random.f64())?;
    let fixed: Map<Var, Rat> = values.variables().filter(|(var, _)| chosen.contains(var)).collect();
    let mut formulas = Formulas::default();
    let mut parts = Vec::new();
    for Constraint { poly, signs } in constraints {
        parts.push(formulas.atom(&poly.specialize(|var| fixed.get(&var)), *signs));
    }
    let root = formulas.and(parts);
    let cnf = Cnf::of(&formulas, root)?.over(integers.clone());
    let Some(Assignment { mut point, .. }) = linear_model(&cnf)? else { return Ok(None) };
    for (var, value) in fixed {
        point.set_rational(var, value)?;
    }
    Ok(Some(point))
}

/// A model of a formula without products.
pub(super) fn solve_linear(formulas: &Formulas, root: Formula) -> Step<Option<Assignment>> {
    linear_model(&Cnf::of(formulas, root)?)
}

/// With integers it may miss one.
fn linear_model(cnf: &Cnf) -> Step<Option<Assignment>> {
    let mut search = Search::new(cnf, None)?;
    while search.branches <= MOST_REPAIR_BRANCHES && search.solve(&[])?.is_ok() {
        if !search.branch()? {
            return Ok(Some(assignment(cnf, &search.core, search.theory.values().point()?)));
        }
    }
    Ok(None)
}
