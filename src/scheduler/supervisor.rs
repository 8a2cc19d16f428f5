//! Runs a job under limits on time, work and memory. The supervisor watches from its own thread, so
//! the limits hold even while the job is inside a library call that cannot be interrupted.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::channel;
use std::time::{Duration, Instant};

use super::context::Halt;
use super::dismissal::is_any_leaving;
use super::hooks::release_free_pages;
use super::memory::{self, Account, Budget, MEGABYTE};
use super::stop::{Step, Stop};
use super::worker::{Report, Setup, Worker};
use crate::statistics::Statistics;

/// Short enough that nobody waits for a Ctrl-C, and long beside the file that each look reads.
const WATCH_INTERVAL: Duration = Duration::from_millis(10);
/// What a job gets after the deadline, so that an easy query is still answered.
const GRACE: Duration = Duration::from_millis(20);
/// How long dismissed workers get to free their memory before it is held against a job.
const TIME_TO_LEAVE: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, Default)]
pub(crate) struct Limits {
    /// When the whole run must end.
    pub deadline: Option<Instant>,
    /// How long each job may take.
    pub time: Option<Duration>,
    pub work: Option<u64>,
    pub megabytes: Option<u64>,
    /// Whether `megabytes` is for the whole process, or for what the job holds.
    pub owns_process: bool,
    /// Set from anywhere to stop the running job, or else the next; cleared when it has done so.
    pub cancel: Arc<AtomicBool>,
    /// False while a job runs, for a signal handler to look at.
    pub idle: Arc<AtomicBool>,
    /// Asked now and then on the caller's thread, as Python needs for its signals. True cancels the job.
    pub is_interrupted: Option<fn() -> bool>,
}

impl Limits {
    pub fn run<T: Send + 'static>(
        &self,
        statistics: &Arc<Statistics>,
        job: impl FnOnce() -> Step<T> + Send + 'static,
    ) -> Result<T, Stop> {
        self.idle.store(false, Ordering::Relaxed);
        let outcome = self.watch(statistics, job);
        if matches!(outcome, Err(Stop::Memory)) {
            reclaim_memory();
        }
        self.idle.store(true, Ordering::Relaxed);
        outcome
    }

    fn watch<T: Send + 'static>(
        &self,
        statistics: &Arc<Statistics>,
        job: impl FnOnce() -> Step<T> + Send + 'static,
    ) -> Result<T, Stop> {
        let deadline = self.deadline_of_job();
        let (outbox, inbox) = channel();
        let setup = Setup {
            number: 0,
            name: "solver",
            first_slice: self.work.unwrap_or(u64::MAX),
            statistics: statistics.clone(),
            account: Account::for_job(self.budget()),
            outbox,
        };
        let worker = Worker::start(setup, job).ok_or(Stop::Memory)?;
        let mut excess_since = None;
        loop {
            let left = deadline.map_or(WATCH_INTERVAL, |end| end.saturating_duration_since(Instant::now()));
            if left.is_zero() {
                return Err(Stop::Timeout);
            }
            if self.cancel.swap(false, Ordering::Relaxed) || self.is_interrupted.is_some_and(|ask| ask()) {
                return Err(Stop::Cancelled);
            }
            if let Ok(message) = inbox.recv_timeout(left.min(WATCH_INTERVAL)) {
                statistics.add("solver", "work", message.work);
                return match message.report {
                    Report::Finished(Ok(result)) => Ok(result),
                    Report::Halted(Halt::Paused { .. } | Halt::Idle) => Err(Stop::WorkLimit),
                    Report::Finished(Err(_)) => Err(Stop::Incomplete),
                    Report::Halted(Halt::Failed(cause)) => Err(cause),
                };
            }
            if self.is_out_of_memory(&worker.account, &mut excess_since) {
                return Err(Stop::Memory);
            }
        }
    }

    fn deadline_of_job(&self) -> Option<Instant> {
        let now = Instant::now();
        let by_time = self.time.and_then(|time| now.checked_add(time));
        let by_run = self.deadline.map(|end| end.max(now + GRACE));
        by_time.into_iter().chain(by_run).min()
    }

    fn most_bytes(&self) -> Option<u64> {
        self.megabytes.map(|megabytes| megabytes.saturating_mul(MEGABYTE))
    }

    /// A third of the limit is left for the allocator's waste, and for what one time slice can add.
    fn budget(&self) -> Budget {
        self.most_bytes().map_or(Budget::Growing, |bytes| Budget::Fixed(bytes / 3 * 2))
    }

    /// Memory that is free, or about to be, does not count: an earlier job must not sink this one.
    fn is_out_of_memory(&self, job: &Account, excess_since: &mut Option<Instant>) -> bool {
        let Some(most_bytes) = self.most_bytes() else { return false };
        if job.job_exceeds(most_bytes) {
            return true;
        }
        let is_process_too_large = || self.owns_process && memory::resident().is_some_and(|bytes| bytes > most_bytes);
        if is_process_too_large() {
            release_free_pages();
        }
        if !is_process_too_large() {
            *excess_since = None;
            return false;
        }
        !is_any_leaving() || excess_since.get_or_insert_with(Instant::now).elapsed() > TIME_TO_LEAVE
    }
}

/// Waits for the dismissed workers, and gives back what they held.
fn reclaim_memory() {
    let start = Instant::now();
    while is_any_leaving() && start.elapsed() < TIME_TO_LEAVE {
        std::thread::sleep(Duration::from_millis(1));
    }
    release_free_pages();
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scheduler::spend;

    fn stop_of(limits: &Limits) -> Result<(), Stop> {
        limits.run(&Arc::default(), || {
            loop {
                spend(1)?;
            }
        })
    }

    #[test]
    fn each_limit_gives_its_reason() {
        assert_eq!(stop_of(&Limits { work: Some(1000), ..Limits::default() }), Err(Stop::WorkLimit));
        assert_eq!(stop_of(&Limits { time: Some(Duration::from_millis(1)), ..Limits::default() }), Err(Stop::Timeout));
        let limits = Limits::default();
        limits.cancel.store(true, Ordering::Relaxed);
        assert_eq!(stop_of(&limits), Err(Stop::Cancelled));
        assert_eq!(limits.run(&Arc::default(), || Ok(7)), Ok(7));
    }
}
