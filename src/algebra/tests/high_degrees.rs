//! Sparse input of high degree is solved with little work, and what is too large stops promptly.

use super::*;
use crate::algebra::factoring::by_flint::factor_by_flint;
use crate::scheduler::{Interrupted, work_done};

/// Runs a job that must end within so many millions of units of work.
fn within<T>(millions: u64, job: impl FnOnce() -> Step<T>) -> T {
    bounded(millions * 1_000_000, job).unwrap().expect("the work is enough")
}

#[test]
fn sparse_roots_come_with_their_minimal_polynomials() {
    // The polynomial, the number of real roots, and the degree of the largest.
    let cases = [
        (sparse(&[(20_000, 1), (1, -3), (0, -1)]), 2, 20_000),
        (sparse(&[(20_000, 1), (0, -2)]), 2, 20_000),
        (sparse(&[(20_000, 1), (0, -1024)]), 2, 2000),
        (sparse(&[(20_000, 1), (0, -1)]), 2, 1),
        (sparse(&[(5001, 1), (17, 1), (0, -7)]), 1, 5001),
        (sparse(&[(65_536, 1), (1, -1), (0, -1)]), 2, 65_536),
        (sparse(&[(9001, 1), (1, -5), (0, 3)]), 3, 9001),
        (sparse(&[(9001, 1), (40, 6), (0, -30)]), 1, 9001),
        (sparse(&[(9000, 1), (1, -2), (0, 1)]), 2, 1),
        (sparse(&[(9000, 1), (4500, -6), (0, 9)]), 2, 4500),
    ];
    for (f, count, degree) in cases {
        let roots = within(100, || Real::roots_of(&f.to_dense()));
        assert_eq!(roots.len(), count, "{f:?}");
        for root in &roots {
            assert!(within(100, || Point::from_values([root.clone()])?.sign(&f)).is_eq(), "{f:?}");
        }
        let minimal = within(1500, || roots[count - 1].indexed_root());
        assert_eq!(minimal.map_or(1, |root| root.poly.degree()), degree, "{f:?}");
    }
}

#[test]
fn a_dense_factor_of_a_sparse_polynomial_stays_tractable() {
    let root = within(100, || Real::roots_of(&sparse(&[(9000, 1), (1, -2), (0, 1)]).to_dense())).remove(0);
    let IndexedRoot { poly: minimal, index } = within(1500, || root.indexed_root()).unwrap();
    assert_eq!((minimal.degree(), index), (8999, 0));
    assert_eq!(within(1500, || Poly::from_dense(&minimal, Var(0)).factors()).len(), 1);
}

#[test]
fn a_root_is_told_from_a_rational_that_shares_thousands_of_digits() {
    let root = within(100, || Real::roots_of(&sparse(&[(20_000, 1), (1, -3), (0, -1)]).to_dense())).remove(0);
    assert!(within(1000, || root.compare(&fraction(-1, 3).into())).is_gt());
}

fn power(letter: &str, exponent: u32) -> Poly {
    poly(letter).pow(exponent).unwrap()
}

#[test]
fn sparse_curves_are_factored_and_cut() {
    let fermat = &(&power("a", 20_000) + &power("b", 20_000)) - &poly("1");
    let mixed = &(&power("b", 5001) + &power("a", 4000)) + &poly("ab - 3");
    let folium = &(&power("a", 3000) + &power("b", 3000)) - &poly("3ab");
    for (f, count) in [(&fermat, 1), (&mixed, 1), (&folium, 1), (&(&power("a", 4096) - &power("b", 4096)), 13)] {
        assert_eq!(within(500, || f.factors()).len(), count, "{f:?}");
    }
    let root = within(100, || Real::roots_of(&sparse(&[(20_000, 2), (0, -1)]).to_dense())).remove(1);
    for value in [root, fraction(1, 3).into()] {
        let mut point = Point::from_values([value]).unwrap();
        for (f, count) in [(&fermat, 2), (&mixed, 1)] {
            let line = within(1000, || point.line(f, Var(1)));
            assert_eq!(line.roots.len(), count, "{f:?}");
            within(1000, || point.set(Var(1), &line.roots[0]));
            assert!(within(1000, || point.sign(f)).is_eq());
        }
    }
}

