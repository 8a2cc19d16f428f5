use super::analysis::MOST_WAITING_PAIRS;
use super::clauses::Clauses;
use super::testing::{combine, one_of, solve_clauses};
use super::*;
use crate::algebra::{Point, Poly, Rat, Signs, Var};
use crate::formula::{Assignment, Flag, Formula, Formulas};
use crate::scheduler::{Random, set_self_checks};

const VARIABLES: u32 = 10;

fn random_lit(random: &mut Random) -> Lit {
    BoolVar(random.u32(..VARIABLES)).is(random.bool())
}

/// Repeated and opposite literals are left in.
fn random_clause(random: &mut Random) -> Vec<Lit> {
    let length = if random.u32(..60) == 0 { 1 } else { one_of(random, &[2, 3, 3, 3, 3, 4, 5]) };
    (0..length).map(|_| random_lit(random)).collect()
}

fn core_with(variables: u32) -> Core {
    let mut core = Core::default();
    for _ in 0..variables {
        core.new_var(true);
    }
    core
}

/// The assignments that are left, each as the bits of a number.
#[derive(Clone)]
struct TruthTable(Vec<u32>);

impl TruthTable {
    fn full() -> Self {
        Self((0..1 << VARIABLES).collect())
    }

    fn satisfies(bits: u32, clause: &[Lit]) -> bool {
        clause.iter().any(|lit| (bits >> lit.var().0 & 1 == 1) == lit.is_positive())
    }

    fn add(&mut self, clause: &[Lit]) {
        self.0.retain(|&bits| Self::satisfies(bits, clause));
    }

    fn implies(&self, clause: &[Lit]) -> bool {
        self.0.iter().all(|&bits| Self::satisfies(bits, clause))
    }

    fn has_trail_of(&self, core: &Core) -> bool {
        let bits = core.trail().iter().filter(|lit| lit.is_positive()).map(|lit| 1 << lit.var().0).sum();
        core.trail().len() == VARIABLES as usize && self.0.contains(&bits)
    }
}

#[test]
fn the_core_agrees_with_truth_tables_under_assumptions_and_deletion() {
    set_self_checks(true);
    let mut random = Random::with_seed(1);
    for _ in 0..300 {
        let mut core = core_with(VARIABLES);
        let mut table = TruthTable::full();
        while !core.is_contradictory() {
            // The last solution is still on the trail, and the new clauses must fit in with it.
            for _ in 0..4 {
                let clause = random_clause(&mut random);
                core.add_clause(&clause, None);
                table.add(&clause);
            }
            if random.u32(..4) == 0 {
                core.shed_clauses();
            }
            let assumptions: Vec<Lit> = (0..random.usize(..5)).map(|_| random_lit(&mut random)).collect();
            match solve_clauses(&mut core, &assumptions) {
                Ok(()) => {
                    assert!(table.has_trail_of(&core));
                    assert!(assumptions.iter().all(|&lit| core.value(lit) == Some(true)));
                }
                Err(failed) => {
                    assert!(failed.iter().all(|lit| assumptions.contains(lit)));
                    assert!(table.implies(&failed.iter().map(|&lit| !lit).collect::<Vec<_>>()));
                }
            }
            assert!(core.take_learned_pairs().iter().all(|pair| table.implies(&pair.lits)));
        }
        assert!(table.0.is_empty());
    }
}

/// A search that makes every move that the core allows, at random: it evaluates literals, late too,
/// and brings in hidden clauses as reasons, as conflicts and as new clauses, at any level.
struct RandomSearch {
    core: Core,
    hidden: Vec<Vec<Lit>>,
    /// The levels that were started without a literal.
    valued_levels: Vec<u32>,
    splits: usize,
}

impl RandomSearch {
    fn learn(&mut self, conflict: &[Lit]) {
        let resolution = self.core.resolve(conflict);
        self.valued_levels.retain(|&level| level <= self.core.level());
        if let Resolution::Split(lit) = resolution {
            self.splits += 1;
            self.core.decide(lit);
        }
    }

    /// Whether the clause changed anything.
    fn bring_in(&mut self, clause: &[Lit], random: &mut Random) -> bool {
        let alive: Vec<Lit> = clause.iter().copied().filter(|&lit| self.core.value(lit) != Some(false)).collect();
        match alive[..] {
            [] if random.bool() => self.learn(clause),
            [] => self.core.add_clause(clause, None),
            [only] if self.core.value(only).is_none() => {
                self.core.imply(only, clause.iter().filter(|&&lit| lit != only).map(|&lit| !lit));
            }
            _ => return false,
        }
        true
    }

