//! The Rust API.

use cyclad::{Answer, Bool, Error, Optimum, Real, Reason, Solver};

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
