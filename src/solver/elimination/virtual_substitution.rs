//! Virtual substitution for degrees 1 and 2 (Loos and Weispfenning 1993; Weispfenning 1997).
//!
//! Sweep the line in one direction. If the formula holds anywhere, it holds at the start of the
//! line, or at or just after a root where one of its literals becomes true.
//!
//! For the formula is monotone in its literals, so where it first holds, one of them has just turned
//! true: at the root if the literal allows zero, and just after it if not. There the polynomial moves
//! towards the literal's side, or has a double root. With a conjunct that is an equation, its roots
//! are the only places to look, unless all its coefficients vanish.

use crate::algebra::{Int, Monomial, Poly, Sign, Signs, Term, Var, push_new, times};
use crate::formula::{Constraint, Formula, Formulas};
use crate::scheduler::{Step, spend};

/// A root of `poly`, whose leading coefficient is not zero, at which its slope has one of `slopes`
/// or is zero. A quadratic has one such root for one slope.
#[derive(Clone, PartialEq)]
struct Root {
    poly: Poly,
    slopes: Signs,
}

#[derive(Clone, PartialEq)]
struct TestPoint {
    /// `None` for the start of the line.
    root: Option<Root>,
    just_after: bool,
    /// The leading coefficients that must vanish for `root` to be a root of the literal.
    vanishing: Vec<Poly>,
}

/// How to eliminate one variable.
pub(super) struct Plan {
    pub var: Var,
    direction: Sign,
    points: Vec<TestPoint>,
    /// The equation whose roots are the only points, unless it vanishes altogether.
    equation: Option<Poly>,
    /// A guess at how much the formula grows; 0 for solving an equation outright.
    pub cost: usize,
    /// The same guess, with no exception for an equation.
    growth: usize,
}

/// The points where `literal` may turn true, for each degree that its polynomial can fall to.
fn add_roots(points: &mut Vec<TestPoint>, literal: &Constraint, var: Var, direction: Sign) {
    let entering = match literal.signs & Signs::NE {
        Signs::NONE | Signs::NE => Signs::NE,
        side => side.scaled(direction),
    };
    let (mut poly, mut vanishing) = (literal.poly.clone(), Vec::new());
    while poly.degree(var) > 0 {
        let initial = poly.leading_coefficient(var);
        let slopes = match poly.degree(var) {
            1 if initial.is_constant() => {
                entering.allows(initial.leading_sign()).then_some(Signs::NE).into_iter().collect()
            }
            1 => vec![entering],
            _ => entering.iter().map(Signs::only).collect(),
        };
        for slopes in slopes {
            push_new(
                points,
                TestPoint {
                    root: Some(Root { poly: poly.clone(), slopes }),
                    just_after: literal.is_strict(),
                    vanishing: vanishing.clone(),
                },
            );
        }
        if initial.is_constant() {
            break;
        }
        vanishing.push(initial);
        poly = poly.tail(var);
    }
}

fn literals(formulas: &Formulas, root: Formula) -> Vec<Constraint> {
    let polarities = formulas.polarities(root);
    let edges = |node: Formula| [(node, polarities[&node].positive), (!node, polarities[&node].negative)];
    formulas
        .reachable(&[root])
        .into_iter()
        .flat_map(edges)
        .filter(|edge| edge.1)
        .filter_map(|edge| formulas.constraint(edge.0))
        .collect()
}

/// The cheapest way to eliminate one of `variables`, if degrees allow any.
pub(super) fn best_plan(formulas: &Formulas, root: Formula, variables: &[Var]) -> Step<Option<Plan>> {
    Ok(plans(formulas, root, variables)?.into_iter().min_by_key(|plan| (plan.cost, plan.growth)))
}

