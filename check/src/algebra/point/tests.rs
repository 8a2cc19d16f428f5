use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use dashu_ratio::RBig;
use fastrand::Rng;

use super::descartes::Bracket;
use super::root::substitute;
use super::tower::Tower;
use super::{Point, Root};
use crate::algebra::tests::{poly, random_poly, var};
use crate::algebra::{Poly, Var};
use crate::meter;

/// From entries such as `y:y^2-x:1`, which makes `y` that root.
fn point(entries: &str) -> Point {
    let mut point = Point::default();
    for entry in entries.split_whitespace() {
        let parts: Vec<&str> = entry.split(':').collect();
        let roots = point.roots(&poly(parts[1]), var(parts[0])).unwrap();
        point.set(var(parts[0]), roots[parts[2].parse::<usize>().unwrap()].clone());
    }
    point
}

/// The roots, after a test that they are roots and in order.
fn roots(point: &mut Point, poly: &Poly, var: Var) -> Vec<Root> {
    let roots = point.roots(poly, var).unwrap();
    for pair in roots.windows(2) {
        assert_eq!(point.compare(&pair[0], &pair[1]).unwrap(), Less);
        let between = Root::Rational(point.between(Some(&pair[0]), Some(&pair[1])).unwrap());
        assert_eq!(point.locate(&between, pair).unwrap(), Err(1));
        assert_ne!(point.sign_with(poly, var, &between).unwrap(), Equal);
    }
    for root in &roots {
        assert_eq!(point.sign_with(poly, var, root).unwrap(), Equal);
    }
    roots
}

#[test]
fn signs() {
    const TINY: &str = "100000000000000000000000000000000000000000000000000000000000000x^2*x^2-2";
    for (entries, text, expected) in [
        ("x:3x-1:0 y:2y+1:0", "6xy+1", Equal),
        ("x:3x-1:0 y:2y+1:0", "y^3+x^2", Less),
        ("x:x^2-2:0", "x^3-2x", Equal),
        ("x:x^2-2:0", TINY, Equal),
        ("x:x^2-2:1", "1572584048032918633353217-1111984844349868137938112x", Greater),
        ("x:x^2-2*x^2-3:2", "x^2-2*x+7", Equal),
        ("x:x^2-2*x^2-3:2", "x^2-3", Less),
        ("x:x^2-2*3x-1:1", "3x-1", Equal),
        ("x:x^2-2:1 y:y^2-3:1 z:z^2-6:1", "xy-z", Equal),
        ("x:x^2-2:1 y:y^2-3:1 z:z^2-6:0", "xy-z", Greater),
        ("x:x^2-2:1 y:y^2-3:1 z:z^4-10z^2+1:3", "x+y-z", Equal),
        ("x:x^3-2:0 y:y^3-4:0", "y-x^2", Equal),
        ("x:x^2-2:1 y:y^2-x:1 z:z^2-y:0", "z^8-2", Equal),
        ("x:x^2-2:1 y:y^2-2x-3:1", "y-x-1", Equal),
        ("x:x^2-2:1 y:y^2-2x-3:0", "y-x-1", Less),
        ("x:x^2-2:1 y:x^2y^2-2y^2+xy-1:0", "2y-x", Equal),
        ("x:x^2-2:1 y:y^2-2:1 z:z^2-3:1", "xz-yz+x^2-y^2", Equal),
        ("x:x-1:0", "x^4000000000-2", Less),
        ("x:x+1:0 y:y:0", "x^4000000001+y^4000000000", Less),
    ] {
        assert_eq!(point(entries).sign(&poly(text)).unwrap(), expected, "{text} at {entries}");
    }
}

/// Zeros, and values that come near Liouville's bound: the powers of units, and of their like over a denominator.
fn values_near_zero() -> Vec<(&'static str, Poly, Ordering)> {
    let mut cases = Vec::new();
    for (entries, zero, small) in [
        ("x:x^2-2:1", "x^4-4", "x-1"),
        ("x:x^2-2*x^2-3:2", "x^2-2", "x-1"),
        ("x:x^2-1000000x+1:0", "x^2-1000000x+1*x+5", "x"),
        ("x:1000003x^3-1:0", "1000003x^4-x", "x"),
        ("x:x^2-2:1 y:y^2-3:1", "x^2y^2-6", "y-x"),
        ("x:x^3-2:0 y:y^3-4:0", "y-x^2", "x-1"),
        ("x:x^2-2:1 y:y^2-3:1 z:z^4-10z^2+1:3", "x+y-z", "y-x"),
        ("x:x^6-2:1 y:y^6-3:1 z:z^6-6:1", "xy-z", "x-1"),
    ] {
        cases.push((entries, poly(zero), Equal));
        for exponent in [1, 30, 70] {
            let tiny = poly(small).pow(exponent).unwrap();
            cases.push((entries, poly(zero).add(&tiny), Greater));
            cases.push((entries, poly(zero).sub(&tiny), Less));
        }
    }
    cases
}

