//! Named counters, shared by the workers of one solver.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

#[derive(Debug, Default)]
pub(crate) struct Statistics(Mutex<BTreeMap<(&'static str, &'static str), u64>>);

impl Statistics {
    pub fn add(&self, owner: &'static str, name: &'static str, amount: u64) {
        let mut counters = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let counter = counters.entry((owner, name)).or_default();
        *counter = counter.saturating_add(amount);
    }

    /// Every counter as `owner.name` and its value, sorted.
    pub fn entries(&self) -> Vec<(String, u64)> {
        let counters = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        counters.iter().map(|((owner, name), value)| (format!("{owner}.{name}"), *value)).collect()
    }
}
