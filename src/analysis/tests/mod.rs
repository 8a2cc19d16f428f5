//! Every bound is held against MPFR, which shares no code with Arb's functions.

mod enclosures;
mod exact;
mod ranges;

use rug::Float;
use rug::float::Constant;
use rug::ops::Pow;

use super::{Graph, Id, Node, Unary};
use crate::algebra::{Interval, Rat};
use crate::scheduler::Random;

/// Enough for the sum of any two floats that the tests use.
const PRECISION: u32 = 2400;

const FUNCTIONS: [Unary; 13] = [
    Unary::Reciprocal,
    Unary::Power(2),
    Unary::Power(3),
    Unary::Power(6),
    Unary::Root(2),
    Unary::Root(3),
    Unary::Root(4),
    Unary::Exp,
    Unary::Log,
    Unary::Sin,
    Unary::Cos,
    Unary::Asin,
    Unary::Atan,
];

fn float(value: f64) -> Float {
    Float::with_val(PRECISION, value)
}

fn float_of(value: &Rat) -> Float {
    Float::with_val(PRECISION, value.numerator().to_rug()) / value.denominator().to_rug()
}

/// `None` outside the domain, and beyond MPFR's range.
fn apply(function: Unary, x: Float) -> Option<Float> {
    let value = match function {
        Unary::Reciprocal => x.recip(),
        Unary::Power(exponent) => x.pow(exponent),
        Unary::Root(degree) => x.root(degree),
        Unary::Exp if x.clone().abs() > 1e8 => return None,
        Unary::Exp => x.exp(),
        Unary::Log => x.ln(),
        Unary::Sin | Unary::Cos if x.get_exp().is_some_and(|exponent| exponent > 1100) => return None,
        Unary::Sin => x.sin(),
        Unary::Cos => x.cos(),
        Unary::Asin => x.asin(),
        Unary::Atan => x.atan(),
    };
    value.is_finite().then_some(value)
}

/// The value of each node, in the order of the graph's `reachable`.
fn values(graph: &Graph, root: Id, point: &[Float]) -> Vec<(Id, Option<Float>)> {
    let mut values: Vec<(Id, Option<Float>)> = Vec::new();
    for id in graph.reachable(&[root]) {
        let of = |operand: &Id| values.iter().find(|pair| pair.0 == *operand)?.1.clone();
        let value = || match &graph[id] {
            Node::Number(value) => Some(float_of(value)),
            Node::Constant(_) => Some(Float::with_val(PRECISION, Constant::Pi)),
            Node::Variable(var) => Some(point[var.index()].clone()),
            Node::Sum(constant, parts) => parts
                .iter()
                .try_fold(float_of(constant), |sum, (factor, part)| Some(sum + float_of(factor) * of(part)?)),
            Node::Product([a, b]) => Some(of(a)? * of(b)?),
            Node::Unary(function, x) => apply(*function, of(x)?),
            Node::Angle([y, x]) => {
                // MPFR has a negative zero, and takes it to lie below the cut.
                let [y, x] = [of(y)? + 0u8, of(x)?];
                let y = if y.is_zero() { y.abs() } else { y };
                (!y.is_zero() || !x.is_zero()).then(|| y.atan2(&x))
            }
            _ => unreachable!("the tests draw no formulas"),
        };
        values.push((id, value()));
    }
    values
}

fn holds(range: Interval, value: &Float) -> bool {
    *value >= range.low && *value <= range.high
}

/// Huge and tiny ones, the ends of domains, and the floats next to multiples of a quarter turn.
fn awkward_float(random: &mut Random) -> f64 {
    let size = match random.u8(..7) {
        0 => {
            [0.0, 1.0, 0.5, f64::MAX, f64::MIN_POSITIVE, 5e-324, 709.782712893384, 745.1332191019412][random.usize(..8)]
        }
        1 => 2f64.powi(random.i32(-1070..1023)) * (1.0 + random.f64()),
        2 => (Float::with_val(PRECISION, Constant::Pi) * random.u32(..9) / 2u8).to_f64(),
        3 => (Float::with_val(PRECISION, Constant::Pi) * (random.u64(..) >> random.u32(..64)) / 2u8).to_f64(),
        4 => 1.0 + 2f64.powi(-random.i32(1..54)) * if random.bool() { 1.0 } else { -1.0 },
        _ => 8.0 * random.f64(),
    };
    let size = [size, size, size.next_up().min(f64::MAX), size.next_down()][random.usize(..4)];
    if random.bool() { size } else { -size }
}

fn awkward_interval(random: &mut Random) -> Interval {
    let end = awkward_float(random);
    let other = match random.u8(..8) {
        0 => end,
        1 => f64::INFINITY.copysign(random.f64() - 0.5),
        2 | 3 => awkward_float(random),
        _ => (end + (random.f64() - 0.5) * 2f64.powi(random.i32(-50..4))).clamp(f64::MIN, f64::MAX),
    };
    Interval { low: end.min(other), high: end.max(other) }
}

/// An end, a number inside, or a multiple of a quarter turn that lies inside.
fn member(range: Interval, random: &mut Random) -> Float {
    let [low, high] = [range.low.max(f64::MIN), range.high.min(f64::MAX)].map(float);
    let inside = low.clone() + (high.clone() - &low) * random.f64();
    let quarter_turn: Float = Float::with_val(PRECISION, Constant::Pi) / 2u8;
    let special = (inside.clone() / &quarter_turn).round() * quarter_turn;
    match random.u8(..5) {
        0 => low,
        1 => high,
        2 if holds(range, &special) => special,
        _ => inside,
    }
}
