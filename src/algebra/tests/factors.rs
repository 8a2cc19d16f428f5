//! Factoring, and the proofs of irreducibility that avoid it.

use super::*;

#[test]
fn factors_agree_with_flint_and_multiply_back() {
    for_seeds(300, |random| {
        let [f, g] = [0; 2].map(|_| random_poly(random, 3, 3, 3, 5));
        let product = if random.bool() { f } else { f.times(&g)?.times(&g)? };
        if !product.is_constant() {
            let factors = product.factors()?;
            assert!(factor::are_factors_of(&product, &factors)?);
            let powers = factors.iter().map(|(factor, power)| factor.pow(*power)).collect::<Step<Vec<_>>>()?;
            assert_eq!(Poly::product(&powers)?, product.normalized());
        }
        Ok(())
    });
}

fn assert_factors_agree(poly: &Poly) -> Step {
    assert!(factor::are_factors_of(poly, &poly.factors()?)?, "{poly:?}");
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
        assert!(!vanishing.times(&poly("aa + b"))?.has_irreducible_image()?);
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
