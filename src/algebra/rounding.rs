//! The integers next to a real number.

use super::{Enclosure, Int, Rat, Real};
use crate::scheduler::Step;

/// The first precision tried. It is doubled until at most one integer lies within the bounds.
const FIRST_BITS: u64 = 32;

impl Real {
    pub fn floor(&self) -> Step<Int> {
        let mut bits = FIRST_BITS;
        loop {
            let Enclosure { low, high } = self.bounds(bits)?;
            if &high - &low < Rat::ONE {
                let candidate = high.floor();
                let is_reached = self.compare(&Rat::from(candidate.clone()).into())?.is_ge();
                return Ok(if is_reached { candidate } else { &candidate - &Int::ONE });
            }
            bits *= 2;
        }
    }

    /// A number may be an integer without being known as a rational.
    pub fn as_integer(&self) -> Step<Option<Int>> {
        if let Some(rational) = self.as_rational() {
            return Ok(rational.is_integer().then(|| rational.numerator().clone()));
        }
        let floor = self.floor()?;
        Ok(self.compare(&Rat::from(floor.clone()).into())?.is_eq().then_some(floor))
    }
}
