//! Elimination is held against one decomposition at each point of a grid of parameters. On that grid
//! coefficients vanish, roots meet and discriminants are zero.

use super::virtual_substitution::{lower_degree, plans};
use super::*;
use crate::algebra::testing::poly;
use crate::algebra::{Signs, Var};
use crate::formula::Flag;
use crate::formula::testing::{RELATIONS, grid, pick};
use crate::scheduler::Random;

const C: Var = Var(2);
const D: Var = Var(3);

/// Of degree up to 2 in `c`.
const QUADRATICS: [&str; 14] = [
    "c",
    "c - a",
    "ac - b",
    "ac - bc + 1",
    "cc - a",
    "-cc + 2",
    "acc + b",
    "acc + bc",
    "acc + bc + 1",
    "bcc - ac - b",
    "cc - 2ac + aa",
    "cc - ac - bc + ab",
    "acc + 2ac + a",
    "a - b",
];
const HIGHER: [&str; 5] = ["ccc - a", "accc - bc", "cccc - 2acc + b", "accc + cc", "cccc - 4"];
const IN_TWO: [&str; 8] = ["c - d", "cd - a", "d - b", "dd - c", "ad + c", "cc + dd - 1", "c - a", "dd + b"];

/// A formula with so many leaves, each a constraint on one of `polys`.
fn formula(formulas: &mut Formulas, random: &mut Random, polys: &[&str], leaves: u32) -> Formula {
    if leaves == 1 {
        return formulas.atom(&poly(pick(random, polys)), pick(random, &RELATIONS));
    }
    let [left, right] = [leaves / 2, leaves - leaves / 2].map(|leaves| formula(formulas, random, polys, leaves));
    match random.u32(..6) {
        0 => formulas.xor(left, right),
        1 => formulas.or([left, right]),
        _ => formulas.and([left, right]),
    }
}

fn values(formulas: &Formulas, root: Formula, flags: u32) -> Vec<bool> {
    let value = |at| plain::truth_at(formulas, root, at).unwrap().unwrap();
    grid(&[-1, 0, 1, 2], 2, flags).iter().map(value).collect()
}

/// Returns the number of plans.
fn assert_each_plan_is_right(formulas: &mut Formulas, body: Formula, seed: u64) -> usize {
    let question = formulas.exists(&[C], body);
    let expected = values(formulas, question, 0);
    let plans = plans(formulas, body, &[C]).unwrap();
    for plan in &plans {
        let cases: Vec<Formula> = (0..plan.cases()).map(|number| plan.case(formulas, body, number).unwrap()).collect();
        assert!(cases.iter().rev().skip(1).all(|&case| !formulas.variables(case).contains(&C)));
        let any = formulas.or(cases);
        let answer = formulas.exists(&[C], any);
        assert_eq!(values(formulas, answer, 0), expected, "seed {seed}");
    }
    plans.len()
}

#[test]
fn a_sweep_in_either_direction_finds_every_solution() {
    for seed in 0..300 {
        let mut formulas = Formulas::default();
        let body = formula(&mut formulas, &mut Random::with_seed(seed), &QUADRATICS, 1 + seed as u32 % 4);
        assert!(assert_each_plan_is_right(&mut formulas, body, seed) >= 2);
    }
}

#[test]
fn the_roots_of_an_equation_go_into_any_degree() {
    let mut plans = 0;
    for seed in 0..150 {
        let mut formulas = Formulas::default();
        let mut random = Random::with_seed(seed);
        let equation = formulas.atom(&poly(pick(&mut random, &QUADRATICS)), Signs::EQ);
        let rest = formula(&mut formulas, &mut random, &HIGHER, 1 + seed as u32 % 2);
        let body = formulas.and([equation, rest]);
        plans += assert_each_plan_is_right(&mut formulas, body, seed);
    }
    assert!(plans > 100);
}

