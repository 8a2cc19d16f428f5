//! Explanations without a cell. Up to degree 2, the order of roots follows from a few signs, so one
//! variable is eliminated and no other is touched. For degree 1 this is Fourier and Motzkin's rule.

use super::explain::{Pivot, Premise};
use crate::algebra::{Cut, Factor, Int, Point, Poly, Real, Sign, Signs, Var, push_new, times};
use crate::cad::Condition;
use crate::formula::Constraint;
use crate::scheduler::Step;

/// Constraints on the other variables that hold at the sample.
pub(super) struct Pins<'a> {
    var: Var,
    point: &'a Point,
    pub conditions: Vec<Condition>,
}

impl<'a> Pins<'a> {
    pub fn new(var: Var, point: &'a Point) -> Self {
        Self { var, point, conditions: Vec::new() }
    }

    /// Requires one of some signs. A product is pinned factor by factor, which keeps degrees low.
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
            push_new(&mut self.conditions, Condition::Sign(Constraint::new(poly, signs)));
            return Ok(());
        }
        let own: Vec<Sign> =
            factors.iter().map(|Factor { poly: factor, .. }| self.point.sign(factor)).collect::<Step<_>>()?;
        if let Some(zero) = own.iter().position(|sign| sign.is_eq()) {
            return self.require(&factors[zero].poly, Signs::EQ);
        }
        for (Factor { poly: factor, multiplicity: power }, sign) in factors.iter().zip(own) {
            let nonzero = if power % 2 == 0 || Signs::NE.is_within(signs) { Signs::NE } else { Signs::only(sign) };
            let allowed = nonzero | (signs & Signs::EQ);
            if allowed != Signs::ANY {
                push_new(&mut self.conditions, Condition::Sign(Constraint::new(factor, allowed)));
            }
        }
        Ok(())
    }

    fn pin(&mut self, poly: &Poly) -> Step<Sign> {
        let sign = self.point.sign(poly)?;
        self.require(poly, Signs::only(sign))?;
        Ok(sign)
    }

    /// The polynomial without the leading terms that vanish at the sample, which must stay zero.
    fn reductum(&mut self, poly: &Poly) -> Step<Poly> {
        let reductum = self.point.reductum(poly, self.var)?;
        // The constant term stays even if it vanishes here: its sign is for the caller to pin.
        let reductum = if reductum.is_zero() { poly.coefficient(self.var, 0) } else { reductum };
        if reductum.degree(self.var) < poly.degree(self.var) {
            poly.coefficients(self.var)[reductum.degree(self.var) as usize + 1..]
                .iter()
                .try_for_each(|zero| self.require(zero, Signs::EQ))?;
        }
        Ok(reductum)
    }

    /// Pins the number of roots of a constraint's polynomial and its signs between them. Of degree
    /// zero at the sample, a premise rules out the whole line, and need only stay false.
    fn pin_shape(&mut self, constraint: &Constraint) -> Step<Poly> {
        let poly = self.reductum(&constraint.poly)?;
        match poly.degree(self.var) {
            0 => self.require(&poly, !constraint.signs)?,
            degree => {
                self.pin(&poly.leading_coefficient(self.var))?;
                if degree == 2 {
                    self.pin(&poly.discriminant(self.var)?)?;
                }
            }
        }
        Ok(poly)
    }

    /// Requires that `poly` has one of `signs` at a root of `base`, whose shape is pinned. It must have
    /// one of them at the sample. Its own leading coefficient may vanish, as nothing divides by it.
    fn require_at_root(&mut self, poly: &Poly, signs: Signs, base: &Poly, root: &Real) -> Step {
        let var = self.var;
        let (c, b, a) = match &base.coefficients(var)[..] {
            [b, a] => {
                let flip = if poly.degree(var) % 2 == 1 { self.point.sign(a)? } else { Sign::Greater };
                return self.require(&poly.substitute(var, &-b, a)?, signs.scaled(flip));
            }
            [c, b, a] => (c.clone(), b.clone(), a.clone()),
            _ => unreachable!("the degree is 1 or 2"),
        };
        // At the root, `poly` is `rational ± slope * sqrt(discriminant)` over twice a power of `a`,
        // whose sign is pinned. With two parts of opposite signs the larger decides, and the
        // difference of their squares is `4 * a * norm`.
        let remainder = poly.pseudo_remainder(base, var)?;
        let (offset, slope) = (remainder.coefficient(var, 0), remainder.coefficient(var, 1));
        let rational = a.times(&offset)?.combine(&Int::from(2), &b.times(&slope)?, &Int::from(-1));
        let roots = &self.point.line(base, var)?.roots;
        if slope.is_zero() || roots.len() == 1 {
            return self.pin(&rational).map(drop);
        }
        let side = if roots[0].compare(root)?.is_eq() { Sign::Less } else { Sign::Greater };
        let irrational = times(times(self.pin(&slope)?, side), self.point.sign(&a)?);
        if times(self.pin(&rational)?, irrational).is_lt() {
            let norm = &(&a.times(&offset)? - &b.times(&slope)?).times(&offset)? + &c.times(&slope.pow(2)?)?;
            self.pin(&norm)?;
        }
        Ok(())
    }

    /// Puts an equation's roots into the premises that refute them; whether signs could do it.
    pub fn substitute(&mut self, Pivot { equation, refuters }: &Pivot) -> Step<bool> {
        let var = self.var;
        // A resultant is a combination of its two polynomials, so it vanishes at any common root,
        // whatever their leading coefficients do.
        if let Some((_, other)) =
            refuters.first().filter(|first| first.1.is_equation() && refuters.iter().all(|next| next.1 == first.1))
        {
            let resultant = equation.resultant(&other.poly, var)?;
            if self.point.sign(&resultant)?.is_ne() {
                return self.require(&resultant, Signs::NE).map(|()| true);
            }
        }
        if self.point.reductum(equation, var)?.degree(var) > 2 {
            return Ok(false);
        }
        let base = self.pin_shape(&Constraint { poly: (*equation).clone(), signs: Signs::EQ })?;
        refuters
            .iter()
            .try_for_each(|(root, refuter)| self.require_at_root(&refuter.poly, !refuter.signs, &base, root))?;
        Ok(true)
    }

    /// Keeps each span reaching the next; whether signs could do it.
    ///
    /// With the shapes pinned, each span runs between the same roots as at the sample, and the roots
    /// of one polynomial keep their order. The first span that ends beyond a number then holds it.
    pub fn keep_covering(&mut self, premises: &[Premise]) -> Step<bool> {
        let (var, mut polys) = (self.var, Vec::new());
        for premise in premises {
            match &premise.constraint {
                Some(own) if own.poly.degree(var) <= 2 => polys.push(self.pin_shape(own)?),
                _ => return Ok(false),
            }
        }
        for (pair, polys) in premises.windows(2).zip(polys.windows(2)).filter(|(_, polys)| polys[0] != polys[1]) {
            let (end, start) = (&pair[0].span.end, &pair[1].span.start);
            let (Some(left), Some(right)) = (end.value(), start.value()) else { continue };
            if polys[0].degree(var) == 1 && polys[1].degree(var) == 1 {
                let touching_leaves_a_gap = matches!((end, start), (Cut::Before(_), Cut::After(_)));
                let signs = if touching_leaves_a_gap { Signs::GT } else { Signs::GE };
                self.require_at_root(
                    &polys[1],
                    signs.scaled(self.point.sign(&polys[1].leading_coefficient(var))?),
                    &polys[0],
                    left,
                )?;
            } else if polys[0].rank(var) <= polys[1].rank(var) {
                self.pin_place(left, &polys[0], &polys[1])?;
            } else {
                self.pin_place(right, &polys[1], &polys[0])?;
            }
        }
        Ok(true)
    }

    /// Pins where a root of `base` lies among those of a quadratic, by Thom's lemma. The sign of the
    /// quadratic tells between from outside, and that of its derivative left from right.
    fn pin_place(&mut self, root: &Real, base: &Poly, quadratic: &Poly) -> Step {
        let sign_at_root = |poly: &Poly| {
            let line = self.point.line(poly, self.var)?;
            Ok(Real::locate(&line.roots, |root| root, root)?.map_or_else(|place| line.signs[place], |_| Sign::Equal))
        };
        let derivative = quadratic.derivative(self.var);
        let (own, slope) = (sign_at_root(quadratic)?, sign_at_root(&derivative)?);
        self.require_at_root(quadratic, Signs::only(own), base, root)?;
        if times(own, self.point.sign(&quadratic.leading_coefficient(self.var))?).is_ge() {
            self.require_at_root(&derivative, Signs::only(slope), base, root)?;
        }
        Ok(())
    }
}
