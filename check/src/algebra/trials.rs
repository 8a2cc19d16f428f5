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
use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::modular::Field;
use super::monomial::Var;
use super::poly::Poly;
use crate::hashing::Map;
use crate::meter::{spend, spend_each};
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
    coefficients: Map<(Poly, Var), Rc<[Image]>>,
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
        let (first, second) = (draw_field(), draw_field());
        let fields = [first, first, second, second];
        Self { randomness, fields, coordinates: Map::default(), images: Map::default(), coefficients: Map::default() }
    }

    pub fn integer(&self, value: &IBig) -> Image {
        let (first, second) = (self.fields[0].reduce(value), self.fields[2].reduce(value));
        Image { values: [first, first, second, second], weight: value.bit_len() as u64 }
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
            field.times(product.values[lane], field.pow(base.values[lane], exponent.into()))
        };
        let weight = product.weight.saturating_add(base.weight.saturating_mul(exponent.into()));
        Image { values: array::from_fn(value), weight }
    }

    /// The principal subresultant coefficient. The determinant is at the degrees that `f` and `g` have as polynomials,
    /// whatever vanishes in a lane. Its weight is at most the sum of those of its rows.
    pub fn psc(&mut self, f: &Poly, g: &Poly, var: Var, index: usize) -> Checked<Image> {
        let (f_coefficients, g_coefficients) = (self.coefficients(f, var)?, self.coefficients(g, var)?);
        let mut values = [0; LANES];
        for (lane, value) in values.iter_mut().enumerate() {
            let row = |images: &[Image]| images.iter().rev().map(|image| image.values[lane]).collect::<Vec<_>>();
            spend_each(f_coefficients.len() + g_coefficients.len(), 200)?;
            *value = self.fields[lane].psc(&row(&f_coefficients), &row(&g_coefficients), index)?;
        }
        let f_part = self.poly(f)?.weight.saturating_mul(g_coefficients.len() as u64);
        let g_part = self.poly(g)?.weight.saturating_mul(f_coefficients.len() as u64);
        Ok(Image { values, weight: f_part.saturating_add(g_part) })
    }

    fn coefficients(&mut self, poly: &Poly, var: Var) -> Checked<Rc<[Image]>> {
        let key = (poly.clone(), var);
        if let Some(images) = self.coefficients.get(&key) {
            return Ok(images.clone());
        }
        let images: Rc<[Image]> =
            poly.coefficients(var)?.iter().map(|coefficient| self.evaluate(coefficient)).collect::<Checked<_>>()?;
        // Those of a sparse polynomial could fill the memory from a short file.
        if images.len() <= 4 * poly.terms().len() {
            self.coefficients.insert(key, images.clone());
        }
        Ok(images)
    }

    /// Tests `a(u)*b(v) - a(v)*b(u) = 0`. If neither polynomial is zero, that says that their ratio is a number.
    pub fn seem_proportional(&self, a: Image, b: Image) -> bool {
        [0, 2].into_iter().all(|u| {
            let (field, v) = (self.fields[u], u + 1);
            field.times(a.values[u], b.values[v]) == field.times(a.values[v], b.values[u])
        })
    }
}
