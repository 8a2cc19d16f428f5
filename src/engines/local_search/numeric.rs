//! Numeric optimisation from random starts, for problems whose solutions have room around them or
//! lie on smooth parts of their equations.

use super::completion::complete;
use super::least_squares::{Approximate, Margins, System};
use crate::algebra::Map;
use crate::engines::{Attempt, Problem, Verdict};
use crate::sat::{BoolVar, Cnf, Core, Lit};
use crate::scheduler::{Random, Step, count, spend, work_done};

/// The steps of one descent. A slow one is better given up for a new start.
const MOST_STEPS: usize = 300;
/// What each try at an exact model may take at first, about 30 ms. It grows as completions fail.
const LEAST_COMPLETION_WORK: u64 = 30_000_000;
/// How far from the origin a start may lie. The scale of a solution is not known, so each start draws one.
const SPREADS: [f64; 4] = [1.0, 1.0, 3.0, 10.0];
/// Each start draws one of these too. A wide margin survives rounding, but may leave no solution.
const STRICT_MARGINS: [f64; 4] = [1.0, 0.1, 1e-2, 1e-4];
/// The room that is sought around weak inequalities, once they hold.
const WEAK_MARGIN: f64 = 1e-4;

/// Values for the flags and gates; whether the clauses have any.
fn choose_booleans(cnf: &Cnf, core: &mut Core, random: &mut Random) -> Step<bool> {
    core.backtrack(0);
    for var in (0..cnf.meanings.len()).map(BoolVar::at) {
        core.prefer(var.is(random.bool()));
    }
    while !core.is_contradictory() {
        spend(60)?;
        core.reduce_if_due();
        if let Some(conflict) = core.propagate() {
            core.resolve(&conflict);
        } else if let Some(var) = core.most_active() {
            core.decide(core.saved_phase(var));
        } else {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The constraints of each clause that no flag or gate satisfies.
fn open_clauses<'a>(cnf: &Cnf, core: &Core, constraints: &'a Map<Lit, Approximate>) -> Vec<Vec<&'a Approximate>> {
    let is_true_boolean = |lit: &Lit| !constraints.contains_key(lit) && core.value(*lit) == Some(true);
    let open = cnf.clauses.iter().filter(|clause| !clause.iter().any(is_true_boolean));
    open.map(|clause| clause.iter().filter_map(|lit| constraints.get(lit)).collect()).collect()
}

/// Room around the weak inequalities, where it can be had, leaves less to be solved exactly.
fn move_inside(system: &System, at: &mut Vec<f64>) -> Step {
    let roomy = System { clauses: system.clauses, margins: Margins { weak: WEAK_MARGIN, ..system.margins } };
    let mut inside = at.clone();
    let has_room = roomy.minimize(&mut inside, MOST_STEPS)?;
    let is_solution = system.minimize(&mut inside, MOST_STEPS)?;
    if has_room || is_solution {
        *at = inside;
    }
    Ok(())
}

pub(crate) fn solve(problem: &Problem) -> Attempt {
    let cnf = &problem.cnf;
    let mut random = Random::with_seed(problem.options.seed);
    let dimension = problem.dimension();
    let literals = cnf.clauses.iter().flatten();
    let constraints: Map<Lit, Approximate> =
        literals.filter_map(|&lit| Some((lit, Approximate::new(cnf.constraint(lit)?)))).collect();
    let mut core = cnf.to_core();
    let start = work_done();
    let mut completion_work = 0;
    while choose_booleans(cnf, &mut core, &mut random)? {
        count("starts", 1);
        spend(40 * cnf.clauses.len())?;
        let clauses = open_clauses(cnf, &core, &constraints);
        let spread = SPREADS[random.usize(..SPREADS.len())];
        let mut at: Vec<f64> = (0..dimension).map(|_| spread * (2.0 * random.f64() - 1.0)).collect();
        let strict = STRICT_MARGINS[random.usize(..STRICT_MARGINS.len())];
        log::debug!("run on {} clauses, from within {spread} of the origin, with margin {strict}", clauses.len());
        let system = System { clauses: &clauses, margins: Margins { strict, weak: 0.0 } };
        if !system.minimize(&mut at, MOST_STEPS)? {
            continue;
        }
        move_inside(&system, &mut at)?;
        count("approximate-models", 1);
        log::debug!("the run ends at an approximate model");
        let before = work_done();
        let allowance = LEAST_COMPLETION_WORK + (before - start).min(completion_work) / 4;
        if let Some(assignment) = complete(problem, &system, &at, allowance)? {
            return Ok(Some(problem.satisfied_by(assignment)));
        }
        completion_work += work_done() - before;
    }
    // The clauses fail even if every atom may have any value. Nothing numeric went into the core.
    Ok(Some(Verdict::Unsat(core.refutation())))
}
