//! The commands that Z3 has added to SMT-LIB.

use crate::{cyclad, replies};

const DECLARATIONS: &str = "(declare-const x Real)(declare-const y Real)(declare-const p Bool)(declare-const q Bool)\n";

/// Scripts after the declarations, with all their replies.
fn check(table: &[(&str, &str)]) {
    for (script, expected) in table {
        assert_eq!(replies(&format!("{DECLARATIONS}{script}")), *expected, "{script}");
    }
}

/// Scripts after the declarations, with a part of an error that each gets, and the replies after that.
fn check_errors(table: &[(&str, &str, &str)]) {
    for (script, cause, ending) in table {
        let all = replies(&format!("{DECLARATIONS}{script}"));
        assert!(all.contains("(error") && all.contains(cause) && all.ends_with(ending), "{script}: {all}");
    }
}

#[test]
fn a_query_may_name_a_tactic() {
    check(&[
        ("(assert (= (* x x x) 8))(check-sat-using qfnra-nlsat)(get-value (x))", "sat ((x 2.0))"),
        ("(assert (< (* x x) 0))(check-sat-using (then simplify (! smt :random-seed 3)) :print_model true)", "unsat"),
        // The tactic is no assumption, even if it has the name of a formula.
        ("(assert (not p))(check-sat-using p)", "sat"),
    ]);
    check_errors(&[("(check-sat-using)(check-sat)", "TACTIC", "sat")]);
}

#[test]
fn eval_gives_one_value() {
    check(&[
        ("(assert (= x 3))(check-sat)(eval (* x x))(eval (> x 4) :completion true)", "sat 9.0 false"),
        ("(declare-const n Int)(assert (= n 3))(check-sat)(eval (- n))", "sat (- 3)"),
    ]);
    check_errors(&[("(eval x)(check-sat)", "no model", "sat"), ("(check-sat)(eval x y)(check-sat)", "keyword", "sat")]);
}

#[test]
fn apply_prints_an_equivalent_goal() {
    let goal = |formulas: &str, depth: u32| format!("(goals (goal {formulas}:precision precise :depth {depth}) )");
    let has_root = "(assert (exists ((z Real)) (= (* z z) x)))";
    check(&[
        ("(apply simplify)", &goal("", 1)),
        ("(assert (and p (> (+ x x) x)))(assert p)(apply simplify)", &goal("p (> x 0.0) ", 1)),
        ("(assert p)(assert (> x x))(apply (then simplify skip ctx-simplify))", &goal("false ", 2)),
        (&format!("{has_root}(apply qe)"), &goal("(>= x 0.0) ", 1)),
        (&format!("{has_root}(apply (then (using-params simplify :som true) (repeat qe2)))"), &goal("(>= x 0.0) ", 2)),
        (&format!("{has_root}(apply simplify)"), &goal("(exists ((?4 Real)) (= (* ?4 ?4) x)) ", 1)),
        ("(assert (> (/ x y) 1.0))(apply qe)", &goal("(> (/ x y) 1.0) ", 1)),
        ("(declare-fun f (Int) Int)(assert (> (f 1) 2))(apply qe)", &goal("(> (f 1) 2) ", 1)),
        ("(assert p)(apply simplify :print false)(check-sat)(apply skip :print false)(eval p)", "sat true"),
        ("(apply tseitin-cnf)(apply (then simplify nnf))(check-sat)", "unsupported unsupported sat"),
    ]);
    check_errors(&[
        ("(assert (exists ((n Int)) (= x (* 2 n))))(apply qe)", "outside", ""),
        ("(assert (> z 0))(apply simplify)", "not known", ""),
        ("(apply (then))(check-sat)", "expected a tactic", "sat"),
    ]);
}

