//! A point of an orthant where a polynomial has a wanted sign, sought among the logarithms of the coordinates.
//!
//! There the logarithm of a sum of terms is a smooth maximum of linear functions. Gradient ascent on that of the
//! terms with the wanted sign, less that of the others, crosses any number of orders of magnitude. It also finds
//! points where several terms together outweigh the rest, which no curve of subtropical search does.

use crate::algebra::{Point, Poly, Rat, Sign, Var};
use crate::scheduler::{Random, Step, count, spend};

const MOST_STEPS: usize = 150;
/// Coordinates stay between `e^-REACH` and `e^REACH`.
const REACH: f64 = 60.0;
/// The wanted terms are to outweigh the others by this logarithm, which rounding does not undo.
const MARGIN: f64 = 1e-4;
/// A coordinate is rounded to within this share of itself.
const TOLERANCES: [f64; 3] = [1e-1, 1e-4, 1e-8];

/// The terms of one sign.
#[derive(Default)]
struct Side {
    /// The logarithm of each coefficient's size.
    heights: Vec<f64>,
    /// For each term, one for each variable.
    exponents: Vec<f64>,
}

impl Side {
    /// The logarithm of their sum, and its gradient.
    fn at(&self, point: &[f64]) -> Step<(f64, Vec<f64>)> {
        spend(100 + self.heights.len() * (6 + point.len()))?;
        let rows = || self.exponents.chunks(point.len());
        let logarithm = |(row, height): (&[f64], &f64)| height + row.iter().zip(point).map(|(a, b)| a * b).sum::<f64>();
        let logarithms: Vec<f64> = rows().zip(&self.heights).map(logarithm).collect();
        let largest = logarithms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let mut total = 0.0;
        let mut gradient = vec![0.0; point.len()];
        for (row, logarithm) in rows().zip(logarithms).filter(|(_, logarithm)| largest - logarithm < 25.0) {
            let weight = (logarithm - largest).exp();
            total += weight;
            gradient.iter_mut().zip(row).for_each(|(slope, exponent)| *slope += weight * exponent);
        }
        Ok((largest + total.ln(), gradient.into_iter().map(|slope| slope / total).collect()))
    }
}

pub(super) struct Ascent<'a> {
    poly: &'a Poly,
    sign: Sign,
    /// With whether it is negative.
    variables: Vec<(Var, bool)>,
    wanted: Side,
    others: Side,
}

impl<'a> Ascent<'a> {
    /// `None` if no term has the sign.
    pub fn new(poly: &'a Poly, sign: Sign, is_negative: impl Fn(Var) -> bool) -> Option<Self> {
        let variables: Vec<(Var, bool)> = poly.variables().map(|var| (var, is_negative(var))).collect();
        let [mut wanted, mut others] = [Side::default(), Side::default()];
        for term in poly.terms() {
            let flips =
                term.monomial.powers().iter().filter(|power| power.exponent % 2 == 1 && is_negative(power.var)).count();
            let side = if (term.coefficient.sign() == sign) == (flips % 2 == 0) { &mut wanted } else { &mut others };
            side.heights.push(term.coefficient.to_f64().abs().min(f64::MAX).ln());
            side.exponents.extend(variables.iter().map(|&(var, _)| f64::from(term.monomial.degree(var))));
        }
        (!wanted.heights.is_empty()).then_some(Self { poly, sign, variables, wanted, others })
    }

    fn lead(&self, point: &[f64]) -> Step<(f64, Vec<f64>)> {
        let (wanted, gradient) = self.wanted.at(point)?;
        if self.others.heights.is_empty() {
            return Ok((f64::INFINITY, gradient));
        }
        let (others, against) = self.others.at(point)?;
        Ok((wanted - others, gradient.iter().zip(against).map(|(a, b)| a - b).collect()))
    }

    /// One ascent from a random start.
    pub fn attempt(&self, random: &mut Random) -> Step<Option<Point>> {
        count("ascents", 1);
        let spread = [1.0, 3.0, 8.0][random.usize(..3)];
        let mut point: Vec<f64> = self.variables.iter().map(|_| spread * (2.0 * random.f64() - 1.0)).collect();
        let (mut lead, mut gradient) = self.lead(&point)?;
        let mut direction = gradient.clone();
        let mut stride = 1.0;
        for _ in 0..MOST_STEPS {
            if lead > MARGIN {
                return self.exact(&point);
            }
            let moved: Vec<f64> =
                point.iter().zip(&direction).map(|(x, step)| (x + stride * step).clamp(-REACH, REACH)).collect();
            let (moved_lead, moved_gradient) = self.lead(&moved)?;
            if moved_lead > lead {
                // What is left of the last direction carries the ascent along a ridge.
                direction.iter_mut().zip(&moved_gradient).for_each(|(step, slope)| *step = 0.7 * *step + slope);
                (point, lead, gradient) = (moved, moved_lead, moved_gradient);
                stride *= 1.5;
            } else if stride < 1e-3 {
                break;
            } else {
                direction.clone_from(&gradient);
                stride *= 0.4;
            }
        }
        Ok(None)
    }

    fn exact(&self, logarithms: &[f64]) -> Step<Option<Point>> {
        for tolerance in TOLERANCES {
            let mut point = Point::default();
            for (&(var, is_negative), logarithm) in self.variables.iter().zip(logarithms) {
                let [low, high] =
                    [-tolerance, tolerance].map(|error| Rat::from_f64((logarithm + error).exp()).unwrap_or(Rat::ONE));
                let size = low.simplest_between(&high);
                point.set_rational(var, if is_negative { -&size } else { size })?;
            }
            if point.sign(self.poly)? == self.sign {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }
}
