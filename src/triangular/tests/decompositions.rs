//! Decompositions and set operations, against membership of the plain decomposition's samples.

use crate::algebra::{Map, Point, Poly, Signs, Var};
use crate::cad::{Stretch, make_semi_algebraic};
use crate::ccd::testing::{Case, checked, constraints, for_each_case, signs_at};
use crate::formula::{Assignment, Constraint, Formula, Formulas};
use crate::scheduler::Step;
use crate::triangular::constructible::{RegularSystem, mpd};
use crate::triangular::sets::is_included;
use crate::triangular::*;

const FULL: Variant = Variant { is_lazy: false, relaxes: true };

fn holders(systems: &[System], point: &Point) -> usize {
    systems.iter().filter(|system| system.holds(point).unwrap()).count()
}

fn systems_in(decomposition: &RealDecomposition) -> Vec<System> {
    decomposition.components.iter().flat_map(Component::systems).chain(decomposition.deferred.clone()).collect()
}

/// Wherever the condition holds, the chain has a real zero in the component, and in the input.
fn assert_is_regular(component: &Component, input: &System, case: &Case) -> Step {
    assert!(input.holds(&component.sample)?);
    let condition: Vec<System> = component.condition.iter().cloned().map(System).collect();
    let step = 1 + case.samples.len() / 20;
    for point in case.points().step_by(step).filter(|point| holders(&condition, point) > 0) {
        let mut solutions = 0;
        component.chain.for_each_real_zero(&mut point.clone(), &mut |zero| {
            if component.holds(zero)? {
                assert!(input.holds(zero)?);
                solutions += 1;
            }
            Ok(true)
        })?;
        assert!(solutions > 0);
    }
    Ok(())
}

fn assert_decomposed(system: &System, case: &Case) -> Step {
    println!("  {system:?}");
    for (is_lazy, relaxes) in [(false, true), (false, false), (true, true)] {
        let mut decomposition = real_triangularize(std::slice::from_ref(system), Variant { is_lazy, relaxes })?;
        if !is_lazy && relaxes {
            decomposition.components.iter().try_for_each(|component| assert_is_regular(component, system, case))?;
            remove_redundant_components(&mut decomposition.components)?;
        }
        let systems = systems_in(&decomposition);
        for point in case.points() {
            assert_eq!(holders(&systems, point) > 0, system.holds(point)?);
        }
    }
    let without_guesses = |relaxes| {
        let mut finder = PointFinder::new(relaxes);
        finder.attempt_work = 0;
        finder.find(system)
    };
    for found in [find_real_point(system)?, without_guesses(true)?, without_guesses(false)?] {
        match found {
            Some(point) => assert!(system.holds(&point)?),
            None => assert!(case.points().all(|point| !system.holds(point).unwrap())),
        }
    }
    Ok(())
}

#[test]
fn every_variant_of_a_real_decomposition_is_the_solution_set() {
    for_each_case(1, 25, |case, random| {
        (0..2).try_for_each(|_| assert_decomposed(&System(case.constraints(random)), case))
    });
}

#[test]
fn solutions_that_lie_only_over_the_border_are_found() {
    for text in [
        // The zeros of a weak inequality.
        "bb = a, b >= 0, a <= 0",
        "aa + bb = 1, b >= 1",
        "aa = 2, bb = 2, ab >= 2",
        "bb + aaaa - 4aa + 4 <= 0",
        // On the planes that bound an orthant, and where a weak inequality meets a branch point.
        "a >= 0, b >= 0, aa + ab + b <= 0",
        "a >= 1, b <= 0, cc = ab",
        "a > 0, bb + aa - 4a + 4 = 0",
        "a > 0, cc = b, c >= 0, ac + b <= 0",
        // Isolated real points of a curve, and the handle of an umbrella.
        "bb = aaa - aa, 2a < 1",
        "bb + aaaa - 4aa + 4 = 0",
        "acc = bb, a < 0",
        // Odd degrees, with an initial that vanishes or a sign that matters.
        "abbb + b = 1, b != 1",
        "abbb + bb + 1 = 0",
        "bbb = a, b > 1",
        // A lazy decomposition has a second chain on the border of the first, and one off it.
        "ac = b, ab = 0",
        "acc = aa + a, bcc = ab + b",
    ] {
        checked(|| {
            let system = System(constraints(text));
            let polys = system.0.iter().map(|constraint| constraint.poly.clone()).collect();
            assert!(find_real_point(&system)?.is_some(), "{text}");
            assert_decomposed(&system, &Case::new(polys, 3)?.expect("the case is small"))
        });
    }
}

