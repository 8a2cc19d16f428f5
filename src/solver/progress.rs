//! How far an optimisation has come, for when a limit ends it.

use std::sync::{Arc, Mutex, PoisonError};

use crate::algebra::Rat;
use crate::formula::Model;

#[derive(Clone)]
pub(crate) struct Incumbent {
    /// The best so far. It has been confirmed.
    pub model: Arc<Model>,
    /// A value of the objective that no model reaches.
    pub beyond: Option<Rat>,
}

/// The query writes it, and its session reads it.
#[derive(Clone, Default)]
pub(super) struct Progress(Arc<Mutex<Option<Incumbent>>>);

impl Progress {
    pub fn record(&self, model: Arc<Model>, beyond: Option<Rat>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(Incumbent { model, beyond });
    }

    pub fn incumbent(&self) -> Option<Incumbent> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
