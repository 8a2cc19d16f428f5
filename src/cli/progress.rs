//! A progress bar for long work, shown only on a terminal.

use std::io::IsTerminal;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::failure::Failure;
use crate::formula::Terms;
use crate::options::Options;
use crate::scheduler::Step;
use crate::solver::Session;
use crate::statistics::Statistics;

/// How often the bar is drawn. A job that ends sooner shows none.
const TICK: Duration = Duration::from_millis(250);
/// In characters, as in `TEMPLATE`.
const WIDTH: u64 = 20;
const TEMPLATE: &str = "[{bar:20}] {elapsed} {wide_msg}";

/// Runs a job under the session's limits, with a bar while it lasts.
pub(super) fn run<T: Send + 'static>(
    session: &Session,
    job: impl FnOnce(&Terms, &Options) -> Step<T> + Send + 'static,
) -> Result<T, Failure> {
    let (working, done) = channel::<()>();
    let statistics = &session.statistics;
    std::thread::scope(|scope| {
        if std::io::stderr().is_terminal() {
            scope.spawn(move || show_bar(statistics, &done));
        }
        let outcome = session.run(job).map_err(Failure::Stopped);
        drop(working);
        outcome
    })
}

/// Lasts until the sender of `done` is dropped. The total is never known beforehand, so the bar sweeps.
fn show_bar(statistics: &Statistics, done: &Receiver<()>) {
    let style = ProgressStyle::with_template(TEMPLATE).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(WIDTH).with_style(style);
    while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        bar.set_message(counters(statistics));
        bar.set_position((bar.position() + 1) % WIDTH);
    }
    bar.finish_and_clear();
}

fn counters(statistics: &Statistics) -> String {
    let mut counters = Vec::new();
    for (key, value) in statistics.entries() {
        if let Some(name) = key.strip_prefix("solver.") {
            counters.push(format!("{value} {name}"));
        }
    }
    counters.join(", ")
}
