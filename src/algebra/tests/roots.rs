//! Real roots of integer polynomials, and their comparison.

use super::*;
use crate::algebra::{Enclosure, Factor};

#[test]
fn integer_roots_agree_with_qqbar() {
    for_seeds(200, |random| {
        let size = [4, 1 << 50][random.usize(..2)];
        let [f, g] = [0; 2].map(|_| random_poly(random, 1, 4, 4, size));
        let product = if random.bool() { f.times(&g)? } else { f.times(&g)?.times(&g)? };
        if !product.is_constant() {
            let roots = Real::roots_of(&product.to_dense())?;
            let expected = Exact::real_roots(&product.to_dense());
            assert_eq!(roots.len(), expected.len());
            for (root, exact) in roots.iter().zip(&expected) {
                let Enclosure { low, high } = root.bounds(200)?;
                assert!(oracle_sign(&Poly::offset(Var(0), &low), &[exact]).is_ge());
                assert!(oracle_sign(&Poly::offset(Var(0), &high), &[exact]).is_le());
                assert!(root.compare(&root.minimal()?)?.is_eq());
            }
        }
        Ok(())
    });
}

/// Polynomials whose roots are close, repeated, on bisection points, or near the root bound.
fn awkward_polynomials() -> Step<Vec<Poly>> {
    let mut polys = Vec::new();
    for (degree, size) in [(3, 10), (5, 1000), (9, 1 << 20), (14, 127)] {
        let square = sparse(&[(1, size), (0, -1)]).pow(2)?.scale(&2.into());
        // Mignotte's two close roots, and two close ones that are not real.
        polys.extend([&sparse(&[(degree, 1)]) - &square, &sparse(&[(degree, 1)]) + &square]);
    }
    for degree in [3, 4, 7, 12] {
        for constant in [1, -1, 255, 256, -257, i64::MAX] {
            polys.extend([sparse(&[(degree, 1), (0, -constant)]), sparse(&[(degree, constant), (0, -1)])]);
        }
        // With every coefficient at the limit, a root comes as near to the bound as it can.
        let lower: Vec<_> = (0..degree).map(|power| (power, 1 - (1i64 << (3 * (degree - power))))).collect();
        polys.push(&sparse(&lower) + &sparse(&[(degree, 1)]));
    }
    let wilkinson: Vec<Poly> = (-4..9).map(|root| sparse(&[(1, 4), (0, -root)])).collect();
    polys.extend([Poly::product(&wilkinson)?, &Poly::product(&wilkinson)? + &Poly::one()]);
    let near = &poly("aa - 2").scale(&Int::from(10).pow(40)) + &Poly::one();
    polys.extend([near.times(&poly("aa - 2"))?, near.pow(2)?.times(&poly("aaa - 2a"))?]);
    polys.push(poly("3a - 1").pow(3)?.times(&poly("aaa - 2").pow(2)?)?);
    Ok(polys)
}

fn assert_roots_are_exact(f: &Poly) -> Step {
    let line = line_of_dense(&f.to_dense())?;
    assert!(checks::agrees_with_sturm(&line, f, &tower::Tower::over([]))?, "{f:?}");
    let expected = Exact::real_roots(&f.to_dense());
    assert_eq!(line.roots.len(), expected.len(), "{f:?}");
    for (root, exact) in line.roots.iter().zip(&expected) {
        let Enclosure { low, high } = root.bounds(0)?;
        assert!(oracle_sign(&Poly::offset(Var(0), &low), &[exact]).is_ge(), "{f:?}");
        assert!(oracle_sign(&Poly::offset(Var(0), &high), &[exact]).is_le(), "{f:?}");
    }
    Ok(())
}

#[test]
fn awkward_roots_agree_with_sturm_and_qqbar() -> Step {
    awkward_polynomials()?.iter().try_for_each(assert_roots_are_exact)
}

#[test]
fn roots_of_quadratics_lie_in_their_intervals() {
    for_seeds(500, |random| {
        let [a, b, c] =
            [0; 3].map(|_| &(&Int::ONE << [0, 1, 31, 62, 200][random.usize(..5)]) + &random.i64(-3..2).into());
        // Nearly a square, or with one root tiny beside the other.
        let square = Poly::from_dense(&Dense::new(vec![b.clone(), a.clone()]), Var(0)).pow(2)?;
        let near_square = &square + &Poly::constant(random.i64(-2..=1));
        let lopsided = Poly::from_dense(&Dense::new(vec![c, b, -&a]), Var(0));
        [near_square, lopsided].iter().filter(|f| !f.is_constant()).try_for_each(assert_roots_are_exact)
    });
}

