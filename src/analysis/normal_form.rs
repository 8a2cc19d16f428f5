//! Proofs that an expression is zero, by writing it as a quotient of polynomials in atoms.
//!
//! An atom is a function's value that no rule takes apart. The rules are the addition laws, what undoes `log`,
//! `asin` and `atan`, and the algebraic values at rational multiples of pi. The relations `sin^2 + cos^2 = 1` and
//! `root^n = radicand` then reduce the numerator. Each step is an identity wherever the expression has a value.
//! So zero as a result is a proof, and anything else proves nothing.
//!
//! For example, `sin(2x) - 2 sin(x) cos(x)` becomes `2sc - 2sc`.

use std::f64::consts::PI;

use super::graph::Graph;
use super::id::Id;
use super::node::{Constant, Node, Unary};
use crate::algebra::{Fraction, Int, Map, Monomial, Point, Poly, Rat, Real, Term, Var, power};
use crate::scheduler::{Step, spend};

/// An argument is taken as a multiple of another up to this. Higher ones give large polynomials, and seldom cancel.
const HIGHEST_MULTIPLE: i64 = 24;
/// The cosine of `k * pi / n` is made algebraic up to this `n`.
const FINEST_DIVISION: i64 = 60;

/// A monomial of an argument's numerator, over its denominator.
type Summand = (Monomial, Poly);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Atom {
    Leaf(Id),
    Pi,
    /// Of this multiple of a summand, for `exp`, `sin` and `cos`.
    OfSummand(Unary, Rat, Summand),
    Of(Unary, Fraction),
    Angle([Fraction; 2]),
}

/// A point of the unit circle.
#[derive(Clone)]
struct Rotation {
    cos: Fraction,
    sin: Fraction,
}

fn one() -> Fraction {
    Fraction::number(&Rat::ONE)
}

fn plus(a: &Fraction, b: &Fraction) -> Step<Fraction> {
    Fraction::sum(&[a, b])
}

/// `multiple / unit`, if that is a small integer.
fn small_ratio(multiple: &Rat, unit: &Rat) -> Option<i64> {
    let ratio = multiple / unit;
    ratio.is_integer().then(|| ratio.numerator().small())?.filter(|ratio| ratio.abs() <= HIGHEST_MULTIPLE)
}

#[derive(Default)]
pub(super) struct NormalForms {
    forms: Map<Id, Fraction>,
    atoms: Vec<Atom>,
    variables: Map<Atom, Var>,
    /// For an atom, a polynomial that is zero, and whose leading coefficient in that atom is not. Oldest first.
    relations: Vec<(Var, Poly)>,
    /// The values of the atoms that are algebraic numbers.
    algebraic: Point,
    /// For each summand, the coefficients of which all others are small multiples.
    units: Map<Summand, Vec<Rat>>,
    /// Whether a unit has been replaced by a finer one, so that the forms made with the old one are stale.
    is_stale: bool,
}

