//! The self-check of a single cell: its polynomials' signs at a second point.

use super::Extent;
use crate::algebra::{Point, Poly, Real, Var};
use crate::scheduler::Step;

/// One coordinate of a cell, with the polynomials whose last variable it is.
pub(super) struct CellLevel {
    pub var: Var,
    pub extent: Extent,
    pub polys: Vec<Poly>,
}

/// The levels come from the last variable down. In a sector the point moves up and down by turns.
pub(super) fn keeps_signs_elsewhere(levels: &[CellLevel], sample: &Point) -> Step<bool> {
    let mut point = sample.clone();
    for (number, level) in levels.iter().rev().enumerate() {
        let Some(value) = value_inside(level, &point, number % 2 == 0)? else { return Ok(false) };
        point.set(level.var, &value)?;
        for poly in &level.polys {
            if point.sign(poly)? != sample.sign(poly)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// `None` if over this point a bound is missing, or the sector is empty.
fn value_inside(level: &CellLevel, point: &Point, moves_up: bool) -> Step<Option<Real>> {
    let mut ends = Vec::new();
    for (boundary, _) in level.extent.boundaries() {
        let line = point.line(&boundary.poly, level.var)?;
        let Some(root) = line.roots.get(boundary.index) else { return Ok(None) };
        ends.push(root.clone());
    }
    let Extent::Sector(lower, upper) = &level.extent else { return Ok(ends.pop()) };
    if let [low, high] = &ends[..]
        && low.compare(high)?.is_ge()
    {
        return Ok(None);
    }
    let low = lower.as_ref().and(ends.first());
    let high = upper.as_ref().and(ends.last());
    let middle = Real::from(Real::between(low, high)?);
    let value = if moves_up { Real::between(Some(&middle), high)? } else { Real::between(low, Some(&middle))? };
    Ok(Some(value.into()))
}
