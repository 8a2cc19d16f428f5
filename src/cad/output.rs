//! What LPCAD builds over the free variables: a cylindrical formula, or a plain one in signs.

use super::cylinder::{Cylinder, StackPiece, Stretch};
use super::thom::Described;
use crate::formula::{Formula, Formulas};

/// A piece of a free variable's line, and what was built over it.
pub(crate) struct OutputPiece<V> {
    pub(super) described: Described,
    pub(super) above: V,
}

/// What is built over the free variables.
pub(crate) trait Output {
    type Value;
    /// Whether pieces may overlap and are described by signs, or must be cut by ordered roots.
    const BY_SIGNS: bool;

    fn constant(&mut self, value: bool) -> Self::Value;
    fn as_constant(value: &Self::Value) -> Option<bool>;
    /// From pieces that cover the line from left to right.
    fn stack(&mut self, pieces: Vec<OutputPiece<Self::Value>>) -> Self::Value;
}

/// Builds a [`Cylinder`].
pub(crate) struct Cylinders {
    /// Whether neighbours with the same formula above them become one piece.
    pub merges: bool,
}

impl Output for Cylinders {
    type Value = Cylinder;
    const BY_SIGNS: bool = false;

    fn constant(&mut self, value: bool) -> Cylinder {
        Cylinder::Constant(value)
    }

    fn as_constant(value: &Cylinder) -> Option<bool> {
        if let Cylinder::Constant(value) = value { Some(*value) } else { None }
    }

    fn stack(&mut self, pieces: Vec<OutputPiece<Cylinder>>) -> Cylinder {
        let cut =
            |OutputPiece { described, above }| StackPiece { upper: Stretch::from(&described.extent).upper, above };
        let pieces = pieces.into_iter().map(cut).collect();
        if self.merges { Cylinder::merged(pieces) } else { Cylinder::Stack(pieces) }
    }
}

impl Output for Formulas {
    type Value = Formula;
    const BY_SIGNS: bool = true;

    fn constant(&mut self, value: bool) -> Formula {
        Formula::of(value)
    }

    fn as_constant(value: &Formula) -> Option<bool> {
        value.is_constant().then_some(*value == Formula::TRUE)
    }

    /// Names the true pieces or the false ones, whichever are fewer.
    fn stack(&mut self, pieces: Vec<OutputPiece<Formula>>) -> Formula {
        let first = pieces[0].above;
        if pieces.iter().all(|piece| piece.above == first) {
            return first;
        }
        let count = |value: Formula| pieces.iter().filter(|piece| piece.above == value).count();
        let names_false_pieces = count(Formula::TRUE) > count(Formula::FALSE);
        let mut disjuncts = Vec::new();
        for OutputPiece { described, above } in pieces {
            let mut conjuncts = Vec::new();
            for constraint in &described.constraints {
                conjuncts.push(self.atom(&constraint.poly, constraint.signs));
            }
            conjuncts.push(above.negated_if(names_false_pieces));
            disjuncts.push(self.and(conjuncts));
        }
        self.or(disjuncts).negated_if(names_false_pieces)
    }
}
