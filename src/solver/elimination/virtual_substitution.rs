//! Virtual substitution for degrees 1 and 2 (Loos and Weispfenning 1993; Weispfenning 1997).
//!
//! Sweep the line in one direction. If the formula holds anywhere, it holds at the start of the
//! line, or at or just after a root where one of its literals becomes true.
//!
//! For the formula is monotone in its literals, so where it first holds, one of them has just turned
//! true: at the root if the literal allows zero, and just after it if not. There the polynomial moves
//! towards the literal's side, or has a double root. With a conjunct that is an equation, its roots
//! are the only places to look, unless all its coefficients vanish.
//!
//! For example, sweeping upward, `exists x. x > a and x < b` has two test points. It is false at the
//! start of the line, and just after `a` it says `a < b`.

use super::root_expression::RootExpression;
use crate::algebra::{Int, Monomial, Poly, Sign, Signs, Term, Var, push_new, times};
use crate::formula::{Constraint, Formula, Formulas};
use crate::scheduler::{Step, spend};

/// The guess at a formula's growth counts at most so many terms of a root's polynomial, and a
/// quadratic root as so many linear ones, for the atoms that it makes of one. Neither is tuned.
const MOST_COUNTED_TERMS: usize = 8;
const QUADRATIC_WEIGHT: usize = 8;

#[derive(Clone, PartialEq)]
struct TestPoint {
    /// `None` for the start of the line.
    root: Option<RootExpression>,
    just_after: bool,
    /// The leading coefficients that must vanish for `root` to be a root of the literal.
    vanishing: Vec<Poly>,
}

/// How to eliminate one variable.
pub(super) struct Plan {
    var: Var,
    /// Of the sweep.
    direction: Sign,
    points: Vec<TestPoint>,
    /// The equation whose roots are the only points, unless it vanishes altogether.
    equation: Option<Poly>,
    /// A guess at how much the formula grows; 0 for solving an equation outright.
    pub cost: usize,
    /// The same guess, with no exception for an equation.
    growth: usize,
}

/// The first nonzero term of a series sets its sign. This says so for one term and the rest.
struct LeadingTerm {
    has_sign: Formula,
    vanishes: Formula,
    /// Where the term vanishes, `rest` must have `sign_of_rest`.
    rest: Poly,
    sign_of_rest: Sign,
}

/// The points where `literal` may turn true, for each degree that its polynomial can fall to.
fn add_roots(points: &mut Vec<TestPoint>, literal: &Constraint, var: Var, direction: Sign) {
    // The slopes with which the polynomial moves towards the literal's side.
    let entering = match literal.signs & Signs::NE {
        Signs::NONE | Signs::NE => Signs::NE,
        side => side.scaled(direction),
    };
    let mut poly = literal.poly.clone();
    let mut vanishing = Vec::new();
    while poly.degree(var) > 0 {
        let initial = poly.leading_coefficient(var);
        let slopes_of_roots = if poly.degree(var) > 1 {
            entering.iter().map(Signs::only).collect()
        } else if !initial.is_constant() {
            vec![entering]
        } else if entering.allows(initial.leading_sign()) {
            vec![Signs::NE]
        } else {
            Vec::new()
        };
        for slopes in slopes_of_roots {
            let root = Some(RootExpression { poly: poly.clone(), slopes });
            push_new(points, TestPoint { root, just_after: literal.is_strict(), vanishing: vanishing.clone() });
        }
        if initial.is_constant() {
            break;
        }
        vanishing.push(initial);
        poly = poly.tail(var);
    }
}

/// The atoms, each with the polarities in which it occurs.
fn literals(formulas: &Formulas, root: Formula) -> Vec<Constraint> {
    let polarities = formulas.polarities(root);
    let mut literals = Vec::new();
    for node in formulas.reachable(&[root]) {
        if polarities[&node].positive {
            literals.extend(formulas.constraint(node));
        }
        if polarities[&node].negative {
            literals.extend(formulas.constraint(!node));
        }
    }
    literals
}

/// The cheapest way to eliminate one of `variables`, if degrees allow any.
pub(super) fn best_plan(formulas: &Formulas, root: Formula, variables: &[Var]) -> Step<Option<Plan>> {
    Ok(plans(formulas, root, variables)?.into_iter().min_by_key(|plan| (plan.cost, plan.growth)))
}

