//! Numeric optimisation from random starts, for problems whose solutions have room around them or
//! lie on smooth parts of their equations.

use super::completion::complete;
use super::least_squares::{Approximate, Margins, System};
use crate::algebra::Map;
use crate::engines::{Attempt, Problem, Verdict};
use crate::sat::{BoolVar, Cnf, Core, Lit};
use crate::scheduler::{Random, Step, count, spend, work_done};

const MOST_STEPS: usize = 300;
const LEAST_COMPLETION_WORK: u64 = 30_000_000;

/// Values for the flags and gates; whether the clauses have any.
fn choose_booleans(cnf: &Cnf, core: &mut Core, random: &mut Random) -> Step<bool> {
    core.backtrack(0);
    (0..cnf.meanings.len()).for_each(|index| core.prefer(BoolVar::at(index).is(random.bool())));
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

pub(crate) fn solve(problem: &Problem) -> Attempt {
    let (cnf, mut random) = (&problem.cnf, Random::with_seed(problem.options.seed));
    let dimension = cnf.atoms().filter_map(|atom| atom.1.poly.main_variable()).max().map_or(0, |last| last.index() + 1);
    let literals = cnf.clauses.iter().flatten();
    let constraints: Map<Lit, Approximate> =
        literals.filter_map(|&lit| Some((lit, Approximate::new(cnf.constraint(lit)?)))).collect();
    let (mut core, start, mut completion_work) = (cnf.to_core(), work_done(), 0);
    while choose_booleans(cnf, &mut core, &mut random)? {
        count("starts", 1);
        spend(40 * cnf.clauses.len())?;
        let is_settled = |clause: &&Vec<Lit>| {
            clause.iter().any(|lit| !constraints.contains_key(lit) && core.value(*lit) == Some(true))
        };
        let open = cnf.clauses.iter().filter(|clause| !is_settled(clause));
        let clauses: Vec<Vec<&Approximate>> =
            open.map(|clause| clause.iter().filter_map(|lit| constraints.get(lit)).collect()).collect();
        let spread = [1.0, 1.0, 3.0, 10.0][random.usize(..4)];
        let mut at: Vec<f64> = (0..dimension).map(|_| spread * (2.0 * random.f64() - 1.0)).collect();
        let strict = [1.0, 0.1, 1e-2, 1e-4][random.usize(..4)];
        let system = System { clauses: &clauses, margins: Margins { strict, weak: 0.0 } };
        if !system.minimize(&mut at, MOST_STEPS)? {
            continue;
        }
        // Room around the weak inequalities, where it can be had, leaves less to be solved exactly.
        let (roomy, mut inside) = (System { clauses: &clauses, margins: Margins { strict, weak: 1e-4 } }, at.clone());
        if roomy.minimize(&mut inside, MOST_STEPS)? | system.minimize(&mut inside, MOST_STEPS)? {
            at = inside;
        }
        count("approximate-models", 1);
        let before = work_done();
        if let Some(assignment) =
            complete(problem, &system, &at, LEAST_COMPLETION_WORK + (before - start).min(completion_work) / 4)?
        {
            return Ok(Some(problem.satisfied_by(assignment)));
        }
        completion_work += work_done() - before;
    }
    // The clauses fail even if every atom may have any value. Nothing numeric went into the core.
    Ok(Some(Verdict::Unsat))
}
