//! One cell around one sample, built level by level (Nalbach, Ábrahám, Specht, Brown, Davenport
//! and England 2024). Only the roots next to the sample must keep their places, so few resultants
//! are needed. Where one vanishes, further subresultant coefficients follow, as in Hong's
//! projection: all rests on signs alone, and a nullified polynomial is no special case.
//!
//! The cell is connected, holds the sample, and every polynomial that was added keeps its sign on it.
//! That follows by induction on the levels. Each level adds polynomials in earlier variables, whose
//! signs make its bounds continuous functions and keep every other root from crossing them. Over the
//! connected cell below, the extent is then connected too, and each of its polynomials vanishes on all
//! of it or nowhere. The caller must have given the sample a value for every variable that occurs.
//!
//! For example, take `x^2 + y^2 - 1` and `y - x - 2` at the origin. In `y` the sample lies between the
//! circle's roots. Its discriminant adds `x - 1` and `x + 1`. The line is above, so its resultant with
//! the upper bound adds `2x^2 + 4x + 3`, which has no real root. The cell is the open disc.

use super::checks::{CellLevel, keeps_signs_elsewhere};
use super::{Boundary, Condition, Extent, KeptExtent, KeptLevel, Level, Projection, StandIns};
use crate::algebra::{Poly, Real, Var};
use crate::scheduler::{Step, count, self_check};

impl Projection<'_> {
    /// Conditions that hold at the sample and keep the sign of every polynomial added so far.
    pub fn cell(&mut self, stand_ins: &mut StandIns) -> Step<Vec<Condition>> {
        self.build_cell(stand_ins, false)
    }

    /// The same cell, with the bounds of its highest sector allowed. An open set that misses the cell misses this too.
    ///
    /// Only the highest level is relaxed, as no bound depends on it. Then each new point is the end of a
    /// segment of the cell. With all levels relaxed, `x > 0 and x*y > x^2` would gain the whole line `x = 0`,
    /// which is more than its closure.
    pub fn relaxed_cell(&mut self, stand_ins: &mut StandIns) -> Step<Vec<Condition>> {
        self.build_cell(stand_ins, true)
    }

    fn build_cell(&mut self, stand_ins: &mut StandIns, mut may_relax: bool) -> Step<Vec<Condition>> {
        let mut conditions = Vec::new();
        let mut levels = Vec::new();
        while let Some(Level { var, polys }) = self.pop_level() {
            let sample = self.point.value(var);
            let widest = Extent::around(&polys, var, sample, self.point)?;
            let extent = stand_ins.narrow(widest, &polys, var, sample)?;
            self.keep_signs_on(&extent, &polys, var)?;
            let is_closed = std::mem::take(&mut may_relax) && matches!(extent, Extent::Sector(..));
            count("relaxed-cells", is_closed.into());
            let open = extent.conditions(var, self.point)?.into_iter();
            conditions.extend(open.map(|condition| if is_closed { condition.relaxed() } else { condition }));
            if let Some(kept) = &mut self.kept {
                let extent = KeptExtent::from(&extent).closed_if(is_closed);
                kept.levels.push(KeptLevel { var, extent, polys: polys.clone() });
            }
            levels.push(CellLevel { var, extent, polys });
        }
        self_check("another point of the cell has the same signs", || keeps_signs_elsewhere(&levels, self.point));
        Ok(conditions)
    }

    /// Keeps an extent what it is over the sample, with no root of `polys` entering or leaving it.
    pub fn keep_signs_on(&mut self, extent: &Extent, polys: &[Poly], var: Var) -> Step {
        match extent {
            Extent::Section(section) => self.keep_signs_on_section(section, polys, var),
            Extent::Sector(lower, upper) => self.keep_signs_on_sector(lower.as_ref(), upper.as_ref(), polys, var),
        }
    }

    /// Only the section's polynomial need be delineable: see [`Self::keep_gcd`].
    fn keep_signs_on_section(&mut self, section: &Boundary, polys: &[Poly], var: Var) -> Step {
        let base = self.delineate(&section.poly, var)?;
        for poly in polys.iter().filter(|poly| **poly != section.poly) {
            self.keep_gcd(&base, poly, var)?;
        }
        Ok(())
    }

    /// All polynomials are made delineable, so their roots move continuously, and one can enter only
    /// through the bound on its own side. That pair is kept, and the pair of bounds, which also keeps
    /// out the bounds' other roots.
    fn keep_signs_on_sector(
        &mut self,
        lower: Option<&Boundary>,
        upper: Option<&Boundary>,
        polys: &[Poly],
        var: Var,
    ) -> Step {
        let floor = lower.map(|bound| self.delineate(&bound.poly, var)).transpose()?;
        let ceiling = upper.map(|bound| self.delineate(&bound.poly, var)).transpose()?;
        if let (Some(floor), Some(ceiling)) = (&floor, &ceiling)
            && floor != ceiling
        {
            self.keep_gcd(floor, ceiling, var)?;
        }
        let inside = Real::from(Real::between(lower.map(|bound| &bound.value), upper.map(|bound| &bound.value))?);
        let is_bound = |poly: &Poly| lower.into_iter().chain(upper).any(|bound| bound.poly == *poly);
        for poly in polys.iter().filter(|poly| !is_bound(poly)) {
            let reductum = self.delineate(poly, var)?;
            let line = self.point.line(poly, var)?;
            let roots_below = Real::locate(&line.roots, |root| root, &inside)?.unwrap_or_else(|place| place);
            if let Some(floor) = &floor
                && roots_below > 0
            {
                self.keep_gcd(floor, &reductum, var)?;
            }
            if let Some(ceiling) = &ceiling
                && roots_below < line.roots.len()
            {
                self.keep_gcd(ceiling, &reductum, var)?;
            }
        }
        Ok(())
    }
}
