//! Whether the assumed literals put a variable on one side of a bound, at a point whose earlier coordinates are in the
//! cell.
//!
//! The bound exists there, so a `beside` atom on it just compares the two. A reductum of degree 1 or 2 keeps the sign
//! of its initial and its number of roots, so the same signs of it and its derivative mean the same side (Thom's
//! lemma).

use std::cmp::Ordering;
use std::cmp::Ordering::{Equal, Greater, Less};

use super::judgements::{Cell, Delineable};
use crate::algebra::{Signs, Var};
use crate::refusal::Checked;
use crate::store::{Beside, NamedRoot};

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

/// Whether `var` compares as one of `sides` says with the bound, which is a root of `owner`.
pub(super) fn is_on_side(
    cell: &mut Cell,
    var: Var,
    bound: &NamedRoot,
    owner: &Delineable,
    sides: Signs,
) -> Checked<bool> {
    // One side is stated by its atom, and two by denying that of the third.
    let has_one_side = [Signs::LT, Signs::EQ, Signs::GT].contains(&sides);
    for relation in [Less, Equal, Greater].into_iter().filter(|&relation| sides.allows(relation) == has_one_side) {
        if cell.assumptions.has_truth(Beside { var, relation, root: bound.clone() }, has_one_side, cell.store) {
            return Ok(true);
        }
    }
    let reductum = &owner.reductum;
    let pieces = match (reductum.degree(var), owner.roots.len()) {
        (1, 1) => LINEAR,
        (2, 1) => DOUBLE_ROOT,
        (2, 2) => TWO_ROOTS,
        _ => return Ok(false),
    };
    let initial_sign = Signs::only(cell.point.sign(&reductum.initial(var))?);
    let signs = cell.assumptions.signs(reductum, cell.store)?.times(initial_sign);
    let slopes = cell.assumptions.signs(&reductum.derivative(var), cell.store)?.times(initial_sign);
    let mut possible =
        pieces.iter().enumerate().filter(|(_, piece)| signs.allows(piece.sign) && slopes.meets(piece.slope));
    Ok(possible.all(|(place, _)| sides.allows(place.cmp(&(2 * bound.index + 1)))))
}
