use super::delta::Delta;
use super::simplex::{Bound, Side, Simplex};
use super::tableau::{Column, Sum};
use super::*;
use crate::algebra::testing::poly;
use crate::algebra::{Int, Monomial, Poly, Signs};
use crate::engines::tests::{decided_rightly, problem_of};
use crate::options::Options;
use crate::sat::testing::{
    assert_stops_in_time, degenerate_poly, grid_point, is_satisfiable, linear_poly, one_of, planted_constraint,
    random_clauses,
};
use crate::sat::{BoolVar, Lit};
use crate::scheduler::set_self_checks;

const DIMENSION: usize = 3;

/// The sum of `coefficients` times the variables, and `constant`, is positive, or zero unless strict.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Inequality {
    coefficients: [i64; DIMENSION],
    constant: i64,
    is_strict: bool,
}

impl Inequality {
    fn holds(&self, values: &[Rat]) -> bool {
        let mut sum = Rat::from(self.constant);
        for (&coefficient, value) in self.coefficients.iter().zip(values) {
            sum += &(&Rat::from(coefficient) * value);
        }
        sum.sign().is_gt() || sum.is_zero() && !self.is_strict
    }
}

fn is_feasible_by_fourier_motzkin(mut system: Vec<Inequality>) -> bool {
    for var in 0..DIMENSION {
        let mut next: Vec<Inequality> = system.iter().filter(|row| row.coefficients[var] == 0).cloned().collect();
        for lower in system.iter().filter(|row| row.coefficients[var] > 0) {
            for upper in system.iter().filter(|row| row.coefficients[var] < 0) {
                let mix = |low: i64, high: i64| high * lower.coefficients[var] - low * upper.coefficients[var];
                next.push(Inequality {
                    coefficients: std::array::from_fn(|place| {
                        mix(lower.coefficients[place], upper.coefficients[place])
                    }),
                    constant: mix(lower.constant, upper.constant),
                    is_strict: lower.is_strict || upper.is_strict,
                });
            }
        }
        next.sort();
        next.dedup();
        system = next;
    }
    system.iter().all(|row| row.holds(&[]))
}

/// A simplex with a column for each variable, and slacks with small coefficients, often parallel.
fn random_simplex(random: &mut Random) -> (Simplex, Vec<[i64; DIMENSION]>) {
    let mut simplex = Simplex::default();
    let mut forms = Vec::new();
    for var in 0..DIMENSION {
        simplex.new_column(Sum::new());
        forms.push(std::array::from_fn(|place| i64::from(place == var)));
    }
    while forms.len() < 10 {
        let form: [i64; DIMENSION] = std::array::from_fn(|_| one_of(random, &[0, 1, 1, -1, -1, 2, -3]));
        let entries = (0..).map(Column).zip(form).filter(|entry| entry.1 != 0);
        let sum: Sum = entries.map(|(column, factor)| (column, Int::from(factor))).collect();
        if !sum.is_empty() {
            simplex.new_column(sum);
            forms.push(form);
        }
    }
    (simplex, forms)
}

#[test]
fn the_simplex_agrees_with_fourier_motzkin_while_bounds_come_and_go() {
    set_self_checks(true);
    let mut random = Random::with_seed(1);
    let mut conflicts = 0;
    for _ in 0..150 {
        let (mut simplex, forms) = random_simplex(&mut random);
        // Each bound has a level of its own, and the number of its reason is its place here.
        let mut stated: Vec<Inequality> = Vec::new();
        for _ in 0..100 {
            let column = Column(random.u32(..forms.len() as u32));
            let side = one_of(&mut random, &Side::BOTH);
            let inward = if side == Side::Lower { 1 } else { -1 };
            let limit = random.i64(-2..=2);
            let is_strict = random.bool();
            let value = Delta::new(&limit.into(), inward * i64::from(is_strict));
            let bound = Bound { value, reason: BoolVar::at(stated.len()).is(true) };
            let coefficients = forms[column.index()].map(|factor| inward * factor);
            stated.push(Inequality { coefficients, constant: -inward * limit, is_strict });
            let conflict = match simplex.tighten(column, side, bound, stated.len() as u32) {
                Err(conflict) => Some(conflict),
                Ok(_) if random.bool() => continue,
                Ok(_) => simplex.check().unwrap(),
            };
            if let Some(conflict) = &conflict {
                let blamed = conflict.iter().map(|lit| stated[lit.var().index()].clone()).collect();
                assert!(!is_feasible_by_fourier_motzkin(blamed));
                conflicts += 1;
            } else {
                let small = simplex.small_enough();
                let values: Vec<Rat> = (0..DIMENSION as u32).map(|var| simplex.value(Column(var)).at(&small)).collect();
                assert!(stated.iter().all(|inequality| inequality.holds(&values)));
            }
            if conflict.is_some() || stated.len() > 12 {
                stated.truncate(random.usize(..stated.len()));
                simplex.backtrack(stated.len() as u32);
            }
        }
    }
    assert!(conflicts > 500);
}

