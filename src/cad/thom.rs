//! Cells that signs of polynomials describe, with no root expressions. By Thom's lemma the signs of
//! a polynomial's derivatives tell its roots apart; they are added only where they must be.
//!
//! For example, `x^2 - 2 > 0` holds on both sides of the roots, and so does not describe the sector
//! around `x = 2`. With the sign of the derivative, `x > 0`, it does.

use super::extent::sign_constraint;
use super::{Extent, Level, Projection};
use crate::algebra::{Excluded, Point, Poly, Var, push_new};
use crate::formula::Constraint;
use crate::scheduler::Step;

/// An extent, and constraints that hold on it alone.
pub(super) struct Described {
    pub extent: Extent,
    pub constraints: Vec<Constraint>,
}

fn is_connected(constraints: &[Constraint], var: Var, point: &Point) -> Step<bool> {
    let mut excluded = Excluded::default();
    for constraint in constraints {
        excluded.add_all(point.line(&constraint.poly, var)?.spans(!constraint.signs), &())?;
    }
    Ok(excluded.gaps()?.len() == 1)
}

/// The extent around the sample, made smaller by the derivatives that it adds to `polys`.
///
/// The signs hold on the extent and fail at its ends, so they describe it once their set is
/// connected. By Thom's lemma that is so, at the latest, when every one has had its derivative added.
pub(super) fn describe(polys: &mut Vec<Poly>, var: Var, point: &Point) -> Step<Described> {
    let mut defining: Vec<Poly> = Vec::new();
    // So many of the defining polynomials have had their derivatives added.
    let mut derived = 0;
    loop {
        let extent = Extent::around(&*polys, var, point.value(var), point)?;
        for poly in extent.polys() {
            push_new(&mut defining, poly.clone());
        }
        let constraints = defining.iter().map(|poly| sign_constraint(poly, point)).collect::<Step<Vec<_>>>()?;
        if is_connected(&constraints, var, point)? {
            return Ok(Described { extent, constraints });
        }
        for factor in defining[derived].derivative(var).distinct_factors()? {
            if factor.degree(var) > 0 {
                push_new(&mut defining, factor.clone());
                push_new(polys, factor);
            }
        }
        derived += 1;
    }
}

impl Projection<'_> {
    /// Keeps a description true to its extent: while its polynomials' roots keep their order, the same
    /// signs pick out the same piece.
    pub(super) fn keep_description(&mut self, constraints: &[Constraint], var: Var) -> Step {
        let polys: Vec<Poly> = constraints.iter().map(|constraint| constraint.poly.clone()).collect();
        self.lproj_h(&polys, var)
    }

    /// Constraints on the free variables, which come first, that hold at the sample. Wherever they
    /// hold, the other variables can give every polynomial added so far its sign at the sample.
    pub fn into_constraints(mut self, is_free: impl Fn(Var) -> bool) -> Step<Vec<Constraint>> {
        let mut cell = Vec::new();
        while let Some(Level { var, mut polys }) = self.pop_level() {
            if is_free(var) {
                let Described { extent, constraints } = describe(&mut polys, var, self.point)?;
                self.keep_signs_on(&extent, &polys, var)?;
                self.keep_description(&constraints, var)?;
                cell.extend(constraints);
            } else {
                let extent = Extent::around(&polys, var, self.point.value(var), self.point)?;
                self.keep_signs_on(&extent, &polys, var)?;
            }
        }
        Ok(cell)
    }

    /// The same for the first variable alone: the extent that it may move in.
    pub fn into_extent(mut self, first: Var) -> Step<Extent> {
        while let Some(Level { var, polys }) = self.pop_level() {
            let extent = Extent::around(&polys, var, self.point.value(var), self.point)?;
            if var == first {
                return Ok(extent);
            }
            self.keep_signs_on(&extent, &polys, var)?;
        }
        Ok(Extent::ALL)
    }
}
