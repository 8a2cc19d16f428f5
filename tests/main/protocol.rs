//! Scripts and their replies.

use crate::replies;

/// The replies to a script that starts on line 2, with `x`, `y` and `p` declared.
fn replies_after_declarations(script: &str) -> String {
    replies(&format!("(declare-const x Real)(declare-const y Real)(declare-const p Bool)\n{script}"))
}

/// Scripts, with all their replies.
fn check(table: &[(&str, &str)]) {
    for (script, expected) in table {
        assert_eq!(replies_after_declarations(script), *expected, "{script}");
    }
}

fn check_valid(formulas: &[&str]) {
    for formula in formulas {
        check(&[(&format!("(assert (not {formula}))(check-sat)"), "unsat")]);
    }
}

#[test]
fn terms_have_their_standard_meanings() {
    let valid = [
        "(= (- 10 1 2) 7 (/ 28 2 2) (abs -7) (to_real 7))",
        "(= (^ 2 (- 2)) 0.25)",
        "(= p (let () p))",
        "(= (=> p false p) (xor p (not p)) (equiv p p) (implies false p))",
        "(let ((x y) (y x)) (= (- x y) (- (- y x))))",
        "(=> (< 0 x y 1) (distinct (* x y) x y))",
        "(=> (= x y) (= (/ x 0) (/ y 0)))",
        "(=> (distinct y 0) (= (* y (/ x y)) x))",
        "(>= (ite (ite p (< x 0) (> 0 x)) (- x) x) 0)",
        "(= (root-obj (+ (^ x 2) (- 2)) 2) (root-of-with-interval (coeffs (- 2) 0 1) 1.0 (/ 3.0 2.0)))",
        "(forall ((z Real) (q Bool)) (exists ((w Real)) (= q (> (* w w w) z))))",
    ];
    check_valid(&valid);
    check(&[
        (
            "(define-sort R () Real)(define-const two R 2)(define-fun f ((a R)) R (* two a))(assert (= (f (f x)) 1))(check-sat)(get-value (x))",
            "sat ((x (/ 1.0 4.0)))",
        ),
        (
            "(assert (and (= (/ 1 x) 5) (= x y 0) p))(check-sat)(get-model)",
            "sat ( (define-fun x () Real 0.0) (define-fun y () Real 0.0) (define-fun p () Bool true) \
          (refine-fun / ((n Real) (d Real)) Real (ite (= d 0.0) (ite (= n 1.0) 5.0 0.0) (/ n d))) )",
        ),
        (
            "(assert (forall ((z Real)) (>= (+ (* z z) (* x z) 1) 0)))(assert (>= x 2))(check-sat)(get-value (x))",
            "sat ((x 2.0))",
        ),
    ]);
}

#[test]
fn a_vanishing_coefficient_does_not_hide_the_constant_term() {
    let script = "(set-option :engine mcsat)(set-option :simplify false)(declare-const u Real)(declare-const v Real)\
        (assert (= (+ x y) 0))(assert (< (+ (* u (+ x y)) (* v x)) 0))(check-sat)";
    check(&[(script, "sat")]);
}

#[test]
fn the_stack_scopes_assertions_and_names() {
    check(&[
        (
            "(push 2)(assert (< (* x x) 0))(check-sat)(pop 1)(check-sat)(get-info :assertion-stack-levels)",
            "unsat sat (:assertion-stack-levels 1)",
        ),
        ("(push)(declare-const z Real)(pop)(declare-const z Bool)(assert z)(check-sat)", "sat"),
        (
            "(set-option :global-declarations true)(push)(declare-const z Real)(pop)(reset-assertions)(assert (> z x))(check-sat)",
            "sat",
        ),
        ("(assert false)(reset)(declare-const x Bool)(check-sat)", "sat"),
        (
            "(set-option :print-success true)(push)(echo \"a \"\"b\"\"\")(get-option :print-success)(exit)(check-sat)",
            "success success \"a \"\"b\"\"\" true success",
        ),
        (
            "(set-option :produce-assertions true)(assert (! (> x 1) :named big))(check-sat)(get-assignment)(get-assertions)",
            "sat ((big true)) ((! (> x 1) :named big))",
        ),
        ("(set-option :no-such-thing 1)(get-info :name)", "unsupported (:name \"cyclad\")"),
    ]);
}

