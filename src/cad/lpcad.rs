//! LPCAD (Strzeboński 2014, algorithms 12 and 13), with quantifiers.
//!
//! The formula is evaluated as soon as a partial sample allows. Only the polynomials that decided
//! it are projected, and only for the cell around that sample. A quantified line is left at the
//! first cell that settles its quantifier.

use super::thom::{Described, describe};
use super::{Boundary, Cylinder, Extent, Projection, Stretch};
use crate::algebra::{Excluded, Exclusion, Map, Point, Poly, Real, Var};
use crate::formula::{Assignment, Circuit, Constraint, Formula, Formulas, Implicant};
use crate::scheduler::{Step, spend};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Free,
    Exists,
    ForAll,
}

/// What is built over the free variables.
pub(crate) trait Output {
    type Value;
    /// Whether pieces may overlap and are described by signs, or must be cut by ordered roots.
    const BY_SIGNS: bool;

    fn constant(&mut self, value: bool) -> Self::Value;
    fn as_constant(value: &Self::Value) -> Option<bool>;
    /// From pieces that cover the line from left to right.
    fn stack(&mut self, pieces: Vec<(Extent, Vec<Constraint>, Self::Value)>) -> Self::Value;
}

/// Builds a [`Cylinder`].
pub(crate) struct Cylinders {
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

    fn stack(&mut self, pieces: Vec<(Extent, Vec<Constraint>, Cylinder)>) -> Cylinder {
        let pieces = pieces.into_iter().map(|(extent, _, above)| (Stretch::from(&extent).upper, above)).collect();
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
    fn stack(&mut self, pieces: Vec<(Extent, Vec<Constraint>, Formula)>) -> Formula {
        if pieces.iter().all(|piece| piece.2 == pieces[0].2) {
            return pieces[0].2;
        }
        let count = |value: Formula| pieces.iter().filter(|piece| piece.2 == value).count();
        let (flip, mut ways) = (count(Formula::TRUE) > count(Formula::FALSE), Vec::new());
        for (_, constraints, above) in pieces {
            let parts: Vec<Formula> = constraints.iter().map(|own| self.atom(&own.poly, own.signs)).collect();
            ways.push(self.and(parts.into_iter().chain([above.negated_if(flip)])));
        }
        self.or(ways).negated_if(flip)
    }
}

/// An extent on which the value is known, and the polynomials that it rests on.
struct Piece<V> {
    described: Described,
    own: Vec<Poly>,
    lower: Vec<Poly>,
    value: V,
}

pub(crate) struct Lpcad<'a, O> {
    matrix: Circuit,
    variables: &'a [(Var, Role)],
    places: Map<Var, usize>,
    output: &'a mut O,
    /// After a run in which no variable is free, the first existential block has its witness here.
    pub sample: Assignment,
    /// Polynomials that must be sign-invariant on every cell, needed or not.
    pub invariant: Option<Vec<Poly>>,
    /// The cells built over the free variables, true or false.
    pub cells: u64,
}

impl<'a, O: Output> Lpcad<'a, O> {
    /// The free variables must come first.
    pub fn new(matrix: Circuit, variables: &'a [(Var, Role)], output: &'a mut O) -> Self {
        let places = variables.iter().enumerate().map(|(place, own)| (own.0, place)).collect();
        Self { matrix, variables, places, output, sample: Assignment::default(), invariant: None, cells: 0 }
    }

    pub fn run(&mut self) -> Step<O::Value> {
        Ok(self.solve(0)?.0)
    }

