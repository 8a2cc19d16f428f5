//! Zassenhaus' way to factor a polynomial in one variable, in steps that poll: factor modulo a
//! prime, lift the factors to a high power of it, and try their products.
//!
//! The prime keeps the degree and leaves the polynomial squarefree. So by Hensel's lemma each true
//! factor is, up to a constant, the product of one subset of the lifted factors. `x^4 + 1` is
//! `(x^2 + x + 2)(x^2 + 2x + 2)` modulo 3; neither lifts to a true factor, so it is irreducible.

use super::possible_degrees::{Pieces, PossibleDegrees};
use crate::algebra::{Dense, Int};
use crate::flint::{LONGEST_STEP, integer_gcd_time, next_prime, permit_time};
use crate::scheduler::{Step, spend};

/// Each prime may rule out degrees, or give fewer factors, but costs a factorization.
const PRIMES_TRIED: usize = 4;
/// With more factors modulo the prime, FLINT's lattice reduction beats trying their subsets.
const MOST_SUBSET_FACTORS: usize = 16;

struct ModularFactors {
    prime: u64,
    factors: Vec<Dense>,
}

/// The irreducible factors of a primitive squarefree polynomial whose constant term is not zero.
pub(in crate::algebra) fn factor_squarefree(poly: &Dense) -> Step<Vec<Dense>> {
    let mut degrees = PossibleDegrees::up_to(poly.degree());
    let mut images: Vec<ModularFactors> = Vec::new();
    let derivative = poly.derivative();
    let mut prime = 2;
    while images.len() < PRIMES_TRIED {
        prime = next_prime(prime);
        if poly.is_coprime_modulo(&derivative, prime)? {
            let factors = poly.factors_modulo(prime)?;
            degrees.keep_sums_of(factors.iter().map(|factor| Pieces { degree: factor.degree(), count: 1 }));
            if degrees.are_trivial() {
                return Ok(vec![poly.clone()]);
            }
            images.push(ModularFactors { prime, factors });
        }
    }
    let best = images.into_iter().min_by_key(|image| image.factors.len()).expect("some primes were tried");
    let count = best.factors.len();
    let lattice_time = count.saturating_pow(4).saturating_mul(3).saturating_add(poly.factoring_time());
    if count > MOST_SUBSET_FACTORS && lattice_time <= 4 * LONGEST_STEP {
        permit_time(lattice_time)?;
        return Ok(poly.factor()?.into_iter().map(|factor| factor.poly).collect());
    }
    Recombination::new(poly, &best, degrees)?.run()
}

/// The sum of the sizes of the coefficients.
fn norm(poly: &Dense) -> Int {
    poly.terms().fold(Int::ZERO, |sum, (_, coefficient)| &sum + &coefficient.abs())
}

fn leading(poly: &Dense) -> &Int {
    &poly.coefficients()[poly.degree()]
}

/// `scale` times the product of the factors, with the least residues.
fn product_modulo<'a>(scale: &Int, factors: impl IntoIterator<Item = &'a Dense>, modulus: &Int) -> Step<Dense> {
    let mut product = Dense::new(vec![scale.clone()]);
    for factor in factors {
        let unreduced = product.times(factor)?;
        let mut residues = Vec::with_capacity(unreduced.coefficients().len());
        for coefficient in unreduced.coefficients() {
            spend(10)?;
            residues.push(coefficient.modulo(modulus));
        }
        product = Dense::new(residues);
    }
    Ok(product)
}

/// Lifts the factors of a monic polynomial, by halves.
fn lift(poly: Dense, factors: &[Dense], prime: u64, exponent: u32) -> Step<Vec<Dense>> {
    if factors.len() == 1 {
        return Ok(vec![poly]);
    }
    let (first, second) = factors.split_at(factors.len() / 2);
    let product = |half| product_modulo(&Int::ONE, half, &Int::from(prime as i64));
    let [g, h] = poly.hensel_lift([product(first)?, product(second)?], prime, exponent)?;
    let mut lifted = lift(g, first, prime, exponent)?;
    lifted.extend(lift(h, second, prime, exponent)?);
    Ok(lifted)
}

