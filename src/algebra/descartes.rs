//! Real root isolation by Descartes' rule of signs and bisection.
//!
//! The polynomial is given exactly, or as a lower and an upper bound on each coefficient. Every
//! transformation here has non-negative weights, so bounds stay bounds.
//!
//! The positive roots, with multiplicity, are as many as the coefficients' sign changes, or an even number
//! fewer. So no change proves that there is no root, and one change that there is one, a simple one.
//! The roots of `p` in (0, 1) are counted as the positive roots of `(x + 1)^n * p(1 / (x + 1))`, and an
//! interval with more changes is halved. With exact coefficients that ends if `p` is squarefree.
//!
//! For example, `p = 3x^2 - 1` becomes `-x^2 - 2x + 2`, with one change. So `p` has one root in (0, 1).

use smallvec::SmallVec;

use super::{Dense, Int, Rat, Sign};
use crate::flint::permit_words;
use crate::scheduler::{Step, checkpoint};

/// The open interval from `low * 2^exponent` to `high * 2^exponent`. It holds one root, a simple
/// one, and the polynomial is not zero at either end.
#[derive(Clone, Debug)]
pub(super) struct Isolation {
    pub low: Int,
    pub high: Int,
    pub exponent: i64,
    pub sign_below: Sign,
}

impl Isolation {
    /// The interval of the opposite root, for `p(-x)`.
    fn reflected(&self) -> Self {
        Self { low: -&self.high, high: -&self.low, exponent: self.exponent, sign_below: self.sign_below.reverse() }
    }
}

pub(super) enum Outcome {
    /// In increasing order.
    Isolated(Vec<Isolation>),
    /// The polynomial is zero here, or its bounds are too wide to tell.
    Stuck(Rat),
}

/// A part of the positive axis that is still to be searched: from `low` to `low + 1`, times `2^exponent`.
struct Piece {
    /// The polynomial, moved and stretched so that the piece is its unit interval.
    bracket: Bracket,
    low: Int,
    exponent: i64,
}

/// One coefficient list, or a lower and an upper one.
#[derive(Clone)]
pub(super) struct Bracket(SmallVec<[Vec<Int>; 2]>);

impl Bracket {
    pub fn exact(poly: &Dense) -> Self {
        Self([poly.coefficients().to_vec()].into_iter().collect())
    }

    pub fn between(lower: Vec<Int>, upper: Vec<Int>) -> Self {
        Self([lower, upper].into())
    }

    fn degree(&self) -> usize {
        self.0[0].len() - 1
    }

    /// The sign of a coefficient, if its bounds agree on it.
    pub fn sign(&self, power: usize) -> Option<Sign> {
        let sign = self.0[0][power].sign();
        self.0.iter().all(|side| side[power].sign() == sign).then_some(sign)
    }

    fn nonzero_sign(&self, power: usize) -> Option<Sign> {
        self.sign(power).filter(|sign| sign.is_ne())
    }

    /// The most sign changes that the coefficients can have: a change at each unknown sign is never
    /// worse than none. The first and the last sign must be known. Then every polynomial within the
    /// bounds has a count of the same parity, so a result of 0 or 1 holds for them all.
    fn variations(&self) -> usize {
        let mut last = Sign::Equal;
        let mut changes = 0;
        for power in 0..=self.degree() {
            let sign = self.sign(power).unwrap_or(last.reverse());
            if sign.is_ne() {
                changes += usize::from(sign == last.reverse());
                last = sign;
            }
        }
        changes
    }

    /// `p(-x)`. Negating a coefficient swaps its bounds.
    fn reflected(&self) -> Self {
        let mut reflected = self.clone();
        for power in (1..=self.degree()).step_by(2) {
            for (side, opposite) in reflected.0.iter_mut().zip(self.0.iter().rev()) {
                side[power] = -&opposite[power];
            }
        }
        reflected
    }

