//! Floats and intervals, against exact arithmetic.

use super::interval_checks::holds;
use super::*;
use crate::algebra::Enclosure;

#[test]
fn the_float_filter_and_intervals_agree_with_exact_signs() {
    for_seeds(2000, |random| {
        let f = random_poly(random, 8, 3, 12, 4);
        let scale = [0, 3, 700][random.usize(..3)];
        let mut draw =
            || &Rat::dyadic(&random.i64(-3..4).into(), random.i64(-scale..=scale)) / &random.i64(1..4).into();
        let values: Vec<Rat> = (0..8).map(|_| draw()).collect();
        let sum = value_at(&f, &values);
        let point = Point::from_values(values.iter().cloned().map(Real::from))?;
        assert_eq!(point.sign(&f)?, sum.sign());
        assert_eq!(point.exact_sign(&f)?, sum.sign());
        assert!(Interval::of_poly(&f, |var| Interval::of_rational(&values[var.index()])).signs().allows(sum.sign()));
        Ok(())
    });
}

/// The powers of two at which words or floats change their behaviour.
const EDGES: [i64; 27] = [
    -2200, -1100, -1075, -1074, -1073, -1023, -1022, -1021, -537, -511, -53, -1, 0, 31, 52, 53, 54, 61, 62, 63, 64,
    511, 512, 1023, 1024, 1025, 2200,
];

/// Numbers at, just beside and between the edges, of both signs.
fn edge_numbers() -> Vec<Rat> {
    let mut numbers = vec![Rat::ZERO];
    for edge in EDGES {
        let power = Rat::dyadic(&Int::ONE, edge);
        numbers.extend([&power * &fraction(3, 2), &power * &fraction(2, 3), power.clone()]);
        for step in [0, edge - 52, edge - 53, edge - 54, edge - 200].map(|exponent| Rat::dyadic(&Int::ONE, exponent)) {
            numbers.extend([&power + &step, &power - &step]);
        }
    }
    numbers.iter().flat_map(|number| [number.clone(), -number]).collect()
}

fn edge_floats() -> Vec<f64> {
    let mut floats = vec![0.1, 3.0];
    for edge in EDGES {
        let power = Rat::dyadic(&Int::ONE, edge).to_f64();
        floats.extend([power.next_down(), power, power.next_up(), power * 1.5]);
    }
    floats.iter().flat_map(|&float| [float, -float]).collect()
}

/// Whether the float keeps the promise of `to_f64`, with a relative error of `2^-bits`.
fn approximates(float: f64, value: &Rat, bits: i64) -> bool {
    let error = &value.abs() * &Rat::dyadic(&Int::ONE, -bits);
    match Rat::from_f64(float) {
        Some(near) if float.is_normal() => (&near - value).abs() <= error,
        Some(near) => (&near - value).abs() <= &error + &Rat::dyadic(&Int::ONE, -1074),
        None => {
            float.partial_cmp(&0.0) == Some(value.sign()) && &value.abs() + &error >= Rat::from_f64(f64::MAX).unwrap()
        }
    }
}

#[test]
fn numbers_at_every_edge_lie_in_their_intervals() {
    for number in edge_numbers() {
        assert!(approximates(number.to_f64(), &number, 50), "{number}");
        assert!(holds(Interval::of_rational(&number), &number), "{number}");
        let whole = number.floor();
        assert!(approximates(whole.to_f64(), &whole.clone().into(), 52), "{whole}");
        assert!(holds(Interval::of_integer(&whole), &whole.clone().into()), "{whole}");
    }
    assert_eq!(Int::from(10).pow(308).to_f64().log10().round(), 308.0);
}

#[test]
fn roots_at_every_edge_are_approximated_and_ordered() -> Step {
    for edge in EDGES {
        // The roots are the square root of 2 and the cube root of 3, times 2^edge.
        let root = |degree: u32, radicand: i64| {
            let power = Rat::dyadic(&radicand.into(), edge * i64::from(degree));
            let definition = Poly::offset(Var(0), &power).substitute(Var(0), &poly("a").pow(degree)?, &Poly::one())?;
            Ok(Real::roots_of(&definition.to_dense())?.pop().unwrap())
        };
        let roots = [root(2, 2)?, root(3, 3)?];
        assert!(roots[0].compare(&roots[1])?.is_lt());
        for root in &roots {
            let float = root.to_f64()?;
            for bits in [10, 47, 53, 200] {
                let Enclosure { low, high } = root.bounds(bits)?;
                assert!(bits < 200 || approximates(float, &low, 48), "2^{edge}");
                assert!(root.compare(&low.into())?.is_gt());
                assert!(root.compare(&high.into())?.is_lt());
            }
            assert!(root.compare(&Real::ZERO)?.is_gt());
        }
    }
    Ok(())
}

/// An interval with its ends at edges, and a number in it.
fn interval_and_member(random: &mut Random, floats: &[f64]) -> (Interval, Rat) {
    let member = floats[random.usize(..floats.len())].clamp(f64::MIN, f64::MAX);
    let mut end = || if random.bool() { member } else { floats[random.usize(..floats.len())] };
    (Interval { low: end().min(member), high: end().max(member) }, Rat::from_f64(member).unwrap())
}

#[test]
fn interval_operations_hold_the_exact_result_at_every_edge() {
    let floats = edge_floats();
    for_seeds(10_000, |random| {
        let (left, x) = interval_and_member(random, &floats);
        let (right, y) = interval_and_member(random, &floats);
        assert!(holds(left + right, &(&x + &y)), "{left:?} + {right:?}");
        assert!(holds(left - right, &(&x - &y)), "{left:?} - {right:?}");
        assert!(holds(left * right, &(&x * &y)), "{left:?} * {right:?}");
        assert!(holds(left.abs(), &x.abs()), "{left:?}");
        assert!(left.signs().allows(x.sign()), "{left:?}");
        assert!(x.is_zero() || holds(left.reciprocal(), &(&Rat::ONE / &x)), "{left:?}");
        let exponent = random.u32(1..8);
        let power = x.pow(exponent);
        assert!(holds(left.pow(exponent), &power), "{left:?} ^ {exponent}");
        for powers in [Interval::of_rational(&power), left.pow(exponent)] {
            assert!(holds(powers.root(exponent, left), &x), "{powers:?}, {exponent}, {left:?}");
            assert!(holds(powers.root(exponent, Interval::ALL), &x), "{powers:?}, {exponent}");
        }
        Ok(())
    });
}

#[test]
fn polynomials_that_nearly_cancel_at_every_edge_get_their_exact_sign() {
    let numbers = edge_numbers();
    for_seeds(1500, |random| {
        let [x, y, scale] = [0; 3].map(|_| numbers[random.usize(..numbers.len())].clone());
        let exponent = random.u32(1..4);
        // The polynomial is a multiple of a^exponent * b - target.
        let product = &x.pow(exponent) * &y;
        let nudge = Rat::dyadic(&random.i64(-1..=1).into(), -random.i64(40..60));
        let target = if random.bool() { &product + &(&product * &nudge) } else { scale };
        let monomial = poly("a").pow(exponent)?.times(&poly("b"))?;
        let f = Poly::offset(Var(0), &target).substitute(Var(0), &monomial, &Poly::one())?;
        let value = &(&product - &target) * &target.denominator().clone().into();
        let values = [x, y];
        assert!(holds(Interval::of_poly(&f, |var| Interval::of_rational(&values[var.index()])), &value));
        assert_eq!(Point::from_values(values.map(Real::from))?.sign(&f)?, value.sign());
        Ok(())
    });
}
