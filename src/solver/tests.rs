//! Queries are held against trying all values, on terms whose variables have only three.

use std::sync::Arc;

use super::optimization::{Target, compared, optimize};
use super::*;
use crate::algebra::testing::poly;
use crate::algebra::{Point, Poly, Rat, Real, Sign, Signs, Var};
use crate::cad::LabelledCell;
use crate::engines::Verdict;
use crate::formula::testing::{DOMAIN, Generator, QUOTIENTS_BY_ZERO, RELATIONS, World, grid, pick, truth_value};
use crate::formula::{Assignment, Flag, Formula, Formulas, Model, Op, Sort, TermId, Terms, Value};
use crate::options::Options;
use crate::scheduler::{Random, Stop, set_self_checks};

/// A session that checks itself, with the terms made so far, and its reals kept to the domain.
fn session_for(generator: &mut Generator) -> Session {
    let ranges = [0, 1].map(|place| generator.is_in_domain(generator.symbols[place]));
    let mut session = session_with(&generator.terms);
    for range in ranges {
        session.assert(range, None);
    }
    session
}

fn session_with(terms: &Terms) -> Session {
    let mut session = Session::default();
    session.options.set("self-check", "true").unwrap();
    session.limits.work = Some(20_000_000_000);
    *session.terms_mut() = terms.clone();
    session
}

fn rational(number: &Real) -> Option<Rat> {
    number.minimal().unwrap().as_rational().cloned()
}

fn world_of(model: &Model, generator: &Generator) -> World {
    let values = model.evaluate(&generator.terms, &generator.symbols).unwrap();
    let plain = values.into_iter().map(|value| match value.unwrap() {
        Value::Bool(truth) => truth_value(truth),
        Value::Real(number) => rational(&number).unwrap(),
        _ => unreachable!("the generator has only Booleans and reals"),
    });
    World(generator.symbols.into_iter().zip(plain).collect())
}

/// With divisions, this may miss a solution.
fn solutions(generator: &Generator, roots: &[TermId]) -> Vec<World> {
    let mut worlds = generator.worlds();
    worlds.retain(|world| {
        QUOTIENTS_BY_ZERO.iter().any(|by_zero| roots.iter().all(|&root| world.holds(&generator.terms, root, by_zero)))
    });
    worlds
}

fn assert_is_model(model: &Model, generator: &Generator, roots: &[TermId], seed: u64) {
    let world = world_of(model, generator);
    let all_hold =
        |by_zero: &dyn Fn(&Rat) -> Rat| roots.iter().all(|&root| world.holds(&generator.terms, root, by_zero));
    if model.partial_functions.is_empty() {
        assert!(QUOTIENTS_BY_ZERO.iter().all(|by_zero| all_hold(by_zero)), "seed {seed}");
    }
    let number = |value: &Value| if let Value::Real(number) = value { rational(number) } else { None };
    let rows = model.tables.get(&Op::Divide).into_iter().flat_map(|table| table.rows());
    let entries = rows.map(|row| number(&row.arguments[0]).zip(number(&row.result)));
    if let Some(table) = entries.collect::<Option<Vec<_>>>() {
        let by_zero = |dividend: &Rat| {
            let entry = table.iter().find(|(known, _)| known == dividend);
            entry.map(|(_, quotient)| quotient.clone()).unwrap_or_default()
        };
        assert!(all_hold(&by_zero), "seed {seed}");
    }
}

/// Asks, and holds the answer against all values.
fn checked(session: &mut Session, generator: &Generator, assumptions: &[TermId], seed: u64) -> Answer {
    let asserted = session.assertions().iter().map(|assertion| assertion.term);
    let roots: Vec<TermId> = asserted.chain(assumptions.iter().copied()).collect();
    let answer = session.check(assumptions);
    match &answer {
        Answer::Sat(solution) => assert_is_model(&solution.model, generator, &roots, seed),
        Answer::Unsat => assert!(solutions(generator, &roots).is_empty(), "seed {seed}"),
        Answer::Unknown(stop) => {
            assert!(*stop == Stop::Incomplete && generator.divides && generator.quantifies, "seed {seed}: {stop:?}");
        }
    }
    assert_eq!(counted(session, "internal-errors"), 0, "seed {seed}");
    answer
}

