//! Inputs that take minutes or overflow the stack if they are handled in the plain way.

use super::{HOLDS, assert_table, assert_verdict};

const LONG: usize = 10_000;

fn repeated(part: impl Fn(usize) -> String) -> String {
    (1..=LONG).map(part).collect()
}

#[test]
fn a_nest_of_sums_takes_linear_time() {
    let nest = repeated(|k| format!("(- (^ x {k}) ")) + "0" + &")".repeat(LONG);
    let terms = repeated(|k| format!(" {} x0^{k}", if k % 2 == 1 { 1 } else { -1 }));
    assert_verdict(&format!("(assert (> {nest} 0))"), &format!("(poly p0{terms}) (assertion c0 (p0>) 0)"), HOLDS);
}

#[test]
fn a_shared_term_is_translated_once() {
    let doubled = "(let ((s (+ s s)) (a (and a a))) ".repeat(100) + "(and a (> s 0))" + &")".repeat(100);
    let commands = format!("(assert (exists ((s Real)) {doubled}))");
    assert_verdict(&commands, "(real x3 0 0) (poly p0 1 x3) (and b3 b0 p0>) (assertion c0 (b3) 0)", HOLDS);
}

#[test]
fn a_short_clause_of_a_long_conjunction_is_cheap() {
    let members = " b0 b1".repeat(LONG);
    let steps = repeated(|k| format!("(define c{} (~b3 b1) b3 {})", k - 1, 2 * k));
    assert_verdict("", &format!("(and b3{members}) {steps}"), HOLDS);
}

#[test]
fn absurd_steps_are_refused_at_once() {
    let commands = "(assert (> (^ (^ 3 60000) 60000) x)) (assert (> (^ (^ (^ x 60000) 60000) 60000) 0))";
    let long_number = format!("(poly p1 {})", "7".repeat(3_000_000));
    let deep = "(".repeat(100_000) + &")".repeat(100_000);
    let rows = [
        (&long_number[..], "poly p1: a long number: it takes too much work"),
        (&deep, "expected a step"),
        ("(assertion c0 () 0)", "too much work"),
        ("(assertion c0 () 1)", "exponent is too large"),
        ("(poly p1 1 x0^4000000001) (box c0 (p0< p1>) p1)", "too much work"),
        ("(poly p1 1 x1^4000000000) (box c0 (p1>=) p1)", HOLDS),
        ("(assertion c0 () 99999999999999999999999)", "expected the number of an assertion"),
    ];
    assert_table(commands, "(poly p0 1 x0 -3)", &rows);
}
