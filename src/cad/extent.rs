//! One coordinate of a cylindrical cell: a section, or a sector between two.

use crate::algebra::{Cut, Point, Poly, Real, Signs, Span, Var};
use crate::formula::Constraint;
use crate::scheduler::{Step, self_check};

/// A real root of a polynomial, as a function of the earlier coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Boundary {
    pub poly: Poly,
    /// The number of distinct real roots below it.
    pub index: usize,
    /// Where it lies over the sample.
    pub value: Real,
}

#[derive(Clone, Debug)]
pub(crate) enum Extent {
    Section(Boundary),
    Sector(Option<Boundary>, Option<Boundary>),
}

/// `poly` has a real root in `var` with `index` others below it, and the sign of `var` less that
/// root is one of `signs`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RootConstraint {
    pub poly: Poly,
    pub var: Var,
    pub index: usize,
    pub signs: Signs,
}

/// What cells are described with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Condition {
    Sign(Constraint),
    Root(RootConstraint),
}

impl Condition {
    pub fn poly(&self) -> &Poly {
        match self {
            Self::Sign(Constraint { poly, .. }) | Self::Root(RootConstraint { poly, .. }) => poly,
        }
    }

    pub fn holds(&self, point: &Point) -> Step<bool> {
        match self {
            Self::Sign(constraint) => constraint.holds(point),
            Self::Root(RootConstraint { poly, var, index, signs }) => match point.line(poly, *var)?.roots.get(*index) {
                Some(root) => Ok(signs.allows(point.value(*var).compare(root)?)),
                None => Ok(false),
            },
        }
    }

    /// The values of `var` at which the condition has this truth value. A root constraint must be
    /// about `var`.
    pub fn spans(&self, truth: bool, var: Var, point: &Point) -> Step<Vec<Span>> {
        let line = point.line(self.poly(), var)?;
        let wanted = |signs: Signs| if truth { signs } else { !signs };
        Ok(match self {
            Self::Sign(constraint) => line.spans(wanted(constraint.signs)),
            Self::Root(RootConstraint { index, signs, .. }) => match line.roots.get(*index) {
                Some(root) => crate::algebra::Line::crossing(root).spans(wanted(*signs)),
                None => (!truth).then_some(Span::ALL).into_iter().collect(),
            },
        })
    }
}

impl Extent {
    pub const ALL: Self = Self::Sector(None, None);

    /// The section or sector of some polynomials that holds `value`. Where several have the same
    /// root, the first stands for it.
    pub fn around<'a>(polys: impl IntoIterator<Item = &'a Poly>, var: Var, value: &Real, point: &Point) -> Step<Self> {
        let (mut lower, mut upper): (Option<Boundary>, Option<Boundary>) = (None, None);
        for poly in polys {
            let line = point.line(poly, var)?;
            let boundary = |index: usize| Boundary { poly: poly.clone(), index, value: line.roots[index].clone() };
            let place = match Real::locate(&line.roots, |root| root, value)? {
                Ok(index) => return Ok(Self::Section(boundary(index))),
                Err(place) => place,
            };
            if place > 0
                && lower.as_ref().map_or(Ok(true), |known| Ok(known.value.compare(&line.roots[place - 1])?.is_lt()))?
            {
                lower = Some(boundary(place - 1));
            }
            if place < line.roots.len()
                && upper.as_ref().map_or(Ok(true), |known| Ok(known.value.compare(&line.roots[place])?.is_gt()))?
            {
                upper = Some(boundary(place));
            }
        }
        Ok(Self::Sector(lower, upper))
    }

    /// Each boundary, with the side of it that the extent is on.
    pub fn boundaries(&self) -> impl Iterator<Item = (&Boundary, Signs)> {
        let sides = match self {
            Self::Section(boundary) => [Some((boundary, Signs::EQ)), None],
            Self::Sector(lower, upper) => [lower.as_ref().zip(Some(Signs::GT)), upper.as_ref().zip(Some(Signs::LT))],
        };
        sides.into_iter().flatten()
    }

    pub fn polys(&self) -> impl Iterator<Item = &Poly> {
        self.boundaries().map(|(boundary, _)| &boundary.poly)
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Section(boundary) => Span::point(&boundary.value),
            Self::Sector(lower, upper) => Span {
                start: lower.as_ref().map_or(Cut::Start, |bound| Cut::After(bound.value.clone())),
                end: upper.as_ref().map_or(Cut::End, |bound| Cut::Before(bound.value.clone())),
            },
        }
    }

    /// Conditions for the extent that holds the sample, over a cell where its polynomials are
    /// delineable. Up to degree 2, Thom's lemma lets plain signs do.
    ///
    /// Over such a cell the reductum keeps its degree, the sign of its initial and its number of real
    /// roots. For a quadratic, the sign opposite to its initial's means "between the roots";
    /// anywhere else, the sign of its derivative tells which root is the nearer.
    pub fn conditions(&self, var: Var, point: &Point) -> Step<Vec<Condition>> {
        self_check("an extent holds its sample", || self.span().contains(point.value(var)));
        let mut conditions = Vec::new();
        for (Boundary { poly, index, .. }, signs) in self.boundaries() {
            let reductum = point.reductum(poly, var)?;
            let mut pin = |poly: &Poly| {
                conditions.push(Condition::Sign(Constraint::new(poly, Signs::only(point.sign(poly)?))));
                Ok(())
            };
            match reductum.degree(var) {
                1 => pin(&reductum)?,
                2 => {
                    pin(&reductum)?;
                    if crate::algebra::times(point.sign(&reductum)?, point.sign(&reductum.leading_coefficient(var))?)
                        .is_ge()
                    {
                        pin(&reductum.derivative(var))?;
                    }
                }
                _ => conditions.push(Condition::Root(RootConstraint { poly: poly.clone(), var, index: *index, signs })),
            }
        }
        Ok(conditions)
    }
}
