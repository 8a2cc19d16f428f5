//! A progress bar for long work, shown only on a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::Ordering;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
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

#[derive(Default)]
enum Display {
    #[default]
    Hidden,
    /// A job was running at the last tick, and nothing has been printed since.
    Due,
    Shown(ProgressBar),
    Closed,
}

impl Display {
    /// The total is never known beforehand, so the bar sweeps.
    fn advance(&mut self, statistics: &Statistics) {
        match self {
            Self::Hidden => *self = Self::Due,
            Self::Due => {
                let style = ProgressStyle::with_template(TEMPLATE).unwrap_or_else(|_| ProgressStyle::default_bar());
                *self = Self::Shown(ProgressBar::new(WIDTH).with_style(style));
            }
            Self::Shown(_) | Self::Closed => {}
        }
        if let Self::Shown(bar) = self {
            bar.set_message(counters(statistics));
            bar.set_position((bar.position() + 1) % WIDTH);
        }
    }

    fn clear(&mut self, next: Self) {
        if let Self::Shown(bar) = std::mem::replace(self, next) {
            bar.finish_and_clear();
        }
    }
}

/// While it lives, each long job of a session has a bar.
pub(super) struct Watcher {
    display: Arc<Mutex<Display>>,
    /// Dropping it ends the thread that draws.
    _watching: Sender<()>,
}

impl Watcher {
    /// `None` if stderr is no terminal.
    pub fn start(session: &Session) -> Option<Self> {
        if !io::stderr().is_terminal() {
            return None;
        }
        let (watching, done) = channel();
        let watcher = Self { display: Arc::default(), _watching: watching };
        let display = watcher.display.clone();
        let statistics = session.statistics.clone();
        let idle = session.limits.idle.clone();
        let draw = move || {
            while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                let mut display = display.lock().unwrap_or_else(PoisonError::into_inner);
                if !idle.load(Ordering::Relaxed) {
                    display.advance(&statistics);
                } else if !matches!(*display, Display::Closed) {
                    display.clear(Display::Hidden);
                }
            }
        };
        std::thread::Builder::new().spawn(draw).ok().map(|_| watcher)
    }

    fn clear(&self, next: Display) {
        self.display.lock().unwrap_or_else(PoisonError::into_inner).clear(next);
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        self.clear(Display::Closed);
    }
}

/// An output that takes the bar off the screen before it writes.
pub(super) struct Beside<'a> {
    pub watcher: Option<Watcher>,
    pub output: &'a mut dyn Write,
}

impl Write for Beside<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(watcher) = &self.watcher {
            watcher.clear(Display::Hidden);
        }
        self.output.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

pub(super) fn during<T>(session: &mut Session, work: impl FnOnce(&mut Session) -> T) -> T {
    let _watcher = Watcher::start(session);
    work(session)
}

/// Runs a job under the session's limits, with a bar while it lasts.
pub(super) fn run<T: Send + 'static>(
    session: &Session,
    job: impl FnOnce(&Terms, &Options) -> Step<T> + Send + 'static,
) -> Result<T, Failure> {
    let _watcher = Watcher::start(session);
    session.run(job).map_err(Failure::Stopped)
}

/// Those of the job itself, and the conflicts of all its engines.
fn counters(statistics: &Statistics) -> String {
    let mut counters = Vec::new();
    let mut conflicts = 0;
    for (key, value) in statistics.entries() {
        if key.ends_with(".conflicts") {
            conflicts += value;
        } else if let Some(name) = key.strip_prefix("solver.").filter(|&name| name != "work") {
            counters.push(format!("{value} {name}"));
        }
    }
    if conflicts > 0 {
        counters.insert(0, format!("{conflicts} conflicts"));
    }
    counters.join(", ")
}
