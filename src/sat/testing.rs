//! Formulas for the tests of the searches, and plain ways to decide them. Their polynomials share
//! roots, and vanish or lose their leading terms at the points of one small grid.

use super::{BoolVar, Cnf, Core, Lit, Meaning};
use crate::algebra::testing::poly;
use crate::algebra::{Int, Point, Poly, Rat, Signs, Var};
use crate::cad::{Heuristic, Lpcad, Role};
use crate::formula::{Assignment, Circuit, Constraint, Flag, Formula, Formulas};
use crate::scheduler::{Random, Step, bounded, work_done};

pub(crate) const RELATIONS: [Signs; 6] = [Signs::LT, Signs::LE, Signs::EQ, Signs::NE, Signs::GE, Signs::GT];
const GRID_IN_HALVES: [i64; 7] = [-4, -2, -1, 0, 1, 2, 4];

pub(crate) fn one_of<T: Clone>(random: &mut Random, items: &[T]) -> T {
    items[random.usize(..items.len())].clone()
}

pub(crate) fn grid_values() -> Vec<Rat> {
    GRID_IN_HALVES.iter().map(|&halves| Rat::dyadic(&Int::from(halves), -1)).collect()
}

pub(crate) fn grid_point(random: &mut Random, variables: u32) -> Point {
    let values = grid_values();
    Point::from_values((0..variables).map(|_| one_of(random, &values).into())).unwrap()
}

/// Values on the grid for the variables, and values for as many flags.
pub(crate) fn grid_assignment(random: &mut Random, variables: u32) -> Assignment {
    let point = grid_point(random, variables);
    let true_flags = (0..variables).map(Flag).filter(|_| random.bool()).collect();
    Assignment { point, true_flags }
}

fn in_random_variables(random: &mut Random, variables: u32, patterns: &[&str]) -> Poly {
    let names = [(); 3].map(|()| Var(random.u32(..variables)));
    poly(one_of(random, patterns)).rename(|var| names[var.index()])
}

pub(crate) fn linear_poly(random: &mut Random, variables: u32) -> Poly {
    let patterns = ["a", "a", "a-1", "a+1", "2a-1", "a-2", "a-b", "a+b", "a-b-1", "a+b-c", "a-2b", "a+b+c-1"];
    in_random_variables(random, variables, &patterns)
}

pub(crate) fn degenerate_poly(random: &mut Random, variables: u32) -> Poly {
    #[rustfmt::skip]
    let patterns = [
        "ab", "ab-1", "ab-c", "ab+ac", "aa-2", "aa-b", "aa-bb", "aa+bb", "aa+bb-1", "aa+bb-2", "aa-2ab+bb", "aab-1",
        "aab+c", "aaa-b", "aaa+bbb", "aaa-ab-1", "abc", "ab+a+b", "aab+ab", "aabb+cc",
    ];
    match random.u32(..5) {
        0 | 1 => linear_poly(random, variables),
        2 => linear_poly(random, variables).times(&linear_poly(random, variables)).unwrap(),
        _ => in_random_variables(random, variables, &patterns),
    }
}

/// A constraint on `poly` that holds at `point`.
pub(crate) fn planted_constraint(random: &mut Random, poly: &Poly, point: &Point) -> Constraint {
    let sign = point.sign(poly).unwrap();
    let relations: Vec<Signs> = RELATIONS.into_iter().filter(|signs| signs.allows(sign)).collect();
    Constraint::new(poly, one_of(random, &relations))
}

/// Each of `steps` new nodes joins earlier ones, so that many are shared, in both polarities.
pub(crate) fn combine(random: &mut Random, formulas: &mut Formulas, nodes: &mut Vec<Formula>, steps: usize) {
    for _ in 0..steps {
        let [a, b, c] = [(); 3].map(|()| one_of(random, nodes).negated_if(random.bool()));
        nodes.push(match random.u32(..6) {
            0 => formulas.and([a, b]),
            1 | 2 => formulas.or([a, b]),
            3 => formulas.or([a, b, c]),
            4 => formulas.xor(a, b),
            _ => formulas.ite(a, b, c),
        });
    }
}

