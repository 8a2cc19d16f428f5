use cyclad::{Answer, Error, Real, Solver};

use super::DECLARATIONS;
use crate::{cyclad, replies};

fn after(formula: &str, commands: &str) -> String {
    replies(&format!("{DECLARATIONS}(assert {formula})(check-sat){commands}"))
}

/// The two ends of the first enclosure in the text.
fn enclosure_in(text: &str) -> [f64; 2] {
    let text =
        text.split_once("(enclosure ").unwrap_or_else(|| panic!("{text}")).1.replace("(- ", "-").replace(')', " ");
    let mut ends = text.split_whitespace().map(|end| end.parse().unwrap());
    [0, 1].map(|_| ends.next().unwrap())
}

#[test]
fn a_value_is_a_term_an_enclosure_or_digits() {
    assert_eq!(
        after("(and (= (sin x) 0.5) (< 0 x 1))", "(get-value (x (* 2 (sin x))))"),
        "sat ((x (* (/ 1.0 6.0) real.pi)) ((* 2 (sin x)) 1.0))"
    );
    let root = "(and (= (exp x) (+ x 2)) (> x 0))";
    assert_eq!(
        after(root, "(eval x)(eval (- (exp x) x))"),
        "sat (enclosure 1.14619322062058258523 1.14619322062058258524) 2.0"
    );
    let decimal = "(set-option :pp.decimal true)(set-option :pp.decimal_precision 40)";
    assert_eq!(
        after("true", &format!("{decimal}(eval (- pi))")),
        "sat (- 3.1415926535897932384626433832795028841971?)"
    );
    assert!(after(root, &format!("{decimal}(eval x)")).starts_with("sat 1.14619322062058258523"));
    assert!(after("true", "(declare-fun exp (Real) Real)(eval (sinh 1))").starts_with("sat (enclosure 1.1752011936"));
    // No ball tells the digits of a number that only seems transcendental.
    let one = "(and (= (cos x) x) (= y (+ (* x x) (* (sin x) (sin x)))))";
    assert!(after(one, &format!("{decimal}(get-model)")).contains("(define-fun y () Real 1.0)"));
    let zero = "(eval (- (* 16 (arctan 0.2)) (* 4 (arctan (/ 1 239))) pi 1))";
    assert!(after("true", &format!("{decimal}{zero}")).starts_with("sat (enclosure (- 1.0000"));
    // Machin's formula is beyond the normal form.
    let undecided = after("true", "(eval (= (- (* 16 (arctan 0.2)) (* 4 (arctan (/ 1 239)))) pi))");
    assert!(undecided.contains("neither be told apart nor proved equal"), "{undecided}");
}

#[test]
fn a_model_says_when_it_relies_on_a_value_outside_a_domain() {
    let refinement = "(refine-fun log ((n Real)) Real (ite (not (> n 0.0)) (ite (= n (- 1.0)) 5.0 0.0) (log n)))";
    assert!(after("(= (log (- 1)) 5)", "(get-model)").contains(refinement));
    let beside_a_root = after("(and (= x (- 2)) (= y 3) (< (^ x y) 1) (= (^ x 0.25) 1))", "(get-model)");
    assert!(beside_a_root.contains("(refine-fun ^") && !beside_a_root.contains("(= e 3.0)"), "{beside_a_root}");
    for inside in ["(= (log x) 5)", "(= (^ x x) 2)", "(> (tan x) 100)"] {
        let model = after(inside, "(get-model)");
        assert!(model.starts_with("sat") && !model.contains("refine-fun"), "{model}");
    }
}

