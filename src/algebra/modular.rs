//! Subresultants by evaluation and interpolation modulo word-sized primes.
//!
//! The inputs are evaluated on a grid that covers the degree bounds of the result, one univariate
//! problem is solved at each point, and the values are interpolated and lifted to the integers.
//! The number of primes comes from a proven bound, so the result is certain.

use std::cell::RefCell;

use super::ring::Embedding;
use super::subresultants::{self, Domain, LONG_LIST};
use super::{Int, Monomial, Poly, Term, Var};
use crate::flint::next_prime;
use crate::scheduler::{Step, charge, checkpoint, spend};

const PRIME_BITS: u64 = 61;
/// The most grid values held at once.
const LARGEST_GRID: usize = 20_000_000;
const LONGEST_POINT_COST: usize = 60_000;

/// Arithmetic modulo a prime, on residues in Montgomery form.
#[derive(Clone, Copy)]
struct Field {
    prime: u64,
    prime_inverse: u64,
    radix_squared: u64,
}

impl Field {
    fn nth(index: usize) -> Self {
        thread_local!(static PRIMES: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) });
        let prime = PRIMES.with_borrow_mut(|primes| {
            while primes.len() <= index {
                primes.push(next_prime(primes.last().copied().unwrap_or(1 << PRIME_BITS)));
            }
            primes[index]
        });
        let prime_inverse = (0..5).fold(prime, |x, _| x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x))));
        let radix = (1u128 << 64) % u128::from(prime);
        Self { prime, prime_inverse, radix_squared: (radix * radix % u128::from(prime)) as u64 }
    }

    #[inline]
    fn reduce(self, wide: u128) -> u64 {
        let multiple = u128::from((wide as u64).wrapping_mul(self.prime_inverse)) * u128::from(self.prime);
        self.sub((wide >> 64) as u64, (multiple >> 64) as u64)
    }

    #[inline]
    fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// `a * b + c * d`.
    #[inline]
    fn dot(self, a: u64, b: u64, c: u64, d: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b) + u128::from(c) * u128::from(d))
    }

    #[inline]
    fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime))
    }

    #[inline]
    fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    fn enter(self, plain: u64) -> u64 {
        self.mul(plain, self.radix_squared)
    }

    fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = self.enter(1);
        while exponent > 0 {
            power = if exponent & 1 == 1 { self.mul(power, base) } else { power };
            (base, exponent) = (self.mul(base, base), exponent >> 1);
        }
        power
    }

    fn invert(self, a: u64) -> u64 {
        self.pow(a, self.prime - 2)
    }

    /// Euclid's algorithm without divisions: the resultant as a numerator and a denominator.
    fn resultant<'a>(self, mut a: &'a mut [u64], mut b: &'a mut [u64]) -> Step<(u64, u64)> {
        let one = self.enter(1);
        let (mut numerator, mut denominator) = (one, one);
        while b.len() > 1 {
            let (m, n) = (a.len() - 1, b.len() - 1);
            for top in (n..=m).rev() {
                if top > LONG_LIST {
                    spend(3 * top)?;
                }
                let factor = self.sub(0, a[top]);
                let (low, high) = a[..top].split_at_mut(top - n);
                low.iter_mut().for_each(|c| *c = self.mul(*c, b[n]));
                high.iter_mut().zip(&*b).for_each(|(c, &d)| *c = self.dot(*c, b[n], factor, d));
            }
            let Some(degree) = a[..n].iter().rposition(|&c| c != 0) else { return Ok((0, one)) };
            // For the remainder r, res(a, b) = (-1)^(mn) * b[n]^(m - degree) * res(b, r). What is
            // left in `a` is r times b[n]^(m - n + 1), and the resultant has degree n in it.
            denominator = self.mul(denominator, self.pow(b[n], ((m - n + 1) * n - (m - degree)) as u64));
            numerator = if m * n % 2 == 1 { self.sub(0, numerator) } else { numerator };
            (a, b) = (b, &mut a[..=degree]);
        }
        Ok((self.mul(numerator, self.pow(b[0], a.len() as u64 - 1)), denominator))
    }

    /// Divides each value by its own denominator, with one inversion for them all.
    fn divide_each(self, values: &mut [u64], denominators: &[u64]) {
        let mut product = self.enter(1);
        for (value, &denominator) in values.iter_mut().zip(denominators) {
            (*value, product) = (self.mul(*value, product), self.mul(product, denominator));
        }
        let mut inverse = self.invert(product);
        for (value, &denominator) in values.iter_mut().zip(denominators).rev() {
            (*value, inverse) = (self.mul(*value, inverse), self.mul(inverse, denominator));
        }
    }

    /// Turns rows of values at `start`, `start + 1`, … into rows of coefficients, by Newton's
    /// forward differences.
    fn interpolate(self, rows: &mut [u64], width: usize, start: u64, inverse_factorials: &[u64]) -> Step {
        let count = rows.len() / width;
        for order in 1..count {
            spend(rows.len())?;
            for place in (order * width..rows.len()).rev() {
                rows[place] = self.sub(rows[place], rows[place - width]);
            }
        }
        for (row, &scale) in rows.chunks_mut(width).zip(inverse_factorials) {
            row.iter_mut().for_each(|value| *value = self.mul(*value, scale));
        }
        for order in (0..count - 1).rev() {
            spend(rows.len())?;
            let node = self.enter(start + order as u64);
            for place in order * width..rows.len() - width {
                rows[place] = self.sub(rows[place], self.mul(node, rows[place + width]));
            }
        }
        Ok(())
    }

    fn inverse_factorials(self, count: usize) -> Vec<u64> {
        let factorial = (1..=count as u64).fold(self.enter(1), |product, k| self.mul(product, self.enter(k)));
        let mut inverses = vec![self.invert(factorial); count + 1];
        (1..=count).rev().for_each(|k| inverses[k - 1] = self.mul(inverses[k], self.enter(k as u64)));
        inverses
    }
}

