use super::checks::{all_hold, is_explanation, leave_no_value};
use super::explain::{Explainer, Explanation};
use super::premise::Premise;
use super::*;
use crate::algebra::testing::{poly, random_poly};
use crate::algebra::{Excluded, Int, Point, Poly, Real, Signs, Span, Var};
use crate::cad::{Condition, Heuristic, RootConstraint};
use crate::engines::tests::{decided_rightly, problem_of};
use crate::formula::{Constraint, Formula, Formulas};
use crate::options::Options;
use crate::sat::testing::{
    RELATIONS, degenerate_poly, grid_point, grid_values, is_satisfiable, one_of, planted_constraint,
};
use crate::sat::{Cnf, Core, Lit};
use crate::scheduler::{Random, bounded, set_self_checks};

/// The variable that has no value left. The sample gives the two before it theirs.
const LAST: Var = Var(2);

fn options_with(settings: &[(&str, &str)]) -> Options {
    let mut options = Options::default();
    for (name, value) in settings {
        options.set(name, value).unwrap();
    }
    options
}

/// Every pair of a value on the grid or a square root of 2.
fn samples() -> Vec<Point> {
    let mut values: Vec<Real> = grid_values().into_iter().map(Real::from).collect();
    values.extend(Real::roots_of(&poly("aa-2").to_dense()).unwrap());
    let pairs = values.iter().flat_map(|a| values.iter().map(move |b| [a.clone(), b.clone()]));
    pairs.map(|pair| Point::from_values(pair).unwrap()).collect()
}

/// Its coefficients vanish at many samples, and its roots often meet there.
fn poly_in_last(random: &mut Random, degree: u32) -> Poly {
    let coefficient = |random: &mut Random| {
        let texts = ["1", "-1", "1", "2", "a", "b", "-a", "a-b", "a+1", "b-1", "ab", "aa", "aa-2", "aa-bb", "abb"];
        poly(one_of(random, &texts))
    };
    if degree > 1 && random.u32(..3) == 0 {
        let factor = poly_in_last(random, 1);
        let cofactor = if degree == 2 && random.bool() { factor.clone() } else { poly_in_last(random, degree - 1) };
        let shift = if random.bool() { Poly::zero() } else { coefficient(random) };
        return &factor.times(&cofactor).unwrap() + &shift;
    }
    let mut coefficients: Vec<Poly> =
        (0..degree).map(|_| if random.u32(..4) == 0 { Poly::zero() } else { coefficient(random) }).collect();
    coefficients.push(coefficient(random));
    Poly::from_coefficients(&coefficients, LAST)
}

#[derive(Clone, Debug)]
struct Literal {
    atom: Condition,
    truth: bool,
}

fn random_literal(random: &mut Random, degrees: &[u32]) -> Literal {
    let degree = one_of(random, degrees);
    let poly = poly_in_last(random, degree).normalized();
    let signs = one_of(random, &[Signs::LT, Signs::GT, Signs::LT, Signs::GT, Signs::EQ]);
    let atom = if degree > 2 && random.u32(..3) == 0 {
        Condition::Root(RootConstraint { poly, var: LAST, index: random.usize(..2), signs })
    } else {
        Condition::Sign(Constraint { poly, signs })
    };
    Literal { atom, truth: random.bool() }
}

/// Draws literals until they leave no value over the sample.
fn random_covering(random: &mut Random, degrees: &[u32], sample: &Point) -> Vec<(Span, Literal)> {
    let mut excluded = Excluded::default();
    loop {
        let literal = random_literal(random, degrees);
        let mut alone = Excluded::default();
        let spans = literal.atom.spans(!literal.truth, LAST, sample).unwrap();
        alone.add_all(spans.clone(), &()).unwrap();
        // Coverings by one literal would crowd out the others.
        if alone.gaps().unwrap().is_empty() && random.u32(..8) > 0 {
            continue;
        }
        excluded.add_all(spans, &literal).unwrap();
        if let Some(covering) = excluded.covering().unwrap() {
            return covering.into_iter().map(|part| (part.span.clone(), part.reason.clone())).collect();
        }
    }
}

fn assert_explanations_are_valid(options: &Options, degrees: &[u32], rounds: usize) {
    let mut random = Random::with_seed(1);
    let samples = samples();
    let mut explainer = Explainer::new(options);
    let mut points_inside = 0;
    for round in 0..rounds {
        let sample = &samples[random.usize(..samples.len())];
        let covering = random_covering(&mut random, degrees, sample);
        let premises: Vec<Premise> =
            covering.iter().map(|(span, literal)| Premise::new(span, &literal.atom, literal.truth)).collect();
        let Explanation { needed, conditions, .. } =
            explainer.explain(&premises, LAST, sample, &|var| 1 + var.index()).unwrap();
        let used: Vec<&Premise> = premises.iter().zip(needed).filter(|pair| pair.1).map(|pair| pair.0).collect();
        assert!(conditions.iter().all(|condition| condition.poly().degree(LAST) == 0));
        assert!(all_hold(&conditions, sample).unwrap(), "round {round}: {covering:?} by {conditions:?}");
        for point in samples.iter().filter(|point| all_hold(&conditions, point).unwrap()) {
            assert!(leave_no_value(&used, LAST, point).unwrap(), "round {round}: {covering:?} by {conditions:?}");
            points_inside += 1;
        }
    }
    assert!(points_inside > 5 * rounds);
}