#[test]
fn delta_sat_needs_its_flag() {
    // The graphs touch at a point that has no simple term.
    let tangent = "(set-option :rlimit 3000000000)(declare-const x Real)(assert (< 0 x 2))
        (assert (<= (+ (* (cos x) (cos x)) (* x x)) (* 2 x (cos x))))(check-sat)(get-model)";
    let unasked = tangent.replace("3000000000)", "300000000)(set-option :precision 0.1)");
    assert!(cyclad(&[], unasked).0.starts_with("unsupported\nunknown"));
    let (output, status) = cyclad(&["--precision", "0.001"], tangent);
    assert!(output.starts_with("delta-sat\n") && status == 0, "{output}");
    let [low, high] = enclosure_in(&output);
    assert!(low < high && [low, high].iter().all(|x| (x.cos() - x).powi(2) <= 0.001), "{output}");
    assert_eq!(cyclad(&["--precision", "0.001"], "(assert (> pi 4))(check-sat)").0, "unsat");
    let nowhere =
        "(set-option :rlimit 300000000)(declare-const x Real)(assert (distinct (log (- (* x x))) 0))(check-sat)";
    assert_eq!(
        cyclad(&["--precision", "0.01", "--set", "strict-domains=true", "--engine", "local"], nowhere).0,
        "unknown"
    );
    assert_eq!(cyclad(&["--precision", "nan"], "").1, 2);
}

#[test]
fn an_optimum_is_enclosed_to_the_tolerance() {
    for (objective, optimum) in
        [("(maximize (* x (exp (- x))))", (-1f64).exp()), ("(minimize (+ (sin x) (cos x)))", -2f64.sqrt())]
    {
        for tolerance in [1e-2, 1e-9] {
            let script = format!(
                "(set-option :opt.tolerance {tolerance}){DECLARATIONS}(assert (< 0 x 9)){objective}(check-sat)(get-objectives)"
            );
            let [low, high] = enclosure_in(&replies(&script));
            assert!(low <= optimum && optimum <= high && high - low <= tolerance, "{objective}: {low} {high}");
        }
    }
    assert_eq!(after("(> (exp x) 0)", "(maximize x)(check-sat)"), "sat unknown");
    let both = "(maximize (sin x))(minimize x)(check-sat)";
    assert_eq!(after("(<= 0 x 1)", &format!("{both}(set-option :opt.priority box)(check-sat)")), "sat unknown sat");
}

#[test]
fn proofs_and_elimination_say_what_they_do_not_cover() {
    assert!(after("(> (sin x) 2)", "(get-proof)").contains("certificates do not cover exp, sin"));
    assert!(after("true", "(get-qe (> (sin x) 0))").contains("do not cover exp, sin"));
    let (reply, _) = cyclad(&["qe", "-e", "exists x. sin(x) > pi() * y"], "");
    assert!(reply.contains("1:11: the function sin is outside") && reply.contains("do not cover exp, sin"), "{reply}");
    assert_eq!(cyclad(&["qe", "-e", "pi > 0 and sin = sin"], "").0, "pi > 0");
    let strict = format!("(set-option :strict-domains true){DECLARATIONS}(assert (< (sqrt x) 0))(check-sat)");
    assert!(
        replies(&format!("{strict}(set-option :strict-domains false)(get-proof)")).contains("do not cover the option")
    );
}

#[test]
fn the_rust_api_gives_enclosures() -> Result<(), Error> {
    let x = Real::variable("x");
    let mut solver = Solver::new();
    solver.assert("cos(x) = x and x < pi()".parse::<cyclad::Bool>()?);
    assert_eq!(solver.check(), Answer::Sat);
    let enclosure = solver.enclosure(&x, 8)?;
    assert_eq!([enclosure.low(), enclosure.high()], ["0.73908513", "0.73908514"]);
    assert!(matches!(solver.value(&x), Err(Error::Term(_))));
    assert_eq!(solver.value(&(x.cos() - &x))?.to_f64(), 0.0);

    let mut solver = Solver::new();
    solver.assert((&x * 10).gt(1) & x.lt(Real::pi()));
    solver.minimize(x.powf(&x));
    assert_eq!(solver.check(), Answer::Sat);
    assert!(solver.optima().is_err());
    assert!((solver.enclosed_optima()?[0].as_ref().unwrap().to_f64() - (-(-1f64).exp()).exp()).abs() < 1e-6);
    Ok(())
}