#[test]
fn precision_alone_tells_zero_from_near_zero() {
    for (entries, value, expected) in values_near_zero() {
        let mut point = point(entries);
        let value = substitute(&value, |var| point.coordinate(var)).unwrap();
        let separation = point.tower.separation(&value);
        assert!(separation.is_some(), "{entries}");
        assert_eq!(point.tower.sign_by_precision(&value, 8, separation), Ok(expected), "{value:?} at {entries}");
        assert_eq!(point.tower.sign(&value), Ok(expected), "{value:?} at {entries}");
    }
}

#[test]
fn work_that_is_broken_off_leaves_the_point_valid() {
    for (entries, value, expected) in values_near_zero() {
        let mut point = point(entries);
        let mut allowance = 100;
        let sign = loop {
            meter::renew(allowance);
            match point.sign(&value) {
                Ok(sign) => break sign,
                Err(_) => allowance += allowance / 4,
            }
        };
        meter::renew(meter::ALLOWANCE);
        assert!(allowance > 100);
        assert_eq!(sign, expected, "{value:?} at {entries}");
    }
}

#[test]
fn small_values_at_numbers_of_high_degree_take_no_gcd() {
    let mut point = point("x:x^9+x^8+1000x-1:0 y:y^9+y^8+1001y-1:0 z:z^9+z^8+1003z-1:0");
    meter::renew(5_000_000);
    assert_eq!(point.sign(&poly("x^5y^4z^5+x^3y^5z^4+x^5y^5z^3+x^4y^5z")), Ok(Greater));
    assert!(meter::can_afford(4_700_000));
}

#[test]
fn an_interrupt_is_not_lost_in_an_attempt() {
    let mut point = point("x:x^2-2:1 y:y^2-2:1");
    let difference = poly("x-y");
    let is_due = AtomicBool::new(true);
    meter::interrupt_when(Some(Arc::new(move || is_due.swap(false, Relaxed))));
    let refusal = meter::attempt(1, || point.sign(&difference)).unwrap_err();
    assert!(refusal.to_string().contains("interrupted"));
}

#[test]
fn counts_of_roots() {
    for (entries, text, expected) in [
        ("", "0", 0),
        ("", "5", 0),
        ("", "z^5", 1),
        ("", "z^2+1", 0),
        ("", "z*z-1*z-1*z+1*2z-1*z-4*z^2-2*z^2-2", 7),
        ("", "z^20-2000000z^2+4000z-2", 4),
        ("", "z-1000000000000000000000000000000*1000000000000000000000000000000z-3*z^2-5", 4),
        ("x:x^2-2:1", "x^2-2*z^2-1", 0),
        ("x:x^2-2:1", "x^2z^3-2z^3+z^2-x", 2),
        ("x:x^2-2:1", "z^2-2xz+2", 1),
        ("x:x^2-2:1", "z^2-2*z-x*z-x", 2),
        ("x:x^2-2:1", "z^2+x^2z-2z*z-x^2+1*z-x^2+1*z-x", 3),
        ("x:x^2-2:1", "z^2-2z+1-x", 2),
        ("x:x^2-2:1 y:y^2-x:1", "z^2-x*z-y*z+x", 3),
    ] {
        assert_eq!(roots(&mut point(entries), &poly(text), var("z")).len(), expected, "{text} at {entries}");
    }
}

