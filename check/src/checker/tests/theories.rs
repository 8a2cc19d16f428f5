//! Integers, radicals, and declared sorts and functions.

use super::rules::assert_defines;
use super::{HOLDS, assert_table, assert_verdict};

const LACKS: &str = "lacks the literal of assertion";
const NO_INTEGER: &str = "no integer";
const DECLARATIONS: &str = "(declare-sort U 0) (declare-const m Int) (declare-const n Int) (declare-const u U)
    (declare-fun f (Real Int) Int) (declare-fun g (Real Int) Real) (declare-fun q (U Bool) Bool)
    (declare-const t (Array Int Int)) (declare-datatype D ((d)))";
/// Each polynomial is the variable with its number.
const NAMES: &str = "(real x3 m) (real x4 n) (real x5 u)
    (poly p0 1 x0) (poly p1 1 x1) (poly p2 1 x2) (poly p3 1 x3) (poly p4 1 x4) (poly p5 1 x5)";

#[test]
fn define() {
    let real = |definitions: &str, clauses: &[&[&str]]| assert_defines(definitions, "x3", clauses);
    real("(poly p0 1 x0) (floor x3 p0/2) (poly p1 1 x0 -2 x3) (poly p2 2 x3 2 -1 x0)", &[&["p1>="], &["p2>"]]);
    real("(poly p0 1 x0) (radical x3 p0/2 2 3) (poly p1 4 x3^3 -1 x0^2)", &[&["p1="]]);
    real(
        "(poly p0 1 x0) (radical x3 p0 3 4) (poly p1 1 x3) (poly p2 1 x3^4 -1 x0^3)",
        &[&["p0<", "p1>="], &["p0<", "p2="]],
    );
    let division =
        "(poly p0 1 x0) (floor x3 p0) (floor x4 p0/2) (poly p1 1 x3) (poly p2 1 x4) (mod x5 p1 p2) (div x6 p1 p2)
        (poly p3 1 x4 x6 1 x5 -1 x3) (poly p4 1 x5) (poly p5 1 x4 -1 x5) (poly p6 -1 x4 -1 x5)";
    assert_defines(division, "x5", &[&["p2=", "p3="], &["p2=", "p4>="], &["p2<=", "p5>"], &["p2>=", "p6>"]]);
    assert_defines(division, "x6", &[]);
}

#[test]
fn bad_definitions() {
    let rows = [
        ("(div x6 p0 p3)", "integer operands"),
        ("(mod x6 p3 p4/2)", "integer operands"),
        ("(mod x6 p3 p5)", "integer operands"),
        ("(radical x6 p0 2 4)", "lowest terms"),
        ("(radical x6 p0 0 3)", "lowest terms"),
        ("(radical x6 p0 1 1)", "above 1"),
        ("(radical x6 p0 1 0)", "above 1"),
        ("(apply x6 f p0)", "no function f of arity 1"),
        ("(apply x6 m)", "wrong number"),
        ("(real x6 f)", "no constant f"),
        ("(bool b3 q)", "no constant q"),
        ("(real x6 t)", "no constant t"),
    ];
    assert_table(DECLARATIONS, NAMES, &rows);
}

#[test]
fn integer_variables() {
    let commands = format!("{DECLARATIONS} (assert (exists ((r Real) (i Int) (v U) (p Bool)) p))");
    let rows = [
        ("(real x6 m)", HOLDS),
        ("(real x6 0 1)", HOLDS),
        ("(floor x6 p0)", HOLDS),
        ("(div x6 p3 p4)", HOLDS),
        ("(mod x6 p3 p4)", HOLDS),
        ("(apply x6 f p0 p1)", HOLDS),
        ("(choice x6 p0< p3 p4)", HOLDS),
        ("(alias x6 p3)", HOLDS),
        ("(real x6 x)", NO_INTEGER),
        ("(real x6 u)", NO_INTEGER),
        ("(real x6 0 0)", NO_INTEGER),
        ("(real x6 0 2)", NO_INTEGER),
        ("(real x6 0 3)", NO_INTEGER),
        ("(real x6 0 4)", NO_INTEGER),
        ("(apply x6 g p3 p3)", NO_INTEGER),
        ("(apply x6 q p3 p3)", NO_INTEGER),
        ("(choice x6 b0 p3 p4/2)", NO_INTEGER),
        ("(choice x6 b0 p0 p4)", NO_INTEGER),
        ("(alias x6 p3/2)", NO_INTEGER),
        ("(quotient x6 p3 p4)", NO_INTEGER),
        ("(radical x6 p3 1 2)", NO_INTEGER),
    ];
    for (definition, cause) in rows {
        let steps = format!("{NAMES} {definition} (poly p6 1 x6) (poly p7 1 x6 -1) (integer c0 (p6<= p7>=) p6)");
        assert_verdict(&commands, &steps, cause);
    }
}

#[test]
fn integer() {
    let common = format!("{NAMES} (poly p6 -2 x3 x4) (poly p7 -2 x3 x4 -1) (poly p8 1 x3 x4 1)");
    let rows = [
        ("(integer c0 (p6<= p7>=) p6)", HOLDS),
        ("(integer c0 (p6< p7>=) p6)", "above 0"),
        ("(integer c0 (p6<= p7>) p6)", "below 1"),
        ("(integer c0 (p6<= p8<=) p6)", "below 1"),
    ];
    assert_table(DECLARATIONS, &common, &rows);
}

