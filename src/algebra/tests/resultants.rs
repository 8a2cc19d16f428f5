//! Resultants, discriminants and subresultant chains.

use super::*;

#[test]
fn every_resultant_method_agrees_with_flint() {
    for_seeds(400, |random| {
        let variables = random.u32(1..=3);
        let size = [3, 1 << 40][random.usize(..2)];
        let [mut f, mut g] = [0; 2].map(|_| random_poly(random, variables, 6, 5, size));
        if random.u8(..4) == 0 {
            let common = random_poly(random, variables, 2, 3, 3);
            f = f.times(&common)?;
            g = g.times(&common)?;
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

/// Holds every method against the determinants, and the two general ones against each other.
fn assert_methods_agree(f: &Poly, g: &Poly) -> Step {
    let var = Var(0);
    let [f, g] = if f.degree(var) >= g.degree(var) { [f, g] } else { [g, f] };
    let count = g.degree(var) as usize;
    if count > 0 {
        let chain = resultant::by_remainder_sequence(f, g, var, count)?;
        assert!(checks::is_chain(&chain, f, g, var)?, "{f:?}, {g:?}");
        assert_eq!(Plan::new(f, g, var, count).run()?, chain, "{f:?}, {g:?}");
        assert_eq!(Plan::new(f, g, var, 1).run()?[0], chain[0], "{f:?}, {g:?}");
        assert!(same_up_to_sign(&f.resultant(g, var)?, &chain[0]));
        assert!(f.degree(var) < 2 || checks::is_discriminant(&f.discriminant(var)?, f, var)?);
    }
    Ok(())
}

#[test]
fn defective_chains_agree_with_their_determinants() {
    for_seeds(150, |random| {
        // Built from the bottom up, so that the remainders drop by several degrees at once.
        let mut lower = random_poly(random, 2, 1, 2, 3);
        let mut upper = &random_poly(random, 2, 1, 2, 3) + &poly("ba").pow(random.u32(1..4))?;
        for _ in 0..random.u8(1..3) {
            let quotient = &random_poly(random, 2, 1, 2, 3) + &sparse(&[(random.u32(1..4), -2)]);
            let next = &quotient.times(&upper)? + &lower;
            lower = std::mem::replace(&mut upper, next);
        }
        assert_methods_agree(&upper, &lower)?;
        assert_methods_agree(&(&upper + &lower), &upper)?;
        let [f, g] = [0; 2].map(|_| random_poly(random, 2, 3, 4, 3));
        assert_methods_agree(&inflated(&f, 3)?, &inflated(&g, 3)?)
    });
}

#[test]
fn unlucky_primes_and_points_change_nothing() -> Step {
    let first = crate::flint::next_prime(1 << 61);
    let second = crate::flint::next_prime(first);
    // Initials that vanish modulo the first primes, and chains that are defective only there.
    assert_methods_agree(&poly(&format!("{first}aaa + ab + 1")), &poly(&format!("{second}aab + a - b")))?;
    assert_methods_agree(&poly(&format!("aaaa + {first}aab + 1")), &poly(&format!("aaa + {second}a + {first}")))?;
    assert_methods_agree(&poly(&format!("aaa + ab + {first}")), &poly("aa + b"))?;
    // The same at one point of the grid.
    let vanishing = Poly::offset(Var(1), &(modular::first_node(first, 0) as i64 + 1).into());
    assert_methods_agree(&(&vanishing.times(&poly("aaa"))? + &poly("a + 1")), &poly("aa + b"))?;
    assert_methods_agree(&(&vanishing.times(&poly("aa"))? + &poly("aaaa + 1")), &poly("aaa + 2"))
}

#[test]
fn bounds_on_degrees_and_coefficients_hold_where_they_are_tight() -> Step {
    for bits in [14, 15, 20, 29, 30, 31, 60, 61, 62] {
        // The resultant is about the product of the norms' powers, just below a power of two.
        let large = (1i64 << bits) - 2;
        for (m, n) in [(1, 1), (2, 1), (2, 2), (3, 2), (3, 3)] {
            assert_methods_agree(&sparse(&[(m, large), (0, 1)]), &sparse(&[(n, 1), (0, -large)]))?;
        }
    }
    for (m, n) in [(3, 2), (4, 4), (5, 3)] {
        // Forms reach Bézout's bound, and high powers in the outer coefficients the other.
        let forms = [&poly("a + 2b + 1").pow(m)? + &poly("b").pow(m)?, &poly("a - b").pow(n)? + &poly("3")];
        assert_methods_agree(&forms[0], &forms[1])?;
        let outer = [&poly("ab").pow(m)? + &poly("a + 1"), &poly("a").pow(n)? + &poly("bbbbb + c")];
        assert_methods_agree(&outer[0], &outer[1])?;
    }
    Ok(())
}

#[test]
fn closed_forms_hold_with_missing_terms() -> Step {
    let texts = ["a", "ab + c", "aa", "aab + c", "aa + ab", "baa + ca + b", "aa - 2ab + bb", "aaab - c"];
    for f in texts {
        for g in texts {
            assert_methods_agree(&poly(f), &poly(g))?;
        }
    }
    Ok(())
}
