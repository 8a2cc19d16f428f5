//! Each self-check accepts the right value and refutes a wrong one.

use super::*;
use crate::algebra::factoring::check::are_factors;

#[test]
fn wrong_factors_quotients_and_gcds_are_refuted() -> Step {
    let f = poly("aa - bb");
    let factor = |text, multiplicity| Factor { poly: poly(text), multiplicity };
    assert!(are_factors(&[factor("a + b", 1), factor("a - b", 1)], &f)?);
    assert!(!are_factors(&[factor("aa - bb", 1)], &f)?);
    assert!(!are_factors(&[factor("a + b", 1), factor("a - 2b", 1)], &f)?);
    assert!(!are_factors(&[factor("a + b", 2), factor("a - b", 1)], &f)?);
    assert!(checks::is_product(&f, &poly("a + b"), &poly("a - b"))?);
    assert!(!checks::is_product(&f, &poly("a + b"), &poly("b - a"))?);
    let g = poly("aaa + bbb");
    assert!(checks::is_gcd(&poly("a + b"), &f, &g)?);
    assert!(!checks::is_gcd(&poly("1"), &f, &g)?);
    assert!(!checks::is_gcd(&poly("b - a"), &f, &g)?);
    Ok(())
}

#[test]
fn wrong_subresultants_are_refuted() -> Step {
    let [f, g] = ["aaaa + ab + 1", "baaa - a + 2"].map(poly);
    let chain = f.subresultants(&g, Var(0))?;
    assert!(checks::is_chain(&chain, &f, &g, Var(0))?);
    for index in 0..chain.len() {
        let mut wrong = chain.to_vec();
        wrong[index] = wrong[index].times(&poly("b"))?;
        assert!(!checks::is_chain(&wrong, &f, &g, Var(0))?);
    }
    assert!(checks::is_discriminant(&poly("bb - 4c"), &poly("aa + ab + c"), Var(0))?);
    assert!(!checks::is_discriminant(&poly("4c - bb"), &poly("aa + ab + c"), Var(0))?);
    Ok(())
}

#[test]
fn wrong_roots_and_signs_are_refuted() -> Step {
    let f = poly("aaa - 2a").to_dense();
    let line = line_of_dense(&f)?;
    assert!(checks::is_line_of_dense(&line, &f)?);
    let spoilers: [fn(&mut Line); 6] = [
        |line| line.signs[0] = line.signs[1],
        |line| line.signs[1] = line.signs[2],
        |line| line.signs[3] = line.signs[2],
        |line| line.roots[1] = Rat::ONE.into(),
        |line| line.roots[2] = Real::roots_of(&poly("aa - 3").to_dense()).unwrap().remove(1),
        |line| *line = Line::crossing(&Real::ZERO),
    ];
    for spoil in spoilers {
        let mut wrong = line.clone();
        spoil(&mut wrong);
        assert!(!checks::is_line_of_dense(&wrong, &f)?, "{wrong:?}");
    }
    assert!(!checks::is_line_of_dense(&Line::crossing(&Real::ZERO), &poly("a - 1").to_dense())?);
    let point = Point::from_values([line.roots[2].clone(), fraction(1, 3).into()])?;
    assert!(!point.confirms_sign(Sign::Greater, &poly("aa - 2"))?);
    assert!(!point.confirms_sign(Sign::Less, &poly("3b - 1"))?);
    assert!(checks::is_near(1.0 / 3.0, &fraction(1, 3)) && !checks::is_near(0.333_333_333_333, &fraction(1, 3)));
    Ok(())
}

#[test]
fn intervals_that_are_not_rounded_outward_are_refuted() -> Step {
    let point = Interval::point;
    let beyond = Interval { low: f64::MAX / 1.001, high: f64::INFINITY };
    assert!(!interval_checks::holds_integer(beyond, &Int::from(10).pow(308)));
    assert!(!interval_checks::holds_integer(point(2f64.powi(53)), &Int::from((1 << 53) + 1)));
    assert!(!interval_checks::holds(point(0.1), &fraction(1, 10)));
    assert!(!interval_checks::holds_sums(point(0.1 + 0.2), point(0.1), point(0.2)));
    assert!(!interval_checks::holds_products(point(0.1 * 0.1), point(0.1), point(0.1)));
    assert!(!interval_checks::holds_products(point(0.0), point(1e-200), point(1e-200)));
    assert!(!interval_checks::holds_reciprocals(point(1.0 / 3.0), point(3.0)));
    assert!(!interval_checks::holds_powers(point(0.1 * 0.1 * 0.1), point(0.1), 3)?);
    let around_zero = Interval { low: -2.0, high: 3.0 };
    assert!(!interval_checks::holds_sizes(Interval { low: 2.0, high: 3.0 }, around_zero));
    assert!(!interval_checks::holds_reciprocals(Interval { low: -0.6, high: 0.6 }, around_zero));
    assert!(!interval_checks::holds_powers(Interval { low: 4.0, high: 9.0 }, around_zero, 2)?);
    assert!(!interval_checks::holds_roots(point(2.0), point(4.0), 2, around_zero)?);
    Ok(())
}

#[test]
#[should_panic(expected = "a self-check failed: an interval holds the sums")]
fn an_operation_runs_its_check() {
    set_self_checks(true);
    // No interval may start at plus infinity, and so this one's sum is wrong.
    let _ = Interval::point(f64::INFINITY) + Interval::point(f64::NEG_INFINITY);
}
