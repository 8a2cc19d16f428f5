//! Ctrl-C. In a dialogue it cancels the running query; a run on a file or a formula ends with it.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::{consts::SIGINT, flag, low_level};

use crate::solver::Session;

/// What a shell reports for a process that SIGINT has ended.
const INTERRUPTED: u8 = 130;

#[derive(Default)]
pub(super) struct Interrupts {
    ends_run: Arc<AtomicBool>,
}

impl Interrupts {
    /// If no query is running, or a handler cannot be set, the signal simply ends the process.
    pub fn handle(session: &Session, is_dialogue: bool) -> Self {
        let interrupts = Self::default();
        let limits = &session.limits;
        limits.idle.store(true, Ordering::Relaxed);
        if flag::register_conditional_default(SIGINT, limits.idle.clone()).is_ok() {
            if !is_dialogue {
                _ = flag::register(SIGINT, interrupts.ends_run.clone());
            }
            _ = flag::register(SIGINT, limits.cancel.clone());
        }
        interrupts
    }

    pub fn ends_run(&self) -> bool {
        self.ends_run.load(Ordering::Relaxed)
    }

    /// The exit status, if the run was interrupted. On a terminal the process dies of the signal in its place, since
    /// only that makes a shell leave its loop.
    pub fn status(&self) -> Option<u8> {
        if self.ends_run() && (io::stdin().is_terminal() || io::stderr().is_terminal()) {
            _ = low_level::emulate_default_handler(SIGINT);
        }
        self.ends_run().then_some(INTERRUPTED)
    }
}
