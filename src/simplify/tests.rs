use super::*;
use crate::algebra::testing::poly;
use crate::algebra::{Map, Poly, Signs, Var};
use crate::formula::{Assignment, Flag, Formula, Formulas};
use crate::sat::testing::{
    RELATIONS, assert_stops_in_time, degenerate_poly, grid_assignment, is_satisfiable, linear_poly, one_of,
    random_formula,
};
use crate::scheduler::{Random, set_self_checks};

/// A formula, with the bounds and equations beside it that the steps feed on.
fn bounded_formula(random: &mut Random) -> (Formulas, Formula) {
    let (mut formulas, root) = random_formula(random);
    let mut parts = formulas.conjuncts(root);
    parts.truncate(random.usize(1..6));
    for _ in 0..random.usize(..4) {
        let var = Var(random.u32(..3));
        let bound = poly(one_of(random, &["a", "a", "a", "a-1", "a+1", "2a-1"])).rename(|_| var);
        parts.push(formulas.atom(&bound, one_of(random, &RELATIONS)));
    }
    for _ in 0..one_of(random, &[0, 0, 1, 2]) {
        parts.push(formulas.atom(&degenerate_poly(random, 3), Signs::EQ));
    }
    // Nested, so that constraints on one polynomial are not merged beforehand.
    let root = parts.into_iter().fold(Formula::TRUE, |all, part| formulas.and([all, part]));
    (formulas, root)
}

fn assert_keeps_every_value(rewrite: fn(&mut Formulas, Formula) -> Step<Formula>) {
    let mut random = Random::with_seed(1);
    let mut changed = 0;
    for round in 0..1000 {
        let (mut formulas, root) = bounded_formula(&mut random);
        let result = rewrite(&mut formulas, root).unwrap();
        changed += usize::from(result != root);
        for _ in 0..10 {
            let at = grid_assignment(&mut random, 3);
            assert_eq!(formulas.holds(result, &at), formulas.holds(root, &at), "round {round}");
        }
        let differ = formulas.xor(root, result);
        assert!(!is_satisfiable(&formulas, differ), "round {round}");
    }
    assert!(changed > 300);
}

#[test]
fn propagating_facts_gives_an_equivalent_formula() {
    assert_keeps_every_value(propagate);
}

#[test]
fn tidying_gives_an_equivalent_formula() {
    assert_keeps_every_value(tidy);
}

/// The result must be satisfiable if the input is, and each of its models must lead back to one.
fn assert_keeps_satisfiability(step: fn(&mut Simplifier) -> Step) {
    set_self_checks(true);
    let mut random = Random::with_seed(2);
    let mut restored = 0;
    for round in 0..1000 {
        let (formulas, root) = bounded_formula(&mut random);
        let mut simplifier = Simplifier::new(&formulas, root);
        step(&mut simplifier).unwrap();
        if simplifier.is_untouched() {
            continue;
        }
        let result = simplifier.root;
        assert_eq!(is_satisfiable(&simplifier.formulas, result), is_satisfiable(&formulas, root), "round {round}");
        for _ in 0..20 {
            let mut at = grid_assignment(&mut random, 3);
            if simplifier.formulas.holds(result, &at).unwrap() {
                simplifier.restore(&mut at).unwrap();
                assert!(formulas.holds(root, &at).unwrap(), "round {round}");
                restored += 1;
            }
        }
    }
    assert!(restored > 200);
}

#[test]
fn defining_flags_keeps_satisfiability() {
    assert_keeps_satisfiability(Simplifier::define_flags);
}

#[test]
fn solving_equations_keeps_satisfiability() {
    assert_keeps_satisfiability(|simplifier| simplifier.solve_equations(Effort::Gentle));
    assert_keeps_satisfiability(|simplifier| simplifier.solve_equations(Effort::Eager));
}

#[test]
fn removing_monotone_variables_keeps_satisfiability() {
    assert_keeps_satisfiability(Simplifier::remove_monotone);
}

#[test]
fn a_variable_is_unconstrained_only_where_its_coefficient_cannot_vanish() {
    for (bound, is_eliminated) in [(Signs::GT, true), (Signs::GE, false)] {
        let mut formulas = Formulas::default();
        let stated = [("b", bound), ("ab-1", Signs::GE), ("bb-b", Signs::EQ), ("b-1", Signs::NE)];
        let parts = stated.map(|(text, signs)| formulas.atom(&poly(text), signs));
        let root = formulas.and(parts);
        let mut simplifier = Simplifier::new(&formulas, root);
        simplifier.remove_monotone().unwrap();
        assert_eq!(!simplifier.formulas.variables(simplifier.root).contains(&Var(0)), is_eliminated);
        assert!(!is_satisfiable(&simplifier.formulas, simplifier.root));
    }
}

