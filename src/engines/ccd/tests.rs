use super::*;
use crate::algebra::Signs;
use crate::ccd::testing::{Case, checked, constraints, for_each_case};
use crate::engines::Verdict;
use crate::formula::{Assignment, Formula, Formulas};
use crate::options::Options;

/// Every way to decide a conjunction gives a solution, or a core that no sample satisfies.
fn assert_decided(constraints: &[Constraint], case: &Case) -> Step {
    let mut decisions = Vec::new();
    for use_equations in [false, true] {
        decisions.push(lifting::decide(constraints, case.dimension, use_equations)?);
    }
    for heuristic in [Heuristic::Brown, Heuristic::Triangular, Heuristic::Degree] {
        decisions.push(decide(constraints, heuristic, true)?);
    }
    // The second time, the chains are remembered.
    let mut finder = PointFinder::new(true);
    for _ in 0..2 {
        decisions.push(chains::decide(&mut finder, constraints, (0..constraints.len()).collect())?);
    }
    for decision in decisions {
        match decision {
            Decision::Sat(point) => assert!(System(constraints.to_vec()).holds(&point)?, "{constraints:?}"),
            Decision::Unsat(sources) => {
                let core = System(sources.iter().map(|&number| constraints[number].clone()).collect());
                for point in case.points() {
                    assert!(!core.holds(point)?, "{core:?} of {constraints:?}");
                }
            }
        }
    }
    Ok(())
}

fn assert_all_decided(texts: &[&str]) {
    for text in texts {
        checked(|| {
            let constraints = constraints(text);
            let polys = constraints.iter().map(|constraint| constraint.poly.clone()).collect();
            assert_decided(&constraints, &Case::new(polys, 3)?.expect("the case is small"))
        });
    }
}

#[test]
fn awkward_conjunctions_get_a_solution_or_a_true_core() {
    for_each_case(1, 40, |case, random| (0..6).try_for_each(|_| assert_decided(&case.constraints(random), case)));
}

#[test]
fn a_solution_is_found_in_the_smallest_cell() {
    for_each_case(2, 30, |case, random| {
        let mut samples: Vec<_> = case.samples.iter().collect();
        random.shuffle(&mut samples);
        samples.sort_by_key(|sample| sample.index.iter().filter(|&place| place % 2 == 0).count());
        for sample in samples.iter().take(3) {
            let signed = |poly: &Poly| Ok(Constraint::new(poly, Signs::only(sample.point.sign(poly)?)));
            assert_decided(&case.polys.iter().map(signed).collect::<Step<Vec<_>>>()?, case)?;
        }
        Ok(())
    });
}

#[test]
fn only_strict_constraints_refute_the_ends_of_a_sector() {
    assert_all_decided(&[
        "bb + aa - 2a + 1 <= 0",
        "bb + aa - 2a + 1 < 0",
        "bb + aaaa - 4aa + 4 <= 0, a > 0",
        "b >= aa, b <= 2a - 1",
        "b > aa, b <= 2a - 1",
        "c > 0, c < 1, bb + aa - 2a + 1 <= 0, cc > b",
        "cc + bb - 2ab + aa <= 0, ab > 1",
        "ab - b > 0, ab - b < 1, a <= 1, a >= 1",
    ]);
}

#[test]
fn a_resultant_loses_a_factor_only_to_a_strict_constraint_that_the_core_names() {
    assert_all_decided(&[
        "c = ab, c = b, b > 0, aa > 1",
        "c = ab, c = b, b >= 0, aa > 1",
        "c = ab, c = b, b != 0, a != 1",
        "ac = 1, ac = b, a != 0, b > 1",
        "ac = 1, bc = 1, aa + bb = 0",
        "c = a + b, c = a + b + 1",
    ]);
}

#[test]
fn a_constraint_without_variables_is_its_own_core() {
    assert_all_decided(&["a > 0, 1 < 0", "a > 0, 0 = 0, 1 > 0", "a = 1, 1 = 0", "a = 1, 0 != 0"]);
}

#[test]
fn chains_blame_only_what_they_need() {
    checked(|| {
        let given = constraints("aa + bb = 1, ab > 1, c > a, cc < 3");
        let decision = chains::decide(&mut PointFinder::new(true), &given, vec![2, 3])?;
        assert!(matches!(decision, Decision::Unsat(core) if core == [0, 1].into()));
        Ok(())
    });
}

#[test]
fn chains_that_lack_the_zeros_of_a_strict_constraint_do_not_serve_without_it() {
    checked(|| {
        let mut finder = PointFinder::new(true);
        assert!(finder.find(&System(constraints("ab = 0, a != 0, b > 0")))?.is_none());
        assert!(finder.find(&System(constraints("ab = 0, bb > 1")))?.is_some());
        Ok(())
    });
}

#[test]
fn conjugates_do_not_hide_a_solution() {
    assert_all_decided(&["aa = bb, ac - bc = 1", "aaa + bbb = 0, ac + bc = 1", "aa = 2, bb = 2, ac - bc = 1"]);
}

#[test]
fn clauses_are_satisfiable_just_if_a_sample_satisfies_them() {
    for_each_case(3, 30, |case, random| {
        let mut formulas = Formulas::default();
        let mut clauses = Vec::new();
        for _ in 0..6 {
            let mut constraints = case.constraints(random);
            random.shuffle(&mut constraints);
            let atoms: Vec<Formula> =
                constraints.iter().take(2).map(|atom| formulas.atom(&atom.poly, atom.signs)).collect();
            clauses.push(formulas.or(atoms));
        }
        let root = formulas.and(clauses);
        let problem = Problem::new(&formulas, root, &Options::default())?;
        for method in [Method::Tree, Method::Chains] {
            match solve(&problem, method, Heuristic::Brown)?.expect("the engine is complete") {
                Verdict::Sat(model) => assert!(formulas.holds(root, &model)?),
                Verdict::Unsat(_) => {
                    for point in case.points() {
                        assert!(!formulas.holds(root, &Assignment { point: point.clone(), ..Assignment::default() })?);
                    }
                }
            }
        }
        Ok(())
    });
}
