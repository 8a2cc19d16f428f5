//! What a formula states outright, and what that settles in the rest of it.

use crate::algebra::{Int, Interval, Map, Poly, Power, Rat, Sign, Signs, Var};
use crate::formula::{Constraint, Formula, Formulas, Node, Threshold};
use crate::scheduler::{Step, charge, checkpoint};

/// One side of a variable's range.
#[derive(Clone, Debug)]
pub(crate) struct Bound {
    pub value: Rat,
    pub strict: bool,
    /// The conjunct that states it.
    pub source: Formula,
}

/// The lower and upper bounds that stand among some conjuncts.
#[derive(Clone, Default)]
pub(crate) struct Bounds(Map<Var, [Option<Bound>; 2]>);

impl Bounds {
    pub fn of(formulas: &Formulas, conjuncts: &[Formula]) -> Self {
        let mut bounds = Self::default();
        for (source, constraint) in conjuncts.iter().filter_map(|&part| Some((part, formulas.constraint(part)?))) {
            let Some(Threshold { var, value }) = constraint.as_bound() else { continue };
            for (side, (beyond, tighter)) in
                [(Sign::Less, Sign::Greater), (Sign::Greater, Sign::Less)].into_iter().enumerate()
            {
                let slot = &mut bounds.0.entry(var).or_default()[side];
                let strict = constraint.is_strict();
                if !constraint.signs.allows(beyond)
                    && slot.as_ref().is_none_or(|old| value.cmp(&old.value) == tighter || value == old.value && strict)
                {
                    *slot = Some(Bound { value: value.clone(), strict, source });
                }
            }
        }
        bounds
    }

    pub fn sides(&self, var: Var) -> [Option<&Bound>; 2] {
        self.0.get(&var).map_or([None; 2], |[lower, upper]| [lower.as_ref(), upper.as_ref()])
    }

    pub fn is_source(&self, formula: Formula, poly: &Poly) -> bool {
        poly.main_variable().is_some_and(|var| self.sides(var).iter().flatten().any(|bound| bound.source == formula))
    }

    /// The signs that `var - value` can have.
    fn offset_signs(&self, var: Var, value: &Rat) -> Signs {
        let beyond =
            |bound: Option<&Bound>, inward: Signs| match bound.map(|bound| (bound.value.cmp(value), bound.strict)) {
                Some((Sign::Equal, false)) => inward | Signs::EQ,
                Some((order, _)) if order.is_eq() || inward.allows(order) => inward,
                _ => Signs::ANY,
            };
        let [lower, upper] = self.sides(var);
        beyond(lower, Signs::GT) & beyond(upper, Signs::LT)
    }

    fn interval(&self, var: Var) -> Interval {
        let [lower, upper] =
            self.sides(var).map(|bound| bound.map_or(Interval::ALL, |bound| Interval::of_rational(&bound.value)));
        Interval { low: lower.low, high: upper.high }
    }

    /// The signs that a polynomial can have within the bounds, or more. Where the bounds leave no
    /// point, any answer is right, even none.
    pub fn signs(&self, poly: &Poly) -> Signs {
        if let Some(Threshold { var, value }) = (Constraint { poly: poly.clone(), signs: Signs::EQ }).as_bound() {
            return self.offset_signs(var, &value).scaled(poly.leading_sign());
        }
        let by_signs = poly.possible_signs(|var| self.offset_signs(var, &Rat::ZERO));
        let is_bounded = |var: Var| self.sides(var).iter().any(Option::is_some);
        if poly.variables().any(is_bounded) {
            by_signs & Interval::of_poly(poly, |var| self.interval(var)).signs()
        } else {
            by_signs
        }
    }

    /// A simpler formula for an atom, within the bounds.
    fn narrow(&self, formulas: &mut Formulas, Constraint { poly, signs }: &Constraint) -> Option<Formula> {
        let possible = self.signs(poly);
        if possible.is_within(*signs) || possible.is_within(!*signs) {
            return Some(Formula::of(possible.is_within(*signs)));
        }
        let sign_of = |var: Var| self.offset_signs(var, &Rat::ZERO);
        // A power of a variable whose sign is known divides out.
        let common = poly.monomial_content();
        if let Some(&Power { var, exponent: power }) =
            common.powers().iter().find(|power| matches!(sign_of(power.var), Signs::GT | Signs::LT))
        {
            let flip = if power % 2 == 1 && sign_of(var) == Signs::LT { Sign::Less } else { Sign::Greater };
            return Some(formulas.atom(
                &poly.coefficients(var).get(power as usize..).map(|rest| Poly::from_coefficients(rest, var))?,
                signs.scaled(flip),
            ));
        }
        // Terms of one sign add up to zero only if each is zero. Two signs are possible, and the
        // atom, which is not settled, tells them apart.
        if poly.terms().len() > 1
            && !poly.is_linear()
            && matches!(poly.possible_signs(sign_of), Signs::GE | Signs::LE)
            && possible.allows(Sign::Equal)
        {
            let zeros: Vec<_> = poly
                .terms()
                .iter()
                .map(|term| formulas.atom(&Poly::term(Int::ONE, term.monomial.clone()), Signs::EQ))
                .collect();
            return Some(formulas.and(zeros).negated_if(!signs.allows(Sign::Equal)));
        }
        None
    }
}

/// An equivalent formula in which each conjunct is simplified by the others.
///
/// No two simplify each other away. The sources of the bounds stay as they are, the other literals
/// are simplified by the bounds alone, and the compound conjuncts by the literals alone. The formula
/// must have no quantifier, whose variable a bound would be taken for.
pub(crate) fn propagate(formulas: &mut Formulas, mut root: Formula) -> Step<Formula> {
    loop {
        let conjuncts = formulas.conjuncts(root);
        let bounds = Bounds::of(formulas, &conjuncts);
        let (literals, compound): (Vec<Formula>, Vec<Formula>) =
            conjuncts.iter().partition(|&&part| formulas.node(part).children().is_empty());
        let mut flags: Map<Formula, Formula> = Map::default();
        let mut stated: Map<Poly, Signs> = Map::default();
        let mut parts = Vec::new();
        for &literal in &literals {
            checkpoint()?;
            let Some(constraint) = formulas.constraint(literal) else {
                flags.insert(literal.positive(), Formula::of(!literal.is_negated()));
                parts.push(literal);
                continue;
            };
            stated.insert(constraint.poly.clone(), constraint.signs);
            let is_source = bounds.is_source(literal, &constraint.poly);
            let contradicted = bounds.signs(&constraint.poly) & constraint.signs == Signs::NONE;
            parts.push(if is_source && !contradicted {
                literal
            } else {
                bounds.narrow(formulas, &constraint).filter(|_| !contradicted).unwrap_or(literal)
            });
            if contradicted {
                return Ok(Formula::FALSE);
            }
        }
        parts.extend(formulas.rewrite(&compound, |formulas, node| {
            charge(30);
            Ok(match formulas.node(node).clone() {
                Node::Flag(_) => *flags.get(&node).unwrap_or(&node),
                Node::Atom(atom) => match stated.get(&atom.poly) {
                    Some(known) if known.is_within(atom.signs) || known.is_within(!atom.signs) => {
                        Formula::of(known.is_within(atom.signs))
                    }
                    _ => bounds.narrow(formulas, &atom).unwrap_or(node),
                },
                _ => node,
            })
        })?);
        let next = formulas.and(parts);
        if next == std::mem::replace(&mut root, next) {
            return Ok(root);
        }
    }
}
