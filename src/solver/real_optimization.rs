//! The methods for one objective over the reals. Cells always end, and go first; then all take turns.

use std::sync::{Arc, Mutex, PoisonError};

use super::optimization::{Optimum, Target, optimize};
use super::{convex, critical_points, rays};
use crate::formula::{Assignment, Formula, Formulas};
use crate::options::Options;
use crate::scheduler::{Interrupted, Role, Step, Task, bounded, count_for, race};

/// About 30 ms, in which most small problems end.
const HEAD_START: u64 = 30_000_000;

/// It is told of better models.
pub(super) type SharedReport = Arc<dyn Fn(&Assignment) -> Step + Send + Sync>;

/// `None` if it does not apply. It may change the model in any case.
type Method = fn(&mut Formulas, Formula, Target, &mut Assignment, &Options) -> Step<Option<Optimum>>;

/// The incomplete ones, with their shares. Cells have the share 1.
const METHODS: [(&str, f64, Method); 3] = [
    ("convex", 6.0, convex::optimum),
    ("critical-points", 4.0, critical_points::optimum),
    ("rays", 0.5, rays::optimum),
];

/// Improves a model of `root` until the target can go no further.
pub(super) fn optimum(
    formulas: &mut Formulas,
    root: Formula,
    target: Target,
    model: &mut Assignment,
    options: &Options,
    report: &SharedReport,
) -> Step<Optimum> {
    if let Some(optimum) = bounded(HEAD_START, || optimize(formulas, root, target, model, options, &**report))? {
        return Ok(optimum);
    }
    let start = Arc::new(Mutex::new((formulas.clone(), model.clone(), options.with_every_engine())));
    let copy = move || start.lock().unwrap_or_else(PoisonError::into_inner).clone();
    let task = |(name, share, method): (&'static str, f64, Method)| {
        let copy = copy.clone();
        let attempt = move || {
            let (mut formulas, mut model, options) = copy();
            Ok(method(&mut formulas, root, target, &mut model, &options)?.map(|optimum| (optimum, model)))
        };
        Task::new(name, attempt).with_share(share).with_role(Role::Incomplete)
    };
    let mut tasks = Vec::from(METHODS.map(task));
    let report = report.clone();
    tasks.push(Task::new("cells", move || {
        let (mut formulas, mut model, options) = copy();
        Ok(Some((optimize(&mut formulas, root, target, &mut model, &options, &*report)?, model)))
    }));
    let winner = race(tasks, options.threads as usize)?.ok_or(Interrupted)?;
    count_for(winner.name, "answers", 1);
    let (optimum, best) = winner.answer;
    *model = best;
    Ok(optimum)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::testing::poly;
    use crate::algebra::{Sign, Signs, Var};
    use crate::engines::Verdict;
    use crate::formula::testing::pick;
    use crate::scheduler::Random;
    use crate::solver::strategy;

    /// Some have no optimum, or one at a cusp, along a line, at several points, or at an end that is left out.
    const OBJECTIVES: [&str; 9] = [
        "c - aa - bb",
        "2c + aa - 2ab + bb - a",
        "c - a + b",
        "c - aa - b",
        "c - ab",
        "3c + aa + 2bb - b",
        "c - a",
        "c - aaa - bb",
        "aac + c - bb",
    ];
    const POLYS: [&str; 10] =
        ["a", "a - 1", "a + b - 1", "b + 2", "aa + bb - 4", "aa + 2bb - 3", "aa - b", "ab - 1", "aaa - bb", "c - 3"];
    const RELATIONS: [Signs; 8] =
        [Signs::LE, Signs::GE, Signs::LE, Signs::GE, Signs::LE, Signs::EQ, Signs::LT, Signs::NE];

    /// The engines need more than a quick try for its face. The value is that of a numeric search from many starts.
    #[test]
    fn critical_points_settle_a_hard_face() {
        let options = Options::default();
        let mut formulas = Formulas::default();
        let equations = ["aa + bb + cc + dd - 7", "abc + d - 1", "e - aaa - 2b - cd - 3c - ab"];
        let parts = equations.map(|text| formulas.atom(&poly(text), Signs::EQ));
        let root = formulas.and(parts);
        let mut model = strategy::decide(&formulas, root, &options).unwrap().unwrap().into_model().unwrap();
        let target = Target { var: Var(4), better: Sign::Less };
        let optimum = critical_points::optimum(&mut formulas, root, target, &mut model, &options).unwrap();
        let Some(Optimum::Attained(value)) = optimum else { panic!("the set is compact") };
        assert!((value.to_f64().unwrap() + 18.190_315_865).abs() < 1e-8);
    }

    #[test]
    fn every_method_gives_the_optimum_that_cells_give() {
        let options = Options::default();
        let mut found = [0; METHODS.len()];
        for seed in 0..300 {
            let mut random = Random::with_seed(seed);
            let mut formulas = Formulas::default();
            let mut parts = vec![formulas.atom(&poly(pick(&mut random, &OBJECTIVES)), Signs::EQ)];
            parts
                .extend([0, 1].map(|_| formulas.atom(&poly(pick(&mut random, &POLYS)), pick(&mut random, &RELATIONS))));
            let root = formulas.and(parts);
            let target = Target { var: Var(2), better: pick(&mut random, &[Sign::Less, Sign::Greater]) };
            let Some(Verdict::Sat(start)) = strategy::decide(&formulas, root, &options).unwrap() else { continue };
            let by_cells = optimize(&mut formulas, root, target, &mut start.clone(), &options, &|_| Ok(())).unwrap();
            for ((name, _, method), found) in METHODS.iter().zip(&mut found) {
                let mut model = start.clone();
                let attempt = bounded(10 * HEAD_START, || method(&mut formulas, root, target, &mut model, &options));
                let Some(optimum) = attempt.unwrap().flatten() else { continue };
                let is_same = match (&optimum, &by_cells) {
                    (Optimum::Attained(a), Optimum::Attained(b)) => a.compare(b).unwrap().is_eq(),
                    other => matches!(other, (Optimum::Unbounded, Optimum::Unbounded)),
                };
                assert!(is_same && formulas.holds(root, &model).unwrap(), "{name}, seed {seed}");
                *found += 1;
            }
        }
        assert!(found.iter().all(|&count| count > 25), "{found:?}");
    }
}
