//! Real roots of integer polynomials, and their comparison.

use super::*;

#[test]
fn integer_roots_agree_with_qqbar() {
    for_seeds(200, |random| {
        let size = [4, 1 << 50][random.usize(..2)];
        let [f, g] = [0; 2].map(|_| random_poly(random, 1, 4, 4, size));
        let product = if random.bool() { f.times(&g)? } else { f.times(&g)?.times(&g)? };
        if !product.is_constant() {
            let (roots, expected) = (Real::roots_of(&product.to_dense())?, Exact::real_roots(&product.to_dense()));
            assert_eq!(roots.len(), expected.len());
            for (root, exact) in roots.iter().zip(&expected) {
                let (low, high) = root.bounds(200)?;
                assert!(oracle_sign(&Poly::offset(Var(0), &low), &[exact]).is_ge());
                assert!(oracle_sign(&Poly::offset(Var(0), &high), &[exact]).is_le());
                assert!(root.compare(&root.minimal()?)?.is_eq());
            }
        }
        Ok(())
    });
}
