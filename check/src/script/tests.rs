use super::*;
use crate::algebra::Signs;

const DECLARATIONS: &str =
    "(declare-const x Real) (declare-fun y () Real) (declare-const p Bool) (declare-const q Bool)";

/// Bound variables are numbered in the order in which they are met.
fn print(query: Query, term: TermId, variables: &mut Vec<TermId>) -> String {
    let head = match query.terms.op(term) {
        Op::Constant(_) => return query.name_of(term).into(),
        Op::Bound(_) => {
            variables.extend(Some(term).filter(|term| !variables.contains(term)));
            return format!("v{}", variables.iter().position(|&known| known == term).unwrap());
        }
        Op::Number(value) => return value.to_string(),
        Op::Algebraic(number) => return format!("root{:?}#{}", number.coefficients, number.index),
        Op::Compare(Signs::LT) => "<".into(),
        Op::Compare(Signs::LE) => "<=".into(),
        Op::Compare(Signs::EQ) => "=".into(),
        Op::Compare(Signs::GE) => ">=".into(),
        Op::Compare(Signs::GT) => ">".into(),
        op => format!("{op:?}").to_lowercase(),
    };
    let arguments = query.terms.arguments(term).iter().map(|&argument| print(query, argument, variables));
    format!("({})", [head].into_iter().chain(arguments).collect::<Vec<_>>().join(" "))
}

fn assertions(script: &mut Script, query: u64) -> Checked<String> {
    let query = script.advance_to(query)?;
    let mut variables = Vec::new();
    Ok(query.assertions.iter().map(|&term| print(query, term, &mut variables)).collect::<Vec<_>>().join(" "))
}

fn script_of(bytes: &[u8]) -> Script {
    let mut script = Script::default();
    script.feed(bytes);
    script
}

/// The assertions of a query that follows these commands, which start on line 2.
fn after(commands: &str) -> Checked<String> {
    let mut script = script_of(format!("{DECLARATIONS}\n{commands}\n(check-sat)").as_bytes());
    let last = script.outline().queries.max(1);
    assertions(&mut script, last)
}

#[test]
fn formulas_are_rewritten() {
    let cases = [
        ("true", "(and)"),
        ("false", "(not (and))"),
        ("(or)", "(not (and))"),
        ("(or p)", "p"),
        ("(or p (not q))", "(not (and (not p) q))"),
        ("(=> p q p)", "(not (and p q (not p)))"),
        ("(implies p q)", "(not (and p (not q)))"),
        ("(xor p q p)", "(xor (xor p q) p)"),
        ("(iff p q)", "(not (xor p q))"),
        ("(= p q p)", "(and (not (xor p q)) (not (xor q p)))"),
        ("(distinct p q)", "(xor p q)"),
        ("(distinct x y 1)", "(and (not (= x y)) (not (= x 1)) (not (= y 1)))"),
        ("(<= x y 1.50)", "(and (<= x y) (<= y 3/2))"),
        ("(>= (- x) (- x y 2))", "(>= (negate x) (add x (negate y) -2))"),
        ("(> (/ x y 2) (/ 1 (- 3)))", "(> (divide (divide x y) 2) -1/3)"),
        ("(> (/ 1 0) -0.5)", "(> (divide 1 0) -1/2)"),
        ("(= (+ x) (* (to_real 007) y x))", "(= x (multiply 7 y x))"),
        ("(= (^ x 0) (^ y (- (/ 4 2))))", "(= (power(0) x) (divide 1 (power(2) y)))"),
        ("(= (abs x) (ite p x y))", "(= (ite (< x 0) (negate x) x) (ite p x y))"),
        ("(let ((x y) (y x)) (< x y))", "(< y x)"),
        ("(and (let ((p q)) (let ((p (not p))) p)) p)", "(and (not q) p)"),
        ("(let () |p|)", "p"),
        ("(let ((-1 x)) (< -1 -2))", "(< x -2)"),
        ("((as < Bool) (as x Real) y)", "(< x y)"),
        ("(and (! p :weight 1 :flag :named n) n)", "(and p p)"),
        ("(forall ((x Real) (p Bool)) (exists ((x Real)) (< x y)))", "(quantifier v0 v1 (quantifier v2 (< v2 y)))"),
        ("(! (exists ((z Real)) (< z x)) :named closed)", "(quantifier v0 (< v0 x))"),
    ];
    for (formula, expected) in cases {
        assert_eq!(after(&format!("(assert {formula})")).as_deref(), Ok(expected), "{formula}");
    }
}

