//! Cells that signs of polynomials describe, with no root expressions. By Thom's lemma the signs of
//! a polynomial's derivatives tell its roots apart; they are added only where they must be.

use super::{Extent, Level, Projection};
use crate::algebra::{Excluded, Point, Poly, Signs, Var, push_new};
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
    let (mut defining, mut derived) = (Vec::<Poly>::new(), 0);
    loop {
        let extent = Extent::around(&*polys, var, point.value(var), point)?;
        extent.polys().for_each(|poly| _ = push_new(&mut defining, poly.clone()));
        let signed = |poly: &Poly| Ok(Constraint::new(poly, Signs::only(point.sign(poly)?)));
        let constraints: Vec<Constraint> = defining.iter().map(signed).collect::<Step<_>>()?;
        if is_connected(&constraints, var, point)? {
            return Ok(Described { extent, constraints });
        }
        for factor in
            defining[derived].derivative(var).distinct_factors()?.into_iter().filter(|factor| factor.degree(var) > 0)
        {
            push_new(&mut defining, factor.clone());
            push_new(polys, factor);
        }
        derived += 1;
    }
}

impl Projection<'_> {
    /// Keeps a description true to its extent: while its polynomials' roots keep their order, the same
    /// signs pick out the same piece.
    pub(super) fn keep_description(&mut self, constraints: &[Constraint], var: Var) -> Step {
        self.lproj_h(&constraints.iter().map(|own| own.poly.clone()).collect::<Vec<_>>(), var)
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
                self.keep_signs_on(&Extent::around(&polys, var, self.point.value(var), self.point)?, &polys, var)?;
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
