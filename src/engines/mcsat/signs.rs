//! Explanations without a cell. Up to degree 2, the order of roots follows from a few signs, so one
//! variable is eliminated and no other is touched. For degree 1 this is Fourier and Motzkin's rule.
//!
//! The result is a list of sign conditions on the other variables. They hold at the sample, and
//! wherever they hold, the premises leave the variable no value. For the signs of the leading
//! coefficient and the discriminant fix a polynomial's *shape*: how many real roots it has, and its
//! signs between them. The roots then have formulas, and the sign of another polynomial at one follows
//! from signs of polynomials in the coefficients, as in virtual substitution. By Thom's lemma such
//! signs place a root among those of a quadratic. So each span keeps its ends, and still reaches the next.
//!
//! The caller gives premises whose spans cover the line from left to right at the sample, and a point
//! with values for all their other variables.
//!
//! For example, at `a = 1, b = 2` the premises `x^2 < a` and `x > b` leave no `x`. The discriminant gives
//! `a > 0`, so the first still allows only what lies between two roots. The root `b` of the second
//! stays to the right of both while `x^2 - a` and its derivative are positive there. So the
//! conditions are `a > 0`, `b^2 - a > 0` and `b > 0`.

use super::premise::{Pivot, Premise, Refuter};
use super::quadratic::QuadraticValue;
use super::sign_proofs::{Note, Root};
use crate::algebra::{Cut, Factor, Point, Poly, Real, Sign, Signs, Var, push_new, times};
use crate::cad::Condition;
use crate::formula::Constraint;
use crate::scheduler::Step;

/// `None` if signs cannot do it, as a degree is too high or a premise is about a root. `notes` gets what a
/// proof needs.
pub(super) fn explain_by_signs(
    premises: &[Premise],
    pivot: Option<&Pivot>,
    var: Var,
    point: &Point,
    notes: Option<&mut Vec<Note>>,
) -> Step<Option<Vec<Condition>>> {
    let mut signs = SignConditions { var, point, conditions: Vec::new(), notes };
    let is_explained = match pivot {
        Some(pivot) => signs.substitute(pivot)?,
        None => signs.keep_covering(premises)?,
    };
    Ok(is_explained.then_some(signs.conditions))
}

/// Constraints on the variables other than `var` that hold at the sample.
struct SignConditions<'a> {
    var: Var,
    point: &'a Point,
    conditions: Vec<Condition>,
    notes: Option<&'a mut Vec<Note>>,
}

