//! One real root of a polynomial, with an interval that shrinks on demand.
//!
//! The polynomial's coefficients are integers, or polynomials in older roots. A root with its
//! ancestors is thus a triangular set with a box, and no primitive element is ever built.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::descartes::Isolation;
use super::tower::{balls_of, evaluate};
use super::{Dense, Int, Poly, Rat, Real, Var, checks};
use crate::flint::{Ball, permit_bits};
use crate::scheduler::{Step, charge, self_check, spend};

/// The least number of bits that a refinement step tries to gain.
const LEAST_GAIN: u64 = 3;

pub(super) enum Definition {
    Integer {
        poly: Arc<Dense>,
        irreducible: bool,
    },
    /// Variable `i` of each coefficient stands for `base[i]`. The base holds its members' bases,
    /// oldest first, and the leading coefficient is not zero there.
    Relative {
        base: Vec<Arc<Root>>,
        coefficients: Arc<[Poly]>,
    },
}

/// A term of a definition, with its coefficient evaluated.
struct BallTerm {
    power: usize,
    coefficient: Ball,
}

/// Rationals on either side of a number.
pub(crate) struct Enclosure {
    pub low: Rat,
    pub high: Rat,
}

struct State {
    interval: Isolation,
    gain: u64,
    /// The extra precision that cancellation in the polynomial has been seen to need.
    slack: u64,
}

pub(crate) struct Root {
    /// Orders roots by age.
    pub(super) serial: u64,
    pub(super) definition: Definition,
    state: Mutex<State>,
    pub(super) minimal: OnceLock<Real>,
    approximation: OnceLock<f64>,
}

