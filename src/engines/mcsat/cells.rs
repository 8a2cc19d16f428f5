//! What must be projected so that premises cover the line over a whole cell, and not just the sample.

use super::premise::{Pivot, Premise, Refuter};
use crate::algebra::{Point, Poly, Real, Var, push_new};
use crate::cad::{Condition, Extent, Level, Projection, local_projection};
use crate::scheduler::Step;

/// The factors with `var`; the signs of the others are kept. If one of those is zero, so is the
/// polynomial on the whole line, and no other factor matters.
fn split_factors(projection: &mut Projection, poly: &Poly, var: Var) -> Step<Vec<Poly>> {
    projection.note_product(poly)?;
    let (with, without): (Vec<Poly>, Vec<Poly>) =
        poly.distinct_factors()?.into_iter().partition(|factor| factor.degree(var) > 0);
    for factor in &without {
        if projection.point.sign(factor)?.is_eq() {
            projection.add_irreducible(factor);
            return Ok(Vec::new());
        }
    }
    for factor in &without {
        projection.add_irreducible(factor);
    }
    Ok(with)
}

fn has_root(poly: &Poly, value: &Real, var: Var, point: &Point) -> Step<bool> {
    Ok(Real::locate(&point.line(poly, var)?.roots, |root| root, value)?.is_ok())
}

/// Only the equation must be delineable; the others need only keep their signs on its sections.
/// They do where their gcd with a factor keeps its degree, for then no common root comes or goes.
pub(super) fn project_on_equation(projection: &mut Projection, pivot: &Pivot, var: Var) -> Step {
    for factor in split_factors(projection, pivot.equation, var)? {
        let base = projection.delineate(&factor, var)?;
        for Refuter { root, constraint } in &pivot.refuters {
            if has_root(&factor, root, var, projection.point)? {
                for other in split_factors(projection, &constraint.poly, var)?.iter().filter(|other| **other != factor)
                {
                    projection.keep_gcd(&base, other, var)?;
                }
            }
        }
    }
    Ok(())
}

/// Each span must stay what it is, and keep reaching the next. The first holds where the factors of its
/// own premise are delineable together. For the second, the two roots that end one span and start
/// the next keep their order, as their factors are delineable and their gcd keeps its degree.
pub(super) fn project_covering(projection: &mut Projection, premises: &[Premise], var: Var) -> Step {
    let point = projection.point;
    let mut projected = Vec::new();
    let mut previous_end: Option<Poly> = None;
    for premise in premises {
        let factors = split_factors(projection, premise.atom.poly(), var)?;
        if push_new(&mut projected, premise.atom.poly()) {
            projection.lproj_h(&factors, var)?;
        }
        let factor_at = |value: Option<&Real>| match value {
            Some(value) => Ok(Extent::around(&factors, var, value, point)?.polys().next().cloned()),
            None => Ok(None),
        };
        let start = factor_at(premise.span.start.value())?;
        if let (Some(left), Some(right)) = (previous_end, start)
            && left != right
        {
            projection.keep_gcd(&point.reductum(&left, var)?, &point.reductum(&right, var)?, var)?;
        }
        previous_end = factor_at(premise.span.end.value())?;
    }
    Ok(())
}

/// The cell of Strzeboński's local projection, in the variables below `top`.
pub(super) fn cell_by_projection(
    polys: &[Poly],
    top: Var,
    point: &Point,
    place: &dyn Fn(Var) -> usize,
) -> Step<Vec<Condition>> {
    let mut conditions = Vec::new();
    let levels = local_projection(polys, point, place)?;
    for Level { var, polys: level } in levels.into_iter().filter(|level| level.var != top) {
        conditions.extend(Extent::around(&level, var, point.value(var), point)?.conditions(var, point)?);
    }
    Ok(conditions)
}
