//! Integers, alone and beside reals: inputs built to defeat each guard, and bounded problems against brute force.

use crate::replies;

const DECLARATIONS: &str = "(declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-const r Real)";
/// Far more than any of these needs. It ends the searches that cannot refute.
const LIMIT: &str = "(set-option :rlimit 100000000)";

fn answer(settings: &str, assertion: &str) -> String {
    replies(&format!("{settings} {DECLARATIONS} (assert {assertion}) (check-sat)"))
}

fn assert_answers(table: &[(&str, &str)]) {
    for (assertion, expected) in table {
        // Without a limit, a search that fails would never end.
        assert_eq!(answer("(set-option :rlimit 5000000000)", assertion), *expected, "{assertion}");
    }
}

#[test]
fn the_simplifier_keeps_integers_whole() {
    assert_answers(&[
        ("(= (* 2 x) (+ (* 3 y) 1))", "sat"),
        ("(and (= (* 2 x) y) (= y 3))", "unsat"),
        ("(and (= x (* 2 r)) (< 0 r 0.5))", "unsat"),
        ("(and (= x (+ r y)) (< 0.5 r 1.5))", "sat"),
        ("(and (= (* x y) 7) (> y 1) (> x 1))", "unsat"),
        ("(and (= (* x x x) y) (< 1 y 8))", "unsat"),
        ("(and (<= x 2.5) (> (+ x r) 3.25) (<= r 1))", "unsat"),
        ("(and (> (* 3 x) r) (> (* r r) 2) (> r 0))", "sat"),
        ("(and (distinct (* 2 x) r) (= (* r r) 2))", "sat"),
    ]);
}

#[test]
fn unbounded_problems_are_refuted_by_rounding_and_residues() {
    assert_answers(&[
        ("(< x y (+ x 1))", "unsat"),
        ("(= (+ (* 6 x) (* 4 y)) 3)", "unsat"),
        ("(<= 1 (- (* 3 x) (* 3 y)) 2)", "unsat"),
        ("(and (= (* 3 x) (+ (* 2 y) r)) (= (* 3 x) (+ (* 2 z) r 1)))", "unsat"),
        ("(and (> z 1) (< 0 (- (* x z) (* y z)) z))", "unsat"),
        ("(= (+ (* x x) (* y y)) (+ (* 4 z) 3))", "unsat"),
        ("(= (+ (* x x) (* y y)) (+ (* 4 z) 2))", "sat"),
        ("(<= 2 (- (* x x) (* 4 y)) 3)", "unsat"),
        ("(<= 2 (- (* x x) (* 4 y)) 4)", "sat"),
        ("(<= (- 3) (- (* x x) (* 4 y)) (- 2))", "sat"),
        ("(and (= (* x x) (* 6 y)) (<= 1 (- x (* 6 z)) 5))", "unsat"),
        ("(and (= (* x x) (* 4 y)) (<= 1 (- x (* 4 z)) 3))", "sat"),
        ("(= (+ (* x x x) (* y y y) (* z z z)) 22)", "unsat"),
        ("(= (+ (* x x x) (* y y y) (* z z z)) 29)", "sat"),
    ]);
}

#[test]
fn a_thin_region_is_crossed_by_a_change_of_basis() {
    let rhombus = "(and (<= 0 (- (* 2830000000 x) (* 2450000001 y)) 9999999)
                        (<= 1 (- (* 2830000001 x) (* 2450000000 y)) 10000000))";
    assert_eq!(answer("(set-option :engine linear)", rhombus), "unsat");
}

#[test]
fn a_quantified_real_leaves_integers_whole() {
    assert_answers(&[
        ("(forall ((t Real)) (> (+ (* t t) (* (- (* 2 x) 1) t) 0.125) 0))", "unsat"),
        ("(forall ((t Real)) (> (+ (* t t) (* (- (* 2 x) 1) t) 0.5) 0))", "sat"),
    ]);
}

#[test]
fn optima_are_those_over_the_integers() {
    for (assertion, goal, optimum) in [
        ("(< (* x x) 1000000000)", "(maximize x)", "31622"),
        ("(> (* 2 x) 7)", "(minimize x)", "4"),
        ("(and (< (* x x) 10) (<= r (+ x 0.5)))", "(maximize r)", "(/ 7.0 2.0)"),
        ("(and (< (* x x) 10) (< r x))", "(maximize r)", "epsilon"),
        ("(> x (* 2 y))", "(maximize y)", "oo"),
        ("(> x 0)", "(maximize (* x x))", "oo"),
    ] {
        let replies = replies(&format!("{DECLARATIONS} (assert {assertion}) {goal} (check-sat) (get-objectives)"));
        assert!(replies.starts_with("sat") && replies.contains(optimum), "{assertion}: {replies}");
    }
}