#[test]
fn cores_are_small_with_every_engine() {
    for engine in ["auto", "ccd", "mcsat", "linear", "intervals"] {
        let script = format!(
            "(set-option :engine {engine})(assert (! (> y 5) :named idle))(assert (! (> (* x x) 4) :named |far out|))\
             (check-sat-assuming (p (< (- 1) x 1)))(get-unsat-core)(get-unsat-assumptions)"
        );
        check(&[(&script, "unsat (|far out| (< (- 1) x 1)) ((< (- 1) x 1))")]);
    }
}

#[test]
fn optima_are_attained_approached_or_unbounded() {
    check(&[
        (
            "(assert (<= -3 x 2))(maximize (* x x))(minimize x)(check-sat)(get-objectives)",
            "sat (objectives ((* x x) 9.0) (x (- 3.0)) )",
        ),
        (
            "(assert (and (> x 0) (= (* x y) 1)))(minimize y)(check-sat)(get-objectives)",
            "sat (objectives (y epsilon) )",
        ),
        (
            "(assert (< x 2))(maximize x)(minimize y)(check-sat)(get-objectives)",
            "sat (objectives (x (+ 2.0 (* (- 1.0) epsilon))) (y (* (- 1) oo)) )",
        ),
        (
            "(assert (<= (* x x) 2))(maximize x)(check-sat)(get-objectives)",
            "sat (objectives (x (root-of-with-ordering (coeffs (- 2) 0 1) 1)) )",
        ),
        (
            "(assert (exists ((z Real)) (= x (* z z))))(minimize x)(check-sat)(get-objectives)",
            "sat (objectives (x 0.0) )",
        ),
    ]);
}

#[test]
fn errors_have_a_place_and_lose_nothing() {
    check(&[
        (
            "(declare-const width Real)(assert (> widht 0))(check-sat)",
            "(error \"2:38: unknown symbol widht; did you mean width?\") unknown",
        ),
        ("(assert (< x x))(assert (> (erf x) 0))(check-sat)", "(error \"2:29: unknown function erf\") unsat"),
        ("(push)(assert (+ x 1))(pop)(check-sat)", "(error \"2:15: expected a term of sort Bool, not Real\") sat"),
        ("(declare-const n Reel)(check-sat)", "(error \"2:18: unknown sort Reel; did you mean Real?\") sat"),
        ("(asert false)(check-sat)", "(error \"2:2: unknown command asert; did you mean assert?\") unknown"),
        (
            "(get-model)",
            "(error \"2:1: there is no model: check-sat has not been asked since the assertions changed\")",
        ),
        ("(assert (> x", "(error \"2:1: the input ends before this parenthesis is closed; is the file cut short?\")"),
    ]);
}

/// Scripts in which one command is refused, with a part of the error, and the replies after it.
fn check_refusals(table: &[(&str, &str, &str)]) {
    for (script, cause, after) in table {
        let all = replies_after_declarations(script);
        let (error, rest) = all.rsplit_once("\")").unwrap_or_else(|| panic!("{script} gives {all}"));
        assert!(error.starts_with("(error \"2:") && error.contains(cause), "{script} gives {all}");
        assert_eq!(rest.trim(), *after, "{script}");
    }
}

