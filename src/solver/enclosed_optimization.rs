//! Optimisation with functions of analysis, whose optima are enclosed and not found.
//!
//! A model's value is one end of the enclosure, and a value that no model reaches is the other. Probes between them
//! gallop and then bisect. One at the optimum itself may never be decided, so each has an allowance that grows, and
//! after a failure the next goes elsewhere.

use std::sync::Arc;

use super::optimization::{Optimum, Priority};
use super::query::{Decided, Decider, Goal, Solution};
use crate::algebra::{Enclosure, Rat, Signs};
use crate::formula::{Model, TermId, Terms};
use crate::options::Options;
use crate::scheduler::{Interrupted, Step, bounded, count};

/// For the first probe, about half a second.
const FIRST_ALLOWANCE: u64 = 500_000_000;
/// An objective that gets beyond so many bits is taken to be unbounded, which is not proved.
const MOST_BITS: u64 = 1000;
/// After so many probes in a row that were given up, the question stays open.
const MOST_FAILURES: u32 = 8;

struct Search {
    terms: Terms,
    roots: Vec<TermId>,
    options: Options,
    decide: Decider,
    tolerance: Rat,
    model: Arc<Model>,
}

pub(super) fn optimize(
    terms: &Terms,
    roots: &[TermId],
    goals: &[Goal],
    priority: Priority,
    options: &Options,
    decide: Decider,
) -> Step<Decided> {
    let options = Options { delta: 0.0, ..options.clone() };
    let model = match decide(terms, roots, &options)? {
        Decided::Sat(solution) => solution.model,
        other => return Ok(other),
    };
    // The best models for one objective are not known, so nothing is proved of a later one among them.
    if priority == Priority::Lexicographic && goals.len() > 1 {
        return Ok(Decided::Open(Some(model)));
    }
    // It leaves room for rounding the ends to decimals.
    let tolerance = Rat::from_f64(options.tolerance * 0.9).expect("the tolerance is finite");
    let mut search = Search { terms: terms.clone(), roots: roots.to_vec(), options, decide, tolerance, model };
    let mut optima = Vec::new();
    for goal in goals {
        let Some([reached, beyond]) = search.enclose(goal)? else { return Ok(Decided::Open(Some(search.model))) };
        optima.push(Optimum::Enclosed(if goal.better.is_gt() { [reached, beyond] } else { [-&beyond, -&reached] }));
    }
    Ok(Decided::Sat(Solution { model: search.model, optima }))
}

/// All values here are merits: the objective's, or their negatives where it is minimised.
impl Search {
    fn at_least(&mut self, goal: &Goal, merit: &Rat) -> TermId {
        let value = self.terms.number(if goal.better.is_gt() { merit.clone() } else { -merit });
        self.terms.compare(goal.symbol, Signs::EQ | Signs::only(goal.better), value)
    }

    /// A short number that the model's merit reaches, and is far less than the tolerance below it.
    fn reached(&self, goal: &Goal) -> Step<Rat> {
        let value = self.model.evaluate(&self.terms, &[goal.symbol])?.remove(0).ok_or(Interrupted)?;
        let bits = 12 + (&Rat::ONE / &self.tolerance).floor().bits();
        let Enclosure { low, high } = value.bounds(bits)?;
        let merit = if goal.better.is_gt() { low } else { -&high };
        Ok(Rat::dyadic(&merit.floor_at(-(bits as i64)), -(bits as i64)))
    }

    /// A merit that the model reaches and one that none does, within the tolerance.
    fn enclose(&mut self, goal: &Goal) -> Step<Option<[Rat; 2]>> {
        let mut reached = self.reached(goal)?;
        let mut beyond: Option<Rat> = None;
        let mut stride = Rat::ONE;
        let mut allowance = FIRST_ALLOWANCE;
        let mut failures = 0;
        while failures < MOST_FAILURES && reached.floor().bits() < MOST_BITS {
            if let Some(progress) = &goal.progress {
                let value = beyond.as_ref().map(|merit| if goal.better.is_gt() { merit.clone() } else { -merit });
                progress.record(self.model.clone(), value);
            }
            let step = match &beyond {
                Some(beyond) if beyond - &reached <= self.tolerance => return Ok(Some([reached, beyond.clone()])),
                Some(beyond) => (&(beyond - &reached) / &Rat::from(2)).max(self.tolerance.clone()),
                None => stride.clone(),
            };
            let step = &step * &Rat::new(&16.into(), &(16 + 3 * i64::from(failures)).into());
            let target = &reached + &(&step * &Rat::new(&7.into(), &8.into())).simplest_between(&step);
            let roots = [&[self.at_least(goal, &target)], &self.roots[..]].concat();
            count("improvements", 1);
            match bounded(allowance, || (self.decide)(&self.terms, &roots, &self.options))? {
                Some(Decided::Sat(solution)) => {
                    self.model = solution.model;
                    reached = self.reached(goal)?.max(target);
                    stride = &(&stride + &Rat::ONE) * &stride;
                    failures = 0;
                }
                Some(Decided::Unsat) => {
                    beyond = Some(target);
                    failures = 0;
                }
                _ => {
                    failures += 1;
                    allowance = allowance.saturating_mul(2);
                }
            }
        }
        Ok(None)
    }
}
