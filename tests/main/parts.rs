//! Formulas that fall into parts with no variable in common.

use crate::replies;

/// Points on the unit circle, such that the cosine of the angle between any two is below `cosine`.
fn spread_on_circle(name: &str, points: usize, cosine: &str) -> String {
    let mut script = String::new();
    for point in 0..points {
        let [x, y] = ["x", "y"].map(|axis| format!("{name}{axis}{point}"));
        script += &format!("(declare-const {x} Real) (declare-const {y} Real)");
        script += &format!("(assert (= (+ (* {x} {x}) (* {y} {y})) 1))");
        for other in 0..point {
            script += &format!("(assert (< (+ (* {x} {name}x{other}) (* {y} {name}y{other})) {cosine}))");
        }
    }
    script
}

/// The answer, for a script whose parts are hard enough to take turns.
fn answer_after_turns(script: &str) -> String {
    let replies = replies(&format!("{script} (check-sat) (get-info :all-statistics)"));
    assert!(replies.contains(":part.work"), "{replies}");
    replies.split(' ').next().unwrap().into()
}

#[test]
fn hard_parts_put_their_models_together() {
    // The cosine of 72 degrees is 0.309.
    let script = spread_on_circle("a", 5, "0.31") + &spread_on_circle("b", 5, "0.31");
    assert_eq!(answer_after_turns(&script), "sat");
}

#[test]
fn one_hard_part_without_a_model_refutes_the_whole() {
    let script = spread_on_circle("a", 5, "0.31") + &spread_on_circle("b", 4, "0");
    assert_eq!(answer_after_turns(&script), "unsat");
}

#[test]
fn no_part_is_lost_when_many_are_put_in_batches() {
    let part = |number: usize, product: &str| {
        format!("(declare-const x{number} Real) (assert (= (* x{number} (+ x{number} 1)) {product}))")
    };
    let script = |impossible: Option<usize>| -> String {
        let parts = (0..100).map(|number| part(number, if Some(number) == impossible { "(- 1)" } else { "1" }));
        parts.chain(["(check-sat)".into()]).collect()
    };
    let unsimplified = |script: String| replies(&format!("(set-option :simplify false) {script}"));
    assert_eq!(unsimplified(script(None)), "sat");
    for impossible in [0, 50, 83, 84, 99] {
        assert_eq!(unsimplified(script(Some(impossible))), "unsat");
    }
}
