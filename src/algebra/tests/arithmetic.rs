//! Products, quotients, gcds and substitutions.

use super::*;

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
        let (f, g, var) = (random_poly(random, 3, 6, 8, 9), random_poly(random, 3, 3, 4, 9), Var(1));
        if g.degree(var) > 0 {
            let remainder = f.pseudo_remainder(&g, var)?;
            assert!(remainder.degree(var) < g.degree(var));
            let whole = &f.pseudo_quotient(&g, var)?.times(&g)? + &remainder;
            assert!((0..8).any(|k| g.leading_coefficient(var).pow(k).unwrap().times(&f).unwrap() == whole));
        }
        Ok(())
    });
}