pub(super) fn plans(formulas: &Formulas, root: Formula, variables: &[Var]) -> Step<Vec<Plan>> {
    let literals = literals(formulas, root);
    let equations: Vec<Constraint> = formulas
        .conjuncts(root)
        .into_iter()
        .filter_map(|part| formulas.constraint(part))
        .filter(Constraint::is_equation)
        .collect();
    let mut plans = Vec::new();
    for &var in variables {
        let having: Vec<&Constraint> = literals.iter().filter(|own| own.poly.degree(var) > 0).collect();
        spend(20 * literals.len() + 1000 * having.len())?;
        let weight = having.iter().map(|own| own.poly.degree(var) as usize).sum::<usize>();
        let mut plan = |direction, points: Vec<TestPoint>, equation: Option<&Poly>| {
            let size = |root: &Root| {
                root.poly.terms().len().min(8)
                    * root.poly.total_degree() as usize
                    * if root.poly.degree(var) == 2 { 8 } else { 1 }
            };
            let growth = points.iter().filter_map(|point| point.root.as_ref()).map(size).sum::<usize>() * weight;
            let is_solved =
                equation.is_some_and(|poly| poly.degree(var) == 1 && poly.leading_coefficient(var).is_constant());
            let cost = if is_solved { 0 } else { 1 + growth };
            plans.push(Plan { var, direction, points, equation: equation.cloned(), cost, growth });
        };
        for equation in equations.iter().filter(|own| matches!(own.poly.degree(var), 1 | 2)) {
            let mut points = Vec::new();
            add_roots(&mut points, equation, var, Sign::Greater);
            plan(Sign::Greater, points, Some(&equation.poly));
        }
        for direction in [Sign::Greater, Sign::Less] {
            let blocks = |own: &&Constraint| own.poly.degree(var) > 2;
            if !having.iter().any(blocks) {
                let mut points = vec![TestPoint { root: None, just_after: false, vanishing: Vec::new() }];
                having.iter().for_each(|own| add_roots(&mut points, own, var, direction));
                plan(direction, points, None);
            }
        }
    }
    Ok(plans)
}

impl Root {
    fn exists(&self, formulas: &mut Formulas, var: Var) -> Step<Formula> {
        let initial = self.poly.leading_coefficient(var);
        if self.poly.degree(var) == 1 {
            return formulas.factored_atom(&[&initial], self.slopes);
        }
        let parts = [
            formulas.factored_atom(&[&initial], Signs::NE)?,
            formulas.factored_atom(&[&self.poly.discriminant(var)?], Signs::GE)?,
        ];
        Ok(formulas.and(parts))
    }

    /// That `poly` has the given sign at the root.
    ///
    /// Each step of reducing `poly` multiplies its value by the initial `a`. That leaves
    /// `offset + slope * root`, where the root with the slope `+-sqrt(D)` is `(-b +- sqrt(D)) / 2a`.
    /// In `rational + radical * sqrt(D)`, the part with the larger square sets the sign, and
    /// `rational^2 - radical^2 * D = 4a * norm`.
    fn has_sign(&self, formulas: &mut Formulas, poly: &Poly, sign: Sign, var: Var) -> Step<Formula> {
        let (coefficients, one) = (self.poly.coefficients(var), Poly::one());
        let (c, b, a) = match &coefficients[..] {
            [b, a] => {
                return formulas.factored_atom(
                    &[&poly.substitute(var, &-b, a)?, if poly.degree(var) % 2 == 1 && sign.is_ne() { a } else { &one }],
                    Signs::only(sign),
                );
            }
            [c, b, a] => (c, b, a),
            _ => unreachable!("the degree is 1 or 2"),
        };
        let (mut rest, mut is_scaled) = (poly.clone(), false);
        while rest.degree(var) >= 2 {
            let shift = Poly::term(Int::ONE, Monomial::power(var, rest.degree(var) - 2));
            (rest, is_scaled) =
                (&rest.times(a)? - &rest.leading_coefficient(var).times(&shift)?.times(&self.poly)?, !is_scaled);
        }
        let (offset, slope) = (rest.coefficient(var, 0), rest.coefficient(var, 1));
        if slope.is_zero() {
            return formulas.factored_atom(&[&offset, if is_scaled { a } else { &one }], Signs::only(sign));
        }
        // The value has the sign of `scale * (rational + radical * sqrt(discriminant))`.
        let (scale, radical) =
            (if is_scaled { &one } else { a }, if self.slopes == Signs::GT { slope.clone() } else { -&slope });
        let rational = a.times(&offset)?.combine(&Int::from(2), &b.times(&slope)?, &Int::from(-1));
        let norm = &(&a.times(&offset)? - &b.times(&slope)?).times(&offset)? + &c.times(&slope.pow(2)?)?;
        if sign.is_eq() {
            let parts = [
                formulas.factored_atom(&[&rational, &radical], Signs::LE)?,
                formulas.factored_atom(&[&norm], Signs::EQ)?,
            ];
            return Ok(formulas.and(parts));
        }
        let rational_leans = formulas.factored_atom(&[scale, &rational], Signs::only(sign))?;
        let radical_leans = formulas.factored_atom(&[scale, &radical], Signs::only(sign) | Signs::EQ)?;
        let [rational_wins, radical_wins] =
            [formulas.factored_atom(&[a, &norm], Signs::GT)?, formulas.factored_atom(&[a, &norm], Signs::LT)?];
        let unopposed = formulas.or([rational_leans, radical_wins]);
        let ways = [[rational_leans, rational_wins], [radical_leans, unopposed]].map(|way| formulas.and(way));
        Ok(formulas.or(ways))
    }
}

