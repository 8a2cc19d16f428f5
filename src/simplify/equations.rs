//! Solving equations for a variable, and putting the solution in everywhere else.

use super::{Bounds, Effort, Removed, Simplifier};
use crate::algebra::{Map, Poly, Power, Set, Sign, Signs, Var, times};
use crate::formula::{Formula, Node};
use crate::scheduler::{Step, checkpoint, spend};

/// How many terms an eager substitution may add.
const EAGER_GROWTH: usize = 300;
const GENTLE_GROWTH: usize = 12;
const HIGHEST_DEGREE: u32 = 24;

/// The terms that a variable is in. These are estimates, which a chain of substitutions can make
/// grow exponentially, so their arithmetic saturates.
#[derive(Clone, Copy, Default)]
struct Usage {
    alone: usize,
    in_products: usize,
    power: u32,
    degree: u32,
}

/// `var = numerator / denominator`, where the denominator has a known sign.
struct Solution {
    var: Var,
    numerator: Poly,
    denominator: Poly,
    sign: Sign,
}

/// Each solution is free of the variables solved before it.
#[derive(Default)]
struct Solutions {
    list: Vec<Solution>,
    numbers: Map<Var, usize>,
}

impl Solutions {
    /// A polynomial in the variables left, and the sign of the factor it was multiplied by.
    fn apply(&self, poly: &Poly) -> Step<(Poly, Sign)> {
        let (mut poly, mut sign) = (poly.clone(), Sign::Greater);
        while let Some(&number) = poly.variables().filter_map(|var| self.numbers.get(&var)).min() {
            let solution = &self.list[number];
            sign = if poly.degree(solution.var) % 2 == 1 { times(sign, solution.sign) } else { sign };
            poly = poly.substitute(solution.var, &solution.numerator, &solution.denominator)?;
        }
        Ok((poly, sign))
    }
}

/// About how many terms solving for `var` adds, if that is allowed at all.
fn growth(equation: &Poly, var: Var, usage: Usage, effort: Effort) -> Option<usize> {
    let coefficient = equation.leading_coefficient(var);
    let (length, is_affine) = (equation.terms().len() - coefficient.terms().len(), equation.is_linear());
    let others = usage.alone.saturating_add(usage.in_products).saturating_sub(coefficient.terms().len());
    let per_term = length.max(coefficient.terms().len()).saturating_pow(usage.power).saturating_sub(1);
    let growth = others.saturating_mul(per_term);
    let allowed = match effort {
        _ if is_affine && equation.degrees().len() == 1 || others == 0 => true,
        Effort::Gentle if !coefficient.is_constant() => false,
        Effort::Gentle if is_affine && length == 1 => true,
        Effort::Gentle => usage.in_products == 0 && growth <= GENTLE_GROWTH + length,
        Effort::Eager if is_affine => growth <= EAGER_GROWTH || length <= 2,
        Effort::Eager => {
            let degree = usage.degree.saturating_add(usage.power.saturating_mul(equation.total_degree()));
            growth <= EAGER_GROWTH && degree <= HIGHEST_DEGREE
        }
    };
    allowed.then_some(growth.saturating_add(usage.in_products * usize::from(!is_affine)))
}

