//! Subtropical search (Sturm 2015; Fontaine, Ogawa, Sturm and Vu 2017). Far out along the curve
//! `x_i = ±t^(n_i)` a polynomial has the sign of one term, and the exponents are a linear problem.

use super::logarithmic::Ascent;
use crate::algebra::{Int, Map, Monomial, Point, Poly, Power, Rat, Real, Sign, Signs, Term, Var};
use crate::engines::linear::solve_linear;
use crate::engines::{Attempt, Problem, Verdict};
use crate::formula::{Assignment, Constraint, Flag, Formula, Formulas};
use crate::sat::{BoolVar, Cnf, Lit};
use crate::scheduler::{Random, Step, spend};

/// The most bits that the base `t` is given.
const LARGEST_SCALE: i64 = 1 << 10;
/// The most bits that a coordinate is given. Both limits keep a candidate cheap to evaluate.
const LARGEST_EXPONENT: i64 = 1 << 14;
/// Before the free signs are drawn again.
const ASCENTS_IN_ORTHANT: usize = 8;

/// In the linear problem, a variable stands for its exponent and its flag for a negative sign.
struct Encoding<'a> {
    cnf: &'a Cnf,
    formulas: Formulas,
    dimension: u32,
    /// The signs that unit constraints leave.
    signs: Map<Var, Signs>,
}

impl Encoding<'_> {
    fn flag(&self, var: BoolVar) -> Flag {
        Flag(self.dimension + var.0)
    }

    fn is_negative(&mut self, var: Var) -> Formula {
        match self.signs.get(&var) {
            Some(&signs) => Formula::of(signs == Signs::LT),
            None => self.formulas.flag(Flag(var.0)),
        }
    }

    /// Some term of the wanted sign outgrows a threshold, and no term of the other sign does.
    fn dominates(&mut self, poly: &Poly, sign: Sign, threshold: Var) -> Step<Formula> {
        let mut winners = Vec::new();
        let mut parts = Vec::new();
        for Term { monomial, coefficient } in poly.terms() {
            spend(500)?;
            let mut is_right = Formula::of(coefficient.sign() == sign);
            for &Power { var, .. } in monomial.powers().iter().filter(|power| power.exponent % 2 == 1) {
                let flips = self.is_negative(var);
                is_right = self.formulas.xor(is_right, flips);
            }
            let growth = growth_over(threshold, monomial);
            let wins = self.formulas.atom(&(&growth - &Poly::one()), Signs::GE);
            let loses = self.formulas.atom(&growth, Signs::LE);
            winners.push(self.formulas.and([is_right, wins]));
            parts.push(self.formulas.or([is_right, loses]));
        }
        parts.push(self.formulas.or(winners));
        Ok(self.formulas.and(parts))
    }

    /// The linear problem: each clause has a literal that holds far out along the curve.
    fn encode(&mut self, relaxed: Option<&Constraint>) -> Step<Formula> {
        let cnf = self.cnf;
        let mut clauses = Vec::new();
        for clause in &cnf.clauses {
            let mut ways = Vec::new();
            for &lit in clause {
                let Some(Constraint { poly, signs }) = self.constraint(lit, relaxed) else {
                    ways.push(self.formulas.flag(self.flag(lit.var())).negated_if(!lit.is_positive()));
                    continue;
                };
                for sign in (signs & Signs::NE).iter() {
                    ways.push(self.dominates(&poly, sign, Var(self.dimension + lit.index() as u32))?);
                }
            }
            clauses.push(self.formulas.or(ways));
        }
        Ok(self.formulas.and(clauses))
    }

    /// What a literal says, with `relaxed` in place of the equation that has its polynomial.
    fn constraint(&self, lit: Lit, relaxed: Option<&Constraint>) -> Option<Constraint> {
        let constraint = self.cnf.constraint(lit)?;
        match relaxed {
            Some(relaxed) if constraint.is_equation() && relaxed.poly == constraint.poly => Some(relaxed.clone()),
            _ => Some(constraint),
        }
    }

    /// A point that satisfies the clauses, with `relaxed` in place of one equation.
    fn solve(&mut self, relaxed: Option<&Constraint>) -> Step<Option<Assignment>> {
        let root = self.encode(relaxed)?;
        let Some(direction) = solve_linear(&self.formulas, root)? else { return Ok(None) };
        let is_true = |var: BoolVar| direction.true_flags.contains(&self.flag(var));
        for scale in (0..=LARGEST_SCALE.ilog2()).map(|step| Rat::from(1 << step)) {
            log::debug!("trying the curve at t = 2^{scale}");
            let Some(point) = self.point_along(&direction, &scale)? else { break };
            let holds = |lit: Lit| match self.constraint(lit, relaxed) {
                Some(constraint) => constraint.holds(&point),
                None => Ok(is_true(lit.var()) == lit.is_positive()),
            };
            if all_clauses_hold(self.cnf, holds)? {
                return Ok(Some(self.cnf.assignment(point, is_true)));
            }
        }
        Ok(None)
    }

    /// The point of the curve at `t = 2^scale`, with exponents rounded down, unless one is too large.
    fn point_along(&self, direction: &Assignment, scale: &Rat) -> Step<Option<Point>> {
        let mut point = Point::default();
        for var in (0..self.dimension).map(Var) {
            let exponent =
                direction.point.value(var).as_rational().and_then(|exponent| (exponent * scale).floor().small());
            let Some(exponent) = exponent.filter(|exponent| exponent.abs() <= LARGEST_EXPONENT) else {
                return Ok(None);
            };
            let is_negative =
                self.signs.get(&var).map_or(direction.true_flags.contains(&Flag(var.0)), |&signs| signs == Signs::LT);
            point.set_rational(var, Rat::dyadic(&Int::from(if is_negative { -1 } else { 1 }), exponent))?;
        }
        Ok(Some(point))
    }
}

