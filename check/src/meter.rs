//! Limits on work and memory, so that no input makes the checker hang.
//!
//! A unit of work is about a nanosecond. A costly operation spends its estimate before it starts, so an
//! absurd one is refused at once. The meter can only refuse: soundness does not rest on its estimates.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use crate::refusal::{Checked, Refusal, require};

/// The work that one step may take: about a minute.
pub(crate) const ALLOWANCE: u64 = 60_000_000_000;
/// The size of the largest number, polynomial or table that one operation may build.
const MOST_BYTES: u64 = 1 << 29;
/// The work between two polls for an interrupt.
const POLL_PERIOD: u64 = 1_000_000;
const OUT_OF_WORK: &str = "it takes too much work to check";

pub(crate) type Interrupt = Arc<dyn Fn() -> bool + Send + Sync>;

thread_local! {
    static LEFT: Cell<u64> = const { Cell::new(ALLOWANCE) };
    static UNTIL_POLL: Cell<u64> = const { Cell::new(0) };
    static INTERRUPT: RefCell<Option<Interrupt>> = const { RefCell::new(None) };
}

/// Starts a new step, with this much work allowed.
pub(crate) fn renew(allowance: u64) {
    LEFT.set(allowance);
}

/// Sets or clears the test that stops this thread's work when it gives `true`.
pub(crate) fn interrupt_when(interrupt: Option<Interrupt>) {
    INTERRUPT.set(interrupt);
    UNTIL_POLL.set(0);
}

pub(crate) fn spend(units: u64) -> Checked {
    require(can_afford(units), OUT_OF_WORK)?;
    LEFT.set(LEFT.get() - units);
    if units < UNTIL_POLL.get() {
        UNTIL_POLL.set(UNTIL_POLL.get() - units);
        return Ok(());
    }
    UNTIL_POLL.set(0);
    let interrupt = INTERRUPT.with_borrow(Option::clone);
    require(!interrupt.is_some_and(|is_due| is_due()), "the check was interrupted")?;
    UNTIL_POLL.set(POLL_PERIOD);
    Ok(())
}

pub(crate) fn can_afford(units: u64) -> bool {
    units <= LEFT.get()
}

/// Does the work with what is left, halved so many times. `None` if that runs out, so its data must stay valid then.
pub(crate) fn attempt<T>(halvings: u32, work: impl FnOnce() -> Checked<T>) -> Checked<Option<T>> {
    let share = LEFT.get().unbounded_shr(halvings);
    let kept = LEFT.replace(share) - share;
    let result = work();
    LEFT.set(LEFT.get() + kept);
    match result {
        Err(refusal) if refusal == Refusal::new(OUT_OF_WORK) => Ok(None),
        result => result.map(Some),
    }
}

/// Spends the work of `count` operations.
pub(crate) fn spend_each(count: usize, units: u64) -> Checked {
    spend(units.saturating_mul(count as u64))
}

/// Refuses to build something of this size if it is too large.
pub(crate) fn reserve(bytes: u64) -> Checked {
    require(bytes <= MOST_BYTES, "it takes too much memory to check")
}

/// The work to multiply numbers of these lengths in bits, by Karatsuba's method where they are long.
pub(crate) fn product_cost(left_bits: u64, right_bits: u64) -> u64 {
    let short = left_bits.min(right_bits) / 64 + 1;
    let long = left_bits.max(right_bits) / 64 + 1;
    let per_word = if short <= 64 { short } else { 8 * short.isqrt() };
    long.saturating_mul(per_word).saturating_add(20)
}

/// The work of a gcd of numbers of up to this length in bits.
pub(crate) fn gcd_cost(bits: u64) -> u64 {
    (bits / 32 + 8).saturating_pow(2)
}
