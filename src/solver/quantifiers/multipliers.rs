//! Models of `exists parameters. forall ...`, by the multipliers of Farkas and Handelman.
//!
//! A counterexample satisfies some constraints `g >= 0`, `g > 0` or `g = 0`. There is none if zero is a sum of
//! multiples of their products and of squares, in which one multiple is sure to be positive and none negative.
//! Comparing coefficients makes that a formula in the parameters and the multipliers, with no quantifier. It only
//! implies the universal, so it finds models and refutes nothing.
//!
//! For example, `forall x. x >= 1 => a*x + b >= 0` holds if `m (x - 1) + (-a*x - b) + k` is zero, with `m, k >= 0`.

use std::collections::BTreeMap;

use super::universals::{Universal, Universals};
use crate::algebra::{Monomial, Poly, Set, Sign, Signs, Term, Var};
use crate::formula::{Constraint, Formula, Formulas, Node};
use crate::scheduler::{Step, spend};

const MOST_CASES: usize = 200;
/// For one case. The constraints themselves are always taken.
const MOST_PRODUCTS: usize = 300;

/// Those of the constraints that have parameters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Multipliers {
    /// 0 or 1, as in most inductive arguments. A formula that is linear in its parameters stays so.
    Units,
    Any,
}

/// One way to be a counterexample.
#[derive(Clone, Default)]
struct Case {
    /// None has the signs of a disequation.
    constraints: Vec<Constraint>,
    /// They have no bound variable.
    conditions: Vec<Formula>,
}

/// A polynomial that is not negative at a counterexample.
#[derive(Clone)]
struct Premise {
    poly: Poly,
    is_strict: bool,
    /// In the bound variables.
    degree: u32,
}

/// The disjunctive normal form. `None` if it is too long.
fn cases(formulas: &mut Formulas, formula: Formula, bound: &Set<Var>) -> Step<Option<Vec<Case>>> {
    spend(500)?;
    if !formulas.variables(formula).iter().any(|var| bound.contains(var)) {
        return Ok(Some(vec![Case { conditions: vec![formula], ..Case::default() }]));
    }
    if let Some(Constraint { poly, signs }) = formulas.constraint(formula) {
        let sides = if signs == Signs::NE { vec![Signs::LT, Signs::GT] } else { vec![signs] };
        let case = |signs| Case { constraints: vec![Constraint { poly: poly.clone(), signs }], ..Case::default() };
        return Ok(Some(sides.into_iter().map(case).collect()));
    }
    let is_negated = formula.is_negated();
    let (parts, is_disjunction) = match formulas.node(formula).clone() {
        Node::Ite([condition, then, otherwise]) => {
            let ways = [(condition, then), (!condition, otherwise)];
            (ways.map(|(guard, branch)| formulas.and([guard, branch.negated_if(is_negated)])).into(), true)
        }
        conjunction => {
            (Vec::from_iter(conjunction.children().iter().map(|part| part.negated_if(is_negated))), is_negated)
        }
    };
    let mut all = if is_disjunction { Vec::new() } else { vec![Case::default()] };
    for part in parts {
        let Some(of_part) = cases(formulas, part, bound)? else { return Ok(None) };
        spend(100 * all.len() * of_part.len())?;
        if is_disjunction {
            all.extend(of_part);
        } else {
            all = all.iter().flat_map(|case| of_part.iter().map(|other| case.and(other))).collect();
        }
        if all.len() > MOST_CASES {
            return Ok(None);
        }
    }
    Ok(Some(all))
}

impl Case {
    fn and(&self, other: &Self) -> Self {
        Self {
            constraints: [&self.constraints[..], &other.constraints].concat(),
            conditions: [&self.conditions[..], &other.conditions].concat(),
        }
    }
}