impl Domain<u64> for Field {
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    fn is_one(&self, a: &u64) -> bool {
        *a == self.enter(1)
    }

    fn multiply(&self, a: &u64, b: &u64) -> Step<u64> {
        Ok(self.mul(*a, *b))
    }

    fn subtract(&self, a: &u64, b: &u64) -> u64 {
        self.sub(*a, *b)
    }

    fn negate(&self, a: &u64) -> u64 {
        self.sub(0, *a)
    }

    fn divide_all(&self, items: &mut [u64], divisor: &u64) -> Step {
        checkpoint()?;
        let inverse = self.invert(*divisor);
        items.iter_mut().for_each(|item| *item = self.mul(*item, inverse));
        Ok(())
    }
}

/// Where an axis starts, far from any pattern that would make an initial vanish.
pub(super) fn first_node(prime: u64, depth: usize) -> u64 {
    prime.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(7 * depth as u32 + 13) >> 4
}

/// One other variable: its degree in the inputs, and the number of points it is evaluated at.
struct Axis {
    var: Var,
    input_length: usize,
    points: usize,
}

/// The computation for `f` and `g`, with `deg f >= deg g >= 1` in `var`.
pub(super) struct Plan<'a> {
    inputs: [&'a Poly; 2],
    lengths: [usize; 2],
    var: Var,
    axes: Vec<Axis>,
    /// How many subresultants are wanted, from the resultant up.
    wanted: usize,
    primes: usize,
}

