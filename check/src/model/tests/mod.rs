mod theories;

use dashu_ratio::RBig;
use fastrand::Rng;

use super::check_model;

const DECLARATIONS: &str = "(declare-const x Real) (declare-const y Real) (declare-const p Bool)";
const ROOT_2: &str = "(root-of-with-ordering (coeffs (- 2) 0 1) 1)";

fn verdict(formula: &str, model: &str) -> String {
    let script = format!("{DECLARATIONS}\n(assert {formula}) (check-sat)");
    check_model(script.as_bytes(), model.as_bytes(), None)
        .map_or_else(|refusal| refusal.to_string(), |()| "valid".into())
}

fn values(x: &str, y: &str) -> String {
    format!("((define-fun x () Real {x}) (define-fun y () Real {y}))")
}

fn refined(body: &str) -> String {
    format!("((define-fun x () Real 0.0) (refine-fun / ((n Real) (d Real)) Real {body}))")
}

#[test]
fn right_models_are_accepted() {
    let cases = [
        ("(= (* 3 x) (- y))", values("(/ 1.0 3.0)", "(- 1.0)")),
        ("p", "sat (model (define-fun |p| () Bool true)) (error \"later\") )".into()),
        ("true", "success sat ((define-fun label () Bool (> x 0)))".into()),
        ("(or (> y 0) (> (/ 1 x) 0) (= x 0))", "((define-fun x () Real 0))".into()),
        ("(= 1 (ite (= x 0) 1 (/ y x)))", "((define-fun x () Real 0))".into()),
        ("(= (^ x 0) 1)", values("0", "0")),
        ("(and (= (* x x) 2) (< 1.41 x 1.42) (= (/ 2 x) x))", values(ROOT_2, "0")),
        ("(and (= (+ x y) 0) (< (/ 1 y) 0) (= (abs y) x))", values(ROOT_2, "(root-obj (+ (^ x 2) (- 2)) 1)")),
        ("(= (^ y (- 2)) (/ x 2))", values(ROOT_2, "(root-obj (- (^ x 4) 2) 2)")),
        ("(= x (root-of-with-interval (coeffs -4 0 0 0 1) 0 2))", values(ROOT_2, "0")),
        (
            "(and (= (/ 1 x) 5) (= (/ 2 0) 0) (= (/ 1 2) 0.5))",
            refined("(ite (= d 0.0) (ite (= n 1.0) 5.0 0.0) (/ n d))"),
        ),
        (&format!("(= (/ {ROOT_2} x) 1)"), refined(&format!("(ite (= 0 d) (ite (= n {ROOT_2}) 1 0) (/ n d))"))),
    ];
    for (formula, model) in cases {
        assert_eq!(verdict(formula, &model), "valid", "{formula}");
    }
}

#[test]
fn wrong_models_are_refused() {
    let twice = "(refine-fun / ((n Real) (d Real)) Real (ite (= d 0) 0 (/ n d)))".repeat(2);
    let cases = [
        ("(< x y)", values("1", "1"), "the assertion at line 2, column 9 is false"),
        ("(= x 1.4142135623730950488016887242097)", values(ROOT_2, "0"), "is false"),
        ("(and (> y 0) false)", "()".into(), "is false"),
        ("(> y 0)", "((define-fun x () Real 0))".into(), "needs a value for y"),
        ("(ite p true false)", "()".into(), "needs a value for p"),
        ("(not (and p true))", "()".into(), "needs a value for p"),
        ("(= (/ 1 x) 0)", values("0", "0"), "leaves open"),
        ("(= (/ 1 (- (* x x) 2)) 0)", values(ROOT_2, "0"), "leaves open"),
        ("(= x 0)", values("(/ 1 0)", "0"), "leaves open"),
        ("(or true (exists ((z Real)) true))", "()".into(), "has a quantifier"),
        ("p", "((define-fun p () Bool (exists ((z Real)) true)))".into(), "quantifier"),
        ("true", values("(- 1.4142?)", "0"), "1.4142? is cut short"),
        ("true", values("y", "0"), "unknown symbol y"),
        ("true", values("true", "0"), "sort Real"),
        ("true", values("(root-of-with-ordering (coeffs (- 2) 0 1) 2)", "0"), "too few real roots"),
        ("true", "((define-fun x () Real 0) (define-fun |x| () Real 0))".into(), "defined twice"),
        ("true", "((define-fun x () Bool true))".into(), "declares x as Real"),
        ("true", "((define-fun x ((a Real)) Real 0))".into(), "other parameters"),
        ("true", "((x 0))".into(), "expected (define-fun"),
        ("true", "((declare-fun x () Real 0))".into(), "expected (define-fun"),
        ("true", "((define-fun x () Real 0)".into(), "cut short"),
        ("true", "sat".into(), "there is none"),
        ("true", "unsat ()".into(), "not unsat"),
        ("true", "(error \"no model\")".into(), "not an error"),
        ("true", refined("7"), "where it has a value"),
        ("true", refined("(ite (= d 1) 7 (/ n d))"), "where it has a value"),
        ("true", refined("(ite (= n 0) 7 (/ n d))"), "where it has a value"),
        ("true", refined("(ite (<= d 0) 7 (/ n d))"), "where it has a value"),
        ("true", refined("(ite (= d 0) 7 (/ d n))"), "where it has a value"),
        ("true", refined("(ite (= d 0) x (/ n d))"), "unknown symbol x"),
        ("(= (/ 1 x) 0)", refined("(ite (= d 0) (/ n 0) (/ n d))"), "leaves open"),
        ("true", "((refine-fun + ((n Real) (d Real)) Real 0))".into(), "may change +"),
        ("true", format!("({twice})"), "refined twice"),
    ];
    for (formula, model, cause) in cases {
        let verdict = verdict(formula, &model);
        assert!(verdict.contains(cause), "{formula} in {model}: {verdict}");
    }
}

