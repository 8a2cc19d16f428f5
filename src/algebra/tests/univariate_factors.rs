//! Factoring in one variable: the theorems and the steps meant for high degrees, tried on low ones,
//! where FLINT can judge.

use super::*;
use crate::algebra::factoring::check::are_factors;
use crate::algebra::factoring::{ljunggren, univariate, univariate_criteria, zassenhaus};

fn assert_agree(factors: &[Factor<Dense>], f: &Poly) -> Step {
    let factors: Vec<_> = factors.iter().map(|factor| factor.map(|dense| Poly::from_dense(dense, Var(0)))).collect();
    assert!(are_factors(&factors, f)?, "{f:?}: {factors:?}");
    Ok(())
}

fn assert_steps_agree(f: &Poly) -> Step {
    assert_agree(&univariate::factor_in_steps(&f.to_dense())?, f)
}

/// Every primitive `a*x^n + b*x^m + c` with small numbers.
fn trinomials() -> Vec<Poly> {
    let mut trinomials = Vec::new();
    for (n, m) in (2..=11).flat_map(|n| (1..n).map(move |m| (n, m))) {
        for (a, b) in (1..=2).flat_map(|a| (-4..=4).map(move |b| (a, b))) {
            trinomials.extend([-4, -3, -2, -1, 1, 2, 3, 4].map(|c| sparse(&[(n, a), (m, b), (0, c)]).normalized()));
        }
    }
    trinomials
}

#[test]
fn coefficients_prove_only_what_is_irreducible() -> Step {
    let mut proved = 0;
    for f in trinomials() {
        if univariate_criteria::is_irreducible_by_its_coefficients(&f.to_dense())? {
            assert_agree(&[Factor::simple(f.to_dense())], &f)?;
            proved += 1;
        }
    }
    assert!(proved > 3000, "{proved}");
    Ok(())
}

#[test]
fn ljunggrens_method_agrees_with_flint() -> Step {
    let mut random = Random::with_seed(1);
    let mut candidates = trinomials();
    // The least of Mills' quadrinomials, which have two factors that are not reciprocal.
    candidates.push(sparse(&[(8, 1), (7, 1), (1, 1), (0, -1)]));
    for _ in 0..3000 {
        let [f, g] = [0; 2].map(|_| &random_poly(&mut random, 1, 7, 3, 1) + &sparse(&[(0, 1), (8, 1)]));
        candidates.extend([f.times(&g)?.normalized(), f.normalized()]);
    }
    let mut proved = 0;
    for f in candidates.iter().filter(|f| !f.constant_term().is_zero()) {
        if bounded(300_000, || ljunggren::splits_only_reciprocally(&f.to_dense()))? == Some(true)
            && let Some(factors) = univariate::factor_by_reciprocal_part(&f.to_dense())?
        {
            assert_agree(&factors, f)?;
            proved += 1;
        }
    }
    assert!(proved > 5000, "{proved}");
    Ok(())
}

#[test]
fn polynomials_in_a_power_agree_with_flint() -> Step {
    let inners = ["a - 1", "a + 1", "a + 4", "a - 16", "4a + 81", "a + 64", "27a - 8", "a + 27", "aa + a + 1"];
    let others = ["aa - 3a + 1", "aa - 18a + 1", "aa + 4", "aa - 2a + 1", "aaa - 4aa", "aa + 3a + 9", "aa + 1"];
    for inner in inners.into_iter().chain(others) {
        for stride in (1..=16).chain([18, 20, 24, 30]) {
            assert_steps_agree(&inflated(&poly(inner), stride)?)?;
        }
    }
    Ok(())
}

#[test]
fn lifting_and_recombining_agree_with_flint() -> Step {
    let assert_recombined = |f: &Poly| {
        let squarefree = f.to_dense().squarefree_part()?.primitive()?;
        let factors: Vec<_> = zassenhaus::factor_squarefree(&squarefree)?.into_iter().map(Factor::simple).collect();
        assert_agree(&factors, &Poly::from_dense(&squarefree, Var(0)))
    };
    // Irreducible, yet split modulo every prime; and factors with larger coefficients than the product.
    let swinnerton_dyer = sparse(&[(8, 1), (6, -40), (4, 352), (2, -960), (0, 576)]);
    assert_recombined(&swinnerton_dyer)?;
    assert_recombined(&swinnerton_dyer.times(&poly("aaaa - 10aa + 1"))?)?;
    assert_recombined(&sparse(&[(105, 1), (0, -1)]))?;
    assert_recombined(&sparse(&[(120, 1), (0, -1)]))?;
    for_seeds(200, |random| {
        let size = [2, 30, i64::MAX][random.usize(..3)];
        let parts: Vec<Poly> = (0..random.usize(1..5)).map(|_| random_poly(random, 1, 6, 8, size)).collect();
        // The first primes divide this leading coefficient.
        let product = Poly::product(&parts)?.times(&poly("1155a + 2"))?;
        if product.constant_term().is_zero() { Ok(()) } else { assert_recombined(&product) }
    });
    Ok(())
}

#[test]
fn high_degrees_agree_with_flint() -> Step {
    let trinomial = sparse(&[(130, 1), (1, -3), (0, -1)]);
    assert_steps_agree(&trinomial.times(&poly("aa - 2"))?)?;
    assert_steps_agree(&trinomial.pow(2)?.times(&poly("3a + 1"))?)?;
    assert_steps_agree(&trinomial.times(&sparse(&[(101, 2), (3, 1), (0, 5)]))?)?;
    assert_steps_agree(&sparse(&[(152, 1), (1, 1), (0, 1)]))?;
    assert_steps_agree(&sparse(&[(150, 1), (1, -3), (0, 2)]).div_exact(&poly("a - 1"))?)?;
    assert_steps_agree(&sparse(&[(2 * 103, 1), (103, 1), (0, 1)]))
}
