//! What a single cell rests on, as a checker needs it to build the cell again.

use super::extent::{Boundary, Extent};
use crate::algebra::{Factors, Poly, Var};
use crate::scheduler::Step;

/// The real root of `poly` that has `index` others below it.
pub(crate) struct RootIndex {
    pub poly: Poly,
    pub index: usize,
}

/// An extent, without its place over the sample.
pub(crate) enum KeptExtent {
    Section(RootIndex),
    Sector(Option<RootIndex>, Option<RootIndex>),
    /// A sector with its bounds.
    Closure(Option<RootIndex>, Option<RootIndex>),
}

impl KeptExtent {
    pub(super) fn closed_if(self, is_closed: bool) -> Self {
        match self {
            Self::Sector(lower, upper) if is_closed => Self::Closure(lower, upper),
            other => other,
        }
    }
}

impl From<&Extent> for KeptExtent {
    fn from(extent: &Extent) -> Self {
        let root = |boundary: &Boundary| RootIndex { poly: boundary.poly.clone(), index: boundary.index };
        match extent {
            Extent::Section(boundary) => Self::Section(root(boundary)),
            Extent::Sector(lower, upper) => Self::Sector(lower.as_ref().map(root), upper.as_ref().map(root)),
        }
    }
}

pub(crate) struct KeptLevel {
    pub var: Var,
    pub extent: KeptExtent,
    pub polys: Vec<Poly>,
}

pub(crate) struct KeptProduct {
    pub poly: Poly,
    pub factors: Factors,
}

/// The principal subresultant coefficient of `f` and `g` with this index.
pub(crate) struct KeptSubresultant {
    pub var: Var,
    pub f: Poly,
    pub g: Poly,
    pub index: u32,
    /// `None` if it is the zero polynomial.
    pub factors: Option<Factors>,
}

impl KeptSubresultant {
    /// The coefficient is a multiple of the product of `parts`.
    pub fn new(f: &Poly, g: &Poly, var: Var, index: u32, parts: &[&Poly]) -> Step<Self> {
        let mut factors = Vec::new();
        for part in parts {
            factors.extend_from_slice(&part.factors()?);
        }
        let is_zero = parts.iter().any(|part| part.is_zero());
        Ok(Self { var, f: f.clone(), g: g.clone(), index, factors: (!is_zero).then(|| factors.into()) })
    }
}

#[derive(Default)]
pub(crate) struct Kept {
    /// The reducible ones among the coefficients and premises.
    pub products: Vec<KeptProduct>,
    pub subresultants: Vec<KeptSubresultant>,
    pub levels: Vec<KeptLevel>,
}

impl Kept {
    /// Gives a level to each of `order` that has none, and puts all in that order. They were found from the last down.
    pub fn complete_levels(&mut self, order: &[Var]) {
        let mut found = std::mem::take(&mut self.levels);
        for &var in order {
            let unconstrained = || KeptLevel { var, extent: KeptExtent::Sector(None, None), polys: Vec::new() };
            self.levels.push(found.pop_if(|level| level.var == var).unwrap_or_else(unconstrained));
        }
        debug_assert!(found.is_empty());
    }
}

/// A cell over which some premises leave `var` no value.
pub(crate) struct CellConflict {
    pub kept: Kept,
    pub var: Var,
    /// The premise at whose roots the others are false, unless they cover the line.
    pub equation: Option<Poly>,
}