impl NormalForms {
    /// Whether `root` is shown to be zero, given that the `equations` are. All must have values.
    pub fn is_zero(&mut self, graph: &Graph, root: Id, equations: &[Id]) -> Step<bool> {
        let Some(numerator) = self.numerators(graph, &[root])?.map(|mut all| all.remove(0)) else { return Ok(false) };
        if self.vanishes(&numerator)? {
            return Ok(true);
        }
        for &equation in equations {
            if let Some([numerator, divisor]) = self.numerators(graph, &[root, equation])?.as_deref()
                && !divisor.is_constant()
                && numerator.divide(&divisor.normalized()).is_some()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Reduced. `None` if a root has a choice, or is found to divide by zero.
    fn numerators(&mut self, graph: &Graph, roots: &[Id]) -> Step<Option<Vec<Poly>>> {
        while let Some(&last) = roots.iter().find(|root| !self.forms.contains_key(*root)) {
            for id in graph.reachable_where(&[last], |id| !self.forms.contains_key(&id)) {
                spend(500)?;
                let Some(form) = self.form(id, &graph[id])? else { return Ok(None) };
                self.forms.insert(id, form);
            }
            if std::mem::take(&mut self.is_stale) {
                self.forms.clear();
            }
        }
        let reduced = |root: &Id| {
            let mut newest_first = self.relations.iter().rev();
            let numerator = self.forms[root].numerator.clone();
            newest_first.try_fold(numerator, |rest, (var, relation)| rest.pseudo_remainder(relation, *var))
        };
        roots.iter().map(reduced).collect::<Step<_>>().map(Some)
    }

    /// Whether its coefficients are all zero, as a polynomial in the atoms that are not algebraic.
    fn vanishes(&self, poly: &Poly) -> Step<bool> {
        let mut coefficients: Map<Monomial, Vec<Term>> = Map::default();
        for Term { monomial, coefficient } in poly.terms() {
            let part = |is_algebraic: bool| {
                let powers = monomial.powers().iter().copied();
                Monomial::from_descending(
                    powers.filter(|power| self.algebraic.get(power.var).is_some() == is_algebraic),
                )
            };
            coefficients
                .entry(part(false))
                .or_default()
                .push(Term { monomial: part(true), coefficient: coefficient.clone() });
        }
        for terms in coefficients.into_values() {
            if self.algebraic.sign(&Poly::from_terms(terms))?.is_ne() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Its variable, and whether that is new.
    fn variable(&mut self, atom: Atom) -> (Var, bool) {
        let next = Var::at(self.atoms.len());
        let var = *self.variables.entry(atom.clone()).or_insert(next);
        if var == next {
            self.atoms.push(atom);
        }
        (var, var == next)
    }

    fn atom(&mut self, atom: Atom) -> Fraction {
        Fraction::variable(self.variable(atom).0)
    }

    fn algebraic(&mut self, atom: Atom, value: impl FnOnce() -> Step<Real>) -> Step<Fraction> {
        if let Some(&var) = self.variables.get(&atom) {
            return Ok(Fraction::variable(var));
        }
        let value = value()?;
        if let Some(rational) = value.as_rational() {
            return Ok(Fraction::number(rational));
        }
        self.algebraic.set(Var::at(self.atoms.len()), &value)?;
        Ok(self.atom(atom))
    }

    /// With no square of a sine, which keeps products small. That relation is monic, so the value stays.
    fn times(&self, a: &Fraction, b: &Fraction) -> Step<Fraction> {
        let mut product = a.times(b)?;
        for (var, relation) in &self.relations {
            if matches!(self.atoms[var.index()], Atom::OfSummand(..)) {
                product.numerator = product.numerator.pseudo_remainder(relation, *var)?;
            }
        }
        Ok(product)
    }

    fn power(&self, base: &Fraction, exponent: i64) -> Step<Option<Fraction>> {
        if exponent < 0 && base.numerator.is_zero() {
            return Ok(None);
        }
        let base = if exponent < 0 { &base.reciprocal() } else { base };
        power(one(), base, exponent.unsigned_abs() as u32, |a, b| self.times(a, b)).map(Some)
    }

    fn form(&mut self, id: Id, node: &Node) -> Step<Option<Fraction>> {
        let of = |operand: &Id| self.forms[operand].clone();
        Ok(Some(match node {
            Node::Number(value) => Fraction::number(value),
            Node::Constant(Constant::Pi) => self.atom(Atom::Pi),
            Node::Constant(Constant::Algebraic(value)) => self.algebraic(Atom::Leaf(id), || Ok(value.clone()))?,
            Node::Constant(_) | Node::Variable(_) => self.atom(Atom::Leaf(id)),
            Node::Sum(constant, parts) => {
                let multiples = parts.iter().map(|(factor, part)| Fraction::number(factor).times(&of(part)));
                let summands: Vec<Fraction> = multiples.chain([Ok(Fraction::number(constant))]).collect::<Step<_>>()?;
                Fraction::sum(&summands.iter().collect::<Vec<_>>())?
            }
            Node::Product([a, b]) => self.times(&of(a), &of(b))?,
            Node::Unary(function, x) => return self.apply(*function, of(x)),
            Node::Angle([y, x]) => self.atom(Atom::Angle([of(y), of(x)])),
            Node::Choice(_) | Node::Compare(..) | Node::All(_) | Node::Any(_) => return Ok(None),
        }))
    }

    fn apply(&mut self, function: Unary, x: Fraction) -> Step<Option<Fraction>> {
        Ok(Some(match function {
            Unary::Reciprocal => return self.power(&x, -1),
            Unary::Power(exponent) => return self.power(&x, exponent.into()),
            Unary::Root(degree) => self.root(x, degree)?,
            Unary::Exp => return self.exp(&x),
            Unary::Sin => self.rotation(&x)?.sin,
            Unary::Cos => self.rotation(&x)?.cos,
            Unary::Log if x == one() => Fraction::number(&Rat::ZERO),
            Unary::Asin | Unary::Atan if x.numerator.is_zero() => x,
            Unary::Log | Unary::Asin | Unary::Atan => self.atom(Atom::Of(function, x)),
        }))
    }

    fn root(&mut self, radicand: Fraction, degree: u32) -> Step<Fraction> {
        let Fraction { numerator, denominator } = &radicand;
        let relation = |var: Var| Ok(&denominator.times(&Poly::variable(var).pow(degree)?)? - numerator);
        let atom = Atom::Of(Unary::Root(degree), radicand.clone());
        if radicand.as_number().is_some_and(|value| value.sign().is_ge() || degree % 2 == 1) {
            let largest = || Ok(Real::roots_of(&relation(Var(0))?.to_dense())?.pop().expect("the radicand has a root"));
            return self.algebraic(atom, largest);
        }
        let (var, is_new) = self.variable(atom);
        if is_new {
            self.relations.push((var, relation(var)?));
        }
        Ok(Fraction::variable(var))
    }

    /// The argument as a sum of multiples.
    fn summands(argument: &Fraction) -> Vec<(Rat, Summand)> {
        let content = argument.denominator.content();
        let denominator = argument.denominator.div_integer(&content);
        let multiple =
            |term: &Term| (Rat::new(&term.coefficient, &content), (term.monomial.clone(), denominator.clone()));
        argument.numerator.terms().iter().map(multiple).collect()
    }

    /// The atom that a summand is, if it is one.
    fn as_atom(&self, (monomial, denominator): &Summand) -> Option<Atom> {
        monomial.as_variable().filter(|_| denominator.is_constant()).map(|var| self.atoms[var.index()].clone())
    }

    /// A unit of the summand, and how many of them the coefficient is.
    fn in_units(&mut self, coefficient: &Rat, summand: &Summand) -> (Rat, i64) {
        let units = self.units.entry(summand.clone()).or_default();
        if let Some(found) = units.iter().find_map(|unit| Some((unit.clone(), small_ratio(coefficient, unit)?))) {
            return found;
        }
        let common_unit = |unit: &Rat| {
            let common = unit / &Rat::from((coefficient / unit).denominator().clone());
            small_ratio(unit, &common).and(small_ratio(coefficient, &common)).map(|count| (common, count))
        };
        let found = units.iter().find_map(common_unit);
        self.is_stale |= found.is_some();
        let (unit, count) = found.unwrap_or_else(|| (coefficient.abs(), coefficient.sign() as i64));
        // The finest comes first, and so is found first. No unit is ever dropped, so this comes to an end.
        units.insert(0, unit.clone());
        (unit, count)
    }

    fn exp(&mut self, argument: &Fraction) -> Step<Option<Fraction>> {
        let mut product = one();
        for (coefficient, summand) in Self::summands(argument) {
            let (base, count) = match (self.as_atom(&summand), small_ratio(&coefficient, &Rat::ONE)) {
                (Some(Atom::Of(Unary::Log, x)), Some(count)) => (x, count),
                _ => {
                    let (unit, count) = self.in_units(&coefficient, &summand);
                    (self.atom(Atom::OfSummand(Unary::Exp, unit, summand)), count)
                }
            };
            let Some(factor) = self.power(&base, count)? else { return Ok(None) };
            product = self.times(&product, &factor)?;
        }
        Ok(Some(product))
    }

    fn compose(&self, a: &Rotation, b: &Rotation) -> Step<Rotation> {
        Ok(Rotation {
            cos: plus(&self.times(&a.cos, &b.cos)?, &self.times(&a.sin, &b.sin)?.negated())?,
            sin: plus(&self.times(&a.sin, &b.cos)?, &self.times(&a.cos, &b.sin)?)?,
        })
    }

    fn rotation(&mut self, angle: &Fraction) -> Step<Rotation> {
        let identity = Rotation { cos: one(), sin: Fraction::number(&Rat::ZERO) };
        let mut whole = identity.clone();
        for (coefficient, summand) in Self::summands(angle) {
            let (mut base, count) = self.base_rotation(&coefficient, summand)?;
            if count < 0 {
                base.sin = base.sin.negated();
            }
            let part = power(identity.clone(), &base, count.unsigned_abs() as u32, |a, b| self.compose(a, b))?;
            whole = self.compose(&whole, &part)?;
        }
        Ok(whole)
    }

    /// A rotation, and how many times it must be done.
    fn base_rotation(&mut self, coefficient: &Rat, summand: Summand) -> Step<(Rotation, i64)> {
        let is_coarse = |part: i64| part <= FINEST_DIVISION;
        Ok(match (self.as_atom(&summand), small_ratio(coefficient, &Rat::ONE)) {
            (Some(Atom::Pi), _) if coefficient.denominator().small().is_some_and(is_coarse) => {
                let complement = &Rat::new(&1.into(), &2.into()) - coefficient;
                let cos = self.cosine_of_half_turns(coefficient, &summand)?;
                (Rotation { cos, sin: self.cosine_of_half_turns(&complement, &summand)? }, 1)
            }
            (Some(Atom::Of(Unary::Asin, sin)), Some(count)) => {
                (Rotation { cos: self.root(plus(&one(), &self.times(&sin, &sin)?.negated())?, 2)?, sin }, count)
            }
            (Some(Atom::Of(Unary::Atan, y)), Some(count)) => (self.direction(&y, &one())?, count),
            (Some(Atom::Angle([y, x])), Some(count)) => (self.direction(&y, &x)?, count),
            _ => {
                let (unit, count) = self.in_units(coefficient, &summand);
                let cos = self.variable(Atom::OfSummand(Unary::Cos, unit.clone(), summand.clone())).0;
                let (sin, is_new) = self.variable(Atom::OfSummand(Unary::Sin, unit, summand));
                if is_new {
                    let square = |var: Var| Poly::term(Int::ONE, Monomial::power(var, 2));
                    self.relations.push((sin, &(&square(sin) + &square(cos)) - &Poly::one()));
                }
                (Rotation { cos: Fraction::variable(cos), sin: Fraction::variable(sin) }, count)
            }
        })
    }

    /// Of the point `(x, y)`. The origin has no angle, so there any result is right.
    fn direction(&mut self, y: &Fraction, x: &Fraction) -> Step<Rotation> {
        let radius = self.root(plus(&self.times(x, x)?, &self.times(y, y)?)?, 2)?;
        let scale = self.power(&radius, -1)?.unwrap_or_else(one);
        Ok(Rotation { cos: self.times(x, &scale)?, sin: self.times(y, &scale)? })
    }

    /// `cos(k * pi / n)` is a root of `T_n(x) - (-1)^k`, where `T_n` is Chebyshev's polynomial. All its roots are
    /// such cosines, and so more than `1 / n^2` apart. The nearest to a float tells which it is.
    fn cosine_of_half_turns(&mut self, half_turns: &Rat, pi: &Summand) -> Step<Fraction> {
        let n = half_turns.denominator().small().expect("the denominator is small");
        let k = half_turns.numerator().residue(2 * n as u64);
        self.algebraic(Atom::OfSummand(Unary::Cos, Rat::new(&(k as i64).into(), &n.into()), pi.clone()), || {
            let x = Poly::variable(Var(0));
            let [mut previous, mut chebyshev] = [Poly::one(), x.clone()];
            for _ in 1..n {
                let next = &x.times(&chebyshev)?.scale(&2.into()) - &previous;
                previous = std::mem::replace(&mut chebyshev, next);
            }
            let poly = &chebyshev - &Poly::constant(if k.is_multiple_of(2) { 1 } else { -1 });
            let wanted = (k as f64 * PI / n as f64).cos();
            for root in Real::roots_of(&poly.to_dense())? {
                if (root.to_f64()? - wanted).abs() < 1e-9 {
                    return root.minimal();
                }
            }
            unreachable!("the cosine is a root")
        })
    }
}