#[test]
fn roots_are_read() {
    let cases = [
        ("(root-obj (+ (^ x 2) (- 2)) 2)", "root[-2, 0, 1]#1"),
        ("(root-obj (- (/ (* x x) 3) 0.5 x) 1)", "root[-3, -6, 2]#0"),
        ("(root-obj (* x x (- x 1)) 2)", "root[0, 0, -1, 1]#1"),
        ("(root-of-with-ordering (coeffs (- 2) 0 1 0) 0)", "root[-2, 0, 1]#0"),
        ("(root-of-with-interval (coeffs -2 0 1) 1.0 (/ 3 2))", "root[-2, 0, 1]#1"),
        ("(root-of-with-interval (coeffs -1 0 1) (- 1) (- 1))", "root[-1, 0, 1]#0"),
    ];
    for (number, expected) in cases {
        assert_eq!(after(&format!("(assert (= x {number}))")), Ok(format!("(= x {expected})")));
    }
    let wrong = [
        ("(root-obj (+ (^ x 2) 2) 1)", "too few real roots"),
        ("(root-obj (* x x) 2)", "too few real roots"),
        ("(root-obj x 0)", "from 1"),
        ("(root-obj 0 1)", "is constant"),
        ("(root-obj y 1)", "a number or x"),
        ("(root-obj (+ x y) 1)", "polynomial in x"),
        ("(root-obj (+ x ()) 1)", "polynomial in x"),
        ("(root-obj (/ 1 x) 1)", "divisor"),
        ("(root-obj (/ x 0) 1)", "divisor"),
        ("(root-obj (^ x 0.5) 1)", "power"),
        ("(root-obj (^ (^ (^ x 4000) 4000) 100) 1)", "too much"),
        ("(root-obj x)", "which of its roots"),
        ("(root-of-with-ordering (1 2) 0)", "coeffs"),
        ("(root-of-with-ordering (coeffs 0.5 1) 0)", "an integer"),
        ("(root-of-with-interval (coeffs -2 0 1) -2 2)", "single out"),
        ("(root-of-with-interval (coeffs -2 0 1) 0 x)", "a number"),
    ];
    for (number, cause) in wrong {
        let refusal = after(&format!("(assert (= x {number}))")).expect_err(number).to_string();
        assert!(refusal.contains(cause), "{number}: {refusal}");
    }
}

