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
    Sector { lower: Option<NamedRoot>, upper: Option<NamedRoot> },
}
