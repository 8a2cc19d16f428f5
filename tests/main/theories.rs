//! Roots, integer division, functions, arrays, data types, axioms and opaque theories.

use crate::{cyclad, replies};

const DECLARATIONS: &str = "(set-option :rlimit 2000000000)
    (declare-const x Real)(declare-const y Real)(declare-const m Int)(declare-const n Int)(declare-const p Bool)
    (declare-sort U 0)(declare-const u U)(declare-const v U)(declare-const w U)
    (declare-fun f (Real) Real)(declare-fun g (U) U)(declare-fun h (U Bool) Int)(declare-fun r (U U) Bool)
    (declare-const a (Array Int Real))(declare-const b (Array Int Real))
    (declare-const s (Array Bool Bool))(declare-const t (Array Bool Bool))
    (declare-datatype Colour ((red) (green)))(declare-const c Colour)(declare-const d Colour)(declare-const e Colour)
    (declare-datatypes ((List 1)) ((par (T) ((nil) (cons (head T) (tail (List T)))))))
    (declare-const k (List Real))(declare-const l (List Real))
    (declare-datatypes () ((Spot (spot (east Real) (north Real)))))(declare-const here Spot)(declare-const there Spot)";

#[track_caller]
fn assert_verdicts(table: &[(&str, &str)]) {
    let verdict = |formula: &str| replies(&format!("{DECLARATIONS}(assert {formula})(check-sat)"));
    let wrong: Vec<_> = table.iter().map(|(formula, wanted)| (formula, wanted, verdict(formula))).collect();
    let wrong: Vec<_> = wrong.into_iter().filter(|(_, wanted, given)| given != *wanted).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn an_exponent_may_be_arithmetic_on_numbers() {
    let table = [
        ("(* 1 (pow 3 -1))", "(/ 1 3)"),
        ("(+ 1 1)", "2"),
        ("(- (^ 0.5 2) 1)", "(- 0.75)"),
        ("(* (- 2) (/ (to_real 3) (- 5 1 8)))", "1.5"),
        ("(^ (- 1 1) 0)", "1"),
    ];
    for (written, number) in table {
        let script = format!("(declare-const x Real)(assert (distinct (^ x {written}) (^ x {number})))(check-sat)");
        assert_eq!(cyclad(&["--certify"], script), ("unsat".into(), 0), "{written}");
    }
    assert_eq!(cyclad(&["qe", "-e", "x^(1 - 2/3) > 2"], "").0, "x - 8 > 0");
    // The model chooses this quotient.
    assert_verdicts(&[("(and (= (/ 1 (- 1 1)) 3) (= (^ 2 (/ 1 (- 1 1))) 8))", "sat")]);
}

#[test]
fn a_model_inside_the_domains_is_preferred() {
    let table = [
        ("(= (sqrt x) 2)", "x", "4.0"),
        ("(= (/ 1 x) 2)", "x", "(/ 1.0 2.0)"),
        ("(= (div 7 n) 7)", "n", "1"),
        ("(and (= (sqrt (f x)) 3) (= y (f x)))", "y", "9.0"),
        // A root that is not needed may lie outside.
        ("(and (= x (- 1)) (or (< x 0) (= (sqrt x) 2)) (= (sqrt y) 2))", "y", "4.0"),
        // There is no model inside.
        ("(and (= x (- 1)) (= (sqrt x) 2))", "(sqrt x)", "2.0"),
    ];
    for (formula, term, value) in table {
        // The second query goes to the incremental search.
        for (before, reply) in [("", ""), ("(check-sat)", "sat ")] {
            let script = format!("{DECLARATIONS}{before}(assert {formula})(check-sat)(get-value ({term}))");
            assert_eq!(replies(&script), format!("{reply}sat (({term} {value}))"), "{formula}");
        }
    }
}

#[test]
fn roots_have_their_values_inside_the_domain_and_some_value_outside() {
    assert_verdicts(&[
        ("(and (= x (sqrt 2)) (distinct (* x x) 2))", "unsat"),
        ("(and (>= x 0) (< (sqrt x) 0))", "unsat"),
        ("(< (sqrt x) 0)", "sat"),
        ("(and (< x 0) (= x y) (distinct (sqrt x) (sqrt y)))", "unsat"),
        ("(and (< x 0) (distinct (sqrt x) (^ x 0.5)))", "unsat"),
        ("(and (< x 0) (distinct (^ x 1.5) (^ (sqrt x) 3)))", "sat"),
        ("(and (= x (- 1)) (distinct (sqrt x) (/ x 0)))", "sat"),
        ("(distinct (^ (- 8) (/ 1 3)) (- 2))", "unsat"),
        ("(distinct (pow (- 8) (/ 2 3)) 4)", "unsat"),
        ("(distinct (^ 4 (- 0.5)) 0.5)", "unsat"),
        ("(and (> x 0) (distinct (sqrt (/ 1 x)) (/ 1 (sqrt x))))", "unsat"),
        ("(distinct (sqrt (ite p 4 9)) (ite p 2 3))", "unsat"),
        ("(forall ((z Real)) (>= (sqrt (* z z)) z))", "sat"),
        ("(not (forall ((z Real)) (=> (>= z 0) (<= (sqrt z) (+ z 1)))))", "unsat"),
        ("(exists ((z Real)) (< (sqrt z) 0))", "sat"),
        ("(and (> x 1) (forall ((z Real)) (=> (>= z 0) (>= (+ z 1) (* 2 x (sqrt z))))))", "unsat"),
        ("(distinct (min x y 3) (- (max (- x) (- y) (- 3))))", "unsat"),
        ("(distinct (* 1e-3 2.5E+2 2.) 0.5)", "unsat"),
    ]);
}

#[test]
fn roots_work_in_eliminations_and_infix_formulas() {
    let table = [
        ("exists x. x >= 0 and sqrt(x) = y", "y >= 0"),
        ("forall x. sqrt(x^2 + 1) >= y", "y - 1 <= 0"),
        ("x^(1/3) > 2", "x - 8 > 0"),
        ("max(x, 1e-1, -2.) < pow(4, -1/2)", "2*x - 1 < 0"),
        ("sqrt > min", "sqrt - min > 0"),
    ];
    for (formula, result) in table {
        assert_eq!(cyclad(&["qe", "-e", formula], ""), (result.into(), 0));
    }
    assert!(cyclad(&["qe", "-"], "(declare-const n Int)(assert (> n 0))").0.contains("real arithmetic alone"));
}

#[test]
fn a_declaration_shadows_each_new_name() {
    for name in ["sqrt", "pow", "min", "div", "to_int", "select", "store", "concat"] {
        let script = format!("(define-fun {name} ((z Real)) Real 7)(check-sat)(get-value (({name} 4)))");
        assert_eq!(replies(&script), format!("sat ((({name} 4) 7.0))"));
    }
    assert_eq!(replies("(define-sort Int () Real)(declare-const n Int)(assert (= (* 2 n) 1))(check-sat)"), "sat");
}

#[test]
fn integer_division_is_euclidean_and_open_at_zero() {
    let values = "(declare-const n Int)(check-sat)
        (get-value ((div (- 7) 2) (mod (- 7) 2) (div 7 (- 2)) (mod 7 (- 2)) (rem 7 (- 2)) (to_int (- 1.5)) (to_real n)))";
    let expected = "sat (((div (- 7) 2) (- 4)) ((mod (- 7) 2) 1) ((div 7 (- 2)) (- 3)) ((mod 7 (- 2)) 1) \
        ((rem 7 (- 2)) (- 1)) ((to_int (- 1.5)) (- 2)) ((to_real n) 0.0))";
    assert_eq!(replies(values), expected);
    assert_verdicts(&[
        ("(and (= m (- 7)) (= n (- 2)) (distinct (div m n) 4))", "unsat"),
        ("(and (= (div m 0) 5) (= (mod m 0) (- 3)))", "sat"),
        ("(and (= m n) (distinct (div m 0) (div n 0)))", "unsat"),
        ("(and ((_ divisible 4) n) (= (mod n 2) 1))", "unsat"),
        ("(and (is_int x) (< 0 x 1))", "unsat"),
        ("(and (= (* x x) 2) (= (to_int x) (- 2)))", "sat"),
    ]);
}

#[test]
fn functions_arrays_and_data_types_are_decided() {
    assert_verdicts(&[
        ("(and (= (* x x x) (* y y y)) (< (f x) (f y)))", "unsat"),
        ("(and (= (* x x) (* y y) 2) (< (f x) (f y)))", "sat"),
        ("(and (= (g (g (g u))) u) (= (g (g (g (g (g u))))) u) (distinct (g u) u))", "unsat"),
        ("(and (distinct u v w) (= (g u) v) (= (g v) w) (< (h u p) (h (g w) p)))", "sat"),
        ("(distinct (h u p) (h u true) (h u false))", "unsat"),
        ("(and (distinct m n) (distinct (select (store a m x) n) (select a n)))", "unsat"),
        ("(distinct (store a m (select a m)) a)", "unsat"),
        ("(and (= (store a m x) (store b m y)) (distinct a b) (= (select a m) (select b m)))", "unsat"),
        ("(and (= (store a m x) (store b n y)) (distinct a b))", "sat"),
        ("(and (= a (store ((as const (Array Int Real)) 5) 1 x)) (< (select a n) 5))", "sat"),
        ("(and (= a ((as const (Array Int Real)) 5)) (< (select a n) 5))", "unsat"),
        ("(and (distinct s t) (= (select s true) (select t true)) (= (select s false) (select t false)))", "unsat"),
        (
            "(= (store (store ((as const (Array Bool Bool)) false) true true) false true) ((as const (Array Bool Bool)) true))",
            "sat",
        ),
        ("(distinct c d e)", "unsat"),
        ("(and (distinct c d) (is-red d))", "sat"),
        ("(and (= (east here) (east there)) (= (north here) (north there)) (distinct here there))", "unsat"),
        ("(and (distinct here there) (= (* (east here) (east there)) 2) (= (east here) (east there)))", "sat"),
        ("(and (= k (cons x l)) (= l (cons y k)))", "unsat"),
        ("(and ((_ is cons) k) (= (tail k) k))", "unsat"),
        ("(and (= (tail k) k) (= (head k) 3))", "sat"),
        ("(and (distinct k l (as nil (List Real))) (= (tail k) (tail l)))", "sat"),
        ("(and (= (cons x k) (cons 1 l)) (distinct x 1))", "unsat"),
        ("(and (= k (cons 2 l)) (distinct 2 (match k ((nil 0) ((cons first _) first)))))", "unsat"),
        ("(= (match c ((red 1) (other (ite (= other green) 2 3)))) 3)", "unsat"),
    ]);
}

#[test]
fn axioms_give_instances_and_are_checked_before_sat() {
    assert_verdicts(&[
        ("(and (forall ((z Real)) (> (f z) z)) (< (f (f x)) x))", "unsat"),
        ("(and (forall ((z U)) (! (= (g (g z)) z) :pattern ((g z)))) (= (g u) (g v)) (distinct u v))", "unsat"),
        (
            "(and (forall ((i U) (j U) (z U)) (=> (and (r i j) (r j z)) (r i z))) (r u v) (r v w) (not (r u w)))",
            "unsat",
        ),
        ("(and (forall ((i Int)) (>= (select a i) 0)) (< (* (select a m) (select a n)) 0))", "unsat"),
        ("(and (forall ((z Real)) (> (f z) 0)) (= (f 1) 2))", "sat"),
        ("(and (forall ((i U) (j U)) (= i j)) (distinct u v))", "unsat"),
        ("(forall ((i U)) (or (= i u) (= i v)))", "sat"),
        ("(forall ((i Int)) (distinct (* 2 i) n))", "sat"),
        ("(and (> n 3) (forall ((i Int)) (=> (< 0 i n) (< i 3))))", "unsat"),
        ("(and (> (f x) 2) (forall ((z Real)) (>= (+ (* z z) (* (f x) z) 1) 0)))", "unsat"),
        ("(xor (forall ((z Real)) (= (f z) 0)) (not (exists ((z Real)) (distinct (f z) 0))))", "unsat"),
        // It has models, but none with a finite table.
        ("(forall ((z Real)) (> (f z) z))", "unknown"),
        // It has no model, and no instance shows that.
        ("(and (forall ((i Int)) (< 0 (h u (= i 0)) (select a (+ i 1)) (- (select a i) 1))))", "unknown"),
    ]);
}

#[test]
fn recursive_definitions_are_axioms() {
    let length =
        "(define-fun-rec length ((z (List Real))) Int (match z ((nil 0) ((cons _ rest) (+ 1 (length rest))))))";
    let script = format!("{DECLARATIONS}{length}(assert (distinct 2 (length (cons x (cons y (as nil (List Real)))))))");
    assert_eq!(replies(&format!("{script}(check-sat)")), "unsat");
    assert_eq!(replies("(define-fun-rec f ((z Real)) Real (+ (f z) 1))(check-sat)"), "unsat");
}

#[test]
fn other_theories_are_opaque() {
    let declarations =
        "(set-logic QF_BVFP)(declare-const x Real)(declare-const v (_ BitVec 8))(declare-const w (_ BitVec 8))
        (declare-const s String)(declare-const f Float32)(declare-const z (_ BitVec 1))";
    let table = [
        ("(and (bvult v #x03) (< (* x x) 0))", "unsat"),
        (
            "(and (= v w) (distinct ((_ extract 3 0) (bvadd v (_ bv1 8))) ((_ extract 3 0) (bvadd w (_ bv1 8)))))",
            "unsat",
        ),
        ("(and (= s \"a\") (< (str.len s) (str.len \"a\")))", "unsat"),
        ("(and (> (fp.to_real (fp.add RNE f f)) x) (> x (fp.to_real (fp.add RNE f f))))", "unsat"),
        ("(= #b0 #b1)", "unknown"),
        ("(bvult v v)", "unknown"),
        ("(distinct z #b0 #b1)", "unknown"),
        // An instance for a longer vector would refute it.
        ("(and (forall ((i (_ BitVec 1))) (< (bv2nat i) 2)) (= (bv2nat v) 9) (= (bv2nat (bvnot v)) 246))", "unknown"),
    ];
    for (formula, verdict) in table {
        assert_eq!(replies(&format!("{declarations}(assert {formula})(check-sat)")), verdict, "{formula}");
    }
    assert_eq!(replies(&format!("{declarations}(assert (> x 0))(check-sat)")), "sat");
    assert!(replies(&format!("{declarations}(assert (= (bvalue x) (bvalue x)))")).contains("unknown function"));
}

#[test]
fn models_print_in_the_standard_form() {
    let table = [
        ("(declare-const n Int)(assert (= (* 2 n) (- 4)))", "(define-fun n () Int (- 2))"),
        (
            "(declare-fun f (Real Bool) Real)(assert (= (f 1 true) 2))",
            "(define-fun f ((x!0 Real) (x!1 Bool)) Real (ite (and (= x!0 1.0) (= x!1 true)) 2.0 2.0))",
        ),
        ("(declare-sort U 0)(declare-const u U)", "(define-fun u () U (as @U_0 U))"),
        (
            "(declare-const a (Array Int Real))(assert (= (select a 3) 1))",
            "(define-fun a () (Array Int Real) (store ((as const (Array Int Real)) 0.0) 3 1.0))",
        ),
        (
            "(declare-datatypes (T) ((Option none (some (it T)))))(declare-const o (Option Int))(assert (= o (some 1)))",
            "(define-fun o () (Option Int) ((as some (Option Int)) 1))",
        ),
        (
            "(assert (= (sqrt (- 1)) 2))",
            "(refine-fun sqrt ((n Real)) Real (ite (< n 0.0) (ite (= n (- 1.0)) 2.0 0.0) (sqrt n)))",
        ),
        (
            "(assert (= (mod 1 0) 2))",
            "(refine-fun mod ((n Int) (d Int)) Int (ite (= d 0) (ite (= n 1) 2 0) (mod n d)))",
        ),
    ];
    for (script, entry) in table {
        let printed = replies(&format!("{script}(check-sat)(get-model)"));
        assert!(printed.starts_with("sat") && printed.contains(entry), "{printed}");
    }
}

#[test]
fn ill_sorted_input_has_its_error() {
    let table = [
        ("(assert (= (div x 2) 1))", "expected a term of sort Int, not Real"),
        ("(assert (= u here))", "expected a term of sort Spot, not U"),
        ("(assert (> (select x 1) 0))", "expected an array"),
        ("(assert (> (select a 0.5) 0))", "expected a term of sort Int"),
        ("(assert (= k nil))", "write (as nil SORT)"),
        ("(assert (> (east k) 0))", "expected a term of sort Spot"),
        ("(assert (match c ((red true))))", "leave out a constructor"),
        ("(declare-datatype Stream ((more (rest Stream))))", "has no value"),
        ("(declare-datatype Nest (par (T) ((flat) (deep (inner (Nest (List T)))))))", "expands too far"),
        ("(declare-datatype Again ((red)))", "red is declared already"),
        ("(declare-const z Reel)", "did you mean Real?"),
    ];
    for (command, cause) in table {
        let reply = replies(&format!("{DECLARATIONS}{command}"));
        assert!(reply.contains(cause), "{command}: {reply}");
    }
}

#[test]
fn a_model_gives_later_names_no_stale_values() {
    let first =
        "(declare-fun f (Real) Real)(declare-const x Real)(push)(assert (> (f x) (f 1) (f 2) 2))(check-sat)(pop)";
    let flags = "(declare-const a Bool)(declare-const b Bool)(declare-const c Bool)(declare-const d Bool)";
    let printed = replies(&format!("{first}{flags}(assert (> x (- 9)))(check-sat)(get-value (a b c d))"));
    assert_eq!(printed, "sat sat ((a false) (b false) (c false) (d false))");

    let first =
        "(push)(declare-datatype Box ((empty) (full (content Real))))(assert (= (content empty) 1))(check-sat)(pop)";
    assert_eq!(replies(&format!("{first}(check-sat)(get-model)")), "sat sat ( )");
}

#[test]
fn a_model_leaves_out_what_it_cannot_say() {
    let unused = "(declare-const b (_ BitVec 8))(declare-fun f (String) Real)(check-sat)(get-model)";
    assert_eq!(replies(unused), "sat ( )");

    let one_element = "(declare-sort U 0)(declare-const u U)(assert (forall ((x U)) (= x u)))(check-sat)";
    let equal_arrays = "(= ((as const (Array U Int)) 1) (store ((as const (Array U Int)) 0) u 1))";
    assert!(replies(&format!("{one_element}(get-value ({equal_arrays}))")).contains("has no value"));
}

#[test]
fn filled_arrays_keep_their_elements_where_nothing_is_stored() {
    let joined = |index: &str, stores: &[&str]| {
        let filled = |element| format!("((as const (Array {index} Real)) {element})");
        let stored = stores.iter().fold(filled("x"), |array, index| format!("(store {array} {index} y)"));
        format!("(and (distinct x y) (= {stored} {}))", filled("y"))
    };
    assert_verdicts(&[
        (&joined("U", &[]), "unsat"),
        (&joined("Int", &["m", "n", "(+ m 1)"]), "unsat"),
        (&joined("Real", &["x"]), "unsat"),
        (&joined("Bool", &["p"]), "unsat"),
        (&joined("Colour", &["c", "d"]), "sat"),
    ]);
}

#[test]
fn a_remainder_above_half_the_divisor_is_not_negative() {
    let values = replies("(declare-const n Int)(check-sat)(get-value ((mod 6 9) (div 6 9) (div (- 7) (- 3))))");
    assert_eq!(values, "sat (((mod 6 9) 6) ((div 6 9) 0) ((div (- 7) (- 3)) 3))");
    assert_verdicts(&[("(= (mod n 9) 6)", "sat")]);
}

#[test]
fn a_data_type_may_hold_arrays_of_itself_but_not_index_them() {
    let set = "(declare-datatypes ((Bag 1)) ((par (T) ((bag (has (Array T Bool)))))))";
    for field in ["(Array D Bool)", "(Array (Array Int D) Int)", "(Bag D)"] {
        let reply = replies(&format!("{set}(declare-datatype D ((none) (some (g {field}))))"));
        assert!(reply.contains("not well founded"), "{field}: {reply}");
    }
    assert_eq!(replies("(declare-datatype D ((none) (some (g (Array Int D)))))(check-sat)"), "sat");
}

#[test]
fn a_parameter_in_a_model_hides_no_constructor() {
    let script = "(declare-datatype E ((x!0) (b)))(declare-fun f (E) Int)(assert (< 0 (f x!0) (f b)))(check-sat)";
    let reply = replies(&format!("{script}(get-model)"));
    let model = reply.strip_prefix("sat").unwrap();
    assert!(cyclad_check::check_model(script.as_bytes(), model.as_bytes(), None).is_ok(), "{model}");
}

#[test]
fn no_verdict_rests_on_a_name_that_has_lost_its_meaning() {
    let outlived = "(define-fun-rec f ((x Int)) Int 1)(set-option :global-declarations true)(reset-assertions)";
    assert_eq!(replies(&format!("{outlived}(assert (= (f 0) 2))(check-sat)")), "unknown");
    let declare = |sort| ["a", "b", "c"].map(|name| format!("(declare-const {name} {sort})")).concat();
    let reply = replies(&format!("{}{}(assert (distinct a b c))(check-sat)", declare("Bool"), declare("Real")));
    assert!(reply.ends_with("unknown"), "{reply}");
}

#[test]
fn a_quantifier_in_an_argument_is_no_outer_one() {
    let script = "(declare-fun p (Bool) Bool)(assert (p (exists ((x Real)) (> x 0))))(assert (not (p true)))";
    let reply = replies(&format!("{script}(check-sat)(get-proof)"));
    assert!(reply.starts_with("unsat") && reply.contains("not an outer existential one"), "{reply}");
}
