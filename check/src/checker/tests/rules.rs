use super::{HOLDS, assert_table};

#[test]
fn tautologies_need_no_argument() {
    let common = "(poly p0 1 x0) (poly p1 -2 x0) (poly p2 3) (poly p3) (and b3) (and b4 b0 b0)";
    let none = "none of the given clauses";
    let rows = [
        ("(resolve c0 (b0 ~b0))", HOLDS),
        ("(resolve c0 (b4 ~b0))", HOLDS),
        ("(resolve c0 (p0< p0= p0>))", HOLDS),
        ("(resolve c0 (p0<= p1<))", HOLDS),
        ("(resolve c0 (p2>))", HOLDS),
        ("(resolve c0 (p3=))", HOLDS),
        ("(resolve c0 (b3))", HOLDS),
        ("(resolve c0 (b0 b0))", none),
        ("(resolve c0 (b0 ~b1))", none),
        ("(resolve c0 (p0< p0>))", none),
        ("(resolve c0 (p0<= p1>))", none),
        ("(resolve c0 (p2<= p3!= ~b3))", none),
    ];
    assert_table("", common, &rows);
}

#[test]
fn assertion() {
    let lacks = "lacks the literal of assertion";
    let rows = [
        ("(assertion c0 (p0<=) 0)", HOLDS),
        ("(assertion c0 (p0< b0 p0=) 0)", HOLDS),
        ("(assertion c0 (~b0) 1)", HOLDS),
        ("(assertion c0 (p0<) 0)", lacks),
        ("(assertion c0 (p0>=) 0)", lacks),
        ("(assertion c0 (p0<=) 1)", lacks),
        ("(assertion c0 (b0) 1)", lacks),
        ("(assertion c0 (~b1) 1)", lacks),
        ("(assertion c0 () 0)", lacks),
        ("(assertion c0 (~b0) 2)", "no assertion 2"),
    ];
    assert_table("(assert (<= x 1)) (assert (not a))", "(poly p0 1 x0 -1)", &rows);
}

/// Each clause holds, and fails with any literal missing or negated.
pub(super) fn assert_defines(definitions: &str, name: &str, clauses: &[&[&str]]) {
    let negated = |literal: &str| match literal.strip_prefix('~') {
        Some(boolean) => boolean.to_owned(),
        None if literal.starts_with('b') => format!("~{literal}"),
        None if literal.ends_with("<=") => literal.replace("<=", ">"),
        None if literal.ends_with('>') => literal.replace('>', "<="),
        None if literal.ends_with(">=") => literal.replace(">=", "<"),
        None => literal.replace('=', "!=").replace('<', ">="),
    };
    for (number, clause) in clauses.iter().enumerate() {
        let step = |literals: &[&str]| format!("(define c0 ({}) {name} {number})", literals.join(" "));
        assert_table("", definitions, &[(&step(clause), HOLDS)]);
        for (place, literal) in clause.iter().enumerate() {
            for replacement in ["", &negated(literal)] {
                let wrong = [&clause[..place], &[replacement], &clause[place + 1..]].concat();
                assert_table("", definitions, &[(&step(&wrong), &format!("lacks literal {place}"))]);
            }
        }
    }
    assert_table("", definitions, &[(&format!("(define c0 () {name} {})", clauses.len()), "has no clause")]);
}

#[test]
fn define() {
    assert_defines("(and b3 b1 ~b0)", "b3", &[&["b3", "~b1", "b0"], &["~b3", "b1"], &["~b3", "~b0"]]);
    assert_defines("(and b3 ~b0 b1) (and b4 b1 ~b0)", "b4", &[&["b3", "~b1", "b0"], &["~b3", "b1"], &["~b3", "~b0"]]);
    let ite: [&[&str]; 4] = [&["~b3", "~b0", "b1"], &["~b3", "b0", "b2"], &["b3", "~b0", "~b1"], &["b3", "b0", "~b2"]];
    assert_defines("(ite b3 b0 b1 b2)", "b3", &ite);
    let operands = "(poly p0 1 x0) (poly p1 1 x1 1)";
    let real =
        |definitions: &str, clauses: &[&[&str]]| assert_defines(&format!("{operands} {definitions}"), "x3", clauses);
    real("(choice x3 b0 p0/2 p1) (poly p2 2 x3 -1 x0) (poly p3 1 x3 -1 x1 -1)", &[&["~b0", "p2="], &["b0", "p3="]]);
    real("(quotient x3 p0/2 p1/3) (poly p2 2 x3 x1 2 x3 -3 x0)", &[&["p1=", "p2="]]);
    real("(alias x3 p1/5) (poly p2 -5 x3 1 x1 1)", &[&["p2="]]);
    real("(sqrt x3 p1/4) (poly p2 1 x3) (poly p3 4 x3^2 -1 x1 -1)", &[&["p2>="], &["p1<", "p3="]]);
    real("(algebraic x3 0 -2 0 1)", &[]);
    assert_defines("", "x0", &[]);
    assert_defines("", "b0", &[]);
    assert_defines("(poly p0 1 x0) (beside b3 x0 < p0 0)", "b3", &[]);
    let by_zero = "(poly p0 1) (poly p1) (quotient x3 p0 p1) (define c0 () x3 0)";
    assert_table("", by_zero, &[("", "lacks literal 0")]);
}