fn counted(session: &Session, event: &str) -> u64 {
    session.statistics.entries().iter().filter(|entry| entry.0.ends_with(event)).map(|entry| entry.1).sum()
}

#[test]
fn a_verdict_agrees_with_trying_all_values() {
    let mut satisfiable = 0;
    let mut unsatisfiable = 0;
    for seed in 0..300 {
        let mut generator = Generator::new(seed);
        let mut roots = vec![generator.term(Sort::Bool, 4), generator.term(Sort::Bool, 3)];
        if generator.quantifies {
            roots.push(generator.quantified(4));
        }
        let mut session = session_for(&mut generator);
        match checked(&mut session, &generator, &roots, seed) {
            Answer::Sat(_) => satisfiable += 1,
            Answer::Unsat => unsatisfiable += 1,
            Answer::Unknown(_) => {}
        }
    }
    assert!(satisfiable > 60 && unsatisfiable > 60, "{satisfiable} and {unsatisfiable}");
}

/// On small inputs elimination wins the race, so its rival is asked alone.
#[test]
fn one_decomposition_decides_and_leaves_a_model() {
    let mut verdicts = [0; 2];
    for seed in 0..200 {
        let mut generator = Generator::new(4 * seed + 2);
        let [x, y, flag] = generator.symbols;
        let mut roots = vec![generator.quantified(4), generator.quantified(3), flag];
        roots.extend([x, y].map(|real| generator.is_in_domain(real)));
        let mut set = Enclosure::of(&generator.terms, &roots, &generator.symbols).unwrap().inside();
        let flag = set.formulas.flag(Flag(0));
        set.root = set.formulas.replace(set.root, &[(flag, Formula::TRUE)].into_iter().collect()).unwrap();
        match quantifiers::by_decomposition(set, Var(2)).unwrap() {
            Some(Verdict::Sat(mut model)) => {
                model.set_flag(Flag(0), true);
                let world = generator.world(&model);
                let holds = |&root: &TermId| world.holds(&generator.terms, root, &QUOTIENTS_BY_ZERO[0]);
                assert!(roots.iter().all(holds), "seed {seed}");
                verdicts[0] += 1;
            }
            Some(Verdict::Unsat(_)) => {
                assert!(solutions(&generator, &roots).is_empty(), "seed {seed}");
                verdicts[1] += 1;
            }
            None => {}
        }
    }
    assert!(verdicts.iter().all(|&count| count >= 10), "{verdicts:?}");
}

#[test]
fn a_quotient_by_zero_depends_on_its_dividend_and_on_nothing_else() {
    let mut terms = Terms::default();
    let [x, y, divisor] = [(); 3].map(|()| terms.free_symbol(Sort::Real));
    let bound = terms.bound_symbol(Sort::Real);
    let zero = terms.number(Rat::ZERO);
    let [of_x, of_y, of_any] = [[x, zero], [y, divisor], [bound, zero]].map(|pair| terms.apply(Op::Divide, &pair));
    let [by_zero, same_dividend, is_zero] = [(divisor, zero), (x, y), (of_any, zero)].map(|(a, b)| terms.equal(a, b));
    let differ = terms.apply(Op::Compare(Signs::NE), &[of_x, of_y]);
    let all_are_zero = terms.quantify(true, &[bound], is_zero);
    let answer = |roots: &[TermId]| session_with(&terms).check(roots);
    assert!(matches!(answer(&[differ, by_zero]), Answer::Sat(_)));
    assert!(matches!(answer(&[differ, same_dividend]), Answer::Sat(_)));
    assert!(matches!(answer(&[differ, by_zero, same_dividend]), Answer::Unsat));
    // The quotients inside a quantifier and those outside it are one function.
    assert!(matches!(answer(&[differ, by_zero, all_are_zero]), Answer::Unsat | Answer::Unknown(Stop::Incomplete)));
}