fn vanishes(formulas: &mut Formulas, polys: &[Poly]) -> Step<Formula> {
    let zeros: Vec<Formula> =
        polys.iter().map(|poly| formulas.factored_atom(&[poly], Signs::EQ)).collect::<Step<_>>()?;
    Ok(formulas.and(zeros))
}

impl Plan {
    /// Just after a root, the first derivative that does not vanish sets the sign; at the start of the
    /// line, the first coefficient. Only the zero polynomial is zero at either.
    fn has_sign(&self, formulas: &mut Formulas, point: &TestPoint, poly: &Poly, sign: Sign) -> Step<Formula> {
        let (var, degree) = (self.var, poly.degree(self.var));
        let (here, zero, next, next_sign) = match &point.root {
            _ if degree == 0 => return formulas.factored_atom(&[poly], Signs::only(sign)),
            Some(root) if !point.just_after => return root.has_sign(formulas, poly, sign, var),
            _ if sign.is_eq() => return vanishes(formulas, &poly.coefficients(var)),
            Some(root) => (
                root.has_sign(formulas, poly, sign, var)?,
                root.has_sign(formulas, poly, Sign::Equal, var)?,
                poly.derivative(var),
                times(sign, self.direction),
            ),
            None => {
                let (initial, flip) = (
                    poly.leading_coefficient(var),
                    if degree % 2 == 1 { self.direction.reverse() } else { Sign::Greater },
                );
                (
                    formulas.factored_atom(&[&initial], Signs::only(times(sign, flip)))?,
                    vanishes(formulas, &[initial])?,
                    poly.tail(var),
                    sign,
                )
            }
        };
        let later = if zero == Formula::FALSE { zero } else { self.has_sign(formulas, point, &next, next_sign)? };
        let later = formulas.and([zero, later]);
        Ok(formulas.or([here, later]))
    }

    pub fn cases(&self) -> usize {
        self.points.len() + usize::from(self.equation.is_some())
    }

    /// One of the formulas whose disjunction is equivalent, under the quantifier, to `root`. The
    /// variable is left only in the case where the equation vanishes altogether.
    pub fn case(&self, formulas: &mut Formulas, root: Formula, number: usize) -> Step<Formula> {
        let Some(point) = self.points.get(number) else {
            let equation = self.equation.as_ref().expect("the last case is the equation's");
            let (guard, atom) =
                (vanishes(formulas, &equation.coefficients(self.var))?, formulas.atom(equation, Signs::EQ));
            let rest = formulas.replace(root, &[(atom, Formula::TRUE)].into_iter().collect())?;
            return Ok(formulas.and([guard, rest]));
        };
        let guards = [
            vanishes(formulas, &point.vanishing)?,
            point.root.as_ref().map_or(Ok(Formula::TRUE), |own| own.exists(formulas, self.var))?,
        ];
        if guards.contains(&Formula::FALSE) {
            return Ok(Formula::FALSE);
        }
        let body = formulas.map_atoms(root, |formulas, atom| {
            let sign = atom.signs.iter().next().filter(|_| atom.poly.degree(self.var) > 0);
            sign.map(|sign| self.has_sign(formulas, point, &atom.poly, sign)).transpose()
        })?;
        Ok(formulas.and(guards.into_iter().chain([body])))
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
        formulas
            .factored_atom(&[&Poly::from_terms(atom.poly.terms().iter().map(lowered).collect())], atom.signs)
            .map(Some)
    })?;
    let range = formulas.atom(&Poly::variable(var), if step % 2 == 0 { Signs::GE } else { Signs::ANY });
    Ok(formulas.and([range, body]))
}
