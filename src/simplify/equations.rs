//! Solving equations for a variable, and putting the solution in everywhere else.
//!
//! A conjunct `a * x + b = 0`, with `a` and `b` free of `x`, gives `x = -b / a` in every model, provided
//! that the bounds prove `a` positive, or negative. Its sign then tells how each atom turns when the
//! denominator is cleared. So the result is satisfiable just if the input is.
//!
//! That sign may rest on the bounds of variables that are solved later. They stay in the formula, with
//! the solutions put in. The last solution has only variables that remain, so in a model of the result its
//! denominator has the known sign, and its variable keeps its bounds. So it goes on back to the first.
//!
//! An integer variable is solved for only if its solution is always an integer.
//!
//! For example, `y < 0 and x * y = 1 and x > -1` has `x = 1 / y`. Multiplying by the negative `y` turns
//! the last atom into `1 + y < 0`, and `y < 0 and y < -1` is left.

use super::bounds::Bounds;
use super::simplifier::{Effort, Eliminated, Simplifier};
use super::solutions::{Solution, Solutions, Substituted};
use crate::algebra::{Map, Poly, Power, Sign, Signs, Var};
use crate::formula::{Formulas, Integers};
use crate::scheduler::{Step, charge, checkpoint, spend};

/// How many terms an eager substitution may add. The algebraic engines pay far more for a variable
/// than for a term, so this is high. A rule of thumb, like the two below.
const EAGER_GROWTH: usize = 300;
/// How many a gentle one may add beyond the solution's length. Its engines pay for every term.
const GENTLE_GROWTH: usize = 12;
/// The total degree that a nonlinear solution may lead to. Past some degree, projection loses more by
/// it than it gains by a variable fewer.
const HIGHEST_DEGREE: u32 = 24;

/// The terms that a variable is in. These are estimates, which a chain of substitutions can make
/// grow exponentially, so their arithmetic saturates.
#[derive(Clone, Copy, Default)]
struct Usage {
    /// The number of linear terms.
    alone: usize,
    /// The number of other terms.
    in_products: usize,
    /// The variable's highest exponent.
    power: u32,
    /// The highest total degree of the terms.
    degree: u32,
}

/// A variable that an equation can be solved for. The least candidate is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    has_variable_coefficient: bool,
    growth: usize,
    var: Var,
    coefficient_sign: Sign,
}

impl Simplifier {
    pub(super) fn solve_equations(&mut self, effort: Effort) -> Step {
        let conjuncts = self.formulas.conjuncts(self.root);
        let constraints = conjuncts.iter().filter_map(|&part| self.formulas.constraint(part));
        let mut equations: Vec<Poly> =
            constraints.filter(|constraint| constraint.is_equation()).map(|equation| equation.poly).collect();
        if equations.is_empty() {
            return Ok(());
        }
        equations.sort_by_cached_key(|poly| (poly.total_degree(), poly.terms().len()));
        let bounds = Bounds::of(&self.formulas, &conjuncts);
        let mut usages = usages(&self.formulas.polys(self.root));
        let mut solutions = Solutions::default();
        for stated in &equations {
            checkpoint()?;
            let equation = solutions.apply(stated)?.poly.normalized();
            let Some(Candidate { var, coefficient_sign, .. }) =
                best_candidate(&equation, &usages, &bounds, &self.integers, effort)?
            else {
                continue;
            };
            inherit_usage(&mut usages, var, &equation);
            let requirement = self.formulas.atom(&equation, Signs::EQ);
            self.eliminated.push(Eliminated::Variable { var, requirement });
            let solution = Solution::new(equation, var, coefficient_sign);
            let mut facts = Vec::new();
            if let Some(justifier) = &mut self.justifier {
                let conjunct = self.formulas.atom(stated, Signs::EQ);
                let holds = justifier.replace(&self.formulas, conjunct, requirement, &solutions.ground(stated)?);
                facts = solution.facts(holds, &justifier.bound_facts(&self.formulas, &bounds, &solution.denominator));
            }
            solutions.push(solution, facts);
        }
        self.substitute(&solutions)
    }

