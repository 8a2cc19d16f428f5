//! Subresultants by evaluation and interpolation modulo word-sized primes.
//!
//! The inputs are evaluated on a grid that covers the degree bounds of the result, one univariate
//! problem is solved at each point, and the values are interpolated and lifted to the integers.
//!
//! The result is certain. Subresultants are determinants, so they commute with evaluation and with
//! reduction modulo a prime wherever both inputs keep their degrees; a prime for which they do not
//! is passed over. The numbers of points and of primes come from proven bounds.
//!
//! For example, the resultant in x of `x^2 - y` and `x - y` has degree 2 at most. At y = 0, 1, 2 it
//! is 0, 0, 2. So it is `y^2 - y`.

use super::prime_field::{Field, PRIME_BITS};
use super::ring::Embedding;
use super::subresultants;
use super::{Int, Monomial, Poly, Term, Var};
use crate::scheduler::{Step, charge, spend};

/// The most grid values held at once: 160 MB of them.
const LARGEST_GRID: usize = 20_000_000;
/// The most that one point is charged beforehand. A costlier one has long lists, which pay as they go.
const LONGEST_POINT_COST: usize = 60_000;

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

impl Axis {
    /// With `m` and `n` the degrees of `f` and `g` in the eliminated variable x, let `a` and `b` be
    /// their degrees in this variable, and `c` and `d` those in both together.
    ///
    /// A subresultant's coefficient is a minor with at most n rows of f and m rows of g, which gives
    /// the first bound. The coefficient of x^k in f has degree c - k at most, and summing that along
    /// a diagonal gives the second, for S_0. For S_j it gives
    /// (n - j)(c - m) + (m - j)(d - n) + (m - j)(n - j) + j, which is no larger.
    fn new(var: Var, f: &Poly, g: &Poly, eliminated: Var) -> Self {
        let joint_degree = |poly: &Poly| {
            let degrees = poly.terms().iter().map(|term| term.monomial.degree(eliminated) + term.monomial.degree(var));
            degrees.max().unwrap_or(0) as usize
        };
        let m = f.degree(eliminated) as usize;
        let n = g.degree(eliminated) as usize;
        let a = f.degree(var) as usize;
        let b = g.degree(var) as usize;
        let by_rows = n * a + m * b;
        let by_diagonals = n * joint_degree(f) + m * joint_degree(g) - m * n;
        Self { var, input_length: a.max(b) + 1, points: by_rows.min(by_diagonals) + 1 }
    }
}

/// The results at the points of the grid, modulo one prime.
#[derive(Default)]
struct Grid {
    values: Vec<u64>,
    /// What each value must yet be divided by. Empty for whole chains.
    denominators: Vec<u64>,
}

/// The computation for `f` and `g`, with `deg f >= deg g >= 1` in `var`.
pub(super) struct Plan<'a> {
    f: &'a Poly,
    g: &'a Poly,
    /// The numbers of their coefficients in `var`.
    f_length: usize,
    g_length: usize,
    var: Var,
    axes: Vec<Axis>,
    /// How many subresultants are wanted, from the resultant up.
    wanted: usize,
    primes: usize,
}

impl<'a> Plan<'a> {
    pub fn new(f: &'a Poly, g: &'a Poly, var: Var, wanted: usize) -> Self {
        let m = f.degree(var) as usize;
        let n = g.degree(var) as usize;
        let others = Embedding::of(&[f, g], Some(var));
        let axes = others.variables().iter().map(|&other| Axis::new(other, f, g, var)).collect();
        // The sum of the sizes of the coefficients bounds each, and is submultiplicative. That of a
        // minor is at most the product of the sums of its rows. One more bit is for the sign.
        let norm_bits = |p: &Poly| p.terms().iter().fold(Int::ZERO, |sum, term| &sum + &term.coefficient.abs()).bits();
        let bits = n as u64 * norm_bits(f) + m as u64 * norm_bits(g) + 1;
        let primes = bits.div_ceil(PRIME_BITS) as usize;
        Self { f, g, f_length: m + 1, g_length: n + 1, var, axes, wanted, primes }
    }

    /// The number of values at one point: `S_j` has `j + 1` coefficients.
    fn outputs(&self) -> usize {
        self.wanted * (self.wanted + 1) / 2
    }

    fn point_cost(&self) -> usize {
        let pairs = self.f_length * self.g_length;
        if self.wanted == 1 { 3 * pairs + 25 * self.g_length } else { 8 * pairs + 500 * self.g_length }
    }

