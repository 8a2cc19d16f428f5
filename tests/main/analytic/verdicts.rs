use super::DECLARATIONS;
use crate::replies;

#[track_caller]
fn assert_verdicts(options: &str, table: &[(&str, &str)]) {
    let verdict = |formula: &str| replies(&format!("{options}{DECLARATIONS}(assert {formula})(check-sat)"));
    let mut wrong: Vec<_> = table.iter().map(|(formula, wanted)| (formula, wanted, verdict(formula))).collect();
    wrong.retain(|(_, wanted, given)| given != *wanted);
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn equations_inequalities_and_identities_are_decided() {
    assert_verdicts(
        "",
        &[
            ("(> (cos x) 1)", "unsat"),
            ("(= (sin x) 0.5)", "sat"),
            ("(= (exp x) (+ x 2))", "sat"),
            ("(and (> (sin x) x) (> x 0))", "unsat"),
            ("(and (= (sin x) 1) (> x 3))", "sat"),
            ("(and (= (+ (* x x) (* y y)) 1) (= y (sin (* 3 x))) (> x 0.2))", "sat"),
            ("(distinct (* (exp x) (exp (- x))) 1)", "unsat"),
            ("(and (> x 0) (distinct (log (* x x)) (* 2 (log x))))", "unsat"),
            ("(> (sin (* 2 x)) (+ (* 2 (sin x) (cos x)) (* y y)))", "unsat"),
            ("(distinct (sin (/ pi 6)) 0.5)", "unsat"),
            ("(< euler 2.718281828459045235360287)", "unsat"),
            ("(< real.pi 3.14159265358979323846264338328)", "sat"),
            ("(> (exp 1000) (^ 10 434))", "sat"),
            ("(= (^ 2 x) 8)", "sat"),
            ("(and (= y (/ 1 3)) (distinct (^ (- 8) y) (- 2)))", "unsat"),
            ("(and (= y 100001) (= (^ (- 1) y) (- 1)))", "sat"),
            ("(> (^ 8 0.3333333333) 2)", "unsat"),
            ("(distinct (safesqrt (- 4)) 0)", "unsat"),
        ],
    );
}

#[test]
fn the_functions_mix_with_the_other_theories() {
    assert_verdicts(
        "",
        &[
            ("(> (sin n) 0.9999)", "sat"),
            ("(and (< 0 n 10) (> (sin n) 0.9999))", "unsat"),
            ("(distinct (to_int (exp 3)) 20)", "unsat"),
            ("(and (= x y) (distinct (f (sin x)) (f (sin y))))", "unsat"),
            ("(> (f (exp x)) (exp (f x)))", "sat"),
            ("(forall ((z Real)) (> (exp z) x))", "sat"),
            ("(not (forall ((z Real)) (< (tanh z) 1)))", "unsat"),
            ("(and (forall ((z Real)) (> (f z) (exp z))) (< (f x) 0))", "unsat"),
            ("(and (= p (> x 1)) (= y (ite p (log x) (exp x))) (< y 0))", "unsat"),
        ],
    );
}

const OUTSIDE_DOMAINS: [&str; 10] = [
    "(= (log (- 1)) 5)",
    "(and (< x 0) (not (> (log x) 1)))",
    "(= (tan (/ pi 2)) 5)",
    "(> (arcsin x) 2)",
    "(> (atan2 y x) 4)",
    "(and (= x 0) (= (^ x y) 7))",
    "(< (sqrt x) 0)",
    "(and (= y 0) (= (/ x y) 3))",
    "(and (= n 0) (= (mod 5 n) 3))",
    "(and (< x 0) (xor p (> (f (log x)) 0)))",
];

#[test]
fn outside_a_domain_there_is_some_value_unless_domains_are_strict() {
    assert_verdicts("", &OUTSIDE_DOMAINS.map(|formula| (formula, "sat")));
    assert_verdicts("", &[("(and (< x 0) (= x y) (distinct (log x) (log y)))", "unsat")]);
    let strict = "(set-option :strict-domains true)";
    assert_verdicts(strict, &OUTSIDE_DOMAINS.map(|formula| (formula, "unsat")));
    assert_verdicts(
        strict,
        &[
            ("(and (= x 0) (or (<= x 0) (> (log x) 1)))", "sat"),
            ("(and (= x 0) (= 1 (ite (> x 0) (log x) 1)))", "sat"),
            ("(and (< x 0) (= (^ x y) 4) (= y 2))", "sat"),
            ("(and (= (* 3 y) 1) (= (^ (- 8) y) (- 2)))", "sat"),
            ("(and (= (* 2 y) 1) (= (^ (- 8) y) (- 2)))", "unsat"),
            ("(forall ((z Real)) (= (/ z z) 1))", "unsat"),
        ],
    );
}

#[test]
fn strict_domains_make_no_constraint_of_what_is_none() {
    let table = [
        ("(assert (= x 0))(assert-soft (> (/ 1 x) 1))(check-sat)(get-objectives)", "sat (objectives ( 1) )"),
        ("(assert (<= 0 x 1))(assert-soft (< (/ 1 x) 0))(assert-soft (= x 0))(check-sat)(eval x)", "sat 0.0"),
        (
            "(set-option :opt.priority box)(assert (<= (- 1) x 1))(minimize x)(maximize (sqrt x))(check-sat)(get-objectives)",
            "sat (objectives (x (- 1.0)) ((sqrt x) 1.0) )",
        ),
        ("(define-fun-rec g ((z Real)) Real (/ 1 z))(assert (= (g 2) 0.5))(check-sat)", "unknown"),
        (
            "(define-fun-rec g ((z Real)) Real (/ 1 z))(assert (! (< x x) :named a))(check-sat)(get-unsat-core)",
            "unsat (a)",
        ),
        (
            "(assert (! (= x 0) :named a))(assert (! p :named b))(maximize (/ 1 x))(check-sat)(get-unsat-core)",
            "unsat (a)",
        ),
    ];
    for (commands, wanted) in table {
        assert_eq!(
            replies(&format!("(set-option :strict-domains true){DECLARATIONS}{commands}")),
            wanted,
            "{commands}"
        );
    }
}

/// Each has solutions only where a careless step of branch and prune would lose them.
#[test]
fn boxes_keep_solutions_at_faces_corners_and_cuts() {
    let formulas = [
        // The face `x = 0` is outside the bound, and outside the domain.
        "(and (< 0 x 1) (< (log x) 5) (< (exp x) 1.001))",
        "(and (< 0 x 1) (< 0 y 1) (< (+ (exp x) y) 1.001) (or (> (* x y) 0) p) (not p))",
        "(and (<= 0.1 x 0.3) (>= (sin x) (sin 0.3)))",
        "(and (<= 0.1 x 0.3) (<= 0.1 y 0.7) (>= (* (exp x) y) (* (exp 0.3) 0.7)))",
        "(and (<= (- 1) y 0) (< x (- 1)) (> (atan2 y x) 3))",
        "(and (<= (- 1) x 1) (>= (arcsin x) (/ pi 2)))",
        "(and (< (- 1) x 1) (> (/ 1 x) (exp 20)))",
        "(and (< 1000000000000000000 x) (> (sin x) 0.5))",
        "(and (< 0 (exp x) 1e-400))",
        // The face is beyond the rounded bound of `x`, and the case `z = 0` then puts in the exact one.
        "(exists ((z Real)) (and (<= 0 x 100000000000000001) (<= 1 y 2) (<= (- 1) z 1)
            (>= (- x y) 99999999999999999.5) (>= (+ x z) 100000000000000001) (>= (+ y z) 1.2)
            (> (ite (= z 0) 1 (- (+ (* (sin z) (sin z)) (* (cos z) (cos z))) 1)) 0)))",
    ];
    for formula in formulas {
        let script = format!(
            "(set-option :engine intervals){DECLARATIONS}(set-option :rlimit 200000000)(assert {formula})(check-sat)"
        );
        assert!(["sat", "unknown"].contains(&replies(&script).as_str()), "{formula}");
    }
}

