//! Raises the cell by one level, on which each of the level's polynomials has one sign.
//!
//! On a section that is theorem 3. In a sector, all roots are continuous. Those at or beyond a bound stay there, as
//! they keep their order with it. So none is inside anywhere, and theorem 4 applies, unless the polynomial is
//! nullified.

use std::cmp::Ordering;
use std::rc::Rc;

use super::judgements::{Cell, Delineable, Value};
use super::membership::Literals;
use super::step::{Bound, Extent, Level};
use crate::algebra::{Poly, Root, Var};
use crate::meter::spend;
use crate::refusal::{Checked, Refusal, require};

/// A bound that exists over the whole cell.
struct Wall {
    owner: Rc<Delineable>,
    root: Root,
}

pub(super) fn add(cell: &mut Cell, level: &Level, literals: &Literals) -> Checked {
    let var = level.var;
    require(!cell.point.has(var), "its variable is that of a lower level")?;
    let wall = |cell: &mut Cell, bound: &Bound, side: Ordering, place: &str| {
        wall(cell, var, bound, side, literals).map_err(|refusal| refusal.within(place))
    };
    // The level's own polynomials must not count as invariant before it is finished.
    let mut values = Vec::new();
    let sample = match &level.extent {
        Extent::Section(bound) => {
            let section = wall(cell, bound, Ordering::Equal, "the section")?;
            values.extend(judge_each(cell, level, |cell, poly| on_section(cell, var, &section, poly))?);
            values.push((section.owner.poly.clone(), Value::Zero));
            section.root
        }
        Extent::Sector { lower, upper } => {
            let lower =
                lower.as_ref().map(|bound| wall(cell, bound, Ordering::Greater, "the lower bound")).transpose()?;
            let upper = upper.as_ref().map(|bound| wall(cell, bound, Ordering::Less, "the upper bound")).transpose()?;
            let sector = Sector { var, lower, upper };
            sector.check_bounds(cell)?;
            values.extend(judge_each(cell, level, |cell, poly| sector.keep_out(cell, poly))?);
            values.extend(sector.walls().map(|wall| (wall.owner.poly.clone(), Value::NotZero)));
            let (low, high) = (sector.lower.map(|wall| wall.root), sector.upper.map(|wall| wall.root));
            Root::Rational(cell.point.between(low.as_ref(), high.as_ref())?)
        }
    };
    cell.point.set(var, sample);
    cell.invariants.extend(values);
    Ok(())
}

/// Normalizes a polynomial, and checks that its variables suit the level.
fn admit(cell: &Cell, poly: &Poly, var: Var) -> Checked<Poly> {
    spend(poly.size())?;
    let variables = poly.variables();
    require(variables.contains(&var), "it lacks the level's variable")?;
    require(
        variables.iter().all(|&other| other == var || cell.point.has(other)),
        "it has a variable of no lower level",
    )?;
    Ok(poly.normalized()?.poly)
}

fn judge_each(
    cell: &mut Cell,
    level: &Level,
    judge: impl Fn(&mut Cell, &Poly) -> Checked<Value>,
) -> Checked<Vec<(Poly, Value)>> {
    let mut values = Vec::new();
    for (poly, number) in level.polys.iter().zip(1..) {
        let place = |refusal: Refusal| refusal.within(format_args!("polynomial {number}"));
        let poly = admit(cell, poly, level.var).map_err(place)?;
        let value = judge(cell, &poly).map_err(place)?;
        values.push((poly, value));
    }
    Ok(values)
}

/// Checks that the bound exists, and that the literals put `var` on this side of it.
fn wall(cell: &mut Cell, var: Var, bound: &Bound, side: Ordering, literals: &Literals) -> Checked<Wall> {
    let owner = cell.delineate(&admit(cell, &bound.poly, var)?, var)?;
    let root = owner.roots.get(bound.index).ok_or_else(|| Refusal::new("there is no such root"))?.clone();
    literals.require_side(&mut cell.point, var, &owner, bound.index, side)?;
    Ok(Wall { owner, root })
}

fn on_section(cell: &mut Cell, var: Var, section: &Wall, poly: &Poly) -> Checked<Value> {
    if *poly == section.owner.poly {
        return Ok(Value::Zero);
    }
    let are_coprime =
        cell.pair(&section.owner.reductum, poly, var).map_err(|refusal| refusal.within("with the section"))?;
    Ok(if are_coprime { Value::NotZero } else { Value::Unknown })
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
            let pair = cell.pair(&lower.owner.reductum, &upper.owner.reductum, self.var);
            pair.map_err(|refusal| refusal.within("the two bounds"))?;
            require(cell.point.compare(&lower.root, &upper.root)?.is_lt(), "the bounds are not in order")?;
        }
        for wall in self.walls() {
            self.keep_out(cell, &wall.owner.poly).map_err(|refusal| refusal.within("the polynomial of a bound"))?;
        }
        Ok(())
    }

    /// Checks that no root of `poly` is in the sector, over the whole cell.
    fn keep_out(&self, cell: &mut Cell, poly: &Poly) -> Checked<Value> {
        let other = cell.delineate(poly, self.var)?;
        let mut above = &other.roots[..];
        if let Some(lower) = &self.lower {
            let count_below = cell.point.locate(&lower.root, above)?.map_or_else(|place| place, |place| place + 1);
            above = &above[count_below..];
            if count_below > 0 {
                let pair = cell.pair(&lower.owner.reductum, &other.reductum, self.var);
                pair.map_err(|refusal| refusal.within("with the lower bound"))?;
            }
        }
        if let Some(next) = above.first() {
            const CAUSE: &str = "it has a root in the sector";
            let upper = self.upper.as_ref().ok_or_else(|| Refusal::new(CAUSE))?;
            require(cell.point.compare(&upper.root, next)?.is_le(), CAUSE)?;
            let pair = cell.pair(&upper.owner.reductum, &other.reductum, self.var);
            pair.map_err(|refusal| refusal.within("with the upper bound"))?;
        }
        Ok(if other.reductum.is_zero() { Value::Zero } else { Value::NotZero })
    }
}
