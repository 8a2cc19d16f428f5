//! Cylindrical algebraic formulas: a line cut into pieces, with such a formula over each piece.

use super::{Boundary, Extent};
use crate::algebra::{Cut, Point, Real, Span, Var};
use crate::scheduler::{Step, spend};

/// One end of a piece.
#[derive(Clone, Debug)]
pub(crate) struct End {
    pub boundary: Boundary,
    pub included: bool,
}

/// Ends are equal as functions of the earlier coordinates, whatever sample they were found over.
impl PartialEq for End {
    fn eq(&self, other: &Self) -> bool {
        self.boundary.poly == other.boundary.poly
            && self.boundary.index == other.boundary.index
            && self.included == other.included
    }
}

/// A section, a sector, or several that were merged. A missing end is infinite.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stretch {
    pub lower: Option<End>,
    pub upper: Option<End>,
}

impl From<&Extent> for Stretch {
    fn from(extent: &Extent) -> Self {
        let included = matches!(extent, Extent::Section(_));
        let end = |boundary: &Boundary| End { boundary: boundary.clone(), included };
        match extent {
            Extent::Section(boundary) => Self { lower: Some(end(boundary)), upper: Some(end(boundary)) },
            Extent::Sector(lower, upper) => Self { lower: lower.as_ref().map(end), upper: upper.as_ref().map(end) },
        }
    }
}

impl Stretch {
    pub fn is_section(&self) -> bool {
        self.lower.is_some() && self.lower == self.upper
    }

    /// Where the stretch lies over a point of the cell below.
    pub fn span_over(&self, var: Var, point: &Point) -> Step<Span> {
        let cut = |end: &Option<End>, is_lower: bool| match end {
            Some(End { boundary, included }) => {
                let value: Real = point.line(&boundary.poly, var)?.roots[boundary.index].clone();
                Ok(if *included == is_lower { Cut::Before(value) } else { Cut::After(value) })
            }
            None => Ok(if is_lower { Cut::Start } else { Cut::End }),
        };
        Ok(Span { start: cut(&self.lower, true)?, end: cut(&self.upper, false)? })
    }
}

/// A cell of a decomposition, with a formula's value on it.
#[derive(Clone)]
pub(crate) struct LabelledCell {
    /// Its place in each stack, from 1.
    pub index: Vec<usize>,
    pub stretches: Vec<Stretch>,
    pub sample: Vec<Real>,
    pub truth: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cylinder {
    Constant(bool),
    /// From left to right.
    Stack(Vec<StackPiece>),
}

/// One piece of a line, which starts where the one before it ends, and the formula over it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StackPiece {
    pub upper: Option<End>,
    pub above: Cylinder,
}

impl Cylinder {
    /// Neighbours with the same formula above them become one piece.
    pub fn merged(mut pieces: Vec<StackPiece>) -> Self {
        pieces.dedup_by(|next, kept| {
            let is_same = next.above == kept.above;
            if is_same {
                kept.upper = next.upper.take();
            }
            is_same
        });
        match pieces[..] {
            [StackPiece { above: Self::Constant(value), .. }] => Self::Constant(value),
            _ => Self::Stack(pieces),
        }
    }

    /// The cells from left to right, each with a sample.
    pub fn cells(&self, order: &[Var]) -> Step<Vec<LabelledCell>> {
        let mut cells = Vec::new();
        let mut start = LabelledCell { index: Vec::new(), stretches: Vec::new(), sample: Vec::new(), truth: false };
        self.collect(order, &mut Point::default(), &mut start, &mut cells)?;
        Ok(cells)
    }

    /// Adds the cells over `cell`, which has the coordinates before those of `order`.
    fn collect(
        &self,
        order: &[Var],
        point: &mut Point,
        cell: &mut LabelledCell,
        cells: &mut Vec<LabelledCell>,
    ) -> Step {
        spend(300)?;
        let Some((&var, later)) = order.split_first() else {
            cells.push(LabelledCell { truth: *self == Self::Constant(true), ..cell.clone() });
            return Ok(());
        };
        let pieces: Vec<(&Option<End>, &Self)> = match self {
            Self::Constant(_) => vec![(&None, self)],
            Self::Stack(pieces) => pieces.iter().map(|piece| (&piece.upper, &piece.above)).collect(),
        };
        let mut lower = None;
        for (place, (upper, above)) in pieces.into_iter().enumerate() {
            let stretch = Stretch { lower, upper: upper.clone() };
            point.set(var, &stretch.span_over(var, point)?.sample()?)?;
            cell.index.push(place + 1);
            cell.stretches.push(stretch);
            cell.sample.push(point.value(var).clone());
            above.collect(later, point, cell, cells)?;
            cell.sample.pop();
            cell.stretches.pop();
            cell.index.pop();
            lower = upper.clone().map(|end| End { included: !end.included, ..end });
        }
        Ok(())
    }
}
