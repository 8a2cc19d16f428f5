use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Checker, HOLDS, assert_table, check};

const SCRIPT: &str = "(declare-const x Real) (declare-const |a (b| Bool)
    (push) (assert false) (check-sat) (pop)
    (check-sat)
    (check-sat-assuming (false))
    (declare-const late Real)";

#[test]
fn whole_certificates_are_accepted() {
    let rows: [(&str, &[u64]); 6] = [
        ("(cyclad-proof 1 (query 1) (assertion c0 () 0))", &[1]),
        ("unsat\n(cyclad-proof 1 (query 3) (assertion c0 () 0))\n", &[3]),
        ("(cyclad-proof 1 (query 1) (assertion c0 () 0) (query 3) (assertion c0 () 0))", &[1, 3]),
        ("; (\r(cyclad-proof 1 (query 1) ; (( | \"\n (assertion c0 () 0)) ; (", &[1]),
        ("(cyclad-proof 1 (query 1) (bool b0 |a (b|) (real x0 |x|) (assertion c0 () 0))", &[1]),
        ("(cyclad-proof 1 (query 1) (assertion c0 () 0) (resolve c1 () c0))", &[1]),
    ];
    for (certificate, refuted) in rows {
        assert_eq!(check(SCRIPT, certificate), Ok(refuted.to_vec()), "{certificate}");
    }
}

#[test]
fn faults_of_the_outline_are_refused() {
    let rows = [
        ("", "line 1, column 1: not a certificate: expected `(`, but the text ends"),
        ("sat", "not a certificate"),
        ("(proof 1)", "expected `cyclad-proof`"),
        ("(cyclad-proof 2 (query 1) (assertion c0 () 0))", "has version 2"),
        ("(cyclad-proof (query 1) (assertion c0 () 0))", "expected a version"),
        ("(cyclad-proof 1)", "expected a section"),
        ("(cyclad-proof 1 (assertion c0 () 0))", "expected a section"),
        ("(cyclad-proof 1 (query 0) (assertion c0 () 0))", "counted from 1"),
        ("(cyclad-proof 1 (query 4) (assertion c0 () 0))", "the script: "),
        ("(cyclad-proof 1 (query 2) (assertion c0 () 0))", "no assertion 0"),
        ("(cyclad-proof 1 (query 1))", HOLDS),
        ("(cyclad-proof 1 (query 1) (query 3) (assertion c0 () 0))", HOLDS),
        ("(cyclad-proof 1 (query 1) (assertion c0 () 0) (query 2))", HOLDS),
        ("(cyclad-proof 1 (query 1) (assertion c0 () 0) (poly p0))", HOLDS),
        ("(cyclad-proof 1 (query 1) (assertion c0 () 0) (poly p0) (resolve c1 (p0=)))", HOLDS),
        ("(cyclad-proof 1 (query 1) (assertion c0 () 0) (query 2) (resolve c0 () c0))", "c0 is not defined"),
        ("(cyclad-proof 1 (query 3) (assertion c0 () 0) (query 1) (assertion c0 () 0))", "query 1 comes after 3"),
        ("(cyclad-proof 1 (query 1) (assertion c0 () 0) (query 1) (assertion c0 () 0))", "query 1 comes after 1"),
        ("(cyclad-proof 1 (query 1) (assertion c0 () 0)) x", "nothing after the closing parenthesis"),
        ("(cyclad-proof 1 (query 1) (assertion c0 () 0)))", "nothing after the closing parenthesis"),
        ("(cyclad-proof 1 (query 1) (assertion c0 () 0)) ()", "nothing after the closing parenthesis"),
        ("(cyclad-proof 1 (query 1) (wrong step)\n(assertion c0 () 0)", "line 2, column 20: the certificate ends"),
        ("(cyclad-proof 1 (query 1) (real x0 late))", "no constant late"),
        ("(cyclad-proof 1 (query 1)\n\n (resolve c0 ()))", "line 3, column 2: resolve c0: none of the given"),
    ];
    for (certificate, cause) in rows {
        let message = check(SCRIPT, certificate).unwrap_err();
        assert!(message.contains(cause), "{certificate}: {message}");
    }
}

#[test]
fn every_proper_prefix_is_refused() {
    let certificate = "(cyclad-proof 1 (query 1) (bool b0 |a (b|) (assertion c0 () 0) (query 3) (assertion c0 () 0))";
    for length in 0..certificate.len() {
        assert!(check(SCRIPT, &certificate[..length]).is_err());
    }
}

