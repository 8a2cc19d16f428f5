//! Rationals from their residues modulo more and more primes.

use crate::algebra::Int;
use crate::algebra::prime_field::Field;
use crate::scheduler::{Step, checkpoint};

/// A fraction is believed if it is so many bits shorter than the modulus.
const SLACK_BITS: u64 = 40;

pub(super) struct Reconstruction {
    modulus: Int,
    residues: Vec<Int>,
}

/// The denominator of a short fraction with this residue, by Euclid's algorithm.
fn denominator_of(residue: &Int, modulus: &Int) -> Step<Option<Int>> {
    let mut larger = [modulus.clone(), Int::ZERO];
    let mut smaller = [residue.abs(), Int::ONE];
    while !smaller[0].is_zero() {
        checkpoint()?;
        if smaller[0].bits() + smaller[1].bits() + SLACK_BITS < modulus.bits() {
            return Ok(Some(smaller[1].abs()));
        }
        let quotient = larger[0].div_floor(&smaller[0]);
        let next = [0, 1].map(|place| &larger[place] - &(&quotient * &smaller[place]));
        larger = std::mem::replace(&mut smaller, next);
    }
    Ok(None)
}

impl Reconstruction {
    pub fn new(length: usize) -> Self {
        Self { modulus: Int::ONE, residues: vec![Int::ZERO; length] }
    }

    /// By the Chinese remainder theorem.
    pub fn add(&mut self, images: &[u64], field: Field) -> Step {
        let inverse = field.invert(field.enter(self.modulus.residue(field.prime)));
        for (residue, &image) in self.residues.iter_mut().zip(images) {
            checkpoint()?;
            let error = field.sub(image, field.enter(residue.residue(field.prime)));
            residue.add_product(&self.modulus, &Int::from(field.leave(field.mul(error, inverse)) as i64));
        }
        self.modulus *= &Int::from(field.prime as i64);
        Ok(())
    }

    /// The numerators over one common denominator, if all are short.
    pub fn numerators(&self) -> Step<Option<Vec<Int>>> {
        let mut denominator = Int::ONE;
        for residue in &self.residues {
            let scaled = (residue * &denominator).modulo(&self.modulus);
            if !scaled.is_zero() {
                let Some(more) = denominator_of(&scaled, &self.modulus)? else { return Ok(None) };
                denominator *= &more;
            }
        }
        let numerators: Vec<Int> =
            self.residues.iter().map(|residue| (residue * &denominator).modulo(&self.modulus)).collect();
        let are_short = numerators.iter().all(|numerator| numerator.bits() + SLACK_BITS < self.modulus.bits());
        Ok(are_short.then_some(numerators))
    }
}
