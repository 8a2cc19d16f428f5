//! Linear bounds in place of costly ones, which make a single cell smaller but far cheaper.
//!
//! A stand-in lies strictly between the sample and the root that it replaces, whose polynomial is then
//! one more that must stay outside the sector. So the cell is as valid as any other. Each polynomial
//! is replaced only so often, which keeps a search finite.

use std::hash::BuildHasher;

use super::{Boundary, Extent};
use crate::algebra::{Map, Poly, Rat, Real, Var};
use crate::scheduler::{Step, count};

/// A root of this degree or more is costly as a bound: up to degree 2, plain signs describe it.
const COSTLY_DEGREE: u32 = 3;
/// With more nonlinear polynomials than this at a level, a quadratic bound is costly too, as it may
/// need a resultant with each. A rule of thumb.
const MOST_UNCROWDED: usize = 2;
/// Each step closes half the gap to the root, or more. More steps give a larger cell, and a stand-in
/// with longer coefficients. A rule of thumb.
const APPROACH_STEPS: usize = 3;
/// The precision of the bounds from which a step takes its midpoint. It bears only on how far the
/// step goes: the result lies between the sample and the root at any precision.
const APPROACH_BITS: u64 = 30;

pub(crate) struct StandIns {
    /// How often each polynomial may be replaced.
    allowance: u64,
    /// By the polynomial's hash, so as not to keep every bound of a long search alive. Two with
    /// the same hash only share an allowance.
    used: Map<u64, u64>,
}

impl StandIns {
    pub fn new(allowance: u64) -> Self {
        Self { allowance, used: Map::default() }
    }

    /// The extent of `polys` around `sample`, with stand-ins for its costly bounds.
    pub(super) fn narrow(&mut self, extent: Extent, polys: &[Poly], var: Var, sample: &Real) -> Step<Extent> {
        let Extent::Sector(lower, upper) = extent else { return Ok(extent) };
        let nonlinear = polys.iter().filter(|poly| poly.degree(var) > 1 && is_multivariate(poly)).count();
        let costly_degree = if nonlinear > MOST_UNCROWDED { COSTLY_DEGREE - 1 } else { COSTLY_DEGREE };
        let lower = self.replace(lower, var, sample, costly_degree)?;
        let upper = self.replace(upper, var, sample, costly_degree)?;
        Ok(Extent::Sector(lower, upper))
    }

    fn replace(
        &mut self,
        bound: Option<Boundary>,
        var: Var,
        sample: &Real,
        costly_degree: u32,
    ) -> Step<Option<Boundary>> {
        let Some(Boundary { poly, value: root, .. }) = &bound else { return Ok(None) };
        let is_costly = |poly: &Poly| is_multivariate(poly) && poly.degree(var) >= costly_degree;
        if self.allowance == 0 || !is_costly(poly) || !self.use_allowance(poly) {
            return Ok(bound);
        }
        count("stand-ins", 1);
        let mut near = sample.clone();
        for _ in 0..APPROACH_STEPS {
            near = step_towards(near, root)?;
        }
        Ok(near.as_rational().map(|at| Boundary { poly: Poly::offset(var, at), index: 0, value: near.clone() }))
    }

    /// Whether the polynomial may be replaced once more. If so, that is counted.
    fn use_allowance(&mut self, poly: &Poly) -> bool {
        let hash = self.used.hasher().hash_one(poly);
        let used = self.used.entry(hash).or_default();
        if *used >= self.allowance {
            return false;
        }
        *used += 1;
        true
    }
}

fn is_multivariate(poly: &Poly) -> bool {
    poly.degrees().len() > 1
}

/// A simple rational strictly between `start` and `root`, past their midpoint if bounds tell them apart.
fn step_towards(start: Real, root: &Real) -> Step<Real> {
    let (low, high) = in_order(&start, root)?;
    let gap_start = low.bounds(APPROACH_BITS)?.high;
    let gap_end = high.bounds(APPROACH_BITS)?.low;
    let middle = &(&gap_start + &gap_end) / &Rat::from(2);
    let from = if gap_start < gap_end { middle.into() } else { start };
    let (low, high) = in_order(&from, root)?;
    Ok(Real::between(Some(low), Some(high))?.into())
}

fn in_order<'a>(a: &'a Real, b: &'a Real) -> Step<(&'a Real, &'a Real)> {
    Ok(if a.compare(b)?.is_lt() { (a, b) } else { (b, a) })
}
