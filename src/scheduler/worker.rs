//! A worker thread that runs only during the time slices it is granted.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};

use super::context::{CONTEXT, Context, Halt, Link, STACK_BYTES, with_context};
use super::dismissal::Dismissal;
use super::memory::Account;
use super::self_check::{has_self_checks, set_self_checks};
use super::stop::{Step, Stop};
use super::{hooks, meter};
use crate::statistics::Statistics;

// Set before any other value of the thread, and so dropped after them.
thread_local!(static DISMISSAL: OnceCell<Arc<Dismissal>> = const { OnceCell::new() });

pub(super) enum Report<T> {
    Finished(Step<T>),
    Halted(Halt),
}

pub(super) struct Message<T> {
    pub worker: usize,
    pub work: u64,
    pub work_since_progress: Option<u64>,
    pub report: Report<T>,
}

/// Who a new worker is, and whom it answers to.
pub(super) struct Setup<T> {
    /// What its messages are marked with.
    pub number: usize,
    pub name: &'static str,
    pub first_slice: u64,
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
    pub fn start<T: Send + 'static>(setup: Setup<T>, job: impl FnOnce() -> Step<T> + Send + 'static) -> Option<Self> {
        let Setup { number, name, first_slice, statistics, account, outbox } = setup;
        let (grant, grants) = channel();
        let dismissal = Arc::new(Dismissal::default());
        let worker = Self { account: account.clone(), grants: grant, dismissal: dismissal.clone() };
        let has_self_checks = has_self_checks();
        let send = {
            let dismissal = dismissal.clone();
            move |report| {
                // After a restart, another worker has this number.
                if !dismissal.is_set() {
                    let work_since_progress = meter::work_since_progress();
                    _ = outbox.send(Message { worker: number, work: meter::work_done(), work_since_progress, report });
                }
            }
        };
        let body = move || {
            DISMISSAL.with(|slot| _ = slot.set(dismissal.clone()));
            hooks::start_worker();
            set_self_checks(has_self_checks);
            let send_halt = send.clone();
            let link = Link { grants, dismissal, on_halt: Box::new(move |halt| send_halt(Report::Halted(halt))) };
            CONTEXT.set(Some(Context::new(name, statistics, account, link, first_slice)));
            match catch_unwind(AssertUnwindSafe(job)) {
                Ok(outcome) => send(Report::Finished(outcome)),
                Err(_) => _ = with_context(|context| context.report_failure(Stop::Failed)),
            }
        };
        std::thread::Builder::new().name(name.into()).stack_size(STACK_BYTES).spawn(body).ok()?;
        Some(worker)
    }

    pub fn grant(&self, slice: u64) {
        // A worker that has gone has already said so.
        let _ = self.grants.send(slice);
    }
}

/// The dismissal is set before `grants` is dropped, which is what wakes a paused worker.
impl Drop for Worker {
    fn drop(&mut self) {
        self.dismissal.set();
        self.account.close();
    }
}
