//! The derivation of an explanation by signs, from identities alone.
//!
//! A quadratic `f = a*x^2 + b*x + c` with the discriminant `D` gets a variable `w` for the square root of
//! that. Then `4*a*f = (f' - w) * (f' + w)`, so the signs of these two *locators* place `x` among the roots.
//! A linear polynomial is its own locator. Where two spans meet at a root, that gets a variable too. The
//! explanation's signs give those of the other polynomial's locators there, and as locators are linear,
//! `x` cannot lie beyond the one span and before the other.
//!
//! This file only offers the identities, and the prover finds the cases.

use super::quadratic::QuadraticValue;
use crate::algebra::{Factors, Fraction, Int, Poly, Signs, Var};
use crate::cad::KeptSubresultant;
use crate::proof::{Definitions, Derivation, Identity, Literal, Prover, Rule, Variable, follows};
use crate::scheduler::Step;

/// A root of a polynomial of degree 1 or 2.
pub(super) struct Root {
    pub base: Poly,
    /// For degree 2, whether it is the root at which the derivative is not negative.
    pub is_rising: bool,
}

/// What an explanation has made use of.
pub(super) enum Note {
    Factors {
        poly: Poly,
        factors: Factors,
    },
    Reductum {
        poly: Poly,
        reductum: Poly,
    },
    /// The reductum of a premise, of degree 2 at most.
    Shape(Poly),
    Resultant {
        f: Poly,
        g: Poly,
        resultant: Poly,
    },
    /// The sign of `poly` at a root of `base` is kept.
    Substitution {
        poly: Poly,
        base: Poly,
    },
    /// The root's place among those of the quadratic `other` is kept.
    Meeting {
        root: Root,
        other: Poly,
    },
}

pub(super) fn derive_by_signs(lemma: Vec<Literal>, notes: Vec<Note>, var: Var, definitions: Definitions) -> Derivation {
    follows(lemma, Vec::new(), move |prover, _| {
        let mut offer = Offer { prover, definitions: &definitions, var, later_splits: Vec::new() };
        for note in &notes {
            offer.note(note)?;
        }
        for poly in offer.later_splits {
            offer.prover.split_on(&poly);
        }
        Ok(())
    })
}

struct Offer<'a> {
    prover: &'a mut Prover,
    definitions: &'a Definitions,
    var: Var,
    /// They come after the locators of `var`, whose cases go through the spans one by one.
    later_splits: Vec<Poly>,
}

fn sum() -> Identity {
    Identity::default()
}