#[test]
fn what_is_no_term_is_not_read_as_one() {
    let table = [
        ("(forall () false)", "a quantifier needs a variable"),
        ("(exists () false)", "a quantifier needs a variable"),
        ("(let ((a 1) (b 2) (|a| 3)) (= a 1))", "|a| is bound twice"),
        ("(let ((true false)) true)", "true cannot be the name"),
        ("(exists ((|false| Bool)) false)", "false cannot be the name"),
        ("(let ((abs 1)) (> (abs x) 0))", "abs is a variable here"),
        ("(exists ((or Bool)) (or p p))", "or is a variable here"),
        ("(let ((root-obj 1)) (= x (root-obj x 1)))", "root-obj is a variable here"),
        ("(> (as x Bool) 0)", "sort Bool, not Real"),
        ("(> (as x Int) 0)", "sort Int, not Real"),
        ("(> ((as + Bool) x 1) 0)", "sort Bool, not Real"),
        ("(> x |5|)", "unknown symbol 5"),
        ("(> x |-5|)", "unknown symbol -5"),
        ("(> x +5)", "unknown symbol +5"),
        ("(> x 1e3e)", "not a numeral"),
        ("(> x 1/2)", "not a numeral"),
        ("(> x 1.5.2)", "not a numeral"),
        ("(> x 1\u{202f}000)", "not a numeral"),
        ("(> x 1\u{200b}0)", "not a numeral"),
        ("(> x :five)", "not the keyword"),
        ("(\"not\" p)", "expected a function"),
        ("(5 p)", "expected a function"),
        ("((not) p)", "computed function"),
        ("(|let| ((a p)) a)", "unknown function a"),
        ("(exists ((z \"Real\")) p)", "expected a sort"),
        ("(exists ((z (Real))) p)", "expected a sort"),
        ("(exists ((z (Real Bool))) p)", "takes 0 arguments, not 1"),
        ("(! p)", "expected (! TERM"),
        ("(! p false)", "expected a keyword"),
        ("(! p :named a false)", "expected a keyword"),
        ("(! p |:named| a)", "expected a keyword"),
        ("(! p :named :weight 1)", ":named needs a name"),
        ("(! p :named x)", "x is declared already"),
        ("(forall ((z Real)) (! (> z 0) :named a))", "cannot be named"),
        ("(= x (root-obj (+ (^ y 2) (- 2)) 1))", "a number or x, not y"),
        ("(= x (root-obj (+ (^ x |2|) (- 2)) 1))", "a whole number"),
        ("(= x (root-obj (+ (^ x 2) |-2|) 1))", "a number or x"),
        ("(= x (root-obj (+ (^ x 2) \"-2\") 1))", "a number or x"),
        ("(= x (root-obj (\"+\" x 1) 1))", "expected a polynomial"),
        ("(= x (root-obj (- (/ 1 x) 1) 1))", "a number other than 0"),
        ("(= x (root-obj (/ x 0) 1))", "a number other than 0"),
        ("(= x (root-obj (- x x) 1))", "does not single out"),
        ("(= x (root-obj x 0))", "counts roots from 1"),
        ("(= x (root-obj x +1))", "a whole number"),
        ("(= x (root-obj (^ (^ x 100) 100) 1))", "4096 at most"),
        ("(= x (root-obj (- x (^ (^ (^ 9 4000) 4000) 4000)) 1))", "too large"),
        ("(= x (root-of-with-ordering (coeffs x 1) 0))", "expected a number"),
        ("(= x (root-of-with-ordering (coeffs 0.5 1) 0))", "expected an integer"),
        ("(= x (root-of-with-interval (coeffs (- 2) 0 1) (- 2) 2))", "does not single out"),
    ];
    for (formula, cause) in table {
        check_refusals(&[(&format!("(assert {formula})(check-sat)"), cause, "unknown")]);
    }
}