impl Root {
    pub(super) fn new(definition: Definition, interval: Isolation) -> Arc<Self> {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        Arc::new(Self {
            serial: SERIAL.fetch_add(1, Ordering::Relaxed),
            definition,
            state: Mutex::new(State { interval, gain: LEAST_GAIN, slack: 32 }),
            minimal: OnceLock::new(),
            approximation: OnceLock::new(),
        })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn base(&self) -> &[Arc<Self>] {
        match &self.definition {
            Definition::Integer { .. } => &[],
            Definition::Relative { base, .. } => base,
        }
    }

    /// The defining polynomial, in the variable after those of the base.
    pub(super) fn poly(&self) -> Poly {
        match &self.definition {
            Definition::Integer { poly, .. } => Poly::from_dense(poly, Var(0)),
            Definition::Relative { base, coefficients } => Poly::from_coefficients(coefficients, Var::at(base.len())),
        }
    }

    pub(super) fn interval(&self) -> Isolation {
        self.state().interval.clone()
    }

    pub(super) fn bounds(&self) -> Enclosure {
        let Isolation { low, high, exponent, .. } = &self.state().interval;
        Enclosure { low: Rat::dyadic(low, *exponent), high: Rat::dyadic(high, *exponent) }
    }

    pub(super) fn ball(&self, precision: u64) -> Step<Ball> {
        self.refine(precision)?;
        let Isolation { low, high, exponent, .. } = &self.state().interval;
        Ok(Ball::dyadic(low, *exponent).union(&Ball::dyadic(high, *exponent), precision + 8))
    }

    /// The value within a relative error of 2^-48, unless the result is not a normal float.
    pub(super) fn to_f64(&self) -> Step<f64> {
        if let Some(&known) = self.approximation.get() {
            return Ok(known);
        }
        self.refine(50)?;
        let approximation = *self.approximation.get_or_init(|| self.bounds().low.to_f64());
        self_check("a root's float is near both its bounds", || {
            let Enclosure { low, high } = self.bounds();
            Ok(checks::is_near(approximation, &low) && checks::is_near(approximation, &high))
        });
        Ok(approximation)
    }

    /// Shrinks the interval until its ends share about `bits` leading bits.
    pub(super) fn refine(&self, bits: u64) -> Step {
        if self.state().interval.accuracy() >= bits as i64 {
            return Ok(());
        }
        // Working on a copy keeps the lock free while this worker is paused.
        let mut state = {
            let shared = self.state();
            State { interval: shared.interval.clone(), ..*shared }
        };
        while state.interval.accuracy() < bits as i64 {
            let precision = bits + state.slack + 8;
            permit_bits(precision)?;
            let terms = self.term_balls(precision)?;
            while state.interval.accuracy() < bits as i64 && bits + state.slack + 8 == precision {
                spend(300)?;
                let wanted = (bits as i64 - state.interval.accuracy()) as u64 + 2;
                state.gain = state.gain.min(wanted).max(LEAST_GAIN);
                state.narrow(&terms, precision)?;
            }
        }
        self.keep_if_narrower(state);
        Ok(())
    }

    /// Another worker may have gone further meanwhile, and be about to rely on that.
    fn keep_if_narrower(&self, state: State) {
        let mut shared = self.state();
        if state.interval.accuracy() > shared.interval.accuracy() {
            *shared = state;
        }
    }

    /// From the highest power down.
    fn term_balls(&self, precision: u64) -> Step<Vec<BallTerm>> {
        match &self.definition {
            Definition::Integer { poly, .. } => {
                Ok(poly.terms().rev().map(|(power, c)| BallTerm { power, coefficient: Ball::dyadic(c, 0) }).collect())
            }
            Definition::Relative { base, coefficients } => {
                charge(5 * coefficients.len());
                let balls = balls_of(base, coefficients, precision)?;
                let terms = coefficients.iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
                terms.map(|(power, c)| Ok(BallTerm { power, coefficient: evaluate(c, &balls, precision)? })).collect()
            }
        }
    }
}

impl Isolation {
    /// The number of leading bits that the two ends share, roughly and from below: the width is
    /// less than `2^-accuracy` times the size of either end.
    fn accuracy(&self) -> i64 {
        self.low.bits().min(self.high.bits()) as i64 - (&self.high - &self.low).bits() as i64 - 1
    }
}

impl State {
    /// One step of Abbott's quadratic interval refinement: test a narrow interval around the
    /// secant's zero, and ask for twice the bits next time if the root was in it.
    fn narrow(&mut self, terms: &[BallTerm], precision: u64) -> Step {
        let interval = &mut self.interval;
        let missing = (self.gain + 2).saturating_sub((&interval.high - &interval.low).bits());
        (interval.low, interval.high) = (&interval.low << missing, &interval.high << missing);
        interval.exponent -= missing as i64;
        let exponent = interval.exponent;
        let value_at = |place: &Int| {
            let (x, mut value) = (Ball::dyadic(place, exponent), Ball::zero());
            let mut reached = terms[0].power;
            for term in terms {
                value.multiply_by_power(&x, reached - term.power, precision)?;
                value.add(&term.coefficient, precision);
                reached = term.power;
            }
            value.multiply_by_power(&x, reached, precision)?;
            Ok(value)
        };
        let width = &interval.high - &interval.low;
        let guess = &interval.low + &secant(&value_at(&interval.low)?, &value_at(&interval.high)?, &width);
        let reach = &width >> self.gain;
        let mut unclear = 0;
        let mut test = |interval: &mut Isolation, place: Int| {
            if interval.low < place && place < interval.high {
                match value_at(&place)?.sign().filter(|sign| sign.is_ne()) {
                    Some(sign) if sign == interval.sign_below => interval.low = place,
                    Some(_) => interval.high = place,
                    None => unclear += 1,
                }
            }
            Ok(())
        };
        test(interval, &guess - &reach)?;
        test(interval, &guess + &reach)?;
        if &interval.high - &interval.low <= &reach << 1 {
            self.gain *= 2;
        } else {
            self.gain /= 2;
            test(interval, &(&interval.low + &interval.high) >> 1)?;
        }
        if unclear > 0 {
            self.slack += self.slack / 2 + 16;
        }
        Ok(())
    }
}

/// Where the line through two values of opposite sign, `width` apart, meets zero.
fn secant(left: &Ball, right: &Ball, width: &Int) -> Int {
    let ((a, _, a_exponent), (b, _, b_exponent)) = (left.bounds(), right.bounds());
    // At a high degree one value can dwarf the other, and aligning the two would be costly.
    let lead = (a.bits() as i64 + a_exponent) - (b.bits() as i64 + b_exponent);
    if lead.unsigned_abs() > width.bits() + 2 && !a.is_zero() && !b.is_zero() {
        return if lead > 0 { width - &Int::ONE } else { Int::ZERO };
    }
    let common = a_exponent.min(b_exponent);
    let (a, b) = (&a.abs() << (a_exponent - common) as u64, &b.abs() << (b_exponent - common) as u64);
    let total = &a + &b;
    if total.is_zero() { width >> 1 } else { (width * &a).div_floor(&total) }
}
