//! Products, quotients, gcds and substitutions.

use super::*;
use crate::algebra::probe::Probe;

#[test]
fn products_and_quotients_agree_with_schoolbook() {
    for_seeds(200, |random| {
        let [f, g] = [0; 2].map(|_| random_poly(random, 4, 5, 12, i64::MAX));
        let product = f.times(&g)?;
        assert_eq!(product, f.schoolbook_product(&g));
        assert_eq!(product.divide(&g), Some(f.clone()));
        assert_eq!((&product + &Poly::one()).divide(&g), None);
        assert!(product.gcd(&g.times(&g)?)?.divide(&g.normalized()).is_some());
        Ok(())
    });
}

#[test]
fn pseudo_division_leaves_a_multiple_of_the_dividend() {
    for_seeds(200, |random| {
        let f = random_poly(random, 3, 6, 8, 9);
        let g = random_poly(random, 3, 3, 4, 9);
        let var = Var(1);
        if g.degree(var) > 0 {
            let remainder = f.pseudo_remainder(&g, var)?;
            assert!(remainder.degree(var) < g.degree(var));
            let whole = &f.pseudo_quotient(&g, var)?.times(&g)? + &remainder;
            assert!((0..8).any(|k| g.leading_coefficient(var).pow(k).unwrap().times(&f).unwrap() == whole));
        }
        Ok(())
    });
}

#[test]
fn products_and_quotients_in_small_steps_are_the_same() {
    for_seeds(150, |random| {
        let variables = [1, 2, 4, 90][random.usize(..4)];
        let [f, g] = [0; 2].map(|_| random_poly(random, variables, 7, 25, [2, i64::MAX][variables as usize % 2]));
        let product = f.schoolbook_product(&g);
        let step = [0, 2000][random.usize(..2)];
        assert_eq!(f.times_in_steps(&g, step)?, product);
        if !g.is_zero() {
            let ring = Embedding::of(&[&f, &g], None);
            assert_eq!(ring.lower(&ring.lift(&product).divide_in_steps(&ring.lift(&g), 0, step)?), f);
        }
        Ok(())
    });
}

#[test]
fn long_quotients_are_found_where_terms_cancel() -> Step {
    let quotient_of = |f: &Poly, divisor: &str| f.divide(&poly(divisor)).map(|quotient| quotient.terms().len());
    let difference = &poly("a").pow(1200)? - &poly("b").pow(1200)?;
    assert_eq!(quotient_of(&difference, "a + b"), Some(1200));
    assert_eq!(quotient_of(&difference, "a - 2b"), None);
    // The first divisor vanishes at the point where values are compared, and the second is 1 there.
    for divisor in ["a - 101", "a - 100"] {
        assert_eq!(quotient_of(&sparse(&[(900, 1), (0, 3)]).times(&poly(divisor))?, divisor), Some(2));
        assert_eq!(quotient_of(&sparse(&[(900, 1), (0, 3)]), divisor), None);
    }
    Ok(())
}

#[test]
fn gcds_agree_with_flint_and_probes_never_miss_one() {
    for_seeds(400, |random| {
        let [f, g, common] = [0; 3].map(|_| {
            let terms = random.usize(..4);
            random_poly(random, 3, 3, terms, 4)
        });
        let f = f.times(&common)?;
        let g = g.times(&common)?;
        let ring = Embedding::of(&[&f, &g], None);
        let expected = ring.lower(&ring.lift(&f).gcd(&ring.lift(&g))?).normalized();
        assert_eq!(f.gcd(&g)?, expected);
        if !f.is_zero() && !g.is_zero() {
            assert_eq!(Probe::FIRST.shows_coprime(&f, &g)?, expected.is_constant());
        }
        Ok(())
    });
}

#[test]
fn a_common_factor_that_is_constant_at_the_probe_is_not_missed() -> Step {
    let probe = Probe::FIRST;
    let [x, y] = [Var(0), Var(1)].map(|var| Poly::offset(var, &(probe.value_of(var) as i64).into()));
    let common = &x.times(&y)? + &Poly::one();
    assert!(!probe.shows_coprime(&common.times(&poly("a + b"))?, &common.times(&poly("a - b"))?)?);
    Ok(())
}

#[test]
fn specializing_gives_one_positive_multiple_by_every_way() {
    for_seeds(600, |random| {
        // Tables of powers, many fractions, and few high powers.
        let (variables, degree, terms) = [(3, 4, 9), (12, 3, 14), (3, 300, 3)][random.usize(..3)];
        let f = random_poly(random, variables, degree, terms, 5);
        let mut values: Vec<Rat> = (0..variables).map(|_| fraction(random.i64(-3..4), random.i64(1..4))).collect();
        let specialized = f.specialize(|var| values.get(var.index()).filter(|_| var.0 > 0));
        assert!(specialized.variables().all(|var| var.0 == 0));
        let mut ratios = Vec::new();
        for free in -2..3 {
            values[0] = free.into();
            let [found, expected] = [&specialized, &f].map(|poly| value_at(poly, &values));
            assert_eq!(found.sign(), expected.sign());
            if !expected.is_zero() {
                push_new(&mut ratios, &found / &expected);
            }
        }
        assert!(ratios.len() <= 1);
        Ok(())
    });
}

#[test]
fn substituting_clears_the_denominator() {
    for_seeds(200, |random| {
        let [f, top, bottom] = [6, 2, 2].map(|terms| random_poly(random, 3, 4, terms, 5));
        let mut values: Vec<Rat> = (0..3).map(|_| random.i64(-3..4).into()).collect();
        let found = value_at(&f.substitute(Var(1), &top, &bottom)?, &values);
        let scale = value_at(&bottom, &values);
        if !scale.is_zero() {
            values[1] = &value_at(&top, &values) / &scale;
            assert_eq!(found, &value_at(&f, &values) * &scale.pow(f.degree(Var(1))));
        }
        Ok(())
    });
}

#[test]
fn reducing_keeps_the_zeros_on_a_triangular_set() {
    // At (2, -3) both vanish, and the initial of the first is negative.
    let chain = [poly("bb - abb + 9"), poly("aa + a - 6")];
    let values = [2.into(), (-3).into()];
    for_seeds(300, |random| {
        let mut f = random_poly(random, 2, 6, 5, 3);
        if random.bool() {
            f = &f - &Poly::constant(value_at(&f, &values).floor());
        }
        for reduced in [f.reduce(&chain)?, f.reduce_if_small(&chain)?] {
            assert_eq!(value_at(&reduced, &values).is_zero(), value_at(&f, &values).is_zero());
        }
        assert!(f.reduce(&chain)?.degrees().iter().all(|entry| entry.exponent < 2));
        assert_eq!(f.normalized().scale(&f.content()), f);
        Ok(())
    });
}