#[test]
fn the_infinitesimal_is_what_halving_finds() {
    let mut random = Random::with_seed(2);
    for _ in 0..300 {
        let width = Rat::new(&random.i64(1..=9).into(), &(&Int::from(random.i64(1..=9)) << random.u64(..80)));
        let mut simplex = Simplex::default();
        let column = simplex.new_column(Sum::new());
        let reason = BoolVar(0).is(true);
        simplex.tighten(column, Side::Lower, Bound { value: Delta::new(&Rat::ZERO, 1), reason }, 0).unwrap();
        simplex.tighten(column, Side::Upper, Bound { value: Delta::new(&width, -1), reason }, 0).unwrap();
        let mut halved = Rat::ONE;
        while &halved + &halved > width {
            halved = &halved / &Rat::from(2);
        }
        assert_eq!(simplex.small_enough(), halved);
    }
}

#[test]
fn linear_formulas_are_decided_with_propagated_bounds_and_disequations() {
    set_self_checks(true);
    let mut random = Random::with_seed(3);
    let mut refuted = 0;
    for round in 0..400 {
        let (formulas, root) = random_clauses(&mut random, linear_poly);
        if let Some(model) = solve_linear(&formulas, root).unwrap() {
            assert!(formulas.holds(root, &model).unwrap(), "round {round}");
        } else {
            assert!(!is_satisfiable(&formulas, root), "round {round}");
            refuted += 1;
        }
    }
    assert!((50..350).contains(&refuted));
}

#[test]
fn a_literal_that_is_wanted_late_still_becomes_a_bound() {
    let mut formulas = Formulas::default();
    let ways = ["a+b+c", "a"].map(|text| formulas.atom(&poly(text), Signs::GT));
    let root = formulas.or(ways);
    let cnf = Cnf::of(&formulas, root).unwrap();
    // No clause of the problem has this literal, so at first the simplex is not told of it.
    let at_most_zero = cnf.atoms().find(|atom| atom.1.poly == poly("a+b+c")).unwrap().0.is(false);
    for is_assumed in [false, true] {
        let mut search = Search::new(&cnf, None).unwrap();
        let others = [("a+b", Signs::GT), ("b-c", Signs::LT), ("b+c", Signs::GT)];
        for (text, signs) in others {
            let lit = search.literal(&poly(text), signs);
            search.core.add_clause(&[lit], None);
        }
        if !is_assumed {
            search.core.add_clause(&[at_most_zero], None);
        }
        assert_eq!(search.solve(&[at_most_zero]), Ok(Ok(())));
        assert_eq!(search.literal(&poly("a+b+c"), Signs::LE), at_most_zero);
        assert!(search.solve(&[at_most_zero]).unwrap().is_err());
    }
}

#[test]
fn a_new_disequation_is_split() {
    let problem = problem_of(&[("a-b", Signs::EQ), ("b", Signs::EQ)]);
    let mut search = Search::new(&problem.cnf, None).unwrap();
    let is_not_zero = search.literal(&poly("a+b"), Signs::NE);
    assert_eq!(search.solve(&[is_not_zero]), Ok(Err(vec![is_not_zero])));
}

