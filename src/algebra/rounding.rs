//! The integers next to a real number, and those in a subset of the line.

use super::{Enclosure, Excluded, Int, Rat, Real, Span};
use crate::scheduler::Step;

/// The first precision tried. It is doubled until at most one integer lies within the bounds.
const FIRST_BITS: u64 = 32;

impl Real {
    pub fn floor(&self) -> Step<Int> {
        if let Some(rational) = self.as_rational() {
            return Ok(rational.floor());
        }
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

/// The integers from `least` to `greatest`, of which there is at least one. A missing end is infinite.
struct Run {
    least: Option<Int>,
    greatest: Option<Int>,
}

impl Run {
    fn nearest(&self, target: &Int) -> Int {
        let raised = self.least.as_ref().map_or(target, |least| least.max(target));
        self.greatest.as_ref().map_or(raised, |greatest| greatest.min(raised)).clone()
    }
}

impl Span {
    fn integers(&self) -> Step<Option<Run>> {
        let as_real = |integer: &Int| Real::from(Rat::from(integer.clone()));
        let mut least = self.start.value().map(Real::floor).transpose()?;
        if let Some(floor) = &mut least
            && !self.start.is_below(&as_real(floor))?
        {
            *floor += &Int::ONE;
        }
        let mut greatest = self.end.value().map(Real::floor).transpose()?;
        if let Some(floor) = &mut greatest
            && self.end.is_below(&as_real(floor))?
        {
            *floor = &*floor - &Int::ONE;
        }
        let is_empty = matches!((&least, &greatest), (Some(least), Some(greatest)) if least > greatest);
        Ok((!is_empty).then_some(Run { least, greatest }))
    }

    /// The span's integer that is nearest to zero, if it has any.
    pub fn integer_sample(&self) -> Step<Option<Int>> {
        Ok(self.integers()?.map(|run| run.nearest(&Int::ZERO)))
    }
}

impl<R: Clone> Excluded<R> {
    fn runs_left(&self) -> Step<Vec<Run>> {
        self.gaps()?.iter().filter_map(|gap| gap.integers().transpose()).collect()
    }

    /// The integer left that is nearest to the floor of `target`. Of two, it is the greater.
    pub fn nearest_integer_left(&self, target: &Rat) -> Step<Option<Int>> {
        let target = target.floor();
        let candidates = self.runs_left()?.into_iter().rev().map(|run| run.nearest(&target));
        Ok(candidates.min_by_key(|candidate| (candidate - &target).abs()))
    }

    /// `None` if there are infinitely many.
    pub fn count_integers_left(&self) -> Step<Option<Int>> {
        let add = |count: Int, run: &Run| Some(&(&count + &Int::ONE) + &(run.greatest.as_ref()? - run.least.as_ref()?));
        Ok(self.runs_left()?.iter().try_fold(Int::ZERO, add))
    }
}
