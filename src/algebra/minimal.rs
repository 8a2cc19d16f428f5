//! The minimal polynomial of a real algebraic number.
//!
//! Resultants with the base turn a definition into an integer polynomial that vanishes at the number.
//! Exactly one of its irreducible factors does so too, and the number's bounds tell which. For example,
//! the root of `y^2 - x` over the square root of 2 has the resultant `y^4 - 2`, which is irreducible.

use std::sync::Arc;

use super::real::{Definition, Root};
use super::root::FLOAT_ACCURACY;
use super::roots::line_of_dense;
use super::tower::Tower;
use super::{Dense, Enclosure, IndexedRoot, Poly, Rat, Real, Var};
use crate::flint::LONGEST_STEP;
use crate::scheduler::Step;

impl Real {
    /// The real roots of a polynomial, each defined by its irreducible factor. Those of the lowest degree come first.
    pub(super) fn minimal_roots_of(poly: &Poly) -> Step<Vec<Self>> {
        let mut factors: Vec<Dense> = poly.distinct_factors()?.iter().map(Poly::to_dense).collect();
        factors.sort_by_key(Dense::degree);
        minimal_roots(factors)
    }

    /// The same number, with any factor of an integer definition that it does not need removed.
    /// That only makes later work cheaper, so it is left out where it is costly itself.
    pub(super) fn as_coordinate(&self) -> Step<Self> {
        let Self::Algebraic(root) = self else { return Ok(self.clone()) };
        match &root.definition {
            Definition::Integer { poly, .. } if poly.factoring_time() <= LONGEST_STEP => self.minimal(),
            _ => Ok(self.clone()),
        }
    }

    /// The same number as a rational, or as a root of an irreducible integer polynomial.
    pub fn minimal(&self) -> Step<Self> {
        let Self::Algebraic(root) = self else { return Ok(self.clone()) };
        if let Some(known) = root.minimal.get() {
            return Ok(known.clone());
        }
        let minimal = match &root.definition {
            Definition::Integer { irreducible: true, .. } => return Ok(self.clone()),
            Definition::Integer { poly, .. } => factor_with_root(poly, root)?,
            // The resultant is then the characteristic polynomial of an element of a field, which is a power of the minimal one.
            Definition::Relative { .. } if root.is_in_field_of_base() => {
                self.root_of(vec![eliminate_base(root)?.to_dense().squarefree_part()?])?
            }
            Definition::Relative { .. } => {
                self.root_of(eliminate_base(root)?.distinct_factors()?.iter().map(Poly::to_dense).collect())?
            }
        };
        Ok(root.minimal.get_or_init(|| minimal).clone())
    }

    /// This number among the roots of some irreducible polynomials, one of which vanishes at it.
    fn root_of(&self, factors: Vec<Dense>) -> Step<Self> {
        let mut candidates = minimal_roots(factors)?;
        let mut bits = FLOAT_ACCURACY;
        while candidates.len() > 1 {
            let Enclosure { low, high } = self.bounds(bits)?;
            let bounds = candidates.iter().map(|candidate| candidate.bounds(bits)).collect::<Step<Vec<_>>>()?;
            let overlapping =
                candidates.into_iter().zip(bounds).filter(|(_, bounds)| bounds.low <= high && low <= bounds.high);
            candidates = overlapping.map(|(candidate, _)| candidate).collect();
            bits *= 2;
        }
        Ok(candidates.pop().expect("the polynomial vanishes at the number"))
    }

    /// `None` for a rational number.
    pub fn indexed_root(&self) -> Step<Option<IndexedRoot>> {
        let Self::Algebraic(root) = self.minimal()? else { return Ok(None) };
        let poly = root.poly().normalized().to_dense();
        let index = Self::locate(&line_of_dense(&poly)?.roots, |root| root, &Self::Algebraic(root))?;
        Ok(Some(IndexedRoot { poly, index: index.expect("a number is a root of its polynomial") }))
    }
}

/// The real roots of irreducible polynomials, each defined by its own.
fn minimal_roots(factors: Vec<Dense>) -> Step<Vec<Real>> {
    let mut roots = Vec::new();
    for factor in factors.into_iter().map(Arc::new) {
        for root in line_of_dense(&factor)?.roots {
            roots.push(match root {
                Real::Algebraic(root) => irreducible_root(factor.clone(), &root)?,
                rational => rational,
            });
        }
    }
    Ok(roots)
}

/// The root of an irreducible polynomial in the interval of `root`.
fn irreducible_root(poly: Arc<Dense>, root: &Root) -> Step<Real> {
    if let [b, a] = poly.coefficients() {
        return Ok(Rat::new(&-b, a).into());
    }
    let mut interval = root.interval();
    interval.sign_below = poly.sign_in_steps(&Rat::dyadic(&interval.low, interval.exponent))?;
    Ok(Real::Algebraic(Root::new(Definition::Integer { poly, irreducible: true }, interval)))
}

/// The same root, defined by the irreducible factor of `poly` that has it.
fn factor_with_root(poly: &Dense, root: &Root) -> Step<Real> {
    let Enclosure { low, high } = root.bounds();
    let factors = Poly::from_dense(poly, Var(0)).factors()?;
    // The root is simple and alone in its interval, so just one factor changes its sign there.
    for factor in factors.iter().map(|factor| factor.poly.to_dense()) {
        if factor.changes_sign(&low, &high)? {
            return irreducible_root(Arc::new(factor), root);
        }
    }
    unreachable!("one factor has the root")
}

/// An integer polynomial that vanishes at the root, by resultants with its base. The root is
/// simple, so it moves analytically with the base, and contents can be dropped without losing it.
/// That in turn keeps every resultant from being zero.
fn eliminate_base(root: &Root) -> Step<Poly> {
    let tower = Tower::over(root.base());
    let mut poly = root.poly();
    for (index, definition) in tower.triangular_set().iter().enumerate().rev() {
        if poly.degree(Var::at(index)) > 0 {
            poly = poly.primitive_part(tower.free_variable())?;
        }
        if poly.degree(Var::at(index)) > 0 {
            poly = poly.resultant(definition, Var::at(index))?.normalized();
        }
    }
    Ok(poly)
}
