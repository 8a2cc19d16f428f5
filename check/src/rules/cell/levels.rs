//! Raises the cell by one level, on which each of the level's polynomials has one sign.
//!
//! On a section that is theorem 3. In a sector, all roots are continuous. Those at or beyond a bound stay there, as
//! they keep their order with it. So none is inside anywhere, and theorem 4 applies, unless the polynomial is
//! nullified.

use std::rc::Rc;

use super::judgements::{Cell, Delineable};
use super::membership::is_on_side;
use super::step::{Extent, Level};
use crate::algebra::{Poly, Root, Signs, Var};
use crate::meter::spend;
use crate::refusal::{Checked, Refusal, require};
use crate::store::NamedRoot;

/// A bound that exists over the whole cell.
struct Wall {
    owner: Rc<Delineable>,
    root: Root,
}

pub(super) fn add(cell: &mut Cell, level: &Level) -> Checked {
    let var = level.var;
    require(!cell.point.has(var), "its variable is that of a lower level")?;
    let mut wall =
        |bound: &NamedRoot, sides, place| wall(cell, var, bound, sides).map_err(|refusal| refusal.within(place));
    // The level's own polynomials must not count as invariant before it is finished.
    let sample = match &level.extent {
        Extent::Section(bound) => {
            let Wall { owner, root } = wall(bound, Signs::EQ, "the section")?;
            judge_each(cell, level, |cell, poly| {
                if *poly == owner.poly { Ok(()) } else { cell.pair(&owner.reductum, poly, var, "with the section") }
            })?;
            cell.invariants.insert(owner.poly.clone(), Some(true));
            root
        }
        Extent::Sector { lower, upper, is_closed } => {
            let on_bound = if *is_closed { Signs::EQ } else { Signs::NONE };
            let lower = lower.as_ref().map(|bound| wall(bound, Signs::GT | on_bound, "the lower bound")).transpose()?;
            let upper = upper.as_ref().map(|bound| wall(bound, Signs::LT | on_bound, "the upper bound")).transpose()?;
            let sector = Sector { var, lower, upper };
            sector.check_bounds(cell)?;
            judge_each(cell, level, |cell, poly| sector.keep_out(cell, poly))?;
            cell.invariants.extend(sector.walls().map(|wall| (wall.owner.poly.clone(), None)));
            let [low, high] = [&sector.lower, &sector.upper].map(|side| side.as_ref().map(|wall| &wall.root));
            Root::Rational(cell.point.between(low, high)?)
        }
    };
    cell.point.set(var, sample);
    cell.invariants.extend(level.polys.iter().map(|poly| (poly.clone(), None)));
    Ok(())
}

/// Checks that the variables of a polynomial suit the level.
fn admit(cell: &Cell, poly: &Poly, var: Var) -> Checked {
    spend(poly.size())?;
    require(poly.degree(var) > 0, "it lacks the level's variable")?;
    require(cell.is_beneath(poly, var), "it has a variable of no lower level")
}

fn judge_each(cell: &mut Cell, level: &Level, judge: impl Fn(&mut Cell, &Poly) -> Checked) -> Checked {
    for (poly, number) in level.polys.iter().zip(1..) {
        let judged = admit(cell, poly, level.var).and_then(|()| judge(cell, poly));
        judged.map_err(|refusal| refusal.within(format_args!("polynomial {number}")))?;
    }
    Ok(())
}

/// Checks that the bound exists, and that the literals put `var` on one of these sides of it.
fn wall(cell: &mut Cell, var: Var, bound: &NamedRoot, sides: Signs) -> Checked<Wall> {
    admit(cell, &bound.poly, var)?;
    let owner = cell.delineate(&bound.poly, var)?;
    let root = owner.roots.get(bound.index).ok_or_else(|| Refusal::new("there is no such root"))?.clone();
    let is_inside = is_on_side(cell, var, bound, &owner, sides)?;
    require(is_inside, "the literals do not put the variable on the right side of it")?;
    Ok(Wall { owner, root })
}

struct Sector {
    var: Var,
    lower: Option<Wall>,
    upper: Option<Wall>,
}

impl Sector {
    fn walls(&self) -> impl Iterator<Item = &Wall> {
        self.lower.iter().chain(&self.upper)
    }

    fn check_bounds(&self, cell: &mut Cell) -> Checked {
        if let (Some(lower), Some(upper)) = (&self.lower, &self.upper) {
            cell.pair(&lower.owner.reductum, &upper.owner.reductum, self.var, "the two bounds")?;
            require(cell.point.compare(&lower.root, &upper.root)?.is_lt(), "the bounds are not in order")?;
        }
        for wall in self.walls() {
            self.keep_out(cell, &wall.owner.poly).map_err(|refusal| refusal.within("the polynomial of a bound"))?;
        }
        Ok(())
    }

    /// Checks that no root of `poly` is in the sector, over the whole cell.
    fn keep_out(&self, cell: &mut Cell, poly: &Poly) -> Checked {
        let other = cell.delineate(poly, self.var)?;
        let mut above = &other.roots[..];
        if let Some(lower) = &self.lower {
            let count_below = cell.point.locate(&lower.root, above)?.map_or_else(|place| place, |place| place + 1);
            above = &above[count_below..];
            if count_below > 0 {
                cell.pair(&lower.owner.reductum, &other.reductum, self.var, "with the lower bound")?;
            }
        }
        if let Some(next) = above.first() {
            const CAUSE: &str = "it has a root in the sector";
            let upper = self.upper.as_ref().ok_or_else(|| Refusal::new(CAUSE))?;
            require(cell.point.compare(&upper.root, next)?.is_le(), CAUSE)?;
            cell.pair(&upper.owner.reductum, &other.reductum, self.var, "with the upper bound")?;
        }
        Ok(())
    }
}