impl<'a> Plan<'a> {
    pub fn new(f: &'a Poly, g: &'a Poly, var: Var, wanted: usize) -> Self {
        let (m, n) = (f.degree(var) as usize, g.degree(var) as usize);
        let axis = |&other: &Var| {
            let joint = |p: &Poly| p.terms().iter().map(|t| t.monomial.degree(var) + t.monomial.degree(other)).max();
            let [a, b, c, d] =
                [f.degree(other), g.degree(other), joint(f).unwrap_or(0), joint(g).unwrap_or(0)].map(|d| d as usize);
            // A subresultant's coefficient is a minor with at most n rows of f and m rows of g,
            // which gives the first bound. The coefficient of var^k in f has degree c - k at most,
            // and summing that along a diagonal gives the second, for S_0. For S_j it gives
            // (n - j)(c - m) + (m - j)(d - n) + (m - j)(n - j) + j, which is no larger.
            Axis { var: other, input_length: a.max(b) + 1, points: (n * a + m * b).min(n * c + m * d - m * n) + 1 }
        };
        let axes = Embedding::of(&[f, g], Some(var)).variables().iter().map(axis).collect();
        // The sum of the sizes of the coefficients bounds each, and is submultiplicative. That of a
        // minor is at most the product of the sums of its rows. One more bit is for the sign.
        let norm_bits = |p: &Poly| p.terms().iter().fold(Int::ZERO, |sum, term| &sum + &term.coefficient.abs()).bits();
        let bits = n as u64 * norm_bits(f) + m as u64 * norm_bits(g) + 1;
        Self { inputs: [f, g], lengths: [m + 1, n + 1], var, axes, wanted, primes: bits.div_ceil(PRIME_BITS) as usize }
    }

    fn outputs(&self) -> usize {
        self.wanted * (self.wanted + 1) / 2
    }

    fn point_cost(&self) -> usize {
        let [m, n] = self.lengths;
        if self.wanted == 1 { 3 * m * n + 25 * n } else { 8 * m * n + 500 * n }
    }

    /// The work that [`Self::run`] takes, or `None` if the grid is too large.
    pub fn cost(&self) -> Option<u64> {
        let points = self.axes.iter().try_fold(1usize, |points, axis| points.checked_mul(axis.points))?;
        let width = self.lengths[0] + self.lengths[1];
        let input = self.axes.iter().try_fold(width, |size, axis| size.checked_mul(axis.input_length))?;
        let values = points.checked_mul(self.outputs().checked_mul(self.primes.div_ceil(4))?)?;
        if input.max(values) > LARGEST_GRID {
            return None;
        }
        let interpolation: usize = self.axes.iter().map(|axis| 2 * axis.points).sum();
        let per_point = self.point_cost() + self.outputs() * (interpolation + 20 + self.primes);
        let per_prime = (points as u64).saturating_mul(per_point as u64).saturating_add(2000);
        Some(per_prime.saturating_mul(self.primes as u64))
    }

    /// Both inputs as one dense array: the axes outermost, then the coefficients of `f` and `g`.
    fn dense_inputs(&self, field: Field) -> Vec<u64> {
        let width = self.lengths[0] + self.lengths[1];
        let mut dense = vec![0; self.axes.iter().map(|axis| axis.input_length).product::<usize>() * width];
        for (poly, offset) in self.inputs.into_iter().zip([0, self.lengths[0]]) {
            charge(poly.terms().len() * poly.most_words());
            for Term { monomial, coefficient } in poly.terms() {
                let row =
                    self.axes.iter().fold(0, |row, axis| row * axis.input_length + monomial.degree(axis.var) as usize);
                dense[row * width + offset + monomial.degree(self.var) as usize] =
                    field.enter(coefficient.residue(field.prime));
            }
        }
        dense
    }

