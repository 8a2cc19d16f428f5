//! The Rust API.

use cyclad::{Answer, Bool, Error, Int, Optimum, Real, Reason, Solver};

#[test]
fn solvers_run_on_threads_of_their_own() {
    let cube_root = |n: i64| {
        let x = Real::variable("x");
        let mut solver = Solver::new();
        solver.assert(x.pow(3).equals(n));
        assert_eq!(solver.check(), Answer::Sat);
        solver.value(&x).unwrap()
    };
    let threads = [2, 8, -3].map(|n| std::thread::spawn(move || cube_root(n)));
    let values = threads.map(|thread| thread.join().unwrap());
    assert_eq!(values[0].minimal_polynomial(), ["-2", "0", "0", "1"]);
    assert_eq!(values[1].as_ratio(), Some(("2".into(), "1".into())));
    assert_eq!(values[2].to_decimal(3), "-1.442?");
    let mut solver = Solver::new();
    solver.assert(!Real::from(&values[0]).pow(3).equals(2));
    assert_eq!(solver.check(), Answer::Unsat);
}

#[test]
fn errors_are_typed_and_leave_the_solver_usable() {
    let x = Real::variable("x");
    let mut solver = Solver::new();
    assert_eq!(solver.pop(), Err(Error::NoScope));
    assert_eq!(solver.value(&x), Err(Error::NoModel));
    assert_eq!(solver.unsat_core(), Err(Error::NoCore));
    assert!(matches!(solver.set_option("engine", "steam"), Err(Error::Option(_))));
    assert!(matches!("x >".parse::<Bool>(), Err(Error::Syntax(_))));
    assert!(matches!(Bool::exists(&[&(&x + 1)], true), Err(Error::Term(_))));
    assert!(matches!(solver.decompose(&x.gt(0), &[]), Err(Error::Term(_))));
    solver.cancel_handle().cancel();
    assert_eq!(solver.check(), Answer::Unknown(Reason::Cancelled));
    assert_eq!(solver.check(), Answer::Sat);
}

#[test]
fn scopes_hold_assertions_objectives_and_variables() {
    let x = Real::variable("x");
    let p = Bool::variable("p");
    let mut solver = Solver::new();
    solver.push();
    solver.assert(p.if_else(x.abs(), 7).equals(2 - &x) & x.gt(-5));
    solver.minimize(&x);
    assert_eq!(solver.check(), Answer::Sat);
    assert!(matches!(&solver.optima().unwrap()[..], [Optimum::Attained(value)] if value.to_f64() == 1.0));
    assert_eq!(solver.truth(&p), Ok(true));
    solver.pop().unwrap();
    solver.assert(Bool::forall(&[&x], (&x * &x).ge(0)).unwrap() & x.lt(-9));
    assert_eq!(solver.check(), Answer::Sat);
    assert_eq!(solver.optima(), Ok(Vec::new()));
}

#[test]
fn long_sums_are_built_solved_and_dropped() {
    let x = Real::variable("x");
    let mut solver = Solver::new();
    solver.assert((0..200_000).fold(x.clone(), |sum, _| sum + 1).equals(0));
    solver.check();
    assert_eq!(solver.value(&x).unwrap().to_f64(), -200_000.0);
}

#[test]
fn a_quantifier_that_binds_nothing_is_its_body() {
    let x = Real::variable("x");
    let mut solver = Solver::new();
    assert_eq!(solver.check(), Answer::Sat);
    assert_eq!(solver.truth(&Bool::exists(&[], x.gt(0)).unwrap()), Ok(false));
    solver.assert(Bool::forall(&[], false).unwrap());
    assert_eq!(solver.check(), Answer::Unsat);
}

#[test]
fn a_decomposition_keeps_the_signs_of_polynomials_that_elimination_drops() {
    let x = Real::variable("x");
    let mut solver = Solver::new();
    solver.assert(x.pow(2).equals(2) & x.gt(0));
    solver.check();
    let root = Real::from(&solver.value(&x).unwrap());
    let mut sections = |formula: Bool| -> Vec<String> {
        let cells = solver.decompose(&formula, &[&x]).unwrap();
        cells.iter().filter(|cell| cell.index[0] % 2 == 0).map(|cell| cell.sample[0].to_decimal(2)).collect()
    };
    assert_eq!(sections("x < 3 or exists z. z > x".parse().unwrap()), ["3.0"]);
    let found = sections(x.gt(&root) | x.lt(5));
    assert!(found.contains(&"1.41?".into()) && found.contains(&"5.0".into()), "{found:?}");
}

#[test]
fn a_result_that_depends_on_a_division_by_zero_is_unknown() {
    let x = Real::variable("x");
    let formula = (1 / &x).equals(2);
    let mut solver = Solver::new();
    assert_eq!(solver.eliminate(&formula).err(), Some(Error::Unknown(Reason::Incomplete)));
    assert_eq!(solver.decompose(&formula, &[&x]).err(), Some(Error::Unknown(Reason::Incomplete)));
}

#[test]
fn integers_are_whole_beside_reals() {
    let n = Int::variable("n");
    let x = Real::variable("x");
    let mut solver = Solver::new();
    solver.assert(n.div_euclid(-3).equals(3) & n.rem_euclid(-3).equals(2));
    solver.assert((2 * &x).equals(&n));
    assert_eq!(solver.check(), Answer::Sat);
    assert_eq!(solver.value(&n).unwrap().to_f64(), -7.0);
    assert_eq!(solver.value(&(x.floor().abs() + n.pow(2))).unwrap().to_f64(), 53.0);
    let m = Int::variable("m");
    assert_eq!(solver.check_assuming(&[(2 * &m).equals(&n)]), Answer::Unsat);
    assert_eq!(solver.check_assuming(&[Bool::exists(&[&m], m.equals(&x)).unwrap()]), Answer::Unsat);
}