#[test]
fn the_query_is_the_one_that_asks_for_a_model() {
    let is_valid = |commands: &str, query| check_model(commands.as_bytes(), b"()", query).is_ok();
    assert!(is_valid("(check-sat false) (check-sat) (get-model) (check-sat false) (get-model)", None));
    assert!(is_valid("(get-model) (check-sat false) (check-sat)", None));
    assert!(!is_valid("(check-sat) (check-sat false)", None));
    assert!(is_valid("(check-sat) (check-sat false)", Some(1)));
    assert!(!is_valid("(check-sat)", Some(2)));
    assert!(!is_valid("(assert true)", None));
}

/// The first equation has five numbers of one field, and the later ones relate them one at a time.
#[test]
fn numbers_of_one_field_are_related_in_a_good_order() {
    let script = b"(declare-const a Real) (declare-const b Real) (declare-const c Real) (declare-const d Real)
        (declare-const e Real)
        (check-sat (= (+ (* a e) (* b d)) (* 2 c c)) (= e (* a d)) (= d (* a c)) (= c (* a b)) (= b (* a a)))";
    let define = |(name, power)| format!("(define-fun {name} () Real (root-obj (- (^ x 11) (^ 2 {power})) 1))");
    let model = format!("({})", "abcde".chars().zip(1..).map(define).collect::<String>());
    assert_eq!(check_model(script, model.as_bytes(), None), Ok(()));
}

#[test]
fn a_value_near_zero_is_told_from_zero_among_numbers_of_high_degree() {
    // The roots of t^6 - 2, t^6 - 3 and t^6 - 6, whose degrees multiply to 216.
    let root = |radicand: u32| format!("(root-of-with-ordering (coeffs (- {radicand}) 0 0 0 0 0 1) 1)");
    let difference = format!("(- (* x y) {})", root(6));
    let model = values(&root(2), &root(3));
    assert_eq!(verdict(&format!("(= {difference} 0)"), &model), "valid");
    assert_eq!(verdict(&format!("(< 0 (+ {difference} (^ 0.5 900)) (^ 0.5 899))"), &model), "valid");
    // A unit's powers come near zero with small coefficients: (x - 1)^60 is about 2^-182.
    assert_eq!(verdict(&format!("(> (+ {difference} (^ (- x 1) 60)) 0)"), &model), "valid");
    assert!(verdict(&format!("(= {difference} (^ (- x 1) 60))"), &model).contains("false"));
}

/// After the first equations have shortened the definitions, a gcd for the last one is too much work.
#[test]
fn a_gcd_that_takes_too_long_gives_way_to_precision() {
    let script = |constant: &str| {
        format!(
            "(declare-const a Real) (declare-const b Real) (declare-const c Real) (declare-const d Real)
             (assert (= (* 2 d) (+ (* 2 c c) 3)))
             (assert (= (* (+ (* c c) (* 2 c d) (* 2 d d)) b) (- 0.5)))
             (assert (= (+ (* (+ (* a a) 1 (* (- 0.5) a d)) c c) d (* 0.5 b)) {constant}))
             (check-sat)"
        )
    };
    let model = "((define-fun a () Real (root-of-with-ordering (coeffs (- 2) 0 1) 1))
        (define-fun b () Real (root-of-with-ordering (coeffs 1 536 111948 11454984 561778230 11063798376 102633241004
            443376350968 617055332561 (- 577507989760) 198923136768 (- 37598674944) 4339363712 (- 314589184) 14090240
            (- 360448) 4096) 0))
        (define-fun c () Real (root-of-with-ordering (coeffs (- 128) (- 192) (- 2824) (- 3728) (- 19023) (- 20724)
            (- 43540) (- 32448) (- 37952) (- 16752) (- 10800) (- 928) 896 1024 704 128 64) 0))
        (define-fun d () Real (root-of-with-ordering (coeffs 4194304 (- 24117248) 60780544 (- 86770176) 91346737
            (- 108175280) 134226224 (- 115838784) 70542720 (- 53730688) 44472960 (- 18937856) 905216 1433600 (- 204800)
            (- 24576) 4096) 0)))";
    let check = |constant| check_model(script(constant).as_bytes(), model.as_bytes(), None);
    assert_eq!(check("1"), Ok(()));
    assert!(check("(+ 1 (^ 0.5 300))").unwrap_err().to_string().contains("is false"));
}

