//! The conflict `covering`: everywhere over the cell, some premise is false.
//!
//! The roots of a premise's factors keep their order, so they cut the cylinder into connected pieces, and the premise
//! has one truth value on each. A cut is *reached* if all that lies below it is refuted, over the whole cell. The
//! lowest cut is; so is the one above a reached one, across a false piece; and so is one that is at or below a reached
//! one over the sample, if their two roots keep their order. The highest cut must be reached.

use std::cmp::Ordering;

use super::judgements::Cell;
use super::premises::{Claim, Obstacle, Premise, Split, split};
use crate::algebra::{Poly, Root, Var};
use crate::meter::spend_each;
use crate::refusal::Checked;

/// A root of a premise, and the reducta of the factors that have it.
struct Crossing {
    root: Root,
    reducta: Vec<Poly>,
}

/// A premise over the sample. Piece `2i + 1` is crossing `i`, and the even pieces are the intervals around them.
struct Line {
    crossings: Vec<Crossing>,
    is_false: Vec<bool>,
}

/// The lower end of a piece of a line.
#[derive(Clone, Copy)]
struct Cut<'a> {
    line: &'a Line,
    piece: usize,
}

pub(super) fn check(cell: &mut Cell, var: Var, premises: &[Premise]) -> Checked {
    let mut obstacle = Obstacle::default();
    let lines: Vec<Line> =
        premises.iter().filter_map(|premise| obstacle.pass_over(Line::new(cell, var, premise), "a premise")).collect();
    let cuts = lines.iter().flat_map(|line| (0..line.is_false.len()).map(move |piece| Cut { line, piece }));
    let starts = cuts.filter(|cut| cut.line.is_false[cut.piece]);
    let (mut reached, mut unreached): (Vec<Cut>, Vec<Cut>) = starts.partition(|cut| cut.piece == 0);
    while let Some(Cut { line, piece }) = reached.pop() {
        let end = Cut { line, piece: piece + 1 };
        if end.piece == line.is_false.len() {
            return Ok(());
        }
        spend_each(unreached.len(), 20)?;
        let mut follows =
            |start| obstacle.pass_over(stays_at_or_below(cell, var, start, end), "two ends") == Some(true);
        reached.extend(unreached.extract_if(.., |start| follows(*start)));
    }
    Err(obstacle.explain("the premises do not cover the line"))
}

/// Whether one cut is at or below another over the whole cell. Neither is at infinity.
fn stays_at_or_below(cell: &mut Cell, var: Var, start: Cut, end: Cut) -> Checked<bool> {
    let first = start.crossing();
    let second = end.crossing();
    let choices = first.reducta.iter().flat_map(|f| second.reducta.iter().map(move |g| (f, g)));
    let some_pair = choices.map(|(f, g)| cell.pair(f, g, var, "their factors")).reduce(Result::or);
    let Some(some_pair) = some_pair else { return Ok(false) };
    some_pair?;
    let order = cell.point.compare(&first.root, &second.root)?;
    Ok(order.then(start.is_above_root().cmp(&end.is_above_root())).is_le())
}

impl<'a> Cut<'a> {
    fn crossing(self) -> &'a Crossing {
        &self.line.crossings[(self.piece - 1) / 2]
    }

    fn is_above_root(self) -> bool {
        self.piece.is_multiple_of(2)
    }
}

impl Line {
    /// Checks that the premise serves.
    fn new(cell: &mut Cell, var: Var, premise: &Premise) -> Checked<Self> {
        let crossings = match split(cell, &premise.poly, var)? {
            Split::Vanishes => Vec::new(),
            Split::Factors(factors) => crossings(cell, var, &factors)?,
        };
        let mut is_false = Vec::new();
        for piece in 0..=2 * crossings.len() {
            is_false.push(match premise.claim {
                Claim::Signs(signs) => !signs.allows(sign_on(cell, var, &premise.poly, &crossings, piece)?),
                Claim::Beside { relation, index, truth } => {
                    truth != (index < crossings.len() && piece.cmp(&(2 * index + 1)) == relation)
                }
            });
        }
        Ok(Self { crossings, is_false })
    }
}

/// The roots of a product, in increasing order. It has none if a factor is nullified.
fn crossings(cell: &mut Cell, var: Var, factors: &[Poly]) -> Checked<Vec<Crossing>> {
    let mut factors = factors.iter().map(|factor| cell.delineate(factor, var)).collect::<Checked<Vec<_>>>()?;
    if factors.iter().any(|factor| factor.reductum.is_zero()) {
        return Ok(Vec::new());
    }
    factors.retain(|factor| !factor.roots.is_empty());
    let mut roots = Vec::new();
    let mut owners: Vec<Vec<Poly>> = Vec::new();
    for (count, factor) in factors.iter().enumerate() {
        for earlier in &factors[..count] {
            cell.pair(&earlier.reductum, &factor.reductum, var, "two factors")?;
        }
        for root in &factor.roots {
            match cell.point.locate(root, &roots)? {
                Ok(place) => owners[place].push(factor.reductum.clone()),
                Err(place) => {
                    roots.insert(place, root.clone());
                    owners.insert(place, vec![factor.reductum.clone()]);
                }
            }
        }
    }
    Ok(roots.into_iter().zip(owners).map(|(root, reducta)| Crossing { root, reducta }).collect())
}

fn sign_on(cell: &mut Cell, var: Var, poly: &Poly, crossings: &[Crossing], piece: usize) -> Checked<Ordering> {
    if piece % 2 == 1 {
        return Ok(Ordering::Equal);
    }
    let (below, above) = crossings.split_at(piece / 2);
    let inside = cell.point.between(below.last().map(|end| &end.root), above.first().map(|end| &end.root))?;
    cell.point.sign_with(poly, var, &Root::Rational(inside))
}