    fn evaluate_some(&mut self, level: u32, random: &mut Random) {
        for _ in 0..3 {
            let lit = random_lit(random);
            if self.core.value(lit).is_none() {
                self.core.evaluate(lit, level);
            }
        }
    }

    /// Whether there was anything left to do.
    fn advance(&mut self, random: &mut Random) -> bool {
        self.valued_levels.retain(|&level| level <= self.core.level());
        if let Some(conflict) = self.core.propagate() {
            self.learn(&conflict);
            return true;
        }
        let Some(var) = self.core.most_active() else {
            return self.hidden.clone().iter().any(|clause| self.bring_in(clause, random));
        };
        match random.u32(..8) {
            0 => self.core.decide(var.is(random.bool())),
            1 | 2 => {
                self.core.new_level();
                self.valued_levels.push(self.core.level());
                self.evaluate_some(self.core.level(), random);
            }
            3 if !self.valued_levels.is_empty() => self.evaluate_some(one_of(random, &self.valued_levels), random),
            _ => {
                self.bring_in(&one_of(random, &self.hidden), random);
            }
        }
        true
    }
}

#[test]
fn evaluated_literals_and_theory_reasons_teach_only_what_follows() {
    set_self_checks(true);
    let mut random = Random::with_seed(2);
    let mut splits = 0;
    for _ in 0..1500 {
        let mut clauses: Vec<Vec<Lit>> = (0..random.usize(30..60)).map(|_| random_clause(&mut random)).collect();
        let mut table = TruthTable::full();
        clauses.iter().for_each(|clause| table.add(clause));
        let hidden = clauses.split_off(clauses.len() / 2);
        let mut search = RandomSearch { core: core_with(VARIABLES), hidden, valued_levels: Vec::new(), splits: 0 };
        clauses.iter().for_each(|clause| search.core.add_clause(clause, None));
        let ends = (0..100_000).any(|_| search.core.is_contradictory() || !search.advance(&mut random));
        assert!(ends);
        assert!(if search.core.is_contradictory() { table.0.is_empty() } else { table.has_trail_of(&search.core) });
        assert!(search.core.take_learned_pairs().iter().all(|pair| table.implies(&pair.lits)));
        splits += search.splits;
    }
    assert!(splits > 100);
}

#[test]
fn an_evaluated_literal_that_outlives_a_level_implies_again() {
    let mut core = core_with(3);
    let [evaluated, implied, decided] = [0, 1, 2].map(|index| BoolVar(index).is(true));
    core.add_clause(&[!evaluated, implied], None);
    core.new_level();
    core.decide(decided);
    core.evaluate(evaluated, 1);
    assert_eq!(core.propagate(), None);
    core.backtrack(1);
    assert_eq!(core.trail(), [evaluated]);
    assert_eq!(core.propagate(), None);
    assert_eq!(core.trail(), [evaluated, implied]);
}

#[test]
fn the_plain_check_rejects_a_clause_that_does_not_follow() {
    let mut core = core_with(3);
    let [a, b, c] = [0, 1, 2].map(|index| BoolVar(index).is(true));
    core.add_clause(&[!a, !b, c], None);
    core.decide(a);
    core.decide(b);
    assert_eq!(core.propagate(), None);
    assert!(core.propagates_to(&[!a, !b], &[!c]));
    assert!(!core.propagates_to(&[!b], &[!c]));
}

#[test]
fn eight_pigeons_fit_no_seven_holes_while_clauses_are_deleted() {
    let sits = |pigeon: u32, hole: u32| BoolVar(7 * pigeon + hole).is(true);
    let mut core = core_with(56);
    for pigeon in 0..8 {
        core.add_clause(&(0..7).map(|hole| sits(pigeon, hole)).collect::<Vec<_>>(), None);
        for other in 0..pigeon {
            (0..7).for_each(|hole| core.add_clause(&[!sits(pigeon, hole), !sits(other, hole)], None));
        }
    }
    assert_eq!(solve_clauses(&mut core, &[]), Err(Vec::new()));
}

#[test]
fn clauses_of_low_glue_do_not_pile_up_and_given_ones_stay() {
    let [given, learned] = [0, 2].map(|first| [BoolVar(first).is(true), BoolVar(first + 1).is(true)]);
    let mut clauses = Clauses::default();
    clauses.watches.resize(8, Vec::new());
    clauses.insert(&given, None, None);
    for _ in 0..100_000 {
        clauses.insert(&learned, Some(2), None);
    }
    assert!(!clauses.has_room_for_low_glue());
    clauses.reduce(false, |_| false);
    assert_eq!(clauses.all_literals().len(), 2 + 2 * 50_000);
    assert_eq!(clauses.all_literals()[..2], given);
}

