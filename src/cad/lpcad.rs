//! LPCAD (Strzeboński 2014, algorithms 12 and 13), with quantifiers.
//!
//! The formula is evaluated as soon as a partial sample allows. Only the polynomials that decided
//! it are projected, and only for the cell around that sample. A quantified line is left at the
//! first cell that settles its quantifier.
//!
//! Each answer comes with polynomials in the earlier variables, and holds on every connected set around
//! the sample on which they keep their signs. Where one piece settles a quantifier, they keep that
//! piece from vanishing. Otherwise they keep all the pieces, and keep them covering the line.
//!
//! For example, `exists y. x^2 + y^2 < 1` over `x = 0` is settled by `y = 0`. The piece around that lies
//! between the circle's roots, and its discriminant keeps it. So the formula is true for `-1 < x < 1`.

use std::rc::Rc;

use super::output::{Output, OutputPiece};
use super::thom::{Described, describe};
use super::{Boundary, Coordinate, Extent, Projection, Role, Scope, Stretch};
use crate::algebra::{Excluded, Poly, Real, Var};
use crate::formula::{Assignment, Circuit, Formula, Implicant, KnownParts, Reading};
use crate::scheduler::{Step, spend};

/// An extent on which the value is known, and the polynomials that it rests on.
struct Piece<V> {
    described: Described,
    /// Those with the extent's variable.
    polys: Vec<Poly>,
    /// Those in earlier variables alone.
    lower: Vec<Poly>,
    value: V,
}

impl<V> Piece<V> {
    fn into_output(self) -> OutputPiece<V> {
        OutputPiece { described: self.described, above: self.value }
    }
}

/// The value over a partial sample. It holds on every connected set around the sample on which some
/// irreducible polynomials in its coordinates keep their signs.
struct Solved<V> {
    value: V,
    polys: Vec<Poly>,
}

