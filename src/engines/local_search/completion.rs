//! From a solution in floating point to an exact one. The variables that the tight constraints
//! leave free are rounded, and the complete search finds the others near their approximations.

use super::least_squares::{Approximate, System};
use crate::algebra::{Map, Rat, Set, Var};
use crate::engines::Problem;
use crate::engines::damped_step::Gradient;
use crate::engines::mcsat::{Mcsat, Outcome, Style};
use crate::formula::{Assignment, Formulas};
use crate::sat::Cnf;
use crate::scheduler::{Step, bounded, spend};

/// How far rounding may move a value. Coarse comes first, as it finds the simple number that was meant.
const TOLERANCES: [f64; 3] = [1e-3, 1e-6, 1e-10];
/// For the values near which the complete search is to look, and for those that other engines get.
const HINT_TOLERANCE: f64 = 1e-10;
const SHARED_TOLERANCE: f64 = 1e-6;
/// A constraint this near to zero counts as an equation. It is well above what a descent leaves.
const TIGHT: f64 = 1e-8;
/// A smaller slope is taken for rounding error.
const SMALLEST_PIVOT: f64 = 1e-6;
/// What a slope is divided by, for a variable of degree 0, 1, 2, or more in the constraint.
const DEGREE_PENALTIES: [f64; 4] = [30.0, 1.0, 100.0, 1000.0];

/// A row of the echelon form, scaled so that it has 1 at `place`.
struct PivotRow {
    place: usize,
    slopes: Gradient,
}

/// The simplest number near `value`. The tolerance is absolute for small values, and relative for large ones.
fn rounded(value: f64, tolerance: f64) -> Rat {
    let [low, high] = [-tolerance, tolerance]
        .map(|error| Rat::from_f64(value + error * (1.0 + value.abs() / 100.0)).unwrap_or_default());
    low.simplest_between(&high)
}

/// One variable for each independent tight constraint, by Gaussian elimination. A constraint takes
/// a variable of low degree if it can, which keeps the solution rational.
fn dependent_variables(system: &System, at: &[f64]) -> Step<Set<usize>> {
    let is_tight = |constraint: &&Approximate| !constraint.exact.is_strict() && constraint.value(at).abs() < TIGHT;
    let mut tight: Vec<_> = system.nearest(at).map(|(constraint, _)| constraint).filter(is_tight).collect();
    tight.sort_by_key(|constraint| constraint.exact.poly.degrees().len());
    let mut pivots: Vec<PivotRow> = Vec::new();
    for constraint in tight {
        let row = reduced_gradient(constraint, at, &pivots)?;
        spend(20 * at.len())?;
        let merit = |place: usize| {
            let degree = constraint.exact.poly.degree(Var::at(place)) as usize;
            row[place].abs() / DEGREE_PENALTIES[degree.min(DEGREE_PENALTIES.len() - 1)]
        };
        let candidates = (0..at.len()).filter(|&place| row[place].abs() > SMALLEST_PIVOT);
        if let Some(best) = candidates.max_by(|&a, &b| merit(a).total_cmp(&merit(b))) {
            let nonzero = row.iter().enumerate().filter(|&(_, &slope)| slope != 0.0);
            let slopes = nonzero.map(|(place, slope)| (place, slope / row[best])).collect();
            pivots.push(PivotRow { place: best, slopes });
        }
    }
    Ok(pivots.into_iter().map(|pivot| pivot.place).collect())
}

/// The gradient as a dense row, with the places of the pivots eliminated.
fn reduced_gradient(constraint: &Approximate, at: &[f64], pivots: &[PivotRow]) -> Step<Vec<f64>> {
    let mut row = vec![0.0; at.len()];
    for (place, slope) in constraint.gradient(at) {
        row[place] = slope;
    }
    for pivot in pivots {
        let factor = row[pivot.place];
        if factor == 0.0 {
            spend(5)?;
            continue;
        }
        spend(5 + 2 * pivot.slopes.len())?;
        for &(place, slope) in &pivot.slopes {
            row[place] -= factor * slope;
        }
    }
    Ok(row)
}

/// First rounds all variables, and then only the free ones. If that fails too, the point is a hint
/// for the other engines. Each try gets `allowance`.
pub(super) fn complete(problem: &Problem, system: &System, at: &[f64], allowance: u64) -> Step<Option<Assignment>> {
    let dependent = dependent_variables(system, at)?;
    let rounded_at = |place: usize, tolerance: f64| {
        let var = Var::at(place);
        let is_integer = problem.cnf.integers.contains(var);
        (
            var,
            if is_integer {
                Rat::from_f64(at[place].round()).unwrap_or_default()
            } else {
                rounded(at[place], tolerance)
            },
        )
    };
    for keeps_dependent in [false, true] {
        for tolerance in TOLERANCES {
            let free = (0..at.len()).filter(|place| !(keeps_dependent && dependent.contains(place)));
            let fixed = free.map(|place| rounded_at(place, tolerance)).collect();
            let hints = dependent.iter().map(|&place| rounded_at(place, HINT_TOLERANCE));
            if let Some(assignment) = solve_for_the_rest(problem, fixed, hints, allowance)? {
                return Ok(Some(assignment));
            }
        }
    }
    problem.exchange.post_values((0..at.len()).map(|place| rounded_at(place, SHARED_TOLERANCE)).collect());
    Ok(None)
}

/// A model with the `fixed` values, if the complete search finds one within `allowance`.
fn solve_for_the_rest(
    problem: &Problem,
    fixed: Map<Var, Rat>,
    hints: impl Iterator<Item = (Var, Rat)>,
    allowance: u64,
) -> Step<Option<Assignment>> {
    let mut formulas = Formulas::default();
    let root = formulas.import(&problem.formulas, problem.root);
    let root = formulas.map_polys(root, |poly| Ok(poly.specialize(|var| fixed.get(&var))))?;
    let cnf = Cnf::of(&formulas, root)?.over(problem.cnf.integers.clone());
    let mut search = Mcsat::new(Style::REALS_FIRST, &problem.options);
    search.load(&cnf);
    search.suggest(hints);
    let Some(Outcome::Sat) = bounded(allowance, || search.solve(&[], None))? else { return Ok(None) };
    let mut assignment = search.assignment(&cnf);
    for (var, value) in fixed {
        assignment.point.set_rational(var, value)?;
    }
    Ok(Some(assignment))
}
