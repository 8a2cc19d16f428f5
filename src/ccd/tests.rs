use super::gcd::{cofactor, squarefree};
use super::testing::{Case, checked, for_each_case, polys, signs_at};
use super::*;
use crate::algebra::testing::{poly, random_poly};
use crate::algebra::{Map, Point, Poly, Rat, Var};
use crate::scheduler::{Random, Step};

fn tree_of(polys: &[Poly], are_equations: bool) -> Tree {
    let mut tree = Tree::default();
    for poly in polys {
        Refiner::new(&mut tree, None).intersect(poly, are_equations).unwrap();
    }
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

fn assert_invariant(case: &Case, tree: &Tree) -> Step {
    let paths = tree.paths(case.dimension);
    let mut zeros_on: Map<&Path, Vec<bool>> = Map::default();
    for point in case.points() {
        let holders: Vec<&Path> = paths.iter().filter(|path| holds(tree, path, point)).collect();
        assert_eq!(holders.len(), 1);
        let zeros: Vec<bool> = signs_at(&case.polys, point).iter().map(|sign| sign.is_eq()).collect();
        assert_eq!(*zeros_on.entry(holders[0]).or_insert(zeros.clone()), zeros);
        for depth in 0..case.dimension {
            assert!(tree.separates_at(&holders[0][..depth], point)?);
        }
    }
    Ok(())
}

#[test]
fn a_tree_of_awkward_polynomials_is_invariant_in_any_order() {
    for_each_case(1, 15, |case, random| {
        let mut polys = case.polys.clone();
        random.shuffle(&mut polys);
        assert_invariant(case, &tree_of(&polys, false))
    });
}

#[test]
fn a_partial_tree_of_awkward_equations_holds_exactly_their_solutions() {
    for_each_case(2, 25, |case, _| {
        let tree = tree_of(&case.polys, true);
        let paths = tree.paths(case.dimension);
        for point in case.points() {
            let solves = signs_at(&case.polys, point).iter().all(|sign| sign.is_eq());
            assert_eq!(paths.iter().filter(|path| holds(&tree, path, point)).count(), usize::from(solves));
        }
        Ok(())
    });
}

#[test]
fn the_equations_of_the_first_variable_are_irreducible() {
    let tree = tree_of(&polys("aaaa - 4, 6aa - 12, aaaaaa - 1, 4aa - 4a + 1"), false);
    let mut equations: Vec<Poly> = tree.node(&[]).equations().cloned().collect();
    let mut expected = polys("aa - 2, aa + 2, a - 1, a + 1, aa + a + 1, aa - a + 1, 2a - 1");
    equations.sort();
    expected.sort();
    assert_eq!(equations, expected);
}

#[test]
fn a_polynomial_that_would_swell_is_intersected_unreduced() {
    checked(|| {
        let large = poly("7").pow(700)?;
        let line = &large.times(&poly("b - 1"))? - &poly("a");
        let curve = poly("bbbbbbbb - 1");
        assert_eq!(curve.reduce_if_small([&line])?, curve);
        let case = Case::new(vec![line, curve], 2)?.expect("the case is small");
        assert_invariant(&case, &tree_of(&case.polys, false))
    });
}

#[test]
fn a_focus_makes_no_node_without_real_points_and_keeps_nothing_off_its_path() {
    checked(|| {
        let point = Point::from_values([Rat::from(0).into()])?;
        let mut tree = Tree::default();
        let mut path = [0];
        let mut refiner = Refiner::new(&mut tree, Some(Focus { point: &point, path: &mut path, sections: &[] }));
        for poly in polys("bb + aa + 1, b - 1, b - a, b + a") {
            refiner.intersect_above(&poly, false)?;
        }
        assert_eq!(tree.node(&path).equation, Some(poly("a")));
        assert_eq!(tree.node(&path).equations().count(), 2);
        for other in tree.paths(1).iter().filter(|other| other[..] != path) {
            assert_eq!(tree.node(other).children().count(), 0);
            assert!(tree.node(other).known.is_empty());
        }
        Ok(())
    });
}

/// The set is one point, so that it never splits.
struct AtPoint<'a>(&'a Point);

impl Splitter for AtPoint<'_> {
    type Part = ();

    fn split(&mut self, poly: &Poly, (): ()) -> Step<Vec<Piece<()>>> {
        Ok(vec![Piece { part: (), vanishes: self.0.sign(poly)?.is_eq() }])
    }
}

#[test]
fn gcds_and_cofactors_specialize_even_where_initials_vanish() {
    let var = Var::at(2);
    let factors = polys("c, c - 1, c - a, ac - 1, ac - b, bc + a, acc + bc - 1, cc - ab, a, 1");
    let mut random = Random::with_seed(6);
    let mut product = || Poly::product((0..random.usize(1..=3)).map(|_| &factors[random.usize(..factors.len())]));
    checked(|| {
        for _ in 0..150 {
            let poly = product()?;
            let base = product()?;
            for point in small_points().take(25) {
                let at =
                    |poly: &Poly| poly.specialize(|other| point.value(other).as_rational().filter(|_| other < var));
                let special = at(&poly);
                let simple = squarefree(&mut AtPoint(&point), &poly, var, ())?.remove(0).poly;
                let expected =
                    if special.is_zero() { special.clone() } else { Poly::product(&special.distinct_factors()?)? };
                assert_eq!(at(&simple).normalized(), expected, "{poly:?}");
                if base.degree(var) == 0 || point.sign(&base.initial())?.is_eq() {
                    continue;
                }
                let gcd = regular_gcd(&mut AtPoint(&point), &poly, &base, var, ())?.remove(0).poly;
                assert_eq!(at(&gcd).normalized(), special.gcd(&at(&base))?, "{poly:?}, {base:?}");
                assert_eq!(at(&gcd).degree(var), gcd.degree(var));
                let rest = cofactor(&base, &gcd, var)?;
                assert_eq!(at(&rest.times(&gcd)?).normalized(), at(&base).normalized(), "{poly:?}, {base:?}");
            }
        }
        Ok(())
    });
}