#[test]
fn explanations_by_signs_hold_wherever_their_conditions_do() {
    assert_explanations_are_valid(&Options::default(), &[1], 500);
    assert_explanations_are_valid(&Options::default(), &[1, 2, 2], 2500);
}

#[test]
fn explanations_by_cells_hold_wherever_their_conditions_do() {
    assert_explanations_are_valid(&Options::default(), &[1, 2, 3, 3], 400);
    assert_explanations_are_valid(&options_with(&[("mcsat.stand-ins", "0")]), &[1, 3], 200);
    assert_explanations_are_valid(&options_with(&[("mcsat.cell", "projection")]), &[1, 3], 100);
    assert_explanations_are_valid(&options_with(&[("mcsat.cell", "tree")]), &[1, 3], 100);
}

#[test]
fn the_plain_check_rejects_conditions_that_are_too_weak() {
    let atom = Condition::Sign(Constraint::new(&poly("cc+a"), Signs::LT));
    let everything = Span::ALL;
    let premise = Premise::new(&everything, &atom, true);
    let sample = Point::default();
    let condition = |signs| [Condition::Sign(Constraint::new(&poly("a"), signs))];
    assert_eq!(is_explanation(&condition(Signs::GE), &[&premise], LAST, &sample), Ok(true));
    assert_eq!(is_explanation(&condition(Signs::LE), &[&premise], LAST, &sample), Ok(false));
    assert_eq!(is_explanation(&condition(Signs::GT), &[&premise], LAST, &sample), Ok(false));
}

const STYLES: [Style; 3] = [Style::DYNAMIC, Style::REALS_FIRST, Style::fixed(Heuristic::Triangular)];

#[test]
fn every_style_decides_every_formula() {
    for look_ahead in ["true", "false"] {
        let options = options_with(&[("mcsat.look-ahead", look_ahead)]);
        for style in STYLES {
            assert_eq!(decided_rightly(|problem| solve(problem, style), &options, 300, 2_000_000_000), 300);
        }
    }
}

#[test]
fn a_root_constraint_restricts_no_variable_but_its_own() {
    let root = Condition::Root(RootConstraint { poly: poly("bbb-a"), var: Var(1), index: 0, signs: Signs::GT });
    let mut atoms = atoms::Atoms::default();
    let atom = atoms.literal(root, &mut Core::default(), &Point::default()).var();
    atoms.on_change(Var(1), true);
    assert_eq!(atoms.last_variable(atom), None);
    atoms.on_change(Var(1), false);
    atoms.on_change(Var(0), true);
    assert_eq!(atoms.last_variable(atom), Some(Var(1)));
}

#[test]
fn planted_models_of_cubics_are_found_while_the_order_changes() {
    set_self_checks(true);
    let mut random = Random::with_seed(3);
    let options = options_with(&[("mcsat.stand-ins", "0")]);
    let mut found = 0;
    for round in 0..150 {
        let planted = grid_point(&mut random, 3);
        let mut constraints = Vec::new();
        for _ in 0..10 {
            let cubic = &poly("aaa").rename(|_| Var(round % 3)) + &random_poly(&mut random, 3, 3, 3, 2);
            constraints.push(planted_constraint(&mut random, &cubic, &planted));
        }
        let mut formulas = Formulas::default();
        let root = formulas.all(&constraints);
        let problem = Problem::new(&formulas, root, &options).unwrap();
        match bounded(20_000_000, || solve(&problem, Style::DYNAMIC)).unwrap().flatten() {
            Some(Verdict::Sat(model)) => assert!(formulas.holds(root, &model).unwrap(), "round {round}"),
            Some(Verdict::Unsat(_)) => panic!("the model of round {round} is lost"),
            None => continue,
        }
        found += 1;
    }
    assert!(found > 120);
}

/// A search that gains guarded formulas from query to query.
struct Session {
    formulas: Formulas,
    cnf: Cnf,
    search: Mcsat,
    guarded: Vec<(Lit, Formula)>,
}

impl Session {
    fn add_random_clause(&mut self, random: &mut Random) {
        let atoms: Vec<Formula> = (0..random.usize(1..3))
            .map(|_| self.formulas.atom(&degenerate_poly(random, 3), one_of(random, &RELATIONS)))
            .collect();
        let clause = self.formulas.or(atoms);
        let selector = self.cnf.new_gate().is(true);
        self.cnf.require(&self.formulas, clause, Some(selector)).unwrap();
        self.guarded.push((selector, clause));
    }

