//! Scripts and their replies.

use crate::replies;

fn check(table: &[(&str, &str)]) {
    for (script, expected) in table {
        assert_eq!(
            replies(&format!("(declare-const x Real)(declare-const y Real)(declare-const p Bool)\n{script}")),
            *expected,
            "{script}"
        );
    }
}

#[test]
fn terms_have_their_standard_meanings() {
    let valid = [
        "(= (- 10 1 2) 7 (/ 28 2 2) (abs -7) (to_real 7))",
        "(= (^ 2 (- 2)) 0.25)",
        "(= (=> p false p) (xor p (not p)) (equiv p p) (implies false p))",
        "(let ((x y) (y x)) (= (- x y) (- (- y x))))",
        "(=> (< 0 x y 1) (distinct (* x y) x y))",
        "(=> (= x y) (= (/ x 0) (/ y 0)))",
        "(=> (distinct y 0) (= (* y (/ x y)) x))",
        "(>= (ite (ite p (< x 0) (> 0 x)) (- x) x) 0)",
        "(= (root-obj (+ (^ x 2) (- 2)) 2) (root-of-with-interval (coeffs (- 2) 0 1) 1.0 (/ 3.0 2.0)))",
        "(forall ((z Real) (q Bool)) (exists ((w Real)) (= q (> (* w w w) z))))",
    ];
    valid.iter().for_each(|formula| check(&[(&format!("(assert (not {formula}))(check-sat)"), "unsat")]));
    check(&[
        (
            "(define-sort R () Real)(define-const two R 2)(define-fun f ((a R)) R (* two a))(assert (= (f (f x)) 1))(check-sat)(get-value (x))",
            "sat ((x (/ 1.0 4.0)))",
        ),
        (
            "(assert (and (= (/ 1 x) 5) (= x y 0) p))(check-sat)(get-model)",
            "sat ( (define-fun x () Real 0.0) (define-fun y () Real 0.0) (define-fun p () Bool true) \
          (refine-fun / ((n Real) (d Real)) Real (ite (= d 0.0) (ite (= n 1.0) 5.0 0.0) (/ n d))) )",
        ),
        (
            "(assert (forall ((z Real)) (>= (+ (* z z) (* x z) 1) 0)))(assert (>= x 2))(check-sat)(get-value (x))",
            "sat ((x 2.0))",
        ),
    ]);
}

#[test]
fn a_vanishing_coefficient_does_not_hide_the_constant_term() {
    let script = "(set-option :engine mcsat)(set-option :simplify false)(declare-const u Real)(declare-const v Real)\
        (assert (= (+ x y) 0))(assert (< (+ (* u (+ x y)) (* v x)) 0))(check-sat)";
    check(&[(script, "sat")]);
}

#[test]
fn the_stack_scopes_assertions_and_names() {
    check(&[
        (
            "(push 2)(assert (< (* x x) 0))(check-sat)(pop 1)(check-sat)(get-info :assertion-stack-levels)",
            "unsat sat (:assertion-stack-levels 1)",
        ),
        ("(push)(declare-const z Real)(pop)(declare-const z Bool)(assert z)(check-sat)", "sat"),
        (
            "(set-option :global-declarations true)(push)(declare-const z Real)(pop)(reset-assertions)(assert (> z x))(check-sat)",
            "sat",
        ),
        ("(assert false)(reset)(declare-const x Bool)(check-sat)", "sat"),
        (
            "(set-option :print-success true)(push)(echo \"a \"\"b\"\"\")(get-option :print-success)(exit)(check-sat)",
            "success success \"a \"\"b\"\"\" true success",
        ),
        (
            "(set-option :produce-assertions true)(assert (! (> x 1) :named big))(check-sat)(get-assignment)(get-assertions)",
            "sat ((big true)) ((! (> x 1) :named big))",
        ),
        ("(set-option :no-such-thing 1)(get-info :name)", "unsupported (:name \"cyclad\")"),
    ]);
}

#[test]
fn cores_are_small_with_every_engine() {
    for engine in ["auto", "ccd", "mcsat", "linear", "intervals"] {
        let script = format!(
            "(set-option :engine {engine})(assert (! (> y 5) :named idle))(assert (! (> (* x x) 4) :named |far out|))\
             (check-sat-assuming (p (< (- 1) x 1)))(get-unsat-core)(get-unsat-assumptions)"
        );
        check(&[(&script, "unsat (|far out| (< (- 1) x 1)) ((< (- 1) x 1))")]);
    }
}

#[test]
fn optima_are_attained_approached_or_unbounded() {
    check(&[
        (
            "(assert (<= -3 x 2))(maximize (* x x))(minimize x)(check-sat)(get-objectives)",
            "sat (objectives ((* x x) 9.0) (x (- 3.0)) )",
        ),
        (
            "(assert (and (> x 0) (= (* x y) 1)))(minimize y)(check-sat)(get-objectives)",
            "sat (objectives (y epsilon) )",
        ),
        (
            "(assert (< x 2))(maximize x)(minimize y)(check-sat)(get-objectives)",
            "sat (objectives (x (+ 2.0 (* (- 1.0) epsilon))) (y (* (- 1) oo)) )",
        ),
        (
            "(assert (<= (* x x) 2))(maximize x)(check-sat)(get-objectives)",
            "sat (objectives (x (root-of-with-ordering (coeffs (- 2) 0 1) 1)) )",
        ),
        (
            "(assert (exists ((z Real)) (= x (* z z))))(minimize x)(check-sat)(get-objectives)",
            "sat (objectives (x 0.0) )",
        ),
    ]);
}

#[test]
fn errors_have_a_place_and_lose_nothing() {
    check(&[
        (
            "(declare-const width Real)(assert (> widht 0))(check-sat)",
            "(error \"2:38: unknown symbol widht; did you mean width?\") unknown",
        ),
        (
            "(assert (< x x))(assert (> (sin x) 0))(check-sat)",
            "(error \"2:29: sin is outside the theory of real arithmetic\") unsat",
        ),
        ("(push)(assert (+ x 1))(pop)(check-sat)", "(error \"2:15: expected a term of sort Bool, not Real\") sat"),
        (
            "(declare-const n Int)(check-sat)",
            "(error \"2:18: the sort Int (integers) is outside the theory of real arithmetic\") sat",
        ),
        (
            "(declare-fun f (Real) Real)",
            "(error \"2:16: a declared function with arguments is outside the theory of real arithmetic\")",
        ),
        ("(asert false)(check-sat)", "(error \"2:2: unknown command asert; did you mean assert?\") unknown"),
        (
            "(get-model)",
            "(error \"2:1: there is no model: check-sat has not been asked since the assertions changed\")",
        ),
        ("(assert (> x", "(error \"2:1: the input ends before this parenthesis is closed; is the file cut short?\")"),
    ]);
}
