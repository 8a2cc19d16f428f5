//! The bounds that conjuncts put on single variables, and the signs that those leave to a polynomial.
//!
//! Every sign that a polynomial takes within the bounds is reported, and perhaps more: the rules of
//! signs and outward-rounded intervals each give a superset, and so does their intersection. A caller
//! may rely on that only for as long as the conjuncts that state the bounds hold.
//!
//! For example, with `x > 0` and `1 <= y <= 2`, signs show `x * y` positive, and intervals `y^2 - 5` negative.

use crate::algebra::{Interval, Map, Poly, Rat, Sign, Signs, Var};
use crate::formula::{Constraint, Formula, Formulas, Threshold};

/// One side of a variable's range.
#[derive(Clone, Debug)]
pub(super) struct Bound {
    pub value: Rat,
    pub strict: bool,
    /// The conjunct that states it.
    pub source: Formula,
}

/// The tightest bounds of one variable.
#[derive(Clone, Default)]
pub(super) struct Range {
    pub lower: Option<Bound>,
    pub upper: Option<Bound>,
}

impl Range {
    pub fn bounds(&self) -> impl Iterator<Item = &Bound> {
        self.lower.iter().chain(&self.upper)
    }
}

/// The lower and upper bounds that stand among some conjuncts.
#[derive(Clone, Default)]
pub(super) struct Bounds(Map<Var, Range>);

impl Bounds {
    pub fn of(formulas: &Formulas, conjuncts: &[Formula]) -> Self {
        let mut ranges: Map<Var, Range> = Map::default();
        for &source in conjuncts {
            let Some(constraint) = formulas.constraint(source) else { continue };
            let Some(Threshold { var, value }) = constraint.as_bound() else { continue };
            let strict = constraint.is_strict();
            let tighten = |side: &mut Option<Bound>, inward: Sign| {
                let is_tighter = |old: &Bound| value.cmp(&old.value) == inward || (value == old.value && strict);
                if !constraint.signs.allows(inward.reverse()) && side.as_ref().is_none_or(is_tighter) {
                    *side = Some(Bound { value: value.clone(), strict, source });
                }
            };
            let range = ranges.entry(var).or_default();
            tighten(&mut range.lower, Sign::Greater);
            tighten(&mut range.upper, Sign::Less);
        }
        Self(ranges)
    }

    pub fn range(&self, var: Var) -> &Range {
        const UNBOUNDED: &Range = &Range { lower: None, upper: None };
        self.0.get(&var).unwrap_or(UNBOUNDED)
    }

    /// Whether a literal, whose polynomial is `poly`, states one of the bounds.
    pub fn is_source(&self, literal: Formula, poly: &Poly) -> bool {
        poly.main_variable().is_some_and(|var| self.range(var).bounds().any(|bound| bound.source == literal))
    }

    pub fn variable_signs(&self, var: Var) -> Signs {
        self.offset_signs(var, &Rat::ZERO)
    }

    /// The signs that `var - value` can have.
    fn offset_signs(&self, var: Var, value: &Rat) -> Signs {
        let allowed_by = |side: &Option<Bound>, inward: Signs| {
            let Some(bound) = side else { return Signs::ANY };
            let order = bound.value.cmp(value);
            if order.is_eq() && !bound.strict {
                inward | Signs::EQ
            } else if order.is_eq() || inward.allows(order) {
                inward
            } else {
                Signs::ANY
            }
        };
        let range = self.range(var);
        allowed_by(&range.lower, Signs::GT) & allowed_by(&range.upper, Signs::LT)
    }

    fn interval(&self, var: Var) -> Interval {
        let around =
            |side: &Option<Bound>| side.as_ref().map_or(Interval::ALL, |bound| Interval::of_rational(&bound.value));
        let range = self.range(var);
        Interval { low: around(&range.lower).low, high: around(&range.upper).high }
    }

    /// The signs that a polynomial can have within the bounds, or more. Where the bounds leave no
    /// point, any answer is right, even none.
    pub fn signs(&self, poly: &Poly) -> Signs {
        if let Some(Threshold { var, value }) = (Constraint { poly: poly.clone(), signs: Signs::EQ }).as_bound() {
            return self.offset_signs(var, &value).scaled(poly.leading_sign());
        }
        let by_signs = poly.possible_signs(|var| self.variable_signs(var));
        let is_bounded = |var: Var| self.range(var).bounds().next().is_some();
        if poly.variables().any(is_bounded) {
            by_signs & Interval::of_poly(poly, |var| self.interval(var)).signs()
        } else {
            by_signs
        }
    }
}
