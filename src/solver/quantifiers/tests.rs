//! Each method alone is held against one decomposition.

use super::*;
use crate::algebra::testing::poly;
use crate::formula::testing::{RELATIONS, pick};
use crate::scheduler::{Random, bounded};

/// In the parameters `a` and `b`, and the bound `c` and `d`. Many are tight together, or lose a term with a parameter.
const POLYS: [&str; 14] = [
    "c",
    "c - 1",
    "d",
    "c - d",
    "c + d - 1",
    "cc - d",
    "cd",
    "ac + b",
    "ac - b",
    "acc + b",
    "ac + bd - 1",
    "c - a",
    "a",
    "a + b - 1",
];

/// One or two universals, and a constraint.
fn problem(seed: u64) -> Standalone {
    let mut random = Random::with_seed(seed);
    let mut formulas = Formulas::default();
    let mut atom = |formulas: &mut Formulas, polys: &[&str]| {
        formulas.atom(&poly(pick(&mut random, polys)), pick(&mut random, &RELATIONS))
    };
    let [first, second] = [0, 1].map(|_| {
        let parts = [0, 1, 2].map(|_| atom(&mut formulas, &POLYS));
        let failure =
            if seed.is_multiple_of(5) { formulas.ite(parts[0], parts[1], parts[2]) } else { formulas.and(parts) };
        !formulas.exists(&[Var(2), Var(3)], failure)
    });
    let both = if seed.is_multiple_of(3) { formulas.or([first, second]) } else { formulas.and([first, second]) };
    let constraint = atom(&mut formulas, &POLYS[12..]);
    let root = formulas.and([both, constraint]);
    Standalone { formulas, root }
}

#[test]
fn multipliers_and_counterexamples_agree_with_a_decomposition() {
    let mut answers = [[0; 2]; 3];
    for seed in 0..400 {
        let input = problem(seed);
        let Some(universals) = Universals::of(&input, Var(4)).unwrap().filter(|each| !each.all.is_empty()) else {
            continue;
        };
        let is_satisfiable = matches!(by_decomposition(input.clone(), Var(4)).unwrap(), Some(Verdict::Sat(_)));
        let (integers, options) = (Integers::default(), Options::default());
        for (method, answers) in answers.iter_mut().enumerate() {
            let attempt = || match [Multipliers::Units, Multipliers::Any].get(method) {
                Some(&multipliers) => by_multipliers(universals.clone(), multipliers, &integers, &options),
                None => counterexamples::solve(universals.clone(), &integers, &options),
            };
            let Some(verdict) = bounded(10_000_000, attempt).unwrap().flatten() else { continue };
            assert_eq!(matches!(verdict, Verdict::Sat(_)), is_satisfiable, "seed {seed}, method {method}");
            if let Verdict::Sat(model) = verdict {
                assert_ne!(
                    plain::truth_at(&input.formulas, input.root, &model),
                    Ok(Some(false)),
                    "seed {seed}, method {method}"
                );
            }
            answers[usize::from(is_satisfiable)] += 1;
        }
    }
    assert!(answers.iter().all(|[_, sat]| *sat > 40) && answers[2][0] > 40, "{answers:?}");
}