#[test]
fn commands_have_their_effects() {
    let cases = [
        ("(assert p) (push) (assert q) (pop)", "p"),
        ("(push 2) (assert p) (pop 1) (assert q) (push 0) (pop 0)", "q"),
        ("(assert p) (push 3) (assert q) (push 1) (assert q) (pop 4)", "p"),
        ("(push 18446744073709551615) (push 5) (assert p) (pop 18446744073709551615)", ""),
        ("(push) (declare-const z Real) (pop) (declare-const z Bool) (assert z)", "z"),
        ("(set-option :global-declarations true) (push) (define-const z Bool p) (pop) (assert z)", "p"),
        ("(set-option |:global-decls| true) (assert q) (push) (reset-assertions) (assert p)", "p"),
        ("(assert p) (reset-assertions) (declare-const x Bool) (assert x)", "x"),
        ("(set-option :global-declarations true) (assert p) (reset) (declare-const x Bool) (assert x)", "x"),
        ("(assert p) (check-sat-assuming (q)) (check-sat (not q))", "p"),
        ("(check-sat q) (push) (pop)", ""),
        ("(define-fun f ((x Real) (y Real)) Bool (< x y)) (assert (f y x))", "(< y x)"),
        ("(define-fun f () Bool (< x 0)) (assert (let ((x y)) (and f (f))))", "(and (< x 0) (< x 0))"),
        ("(define-fun f ((a Real)) Real (- a)) (assert (< (^ x (f -2)) 0))", "(< (power(2) x) 0)"),
        ("(define-fun abs ((a Real)) Real a) (assert (< (abs x) 0))", "(< x 0)"),
        ("(define-fun root-obj ((a Real) (b Real)) Real b) (assert (< (root-obj x 1) 0))", "(< 1 0)"),
        ("(declare-const -1 Real) (declare-const + Real) (assert (< (+ + -1) 0))", "(< (add + -1) 0)"),
        ("(define-const -1 Real x) (assert (< -1 0))", "(< x 0)"),
        ("(declare-const let Bool) (assert let)", "let"),
        ("(define-sort Second (A B) B) (declare-sort U 0) (declare-const z (Second U Bool)) (assert z)", "z"),
        ("(declare-sort U) (declare-sort-parameter T) (define-sort V () (Array Int (_ BitVec 8)))", ""),
        ("(minimize (! x :named m) :id a) (maximize y) (assert (< m 0))", "(< x 0)"),
        ("(get-value (nonsense)) (get-model 1) (echo \"(assert \"\"p)\") (set-info :named q) (set-option)", ""),
        ("(get-value (x (! p :named a))) (simplify (! q :named b) :som true) (assert (and a b))", "(and p q)"),
        ("(assert-soft (! p :named s) :weight 2) (apply qe) (eval z) (labels) (check-sat-using smt) (assert s)", "p"),
        ("(define-sort Int () Bool) (define-fun sqrt ((a Int)) Int a) (assert (sqrt p))", "p"),
        ("(declare-datatype D ((c))) (define-fun is-c ((a D)) Bool q) (assert (is-c c))", "q"),
        ("(set-logic QF_UFDTNRA) (declare-datatypes (T) ((B (b (s T))))) (define-const c (B Real) (b 1))", ""),
        ("(assert (! (< x 1e-3 2. -1.5E+2) :pattern ((nonsense))))", "(and (< x 1/1000) (< 1/1000 2) (< 2 -150))"),
        ("(assert p) (check-sat) (assert q) (check-sat) (exit) (assert false)", "p q"),
    ];
    for (commands, expected) in cases {
        assert_eq!(after(commands).as_deref(), Ok(expected), "{commands}");
    }
}

#[test]
fn definitions_capture_no_variables() {
    let definition = "(define-fun f ((a Bool) (b Real)) Bool (exists ((z Real)) (and a (< z b))))";
    let cases = [
        ("(f (f p x) y)", "(quantifier v0 (and (quantifier v1 (and p (< v1 x))) (< v0 y)))"),
        ("(forall ((z Real)) (f p z))", "(quantifier v0 (quantifier v1 (and p (< v1 v0))))"),
        ("(! (f p x) :named closed)", "(quantifier v0 (and p (< v0 x)))"),
    ];
    for (formula, expected) in cases {
        assert_eq!(after(&format!("{definition} (assert {formula})")).as_deref(), Ok(expected));
    }
    assert!(after(&format!("{definition} (assert (forall ((z Real)) (! (f p z) :named open)))")).is_err());
}

