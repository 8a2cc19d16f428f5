//! Each construction is held against plain evaluation, at all the points of a small grid.

use std::sync::Arc;

use super::testing::{DOMAIN, Generator, QUOTIENTS_BY_ZERO, RELATIONS, grid, pick, truth_value};
use super::*;
use crate::algebra::testing::poly;
use crate::algebra::{Fraction, Map, Poly, Rat, Real, Signs, Var};
use crate::scheduler::{Interrupted, Random};

/// Some are multiples of others, and they all vanish together.
const POLYS: [&str; 9] = ["a", "-2a", "b", "a - b", "3b - 3a", "ab", "c - a", "aa - c", "0"];

fn all_signs() -> impl Iterator<Item = Signs> {
    RELATIONS.into_iter().chain([Signs::NONE, Signs::ANY])
}

/// With quantifiers that range over the domain.
fn truth(formulas: &Formulas, formula: Formula, at: &Assignment) -> bool {
    let of = |part: &Formula| truth(formulas, *part, at);
    let value = match formulas.node(formula) {
        Node::Flag(flag) => at.true_flags.contains(flag),
        Node::Atom(atom) => atom.holds(&at.point).unwrap(),
        Node::And(parts) => parts.iter().all(of),
        Node::Ite([condition, then, otherwise]) => of(if of(condition) { then } else { otherwise }),
        Node::Exists(variables, body) => has_witness(variables, at, &|at| truth(formulas, *body, at)),
    };
    value != formula.is_negated()
}

fn has_witness(variables: &[Var], at: &Assignment, holds: &dyn Fn(&Assignment) -> bool) -> bool {
    let Some((&var, rest)) = variables.split_first() else { return holds(at) };
    let mut at = at.clone();
    DOMAIN.iter().any(|&value| {
        at.point.set_rational(var, Rat::from(value)).unwrap();
        has_witness(rest, &at, holds)
    })
}

/// Formulas in three variables and two flags, each made from earlier ones. Each comes with the
/// values that it should have at `points`, which are worked out without the graph.
struct Pool {
    formulas: Formulas,
    points: Vec<Assignment>,
    members: Vec<(Formula, Vec<bool>)>,
}

impl Pool {
    fn new(seed: u64) -> Self {
        let mut random = Random::with_seed(seed);
        let mut pool = Self { formulas: Formulas::default(), points: grid(&DOMAIN, 3, 2), members: Vec::new() };
        for flag in [Flag(0), Flag(1)] {
            let values = pool.points.iter().map(|at| at.true_flags.contains(&flag)).collect();
            pool.members.push((pool.formulas.flag(flag), values));
        }
        for _ in 0..7 {
            let poly = poly(pick(&mut random, &POLYS));
            let signs = pick(&mut random, &all_signs().collect::<Vec<_>>());
            let values = pool.points.iter().map(|at| signs.allows(at.point.sign(&poly).unwrap())).collect();
            pool.members.push((pool.formulas.atom(&poly, signs), values));
        }
        for _ in 0..16 {
            pool.connect(&mut random);
        }
        pool
    }

    fn connect(&mut self, random: &mut Random) {
        let [(p, ps), (q, qs), (r, rs)] = [(); 3].map(|()| {
            let (formula, values) = pick(random, &self.members);
            let flip = random.bool();
            (formula.negated_if(flip), values.iter().map(|&value| value != flip).collect::<Vec<_>>())
        });
        let (formula, meaning): (Formula, fn(bool, bool, bool) -> bool) = match random.u32(..4) {
            0 => (self.formulas.and([p, q, r]), |p, q, r| p && q && r),
            1 => (self.formulas.or([p, q]), |p, q, _| p || q),
            2 => (self.formulas.xor(p, q), |p, q, _| p != q),
            _ => (self.formulas.ite(p, q, r), |p, q, r| if p { q } else { r }),
        };
        self.members.push((formula, (0..ps.len()).map(|place| meaning(ps[place], qs[place], rs[place])).collect()));
    }

    fn values(&self, formula: Formula) -> Vec<bool> {
        self.points.iter().map(|at| self.formulas.holds(formula, at).unwrap()).collect()
    }
}

