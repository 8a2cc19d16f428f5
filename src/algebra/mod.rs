//! The exact kernel: polynomials, subresultants, factoring, real roots and algebraic points.

mod arithmetic;
mod cache;
mod checks;
mod degrees;
mod descartes;
mod division;
mod factor;
mod interval;
mod interval_checks;
mod irreducible;
mod line;
mod ljunggren;
mod modular;
mod monomial;
mod notation;
mod point;
mod poly;
mod probe;
mod real;
mod resultant;
mod ring;
mod rolle;
mod root;
mod roots;
mod signs;
mod size;
mod specialization;
mod subresultants;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod tower;
mod univariate;
mod wide;
mod zassenhaus;

pub(crate) use factor::Factor;
pub(crate) use interval::Interval;
pub(crate) use line::{Cut, Excluded, Exclusion, Line, Span};
pub(crate) use monomial::{Monomial, Power, Var};
pub(crate) use notation::{application, signed_numeral};
pub(crate) use point::Point;
pub(crate) use poly::{Poly, Term};
pub(crate) use real::{IndexedRoot, Real};
pub(crate) use root::Enclosure;
pub(crate) use signs::Signs;

pub(crate) use crate::flint::{Dense, Int, Rat, Sign};

pub(crate) type Map<K, V> = hashbrown::HashMap<K, V, rustc_hash::FxBuildHasher>;
pub(crate) type Set<K> = hashbrown::HashSet<K, rustc_hash::FxBuildHasher>;

/// The sign of a product.
pub(crate) fn times(a: Sign, b: Sign) -> Sign {
    (a as i8 * b as i8).cmp(&0)
}

/// Appends an item that is not there yet. For the short lists whose order must be repeatable.
pub(crate) fn push_new<T: PartialEq>(items: &mut Vec<T>, item: T) -> bool {
    let new = !items.contains(&item);
    if new {
        items.push(item);
    }
    new
}