/// Let f have degree n and the leading coefficient a, and let |p| be the sum of the sizes of the
/// coefficients of p. If g h = a f, then |g| |h| <= 2^n |a| |f|, by Mignotte's bound; and so too with
/// any factor of f in its place on the left. The modulus is more than twice that bound. So true
/// factors are their own least residues, and residues that keep the bound are true factors.
struct Recombination {
    /// What is left to factor.
    rest: Dense,
    /// Its monic factors modulo `modulus`.
    lifted: Vec<Dense>,
    modulus: Int,
    bound: Int,
    degrees: PossibleDegrees,
}

impl Recombination {
    fn new(poly: &Dense, image: &ModularFactors, degrees: PossibleDegrees) -> Step<Self> {
        let bound = &(&norm(poly) * &leading(poly).abs()) << poly.degree() as u64;
        // The prime's 64th power has at least so many bits after its first.
        let bits_of_64 = Int::from(image.prime as i64).pow(64).bits() - 1;
        let exponent = (64 * (bound.bits() + 1)).div_ceil(bits_of_64) as u32;
        permit_time(integer_gcd_time(bound.words()))?;
        let modulus = Int::from(image.prime as i64).pow(exponent);
        let inverse = leading(poly).inverse_modulo(&modulus).expect("the prime keeps the degree");
        let monic = product_modulo(&inverse, [poly], &modulus)?;
        let lifted = lift(monic, &image.factors, image.prime, exponent)?;
        Ok(Self { rest: poly.clone(), lifted, modulus, bound, degrees })
    }

    /// Smaller subsets come first, so each factor that is found is irreducible.
    fn run(mut self) -> Step<Vec<Dense>> {
        let mut factors = Vec::new();
        let mut size = 1;
        while 2 * size <= self.lifted.len() {
            let scale = leading(&self.rest).clone();
            match self.complete(&mut Vec::new(), size, &scale)? {
                Some(factor) => factors.push(factor),
                None => size += 1,
            }
        }
        factors.push(self.rest);
        Ok(factors)
    }

    /// Splits off a factor whose subset starts with `chosen`. `constant` is the constant term so far.
    fn complete(&mut self, chosen: &mut Vec<usize>, size: usize, constant: &Int) -> Step<Option<Dense>> {
        spend(50)?;
        if chosen.len() == size {
            let degree = chosen.iter().map(|&index| self.lifted[index].degree()).sum();
            let is_plausible = self.degrees.contains(degree)
                && (leading(&self.rest) * &self.rest.coefficients()[0]).is_multiple_of(constant);
            return if is_plausible { self.split_off(chosen) } else { Ok(None) };
        }
        for next in chosen.last().map_or(0, |last| last + 1)..self.lifted.len() {
            let constant = (constant * &self.lifted[next].coefficients()[0]).modulo(&self.modulus);
            chosen.push(next);
            if let Some(factor) = self.complete(chosen, size, &constant)? {
                return Ok(Some(factor));
            }
            chosen.pop();
        }
        Ok(None)
    }

    /// The factor of this subset, if it is a true one. It is then taken out of what is left.
    fn split_off(&mut self, chosen: &[usize]) -> Step<Option<Dense>> {
        let side = |is_chosen: bool| {
            let indices = (0..self.lifted.len()).filter(|index| chosen.contains(index) == is_chosen);
            product_modulo(leading(&self.rest), indices.map(|index| &self.lifted[index]), &self.modulus)
        };
        let factor = side(true)?;
        let cofactor = side(false)?;
        if &norm(&factor) * &norm(&cofactor) > self.bound {
            return Ok(None);
        }
        self.rest = cofactor.primitive()?;
        for &index in chosen.iter().rev() {
            self.lifted.remove(index);
        }
        factor.primitive().map(Some)
    }
}