/// The same few terms and their negations come and go, so anything stale would contradict.
#[test]
fn no_answer_depends_on_earlier_queries() {
    let mut reused = 0;
    for seed in 0..40 {
        let mut generator = Generator::new(seed);
        let mut formulas: Vec<TermId> = (0..5).map(|_| generator.term(Sort::Bool, 3)).collect();
        formulas.extend(formulas.clone().into_iter().map(|formula| generator.terms.not(formula)));
        let mut session = session_for(&mut generator);
        let mut random = Random::with_seed(seed);
        for _ in 0..60 {
            match random.u32(..6) {
                _ if session.depth() == 0 => session.push(random.u64(1..=3), 0),
                0 => session.push(random.u64(..=2), 0),
                1 => _ = session.pop(random.u64(..=2)),
                2 | 3 => session.assert(pick(&mut random, &formulas), None),
                _ => {
                    let assumptions: Vec<TermId> = (0..random.u32(..3)).map(|_| pick(&mut random, &formulas)).collect();
                    if let Answer::Unsat = checked(&mut session, &generator, &assumptions, seed) {
                        session.pop(1);
                    }
                }
            }
        }
        reused += counted(&session, "models-reused");
    }
    assert!(reused > 50);
}

#[test]
fn a_rejected_assertion_forbids_sat_until_its_scope_ends() {
    let mut session = session_with(&Terms::default());
    session.priority = Priority::Box;
    session.push(2, 0);
    session.note_rejected_assertion();
    assert!(matches!(session.check(&[]), Answer::Unknown(Stop::Incomplete)));
    assert!(matches!(session.check(&[]), Answer::Unknown(Stop::Incomplete)));
    session.pop(1);
    assert!(matches!(session.check(&[]), Answer::Sat(_)));
    session.reset_assertions();
    assert!(session.answer().is_none() && session.depth() == 0 && session.priority == Priority::Box);
}

#[test]
fn a_core_is_unsatisfiable_and_has_nothing_to_spare() {
    let mut cores = 0;
    for seed in (0..80).step_by(2) {
        let mut generator = Generator::new(seed);
        let mut formulas: Vec<TermId> = (0..6).map(|_| generator.term(Sort::Bool, 3)).collect();
        formulas.push(formulas[0]);
        let mut session = session_for(&mut generator);
        let (named, assumptions) = formulas.split_at(4);
        for (number, &formula) in named.iter().enumerate() {
            session.assert(formula, Some(number.to_string().into()));
        }
        checked(&mut session, &generator, assumptions, seed);
        let Some(core) = session.core() else { continue };
        let mut kept: Vec<TermId> = core.labels.iter().map(|label| named[label.parse::<usize>().unwrap()]).collect();
        kept.extend(core.assumptions.iter().map(|&number| assumptions[number]));
        assert!(solutions(&generator, &kept).is_empty(), "seed {seed}");
        for place in 0..kept.len() {
            let rest = [&kept[..place], &kept[place + 1..]].concat();
            assert!(!solutions(&generator, &rest).is_empty(), "seed {seed}");
        }
        cores += 1;
    }
    assert!(cores > 15);
}

#[test]
fn optima_agree_with_trying_all_values() {
    for seed in (0..80).step_by(2) {
        let mut generator = Generator::new(seed);
        let root = generator.term(Sort::Bool, 3);
        let [first, second] = [(); 2].map(|()| generator.term(Sort::Real, 2));
        // The last pulls against the first, so that the two priorities differ.
        let goals = [(first, Sign::Greater), (second, Sign::Less), (first, Sign::Less)];
        for priority in [Priority::Lexicographic, Priority::Box] {
            let mut session = session_for(&mut generator);
            session.priority = priority;
            session.assert(root, None);
            for (term, better) in goals {
                session.add_objective(term, better, String::new());
            }
            let Answer::Sat(solution) = checked(&mut session, &generator, &[], seed) else { continue };
            assert_eq!(solution.optima.len(), goals.len());
            let mut worlds = solutions(&generator, &[root]);
            for ((term, better), optimum) in goals.into_iter().zip(&solution.optima) {
                let value = |world: &World| world.value(&generator.terms, term, &QUOTIENTS_BY_ZERO[0]);
                let values = worlds.iter().map(value);
                let best = if better.is_gt() { values.max() } else { values.min() };
                assert!(matches!(optimum, Optimum::Attained(found) if rational(found) == best), "seed {seed}");
                if priority == Priority::Lexicographic {
                    assert_eq!(Some(value(&world_of(&solution.model, &generator))), best, "seed {seed}");
                    worlds.retain(|world| Some(value(world)) == best);
                }
            }
        }
    }
}