#[test]
fn congruence() {
    let common = "(poly p0 1 x0) (poly p1 1 x1) (poly p2 1 x2) (poly p3 1 x2 1) (poly p4)
        (quotient x3 p0 p2) (quotient x4 p1/2 p3) (quotient x5 p0 p4)
        (poly p5 2 x0 -1 x1) (poly p6 1 x3 -1 x4) (poly p7 1 x0 -1 x1) (poly p8 1 x3 -1 x5)";
    let rows = [
        ("(congruence c0 (p2!= p3!= p5!= p6=) x3 x4)", HOLDS),
        ("(congruence c0 (p2!= p3!= p5!= p6=) x4 x3)", HOLDS),
        ("(congruence c0 (p2!= p8=) x3 x5)", HOLDS),
        ("(congruence c0 (p2< p3!= p5!= p6=) x3 x4)", "first divisor"),
        ("(congruence c0 (p2!= p5!= p6=) x3 x4)", "second divisor"),
        ("(congruence c0 (p2!= p3!= p7!= p6=) x3 x4)", "dividends"),
        ("(congruence c0 (p2!= p3!= p5!= p6!=) x3 x4)", "values are not assumed to differ"),
        ("(congruence c0 (p2!=) x3 x3)", "values are not assumed to differ"),
        ("(congruence c0 (p2!= p8=) x3 x0)", "not values of one function"),
        ("(congruence c0 (p2!= p8=) x0 x3)", "not values of one function"),
    ];
    assert_table("", common, &rows);
}

#[test]
fn resultant() {
    // The resultant of x^2 - y and x*z in x is y*z^2, and x^2 and x*z have a common factor.
    let common = "(poly p0 1 x0^2 -1 x1) (poly p1 -2 x0 x2) (poly p2 1 x1) (poly p3 1 x2) (poly p4 1 x0^2) (poly p5 3)
        (psc x0 p0 p1 0 p2 p3^2 p5) (psc x0 p4 p1 0 zero)";
    let rows = [
        ("(resultant c0 (p0!= p1!= p2= p3=) x0 p0 p1)", HOLDS),
        ("(resultant c0 (p0!= p1!= p2<= p3>=) x0 p1 p0)", HOLDS),
        ("(resultant c0 (p0> p1!= p2= p3=) x0 p0 p1)", "not both assumed"),
        ("(resultant c0 (p0!= p2= p3=) x0 p0 p1)", "not both assumed"),
        ("(resultant c0 (p0!= p1!= p2=) x0 p0 p1)", "may be zero"),
        ("(resultant c0 (p0!= p1!= p2< p3=) x0 p0 p1)", "may be zero"),
        ("(resultant c0 (p4!= p1!=) x0 p4 p1)", "may be zero"),
        ("(resultant c0 (p0!= p1!= p2= p3=) x1 p0 p1)", "no fact"),
    ];
    assert_table("", common, &rows);
}

