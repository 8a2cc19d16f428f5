//! Affine forms: a node's value over a box as a linear function of the variables, within some error.
//!
//! An interval forgets that two terms rise and fall together, so its excess shrinks only as fast as the box.
//! That of a form shrinks with the square. For example, on `0 <= x <= 1` intervals give `x - x*x` the range
//! `[-1, 1]`, and forms `[0, 1/4]`.
//!
//! Coefficients are rounded to the nearest float. Each operation then adds to the error a bound on all its
//! roundings, in proportion to the size of what it has added up.

use super::id::Id;
use super::node::{Node, Unary};
use super::ranges::angle;
use super::tape::Tape;
use crate::algebra::{Interval, Var};
use crate::scheduler::{Step, spend};

/// Four times the relative error of one rounding.
const ROUNDING: f64 = 2.0 * f64::EPSILON;
/// Errors are sums of products of positive numbers, so this factor covers a million roundings of their own.
const SAFETY: f64 = 1.0 + 1e-9;
/// It covers all underflows, and its square is still a normal float, which keeps the arithmetic fast.
const TINY: f64 = 1e-150;

/// The value lies within `error` of `center + slopes . e`. Here `e` is the point's place in the box, with each
/// coordinate from -1 to 1.
#[derive(Clone, Copy)]
pub(crate) struct Form<const N: usize> {
    pub center: f64,
    pub slopes: [f64; N],
    /// At least the sum of the slopes' sizes.
    pub spread: f64,
    /// Infinite for a form that says nothing.
    pub error: f64,
}

/// The middle of an interval, and a distance from it that reaches both ends.
fn center_and_radius(x: Interval) -> (f64, f64) {
    if x.low == x.high {
        return (x.low, 0.0);
    }
    let center = x.center();
    (center, (x.high - center).max(center - x.low).next_up())
}

impl<const N: usize> Form<N> {
    const UNKNOWN: Self = Self { center: 0.0, slopes: [0.0; N], spread: 0.0, error: f64::INFINITY };

    pub fn constant(values: Interval) -> Self {
        if values.is_empty() || !values.is_bounded() {
            return Self::UNKNOWN;
        }
        let (center, error) = center_and_radius(values);
        Self { center, error, ..Self::UNKNOWN }
    }

    /// Of the variable that is this coordinate of the box.
    pub fn coordinate(place: usize, values: Interval) -> Self {
        let mut form = Self::constant(values);
        if form.is_known() {
            form.spread = std::mem::take(&mut form.error);
            form.slopes[place] = form.spread;
        }
        form
    }

    /// `error` must cover the roundings of the other two.
    pub fn new(center: f64, slopes: [f64; N], error: f64) -> Self {
        let spread = slopes.iter().map(|slope| slope.abs()).sum::<f64>() * (1.0 + N as f64 * ROUNDING);
        let form = Self { center, slopes, spread, error: error * SAFETY + TINY };
        if form.size().is_finite() { form } else { Self::UNKNOWN }
    }

    pub fn negated(&self) -> Self {
        Self { center: -self.center, slopes: self.slopes.map(|slope| -slope), ..*self }
    }

    pub fn is_known(&self) -> bool {
        self.error.is_finite()
    }

    /// How far the value can be from the centre, but for one rounding.
    pub fn radius(&self) -> f64 {
        self.spread + self.error
    }

    fn size(&self) -> f64 {
        self.center.abs() + self.radius()
    }

    pub fn range(&self) -> Interval {
        let radius = self.radius().next_up();
        Interval { low: (self.center - radius).next_down(), high: (self.center + radius).next_up() }
    }

