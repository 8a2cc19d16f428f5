//! The SAT core proposes just the constraints that the formula needs, and a theory decides their
//! conjunction. The formula is never expanded.

use std::collections::BTreeSet;

use super::exchange::Subscription;
use super::problem::{Attempt, Problem, Verdict};
use super::readable;
use crate::algebra::Point;
use crate::formula::{Assignment, Constraint};
use crate::proof::{Derivation, Literal, Rule};
use crate::sat::{Cnf, Core, Lit};
use crate::scheduler::{Step, count, spend};

pub(crate) enum Decision {
    Sat(Point),
    /// With the numbers of constraints that are enough for it.
    Unsat(BTreeSet<usize>),
}

/// The constraints that a full assignment rests on, each with its literal at the same place.
pub(super) struct Proposal {
    lits: Vec<Lit>,
    pub constraints: Vec<Constraint>,
}

impl Proposal {
    /// Takes the cheaper constraint where there is a choice.
    pub fn of(cnf: &Cnf, core: &Core) -> Self {
        let size = |Constraint { poly, .. }| poly.terms().len() * poly.total_degree() as usize;
        let needed = cnf.needed_constraints(core, |lit| cnf.constraint(lit).map_or(0, size));
        let (lits, constraints): (Vec<Lit>, Vec<Constraint>) =
            needed.into_iter().filter_map(|lit| Some((lit, cnf.constraint(lit)?))).unzip();
        log::trace!("proposed: {}", readable::conjunction(constraints.iter().map(readable::constraint)));
        Self { lits, constraints }
    }

    /// The clause which says that the constraints with these numbers do not all hold.
    pub fn lemma_against(&self, refuted: &BTreeSet<usize>) -> Vec<Lit> {
        log::trace!(
            "conflict: {}",
            readable::conjunction(refuted.iter().map(|&number| readable::constraint(&self.constraints[number])))
        );
        refuted.iter().map(|&number| !self.lits[number]).collect()
    }
}

/// A point, with the core's values for the flags.
pub(super) fn assignment(cnf: &Cnf, core: &Core, point: Point) -> Assignment {
    cnf.assignment(point, |var| core.value(var.is(true)) == Some(true))
}

/// For a lemma that was found by a method without a rule.
pub(super) fn unexplained(lemma: Vec<Literal>) -> Derivation {
    Derivation::lemma(lemma, Rule::Unexplained)
}

/// Gives up when `decide` does, or gives an integer variable a fraction.
/// If `unsat` is to be proved, `derive` gets each lemma and the constraints it was found from.
pub(super) fn solve(
    problem: &Problem,
    mut decide: impl FnMut(&[Constraint]) -> Step<Option<Decision>>,
    derive: impl Fn(Vec<Literal>, Vec<Constraint>) -> Derivation,
) -> Attempt {
    let cnf = &problem.cnf;
    let mut subscription = Subscription::default();
    let mut core = cnf.to_core();
    while !core.is_contradictory() {
        spend(50)?;
        core.reduce_if_due();
        if core.level() == 0 {
            for clause in problem.exchange.trade_clauses(&mut subscription, &mut core, Some) {
                core.add_clause(&clause.lits, clause.derivation);
            }
        }
        if let Some(conflict) = core.propagate() {
            core.resolve(&conflict);
        } else if let Some(var) = core.most_active() {
            core.decide(core.saved_phase(var));
        } else if !core.is_contradictory() {
            count("conjunctions", 1);
            let proposal = Proposal::of(cnf, &core);
            match decide(&proposal.constraints)? {
                Some(Decision::Sat(point)) if !cnf.integers.are_whole_at(&point)? => return Ok(None),
                Some(Decision::Sat(point)) => return Ok(Some(problem.satisfied_by(assignment(cnf, &core, point)))),
                Some(Decision::Unsat(used)) => {
                    let lemma = proposal.lemma_against(&used);
                    core.justify_conflict(&lemma, |lemma| derive(lemma, proposal.constraints));
                    core.resolve(&lemma);
                }
                None => return Ok(None),
            }
        }
    }
    Ok(Some(Verdict::Unsat(core.refutation())))
}
