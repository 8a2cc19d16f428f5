//! Integers, radicals, functions, arrays and data types.

use super::check_model;

const VALID: &str = "valid";
const FALSE: &str = "is false";
const OPEN: &str = "leaves open";
const CHANGES: &str = "where it has a value";
const DECLARATIONS: &str = "(declare-sort U 0) (declare-const i Int) (declare-const u U) (declare-const v U)
    (declare-fun f (U Real) Int) (declare-const a (Array Int Int))
    (declare-datatype Unit ((unit))) (declare-datatypes () ((Colour red green)))
    (declare-datatypes ((List 1)) ((par (T) ((nil) (cons (head T) (tail (List T)))))))
    (declare-datatypes (A B) ((Pair (pair (first A) (second B))) (Tree leaf (node (left Tree)))))";

fn verdict(formula: &str, entries: &str) -> String {
    let script = format!("{DECLARATIONS} (assert {formula}) (check-sat)");
    let result = check_model(script.as_bytes(), format!("({entries})").as_bytes(), None);
    result.map_or_else(|refusal| refusal.to_string(), |()| VALID.into())
}

/// Each row has an assertion, a model's entries, and a part of what is said of them.
fn assert_rows(rows: &[(&str, &str, &str)]) {
    for (formula, entries, cause) in rows {
        let verdict = verdict(formula, entries);
        assert!(verdict.contains(cause), "{formula} in {entries}: {verdict}");
    }
}

#[test]
fn closed_formulas_are_true_and_their_negations_false() {
    let formulas = [
        "(and (= (div 7 2) 3) (= (div -7 2) -4) (= (div 7 -2) -3) (= (div -7 -2) 4))",
        "(= 1 (mod 7 2) (mod -7 2) (mod 7 -2) (mod -7 -2) (rem -7 2) (- (rem 7 -2)))",
        "(and ((_ divisible 3) -6) (not ((_ divisible 4) 6)) (is_int 2e3) (not (is_int 1e-3)))",
        "(and (= (to_int -0.5) -1) (= (to_int (* 1000 (sqrt 2))) 1414) (= (to_int (- (sqrt 2))) -2))",
        "(and (is_int (sqrt 16)) (= (to_int (- (sqrt 16))) -4) (= (div (to_int (sqrt 17)) 2) 2))",
        "(and (= (^ -8 (/ 2 3)) 4) (= (^ -8 (/ -1 3)) -0.5) (= (pow 4 1.5) 8) (= (sqrt 0) 0))",
        "(and (= (sqrt (sqrt 2)) (^ 2 0.25)) (= (^ (- (sqrt 8)) (/ 1 3)) (- (sqrt 2))))",
        "(and (= (min 3 1.5 2) 1.5) (= (max 1 3 2) 3))",
        "(and (is-cons (cons 1 (as nil (List Real)))) ((_ is red) red) (distinct red green))",
        "(distinct (pair 1.0 red) (pair (to_real 2) red) (pair 1.0 green))",
        "(= (pair (sqrt 4) unit) (pair 2.0 unit))",
        "(= (left (node (as leaf (Tree Int U)))) (as leaf (Tree Int U)))",
        "(= 3 (match (pair 1 2) (((pair p q) (+ p q)))) (match green ((red 0) (c 3) (green 1))))",
        "(match (as nil (List Int)) (((cons h _) (> h 0)) (nil true)))",
        "(let ((h 5)) (= 6 (+ (match (pair 1 2) (((pair h _) h))) h)))",
        "(= 2 (select (store (store ((as const (Array Real Int)) 0) 2 1) (sqrt 4) 2) 2))",
    ];
    for formula in formulas {
        assert_rows(&[(formula, "", VALID), (&format!("(not {formula})"), "", FALSE)]);
    }
}

/// An array of zeros with ones at these indices is compared with an array of ones.
#[test]
fn stores_can_cover_only_a_finite_sort() {
    let to_unit = "((as const (Array Int Unit)) unit)";
    let from_unit = ["((as const (Array Unit Bool)) true)", "((as const (Array Unit Bool)) false)"];
    let rows: [(&str, &[&str], &str); 11] = [
        ("Bool", &["true", "false"], VALID),
        ("Bool", &["true", "true"], FALSE),
        ("Int", &["0", "1"], FALSE),
        ("Colour", &["red", "green"], VALID),
        ("Colour", &["red"], FALSE),
        ("(Pair Colour Unit)", &["(pair red unit)", "(pair green unit)"], VALID),
        ("(Pair Colour Bool)", &["(pair red true)", "(pair green true)", "(pair red false)"], FALSE),
        ("(List Unit)", &["(as nil (List Unit))", "(cons unit (as nil (List Unit)))"], FALSE),
        ("(Array Int Unit)", &[to_unit], VALID),
        ("(Array Unit Bool)", &from_unit, VALID),
        ("(Array Unit Bool)", &[from_unit[0], &format!("(store {} unit true)", from_unit[1])], FALSE),
    ];
    for (sort, indices, cause) in rows {
        let filled = |element| format!("((as const (Array {sort} Int)) {element})");
        let stored = indices.iter().fold(filled(0), |array, index| format!("(store {array} {index} 1)"));
        assert_rows(&[
            (&format!("(= {stored} {})", filled(1)), "", cause),
            (&format!("(= {} {stored})", filled(1)), "", cause),
        ]);
    }
}

