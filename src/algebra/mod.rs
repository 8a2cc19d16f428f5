//! The exact kernel: polynomials, subresultants, factoring, real roots and algebraic points.
//!
//! | For | See |
//! |---|---|
//! | What a polynomial is, and its text | `monomial`, `poly`, `notation` |
//! | Sums, products, quotients, gcds, values | `arithmetic`, `division`, `specialization`, `fraction` |
//! | Resultants and discriminants | `resultant`, which chooses `subresultants` or `modular` with its `prime_field` |
//! | Irreducible factors | `factoring/` |
//! | Finitely many solutions, modulo primes | `groebner/` |
//! | Real algebraic numbers | `real`, `root`, `refinement`, `comparison`, `minimal` |
//! | Isolating real roots | `roots`, which chooses `descartes` or `rolle`; `root_list` |
//! | Signs and roots over a point | `point`, `tower`, `tower_roots`, `number_field`, `balls` |
//! | Sets of signs, and of real numbers | `signs`, `line` |
//! | Intervals of floats | `interval`, `interval_arithmetic`, `interval_checks` |
//! | Self-checks | `checks/`, and `probe` for values modulo a prime |
//! | The way to FLINT, limits on size, remembered results | `ring`, `size`, `cache` |

mod arithmetic;
mod balls;
mod cache;
mod checks;
mod comparison;
mod descartes;
mod division;
mod factoring;
mod fraction;
mod groebner;
mod interval;
mod interval_arithmetic;
mod interval_checks;
mod line;
mod minimal;
mod modular;
mod monomial;
mod notation;
mod number_field;
mod point;
mod poly;
mod prime_field;
mod probe;
mod real;
mod refinement;
mod resultant;
mod ring;
mod rolle;
mod root;
mod root_list;
mod roots;
mod rounding;
mod signs;
mod size;
mod specialization;
mod subresultants;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod tower;
mod tower_roots;

pub(crate) use factoring::{Factor, Factors};
pub(crate) use fraction::{Fraction, power};
pub(crate) use groebner::Parametrization;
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
