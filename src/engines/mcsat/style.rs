//! The ways in which the searches of a portfolio differ.

use crate::cad::Heuristic;

/// What distinguishes one search from another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    /// The first order of the variables.
    pub order: Heuristic,
    /// Whether activity in conflicts changes that order.
    pub dynamic: bool,
    /// Whether atoms are decided like other Booleans, or only get their values from the reals.
    pub decides_atoms: bool,
}

impl Style {
    pub const DYNAMIC: Self = Self { order: Heuristic::Degree, dynamic: true, decides_atoms: true };
    pub const REALS_FIRST: Self = Self { order: Heuristic::Brown, dynamic: true, decides_atoms: false };

    pub const fn fixed(order: Heuristic) -> Self {
        Self { order, dynamic: false, decides_atoms: false }
    }
}