#[test]
fn factoring_atoms_keeps_satisfiability() {
    assert_keeps_satisfiability(Simplifier::factor_atoms);
}

#[test]
fn excluding_zeros_gives_an_equivalent_formula() {
    let mut random = Random::with_seed(5);
    let mut changed = 0;
    for round in 0..600 {
        let mut formulas = Formulas::default();
        let conjunct = one_of(&mut random, &["aa-b", "aa-bb-c", "aa+ab-c", "aaa-bc", "aa-2", "aa-ab", "aab-c+1"]);
        let parts = ["a", "b", "c", conjunct].map(|text| formulas.atom(&poly(text), one_of(&mut random, &RELATIONS)));
        let root = formulas.and(parts);
        let mut simplifier = Simplifier::new(&formulas, root);
        simplifier.exclude_zeros().unwrap();
        changed += usize::from(!simplifier.is_untouched());
        let differ = simplifier.formulas.xor(simplifier.input, simplifier.root);
        assert!(!is_satisfiable(&simplifier.formulas, differ), "round {round}");
    }
    assert!(changed > 15, "{changed}");
}

/// Each family has a scaling, which its last polynomials break or narrow. Some need a variable to be zero or negative.
#[test]
fn fixing_a_scale_keeps_satisfiability() {
    let families = [
        ["a", "b", "aa+bb-cc", "ab-cc", "a+b-2c", "aa-2bb", "a-2", "aa-b"],
        ["a", "c", "aa-b", "aaa-c", "bbb-cc", "ab+2c", "b-c", "ac-4"],
        ["a", "b", "ab-1", "c-3", "aabb-c", "abc+2", "a-3b", "cc-2"],
    ];
    let mut random = Random::with_seed(6);
    let mut changed = 0;
    for round in 0..900 {
        let mut formulas = Formulas::default();
        let mut atom =
            || formulas.atom(&poly(one_of(&mut random, &families[round % 3])), one_of(&mut random, &RELATIONS));
        let [a, b, c, d] = [(); 4].map(|()| atom());
        let clause = formulas.or([c, d]);
        let root = formulas.and([a, b, clause]);
        let mut simplifier = Simplifier::new(&formulas, root);
        simplifier.fix_scale().unwrap();
        changed += usize::from(!simplifier.is_untouched());
        assert_eq!(
            is_satisfiable(&simplifier.formulas, simplifier.root),
            is_satisfiable(&formulas, root),
            "round {round}"
        );
    }
    assert!(changed > 300, "{changed}");
}

#[test]
fn no_scaling_moves_an_integer() {
    let mut formulas = Formulas::default();
    let parts = [("a", Signs::GT), ("2b-a", Signs::EQ)].map(|(text, signs)| formulas.atom(&poly(text), signs));
    let root = formulas.and(parts);
    let mut simplifier = Simplifier::new(&formulas, root).over(&[Var(1)].into_iter().collect());
    simplifier.fix_scale().unwrap();
    assert!(simplifier.is_untouched());
}

#[test]
fn all_steps_together_keep_satisfiability() {
    assert_keeps_satisfiability(|simplifier| simplifier.run(Effort::Gentle));
    assert_keeps_satisfiability(|simplifier| simplifier.run(Effort::Eager));
}

#[test]
fn flags_that_define_one_another_leave_no_cycle() {
    let mut random = Random::with_seed(3);
    for _ in 0..500 {
        let mut formulas = Formulas::default();
        let flags: Vec<Formula> = (0..4).map(|number| formulas.flag(Flag(number))).collect();
        let mut definitions = Vec::new();
        for _ in 0..random.usize(2..5) {
            let [name, a, b] = [(); 3].map(|()| one_of(&mut random, &flags).negated_if(random.bool()));
            let value = if random.bool() { a } else { formulas.and([a, b]) };
            definitions.push(formulas.xor(name, value));
        }
        let root = formulas.and(definitions);
        let mut simplifier = Simplifier::new(&formulas, root);
        simplifier.define_flags().unwrap();
        for bits in 0..16 {
            let true_flags = (0..4).filter(|place| bits >> place & 1 == 1).map(Flag).collect();
            let mut at = Assignment { true_flags, ..Assignment::default() };
            let satisfies_result = simplifier.formulas.holds(simplifier.root, &at).unwrap();
            assert!(satisfies_result || !formulas.holds(root, &at).unwrap());
            simplifier.restore(&mut at).unwrap();
            assert_eq!(formulas.holds(root, &at).unwrap(), satisfies_result);
        }
    }
}