#[test]
fn bad_commands_are_refused_with_their_place() {
    let cases = [
        ("(assert z)", "column 9: unknown symbol z"),
        ("(assert x)", "column 9: expected a term of sort Bool"),
        ("(assert p q)", "expected (assert FORMULA)"),
        ("(assert ())", "expected a term"),
        ("(assert (< x 1e))", "expected a term"),
        ("(assert (< x #x10))", "expected a term"),
        ("(assert (< x |-1|))", "unknown symbol -1"),
        ("(assert (< x \"1\"))", "expected a term"),
        ("(assert (< x p))", "column 10: <: argument 2 must have the sort Real"),
        ("(assert (= x p))", "argument 1 must have the sort Bool"),
        ("(assert (ite x p q))", "argument 1 must have the sort Bool"),
        ("(assert (not p q))", "cannot take 2 arguments"),
        ("(assert (< (sin x) 0))", "sin: unknown function"),
        ("(assert (p))", "cannot take 0 arguments"),
        ("(assert ((_ f 1) x))", "outside the theory"),
        ("(assert (_ bv0 1))", "outside the theory"),
        ("(assert (< (^ x y) 0))", "exponent"),
        ("(assert (< (^ x (/ 1 (- 1 1))) 0))", "exponent"),
        ("(assert (< (^ x 1e-5) 0))", "exponent"),
        ("(assert (< (^ x 65537) 0))", "exponent"),
        ("(assert (as p Real))", "sort Real"),
        ("(assert (let ((a p) (a q)) a))", "bound twice"),
        ("(assert (let ((true false)) true))", "cannot be the name"),
        ("(assert (let ((not p)) (not q)))", "is a variable here"),
        ("(assert (let (a) p))", "(NAME TERM)"),
        ("(assert (let a p))", "bindings"),
        ("(assert (and (let ((a p)) a) a))", "unknown symbol a"),
        ("(assert (exists () p))", "needs a list"),
        ("(assert (exists ((n String)) p))", "theory that the checker lacks"),
        ("(assert (exists ((z Real)) z))", "sort Bool"),
        ("(assert (exists ((a Bool)) (! (exists ((b Bool)) a) :named n)))", "cannot be named"),
        ("(define-fun f ((a Bool)) Bool (! a :named n))", "cannot be named"),
        ("(assert (! p))", ":KEYWORD"),
        ("(assert (! p q))", "keyword"),
        ("(assert (! p :named))", "needs a name"),
        ("(assert (! p :named q))", "declared already"),
        ("(declare-const x Real)", "declared already"),
        ("(declare-const true Bool)", "declared already"),
        ("(declare-const 1 Real)", "symbol"),
        ("(declare-const n (Array Int (_ BitVec 8)))", "theory that the checker lacks"),
        ("(declare-sort-parameter T) (declare-const t T)", "sort is unknown"),
        ("(assert (= (div x 2) 0))", "must have the sort Int"),
        ("(assert ((_ divisible 0) 2))", "positive numeral"),
        ("(assert (select x 0))", "must be an array"),
        ("(declare-sort U 0) (declare-const u U) (assert (< u u))", "must have the sort Real"),
        ("(declare-sort U 0) (declare-const u U) (assert (= u x))", "must have the sort Real"),
        ("(declare-datatype D ((c (s D))))", "no finite value"),
        ("(declare-datatype D ((c) (c)))", "declared already"),
        ("(declare-datatypes ((D 1)) (((c))))", "number of parameters"),
        ("(declare-datatype D (par (T) ((c)))) (assert (= c c))", "not clear"),
        ("(declare-datatype D ((c) (d))) (assert (match c ((c p) (c q))))", "leave out"),
        ("(declare-datatype D ((c (s Bool)))) (assert (match (c p) ((c p))))", "each field"),
        ("(declare-datatype D ((c (s Bool)))) (assert (s p))", "not of its data type"),
        ("(push) (declare-datatype D ((c))) (pop) (assert (is-c p))", "unknown function"),
        ("(declare-fun f (Int) Bool) (assert (f x))", "must have the sort Int"),
        ("(declare-const abs Real) (assert (< (abs x) 0))", "cannot take 1 argument"),
        ("(define-fun + ((a Real)) Real a)", "declared already"),
        ("(define-fun f ((a Real) (a Real)) Real a)", "bound twice"),
        ("(define-fun f ((a Real)) Real (f a))", "unknown function"),
        ("(define-fun f ((a Real)) Bool a)", "sort Bool"),
        ("(define-fun f ((a Real)) Bool p) (assert (f p))", "argument 1"),
        ("(define-fun f ((a Real)) Bool p) (assert f)", "needs arguments"),
        ("(define-fun-rec f () Bool p)", "not supported"),
        ("(define-sort Real () Bool)", "declared already"),
        ("(define-sort S (A A) A)", "taken"),
        ("(define-sort S (A) A) (declare-const z S)", "takes 1 arg"),
        ("(declare-sort)", "wrong number"),
        ("(push) (define-sort S () Real) (pop) (declare-const z S)", "sort is unknown"),
        ("(push) (assert (! p :named n)) (pop) (assert n)", "unknown symbol n"),
        ("(push 2) (pop 3)", "pops more"),
        ("(push) (reset-assertions) (pop)", "pops more"),
        ("(push -1)", "whole number"),
        ("(reset 1)", "no arguments"),
        ("(push) (set-option :global-declarations true)", "while a scope is open"),
        ("(set-option :global-declarations 1)", "true or false"),
        ("(minimize x :lower 0)", "no attribute"),
        ("(minimize p)", "sort Real"),
        ("(get-value ((! x :named -1)))", "look like a number"),
        ("(get-value ((! z :named a)))", "unknown symbol z"),
        ("(check-sat-assuming p)", "in parentheses"),
        ("(include p)", "not supported"),
        ("(|assert| p)", "expected a command"),
        ("assert", "expected a command"),
        ("(assert p))", "column 11: this parenthesis closes nothing"),
        ("(assert p", "cut short"),
    ];
    for (commands, cause) in cases {
        let refusal = after(commands).expect_err(commands).to_string();
        assert!(refusal.starts_with("line 2, ") && refusal.contains(cause), "{commands}: {refusal}");
    }
}