pub(super) fn plans(formulas: &Formulas, root: Formula, variables: &[Var]) -> Step<Vec<Plan>> {
    let literals = literals(formulas, root);
    let mut equations = formulas.stated_constraints(root);
    equations.retain(Constraint::is_equation);
    let mut plans = Vec::new();
    for &var in variables {
        let with_var: Vec<&Constraint> = literals.iter().filter(|literal| literal.poly.degree(var) > 0).collect();
        spend(20 * literals.len() + 1000 * with_var.len())?;
        let sum_of_degrees: usize = with_var.iter().map(|literal| literal.poly.degree(var) as usize).sum();
        for equation in equations.iter().filter(|equation| matches!(equation.poly.degree(var), 1 | 2)) {
            plans.push(Plan::by_equation(var, equation, sum_of_degrees));
        }
        if with_var.iter().all(|literal| literal.poly.degree(var) <= 2) {
            for direction in [Sign::Greater, Sign::Less] {
                plans.push(Plan::by_sweep(var, direction, &with_var, sum_of_degrees));
            }
        }
    }
    Ok(plans)
}

/// A guess at the size of the result, from the sum of the degrees in `var` of all the literals.
fn growth(points: &[TestPoint], var: Var, sum_of_degrees: usize) -> usize {
    let size = |RootExpression { poly, .. }: &RootExpression| {
        let size = poly.terms().len().min(MOST_COUNTED_TERMS) * poly.total_degree() as usize;
        if poly.degree(var) == 2 { QUADRATIC_WEIGHT * size } else { size }
    };
    points.iter().filter_map(|point| point.root.as_ref()).map(size).sum::<usize>() * sum_of_degrees
}

fn vanishes(formulas: &mut Formulas, polys: &[Poly]) -> Step<Formula> {
    let zeros: Vec<Formula> =
        polys.iter().map(|poly| formulas.factored_atom(&[poly], Signs::EQ)).collect::<Step<_>>()?;
    Ok(formulas.and(zeros))
}

impl Plan {
    fn by_equation(var: Var, equation: &Constraint, sum_of_degrees: usize) -> Self {
        let direction = Sign::Greater;
        let mut points = Vec::new();
        add_roots(&mut points, equation, var, direction);
        let growth = growth(&points, var, sum_of_degrees);
        let is_solved = equation.poly.degree(var) == 1 && equation.poly.leading_coefficient(var).is_constant();
        let cost = if is_solved { 0 } else { 1 + growth };
        Self { var, direction, points, equation: Some(equation.poly.clone()), cost, growth }
    }

    fn by_sweep(var: Var, direction: Sign, literals: &[&Constraint], sum_of_degrees: usize) -> Self {
        let start_of_line = TestPoint { root: None, just_after: false, vanishing: Vec::new() };
        let mut points = vec![start_of_line];
        for literal in literals {
            add_roots(&mut points, literal, var, direction);
        }
        let growth = growth(&points, var, sum_of_degrees);
        Self { var, direction, points, equation: None, cost: 1 + growth, growth }
    }

    /// Just after a root, the first derivative that does not vanish sets the sign; at the start of the
    /// line, the first coefficient. Only the zero polynomial is zero at either.
    fn has_sign(&self, formulas: &mut Formulas, point: &TestPoint, poly: &Poly, sign: Sign) -> Step<Formula> {
        if poly.degree(self.var) == 0 {
            return formulas.factored_atom(&[poly], Signs::only(sign));
        }
        if let Some(root) = &point.root
            && !point.just_after
        {
            return root.has_sign(formulas, poly, sign, self.var);
        }
        if sign.is_eq() {
            return vanishes(formulas, &poly.coefficients(self.var));
        }
        let leading = match &point.root {
            Some(root) => self.leading_term_after(root, formulas, poly, sign)?,
            None => self.leading_term_at_start(formulas, poly, sign)?,
        };
        let rest_has_sign = if leading.vanishes == Formula::FALSE {
            Formula::FALSE
        } else {
            self.has_sign(formulas, point, &leading.rest, leading.sign_of_rest)?
        };
        let by_rest = formulas.and([leading.vanishes, rest_has_sign]);
        Ok(formulas.or([leading.has_sign, by_rest]))
    }