#[test]
fn rare_forms_have_their_standard_meanings() {
    let valid = [
        "(= (root-obj (+ (^ (+ x 1) 2) (- 2)) 2) (- (root-obj (- (* x x) 2) 2) 1))",
        "(= (root-obj (- (^ 2 3) x) 1) 8)",
        "(= (root-obj (* (- x 1) (- x 1) (- (/ x 2) 1.5)) 2) 3)",
        "(= (|root-obj| (|+| |x| -1) 1) 1)",
        "(= (as x Real) ((as + Real) |x| 0) (|*| x 1))",
        "(forall ((z Bool) (z Real)) (>= (* z z) 0))",
        "(let ((|a b| 1)) (= (let ((|a b| 2)) |a b|) (+ |a b| 1)))",
        "(let ((|5| 6) (-1 2) (|let| 3)) (= (+ 5 |5| -1 |let|) 16))",
        "(and (! true :flag :note \":named\" :named a :named b) a b)",
    ];
    check_valid(&valid);
    check(&[
        ("(define-fun root-obj ((a Real) (b Real)) Real 7)(assert (< (root-obj x 1) 7))(check-sat)", "unsat"),
        ("(define-fun abs ((a Real)) Real a)(assert (< (abs x) 0))(check-sat)", "sat"),
        ("(define-fun |let| ((a Real)) Real 7)(assert (< (let ((b 1)) (|let| b)) 7))(check-sat)", "unsat"),
        ("(declare-const ite Real)(assert (distinct (ite p ite ite) ite))(check-sat)", "unsat"),
        ("(assert (! false :note \":named\" :named real))(check-sat)(get-unsat-core)", "unsat (real)"),
        ("(define-fun f ((a Real)) Real (+ a (! x :named same)))(assert (< same x))(check-sat)", "unsat"),
        (
            "(define-fun f ((q Bool) (a Real)) Bool (exists ((z Real)) (and q (= z a))))\
             (assert (not (f (f true 1) 2)))(check-sat)",
            "unsat",
        ),
    ]);
}

#[test]
fn sorts_may_have_parameters() {
    let sorts = "(define-sort Id (T) T)(define-sort Second (A B) (Id B))(define-sort Flag (T) Bool)\
        (declare-sort T 0)(declare-sort-parameter P)(define-sort Table (K) (Array K (_ BitVec 8)))";
    check(&[(
        &format!(
            "{sorts}(declare-const a (Second Bool (Id Real)))(declare-const b (Second (Table T) (Flag Real)))\
             (assert (and b (= a 2)))(check-sat)(get-value (a b))"
        ),
        "sat ((a 2.0) (b true))",
    )]);
    for (command, cause) in [
        ("(declare-const a P)", "is not supported in a term"),
        ("(declare-const a Id)", "takes 1 argument, not 0"),
        ("(declare-const a (Id Real Real))", "takes 1 argument, not 2"),
        ("(define-sort Twice (A A) A)", "bound twice"),
        ("(define-sort Hide (Real) Real)", "cannot be the name"),
        ("(define-sort Apply (F) (F Real))", "takes 0 arguments"),
        ("(define-sort Bare A Real)", "in parentheses"),
        ("(declare-sort U 0 0)", "(declare-sort NAME ARITY)"),
        (&format!("(declare-const a {}Real{})", "(Id ".repeat(50_000), ")".repeat(50_000)), "200 deep"),
    ] {
        check_refusals(&[(&format!("{sorts}{command}(check-sat)"), cause, "sat")]);
    }
}

#[test]
fn commands_have_their_shapes() {
    check_refusals(&[
        ("(push |1|)", "a whole number", ""),
        ("(push \"1\")", "a whole number", ""),
        ("(push +1)", "a whole number", ""),
        ("(echo (a b))", "expected a string", ""),
        ("(get-proof p)", "alone", ""),
        ("(get-info name)", "expected a keyword", ""),
        ("(get-option \":timeout\")", "expected a keyword", ""),
        ("(set-option \":timeout\" 1)", "expected a keyword", ""),
        ("(set-option :timeout)", "(set-option :NAME VALUE)", ""),
        ("(set-option :timeout (1))", "not (1)", ""),
        ("(set-option :opt.priority boxes)", "lex or box", ""),
        ("(set-info :status sat (assert false))", "expected a keyword", ""),
        ("(simplify p :flat true false)", "expected one formula", ""),
        ("(define-fun f ((a Real) (a Real)) Real a)", "bound twice", ""),
        ("(define-fun f ((a Real)) Real (! (+ a 1) :named g))", "cannot be named", ""),
        ("(define-fun f ((g Real)) Real (g g))", "g is a variable here", ""),
        ("(push)(set-option :global-declarations true)", "while a scope is open", ""),
    ]);
}

