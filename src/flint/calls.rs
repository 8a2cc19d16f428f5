//! A call into FLINT cannot be stopped, so none may be long. Work that can be divided is done in
//! steps that poll, and what cannot is refused when its estimate is far too long.
//!
//! Times are in nanoseconds. Each estimate was fitted to measurements of FLINT 3.6 on x86-64.

use crate::scheduler::{Interrupted, Step, count, spend};

/// Work that may take longer than this is divided. Shorter steps would answer a stop sooner, but
/// leave less to FLINT's fast methods.
pub(crate) const LONGEST_STEP: usize = 400_000_000;
/// Estimates can be off by a factor of three, and a refusal loses the answer for good.
const LONGEST_CALL: usize = 2_000_000_000;
/// Up to here the estimate is not charged: the work that a routine counts in any case is near enough.
pub(crate) const SHORT_CALL: usize = 50_000_000;
/// The most words that one step may allocate: 256 MB.
const MOST_WORDS: usize = 1 << 25;
/// One product of numbers with so many bits takes about a quarter of a second.
const MOST_BITS: u64 = 1 << 26;

/// Gives up for size. Paying first lets an attempt under `bounded` end in the ordinary way.
#[cold]
pub(crate) fn refuse<T>() -> Step<T> {
    spend(LONGEST_CALL)?;
    count("refused-for-size", 1);
    Err(Interrupted)
}

/// Comes before a call that may take so long.
#[inline]
pub(crate) fn permit_time(time: usize) -> Step {
    if time <= SHORT_CALL {
        Ok(())
    } else if time <= LONGEST_CALL {
        spend(time)
    } else {
        refuse()
    }
}

/// Comes before a step that allocates so many words.
#[inline]
pub(crate) fn permit_words(words: usize) -> Step {
    if words <= MOST_WORDS { permit_time(4 * words) } else { refuse() }
}

/// Comes before arithmetic on numbers of this length.
#[inline]
pub(crate) fn permit_bits(bits: u64) -> Step {
    if bits <= MOST_BITS { Ok(()) } else { refuse() }
}

/// The time for the gcd of two integers, the shorter of so many words.
pub(crate) fn integer_gcd_time(words: usize) -> usize {
    words * (200 + 30 * words.isqrt())
}

/// The time for a gcd that is not 1, by the highest degree and the size of the smaller polynomial.
pub(crate) fn gcd_time(degree: usize, terms: usize, words: usize) -> usize {
    (8000 * degree).saturating_add((terms * words).saturating_mul(2000 + 4 * words))
}
