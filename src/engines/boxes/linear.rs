//! What linear bounds on the atoms say of a box.
//!
//! A row is a form whose upper edge, `center + slopes . e + error`, is not negative at any solution. So is that
//! of a sum of rows with positive weights. Weights are found in plain floats, and the sums are rigorous.

use crate::algebra::Interval;
use crate::analysis::Form;
use crate::scheduler::charge;

/// With more rows, only those nearest to a refutation are combined.
const MOST_COMBINED: usize = 8;
const MOST_STARTS: usize = 2;
const COMBINING_ROUNDS: usize = 2;

#[derive(Default)]
pub(super) struct Rows<const N: usize> {
    pub inequalities: Vec<Form<N>>,
    /// These are zero at a solution, within their errors.
    pub equations: Vec<Form<N>>,
}

fn combination<const N: usize>(row: &Form<N>, weight: f64, other: &Form<N>) -> Form<N> {
    charge(20 + 3 * N);
    Form::sum(Interval::point(0.0), [(Interval::point(1.0), row), (Interval::point(weight), other)])
}

/// From 0 for a row that barely holds anywhere, to 2 for one that may just hold everywhere.
pub(super) fn slack<const N: usize>(row: &Form<N>) -> f64 {
    1.0 + row.center / row.radius()
}

/// The weight of `other` that gives the sum its lowest maximum. That is convex in the weight, and bends only where
/// a slope cancels.
fn best_weight<const N: usize>(row: &Form<N>, other: &Form<N>) -> Option<f64> {
    charge(10 + N * N);
    let maximum = |weight: f64| {
        let spread: f64 = row.slopes.iter().zip(&other.slopes).map(|(a, b)| (a + weight * b).abs()).sum();
        weight * (other.center + other.error) + spread
    };
    let bends =
        row.slopes.iter().zip(&other.slopes).map(|(a, b)| -a / b).filter(|&weight| weight > 0.0 && weight.is_finite());
    let (weight, lowest) = bends.map(|weight| (weight, maximum(weight))).min_by(|a, b| a.1.total_cmp(&b.1))?;
    (lowest < row.spread).then_some(weight)
}

/// Narrows the places in the box to those where the row can hold. False if there are none.
fn narrow<const N: usize>(row: &Form<N>, places: &mut [Interval; N]) -> bool {
    charge(20 + 15 * N);
    let term = |place: Interval, slope: f64| Interval::point((place * Interval::point(slope)).high);
    let constant = Interval::point(row.center) + Interval::point(row.error);
    let maximum = places.iter().zip(row.slopes).fold(constant, |sum, (&place, slope)| sum + term(place, slope)).high;
    if maximum < 0.0 {
        return false;
    }
    // From its best end, a coordinate can go only as far as uses up the maximum.
    for (place, slope) in places.iter_mut().zip(row.slopes).filter(|(_, slope)| 2.0 * slope.abs() > maximum) {
        let reach = (maximum / slope.abs()).next_up();
        if slope > 0.0 {
            place.low = place.low.max((place.high - reach).next_down());
        } else {
            place.high = place.high.min((place.low + reach).next_up());
        }
    }
    true
}

impl<const N: usize> Rows<N> {
    /// Where the solutions can lie, with each coordinate from -1 to 1. `None` if there are none.
    pub fn solve(mut self) -> Option<[Interval; N]> {
        self.eliminate();
        let mut rows = self.inequalities;
        rows.retain(|row| row.is_known() && row.center + row.error < row.spread);
        rows.sort_by(|a, b| slack(a).total_cmp(&slack(b)));
        let mut places = [Interval { low: -1.0, high: 1.0 }; N];
        let nearest = &rows[..rows.len().min(MOST_COMBINED)];
        let mut sums = Vec::new();
        for start in 0..nearest.len().min(MOST_STARTS) {
            let mut sum = nearest[start];
            for (_, other) in
                (0..COMBINING_ROUNDS).flat_map(|_| nearest.iter().enumerate()).filter(|pair| pair.0 != start)
            {
                sum = best_weight(&sum, other).map_or(sum, |weight| combination(&sum, weight, other));
            }
            sums.push(sum);
        }
        sums.iter().chain(&rows).filter(|row| row.is_known()).all(|row| narrow(row, &mut places)).then_some(places)
    }

    /// Adds what Gauss and Jordan's elimination makes of the rows. For as many equations as variables, that is
    /// Newton's method.
    fn eliminate(&mut self) {
        self.equations.retain(Form::is_known);
        let count = self.equations.len();
        if count == 0 {
            return;
        }
        let mut rows = [&self.equations[..], &self.inequalities].concat();
        for place in 0..count {
            let pivot = rows[place];
            let steepest = (0..N).max_by(|&a, &b| pivot.slopes[a].abs().total_cmp(&pivot.slopes[b].abs()));
            let Some(column) = steepest.filter(|&column| pivot.slopes[column].abs() > pivot.error / 16.0) else {
                continue;
            };
            for (_, row) in
                rows.iter_mut().enumerate().filter(|(other, row)| *other != place && row.slopes[column] != 0.0)
            {
                let weight = -row.slopes[column] / pivot.slopes[column];
                if weight.is_finite() {
                    *row = combination(row, weight, &pivot);
                }
            }
        }
        self.inequalities.extend(rows[..count].iter().map(Form::negated));
        self.inequalities.extend(rows);
    }
}