    fn substitute(&mut self, solutions: &Solutions) -> Step {
        let replace = |formulas: &mut Formulas, node| {
            let Some(atom) = formulas.constraint(node) else { return Ok(node) };
            let Substituted { poly, factor_sign } = solutions.apply(&atom.poly)?;
            Ok(if poly == atom.poly { node } else { formulas.atom(&poly, atom.signs.scaled(factor_sign)) })
        };
        self.rewrite(replace, |_, formulas, atom| {
            solutions.ground(&formulas.constraint(atom).expect("only atoms change").poly)
        })
    }
}

fn best_candidate(
    equation: &Poly,
    usages: &Map<Var, Usage>,
    bounds: &Bounds,
    integers: &Integers,
    effort: Effort,
) -> Step<Option<Candidate>> {
    let mut candidates = Vec::new();
    for &Power { var, .. } in equation.degrees().iter().filter(|power| power.exponent == 1) {
        spend(20 * equation.terms().len())?;
        if integers.contains(var) && !integers.has_integer_solution(equation, var) {
            continue;
        }
        let Some(growth) = growth(equation, var, usages[&var], effort) else { continue };
        let coefficient_sign = match bounds.signs(&equation.leading_coefficient(var)) {
            Signs::GT => Sign::Greater,
            Signs::LT => Sign::Less,
            _ => continue,
        };
        let has_variable_coefficient = !equation.leading_coefficient(var).is_constant();
        candidates.push(Candidate { has_variable_coefficient, growth, var, coefficient_sign });
    }
    Ok(candidates.into_iter().min())
}

/// About how many terms solving for `var` adds, if that is allowed at all.
fn growth(equation: &Poly, var: Var, usage: Usage, effort: Effort) -> Option<usize> {
    let coefficient = equation.leading_coefficient(var);
    let length = equation.terms().len() - coefficient.terms().len();
    let is_affine = equation.is_linear();
    let others = usage.alone.saturating_add(usage.in_products).saturating_sub(coefficient.terms().len());
    let per_term = length.max(coefficient.terms().len()).saturating_pow(usage.power).saturating_sub(1);
    let growth = others.saturating_mul(per_term);
    let is_constant_solution = is_affine && equation.degrees().len() == 1;
    let is_allowed = match effort {
        _ if is_constant_solution || others == 0 => true,
        Effort::Gentle if !coefficient.is_constant() => false,
        Effort::Gentle if is_affine && length == 1 => true,
        Effort::Gentle => usage.in_products == 0 && growth <= GENTLE_GROWTH + length,
        Effort::Eager if is_affine => growth <= EAGER_GROWTH || length <= 2,
        Effort::Eager => {
            let degree = usage.degree.saturating_add(usage.power.saturating_mul(equation.total_degree()));
            growth <= EAGER_GROWTH && degree <= HIGHEST_DEGREE
        }
    };
    let nonlinear_penalty = if is_affine { 0 } else { usage.in_products };
    is_allowed.then_some(growth.saturating_add(nonlinear_penalty))
}

fn usages(polys: &[Poly]) -> Map<Var, Usage> {
    let mut usages: Map<Var, Usage> = Map::default();
    for monomial in polys.iter().flat_map(Poly::terms).map(|term| &term.monomial) {
        charge(30);
        let degree = monomial.total_degree();
        for &Power { var, exponent } in monomial.powers() {
            let usage = usages.entry(var).or_default();
            if degree == 1 {
                usage.alone += 1;
            } else {
                usage.in_products += 1;
            }
            usage.power = usage.power.max(exponent);
            usage.degree = usage.degree.max(degree);
        }
    }
    usages
}

/// The other variables of an equation now stand wherever `var` stood.
fn inherit_usage(usages: &mut Map<Var, Usage>, var: Var, equation: &Poly) {
    let old = usages[&var];
    let degree = equation.total_degree();
    for &Power { var: other, exponent } in equation.degrees() {
        let usage = usages.entry(other).or_default();
        usage.in_products = usage.in_products.saturating_add(old.in_products);
        let places = if degree == 1 { &mut usage.alone } else { &mut usage.in_products };
        *places = places.saturating_add(old.alone.saturating_sub(1));
        usage.power = usage.power.max(old.power.saturating_mul(exponent));
        usage.degree = usage.degree.max(old.degree.saturating_add(old.power.saturating_mul(degree - 1)));
    }
}
