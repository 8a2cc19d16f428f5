use super::{HOLDS, assert_table, assert_verdict};

const LACKS: &str = "lacks the literal of assertion";

/// Each row has an assertion, definitions, and a literal.
fn assert_rows(rows: &[(&str, &str, &str)], cause: &str) {
    for (formula, definitions, literal) in rows {
        assert_verdict(&format!("(assert {formula})"), &format!("{definitions} (assertion c0 ({literal}) 0)"), cause);
    }
}

#[test]
fn terms_are_what_the_format_says() {
    let rows = [
        ("(< (- x y 1) (- (/ z 2)))", "(poly p0 2 x0 -2 x1 1 x2 -2)", "p0<"),
        ("(>= (/ x (- 3)) 0.5)", "(poly p0 2 x0 3)", "p0<="),
        ("(= (* (+ x 1) (- x 1) y) (^ z 0))", "(poly p0 1 x0^2 x1 -1 x1 -1)", "p0="),
        ("(> (^ (+ x 1) 3) 0)", "(poly p0 1 x0^3 3 x0^2 3 x0 1)", "p0>"),
        ("(> (- (- x (- y (- z)))) 0)", "(poly p0 -1 x0 1 x1 1 x2)", "p0>"),
        ("(let ((s (+ x y))) (> (- s (- s) x) 0))", "(poly p0 1 x0 2 x1)", "p0>"),
        ("(> (/ x (- y y 2)) 0)", "(poly p0 1 x0)", "p0<"),
        ("(> (/ x (/ y 2)) 0)", "(poly p0 1 x0) (poly p1 3 x1) (quotient x3 p0 p1/6) (poly p2 1 x3)", "p2>"),
        ("(> (/ x 0) 0)", "(poly p0 1 x0) (poly p1) (quotient x3 p0 p1/7) (poly p2 1 x3)", "p2>"),
        ("(> (^ x (- 2)) 0)", "(poly p0 1) (poly p1 1 x0^2) (quotient x3 p0 p1) (poly p2 1 x3)", "p2>"),
        ("(> (abs x) 0)", "(poly p0 1 x0) (poly p1 -1 x0) (choice x3 p1> p1 p0) (poly p2 1 x3)", "p2>"),
        ("(> (ite true x x) 0)", "(and b3) (poly p0 1 x0) (choice x3 b3 p0 p0) (poly p1 1 x3)", "p1>"),
        ("(> (root-obj (- (^ x 2) 2) 2) 0)", "(algebraic x3 1 6 0 -3) (poly p0 1 x3)", "p0>"),
        ("(not (not a))", "", "b0"),
        ("(and a a)", "", "b0"),
        ("(and (< x 0) (> 0 (* 2 x)))", "(poly p0 1 x0)", "p0<"),
        ("(and a true)", "(and b3) (and b4 b3 b0)", "b4"),
        ("(and a (< 0 1))", "(and b3) (and b4 b3 b0)", "b4"),
        ("(and a (and b c))", "(and b3 b1 b2) (and b4 b3 b0)", "b4"),
        ("(or a b)", "(and b3 ~b1 ~b0)", "~b3"),
        ("(=> a b c)", "(and b3 b0 b1 ~b2)", "~b3"),
        ("(ite true a b)", "(and b3) (ite b4 b3 b0 b1)", "b4"),
        ("(xor a b c)", "(ite b3 b0 ~b1 b1) (ite b4 b3 ~b2 b2)", "b4"),
        ("(= a b)", "(ite b3 b0 ~b1 b1)", "~b3"),
        ("(< 0 x 1)", "(poly p0 1 x0) (poly p1 1 x0 -1) (and b3 p0> p1<)", "b3"),
        ("(distinct x 0)", "(poly p0 1 x0)", "p0!="),
    ];
    assert_rows(&rows, HOLDS);
}

#[test]
fn different_things_stay_apart() {
    let rows = [
        ("(> (/ x (- 3)) 0)", "(poly p0 1 x0)", "p0>"),
        ("(> (/ x y) 0)", "(poly p0 2 x0) (poly p1 2 x1) (quotient x3 p0 p1) (poly p2 1 x3)", "p2>"),
        ("(> (/ x y) 0)", "(poly p0 1 x0) (poly p1 1 x1) (quotient x3 p1 p0) (poly p2 1 x3)", "p2>"),
        ("(> (ite a x y) 0)", "(poly p0 1 x0) (poly p1 1 x1) (choice x3 b0 p1 p0) (poly p2 1 x3)", "p2>"),
        ("(> (ite a x y) 0)", "(poly p0 1 x0) (poly p1 1 x1) (choice x3 b0 p0/2 p1) (poly p2 1 x3)", "p2>"),
        ("(> (ite true x y) 0)", "(poly p0 1 x0)", "p0>"),
        ("(> (root-obj (- (^ x 2) 2) 2) 0)", "(algebraic x3 0 -2 0 1) (poly p0 1 x3)", "p0>"),
        ("(and a true)", "", "b0"),
        ("(and a (and b c))", "(and b3 b0 b1 b2)", "b3"),
        ("(ite a b c)", "(ite b3 b0 b2 b1)", "b3"),
    ];
    assert_rows(&rows, LACKS);
}