    fn leading_term_after(
        &self,
        root: &RootExpression,
        formulas: &mut Formulas,
        poly: &Poly,
        sign: Sign,
    ) -> Step<LeadingTerm> {
        Ok(LeadingTerm {
            has_sign: root.has_sign(formulas, poly, sign, self.var)?,
            vanishes: root.has_sign(formulas, poly, Sign::Equal, self.var)?,
            rest: poly.derivative(self.var),
            sign_of_rest: times(sign, self.direction),
        })
    }

    fn leading_term_at_start(&self, formulas: &mut Formulas, poly: &Poly, sign: Sign) -> Step<LeadingTerm> {
        let initial = poly.leading_coefficient(self.var);
        let sign_of_power = if poly.degree(self.var) % 2 == 1 { self.direction.reverse() } else { Sign::Greater };
        Ok(LeadingTerm {
            has_sign: formulas.factored_atom(&[&initial], Signs::only(times(sign, sign_of_power)))?,
            vanishes: vanishes(formulas, &[initial])?,
            rest: poly.tail(self.var),
            sign_of_rest: sign,
        })
    }

    pub fn cases(&self) -> usize {
        self.points.len() + usize::from(self.equation.is_some())
    }

    /// One of the formulas whose disjunction is equivalent, under the quantifier, to `root`. The
    /// variable is left only in the case where the equation vanishes altogether.
    pub fn case(&self, formulas: &mut Formulas, root: Formula, number: usize) -> Step<Formula> {
        match self.points.get(number) {
            Some(point) => self.at_point(formulas, root, point),
            None => self.where_equation_vanishes(formulas, root),
        }
    }

    fn at_point(&self, formulas: &mut Formulas, root: Formula, point: &TestPoint) -> Step<Formula> {
        let degree_falls = vanishes(formulas, &point.vanishing)?;
        let point_exists = match &point.root {
            Some(expression) => expression.exists(formulas, self.var)?,
            None => Formula::TRUE,
        };
        if degree_falls == Formula::FALSE || point_exists == Formula::FALSE {
            return Ok(Formula::FALSE);
        }
        let body = formulas.map_atoms(root, |formulas, atom| {
            if atom.poly.degree(self.var) == 0 {
                return Ok(None);
            }
            let sign = atom.signs.iter().next().expect("an atom has one sign");
            self.has_sign(formulas, point, &atom.poly, sign).map(Some)
        })?;
        Ok(formulas.and([degree_falls, point_exists, body]))
    }

    fn where_equation_vanishes(&self, formulas: &mut Formulas, root: Formula) -> Step<Formula> {
        let equation = self.equation.as_ref().expect("the last case is the equation's");
        let guard = vanishes(formulas, &equation.coefficients(self.var))?;
        let atom = formulas.atom(equation, Signs::EQ);
        let rest = formulas.replace(root, &[(atom, Formula::TRUE)].into_iter().collect())?;
        Ok(formulas.and([guard, rest]))
    }
}

/// Where `var` occurs only as powers of `var^k`, that power takes its place. It ranges over all
/// reals if `k` is odd, and those from zero on if `k` is even, so this is right under `exists var`.
pub(super) fn lower_degree(formulas: &mut Formulas, root: Formula, var: Var) -> Step<Formula> {
    let polys = formulas.polys(root);
    let exponents = polys.iter().flat_map(Poly::terms).map(|term| Int::from(i64::from(term.monomial.degree(var))));
    let Some(step @ 2..) = exponents.fold(Int::ZERO, |common, exponent| common.gcd(&exponent)).small() else {
        return Ok(root);
    };
    let lowered = |term: &Term| Term {
        monomial: term.monomial.without(var).times(&Monomial::power(var, term.monomial.degree(var) / step as u32)),
        coefficient: term.coefficient.clone(),
    };
    let body = formulas.map_atoms(root, |formulas, atom| {
        let poly = Poly::from_terms(atom.poly.terms().iter().map(lowered).collect());
        formulas.factored_atom(&[&poly], atom.signs).map(Some)
    })?;
    let range = formulas.atom(&Poly::variable(var), if step % 2 == 0 { Signs::GE } else { Signs::ANY });
    Ok(formulas.and([range, body]))
}