#[test]
fn finitely_many_solutions_are_all_listed() {
    checked(|| {
        for (text, count) in [("aa = 2, bb = 2", 4), ("aa = 2, bb = 2, ab > 0", 2), ("aa + bb = 0", 1), ("aa = -1", 0)]
        {
            let components = real_triangularize(&[System(constraints(text))], FULL)?.components;
            let points = components.iter().map(Component::points).collect::<Step<Vec<_>>>()?.concat();
            assert_eq!(points.len(), count, "{text}");
        }
        Ok(())
    });
}

#[test]
fn the_effective_border_is_where_the_number_of_solutions_changes() {
    checked(|| {
        let components = real_triangularize(&[System(constraints("acc + bc + 1 = 0"))], FULL)?.components;
        assert_eq!(components[0].border, crate::ccd::testing::polys("a, bb - 4a"));
        assert_eq!(components[0].effective_border()?, components[0].border[1..]);
        Ok(())
    });
}

#[test]
fn a_component_goes_only_if_it_lies_in_another() {
    checked(|| {
        for (first, second, count) in
            [("a > 0", "a > 1", 1), ("a > 0", "a = 1", 1), ("a > 0", "a = 0", 2), ("a > 0", "a > -1, a < 3", 2)]
        {
            let systems = [first, second].map(|text| System(constraints(text)));
            let mut components = real_triangularize(&systems, FULL)?.components;
            remove_redundant_components(&mut components)?;
            assert_eq!(components.len(), count, "{first} or {second}");
        }
        Ok(())
    });
}

#[test]
fn set_operations_agree_with_membership() {
    for_each_case(2, 15, |case, random| {
        let mut formulas = Formulas::default();
        let mut draw = || {
            let atoms: Vec<Formula> =
                case.constraints(random).iter().map(|atom| formulas.atom(&atom.poly, atom.signs)).collect();
            let rest = formulas.and(atoms[1..].iter().copied()).negated_if(random.bool());
            if random.bool() { formulas.and([atoms[0], rest]) } else { formulas.ite(atoms[0], rest, !rest) }
        };
        let sides = [draw(), draw()];
        let left = systems_of(&formulas, sides[0])?;
        let right = systems_of(&formulas, sides[1])?;
        let both = intersection(&left, &right)?;
        let rest = difference(&left, &right)?;
        let mut has_rest = false;
        for point in case.points() {
            let at = Assignment { point: point.clone(), ..Assignment::default() };
            let [in_left, in_right] = sides.map(|side| formulas.holds(side, &at).unwrap());
            assert_eq!(holders(&both, point) > 0, in_left && in_right);
            assert_eq!(holders(&rest, point) > 0, in_left && !in_right);
            has_rest |= in_left && !in_right;
        }
        assert!(right.is_empty() || is_included(&left, &right)? != has_rest);
        Ok(())
    });
}

fn as_systems(components: &[RegularSystem]) -> Vec<System> {
    let system = |component: &RegularSystem| {
        let equations = component.chain.polys().iter().map(|poly| Constraint::new(poly, Signs::EQ));
        System(equations.chain(component.nonzero.iter().map(|poly| Constraint::new(poly, Signs::NE))).collect())
    };
    components.iter().map(system).collect()
}

#[test]
fn complex_components_hold_the_real_solutions_and_can_be_made_disjoint() {
    for_each_case(3, 30, |case, random| {
        let mut constraint =
            |poly: &Poly| Constraint::new(poly, if random.u8(..3) == 0 { Signs::NE } else { Signs::EQ });
        let system = System(case.polys.iter().map(&mut constraint).collect());
        let components = complex_components(&system)?;
        let overlapping = as_systems(&components);
        let disjoint = as_systems(&mpd(components)?);
        for point in case.points() {
            assert_eq!(holders(&overlapping, point) > 0, system.holds(point)?);
            assert_eq!(holders(&disjoint, point), usize::from(system.holds(point)?));
        }
        Ok(())
    });
}

#[test]
fn the_recursive_decomposition_keeps_every_sign() {
    for_each_case(4, 5, |case, _| {
        let tree = cylindrical_decompose(&case.polys, case.dimension)?;
        let mut cells = Vec::new();
        make_semi_algebraic(&tree, case.dimension, &mut |cell| {
            cells.push(cell.clone());
            Ok(true)
        })?;
        for point in case.points() {
            let mut holders: Vec<_> = cells.iter().collect();
            for (level, var) in (0..case.dimension).map(Var::at).enumerate() {
                let mut is_inside: Map<usize, bool> = Map::default();
                holders.retain(|cell| {
                    *is_inside.entry(cell.index[level]).or_insert_with(|| {
                        let span = Stretch::from(&cell.extents[level]).span_over(var, point).unwrap();
                        span.contains(point.value(var)).unwrap()
                    })
                });
            }
            assert_eq!(holders.len(), 1);
            assert_eq!(signs_at(&case.polys, point), signs_at(&case.polys, &holders[0].sample));
        }
        Ok(())
    });
}