#[test]
fn pairs_that_nobody_takes_do_not_pile_up() {
    let mut core = core_with(MOST_WAITING_PAIRS as u32 + 100);
    let first = BoolVar(0).is(true);
    core.decide(first);
    for index in 1..MOST_WAITING_PAIRS + 100 {
        let lit = BoolVar::at(index).is(true);
        core.decide(lit);
        assert_eq!(core.resolve(&[!first, !lit]), Resolution::Backjumped);
    }
    assert_eq!(core.take_learned_pairs().len(), MOST_WAITING_PAIRS);
}

/// Two flags, and three atoms that each say that a different variable is positive.
fn leaves(formulas: &mut Formulas) -> Vec<Formula> {
    let mut leaves = vec![formulas.flag(Flag(0)), formulas.flag(Flag(1))];
    leaves.extend((0..3).map(|index| formulas.atom(&Poly::variable(Var(index)), Signs::GT)));
    leaves
}

fn every_value_of_the_leaves() -> Vec<Assignment> {
    let assignment = |bits: i64| Assignment {
        point: Point::from_values((2..5).map(|place| Rat::from(bits >> place & 1).into())).unwrap(),
        true_flags: (0..2).filter(|place| bits >> place & 1 == 1).map(Flag).collect(),
    };
    (0..32).map(assignment).collect()
}

#[test]
fn guarded_clauses_have_a_solution_just_where_their_formulas_hold() {
    let mut random = Random::with_seed(3);
    let assignments = every_value_of_the_leaves();
    for _ in 0..200 {
        let mut formulas = Formulas::default();
        let mut nodes = leaves(&mut formulas);
        let mut cnf = Cnf::default();
        let mut guarded = Vec::new();
        for _ in 0..3 {
            combine(&mut random, &mut formulas, &mut nodes, 6);
            let root = nodes[nodes.len() - 1].negated_if(random.bool());
            let guard = cnf.new_gate().is(true);
            cnf.require(&formulas, root, Some(guard)).unwrap();
            guarded.push((guard, root));
        }
        let mut core = cnf.to_core();
        for at in &assignments {
            let mut assumptions = testing::leaf_literals(&cnf, at);
            let mut holds = true;
            for &(guard, root) in guarded.iter().filter(|_| random.bool()) {
                assumptions.push(guard);
                holds &= formulas.holds(root, at).unwrap();
            }
            assert_eq!(solve_clauses(&mut core, &assumptions).is_ok(), holds);
        }
    }
}

#[test]
fn every_point_that_satisfies_the_needed_constraints_is_a_model() {
    let mut random = Random::with_seed(4);
    let assignments = every_value_of_the_leaves();
    for _ in 0..500 {
        let mut formulas = Formulas::default();
        let mut nodes = leaves(&mut formulas);
        combine(&mut random, &mut formulas, &mut nodes, 12);
        let root = formulas.and(nodes.split_off(nodes.len() - 2));
        let cnf = Cnf::of(&formulas, root).unwrap();
        let mut core = cnf.to_core();
        (0..cnf.meanings.len()).for_each(|index| core.prefer(BoolVar::at(index).is(random.bool())));
        if solve_clauses(&mut core, &[]).is_err() {
            assert!(assignments.iter().all(|at| !formulas.holds(root, at).unwrap()));
            continue;
        }
        let needed = cnf.needed_constraints(&core, Lit::index);
        assert!(cnf.units().all(|unit| needed.iter().any(|&lit| cnf.constraint(lit) == Some(unit.clone()))));
        for Assignment { point, .. } in &assignments {
            if needed.iter().all(|&lit| cnf.constraint(lit).unwrap().holds(point).unwrap()) {
                let model = cnf.assignment(point.clone(), |var| core.value(var.is(true)) == Some(true));
                assert!(formulas.holds(root, &model).unwrap());
            }
        }
    }
}

#[test]
fn restarts_follow_lubys_sequence() {
    let mut restarts = Restarts::every(3);
    for length in [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8, 1] {
        for _ in 0..3 * length {
            assert!(!restarts.take_due());
            restarts.on_conflict();
        }
        assert!(restarts.take_due());
    }
}

#[test]
fn the_queue_offers_the_highest_score_across_rescaling() {
    let mut random = Random::with_seed(5);
    let mut activity = Activity::default();
    for _ in 0..10_000 {
        (0..20).for_each(|index| activity.insert(index));
        activity.bump(random.usize(..20), 1.0);
        activity.decay();
        let wanted = random.u32(1..1 << 20);
        let is_wanted = |index: usize| wanted >> index & 1 == 1;
        let best = activity.best(is_wanted).unwrap();
        assert!(is_wanted(best));
        assert!((0..20).filter(|&index| is_wanted(index)).all(|index| activity.score(index) <= activity.score(best)));
    }
}
