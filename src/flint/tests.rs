//! Holds the word-sized fast paths against GMP, and work in steps against FLINT's single calls.

use std::hash::BuildHasher;

use super::*;
use crate::scheduler::{Random, Step};

/// Numbers on both sides of each fast path's limit.
fn near_a_limit(random: &mut Random) -> Int {
    let bits = [0, 5, 30, 31, 32, 61, 62, 63, 64, 130][random.usize(..10)];
    let size = &(&Int::ONE << bits) + &random.i64(-2..=2).into();
    if random.bool() { -&size } else { size }
}

fn in_gmp(value: &Rat) -> rug::Rational {
    (value.numerator().to_rug(), value.denominator().to_rug()).into()
}

#[test]
fn arithmetic_agrees_with_gmp() {
    let mut random = Random::with_seed(1);
    for _ in 0..20_000 {
        let [a, b, c, d] = std::array::from_fn(|_| near_a_limit(&mut random));
        assert_eq!(a.gcd(&b).to_rug(), a.to_rug().gcd(&b.to_rug()));
        let mut sum = c.clone();
        sum.add_product(&a, &b);
        assert_eq!(sum.to_rug(), c.to_rug() + a.to_rug() * b.to_rug());
        if b.is_zero() || c.is_zero() || d.is_zero() {
            continue;
        }
        let x = Rat::new(&a, &b);
        let y = Rat::new(&c, &d);
        assert_eq!(in_gmp(&(&x + &y)), in_gmp(&x) + in_gmp(&y));
        assert_eq!(in_gmp(&(&x - &y)), in_gmp(&x) - in_gmp(&y));
        assert_eq!(in_gmp(&(&x * &y)), in_gmp(&x) * in_gmp(&y));
        assert_eq!(in_gmp(&(&x / &y)), in_gmp(&x) / in_gmp(&y));
        assert_eq!(x.cmp(&y), in_gmp(&x).cmp(&in_gmp(&y)));
        assert!((y.to_f64() / in_gmp(&y).to_f64() - 1.0).abs() < 1e-15);
    }
}

/// Also requires the one form of the value, on which equality and hashing rest.
fn assert_is(found: &Int, expected: rug::Integer) {
    let expected = Int::from(&expected);
    assert_eq!(*found, expected);
    assert_eq!(found.small(), expected.small());
    assert_eq!(rustc_hash::FxBuildHasher.hash_one(found), rustc_hash::FxBuildHasher.hash_one(&expected));
}

#[test]
fn integers_agree_with_gmp() {
    let mut random = Random::with_seed(2);
    for _ in 0..10_000 {
        let [a, b] = std::array::from_fn(|_| near_a_limit(&mut random));
        let x = a.to_rug();
        let y = b.to_rug();
        assert_is(&(&a + &b), x.clone() + &y);
        assert_is(&(&a - &b), x.clone() - &y);
        assert_is(&(&a * &b), x.clone() * &y);
        assert_is(&-&a, -x.clone());
        assert_is(&a.abs().sqrt(), x.clone().abs().sqrt());
        assert_eq!(a.cmp(&b), x.cmp(&y));
        assert_eq!(a.bits(), u64::from(x.significant_bits()));
        assert_eq!(Int::parse(&x.to_string()), Some(a.clone()));
        let shift = [0, 1, 30, 31, 60, 61, 62, 63, 64, 200][random.usize(..10)];
        assert_is(&(&a << shift), x.clone() << shift as u32);
        assert_is(&(&a >> shift), x.clone() >> shift as u32);
        let exponent = random.u32(1..6);
        assert_is(&a.pow(exponent), rug::ops::Pow::pow(x.clone(), exponent));
        assert_eq!(a.pow(exponent).exact_root(exponent).map(|root| root.abs()), Some(a.abs()));
        assert_eq!(a.is_multiple_of(&b), x.is_divisible(&y));
        if !b.is_zero() {
            assert_is(&(&a * &b).div_exact(&b), x.clone());
            assert_is(&a.div_floor(&b), x.clone().div_rem_floor(y.clone()).0);
            assert_is(&a.lcm(&b).abs(), x.clone().lcm(&y));
            let quotient = Rat::new(&a, &b);
            assert_is(
                &quotient.floor_at(shift as i64),
                (in_gmp(&quotient) >> shift as u32).floor().into_numer_denom().0,
            );
            assert_is(
                &quotient.floor_at(-(shift as i64)),
                (in_gmp(&quotient) << shift as u32).floor().into_numer_denom().0,
            );
            let other = Rat::from(b.clone());
            let simplest = quotient.simplest_between(&other);
            assert!((&quotient).min(&other) <= &simplest && &simplest <= (&quotient).max(&other));
        }
    }
}

#[test]
fn only_digits_are_read_as_an_integer() {
    for text in ["", "-", "1_000", "1 000", " 1", "0x10", "100000000000000000000_0"] {
        assert_eq!(Int::parse(text), None, "{text}");
    }
}

fn random_dense(random: &mut Random, length: usize) -> Dense {
    let mut coefficient = |_| if random.bool() { Int::ZERO } else { near_a_limit(random) };
    Dense::new((0..length).map(&mut coefficient).chain([Int::from(-3)]).collect())
}

#[test]
fn shifts_and_divisions_in_steps_agree_with_flint() -> Step {
    let mut random = Random::with_seed(3);
    for length in 0..80 {
        let f = random_dense(&mut random, length);
        let g = random_dense(&mut random, length % 7);
        assert_eq!(f.times(&g)?.long_division(&g)?, f);
        let mut at_once = f.coefficients().to_vec();
        let mut by_rows = at_once.clone();
        Dense::shift_by_one(&mut at_once)?;
        Dense::shift_by_rows(&mut by_rows)?;
        assert_eq!(at_once, by_rows);
    }
    Ok(())
}

#[test]
fn signs_at_and_beside_a_root_agree_with_horners_rule() -> Step {
    let mut random = Random::with_seed(4);
    for length in [0, 1, 2, 5, 9, 200].repeat(8) {
        let root = Rat::new(&near_a_limit(&mut random), &Int::from(3).pow(random.u32(..200)));
        let f = random_dense(&mut random, length)
            .times(&Dense::new(vec![-root.numerator(), root.denominator().clone()]))?;
        let nudge = Rat::dyadic(&Int::ONE, -100);
        for x in [&root - &nudge, &root + &nudge, root, Rat::ZERO, Rat::from(-1)] {
            let mut value = Int::ZERO;
            let mut scale = Int::ONE;
            for coefficient in f.coefficients().iter().rev() {
                value = &(&value * x.numerator()) + &(coefficient * &scale);
                scale *= x.denominator();
            }
            assert_eq!(f.sign_at(&x), value.sign());
            assert_eq!(f.sign_in_steps(&x)?, value.sign());
        }
    }
    Ok(())
}

#[test]
fn a_prime_that_divides_the_leading_coefficient_shows_nothing() -> Step {
    let dense = |coefficients: &[i64]| Dense::new(coefficients.iter().map(|&c| c.into()).collect());
    let common = dense(&[1, 7]);
    assert!(!common.times(&dense(&[1, 1]))?.is_coprime_modulo(&common.times(&dense(&[2, 1]))?, 7)?);
    assert!(dense(&[1, 1]).is_coprime_modulo(&dense(&[2, 1]), 7)?);
    Ok(())
}