/// With asymptotes, tangencies, a cusp, an isolated point and irrational extremes.
const CURVES: [&str; 9] =
    ["ab - 1", "aa + bb - 2", "b - 1", "b", "bb - aaa", "aa + bb", "aa - 2", "abb + a - 1", "a + b - 2"];

fn region(formulas: &mut Formulas, seed: u64) -> Formula {
    let mut random = Random::with_seed(seed);
    let [p, q, r] = [(); 3].map(|()| formulas.atom(&poly(pick(&mut random, &CURVES)), pick(&mut random, &RELATIONS)));
    let rest = if random.bool() { formulas.or([q, r]) } else { formulas.and([q, r]) };
    formulas.and([p, rest])
}

#[test]
fn an_optimum_is_the_end_of_the_projection() {
    let options = Options::default();
    let mut kinds = [0; 3];
    set_self_checks(true);
    for seed in 0..150 {
        let mut formulas = Formulas::default();
        let root = region(&mut formulas, seed);
        let Some(Verdict::Sat(mut model)) = strategy::decide(&formulas, root, &options).unwrap() else { continue };
        let var = Var(seed as u32 % 2);
        let better = if seed % 4 < 2 { Sign::Greater } else { Sign::Less };
        let optimum = optimize(&mut formulas, root, Target { var, better }, &mut model, &options, &|_| Ok(())).unwrap();
        assert_eq!(formulas.holds(root, &model), Ok(true));
        let mut reaches = |value: &Real, signs: Signs| {
            let bound = compared(&mut formulas, var, value, signs).unwrap();
            let both = formulas.and([root, bound]);
            plain::is_satisfiable(&formulas, both).unwrap()
        };
        let step = Rat::from(better as i64);
        match &optimum {
            Optimum::Attained(value) => {
                assert!(model.point.value(var).compare(value).unwrap().is_eq(), "seed {seed}");
                assert!(!reaches(value, Signs::only(better)), "seed {seed}");
                kinds[0] += 1;
            }
            Optimum::Approached(value) => {
                let near = &value.bounds(40).unwrap().low - &(&step / &Rat::from(1_000_000));
                assert!(reaches(&near.into(), Signs::only(better)), "seed {seed}");
                assert!(!reaches(value, Signs::only(better) | Signs::EQ), "seed {seed}");
                kinds[1] += 1;
            }
            Optimum::Enclosed(_) => unreachable!("the problem is algebraic"),
            Optimum::Unbounded => {
                assert!(reaches(&(&step * &Rat::from(1_000_000)).into(), Signs::only(better)), "seed {seed}");
                kinds[2] += 1;
            }
        }
    }
    assert!(kinds.iter().all(|&count| count >= 10), "{kinds:?}");
}

/// Each number meets its conjugates, and others that are very near.
#[test]
fn a_variable_is_compared_with_an_algebraic_number() {
    let polys = ["aaaaa - 5aaa + 6a", "aaa - 3a + 1", "1000000aa - 2000001", "2a - 3"];
    let numbers: Vec<Real> = polys.iter().flat_map(|text| Real::roots_of(&poly(text).to_dense()).unwrap()).collect();
    let mut formulas = Formulas::default();
    for (value, signs) in numbers.iter().flat_map(|value| RELATIONS.map(|signs| (value, signs))) {
        let formula = compared(&mut formulas, Var(0), value, signs).unwrap();
        for other in &numbers {
            let at = Assignment { point: Point::from_values([other.clone()]).unwrap(), ..Assignment::default() };
            assert_eq!(formulas.holds(formula, &at), Ok(signs.allows(other.compare(value).unwrap())));
        }
    }
}