/// Literals that give every monomial its value at a point.
fn values_at(point: &Point, search: &mut Search) -> Vec<Lit> {
    let monomials: Vec<Monomial> = search.theory.monomials.keys().cloned().collect();
    let equation = |monomial: Monomial| {
        let term = Poly::term(Int::ONE, monomial);
        let value = point.quotient(&term, &Poly::one()).unwrap().as_rational().unwrap().clone();
        search.literal(&(&term.scale(value.denominator()) - &Poly::constant(value.numerator().clone())), Signs::EQ)
    };
    monomials.into_iter().map(equation).collect()
}

#[test]
fn lemmas_cut_off_no_point() {
    set_self_checks(true);
    let mut random = Random::with_seed(4);
    let mut lemmas = 0;
    for round in 0..300 {
        let planted = grid_point(&mut random, 3);
        let mut formulas = Formulas::default();
        let mut constraints = Vec::new();
        for _ in 0..6 {
            let poly = degenerate_poly(&mut random, 3);
            constraints.push(planted_constraint(&mut random, &poly, &planted));
        }
        let root = formulas.all(&constraints);
        let problem = Problem::new(&formulas, root, &Options::default()).unwrap();
        let mut search = linearised(&problem).unwrap();
        for _ in 0..8 {
            assert_eq!(search.solve(&[]), Ok(Ok(())), "round {round}");
            let values = search.theory.values();
            let needed = Proposal::of(&problem.cnf, &search.core).constraints;
            lemmas::refine(&mut search, &values, &needed, &needed.iter().collect::<Vec<_>>()).unwrap();
        }
        lemmas += search.lemmas;
        let others = (0..20).map(|_| grid_point(&mut random, 3));
        for point in others.chain([planted]) {
            if constraints.iter().all(|constraint| constraint.holds(&point).unwrap()) {
                let assumptions = values_at(&point, &mut search);
                search.core.backtrack(0);
                assert_eq!(search.solve(&assumptions), Ok(Ok(())), "round {round}");
            }
        }
    }
    assert!(lemmas > 1000);
}

#[test]
fn linearisation_is_right_even_if_it_often_starts_afresh() {
    let options = Options::default();
    assert!(decided_rightly(solve, &options, 400, 20_000_000) > 390);
    assert!(decided_rightly(|problem| solve_with_lemma_limit(problem, 0, 1), &options, 400, 20_000_000) > 380);
}

#[test]
fn case_splits_are_right() {
    assert!(decided_rightly(solve_by_cases, &Options::default(), 400, 20_000_000) > 300);
}

#[test]
fn running_out_of_cases_refutes_nothing() {
    let irrational = problem_of(&[("aa-2", Signs::EQ)]);
    assert!(solve_by_cases(&irrational).unwrap().is_none());
    let without_a_candidate = problem_of(&[("aa-2", Signs::EQ), ("ab-1", Signs::GT), ("bb-3", Signs::EQ)]);
    assert!(solve_by_cases(&without_a_candidate).unwrap().is_none());
    let linearly_false = problem_of(&[("ab-c", Signs::GT), ("ab", Signs::LT), ("c", Signs::GT)]);
    assert!(matches!(solve_by_cases(&linearly_false), Ok(Some(Verdict::Unsat(_)))));
}

#[test]
fn a_cover_leaves_every_product_linear() {
    let mut random = Random::with_seed(5);
    for _ in 0..200 {
        let polys: Vec<Poly> = (0..6).map(|_| degenerate_poly(&mut random, 8)).collect();
        let chosen = cover::cover(&cover::products(&polys), |_| 0.2 + random.f64()).unwrap();
        let value = Rat::from(7);
        assert!(polys.iter().all(|poly| poly.specialize(|var| chosen.contains(&var).then_some(&value)).is_linear()));
    }
}

#[test]
fn choosing_a_large_cover_can_be_interrupted() {
    let products: Vec<Monomial> =
        (0..1000).map(|pair| Monomial::from_powers([(Var(2 * pair), 1), (Var(2 * pair + 1), 1)])).collect();
    assert_stops_in_time(1_000_000, || cover::cover(&products, |_| 1.0));
}
