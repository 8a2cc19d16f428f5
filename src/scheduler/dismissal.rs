//! The signal that tells a worker to stop, and the count of those that have not yet done so.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// How many workers are dismissed, and have not yet freed their memory.
static LEAVING: AtomicUsize = AtomicUsize::new(0);

pub(super) fn is_any_leaving() -> bool {
    LEAVING.load(Ordering::Relaxed) > 0
}

/// Set by the starter. The thread keeps the last reference to it until all else is freed.
#[derive(Default)]
pub(super) struct Dismissal(AtomicBool);

impl Dismissal {
    pub fn set(&self) {
        if !self.0.swap(true, Ordering::Relaxed) {
            LEAVING.fetch_add(1, Ordering::Relaxed);
        }
    }

    pub fn is_set(&self) -> bool {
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
