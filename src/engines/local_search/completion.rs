//! From a solution in floating point to an exact one. The variables that the tight constraints
//! leave free are rounded, and the complete search finds the others near their approximations.

use super::least_squares::{Gradient, System};
use crate::algebra::{Map, Rat, Set, Var};
use crate::engines::Problem;
use crate::engines::mcsat::{Mcsat, Outcome, Style};
use crate::formula::{Assignment, Formulas};
use crate::sat::Cnf;
use crate::scheduler::{Step, bounded, spend};

const TOLERANCES: [f64; 3] = [1e-3, 1e-6, 1e-10];
const TIGHT: f64 = 1e-8;
const SMALLEST_PIVOT: f64 = 1e-6;

fn rounded(value: f64, tolerance: f64) -> Rat {
    let [low, high] = [-tolerance, tolerance]
        .map(|error| Rat::from_f64(value + error * (1.0 + value.abs() / 100.0)).unwrap_or_default());
    low.simplest_between(&high)
}

/// One variable for each independent tight constraint, by Gaussian elimination. A constraint takes
/// a variable of low degree if it can, which keeps the solution rational.
fn dependent_variables(system: &System, at: &[f64]) -> Step<Set<usize>> {
    let mut tight: Vec<_> = system
        .nearest(at)
        .map(|entry| entry.0)
        .filter(|own| !own.exact.is_strict() && own.value(at).abs() < TIGHT)
        .collect();
    tight.sort_by_key(|own| own.exact.poly.degrees().len());
    let mut pivots: Vec<(usize, Gradient)> = Vec::new();
    for constraint in tight {
        let mut row = vec![0.0; at.len()];
        constraint.gradient(at).into_iter().for_each(|(place, slope)| row[place] = slope);
        for (pivot, other) in &pivots {
            let factor = row[*pivot];
            spend(5 + if factor == 0.0 { 0 } else { 2 * other.len() })?;
            other.iter().filter(|_| factor != 0.0).for_each(|&(place, slope)| row[place] -= factor * slope);
        }
        spend(20 * at.len())?;
        let merit = |place: &usize| {
            row[*place].abs()
                / [30.0, 1.0, 100.0, 1000.0][constraint.exact.poly.degree(Var::at(*place)).min(3) as usize]
        };
        if let Some(best) = (0..at.len())
            .filter(|&place| row[place].abs() > SMALLEST_PIVOT)
            .max_by(|a, b| merit(a).total_cmp(&merit(b)))
        {
            pivots.push((
                best,
                row.iter()
                    .enumerate()
                    .filter(|entry| *entry.1 != 0.0)
                    .map(|(place, slope)| (place, slope / row[best]))
                    .collect(),
            ));
        }
    }
    Ok(pivots.into_iter().map(|pivot| pivot.0).collect())
}

pub(super) fn complete(problem: &Problem, system: &System, at: &[f64], allowance: u64) -> Step<Option<Assignment>> {
    let dependent = dependent_variables(system, at)?;
    for (keeps_dependent, tolerance) in
        [false, true].into_iter().flat_map(|keeps| TOLERANCES.map(|tolerance| (keeps, tolerance)))
    {
        let free = (0..at.len()).filter(|place| !(keeps_dependent && dependent.contains(place)));
        let fixed: Map<Var, Rat> = free.map(|place| (Var::at(place), rounded(at[place], tolerance))).collect();
        let mut formulas = Formulas::default();
        let root = formulas.import(&problem.formulas, problem.root);
        let root = formulas.map_polys(root, |poly| Ok(poly.specialize(|var| fixed.get(&var))))?;
        let (cnf, mut search) = (Cnf::of(&formulas, root)?, Mcsat::new(Style::REALS_FIRST, &problem.options));
        search.load(&cnf);
        search.suggest(dependent.iter().map(|&place| (Var::at(place), rounded(at[place], 1e-10))));
        if let Some(Outcome::Sat) = bounded(allowance, || search.solve(&[], None))? {
            let mut assignment = search.assignment(&cnf);
            fixed.into_iter().try_for_each(|(var, value)| assignment.point.set_rational(var, value))?;
            return Ok(Some(assignment));
        }
    }
    problem
        .exchange
        .post_values(at.iter().enumerate().map(|(place, &value)| (Var::at(place), rounded(value, 1e-6))).collect());
    Ok(None)
}
