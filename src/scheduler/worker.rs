//! A worker thread that runs only during the turns it is granted.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, OnceLock};

use super::memory::{self, Account};
use super::meter::{self, Interrupted, SEAT, Step};
use super::self_check::{has_self_checks, set_self_checks};
use super::supervisor::Stop;
use crate::statistics::Statistics;

/// Algebra recurses once per variable. The pages are touched only when used.
/// It is small enough for the C library to keep it for the next thread.
const STACK_BYTES: usize = 32 << 20;
/// Room for the frames that can be added between two polls.
const STACK_RESERVE: usize = 8 << 20;
/// The work between two estimates of a thread's memory, each of which takes about 10 µs.
const ESTIMATE_INTERVAL: u64 = 5_000_000;

fn stack_address() -> usize {
    let local = 0u8;
    std::hint::black_box(&raw const local).addr()
}

/// What the algebra libraries, which lie above this folder, need done.
pub(crate) struct Hooks {
    pub start_worker: fn(),
    pub release_free_pages: fn(),
}

pub(super) static HOOKS: OnceLock<Hooks> = OnceLock::new();

/// Only the first call counts.
pub(crate) fn set_hooks(hooks: Hooks) {
    HOOKS.get_or_init(|| hooks);
}

/// How many workers are dismissed, and have not yet freed their memory.
static LEAVING: AtomicUsize = AtomicUsize::new(0);

pub(super) fn is_any_leaving() -> bool {
    LEAVING.load(Ordering::Relaxed) > 0
}

/// Set by the starter. The thread keeps the last reference to it until all else is freed.
#[derive(Default)]
struct Dismissal(AtomicBool);

impl Dismissal {
    fn set(&self) {
        if !self.0.swap(true, Ordering::Relaxed) {
            LEAVING.fetch_add(1, Ordering::Relaxed);
        }
    }

    fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

impl Drop for Dismissal {
    fn drop(&mut self) {
        if self.is_set() {
            LEAVING.fetch_sub(1, Ordering::Relaxed);
        }
    }
}

// Set before any other value of the thread, and so dropped after them.
thread_local!(static DISMISSAL: OnceCell<Arc<Dismissal>> = const { OnceCell::new() });

pub(super) enum Report<T> {
    /// With the bytes that it is about to allocate.
    Paused(u64),
    Finished(Step<T>),
    /// The job panicked, or the algebra library gave up.
    Failed(Stop),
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
    pub account: Arc<Account>,
    /// What this thread has put on the account.
    reported_bytes: u64,
    next_estimate: u64,
    turn_end: u64,
    stack_start: usize,
    grants: Receiver<u64>,
    dismissal: Arc<Dismissal>,
    on_pause: Box<dyn Fn(u64, u64) + Send>,
    on_failure: Box<dyn Fn(Stop) + Send>,
}

impl Seat {
    /// Fails if the worker is dismissed, or recursion is about to overflow its stack.
    pub fn may_go_on(&self) -> Step {
        let is_too_deep = self.stack_start.abs_diff(stack_address()) > STACK_BYTES - STACK_RESERVE;
        if is_too_deep || self.dismissal.is_set() { Err(Interrupted) } else { Ok(()) }
    }

    /// Blocks while the turn is used up, and returns the work count at which the turn ends.
    pub fn wait_for_turn(&mut self, work: u64) -> Step<u64> {
        self.may_go_on()?;
        self.report_memory(work);
        if work >= self.turn_end {
            self.pause(work, 0)?;
        }
        Ok(self.turn_end)
    }

    /// Ends the turn, saying how many bytes the next one will need at once.
    pub fn pause(&mut self, work: u64, bytes: u64) -> Step {
        (self.on_pause)(work, bytes);
        self.turn_end = work.saturating_add(self.grants.recv().map_err(|_| Interrupted)?);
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
        (self.on_failure)(cause);
    }
}

/// Who a new worker is, and whom it answers to.
pub(super) struct Commission<T> {
    /// What its messages are marked with.
    pub number: usize,
    pub name: &'static str,
    pub first_turn: u64,
    pub statistics: Arc<Statistics>,
    pub account: Arc<Account>,
    pub outbox: Sender<Message<T>>,
}

/// The starter's end. Dropping it stops the worker at its next checkpoint, without waiting.
pub(super) struct Worker {
    pub account: Arc<Account>,
    grants: Sender<u64>,
    dismissal: Arc<Dismissal>,
}

impl Worker {
    /// `None` if the system has no thread to give.
    pub fn start<T: Send + 'static>(
        commission: Commission<T>,
        job: impl FnOnce() -> Step<T> + Send + 'static,
    ) -> Option<Self> {
        let Commission { number, name, first_turn, statistics, account, outbox } = commission;
        let (grant, grants) = channel();
        let dismissal = Arc::new(Dismissal::default());
        let worker = Self { account: account.clone(), grants: grant, dismissal: dismissal.clone() };
        let silence = dismissal.clone();
        let send = move |work, report| {
            // After a restart, another worker has this number.
            if !silence.is_set() {
                _ = outbox.send(Message { worker: number, work, report });
            }
        };
        let send_pause = send.clone();
        let send_failure = send.clone();
        let seat = Seat {
            name,
            statistics,
            account,
            reported_bytes: 0,
            next_estimate: ESTIMATE_INTERVAL,
            turn_end: first_turn,
            stack_start: 0,
            grants,
            dismissal: dismissal.clone(),
            on_pause: Box::new(move |work, bytes| send_pause(work, Report::Paused(bytes))),
            on_failure: Box::new(move |cause| send_failure(meter::work_done(), Report::Failed(cause))),
        };
        let has_self_checks = has_self_checks();
        let body = move || {
            DISMISSAL.with(|slot| _ = slot.set(dismissal));
            if let Some(hooks) = HOOKS.get() {
                (hooks.start_worker)();
            }
            set_self_checks(has_self_checks);
            SEAT.set(Some(Seat { stack_start: stack_address(), ..seat }));
            match catch_unwind(AssertUnwindSafe(job)) {
                Ok(outcome) => send(meter::work_done(), Report::Finished(outcome)),
                Err(_) => SEAT.with_borrow(|seat| seat.iter().for_each(|seat| seat.report_failure(Stop::Failed))),
            }
        };
        std::thread::Builder::new().name(name.into()).stack_size(STACK_BYTES).spawn(body).ok()?;
        Some(worker)
    }

    pub fn grant(&self, turn: u64) {
        // A worker that has gone has already said so.
        let _ = self.grants.send(turn);
    }
}

/// The dismissal is set before `grants` is dropped, which is what wakes a paused worker.
impl Drop for Worker {
    fn drop(&mut self) {
        self.dismissal.set();
        self.account.close();
    }
}