#[test]
fn witnesses_are_counted_over_the_expanded_tree() {
    let witnesses = "(real x3 0 0) (real x4 0 1) (real x5 0 2) (poly p0 1 x3) (poly p1 1 x4) (poly p2 1 x5)";
    let with = |definitions: &str| format!("{witnesses} {definitions}");
    let twice = "(let ((e (exists ((u Real)) (let ((s (* 2 u))) (and (> s 0) (>= s 0)))))) (and e (not e)))";
    let nested = "(exists ((u Real)) (and (forall ((v Real)) (< v u)) (exists ((w Real)) (= w 0)) (> u 0)))";
    let rows = [
        ("(exists ((u Real) (v Real)) (< v 0))", &with("")[..], "p1<"),
        ("(forall ((u Real)) (< u 0))", &with(""), "p0<"),
        ("(exists ((q Bool) (u Real)) (and q (< u 0)))", &with("(bool b3 0 0) (and b4 b3 p1<)"), "b4"),
        (twice, &with("(and b3 p0> p0>=) (and b4 p1> p1>=) (and b5 b3 ~b4)"), "b5"),
        (nested, &with("(poly p3 1 x4 -1 x3) (and b3 p3< p2= p0>)"), "b3"),
        ("(xor (exists ((u Real)) (< u 0)) (exists ((u Real)) (< u 0)))", &with("(ite b3 p0< p1>= p1<)"), "b3"),
        (
            "(> (- (ite (exists ((u Real)) (< u 0)) 1 0) (ite (exists ((u Real)) (> u 0)) 1 0)) 0)",
            &with("(poly p3 1) (poly p4) (choice x6 p0< p3 p4) (choice x7 p1> p3 p4) (poly p5 1 x6 -1 x7)"),
            "p5>",
        ),
    ];
    assert_rows(&rows, HOLDS);
    let rows = [
        ("(exists ((u Real) (v Real)) (< v 0))", &with("")[..], "p0<"),
        ("(exists ((x Real)) (< x 0))", "(poly p0 1 x0)", "p0<"),
        ("(exists ((q Bool)) q)", &with(""), "p0>"),
        ("(exists ((u Real)) (> u 0))", "(bool b3 0 0)", "b3"),
        (twice, &with("(and b3 p0> p0>=) (and b4 b3 ~b3)"), "b4"),
    ];
    assert_rows(&rows, LACKS);
}

#[test]
fn each_assertion_has_its_own_witnesses() {
    let commands = "(define-fun e () Bool (exists ((u Real)) (< u 0))) (assert e) (assert e)";
    let rows = [
        ("(assertion c0 (p1<) 1) (assertion c1 (p0<) 0) (assertion c2 (p1<) 1)", HOLDS),
        ("(assertion c0 (p0<) 0) (assertion c1 (p0<) 1)", LACKS),
    ];
    assert_table(commands, "(real x3 0 0) (real x4 1 0) (poly p0 1 x3) (poly p1 1 x4)", &rows);
}

#[test]
fn a_name_is_the_constant_in_scope() {
    let commands = "(push) (declare-const w Real) (declare-const gone Real) (pop) (declare-const w Bool) (assert w)";
    let rows = [
        ("(bool b3 w) (assertion c0 (b3) 0)", HOLDS),
        ("(real x3 w)", "no constant w"),
        ("(real x3 gone)", "no constant gone"),
    ];
    assert_table(commands, "", &rows);
}

#[test]
fn only_large_products_of_sums_get_aliases() {
    let sum = |length| format!("(+ {})", (1..=length).map(|k| format!("(^ x {k}) ")).collect::<String>());
    let poly = |length| (1..=length).map(|k| format!(" 1 x0^{k}")).collect::<String>();
    let steps = |length| {
        let aliases = format!("(poly p0{}) (poly p1{}) (alias x3 p0) (alias x4 p1)", poly(400), poly(length));
        format!("{aliases} (poly p2 1 x3 x4 x1) (assertion c0 (p2>) 0)")
    };
    let commands = |length| format!("(assert (> (* {} {} y) 0))", sum(400), sum(length));
    assert_verdict(&commands(501), &steps(501), HOLDS);
    assert_verdict(&commands(500), &steps(500), LACKS);
}
