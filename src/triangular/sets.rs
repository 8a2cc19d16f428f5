//! Semi-algebraic sets as unions of systems, and operations on them (algorithms 4 and 5 of the 2011
//! paper). A union is the two lists together, and a complement the difference from the empty system.

use super::{Component, find_real_point};
use crate::algebra::{Point, Poly, Signs, push_new};
use crate::formula::{Constraint, Formula, Formulas, Node};
use crate::scheduler::{Step, checkpoint, spend};

/// A conjunction of constraints.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct System(pub Vec<Constraint>);

impl System {
    pub fn equations(&self) -> Vec<Poly> {
        self.0.iter().filter(|own| own.is_equation()).map(|own| own.poly.clone()).collect()
    }

    pub fn inequalities(&self) -> Vec<Constraint> {
        self.0.iter().filter(|own| !own.is_equation()).cloned().collect()
    }

    /// Irreducible polynomials that vanish at no solution.
    pub(super) fn nonzero_factors(&self) -> Step<Vec<Poly>> {
        let mut factors = Vec::new();
        for strict in self.0.iter().filter(|own| own.is_strict()) {
            strict.poly.distinct_factors()?.into_iter().for_each(|factor| _ = push_new(&mut factors, factor));
        }
        Ok(factors)
    }

    pub fn holds(&self, point: &Point) -> Step<bool> {
        self.0.iter().try_fold(true, |all, own| Ok(all && own.holds(point)?))
    }

    /// With more constraints; `None` if two on one polynomial exclude each other.
    fn and<'a>(&self, more: impl IntoIterator<Item = &'a Constraint>) -> Option<Self> {
        let mut all = self.0.clone();
        for constraint in more {
            match all.iter_mut().find(|own| own.poly == constraint.poly) {
                Some(own) => own.signs = Some(own.signs & constraint.signs).filter(|&signs| signs != Signs::NONE)?,
                None => all.push(constraint.clone()),
            }
        }
        Some(Self(all))
    }
}

/// The disjunctive normal form of a formula without flags or quantifiers.
pub(crate) fn systems_of(formulas: &Formulas, formula: Formula) -> Step<Vec<System>> {
    spend(100)?;
    let (flip, of) = (formula.is_negated(), |part: Formula| systems_of(formulas, part));
    match *formulas.node(formula) {
        Node::And(ref parts) if flip => Ok(parts.iter().map(|&part| of(!part)).collect::<Step<Vec<_>>>()?.concat()),
        Node::And(ref parts) => {
            parts.iter().try_fold(vec![System::default()], |all, &part| intersection(&all, &of(part)?))
        }
        Node::Ite([condition, then, otherwise]) => Ok([
            intersection(&of(condition)?, &of(then.negated_if(flip))?)?,
            intersection(&of(!condition)?, &of(otherwise.negated_if(flip))?)?,
        ]
        .concat()),
        _ => Ok(vec![System(vec![formulas.constraint(formula).expect("the formula has no flag or quantifier")])]),
    }
}

pub(crate) fn intersection(left: &[System], right: &[System]) -> Step<Vec<System>> {
    let mut both = Vec::new();
    for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
        spend(100 + 10 * a.0.len() * b.0.len())?;
        both.extend(a.and(&b.0));
    }
    Ok(both)
}

/// Disjoint systems, one for each constraint of `removed` that can be the first to fail.
fn failures(system: &System, removed: &System) -> impl Iterator<Item = System> {
    (0..removed.0.len()).filter_map(|first| system.and(removed.0[..first].iter().chain([&removed.0[first].negated()])))
}

/// Unless `right` has no system at all, no system of the result is empty.
pub(crate) fn difference(left: &[System], right: &[System]) -> Step<Vec<System>> {
    right.iter().try_fold(left.to_vec(), |systems, removed| {
        let mut rest = Vec::new();
        for part in systems.iter().flat_map(|system| failures(system, removed)) {
            if find_real_point(&part)?.is_some() {
                rest.push(part);
            }
        }
        Ok(rest)
    })
}

pub(super) fn is_included(inner: &[System], outer: &[System]) -> Step<bool> {
    inner.iter().try_fold(true, |all, system| Ok(all && difference(std::slice::from_ref(system), outer)?.is_empty()))
}

/// Drops each component that lies in another. One point settles most pairs, and so does a larger
/// dimension; both can only keep a component. They go one at a time, so of two equal ones one stays.
pub(crate) fn remove_redundant_components(components: &mut Vec<Component>) -> Step {
    for place in (0..components.len()).rev() {
        let own = components.remove(place);
        let holds_own = |other: &Component| {
            checkpoint()?;
            Ok(other.holds(&own.sample)? && is_included(&own.systems(), &other.systems())?)
        };
        if !components.iter().try_fold(false, |found, other| {
            Ok(found || other.chain.height() <= own.chain.height() && holds_own(other)?)
        })? {
            components.insert(place, own);
        }
    }
    Ok(())
}