#[test]
fn a_long_rational_is_not_raised_to_a_high_power_for_a_sign() -> Step {
    let value = &Rat::ONE + &Rat::dyadic(&Int::ONE, -5000);
    let f = sparse(&[(65_536, 1), (0, -2)]).scale(&Int::from(10).pow(400));
    assert!(within(1, || Point::from_values([value.clone().into()])?.sign(&f)).is_lt());
    Ok(())
}

#[test]
fn what_is_far_too_large_is_refused() {
    let curve = |shift: u32| &(&power("a", 3000 + shift) + &power("b", 2000 - shift)) + &poly("ab + 1");
    let product = curve(0).times(&curve(1)).unwrap();
    assert_eq!(factor_by_flint(&product), Err(Interrupted));
    assert_eq!(product.gcd(&curve(0).times(&curve(2)).unwrap()), Err(Interrupted));
    assert_eq!(curve(0).gcd(&curve(1)), Ok(Poly::one()));
    assert_eq!(curve(0).resultant(&curve(1), Var(0)), Err(Interrupted));
    assert_eq!(sparse(&[(20_000, 1), (7, 1000), (0, 1001)]).factors(), Err(Interrupted));
    assert_eq!(power("a", 1 << 30).pseudo_remainder(&poly("aa - 2"), Var(0)), Err(Interrupted));
}

#[test]
fn long_work_polls_often() {
    let mut random = Random::with_seed(1);
    let dense = random_poly(&mut random, 1, 3000, 1000, 1000);
    let trinomial = sparse(&[(20_000, 1), (9001, -3), (0, -1)]);
    let value = &Rat::ONE + &Rat::dyadic(&Int::ONE, -200);
    let jobs: [&dyn Fn() -> Step; 4] = [
        &|| trinomial.discriminant(Var(0)).map(drop),
        &|| Plan::new(&trinomial, &trinomial.derivative(Var(0)), Var(0), 1).run().map(drop),
        &|| dense.specialize_in_steps(|_| Some(&value)).map(drop),
        &|| power("a", 65_536).pseudo_remainder(&poly("3aa - a - 7"), Var(0)).map(drop),
    ];
    for job in jobs {
        // A bound hides by how much it was overrun, so that is read inside.
        let start = work_done();
        let mut reached = 0;
        let outcome = bounded(10_000_000, || job().inspect_err(|_| reached = work_done()));
        assert_eq!(outcome, Ok(None));
        assert!(reached - start < 20_000_000, "{}", reached - start);
    }
}

#[test]
fn rational_roots_with_long_denominators_are_recognised() {
    let root = Rat::new(&Int::from(10).pow(20), &Int::from(3).pow(41));
    let linear = Poly::offset(Var(0), &root);
    let binomial = inflated(&Poly::offset(Var(0), &root.pow(3001)), 3001).unwrap();
    for f in [binomial, linear.times(&sparse(&[(3000, 1), (0, 1)])).unwrap()] {
        assert_eq!(within(200, || Real::roots_of(&f.to_dense()))[0].as_rational(), Some(&root));
    }
}

#[test]
fn a_root_with_long_coefficients_or_long_bounds_gets_its_minimal_polynomial() {
    let fermat = &(&power("a", 20_000) + &power("b", 20_000)) - &poly("1");
    let mut point = Point::from_values([fraction(99_999, 100_000).into()]).unwrap();
    let root = within(300, || point.line(&fermat, Var(1))).roots[1].clone();
    within(100, || point.set(Var(1), &root));
    assert!(within(300, || point.sign(&fermat)).is_eq());
    within(300, || root.bounds(20_000));
    assert_eq!(within(5000, || root.indexed_root()).map(|root| root.poly.degree()), Some(20_000));
}
