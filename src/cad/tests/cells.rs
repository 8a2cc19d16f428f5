//! Single cells and lifted trees, against the plain decomposition.

use crate::algebra::{Point, Poly, Rat, Real, Sign, Signs, Var, push_new};
use crate::cad::checks::{CellLevel, keeps_signs_elsewhere};
use crate::cad::*;
use crate::ccd::testing::{Case, checked, for_each_case, points_above, polys, signs_at};
use crate::ccd::{Refiner, Tree};
use crate::scheduler::{Random, Step};

/// One sample at random, and one of those at which the most polynomials vanish.
fn centres<'a>(case: &'a Case, random: &mut Random) -> [&'a Point; 2] {
    let mut points: Vec<&Point> = case.points().collect();
    random.shuffle(&mut points);
    let zeros = |point: &&&Point| signs_at(&case.polys, point).iter().filter(|sign| sign.is_eq()).count();
    [points[0], points.iter().max_by_key(zeros).expect("there is a cell")]
}

fn holds(cell: &[Condition], point: &Point) -> bool {
    cell.iter().all(|condition| condition.holds(point).unwrap())
}

/// The samples in a cell. If the cell's own polynomials can be decomposed too, they miss no part of it.
fn points_in(cell: &[Condition], case: &Case) -> Step<Vec<Point>> {
    let mut all = case.polys.clone();
    for condition in cell {
        push_new(&mut all, condition.poly().clone());
    }
    let finer = if all == case.polys { None } else { Case::new(all, case.dimension)? };
    Ok(finer.as_ref().unwrap_or(case).points().filter(|point| holds(cell, point)).cloned().collect())
}

fn projection_of<'a>(polys: &[Poly], centre: &'a Point) -> Step<Projection<'a>> {
    let mut projection = Projection::new(centre, &Var::index);
    for poly in polys {
        projection.keep_sign(poly)?;
    }
    Ok(projection)
}

/// The signs of the polynomials along a line, from left to right.
fn signs_above(polys: &[Poly], var: Var, below: &Point) -> Step<Vec<Vec<Sign>>> {
    Ok(points_above(polys, var, below)?.iter().map(|point| signs_at(polys, point)).collect())
}

fn assert_keeps_signs(cell: &[Condition], case: &Case, centre: &Point) -> Step {
    assert!(holds(cell, centre), "{cell:?}");
    for point in points_in(cell, case)? {
        assert_eq!(signs_at(&case.polys, &point), signs_at(&case.polys, centre), "{cell:?}");
    }
    Ok(())
}

#[test]
fn a_levelwise_cell_keeps_every_sign_with_stand_ins_or_without() {
    for_each_case(1, 12, |case, random| {
        for centre in centres(case, random) {
            let cell = projection_of(&case.polys, centre)?.cell(&mut StandIns::new(random.u64(..2)))?;
            assert_keeps_signs(&cell, case, centre)?;
        }
        Ok(())
    });
}

/// Where `a = 0` a discriminant or resultant vanishes for every `b`, while the roots still change.
#[test]
fn a_vanishing_resultant_is_followed_by_further_coefficients() {
    for text in ["ccc + bcc + a", "cc + c + a, cc + bc + a", "cc + c + a, bc + a"] {
        checked(|| {
            let case = Case::new(polys(text), 3)?.expect("the case is small");
            for centre in case.points().filter(|point| point.value(Var(0)).is_identical(&Real::ZERO)) {
                let cell = projection_of(&case.polys, centre)?.cell(&mut StandIns::new(0))?;
                assert_keeps_signs(&cell, &case, centre)?;
            }
            Ok(())
        });
    }
}

#[test]
fn the_self_checks_refuse_what_is_no_cell() {
    checked(|| {
        let origin = Point::default();
        let level = |var: u32, text: &str| {
            let polys = polys(text);
            Ok(CellLevel { var: Var(var), extent: Extent::around(&polys, Var(var), &Real::ZERO, &origin)?, polys })
        };
        // With `a` unbounded, a root enters the sector, the bounds cross, or a bound goes.
        for text in ["b + 1, b + 3 - 5a", "b + 1, b - 1 + 3a", "bb + 2a - 1"] {
            assert!(!keeps_signs_elsewhere(&[level(1, text)?, level(0, "aa + 1")?], &origin)?, "{text}");
        }
        for text in ["ab - 1", "bb - a", "b - a, b + a"] {
            let mut tree = Tree::default();
            for equation in polys(text) {
                tree.split_off(&[0, 0], equation);
            }
            assert!(!tree.separates_at(&[0], &origin)?, "{text}");
        }
        Ok(())
    });
}

#[test]
fn a_stand_in_replaces_a_root_only_as_often_as_allowed() {
    checked(|| {
        let case = Case::new(polys("bbb - 3b - a, b - aa - 2"), 2)?.expect("the case is small");
        let centre = Point::from_values([Rat::from(0).into(), Rat::from(1).into()])?;
        let mut stand_ins = StandIns::new(2);
        for expected_roots in [0, 2] {
            let cell = projection_of(&case.polys, &centre)?.cell(&mut stand_ins)?;
            let is_cubic_root = |condition: &&Condition| *condition.poly() == case.polys[0];
            assert_eq!(cell.iter().filter(is_cubic_root).count(), expected_roots);
            assert_keeps_signs(&cell, &case, &centre)?;
        }
        Ok(())
    });
}

