//! What a worker's thread knows of itself, and its link to whoever started it.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::mpsc::Receiver;

use super::dismissal::Dismissal;
use super::memory::{self, Account};
use super::stop::{Interrupted, Step, Stop};
use crate::statistics::Statistics;

/// Algebra recurses once per variable. The pages are touched only when used.
/// It is small enough for the C library to keep it for the next thread.
pub(super) const STACK_BYTES: usize = 32 << 20;
/// Room for the frames that can be added between two polls.
const STACK_RESERVE: usize = 8 << 20;
/// The work between two estimates of a thread's memory, each of which reads a file.
const ESTIMATE_INTERVAL: u64 = 5_000_000;

fn stack_address() -> usize {
    let local = 0u8;
    std::hint::black_box(&raw const local).addr()
}

thread_local! {
    /// `None` on a thread that is no worker. Nothing pauses or stops such a thread.
    pub(super) static CONTEXT: RefCell<Option<Context>> = const { RefCell::new(None) };
}

/// Why a worker hands back its time slice before its job has returned.
pub(super) enum Halt {
    /// It waits for another slice, in which it will allocate so many bytes at once.
    Paused { announced_bytes: u64 },
    /// It is a task of a race, and has nothing to do until another has got further.
    Idle,
    /// The job panicked, or the algebra library gave up.
    Failed(Stop),
}

/// The worker's end of its link.
pub(super) struct Link {
    /// The lengths of the time slices after the first.
    pub grants: Receiver<u64>,
    pub dismissal: Arc<Dismissal>,
    pub on_halt: Box<dyn Fn(Halt)>,
}

pub(super) struct Context {
    name: &'static str,
    pub statistics: Arc<Statistics>,
    pub account: Arc<Account>,
    link: Link,
    /// What this thread has put on the account.
    reported_bytes: u64,
    next_estimate: u64,
    slice_end: u64,
    stack_start: usize,
}

impl Context {
    /// To be called on the worker's own thread.
    pub fn new(
        name: &'static str,
        statistics: Arc<Statistics>,
        account: Arc<Account>,
        link: Link,
        first_slice: u64,
    ) -> Self {
        Self {
            name,
            statistics,
            account,
            link,
            reported_bytes: 0,
            next_estimate: ESTIMATE_INTERVAL,
            slice_end: first_slice,
            stack_start: stack_address(),
        }
    }

    /// Fails if the worker is dismissed, or recursion is about to overflow its stack.
    pub fn may_go_on(&self) -> Step {
        let is_too_deep = self.stack_start.abs_diff(stack_address()) > STACK_BYTES - STACK_RESERVE;
        if is_too_deep || self.link.dismissal.is_set() { Err(Interrupted) } else { Ok(()) }
    }

    /// Blocks while the time slice is used up, and returns the work count at which it ends.
    pub fn wait_for_slice(&mut self, work: u64) -> Step<u64> {
        self.may_go_on()?;
        self.report_memory(work);
        if work >= self.slice_end {
            self.pause(work, Halt::Paused { announced_bytes: 0 })?;
        }
        Ok(self.slice_end)
    }

    pub fn pause(&mut self, work: u64, why: Halt) -> Step {
        (self.link.on_halt)(why);
        let slice = self.link.grants.recv().map_err(|_| Interrupted)?;
        self.slice_end = work.saturating_add(slice);
        Ok(())
    }

    fn report_memory(&mut self, work: u64) {
        if *memory::IS_EXACT || work >= self.next_estimate {
            let bytes = memory::held_by_thread();
            self.account.add(bytes as i64 - self.reported_bytes as i64);
            self.reported_bytes = bytes;
            self.next_estimate = work.saturating_add(ESTIMATE_INTERVAL);
        }
    }

    pub fn report_failure(&self, cause: Stop) {
        if cause == Stop::Failed {
            self.statistics.add(self.name, "internal-errors", 1);
        }
        (self.link.on_halt)(Halt::Failed(cause));
    }
}

/// `None` on a thread that is no worker.
pub(super) fn with_context<T>(read: impl FnOnce(&Context) -> T) -> Option<T> {
    CONTEXT.with_borrow(|context| context.as_ref().map(read))
}

/// Adds to one of this worker's statistics.
pub(crate) fn count(name: &'static str, amount: u64) {
    with_context(|context| context.statistics.add(context.name, name, amount));
}

/// Adds to a statistic of another name than this worker's.
pub(crate) fn count_for(owner: &'static str, name: &'static str, amount: u64) {
    with_context(|context| context.statistics.add(owner, name, amount));
}

/// Whether the job is near its memory budget, so that caches should be kept small.
pub(crate) fn is_memory_short() -> bool {
    let is_short = |context: &Context| context.account.job_exceeds(context.account.budget().after(0) / 2);
    with_context(is_short).unwrap_or(false)
}

/// Gives up this worker from inside foreign code that can neither return nor unwind.
pub(crate) fn abandon(cause: Stop) -> ! {
    let Some(context) = CONTEXT.take() else { std::process::abort() };
    context.report_failure(cause);
    loop {
        std::thread::park();
    }
}
