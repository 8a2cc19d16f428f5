//! Tests of polynomial identities at random points modulo random primes.
//!
//! The *weight* of a polynomial bounds its total degree `d` plus the logarithm `h` of the sum of its coefficients'
//! magnitudes. Take one that is not zero. Fewer than `h/61` of the more than 2^55.5 primes between 2^61 and 2^62 divide
//! all its coefficients. Modulo any other, it is zero on at most `d/2^61` of the points with coordinates below 2^61
//! (Schwartz and Zippel). So one trial misses it with a chance below `weight/2^61`.
//!
//! Weights here are at most 2^30, and there are two independent trials: **the chance to pass a false test is below
//! 2^-62.** That takes the keyed hash function of the standard library, which the system seeds, as a source of random
//! bits.

use std::array;
use std::hash::{BuildHasher, RandomState};

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::modular::Field;
use super::monomial::Var;
use super::poly::Poly;
use crate::hashing::Map;
use crate::meter::spend;
use crate::refusal::Checked;

/// A test of proportion multiplies two images and subtracts, which can double this and add 1.
const MOST_WEIGHT: u64 = (1 << 29) - 1;
/// Two primes, and two points for each: the lanes `2i` and `2i + 1` have the same prime.
const LANES: usize = 4;

/// A polynomial's value in each lane, and its weight.
#[derive(Clone, Copy)]
pub(crate) struct Image {
    values: [u64; LANES],
    weight: u64,
}

impl Image {
    /// Whether tests on it have the stated chance of error.
    pub fn is_light(&self) -> bool {
        self.weight <= MOST_WEIGHT
    }

    /// If not, the polynomial is certainly not zero.
    pub fn seems_zero(&self) -> bool {
        self.values == [0; LANES]
    }
}

pub(crate) struct Trials {
    randomness: RandomState,
    fields: [Field; LANES],
    coordinates: Map<Var, [u64; LANES]>,
    images: Map<Poly, Image>,
}

impl Trials {
    /// Draws the primes and the points. What they test must be fixed by now.
    pub fn new() -> Self {
        let randomness = RandomState::new();
        let mut draws = 0_u64;
        let mut draw_field = || loop {
            draws += 1;
            if let Some(field) = Field::of_order(randomness.hash_one(("prime", draws)) >> 3 | 1 << 61 | 1) {
                break field;
            }
        };
        let first = draw_field();
        let second = draw_field();
        let fields = [first, first, second, second];
        Self { randomness, fields, coordinates: Map::default(), images: Map::default() }
    }

    pub fn integer(&self, value: &IBig) -> Image {
        Image { values: self.fields.map(|field| field.reduce(value)), weight: value.bit_len() as u64 }
    }

    pub fn poly(&mut self, poly: &Poly) -> Checked<Image> {
        if let Some(&image) = self.images.get(poly) {
            return Ok(image);
        }
        let image = self.evaluate(poly)?;
        self.images.insert(poly.clone(), image);
        Ok(image)
    }

    fn evaluate(&mut self, poly: &Poly) -> Checked<Image> {
        spend(4 * poly.size())?;
        let mut sum = self.integer(&IBig::ZERO);
        for term in poly.terms() {
            let mut product = self.integer(&term.coefficient);
            for power in term.monomial.powers() {
                let draw = || array::from_fn(|lane| self.randomness.hash_one(("point", power.var, lane)) >> 3);
                let values = *self.coordinates.entry(power.var).or_insert_with(draw);
                product = self.times_power(product, Image { values, weight: 1 }, power.exponent);
            }
            sum = self.plus(sum, product);
        }
        let count_bits = u64::from(poly.terms().len().max(1).ilog2()) + 1;
        Ok(Image { values: sum.values, weight: poly.total_degree() + poly.bits() + count_bits })
    }

    pub fn plus(&self, left: Image, right: Image) -> Image {
        let values = array::from_fn(|lane| self.fields[lane].plus(left.values[lane], right.values[lane]));
        // The greater degree and the greater coefficients can come from different sides.
        Image { values, weight: left.weight.saturating_add(right.weight).saturating_add(1) }
    }

    pub fn times_power(&self, product: Image, base: Image, exponent: u32) -> Image {
        let value = |lane: usize| {
            let field = self.fields[lane];
            field.times(product.values[lane], field.pow(base.values[lane], exponent as usize))
        };
        let weight = product.weight.saturating_add(base.weight.saturating_mul(exponent.into()));
        Image { values: array::from_fn(value), weight }
    }

    /// The principal subresultant coefficient. The determinant is at the degrees that `f` and `g` have as polynomials,
    /// whatever vanishes in a lane. Its weight is at most the sum of those of its rows.
    pub fn psc(&mut self, f: &Poly, g: &Poly, var: Var, index: usize) -> Checked<Image> {
        let f_coefficients = self.coefficients(f, var)?;
        let g_coefficients = self.coefficients(g, var)?;
        let mut values = [0; LANES];
        for (lane, value) in values.iter_mut().enumerate() {
            let row = |images: &[Image]| images.iter().map(|image| image.values[lane]).collect();
            *value = self.fields[lane].psc(row(&f_coefficients), row(&g_coefficients), index)?;
        }
        let f_part = self.poly(f)?.weight.saturating_mul(g_coefficients.len() as u64);
        let g_part = self.poly(g)?.weight.saturating_mul(f_coefficients.len() as u64);
        Ok(Image { values, weight: f_part.saturating_add(g_part) })
    }

    fn coefficients(&mut self, poly: &Poly, var: Var) -> Checked<Vec<Image>> {
        poly.coefficients(var)?.iter().map(|coefficient| self.evaluate(coefficient)).collect()
    }

    /// Tests `a(u)*b(v) - a(v)*b(u) = 0`. If neither polynomial is zero, that says that their ratio is a number.
    pub fn seem_proportional(&self, a: Image, b: Image) -> bool {
        [[0, 1], [2, 3]].into_iter().all(|[u, v]| {
            let field = self.fields[u];
            field.times(a.values[u], b.values[v]) == field.times(a.values[v], b.values[u])
        })
    }
}