#[test]
fn soft_constraints_minimise_the_violated_weight() {
    let ask = "(check-sat)(get-objectives)";
    let outside = "(assert (< (* x x) 1))(assert-soft (> x 2) :weight 5)";
    check(&[
        (&format!("(assert-soft p)(assert-soft (not p) :weight 3){ask}(eval p)"), "sat (objectives ( 1) ) false"),
        (&format!("{outside}(assert-soft (> x 0) :weight 2)(assert-soft (< x 0)){ask}"), "sat (objectives ( 6) )"),
        (&format!("(assert-soft false :dweight 0.25 :id g){ask}"), "sat (objectives (g (/ 1.0 4.0)) )"),
        (&format!("(assert-soft p :weight -2){ask}(eval p)"), "sat (objectives ( (- 2)) ) false"),
        (&format!("(assert-soft p :id a)(assert-soft (not p) :weight 9 :id b){ask}"), "sat (objectives (a 0) (b 9) )"),
        (
            &format!(
                "(assert (<= 0 x 3))(assert-soft (< x 1) :id x)(maximize (* x (- 1 x)))(assert-soft p :id x){ask}"
            ),
            "sat (objectives (x 0) ((* x (- 1 x)) (/ 1.0 4.0)) )",
        ),
        (
            &format!("{outside}(push 2)(assert-soft false)(assert-soft false :id g){ask}(pop){ask}(pop){ask}"),
            "sat (objectives ( 6) (g 1) ) sat (objectives ( 5) ) sat (objectives ( 5) )",
        ),
        (&format!("{outside}(reset-assertions){ask}"), "sat (objectives )"),
        ("(assert false)(assert-soft p)(check-sat)", "unsat"),
    ]);
    check_errors(&[("(assert-soft p :wieght 2)(check-sat)", ":weight", "unknown")]);
}

#[test]
fn many_soft_constraints_do_not_multiply() {
    let soft: String = (0..24).map(|k| format!("(assert-soft (> (* x x) {k}))")).collect();
    check(&[(&format!("(assert (< 0 x 4)){soft}(check-sat)(get-objectives)"), "sat (objectives ( 8) )")]);
}

#[test]
fn a_model_can_follow_each_sat() {
    let script = "(declare-const x Real)(assert (= x 1))(check-sat)(assert false)(check-sat)";
    let expected = "sat\n(\n  (define-fun x () Real 1.0)\n)\nunsat";
    for flag in ["-model", "dump_models=true"] {
        assert_eq!(cyclad(&["-in", flag], script), (expected.into(), 0));
    }
    assert_eq!(cyclad(&[], format!("(set-option :dump_models true){script}")).0, expected);
}

#[test]
fn labels_name_what_the_model_needs() {
    let neither = "(assert (= (ite p 1 0) (ite q 1 0) 0))";
    let both = "(and (! p :lblneg a) (! q :lblneg b))";
    check(&[
        ("(check-sat)(labels)", "sat (labels)"),
        ("(assert (! p :lblpos +1))(assert (! q :lblneg @2))(check-sat)(labels)", "sat (labels +1)"),
        (&format!("{neither}(assert (not {both}))(check-sat)(labels)"), "sat (labels a)"),
        (&format!("(assert p)(assert (not {both}))(check-sat)(labels)"), "sat (labels b)"),
        (
            &format!("{neither}(assert (not (ite (> x x) (! p :lblneg a) (! q :lblneg b))))(check-sat)(labels)"),
            "sat (labels b)",
        ),
        ("(push)(assert (! p :lblpos a))(pop)(assert p)(check-sat)(labels)", "sat (labels)"),
    ]);
    check_errors(&[("(assert false)(check-sat)(labels)", "no labels", "")]);
}

#[test]
fn subcommands_pass_over_the_queries() {
    let script = "(declare-const x Real)(assert (exists ((z Real)) (= (* z z) x)))(assert-soft (> x 1))\
        (apply qe)(check-sat-using smt)(eval x)(labels)";
    assert_eq!(cyclad(&["qe", "-"], script), ("(>= x 0.0)".into(), 0));
}

#[test]
fn a_goal_keeps_a_root_apart_from_a_declared_sqrt() {
    check(&[(
        "(declare-fun sqrt (Real) Real)(assert (> (^ x 0.5) 2))(assert (< (sqrt x) 0))(apply simplify)",
        "(goals (goal (> (^ x 0.5) 2) (< (sqrt x) 0) :precision precise :depth 1) )",
    )]);
}

#[test]
fn apply_writes_no_goal_with_a_name_that_means_something_else() {
    let script = "(declare-const x Real)(define-fun ^ ((a Real) (b Real)) Real 7)(assert (> (/ 1 (pow x 2)) 0))";
    assert!(crate::replies(&format!("{script}(apply skip)")).contains("one is redefined"));
}
