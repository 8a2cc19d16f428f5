//! Factoring, and the proofs of irreducibility that avoid it.

use super::*;
use crate::algebra::factoring::check::are_factors;
use crate::algebra::factoring::multivariate::factor_large;
use crate::algebra::factoring::sparse_lifting::factor_by_sparse_lifting;

#[test]
fn factors_agree_with_flint_and_multiply_back() {
    for_seeds(300, |random| {
        let [f, g] = [0; 2].map(|_| random_poly(random, 3, 3, 3, 5));
        let product = if random.bool() { f } else { f.times(&g)?.times(&g)? };
        if !product.is_constant() {
            let factors = product.factors()?;
            assert!(are_factors(&factors, &product)?);
            let powers = factors.iter().map(|factor| factor.poly.pow(factor.multiplicity)).collect::<Step<Vec<_>>>()?;
            assert_eq!(Poly::product(&powers)?, product.normalized());
        }
        Ok(())
    });
}

fn assert_factors_agree(poly: &Poly) -> Step {
    assert!(are_factors(&poly.factors()?, poly)?, "{poly:?}");
    Ok(())
}

#[test]
fn products_whose_terms_cancel_are_taken_apart() -> Step {
    let counts = [
        ("aa - bb", 2),
        ("aaa + bbb", 2),
        ("aaaa + 4bbbb", 2),
        ("aaaaaa - bbbbbb", 4),
        ("aabb - ccdd", 2),
        ("aa + 2ab + bb - cc", 2),
        ("aaa + bbb + ccc - 3abc", 2),
        ("aaaa + bbbb + cccc - 2aabb - 2aacc - 2bbcc", 4),
        ("ac + ad + bc + bd", 2),
        ("aac - bbc + a - b", 2),
        ("aa + bb", 1),
        ("aa - 2bb", 1),
    ];
    for (text, count) in counts {
        assert_eq!(poly(text).factors()?.len(), count, "{text}");
        assert_factors_agree(&poly(text))?;
    }
    Ok(())
}

#[test]
fn conjugates_and_sums_of_powers_agree_with_flint() {
    for_seeds(400, |random| {
        let variables = random.u32(2..7);
        let [f, g, h] = [2, 2, 3].map(|terms| random_poly(random, variables, 2, terms, 2));
        let exponent = random.u32(2..5);
        let sum = f.pow(exponent)?.combine(&Int::ONE, &g.pow(exponent)?, &[-1, 1, 4][random.usize(..3)].into());
        for candidate in [sum.times(&h)?, &sum + &h, sum] {
            if !candidate.is_constant() {
                assert_factors_agree(&candidate)?;
            }
        }
        Ok(())
    });
}

#[test]
fn an_image_that_loses_a_factor_with_its_degree_proves_nothing() -> Step {
    // One of these values is the one that is put in for b.
    for value in 2..100 {
        let vanishing = poly(&format!("abbb - {value}abb + 1"));
        assert!(!vanishing.times(&poly("aa + b"))?.is_irreducible_by_its_variables()?);
    }
    Ok(())
}

#[test]
fn large_sparse_polynomials_are_shown_irreducible_with_little_work() -> Step {
    for exponent in 1..=3 {
        let link = |index| Term {
            monomial: Monomial::from_powers([(Var(index), exponent), (Var(index + 1), exponent)]),
            coefficient: Int::ONE,
        };
        let chain = Poly::from_terms((0..1000).map(link).collect());
        let chain = &chain + &poly("ac + ad");
        assert_eq!(bounded(2_000_000, || chain.factors())?.map(|factors| factors.len()), Some(1));
    }
    Ok(())
}

#[test]
fn the_steps_for_large_polynomials_agree_with_flint_on_small_ones() {
    for_seeds(500, |random| {
        let variables = random.u32(2..5);
        let [f, g] = [0; 2].map(|_| random_poly(random, variables, 3, 3, 3));
        let profile = random_poly(random, 1, 8, 3, 2);
        let (up, down) = [("a", "b"), ("aab", "1"), ("aaa", "bbc"), ("aa", "bb"), ("ab", "bc")][random.usize(..5)];
        let on_a_line = profile.substitute(Var(0), &poly(up), &poly(down))?;
        let candidate = match random.u8(..5) {
            0 => on_a_line,
            1 => &on_a_line + &poly("ab"),
            2 => f.times(&profile)?,
            3 => f.times(&g.pow(2)?)?,
            _ => f.times(&g)?,
        };
        if candidate.degrees().len() > 1 && candidate.monomial_content().is_one() {
            assert!(are_factors(&factor_large(&candidate)?, &candidate)?, "{candidate:?}");
        }
        Ok(())
    });
}

#[test]
fn newton_polygons_never_rule_out_a_true_factor() {
    for_seeds(2000, |random| {
        let [f, g] = [0; 2].map(|_| random_poly(random, 3, 6, 3, 1));
        let product = f.times(&g)?;
        if f.degree(Var(0)) > 0 && g.degree(Var(0)) > 0 && product.monomial_content().is_one() {
            assert!(!product.newton_polygons_leave_no_factor(Var(0))?, "{product:?}");
        }
        Ok(())
    });
    assert_eq!(poly("aaaaa + abb + bbb + 1").newton_polygons_leave_no_factor(Var(0)), Ok(true));
}

/// Each term has each variable with a random exponent up to 2.
fn poly_in_many_variables(random: &mut Random, variables: u32, terms: usize, size: i64) -> Poly {
    let term = |_| Term {
        monomial: Monomial::from_powers((0..variables).map(|index| (Var(index), random.u32(..=2)))),
        coefficient: random.i64(-size..=size).into(),
    };
    &Poly::from_terms((0..terms).map(term).collect()) + &Poly::one()
}

#[test]
fn sparse_lifting_agrees_with_flint() {
    for_seeds(150, |random| {
        let variables = random.u32(3..6);
        let size = [2, i64::MAX][random.usize(..2)];
        let [f, g, h] = [0; 3].map(|_| poly_in_many_variables(random, variables, 4, size));
        // Initials that are shared by the factors, repeated, or integers.
        let top = poly("fff").times(&[h.clone(), h.pow(2)?, poly("6")][random.usize(..3)])?;
        let product = match random.u8(..3) {
            0 => f.times(&g)?.times(&h)?,
            1 => (&top + &f).times(&(&top - &f))?,
            _ => (&top + &f).times(&(&top.times(&g)? + &poly("f + 1")))?,
        };
        if product.degrees().len() < 3 {
            return Ok(());
        }
        let main = product.main_variable().unwrap();
        if product.gcd(&product.derivative(main))?.is_constant() {
            assert!(are_factors(&factor_by_sparse_lifting(&product)?, &product)?, "{product:?}");
        }
        Ok(())
    });
}

#[test]
fn products_in_many_variables_are_taken_apart_with_little_work() {
    for_seeds(3, |random| {
        for (variables, terms) in [(12, 20), (20, 12), (30, 20), (12, 40)] {
            let mut parts = [0; 2].map(|_| poly_in_many_variables(random, variables, terms, 1000).normalized());
            parts.sort();
            let mut factors = bounded(200_000_000, || Poly::product(&parts)?.distinct_factors())?.unwrap();
            factors.sort();
            assert_eq!(factors, parts);
        }
        Ok(())
    });
}

#[test]
fn sparse_lifting_survives_coefficients_with_its_own_primes() -> Step {
    let product = poly("abc + 65537b + 65537").times(&poly("acc + bc + 65539"))?;
    assert!(are_factors(&factor_by_sparse_lifting(&product)?, &product)?);
    Ok(())
}