impl SignConditions<'_> {
    fn note(&mut self, note: impl FnOnce() -> Note) {
        if let Some(notes) = &mut self.notes {
            notes.push(note());
        }
    }

    /// Notes that spans meet at a root of `base`, which is to be placed among those of `other`.
    fn note_meeting(&mut self, root: &Real, base: &Poly, other: &Poly) -> Step {
        if self.notes.is_some() {
            let is_lower = self.point.line(base, self.var)?.roots[0].compare(root)?.is_eq();
            let is_rising = is_lower == self.point.sign(&base.leading_coefficient(self.var))?.is_lt();
            self.note(|| Note::Meeting { root: Root { base: base.clone(), is_rising }, other: other.clone() });
        }
        Ok(())
    }

    fn add(&mut self, poly: &Poly, signs: Signs) {
        push_new(&mut self.conditions, Condition::Sign(Constraint::new(poly, signs)));
    }

    /// Requires one of some signs. A product is taken factor by factor, which keeps degrees low.
    ///
    /// The polynomial must have one of them at the sample. If a factor is zero there, it stays so.
    /// Otherwise each factor keeps its sign, if that matters to the product's, and may vanish only
    /// if the product may.
    fn require(&mut self, poly: &Poly, signs: Signs) -> Step {
        if poly.is_constant() {
            return Ok(());
        }
        let factors = if poly.is_linear() { Default::default() } else { poly.factors()? };
        if matches!(factors[..], [] | [Factor { multiplicity: 1, .. }]) {
            self.add(poly, signs);
            return Ok(());
        }
        self.note(|| Note::Factors { poly: poly.clone(), factors: factors.clone() });
        let at_sample: Vec<Sign> = factors.iter().map(|factor| self.point.sign(&factor.poly)).collect::<Step<_>>()?;
        if let Some(zero) = at_sample.iter().position(|sign| sign.is_eq()) {
            return self.require(&factors[zero].poly, Signs::EQ);
        }
        for (Factor { poly: factor, multiplicity }, sign) in factors.iter().zip(at_sample) {
            let may_change_sign = multiplicity % 2 == 0 || Signs::NE.is_within(signs);
            let nonzero = if may_change_sign { Signs::NE } else { Signs::only(sign) };
            let allowed = nonzero | (signs & Signs::EQ);
            if allowed != Signs::ANY {
                self.add(factor, allowed);
            }
        }
        Ok(())
    }

    /// Requires the sign that `poly` has at the sample, and returns it.
    fn keep_sign(&mut self, poly: &Poly) -> Step<Sign> {
        let sign = self.point.sign(poly)?;
        self.require(poly, Signs::only(sign))?;
        Ok(sign)
    }

    /// The polynomial without the leading terms that vanish at the sample, which must stay zero.
    fn reductum(&mut self, poly: &Poly) -> Step<Poly> {
        let reductum = self.point.reductum(poly, self.var)?;
        // The constant term stays even if it vanishes here: its sign is for the caller to keep.
        let reductum = if reductum.is_zero() { poly.coefficient(self.var, 0) } else { reductum };
        if reductum.degree(self.var) < poly.degree(self.var) {
            self.note(|| Note::Reductum { poly: poly.clone(), reductum: reductum.clone() });
            for vanishing in &poly.coefficients(self.var)[reductum.degree(self.var) as usize + 1..] {
                self.require(vanishing, Signs::EQ)?;
            }
        }
        Ok(reductum)
    }

    /// Keeps the number of roots of a constraint's polynomial and its signs between them. Of degree
    /// zero at the sample, a premise rules out the whole line, and need only stay false.
    fn keep_shape(&mut self, constraint: &Constraint) -> Step<Poly> {
        let poly = self.reductum(&constraint.poly)?;
        self.note(|| Note::Shape(poly.clone()));
        match poly.degree(self.var) {
            0 => self.require(&poly, !constraint.signs)?,
            degree => {
                self.keep_sign(&poly.leading_coefficient(self.var))?;
                if degree == 2 {
                    self.keep_sign(&poly.discriminant(self.var)?)?;
                }
            }
        }
        Ok(poly)
    }

    /// Requires that `poly` has one of `signs` at a root of `base`, whose shape is kept. It must have
    /// one of them at the sample. Its leading coefficient may vanish, as nothing divides by it.
    fn require_at_root(&mut self, poly: &Poly, signs: Signs, base: &Poly, root: &Real) -> Step {
        let var = self.var;
        match &base.coefficients(var)[..] {
            [b, a] => {
                let flip = if poly.degree(var) % 2 == 1 { self.point.sign(a)? } else { Sign::Greater };
                self.require(&poly.substitute(var, &-b, a)?, signs.scaled(flip))
            }
            [_, _, _] => self.keep_sign_at_root(poly, base, root),
            _ => unreachable!("the degree is 1 or 2"),
        }
    }

    fn keep_sign_at_root(&mut self, poly: &Poly, base: &Poly, root: &Real) -> Step {
        let var = self.var;
        let value = QuadraticValue::of(poly, base, var)?;
        let QuadraticValue { slope, rational, .. } = &value;
        let roots = &self.point.line(base, var)?.roots;
        if slope.is_zero() || roots.len() == 1 {
            self.keep_sign(rational)?;
            return Ok(());
        }
        let side = if roots[0].compare(root)?.is_eq() { Sign::Less } else { Sign::Greater };
        let irrational = times(times(self.keep_sign(slope)?, side), self.point.sign(&base.leading_coefficient(var))?);
        if times(self.keep_sign(rational)?, irrational).is_lt() {
            self.keep_sign(&value.norm(base, var)?)?;
        }
        Ok(())
    }

    /// Puts an equation's roots into the premises that refute them; whether signs could do it.
    fn substitute(&mut self, Pivot { equation, refuters }: &Pivot) -> Step<bool> {
        let var = self.var;
        // A resultant is a combination of its two polynomials, so it vanishes at any common root,
        // whatever their leading coefficients do.
        if let Some(Refuter { constraint: other, .. }) = refuters.first()
            && other.is_equation()
            && refuters.iter().all(|refuter| refuter.constraint == *other)
        {
            let resultant = equation.resultant(&other.poly, var)?;
            if self.point.sign(&resultant)?.is_ne() {
                self.note(|| Note::Resultant {
                    f: (*equation).clone(),
                    g: other.poly.clone(),
                    resultant: resultant.clone(),
                });
                self.require(&resultant, Signs::NE)?;
                return Ok(true);
            }
        }
        if self.point.reductum(equation, var)?.degree(var) > 2 {
            return Ok(false);
        }
        let base = self.keep_shape(&Constraint { poly: (*equation).clone(), signs: Signs::EQ })?;
        for Refuter { root, constraint } in refuters {
            self.note(|| Note::Substitution { poly: constraint.poly.clone(), base: base.clone() });
            self.require_at_root(&constraint.poly, !constraint.signs, &base, root)?;
        }
        Ok(true)
    }

    /// Keeps each span reaching the next; whether signs could do it.
    ///
    /// With the shapes kept, each span runs between the same roots as at the sample, and the roots
    /// of one polynomial keep their order. The first span that ends beyond a number then holds it.
    fn keep_covering(&mut self, premises: &[Premise]) -> Step<bool> {
        let mut polys = Vec::new();
        for premise in premises {
            match &premise.constraint {
                Some(constraint) if constraint.poly.degree(self.var) <= 2 => polys.push(self.keep_shape(constraint)?),
                _ => return Ok(false),
            }
        }
        for (pair, polys) in premises.windows(2).zip(polys.windows(2)) {
            if polys[0] != polys[1] {
                self.keep_overlap(&pair[0].span.end, &polys[0], &pair[1].span.start, &polys[1])?;
            }
        }
        Ok(true)
    }

    /// Keeps a span that ends at a root of `ending` reaching one that starts at a root of `starting`.
    fn keep_overlap(&mut self, end: &Cut, ending: &Poly, start: &Cut, starting: &Poly) -> Step {
        let var = self.var;
        let (Some(end_root), Some(start_root)) = (end.value(), start.value()) else { return Ok(()) };
        if ending.degree(var) == 1 && starting.degree(var) == 1 {
            let touching_leaves_a_gap = matches!((end, start), (Cut::Before(_), Cut::After(_)));
            let signs = if touching_leaves_a_gap { Signs::GT } else { Signs::GE };
            let slope = self.point.sign(&starting.leading_coefficient(var))?;
            self.note(|| Note::Substitution { poly: starting.clone(), base: ending.clone() });
            self.require_at_root(starting, signs.scaled(slope), ending, end_root)
        } else if ending.rank(var) <= starting.rank(var) {
            self.keep_place(end_root, ending, starting)
        } else {
            self.keep_place(start_root, starting, ending)
        }
    }

    /// Keeps where a root of `base` lies among those of a quadratic, by Thom's lemma. The sign of the
    /// quadratic tells between from outside, and that of its derivative left from right.
    fn keep_place(&mut self, root: &Real, base: &Poly, quadratic: &Poly) -> Step {
        self.note_meeting(root, base, quadratic)?;
        let sign_at_root = |poly: &Poly| {
            let line = self.point.line(poly, self.var)?;
            Ok(Real::locate(&line.roots, |root| root, root)?.map_or_else(|place| line.signs[place], |_| Sign::Equal))
        };
        let derivative = quadratic.derivative(self.var);
        let sign = sign_at_root(quadratic)?;
        let slope = sign_at_root(&derivative)?;
        self.require_at_root(quadratic, Signs::only(sign), base, root)?;
        let is_between_roots = times(sign, self.point.sign(&quadratic.leading_coefficient(self.var))?).is_lt();
        if !is_between_roots {
            self.require_at_root(&derivative, Signs::only(slope), base, root)?;
        }
        Ok(())
    }
}
