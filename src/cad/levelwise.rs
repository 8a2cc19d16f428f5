//! One cell around one sample, built level by level (Nalbach, Ábrahám, Specht, Brown, Davenport
//! and England 2024). Only the roots next to the sample must keep their places, so few resultants
//! are needed. Where one vanishes, further subresultant coefficients follow, as in Hong's
//! projection: all rests on signs alone, and a nullified polynomial is no special case.

use std::hash::BuildHasher;

use super::checks::{CellLevel, keeps_signs_elsewhere};
use super::{Boundary, Condition, Extent, Level, Projection};
use crate::algebra::{Map, Poly, Rat, Real, Var};
use crate::scheduler::{Step, count, self_check};

/// A root of this degree or more is costly as a bound.
const COSTLY_DEGREE: u32 = 3;

/// Linear bounds in place of costly ones make a cell smaller but far cheaper. Each polynomial is
/// replaced only so often, which keeps a search finite. A stand-in lies strictly between the sample
/// and the root that it replaces, whose polynomial is then one more that must stay outside.
pub(crate) struct StandIns {
    allowance: u64,
    /// By the polynomial's hash, so as not to keep every bound of a long search alive. Two with
    /// the same hash only share an allowance.
    used: Map<u64, u64>,
}

impl StandIns {
    pub fn new(allowance: u64) -> Self {
        Self { allowance, used: Map::default() }
    }

    fn replace(&mut self, bound: Option<Boundary>, var: Var, sample: &Real, crowded: bool) -> Step<Option<Boundary>> {
        let is_costly =
            |poly: &Poly| poly.degrees().len() > 1 && poly.degree(var) >= COSTLY_DEGREE - u32::from(crowded);
        let Some(Boundary { poly, value, .. }) =
            bound.as_ref().filter(|bound| self.allowance > 0 && is_costly(&bound.poly))
        else {
            return Ok(bound);
        };
        let hash = self.used.hasher().hash_one(poly);
        let used = self.used.entry(hash).or_default();
        if *used >= self.allowance {
            return Ok(bound);
        }
        *used += 1;
        count("stand-ins", 1);
        let mut near = sample.clone();
        for _ in 0..3 {
            let (low, high) = if near.compare(value)?.is_lt() { (&near, value) } else { (value, &near) };
            let (low, high) = (low.bounds(30)?.high, high.bounds(30)?.low);
            let middle = &(&low + &high) / &Rat::from(2);
            let from = if low < high { middle.into() } else { near };
            let (low, high) = if from.compare(value)?.is_lt() { (&from, value) } else { (value, &from) };
            near = Real::between(Some(low), Some(high))?.into();
        }
        Ok(near.as_rational().map(|at| Boundary { poly: Poly::offset(var, at), index: 0, value: near.clone() }))
    }
}

impl Projection<'_> {
    /// Conditions that hold at the sample and keep the sign of every polynomial added so far.
    pub fn into_cell(mut self, stand_ins: &mut StandIns) -> Step<Vec<Condition>> {
        let mut conditions = Vec::new();
        let mut levels = Vec::new();
        while let Some(Level { var, polys }) = self.pop_level() {
            let sample = self.point.value(var);
            let extent = match Extent::around(&polys, var, sample, self.point)? {
                Extent::Sector(lower, upper) => {
                    let crowded =
                        polys.iter().filter(|poly| poly.degree(var) > 1 && poly.degrees().len() > 1).count() > 2;
                    Extent::Sector(
                        stand_ins.replace(lower, var, sample, crowded)?,
                        stand_ins.replace(upper, var, sample, crowded)?,
                    )
                }
                section => section,
            };
            self.keep_signs_on(&extent, &polys, var)?;
            conditions.extend(extent.conditions(var, self.point)?);
            levels.push(CellLevel { var, extent, polys });
        }
        self_check("another point of the cell has the same signs", || keeps_signs_elsewhere(&levels, self.point));
        Ok(conditions)
    }

    /// Keeps an extent what it is over the sample, with no root of `polys` entering or leaving it.
    ///
    /// On a section, the others need not be delineable: see [`Self::keep_gcd`]. For a sector all are,
    /// so their roots move continuously, and one can enter only through the bound on its own side.
    /// That pair is kept, and the pair of bounds, which also keeps out the bounds' other roots.
    pub fn keep_signs_on(&mut self, extent: &Extent, polys: &[Poly], var: Var) -> Step {
        let (lower, upper) = match extent {
            Extent::Section(section) => {
                let base = self.delineate(&section.poly, var)?;
                return polys
                    .iter()
                    .filter(|poly| **poly != section.poly)
                    .try_for_each(|poly| self.keep_gcd(&base, poly, var));
            }
            Extent::Sector(lower, upper) => (lower.as_ref(), upper.as_ref()),
        };
        let mut base_of = |bound: Option<&Boundary>| bound.map(|bound| self.delineate(&bound.poly, var)).transpose();
        let (floor, ceiling) = (base_of(lower)?, base_of(upper)?);
        if let (Some(floor), Some(ceiling)) = (&floor, &ceiling)
            && floor != ceiling
        {
            self.keep_gcd(floor, ceiling, var)?;
        }
        let inside = Real::from(Real::between(lower.map(|bound| &bound.value), upper.map(|bound| &bound.value))?);
        for poly in polys.iter().filter(|poly| extent.polys().all(|bound| bound != *poly)) {
            let (reductum, line) = (self.delineate(poly, var)?, self.point.line(poly, var)?);
            let place = Real::locate(&line.roots, |root| root, &inside)?.unwrap_or_else(|place| place);
            for (bound, has_roots_beyond) in [(&floor, place > 0), (&ceiling, place < line.roots.len())] {
                if let Some(bound) = bound.as_ref().filter(|_| has_roots_beyond) {
                    self.keep_gcd(bound, &reductum, var)?;
                }
            }
        }
        Ok(())
    }
}
