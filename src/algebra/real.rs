//! Exact real algebraic numbers: a rational, or one root of a polynomial with an isolating interval.
//!
//! The polynomial's coefficients are integers, or polynomials in older roots. A root with its
//! ancestors is thus a triangular set with a box, and no primitive element is ever built. For example,
//! the fourth root of 2 can be the root of `y^2 - x` in (1, 2), over the root of `x^2 - 2` in (1, 2).
//!
//! Only the types are here. `root` approximates numbers, `comparison` orders them, and `minimal`
//! finds their minimal polynomials.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::descartes::Isolation;
use super::refinement::Refinement;
use super::{Dense, Poly, Rat, Var};

/// An `Algebraic` number may still be rational; [`Real::minimal`] finds out.
#[derive(Clone)]
pub(crate) enum Real {
    Rational(Rat),
    Algebraic(Arc<Root>),
}

/// A real root of an irreducible polynomial.
#[derive(Debug, PartialEq)]
pub(crate) struct IndexedRoot {
    pub poly: Dense,
    /// How many real roots lie below it.
    pub index: usize,
}

impl From<Rat> for Real {
    fn from(value: Rat) -> Self {
        Self::Rational(value)
    }
}

impl Real {
    pub const ZERO: Self = Self::Rational(Rat::ZERO);

    #[inline]
    pub fn as_rational(&self) -> Option<&Rat> {
        match self {
            Self::Rational(value) => Some(value),
            Self::Algebraic(_) => None,
        }
    }

    /// Whether the two are the same without any computing. They may be equal otherwise too.
    pub fn is_identical(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => a == b,
            (Self::Algebraic(a), Self::Algebraic(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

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

/// A simple root of its definition, and the only one in its interval. Workers share it, and the
/// interval only ever shrinks.
pub(crate) struct Root {
    /// Orders roots by age.
    pub(super) serial: u64,
    pub(super) definition: Definition,
    refinement: Mutex<Refinement>,
    /// The result of [`Real::minimal`], once it is known.
    pub(super) minimal: OnceLock<Real>,
    /// The result of [`Real::to_f64`], once it is known.
    pub(super) approximation: OnceLock<f64>,
}

impl Root {
    pub(super) fn new(definition: Definition, interval: Isolation) -> Arc<Self> {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        Arc::new(Self {
            serial: SERIAL.fetch_add(1, Ordering::Relaxed),
            definition,
            refinement: Mutex::new(Refinement::new(interval)),
            minimal: OnceLock::new(),
            approximation: OnceLock::new(),
        })
    }

    /// The guard must not be held across a checkpoint, where this worker may be paused.
    pub(super) fn refinement(&self) -> MutexGuard<'_, Refinement> {
        self.refinement.lock().unwrap_or_else(PoisonError::into_inner)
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
}

/// The roots of an integer polynomial, which may be reducible, in its isolating intervals.
pub(super) fn roots_in_intervals(poly: Dense, intervals: Vec<Isolation>) -> Vec<Real> {
    let poly = Arc::new(poly);
    let definition = || Definition::Integer { poly: poly.clone(), irreducible: false };
    intervals.into_iter().map(|interval| Real::Algebraic(Root::new(definition(), interval))).collect()
}
