//! The per-thread work meter. One unit of work is roughly a nanosecond, but it is counted, not
//! timed, so that a run on one thread is repeatable.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::context::{CONTEXT, Halt, count_for};
use super::stop::{Interrupted, Step};

/// Work between two looks at the dismissal. A look takes a lock, and a stop may wait 0.2 ms for it.
const POLL_INTERVAL: u64 = 200_000;
/// An ordinary time slice can allocate as much, so less is not worth a pause.
const LEAST_ANNOUNCED_BYTES: usize = 64 << 20;

thread_local! {
    static WORK: Cell<u64> = const { Cell::new(0) };
    static NEXT_POLL: Cell<u64> = const { Cell::new(0) };
    /// Where the innermost [`bounded`] attempt must end.
    static CAP: Cell<u64> = const { Cell::new(u64::MAX) };
    static IS_COUNTED: Cell<bool> = const { Cell::new(true) };
    static LAST_PROGRESS: Cell<Option<u64>> = const { Cell::new(None) };
}

#[inline]
pub(crate) fn charge(work: usize) {
    WORK.set(WORK.get().saturating_add(work as u64));
}

pub(crate) fn work_done() -> u64 {
    WORK.get()
}

/// Says that this worker's search has learned something. One that once did, and then stalls, gets a smaller share.
pub(crate) fn note_progress() {
    if is_counted() {
        LAST_PROGRESS.set(Some(WORK.get()));
    }
}

/// For a worker that hands its search on to others. Their progress is not noted here, so it would seem to stall.
pub(super) fn forget_progress() {
    LAST_PROGRESS.set(None);
}

/// `None` if this worker has never noted any.
pub(super) fn work_since_progress() -> Option<u64> {
    LAST_PROGRESS.get().map(|then| WORK.get().saturating_sub(then))
}

/// Pauses if this worker's time slice is over, and fails if it must stop.
#[inline]
pub(crate) fn checkpoint() -> Step {
    if WORK.get() < NEXT_POLL.get() { Ok(()) } else { poll() }
}

/// Pays for work before doing it, so that the other workers catch up before a long call starts.
#[inline]
pub(crate) fn spend(work: usize) -> Step {
    charge(work);
    checkpoint()
}

#[cold]
pub(super) fn poll() -> Step {
    let work = WORK.get();
    if work >= CAP.get() {
        return Err(Interrupted);
    }
    let slice_end = CONTEXT.with_borrow_mut(|context| match context {
        Some(context) if IS_COUNTED.get() => context.wait_for_slice(work),
        Some(context) => context.may_go_on().map(|()| u64::MAX),
        None => Ok(u64::MAX),
    })?;
    NEXT_POLL.set(slice_end.min(CAP.get()).min(work.saturating_add(POLL_INTERVAL)));
    Ok(())
}

/// Runs `attempt` with at most `allowance` work; `None` if that was not enough.
pub(crate) fn bounded<T>(allowance: u64, attempt: impl FnOnce() -> Step<T>) -> Step<Option<T>> {
    let outer = CAP.get();
    let cap = WORK.get().saturating_add(allowance);
    CAP.set(outer.min(cap));
    NEXT_POLL.set(NEXT_POLL.get().min(cap));
    let outcome = attempt();
    CAP.set(outer);
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(Interrupted) if cap < outer && WORK.get() >= cap => {
            // What was paid in advance for a call that never started is given back.
            WORK.set(cap);
            poll().map(|()| None)
        }
        Err(Interrupted) => Err(Interrupted),
    }
}

pub(super) fn is_counted() -> bool {
    IS_COUNTED.get()
}

/// Runs `attempt` off the meter, with no pause and at most `allowance` work; `None` if it was stopped.
pub(crate) fn uncounted<T>(allowance: u64, attempt: impl FnOnce() -> Step<T>) -> Option<T> {
    let work = WORK.replace(0);
    let next_poll = NEXT_POLL.replace(0);
    let cap = CAP.replace(allowance);
    let was_counted = IS_COUNTED.replace(false);
    let outcome = catch_unwind(AssertUnwindSafe(attempt));
    WORK.set(work);
    NEXT_POLL.set(next_poll);
    CAP.set(cap);
    IS_COUNTED.set(was_counted);
    outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic)).ok()
}

/// Runs `attempt` on this thread as if it had a worker of its own: a panic ends only the attempt,
/// with `None`, and counts as an internal error of `name`. What it was changing must be dropped.
pub(crate) fn contained<T>(name: &'static str, attempt: impl FnOnce() -> T) -> Option<T> {
    let cap = CAP.get();
    let outcome = catch_unwind(AssertUnwindSafe(attempt)).ok();
    if outcome.is_none() {
        CAP.set(cap);
        count_for(name, "internal-errors", 1);
    }
    outcome
}

/// Comes before allocating much at once. In a race the time slice ends here, so that a task that would
/// pass the memory budget is stopped before it does.
pub(crate) fn announce_allocation(bytes: usize) -> Step {
    if bytes < LEAST_ANNOUNCED_BYTES || !IS_COUNTED.get() {
        return Ok(());
    }
    end_slice(Halt::Paused { announced_bytes: bytes as u64 })
}

/// In a race, lets the other tasks run for a while. The time is given back once this one works again.
pub(crate) fn stand_by() -> Step {
    if IS_COUNTED.get() { end_slice(Halt::Idle) } else { Ok(()) }
}

fn end_slice(why: Halt) -> Step {
    poll()?;
    CONTEXT.with_borrow_mut(|context| match context {
        Some(context) if !context.account.is_for_job() => context.pause(WORK.get(), why),
        _ => Ok(()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_stops_only_the_attempt_it_belongs_to() {
        let endless = || -> Step {
            loop {
                spend(10)?;
            }
        };
        assert_eq!(bounded(1000, endless), Ok(None));
        assert_eq!(bounded(1000, || bounded(100, endless)), Ok(Some(None)));
        assert_eq!(bounded(100, || bounded(1000, endless)), Ok(None));
        assert_eq!(checkpoint(), Ok(()));
    }

    #[test]
    fn a_contained_panic_leaves_no_bound_behind() {
        assert_eq!(contained("broken", || bounded(100, || -> Step { panic!("on purpose") })), None);
        assert_eq!(spend(1000), Ok(()));
    }
}
