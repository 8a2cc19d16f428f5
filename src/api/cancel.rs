//! Stopping a solver from outside.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Stops a solver from another thread.
#[derive(Clone, Debug)]
pub struct CancelHandle(pub(crate) Arc<AtomicBool>);

impl CancelHandle {
    /// Ends the call that is running, or else the next one. The solver stays usable.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}
