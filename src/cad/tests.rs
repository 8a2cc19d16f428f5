mod cells;
mod lpcad;

use super::*;
use crate::algebra::testing::{poly, random_poly};
use crate::algebra::{Point, Poly, Rat, Sign, Var};
use crate::ccd::{Refiner, Tree};
use crate::scheduler::Random;

fn point(coordinates: &[i64]) -> Point {
    Point::from_values(coordinates.iter().map(|&value| Rat::from(value).into())).unwrap()
}

fn grid(dimension: u32) -> impl Iterator<Item = Point> {
    (0..5i64.pow(dimension))
        .map(move |code| point(&(0..dimension).map(|place| code / 5i64.pow(place) % 5 - 2).collect::<Vec<_>>()))
}

fn signs(polys: &[Poly], at: &Point) -> Vec<Sign> {
    polys.iter().map(|poly| at.sign(poly).unwrap()).collect()
}

#[test]
fn real_cells_are_disjoint_cylindrical_and_sign_invariant() {
    let mut random = Random::with_seed(4);
    for _ in 0..25 {
        let polys: Vec<Poly> = (0..2).map(|_| random_poly(&mut random, 3, 2, 3, 2)).collect();
        let mut tree = Tree::default();
        for poly in &polys {
            Refiner::new(&mut tree, None).intersect(poly, false).unwrap();
        }
        let mut cells = Vec::new();
        make_semi_algebraic(&tree, 3, &mut |cell| {
            cells.push(cell.clone());
            Ok(true)
        })
        .unwrap();
        assert_eq!(count_cells(&tree, 3), Ok(cells.len() as u64));
        for at in grid(3) {
            let mut holders: Vec<_> = cells.iter().collect();
            for (level, var) in (0..3).map(Var::at).enumerate() {
                holders.retain(|cell| {
                    Stretch::from(&cell.extents[level]).span_over(var, &at).unwrap().contains(at.value(var)).unwrap()
                });
                assert!(holders.iter().all(|cell| cell.index[..=level] == holders[0].index[..=level]), "{polys:?}");
            }
            assert_eq!(holders.len(), 1, "{polys:?}");
            assert_eq!(signs(&polys, &at), signs(&polys, &holders[0].sample), "{polys:?}");
        }
    }
}

/// The cell around a sample, by the levelwise method and by local projections.
fn cells_around(polys: &[Poly], sample: &Point) -> [Vec<Condition>; 2] {
    let mut projection = Projection::new(sample, &Var::index);
    for poly in polys {
        projection.add_factors(poly).unwrap();
    }
    let level = |Level { var, polys }| {
        Extent::around(&polys, var, sample.value(var), sample).unwrap().conditions(var, sample).unwrap()
    };
    [
        projection.cell(&mut StandIns::new(1)).unwrap(),
        local_projection(polys, sample, &Var::index).unwrap().into_iter().flat_map(level).collect(),
    ]
}

fn assert_invariant_around(polys: &[Poly], sample: &Point, dimension: u32) {
    for cell in cells_around(polys, sample) {
        let holds = |at: &Point| cell.iter().all(|condition| condition.holds(at).unwrap());
        assert!(holds(sample), "{polys:?}");
        for at in grid(dimension).filter(holds) {
            assert_eq!(signs(polys, &at), signs(polys, sample), "{polys:?}");
        }
    }
}

#[test]
fn single_cells_keep_every_sign() {
    let mut random = Random::with_seed(5);
    for _ in 0..150 {
        let polys: Vec<Poly> = (0..2).map(|_| random_poly(&mut random, 3, 3, 3, 2)).collect();
        assert_invariant_around(&polys, &point(&[random.i64(-1..=1), random.i64(-1..=1), random.i64(-1..=1)]), 3);
    }
}

#[test]
fn a_nullified_projection_factor_falls_back_to_signs() {
    // The discriminant in `e` is `ad + b`, which vanishes for every `d` where `a = b = 0`.
    let polys = [poly("ee - ad - b"), poly("e - c")];
    let sample = point(&[0, 0, 1, 1, 0]);
    let levels = local_projection(&polys, &sample, &Var::index).unwrap();
    let has_nullified =
        |level: &Level| level.polys.iter().any(|poly| sample.line(poly, level.var).unwrap().is_nullified());
    assert!(levels.iter().any(has_nullified));
    assert_invariant_around(&polys, &sample, 5);
}

#[test]
fn a_nullified_discriminant_does_not_hide_roots_that_meet() {
    // Where `a = b = 0` the discriminant vanishes for every `c`, and the roots change places at `c = 0`.
    assert_invariant_around(&[poly("ddd + cdd + ad + b")], &point(&[0, 0, 2, -1]), 4);
}
