//! Self-checks: with the option `self-check`, a routine has its result verified by a plain method.
//!
//! A check is not counted as work, so a run keeps its limits and its time slices. A check that fails
//! panics, which ends the worker and is counted under `internal-errors`.

use std::cell::Cell;

use super::context::count;
use super::meter;
use super::stop::Step;

/// The plain methods can be exponentially slower than the fast ones. A check that needs more than
/// this, about 50 ms, is left undone and counted under `self-checks-skipped`.
const MOST_WORK: u64 = 50_000_000;

thread_local!(static IS_ON: Cell<bool> = const { Cell::new(false) });

/// For this thread, and for the workers that it starts from now on.
pub(crate) fn set_self_checks(is_on: bool) {
    IS_ON.set(is_on);
}

pub(super) fn has_self_checks() -> bool {
    IS_ON.get()
}

/// Panics with `claim` if self-checks are on and `holds` says no.
#[inline]
pub(crate) fn self_check(claim: &str, holds: impl FnOnce() -> Step<bool>) {
    // A check may call routines that check themselves, and so on without end.
    if IS_ON.get() && meter::is_counted() {
        verify(claim, holds);
    }
}

#[cold]
fn verify(claim: &str, holds: impl FnOnce() -> Step<bool>) {
    match meter::uncounted(MOST_WORK, holds) {
        Some(holds) => assert!(holds, "a self-check failed: {claim}"),
        None => count("self-checks-skipped", 1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scheduler::{spend, work_done};

    #[test]
    fn a_check_runs_only_when_asked_and_costs_no_work() {
        self_check("is not looked at", || Ok(false));
        set_self_checks(true);
        self_check("holds", || spend(1000).map(|()| true));
        self_check("is too costly to refute", || spend(usize::MAX).map(|()| false));
        assert_eq!(work_done(), 0);
    }

    #[test]
    #[should_panic(expected = "a self-check failed: one is two")]
    fn a_false_claim_panics() {
        set_self_checks(true);
        self_check("one is two", || Ok(false));
    }
}