#[test]
fn connectives_keep_their_meaning() {
    for seed in 0..40 {
        let mut pool = Pool::new(seed);
        for (formula, values) in pool.members.clone() {
            assert_eq!(pool.values(formula), values, "seed {seed}");
            let conjunction = pool.formulas.and(pool.formulas.conjuncts(formula));
            let disjunction = pool.formulas.or(pool.formulas.disjuncts(formula));
            let mut other = Formulas::default();
            let copy = other.import(&pool.formulas, formula);
            for same in [conjunction, disjunction, pool.formulas.import(&other, copy)] {
                assert!(same == formula || pool.values(same) == values, "seed {seed}");
            }
        }
    }
}

/// The images are leaves that get replaced too, so a second replacement would show.
#[test]
fn leaves_are_replaced_all_at_once() {
    let rotated = |var: Var| Var((var.0 + 1) % 3);
    for seed in 0..40 {
        let mut pool = Pool::new(seed);
        let [p, q] = [Flag(0), Flag(1)].map(|flag| pool.formulas.flag(flag));
        for (formula, values) in pool.members.split_off(15) {
            let renamed = pool.formulas.rename(formula, rotated).unwrap();
            let mapped = pool.formulas.map_polys(formula, |poly| Ok(poly.rename(rotated))).unwrap();
            let swapped = pool.formulas.replace(renamed, &Map::from_iter([(p, !q), (q, p)])).unwrap();
            for (at, &value) in pool.points.iter().zip(&values) {
                let mut moved = at.clone();
                for var in (0..3).map(Var) {
                    moved.point.set(rotated(var), at.point.value(var)).unwrap();
                }
                assert_eq!(truth(&pool.formulas, renamed, &moved), value, "seed {seed}");
                assert_eq!(truth(&pool.formulas, mapped, &moved), value, "seed {seed}");
                moved.set_flag(Flag(1), !at.true_flags.contains(&Flag(0)));
                moved.set_flag(Flag(0), at.true_flags.contains(&Flag(1)));
                assert_eq!(truth(&pool.formulas, swapped, &moved), value, "seed {seed}");
            }
        }
    }
}

#[test]
fn what_images_collapse_or_merge_to_is_not_replaced_again() {
    let mut formulas = Formulas::default();
    let [p, q] = [Flag(0), Flag(1)].map(|flag| formulas.flag(flag));
    let root = formulas.and([p, q]);
    let [above, below, zero] = [Signs::GE, Signs::LE, Signs::EQ].map(|signs| formulas.atom(&poly("a"), signs));
    let merging = Map::from_iter([(p, above), (q, below), (zero, Formula::FALSE)]);
    assert_eq!(formulas.replace(root, &merging), Ok(zero));
    let quantified = formulas.exists(&[Var(0)], zero);
    let collapsing = Map::from_iter([(p, Formula::TRUE), (q, quantified), (quantified, Formula::FALSE)]);
    assert_eq!(formulas.replace(root, &collapsing), Ok(quantified));
}

#[test]
fn a_formula_is_monotone_in_a_leaf_of_one_polarity() {
    for seed in 0..40 {
        let mut pool = Pool::new(seed);
        let flag = pool.formulas.flag(Flag(0));
        for (formula, _) in pool.members.split_off(15) {
            let polarity = pool.formulas.polarities(formula).get(&flag).copied().unwrap_or_default();
            let [over, under] = [Formula::TRUE, Formula::FALSE].map(|image| {
                let settle = |_: &mut Formulas, leaf: Formula| Ok(if leaf.positive() == flag { image } else { leaf });
                pool.formulas.rewrite_by_polarity(formula, settle).unwrap()
            });
            for at in grid(&DOMAIN, 3, 2).iter_mut().filter(|at| !at.true_flags.contains(&Flag(0))) {
                let without = truth(&pool.formulas, formula, at);
                at.set_flag(Flag(0), true);
                let with = truth(&pool.formulas, formula, at);
                assert!(polarity.positive || with <= without, "seed {seed}");
                assert!(polarity.negative || with >= without, "seed {seed}");
                assert!(truth(&pool.formulas, over, at) >= (with || without), "seed {seed}");
                assert!(truth(&pool.formulas, under, at) <= (with && without), "seed {seed}");
            }
        }
    }
}