#[test]
fn constant() {
    let left = "has a sign that is left to it";
    let rows = [
        ("(poly p0 1 x3^2 -2) (constant c0 (p0=) p0)", HOLDS),
        ("(poly p0 -5 x3 7) (constant c0 (p0<) p0)", HOLDS),
        ("(poly p0 1 x4) (constant c0 (p0<) p0)", HOLDS),
        ("(algebraic x5 1 4 0 -2 0) (poly p0 1 x3 -1 x5) (resolve c0 (p0=))", HOLDS),
        ("(algebraic x5 1 0 0 -1 1) (poly p0 1 x5 -1) (constant c0 (p0=) p0)", HOLDS),
        ("(poly p0 1 x3^2 -2) (constant c0 (p0!=) p0)", left),
        ("(poly p0 -5 x3 7) (constant c0 (p0>=) p0)", left),
        ("(poly p0 1 x4) (constant c0 (p0>) p0)", left),
        ("(poly p0 1 x3) (constant c0 () p0)", left),
        ("(poly p0 1 x3 1 x4) (constant c0 (p0=) p0)", "just one variable"),
        ("(poly p0 1) (constant c0 () p0)", "just one variable"),
        ("(poly p0 1 x0) (constant c0 (p0=) p0)", "not algebraic"),
        ("(algebraic x5 2 -2 0 1)", "too few real roots"),
        ("(algebraic x5 0 2 0 1)", "too few real roots"),
        ("(algebraic x5 1 1 -2 1)", "too few real roots"),
        ("(algebraic x5 0 0 0)", "is constant"),
        ("(algebraic x5 0)", "is constant"),
    ];
    assert_table("", "(algebraic x3 1 -2 0 1) (algebraic x4 0 -2 0 1)", &rows);
}

#[test]
fn resolve() {
    let commands = "(assert (or a b)) (assert (=> b (< x 0))) (assert (or (> x 0) (= x 0))) (assert (not a))";
    let common = "(poly p0 1 x0) (and b3 ~b0 ~b1) (and b4 b1 p0>=) (and b5 p0<= p0!=)
        (assertion c0 (~b3) 0) (assertion c1 (~b4) 1) (assertion c2 (~b5) 2) (assertion c3 (~b0) 3)
        (define c4 (b3 b0 b1) b3 0) (define c5 (b4 ~b1 p0<) b4 0) (define c6 (b5 p0> p0=) b5 0)";
    let none = "none of the given clauses";
    let rows = [
        ("(resolve c7 () c0 c1 c2 c3 c4 c5 c6)", "valid"),
        ("(resolve c7 () c2 c6 c1 c5 c0 c4 c3 c4)", "valid"),
        ("(resolve c7 (p0>=) c2 c6)", HOLDS),
        ("(resolve c7 (~b3 ~b0) c4 c3)", HOLDS),
        ("(resolve c7 (~b1 b2) c4 c1 c5 c5 c2 c6)", HOLDS),
        ("(resolve c7 () c0 c1 c2 c3 c4 c5)", none),
        ("(resolve c7 (p0>) c2 c6)", none),
        ("(resolve c7 (p0=) c2 c6)", none),
        ("(resolve c7 (b0 b1) c0 c4) (resolve c8 () c4)", "c4 has open literals"),
        ("(resolve c7 () c0 c4 c3)", "c4 has open literals"),
        ("(resolve c7 () c6)", "c6 has open literals"),
        ("(resolve c7 () c7)", "c7 is not defined"),
    ];
    assert_table(commands, common, &rows);
}

#[test]
fn sign() {
    let common = "(poly p0 1 x0) (poly p1 -1 x1) (poly p2 1 x0 x1) (poly p3 1 x0^2 1) (poly p4 -1)
        (identity i0 (1 p0 p1) (1 p2)) (identity i1 (1 p0^2) (-1 p3) (1)) (identity i2 (1 p0^2) (1 p3 p4) (1 p4^2))
        (identity i3)";
    let can = "sum can be zero";
    let rows = [
        ("(sign c0 (p0<= p1<= p2<) i0)", HOLDS),
        ("(sign c0 (p0!= p2=) i0)", HOLDS),
        ("(sign c0 (p0= p1= p2!=) i0)", HOLDS),
        ("(sign c0 (p3>) i1)", HOLDS),
        ("(sign c0 (p3>) i2)", HOLDS),
        ("(sign c0 (p0< p1<= p2<) i0)", can),
        ("(sign c0 (p0<= p1<= p2>) i0)", can),
        ("(sign c0 (p0<= p1>= p2<) i0)", can),
        ("(sign c0 (p3<=) i1)", can),
        ("(sign c0 (p3>) i0)", can),
        ("(sign c0 () i3)", can),
        ("(identity i4 (1 p0^2) (1))", "identity i4: "),
    ];
    assert_table("", common, &rows);
}