#[test]
fn rolles_theorem_finds_the_roots_that_descartes_rule_does() -> Step {
    let assert_agree = |f: &Poly| {
        let found = rolle::sparse_integer_roots(&f.to_dense(), &f.to_dense())?;
        let expected = dense_integer_roots(&f.to_dense())?;
        if found.simple {
            for Factor { poly: factor, multiplicity } in f.factors()?.iter() {
                assert!(*multiplicity == 1 || has_no_root(factor), "{f:?}");
            }
        }
        for root in &found.values {
            assert_eq!(root.as_rational().is_some(), root.minimal()?.as_rational().is_some(), "{f:?}");
        }
        assert_same_numbers(&found.values, &expected.values)
    };
    awkward_polynomials()?.iter().try_for_each(assert_agree)?;
    for_seeds(200, |random| {
        let [f, g] = [0; 2].map(|_| random_poly(random, 1, 12, 3, 4));
        let product = f.times(&g.pow(random.u32(..3))?)?;
        if product.is_constant() { Ok(()) } else { assert_agree(&product) }
    });
    Ok(())
}

fn has_no_root(f: &Poly) -> bool {
    Exact::real_roots(&f.to_dense()).is_empty()
}

#[test]
fn the_roots_of_a_multiplier_are_not_taken_for_the_polynomials() -> Step {
    let trinomial = sparse(&[(800, 1), (1, -800), (0, 799)]);
    let quotients = [
        trinomial.div_exact(&poly("a - 1"))?,
        sparse(&[(800, 1), (2, -3), (0, 2)]).div_exact(&poly("aa - 1"))?,
        sparse(&[(801, 1), (1, -3), (0, -2)]).div_exact(&poly("a + 1"))?,
        sparse(&[(800, 1), (1, 1), (0, 1)]).div_exact(&poly("aa + a + 1"))?,
    ];
    for quotient in quotients.map(|quotient| quotient.to_dense()) {
        assert!(rolle::sparse_multiple(&quotient)?.is_some_and(|multiple| multiple != quotient));
        let line = line_of_dense(&quotient)?;
        assert_same_numbers(&line.roots, &dense_integer_roots(&quotient)?.values)?;
        for (index, &sign) in line.signs.iter().enumerate() {
            assert_eq!(quotient.sign_at(&Real::between(line.roots[..index].last(), line.roots.get(index))?), sign);
        }
    }
    Ok(())
}

#[test]
fn isolation_between_bounds_holds_for_every_polynomial_between_them() {
    for_seeds(1500, |random| {
        let lower: Vec<i64> = (0..random.usize(2..7)).map(|_| random.i64(-40..40) * random.i64(0..4)).collect();
        let upper: Vec<i64> = lower.iter().map(|low| low + random.i64(0..3)).collect();
        let integers = |values: &[i64]| values.iter().map(|&value| Int::from(value)).collect::<Vec<_>>();
        let bracket = descartes::Bracket::between(integers(&lower), integers(&upper));
        if bracket.sign(lower.len() - 1).is_none_or(Sign::is_eq) {
            return Ok(());
        }
        let Some(descartes::Outcome::Isolated(intervals)) = bounded(300_000, || bracket.isolate())? else {
            return Ok(());
        };
        for _ in 0..4 {
            let member: Vec<i64> = lower.iter().zip(&upper).map(|(&low, &high)| random.i64(low..=high)).collect();
            let member = Dense::new(integers(&member));
            assert_eq!(Real::roots_of(&member)?.len(), intervals.len(), "{lower:?}, {upper:?}");
            for interval in &intervals {
                let signs =
                    [&interval.low, &interval.high].map(|end| member.sign_at(&Rat::dyadic(end, interval.exponent)));
                assert_eq!(signs, [interval.sign_below, interval.sign_below.reverse()]);
            }
        }
        Ok(())
    });
}

#[test]
fn numbers_that_floats_cannot_tell_apart_are_ordered() -> Step {
    let positive_root = |f: &Poly| Ok(Real::roots_of(&f.to_dense())?.pop().unwrap());
    let root_two = positive_root(&poly("aa - 2"))?;
    for bits in [40, 46, 48, 50, 52, 96, 400] {
        for nudge in [-1, 0, 1] {
            // Each has a factor in common with the other, which must not make them equal.
            let near = &poly("aa - 2").scale(&(&Int::ONE << bits)) - &Poly::constant(nudge);
            let root = positive_root(&near.times(&poly("aaa + 5"))?)?;
            assert_eq!(root.compare(&root_two)?, nudge.cmp(&0));
            assert_eq!(positive_root(&poly("aa - 2").times(&poly("aaa + 5"))?)?.compare(&root)?, 0.cmp(&nudge));
            // A rational that isolation does not notice.
            let third = positive_root(&poly("3a - 1").times(&poly("aaa + 5"))?)?;
            assert_eq!(
                third.compare(&(&fraction(1, 3) - &Rat::dyadic(&nudge.into(), -(bits as i64))).into())?,
                nudge.cmp(&0)
            );
        }
    }
    Ok(())
}
