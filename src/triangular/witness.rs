//! One real solution of a system, found lazily: chain by chain, simple values before any border
//! polynomial, and the open cells off the border before its zeros.
//!
//! The search is complete. Every solution lies on one of the chains that the equations give. There it is
//! either off the border, and then so is a solution over the sample of an open cell, or on the zeros of
//! a border polynomial. Most of those need no search: strict constraints hold on an open set, so a solution there
//! has neighbours off the border, unless a separant or a weak inequality is zero. That is relaxation, and only the
//! chains on which one of these vanishes are searched in turn.

use std::cmp::Reverse;

use super::border::Sfsas;
use super::chain::place_of_largest;
use super::intersect::{intersect_off, sorted};
use super::lists::try_all;
use super::memory::Memory;
use super::open_cad::{for_each_sample_in, variables_of};
use super::orthant::Orthant;
use super::{Chain, System};
use crate::algebra::{Int, Point, Poly, Rat, Set, Var};
use crate::formula::Constraint;
use crate::scheduler::{Random, Step, bounded, count, self_check, spend};

/// How many simple values of its free variables a chain gets before its border is computed. A hit saves
/// the border, and without a solution all are wasted. A rule of thumb.
const SIMPLE_ATTEMPTS: u64 = 12;
/// About 20 ms for each, so that a costly chain does not hold up the others. A rule of thumb.
const ATTEMPT_WORK: u64 = 20_000_000;
/// Bounds the memory for chains that were seen. Forgetting them costs only repeated work.
const MOST_SEEN_BYTES: usize = 32 << 20;

/// A chain on which the first so many equations hold.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Task {
    chain: Chain,
    equations_done: usize,
}

/// The tasks that were taken up. The search from one depends on nothing else, so a second is not
/// needed. Nor does the search's end rest on this, as each step adds an equation or lowers the
/// dimension; so it may forget.
#[derive(Default)]
struct Seen {
    tasks: Set<Task>,
    bytes: usize,
}

impl Seen {
    /// Whether the task is new.
    fn insert(&mut self, task: &Task) -> bool {
        if self.bytes > MOST_SEEN_BYTES {
            *self = Self::default();
        }
        let is_new = self.tasks.insert(task.clone());
        if is_new {
            self.bytes += task.chain.polys().iter().map(Poly::bytes).sum::<usize>();
        }
        is_new
    }
}

/// All variables at 0 at the first attempt, at 1 at the second, and more varied at later ones.
pub(super) fn set_simple_values(point: &mut Point, variables: &[Var], attempt: u64) -> Step {
    for &var in variables {
        point.set_rational(var, simple_value(var, attempt))?;
    }
    Ok(())
}

fn simple_value(var: Var, attempt: u64) -> Rat {
    let size = attempt as i64;
    if attempt < 2 {
        return Rat::from(size);
    }
    let mut random = Random::with_seed(attempt << 32 | u64::from(var.0));
    let numerator = Int::from(random.i64(-size..=size));
    let denominator = Int::from(random.i64(1..=1 + size / 4));
    Rat::new(&numerator, &denominator)
}

pub(crate) fn find_real_point(system: &System) -> Step<Option<Point>> {
    PointFinder::new(true).find(system)
}

/// For one system after another.
pub(crate) struct PointFinder {
    /// Whether only the critical part of a border is searched.
    relaxes: bool,
    /// Simple values are only a guess, and each gets this much. The search is complete without them.
    pub(super) attempt_work: u64,
    memory: Memory,
}

impl PointFinder {
    pub fn new(relaxes: bool) -> Self {
        Self { relaxes, attempt_work: ATTEMPT_WORK, memory: Memory::default() }
    }

    pub fn find(&mut self, system: &System) -> Step<Option<Point>> {
        let found = Search::new(system, self)?.run()?;
        if let Some(point) = &found {
            self_check("the point satisfies the system", || system.holds(point));
        }
        Ok(found)
    }
}

struct Search<'a> {
    finder: &'a mut PointFinder,
    equations: Vec<Poly>,
    inequalities: Vec<Constraint>,
    /// Irreducible polynomials that vanish at no solution.
    nonzero: Vec<Poly>,
    orthant: Orthant,
    variables: Vec<Var>,
    tasks: Vec<Task>,
    seen: Seen,
}

impl<'a> Search<'a> {
    fn new(system: &System, finder: &'a mut PointFinder) -> Step<Self> {
        let polys: Vec<Poly> = system.0.iter().map(|constraint| constraint.poly.clone()).collect();
        Ok(Self {
            finder,
            equations: sorted(&system.equations()),
            inequalities: system.inequalities(),
            nonzero: system.nonzero_factors()?,
            orthant: Orthant::of(&system.0),
            variables: variables_of(&polys),
            tasks: vec![Task::default()],
            seen: Seen::default(),
        })
    }

