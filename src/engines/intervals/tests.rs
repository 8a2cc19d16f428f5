use super::*;
use crate::algebra::testing::{poly, random_poly};
use crate::algebra::{Int, Sign};
use crate::engines::Subscription;
use crate::engines::tests::{decided_rightly, problem_of};
use crate::formula::Formulas;
use crate::options::Options;
use crate::sat::testing::{RELATIONS, degenerate_poly, grid_values, is_satisfiable, one_of, planted_constraint};
use crate::scheduler::{Random, bounded};

/// Mostly on the grid, and else where floats round, overflow or underflow.
fn awkward_value(random: &mut Random) -> Rat {
    let exponent = one_of(random, &[-1080, -1074, -1023, -537, -53, 0, 53, 511, 512, 1022, 1023, 1024]);
    match random.u32(..6) {
        0 => Rat::dyadic(&random.i64(-3..=3).into(), exponent),
        1 => Rat::new(&random.i64(-10..=10).into(), &Int::from(3)),
        _ => one_of(random, &grid_values()),
    }
}

/// Constraints that hold at a point, many of them with no room to spare.
fn planted_system(random: &mut Random, point: &Point) -> Vec<Constraint> {
    let mut constraints = Vec::new();
    for _ in 0..random.usize(1..8) {
        let mut poly = if random.bool() { degenerate_poly(random, 3) } else { random_poly(random, 3, 5, 2, 3) };
        if random.bool() {
            let value = point.quotient(&poly, &Poly::one()).unwrap().as_rational().unwrap().clone();
            poly = &poly.scale(value.denominator()) - &Poly::constant(value.numerator().clone());
        }
        if !poly.is_constant() {
            constraints.push(planted_constraint(random, &poly, point));
        }
    }
    constraints
}

fn contains(interval: Interval, value: &Rat) -> bool {
    let is_within = |end: f64, side: Sign| match Rat::from_f64(end) {
        Some(end) => value.cmp(&end) != side,
        None => end.partial_cmp(&0.0) == Some(side),
    };
    is_within(interval.low, Sign::Less) && is_within(interval.high, Sign::Greater)
}

#[test]
fn contracting_and_splitting_never_lose_a_planted_solution() {
    let mut random = Random::with_seed(1);
    for _ in 0..3000 {
        let values = [(); 3].map(|()| awkward_value(&mut random));
        let point = Point::from_values(values.iter().cloned().map(Real::from)).unwrap();
        let constraints = planted_system(&mut random, &point);
        let mut contractor = Contractor::new(&constraints);
        let variables: Vec<Var> = contractor.variables().collect();
        let mut split = None;
        for _ in 0..8 {
            assert_eq!(contractor.contract(split), Ok(None), "{constraints:?} at {values:?}");
            for var in &variables {
                let range = contractor.ranges[var.index()];
                let value = &values[var.index()];
                assert!(contains(range.interval, value), "{constraints:?} at {values:?}");
                assert!(range.signs.allows(value.sign()), "{constraints:?} at {values:?}");
            }
            let Some(&var) = random.choice(&variables) else { break };
            let whole = contractor.ranges[var.index()].interval;
            let halves = [Interval { low: middle(whole), ..whole }, Interval { high: middle(whole), ..whole }];
            split =
                halves.into_iter().find(|&half| contains(half, &values[var.index()])).map(|half| Split { var, half });
        }
        let decision = bounded(100_000, || decide(&constraints)).unwrap().flatten();
        assert!(!matches!(decision, Some(Decision::Unsat(_))), "{constraints:?} at {values:?}");
    }
}

#[test]
fn the_constraints_that_a_refutation_names_have_no_solution() {
    let mut random = Random::with_seed(2);
    let mut after_splits = 0;
    for _ in 0..1500 {
        let mut constraints: Vec<Constraint> = (0..6)
            .map(|_| Constraint::new(&degenerate_poly(&mut random, 3), one_of(&mut random, &RELATIONS)))
            .collect();
        constraints.retain(|constraint| !constraint.poly.is_constant());
        constraints.truncate(random.usize(1..5));
        // A short range, and a constraint that intervals refute only piece by piece, and only there.
        let traps = [["a-1", "aa-3a+3"], ["2a+1", "aaa-a+1"], ["a", "aa-2ab+2bb-a+1"]];
        let [start, trap] = one_of(&mut random, &traps);
        let offset = Poly::constant(random.i64(0..=1));
        constraints.push(Constraint::new(&poly(start), Signs::GE));
        constraints.push(Constraint::new(&poly("aa+bb-9"), Signs::LE));
        constraints.push(Constraint::new(&(&poly(trap).scale(&Int::from(2)) - &offset), Signs::LE));
        random.shuffle(&mut constraints);
        match bounded(1_000_000, || decide(&constraints)).unwrap().flatten() {
            Some(Decision::Unsat(used)) => {
                let named: Vec<Constraint> = used.iter().map(|&number| constraints[number].clone()).collect();
                let mut formulas = Formulas::default();
                let root = formulas.all(&named);
                assert!(!is_satisfiable(&formulas, root), "{named:?} of {constraints:?}");
                after_splits += usize::from(Contractor::new(&constraints).contract(None) == Ok(None));
            }
            Some(Decision::Sat(point)) => {
                assert!(constraints.iter().all(|constraint| constraint.holds(&point).unwrap()))
            }
            None => {}
        }
    }
    assert!(after_splits > 20);
}

#[test]
fn a_refutation_names_the_constraints_of_both_halves() {
    // The one fails for a >= 0 and the other for a <= 0, each only piece by piece.
    let stated = ["8aaa-16aa+8a+1", "-8aaa-16aa-8a+1"];
    let constraints = stated.map(|text| Constraint::new(&poly(text), Signs::LE));
    let mut contractor = Contractor::new(&constraints);
    contractor.ranges[0].interval = Interval { low: -3.0, high: 3.0 };
    let Ok(Some(Decision::Unsat(used))) = branch(&mut contractor, &constraints, 40) else {
        panic!("the box is refuted")
    };
    assert_eq!(used, BTreeSet::from([0, 1]));
}

#[test]
fn formulas_are_decided_rightly() {
    assert!(decided_rightly(solve, &Options::default(), 400, 2_000_000) > 250);
}

#[test]
fn the_signs_that_units_imply_are_posted() {
    let problem = problem_of(&[("a-1", Signs::GE), ("ab", Signs::LT), ("cc-1", Signs::GT), ("d-aa", Signs::LE)]);
    post_bounds(&problem).unwrap();
    let expected = [Constraint::new(&poly("a"), Signs::GT), Constraint::new(&poly("b"), Signs::LT)];
    let posted = problem.exchange.new_bounds(&mut Subscription::default());
    assert!(posted.into_iter().map(|bound| bound.constraint).eq(expected));
}
