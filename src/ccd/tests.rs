use super::*;
use crate::algebra::testing::{poly, random_poly};
use crate::algebra::{Point, Poly, Rat, Var};
use crate::limits::Random;

fn tree_of(polys: &[Poly], are_equations: bool) -> Tree {
    let mut tree = Tree::default();
    polys.iter().for_each(|poly| Refiner::new(&mut tree, None).intersect(poly, are_equations).unwrap());
    tree
}

fn holds(tree: &Tree, path: &[u32], point: &Point) -> bool {
    let vanishes = |poly: &Poly| point.sign(poly).unwrap().is_eq();
    (0..path.len()).all(|depth| match &tree.node(&path[..=depth]).equation {
        Some(equation) => vanishes(equation),
        None => !tree.node(&path[..depth]).equations().any(vanishes),
    })
}

fn small_points() -> impl Iterator<Item = Point> {
    (0..125).map(|code| Point::from_values([1, 5, 25].map(|place| Rat::from(code / place % 5 - 2).into())).unwrap())
}

#[test]
fn the_general_quadratic_has_eight_cells() {
    assert_eq!(tree_of(&[poly("add + bd + c")], false).paths(4).len(), 8);
}

#[test]
fn paths_are_disjoint_separating_and_invariant() {
    let mut random = Random::with_seed(2);
    for _ in 0..60 {
        let polys: Vec<Poly> = (0..2).map(|_| random_poly(&mut random, 3, 2, 3, 2)).collect();
        let tree = tree_of(&polys, false);
        let paths = tree.paths(3);
        let mut zeros_on = vec![None; paths.len()];
        for point in small_points() {
            let holders: Vec<usize> = (0..paths.len()).filter(|&index| holds(&tree, &paths[index], &point)).collect();
            assert_eq!(holders.len(), 1, "{polys:?}");
            let zeros: Vec<bool> = polys.iter().map(|poly| point.sign(poly).unwrap().is_eq()).collect();
            assert_eq!(*zeros_on[holders[0]].get_or_insert(zeros.clone()), zeros, "{polys:?}");
            for depth in 0..3 {
                let product = Poly::product(tree.node(&paths[holders[0]][..depth]).equations()).unwrap();
                for separator in [product.initial(), product.discriminant(Var::at(depth)).unwrap()] {
                    assert!(point.sign(&separator).unwrap().is_ne(), "{polys:?}");
                }
            }
        }
    }
}

#[test]
fn a_partial_tree_holds_exactly_the_solutions() {
    let mut random = Random::with_seed(3);
    for _ in 0..100 {
        let polys: Vec<Poly> = (0..2).map(|_| random_poly(&mut random, 3, 2, 3, 2)).collect();
        let tree = tree_of(&polys, true);
        for point in small_points() {
            let solves = polys.iter().all(|poly| point.sign(poly).unwrap().is_eq());
            assert_eq!(tree.paths(3).iter().filter(|path| holds(&tree, path, &point)).count(), usize::from(solves));
        }
    }
}