#[test]
fn reading_goes_forwards_and_no_further_than_asked() {
    let mut script = script_of(b"(declare-const p Bool) (assert p) (check-sat-assuming ((not p))) (check-s");
    assert!(script.advance_to(0).is_err());
    assert_eq!(assertions(&mut script, 1).as_deref(), Ok("p (not p)"));
    assert!(script.advance_to(1).is_err());
    assert!(script.advance_to(2).is_err());
    script.feed(b"at) (assert nonsense) (check-sat) (exit) (check-sat)");
    assert_eq!(script.outline().queries, 3);
    assert_eq!(assertions(&mut script, 2).as_deref(), Ok("p"));
    let refusal = assertions(&mut script, 3).unwrap_err();
    assert_eq!(assertions(&mut script, 3), Err(refusal));
    assert!(script_of(b"(exit) (check-sat)").advance_to(1).is_err());
}

#[test]
fn a_refused_command_is_never_passed_over() {
    for command in ["(push 2) (pop 3)", "(check-sat (! true :named a) b)", "(assert (and (! true :named a) b))", ")"] {
        let mut script = script_of(format!("{command} (check-sat) (check-sat)").as_bytes());
        let refusal = assertions(&mut script, 1).unwrap_err();
        assert_eq!(assertions(&mut script, 2), Err(refusal));
    }
}

#[test]
fn text_that_can_be_read_in_two_ways_is_refused() {
    let utf16: Vec<u16> =
        "(declare-const |".encode_utf16().chain([0xd800]).chain("| Real)(check-sat)".encode_utf16()).collect();
    let utf16: Vec<u8> = utf16.into_iter().flat_map(u16::to_le_bytes).collect();
    let rows: [(&[u8], &str); 3] = [
        (
            b"(declare-const |\xe9| Real)(assert (let ((|\xc3\xa9| 0)) (> |\xe9| 0)))(check-sat)",
            "both UTF-8 and Latin-1",
        ),
        (&utf16, "not valid UTF-16"),
        (b"(declare-const |a\\| Real)(check-sat)", "backslash"),
    ];
    for (text, cause) in rows {
        assert!(script_of(text).advance_to(1).is_err_and(|refusal| refusal.to_string().contains(cause)), "{cause}");
    }
}

