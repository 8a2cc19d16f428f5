//! Semi-algebraic sets as unions of systems, and operations on them (algorithms 4 and 5 of the 2011
//! paper). A union is the two lists together, and a complement the difference from the empty system.

use super::lists::{try_all, try_any, try_flat_map};
use super::{Component, System, find_real_point};
use crate::formula::{Formula, Formulas, Node};
use crate::scheduler::{Step, checkpoint, spend};

/// The disjunctive normal form of a formula without flags or quantifiers.
pub(crate) fn systems_of(formulas: &Formulas, formula: Formula) -> Step<Vec<System>> {
    spend(100)?;
    let is_negated = formula.is_negated();
    match *formulas.node(formula) {
        Node::And(ref parts) if is_negated => try_flat_map(parts, |&part| systems_of(formulas, !part)),
        Node::And(ref parts) => {
            let mut systems = vec![System::default()];
            for &part in parts.iter() {
                systems = intersection(&systems, &systems_of(formulas, part)?)?;
            }
            Ok(systems)
        }
        Node::Ite([condition, then, otherwise]) => {
            let branch = |guard: Formula, value: Formula| {
                intersection(&systems_of(formulas, guard)?, &systems_of(formulas, value.negated_if(is_negated))?)
            };
            let mut systems = branch(condition, then)?;
            systems.extend(branch(!condition, otherwise)?);
            Ok(systems)
        }
        _ => {
            let constraint = formulas.constraint(formula).expect("the formula has no flag or quantifier");
            Ok(vec![System(vec![constraint])])
        }
    }
}

pub(crate) fn intersection(left: &[System], right: &[System]) -> Step<Vec<System>> {
    let mut both = Vec::new();
    for first in left {
        for second in right {
            spend(100 + 10 * first.0.len() * second.0.len())?;
            both.extend(first.and(&second.0));
        }
    }
    Ok(both)
}

/// Disjoint systems with solutions, one for each constraint of `removed` that can be the first to fail.
fn without(system: &System, removed: &System) -> Step<Vec<System>> {
    let mut parts = Vec::new();
    for (place, failing) in removed.0.iter().enumerate() {
        let holding = &removed.0[..place];
        if let Some(part) = system.and(holding.iter().chain([&failing.negated()]))
            && find_real_point(&part)?.is_some()
        {
            parts.push(part);
        }
    }
    Ok(parts)
}

/// Unless `right` has no system at all, no system of the result is empty.
pub(crate) fn difference(left: &[System], right: &[System]) -> Step<Vec<System>> {
    let mut rest = left.to_vec();
    for removed in right {
        rest = try_flat_map(&rest, |system| without(system, removed))?;
    }
    Ok(rest)
}

pub(super) fn is_included(inner: &[System], outer: &[System]) -> Step<bool> {
    try_all(inner, |system| Ok(difference(std::slice::from_ref(system), outer)?.is_empty()))
}

/// Drops each component that lies in another. They go one at a time, so of two equal ones one stays.
pub(crate) fn remove_redundant_components(components: &mut Vec<Component>) -> Step {
    for place in (0..components.len()).rev() {
        let component = components.remove(place);
        if !try_any(components, |other| lies_in(&component, other))? {
            components.insert(place, component);
        }
    }
    Ok(())
}

/// A larger dimension settles most pairs, and so does one point. Both can only keep a component.
fn lies_in(inner: &Component, outer: &Component) -> Step<bool> {
    if outer.chain.height() > inner.chain.height() {
        return Ok(false);
    }
    checkpoint()?;
    Ok(outer.holds(&inner.sample)? && is_included(&inner.systems(), &outer.systems())?)
}
