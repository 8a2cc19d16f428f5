//! One coordinate of a cylindrical cell: a section, or a sector between two.

use std::cmp::Ordering;

use crate::algebra::{Cut, Line, Point, Poly, Real, Signs, Span, Var, times};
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
    /// The lower bound and the upper one. A missing bound is infinite.
    Sector(Option<Boundary>, Option<Boundary>),
}

/// `poly` has a real root in `var` with `index` others below it, and the sign of `var` less that
/// root is one of `signs`. With two signs, it is the negation of that for the third.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
                None => Ok(self.holds_without_root()),
            },
        }
    }

    fn holds_without_root(&self) -> bool {
        matches!(self, Self::Root(root) if root.signs.iter().count() == 2)
    }

    /// A condition for one side of a boundary, with the boundary itself allowed.
    pub fn relaxed(self) -> Self {
        match self {
            Self::Sign(constraint) => Self::Sign(Constraint { signs: constraint.signs | Signs::EQ, ..constraint }),
            Self::Root(root) => Self::Root(RootConstraint { signs: root.signs | Signs::EQ, ..root }),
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
                Some(root) => Line::crossing(root).spans(wanted(*signs)),
                None if truth == self.holds_without_root() => vec![Span::ALL],
                None => Vec::new(),
            },
        })
    }
}

impl Extent {
    pub const ALL: Self = Self::Sector(None, None);

    /// The section or sector of some polynomials that holds `value`. Where several have the same
    /// root, the first stands for it.
    pub fn around<'a>(polys: impl IntoIterator<Item = &'a Poly>, var: Var, value: &Real, point: &Point) -> Step<Self> {
        let mut lower = None;
        let mut upper = None;
        for poly in polys {
            let line = point.line(poly, var)?;
            let boundary = |index: usize| Boundary { poly: poly.clone(), index, value: line.roots[index].clone() };
            let place = match Real::locate(&line.roots, |root| root, value)? {
                Ok(index) => return Ok(Self::Section(boundary(index))),
                Err(place) => place,
            };
            if place > 0 && is_tighter(&line.roots[place - 1], lower.as_ref(), Ordering::Less)? {
                lower = Some(boundary(place - 1));
            }
            if place < line.roots.len() && is_tighter(&line.roots[place], upper.as_ref(), Ordering::Greater)? {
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
            let degree = reductum.degree(var);
            if !matches!(degree, 1 | 2) {
                conditions.push(Condition::Root(RootConstraint { poly: poly.clone(), var, index: *index, signs }));
                continue;
            }
            conditions.push(Condition::Sign(sign_constraint(&reductum, point)?));
            if degree == 2 && !is_between_roots(&reductum, var, point)? {
                conditions.push(Condition::Sign(sign_constraint(&reductum.derivative(var), point)?));
            }
        }
        Ok(conditions)
    }
}

/// The constraint that `poly` has the sign that it has at `point`.
pub(super) fn sign_constraint(poly: &Poly, point: &Point) -> Step<Constraint> {
    Ok(Constraint::new(poly, Signs::only(point.sign(poly)?)))
}

/// Whether `root` is nearer to the sample than the bound so far. Both lie on the given side of it.
fn is_tighter(root: &Real, bound: Option<&Boundary>, side: Ordering) -> Step<bool> {
    match bound {
        Some(bound) => Ok(bound.value.compare(root)? == side),
        None => Ok(true),
    }
}

fn is_between_roots(quadratic: &Poly, var: Var, point: &Point) -> Step<bool> {
    let sign = point.sign(quadratic)?;
    let leading_sign = point.sign(&quadratic.leading_coefficient(var))?;
    Ok(times(sign, leading_sign).is_lt())
}