    /// A positive multiple of `p(2^exponent * x)`.
    fn stretched(&self, exponent: i64) -> Step<Self> {
        let nonzero = self.0[0].iter().filter(|coefficient| !coefficient.is_zero()).count();
        permit_words((nonzero * self.degree() / 128).saturating_mul(exponent.unsigned_abs() as usize))?;
        let offset = (-exponent * self.degree() as i64).max(0);
        let stretch =
            |side: &Vec<Int>| side.iter().zip(0..).map(|(c, i)| c << (offset + exponent * i) as u64).collect();
        Ok(Self(self.0.iter().map(stretch).collect()))
    }

    /// `p(x + 1)`.
    fn shifted(mut self) -> Step<Self> {
        for side in &mut self.0 {
            Dense::shift_by_one(side)?;
        }
        Ok(self)
    }

    /// The outer coefficients that are counted here are the values at 1 and at 0. Each of those is
    /// zero, an earlier middle or the root bound, where the sign was found to be known.
    fn variations_on_unit_interval(&self) -> Step<usize> {
        let reversed = Self(self.0.iter().map(|side| side.iter().rev().cloned().collect()).collect());
        Ok(reversed.shifted()?.variations())
    }

    /// An exponent `k` with every positive root below `2^k`, by Kioustelidis' bound: twice the
    /// largest `|c / a|^(1 / j)`, where `a` leads and `c`, of the other sign, stands `j` places below.
    /// If `c` has `d` bits more than `a`, that root is below `2^((d + 1) / j) <= 2^(floor(d / j) + 1)`.
    /// Taking the worst of both sides makes it hold for every polynomial between them.
    fn positive_root_bound(&self) -> i64 {
        let degree = self.degree();
        let leading_bits = self.0.iter().map(|side| side[degree].bits()).min().unwrap_or(1) as i64;
        let opposite = self.sign(degree).map(Sign::reverse);
        let coefficients = self.0.iter().flat_map(|side| side[..degree].iter().enumerate());
        let exponent =
            |(power, c): (usize, &Int)| (c.bits() as i64 - leading_bits).div_euclid((degree - power) as i64) + 2;
        coefficients.filter(|(_, c)| Some(c.sign()) == opposite).map(exponent).max().unwrap_or(0)
    }

    /// The leading coefficient must have a known sign.
    pub fn isolate(&self) -> Step<Outcome> {
        if self.nonzero_sign(0).is_none() {
            return Ok(Outcome::Stuck(Rat::ZERO));
        }
        let mut roots = Vec::new();
        if let Some(place) = self.reflected().positive_roots(&mut roots)? {
            return Ok(Outcome::Stuck(-&place));
        }
        roots.reverse();
        for root in &mut roots {
            *root = root.reflected();
        }
        Ok(self.positive_roots(&mut roots)?.map_or(Outcome::Isolated(roots), Outcome::Stuck))
    }

    /// Appends the positive roots in order, or returns the place where it got stuck.
    fn positive_roots(&self, roots: &mut Vec<Isolation>) -> Step<Option<Rat>> {
        let variations = self.variations();
        if variations == 0 {
            return Ok(None);
        }
        let bound = self.positive_root_bound();
        let mut pending = vec![Piece { bracket: self.stretched(bound)?, low: Int::ZERO, exponent: bound }];
        while let Some(Piece { bracket, low, exponent }) = pending.pop() {
            checkpoint()?;
            let Some(sign_below) = bracket.nonzero_sign(0) else { return Ok(Some(Rat::dyadic(&low, exponent))) };
            let inside = if variations == 1 { 1 } else { bracket.variations_on_unit_interval()? };
            if inside == 1 {
                roots.push(Isolation { high: &low + &Int::ONE, low, exponent, sign_below });
            } else if inside > 1 {
                let left = bracket.stretched(-1)?;
                let start = &low << 1;
                let right = left.clone().shifted()?;
                let middle = &start + &Int::ONE;
                if right.nonzero_sign(0).is_none() {
                    return Ok(Some(Rat::dyadic(&middle, exponent - 1)));
                }
                pending.push(Piece { bracket: right, low: middle, exponent: exponent - 1 });
                pending.push(Piece { bracket: left, low: start, exponent: exponent - 1 });
            }
        }
        Ok(None)
    }
}