#[test]
fn a_local_projection_is_delineable_over_its_cell() {
    for_each_case(2, 12, |case, random| {
        let last = Var::at(case.dimension - 1);
        for centre in centres(case, random) {
            let mut cell = Vec::new();
            for Level { var, polys: level } in local_projection(&case.polys, centre, &Var::index)? {
                if var != last {
                    cell.extend(Extent::around(&level, var, centre.value(var), centre)?.conditions(var, centre)?);
                }
            }
            assert!(holds(&cell, centre));
            let expected = signs_above(&case.polys, last, centre)?;
            for point in one_per_line(points_in(&cell, case)?, last) {
                assert_eq!(signs_above(&case.polys, last, &point)?, expected, "{cell:?}");
            }
        }
        Ok(())
    });
}

fn one_per_line(mut points: Vec<Point>, last: Var) -> Vec<Point> {
    let below = || (0..last.index()).map(Var::at);
    points.dedup_by(|next, kept| below().all(|var| next.value(var).is_identical(kept.value(var))));
    points
}

#[test]
fn polynomials_separate_over_the_cell_of_a_tree() {
    for_each_case(3, 12, |case, random| {
        let order: Vec<Var> = (0..case.dimension).map(Var::at).collect();
        let last = order[case.dimension - 1];
        for centre in centres(case, random) {
            let equation = random.bool().then_some(&case.polys[0]);
            let wanted_signs = |point: &Point| {
                let mut signs = signs_above(&case.polys, last, point)?;
                signs.retain(|signs| equation.is_none() || signs[0].is_eq());
                Ok(signs)
            };
            let cell = cell_by_tree(equation, &case.polys, order.clone(), centre)?;
            assert!(holds(&cell, centre));
            for point in one_per_line(points_in(&cell, case)?, last) {
                assert_eq!(wanted_signs(&point)?, wanted_signs(centre)?, "{cell:?}");
            }
        }
        Ok(())
    });
}

#[test]
fn the_signs_of_a_sample_are_found_again_over_its_constraints_and_its_extent() {
    for_each_case(4, 20, |case, random| {
        for centre in centres(case, random) {
            let signs = signs_at(&case.polys, centre);
            let alike: Vec<_> =
                case.samples.iter().filter(|other| signs_at(&case.polys, &other.point) == signs).collect();
            let free = random.usize(1..=case.dimension);
            let constraints = projection_of(&case.polys, centre)?.into_constraints(|var| var.index() < free)?;
            let cell: Vec<Condition> = constraints.into_iter().map(Condition::Sign).collect();
            let span = projection_of(&case.polys, centre)?.into_extent(Var(0))?.span();
            assert!(holds(&cell, centre) && span.contains(centre.value(Var(0)))?);
            for sample in &case.samples {
                let extends = |length: usize| alike.iter().any(|other| other.index[..length] == sample.index[..length]);
                assert!(!holds(&cell, &sample.point) || extends(free), "{cell:?}");
                assert!(!span.contains(sample.point.value(Var(0)))? || extends(1));
            }
        }
        Ok(())
    });
}

#[test]
fn a_lifted_tree_has_the_signs_of_the_plain_decomposition() {
    for_each_case(5, 15, |case, _| {
        let mut tree = Tree::default();
        for poly in &case.polys {
            Refiner::new(&mut tree, None).intersect(poly, false)?;
        }
        let mut found = Vec::new();
        make_semi_algebraic(&tree, case.dimension, &mut |cell| {
            found.push(signs_at(&case.polys, &cell.sample));
            Ok(true)
        })?;
        assert_eq!(count_cells(&tree, case.dimension)?, found.len() as u64);
        let mut expected: Vec<_> = case.points().map(|point| signs_at(&case.polys, point)).collect();
        for signs in [&mut found, &mut expected] {
            signs.sort();
            signs.dedup();
        }
        assert_eq!(found, expected);
        Ok(())
    });
}

#[test]
fn an_empty_tree_has_no_cell_in_any_dimension() {
    let mut tree = Tree::default();
    Refiner::new(&mut tree, None).intersect(&Poly::one(), true).unwrap();
    assert_eq!([0, 1, 2].map(|dimension| count_cells(&tree, dimension)), [Ok(0); 3]);
}

#[test]
fn a_condition_holds_just_on_its_spans() {
    checked(|| {
        let case = Case::new(polys("bbb - 3b - a"), 2)?.expect("the case is small");
        let var = Var(1);
        for (index, signs) in [(0, Signs::EQ), (1, Signs::LT), (2, Signs::GE)] {
            let condition = Condition::Root(RootConstraint { poly: case.polys[0].clone(), var, index, signs });
            for (point, truth) in case.points().flat_map(|point| [(point, false), (point, true)]) {
                let spans = condition.spans(truth, var, point)?;
                let is_inside = spans.iter().any(|span| span.contains(point.value(var)).unwrap());
                assert_eq!(is_inside, condition.holds(point)? == truth);
            }
        }
        Ok(())
    });
}
