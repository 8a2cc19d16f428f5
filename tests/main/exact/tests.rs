//! The oracle against values that are known without it.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::*;

#[test]
fn signs_and_reciprocals_agree_with_floats_in_every_field() {
    let mut random = fastrand::Rng::with_seed(0);
    for field in &FIELDS {
        let minimal = field.minimal_polynomial();
        assert!(field.approximate(&minimal).to_f64().abs() < 1e-14, "{field:?}");
        for _ in 0..50 {
            let number = Number::new((1..minimal.coefficients().len()).map(|_| random.i32(-9..=9)));
            assert_eq!(field.sign(&number), field.approximate(&number).cmp0(), "{number:?} in {field:?}");
            if !number.is_zero() {
                assert_eq!(field.product(&number, &field.reciprocal(&number)), Number::constant(1));
            }
        }
    }
}

#[test]
fn a_number_is_placed_among_repeated_roots() {
    let point = Point::new(&FIELDS[0]);
    let polynomial = point.polynomial_in("x", &tree!("(* (^ (- (* x x) 2) 2) (- x 1) (+ (* x x) 1))")).unwrap();
    let table = [
        ("(- 2)", [Less, Less, Less]),
        ("(- alpha)", [Equal, Less, Less]),
        ("1", [Greater, Equal, Less]),
        ("1.25", [Greater, Greater, Less]),
        ("alpha", [Greater, Greater, Equal]),
    ];
    for (x, expected) in table {
        let number = point.number(&tree!("{x}")).unwrap();
        assert_eq!([0, 1, 2].map(|index| point.field.compare_with_root(&number, &polynomial, index)), expected, "{x}");
    }
}

#[test]
fn formulas_have_their_truth_values() {
    let model = "((define-fun a () Real (- (/ 1.0 2.0))) (define-fun b () Real (root-obj (+ (^ x 2) (- 3)) 2))
        (refine-fun / ((n Real) (d Real)) Real (ite (= d 0.0) (ite (= n 1.0) 5.0 0.0) (/ n d))))";
    let point = Point::of_model(&FIELDS[0], &tree!("{model}"));
    let table = [
        ("(= (/ 1 (+ alpha 1)) (- alpha 1))", Some(true)),
        ("(< alpha 1.41421356237309504880168872420969807)", Some(false)),
        ("(let ((a 1) (c a)) (= (+ a c) (abs c)))", Some(true)),
        ("(forall ((r Bool)) (= r (> (/ (ite r 1 2) 0) 0)))", Some(true)),
        ("(exists ((r Bool)) (forall ((r Bool)) r))", Some(false)),
        ("(exists ((a Real)) (< a 0))", Some(true)),
        ("(exists ((a Real)) (> a 0))", None),
        ("(forall ((a Real)) (< a 0))", None),
        ("(and (> b 0) (> a 0))", Some(false)),
        ("(or (> b 0) (> a 0))", None),
        ("(has-root a 0.25)", Some(true)),
    ];
    for (formula, truth) in table {
        assert_eq!(point.truth(&tree!("{formula}")), truth, "{formula}");
    }
}