    /// The value over the sample's first `level` coordinates, and irreducible polynomials in them:
    /// it holds on every connected set around the sample where those keep their signs.
    fn solve(&mut self, level: usize) -> Step<(O::Value, Vec<Poly>)> {
        let is_free = |level: usize| self.variables.get(level).is_some_and(|own| own.1 == Role::Free);
        let decided = match &self.invariant {
            None => self.matrix.decide(&self.sample)?,
            Some(_) if level < self.variables.len() => None,
            Some(polys) => {
                self.matrix.decide(&self.sample)?.map(|decided| Implicant { polys: polys.clone(), ..decided })
            }
        };
        self.cells += u64::from((level == 0 || is_free(level - 1)) && (decided.is_some() || !is_free(level)));
        if let Some(Implicant { value, polys }) = decided {
            let needed =
                self.project(|projection| polys.iter().try_for_each(|poly| projection.keep_sign(poly).map(drop)))?;
            return Ok((self.output.constant(value), needed));
        }
        let (var, role) = self.variables[level];
        let (mut pieces, mut covered) = (Vec::new(), Excluded::default());
        while let Some(value) = covered.simplest_left()? {
            let piece = self.piece_at(level, &value)?;
            if role != Role::Free && O::as_constant(&piece.value) == Some(role == Role::Exists) {
                self.sample.point.unset(var);
                let needed = self.project(|projection| keep_piece(projection, &piece, var))?;
                return Ok((piece.value, needed));
            }
            covered.add(piece.described.extent.span(), pieces.len())?;
            pieces.push(Some(piece));
        }
        self.sample.point.unset(var);
        let covering = covered.covering()?.expect("nothing is left");
        let pieces: Vec<_> =
            covering.into_iter().filter_map(|Exclusion { reason: number, .. }| pieces[*number].take()).collect();
        let needed = self.project(|projection| {
            pieces.iter().try_for_each(|piece| keep_piece(projection, piece, var))?;
            // Each piece stays valid by itself, so they still cover the line while each reaches the
            // next. A cylinder cuts them at their upper ends, which must then stay in order too.
            for pair in pieces.windows(2) {
                let [left, right] = [&pair[0], &pair[1]].map(|piece| Stretch::from(&piece.described.extent));
                let far_end = right.upper.filter(|_| role == Role::Free && !O::BY_SIGNS);
                for (end, other) in
                    left.upper.iter().flat_map(|end| right.lower.iter().chain(&far_end).map(move |other| (end, other)))
                {
                    keep_order(projection, &end.boundary, &other.boundary, var)?;
                }
            }
            Ok(())
        })?;
        if role != Role::Free {
            // No piece settled the quantifier, so all have the other value.
            return Ok((self.output.constant(role == Role::ForAll), needed));
        }
        let parts =
            pieces.into_iter().map(|Piece { described, value, .. }| (described.extent, described.constraints, value));
        Ok((self.output.stack(parts.collect()), needed))
    }

    fn piece_at(&mut self, level: usize, value: &Real) -> Step<Piece<O::Value>> {
        spend(500)?;
        let (var, role) = self.variables[level];
        self.sample.point.set(var, value)?;
        let (above, polys) = self.solve(level + 1)?;
        let (mut own, lower): (Vec<Poly>, Vec<Poly>) = polys.into_iter().partition(|poly| poly.degree(var) > 0);
        own.sort_by_cached_key(|poly| poly.rank(var));
        let point: &Point = &self.sample.point;
        let described = if role == Role::Free && O::BY_SIGNS {
            describe(&mut own, var, point)?
        } else {
            Described { extent: Extent::around(&own, var, value, point)?, constraints: Vec::new() }
        };
        Ok(Piece { described, own, lower, value: above })
    }

    fn project(&self, fill: impl FnOnce(&mut Projection) -> Step) -> Step<Vec<Poly>> {
        let place = |var: Var| self.places[&var];
        let mut projection = Projection::new(&self.sample.point, &place);
        fill(&mut projection)?;
        Ok(std::iter::from_fn(|| projection.pop_level()).flat_map(|level| level.polys).collect())
    }
}

fn keep_piece<V>(projection: &mut Projection, piece: &Piece<V>, var: Var) -> Step {
    piece.lower.iter().for_each(|poly| projection.add_irreducible(poly));
    if projection.is_first(var) {
        return Ok(());
    }
    projection.keep_signs_on(&piece.described.extent, &piece.own, var)?;
    projection.keep_description(&piece.described.constraints, var)
}

/// Both polynomials are delineable, as bounds of pieces that are kept. So the roots of one keep their
/// order, and those of two do if the degree of their gcd is kept.
fn keep_order(projection: &mut Projection, a: &Boundary, b: &Boundary, var: Var) -> Step {
    if a.poly == b.poly || projection.is_first(var) {
        return Ok(());
    }
    projection.keep_gcd(&projection.point.reductum(&a.poly, var)?, &projection.point.reductum(&b.poly, var)?, var)
}
