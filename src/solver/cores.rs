//! Small unsatisfiable cores. They are computed only when asked for, so that a query never pays
//! for one, and by the full strategy, so that every engine has them.
//!
//! A candidate is dropped only when the rest have been shown unsatisfiable. A trial that is given up
//! drops nothing, so a limit can make a core larger, but never wrong.

use super::foreign::{decide, is_plain};
use super::incremental::{IncrementalSearch, SearchOutcome};
use super::optimization::Priority;
use super::plain;
use super::query::Decided;
use crate::formula::{TermId, Terms};
use crate::options::Options;
use crate::scheduler::{Step, bounded, checkpoint, self_check, work_done};

/// A trial may cost twice what the query did and this much more, about 30 ms: with fewer assertions
/// a refutation is often harder, and a cheap query would leave no room for it.
const TRIAL_MARGIN: u64 = 30_000_000;
/// All trials together may cost as much as so many that run out. It trades the core's size against
/// the wait for it, and is not tuned.
const MOST_FULL_TRIALS: u64 = 20;

/// The numbers of some `candidates` that cannot hold together with `fixed`, as all of them cannot.
pub(super) fn shrink(
    terms: &Terms,
    fixed: &[TermId],
    candidates: &[TermId],
    query_work: u64,
    options: &Options,
) -> Step<Vec<usize>> {
    let allowance = 2 * query_work + TRIAL_MARGIN;
    let start = work_done();
    let mut core: Vec<usize> = (0..candidates.len()).collect();
    let with_fixed = |numbers: &[usize]| -> Vec<TermId> {
        fixed.iter().copied().chain(numbers.iter().map(|&number| candidates[number])).collect()
    };
    let features = terms.features_of_all(fixed) | terms.features_of_all(candidates);
    let is_plain = is_plain(features, options);
    if is_plain {
        core = bounded(allowance, || failed_assumptions(terms, fixed, candidates, options))?.unwrap_or(core);
    }
    // Runs of candidates are left out in turn: first halves, and at last single ones.
    let mut stride = core.len().div_ceil(2);
    while stride > 0 {
        let mut place = 0;
        while place < core.len() && work_done() - start < MOST_FULL_TRIALS * allowance {
            let rest = [&core[..place], &core[core.len().min(place + stride)..]].concat();
            let roots = with_fixed(&rest);
            let is_unsat =
                || Ok(matches!(decide(terms, &roots, &[], Priority::default(), options), Ok(Decided::Unsat)));
            match bounded(allowance, is_unsat)? {
                Some(true) => core = rest,
                _ => place += stride,
            }
            checkpoint()?;
        }
        stride /= 2;
    }
    self_check("a core has no model", || Ok(!is_plain || !plain::can_all_hold(terms, &with_fixed(&core))?));
    Ok(core)
}

/// A first core, from one search that assumes every term.
fn failed_assumptions(terms: &Terms, fixed: &[TermId], candidates: &[TermId], options: &Options) -> Step<Vec<usize>> {
    let mut search = IncrementalSearch::new(options);
    let roots = [candidates, fixed].concat();
    let selectors = search.assume(terms, &roots)?;
    let SearchOutcome::Unsat { failed } = search.solve(terms, &roots, &selectors)? else {
        panic!("the query was unsatisfiable")
    };
    Ok((0..candidates.len()).filter(|&number| failed.contains(&selectors[number])).collect())
}