    /// The work that [`Self::run`] takes, or `None` if the grid is too large.
    pub fn cost(&self) -> Option<u64> {
        let points = self.axes.iter().try_fold(1usize, |points, axis| points.checked_mul(axis.points))?;
        let width = self.f_length + self.g_length;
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
        let width = self.f_length + self.g_length;
        let mut dense = vec![0; self.axes.iter().map(|axis| axis.input_length).product::<usize>() * width];
        for (poly, offset) in [(self.f, 0), (self.g, self.f_length)] {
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
    fn evaluate(&self, field: Field, depth: usize, dense: &mut [u64], grid: &mut Grid) -> Step<bool> {
        let Some(axis) = self.axes.get(depth) else { return self.evaluate_point(field, dense, grid) };
        let mut slice = vec![0; dense.len() / axis.input_length];
        for point in 0..axis.points {
            spend(2 * dense.len())?;
            let node = field.enter(first_node(field.prime, depth) + point as u64);
            slice.fill(0);
            for row in dense.rchunks(slice.len()) {
                for (sum, &coefficient) in slice.iter_mut().zip(row) {
                    *sum = field.add(field.mul(*sum, node), coefficient);
                }
            }
            if !self.evaluate(field, depth + 1, &mut slice, grid)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The same at one point, where only the coefficients of `f` and `g` are left.
    fn evaluate_point(&self, field: Field, coefficients: &mut [u64], grid: &mut Grid) -> Step<bool> {
        spend(self.point_cost().min(LONGEST_POINT_COST))?;
        let (f, g) = coefficients.split_at_mut(self.f_length);
        if f.last() == Some(&0) || g.last() == Some(&0) {
            return Ok(false);
        }
        if self.wanted == 1 {
            let resultant = field.resultant(f, g)?;
            grid.values.push(resultant.numerator);
            grid.denominators.push(resultant.denominator);
        } else {
            for (index, mut subresultant) in subresultants::chain(&field, f, g)?.into_iter().enumerate() {
                subresultant.resize(index + 1, 0);
                grid.values.extend(subresultant);
            }
        }
        Ok(true)
    }

    /// The coefficients of the result modulo one prime, unless the prime is unlucky.
    fn image(&self, field: Field) -> Step<Option<Vec<u64>>> {
        let mut grid = Grid::default();
        if !self.evaluate(field, 0, &mut self.dense_inputs(field), &mut grid)? {
            return Ok(None);
        }
        let Grid { mut values, denominators } = grid;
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
        let mut lifted = Vec::new();
        let mut modulus = Int::ONE;
        let mut tried = 0;
        let mut used = 0;
        while used < self.primes {
            let field = Field::nth(tried);
            tried += 1;
            let Some(image) = self.image(field)? else { continue };
            spend(2000 + image.len() * (10 + used))?;
            lifted.resize(image.len(), Int::ZERO);
            chinese_remainder(&mut lifted, &modulus, &image, field);
            modulus *= &(field.prime as i64).into();
            used += 1;
        }
        Ok(self.assemble(lifted))
    }

    /// The polynomials with these coefficients, which are laid out as the grid is.
    fn assemble(&self, coefficients: Vec<Int>) -> Vec<Poly> {
        // For each value at one point, the index of its subresultant and its power of `var`.
        let slots: Vec<(usize, u32)> =
            (0..self.wanted).flat_map(|index| (0..=index as u32).map(move |power| (index, power))).collect();
        let mut terms = vec![Vec::new(); self.wanted];
        for (place, coefficient) in coefficients.into_iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            let (index, power) = slots[place % slots.len()];
            let mut rest = place / slots.len();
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

/// Adds a multiple of `modulus` to each value, so that it also has its residue in the field. This
/// is Garner's step with balanced digits, so that a finished value stays as it is.
fn chinese_remainder(values: &mut [Int], modulus: &Int, residues: &[u64], field: Field) {
    let prime = field.prime as i64;
    // It is plain, so its product with a residue in Montgomery form is plain too.
    let inverse = field.leave(field.invert(field.enter(modulus.residue(field.prime))));
    for (value, &residue) in values.iter_mut().zip(residues) {
        let known = if value.is_zero() { 0 } else { field.enter(value.residue(field.prime)) };
        let digit = field.mul(field.sub(residue, known), inverse) as i64;
        if digit != 0 {
            let balanced = if digit > prime / 2 { digit - prime } else { digit };
            value.add_product(modulus, &balanced.into());
        }
    }
}
