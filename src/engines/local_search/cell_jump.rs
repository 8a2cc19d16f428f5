//! Local search with weighted clauses, whose moves jump along one axis into a cell where a false
//! literal holds (Li, Xia and Zhao 2023). Values stay rational and short.

use crate::algebra::{Excluded, Int, Point, Power, Rat, Real, Var};
use crate::engines::{Attempt, Problem};
use crate::sat::{BoolVar, Cnf, Lit, Meaning};
use crate::scheduler::{Random, Step, count, spend};

const LONGEST_VALUE_BITS: u64 = 80;
const MOVES_TRIED: usize = 24;
const STEPS_PER_RUN: u64 = 3000;
/// A variable that has moved rests for a few steps.
const TABU_STEPS: u64 = 3;

#[derive(Clone)]
enum Move {
    Flip(BoolVar),
    Jump(Var, Real),
}

struct Walk<'a> {
    cnf: &'a Cnf,
    random: Random,
    point: Point,
    /// An atom's is its exact value at the point. Only flags and gates are flipped at will.
    truths: Vec<bool>,
    /// The clauses of each literal, and the atoms of each variable.
    clauses_with: Vec<Vec<usize>>,
    atoms_with: Vec<Vec<BoolVar>>,
    /// For each variable, what its unit constraints rule out.
    forbidden: Vec<Excluded<()>>,
    true_literals: Vec<u32>,
    weights: Vec<i64>,
    /// Holds every false clause, and perhaps others.
    suspects: Vec<usize>,
    is_suspect: Vec<bool>,
    rests_until: Vec<u64>,
    step: u64,
}

impl<'a> Walk<'a> {
    fn new(cnf: &'a Cnf, seed: u64) -> Step<Self> {
        let dimension =
            cnf.atoms().filter_map(|atom| atom.1.poly.main_variable()).max().map_or(0, |last| last.index() + 1);
        let (mut clauses_with, mut atoms_with) =
            (vec![Vec::new(); 2 * cnf.meanings.len()], vec![Vec::new(); dimension]);
        for (number, clause) in cnf.clauses.iter().enumerate() {
            clause.iter().for_each(|lit| clauses_with[lit.index()].push(number));
        }
        cnf.atoms().for_each(|(atom, own)| own.poly.variables().for_each(|var| atoms_with[var.index()].push(atom)));
        let (point, mut forbidden) = (Point::default(), vec![Excluded::default(); dimension]);
        for unit in cnf.units() {
            if let [Power { var, .. }] = *unit.poly.degrees() {
                forbidden[var.index()].add_all(point.line(&unit.poly, var)?.spans(!unit.signs), &())?;
            }
        }
        let (truths, true_literals, weights, suspects, is_suspect) = Default::default();
        let (random, rests_until) = (Random::with_seed(seed), vec![0; dimension]);
        Ok(Self {
            cnf,
            random,
            point,
            truths,
            clauses_with,
            atoms_with,
            forbidden,
            true_literals,
            weights,
            suspects,
            is_suspect,
            rests_until,
            step: 0,
        })
    }

    fn restart(&mut self, run: u64) -> Step {
        for var in (0..self.atoms_with.len()).map(Var::at) {
            let spread = [0, 1, 1, 2][run as usize % 4];
            let start = if run % 4 == 1 { 1 } else { self.random.i64(-spread..=spread) };
            let value = self.forbidden[var.index()].nearest_left(&start.into())?;
            self.point.set(var, &value.filter(|value| value.as_rational().is_some()).unwrap_or(Real::ZERO))?;
        }
        let truth =
            |meaning: &Meaning| if let Meaning::Atom(atom) = meaning { atom.holds(&self.point) } else { Ok(false) };
        self.truths = self.cnf.meanings.iter().map(truth).collect::<Step<_>>()?;
        let is_true = |lit: &&Lit| self.truths[lit.var().index()] == lit.is_positive();
        self.true_literals =
            self.cnf.clauses.iter().map(|clause| clause.iter().filter(is_true).count() as u32).collect();
        let clauses = self.cnf.clauses.len();
        (self.weights, self.is_suspect, self.suspects) =
            (vec![1; clauses], vec![true; clauses], (0..clauses).collect());
        Ok(())
    }

    /// The weight of the clauses that become true, less that of those that become false.
    fn flip(&mut self, var: BoolVar) -> i64 {
        self.truths[var.index()] ^= true;
        let (lit, mut gain) = (var.is(self.truths[var.index()]), 0);
        crate::scheduler::charge(
            20 + 6 * (self.clauses_with[lit.index()].len() + self.clauses_with[(!lit).index()].len()),
        );
        for &clause in &self.clauses_with[lit.index()] {
            self.true_literals[clause] += 1;
            gain += if self.true_literals[clause] == 1 { self.weights[clause] } else { 0 };
        }
        for &clause in &self.clauses_with[(!lit).index()] {
            self.true_literals[clause] -= 1;
            if self.true_literals[clause] == 0 {
                gain -= self.weights[clause];
                if !std::mem::replace(&mut self.is_suspect[clause], true) {
                    self.suspects.push(clause);
                }
            }
        }
        gain
    }

