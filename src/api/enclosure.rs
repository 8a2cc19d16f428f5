//! Results that are not known to be algebraic.

use std::fmt;

use crate::algebra::{self, Rat};
use crate::formula::Value;
use crate::scheduler::Step;
use crate::smtlib::{RealFormat, bits_for, decimal_ends, enclosure_text, places_between, transcendental_text};
use crate::solver::Optimum;

/// For an optimum that is known exactly.
const PLACES_OF_OPTIMUM: u16 = 20;

/// Two decimals that are proved to lie on either side of a number.
#[derive(Clone, Debug, PartialEq)]
pub struct Enclosure {
    ends: [String; 2],
    approximation: f64,
    text: String,
}

impl Enclosure {
    fn between(low: &Rat, high: &Rat, places: u32) -> Self {
        Self {
            ends: decimal_ends(low, high, places),
            approximation: (&(low + high) / &Rat::from(2)).to_f64(),
            text: enclosure_text(low, high, places),
        }
    }

    /// `None` if the value is no number.
    pub(super) fn of_value(value: &Value, places: u16) -> Step<Option<Self>> {
        if !matches!(value, Value::Real(_) | Value::Transcendental(_)) {
            return Ok(None);
        }
        let algebra::Enclosure { low, high } = value.bounds(bits_for(places.into()))?;
        let mut enclosure = Self::between(&low, &high, places.into());
        if let Value::Transcendental(number) = value {
            enclosure.text = transcendental_text(number, RealFormat::Smtcomp, places.into(), true)?;
        }
        Ok(Some(enclosure))
    }

    /// `None` for an unbounded objective.
    pub(super) fn of_optimum(optimum: Optimum) -> Step<Option<Self>> {
        match optimum {
            Optimum::Enclosed([low, high]) => Ok(Some(Self::between(&low, &high, places_between(&low, &high)))),
            Optimum::Attained(number) | Optimum::Approached(number) => {
                Self::of_value(&Value::Real(number), PLACES_OF_OPTIMUM)
            }
            Optimum::Unbounded => Ok(None),
        }
    }

    /// The lower end, in decimal digits.
    pub fn low(&self) -> &str {
        &self.ends[0]
    }

    /// The upper end, in decimal digits.
    pub fn high(&self) -> &str {
        &self.ends[1]
    }

    /// A float near the middle.
    pub fn to_f64(&self) -> f64 {
        self.approximation
    }
}

/// In SMT-LIB: a term for a transcendental number that has one, and else `(enclosure LOW HIGH)`.
impl fmt::Display for Enclosure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}
