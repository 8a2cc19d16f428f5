//! Fixing a frame: where the bound variables can be shifted or rotated without changing any polynomial, one of them
//! is spared.
//!
//! If a shift along `c` keeps all polynomials and has `c_i != 0`, every solution can be shifted to `x_i = 0`. A rotation
//! is the flow of `x' = A x` for a skew matrix `A`. The closure of a solution's path is compact and has solutions
//! alone, and where `x_i` is largest on it, `(A x)_i = 0`. Either way a linear equation can be added, and solved.
//!
//! For example, `a^2 + b^2 = 1 and a*c + b*d = t` is kept when `(a, b)` and `(c, d)` turn together, so `b` may be 0.

use std::collections::BTreeMap;

use crate::algebra::{Int, Map, Monomial, Poly, Rat, Var};
use crate::formula::{Formula, Formulas, Node};
use crate::scheduler::{Step, bounded, count, spend};

/// The unknowns of a rotation grow with the square of this.
const MOST_VARIABLES: usize = 32;
/// For one quantifier, about 50 ms.
const SEARCH_WORK: u64 = 50_000_000;

/// A vector field: some variables, each with its speed.
type Field = Vec<(Var, Poly)>;
/// The coefficients of one polynomial for each of the formula's.
type Vector = BTreeMap<(usize, Monomial), Rat>;

/// An equivalent formula, in which the innermost quantifiers have as few variables as frames allow.
pub(super) fn with_fixed_frames(formulas: &mut Formulas, root: Formula) -> Step<Formula> {
    let fix = |formulas: &mut Formulas, node: Formula| {
        let Node::Exists(variables, body) = formulas.node(node).clone() else { return Ok(node) };
        if variables.len() > MOST_VARIABLES || formulas.has_quantifier(body) {
            return Ok(node);
        }
        let fixed = bounded(SEARCH_WORK, || fix_frame(formulas, &variables, body))?;
        Ok(fixed.map_or(node, |body| formulas.exists(&variables, body)))
    };
    Ok(formulas.rewrite(&[root], fix)?[0])
}

fn fix_frame(formulas: &mut Formulas, bound: &[Var], mut body: Formula) -> Step<Formula> {
    loop {
        let mut variables = formulas.variables(body);
        variables.retain(|var| bound.contains(var));
        let Some(equation) = gauge(&formulas.polys(body), &variables)? else { return Ok(body) };
        count("symmetries", 1);
        let var = equation.main_variable().expect("the equation is linear, and not zero");
        let equation = equation.normalized();
        let [numerator, denominator] = [-&equation.coefficient(var, 0), equation.leading_coefficient(var)];
        body = formulas.map_polys(body, |poly| poly.substitute(var, &numerator, &denominator))?;
    }
}

/// A linear equation that some solution satisfies, if there is any solution.
fn gauge(polys: &[Poly], variables: &[Var]) -> Step<Option<Poly>> {
    let shifts: Vec<Field> = variables.iter().map(|&var| vec![(var, Poly::one())]).collect();
    if let Some(shift) = symmetry(polys, &shifts)? {
        return Ok(Some(Poly::variable(shift[0].0)));
    }
    let pairs = variables.iter().enumerate().flat_map(|(place, &a)| variables[..place].iter().map(move |&b| (a, b)));
    let rotations: Vec<Field> = pairs.map(|(a, b)| vec![(a, -&Poly::variable(b)), (b, Poly::variable(a))]).collect();
    let Some(rotation) = symmetry(polys, &rotations)? else { return Ok(None) };
    let first = rotation.iter().map(|pair| pair.0).min().expect("a symmetry moves something");
    Ok(Some(rotation.iter().filter(|pair| pair.0 == first).fold(Poly::zero(), |speed, pair| &speed + &pair.1)))
}

