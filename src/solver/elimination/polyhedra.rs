//! The projection of a polyhedron, by the method of Fourier and Motzkin, without the rows that others imply.
//!
//! By Motzkin's theorem, the projection is given by the sums of rows with positive weights in which the bound variables
//! cancel. Those weights form a cone, and its extreme rays are enough. A ray is extreme just if no other uses only rows
//! that it uses, and after `k` variables it uses at most `k + 1` (Chernikov 1965). This is the double description method.
//!
//! For example, `x < y and y <= z and y <= 1` has the sums `x < z` and `x < 1`.

use crate::algebra::{Int, Poly, Sign, Signs, Var};
use crate::formula::{Constraint, Formula, Formulas};
use crate::scheduler::{Step, count, spend};

/// Past this, test points may do better.
const MOST_ROWS: usize = 20_000;

/// That a polynomial is positive, or not negative.
struct Row {
    poly: Poly,
    is_strict: bool,
    /// The given rows of which it is a sum, one bit for each.
    sources: Vec<u64>,
}

/// `None` unless the formula is a conjunction of inequalities, in which the bound variables have constant coefficients.
fn rows_of(formulas: &Formulas, root: Formula, bound: &[Var]) -> Option<Vec<Row>> {
    let conjuncts = formulas.conjuncts(root);
    let row = |(number, &conjunct): (usize, &Formula)| {
        let Constraint { poly, signs } = formulas.constraint(conjunct)?;
        let is_linear_in = |var: Var| poly.degree(var) == 1 && poly.leading_coefficient(var).is_constant();
        if !poly.variables().filter(|var| bound.contains(var)).all(is_linear_in) {
            return None;
        }
        let poly = match signs & Signs::NE {
            Signs::GT => poly,
            Signs::LT => -&poly,
            _ => return None,
        };
        let mut sources = vec![0; conjuncts.len().div_ceil(64)];
        sources[number / 64] = 1 << (number % 64);
        Some(Row { poly, is_strict: !signs.allows(Sign::Equal), sources })
    };
    conjuncts.iter().enumerate().map(row).collect()
}

fn slope(row: &Row, var: Var) -> Int {
    row.poly.coefficient(var, 1).constant_term()
}

/// The rows without `var`, when `eliminated` others are gone already.
fn eliminate(rows: Vec<Row>, var: Var, eliminated: usize) -> Step<Option<Vec<Row>>> {
    let slopes: Vec<Int> = rows.iter().map(|row| slope(row, var)).collect();
    let with_sign = |sign: Sign| Vec::from_iter((0..rows.len()).filter(|&place| slopes[place].sign() == sign));
    let falling = with_sign(Sign::Less);
    let mut sums = Vec::new();
    for a in with_sign(Sign::Greater) {
        spend(falling.len() * (2 + rows[a].sources.len()))?;
        for &b in &falling {
            let joined = || rows[a].sources.iter().zip(&rows[b].sources).map(|(a, b)| a | b);
            if joined().map(u64::count_ones).sum::<u32>() as usize > eliminated + 2 {
                continue;
            }
            spend(2 * rows.len())?;
            let sources: Vec<u64> = joined().collect();
            let is_within = |other: usize| rows[other].sources.iter().zip(&sources).all(|(own, all)| own & !all == 0);
            if !(0..rows.len()).any(|other| other != a && other != b && is_within(other)) {
                let poly = rows[a].poly.combine(&slopes[b].abs(), &rows[b].poly, &slopes[a]);
                let poly = if poly.is_zero() { poly } else { poly.div_integer(&poly.content().abs()) };
                sums.push(Row { poly, is_strict: rows[a].is_strict || rows[b].is_strict, sources });
            }
        }
        if sums.len() > MOST_ROWS {
            return Ok(None);
        }
    }
    sums.extend(rows.into_iter().filter(|row| row.poly.degree(var) == 0));
    Ok(Some(sums))
}

/// A formula without the bound variables that is equivalent to `exists bound. root`. `None` if that is no polyhedron
/// in them, or the rows get too many.
pub(super) fn project(formulas: &mut Formulas, root: Formula, bound: &[Var]) -> Step<Option<Formula>> {
    let Some(mut rows) = rows_of(formulas, root, bound) else { return Ok(None) };
    let mut left = bound.to_vec();
    while !left.is_empty() {
        spend(100 * rows.len() * left.len())?;
        let pairs = |&place: &usize| {
            let with_sign = |sign: Sign| rows.iter().filter(|row| slope(row, left[place]).sign() == sign).count();
            with_sign(Sign::Greater) * with_sign(Sign::Less)
        };
        let var = left.swap_remove((0..left.len()).min_by_key(pairs).expect("a variable is left"));
        let Some(fewer) = eliminate(rows, var, bound.len() - left.len() - 1)? else { return Ok(None) };
        rows = fewer;
    }
    count("polyhedra", 1);
    let atom = |row: &Row| formulas.atom(&row.poly, if row.is_strict { Signs::GT } else { Signs::GE });
    let atoms: Vec<Formula> = rows.iter().map(atom).collect();
    Ok(Some(formulas.and(atoms)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Monomial, Rat, Term};
    use crate::formula::Assignment;
    use crate::formula::testing::pick;
    use crate::scheduler::Random;
    use crate::solver::plain::is_satisfiable;

    /// With coefficients this small, many rows meet in one vertex, and strict ones lie along weak ones.
    #[test]
    fn a_point_is_in_the_projection_just_if_a_solution_lies_over_it() {
        let bound = [Var(1), Var(2), Var(3)];
        let mut inside = 0;
        for seed in 0..400 {
            let mut random = Random::with_seed(seed);
            let mut formulas = Formulas::default();
            let mut parts = Vec::new();
            for _ in 0..random.usize(4..9) {
                let monomials = (0..4).map(|number| Monomial::power(Var(number), 1)).chain([Monomial::default()]);
                let terms =
                    monomials.map(|monomial| Term { monomial, coefficient: random.i64(-1..=1).into() }).collect();
                parts.push(
                    formulas.atom(&Poly::from_terms(terms), pick(&mut random, &[Signs::GE, Signs::GE, Signs::GT])),
                );
            }
            let root = formulas.and(parts);
            let Some(projection) = project(&mut formulas, root, &bound).unwrap() else { continue };
            for value in (-2..=2).map(Rat::from) {
                let is_there = formulas.atom(&Poly::offset(Var(0), &value), Signs::EQ);
                let over = formulas.and([root, is_there]);
                let mut at = Assignment::default();
                at.point.set_rational(Var(0), value).unwrap();
                assert_eq!(formulas.holds(projection, &at), is_satisfiable(&formulas, over), "seed {seed}");
                inside += usize::from(formulas.holds(projection, &at).unwrap());
            }
        }
        assert!((300..1700).contains(&inside), "{inside}");
    }
}
