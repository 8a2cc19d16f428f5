//! What an explanation starts from: the literals that leave a variable no value.

use crate::algebra::{Point, Poly, Real, Span, Var};
use crate::cad::Condition;
use crate::formula::Constraint;
use crate::scheduler::Step;

/// A true literal, and a span that it rules out.
pub(super) struct Premise<'a> {
    pub span: &'a Span,
    pub atom: &'a Condition,
    pub truth: bool,
    /// What the literal says, unless it is about a root.
    pub constraint: Option<Constraint>,
}

impl<'a> Premise<'a> {
    pub fn new(span: &'a Span, atom: &'a Condition, truth: bool) -> Self {
        let constraint = match atom {
            Condition::Sign(constraint) => Some(if truth { constraint.clone() } else { constraint.negated() }),
            Condition::Root(_) => None,
        };
        Self { span, atom, truth, constraint }
    }

    /// Whether its solutions are an open set. Those of a root constraint need not be, as roots come and go.
    pub fn is_strict(&self) -> bool {
        self.constraint.as_ref().is_some_and(Constraint::is_strict)
    }

    fn is_equation(&self) -> bool {
        self.constraint.as_ref().is_some_and(Constraint::is_equation)
    }
}

/// A root of an equation, and a premise that is false there.
pub(super) struct Refuter<'a> {
    pub root: Real,
    pub constraint: &'a Constraint,
}

/// An equation among the premises, and for each of its roots a premise that rules it out. These alone
/// leave no value. The equation rules something out, so it does not vanish on the whole line.
pub(super) struct Pivot<'a> {
    pub equation: &'a Poly,
    pub refuters: Vec<Refuter<'a>>,
}

impl<'a> Pivot<'a> {
    /// The equation of lowest rank, if sign constraints rule out all its roots.
    pub fn find(premises: &'a [Premise], var: Var, point: &Point) -> Step<Option<Self>> {
        let equations = premises.iter().filter(|premise| premise.is_equation()).map(|premise| premise.atom.poly());
        let Some(equation) = equations.min_by_key(|poly| poly.rank(var)) else { return Ok(None) };
        let mut refuters = Vec::new();
        for root in &point.line(equation, var)?.roots {
            let Some(constraint) = constraint_against(root, premises)? else { return Ok(None) };
            refuters.push(Refuter { root: root.clone(), constraint });
        }
        Ok(Some(Self { equation, refuters }))
    }

    pub fn rests_on(&self, premise: &Premise) -> bool {
        let Some(constraint) = &premise.constraint else { return false };
        let is_the_equation = constraint.is_equation() && constraint.poly == *self.equation;
        is_the_equation || self.refuters.iter().any(|refuter| refuter.constraint == constraint)
    }
}

/// The first sign constraint whose span holds `value`.
fn constraint_against<'a>(value: &Real, premises: &'a [Premise]) -> Step<Option<&'a Constraint>> {
    for premise in premises {
        if premise.span.contains(value)? && premise.constraint.is_some() {
            return Ok(premise.constraint.as_ref());
        }
    }
    Ok(None)
}
