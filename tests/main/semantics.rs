//! What scripts mean: division by zero, and the models that rely on it.

use crate::replies;

/// Each has a model, but none in which every division by zero gives zero.
#[test]
fn two_dividends_never_share_one_quotient_by_zero() {
    let satisfiable = [
        "(assert (forall ((p Bool)) (xor p (< (/ (ite p 3.0 4.0) 0.0) 1.0))))",
        "(assert (not (exists ((p Bool)) (= p (= (/ (ite p 5.0 6.0) 0.0) 7.0)))))",
        // The quotients differ, and not the dividends.
        "(assert (forall ((p Bool)) (= p (> (ite p (/ 3.0 0.0) (/ 4.0 0.0)) 0.0))))",
        // The dividend is the same, and the other side is not.
        "(assert (forall ((p Bool)) (= p (> (/ (ite p 3.0 3.0) 0.0) (ite p 1.0 2.0)))))",
        // Two binders, together and nested.
        "(assert (forall ((p Bool) (q Bool)) (= q (> (/ (+ (ite p 1.0 2.0) (ite q 10.0 20.0)) 0.0) 0.0))))",
        "(assert (forall ((q Bool)) (exists ((p Bool)) (= q (> (/ (ite (and p q) 1.0 (ite q 2.0 3.0)) 0.0) 0.0)))))",
        "(assert (forall ((p Bool) (z Real)) (= p (> (/ (ite p (* z z) (- 1.0)) 0.0) 0.0))))",
        // The quotient is in a guard, in a divisor, and in a shared term.
        "(assert (forall ((p Bool)) (= p (> (ite (> (/ (ite p 1.0 2.0) 0.0) 0.0) 1.0 0.0) 0.0))))",
        "(assert (forall ((p Bool)) (= p (> (/ 1.0 (/ (ite p 1.0 2.0) 0.0)) 0.0))))",
        "(assert (forall ((p Bool)) (let ((c (> (/ (ite p 1.0 2.0) 0.0) 0.0))) (ite p c (not c)))))",
        // A definition that is applied to itself has one comparison under two binders.
        "(define-fun f ((r Bool)) Bool (forall ((p Bool)) (= (= p r) (> (/ (ite p 1.0 2.0) 0.0) 0.0))))
         (assert (f (f true)))",
    ];
    for script in satisfiable {
        let reply = replies(&format!("{script} (check-sat)"));
        assert!(reply == "sat" || reply == "unknown", "{script}: {reply}");
    }
}

#[test]
fn a_quantified_division_is_decided_where_its_value_at_zero_allows() {
    let table = [
        // The comparison is the same for both values of p.
        ("(assert (forall ((z Real) (p Bool)) (= p (> (/ z 0.0) 0.0))))", "unsat"),
        ("(assert (forall ((p Bool)) (and p (> (/ (ite p 1.0 2.0) 0.0) 0.0))))", "unsat"),
        ("(assert (forall ((z Real)) (> (/ 1.0 z) 0.0)))", "unsat"),
        ("(assert (forall ((p Bool)) (= p (> (+ (/ (ite p 1.0 2.0) 0.0) (ite p 1.0 0.0)) 0.0))))", "sat"),
        ("(assert (forall ((z Real)) (=> (distinct z 0.0) (= (/ z z) 1.0))))", "sat"),
        // Both are unsatisfiable, which is beyond a search that knows no function.
        ("(assert (forall ((z Real)) (= (/ z 0.0) 0.0))) (assert (= (/ 1.0 0.0) 1.0))", "unknown"),
        ("(assert (forall ((p Bool)) (= p (> (/ (ite p 1.0 1.0) 0.0) 0.0))))", "unknown"),
    ];
    for (script, verdict) in table {
        assert_eq!(replies(&format!("{script} (check-sat)")), verdict, "{script}");
    }
}

#[test]
fn a_model_that_relies_on_a_division_by_zero_says_so() {
    let histories = [
        "(assert (= (/ 2.0 u) 0.0))",
        // The last model serves again.
        "(check-sat) (assert (= (/ 2.0 u) 0.0))",
        "(assert (= u 0.0)) (check-sat) (assert (<= (/ 3.0 u) 1.0)) (check-sat) (assert (<= u 1.0))",
        "(push 1) (assert (= (/ 2.0 u) 0.0)) (check-sat) (pop 1) (assert (= (/ u u) 0.0))",
        // It does not, and the search that is kept finds another.
        "(assert (> v 0.0)) (check-sat) (assert (= u 0.0)) (assert (= (/ v u) 4.0))",
        "(assert (forall ((z Real)) (= (/ (* z u) u) 0.0)))",
    ];
    let model_after = |history: &str| {
        replies(&format!("(declare-const u Real) (declare-const v Real) {history} (check-sat) (get-model)"))
    };
    for history in histories {
        assert!(model_after(history).contains("(refine-fun /"), "{history}");
    }
    let model = model_after("(assert (= u 2.0)) (check-sat) (assert (= (/ 2.0 u) 1.0))");
    assert!(model.contains("(define-fun u () Real 2.0)") && !model.contains("refine-fun"), "{model}");
    let assumed = replies("(declare-const u Real) (check-sat) (check-sat-assuming ((= (/ 2.0 u) 0.0))) (get-model)");
    assert!(assumed.contains("(refine-fun /"), "{assumed}");
}

#[test]
fn get_qe_keeps_the_meaning_of_the_standard() {
    let eliminated = |formula: &str| replies(&format!("(declare-const u Real) (get-qe {formula})"));
    assert_eq!(eliminated("(= (/ 1.0 u) 2.0)"), "unknown");
    assert_eq!(eliminated("(forall ((p Bool)) (= p (> (/ (ite p 1.0 2.0) 0.0) u)))"), "unknown");
    assert_eq!(eliminated("(and (distinct u 0.0) (> (/ 1.0 u) 0.0))"), "(> u 0.0)");
}

#[test]
fn a_term_in_two_pairs_of_parentheses_is_that_term() {
    let script = "(declare-const x Real)(assert (> (* 2 ((- x 1))) 0))(assert (((< x 1))))(check-sat)";
    assert_eq!(crate::cyclad(&["--certify"], script), ("unsat".into(), 0));
}

#[test]
fn a_frame_is_fixed_for_vectors_in_space() {
    let formula = "exists a,b,c,d,e,f,g,h,i. a^2+b^2+c^2 = 1 and d^2+e^2+f^2 = 1 and g^2+h^2+i^2 = 1
        and 2(a*d+b*e+c*f) = 1 and d*g+e*h+f*i = 0 and t = a*g+b*h+c*i";
    assert_eq!(crate::cyclad(&["qe", "-e", formula], "").0, "4*t^2 - 3 <= 0");
}

#[test]
fn a_ranking_function_with_many_coefficients_is_found() {
    let names = ["a", "b", "c", "d", "e", "f"];
    let rank = |x: &str, y: &str| format!("(+ a (* b {x}) (* c {y}) (* d {x} {x}) (* e {x} {y}) (* f {y} {y}))");
    let [before, after] = [rank("x", "y"), rank("(+ x y)", "(- y 1)")];
    let script = format!(
        "(set-option :rlimit 5000000000){}(assert (forall ((x Real) (y Real))
            (=> (and (<= 0 x 100) (<= (- 50) y 50)) (and (>= {before} 0) (>= {before} (+ {after} 1))))))(check-sat)",
        names.map(|name| format!("(declare-const {name} Real)")).concat()
    );
    assert_eq!(crate::replies(&script), "sat");
}
