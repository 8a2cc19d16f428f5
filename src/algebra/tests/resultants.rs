//! Resultants, discriminants and subresultant chains.

use super::*;

#[test]
fn every_resultant_method_agrees_with_flint() {
    for_seeds(400, |random| {
        let (variables, size) = (random.u32(1..=3), [3, 1 << 40][random.usize(..2)]);
        let [mut f, mut g] = [0; 2].map(|_| random_poly(random, variables, 6, 5, size));
        if random.u8(..4) == 0 {
            let common = random_poly(random, variables, 2, 3, 3);
            (f, g) = (f.times(&common)?, g.times(&common)?);
        }
        let var = Var(0);
        let (f, g) = if f.degree(var) >= g.degree(var) { (f, g) } else { (g, f) };
        let count = g.degree(var) as usize;
        if count > 0 {
            let ring = Embedding::of(&[&f, &g], None);
            let expected = ring.lower(&ring.lift(&f).resultant(&ring.lift(&g), ring.variables().len() - 1));
            assert!(same_up_to_sign(&f.resultant(&g, var)?, &expected));
            assert!(same_up_to_sign(&Plan::new(&f, &g, var, 1).run()?[0], &expected));
            let chain = resultant::by_remainder_sequence(&f, &g, var, count)?;
            assert!(same_up_to_sign(&chain[0], &expected));
            assert!(Plan::new(&f, &g, var, count).run()?.iter().zip(&chain).all(|(a, b)| same_up_to_sign(a, b)));
            let first_regular = (0..count).find(|&j| !chain[j].coefficient(var, j as u32).is_zero());
            assert_eq!(first_regular.unwrap_or(count), f.gcd(&g)?.degree(var) as usize);
        }
        Ok(())
    });
}

#[test]
fn known_discriminants() {
    assert_eq!(poly("add + bd + c").discriminant(Var(3)), Ok(poly("bb - 4ac")));
    assert!(same_up_to_sign(&poly("ccc + ac + b").discriminant(Var(2)).unwrap(), &poly("4aaa + 27bb")));
}