#[test]
fn functions_outlast_scopes_and_have_values() {
    let f = |argument: &Real| Real::function("f", &[argument]);
    let n = Int::variable("n");
    let x = Real::variable("x");
    let mut solver = Solver::new();
    solver.push();
    solver.assert(f(&x).equals(1));
    solver.pop().unwrap();
    solver.assert(n.equals(2) & f(&n).equals(5) & Bool::function("f", &[&n]) & Int::function("f", &[&n]).equals(6));
    assert_eq!(solver.check(), Answer::Sat);
    assert_eq!(solver.value(&f(&2.into())).unwrap().to_f64(), 5.0);
    assert_eq!(solver.check_assuming(&[Bool::forall(&[&x], f(&x).lt(5)).unwrap()]), Answer::Unsat);
}

#[test]
fn roots_are_exact_and_open_outside_their_domains() {
    let x = Real::variable("x");
    let mut solver = Solver::new();
    solver.assert(x.equals(-8) & x.sqrt().equals(-1));
    assert_eq!(solver.check(), Answer::Sat);
    assert_eq!(solver.value(&x.pow_ratio(-4, 6).unwrap()).unwrap().to_f64(), 0.25);
    assert_eq!(solver.value(&x.pow_ratio(2, 4).unwrap()).unwrap().to_f64(), -1.0);
    assert_eq!(solver.value(&(-&x).sqrt()).unwrap().minimal_polynomial(), ["-8", "0", "1"]);
    assert!(matches!(x.pow_ratio(1, 0), Err(Error::Term(_))));
}

#[test]
fn mixed_terms_print_as_smtlib() {
    let n = Int::variable("n");
    let x = Real::variable("x");
    assert_eq!((x.floor() - 1).rem_euclid(n.div_euclid(2)).to_string(), "(mod (+ (to_int x) (- 1)) (div n 2))");
    let call = Real::function("a name", &[&n, &x.sqrt(), &x.pow_ratio(2, 3).unwrap()]);
    assert_eq!(call.to_string(), "(|a name| (to_real n) (sqrt x) (^ x (/ 2 3)))");
    assert!(Bool::exists(&[&n], n.gt(&x)).unwrap().to_string().contains(" Int))"));
}

#[test]
fn sets_may_have_roots_but_no_integers_or_functions() {
    let n = Int::variable("n");
    let x = Real::variable("x");
    let mut solver = Solver::new();
    let small = x.ge(0) & x.sqrt().lt(2);
    let eliminated = solver.eliminate(&small).unwrap();
    assert_eq!(solver.check_assuming(&[eliminated ^ (x.ge(0) & x.lt(4))]), Answer::Unsat);
    let truths: Vec<bool> = solver.decompose(&small, &[&x]).unwrap().iter().map(|cell| cell.truth).collect();
    assert_eq!(truths, [false, true, true, false, false]);
    // Its truth for a negative number is open.
    assert_eq!(solver.eliminate(&x.sqrt().lt(2)).unwrap_err(), Error::Unknown(Reason::Incomplete));
    let is_whole = Bool::exists(&[&n], n.equals(&x)).unwrap();
    for formula in [n.gt(&x), is_whole, x.floor().gt(0), Bool::function("p", &[&x])] {
        assert!(matches!(solver.eliminate(&formula), Err(Error::Term(_))));
        assert!(matches!(solver.decompose(&formula, &[&x]), Err(Error::Term(_))));
    }
    assert!(matches!(solver.decompose(&x.gt(0), &[&n, &x]), Err(Error::Term(_))));
}

#[test]
fn a_proof_has_a_script_with_its_integers_roots_and_functions() {
    let n = Int::variable("n");
    let x = Real::variable("x");
    // A script cannot give these names to these functions.
    let f = |argument: &Real| Real::function("x", &[argument]) + Real::function("sqrt", &[argument]);
    let mut solver = Solver::new();
    solver.assert(x.equals(4) & n.gt(1) & n.lt(3) & f(&x.sqrt()).lt(f(&n)));
    assert_eq!(solver.check(), Answer::Unsat);
    let proof = solver.proof().unwrap();
    let mut checker = cyclad_check::Checker::new();
    checker.feed(proof.script.as_bytes());
    checker.check(proof.certificate.as_bytes()).unwrap();
}

#[test]
fn an_interpreter_gives_the_value_of_an_integer() {
    let mut interpreter = cyclad::Interpreter::new();
    interpreter.run("(declare-const n Int) (assert (< 2 n 4)) (check-sat)");
    assert_eq!(interpreter.value("(div n (- 2))").unwrap().to_string(), "(- 1.0)");
}

#[test]
fn the_components_of_a_formula_are_together_equivalent_to_it() {
    let [a, x] = ["a", "x"].map(Real::variable);
    for text in ["a*x^2 + x + 1 = 0 and x != 1", "x^2 + a^2 <= 0 or a*x > 1", "exists y. y^2 = a - x", "x^2 < 0"] {
        let formula: Bool = text.parse().unwrap();
        let mut solver = Solver::new();
        let mut union = Bool::from(false);
        for component in solver.triangularize(&formula, &[&a, &x]).unwrap() {
            assert_eq!(component.dimension + component.equations.len(), 2);
            let parts = component.equations.into_iter().chain(component.inequalities);
            union = union | parts.fold(component.condition, |all, part| all & part);
        }
        solver.assert((union.clone() & !formula.clone()) | (formula & !union));
        assert_eq!(solver.check(), Answer::Unsat, "{text}");
    }
}
