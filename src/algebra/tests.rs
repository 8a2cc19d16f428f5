//! Holds each fast routine against a plain twin.

use super::modular::Plan;
use super::ring::Embedding;
use super::testing::{poly, random_poly};
use super::*;
use crate::flint::oracle::Exact;
use crate::limits::{Random, Step};

fn for_seeds(count: u64, check: impl Fn(&mut Random) -> Step) {
    (0..count).for_each(|seed| check(&mut Random::with_seed(seed)).unwrap());
}

fn same_up_to_sign(a: &Poly, b: &Poly) -> bool {
    a == b || *a == -b
}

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

#[test]
fn factors_agree_with_flint_and_multiply_back() {
    for_seeds(300, |random| {
        let [f, g] = [0; 2].map(|_| random_poly(random, 3, 3, 3, 5));
        let product = if random.bool() { f } else { f.times(&g)?.times(&g)? };
        if !product.is_constant() {
            let factors = product.factors()?;
            assert_eq!(factors.len(), factor::by_flint(&product)?.len());
            let powers = factors.iter().map(|(factor, power)| factor.pow(*power)).collect::<Step<Vec<_>>>()?;
            assert_eq!(Poly::product(&powers)?, product.normalized());
        }
        Ok(())
    });
}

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

fn oracle_sign(poly: &Poly, values: &[&Exact]) -> Sign {
    let mut sum = Exact::integer(&Int::ZERO);
    for term in poly.terms() {
        let mut product = Exact::integer(&term.coefficient);
        for &(var, power) in term.monomial.powers() {
            (0..power).for_each(|_| product.multiply(values[var.index()]));
        }
        sum.add(&product);
    }
    sum.sign()
}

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

/// The number as `qqbar` has it.
fn exact(value: &Real) -> Step<Exact> {
    let (poly, index) = match value.minimal()? {
        Real::Rational(value) => (Poly::offset(Var(0), &value).to_dense(), 0),
        irrational => irrational.indexed_root()?.unwrap(),
    };
    Ok(Exact::real_roots(&poly).swap_remove(index))
}

#[test]
fn signs_and_roots_over_towers_agree_with_qqbar() {
    for_seeds(150, |random| {
        let (mut point, mut values, mut definitions) = (Point::default(), Vec::new(), Vec::new());
        for var in (0..3).map(Var) {
            let [f, g] =
                [0; 2].map(|_| &random_poly(random, var.0 + 1, 2, 3, 3) + &Poly::variable(var).pow(2).unwrap());
            let definition = [f.clone(), f.times(&g)?, f.times(&f)?][random.usize(..3)].clone();
            let line = point.line(&definition, var)?;
            for (index, &sign) in line.signs.iter().enumerate() {
                point.set_rational(var, Real::between(line.roots[..index].last(), line.roots.get(index))?)?;
                assert_eq!(point.exact_sign(&definition)?, sign);
            }
            let value = random.choice(&line.roots).cloned().unwrap_or(Rat::new(&1.into(), &3.into()).into());
            point.set(var, &value)?;
            values.push(exact(&value)?);
            assert!(line.roots.is_empty() || point.sign(&definition)?.is_eq());
            definitions.extend([f, g]);
        }
        let values: Vec<&Exact> = values.iter().collect();
        for definition in definitions {
            let probe = &definition.times(&random_poly(random, 3, 1, 2, 3))? + &random_poly(random, 3, 1, 1, 1);
            assert_eq!(point.sign(&definition)?, oracle_sign(&definition, &values));
            assert_eq!(point.sign(&probe)?, oracle_sign(&probe, &values));
        }
        Ok(())
    });
}

#[test]
fn equal_numbers_with_different_definitions_compare_equal() -> Step {
    let root_two = Real::roots_of(&poly("aa - 2").to_dense())?.remove(1);
    let point = Point::from_values([root_two.clone()])?;
    // (b - a)(b - 3), in a form that hides the factors.
    let line = point.line(&poly("bb - ab - 3b + 3a + aa - 2"), Var(1))?;
    assert!(line.roots[0].compare(&root_two)?.is_eq());
    assert!(line.roots[1].compare(&Rat::from(3).into())?.is_eq());
    assert!(point.line(&poly("aab - 2b"), Var(1))?.is_nullified());
    Ok(())
}

#[test]
fn the_float_filter_and_intervals_agree_with_exact_signs() {
    for_seeds(2000, |random| {
        let f = random_poly(random, 8, 3, 12, 4);
        let scale = [0, 3, 700][random.usize(..3)];
        let mut fraction =
            || &Rat::dyadic(&random.i64(-3..4).into(), random.i64(-scale..=scale)) / &random.i64(1..4).into();
        let values: Vec<Rat> = (0..8).map(|_| fraction()).collect();
        let mut sum = Rat::ZERO;
        for term in f.terms() {
            let powers = term.monomial.powers().iter().map(|&(var, power)| values[var.index()].pow(power));
            sum += &powers.fold(term.coefficient.clone().into(), |product: Rat, power| &product * &power);
        }
        let point = Point::from_values(values.iter().cloned().map(Real::from))?;
        assert_eq!((point.sign(&f)?, point.exact_sign(&f)?), (sum.sign(), sum.sign()));
        assert!(Interval::of_poly(&f, |var| Interval::of_rational(&values[var.index()])).signs().allows(sum.sign()));
        Ok(())
    });
}

#[test]
fn samples_are_simple() -> Step {
    let number = |a: i64, b: i64| Real::from(Rat::new(&a.into(), &b.into()));
    let between = |low, high| Real::between(Some(&low), Some(&high)).map(|sample| sample.to_string());
    assert_eq!(between(number(-1, 3), number(1, 9))?, "0");
    assert_eq!(between(number(-9, 1), number(-2, 1))?, "-3");
    assert_eq!(between(number(1, 3), number(1, 2))?, "3/8");
    Ok(())
}