#[test]
fn reading_goes_on_after_an_interrupt() {
    let long_number = "9".repeat(100_000);
    let mut script = script_of(format!("(check-sat (! true :named a) (< 0 {long_number}))").as_bytes());
    let polls = std::sync::atomic::AtomicU32::new(0);
    let is_second_poll = move || polls.fetch_add(1, std::sync::atomic::Ordering::Relaxed) == 1;
    meter::interrupt_when(Some(std::sync::Arc::new(is_second_poll)));
    assert!(script.advance_to(1).is_err_and(|refusal| refusal.to_string().contains("column 35")));
    assert_eq!(script.advance_to(1).map(|query| query.assertions.len()), Ok(2));
}

#[test]
fn every_encoding_may_come_in_pieces() {
    let text = "; é\r(declare-const é Bool)\r\n(assert\u{a0}|é|)(check-sat)";
    let marked = format!("\u{feff}{text} ; 😀");
    let encodings: [Vec<u8>; 6] = [
        text.into(),
        marked.clone().into(),
        text.chars().map(|letter| letter as u8).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for bytes in encodings {
        for length in [1, 2, 3, 1000] {
            let mut script = Script::default();
            bytes.chunks(length).for_each(|piece| script.feed(piece));
            assert_eq!(assertions(&mut script, 1).as_deref(), Ok("é"));
            assert!([text, &marked].contains(&script.decoder.text().unwrap()));
        }
    }
    assert!(assertions(&mut script_of(b"\x1f\x8b\x08\x00"), 1).unwrap_err().to_string().contains("unpack"));
}

#[test]
fn a_definition_that_is_called_twice_alike_is_expanded_once() {
    let mut text = String::from("(declare-const x Real) (define-fun f0 ((a Real)) Real a)");
    for level in 0..100 {
        text += &format!("(define-fun f{} ((a Real)) Real (+ (f{level} a) (f{level} a)))", level + 1);
    }
    let mut script = script_of((text + "(check-sat (< (f100 x) 0))").as_bytes());
    assert!(script.advance_to(1).unwrap().terms.size() < 10_000);
}

#[test]
fn damaged_scripts_cause_no_panic() {
    let text = "( define-sort S ( A ) A ) ( declare-fun x ( ) ( S Real ) ) ( push 1 ) \
        ( define-fun f ( ( a Real ) ) Bool ( exists ( ( z Real ) ) ( < z ( ^ a -2 ) ) ) ) \
        ( assert ( let ( ( b ( f ( as x Real ) ) ) ) ( ! ( => b ( ite b true b ) ) :named n ) ) ) \
        ( declare-datatypes ( ( L 1 ) ) ( ( par ( T ) ( ( e ) ( c ( h T ) ( t ( L T ) ) ) ) ) ) ) \
        ( assert ( match ( c 1 ( as e ( L Int ) ) ) ( ( ( c i _ ) ( ( _ divisible 2 ) i ) ) ( l ( ( _ is e ) l ) ) ) ) ) \
        ( assert ( select ( ( as const ( Array Int Bool ) ) true ) 0 ) ) \
        ( get-value ( ( ! x :named m ) ) ) ( check-sat ( = m ( root-obj ( - ( * x x ) 2 ) 1 ) ) ) ( pop )";
    let tokens: Vec<&str> = text.split(' ').collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    for _ in 0..2000 {
        let mut damaged = tokens.clone();
        for _ in 0..random.usize(1..3) {
            let other = tokens[random.usize(..tokens.len())];
            damaged[random.usize(..tokens.len())] = random.choice([other, other, "", "()"]).unwrap();
        }
        accepted += usize::from(assertions(&mut script_of(damaged.join(" ").as_bytes()), 1).is_ok());
    }
    assert!(accepted > 0);
}