#[test]
fn the_reasons_of_a_value_are_enough_for_it() {
    for seed in 0..30 {
        let pool = Pool::new(seed);
        for (formula, values) in &pool.members[20..] {
            let circuit = Circuit::new(&pool.formulas, *formula);
            for (place, at) in pool.points.iter().enumerate().step_by(5) {
                let mut partial = at.clone();
                partial.point.unset(Var::at(place % 4));
                let Some(Implicant { value, polys: reasons }) = circuit.decide(&partial).unwrap() else {
                    assert!(place % 4 < 3, "a whole point decides");
                    continue;
                };
                assert!(reasons.iter().all(|poly| poly.degree(Var::at(place % 4)) == 0));
                for (other, &other_value) in pool.points.iter().zip(values) {
                    let has_same_signs = reasons.iter().all(|poly| other.point.sign(poly) == at.point.sign(poly));
                    assert!(
                        !has_same_signs || other.true_flags != at.true_flags || other_value == value,
                        "seed {seed}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_sign_of_a_product_is_said_by_its_factors() {
    let products: [&[&str]; 10] = [
        &["abc"],
        &["aabbbc"],
        &["-aabb"],
        &["a", "-a", "b"],
        &["aa - bb", "b - a"],
        &["aaa + bbb", "-c", "c - a"],
        &["aa - 2ab + bb", "-3"],
        &["a", "0"],
        &["-2", "-3"],
        &[],
    ];
    let mut formulas = Formulas::default();
    for texts in products {
        let polys: Vec<Poly> = texts.iter().map(|text| poly(text)).collect();
        let product = Poly::product(&polys).unwrap();
        for signs in all_signs() {
            let atom = formulas.factored_atom(&polys.iter().collect::<Vec<_>>(), signs).unwrap();
            for at in grid(&[-2, -1, 0, 1], 3, 0) {
                assert_eq!(truth(&formulas, atom, &at), signs.allows(at.point.sign(&product).unwrap()), "{texts:?}");
            }
        }
    }
}

/// Each quantified part comes in twice, in both polarities and at two depths, and one variable is both
/// free and bound. The laws of prenexing hold over any domain.
#[test]
fn a_prenex_form_is_equivalent() {
    fn value(formulas: &Formulas, blocks: &[Vec<Var>], matrix: Formula, at: &Assignment) -> bool {
        let Some((block, inner)) = blocks.split_first() else { return truth(formulas, matrix, at) };
        has_witness(block, at, &|at| !value(formulas, inner, !matrix, at))
    }
    let mut compared = 0;
    for seed in 0..150 {
        let Pool { mut formulas, members, .. } = Pool::new(seed);
        let mut random = Random::with_seed(seed);
        let mut any = || pick(&mut random, &members).0.negated_if(random.bool());
        let [first, second, third, fourth] = [(); 4].map(|()| any());
        let mut flipped = |formula: Formula| formula.negated_if(random.bool());
        let inner = flipped(formulas.exists(&[Var(2)], first));
        let body = if seed % 2 == 0 { formulas.or([inner, second]) } else { formulas.and([inner, second]) };
        let outer = flipped(formulas.exists(&[Var::at(seed as usize % 3)], body));
        let guarded = formulas.and([flipped(inner), third]);
        let root = match seed % 5 {
            0 => formulas.ite(inner, outer, fourth),
            1 => formulas.ite(fourth, outer, guarded),
            2 => formulas.xor(outer, fourth),
            _ => formulas.or([guarded, outer]),
        };
        let root = flipped(root);
        for most_blocks in [1, 2, usize::MAX] {
            let Prenex { blocks, matrix } = formulas.prenex(root, most_blocks, Var(3)).unwrap();
            assert!(blocks.len() <= most_blocks);
            assert!(most_blocks < usize::MAX || !formulas.has_quantifier(matrix));
            assert!(blocks.concat().iter().all(|&var| var >= Var(3)));
            compared += usize::from(!blocks.is_empty());
            for at in grid(&DOMAIN, 3, 2).iter().step_by(7) {
                assert_eq!(value(&formulas, &blocks, matrix, at), truth(&formulas, root, at), "seed {seed}");
            }
        }
    }
    assert!(compared > 200);
}

#[test]
fn fractions_keep_their_value_where_they_have_one() {
    let texts = ["a", "-2a", "aa - bb", "b - a", "6", "-4", "2ab + 2b", "a + 1"];
    let value = |fraction: &Fraction, at: &Assignment| {
        assert!(fraction.denominator.leading_sign().is_gt());
        at.point.quotient(&fraction.numerator, &fraction.denominator).unwrap().as_rational().unwrap().clone()
    };
    let mut random = Random::with_seed(0);
    for _ in 0..100 {
        let polys = [(); 4].map(|()| Fraction::of_poly(poly(pick(&mut random, &texts))));
        let [first, second] = [0, 2].map(|place| polys[place].times(&polys[place + 1].reciprocal()).unwrap());
        let sum = Fraction::sum(&[&first, &second.negated(), &first]).unwrap();
        let product = first.times(&second).unwrap();
        for at in grid(&[-2, 0, 1], 2, 0) {
            let [p, q, r, s] = polys.each_ref().map(|poly| value(poly, &at));
            if !q.is_zero() && !s.is_zero() {
                let [first, second] = [&p / &q, &r / &s];
                assert_eq!(value(&sum, &at), &(&first + &first) - &second);
                assert_eq!(value(&product, &at), &first * &second);
            }
        }
    }
    let high = Fraction::of_poly(Poly::variable(Var(0)).pow(40_000).unwrap());
    assert_eq!(high.times(&high), Err(Interrupted));
}

/// The lowered formula lies between its two approximations whatever `t / 0` is, and is exact for 0.
fn assert_lowering_encloses(generator: &Generator, root: TermId, seed: u64) {
    let terms = &generator.terms;
    let mut lowering = Lowering::exact();
    lowering.declare(terms, &generator.symbols);
    let formula = lowering.lower(terms, &[root]).unwrap()[0];
    let over = lowering.over_approximation(formula).unwrap();
    let under = lowering.under_approximation(formula).unwrap();
    let at_zero = lowering.with_zero_quotients(formula).unwrap();
    assert!(lowering.definitions.is_empty());
    assert!(generator.divides || over == under);
    for at in grid(&DOMAIN, 2, 1) {
        let world = generator.world(&at);
        let values = QUOTIENTS_BY_ZERO.map(|by_zero| world.holds(terms, root, &by_zero));
        assert_eq!(truth(&lowering.formulas, at_zero, &at), values[0], "seed {seed}");
        assert!(truth(&lowering.formulas, over, &at) >= values.contains(&true), "seed {seed}");
        assert!(truth(&lowering.formulas, under, &at) <= !values.contains(&false), "seed {seed}");
    }
}

#[test]
fn lowering_keeps_the_meaning_of_a_term() {
    for seed in 0..600 {
        let mut generator = Generator::new(seed);
        let root = generator.term(Sort::Bool, 4);
        assert_lowering_encloses(&generator, root, seed);
    }
}

/// Bodies are made of two bound Booleans, of comparisons whose dividends those choose, and of
/// quantified formulas over the same comparisons.
#[test]
fn an_undefined_comparison_has_one_meaning() {
    for seed in 0..600 {
        let mut generator = Generator::new(4 * seed + 3);
        let Generator { terms, random, .. } = &mut generator;
        let flags = [(); 2].map(|()| terms.bound_symbol(Sort::Bool));
        let [zero, one, two] = [0, 1, 2].map(|number| terms.number(Rat::from(number)));
        let mut parts = flags.to_vec();
        for flag in flags {
            let dividend = terms.apply(Op::Ite, &[flag, one, two]);
            let quotient = terms.apply(Op::Divide, &[dividend, zero]);
            parts.push(terms.apply(Op::Compare(Signs::GT), &[quotient, zero]));
        }
        for _ in 0..5 {
            let arguments = [parts[parts.len() - 1], pick(random, &parts)];
            let mut part = terms.apply(pick(random, &[Op::Xor, Op::Xor, Op::And, Op::Or]), &arguments);
            if random.bool() {
                part = terms.quantify(random.bool(), &[pick(random, &flags)], part);
            }
            parts.push(part);
        }
        let root = terms.quantify(random.bool(), &flags, parts[parts.len() - 1]);
        assert_lowering_encloses(&generator, root, seed);
    }
}

fn rational(value: &Option<Value>) -> Rat {
    match value.as_ref().unwrap() {
        Value::Bool(truth) => truth_value(*truth),
        Value::Real(number) => number.minimal().unwrap().as_rational().unwrap().clone(),
        _ => unreachable!("the generator has only Booleans and reals"),
    }
}

#[test]
fn a_model_evaluates_by_the_book() {
    let by_zero = |dividend: &Rat| Rat::from(if *dividend == Rat::ONE { 7 } else { 0 });
    for seed in 0..100 {
        let mut generator = Generator::new(4 * seed + 1);
        let roots = [Sort::Real, Sort::Bool].map(|sort| generator.term(sort, 4));
        let terms = &generator.terms;
        for world in generator.worlds() {
            let entry = |(&symbol, value): (&TermId, &Rat)| match terms.sort(symbol) {
                Sort::Bool => (terms.as_symbol(symbol).unwrap(), Value::Bool(true)),
                _ => (terms.as_symbol(symbol).unwrap(), Value::Real(value.clone().into())),
            };
            // What is left out is zero or false.
            let mut model = Model::new(world.0.iter().filter(|entry| !entry.1.is_zero()).map(entry).collect());
            model.complete(&Op::Divide, Rat::ONE.into(), Rat::from(7).into()).unwrap();
            let values: Vec<Rat> = model.evaluate(terms, &roots).unwrap().iter().map(rational).collect();
            assert_eq!(values, roots.map(|root| world.value(terms, root, &by_zero)), "seed {seed}");
        }
    }
}

/// Three names of one irrational number are three coordinates, so no identity shows in the expression.
#[test]
fn a_model_sees_through_irrational_disguises() {
    let mut terms = Terms::default();
    let square = poly("aa - 2").to_dense();
    let root = Real::roots_of(&square).unwrap().remove(1);
    let [x, y] = [(); 2].map(|()| terms.free_symbol(Sort::Real));
    let z = terms.apply(Op::Root(Arc::new(square), 1), &[]);
    let values = [x, y].map(|symbol| (terms.as_symbol(symbol).unwrap(), Value::Real(root.clone())));
    let mut model = Model::new(values.into_iter().collect());
    model.complete(&Op::Divide, root, Rat::from(7).into()).unwrap();

    let minus_y = terms.apply(Op::Negate, &[y]);
    let zero = terms.apply(Op::Add, &[x, minus_y]);
    let two = terms.apply(Op::Multiply, &[x, z]);
    let sum = terms.apply(Op::Add, &[x, y, z]);
    let table = [
        (terms.apply(Op::Divide, &[z, zero]), Rat::from(7)),
        (terms.apply(Op::Divide, &[zero, zero]), Rat::ZERO),
        (terms.apply(Op::Divide, &[x, minus_y]), Rat::from(-1)),
        (terms.apply(Op::Divide, &[two, zero]), Rat::ZERO),
        (terms.equal(x, z), Rat::ONE),
        // This expression is too large to be kept.
        (terms.apply(Op::Power(28), &[sum]), Rat::from(18).pow(14)),
    ];
    for (term, value) in table {
        assert_eq!(rational(&model.evaluate(&terms, &[term]).unwrap()[0]), value);
    }
}

#[test]
fn a_model_is_confirmed_by_what_can_be_evaluated() {
    let mut terms = Terms::default();
    let x = terms.free_symbol(Sort::Real);
    let bound = terms.bound_symbol(Sort::Bool);
    let quantified = terms.quantify(false, &[bound], bound);
    let quotient = terms.apply(Op::Divide, &[x, x]);
    let divides = terms.equal(quotient, x);
    let falsehood = terms.truth(false);
    let over_nothing = terms.quantify(true, &[], falsehood);
    let divides_by_zero = |root: TermId| {
        let confirmed = Arc::new(Model::default()).confirm(&terms, &[root]).unwrap();
        confirmed.map(|model| model.partial_functions.contains(&Op::Divide))
    };
    assert_eq!([quantified, divides, over_nothing].map(divides_by_zero), [Some(false), Some(true), None]);
}