/// A conjunction of literals and of small combinations of them, in three variables and two flags.
pub(crate) fn random_formula(random: &mut Random) -> (Formulas, Formula) {
    let mut formulas = Formulas::default();
    let mut nodes = vec![formulas.flag(Flag(0)), formulas.flag(Flag(1))];
    for _ in 0..random.usize(3..8) {
        let poly = degenerate_poly(random, 3);
        nodes.push(formulas.atom(&poly, one_of(random, &RELATIONS)));
    }
    let steps = random.usize(..7);
    combine(random, &mut formulas, &mut nodes, steps);
    nodes.retain(|node| !node.is_constant() && random.u32(..3) > 0);
    let root = formulas.and(nodes);
    (formulas, root)
}

/// Short clauses in three variables, about as many as it takes to leave no solution.
pub(crate) fn random_clauses(random: &mut Random, draw: fn(&mut Random, u32) -> Poly) -> (Formulas, Formula) {
    let mut formulas = Formulas::default();
    let mut clauses = Vec::new();
    for _ in 0..random.usize(6..16) {
        let length = one_of(random, &[1, 2, 2, 2]);
        let atoms: Vec<Formula> =
            (0..length).map(|_| formulas.atom(&draw(random, 3), one_of(random, &RELATIONS))).collect();
        clauses.push(formulas.or(atoms));
    }
    let root = formulas.and(clauses);
    (formulas, root)
}

/// By one cylindrical decomposition for each value of the flags, with no clause and no rewriting.
pub(crate) fn is_satisfiable(formulas: &Formulas, root: Formula) -> bool {
    let order = Heuristic::Brown.order(&formulas.polys(root));
    let variables: Vec<_> = order.into_iter().map(|var| Role::Exists.of(var)).collect();
    let flags = formulas.flags(root);
    (0..1u32 << flags.len()).any(|bits| {
        let mut output = Formulas::default();
        let mut search = Lpcad::new(Circuit::new(formulas, root), &variables, &mut output);
        for (place, &flag) in flags.iter().enumerate() {
            search.sample.set_flag(flag, bits >> place & 1 == 1);
        }
        search.run().unwrap() == Formula::TRUE
    })
}

/// The literals of flags and atoms that are true in an assignment.
pub(crate) fn leaf_literals(cnf: &Cnf, at: &Assignment) -> Vec<Lit> {
    let literal = |(index, meaning): (usize, &Meaning)| match meaning {
        Meaning::Gate => None,
        Meaning::Flag(flag) => Some(BoolVar::at(index).is(at.true_flags.contains(flag))),
        Meaning::Atom(atom) => Some(BoolVar::at(index).is(atom.holds(&at.point).unwrap())),
    };
    cnf.meanings.iter().enumerate().filter_map(literal).collect()
}

/// Searches the clauses alone. A solution stays on the trail; without one, gives the failed assumptions.
pub(crate) fn solve_clauses(core: &mut Core, assumptions: &[Lit]) -> Result<(), Vec<Lit>> {
    core.backtrack(0);
    while !core.is_contradictory() {
        core.reduce_if_due();
        if let Some(conflict) = core.propagate() {
            core.resolve(&conflict);
        } else if let Some(assumption) = core.next_assumption(assumptions)? {
            core.decide(assumption);
        } else if let Some(var) = core.most_active() {
            core.decide(core.saved_phase(var));
        } else {
            return Ok(());
        }
    }
    Err(Vec::new())
}

/// Asserts that a job which needs far more than `allowance` stops soon after it has had that.
pub(crate) fn assert_stops_in_time<T>(allowance: u64, job: impl FnOnce() -> Step<T>) {
    let start = work_done();
    let mut used = 0;
    let outcome = bounded(allowance, || {
        let outcome = job();
        used = work_done() - start;
        outcome
    });
    assert!(outcome.unwrap().is_none(), "the job ran to its end, with {used} units of work");
    assert!(used < 2 * allowance, "the job stopped only after {used} units of work");
}
