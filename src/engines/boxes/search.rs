//! The boxes that are left, and how each is split.

use std::rc::Rc;

use super::pruning::{Finding, Pruners};
use super::stage::{Assumption, Stage, Stages};
use crate::algebra::{Interval, Var};
use crate::analysis::System;
use crate::scheduler::{Step, count, spend, work_done};

/// So many clauses are split into their cases at once. With more, splitting a variable may decide several.
const FEW_CLAUSES: usize = 4;
/// A choice that a box leaves open is mostly a domain that a smaller box will decide. So it waits for this many
/// splits of each variable.
const SPLITS_BEFORE_CHOICE: usize = 3;
/// Suggestions get at most one part in so many of the work.
const PARTS_PER_SUGGESTION: u64 = 12;

pub(crate) enum Pruned<T> {
    Refuted,
    Found(T),
    /// Some box could be neither pruned nor split.
    Open,
}

#[derive(Clone)]
struct Region {
    stage: Rc<Stage>,
    variables: Vec<Interval>,
    /// How often a variable was split since the last case.
    splits: usize,
}

/// `suggest` is given points that may be near a solution, with a value for each variable.
pub(crate) fn search<T>(system: System, suggest: &mut dyn FnMut(&[f64]) -> Step<Option<T>>) -> Step<Pruned<T>> {
    let stage = Rc::new(Stage::new(system, 0)?);
    let whole = Region { variables: stage.bounds.clone(), stage, splits: 0 };
    let mut search = Search { pending: vec![whole], stages: Stages::default(), pruners: Pruners::default() };
    let mut is_complete = true;
    let mut next_suggestion = 0;
    while let Some(mut region) = search.pending.pop() {
        count("boxes", 1);
        let Some(scores) = search.prune(&mut region)? else { continue };
        let is_stuck = !search.split(&region, &scores)?;
        if is_stuck || work_done() >= next_suggestion {
            let start = work_done();
            if let Some(found) = suggest(&region.stage.center_of(&region.variables)?)? {
                return Ok(Pruned::Found(found));
            }
            next_suggestion = start + PARTS_PER_SUGGESTION * (work_done() - start);
        }
        if is_stuck {
            // Nothing can be refuted now. Its neighbours would be stuck too, but another case may have a solution.
            is_complete = false;
            while search.pending.pop_if(|neighbour| neighbour.splits > 0).is_some() {}
        }
    }
    Ok(if is_complete { Pruned::Refuted } else { Pruned::Open })
}

struct Search {
    /// Together they hold a solution, if there is one.
    pending: Vec<Region>,
    stages: Stages,
    pruners: Pruners,
}

/// Two intervals that cover this one, unless it is too narrow. The more promising comes last.
fn halves(whole: Interval, is_integer: bool) -> Option<[Interval; 2]> {
    let center = whole.center();
    let (below, above) = if is_integer { (center.floor(), center.floor() + 1.0) } else { (center, center) };
    // From 2^53 on, adding 1 is not exact.
    let above = if center.abs() < 1e15 { above } else { below };
    let [lower, upper] = [Interval { high: below, ..whole }, Interval { low: above, ..whole }];
    let is_tiny = whole.width() <= whole.magnitude().min(1e300) * 1e-15 + 1e-40;
    let is_proper = !is_tiny && center.abs() < 1e300 && lower != whole && upper != whole;
    is_proper.then_some(if lower.is_bounded() { [upper, lower] } else { [lower, upper] })
}

impl Search {
    /// `None` if the region has no solution. Else it may have shrunk, and these are the variables worth splitting.
    fn prune(&mut self, region: &mut Region) -> Step<Option<Vec<(Var, f64)>>> {
        loop {
            spend(200 + 10 * region.variables.len())?;
            if !region.stage.confine(&mut region.variables) {
                return Ok(None);
            }
            match self.pruners.prune(&region.stage, &mut region.variables)? {
                Finding::Refuted => return Ok(None),
                Finding::Decided(truths) => {
                    region.stage = self.stages.next(&region.stage, Assumption::Truths(truths))?
                }
                Finding::Shrunk => {}
                Finding::Open(scores) => return Ok(Some(scores)),
            }
        }
    }

    /// False if there is no way to.
    fn split(&mut self, region: &Region, scores: &[(Var, f64)]) -> Step<bool> {
        let stage = &region.stage;
        let halves_of = |var: Var| halves(region.variables[var.index()], stage.system.integers[var.index()]);
        let splittable = scores.iter().filter_map(|&(var, score)| Some((var, score, halves_of(var)?)));
        let best = splittable.max_by(|a, b| a.1.total_cmp(&b.1));
        let is_time_for_case = match stage.clauses.len() {
            _ if best.is_none() => true,
            0 => region.splits >= SPLITS_BEFORE_CHOICE * scores.len(),
            clauses => clauses <= FEW_CLAUSES || region.splits > 0,
        };
        if is_time_for_case && let Some(cases) = stage.cases() {
            count("cases", 1);
            for case in cases {
                let stage = self.stages.next(stage, case)?;
                self.pending.push(Region { stage, variables: region.variables.clone(), splits: 0 });
            }
            return Ok(true);
        }
        let Some((var, _, halves)) = best else { return Ok(false) };
        for half in halves {
            let mut part = Region { splits: region.splits + 1, ..region.clone() };
            part.variables[var.index()] = half;
            self.pending.push(part);
        }
        Ok(true)
    }
}
