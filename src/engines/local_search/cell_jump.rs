//! Local search with weighted clauses, whose moves jump along one axis into a cell where a false
//! literal holds (Li, Xia and Zhao 2023). Values stay rational and short, and those of integers whole.

use crate::algebra::{Excluded, Int, Point, Poly, Power, Rat, Real, Var};
use crate::engines::{Attempt, Problem};
use crate::sat::{BoolVar, Cnf, Lit, Meaning};
use crate::scheduler::{Random, Step, charge, count, spend};

/// A value is computed from the others, so without a limit they grow, and every step gets slower.
const LONGEST_VALUE_BITS: u64 = 80;
/// A step takes the best of so many moves. More make it better, and slower.
const MOVES_TRIED: usize = 24;
/// The length of the first runs. Each round of starts adds as much again, so that long walks get a turn.
const STEPS_PER_RUN: u64 = 3000;
/// A variable that has moved rests for up to so many steps, so that the move is not undone at once.
const TABU_STEPS: u64 = 3;
/// One in so many steps at a local minimum is a random move, which breaks cycles that weights do not.
const SHAKE_ODDS: u32 = 8;
/// The runs take these in turn.
const STARTS: [Start; 4] = [Start::Within(0), Start::Ones, Start::Within(1), Start::Within(2)];

/// The values that a run starts from, as far as unit constraints allow.
#[derive(Clone, Copy)]
enum Start {
    Ones,
    /// Random integers up to this size.
    Within(i64),
}

#[derive(Clone)]
enum Move {
    Flip(BoolVar),
    Jump(Var, Real),
}

struct Candidate {
    change: Move,
    gain: i64,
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
    fn new(problem: &'a Problem) -> Step<Self> {
        let cnf = &problem.cnf;
        let dimension = problem.dimension();
        let mut clauses_with = vec![Vec::new(); 2 * cnf.meanings.len()];
        for (number, clause) in cnf.clauses.iter().enumerate() {
            for lit in clause {
                clauses_with[lit.index()].push(number);
            }
        }
        let mut atoms_with = vec![Vec::new(); dimension];
        for (atom, constraint) in cnf.atoms() {
            for var in constraint.poly.variables() {
                atoms_with[var.index()].push(atom);
            }
        }
        let point = Point::default();
        let mut forbidden = vec![Excluded::default(); dimension];
        for unit in cnf.units() {
            if let [Power { var, .. }] = *unit.poly.degrees() {
                forbidden[var.index()].add_all(point.line(&unit.poly, var)?.spans(!unit.signs), &())?;
            }
        }
        Ok(Self {
            cnf,
            random: Random::with_seed(problem.options.seed),
            point,
            truths: Vec::new(),
            clauses_with,
            atoms_with,
            forbidden,
            true_literals: Vec::new(),
            weights: Vec::new(),
            suspects: Vec::new(),
            is_suspect: Vec::new(),
            rests_until: vec![0; dimension],
            step: 0,
        })
    }

    /// A value for `var` that is not excluded, and as near to `target` as can be.
    fn nearest(&self, var: Var, excluded: &Excluded<()>, target: &Rat) -> Step<Option<Real>> {
        if self.cnf.integers.contains(var) {
            return Ok(excluded.nearest_integer_left(target)?.map(|value| Rat::from(value).into()));
        }
        excluded.nearest_left(target)
    }

    fn restart(&mut self, start: Start) -> Step {
        for var in (0..self.atoms_with.len()).map(Var::at) {
            let target = match start {
                Start::Ones => 1,
                Start::Within(size) => self.random.i64(-size..=size),
            };
            let value = self.nearest(var, &self.forbidden[var.index()], &target.into())?;
            self.point.set(var, &value.filter(|value| value.as_rational().is_some()).unwrap_or(Real::ZERO))?;
        }
        let truth =
            |meaning: &Meaning| if let Meaning::Atom(atom) = meaning { atom.holds(&self.point) } else { Ok(false) };
        self.truths = self.cnf.meanings.iter().map(truth).collect::<Step<_>>()?;
        let is_true = |lit: &&Lit| self.truths[lit.var().index()] == lit.is_positive();
        self.true_literals =
            self.cnf.clauses.iter().map(|clause| clause.iter().filter(is_true).count() as u32).collect();
        let clauses = self.cnf.clauses.len();
        self.weights = vec![1; clauses];
        self.is_suspect = vec![true; clauses];
        self.suspects = (0..clauses).collect();
        Ok(())
    }