#[test]
fn a_power_stands_for_its_variable_only_over_its_range() {
    let families: [&[&str]; 3] = [
        &["cc - a", "cccc + bcc", "acc + 1"],
        &["ccc - a", "cccccc + bccc", "ccc"],
        &["cccc - a", "cccccc - b", "ccc"],
    ];
    let mut lowered = 0;
    for seed in 0..90 {
        let mut formulas = Formulas::default();
        let body = formula(&mut formulas, &mut Random::with_seed(seed), families[seed as usize % 3], 2);
        let lower = lower_degree(&mut formulas, body, C).unwrap();
        lowered += usize::from(lower != body);
        let [question, answer] = [body, lower].map(|body| formulas.exists(&[C], body));
        assert_eq!(values(&formulas, answer, 0), values(&formulas, question, 0), "seed {seed}");
    }
    assert!(lowered > 50);
}

/// Two quantifiers of any kinds, with parts that each can be pushed into, and at times a flag.
fn nested(formulas: &mut Formulas, seed: u64) -> Formula {
    let mut random = Random::with_seed(seed);
    let mut inner = formula(formulas, &mut random, &IN_TWO, 2);
    if seed.is_multiple_of(4) {
        let flag = formulas.flag(Flag(0));
        let otherwise = formula(formulas, &mut random, &IN_TWO, 1);
        inner = formulas.ite(flag, inner, otherwise);
    }
    let inner = formulas.exists(&[D], inner).negated_if(random.bool());
    let beside = formula(formulas, &mut random, &QUADRATICS, 1);
    let outer = formulas.and([inner, beside]).negated_if(random.bool());
    formulas.exists(&[C], outer).negated_if(random.bool())
}

#[test]
fn each_method_eliminates_alone() {
    for seed in 0..50 {
        let mut formulas = Formulas::default();
        let root = nested(&mut formulas, seed);
        let expected = values(&formulas, root, 1);
        for method in METHODS {
            let result = method.eliminate(&formulas, root, &Claims::default(), &Options::default()).unwrap();
            assert!(!result.formulas.has_quantifier(result.root));
            assert!(result.formulas.variables(result.root).iter().all(|&var| var < C));
            assert_eq!(values(&result.formulas, result.root, 1), expected, "{}, seed {seed}", method.name);
        }
    }
}

#[test]
fn the_shortest_equivalent_is_equivalent() {
    for seed in 50..80 {
        let mut formulas = Formulas::default();
        let root = nested(&mut formulas, seed);
        let mut result = shortest_equivalent(&formulas, root, &Options::default()).unwrap();
        assert_eq!(values(&result.formulas, result.root, 1), values(&formulas, root, 1), "seed {seed}");
        assert_eq!(plain::agrees_at_samples(&formulas, root, &result), Ok(true));
        result.root = !result.root;
        assert_eq!(plain::agrees_at_samples(&formulas, root, &result), Ok(false));
    }
}

/// The random examples are rational and small, so they miss all of these zeros.
#[test]
fn minimisation_keeps_what_no_sample_hits() {
    let polys = ["aa - 2", "bbb - 2", "aa + bb - 3", "a - 1000", "1000b - 1", "aa - 2bb"];
    for seed in 0..40 {
        let mut formulas = Formulas::default();
        let root = formula(&mut formulas, &mut Random::with_seed(seed), &polys, 5);
        let root = root.negated_if(seed % 2 == 0);
        let shorter = minimize::minimize(&mut formulas, root, &Options::default()).unwrap();
        assert!(formulas.written_size(shorter) <= formulas.written_size(root));
        // By cells, as minimisation proves its guess by the other search.
        let differ = formulas.xor(root, shorter);
        let ever_differ = formulas.exists(&[Var(0), Var(1)], differ);
        assert_eq!(plain::truth_at(&formulas, ever_differ, &Default::default()), Ok(Some(false)), "seed {seed}");
    }
}

/// The number of atoms after relaxation, which must keep the value on the grid.
fn relaxed_size(formulas: &mut Formulas, root: Formula) -> u64 {
    let mut shorter = root;
    relaxation::shorten(formulas, &mut shorter, &Options::default()).unwrap();
    assert_eq!(values(formulas, shorter, 0), values(formulas, root, 0));
    formulas.written_size(shorter)
}

