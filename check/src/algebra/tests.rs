//! Tests of the arithmetic, and the means to write polynomials in other tests.

use std::cmp::Ordering;

use dashu_int::IBig;
use fastrand::Rng;

use super::division::{exact_quotient, pseudo_quotient, pseudo_remainder};
use super::modular::Field;
use super::{Monomial, Poly, Power, Signs, Term, Var, subresultants};
use crate::meter;

pub(crate) fn var(name: &str) -> Var {
    Var(u32::from(name.as_bytes()[0] - b'a'))
}

/// Reads a sum of terms such as `3xy^2-z+1`, or a product of such sums with `*` between them.
pub(crate) fn poly(text: &str) -> Poly {
    let sum = |text: &str| {
        Poly::from_terms(text.replace('-', "+-").split('+').filter(|part| !part.is_empty()).map(term).collect())
    };
    text.split('*').map(sum).reduce(|left, right| left.times(&right).unwrap()).unwrap()
}

fn term(text: &str) -> Term {
    let starts: Vec<usize> = text.match_indices(char::is_alphabetic).map(|(at, _)| at).chain([text.len()]).collect();
    let coefficient = match &text[..starts[0]] {
        "" => IBig::ONE,
        "-" => IBig::NEG_ONE,
        digits => digits.parse().unwrap(),
    };
    let power = |text: &str| Power { var: var(text), exponent: text.get(2..).map_or(1, |n| n.parse().unwrap()) };
    let powers = starts.windows(2).map(|ends| power(&text[ends[0]..ends[1]])).collect();
    Term { coefficient, monomial: Monomial::new(powers).unwrap() }
}

pub(crate) fn random_poly(rng: &mut Rng, variables: &[Var], most_degree: u32, terms: usize) -> Poly {
    let mut term = |_| {
        let powers = variables.iter().map(|&var| Power { var, exponent: rng.u32(..=most_degree) }).collect();
        Term { coefficient: rng.i32(-3..=3).into(), monomial: Monomial::new(powers).unwrap() }
    };
    Poly::from_terms((0..terms).map(&mut term).collect())
}