    /// Every chain gets its simple values before any is searched in full, the largest dimension first.
    fn run(&mut self) -> Step<Option<Point>> {
        let mut unsearched = Vec::new();
        loop {
            while let Some(chain) = self.next_chain()? {
                count("chains", 1);
                if let Some(solution) = self.try_simple_values(&chain)? {
                    return Ok(Some(solution));
                }
                unsearched.push(chain);
            }
            spend(unsearched.len())?;
            let Some(largest) = place_of_largest(&unsearched) else { return Ok(None) };
            if let Some(solution) = self.search_chain(&unsearched.swap_remove(largest))? {
                return Ok(Some(solution));
            }
        }
    }

    /// The next new chain on which all equations hold, depth first and the fewest terms first.
    fn next_chain(&mut self) -> Step<Option<Chain>> {
        while let Some(task) = self.tasks.pop() {
            let is_in_orthant = task.chain.polys().iter().all(|poly| self.orthant.may_vanish(poly));
            if !is_in_orthant || !self.seen.insert(&task) {
                continue;
            }
            let Some(equation) = self.equations.get(task.equations_done) else { return Ok(Some(task.chain)) };
            let mut chains = self.finder.memory.zeros(equation, &task.chain, &self.nonzero)?;
            chains.sort_by_key(|chain| Reverse(chain.polys().iter().map(|poly| poly.terms().len()).sum::<usize>()));
            self.add_tasks(chains, task.equations_done + 1);
        }
        Ok(None)
    }

    fn add_tasks(&mut self, chains: Vec<Chain>, equations_done: usize) {
        self.tasks.extend(chains.into_iter().map(|chain| Task { chain, equations_done }));
    }

    fn has_free_variable(&self, chain: &Chain) -> bool {
        chain.height() < self.variables.len()
    }

    fn try_simple_values(&self, chain: &Chain) -> Step<Option<Point>> {
        let attempts = if self.has_free_variable(chain) { SIMPLE_ATTEMPTS } else { 1 };
        for attempt in 0..attempts {
            let mut point = Point::default();
            set_simple_values(&mut point, &self.variables, attempt)?;
            if let Some(solution) =
                bounded(self.finder.attempt_work, || self.solution_over(chain, &mut point))?.flatten()
            {
                return Ok(Some(solution));
            }
        }
        Ok(None)
    }

    /// A solution on the chain, over the point's values of the free variables.
    fn solution_over(&self, chain: &Chain, point: &mut Point) -> Step<Option<Point>> {
        let mut found = None;
        chain.for_each_real_zero(point, &mut |zero| {
            // The equations hold on the whole quasi-component, which is where no initial vanishes.
            let is_solution = try_all(&self.inequalities, |inequality| inequality.holds(zero))?
                && try_all(chain.polys(), |poly| Ok(zero.sign(&poly.initial())?.is_ne()))?;
            if is_solution {
                found = Some(zero.clone());
            }
            Ok(!is_solution)
        })?;
        Ok(found)
    }

    /// A solution on the chain off its border. The chains on which others may lie become new tasks.
    fn search_chain(&mut self, chain: &Chain) -> Step<Option<Point>> {
        // With no free variable there is no border: these are all its zeros, now with no bound on the work.
        if !self.has_free_variable(chain) {
            return self.solution_over(chain, &mut Point::default());
        }
        for piece in Sfsas::split(chain, &self.inequalities)? {
            let canonical = piece.canonical()?;
            let border = canonical.border_polynomials()?;
            if let Some(solution) = self.solution_off_border(&canonical, &border)? {
                return Ok(Some(solution));
            }
            let left = if self.finder.relaxes { piece.critical_polynomials(&self.inequalities) } else { border };
            for poly in &left {
                if self.orthant.may_vanish(poly) {
                    let chains = intersect_off(poly, &piece.chain, &self.nonzero)?;
                    self.add_tasks(chains, self.equations.len());
                }
            }
        }
        Ok(None)
    }

    fn solution_off_border(&self, system: &Sfsas, border: &[Poly]) -> Step<Option<Point>> {
        let mut found = None;
        for_each_sample_in(&self.orthant, border, &variables_of(border), &mut |point, _| {
            found = system.solutions(point, 1)?.pop();
            Ok(found.is_none())
        })?;
        Ok(found)
    }
}
