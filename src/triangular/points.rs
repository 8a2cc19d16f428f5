//! The solutions of a system that has finitely many.

use std::cmp::Ordering;

use super::Component;
use crate::algebra::{Real, Var};
use crate::scheduler::Step;

/// Every point of the components, once, in lexicographic order. `None` if there are infinitely many.
pub(crate) fn distinct_points(components: &[Component], dimension: usize) -> Step<Option<Vec<Vec<Real>>>> {
    if components.iter().any(|component| component.chain.height() < dimension) {
        return Ok(None);
    }
    let mut points: Vec<Vec<Real>> = Vec::new();
    for point in components.iter().map(Component::points).collect::<Step<Vec<_>>>()?.concat() {
        let point: Vec<Real> = (0..dimension).map(|index| point.value(Var::at(index)).clone()).collect();
        let orders: Vec<Ordering> = points.iter().map(|known| compare_points(known, &point)).collect::<Step<_>>()?;
        if !orders.contains(&Ordering::Equal) {
            points.insert(orders.partition_point(|order| order.is_lt()), point);
        }
    }
    Ok(Some(points))
}

fn compare_points(left: &[Real], right: &[Real]) -> Step<Ordering> {
    for (a, b) in left.iter().zip(right) {
        let order = a.compare(b)?;
        if order.is_ne() {
            return Ok(order);
        }
    }
    Ok(Ordering::Equal)
}
