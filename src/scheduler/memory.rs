//! Who holds how much memory.
//!
//! Each worker has an account, which includes those of the workers that it starts. In the command
//! and in the C and Python libraries, the allocator reports every block. A Rust program brings an
//! allocator of its own, so there the pages that a worker's thread has touched stand in.

use std::cell::Cell;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

pub(super) const MEGABYTE: u64 = 1 << 20;

/// The budget of a query without a limit. With the allocator's waste and what one time slice can add, it
/// is meant to keep the first minute under 1 GB, and twenty minutes under 2 GB.
const FIRST_BUDGET: u64 = 500 * MEGABYTE;
/// It grows by a step whenever the work doubles, so a restarted engine gets further each time.
const BUDGET_STEP: u64 = 100 * MEGABYTE;
/// About a minute: the work after which the first step is taken.
const WORK_BEFORE_FIRST_STEP: u64 = 60_000_000_000;

/// The smallest size of a page. Where pages are larger, the estimate is low.
const PAGE_BYTES: u64 = 4096;

thread_local! {
    /// Bytes allocated on this thread, less those freed on it.
    static ALLOCATED: Cell<i64> = const { Cell::new(0) };
}

/// For allocators to call; `bytes` is negative for a block that is freed.
#[inline]
pub(crate) fn note_allocation(bytes: i64) {
    ALLOCATED.set(ALLOCATED.get().wrapping_add(bytes));
}

/// Whether Rust's allocator calls [`note_allocation`].
pub(super) static IS_EXACT: LazyLock<bool> = LazyLock::new(|| {
    let before = ALLOCATED.get();
    let _block = std::hint::black_box(Box::new(0u64));
    ALLOCATED.get() != before
});

/// The bytes that this thread holds. Where that is not known exactly, it reads a file.
pub(super) fn held_by_thread() -> u64 {
    let allocated = ALLOCATED.get().max(0) as u64;
    if *IS_EXACT { allocated } else { allocated.max(touched_by_thread().unwrap_or(0)) }
}

/// By its minor page faults, the tenth field of `stat`. The second is a name in parentheses.
fn touched_by_thread() -> Option<u64> {
    let stat = std::fs::read_to_string("/proc/thread-self/stat").ok()?;
    let faults: u64 = stat.rsplit_once(')')?.1.split_whitespace().nth(7)?.parse().ok()?;
    Some(faults * PAGE_BYTES)
}

/// The process's resident memory. It is known on Linux only.
pub(super) fn resident() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    let kilobytes: u64 = line.split_whitespace().next()?.parse().ok()?;
    Some(kilobytes * 1024)
}

/// How much the engines of one job may hold together before the largest has to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Budget {
    /// The user has set no limit.
    Growing,
    Fixed(u64),
}

impl Budget {
    pub fn after(self, work: u64) -> u64 {
        match self {
            Self::Growing => FIRST_BUDGET + BUDGET_STEP * u64::from((1 + work / WORK_BEFORE_FIRST_STEP).ilog2()),
            Self::Fixed(bytes) => bytes,
        }
    }
}

#[derive(Default)]
struct Balance {
    bytes: i64,
    is_closed: bool,
}

enum Owner {
    Job { budget: Budget, resident_at_start: Option<u64> },
    Worker { parent: Arc<Account> },
}

pub(super) struct Account {
    balance: Mutex<Balance>,
    owner: Owner,
}

impl Account {
    pub fn for_job(budget: Budget) -> Arc<Self> {
        let resident_at_start = if *IS_EXACT { None } else { resident() };
        Arc::new(Self { balance: Mutex::default(), owner: Owner::Job { budget, resident_at_start } })
    }

    pub fn for_worker(parent: &Arc<Self>) -> Arc<Self> {
        Arc::new(Self { balance: Mutex::default(), owner: Owner::Worker { parent: parent.clone() } })
    }

    fn balance(&self) -> MutexGuard<'_, Balance> {
        self.balance.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn bytes(&self) -> u64 {
        self.balance().bytes.max(0) as u64
    }

    pub fn add(&self, bytes: i64) {
        let mut balance = self.balance();
        if balance.is_closed {
            return;
        }
        balance.bytes += bytes;
        if let Owner::Worker { parent } = &self.owner {
            parent.add(bytes);
        }
    }

    /// Writes off all that a dismissed worker holds. It frees that in its own time, which must not
    /// sway what the others do.
    pub fn close(&self) {
        let mut balance = self.balance();
        if let Owner::Worker { parent } = &self.owner {
            parent.add(-balance.bytes);
        }
        *balance = Balance { bytes: 0, is_closed: true };
    }

    pub fn is_for_job(&self) -> bool {
        matches!(self.owner, Owner::Job { .. })
    }

    pub fn budget(&self) -> Budget {
        match &self.owner {
            Owner::Job { budget, .. } => *budget,
            Owner::Worker { parent } => parent.budget(),
        }
    }

    /// Whether the whole job holds more than `bytes`.
    pub fn job_exceeds(&self, bytes: u64) -> bool {
        match &self.owner {
            Owner::Worker { parent } => parent.job_exceeds(bytes),
            Owner::Job { .. } if self.bytes() <= bytes => false,
            // Touched pages may have been given back since, so the process must have grown as much.
            Owner::Job { resident_at_start: Some(start), .. } => resident().is_none_or(|now| now > start + bytes),
            Owner::Job { .. } => true,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn accounts_add_up_until_they_are_closed() {
        let job = Account::for_job(Budget::Growing);
        let outer = Account::for_worker(&job);
        let inner = Account::for_worker(&outer);
        job.add(1);
        outer.add(20);
        inner.add(300);
        assert_eq!([job.bytes(), outer.bytes(), inner.bytes()], [321, 320, 300]);
        assert!(inner.job_exceeds(320) && !inner.job_exceeds(321));

        outer.close();
        inner.add(4000);
        inner.close();
        assert_eq!(job.bytes(), 1);
    }

    #[test]
    fn a_thread_holds_what_it_has_not_freed() {
        let before = held_by_thread();
        let block = std::hint::black_box(vec![1u8; 8 << 20]);
        assert_eq!(held_by_thread() - before, 8 * MEGABYTE);
        assert!(touched_by_thread().is_none_or(|bytes| bytes > 0));
        drop(block);
        assert_eq!(held_by_thread(), before);
    }

    #[test]
    fn the_budget_grows_with_the_logarithm_of_the_work() {
        let megabytes_after = |minutes: u64| Budget::Growing.after(minutes * WORK_BEFORE_FIRST_STEP) / MEGABYTE;
        assert_eq!([0, 1, 20, 1440].map(megabytes_after), [500, 600, 900, 1500]);
    }
}
