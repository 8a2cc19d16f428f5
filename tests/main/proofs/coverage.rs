//! Each way to `unsat` has a certificate.

use cyclad::{Answer, Bool, Error, Real, Solver};

use super::{certificate, verdict};

const DECLARATIONS: &str = "(declare-const x Real)(declare-const y Real)(declare-const z Real)(declare-const w Real)
    (declare-const p Bool)(declare-const |q r| Bool)";
const MCSAT: &str = "engine=mcsat simplify=false";
const INTERVALS: &str = "engine=intervals simplify=false";

/// Returns the certificate.
#[track_caller]
fn assert_certified(commands: &str, options: &str) -> String {
    let script = format!("{DECLARATIONS}{commands}(check-sat)");
    let certificate = certificate(&script, options);
    assert_eq!(verdict(&script, &certificate), Ok(vec![1]), "{commands:.300} with {options}: {certificate:.2000}");
    certificate
}

#[test]
fn each_rule_and_definition_is_used() {
    let table = [
        ("(and p (xor p |q r|) (=> p |q r|))", "", "(ite b"),
        ("(< (abs x) (ite p 0 (- 1)))", "", "(choice"),
        ("(and (= y 0) (= z 0) (= x w) (distinct (/ x y) (/ w z)))", "", "(congruence"),
        ("(and (> x 0) (< (/ 1 x) 0))", "", "(quotient"),
        ("(> (root-obj (- (* 2 (^ x 2)) 4) 2) 1.5)", "", "(constant"),
        ("(and (< (+ (* x x) (* y y)) 1) (> (* x y) 1))", MCSAT, "(sign"),
        (
            "(and (< (* x x) y) (> x z) (> z 0) (> (* z z) y))",
            "engine=mcsat simplify=false mcsat.order=degree",
            "(sign",
        ),
        ("(and (< (* x x) 2) (< (* (- x 4) (- x 4)) 3))", MCSAT, "(sqrt"),
        ("(and (< (+ (^ x 4) (^ y 4)) 1) (> (+ (^ x 3) (^ y 3)) 2))", MCSAT, "(covering"),
        ("(and (= (+ (^ x 3) x) 1) (< (^ x 5) 0))", MCSAT, "(equation"),
        ("(and (= (^ x 3) 2) (= (^ x 5) 3))", MCSAT, "(resultant"),
        ("(and (< (+ (* x x) (* y y)) 1) (> (* x y) 0.6))", INTERVALS, "(box"),
        ("(and (> (* x x) 4) (> (* y y) 4) (< (* x x y y) 15))", INTERVALS, "(box"),
        ("(and (> (+ x y) 2) (< (- x z) 0) (< (+ y z) 1))", "simplify=false", "(sign"),
        ("(and (> x 1) (> y 1) (< (* x y) x))", "engine=linear simplify=false", "(sign"),
        ("(and (= (* x y) 1) (= (+ (* x x) (* y y)) 1))", "engine=ccd", "(resolve"),
        ("(and (= (* x y) 1) (= (+ (* x x) (* y y)) 1))", "engine=ccd ccd.method=chains simplify=false", "(resolve"),
        ("(and (< (+ (^ x 4) (^ y 4)) 1) (> (* x y) 1))", "engine=mcsat mcsat.cell=tree", "(cell"),
    ];
    for (formula, options, step) in table {
        let certificate = assert_certified(&format!("(assert {formula})"), options);
        assert!(certificate.contains(step), "{formula} has no {step}: {certificate}");
    }
}

#[test]
fn each_simplification_is_justified() {
    let formulas = [
        "false",
        "(and (>= x 0) (and (<= x 0) (distinct x 0)))",
        "(and (> x 0) (> (* x y) 0) (or (< y 0) p) (not p))",
        "(and (>= x 0) (>= y 0) (= (+ (* x x y) (* y y) x) 0) (> (+ x y) 0))",
        "(and (= p (> x 0)) (or p (> x 1)) (< x 0))",
        "(and (< y 0) (= (* x y) 1) (= z (* x x x)) (> z w) (> (* w y y y) (- 1)) (> w 0))",
        "(and (or p (> (+ x w) 3)) (< (* y y) (- z)) (> (* z z z) 0))",
        // A variable that could go to its bound.
        "(and (<= x 1) (> (+ x y) 3) (< (* y y) 4))",
        "(and (< (* (- x y) (- x y) (+ z 1) (+ z 1)) 0) (> (* x z) (- (* y w))))",
    ];
    for formula in formulas {
        assert_certified(&format!("(assert {formula})"), "");
    }
}

