//! The open cells of a cylindrical decomposition. Their samples are rational, and they meet every
//! connected component of the set on which no polynomial vanishes.
//!
//! That set is open, so each of its components has an open cell in it. Over an open cell of the
//! projection no leading coefficient, discriminant or resultant vanishes, so the roots are simple and
//! keep their order, and nothing more need be projected.

use std::collections::BTreeSet;

use super::lists::push_new_factors;
use super::orthant::Orthant;
use crate::algebra::{Point, Poly, Signs, Var, push_new};
use crate::cad::{Extent, Layer, Level, stack};
use crate::scheduler::{Step, checkpoint, spend};

/// The open projection: leading coefficients, discriminants and resultants, in factors. The
/// polynomials must be irreducible and distinct, or a discriminant or resultant would be zero.
pub(super) fn oproj(polys: &[Poly], var: Var) -> Step<Vec<Poly>> {
    let (upper, mut lower): (Vec<Poly>, Vec<Poly>) = polys.iter().cloned().partition(|poly| poly.degree(var) > 0);
    // With no other variable, everything that would be projected is a number.
    if upper.iter().all(|poly| poly.degrees().len() == 1) {
        return Ok(lower);
    }
    for (place, poly) in upper.iter().enumerate() {
        let of_poly_alone = [Ok(poly.leading_coefficient(var)), poly.discriminant(var)];
        let resultants = upper[..place].iter().map(|other| poly.resultant(other, var));
        for projected in of_poly_alone.into_iter().chain(resultants) {
            spend(20 * lower.len())?;
            push_new_factors(&mut lower, &projected?)?;
        }
    }
    Ok(lower)
}

/// The variables that occur, the smallest first.
pub(super) fn variables_of(polys: &[Poly]) -> Vec<Var> {
    let variables: BTreeSet<Var> = polys.iter().flat_map(Poly::variables).collect();
    variables.into_iter().collect()
}

/// The polynomials, followed by all their projections.
pub(super) fn with_projections(polys: &[Poly]) -> Step<Vec<Poly>> {
    let mut all = polys.to_vec();
    let mut rest = polys.to_vec();
    for var in variables_of(polys).into_iter().rev() {
        rest = oproj(&rest, var)?;
        for poly in &rest {
            checkpoint()?;
            push_new(&mut all, poly.clone());
        }
    }
    Ok(all)
}

/// Gets a sample, and the polynomial whose root parts its cell from the one before in its stack.
type Visitor<'a> = dyn FnMut(&mut Point, Option<&Poly>) -> Step<bool> + 'a;

/// Visits a sample of each open cell of some irreducible polynomials, until `visit` says no.
pub(super) fn for_each_sample(polys: &[Poly], order: &[Var], visit: &mut Visitor) -> Step<bool> {
    for_each_sample_in(&Orthant::default(), polys, order, visit)
}

/// The same within an orthant. A polynomial with no zero inside it bounds no cell there, and need not be projected.
pub(super) fn for_each_sample_in(orthant: &Orthant, polys: &[Poly], order: &[Var], visit: &mut Visitor) -> Step<bool> {
    let orthant = orthant.interior();
    let mut levels = Vec::new();
    let mut rest = polys.to_vec();
    for &var in order.iter().rev() {
        rest.retain(|poly| orthant.may_vanish(poly));
        if orthant.signs(var) != Signs::ANY {
            push_new(&mut rest, Poly::variable(var));
        }
        levels.push(Level { var, polys: rest.iter().filter(|poly| poly.degree(var) > 0).cloned().collect() });
        rest = oproj(&rest, var)?;
    }
    lift(&levels, &orthant, &mut Point::default(), None, visit)
}

/// The levels come from the last variable down.
fn lift(
    levels: &[Level],
    orthant: &Orthant,
    point: &mut Point,
    crossed: Option<&Poly>,
    visit: &mut Visitor,
) -> Step<bool> {
    spend(300)?;
    let Some((Level { var, polys }, later)) = levels.split_last() else { return visit(point, crossed) };
    for Layer { extent, .. } in stack(polys, *var, point)? {
        if let Extent::Sector(lower, _) = &extent {
            point.set(*var, &extent.span().sample()?)?;
            let is_inside = orthant.signs(*var).allows(point.sign(&Poly::variable(*var))?);
            if is_inside && !lift(later, orthant, point, lower.as_ref().map(|boundary| &boundary.poly), visit)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// The open augmented projected factors: each strict sign condition on them is connected.
pub(super) fn oaf(polys: &[Poly]) -> Step<Vec<Poly>> {
    let mut all = Vec::new();
    let mut level = polys.to_vec();
    for var in variables_of(polys).into_iter().rev() {
        // The list grows until it is closed under derivatives.
        let mut next = 0;
        while let Some(poly) = level.get(next) {
            let derivative = poly.derivative(var);
            push_new_factors(&mut level, &derivative)?;
            next += 1;
        }
        all.extend(level.iter().filter(|poly| poly.degree(var) > 0).cloned());
        level = oproj(&level, var)?;
    }
    Ok(all)
}
