//! Approximations of a root: rational bounds, balls and floats, from an interval that shrinks on demand.

use std::fmt;
use std::sync::Arc;

use super::balls::evaluate;
use super::descartes::Isolation;
use super::real::{Definition, Root};
use super::refinement::{BallTerm, Refinement};
use super::{Poly, Rat, Real, Var, checks};
use crate::flint::{Ball, permit_bits};
use crate::scheduler::{Step, charge, self_check, spend};

/// The accuracy that a root's float needs, with two bits for its rounding. Most roots have been
/// refined so far already, so searches for enough accuracy start here.
pub(super) const FLOAT_ACCURACY: u64 = 50;

/// Rationals on either side of a number.
pub(crate) struct Enclosure {
    pub low: Rat,
    pub high: Rat,
}

impl Real {
    /// The value within a relative error of 2^-48, unless the result is not a normal float.
    pub fn to_f64(&self) -> Step<f64> {
        match self {
            Self::Rational(value) => Ok(value.to_f64()),
            Self::Algebraic(root) => root.to_f64(),
        }
    }

    /// A ball with about so many right bits.
    pub fn ball(&self, precision: u64) -> Step<Ball> {
        match self {
            Self::Rational(value) => Ok(Ball::rational(value, precision)),
            Self::Algebraic(root) => root.ball(precision),
        }
    }

    /// Rationals on either side, or the number itself twice, that share about `bits` bits.
    pub fn bounds(&self, bits: u64) -> Step<Enclosure> {
        match self {
            Self::Rational(value) => Ok(Enclosure { low: value.clone(), high: value.clone() }),
            Self::Algebraic(root) => {
                root.refine(bits)?;
                Ok(root.bounds())
            }
        }
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Rational(value) => value.fmt(f),
            Self::Algebraic(root) => write!(f, "~{}", root.bounds().low.to_f64()),
        }
    }
}

impl Root {
    pub(super) fn interval(&self) -> Isolation {
        self.refinement().interval.clone()
    }

    pub(super) fn bounds(&self) -> Enclosure {
        let Isolation { low, high, exponent, .. } = &self.refinement().interval;
        Enclosure { low: Rat::dyadic(low, *exponent), high: Rat::dyadic(high, *exponent) }
    }

    pub(super) fn ball(&self, precision: u64) -> Step<Ball> {
        self.refine(precision)?;
        let Isolation { low, high, exponent, .. } = &self.refinement().interval;
        Ok(Ball::dyadic(low, *exponent).union(&Ball::dyadic(high, *exponent), precision + 8))
    }

    /// The value within a relative error of 2^-48, unless the result is not a normal float.
    fn to_f64(&self) -> Step<f64> {
        if let Some(&known) = self.approximation.get() {
            return Ok(known);
        }
        self.refine(FLOAT_ACCURACY)?;
        let approximation = *self.approximation.get_or_init(|| self.bounds().low.to_f64());
        self_check("a root's float is near both its bounds", || {
            let Enclosure { low, high } = self.bounds();
            Ok(checks::is_near(approximation, &low) && checks::is_near(approximation, &high))
        });
        Ok(approximation)
    }

    /// Shrinks the interval until its ends share about `bits` leading bits.
    fn refine(&self, bits: u64) -> Step {
        let is_accurate = |refinement: &Refinement| refinement.accuracy() >= bits as i64;
        if is_accurate(&self.refinement()) {
            return Ok(());
        }
        // Working on a copy keeps the lock free while this worker is paused.
        let mut refinement = self.refinement().clone();
        while !is_accurate(&refinement) {
            let precision = refinement.precision_for(bits);
            permit_bits(precision)?;
            let terms = self.term_balls(precision)?;
            while !is_accurate(&refinement) && refinement.precision_for(bits) == precision {
                spend(300)?;
                refinement.narrow(bits, &terms, precision)?;
            }
        }
        self.keep_if_narrower(refinement);
        Ok(())
    }

    /// Another worker may have gone further meanwhile, and be about to rely on that.
    fn keep_if_narrower(&self, refinement: Refinement) {
        let mut shared = self.refinement();
        if refinement.accuracy() > shared.accuracy() {
            *shared = refinement;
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

/// Balls around those of `roots` that occur in `polys`. The others are not refined, and get zero.
pub(super) fn balls_of(roots: &[Arc<Root>], polys: &[Poly], precision: u64) -> Step<Vec<Ball>> {
    let mut balls = Vec::with_capacity(roots.len());
    for (index, root) in roots.iter().enumerate() {
        let occurs = polys.iter().any(|poly| poly.degree(Var::at(index)) > 0);
        balls.push(if occurs { root.ball(precision)? } else { Ball::zero() });
    }
    Ok(balls)
}