    /// Appends the values at every grid point. `false` if an initial vanishes at one of them, for
    /// subresultants commute with evaluation only while the degrees stay.
    fn evaluate(&self, field: Field, depth: usize, dense: &mut [u64], grid: &mut (Vec<u64>, Vec<u64>)) -> Step<bool> {
        let Some(axis) = self.axes.get(depth) else {
            // Long lists pay as they go.
            spend(self.point_cost().min(LONGEST_POINT_COST))?;
            let (f, g) = dense.split_at_mut(self.lengths[0]);
            if f.last() == Some(&0) || g.last() == Some(&0) {
                return Ok(false);
            }
            if self.wanted == 1 {
                grid.extend([field.resultant(f, g)?]);
            } else {
                for (index, mut subresultant) in subresultants::chain(&field, f, g)?.into_iter().enumerate() {
                    subresultant.resize(index + 1, 0);
                    grid.0.extend(subresultant);
                }
            }
            return Ok(true);
        };
        let mut slice = vec![0; dense.len() / axis.input_length];
        for point in 0..axis.points {
            spend(2 * dense.len())?;
            let node = field.enter(first_node(field.prime, depth) + point as u64);
            slice.fill(0);
            for row in dense.rchunks(slice.len()) {
                slice.iter_mut().zip(row).for_each(|(sum, &c)| *sum = field.add(field.mul(*sum, node), c));
            }
            if !self.evaluate(field, depth + 1, &mut slice, grid)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The coefficients of the result modulo one prime, unless the prime is unlucky.
    fn image(&self, field: Field) -> Step<Option<Vec<u64>>> {
        let mut grid = (Vec::new(), Vec::new());
        if !self.evaluate(field, 0, &mut self.dense_inputs(field), &mut grid)? {
            return Ok(None);
        }
        let (mut values, denominators) = grid;
        field.divide_each(&mut values, &denominators);
        let inverse_factorials = field.inverse_factorials(self.axes.iter().map(|axis| axis.points).max().unwrap_or(0));
        let mut width = self.outputs();
        for (depth, axis) in self.axes.iter().enumerate().rev() {
            for block in values.chunks_mut(width * axis.points) {
                field.interpolate(block, width, first_node(field.prime, depth), &inverse_factorials)?;
            }
            width *= axis.points;
        }
        Ok(Some(values))
    }

    /// The wanted subresultants, from the resultant up.
    pub fn run(&self) -> Step<Vec<Poly>> {
        let (mut lifted, mut modulus) = (Vec::new(), Int::ONE);
        let (mut fields, mut used) = ((0..).map(Field::nth), 0);
        while let Some(field) = fields.next().filter(|_| used < self.primes) {
            let Some(image) = self.image(field)? else { continue };
            spend(2000 + image.len() * (10 + used))?;
            lifted.resize(image.len(), Int::ZERO);
            // Garner's step with balanced digits, so that a finished coefficient stays as it is.
            let inverse = field.reduce(field.invert(field.enter(modulus.residue(field.prime))).into());
            for (value, &residue) in lifted.iter_mut().zip(&image) {
                let known = if value.is_zero() { 0 } else { field.enter(value.residue(field.prime)) };
                let digit = field.mul(field.sub(residue, known), inverse) as i64;
                let prime = field.prime as i64;
                if digit != 0 {
                    value.add_product(&modulus, &(if digit > prime / 2 { digit - prime } else { digit }).into());
                }
            }
            modulus *= &(field.prime as i64).into();
            used += 1;
        }
        Ok(self.assemble(lifted))
    }

    fn assemble(&self, coefficients: Vec<Int>) -> Vec<Poly> {
        let slots: Vec<(usize, u32)> =
            (0..self.wanted).flat_map(|j| (0..=j as u32).map(move |power| (j, power))).collect();
        let mut terms = vec![Vec::new(); self.wanted];
        for (place, coefficient) in coefficients.into_iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            let (mut rest, (index, power)) = (place / slots.len(), slots[place % slots.len()]);
            let powers = self.axes.iter().rev().map(|axis| {
                let exponent = rest % axis.points;
                rest /= axis.points;
                (axis.var, exponent as u32)
            });
            terms[index].push(Term { monomial: Monomial::from_powers(powers.chain([(self.var, power)])), coefficient });
        }
        terms.into_iter().map(Poly::from_terms).collect()
    }
}
