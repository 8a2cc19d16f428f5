//! Random lemmas in three variables, built around a sample with a full projection. Those that keep all of it must hold
//! if the sample's line has no solution. Those that hold, even with parts left out, must be true on a grid.

use std::cmp::Ordering;

use dashu_ratio::RBig;
use fastrand::Rng;

use super::super::{CellStep, Extent, Level};
use super::{Assumed, AssumedSigns, check, normal, signs};
use crate::algebra::tests::{plain_psc, random_poly};
use crate::algebra::{Point, Poly, Root, Signs, Var};
use crate::rules::facts::{Factor, Facts, Psc};
use crate::store::{Beside, NamedRoot};

const ROUNDS: u64 = 60;
const VARS: [Var; 3] = [Var(0), Var(1), Var(2)];

/// Adds all coefficients of the polynomials of `var`, and all principal subresultant coefficients of their reducta.
fn project(polys: &mut Vec<Poly>, var: Var, facts: &mut Facts) {
    let tails =
        |poly: &Poly| std::iter::successors(Some(poly.clone()), |poly| (!poly.is_zero()).then(|| poly.tail(var)));
    let reducta: Vec<Poly> = of_level(polys, var).iter().flat_map(tails).collect();
    for (place, f) in reducta.iter().enumerate() {
        polys.push(f.initial(var));
        for g in reducta[..place].iter().chain([&f.derivative(var)]) {
            for index in 0..f.degree(var).min(g.degree(var)) {
                let poly = plain_psc(f, g, var, index);
                polys.push(poly.clone());
                let psc = Psc { var, f: normal(f), g: normal(g), index };
                facts.add_psc(psc, &[Factor { poly: normal(&poly), exponent: 1 }]).unwrap();
            }
        }
    }
}

fn of_level(polys: &[Poly], var: Var) -> Vec<Poly> {
    let mut level = Vec::new();
    for poly in polys.iter().filter(|poly| poly.greatest_variable() == Some(var)) {
        let poly = poly.normalized().unwrap().poly;
        if !level.contains(&poly) {
            level.push(poly);
        }
    }
    level
}

/// All roots of the polynomials, in order, each with a name.
fn stack(point: &mut Point, polys: &[Poly], var: Var) -> (Vec<Root>, Vec<NamedRoot>) {
    let (mut roots, mut names) = (Vec::new(), Vec::new());
    for poly in polys {
        for (index, root) in point.roots(poly, var).unwrap().into_iter().enumerate() {
            if let Err(place) = point.locate(&root, &roots).unwrap() {
                roots.insert(place, root);
                names.insert(place, NamedRoot { poly: poly.clone(), index });
            }
        }
    }
    (roots, names)
}

/// A number in piece `2i + 1`, which is root `i`, or in an even piece between them.
fn sample(point: &mut Point, roots: &[Root], piece: usize) -> Root {
    let (below, above) = roots.split_at(piece / 2);
    if piece % 2 == 1 { above[0].clone() } else { Root::Rational(point.between(below.last(), above.first()).unwrap()) }
}

fn random_level(rng: &mut Rng, point: &mut Point, polys: Vec<Poly>, var: Var, assumed: &mut Assumed) -> Level {
    let (roots, names) = stack(point, &polys, var);
    let piece = rng.usize(..=2 * roots.len());
    let mut state = |bound: Option<&NamedRoot>, relation| {
        assumed.besides.extend(bound.map(|root| (Beside { var, relation, root: root.clone() }, true)));
        bound.cloned()
    };
    let (below, above) = names.split_at(piece / 2);
    let extent = match piece % 2 {
        1 => Extent::Section(state(above.first(), Ordering::Equal).unwrap()),
        _ => Extent::Sector {
            lower: state(below.last(), Ordering::Greater),
            upper: state(above.first(), Ordering::Less),
            is_closed: false,
        },
    };
    let value = sample(point, &roots, piece);
    point.set(var, value);
    Level { var, extent, polys }
}

fn has_solution_above(point: &mut Point, assumed: &Assumed) -> bool {
    let polys: Vec<Poly> = assumed.signs.iter().map(|literal| literal.poly.clone()).collect();
    let (roots, _) = stack(point, &polys, VARS[2]);
    (0..=2 * roots.len()).any(|piece| {
        let value = sample(point, &roots, piece);
        assumed
            .signs
            .iter()
            .all(|literal| literal.signs.allows(point.sign_with(&literal.poly, VARS[2], &value).unwrap()))
    })
}

fn has_solution_on_grid(assumed: &Assumed) -> bool {
    let grid = || (-4..=4).map(|half| Root::Rational(RBig::from_parts(half.into(), 2_u8.into())));
    grid().flat_map(|x| grid().map(move |y| [x.clone(), y])).any(|values| {
        let mut point = Point::default();
        VARS.into_iter().zip(&values).for_each(|(var, value)| point.set(var, value.clone()));
        let is_in_cell = assumed.besides.iter().all(|(Beside { var, relation, root }, _)| {
            let roots = point.roots(&root.poly, *var).unwrap();
            roots.get(root.index).is_some_and(|root| point.compare(&values[var.0 as usize], root).unwrap() == *relation)
        });
        is_in_cell && has_solution_above(&mut point, assumed)
    })
}

#[test]
fn full_lemmas_hold_and_accepted_ones_are_true() {
    let mut accepted = 0;
    for seed in 0..ROUNDS {
        let mut rng = Rng::with_seed(seed);
        let mut premise = |degree| {
            let top = Poly::power(VARS[2], degree).times(&random_poly(&mut rng, &VARS[..1], 1, 1)).unwrap();
            top.add(&random_poly(&mut rng, &VARS, 1, 2))
        };
        let mut polys = of_level(&[premise(2), premise(1)], VARS[2]);
        let literal = |poly: &Poly| AssumedSigns {
            poly: poly.clone(),
            signs: signs(rng.choice(["<", "=", ">", "<=", ">=", "<>"]).unwrap()),
        };
        let mut assumed = Assumed { signs: polys.iter().map(literal).collect(), besides: Vec::new() };
        let equation =
            assumed.signs.iter().find(|literal| literal.signs == Signs::EQ).map(|literal| literal.poly.clone());
        let (mut facts, mut point, is_full) = (Facts::new(false), Point::default(), seed % 2 == 0);
        project(&mut polys, VARS[2], &mut facts);
        project(&mut polys, VARS[1], &mut facts);
        polys.retain(|_| is_full || rng.u8(..4) > 0);
        let mut level = |var| random_level(&mut rng, &mut point, of_level(&polys, var), var, &mut assumed);
        let levels = vec![level(VARS[0]), level(VARS[1])];
        let holds = |equation| check(&CellStep { levels: levels.clone(), var: VARS[2], equation }, &assumed, &facts);
        let by_covering = holds(None);
        let by_equation = equation.is_some_and(|poly| holds(Some(poly)).is_ok());
        let has_solution = has_solution_above(&mut point, &assumed);
        if by_covering.is_ok() || by_equation {
            assert!(!has_solution && !has_solution_on_grid(&assumed), "seed {seed}");
            accepted += 1;
        }
        assert!(!is_full || has_solution || by_covering.is_ok(), "seed {seed}: {by_covering:?}");
    }
    assert!(accepted > ROUNDS / 10, "{accepted}");
}