#[test]
fn many_multiples_of_a_few_square_roots() {
    let root = |k: u32| format!(" (root-obj (- (^ x 2) {}) {})", (2 + k % 2) * (k / 4 + 1).pow(2), 1 + k / 2 % 2);
    assert_eq!(verdict(&format!("(= 0 (+{}))", (0..40).map(root).collect::<String>()), "()"), "valid");
}

#[test]
fn deep_terms_need_no_deep_stack() {
    let depth = 20_000;
    let formula = format!("(= {}x{} {depth})", "(let ((x (+ x 1))) ".repeat(depth), ")".repeat(depth));
    assert_eq!(verdict(&formula, &values("0", "0")), "valid");
}

/// Makes random terms together with their values, in which `t / 0` is `t + 1`.
struct Generator {
    random: Rng,
    /// The values of `x` and `y`, as the `let`s in scope have it.
    scope: [RBig; 2],
}

impl Generator {
    fn real(&mut self, depth: u32) -> (String, RBig) {
        if depth == 0 {
            let number = self.random.i8(-2..3);
            return match self.random.usize(..3) {
                2 => (number.to_string(), number.into()),
                place => (["x", "y"][place].into(), self.scope[place].clone()),
            };
        }
        let [(a, u), (b, v), (c, w)] = [(); 3].map(|()| self.real(depth - 1));
        let divide = |n: RBig, d: RBig| if d.is_zero() { n + RBig::ONE } else { n / d };
        match self.random.u8(..8) {
            0 => (format!("(+ {a} {b} {c})"), u + v + w),
            1 => (format!("(- {a} {b} {c})"), u - v - w),
            2 => (format!("(* {a} (- {b}))"), -u * v),
            3 => (format!("(/ {a} {b} {c})"), divide(divide(u, v), w)),
            4 => (format!("(^ {a} -3)"), divide(RBig::ONE, u.pow(3))),
            5 => (format!("(abs {a})"), u.clone().max(-u)),
            6 => {
                let (condition, holds) = self.formula(depth - 1);
                (format!("(ite {condition} {a} {b})"), if holds { u } else { v })
            }
            _ => {
                let outer = std::mem::replace(&mut self.scope, [u, v]);
                let (body, value) = self.real(depth - 1);
                self.scope = outer;
                (format!("(let ((x {a}) (y {b})) {body})"), value)
            }
        }
    }

    fn formula(&mut self, depth: u32) -> (String, bool) {
        if depth == 0 || self.random.bool() {
            let [(a, u), (b, v), (c, w)] = [(); 3].map(|()| self.real(depth));
            return match self.random.u8(..4) {
                0 => (format!("(< {a} {b})"), u < v),
                1 => (format!("(>= {a} {b} {c})"), u >= v && v >= w),
                2 => (format!("(= {a} {b})"), u == v),
                _ => (format!("(distinct {a} {b} {c})"), u != v && v != w && u != w),
            };
        }
        let [(a, u), (b, v), (c, w)] = [(); 3].map(|()| self.formula(depth - 1));
        match self.random.u8(..6) {
            0 => (format!("(and {a} (not {b}))"), u && !v),
            1 => (format!("(or {a} {b} {c})"), u || v || w),
            2 => (format!("(=> {a} {b} {c})"), !u || !v || w),
            3 => (format!("(xor {a} {b} {c})"), u ^ v ^ w),
            4 => (format!("(= {a} {b} {c})"), u == v && v == w),
            _ => (format!("(ite {a} {b} {c})"), if u { v } else { w }),
        }
    }
}

#[test]
fn values_agree_with_a_plain_evaluation() {
    let mut generator = Generator { random: Rng::with_seed(2), scope: [RBig::from(2), RBig::from(-1) / RBig::from(2)] };
    // Written as a root, the same number takes the way of the irrational ones.
    for x in ["2", "(root-obj (* (- x 2) (- (* x x) 3)) 3)"] {
        let model = format!(
            "((define-fun x () Real {x}) (define-fun y () Real (- 0.5))
              (refine-fun / ((n Real) (d Real)) Real (ite (= d 0) (+ n 1) (/ n d))))"
        );
        for _ in 0..200 {
            let (formula, holds) = generator.formula(2);
            let verdict = verdict(&formula, &model);
            assert!(verdict.ends_with(if holds { "valid" } else { "is false in the model" }), "{formula}: {verdict}");
        }
    }
}
