use super::*;
use crate::analysis::ranges::angle;
use crate::flint::Ball;

#[test]
fn ranges_preimages_and_balls_hold_the_true_values() {
    let mut random = Random::with_seed(1);
    let mut checked = 0;
    for function in FUNCTIONS.into_iter().cycle().take(26_000) {
        let x = awkward_interval(&mut random);
        let argument = member(x, &mut random);
        let Some(value) = apply(function, argument.clone()) else { continue };
        let range = function.range(x);
        assert!(holds(range, &value), "{function:?} on {x:?} gives {range:?}");
        assert!(range.low < f64::INFINITY && range.high > f64::NEG_INFINITY, "{function:?} on {x:?} gives {range:?}");

        let near = Interval { low: value.to_f64().next_down(), high: value.to_f64().next_up() };
        let preimage = function.preimage(near.meet(range), x);
        assert!(holds(preimage, &argument), "{function:?} has {near:?} in {x:?} only on {preimage:?}");

        let point = argument.to_f64();
        if let Some(ball) = function.ball(&Ball::of_f64(point), 200).unwrap()
            && let Some(value) = apply(function, float(point))
        {
            let [low, high] = ball.float_bounds();
            assert!(holds(Interval { low, high }, &value), "{function:?} at {point}");
        }
        checked += 1;
    }
    assert!(checked > 18_000);
}

#[test]
fn a_range_at_a_point_is_a_few_floats_wide() {
    let mut random = Random::with_seed(2);
    for function in FUNCTIONS.into_iter().cycle().take(1300) {
        let x = 0.1 + 0.8 * random.f64();
        let range = function.range(Interval::point(x));
        assert!(range.width() < 1e-11 * range.magnitude(), "{function:?} at {x} gives {range:?}");
    }
}

#[test]
fn outside_its_domain_a_function_has_an_empty_range_and_no_ball() {
    for (function, x) in
        [(Unary::Log, 0.0), (Unary::Root(2), -1e-300), (Unary::Reciprocal, 0.0), (Unary::Asin, 1.0f64.next_up())]
    {
        assert!(function.range(Interval::point(x)).is_empty(), "{function:?}");
        assert!(function.ball(&Ball::of_f64(x), 64).unwrap().is_none(), "{function:?}");
    }
}

#[test]
fn angles_hold_on_both_sides_of_the_cut() {
    let mut random = Random::with_seed(3);
    for _ in 0..6000 {
        let sides = [awkward_interval(&mut random), awkward_interval(&mut random)];
        let [y, x] = sides.map(|side| member(side, &mut random));
        let y = if y.is_zero() { y.abs() } else { y };
        if !y.is_zero() || !x.is_zero() {
            assert!(holds(angle(sides[0], sides[1]), &y.atan2(&x)), "{sides:?}");
        }
    }
}