#[test]
fn congruence() {
    let other = "not values of one function";
    let rows = [
        ("(apply x6 f p0 p3) (apply x7 f p1 p4)", "p6!= p7!= p8=", HOLDS),
        ("(apply x6 f p0 p3) (apply x7 f p0 p4)", "p7!= p8=", HOLDS),
        ("(apply x6 f p0 p3) (apply x7 f p1 p4)", "p6!= p8=", "arguments are not"),
        ("(apply x6 f p0 p3) (apply x7 f p1 p4)", "p7!= p8=", "arguments are not"),
        ("(apply x6 f p0 p3) (apply x7 f p1 p4)", "p6!= p7!= p8<", "to differ"),
        ("(apply x6 f p0 p3) (apply x7 g p0 p3)", "p8=", other),
        ("(div x6 p3 p3) (div x7 p4 p4)", "p3!= p4!= p7!= p8=", HOLDS),
        ("(mod x6 p3 p3) (mod x7 p4 p4)", "p3!= p4!= p7!= p8=", HOLDS),
        ("(mod x6 p3 p3) (mod x7 p4 p4)", "p3!= p4!= p8=", "dividends"),
        ("(div x6 p3 p3) (div x7 p3 p4)", "p3!= p8=", "second divisor"),
        ("(div x6 p3 p4) (mod x7 p3 p4)", "p4!= p8=", other),
        ("(div x6 p3 p4) (quotient x7 p3 p4)", "p4!= p8=", other),
        ("(radical x6 p0 1 2) (radical x7 p1 1 2)", "p6!= p8=", HOLDS),
        ("(radical x6 p0 1 2) (radical x7 p1 1 2)", "p8=", "radicands"),
        ("(radical x6 p0 1 2) (radical x7 p0 3 2)", "p8=", other),
        ("(radical x6 p0 1 2) (sqrt x7 p0)", "p8=", other),
    ];
    let differences = "(poly p6 1 x0 -1 x1) (poly p7 1 x3 -1 x4) (poly p8 1 x6 -1 x7)";
    for (pair, clause, cause) in rows {
        assert_verdict(DECLARATIONS, &format!("{NAMES} {pair} {differences} (congruence c0 ({clause}) x6 x7)"), cause);
    }
}

#[test]
fn terms_are_what_the_format_says() {
    let uncovered = "arrays or data types";
    let rows = [
        ("(> (to_int (* 2 (to_real m))) 0)", "", "p3>", HOLDS),
        ("(> (to_int (/ m 2)) 0)", "", "p3>", LACKS),
        ("(> (to_int (/ m 2)) 0)", "(floor x6 p3/2) (poly p6 1 x6)", "p6>", HOLDS),
        ("(is_int x)", "(floor x6 p0) (poly p6 1 x6 -1 x0)", "p6=", HOLDS),
        ("(> (sqrt x) 0)", "(radical x6 p0 1 2) (poly p6 1 x6)", "p6>", HOLDS),
        ("(> (sqrt x) 0)", "(sqrt x6 p0) (poly p6 1 x6)", "p6>", LACKS),
        (
            "(> (pow x -15e-1) 0)",
            "(radical x6 p0 3 2) (poly p6 1 x6) (poly p7 1) (quotient x7 p7 p6) (poly p8 1 x7)",
            "p8>",
            HOLDS,
        ),
        ("(> (min x y) 0)", "(poly p6 1 x0 -1 x1) (choice x6 p6<= p0 p1) (poly p7 1 x6)", "p7>", HOLDS),
        ("(> (max x y) 0)", "(poly p6 1 x0 -1 x1) (choice x6 p6>= p0 p1) (poly p7 1 x6)", "p7>", HOLDS),
        (
            "(> (rem m n) 0)",
            "(mod x6 p3 p4) (poly p6 1 x6) (poly p7 -1 x6) (choice x7 p4< p7 p6) (poly p8 1 x7)",
            "p8>",
            HOLDS,
        ),
        ("((_ divisible 3) m)", "(poly p6 3) (mod x6 p3 p6) (poly p7 1 x6)", "p7=", HOLDS),
        ("(> (div 4 2) 0)", "(poly p6 4) (poly p7 2) (div x6 p6 p7) (poly p8 1 x6)", "p8>", HOLDS),
        ("(> (div m n) 0)", "(mod x6 p3 p4) (poly p6 1 x6)", "p6>", LACKS),
        ("(> (f m n) 0)", "(apply x6 f p3 p4) (poly p6 1 x6)", "p6>", HOLDS),
        ("(> (f m n) 0)", "(apply x6 f p4 p3) (poly p6 1 x6)", "p6>", LACKS),
        (
            "(q u a)",
            "(poly p6 1) (poly p7) (choice x6 b0 p6 p7) (poly p8 1 x6) (apply x7 q p5 p8) (poly p9 1 x7)",
            "p9>",
            HOLDS,
        ),
        ("(forall ((v U)) (distinct u v))", "(real x6 0 0) (poly p6 1 x5 -1 x6)", "p6!=", HOLDS),
        ("(> (select t 0) 0)", "", "b0", uncovered),
        ("(= d d)", "", "b0", uncovered),
        ("(exists ((e D)) a)", "", "b0", uncovered),
    ];
    for (formula, definitions, literal, cause) in rows {
        let commands = format!("{DECLARATIONS} (assert {formula}) (assert (= t t))");
        assert_verdict(&commands, &format!("{NAMES} {definitions} (assertion c0 ({literal}) 0)"), cause);
    }
}
