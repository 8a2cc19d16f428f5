//! Runs a job under limits on time, work and memory. The supervisor watches from its own thread, so
//! the limits hold even while the job is inside a library call that cannot be interrupted.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::channel;
use std::time::{Duration, Instant};

use super::meter::Step;
use super::statistics::Statistics;
use super::worker::{Report, Worker};

const WATCH_INTERVAL: Duration = Duration::from_millis(10);
/// What a job gets after the deadline, so that an easy query is still answered.
const GRACE: Duration = Duration::from_millis(20);

/// Why a job ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Timeout,
    WorkLimit,
    Memory,
    Cancelled,
    /// No engine could decide, or the input is too large to expand.
    Incomplete,
    Failed,
}

impl Stop {
    /// As `:reason-unknown` gives it.
    pub fn reason(self) -> &'static str {
        match self {
            Self::Timeout => "timeout",
            Self::WorkLimit => "resourceout",
            Self::Memory => "memout",
            Self::Cancelled => "interrupted",
            Self::Incomplete => "incomplete",
            Self::Failed => "internal-error",
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Limits {
    /// When the whole run must end.
    pub deadline: Option<Instant>,
    /// How long each job may take.
    pub time: Option<Duration>,
    pub work: Option<u64>,
    pub megabytes: Option<u64>,
    /// Set from anywhere to stop the running job, or else the next; cleared when it has done so.
    pub cancel: Arc<AtomicBool>,
    /// False while a job runs, for a signal handler to look at.
    pub idle: Arc<AtomicBool>,
}

impl Limits {
    pub fn run<T: Send + 'static>(
        &self,
        statistics: &Arc<Statistics>,
        job: impl FnOnce() -> Step<T> + Send + 'static,
    ) -> Result<T, Stop> {
        self.idle.store(false, Ordering::Relaxed);
        let outcome = self.watch(statistics, job);
        self.idle.store(true, Ordering::Relaxed);
        outcome
    }

    fn watch<T: Send + 'static>(
        &self,
        statistics: &Arc<Statistics>,
        job: impl FnOnce() -> Step<T> + Send + 'static,
    ) -> Result<T, Stop> {
        let own_deadline = self.time.and_then(|time| Instant::now().checked_add(time));
        let deadline = own_deadline.into_iter().chain(self.deadline.map(|end| end.max(Instant::now() + GRACE))).min();
        let (outbox, inbox) = channel();
        let turn = self.work.unwrap_or(u64::MAX);
        let _worker = Worker::start((0, "solver"), turn, statistics.clone(), outbox, job).ok_or(Stop::Memory)?;
        loop {
            let left = deadline.map_or(WATCH_INTERVAL, |end| end.saturating_duration_since(Instant::now()));
            if left.is_zero() {
                return Err(Stop::Timeout);
            }
            if self.cancel.swap(false, Ordering::Relaxed) {
                return Err(Stop::Cancelled);
            }
            if let Ok(message) = inbox.recv_timeout(left.min(WATCH_INTERVAL)) {
                statistics.add("solver", "work", message.work);
                return match message.report {
                    Report::Finished(Ok(result)) => Ok(result),
                    Report::Paused => Err(Stop::WorkLimit),
                    Report::Finished(Err(_)) => Err(Stop::Incomplete),
                    Report::Failed => Err(Stop::Failed),
                };
            }
            if self.megabytes.is_some_and(|cap| resident_megabytes().is_some_and(|used| used > cap)) {
                return Err(Stop::Memory);
            }
        }
    }
}

/// The process's resident memory, which covers GMP's and FLINT's too. Known on Linux only.
fn resident_megabytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? / 1024)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::spend;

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
