//! Carries polynomials to a FLINT ring that has only their variables, and back.

use super::{Monomial, Poly, Power, Term, Var};
use crate::flint::{Element, Ring};
use crate::scheduler::charge;

pub(super) struct Embedding {
    /// Largest first, as FLINT orders them.
    variables: Vec<Var>,
    ring: Ring,
}

impl Embedding {
    /// The ring of the variables of `polys`, but for `except`.
    pub fn of(polys: &[&Poly], except: Option<Var>) -> Self {
        let mut variables: Vec<Var> = polys.iter().flat_map(|poly| poly.variables()).collect();
        variables.retain(|&var| Some(var) != except);
        variables.sort_unstable_by(|a, b| b.cmp(a));
        variables.dedup();
        Self { ring: Ring::new(variables.len()), variables }
    }

    pub fn variables(&self) -> &[Var] {
        &self.variables
    }

    /// Writes the exponents of the ring's variables, and returns that of the one left out.
    fn spread(&self, monomial: &Monomial, exponents: &mut [u64]) -> usize {
        exponents.fill(0);
        let mut outside = 0;
        for &Power { var, exponent } in monomial.powers() {
            match self.variables.binary_search_by(|other| var.cmp(other)) {
                Ok(place) => exponents[place] = exponent.into(),
                Err(_) => outside = exponent as usize,
            }
        }
        outside
    }

    /// Into FLINT's form. The ring must have all the variables of the polynomial.
    pub fn lift(&self, poly: &Poly) -> Element<'_> {
        let mut element = self.ring.zero();
        let mut exponents = vec![0; self.ring.variables()];
        for term in poly.terms() {
            self.spread(&term.monomial, &mut exponents);
            element.push(&term.coefficient, &exponents);
        }
        element
    }

    /// The coefficients in `var`, the variable left out, from the constant term up.
    pub fn lift_coefficients(&self, poly: &Poly, var: Var) -> Vec<Element<'_>> {
        charge(15 * poly.degree(var) as usize);
        let mut coefficients: Vec<_> = (0..=poly.degree(var)).map(|_| self.ring.zero()).collect();
        let mut exponents = vec![0; self.ring.variables()];
        for term in poly.terms() {
            let power = self.spread(&term.monomial, &mut exponents);
            coefficients[power].push(&term.coefficient, &exponents);
        }
        coefficients
    }

    /// Back from FLINT's form.
    pub fn lower(&self, element: &Element) -> Poly {
        let mut terms = Vec::new();
        element.for_each_term(|coefficient, exponents| {
            let powers = self.variables.iter().zip(exponents);
            let powers = powers.map(|(&var, &power)| (var, u32::try_from(power).expect("a degree fits 32 bits")));
            terms.push(Term { monomial: Monomial::from_descending(powers), coefficient: coefficient.clone() });
        });
        Poly::from_descending(terms)
    }

    pub fn lower_coefficients(&self, coefficients: &[Element], var: Var) -> Poly {
        let lowered: Vec<Poly> = coefficients.iter().map(|element| self.lower(element)).collect();
        Poly::from_coefficients(&lowered, var)
    }
}
