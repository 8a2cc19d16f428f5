//! The Rust API.

use cyclad::{Answer, Bool, Error, Optimum, Real, Reason, Solver};

#[test]
fn solvers_run_on_threads_of_their_own() {
    let root = |n: i64| {
        let (x, mut solver) = (Real::variable("x"), Solver::new());
        solver.assert(x.pow(3).equals(n));
        assert_eq!(solver.check(), Answer::Sat);
        solver.value(&x).unwrap()
    };
    let values: Vec<_> =
        [2, 8, -3].map(|n| std::thread::spawn(move || root(n))).map(|thread| thread.join().unwrap()).into();
    assert_eq!(values[0].minimal_polynomial(), ["-2", "0", "0", "1"]);
    assert_eq!(values[1].as_ratio(), Some(("2".into(), "1".into())));
    assert_eq!(values[2].to_decimal(3), "-1.442?");
    let mut solver = Solver::new();
    solver.assert(!Real::from(&values[0]).pow(3).equals(2));
    assert_eq!(solver.check(), Answer::Unsat);
}

#[test]
fn errors_are_typed_and_leave_the_solver_usable() {
    let (x, mut solver) = (Real::variable("x"), Solver::new());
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
    let (x, p, mut solver) = (Real::variable("x"), Bool::variable("p"), Solver::new());
    solver.push();
    solver.assert(p.if_else(x.abs(), 7).equals(2 - &x) & x.gt(-5));
    solver.minimize(&x);
    assert_eq!(solver.check(), Answer::Sat);
    assert!(matches!(&solver.optima().unwrap()[..], [Optimum::Attained(value)] if value.to_f64() == 1.0));
    assert_eq!(solver.truth(&p), Ok(true));
    solver.pop().unwrap();
    solver.assert(Bool::forall(&[&x], (&x * &x).ge(0)).unwrap() & x.lt(-9));
    assert_eq!((solver.check(), solver.optima()), (Answer::Sat, Ok(Vec::new())));
}

#[test]
fn long_sums_are_built_solved_and_dropped() {
    let (x, mut solver) = (Real::variable("x"), Solver::new());
    solver.assert((0..200_000).fold(x.clone(), |sum, _| sum + 1).equals(0));
    solver.check();
    assert_eq!(solver.value(&x).unwrap().to_f64(), -200_000.0);
}