#[test]
fn no_wrong_verdict_follows_a_lost_constraint() {
    for command in [
        "(assert-soft p :weight x)",
        "(|assert| false)",
        "((assert false))",
        "assert false",
        "(exists ((z Real)) false)",
        "(include \"more.smt2\")",
        "(block-model)",
        "(minimize (erf x))",
        "(minimise x)",
        "(minimize x y)",
        "(minimize x :lower 3)",
        "(define-fun-rec f ((a Real)) Real (+ (f a) p))",
        "(define-funs-rec ((f () Bool)) ((not g)))",
    ] {
        let script = format!("(push){command}(check-sat)(assert false)(check-sat)(pop)(check-sat)");
        check_refusals(&[(&script, "", "unknown unsat sat")]);
    }
    for command in
        ["(labels)", "(apply)", "(chek-sat)", "(get-lemmas p)", "(declare-datatype D ((d (e Reel))))", "title", ")"]
    {
        check_refusals(&[(&format!("{command}(check-sat)"), "", "sat")]);
    }
    let global = "(set-option :global-declarations true)(push)(define-fun-rec f () Bool (not g))(pop)";
    check_refusals(&[(&format!("{global}(check-sat)(reset)(check-sat)"), "unknown symbol", "unknown sat")]);

    let mut session = cyclad::Interpreter::new();
    assert!(session.run("\0(assert false)").contains("binary file"));
    assert_eq!(session.run("(check-sat)"), "unknown\n");
}

#[test]
fn a_refused_definition_does_not_leave_an_extension_in_its_place() {
    for definition in [
        "(define-fun-rec abs ((a Real)) Real p)",
        "(define-funs-rec ((g () Real) (abs ((a Real)) Real)) (1 p))",
        "(declare-datatype Box ((box (abs Reel))))",
        "(declare-fun abs (Reel) Real)(push)(define-fun abs () Real 1)(pop)",
    ] {
        check_refusals(&[(
            &format!("{definition}(assert (< (abs x) 0))(check-sat)"),
            "abs was not declared",
            "unknown",
        )]);
    }
}

#[test]
fn no_verdict_follows_what_may_have_been_misread() {
    for commands in [
        "(define-fun xor ((a Bool) (b Bool)) Bool (and a b))(assert (xor p p))",
        "(declare-fun + (Real Real) Real)(assert (= (+ 1 1) 3))",
        "(define-fun f () Real 1)(define-fun f () Real 2)(assert (= f 2))",
        "(define-fun f () Real 1)(declare-const f Real)(assert (= f 2))",
        "(define-const x Real 5)(assert (< x 0))",
        "(declare-const x Int)(assert (< 0 x 1))",
        "(define-sort N () Real)(define-sort N () Int)(declare-const n N)(assert (< 0 n 1))",
        "(assert (and (not p) (or p) (> x 0))))",
        "(assert (or false)) p))",
    ] {
        let script = format!("(push){commands}(check-sat)(get-info :reason-unknown)(get-qe p)(pop)(check-sat)");
        check_refusals(&[(&script, "", "unknown (:reason-unknown incomplete) unknown sat")]);
    }
    check_refusals(&[
        ("(declare-const x Real)(assert (> x 0))(check-sat)", "declared already", "sat"),
        ("(define-fun f ((a Real)) Real (- a))(define-fun f ((b Real)) Real (- b))(check-sat)", "already", "sat"),
        ("(declare-sort U 0)(declare-sort U 0)(check-sat)", "declared already", "sat"),
        ("(assert (not (> x 0))))(check-sat)", "closes nothing", "sat"),
        ("(define-const x Real 5)(reset-assertions)(check-sat)", "declared already", "sat"),
        (
            "(set-option :global-declarations true)(push)(define-const x Real 5)(pop)(check-sat)(reset)(check-sat)",
            "declared already",
            "unknown sat",
        ),
    ]);
}