/// The exponent of `t` in a monomial along the curve, less `threshold`.
fn growth_over(threshold: Var, monomial: &Monomial) -> Poly {
    let term = |var: Var, weight: i64| Term { monomial: Monomial::power(var, 1), coefficient: weight.into() };
    let powers = monomial.powers().iter().map(|power| term(power.var, i64::from(power.exponent)));
    Poly::from_terms(powers.chain([term(threshold, -1)]).collect())
}

fn all_clauses_hold(cnf: &Cnf, holds: impl Fn(Lit) -> Step<bool>) -> Step<bool> {
    'clauses: for clause in &cnf.clauses {
        for &lit in clause {
            if holds(lit)? {
                continue 'clauses;
            }
        }
        return Ok(false);
    }
    Ok(true)
}

/// The variables that unit constraints keep to one side of zero, or at it, with the signs left but zero.
fn known_signs(cnf: &Cnf) -> Map<Var, Signs> {
    let mut known = Map::default();
    for unit in cnf.units() {
        let signs = unit.signs & Signs::NE;
        if let Some(bound) = unit.as_bound()
            && bound.value.is_zero()
            && signs != Signs::NE
        {
            known.insert(bound.var, signs);
        }
    }
    known
}

/// For a problem that is one constraint and the signs of its variables. It goes on until it finds a model.
pub(crate) fn solve_in_orthant(problem: &Problem) -> Attempt {
    let cnf = &problem.cnf;
    let signs = known_signs(cnf);
    let is_sign = |unit: &Constraint| unit.as_bound().is_some_and(|bound| bound.value.is_zero() && !unit.is_equation());
    let others: Vec<Constraint> = cnf.units().filter(|unit| !is_sign(unit)).collect();
    let ([Constraint { poly, signs: wanted }], true) = (&others[..], cnf.integers.is_empty()) else { return Ok(None) };
    let mut random = Random::with_seed(problem.options.seed);
    let mut point_with = |sign: Sign| loop {
        let orthant: Map<Var, bool> = poly
            .variables()
            .map(|var| (var, signs.get(&var).map_or_else(|| random.bool(), |&signs| signs == Signs::LT)))
            .collect();
        spend(30 * poly.terms().len() * orthant.len())?;
        let Some(ascent) = Ascent::new(poly, sign, |var| orthant[&var]) else { return Ok(None) };
        for _ in 0..ASCENTS_IN_ORTHANT {
            if let Some(point) = ascent.attempt(&mut random)? {
                return Ok(Some(point));
            }
        }
    };
    let Some(mut point) = point_with(if wanted.allows(Sign::Greater) { Sign::Greater } else { Sign::Less })? else {
        return Ok(None);
    };
    if *wanted == Signs::EQ {
        let Some(above) = point_with(Sign::Greater)? else { return Ok(None) };
        point = zero_between(poly, point, &above)?;
    }
    let assignment = Assignment { point, ..Assignment::default() };
    Ok(problem.formulas.holds(problem.root, &assignment)?.then_some(Verdict::Sat(assignment)))
}

/// Walks from one point to the other, a coordinate at a time, until the polynomial changes sign.
fn zero_between(poly: &Poly, mut point: Point, other: &Point) -> Step<Point> {
    let sign = point.sign(poly)?;
    for var in poly.variables() {
        let start: Real = point.value(var).clone();
        point.set(var, other.value(var))?;
        if point.sign(poly)? != sign {
            for root in &point.line(poly, var)?.roots {
                if root.compare(&start)? != root.compare(other.value(var))? {
                    point.set(var, root)?;
                    return Ok(point);
                }
            }
        }
    }
    Ok(point)
}

pub(crate) fn solve(problem: &Problem) -> Attempt {
    let cnf = &problem.cnf;
    if !cnf.integers.is_empty() {
        return Ok(None);
    }
    let dimension = problem.dimension() as u32;
    let signs = known_signs(cnf);
    let mut encoding = Encoding { cnf, formulas: Formulas::default(), dimension, signs };
    let equations: Vec<Constraint> = cnf.units().filter(Constraint::is_equation).collect();
    let poly = match &equations[..] {
        [] => return Ok(encoding.solve(None)?.map(|model| problem.satisfied_by(model))),
        [only] => &only.poly,
        _ => return Ok(None),
    };
    let mut side = |signs| encoding.solve(Some(&Constraint { poly: poly.clone(), signs }));
    let Some(below) = side(Signs::LT)? else { return Ok(None) };
    let Some(above) = side(Signs::GT)? else { return Ok(None) };
    // The walk keeps no other constraint in mind, so its end is only a candidate.
    let assignment = Assignment { point: zero_between(poly, below.point, &above.point)?, ..below };
    Ok(problem.formulas.holds(problem.root, &assignment)?.then_some(Verdict::Sat(assignment)))
}
