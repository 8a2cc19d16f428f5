//! One real solution of a system, found lazily: chain by chain, simple values before any border
//! polynomial, and the open cells off the border before its zeros. No formula is written, so no
//! polynomial is added to the border, and none is left for relaxation to remove.

use super::border::Sfsas;
use super::intersect::{intersect_off, regular_only, sorted};
use super::open_cad::{for_each_sample, variables_of};
use super::{Chain, System};
use crate::algebra::{Int, Point, Poly, Rat, Set, Var};
use crate::scheduler::{Random, Step, bounded, count, self_check, spend};

const SIMPLE_ATTEMPTS: u64 = 12;
const ATTEMPT_WORK: u64 = 20_000_000;
const MOST_SEEN_BYTES: usize = 32 << 20;

/// The chains that were taken up, each with the number of equations that hold on it. The search
/// from one depends on nothing else, so a second is not needed. Nor does the search's end rest on
/// this, as each step adds an equation or lowers the dimension; so it may forget.
#[derive(Default)]
struct Seen {
    chains: Set<(Chain, usize)>,
    bytes: usize,
}

impl Seen {
    /// Whether the chain is new.
    fn insert(&mut self, chain: &Chain, equations: usize) -> bool {
        if self.bytes > MOST_SEEN_BYTES {
            *self = Self::default();
        }
        let is_new = self.chains.insert((chain.clone(), equations));
        if is_new {
            self.bytes += chain.polys().iter().map(Poly::bytes).sum::<usize>();
        }
        is_new
    }
}

/// Small at the first attempts, and more varied at later ones.
pub(super) fn simple_value(var: Var, attempt: u64) -> Rat {
    let (mut random, size) = (Random::with_seed(attempt << 32 | u64::from(var.0)), attempt as i64);
    if attempt < 2 {
        Rat::from(size)
    } else {
        Rat::new(&random.i64(-size..=size).into(), &Int::from(random.i64(1..=1 + size / 4)))
    }
}

fn solution_over(system: &System, chain: &Chain, point: &mut Point) -> Step<Option<Point>> {
    let mut found = None;
    let is_regular =
        |zero: &Point| chain.polys().iter().try_fold(true, |all, poly| Ok(all && zero.sign(&poly.initial())?.is_ne()));
    let inequalities = System(system.inequalities());
    chain.for_each_real_zero(point, &mut |zero| {
        // The equations hold on the whole quasi-component.
        found = (inequalities.holds(zero)? && is_regular(zero)?).then(|| zero.clone());
        Ok(found.is_none())
    })?;
    Ok(found)
}

pub(crate) fn find_real_point(system: &System) -> Step<Option<Point>> {
    let found = search(system, ATTEMPT_WORK)?;
    if let Some(point) = &found {
        self_check("the point satisfies the system", || system.holds(point));
    }
    Ok(found)
}

/// Simple values are only a guess, and each gets `attempt_work`. The search is complete without them.
pub(super) fn search(system: &System, attempt_work: u64) -> Step<Option<Point>> {
    let (equations, inequalities, nonzero) =
        (sorted(&system.equations()), system.inequalities(), system.nonzero_factors()?);
    let variables = variables_of(&system.0.iter().map(|own| own.poly.clone()).collect::<Vec<Poly>>());
    // Each chain with the number of equations that hold on it.
    let (mut unfinished, mut finished, mut seen) = (vec![(Chain::default(), 0)], Vec::new(), Seen::default());
    loop {
        while let Some((chain, done)) = unfinished.pop() {
            if !seen.insert(&chain, done) {
                continue;
            }
            if let Some(equation) = equations.get(done) {
                let mut chains = regular_only(&nonzero, intersect_off(equation, &chain, &nonzero)?)?;
                chains.sort_by_key(|chain| {
                    std::cmp::Reverse(chain.polys().iter().map(|poly| poly.terms().len()).sum::<usize>())
                });
                unfinished.extend(chains.into_iter().map(|chain| (chain, done + 1)));
                continue;
            }
            count("chains", 1);
            for attempt in 0..if chain.height() < variables.len() { SIMPLE_ATTEMPTS } else { 1 } {
                let mut point = Point::default();
                variables.iter().try_for_each(|&var| point.set_rational(var, simple_value(var, attempt)))?;
                if let Some(Some(solution)) = bounded(attempt_work, || solution_over(system, &chain, &mut point))? {
                    return Ok(Some(solution));
                }
            }
            finished.push(chain);
        }
        spend(finished.len())?;
        let Some(largest) = (0..finished.len()).min_by_key(|&place| finished[place].height()) else { return Ok(None) };
        let chain = finished.swap_remove(largest);
        // With no free variable there is no border: these are all its zeros, now with no bound on the work.
        if chain.height() == variables.len() {
            match solution_over(system, &chain, &mut Point::default())? {
                None => continue,
                found => return Ok(found),
            }
        }
        for piece in Sfsas::split(&chain, &inequalities)? {
            let (generic, mut found) = (piece.canonical()?, None);
            let border = generic.border_polynomials()?;
            for_each_sample(&border, &variables_of(&border), &mut |point, _| {
                found = generic.solutions(point, 1)?.pop();
                Ok(found.is_none())
            })?;
            if found.is_some() {
                return Ok(found);
            }
            for wall in &border {
                unfinished.extend(
                    intersect_off(wall, &piece.chain, &nonzero)?.into_iter().map(|chain| (chain, equations.len())),
                );
            }
        }
    }
}