#[test]
fn options_work_or_are_unsupported() {
    for option in [":opt.priority pareto", ":OPT.Priority pareto", ":rewriter.hi_div0 true", ":model.v2 true", ":mine"]
    {
        check(&[(&format!("(set-option {option})"), "unsupported")]);
    }
    check(&[
        ("(set-option :smt.arith.solver 2)(set-option :pp.max_depth 9)(set-option :opt.enable_sat false)", ""),
        ("(simplify (> x x) :som true)(simplify (> x x) :hi-div0 true)", "false unsupported"),
        (
            "(set-option :pp.decimal true)(set-option :pp.decimal-precision 2)(check-sat)(get-value ((/ 1 3)))",
            "sat (((/ 1 3) 0.33?))",
        ),
        ("(set-option |:tlimit-per| \"5000\")(get-option :timeout)(get-option :tlimit-per)", "5000 5000"),
        ("(set-option :global-decls true)(get-option :global-declarations)", "true"),
        ("(get-option :produce-proofs)(get-option :produce-tea)(get-option :real-format)", "false unsupported smtcomp"),
    ]);
}

#[test]
fn box_priority_optimises_each_objective_alone() {
    let problem = "(declare-const a Real)(declare-const b Real)(assert (and (<= 1 a 4) (= (* a b) 4)))\
        (maximize a :id first)(maximize b)(check-sat)(get-objectives)";
    let in_order = "sat (objectives (a 4.0) (b 1.0) )";
    let alone = "sat (objectives (a 4.0) (b 4.0) )";
    check(&[
        (&format!("(set-option :opt.priority box)(get-option :opt.priority){problem}"), &format!("box {alone}")),
        (&format!("(set-option :opt.priority box)(reset-assertions){problem}"), alone),
        (&format!("(set-option :opt.priority box)(reset){problem}"), in_order),
        (&format!("(set-option :opt.priority box)(set-option :opt.priority lex){problem}"), in_order),
    ]);
    assert!(crate::cyclad(&["opt.priority=box"], format!("(reset){problem}")).0.contains("(b 4.0)"));
    assert_eq!(crate::cyclad(&["opt.priority=pareto"], ""), (String::new(), 2));
    assert_eq!(crate::cyclad(&["REWRITER.HI_DIV0=true"], ""), (String::new(), 2));
}

#[test]
fn reserved_words_are_printed_with_bars() {
    check(&[
        (
            "(reset)(declare-const |get-model| Real)(declare-const STRING Bool)(check-sat)(get-model)",
            "sat ( (define-fun |get-model| () Real 0.0) (define-fun |STRING| () Bool false) )",
        ),
        ("(assert (! true :named |set-info|))(check-sat)(get-assignment)", "sat ((|set-info| true))"),
        ("(assert (! false :named |lambda|))(check-sat)(get-unsat-core)", "unsat (|lambda|)"),
        ("(declare-const |define-fun| Real)(get-qe (> |define-fun| 0))", "(> |define-fun| 0.0)"),
    ]);
    assert_eq!(cyclad::Real::variable("check-sat").gt(0).to_string(), "(> |check-sat| 0.0)");
}

#[test]
fn a_value_is_asked_of_one_term() {
    let mut session = cyclad::Interpreter::new();
    session.run("(check-sat)");
    assert_eq!(session.value("(+ 1 2)").unwrap().to_f64(), 3.0);
    for text in ["1 2", "1) (2", "1)", ""] {
        assert!(matches!(session.value(text), Err(cyclad::Error::Syntax(_))), "{text}");
    }
}
