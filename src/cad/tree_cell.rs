//! The cell around a sample, read off a partial complex tree that follows the sample alone.

use super::{Condition, Renaming, RootConstraint, extent_in_tree};
use crate::algebra::{Point, Poly, Var};
use crate::ccd::{Focus, Refiner, Tree};
use crate::formula::Constraint;
use crate::scheduler::Step;

/// A cell in all variables of `order` but the last, over which `polys` separate in the last.
/// With an equation, they need do so only on its zeros.
pub(crate) fn cell_by_tree(
    equation: Option<&Poly>,
    polys: &[Poly],
    order: Vec<Var>,
    point: &Point,
) -> Step<Vec<Condition>> {
    let depth = order.len() - 1;
    let renaming = Renaming::new(order);
    let sample = Point::from_values(renaming.order[..depth].iter().map(|&var| point.value(var).clone()))?;
    let mut tree = Tree::default();
    let mut path = vec![0; depth];
    let mut refiner = Refiner::new(&mut tree, Some(Focus { point: &sample, path: &mut path, sections: &[] }));
    if let Some(equation) = equation {
        refiner.intersect_above(&renaming.forward(equation), true)?;
    }
    for poly in polys {
        refiner.intersect_above(&renaming.forward(poly), false)?;
    }
    let mut conditions = Vec::new();
    for level in 0..depth {
        let extent = extent_in_tree(&tree, &path[..=level], &sample)?;
        for condition in extent.conditions(Var::at(level), &sample)? {
            conditions.push(renamed_back(condition, &renaming));
        }
    }
    Ok(conditions)
}

fn renamed_back(condition: Condition, renaming: &Renaming) -> Condition {
    match condition {
        Condition::Sign(Constraint { poly, signs }) => Condition::Sign(Constraint::new(&renaming.back(&poly), signs)),
        Condition::Root(root) => {
            let poly = renaming.back(&root.poly).normalized();
            Condition::Root(RootConstraint { poly, var: renaming.order[root.var.index()], ..root })
        }
    }
}
