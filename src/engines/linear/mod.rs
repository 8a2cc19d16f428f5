//! CDCL(T) over an exact simplex, with each product of variables as a variable of its own.
//!
//! Every point gives a solution of the linearised problem and of all lemmas, so where that has no
//! solution, there is no point. One of its solutions counts only once the constraints hold at it.

mod cases;
mod cover;
mod delta;
mod lemmas;
mod search;
mod simplex;
mod tableau;
#[cfg(test)]
mod tests;
mod theory;

use super::conjunctions::{assignment, proposal};
use super::{Attempt, Decision, Problem, Verdict, ccd};
use crate::algebra::{Map, Point, Rat, Var};
use crate::cad::Heuristic;
use crate::formula::{Assignment, Constraint, Formula, Formulas};
use crate::sat::Cnf;
use crate::scheduler::{Random, Step, bounded, count, spend, work_done};
use search::Search;
use theory::Values;

pub(crate) use cases::solve_by_cases;

/// Repairs of a model, and final checks, each get one part in so many of the work.
const SIDE_SHARE: u64 = 8;
/// A lemma leaves atoms and rows behind for good. So after this many the search starts afresh, and
/// each time it may add a few more, so that it comes further.
const FIRST_LEMMA_LIMIT: usize = 50_000;
const LEMMA_LIMIT_GROWTH: usize = 5_000;

/// Refines the linearisation until it has no solution or a true one.
pub(crate) fn solve(problem: &Problem) -> Attempt {
    solve_with_lemma_limit(problem, FIRST_LEMMA_LIMIT, LEMMA_LIMIT_GROWTH)
}

/// A search in which every product has two factors with columns, down to the variables.
fn linearised(problem: &Problem) -> Step<Search<'_>> {
    let mut search = Search::new(&problem.cnf, Some(&problem.exchange))?;
    let mut pending = cover::products(problem.cnf.atoms().map(|atom| &atom.1.poly));
    while let Some(product) = pending.pop() {
        spend(300)?;
        for factor in <[_; 2]>::from(lemmas::split(&product, |rest| search.theory.monomials.contains_key(rest))) {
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
    let (start, mut repair_work, mut check_work) = (work_done(), 0, 0);
    while search.solve(&[])?.is_ok() {
        let (values, (lits, needed)) = (search.theory.values(), proposal(cnf, &search.core));
        let (point, mut violated) = (values.point()?, Vec::new());
        for constraint in &needed {
            violated.extend((!constraint.holds(&point)?).then_some(constraint));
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
            if let Some(point) = repair(&needed, &values, &mut random)? {
                return Ok(with_point(point));
            }
            repair_work += work_done() - before;
        }
        let is_stuck = !lemmas::refine(&mut search, &values, &needed, &violated)?;
        if is_stuck || 2 * check_work < allowance {
            let before = work_done();
            let check = || ccd::decide(&needed, ccd::Method::Tree, Heuristic::Brown, true);
            match if is_stuck { Some(check()?) } else { bounded(allowance - check_work, check)? } {
                Some(Decision::Sat(point)) => return Ok(with_point(point)),
                Some(Decision::Unsat(used)) => {
                    search.add_lemma(&used.iter().map(|&index| !lits[index]).collect::<Vec<_>>())
                }
                None => {}
            }
            check_work += work_done() - before;
        }
        if search.lemmas > lemma_limit {
            count("fresh-starts", 1);
            search = linearised(problem)?;
            lemma_limit += growth;
        }
    }
    Ok(Some(Verdict::Unsat))
}

/// Keeps the values of a random cover, and solves for the other variables.
fn repair(constraints: &[Constraint], values: &Values, random: &mut Random) -> Step<Option<Point>> {
    let chosen = cover::cover(&cover::products(constraints.iter().map(|own| &own.poly)), |_| 0.2 + random.f64())?;
    let fixed: Map<Var, Rat> = values.variables().filter(|entry| chosen.contains(&entry.0)).collect();
    let mut formulas = Formulas::default();
    let parts: Vec<_> =
        constraints.iter().map(|own| formulas.atom(&own.poly.specialize(|var| fixed.get(&var)), own.signs)).collect();
    let root = formulas.and(parts);
    let Some(Assignment { mut point, .. }) = solve_linear(&formulas, root)? else { return Ok(None) };
    fixed.into_iter().try_for_each(|(var, value)| point.set_rational(var, value))?;
    Ok(Some(point))
}

/// A model of a formula without products.
pub(super) fn solve_linear(formulas: &Formulas, root: Formula) -> Step<Option<Assignment>> {
    let cnf = Cnf::of(formulas, root)?;
    let mut search = Search::new(&cnf, None)?;
    if search.solve(&[])?.is_err() {
        return Ok(None);
    }
    Ok(Some(assignment(&cnf, &search.core, search.theory.values().point()?)))
}
