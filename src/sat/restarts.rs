//! Restarts after Luby's sequence of conflict counts. Its runs grow without bound, which keeps a
//! search complete even if it changes its variable order at each restart.

pub(crate) struct Restarts {
    /// The number of conflicts in a run of length one.
    unit: u64,
    conflicts: u64,
    /// The sequence is made of rounds 1, 2, 4, ..., each up to the largest power of two in its number.
    round: u64,
    run_length: u64,
}

impl Restarts {
    pub fn every(unit: u64) -> Self {
        Self { unit, conflicts: 0, round: 1, run_length: 1 }
    }

    pub fn on_conflict(&mut self) {
        self.conflicts += 1;
    }

    /// Whether to restart now; if so, the next run begins.
    pub fn take_due(&mut self) -> bool {
        if self.conflicts < self.unit * self.run_length {
            return false;
        }
        self.conflicts = 0;
        if self.run_length == 1 << self.round.trailing_zeros() {
            self.round += 1;
            self.run_length = 1;
        } else {
            self.run_length *= 2;
        }
        true
    }
}