/// The root with each universal replaced by a formula that implies it.
pub(super) fn strengthened(universals: &mut Universals, multipliers: Multipliers) -> Step<Option<Formula>> {
    let mut stand_ins = Vec::new();
    for Universal { bound, failure, .. } in universals.all.clone() {
        let Some(cases) = cases(&mut universals.formulas, failure, &bound)? else { return Ok(None) };
        let mut parts = Vec::new();
        for case in cases {
            let identity = Identity {
                universals,
                bound: &bound,
                multipliers,
                sum: Vec::new(),
                positive: Vec::new(),
                parts: Vec::new(),
            };
            let is_empty = identity.refuting(&case.constraints)?;
            parts.push(universals.formulas.or(case.conditions.iter().map(|&condition| !condition).chain([is_empty])));
        }
        stand_ins.push(universals.formulas.and(parts));
    }
    universals.root_with(&stand_ins)
}

/// The sum that is to be zero, while it is built.
struct Identity<'a> {
    universals: &'a mut Universals,
    bound: &'a Set<Var>,
    multipliers: Multipliers,
    sum: Vec<Term>,
    /// Each says that a strict premise has a positive multiplier.
    positive: Vec<Formula>,
    /// What the multipliers must satisfy.
    parts: Vec<Formula>,
}

impl Identity<'_> {
    fn split(&self, monomial: &Monomial) -> [Monomial; 2] {
        let powers = |is_bound: bool| {
            monomial.powers().iter().copied().filter(move |power| self.bound.contains(&power.var) == is_bound)
        };
        [true, false].map(|is_bound| Monomial::from_descending(powers(is_bound)))
    }

    /// For each monomial in the bound variables, its coefficient.
    fn coefficients(&self, terms: &[Term]) -> BTreeMap<Monomial, Poly> {
        let mut coefficients: BTreeMap<Monomial, Vec<Term>> = BTreeMap::new();
        for term in terms {
            let [inner, outer] = self.split(&term.monomial);
            coefficients
                .entry(inner)
                .or_default()
                .push(Term { monomial: outer, coefficient: term.coefficient.clone() });
        }
        coefficients.into_iter().map(|(monomial, terms)| (monomial, Poly::from_terms(terms))).collect()
    }

    fn premise(&self, poly: Poly, is_strict: bool) -> Premise {
        let degree = poly.terms().iter().map(|term| self.split(&term.monomial)[0].total_degree()).max().unwrap_or(0);
        Premise { poly, is_strict, degree }
    }

    /// That the constraints have no solution.
    fn refuting(mut self, constraints: &[Constraint]) -> Step<Formula> {
        if constraints.is_empty() {
            return Ok(Formula::FALSE);
        }
        let mut fixed = Vec::new();
        let mut varying = Vec::new();
        let mut equations = Vec::new();
        for Constraint { poly, signs } in constraints {
            let has_parameters = poly.variables().any(|var| !self.bound.contains(&var));
            let sides = [(Sign::Greater, poly.clone()), (Sign::Less, -poly)].into_iter();
            let sides = sides.filter(|(side, _)| !signs.allows(side.reverse()));
            let premises = sides.map(|(_, poly)| self.premise(poly, !signs.allows(Sign::Equal)));
            match (has_parameters, *signs == Signs::EQ) {
                (true, _) => varying.extend(premises),
                (false, true) => equations.extend(premises.take(1)),
                (false, false) => fixed.extend(premises),
            }
        }
        let degree =
            [&fixed, &varying, &equations].into_iter().flatten().map(|premise| premise.degree).max().unwrap_or(0);
        let mut variables: Vec<Var> =
            constraints.iter().flat_map(|each| each.poly.variables()).filter(|var| self.bound.contains(var)).collect();
        variables.sort_unstable();
        variables.dedup();
        let linear: Vec<Premise> = variables.iter().map(|&var| self.premise(Poly::variable(var), false)).collect();
        for premise in products(&fixed, degree)?.into_iter().chain(squares(&linear, degree)?) {
            self.add_multiple(&premise)?;
        }
        for equation in equations {
            for factor in products(&linear, degree - equation.degree)? {
                let multiple = self.universals.fresh_variable().times(&factor.poly)?.times(&equation.poly)?;
                self.sum.extend_from_slice(multiple.terms());
            }
        }
        // The identity can be scaled, so one multiplier is 0 or 1 in any case. It is best that of the conclusion.
        let conclusion = varying.iter().rposition(|premise| premise.is_strict);
        for (place, premise) in varying.iter().enumerate() {
            if self.multipliers == Multipliers::Units || Some(place) == conclusion {
                self.add_or_not(premise)?;
            } else {
                self.add_multiple(premise)?;
            }
        }
        let coefficients = self.coefficients(&self.sum);
        let formulas = &mut self.universals.formulas;
        self.parts.extend(coefficients.values().map(|coefficient| formulas.atom(coefficient, Signs::EQ)));
        self.parts.push(formulas.or(self.positive));
        Ok(formulas.and(self.parts))
    }

    fn add_multiple(&mut self, premise: &Premise) -> Step {
        let multiplier = self.universals.fresh_variable();
        self.sum.extend_from_slice(multiplier.times(&premise.poly)?.terms());
        self.parts.push(self.universals.formulas.atom(&multiplier, Signs::GE));
        if premise.is_strict {
            self.positive.push(self.universals.formulas.atom(&multiplier, Signs::GT));
        }
        Ok(())
    }

    fn add_or_not(&mut self, premise: &Premise) -> Step {
        let is_added = self.universals.fresh_choice();
        for (monomial, coefficient) in self.coefficients(premise.poly.terms()) {
            let share = self.universals.fresh_variable();
            self.sum.extend_from_slice(share.times(&Poly::term(1.into(), monomial))?.terms());
            let formulas = &mut self.universals.formulas;
            let [is_all, is_none] =
                [&share - &coefficient, share].map(|difference| formulas.atom(&difference, Signs::EQ));
            self.parts.extend([formulas.or([!is_added, is_all]), formulas.or([is_added, is_none])]);
        }
        self.positive.extend(premise.is_strict.then_some(is_added));
        Ok(())
    }
}

