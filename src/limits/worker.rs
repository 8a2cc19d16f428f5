//! A worker thread that runs only during the turns it is granted.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, OnceLock};

use super::meter::{self, Interrupted, SEAT, Step};
use super::self_check::{has_self_checks, set_self_checks};
use super::statistics::Statistics;

/// Algebra recurses once per variable. The pages are touched only when used.
/// It is small enough for the C library to keep it for the next thread.
const STACK_BYTES: usize = 32 << 20;
/// Room for the frames that can be added between two polls.
const STACK_RESERVE: usize = 8 << 20;

fn stack_address() -> usize {
    let local = 0u8;
    std::hint::black_box(&raw const local).addr()
}

static PROLOGUE: OnceLock<fn()> = OnceLock::new();

/// Sets what every worker does first; only the first call counts.
pub(crate) fn set_worker_prologue(prologue: fn()) {
    PROLOGUE.get_or_init(|| prologue);
}

pub(super) enum Report<T> {
    Paused,
    Finished(Step<T>),
    /// The job panicked, or the algebra library gave up.
    Failed,
}

pub(super) struct Message<T> {
    pub worker: usize,
    pub work: u64,
    pub report: Report<T>,
}

/// The worker's end of its link to whoever started it.
pub(super) struct Seat {
    pub name: &'static str,
    pub statistics: Arc<Statistics>,
    turn_end: u64,
    stack_start: usize,
    grants: Receiver<u64>,
    dismissed: Arc<AtomicBool>,
    on_pause: Box<dyn Fn(u64) + Send>,
    on_failure: Box<dyn Fn(u64) + Send>,
}

impl Seat {
    /// Fails if the worker is dismissed, or recursion is about to overflow its stack.
    pub fn may_go_on(&self) -> Step {
        let is_too_deep = self.stack_start.abs_diff(stack_address()) > STACK_BYTES - STACK_RESERVE;
        if is_too_deep || self.dismissed.load(Ordering::Relaxed) { Err(Interrupted) } else { Ok(()) }
    }

    /// Blocks while the turn is used up, and returns the work count at which the turn ends.
    pub fn wait_for_turn(&mut self, work: u64) -> Step<u64> {
        self.may_go_on()?;
        if work >= self.turn_end {
            (self.on_pause)(work);
            self.turn_end = work.saturating_add(self.grants.recv().map_err(|_| Interrupted)?);
        }
        Ok(self.turn_end)
    }

    pub fn report_failure(&self) {
        self.statistics.add(self.name, "internal-errors", 1);
        (self.on_failure)(meter::work_done());
    }
}

/// The starter's end. Dropping it stops the worker at its next checkpoint, without waiting.
pub(super) struct Worker {
    grants: Sender<u64>,
    dismissed: Arc<AtomicBool>,
}

impl Worker {
    /// Starts `job` with a first turn; `None` if the system has no thread to give.
    pub fn start<T: Send + 'static>(
        (worker, name): (usize, &'static str),
        first_turn: u64,
        statistics: Arc<Statistics>,
        outbox: Sender<Message<T>>,
        job: impl FnOnce() -> Step<T> + Send + 'static,
    ) -> Option<Self> {
        let (grant, grants) = channel();
        let dismissed = Arc::new(AtomicBool::new(false));
        let sender = |report: fn() -> Report<T>| {
            let outbox = outbox.clone();
            Box::new(move |work| drop(outbox.send(Message { worker, work, report: report() })))
        };
        let seat = Seat {
            name,
            statistics,
            turn_end: first_turn,
            stack_start: 0,
            grants,
            dismissed: dismissed.clone(),
            on_pause: sender(|| Report::Paused),
            on_failure: sender(|| Report::Failed),
        };
        let has_self_checks = has_self_checks();
        let body = move || {
            set_self_checks(has_self_checks);
            PROLOGUE.get().into_iter().for_each(|prologue| prologue());
            SEAT.set(Some(Seat { stack_start: stack_address(), ..seat }));
            match catch_unwind(AssertUnwindSafe(job)) {
                Ok(outcome) => {
                    drop(outbox.send(Message { worker, work: meter::work_done(), report: Report::Finished(outcome) }));
                }
                Err(_) => SEAT.with_borrow(|seat| seat.iter().for_each(Seat::report_failure)),
            }
        };
        std::thread::Builder::new().name(name.into()).stack_size(STACK_BYTES).spawn(body).ok()?;
        Some(Self { grants: grant, dismissed })
    }

    pub fn grant(&self, turn: u64) {
        // A worker that has gone has already said so.
        let _ = self.grants.send(turn);
    }

    pub fn dismiss(&self) {
        self.dismissed.store(true, Ordering::Relaxed);
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.dismiss();
    }
}
