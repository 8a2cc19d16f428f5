//! A progress bar for long work, shown only on a terminal.

use std::io::IsTerminal;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::Failure;
use crate::formula::Terms;
use crate::options::Options;
use crate::scheduler::Step;
use crate::solver::Session;

const TICK: Duration = Duration::from_millis(250);
const WIDTH: u64 = 20;

/// The total is never known beforehand, so the bar sweeps, beside the counters so far.
pub(super) fn run<T: Send + 'static>(
    session: &Session,
    job: impl FnOnce(&Terms, &Options) -> Step<T> + Send + 'static,
) -> Result<T, Failure> {
    let ((working, done), statistics) = (channel::<()>(), &session.statistics);
    std::thread::scope(|scope| {
        if std::io::stderr().is_terminal() {
            scope.spawn(move || {
                let style = ProgressStyle::with_template("[{bar:20}] {elapsed} {wide_msg}")
                    .unwrap_or_else(|_| ProgressStyle::default_bar());
                let bar = ProgressBar::new(WIDTH).with_style(style);
                while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    let counters = statistics
                        .entries()
                        .into_iter()
                        .filter_map(|(name, value)| Some(format!("{value} {}", name.strip_prefix("solver.")?)));
                    bar.set_message(counters.collect::<Vec<_>>().join(", "));
                    bar.set_position((bar.position() + 1) % WIDTH);
                }
                bar.finish_and_clear();
            });
        }
        let outcome = session.run(job).map_err(Failure::Stopped);
        drop(working);
        outcome
    })
}