#[test]
fn faults_of_a_step_are_refused() {
    let rows = [
        ("(poly p1 3 x0^2 x1 -5 x2 1 0 x0 x0 123456789012345678901234567890)", HOLDS),
        ("(lemma c0 ())", "lemma c0: there is no such rule"),
        ("(lemma c0)", "lemma c0: there is no such step"),
        ("(sign c0 (b0 ~b0))", "no such rule with these arguments"),
        ("(identity i0 p0)", "expected (INTEGER POWER ...)"),
        ("poly", "expected a step"),
        ("((poly p1))", "expected a step"),
        ("(poly p0 1)", "next name of its kind, p1"),
        ("(poly p2 1)", "next name of its kind, p1"),
        ("(poly x1 1)", "next name of its kind, p1"),
        ("(real x2 x)", "next name of its kind, x3"),
        ("(and b4)", "next name of its kind, b3"),
        ("(identity i1)", "next name of its kind, i0"),
        ("(resolve c1 (b0 ~b0))", "next name of its kind, c0"),
        ("(poly p1 x0)", "expected an integer"),
        ("(poly p1 1.5)", "expected an integer"),
        ("(poly p1 --1)", "expected an integer"),
        ("(poly p1 -+1)", "expected an integer"),
        ("(poly p1 -)", "expected an integer"),
        ("(poly p1 100000000000000000000_000)", "expected an integer"),
        ("(poly p1 1 x3)", "x3 is not defined"),
        ("(poly p1 1 p0)", "expected a real variable"),
        ("(poly p1 1 x0^0)", "expected an exponent"),
        ("(poly p1 1 x0^-1)", "expected an exponent"),
        ("(poly p1 1 x0^4294967296)", "expected an exponent"),
        ("(poly p1 1 x0^4294967295 x0)", "exponent is too large"),
        ("(and b3 b3)", "b3 is not defined"),
        ("(and b3 p1<)", "p1 is not defined"),
        ("(and b3 p0)", "expected a literal"),
        ("(and b3 p0=<)", "expected a literal"),
        ("(and b3 ~p0<)", "expected a Boolean"),
        ("(and b3 b0<)", "expected a Boolean"),
        ("(ite b3 b0 b1)", "wrong number of arguments"),
        ("(ite b3 b0 b1 b2 b0)", "wrong number of arguments"),
        ("(alias x3 p0/0)", "denominator is zero"),
        ("(alias x3 p0/-2)", "expected an operand"),
        ("(alias x3 p0/)", "expected an operand"),
        ("(beside b3 x0 <= p0 0)", "expected `<`, `=` or `>`"),
        ("(real x3 a)", "no constant a of sort Real"),
        ("(bool b3 x)", "no constant x of sort Bool"),
        ("(real x3 \"x\")", "expected the name of a constant"),
        ("(real x3 0 0)", "no assertion 0"),
        ("(resolve c0 (b0 ~b0) c0)", "c0 is not defined"),
        ("(sign c0 (b0 ~b0) i0)", "i0 is not defined"),
        ("(resolve c0 b0)", "no such step with these arguments"),
        ("(cell c0 ())", "no such rule with these arguments"),
        ("(cell c0 () (slice x0))", "expected (covering X)"),
        ("(cell c0 () (sector x0 (p0) ()) (covering x1))", "expected a bound"),
        ("(cell c0 (b0 ~b0) (covering x1) (covering x1))", "expected (section"),
    ];
    assert_table("", "(poly p0 1 x0)", &rows);
}

#[test]
fn later_queries_are_checked_after_more_text() {
    let certificate = |query| format!("(cyclad-proof 1 (query {query}) (assertion c0 () 0))").into_bytes();
    let mut checker = Checker::new();
    checker.feed(b"(push) (assert false) (check-sat)");
    assert_eq!(checker.check(&certificate(1)), Ok(vec![1]));
    checker.feed(b"(pop) (assert (< 0 1)) (check-sat)");
    assert!(checker.check(&certificate(2)).is_err());
    checker.feed(b"(reset) (assert (< 2 1)) (check-sat)");
    assert_eq!(checker.check(&certificate(3)), Ok(vec![3]));
    assert!(checker.check(&certificate(1)).is_err());
}

#[test]
fn an_interrupt_ends_the_check() {
    let is_due = Arc::new(AtomicBool::new(true));
    let flag = is_due.clone();
    let mut checker = Checker::new().interrupt_when(move || flag.load(Ordering::Relaxed));
    checker.feed(SCRIPT.as_bytes());
    let refusal = checker.check(b"(cyclad-proof 1 (query 1) (assertion c0 () 0))").unwrap_err();
    assert!(refusal.to_string().contains("interrupted"), "{refusal}");
    is_due.store(false, Ordering::Relaxed);
    assert_eq!(checker.check(b"(cyclad-proof 1 (query 3) (assertion c0 () 0))"), Ok(vec![3]));
}
