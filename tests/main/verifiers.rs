//! What program verifiers need. The scripts are in their style, so that no verifier has to be installed.

use std::fs;

use crate::{cyclad, replies, run};

/// Of a procedure with two assertions. Boogie asserts a label's flag to look for the next error.
fn verification_condition(first: &str, second: &str) -> String {
    format!(
        "(declare-const at0 Bool)(declare-const skip1 Bool)(declare-const skip2 Bool)
         (assert (not (=> (! (and at0 true) :lblpos +0)
            (and (! (or skip1 {first}) :lblneg @1) (=> {first} (! (or skip2 {second}) :lblneg @2))))))"
    )
}

/// Boxes of reals among many other elements. The axiom leaves no finite model, so none is found.
fn prelude() -> String {
    let mut text = String::from(
        "(declare-sort U 0)(declare-sort T 0)(declare-fun type (U) T)(declare-const boxes T)(declare-const x Real)
         (declare-fun box (Real) U)(declare-fun unbox (U) Real)(declare-fun next (U) U)
         (assert (forall ((r Real)) (! (and (= (unbox (box r)) r) (= (type (box r)) boxes)) :pattern ((box r)))))",
    );
    for k in 0..40 {
        text += &format!("(declare-const u{k} U)(assert (= (type (next u{k})) (type u{k})))");
    }
    text
}

#[test]
fn boogie_learns_which_assertions_fail() {
    let condition = verification_condition("(>= (* x x) 0.0)", "(>= (* (unbox (box x)) x) x)");
    let dialogue = "(check-sat)(labels)(eval (< 0.0 x 1.0))(assert skip2)(check-sat)";
    assert_eq!(replies(&format!("{}{condition}{dialogue}", prelude())), "unknown (labels +0 @2) true unsat");
}

#[test]
fn a_true_quantified_assertion_is_not_blamed() {
    let holds = "(forall ((r Real)) (= (unbox (box r)) r))";
    let fails = "(forall ((r Real)) (>= (unbox (box r)) 0.0))";
    let script = format!("{}{}(check-sat)(labels)", prelude(), verification_condition(holds, fails));
    assert_eq!(replies(&script), "unknown (labels +0 @2)");
}

#[test]
fn an_unknown_without_a_model_is_still_an_error_to_boogie() {
    let condition = verification_condition("(>= (* x x) x)", "(> x 0.0)");
    let dialogue = "(set-option :rlimit 1)(check-sat)(set-option :rlimit 0)(labels)";
    let script = format!("(declare-const x Real){condition}{dialogue}");
    assert_eq!(replies(&script), "unknown (labels +0 @1)");
    assert_eq!(replies(&script.replace("(check-sat)", "(assert skip1)(check-sat)")), "unknown (labels +0 @2)");
}

#[test]
fn boogie_sets_its_time_limit_in_capitals() {
    let script = "(set-option :SOFT_TIMEOUT 7)(get-option :timeout)(set-option :TIMEOUT 8)(get-option :timeout)";
    assert_eq!(replies(script), "7 8");
}

#[test]
fn many_elements_are_equal_only_where_they_must_be() {
    let count = 40;
    let mut script =
        String::from("(declare-sort U 0)(declare-fun f (U) U)(declare-fun g (U) Real)(declare-const p Bool)");
    for k in 0..=count {
        script += &format!("(declare-const u{k} U)(declare-const v{k} U)");
    }
    for k in 0..count {
        script += &format!("(assert (= u{} (f u{k})))(assert (= v{} (f v{k})))", k + 1, k + 1);
    }
    script += &format!("(assert (< (g u{count}) (g v{count})))(assert (= u0 (ite p v0 v1)))");
    assert_eq!(replies(&format!("{script}(check-sat)(eval p)(assert p)(check-sat)")), "sat false unsat");
}

#[test]
fn registering_with_why3_keeps_the_rest_of_its_configuration() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("my why3.conf");
    let register = || assert_eq!(cyclad(&["register-why3", "--config", file.to_str().unwrap()], "").1, 0);
    register();
    let first = fs::read_to_string(&file).unwrap();
    let driver = folder.path().join("my why3.cyclad.drv");
    assert!(first.starts_with("[main]\nmagic = 14\n") && first.contains(env!("CARGO_BIN_EXE_cyclad")), "{first}");
    assert!(first.contains(driver.to_str().unwrap()));
    assert_eq!(fs::read(driver).unwrap(), fs::read("integrations/why3/cyclad.drv").unwrap());

    let other = "[prover]\nname = \"Other\"\n";
    fs::write(&file, format!("{first}\n{other}")).unwrap();
    register();
    let second = fs::read_to_string(&file).unwrap();
    assert!(second.contains(other) && second.matches("name = \"Cyclad\"").count() == 1, "{second}");
}

#[test]
fn a_path_that_why3_would_misread_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a\"b.conf");
    let refusal = run(&["register-why3", "--config", file.to_str().unwrap()], "");
    assert!(refusal.status == 1 && refusal.output.contains("special character") && !file.exists());
}