#[test]
fn relaxation_takes_in_a_boundary_only_where_the_set_has_all_of_it() {
    let mut formulas = Formulas::default();
    let mut case = |first: &str, signs, second: &str| {
        let parts = [formulas.atom(&poly(first), signs), formulas.atom(&poly(second), Signs::GT)];
        formulas.and(parts)
    };
    let half_open = [case("a", Signs::GT, "b"), case("a", Signs::EQ, "b")];
    // Relaxed, the first case would have the line `a = 0` too, far from its closure.
    let with_stray_line = [case("aaa - aa", Signs::GT, "b"), case("a - 1", Signs::EQ, "b")];
    for (cases, size) in [(half_open, 2), (with_stray_line, 4)] {
        let root = formulas.or(cases);
        assert_eq!([root, !root].map(|root| relaxed_size(&mut formulas, root)), [size; 2]);
    }
    for seed in 0..200 {
        let polys = ["a", "b", "a - b", "ab", "aa + bb", "aaa - aa", "aa - b", "a - 1"];
        let root = formula(&mut formulas, &mut Random::with_seed(seed), &polys, 6);
        assert!(relaxed_size(&mut formulas, root) <= formulas.written_size(root));
    }
}

/// Quantifiers side by side and inside each other, under either polarity or both. They bind the same few variables again
/// and again, the parameters too.
fn side_by_side(formulas: &mut Formulas, random: &mut Random, depth: u32) -> Formula {
    if depth == 0 {
        return formula(formulas, random, &IN_TWO, 1);
    }
    let [left, right] = [depth - 1, random.u32(..depth)].map(|depth| side_by_side(formulas, random, depth));
    let body = if random.u32(..5) == 0 { formulas.xor(left, right) } else { formulas.and([left, right]) };
    let var = pick(random, &[Var(0), C, C, D, D]);
    formulas.exists(&[var], body.negated_if(random.bool())).negated_if(random.bool())
}

#[test]
fn scopes_give_what_the_prenex_form_gives() {
    let scopes = METHODS.iter().find(|method| method.name == "qe-scopes").unwrap();
    let mut varying = 0;
    for seed in 0..300 {
        let mut formulas = Formulas::default();
        let root = side_by_side(&mut formulas, &mut Random::with_seed(seed), 2 + seed as u32 % 2);
        let result = scopes.eliminate(&formulas, root, &Claims::default(), &Options::default()).unwrap();
        varying += usize::from(!result.root.is_constant());
        let mut random = Random::with_seed(seed);
        let points = grid(&[-1, 0, 1], 4, 0);
        for at in [0; 8].map(|_| &points[random.usize(..points.len())]) {
            let value = result.formulas.holds(result.root, at).unwrap();
            assert_eq!(plain::truth_at(&formulas, root, at), Ok(Some(value)), "seed {seed}");
        }
    }
    assert!(varying > 100, "{varying}");
}

/// A range lacks an end where a model escapes to infinity, or where a constraint is strict.
#[test]
fn a_range_has_just_the_ends_that_a_decomposition_gives_it() {
    let links = ["ac - 1", "acc + a - 1", "a - cd", "aa - 2c", "ac - d", "a - cc - dd"];
    let limits = ["cc + dd - 2", "cc - 1", "dd - 1", "cd - 1", "c - d", "c"];
    for seed in 0..300 {
        let mut formulas = Formulas::default();
        let mut random = Random::with_seed(seed);
        let link = formulas.atom(&poly(pick(&mut random, &links)), Signs::EQ);
        let limit = formulas.atom(&poly(pick(&mut random, &limits)), pick(&mut random, &[Signs::LE, Signs::LT]));
        let other = formula(&mut formulas, &mut random, &limits, 1 + seed as u32 % 2);
        let body = formulas.and([link, limit, other]);
        let range = ranges::range(&mut formulas, body, Var(0), &Options::default()).unwrap();
        let question = formulas.exists(&[C, D], body);
        let differ = formulas.xor(question, range);
        let ever_differ = formulas.exists(&[Var(0)], differ);
        assert_eq!(plain::truth_at(&formulas, ever_differ, &Default::default()), Ok(Some(false)), "seed {seed}");
    }
}