    /// Makes a move, and takes it back unless it is to be kept. Returns its gain.
    fn make(&mut self, step: &Move, keep: bool) -> Step<i64> {
        let mut flipped = Vec::new();
        match step {
            Move::Flip(var) => flipped.push(*var),
            Move::Jump(var, value) => {
                let old = self.point.value(*var).clone();
                self.point.set(*var, value)?;
                spend(150 + 30 * self.atoms_with[var.index()].len())?;
                for &atom in &self.atoms_with[var.index()] {
                    if let Meaning::Atom(own) = &self.cnf.meanings[atom.index()]
                        && own.holds(&self.point)? != self.truths[atom.index()]
                    {
                        flipped.push(atom);
                    }
                }
                if keep {
                    self.rests_until[var.index()] = self.step + self.random.u64(1..=TABU_STEPS);
                } else {
                    self.point.set(*var, &old)?;
                }
            }
        }
        let gain = flipped.iter().map(|&var| self.flip(var)).sum();
        flipped.into_iter().filter(|_| !keep).for_each(|var| _ = self.flip(var));
        Ok(gain)
    }

    /// A move that makes a literal true, by one of its variables chosen at random.
    fn propose(&mut self, lit: Lit) -> Step<Option<Move>> {
        let Some(constraint) = self.cnf.constraint(lit) else { return Ok(Some(Move::Flip(lit.var()))) };
        let var = constraint.poly.degrees()[self.random.usize(..constraint.poly.degrees().len())].var;
        if self.rests_until[var.index()] > self.step {
            return Ok(None);
        }
        spend(800)?;
        let mut excluded = self.forbidden[var.index()].clone();
        excluded.add_all(self.point.line(&constraint.poly, var)?.spans(!constraint.signs), &())?;
        let value = match self.point.value(var).as_rational() {
            Some(now) if self.random.bool() => excluded.nearest_left(now)?,
            _ => excluded.simplest_left()?,
        };
        Ok(value
            .filter(|value| value.as_rational().is_some_and(|value| value.bits() <= LONGEST_VALUE_BITS))
            .map(|value| Move::Jump(var, value)))
    }

    /// Where no single move helps a literal, one of its variables takes a small value at random.
    fn shake(&mut self, lit: Lit) -> Step<Option<Move>> {
        let Some(constraint) = self.cnf.constraint(lit) else { return Ok(None) };
        let var = constraint.poly.degrees()[self.random.usize(..constraint.poly.degrees().len())].var;
        let target = Rat::new(&self.random.i64(-2..=4).into(), &Int::from(self.random.i64(1..=2)));
        Ok(self.forbidden[var.index()]
            .nearest_left(&target)?
            .filter(|value| value.as_rational().is_some())
            .map(|value| Move::Jump(var, value)))
    }

    fn false_literal(&mut self, among: usize) -> Option<Lit> {
        let clause = self.suspects[self.random.usize(..among)];
        self.random.choice(&self.cnf.clauses[clause]).copied()
    }

    /// Whether all clauses hold.
    fn advance(&mut self) -> Step<bool> {
        spend(100 + 8 * self.suspects.len())?;
        self.step += 1;
        self.suspects.retain(|&clause| {
            self.is_suspect[clause] = self.true_literals[clause] == 0;
            self.is_suspect[clause]
        });
        let (false_clauses, mut best) = (self.suspects.len(), None::<(i64, Move)>);
        if false_clauses == 0 {
            return Ok(true);
        }
        for _ in 0..MOVES_TRIED {
            let Some(lit) = self.false_literal(false_clauses) else { continue };
            let Some(step) = self.propose(lit)? else { continue };
            let gain = self.make(&step, false)?;
            if best.as_ref().is_none_or(|best| gain > best.0) {
                best = Some((gain, step));
            }
        }
        if best.as_ref().is_none_or(|best| best.0 <= 0) {
            self.suspects[..false_clauses].iter().for_each(|&clause| self.weights[clause] += 1);
            if best.is_none() || self.random.u32(..8) == 0 {
                best = self.false_literal(false_clauses).map_or(Ok(None), |lit| self.shake(lit))?.map(|step| (0, step));
            }
        }
        best.map_or(Ok(false), |(_, step)| self.make(&step, true).map(|_| false))
    }
}

pub(crate) fn solve(problem: &Problem) -> Attempt {
    let mut walk = Walk::new(&problem.cnf, problem.options.seed)?;
    for run in 0.. {
        count("runs", 1);
        walk.restart(run)?;
        for _ in 0..STEPS_PER_RUN * (1 + run / 4) {
            if walk.advance()? {
                let model = problem.cnf.assignment(walk.point, |var| walk.truths[var.index()]);
                return Ok(Some(problem.satisfied_by(model)));
            }
        }
    }
    Ok(None)
}
