//! Restarts after Luby's sequence of conflict counts. Its runs grow without bound, which keeps a
//! search complete even if it changes its variable order at each restart.

pub(crate) struct Restarts {
    unit: u64,
    conflicts: u64,
    /// Knuth's pair for the sequence; the second is the current run's length.
    state: (u64, u64),
}

impl Restarts {
    pub fn every(unit: u64) -> Self {
        Self { unit, conflicts: 0, state: (1, 1) }
    }

    pub fn on_conflict(&mut self) {
        self.conflicts += 1;
    }

    /// Whether to restart now; if so, the next run begins.
    pub fn take_due(&mut self) -> bool {
        let (u, v) = self.state;
        let due = self.conflicts >= self.unit * v;
        if due {
            self.conflicts = 0;
            self.state = if u & u.wrapping_neg() == v { (u + 1, 1) } else { (u, 2 * v) };
        }
        due
    }
}