#[test]
fn boxes() {
    let common = "(poly p0 1 x0) (poly p1 1 x1) (poly p2 1 x0 -1) (poly p3 -2 x1 1) (poly p4 1 x0^2 -4)
        (poly p5 2 x0 x1 -1)";
    let can = "can have a sign that is left to it";
    let rows = [
        ("(box c0 (p2< p3> p5>=) p5)", HOLDS),
        ("(box c0 (p2<= p3> p5>) p5)", HOLDS),
        ("(box c0 (p2< p3> p5>) p5)", can),
        ("(box c0 (p2< p5>=) p5)", can),
        ("(box c0 (p2< p3< p5>=) p5)", can),
        ("(box c0 (p0!= p5<) p5)", HOLDS),
        ("(box c0 (p0> p2<) p0)", HOLDS),
        ("(box c0 (p0> p2<) p5)", HOLDS),
        ("(box c0 (p0> p2<) p1)", can),
        ("(box c0 (p0< p2> p4<) p4)", HOLDS),
        ("(box c0 (p2> p4<) p4)", can),
        ("(poly p6 1 x0^2 1 x1^2) (box c0 (p0= p6>) p6)", HOLDS),
        ("(poly p6 1 x0^2 1 x1^2) (box c0 (p2= p6>) p6)", can),
        ("(poly p6 1 x0 x1) (box c0 (p0= p1= p6!=) p6)", HOLDS),
        ("(poly p6 1 x0 x1) (box c0 (p0= p6!=) p6)", can),
        ("(poly p6 1 x0 1 x1) (box c0 (p0= p1= p6!=) p6)", can),
        ("(poly p6 1 x0^4 -16) (box c0 (p4> p6<=) p6)", HOLDS),
        ("(poly p6 1 x0^4 -16) (box c0 (p4> p6<) p6)", can),
        ("(poly p6 -1 x0^2 x1 2) (box c0 (p4< p3> p6<=) p6)", HOLDS),
        ("(poly p6 1 x0^3 -8) (box c0 (p4< p6>=) p6)", can),
        ("(poly p6 1 x0 x1 1 x2^2) (box c0 (p5< p6>) p6)", HOLDS),
        ("(poly p6 1 x0 -1 x1) (box c0 (p6< p2>=) p2)", can),
        ("(poly p6) (box c0 () p6)", can),
        ("(poly p6 7) (box c0 () p6)", can),
    ];
    assert_table("", common, &rows);
}

/// Between the roots of `x^2 - 1`, no `y` has `y^2 < x^2 - 1`.
#[test]
fn cell() {
    let common = "(poly p0 1 x0^2 -1) (poly p1 1 x1^2 -1 x0^2 1) (poly p2 2 x1) (poly p3 -3 x0^2 3)
        (beside b3 x0 > p3 0) (beside b4 x0 < p0 1) (beside b5 x0 = p0 1)";
    let fact = "(psc x1 p1 p2 0 p0)";
    let sector = "(sector x0 (p0 0) (p0 1)) (covering x1)";
    let refused = "cell c0: ";
    let rows = [
        (format!("{fact} (cell c0 (~b3 ~b4 p1>=) {sector})"), HOLDS),
        (format!("{fact} (cell c0 (p0>= p1>) {sector})"), HOLDS),
        (format!("{fact} (cell c0 (~b5 p1>=) (section x0 p0 1) (covering x1))"), HOLDS),
        (format!("{fact} (cell c0 (p0>= p1!=) (sector x0 (p0 0) (p0 1)) (equation x1 p1))"), HOLDS),
        (format!("(poly p4 -2 x1^2 2 x0^2 -2) (psc x1 p2 p4 0 p3) (cell c0 (~b3 ~b4 p1>=) {sector})"), HOLDS),
        (format!("{fact} (cell c0 (b3 ~b4 p1>=) {sector})"), refused),
        (format!("{fact} (cell c0 (~b3 p1>=) {sector})"), refused),
        (format!("{fact} (cell c0 (~b3 ~b4 p1<) {sector})"), refused),
        (format!("{fact} (cell c0 (~b5 p1>) (section x0 p0 1) (covering x1))"), refused),
        (format!("{fact} (cell c0 (p1>=) (sector x0 () () p0) (covering x1))"), refused),
        ("(psc x1 p1 p2 0 zero)".into(), "psc x1: "),
        ("(psc x1 p1 p2 0 p0^2)".into(), "psc x1: "),
        ("(factors p3 p0)".into(), HOLDS),
        ("(factors p3 p0 p2)".into(), "factors p3: "),
    ];
    for (steps, cause) in rows {
        assert_table("", common, &[(&steps, cause)]);
    }
}
