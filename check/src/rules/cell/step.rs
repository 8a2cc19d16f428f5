//! What a cell step says. Its polynomials are normalized.

use crate::algebra::{Poly, Var};
use crate::store::NamedRoot;

pub(crate) struct CellStep {
    /// The lowest first.
    pub levels: Vec<Level>,
    /// That of the conflict.
    pub var: Var,
    /// Without one, the conflict is a covering.
    pub equation: Option<Poly>,
}

#[derive(Clone)]
pub(crate) struct Level {
    pub var: Var,
    pub extent: Extent,
    /// Its polynomials other than those of the bounds.
    pub polys: Vec<Poly>,
}

#[derive(Clone)]
pub(crate) enum Extent {
    Section(NamedRoot),
    /// The literals may allow the bounds themselves if it is closed.
    Sector {
        lower: Option<NamedRoot>,
        upper: Option<NamedRoot>,
        is_closed: bool,
    },
}

impl Level {
    pub(super) fn is_closed(&self) -> bool {
        matches!(self.extent, Extent::Sector { is_closed: true, .. })
    }

    /// Whether it is the whole line.
    pub(super) fn is_unbounded(&self) -> bool {
        matches!(self.extent, Extent::Sector { lower: None, upper: None, .. })
    }
}