/// Each variable lies between minus this and this.
const RADIUS: i64 = 3;
/// With the exponents of `x`, `y` and `z`.
const MONOMIALS: [(&str, [u32; 3]); 7] = [
    ("x", [1, 0, 0]),
    ("y", [0, 1, 0]),
    ("z", [0, 0, 1]),
    ("x y", [1, 1, 0]),
    ("y z", [0, 1, 1]),
    ("x x", [2, 0, 0]),
    ("x z z", [1, 0, 2]),
];
type Relation = fn(&i64, &i64) -> bool;
const RELATIONS: [(&str, Relation); 6] =
    [("<", i64::lt), ("<=", i64::le), ("=", i64::eq), ("=", i64::eq), ("distinct", i64::ne), (">", i64::gt)];

/// A formula, and whether it holds at each point of the box.
struct Tabulated {
    text: String,
    truths: Vec<bool>,
}

fn numeral(value: i64) -> String {
    if value < 0 { format!("(- {})", -value) } else { value.to_string() }
}

fn random_atom(random: &mut fastrand::Rng, monomials: &[(&str, [u32; 3])]) -> Tabulated {
    let terms = [(); 2].map(|()| (random.i64(-4..=4), monomials[random.usize(..monomials.len())]));
    let constant = random.i64(-7..=7);
    let (relation, compare) = RELATIONS[random.usize(..RELATIONS.len())];
    let sum = terms.map(|(factor, (product, _))| format!("(* {} {product})", numeral(factor))).join(" ");
    let side = || -RADIUS..=RADIUS;
    let points = side().flat_map(|x| side().flat_map(move |y| side().map(move |z| [x, y, z])));
    let value = |[x, y, z]: [i64; 3]| -> i64 {
        terms.iter().map(|&(factor, (_, [a, b, c]))| factor * x.pow(a) * y.pow(b) * z.pow(c)).sum()
    };
    let truths = points.map(|point| compare(&value(point), &constant)).collect();
    Tabulated { text: format!("({relation} (+ {sum}) {})", numeral(constant)), truths }
}

fn joined(connective: &str, truth: fn(bool, bool) -> bool, left: &Tabulated, right: &Tabulated) -> Tabulated {
    let truths = left.truths.iter().zip(&right.truths).map(|(&a, &b)| truth(a, b)).collect();
    Tabulated { text: format!("({connective} {} {})", left.text, right.text), truths }
}

/// An assertion, and its answer by brute force. Every third is linear.
fn bounded_problem(seed: u64) -> (String, &'static str) {
    let mut random = fastrand::Rng::with_seed(seed);
    let monomials = if seed.is_multiple_of(3) { &MONOMIALS[..3] } else { &MONOMIALS };
    let [a, b, c, d, e, f] = [(); 6].map(|()| random_atom(&mut random, monomials));
    let parts = [joined("or", |a, b| a || b, &c, &d), joined("xor", |a, b| a != b, &e, &f), b];
    let all = parts.iter().fold(a, |all, part| joined("and", |a, b| a && b, &all, part));
    let bounds = ["x", "y", "z"].map(|name| format!("(<= (- {RADIUS}) {name} {RADIUS})")).join(" ");
    (format!("(and {bounds} {})", all.text), if all.truths.contains(&true) { "sat" } else { "unsat" })
}

#[test]
fn bounded_problems_agree_with_brute_force() {
    for seed in 0..150 {
        let (assertion, expected) = bounded_problem(seed);
        for engine in ["auto", "mcsat", "linear", "ccd", "intervals", "local"] {
            let is_complete = matches!(engine, "auto" | "mcsat" | "linear");
            if engine == "local" && expected == "unsat" {
                continue;
            }
            for simplify in [true, false] {
                let settings = format!("{LIMIT} (set-option :engine {engine}) (set-option :simplify {simplify})");
                let answer = answer(&settings, &assertion);
                assert!(
                    answer == expected || (answer == "unknown" && !is_complete),
                    "{settings} {assertion}: {answer}"
                );
            }
        }
    }
}

#[test]
fn the_incremental_search_agrees_with_brute_force() {
    let mut script = DECLARATIONS.to_string();
    let mut expected = Vec::new();
    for (assertion, answer) in (0..100).map(bounded_problem) {
        script += &format!("(push 1) (assert {assertion}) (check-sat) (pop 1)");
        expected.push(answer);
    }
    assert_eq!(replies(&script), expected.join(" "));
}