#[test]
fn roots_integers_and_functions_are_certified() {
    let declarations =
        "(declare-const m Int)(declare-const n Int)(declare-sort U 0)(declare-const u U)(declare-const v U)
        (declare-fun f (Real Bool) Int)(declare-fun |g h| (U) U)(declare-fun holds (U) Bool)";
    let table = [
        ("(and (> x 4) (< (sqrt x) 2))", "(radical"),
        ("(and (< x 0) (> (^ x (/ (- 5) 3)) 0))", "(radical"),
        ("(and (= x y) (distinct (^ x 1.5) (pow y 1.5)))", "(congruence"),
        ("(< (* 3 m) (* 3 n) (+ (* 3 m) 2))", "(integer"),
        ("(= (* n n) 7)", "(integer"),
        ("(and (is_int x) (< 0 (min x 3) 1))", "(floor"),
        ("(and ((_ divisible 4) n) (= (rem n (- 2)) (- 1)))", "(mod"),
        ("(and (= n 0) (distinct (div m n) (div m 0)))", "(div"),
        ("(and (= (* 2 x) y) p (< (f (/ y 2) p) (+ (f x true) 0.5) (+ (f x p) 1) (f x (> y 0))) (> x 0))", "(apply"),
        ("(and (= (ite p u v) (|g h| u) u) (not p) (holds v) (not (holds (|g h| v))))", "(apply"),
        ("(exists ((i Int) (j U)) (and (< 0 i 1) (holds j)))", "(integer"),
    ];
    for (formula, step) in table {
        let certificate = assert_certified(&format!("{declarations}(assert {formula})"), "");
        assert!(certificate.contains(step), "{formula} has no {step}: {certificate}");
    }
    let array = "(declare-const a (Array Int Int))(assert (distinct a a))(check-sat)";
    assert!(certificate(array, "").contains("the query has arrays"));
}

#[test]
fn a_product_of_many_factors_is_not_tried_sign_by_sign() {
    let factors: Vec<String> = (0..30).map(|root| format!("(- x {root})")).collect();
    let options = "rlimit=2000000000 engine=mcsat";
    assert_certified(&format!("(assert (< (* {}) 0))(assert (> (* x x x) 27000))", factors.join(" ")), options);
}

#[test]
fn outer_existentials_have_witnesses() {
    let scripts = [
        "(assert (exists ((a Real) (b Bool)) (and b (< (* a a) x))))(assert (< x 0))",
        "(assert (not (forall ((a Real)) (>= (* a a) 0))))",
        "(define-fun f ((t Real)) Bool (exists ((a Real)) (= (* a a) t)))(assert (and (f x) (f (- (- 1) x))))",
        "(assert (let ((e (exists ((a Real)) (< (* a a) (- (abs a)))))) (or (and p e) (and (not p) e))))",
        "(define-fun g ((b Bool)) Bool (exists ((a Real)) (and (> a x) b (< a y))))(assert (g (g (> x y))))",
    ];
    for script in scripts {
        assert_certified(script, "");
    }
}

#[test]
fn a_product_that_is_too_large_to_expand_has_aliases() {
    let sum = format!("(+ {})", (0..500).map(|power| format!("(^ x {power})")).collect::<Vec<_>>().join(" "));
    assert!(assert_certified(&format!("(assert (< (* {sum} {sum}) 0))"), "").contains("(alias"));
}

#[test]
fn deep_nesting_needs_no_deep_recursion() {
    let depth = 20_000;
    let nest = "(or (< x 0) (and (> y 0) ".repeat(depth);
    assert_certified(&format!("(assert (> x 1))(assert {nest}(< x 1){})", "))".repeat(depth)), "");
}

#[test]
fn the_rust_solver_proves_its_assertions_and_assumptions() {
    let mut solver = Solver::new();
    // Names that a script could not declare as they are.
    let [x, y] = ["a|b", "true"].map(Real::variable);
    let flag = Bool::variable("a|b");
    let mut shared = &x + &y;
    for _ in 0..60 {
        shared = &shared + &shared;
    }
    solver.assert(shared.gt(0) & flag.clone());
    assert_eq!(solver.check(), Answer::Sat);
    assert_eq!(solver.proof(), Err(Error::NoProof("the last answer was not unsat".into())));
    assert_eq!(solver.check_assuming(&[!flag | (x.lt(0) & y.lt(0))]), Answer::Unsat);
    let proof = solver.proof().unwrap();
    assert_eq!(verdict(&proof.script, &proof.certificate), Ok(vec![1]));
}
