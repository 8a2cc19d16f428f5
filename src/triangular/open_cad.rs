//! The open cells of a cylindrical decomposition. Their samples are rational, and they meet every
//! connected component of the set on which no polynomial vanishes.

use crate::algebra::{Point, Poly, Var, push_new};
use crate::cad::{Extent, Layer, stack};
use crate::scheduler::{Step, checkpoint, spend};

/// The open projection: leading coefficients, discriminants and resultants, in factors. The
/// polynomials must be irreducible and distinct, or a discriminant or resultant would be zero.
pub(super) fn oproj(polys: &[Poly], var: Var) -> Step<Vec<Poly>> {
    let (with, mut lower): (Vec<Poly>, Vec<Poly>) = polys.iter().cloned().partition(|poly| poly.degree(var) > 0);
    if with.iter().all(|poly| poly.degrees().len() == 1) {
        return Ok(lower);
    }
    for (place, poly) in with.iter().enumerate() {
        let resultants = with[..place].iter().map(|other| poly.resultant(other, var));
        for projected in [Ok(poly.leading_coefficient(var)), poly.discriminant(var)].into_iter().chain(resultants) {
            spend(20 * lower.len())?;
            projected?.distinct_factors()?.into_iter().for_each(|factor| _ = push_new(&mut lower, factor));
        }
    }
    Ok(lower)
}

pub(super) fn variables_of(polys: &[Poly]) -> Vec<Var> {
    polys.iter().flat_map(Poly::variables).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

/// The polynomials, followed by all their projections.
pub(super) fn with_projections(polys: &[Poly]) -> Step<Vec<Poly>> {
    let (mut all, mut rest) = (polys.to_vec(), polys.to_vec());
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
    let (mut levels, mut rest) = (Vec::new(), polys.to_vec());
    for &var in order.iter().rev() {
        levels.push((var, rest.iter().filter(|poly| poly.degree(var) > 0).cloned().collect()));
        rest = oproj(&rest, var)?;
    }
    lift(&levels, &mut Point::default(), None, visit)
}

fn lift(levels: &[(Var, Vec<Poly>)], point: &mut Point, wall: Option<&Poly>, visit: &mut Visitor) -> Step<bool> {
    spend(300)?;
    let Some(((var, polys), later)) = levels.split_last() else { return visit(point, wall) };
    for Layer { extent, .. } in stack(polys, *var, point)? {
        if let Extent::Sector(lower, _) = &extent {
            point.set(*var, &extent.span().sample()?)?;
            if !lift(later, point, lower.as_ref().map(|boundary| &boundary.poly), visit)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// The open augmented projected factors: each strict sign condition on them is connected.
pub(super) fn oaf(polys: &[Poly]) -> Step<Vec<Poly>> {
    let (mut all, mut level) = (Vec::new(), polys.to_vec());
    for var in variables_of(polys).into_iter().rev() {
        let mut next = 0;
        while let Some(poly) = level.get(next) {
            poly.derivative(var).distinct_factors()?.into_iter().for_each(|factor| _ = push_new(&mut level, factor));
            next += 1;
        }
        all.extend(level.iter().filter(|poly| poly.degree(var) > 0).cloned());
        level = oproj(&level, var)?;
    }
    Ok(all)
}
