//! The per-thread work meter. One unit of work is roughly a nanosecond, but it is counted, not
//! timed, so that a run on one thread is repeatable.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::supervisor::Stop;
use super::worker::Seat;

/// Work between two looks at the stop flag.
const POLL_INTERVAL: u64 = 200_000;
/// An ordinary turn can allocate as much, so less is not worth a pause.
const LEAST_ANNOUNCED_BYTES: usize = 64 << 20;

/// The job must stop: a limit was reached, or its result is no longer wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interrupted;

/// The result of anything that polls the budget.
pub(crate) type Step<T = ()> = Result<T, Interrupted>;

thread_local! {
    static WORK: Cell<u64> = const { Cell::new(0) };
    static NEXT_POLL: Cell<u64> = const { Cell::new(0) };
    static CAP: Cell<u64> = const { Cell::new(u64::MAX) };
    static IS_COUNTED: Cell<bool> = const { Cell::new(true) };
    pub(super) static SEAT: RefCell<Option<Seat>> = const { RefCell::new(None) };
}

#[inline]
pub(crate) fn charge(work: usize) {
    WORK.set(WORK.get().saturating_add(work as u64));
}

pub(crate) fn work_done() -> u64 {
    WORK.get()
}

/// Pauses if this worker's turn is over, and fails if it must stop.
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
    let turn_end = SEAT.with_borrow_mut(|seat| match seat {
        Some(seat) if IS_COUNTED.get() => seat.wait_for_turn(work),
        Some(seat) => seat.may_go_on().map(|()| u64::MAX),
        None => Ok(u64::MAX),
    })?;
    NEXT_POLL.set(turn_end.min(CAP.get()).min(work.saturating_add(POLL_INTERVAL)));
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

/// Comes before allocating much at once. In a race the turn ends here, so that a task that would
/// pass the memory budget is stopped before it does.
pub(crate) fn announce_allocation(bytes: usize) -> Step {
    if bytes < LEAST_ANNOUNCED_BYTES || !IS_COUNTED.get() {
        return Ok(());
    }
    poll()?;
    SEAT.with_borrow_mut(|seat| match seat {
        Some(seat) if !seat.account.is_for_job() => seat.pause(WORK.get(), bytes as u64),
        _ => Ok(()),
    })
}

/// Whether the job is near its memory budget, so that caches should be kept small.
pub(crate) fn is_memory_short() -> bool {
    let is_short = |seat: &Seat| seat.account.job_exceeds(seat.account.budget().after(0) / 2);
    SEAT.with_borrow(|seat| seat.as_ref().is_some_and(is_short))
}

/// Adds to one of this worker's statistics.
pub(crate) fn count(name: &'static str, amount: u64) {
    SEAT.with_borrow(|seat| {
        if let Some(seat) = seat {
            seat.statistics.add(seat.name, name, amount);
        }
    });
}

/// Adds to a statistic of another name than this worker's.
pub(crate) fn count_for(owner: &'static str, name: &'static str, amount: u64) {
    SEAT.with_borrow(|seat| seat.iter().for_each(|seat| seat.statistics.add(owner, name, amount)));
}

/// Gives up this worker from inside foreign code that can neither return nor unwind.
pub(crate) fn abandon(cause: Stop) -> ! {
    let Some(seat) = SEAT.take() else { std::process::abort() };
    seat.report_failure(cause);
    loop {
        std::thread::park();
    }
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