/// A product with too many pairs of terms, and a long sum that is used twice, get names.
#[test]
fn a_named_term_keeps_its_value() {
    let mut terms = Terms::default();
    let [x, y] = [(); 2].map(|()| terms.free_symbol(Sort::Real));
    let mut sum_of_powers = |base: TermId, count: u32| {
        let powers: Vec<TermId> = (0..count).map(|exponent| terms.apply(Op::Power(exponent), &[base])).collect();
        terms.apply(Op::Add, &powers)
    };
    let long_factors = [sum_of_powers(x, 460), sum_of_powers(y, 460)];
    let short_factors = [sum_of_powers(x, 72), sum_of_powers(y, 72)];
    let product = terms.apply(Op::Multiply, &long_factors);
    let shared = terms.apply(Op::Multiply, &short_factors);
    let twice = terms.apply(Op::Add, &[shared, shared]);
    for (term, value) in [(product, 460 * 460), (twice, 2 * 72 * 72)] {
        let [is_x, is_y, is_right] = [(x, 1), (y, 1), (term, value)].map(|(term, value)| {
            let number = terms.number(Rat::from(value));
            terms.equal(term, number)
        });
        let is_wrong = terms.not(is_right);
        assert!(matches!(session_with(&terms).check(&[is_x, is_y, is_right]), Answer::Sat(_)));
        assert!(matches!(session_with(&terms).check(&[is_x, is_y, is_wrong]), Answer::Unsat));
    }
}

#[test]
fn cubes_partition_the_space() {
    for seed in 0..60 {
        let mut generator = Generator::new(seed);
        let roots = [(); 3].map(|()| generator.term(Sort::Bool, 3));
        let parts = 1 + seed as usize % 7;
        let cubes = cubes(&generator.terms, &roots, &generator.symbols, parts).unwrap();
        assert_eq!(cubes.len(), parts);
        assert!(cubes.iter().all(|cube| cube.formulas.variables(cube.root).iter().all(|&var| var < Var(2))));
        for at in grid(&[-2, -1, 0, 1, 2], 2, 1) {
            let containing = cubes.iter().filter(|cube| cube.formulas.holds(cube.root, &at).unwrap());
            assert_eq!(containing.count(), 1, "seed {seed}");
        }
    }
}

#[test]
fn an_explicit_formula_holds_whatever_a_division_by_zero_gives() {
    let options = Options::default();
    let mut refused = 0;
    for seed in 0..120 {
        let mut generator = Generator::new(seed);
        let [kept, removed] = [(); 2].map(|()| generator.term(Sort::Bool, 3));
        let Generator { terms, symbols, .. } = &generator;
        let [outer, inner] = [kept, removed].map(|root| Enclosure::of(terms, &[root], symbols).unwrap());
        let mut difference = outer.intersection(&inner.complement());
        let is_tight = difference.is_tight(&options).unwrap();
        let difference = difference.inside();
        let equivalent = explicit(terms, &[kept], symbols, &options).ok();
        assert!(generator.divides || is_tight && equivalent.is_some());
        refused += usize::from(equivalent.is_none());
        for at in grid(&DOMAIN, 2, 1) {
            let contains = |set: &Standalone| plain::truth_at(&set.formulas, set.root, &at).unwrap().unwrap();
            let is_in_difference = contains(&difference);
            let is_in_equivalent = equivalent.as_ref().map(contains);
            for by_zero in QUOTIENTS_BY_ZERO {
                let [is_kept, is_removed] =
                    [kept, removed].map(|root| generator.world(&at).holds(terms, root, &by_zero));
                assert!(is_in_difference == (is_kept && !is_removed) || !is_in_difference && !is_tight, "seed {seed}");
                assert!(is_in_equivalent.is_none_or(|is_in| is_in == is_kept), "seed {seed}");
            }
        }
    }
    assert!(refused > 5);
}

