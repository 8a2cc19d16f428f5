use super::exchange::MOST_CLAUSES;
use super::mcsat::Style;
use super::*;
use crate::algebra::testing::poly;
use crate::algebra::{Rat, Signs, Var};
use crate::cad::Heuristic;
use crate::formula::{Assignment, Flag, Formula, Formulas};
use crate::options::Options;
use crate::sat::testing::{
    RELATIONS, degenerate_poly, grid_point, is_satisfiable, leaf_literals, linear_poly, one_of, random_clauses,
    random_formula, solve_clauses,
};
use crate::sat::{Core, Lit};
use crate::scheduler::{Random, bounded, set_self_checks};

type Engine = fn(&Problem) -> Attempt;

const AMPLE_WORK: u64 = 2_000_000_000;

/// Holds an engine against a plain decomposition, and returns how many of the problems it decided.
pub(super) fn decided_rightly(
    engine: impl Fn(&Problem) -> Attempt,
    options: &Options,
    problems: usize,
    allowance: u64,
) -> usize {
    set_self_checks(true);
    let mut random = Random::with_seed(1);
    let mut decided = 0;
    for round in 0..problems {
        let (formulas, root) =
            if round % 2 == 0 { random_formula(&mut random) } else { random_clauses(&mut random, degenerate_poly) };
        let problem = Problem::new(&formulas, root, options).unwrap();
        match bounded(allowance, || engine(&problem)).unwrap().flatten() {
            Some(Verdict::Sat(model)) => assert!(formulas.holds(root, &model).unwrap(), "round {round}"),
            Some(Verdict::Unsat(_)) => assert!(!is_satisfiable(&formulas, root), "round {round}"),
            None => continue,
        }
        decided += 1;
    }
    decided
}

/// The conjunction of some constraints, written out.
pub(super) fn problem_of(constraints: &[(&str, Signs)]) -> Problem {
    let mut formulas = Formulas::default();
    let parts: Vec<Formula> = constraints.iter().map(|&(text, signs)| formulas.atom(&poly(text), signs)).collect();
    let root = formulas.and(parts);
    Problem::new(&formulas, root, &Options::default()).unwrap()
}

#[test]
fn proposed_conjunctions_decide_every_formula() {
    let by_tree = |problem: &Problem| ccd::solve(problem, ccd::Method::Tree, Heuristic::Brown);
    assert_eq!(decided_rightly(by_tree, &Options::default(), 300, AMPLE_WORK), 300);
}

/// Enough clauses to make a search restart, all true in one assignment. Most atoms occur with one
/// polarity only, and some clauses have gates.
fn planted_problem(random: &mut Random) -> (Problem, Assignment) {
    let true_flags = (0..90).map(Flag).filter(|_| random.bool()).collect();
    let model = Assignment { point: grid_point(random, 4), true_flags };
    let mut formulas = Formulas::default();
    let mut atoms = Vec::new();
    for _ in 0..30 {
        let poly = if random.bool() { linear_poly(random, 4) } else { degenerate_poly(random, 4) };
        atoms.push(formulas.atom(&poly, one_of(random, &RELATIONS)));
    }
    let mut clauses = Vec::new();
    while clauses.len() < 450 {
        let [a, b, c, d] = [(); 4].map(|()| match random.u32(..5) {
            0 => one_of(random, &atoms),
            _ => formulas.flag(Flag(random.u32(..90))).negated_if(random.bool()),
        });
        let third = if random.u32(..10) == 0 { formulas.and([c, d]) } else { c };
        // Clauses with some false literal do not give the assignment away.
        let true_parts = [a, b, third].into_iter().filter(|&part| formulas.holds(part, &model).unwrap()).count();
        if true_parts == 1 || true_parts == 2 && random.bool() {
            clauses.push(formulas.or([a, b, third]));
        }
    }
    let true_atoms = atoms.into_iter().filter(|&atom| formulas.holds(atom, &model).unwrap());
    clauses.extend(true_atoms.take(4));
    let root = formulas.and(clauses);
    (Problem::new(&formulas, root, &Options::default()).unwrap(), model)
}

fn clauses_on_the_board(exchange: &Exchange) -> Vec<Vec<Lit>> {
    let clauses = exchange.trade_clauses(&mut Subscription::default(), &mut Core::default(), Some);
    clauses.into_iter().map(|clause| clause.lits).collect()
}

#[test]
fn what_engines_share_holds_in_a_planted_model_for_all_values_of_the_gates() {
    let engines: [Engine; 6] = [
        intervals::solve,
        linear::solve_by_cases,
        linear::solve,
        |problem| mcsat::solve(problem, Style::DYNAMIC),
        |problem| mcsat::solve(problem, Style::REALS_FIRST),
        |problem| ccd::solve(problem, ccd::Method::Tree, Heuristic::Brown),
    ];
    let mut random = Random::with_seed(2);
    let mut shared = [0; 6];
    for round in 0..24 {
        let (problem, model) = planted_problem(&mut random);
        // Each engine is the first in its turn, and the others start from what it has posted.
        for number in (0..engines.len()).map(|turn| (round + turn) % engines.len()) {
            let before = clauses_on_the_board(&problem.exchange).len();
            match bounded(10_000_000, || engines[number](&problem)).unwrap().flatten() {
                Some(Verdict::Sat(found)) => assert!(problem.formulas.holds(problem.root, &found).unwrap()),
                Some(Verdict::Unsat(_)) => panic!("engine {number} lost the model of round {round}"),
                None => {}
            }
            shared[number] += clauses_on_the_board(&problem.exchange).len() - before;
        }
        let mut core = problem.cnf.to_core();
        for lit in leaf_literals(&problem.cnf, &model) {
            core.add_clause(&[lit], None);
        }
        assert!(solve_clauses(&mut core, &[]).is_ok());
        for clause in clauses_on_the_board(&problem.exchange) {
            let denial: Vec<Lit> = clause.iter().map(|&lit| !lit).collect();
            assert!(solve_clauses(&mut core, &denial).is_err(), "round {round}");
        }
        for bound in problem.exchange.new_bounds(&mut Subscription::default()) {
            assert!(bound.constraint.holds(&model.point).unwrap(), "round {round}");
        }
    }
    assert!(shared.iter().all(|&clauses| clauses > 0), "{shared:?}");
}

#[test]
fn a_full_board_takes_units_but_no_more_pairs() {
    let exchange = Exchange::default();
    let mut sender = Subscription::default();
    let mut core = Core::default();
    let first = core.new_var(true).is(true);
    for _ in 0..MOST_CLAUSES + 100 {
        let second = core.new_var(true).is(true);
        core.decide(first);
        core.decide(second);
        core.resolve(&[!first, !second]);
        core.backtrack(0);
        exchange.trade_clauses(&mut sender, &mut core, Some);
    }
    core.add_clause(&[!first], None);
    exchange.trade_clauses(&mut sender, &mut core, Some);
    let clauses = clauses_on_the_board(&exchange);
    assert_eq!(clauses[MOST_CLAUSES..], [vec![!first]]);
}

#[test]
fn a_reader_gets_the_latest_values_once() {
    let exchange = Exchange::default();
    let mut reader = Subscription::default();
    exchange.post_values(vec![(Var(0), Rat::ZERO)]);
    exchange.post_values(vec![(Var(0), Rat::ONE)]);
    assert_eq!(exchange.new_values(&mut reader), [(Var(0), Rat::ONE)]);
    assert_eq!(exchange.new_values(&mut reader), []);
}