#[test]
fn constants_and_functions() {
    let elements = "(define-fun u () U (as @U_0 U)) (define-fun v () U (as @U_1 U))";
    let function =
        &format!("{elements} (define-fun f ((p U) (q Real)) Int (ite (and (= p (as @U_0 U)) (= q 0.5)) 7 (- 1)))");
    let array = "(define-fun a () (Array Int Int) (store ((as const (Array Int Int)) 0) 1 2))";
    assert_rows(&[
        ("(= i -2)", "(define-fun i () Int (- 2))", VALID),
        ("true", "(define-fun i () Int 0.5)", "sort Int"),
        ("true", "(define-fun i () Int (sqrt 2))", "sort Int"),
        ("true", "(define-fun i () Real 0.5)", "declares i as Int"),
        ("true", "(define-fun a () (Array Int Int) ((as const (Array Int Int)) 0.5))", "sort Int"),
        ("true", "(define-fun f ((p U) (q Real)) Int q)", "sort Int"),
        ("true", "(define-fun f ((p U) (q Int)) Int q)", "other parameters"),
        ("true", "(define-fun i () Int (as @U_0 Int))", "unknown symbol"),
        ("(= u (as @U_0 U))", elements, "unknown symbol"),
        ("(distinct u v)", elements, VALID),
        ("(= u v)", elements, FALSE),
        ("(> (f u 0) 0)", elements, "needs a value for f"),
        ("(and (= (f u 0.5) 7) (= (f v 0.5) (f u 0) -1))", function, VALID),
        ("(= (f v 0.5) 7)", function, FALSE),
        ("(and (= a (store a 5 0) (store a 1 2)) (distinct a (store a 1 0)) (= (select a 1) 2))", array, VALID),
        ("(= a (store a 5 2))", array, FALSE),
        ("(forall ((w U)) (= w w))", elements, "has a quantifier"),
    ]);
}

#[test]
fn functions_outside_their_domains() {
    let refined = |name: &str, call: &str| {
        format!("(refine-fun {name} ((n Int) (d Int)) Int (ite (= d 0) (+ n 1) ({call} n d)))")
    };
    let root = |guard: &str| format!("(refine-fun sqrt ((n Real)) Real (ite {guard} 5.0 (sqrt n)))");
    let power = |exponent: &str| {
        let inner = format!("(ite (and (< n 0.0) (= e {exponent})) 5.0 (^ n e))");
        format!("(refine-fun ^ ((n Real) (e Real)) Real (ite (and (< n 0.0) (= e (/ 3.0 2.0))) n {inner}))")
    };
    let head = |result: &str, body: &str| format!("(refine-fun head ((x!0 (List Int))) {result} {body})");
    let nil = "(= (head (as nil (List Int))) 5)";
    let guarded = "(ite ((_ is cons) x!0) (head x!0) 5)";
    assert_rows(&[
        ("(= (div 1 0) 2)", &refined("div", "div"), VALID),
        ("(= (mod 1 0) 2)", &refined("mod", "mod"), VALID),
        ("(= (mod 1 0) 1)", &refined("mod", "mod"), FALSE),
        ("(= (mod 1 0) 2)", &refined("div", "div"), OPEN),
        ("true", &refined("div", "mod"), CHANGES),
        ("true", "(refine-fun div ((n Real) (d Real)) Real (ite (= d 0) 0.5 (div n d)))", CHANGES),
        ("(= (sqrt -1) (^ -2 0.5) (sqrt 25))", &root("(< n 0.0)"), VALID),
        ("(= (sqrt -1) 0)", "", OPEN),
        ("true", &root("(<= n 0.0)"), CHANGES),
        ("true", &root("(< 0.0 n)"), CHANGES),
        ("(and (= (^ -1 0.25) 5) (= (^ -2 1.5) -2))", &power("(/ 1.0 4.0)"), VALID),
        ("(= (^ -1 0.75) 5)", &power("(/ 1.0 4.0)"), OPEN),
        ("true", &power("(/ 1.0 3.0)"), CHANGES),
        (nil, &head("Int", guarded), VALID),
        (nil, "", OPEN),
        ("(= (head (as nil (List Real))) 5)", &head("Int", guarded), OPEN),
        (nil, &head("Real", guarded), CHANGES),
        (nil, &head("Int", "(ite ((_ is nil) x!0) (head x!0) 5)"), CHANGES),
        (nil, &head("Int", "5"), CHANGES),
    ]);
}

#[test]
fn deep_values_are_compared_or_refused() {
    let list = |depth| format!("{}(as nil (List Int)){}", "(cons 1 ".repeat(depth), ")".repeat(depth));
    assert_eq!(verdict(&format!("(distinct {} {})", list(999), list(998)), ""), VALID);
    assert!(verdict(&format!("(is-cons {})", list(20_000)), "").contains("too deeply"));
}

#[test]
fn no_model_is_accepted_under_strict_domains() {
    let model = b"((refine-fun / ((n Real) (d Real)) Real (ite (= d 0.0) 5.0 (/ n d))))";
    for (value, is_accepted) in [("true", false), ("false", true)] {
        let script = format!("(set-option :strict-domains {value}) (assert (= (/ 1.0 0.0) 5.0)) (check-sat)");
        assert_eq!(check_model(script.as_bytes(), model, None).is_ok(), is_accepted);
    }
}