/// A sum of multiples of the fields, not all zero, along which every polynomial is constant.
fn symmetry(polys: &[Poly], fields: &[Field]) -> Step<Option<Field>> {
    // Independent changes, each with its first coefficient 1, and with the weights of the fields that bring it about.
    let mut pivots: Map<(usize, Monomial), (Vector, BTreeMap<usize, Rat>)> = Map::default();
    for (number, field) in fields.iter().enumerate() {
        let mut change = change_along(polys, field)?;
        let mut weights = BTreeMap::from([(number, Rat::ONE)]);
        while let Some((key, factor)) = change.first_key_value().map(|(key, factor)| (key.clone(), factor.clone())) {
            let Some((pivot, pivot_weights)) = pivots.get(&key) else {
                change.values_mut().chain(weights.values_mut()).for_each(|value| *value = &*value / &factor);
                break;
            };
            spend(150 * (pivot.len() + pivot_weights.len()))?;
            subtract(&mut change, &factor, pivot);
            subtract(&mut weights, &factor, pivot_weights);
        }
        let Some(key) = change.keys().next().cloned() else { return Ok(Some(weighted_sum(fields, &weights))) };
        pivots.insert(key, (change, weights));
    }
    Ok(None)
}

fn change_along(polys: &[Poly], field: &Field) -> Step<Vector> {
    let mut change = Vector::new();
    for (number, poly) in polys.iter().enumerate() {
        spend(100 + 60 * poly.terms().len())?;
        let mut derivative = Poly::zero();
        for (var, speed) in field {
            derivative = &derivative + &poly.derivative(*var).times(speed)?;
        }
        change.extend(
            derivative.terms().iter().map(|term| ((number, term.monomial.clone()), term.coefficient.clone().into())),
        );
    }
    Ok(change)
}

fn subtract<K: Ord + Clone>(vector: &mut BTreeMap<K, Rat>, factor: &Rat, other: &BTreeMap<K, Rat>) {
    for (key, value) in other {
        let rest = &vector.remove(key).unwrap_or_default() - &(factor * value);
        if !rest.is_zero() {
            vector.insert(key.clone(), rest);
        }
    }
}

/// With the denominators cleared.
fn weighted_sum(fields: &[Field], weights: &BTreeMap<usize, Rat>) -> Field {
    let scale = Rat::from(weights.values().fold(Int::ONE, |common, weight| common.lcm(weight.denominator())));
    let multiple = |(&number, weight): (&usize, &Rat)| {
        let factor = (weight * &scale).floor();
        fields[number].iter().map(move |(var, speed)| (*var, speed.scale(&factor)))
    };
    weights.iter().flat_map(multiple).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::testing::poly;
    use crate::formula::Assignment;
    use crate::formula::testing::{RELATIONS, pick};
    use crate::scheduler::Random;
    use crate::solver::plain::truth_at;

    /// Each family has a symmetry in `b`, `c` and `d`, which one of the last two polynomials breaks or skews.
    const FAMILIES: [[&str; 5]; 4] = [
        ["bb + cc - a", "bb + cc + dd - 1", "d - a", "b - a", "bb + 2cc - 1"],
        ["b - c - a", "c - d - 1", "bb - 2bd + dd - a", "b - 1", "b - 2c + d"],
        ["bb + cc + dd - a", "b + c + d - 1", "bc + cd + bd - a", "b + 2c + 2d - a", "bcd - 1"],
        ["2b - 3c - a", "abb + acc - 1", "4bb - 12bc + 9cc - 1", "d + b", "bb - cc - a"],
    ];

    #[test]
    fn a_fixed_frame_keeps_the_value_at_every_parameter() {
        let mut changed = 0;
        for seed in 0..320 {
            let mut random = Random::with_seed(seed);
            let mut formulas = Formulas::default();
            let family = FAMILIES[seed as usize % FAMILIES.len()];
            let parts =
                [0, 1, 2].map(|_| formulas.atom(&poly(pick(&mut random, &family)), pick(&mut random, &RELATIONS)));
            let body = formulas.and(parts);
            let root = formulas.exists(&[Var(1), Var(2), Var(3)], body);
            let fixed = with_fixed_frames(&mut formulas, root).unwrap();
            changed += usize::from(fixed != root);
            for value in (-1..=2).filter(|_| fixed != root) {
                let mut at = Assignment::default();
                at.point.set_rational(Var(0), Rat::from(value)).unwrap();
                assert_eq!(truth_at(&formulas, fixed, &at), truth_at(&formulas, root, &at), "seed {seed}");
            }
        }
        assert!(changed > 60, "{changed}");
    }
}