pub(crate) struct Lpcad<'a, O> {
    /// The one that is being solved.
    scope: Rc<Scope>,
    /// Each stays for as long as the coordinates that it was solved at.
    known: KnownParts,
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
    pub fn new(matrix: Circuit, variables: &[Coordinate], output: &'a mut O) -> Self {
        Self::in_scope(Scope::flat(matrix, variables.to_vec()), output)
    }

    pub fn in_scope(scope: Scope, output: &'a mut O) -> Self {
        let known = KnownParts::default();
        Self { scope: Rc::new(scope), known, output, sample: Assignment::default(), invariant: None, cells: 0 }
    }

    pub fn run(&mut self) -> Step<O::Value> {
        Ok(self.solve(0)?.value)
    }

    /// The value over the sample's first `level` coordinates.
    fn solve(&mut self, level: usize) -> Step<Solved<O::Value>> {
        let mut solved_parts = Vec::new();
        let decided = self.decide_matrix(level, &mut solved_parts)?;
        let is_over_free_variables = level == 0 || self.is_free(level - 1);
        let is_cut_further = decided.is_none() && self.is_free(level);
        if is_over_free_variables && !is_cut_further {
            self.cells += 1;
        }
        let solved = match decided {
            Some(implicant) => self.solved_by(implicant),
            None => self.solve_line(level),
        };
        for part in &solved_parts {
            self.known.remove(part);
        }
        solved
    }

    fn solved_by(&mut self, Implicant { value, polys }: Implicant) -> Step<Solved<O::Value>> {
        let polys = self.project(|projection| {
            for poly in &polys {
                projection.keep_sign(poly)?;
            }
            Ok(())
        })?;
        Ok(Solved { value: self.output.constant(value), polys })
    }

    fn is_free(&self, level: usize) -> bool {
        self.scope.variables.get(level).is_some_and(|coordinate| coordinate.role == Role::Free)
    }

    /// The matrix's value, if the first `level` coordinates decide it. Polynomials that must be
    /// invariant need all the coordinates, and then stand in for those that decided.
    fn decide_matrix(&mut self, level: usize, solved_parts: &mut Vec<Formula>) -> Step<Option<Implicant>> {
        let Some(invariant) = &self.invariant else { return self.decide_with_parts(solved_parts) };
        if level < self.scope.variables.len() {
            return Ok(None);
        }
        let decided = self.scope.matrix.decide(&self.sample)?;
        Ok(decided.map(|decided| Implicant { polys: invariant.clone(), ..decided }))
    }

    /// Solves the quantified parts that the sample allows and the matrix needs, those with few variables first.
    fn decide_with_parts(&mut self, solved_parts: &mut Vec<Formula>) -> Step<Option<Implicant>> {
        loop {
            let open_parts = match self.scope.matrix.read(&self.sample, &self.known)? {
                Reading::Decided(implicant) => return Ok(Some(implicant)),
                Reading::Open(parts) => parts,
            };
            let scopes = open_parts.into_iter().map(|part| (part, &self.scope.inner[&part]));
            let ready = scopes.filter(|(_, scope)| scope.given().all(|var| self.sample.point.get(var).is_some()));
            let Some((part, scope)) = ready.min_by_key(|(part, scope)| (scope.depth, *part)) else {
                return Ok(None);
            };
            let implicant = self.solve_scope(scope.clone())?;
            self.known.insert(part, implicant);
            solved_parts.push(part);
        }
    }

    /// Its polynomials have only its given variables. A connected set stays connected where the others are left out,
    /// so they can stand among the reasons of the scope around it.
    fn solve_scope(&mut self, scope: Rc<Scope>) -> Step<Implicant> {
        let around = std::mem::replace(&mut self.scope, scope);
        let solved = self.solve(self.scope.inherited);
        self.scope = around;
        let Solved { value, polys } = solved?;
        Ok(Implicant { value: O::as_constant(&value).expect("an inner scope has no free variable"), polys })
    }

    /// Samples the variable at `level` until a piece settles its quantifier, or pieces cover its line.
    fn solve_line(&mut self, level: usize) -> Step<Solved<O::Value>> {
        let Coordinate { var, role } = self.scope.variables[level];
        let mut pieces = Vec::new();
        let mut covered = Excluded::default();
        while let Some(value) = covered.simplest_left()? {
            let piece = self.piece_at(level, &value)?;
            let settles_quantifier = role != Role::Free && O::as_constant(&piece.value) == Some(role == Role::Exists);
            if settles_quantifier {
                self.sample.point.unset(var);
                let polys = self.project(|projection| keep_piece(projection, &piece, var))?;
                return Ok(Solved { value: piece.value, polys });
            }
            covered.add(piece.described.extent.span(), pieces.len())?;
            pieces.push(Some(piece));
        }
        self.sample.point.unset(var);
        let covering = covered.covering()?.expect("nothing is left");
        let pieces = covering.into_iter().filter_map(|exclusion| pieces[exclusion.reason].take()).collect();
        self.join(pieces, var, role)
    }

    /// The value over a line, from pieces that cover it from left to right and settle no quantifier.
    fn join(&mut self, pieces: Vec<Piece<O::Value>>, var: Var, role: Role) -> Step<Solved<O::Value>> {
        let cuts_at_upper_ends = role == Role::Free && !O::BY_SIGNS;
        let polys = self.project(|projection| keep_covering(projection, &pieces, var, cuts_at_upper_ends))?;
        let value = if role == Role::Free {
            self.output.stack(pieces.into_iter().map(Piece::into_output).collect())
        } else {
            // No piece settled the quantifier, so all have the other value.
            self.output.constant(role == Role::ForAll)
        };
        Ok(Solved { value, polys })
    }

    fn piece_at(&mut self, level: usize, coordinate: &Real) -> Step<Piece<O::Value>> {
        spend(500)?;
        let Coordinate { var, role } = self.scope.variables[level];
        self.sample.point.set(var, coordinate)?;
        let above = self.solve(level + 1)?;
        let (mut polys, lower): (Vec<Poly>, Vec<Poly>) = above.polys.into_iter().partition(|poly| poly.degree(var) > 0);
        polys.sort_by_cached_key(|poly| poly.rank(var));
        let point = &self.sample.point;
        let described = if role == Role::Free && O::BY_SIGNS {
            describe(&mut polys, var, point)?
        } else {
            Described { extent: Extent::around(&polys, var, coordinate, point)?, constraints: Vec::new() }
        };
        Ok(Piece { described, polys, lower, value: above.value })
    }

    /// The polynomials that `fill` adds to a projection at the sample.
    fn project(&self, fill: impl FnOnce(&mut Projection) -> Step) -> Step<Vec<Poly>> {
        let place = |var: Var| self.scope.places[&var];
        let mut projection = Projection::new(&self.sample.point, &place);
        fill(&mut projection)?;
        Ok(std::iter::from_fn(|| projection.pop_level()).flat_map(|level| level.polys).collect())
    }
}

fn keep_piece<V>(projection: &mut Projection, piece: &Piece<V>, var: Var) -> Step {
    for poly in &piece.lower {
        projection.add_irreducible(poly);
    }
    if projection.is_first(var) {
        return Ok(());
    }
    projection.keep_signs_on(&piece.described.extent, &piece.polys, var)?;
    projection.keep_description(&piece.described.constraints, var)
}

/// Each piece stays valid by itself, so they still cover the line while each reaches the next. A
/// cylinder cuts them at their upper ends, which must then stay in order too.
fn keep_covering<V>(projection: &mut Projection, pieces: &[Piece<V>], var: Var, cuts_at_upper_ends: bool) -> Step {
    for piece in pieces {
        keep_piece(projection, piece, var)?;
    }
    for pair in pieces.windows(2) {
        let left = Stretch::from(&pair[0].described.extent);
        let right = Stretch::from(&pair[1].described.extent);
        let Some(end) = &left.upper else { continue };
        if let Some(next_start) = &right.lower {
            keep_order(projection, &end.boundary, &next_start.boundary, var)?;
        }
        if cuts_at_upper_ends && let Some(next_end) = &right.upper {
            keep_order(projection, &end.boundary, &next_end.boundary, var)?;
        }
    }
    Ok(())
}

/// Both polynomials are delineable, as bounds of pieces that are kept. So the roots of one keep their
/// order, and those of two do if the degree of their gcd is kept.
fn keep_order(projection: &mut Projection, a: &Boundary, b: &Boundary, var: Var) -> Step {
    if a.poly == b.poly || projection.is_first(var) {
        return Ok(());
    }
    let first = projection.point.reductum(&a.poly, var)?;
    let second = projection.point.reductum(&b.poly, var)?;
    projection.keep_gcd(&first, &second, var)
}
