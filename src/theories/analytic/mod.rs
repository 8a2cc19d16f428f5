//! The functions of analysis, by polynomial lemmas: incremental linearisation, after Cimatti, Griggio, Irfan,
//! Roveri and Sebastiani (2018).
//!
//! Only `exp`, `sin`, `cos` and pi have bounds of their own. `log`, `asin`, `atan` and `atan2` are said to undo
//! those, and the others to equal their definitions. A lemma is added when a candidate breaks it.

mod definitions;
mod exponentials;
mod offers;
mod tangents;
mod waves;

use super::abstraction::Abstraction;
use super::candidate::Candidate;
use crate::algebra::Signs;
use crate::analysis::{Analytic, Graph};
use crate::flint::Ball;
use crate::formula::{Op, TermId, Value, short_exponent};
use crate::scheduler::{Step, count};
use offers::{Offers, Sums};

pub(super) use definitions::definition;

/// Where two graphs touch, bounds close in for ever. After so many rounds the question stays open.
const MOST_ROUNDS: u32 = 500;
/// The numerator and the denominator together, of an exponent that gets a lemma of its own.
const SHORT_EXPONENT_BITS: u64 = 10;

#[derive(Default)]
pub(super) struct Bounds {
    round: u32,
    sums: Sums,
}

impl Bounds {
    /// Adds lemmas that the candidate breaks; whether there are any.
    pub fn refine(&mut self, abstraction: &mut Abstraction, candidate: &Candidate) -> Step<bool> {
        self.round += 1;
        if self.round > MOST_ROUNDS {
            return Ok(false);
        }
        let mut graph = Graph::default();
        let (lemmas, leaves) = graph.write(|sheet| {
            let mut offers = Offers::new(sheet, abstraction, candidate, self.round);
            offer_digits_of_pi(&mut offers)?;
            exponentials::offer(&mut offers, &mut self.sums)?;
            waves::offer(&mut offers, &mut self.sums)?;
            Ok(offers.finish())
        })?;
        let mut lemmas = abstraction.terms.of_expressions(&graph, &lemmas, &leaves)?;
        lemmas.extend(powers_at_exponents(abstraction, candidate));
        count("analytic-lemmas", lemmas.len() as u64);
        abstraction.add_lemmas(lemmas)
    }
}

fn offer_digits_of_pi(offers: &mut Offers) -> Step {
    let Some(pi) = offers.pi()? else { return Ok(()) };
    let precision = 16 + 4 * u64::from(offers.round);
    let [low, high] = Ball::pi(precision + 16).rational_bounds(precision).expect("pi is finite");
    offers.offer(pi.gt(&low) & pi.lt(&high)).map(drop)
}

/// That a power is the algebraic one, if its exponent is the short rational that the candidate has for it.
fn powers_at_exponents(abstraction: &mut Abstraction, candidate: &Candidate) -> Vec<TermId> {
    let mut lemmas = Vec::new();
    for power in abstraction.applications(&Op::Analytic(Analytic::Pow)).to_vec() {
        let terms = &mut abstraction.terms;
        let [base, exponent] = [0, 1].map(|place| terms.arguments(power)[place]);
        if let Value::Real(value) = candidate.value(exponent)
            && let Some(value) = value.as_rational().filter(|value| value.bits() <= SHORT_EXPONENT_BITS)
            && let Some((numerator, degree)) = short_exponent(value)
        {
            let value = terms.number(value.clone());
            let algebraic = terms.rational_power(base, numerator, degree);
            let ways = [terms.compare(exponent, Signs::NE, value), terms.equal(power, algebraic)];
            lemmas.push(terms.apply(Op::Or, &ways));
        }
    }
    lemmas
}