#[test]
fn the_angle_of_an_identity_is_no_fault() {
    let formula = "(let ((u (+ (* (sin x) (sin x)) (* (cos x) (cos x)) (- 1)))) (and (> (sin (atan2 u u)) 0) (> u 0)))";
    assert_verdicts("(set-option :engine intervals)", &[(formula, "unsat")]);
}

#[test]
fn a_tight_inequality_in_six_variables_is_proved_and_a_false_one_is_not() {
    let names = ["a", "b", "c", "d", "e", "g"];
    let declare = |name| format!("(declare-const {name} Real)(assert (<= 0.5 {name} 2))");
    // Its largest value is 6 log 1 = 0, where all are 1.
    let summand = |(u, v)| format!("(- (log (* {u} {v})) (* 2 (- (sqrt (* {u} {v})) 1)) (^ (sin (- {u} 1)) 2))");
    let sum: String = names.into_iter().zip(names.into_iter().cycle().skip(1)).map(summand).collect();
    let script = names.map(declare).concat();
    for (bound, verdict) in [("0.001", "unsat"), ("(- 0.000001)", "sat")] {
        assert_eq!(
            replies(&format!("(set-option :engine intervals){script}(assert (> (+ {sum}) {bound}))(check-sat)")),
            verdict
        );
    }
}

#[test]
fn a_declaration_takes_the_place_of_any_of_the_names() {
    let script = "(declare-const pi Real)(declare-fun sin (Real) Real)(assert (= pi (sin 0) 7))(check-sat)";
    assert_eq!(replies(script), "sat");
    assert_eq!(replies("(assert (> (sin 1 2) 0))"), "(error \"1:13: sin takes 1 argument, not 2\")");
}