#[test]
fn a_denominator_keeps_its_sign_when_its_variable_is_solved_later() {
    let mut formulas = Formulas::default();
    let stated = [("b", Signs::LT), ("c", Signs::LT), ("ab-1", Signs::EQ), ("bcc+c-1", Signs::EQ), ("a+1", Signs::LT)];
    let parts = stated.map(|(text, signs)| formulas.atom(&poly(text), signs));
    let root = formulas.and(parts);
    let mut simplifier = Simplifier::new(&formulas, root);
    simplifier.solve_equations(Effort::Eager).unwrap();
    assert_eq!(simplifier.formulas.variables(simplifier.root), [Var(2)]);
    // For a negative c, b = (1 - c) / c^2 is positive.
    assert!(!is_satisfiable(&simplifier.formulas, simplifier.root));
}

#[test]
fn a_long_chain_of_sums_is_solved_although_its_estimates_explode() {
    let mut formulas = Formulas::default();
    let last = 300;
    let mut parts = vec![formulas.atom(&poly("aa-1"), Signs::GT)];
    for first in 0..last {
        let sum = poly("a-b-c").rename(|var| Var(first + var.0));
        parts.push(formulas.atom(&sum, Signs::EQ));
    }
    let root = formulas.and(parts);
    let mut simplifier = Simplifier::new(&formulas, root);
    simplifier.solve_equations(Effort::Eager).unwrap();
    let left = simplifier.formulas.variables(simplifier.root);
    assert!(left.len() <= 2);
    let mut model = Assignment::default();
    model.point.set_rational(left[0], 2.into()).unwrap();
    simplifier.restore(&mut model).unwrap();
    assert!(formulas.holds(root, &model).unwrap());
}

#[test]
fn components_share_nothing_and_leave_nothing_out() {
    let mut random = Random::with_seed(4);
    let mut split = 0;
    for _ in 0..300 {
        let mut formulas = Formulas::default();
        let mut parts = Vec::new();
        for _ in 0..5 {
            let atom = formulas.atom(&linear_poly(&mut random, 12), Signs::GT);
            let flag = formulas.flag(Flag(random.u32(..8))).negated_if(random.bool());
            parts.push(if random.bool() { atom } else { formulas.or([atom, flag]) });
        }
        let root = formulas.and(parts);
        let groups = components(&formulas, root);
        split += usize::from(groups.len() > 1);
        assert_eq!(formulas.and(groups.concat()), root);
        let mut variable_owners = Map::default();
        let mut flag_owners = Map::default();
        for group in groups {
            let part = formulas.and(group);
            assert!(formulas.variables(part).into_iter().all(|var| variable_owners.insert(var, part).is_none()));
            assert!(formulas.flags(part).into_iter().all(|flag| flag_owners.insert(flag, part).is_none()));
        }
    }
    assert!(split > 100);
}

#[test]
fn a_chain_of_facts_can_be_interrupted() {
    // Each pass learns the sign of one more variable.
    let mut formulas = Formulas::default();
    let mut parts = vec![formulas.atom(&poly("a"), Signs::GT)];
    for first in 0..500 {
        parts.push(formulas.atom(&poly("ab").rename(|var| Var(first + var.0)), Signs::GT));
    }
    let root = formulas.and(parts);
    assert_stops_in_time(1_000_000, || propagate(&mut formulas, root));
}

#[test]
fn tidying_leaves_very_deep_parts_as_they_are() {
    let deep = || {
        let mut formulas = Formulas::default();
        let mut root = Formula::TRUE;
        for level in 0..20_000 {
            let atom = formulas.atom(&Poly::variable(Var(level)), Signs::GT);
            root = formulas.and([atom, !root]);
        }
        assert_eq!(tidy(&mut formulas, root), Ok(root));
    };
    std::thread::Builder::new().stack_size(8 << 20).spawn(deep).unwrap().join().unwrap();
}
