//! What a cell step says, and what is assumed when it is checked.

use std::cmp::Ordering;

use crate::algebra::{Poly, Signs, Var};

#[derive(Clone, Debug)]
pub(crate) struct CellStep {
    /// The lowest first.
    pub levels: Vec<Level>,
    pub conflict: Conflict,
}

#[derive(Clone, Debug)]
pub(crate) struct Level {
    pub var: Var,
    pub extent: Extent,
    /// Its polynomials other than those of the bounds.
    pub polys: Vec<Poly>,
}

#[derive(Clone, Debug)]
pub(crate) enum Extent {
    Section(Bound),
    Sector { lower: Option<Bound>, upper: Option<Bound> },
}

/// The real root of `poly`, in the level's variable, that has `index` distinct ones below it.
#[derive(Clone, Debug)]
pub(crate) struct Bound {
    pub poly: Poly,
    pub index: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Conflict {
    Covering { var: Var },
    Equation { var: Var, poly: Poly },
}

/// The negation of the step's clause, without the Booleans that are not `beside` atoms.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assumed {
    /// One entry for each polynomial.
    pub signs: Vec<AssumedSigns>,
    pub besides: Vec<AssumedBeside>,
}

/// `poly`, which is normalized, has one of these signs.
#[derive(Clone, Debug)]
pub(crate) struct AssumedSigns {
    pub poly: Poly,
    pub signs: Signs,
}

/// `truth` is the value of this statement: `root` exists, and `var` compares with it as `relation` says.
#[derive(Clone, Debug)]
pub(crate) struct AssumedBeside {
    pub var: Var,
    pub relation: Ordering,
    pub root: Bound,
    pub truth: bool,
}
