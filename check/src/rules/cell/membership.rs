//! Whether the assumed literals put a variable on one side of a bound, at a point whose earlier coordinates are in the
//! cell.
//!
//! The bound exists there, so a `beside` atom on it just compares the two. A reductum of degree 1 or 2 keeps the sign
//! of its initial and its number of roots, so the same signs of it and its derivative mean the same side (Thom's
//! lemma).

use std::cmp::Ordering;
use std::cmp::Ordering::{Equal, Greater, Less};

use super::judgements::Delineable;
use super::step::Assumed;
use crate::algebra::{Normalized, Point, Poly, Signs, Var};
use crate::hashing::Map;
use crate::refusal::{Checked, require};

#[derive(PartialEq, Eq, Hash)]
struct RootName {
    var: Var,
    poly: Poly,
    index: usize,
}

/// The assumed literals, by normalized polynomial.
pub(super) struct Literals {
    signs: Map<Poly, Signs>,
    /// The signs left to the variable less the root, if that exists.
    sides: Map<RootName, Signs>,
}

/// A root or an interval between roots, with the signs there of a polynomial with a positive initial and its
/// derivative.
struct Piece {
    sign: Ordering,
    slope: Signs,
}

const fn piece(sign: Ordering, slope: Signs) -> Piece {
    Piece { sign, slope }
}

const LINEAR: &[Piece] = &[piece(Less, Signs::GT), piece(Equal, Signs::GT), piece(Greater, Signs::GT)];
const DOUBLE_ROOT: &[Piece] = &[piece(Greater, Signs::LT), piece(Equal, Signs::EQ), piece(Greater, Signs::GT)];
const TWO_ROOTS: &[Piece] = &[
    piece(Greater, Signs::LT),
    piece(Equal, Signs::LT),
    piece(Less, Signs::ANY),
    piece(Equal, Signs::GT),
    piece(Greater, Signs::GT),
];

impl Literals {
    pub fn new(assumed: &Assumed) -> Checked<Self> {
        let signs = assumed.signs.iter().map(|literal| (literal.poly.clone(), literal.signs)).collect();
        let mut sides = Map::default();
        for beside in &assumed.besides {
            let name =
                RootName { var: beside.var, poly: beside.root.poly.normalized()?.poly, index: beside.root.index };
            let relation = Signs::only(beside.relation);
            let left = sides.entry(name).or_insert(Signs::ANY);
            *left = *left & if beside.truth { relation } else { !relation };
        }
        Ok(Self { signs, sides })
    }

    /// Checks that `var` compares as `side` says with that root of `owner`, which exists.
    pub fn require_side(
        &self,
        point: &mut Point,
        var: Var,
        owner: &Delineable,
        index: usize,
        side: Ordering,
    ) -> Checked {
        let name = RootName { var, poly: owner.poly.clone(), index };
        let mut left = self.sides.get(&name).copied().unwrap_or(Signs::ANY);
        if !left.is_within(Signs::only(side)) {
            left = left & self.sides_by_signs(point, var, owner, index)?;
        }
        require(left.is_within(Signs::only(side)), "the literals do not put the variable on the right side of it")
    }

    fn sides_by_signs(&self, point: &mut Point, var: Var, owner: &Delineable, index: usize) -> Checked<Signs> {
        let reductum = &owner.reductum;
        let pieces = match (reductum.degree(var), owner.roots.len()) {
            (1, 1) => LINEAR,
            (2, 1) => DOUBLE_ROOT,
            (2, 2) => TWO_ROOTS,
            _ => return Ok(Signs::ANY),
        };
        let initial_sign = Signs::only(point.sign(&reductum.initial(var))?);
        let signs = self.signs_left(reductum)?.times(initial_sign);
        let slopes = self.signs_left(&reductum.derivative(var))?.times(initial_sign);
        let possible =
            pieces.iter().zip(0..).filter(|(piece, _)| signs.allows(piece.sign) && slopes.meets(piece.slope));
        Ok(possible.fold(Signs::NONE, |sides, (_, place)| sides | Signs::only(usize::cmp(&place, &(2 * index + 1)))))
    }

    fn signs_left(&self, poly: &Poly) -> Checked<Signs> {
        let Normalized { poly, sign } = poly.normalized()?;
        Ok(self.signs.get(&poly).map_or(Signs::ANY, |signs| signs.times(Signs::only(sign))))
    }
}