/// From the definition, by Laplace's expansion.
pub(crate) fn plain_psc(f: &Poly, g: &Poly, var: Var, index: u32) -> Poly {
    let (f, g) = (f.coefficients(var).unwrap(), g.coefficients(var).unwrap());
    let (f_rows, g_rows) = (g.len() - 1 - index as usize, f.len() - 1 - index as usize);
    let row = |coefficients: &[Poly], shift: usize| {
        let entries = std::iter::repeat_n(Poly::zero(), shift).chain(coefficients.iter().rev().cloned());
        entries.chain(std::iter::repeat(Poly::zero())).take(f_rows + g_rows).collect()
    };
    let rows: Vec<Vec<Poly>> = (0..f_rows).map(|at| row(&f, at)).chain((0..g_rows).map(|at| row(&g, at))).collect();
    determinant(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

fn determinant(rows: &[&[Poly]]) -> Poly {
    let mut sum = Poly::constant(u8::from(rows.is_empty()).into());
    for (place, row) in rows.iter().enumerate().filter(|(_, row)| !row[0].is_zero()) {
        let minor: Vec<&[Poly]> = rows[..place].iter().chain(&rows[place + 1..]).map(|row| &row[1..]).collect();
        let product = row[0].times(&determinant(&minor)).unwrap();
        sum = if place % 2 == 0 { sum.add(&product) } else { sum.sub(&product) };
    }
    sum
}

#[test]
fn sign_sets_hold_just_the_signs_of_their_numbers() {
    use Signs as S;
    let all = [S::NONE, S::LT, S::EQ, S::LE, S::GT, S::NE, S::GE, S::ANY];
    let numbers = |signs: S| (-2..=2_i32).filter(move |number| signs.allows(number.cmp(&0)));
    let signs_of = |values: Vec<i32>| values.iter().fold(S::NONE, |signs, value| signs | S::only(value.cmp(&0)));
    for left in all {
        assert_eq!(left.flipped(), signs_of(numbers(left).map(|a| -a).collect()));
        for exponent in 1..4 {
            assert_eq!(left.power(exponent), signs_of(numbers(left).map(|a| a.pow(exponent)).collect()));
        }
        for right in all {
            let pairs = || numbers(left).flat_map(|a| numbers(right).map(move |b| (a, b)));
            assert_eq!(left.plus(right), signs_of(pairs().map(|(a, b)| a + b).collect()));
            assert_eq!(left.times(right), signs_of(pairs().map(|(a, b)| a * b).collect()));
        }
    }
}

#[test]
fn normal_forms() {
    for (text, expected, sign) in [
        ("6x+4", "3x+2", Ordering::Greater),
        ("6x-9y", "3y-2x", Ordering::Less),
        ("-7", "1", Ordering::Less),
        ("0", "0", Ordering::Equal),
        ("6x^2+10x+15", "6x^2+10x+15", Ordering::Greater),
    ] {
        let normalized = poly(text).normalized().unwrap();
        assert_eq!((normalized.poly, normalized.sign), (poly(expected), sign), "{text}");
    }
}

#[test]
fn products_and_divisions_agree() {
    let mut rng = Rng::with_seed(1);
    let x = var("x");
    for _ in 0..60 {
        let [f, g, h] = [9, 9, 3].map(|terms| random_poly(&mut rng, &[x, var("y")], 3, terms));
        let product = f.times(&g).unwrap();
        assert_eq!(f.times(&g.add(&h)).unwrap(), product.add(&h.times(&f).unwrap()));
        assert_eq!(h.pow(3).unwrap(), h.times(&h).unwrap().times(&h).unwrap());
        assert_eq!(exact_quotient(&product, &g).unwrap(), Some(f.clone()));
        assert_eq!(exact_quotient(&product.add(&poly("1")), &g).unwrap(), None);
        if (1..=f.degree(x)).contains(&h.degree(x)) {
            let (quotient, rest) = (pseudo_quotient(&f, &h, x).unwrap(), pseudo_remainder(&f, &h, x).unwrap());
            let multiplier = h.initial(x).pow(f.degree(x) - h.degree(x) + 1).unwrap();
            assert_eq!(f.times(&multiplier).unwrap(), quotient.times(&h).unwrap().add(&rest));
            assert!(rest.degree(x) < h.degree(x));
        }
    }
}

#[test]
fn subresultants_have_the_determinants_as_initials() {
    let mut rng = Rng::with_seed(2);
    let x = var("x");
    for _ in 0..120 {
        // Few terms give gaps in the sequence, and common factors.
        let [f, g] = [3, 3].map(|terms| random_poly(&mut rng, &[x, var("y")], 5, terms));
        if f.degree(x) == 0 || g.degree(x) == 0 {
            continue;
        }
        let chain = subresultants(&f, &g, x).unwrap();
        for index in 0..f.degree(x).min(g.degree(x)) {
            let found = chain.iter().find(|poly| poly.degree(x) == index).map_or(Poly::zero(), |poly| poly.initial(x));
            let expected = plain_psc(&f, &g, x, index);
            assert!(found == expected || found == expected.neg(), "{f:?} {g:?} {index}");
        }
    }
}

/// With a small prime, leading coefficients often vanish. The sign matters too.
#[test]
fn modular_coefficients_are_the_determinants() {
    let mut rng = Rng::with_seed(6);
    let field = Field::of_order(41).unwrap();
    let x = var("x");
    for _ in 0..200 {
        let [f, g] = [(); 2].map(|()| {
            let length = rng.usize(2..6);
            (0..length).map(|_| IBig::from(rng.choice([41, -41, 1, 2, -3, 50]).unwrap())).collect::<Vec<_>>()
        });
        let image = |coefficients: &[IBig]| coefficients.iter().map(|value| field.reduce(value)).collect();
        for index in 0..f.len().min(g.len()) - 1 {
            let expected = plain_psc(&Poly::univariate(x, &f), &Poly::univariate(x, &g), x, index as u32);
            let expected = field.reduce(&expected.as_constant().unwrap());
            assert_eq!(field.psc(image(&f), image(&g), index), Ok(expected), "{f:?} {g:?} {index}");
        }
    }
}

#[test]
fn primes_are_told_from_strong_pseudoprimes() {
    for order in 38..3000_u64 {
        assert_eq!(Field::of_order(order).is_some(), (2..order).all(|divisor| order % divisor != 0), "{order}");
    }
    assert!(Field::of_order((1 << 61) - 1).is_some());
    assert!(Field::of_order(3_825_123_056_546_413_051).is_none());
}

#[test]
fn a_common_factor_is_never_missed_modulo_the_prime() {
    let coprime = |f, g| Field::MERSENNE.shows_coprime(&poly(f), &poly(g), var("x")).unwrap();
    assert!(coprime("x^3-2", "x^2-2"));
    assert!(!coprime("x-1*x^2+3", "x-1*x+5"));
    assert!(!coprime("2305843009213693951x+1*x+2", "2305843009213693951x+1"));
    assert!(!coprime("x^2-y", "x-1"));
}

#[test]
fn absurd_work_is_refused() {
    assert!(poly("x^4000000000").times(&poly("x^4000000000")).is_err());
    assert!(poly("x^4000000000").coefficients(var("x")).is_err());
    meter::renew(10_000_000);
    assert!(poly("x+y+3").pow(1_000_000).is_err());
    meter::renew(meter::ALLOWANCE);
    meter::interrupt_when(Some(std::sync::Arc::new(|| true)));
    assert_eq!(meter::spend(1).unwrap_err().to_string(), "the check was interrupted");
}

/// The checker trusts its integers. Their transforms start at some thousand words, where runs of ones make long
/// carries and runs of zeros make empty operands.
#[test]
fn immense_integers_multiply_and_divide_as_shifts_do() {
    let run_of_ones = |length: usize, shift: usize| ((IBig::ONE << length) - 1u8) << shift;
    let mut random = Rng::with_seed(1);
    for round in 0..40 {
        let mut bits = || random.usize(1..1 << 20);
        let (length, shift) = if round % 2 == 0 { (bits(), bits()) } else { (1, bits() + (1 << 19)) };
        let divisor = run_of_ones(length, shift);
        let quotient = run_of_ones(bits(), bits()) + run_of_ones(bits() >> (round % 20), 0);
        let product = ((&quotient << length) - &quotient) << shift;
        assert!(&quotient * &divisor == product, "round {round}");
        assert!((product + &divisor - 1u8) / &divisor == quotient, "round {round}");
    }
}
