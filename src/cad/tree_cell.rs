//! The cell around a sample, read off a partial complex tree that follows the sample alone.

use super::{Condition, Renaming, RootConstraint, extent_in_tree};
use crate::algebra::{Point, Poly, Var};
use crate::ccd::{Focus, Refiner, Tree};
use crate::formula::Constraint;
use crate::scheduler::Step;

/// A cell in all variables of `order` but the last, over which `polys` separate in the last.
pub(crate) fn cell_by_tree(
    equation: Option<&Poly>,
    polys: &[Poly],
    order: Vec<Var>,
    point: &Point,
) -> Step<Vec<Condition>> {
    let (depth, renaming) = (order.len() - 1, Renaming::new(order));
    let sample = Point::from_values(renaming.order[..depth].iter().map(|&var| point.value(var).clone()))?;
    let (mut tree, mut path) = (Tree::default(), vec![0; depth]);
    let mut refiner = Refiner::new(&mut tree, Some(Focus { point: &sample, path: &mut path, guides: &[] }));
    for (poly, is_equation) in
        equation.map(|poly| (poly, true)).into_iter().chain(polys.iter().map(|poly| (poly, false)))
    {
        refiner.intersect_above(&renaming.forward(poly), is_equation)?;
    }
    let mut conditions = Vec::new();
    for (level, &var) in renaming.order[..depth].iter().enumerate() {
        for condition in extent_in_tree(&tree, &path[..=level], &sample)?.conditions(Var::at(level), &sample)? {
            conditions.push(match condition {
                Condition::Sign(own) => Condition::Sign(Constraint::new(&renaming.back(&own.poly), own.signs)),
                Condition::Root(own) => {
                    Condition::Root(RootConstraint { poly: renaming.back(&own.poly).normalized(), var, ..own })
                }
            });
        }
    }
    Ok(conditions)
}