#[test]
fn a_term_is_expanded_only_if_it_has_one_case() {
    let mut terms = Terms::default();
    let x = terms.free_symbol(Sort::Real);
    let two = terms.number(Rat::from(2));
    let sum = terms.apply(Op::Add, &[x, two]);
    let square = terms.apply(Op::Power(2), &[sum]);
    let half = terms.apply(Op::Divide, &[square, two]);
    let fraction = expand(&terms, half, &[x]).unwrap().unwrap();
    assert_eq!([fraction.numerator, fraction.denominator], [poly("aa + 4a + 4"), poly("2")]);
    let root = terms.apply(Op::Root(Arc::new(poly("aa - 2").to_dense()), 0), &[]);
    for term in [terms.apply(Op::Divide, &[x, x]), terms.abs(x), root] {
        assert_eq!(expand(&terms, term, &[x]), Ok(None));
    }
}

fn contains(cell: &LabelledCell, point: &Point) -> bool {
    cell.stretches.iter().enumerate().all(|(place, stretch)| {
        let var = Var::at(place);
        stretch.span_over(var, point).unwrap().contains(point.value(var)).unwrap()
    })
}

#[test]
fn a_point_has_the_truth_and_the_signs_of_its_cell() {
    let extra: Vec<Poly> = vec![poly("b - a")];
    for seed in 0..24 {
        let mut formulas = Formulas::default();
        let root = region(&mut formulas, seed);
        let set = Standalone::of(&formulas, root).renamed(|var| Var(1 - var.0)).unwrap();
        let mut order = automatic_order(&set, 2);
        order.sort_unstable();
        assert_eq!(order, [Var(0), Var(1)]);
        let is_full = seed % 2 == 0;
        for method in [Method::Incremental, Method::Local, Method::Recursive] {
            let invariant = is_full.then(|| extra.clone());
            let mut decomposer =
                Decomposer { set: set.clone(), dimension: 2, method, invariant, options: Options::default() };
            let Decomposition { cells, built } = decomposer.cells().unwrap();
            assert_eq!(decomposer.count(), Ok(built));
            for at in grid(&[-2, -1, 0, 1, 2], 2, 0) {
                let is_in_set = set.formulas.holds(set.root, &at).unwrap();
                let around: Vec<&LabelledCell> = cells.iter().filter(|cell| contains(cell, &at.point)).collect();
                assert!(around.len() == 1 || around.is_empty() && !is_in_set && !is_full, "{method:?}, seed {seed}");
                assert!(around.iter().all(|cell| cell.truth == is_in_set), "{method:?}, seed {seed}");
                if is_full {
                    let sample = Point::from_values(around[0].sample.clone()).unwrap();
                    for poly in extra.iter().chain(&set.formulas.polys(set.root)) {
                        assert_eq!(sample.sign(poly), at.point.sign(poly), "{method:?}, seed {seed}");
                    }
                }
            }
        }
    }
}

#[test]
fn input_polynomials_cover_irrational_constants_and_no_bound_variable() {
    let mut terms = Terms::default();
    let x = terms.free_symbol(Sort::Real);
    let bound = terms.bound_symbol(Sort::Real);
    let root = terms.apply(Op::Root(Arc::new(poly("aaa - 2").to_dense()), 0), &[]);
    let one = terms.number(Rat::ONE);
    let comparisons = [root, bound, one].map(|other| terms.apply(Op::Compare(Signs::LT), &[x, other]));
    let any = terms.apply(Op::Or, &comparisons);
    let always = terms.quantify(false, &[bound], any);
    let polys = input_polynomials(&terms, &[always], &[x], &Options::default()).unwrap();
    assert!(polys.contains(&poly("aaa - 2")) && polys.contains(&poly("a - 1")));
    assert!(polys.iter().all(|poly| poly.main_variable() == Some(Var(0))));
}
