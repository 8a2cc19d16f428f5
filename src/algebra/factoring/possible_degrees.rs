//! The degrees that a factor of a polynomial may have, as one argument after another rules some out.
//!
//! Each argument breaks the polynomial into pieces of which every factor is made, so that a factor's
//! degree is a sum of theirs. If a quintic has factors of degrees 1 and 4 modulo one prime, and of 2
//! and 3 modulo another, the only common sums are 0 and 5. So it is irreducible.

use rug::Integer;

use crate::scheduler::charge;

/// Bit `d` says that degree `d` is possible.
pub(super) struct PossibleDegrees(Integer);

/// So many pieces, each of this degree.
pub(super) struct Pieces {
    pub degree: usize,
    pub count: usize,
}

/// A power of the variable, with the valuation of its coefficient.
#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub power: i64,
    pub valuation: i64,
}

impl PossibleDegrees {
    pub fn up_to(degree: usize) -> Self {
        Self((Integer::from(1) << (degree + 1)) - 1)
    }

    pub fn contains(&self, degree: usize) -> bool {
        self.0.get_bit(degree as u32)
    }

    /// Whether only zero and the whole degree are left.
    pub fn are_trivial(&self) -> bool {
        self.0.count_ones() == Some(2)
    }

    /// For when every factor is made of some of these pieces.
    pub fn keep_sums_of(&mut self, pieces: impl IntoIterator<Item = Pieces>) {
        let mut sums = Integer::from(1);
        for Pieces { degree, mut count } in pieces {
            // Bundles of 1, 2, 4, … pieces and the rest make up every number of them.
            let mut bundle = 1;
            while count > 0 {
                let taken = count.min(bundle);
                charge(60 + sums.significant_bits() as usize / 32);
                sums |= Integer::from(&sums << (taken * degree));
                count -= taken;
                bundle *= 2;
            }
        }
        self.0 &= sums;
    }

    /// Dumas' theorem: the sides of the Newton polygon of a product are those of its factors, and
    /// sides end at lattice points. Eisenstein's criterion is the case of one side with no such
    /// point inside. The points come by rising power, from zero to the degree.
    pub fn keep_newton_polygon(&mut self, points: impl IntoIterator<Item = Vertex>) {
        let mut hull: Vec<Vertex> = Vec::new();
        for point in points {
            charge(20);
            while let [.., left, middle] = hull[..]
                && !is_below(middle, left, point)
            {
                hull.pop();
            }
            hull.push(point);
        }
        self.keep_sums_of(hull.windows(2).map(|side| pieces_of_side(side[0], side[1])));
    }
}

/// The parts into which the lattice points on a side cut it.
fn pieces_of_side(left: Vertex, right: Vertex) -> Pieces {
    let width = (right.power - left.power) as usize;
    let height = right.valuation.abs_diff(left.valuation) as usize;
    let count = gcd(width, height);
    Pieces { degree: width / count, count }
}

/// Whether the point is strictly below the line from `left` to `right`.
fn is_below(point: Vertex, left: Vertex, right: Vertex) -> bool {
    let rise = |to: Vertex| i128::from(to.valuation - left.valuation);
    let run = |to: Vertex| i128::from(to.power - left.power);
    rise(point) * run(right) < rise(right) * run(point)
}

pub(super) fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}