impl Simplifier {
    /// A coefficient's sign may rest on the bounds of variables that are solved later. They stay in
    /// the formula, with the solutions put in. The last solution has only variables that remain, so
    /// in a model of the result its denominator has the known sign, and its variable keeps its
    /// bounds. So it goes on back to the first.
    pub(super) fn solve_equations(&mut self, effort: Effort) -> Step {
        let conjuncts = self.formulas.conjuncts(self.root);
        let constraints = conjuncts.iter().filter_map(|&part| self.formulas.constraint(part));
        let mut equations: Vec<Poly> = constraints.filter(|own| own.is_equation()).map(|own| own.poly).collect();
        if equations.is_empty() {
            return Ok(());
        }
        equations.sort_by_cached_key(|poly| (poly.total_degree(), poly.terms().len()));
        let (bounds, mut usages) = (Bounds::of(&self.formulas, &conjuncts), usages(&self.formulas.polys(self.root)));
        let mut solutions = Solutions::default();
        for equation in &equations {
            checkpoint()?;
            let equation = solutions.apply(equation)?.0.normalized();
            let mut candidates = Vec::new();
            for &Power { var, .. } in equation.degrees().iter().filter(|entry| entry.exponent == 1) {
                spend(20 * equation.terms().len())?;
                if let Some(growth) = growth(&equation, var, usages[&var], effort)
                    && let signs @ (Signs::GT | Signs::LT) = bounds.signs(&equation.leading_coefficient(var))
                {
                    candidates.push((!equation.leading_coefficient(var).is_constant(), growth, var, signs));
                }
            }
            let Some((.., var, signs)) = candidates.into_iter().min() else { continue };
            let (numerator, denominator) = (-&equation.coefficient(var, 0), equation.coefficient(var, 1));
            inherit_usage(&mut usages, var, &equation);
            self.way_back.push(Removed::Variable(var, self.formulas.atom(&equation, Signs::EQ)));
            solutions.numbers.insert(var, solutions.list.len());
            solutions.list.push(Solution {
                var,
                numerator,
                denominator,
                sign: if signs == Signs::GT { Sign::Greater } else { Sign::Less },
            });
        }
        self.root = self.formulas.map_atoms(self.root, |formulas, atom| {
            let (poly, sign) = solutions.apply(&atom.poly)?;
            Ok((poly != atom.poly).then(|| formulas.atom(&poly, atom.signs.scaled(sign))))
        })?;
        Ok(())
    }

    /// Replaces the flags that a conjunct gives a value, or defines by a formula. No value has a
    /// flag that is replaced in the same pass, so there is no cycle, and one substitution does for all.
    pub(super) fn define_flags(&mut self) -> Step {
        let (mut images, mut used): (Map<Formula, Formula>, Set<Formula>) = Default::default();
        for part in self.formulas.conjuncts(self.root) {
            let sides = match *self.formulas.node(part) {
                Node::Flag(_) => vec![(part, Formula::TRUE)],
                Node::Ite([left, then, otherwise]) if then == !otherwise => {
                    let right = then.negated_if(part.is_negated());
                    vec![(left, right), (right, left)]
                }
                _ => continue,
            };
            for (name, value) in sides {
                let &Node::Flag(flag) = self.formulas.node(name) else { continue };
                checkpoint()?;
                let below = self.formulas.reachable(&[value]);
                let is_defined = |node: &Formula| *node == name.positive() || images.contains_key(node);
                if !used.contains(&name.positive())
                    && !images.contains_key(&name.positive())
                    && !below.iter().any(is_defined)
                {
                    let value = value.negated_if(name.is_negated());
                    images.insert(name.positive(), value);
                    used.extend(below);
                    self.way_back.push(Removed::Flag(flag, value));
                    break;
                }
            }
        }
        if !images.is_empty() {
            self.root = self.formulas.replace(self.root, &images)?;
        }
        Ok(())
    }
}

fn usages(polys: &[Poly]) -> Map<Var, Usage> {
    let mut usages: Map<Var, Usage> = Map::default();
    for monomial in polys.iter().flat_map(Poly::terms).map(|term| &term.monomial) {
        crate::scheduler::charge(30);
        for &Power { var, exponent: power } in monomial.powers() {
            let usage = usages.entry(var).or_default();
            *(if monomial.total_degree() == 1 { &mut usage.alone } else { &mut usage.in_products }) += 1;
            (usage.power, usage.degree) = (usage.power.max(power), usage.degree.max(monomial.total_degree()));
        }
    }
    usages
}

/// The other variables of an equation now stand wherever `var` stood.
fn inherit_usage(usages: &mut Map<Var, Usage>, var: Var, equation: &Poly) {
    let (old, degree) = (usages[&var], equation.total_degree());
    for &Power { var: other, exponent: power } in equation.degrees() {
        let usage = usages.entry(other).or_default();
        usage.in_products = usage.in_products.saturating_add(old.in_products);
        let places = if degree == 1 { &mut usage.alone } else { &mut usage.in_products };
        *places = places.saturating_add(old.alone.saturating_sub(1));
        usage.power = usage.power.max(old.power.saturating_mul(power));
        usage.degree = usage.degree.max(old.degree.saturating_add(old.power.saturating_mul(degree - 1)));
    }
}