    fn conjunction(&mut self, selectors: &[Lit]) -> Formula {
        self.formulas.and(self.guarded.iter().filter(|pair| selectors.contains(&pair.0)).map(|pair| pair.1))
    }

    /// Interrupts the search ever later, until it ends.
    fn solve_in_pieces(&mut self, selectors: &[Lit], random: &mut Random) -> Outcome {
        self.search.load(&self.cnf);
        let mut allowance = 100;
        while allowance < 2_000_000_000 {
            if let Some(outcome) = bounded(allowance, || self.search.solve(selectors, None)).unwrap() {
                return outcome;
            }
            allowance += random.u64(..allowance / 2);
        }
        panic!("the search does not end");
    }
}

#[test]
fn a_search_stays_right_across_queries_interruptions_and_recycled_atoms() {
    set_self_checks(true);
    let mut random = Random::with_seed(2);
    // An atom of 64 MB, which no clause has, makes the next restart shed clauses and recycle atoms.
    let heavy = &poly("a") + &Poly::constant(&Int::ONE << (1 << 29));
    let heavy = Condition::Sign(Constraint { poly: heavy, signs: Signs::GT });
    let mut refuted = 0;
    for round in 0..100 {
        let options = options_with(&[("mcsat.look-ahead", one_of(&mut random, &["true", "false"]))]);
        let search = Mcsat::new(one_of(&mut random, &STYLES), &options);
        let mut session = Session { formulas: Formulas::default(), cnf: Cnf::default(), search, guarded: Vec::new() };
        for _ in 0..12 {
            session.add_random_clause(&mut random);
            if random.u32(..3) == 0 {
                let search = &mut session.search;
                search.load(&session.cnf);
                search.atoms.literal(heavy.clone(), &mut search.core, &search.point);
                assert!(search.atoms.is_heavy());
            }
            let selectors: Vec<Lit> =
                session.guarded.iter().map(|pair| pair.0).filter(|_| random.u32(..5) > 0).collect();
            match session.solve_in_pieces(&selectors, &mut random) {
                Outcome::Sat => {
                    let model = session.search.assignment(&session.cnf);
                    let assumed = session.conjunction(&selectors);
                    assert!(session.formulas.holds(assumed, &model).unwrap(), "round {round}");
                }
                Outcome::Unsat(failed) => {
                    assert!(failed.iter().all(|lit| selectors.contains(lit)));
                    let blamed = session.conjunction(&failed);
                    assert!(!is_satisfiable(&session.formulas, blamed), "round {round}");
                    refuted += 1;
                }
            }
            assert!(!session.search.atoms.is_heavy());
        }
    }
    assert!(refuted > 100);
}

#[test]
fn a_conflict_at_level_zero_survives_an_interruption_anywhere() {
    let problem = problem_of(&[("aaa-2", Signs::GT), ("aaaaa-3", Signs::LT)]);
    for allowance in (0..30_000).step_by(50) {
        let mut search = Mcsat::new(Style::DYNAMIC, &problem.options);
        search.load(&problem.cnf);
        bounded(allowance, || search.solve(&[], None)).unwrap();
        assert!(matches!(search.solve(&[], None), Ok(Outcome::Unsat(_))));
    }
}

#[test]
fn a_restart_forgets_a_split_whose_atom_it_may_recycle() {
    let mut search = Mcsat::new(Style::DYNAMIC, &options_with(&[("mcsat.look-ahead", "false")]));
    let stale = search.core.new_var(false).is(true);
    search.split = Some(stale);
    assert!(matches!(search.solve(&[], None), Ok(Outcome::Sat)));
    assert_eq!(search.core.value(stale), None);
}

#[test]
fn a_lemma_about_a_root_is_written_with_quantifiers() {
    let folder = tempfile::tempdir().unwrap();
    let root = Condition::Root(RootConstraint { poly: poly("aa-2"), var: Var(0), index: 1, signs: Signs::GT });
    let sign = Condition::Sign(Constraint::new(&poly("a"), Signs::GT));
    lemmas::write_lemma(folder.path(), [(&root, true), (&sign, false)].into_iter());
    let file = std::fs::read_dir(folder.path()).unwrap().next().unwrap().unwrap().path();
    let script = std::fs::read_to_string(file).unwrap();
    assert!(script.starts_with("(set-logic NRA)"));
    assert!(script.contains("(< r0 r1)") && script.contains("(> x0 r1)"));
    assert!(script.contains("(assert (not (> x0 0.0)))"));
}

/// With runs this short, most problems are split many times over.
#[test]
fn explorers_decide_by_cubes_and_restarts() {
    for number in [0, 1] {
        let explore = |problem: &crate::engines::Problem| exploration::explore_from(problem, number, 300);
        assert_eq!(crate::engines::tests::decided_rightly(explore, &Options::default(), 300, 2_000_000_000), 300);
    }
}
