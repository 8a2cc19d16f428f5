use super::*;
use crate::algebra::Signs;
use crate::algebra::testing::poly;
use crate::engines::tests::{decided_rightly, problem_of};
use crate::engines::{Attempt, Problem, Subscription, Verdict};
use crate::formula::{Flag, Formulas};
use crate::options::Options;
use crate::sat::testing::{degenerate_poly, grid_point, planted_constraint};
use crate::scheduler::{Random, bounded};

fn finds_a_model(engine: fn(&Problem) -> Attempt, problem: &Problem) -> bool {
    match bounded(20_000_000, || engine(problem)).unwrap().flatten() {
        Some(Verdict::Sat(model)) => {
            assert!(problem.formulas.holds(problem.root, &model).unwrap());
            true
        }
        Some(Verdict::Unsat(_)) => panic!("a local search refutes no constraints"),
        None => false,
    }
}

/// Of a hundred conjunctions in five variables, each true at some point of the grid.
fn planted_models_found(engine: fn(&Problem) -> Attempt) -> usize {
    let mut random = Random::with_seed(1);
    let mut found = 0;
    for _ in 0..100 {
        let point = grid_point(&mut random, 5);
        let mut constraints = Vec::new();
        for _ in 0..7 {
            let poly = degenerate_poly(&mut random, 5);
            constraints.push(planted_constraint(&mut random, &poly, &point));
        }
        let mut formulas = Formulas::default();
        let root = formulas.all(&constraints);
        found += usize::from(finds_a_model(engine, &Problem::new(&formulas, root, &Options::default()).unwrap()));
    }
    found
}

#[test]
fn cell_jumps_find_planted_models() {
    assert!(planted_models_found(cell_jump) >= 90);
    assert!(decided_rightly(cell_jump, &Options::default(), 200, 1_000_000) > 80);
}

#[test]
fn numeric_search_finds_planted_models() {
    assert!(planted_models_found(numeric) >= 90);
    assert!(decided_rightly(numeric, &Options::default(), 200, 1_000_000) > 80);
}

#[test]
fn subtropical_search_finds_planted_models() {
    assert!(planted_models_found(subtropical) >= 20);
    assert!(decided_rightly(subtropical, &Options::default(), 200, 10_000_000) > 50);
}

#[test]
fn subtropical_search_goes_far_out_and_walks_back_to_a_zero() {
    let far_out = [("aab-1000000bb-5", Signs::GT), ("ab", Signs::LT), ("bbb+1000000a", Signs::GT)];
    assert!(finds_a_model(subtropical, &problem_of(&far_out)));
    assert!(finds_a_model(subtropical, &problem_of(&[("aaab-7bb+abb-3", Signs::EQ), ("a", Signs::GT)])));
    assert!(!finds_a_model(subtropical, &problem_of(&[("aa+bb+1", Signs::EQ)])));
}

#[test]
fn numeric_search_makes_irrational_solutions_exact() {
    let curve = [("aa+bb+cc-7", Signs::EQ), ("aaa-bc-2", Signs::EQ), ("a-b", Signs::GT)];
    assert!(finds_a_model(numeric, &problem_of(&curve)));
}

#[test]
fn a_solution_that_exists_only_in_floats_is_a_hint_and_no_model() {
    let near_miss = [("a-b", Signs::EQ), ("100000000000000a-100000000000000b-1", Signs::EQ)];
    let problem = problem_of(&near_miss);
    assert!(!finds_a_model(numeric, &problem));
    assert_eq!(problem.exchange.new_values(&mut Subscription::default()).len(), 2);
}

#[test]
fn coefficients_beyond_floats_do_no_harm() {
    let huge = format!("1{}", "0".repeat(400));
    let texts = [format!("{huge}ab-1"), format!("aa-{huge}")];
    let problem = problem_of(&[(&texts[0], Signs::LT), (&texts[1], Signs::GT), ("ab", Signs::GT), ("bb", Signs::LE)]);
    for engine in [numeric, cell_jump, subtropical] {
        assert!(!finds_a_model(engine, &problem));
    }
}

#[test]
fn numeric_search_refutes_only_what_fails_for_all_values_of_the_atoms() {
    let mut formulas = Formulas::default();
    let atom = formulas.atom(&poly("ab-1"), Signs::GT);
    let flag = formulas.flag(Flag(0));
    let clauses = [[atom, flag], [atom, !flag], [!atom, flag], [!atom, !flag]].map(|clause| formulas.or(clause));
    let root = formulas.and(clauses);
    let problem = Problem::new(&formulas, root, &Options::default()).unwrap();
    assert!(matches!(numeric(&problem), Ok(Some(Verdict::Unsat(_)))));
    assert!(!finds_a_model(numeric, &problem_of(&[("aa+1", Signs::LT)])));
}

#[test]
fn logarithms_find_a_zero_where_no_single_term_wins() {
    // The negative term lies between the other two, and outweighs them only near b = 10^6 a.
    let mut formulas = Formulas::default();
    let text = "1000000000000aa - 2010000ab + bb";
    let parts =
        [(text, Signs::EQ), ("a", Signs::GT), ("b", Signs::GT)].map(|(text, signs)| formulas.atom(&poly(text), signs));
    let root = formulas.and(parts);
    let problem = Problem::new(&formulas, root, &Options::default()).unwrap();
    assert!(subtropical(&problem).unwrap().is_none());
    assert!(matches!(logarithmic(&problem), Ok(Some(Verdict::Sat(model))) if formulas.holds(root, &model).unwrap()));
}