/// The number of distinct real roots, by Sturm's theorem.
fn plain_count(poly: &Poly, var: Var) -> usize {
    let dense = |poly: &Poly| -> Vec<RBig> {
        poly.coefficients(var).unwrap().iter().map(|value| value.as_constant().unwrap().into()).collect()
    };
    let mut chain = vec![dense(poly), dense(&poly.derivative(var))];
    while let [.., previous, current] = &chain[..] {
        let Some(initial) = current.last() else { break };
        let mut rest = previous.clone();
        while rest.len() >= current.len() || rest.last().is_some_and(RBig::is_zero) {
            let factor = &rest[rest.len() - 1] / initial;
            rest.iter_mut().rev().zip(current.iter().rev()).for_each(|(entry, other)| *entry -= &factor * other);
            rest.pop();
        }
        chain.push(rest.into_iter().map(|value| -value).collect());
    }
    chain.pop();
    let changes = |at_minus_infinity: bool| {
        let is_positive = |poly: &Vec<RBig>| {
            (poly[poly.len() - 1] > RBig::ZERO) != (at_minus_infinity && poly.len().is_multiple_of(2))
        };
        chain.windows(2).filter(|pair| is_positive(&pair[0]) != is_positive(&pair[1])).count()
    };
    changes(true) - changes(false)
}

#[test]
fn counts_agree_with_sturm() {
    let mut rng = Rng::with_seed(3);
    let x = var("x");
    for _ in 0..100 {
        let [f, g] = [4, 3].map(|terms| random_poly(&mut rng, &[x], 5, terms));
        let product = f.times(&g.pow(rng.u32(1..3)).unwrap()).unwrap();
        if product.degree(x) > 0 {
            assert_eq!(roots(&mut Point::default(), &product, x).len(), plain_count(&product, x), "{product:?}");
        }
    }
}

/// At `x = sqrt 2` and `y = sqrt (1 + x)`, in floating point. The numbers are small enough for that to be exact.
fn plain_sign(poly: &Poly) -> Ordering {
    let (x, y) = (2_f64.sqrt(), (1.0 + 2_f64.sqrt()).sqrt());
    let value = |term: &crate::algebra::Term| {
        let degree = |name| term.monomial.degree(var(name)) as i32;
        term.coefficient.to_f64().value() * x.powi(degree("x")) * y.powi(degree("y"))
    };
    let sum: f64 = poly.terms().iter().map(value).sum();
    if sum.abs() < 1e-9 { Equal } else { sum.total_cmp(&0.0) }
}

#[test]
fn roots_over_a_tower_are_those_that_were_put_in() {
    let mut rng = Rng::with_seed(4);
    let (below, z) = ([var("x"), var("y")], var("z"));
    for round in 0..24 {
        let towers = ["x:x^2-2:1 y:y^2-x-1:1", "x:x^2-2*x^2-x-5:2 y:y^2-x-1*y+x+3:2", "y:y^4-2y^2-1:1 x:x^2-2:1"];
        let mut point = point(towers[round % 3]);
        let mut values: Vec<Poly> = (0..2).map(|_| random_poly(&mut rng, &below, 1, 2)).collect();
        values.push(values[0].add(&poly(["y^2-x-1", "x^2-2", "x^2-1", "y"][round % 4])));
        let factors = values.iter().map(|value| Poly::variable(z).sub(value));
        let product = factors.reduce(|left, right| left.times(&right).unwrap()).unwrap();
        for value in &values {
            assert_eq!(point.sign(value).unwrap(), plain_sign(value));
        }
        values.sort_by(|left, right| plain_sign(&left.sub(right)));
        values.dedup_by(|left, right| plain_sign(&left.sub(right)).is_eq());
        let roots = roots(&mut point, &product, z);
        assert_eq!(roots.len(), values.len());
        for (root, value) in roots.iter().zip(&values) {
            assert_eq!(point.sign_with(&Poly::variable(z).sub(value), z, root).unwrap(), Equal);
        }
    }
}

#[test]
fn a_tower_that_is_too_high_is_refused() {
    let mut tower = Tower::default();
    let bracket = Bracket { low: RBig::ONE, high: 2.into(), sign_at_low: Less };
    let mut top = tower.push(["-2", "0", "1"].map(poly).into(), bracket.clone());
    for _ in 0..10_000 {
        top = tower.push([Poly::variable(top).neg(), poly("1")].into(), bracket.clone());
    }
    assert!(tower.sign(&Poly::variable(top)).is_err());
}

#[test]
fn absurd_degrees_are_refused() {
    meter::renew(10_000_000);
    for entries in ["x:x-3:0", "x:x^2-2:1", "x:2x^2-1:1"] {
        assert!(point(entries).sign(&poly("x^4000000000-x^3999999999")).is_err(), "{entries}");
    }
    assert!(Point::default().roots(&poly("x^1000000-2"), var("x")).is_err());
}