/// Those of any number of the factors, up to this degree. The empty one is 1, and comes first.
fn products(factors: &[Premise], degree: u32) -> Step<Vec<Premise>> {
    // Each with the first factor that it may still take, so that none is made twice.
    let mut all = vec![(0, Premise { poly: Poly::one(), is_strict: true, degree: 0 })];
    let mut next = 0;
    while next < all.len() && (next == 0 || all.len() < MOST_PRODUCTS) {
        let (first, product) = all[next].clone();
        for (place, factor) in
            factors.iter().enumerate().skip(first).filter(|(_, factor)| product.degree + factor.degree <= degree)
        {
            let poly = product.poly.times(&factor.poly)?;
            all.push((
                place,
                Premise {
                    poly,
                    is_strict: product.is_strict && factor.is_strict,
                    degree: product.degree + factor.degree,
                },
            ));
        }
        next += 1;
    }
    Ok(all.into_iter().map(|pair| pair.1).collect())
}

/// Of monomials, and of the sums and differences of two. These span the diagonally dominant sums of squares.
fn squares(variables: &[Premise], degree: u32) -> Step<Vec<Premise>> {
    let monomials = products(variables, degree / 2)?;
    let mut roots: Vec<Poly> = monomials[1..].iter().map(|monomial| monomial.poly.clone()).collect();
    for (place, a) in monomials.iter().enumerate().take(MOST_PRODUCTS.isqrt()) {
        roots.extend(monomials[..place].iter().flat_map(|b| [&a.poly + &b.poly, &a.poly - &b.poly]));
    }
    roots.iter().map(|root| Ok(Premise { poly: root.pow(2)?, is_strict: false, degree })).collect()
}