    /// `constant` and the sum of these multiples.
    pub fn sum<'a>(constant: Interval, multiples: impl IntoIterator<Item = (Interval, &'a Self)>) -> Self {
        let (mut center, mut error) = center_and_radius(constant);
        let mut slopes = [0.0; N];
        let mut size = center.abs();
        let mut count = 0.0;
        for (factor, form) in multiples {
            let (factor, uncertainty) = center_and_radius(factor);
            center += factor * form.center;
            for (slope, other) in slopes.iter_mut().zip(&form.slopes) {
                *slope += factor * other;
            }
            error += factor.abs() * form.error + uncertainty * form.size();
            size += factor.abs() * form.size();
            count += 1.0;
        }
        Self::new(center, slopes, error + count * ROUNDING * size)
    }

    /// The product of the deviations from the centres is bounded by that of the radii. Its terms in `e_i^2` lie
    /// on one side of zero, so half of each moves into the centre.
    pub fn times(&self, other: &Self) -> Self {
        let mut slopes = [0.0; N];
        let mut squares = 0.0;
        let mut sizes_of_squares = 0.0;
        for (slope, (a, b)) in slopes.iter_mut().zip(self.slopes.iter().zip(&other.slopes)) {
            *slope = self.center * b + other.center * a;
            squares += a * b;
            sizes_of_squares += (a * b).abs();
        }
        let quadratic = self.radius() * other.radius() * SAFETY - sizes_of_squares / 2.0;
        let carried = self.center.abs() * other.error + other.center.abs() * self.error;
        let rounding = 2.0 * ROUNDING * self.size() * other.size();
        Self::new(self.center * other.center + squares / 2.0, slopes, quadratic + carried + rounding)
    }

    /// By Taylor's theorem at the middle of `x`, which holds this form's values. There the function has the values `y`.
    fn mapped(&self, function: Unary, x: Interval, y: Interval) -> Self {
        let middle = Interval::point(x.center());
        let value = function.range(middle);
        let slope = function.slopes(middle, value);
        let remainder = function.curvatures(x, y) * (x - middle).pow(2) * Interval::point(0.5);
        Self::sum(value + remainder - slope * middle, [(slope, self)])
    }

    /// Likewise. The angle's second derivative in any direction is at most the reciprocal of the squared radius.
    fn angle([y, x]: [&Self; 2], ranges @ [range_of_y, range_of_x]: [Interval; 2]) -> Self {
        let [middle_y, middle_x] = ranges.map(|range| Interval::point(range.center()));
        let closeness = |x: Interval, y: Interval| (x.pow(2) + y.pow(2)).reciprocal();
        let distance = (range_of_x - middle_x).pow(2) + (range_of_y - middle_y).pow(2);
        let remainder = distance * closeness(range_of_x, range_of_y) * Interval { low: -0.5, high: 0.5 };
        // The tangent plane is constant along the ray through the middle.
        let scale = closeness(middle_x, middle_y);
        Self::sum(angle(middle_y, middle_x) + remainder, [(middle_x * scale, y), (-middle_y * scale, x)])
    }
}

/// What is known of a tape's first nodes over one box. Ranges and forms narrow each other.
#[derive(Default)]
pub(crate) struct Enclosures<const N: usize> {
    pub ranges: Vec<Interval>,
    forms: Vec<Form<N>>,
    /// Whether the node has a value and all derivatives on the whole box.
    smoothness: Vec<bool>,
}

impl<const N: usize> Enclosures<N> {
    pub fn clear(&mut self) {
        self.ranges.clear();
        self.forms.clear();
        self.smoothness.clear();
    }

    pub fn range(&self, slot: Id) -> Interval {
        self.ranges[slot.index()]
    }

    pub fn form(&self, slot: Id) -> &Form<N> {
        &self.forms[slot.index()]
    }

    pub fn is_smooth(&self, slot: Id) -> bool {
        self.smoothness[slot.index()]
    }

    /// Goes on until it has so many nodes. The forms have slopes for the `coordinates`, which are sorted.
    pub fn extend(&mut self, tape: &Tape, length: usize, variables: &[Interval], coordinates: &[Var]) -> Step {
        spend((70 + 3 * N) * (length - self.ranges.len()))?;
        for node in &tape.nodes[self.ranges.len()..length] {
            let range = node.range(&self.ranges, variables);
            let is_smooth_here = self.is_smooth_on_operands(node);
            let form = match node {
                Node::Variable(var) => coordinates.binary_search(var).ok().map(|place| Form::coordinate(place, range)),
                _ if is_smooth_here && !range.is_empty() => self.form_of(node, range),
                _ => None,
            };
            let range = form.map_or(range, |form| range.meet(form.range()));
            self.forms
                .push(form.filter(|form| 2.0 * form.error <= range.width()).unwrap_or_else(|| Form::constant(range)));
            self.ranges.push(range);
            self.smoothness.push(is_smooth_here && node.operands().all(|operand| self.is_smooth(operand)));
        }
        Ok(())
    }

    fn is_smooth_on_operands(&self, node: &Node<Interval>) -> bool {
        match *node {
            Node::Unary(function, x) => function.is_smooth_on(self.range(x)),
            Node::Angle([y, x]) => self.range(x).low > 0.0 || !self.range(y).contains(0.0),
            Node::Choice(_) => false,
            _ => !node.is_formula(),
        }
    }

    fn form_of(&self, node: &Node<Interval>, range: Interval) -> Option<Form<N>> {
        let varies = |operand: Id| self.form(operand).spread > 0.0;
        let is_bounded = |operand: Id| self.range(operand).is_bounded();
        if !node.operands().any(varies) || !node.operands().all(is_bounded) {
            return None;
        }
        Some(match *node {
            Node::Sum(constant, ref parts) => {
                Form::sum(constant, parts.iter().map(|&(factor, part)| (factor, self.form(part))))
            }
            Node::Product([a, b]) => self.form(a).times(self.form(b)),
            Node::Unary(function, x) => self.form(x).mapped(function, self.range(x), range),
            Node::Angle(operands) => Form::angle(operands.map(|id| self.form(id)), operands.map(|id| self.range(id))),
            _ => return None,
        })
    }
}