impl Offer<'_> {
    fn note(&mut self, note: &Note) -> Step {
        match note {
            Note::Factors { poly, factors } => self.prover.add_identity(Identity::factorization(poly, factors)),
            Note::Reductum { poly, reductum } => self.reductum(poly, reductum),
            Note::Shape(poly) if poly.degree(self.var) == 2 => {
                for locator in self.shape(poly, self.var)? {
                    self.prover.split_on(&locator);
                }
            }
            Note::Shape(poly) => self.prover.split_on(poly),
            Note::Resultant { f, g, resultant } => self.resultant(f, g, resultant)?,
            Note::Substitution { poly, base } => self.substitution(poly, base, self.var)?,
            Note::Meeting { root, other } => self.meeting(root, other)?,
        }
        Ok(())
    }

    fn reductum(&mut self, poly: &Poly, reductum: &Poly) {
        let x = Poly::variable(self.var);
        let mut identity = sum().plus(-1, [poly]).plus(1, [reductum]);
        for power in reductum.degree(self.var) + 1..=poly.degree(self.var) {
            identity = identity.plus_powers(Int::ONE, [(&poly.coefficient(self.var, power), 1), (&x, power)]);
        }
        self.prover.add_identity(identity);
    }

    fn resultant(&mut self, f: &Poly, g: &Poly, resultant: &Poly) -> Step {
        let kept = KeptSubresultant::new(f, g, self.var, 0, &[resultant])?;
        let zeros =
            kept.factors.iter().flat_map(|factors| factors.iter()).map(|factor| Literal::sign(&factor.poly, Signs::EQ));
        let clause: Vec<Literal> = [f, g].map(|poly| Literal::sign(poly, Signs::NE)).into_iter().chain(zeros).collect();
        self.prover.add_clause(Derivation::lemma(clause, Rule::Resultant(Box::new(kept))));
        Ok(())
    }

    fn define(&mut self, variable: Variable) -> Step<Var> {
        let var = self.definitions.var(variable);
        self.prover.add_clauses(self.definitions.variable_clauses(var)?);
        Ok(var)
    }

    /// `poly` with another variable in place of the conflict's.
    fn at(&self, poly: &Poly, place: Var) -> Poly {
        poly.rename(|var| if var == self.var { place } else { var })
    }

    /// Ties the sign of a quadratic at `place` to those of its locators there, and returns these:
    /// first the one of the rising root.
    fn shape(&mut self, quadratic: &Poly, place: Var) -> Step<[Poly; 2]> {
        let discriminant = quadratic.discriminant(self.var)?;
        let w = Poly::variable(self.define(Variable::Sqrt(Fraction::of_poly(discriminant.clone())))?);
        let excess = &w.pow(2)? - &discriminant;
        let a = quadratic.leading_coefficient(self.var);
        let f = self.at(quadratic, place);
        let slope = f.derivative(place);
        let rising = &slope - &w;
        let falling = &slope + &w;
        for identity in [
            sum().plus(-4, [&a, &f]).plus(1, [&slope, &slope]).plus(-1, [&discriminant]),
            sum().plus(-4, [&a, &f]).plus(1, [&rising, &falling]).plus(1, [&excess]),
            sum().plus(-1, [&w, &w]).plus(1, [&discriminant]).plus(1, [&excess]),
            sum().plus(1, [&falling]).plus(-1, [&rising]).plus(-2, [&w]),
            sum().plus(1, [&slope]).plus(-1, [&rising]).plus(-1, [&w]),
            sum().plus(1, [&slope]).plus(-1, [&falling]).plus(1, [&w]),
        ] {
            self.prover.add_identity(identity);
        }
        Ok([rising, falling])
    }

    /// Ties the sign of `poly` at `place` to those that were kept, for where `base` vanishes there.
    fn substitution(&mut self, poly: &Poly, base: &Poly, place: Var) -> Step {
        let poly = self.at(poly, place);
        let base = self.at(base, place);
        let degree = poly.degree(place);
        if let [b, a] = &base.coefficients(place)[..] {
            self.prover.add_identity(Identity::division(
                &poly,
                &base,
                place,
                &poly.substitute(place, &-b, a)?,
                degree,
            )?);
            return Ok(());
        }
        let value = QuadraticValue::of(&poly, &base, place)?;
        let QuadraticValue { remainder, slope, rational } = &value;
        let a = base.leading_coefficient(place);
        let derivative = base.derivative(place);
        let conjugate = rational - &slope.times(&derivative)?;
        let norm = value.norm(&base, place)?;
        for identity in [
            Identity::division(&poly, &base, place, remainder, degree.saturating_sub(1))?,
            sum().plus(-2, [&a, remainder]).plus(1, [rational]).plus(1, [slope, &derivative]),
            sum().plus(-1, [&conjugate]).plus(1, [rational]).plus(-1, [slope, &derivative]),
            sum().plus(-1, [remainder, &conjugate]).plus(2, [&norm]).plus(-2, [slope, slope, &base]),
        ] {
            self.prover.add_identity(identity);
        }
        Ok(())
    }

    fn meeting(&mut self, Root { base, is_rising }: &Root, other: &Poly) -> Step {
        let locator = match base.degree(self.var) {
            1 => base.clone(),
            _ => self.shape(base, self.var)?[usize::from(!is_rising)].clone(),
        };
        let dividend = Fraction::of_poly(-&locator.coefficient(self.var, 0));
        let divisor = Fraction::of_poly(locator.coefficient(self.var, 1));
        let root = self.define(Variable::Quotient { dividend, divisor })?;
        if base.degree(self.var) == 2 {
            self.shape(base, root)?;
        }
        let distance = &Poly::variable(self.var) - &Poly::variable(root);
        for line in self.shape(other, self.var)?.iter().chain([&locator]) {
            let at_root = self.at(line, root);
            let slope = line.coefficient(self.var, 1);
            self.prover.add_identity(sum().plus(-1, [line]).plus(1, [&at_root]).plus(1, [&slope, &distance]));
        }
        let locators = self.shape(other, root)?;
        self.later_splits.extend(locators);
        self.substitution(other, base, root)?;
        self.substitution(&other.derivative(self.var), base, root)
    }
}