    /// The weight of the clauses that become true, less that of those that become false.
    fn flip(&mut self, var: BoolVar) -> i64 {
        self.truths[var.index()] ^= true;
        let lit = var.is(self.truths[var.index()]);
        let mut gain = 0;
        charge(20 + 6 * (self.clauses_with[lit.index()].len() + self.clauses_with[(!lit).index()].len()));
        for &clause in &self.clauses_with[lit.index()] {
            self.true_literals[clause] += 1;
            if self.true_literals[clause] == 1 {
                gain += self.weights[clause];
            }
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
    fn make(&mut self, change: &Move, keep: bool) -> Step<i64> {
        let mut flipped = Vec::new();
        match change {
            Move::Flip(var) => flipped.push(*var),
            Move::Jump(var, value) => {
                let old = self.point.value(*var).clone();
                self.point.set(*var, value)?;
                spend(150 + 30 * self.atoms_with[var.index()].len())?;
                for &atom in &self.atoms_with[var.index()] {
                    if let Meaning::Atom(constraint) = &self.cnf.meanings[atom.index()]
                        && constraint.holds(&self.point)? != self.truths[atom.index()]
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
        if !keep {
            for var in flipped {
                self.flip(var);
            }
        }
        Ok(gain)
    }

    fn random_variable(&mut self, poly: &Poly) -> Var {
        let degrees = poly.degrees();
        degrees[self.random.usize(..degrees.len())].var
    }

    /// A move that makes a literal true, by one of its variables chosen at random.
    fn propose(&mut self, lit: Lit) -> Step<Option<Move>> {
        let Some(constraint) = self.cnf.constraint(lit) else { return Ok(Some(Move::Flip(lit.var()))) };
        let var = self.random_variable(&constraint.poly);
        if self.rests_until[var.index()] > self.step {
            return Ok(None);
        }
        spend(800)?;
        let mut excluded = self.forbidden[var.index()].clone();
        excluded.add_all(self.point.line(&constraint.poly, var)?.spans(!constraint.signs), &())?;
        let value = match self.point.value(var).as_rational() {
            Some(now) if self.random.bool() => self.nearest(var, &excluded, now)?,
            _ if self.cnf.integers.contains(var) => self.nearest(var, &excluded, &Rat::ZERO)?,
            _ => excluded.simplest_left()?,
        };
        let is_short = |value: &Real| value.as_rational().is_some_and(|value| value.bits() <= LONGEST_VALUE_BITS);
        Ok(value.filter(is_short).map(|value| Move::Jump(var, value)))
    }

    /// Where no single move helps a literal, one of its variables takes a small value at random.
    fn shake(&mut self, lit: Lit) -> Step<Option<Move>> {
        let Some(constraint) = self.cnf.constraint(lit) else { return Ok(None) };
        let var = self.random_variable(&constraint.poly);
        let target = Rat::new(&self.random.i64(-2..=4).into(), &Int::from(self.random.i64(1..=2)));
        let value = self.nearest(var, &self.forbidden[var.index()], &target)?;
        Ok(value.filter(|value| value.as_rational().is_some()).map(|value| Move::Jump(var, value)))
    }

    /// A random literal of one of the first suspects, which must be false.
    fn false_literal(&mut self, among: usize) -> Option<Lit> {
        let clause = self.suspects[self.random.usize(..among)];
        self.random.choice(&self.cnf.clauses[clause]).copied()
    }

    /// The best of some moves that each make one of the first suspects true.
    fn best_move(&mut self, false_clauses: usize) -> Step<Option<Candidate>> {
        let mut best: Option<Candidate> = None;
        for _ in 0..MOVES_TRIED {
            let Some(lit) = self.false_literal(false_clauses) else { continue };
            let Some(change) = self.propose(lit)? else { continue };
            let gain = self.make(&change, false)?;
            if best.as_ref().is_none_or(|best| gain > best.gain) {
                best = Some(Candidate { change, gain });
            }
        }
        Ok(best)
    }

    /// The best move. At a local minimum the false clauses gain weight, and the move may be a random one.
    fn choose_move(&mut self, false_clauses: usize) -> Step<Option<Move>> {
        let best = self.best_move(false_clauses)?;
        if best.as_ref().is_none_or(|best| best.gain <= 0) {
            for &clause in &self.suspects[..false_clauses] {
                self.weights[clause] += 1;
            }
            if best.is_none() || self.random.u32(..SHAKE_ODDS) == 0 {
                let Some(lit) = self.false_literal(false_clauses) else { return Ok(None) };
                return self.shake(lit);
            }
        }
        Ok(best.map(|best| best.change))
    }

    /// Whether all clauses hold. If not, it takes one step.
    fn advance(&mut self) -> Step<bool> {
        spend(100 + 8 * self.suspects.len())?;
        self.step += 1;
        self.suspects.retain(|&clause| {
            self.is_suspect[clause] = self.true_literals[clause] == 0;
            self.is_suspect[clause]
        });
        let false_clauses = self.suspects.len();
        if false_clauses == 0 {
            return Ok(true);
        }
        if let Some(change) = self.choose_move(false_clauses)? {
            self.make(&change, true)?;
        }
        Ok(false)
    }
}

pub(crate) fn solve(problem: &Problem) -> Attempt {
    let mut walk = Walk::new(problem)?;
    for run in 0_usize.. {
        count("runs", 1);
        let steps = STEPS_PER_RUN * (1 + run / STARTS.len()) as u64;
        log::debug!("run {} of up to {steps} steps", run + 1);
        walk.restart(STARTS[run % STARTS.len()])?;
        for _ in 0..steps {
            if walk.advance()? {
                let model = problem.cnf.assignment(walk.point, |var| walk.truths[var.index()]);
                return Ok(Some(problem.satisfied_by(model)));
            }
        }
    }
    Ok(None)
}
