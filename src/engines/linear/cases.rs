//! Models by case splits (Borralleras and others 2009). Each variable of a cover takes one of a few
//! simple values, which makes the rest linear. A domain is widened when it is to blame for a failure.
//!
//! A case `x = v` also says `x * m = v * m` for each cofactor `m`. By induction on the degree, every
//! product then has its true value. The clauses of the cases hold when all escapes are true and all
//! cases false, and that no variable escapes is only assumed. So what is learned about the problem's
//! literals may be shared, and a failure that blames no assumption refutes the problem.

use std::collections::{BTreeMap, BTreeSet};

use super::cover::{cover, products};
use super::search::Search;
use crate::algebra::{Excluded, Int, Map, Monomial, Point, Poly, Power, Rat, Signs, Var};
use crate::engines::conjunctions::assignment;
use crate::engines::{Attempt, Problem, Verdict};
use crate::formula::Threshold;
use crate::sat::Lit;
use crate::scheduler::{Step, count, spend};

/// A variable with bounds is likely a multiplier, for which few values matter.
const BOUNDED_MERIT: f64 = 4.0;

struct Domain {
    var: Var,
    /// What the variable is multiplied with.
    cofactors: BTreeSet<Monomial>,
    /// The values not yet allowed, the next one last.
    untried: Vec<Rat>,
    /// True if the variable has none of the values allowed so far.
    escape: Lit,
}

/// The variable's own constants and some simple numbers, within its bounds.
fn candidates(constants: &[Rat], ruled_out: &Excluded<()>) -> Step<Vec<Rat>> {
    let simple = [
        (1, 1),
        (2, 1),
        (1, 2),
        (3, 1),
        (4, 1),
        (1, 4),
        (5, 1),
        (8, 1),
        (1, 3),
        (3, 2),
        (10, 1),
        (1, 10),
        (16, 1),
        (100, 1),
        (1, 100),
        (1000, 1),
    ];
    let mut simple =
        simple.into_iter().flat_map(|(top, bottom)| [top, -top].map(|top| Rat::new(&top.into(), &bottom.into())));
    let inside = ruled_out.simplest_left()?.and_then(|value| value.as_rational().cloned());
    let first: Vec<Rat> = [Rat::ZERO].into_iter().chain(simple.by_ref().take(2)).collect();
    let mut values = Vec::new();
    for value in first.into_iter().chain(constants.iter().take(8).cloned()).chain(inside).chain(simple) {
        if !values.contains(&value) && !ruled_out.contains(&value.clone().into())? {
            values.push(value);
        }
    }
    values.reverse();
    Ok(values)
}

impl Domain {
    /// Allows one more value; whether there was one.
    fn widen(&mut self, search: &mut Search) -> Step<bool> {
        let Some(value) = self.untried.pop() else { return Ok(false) };
        let (case, escape, offset) = (search.new_gate(), search.new_gate(), Poly::offset(self.var, &value));
        for cofactor in self.cofactors.iter().chain([&Monomial::default()]) {
            let equation = search.literal(&offset.times(&Poly::term(Int::ONE, cofactor.clone()))?, Signs::EQ);
            search.core.add_clause(&[!case, equation]);
        }
        search.core.add_clause(&[!std::mem::replace(&mut self.escape, escape), case, escape]);
        Ok(true)
    }
}

pub(crate) fn solve_by_cases(problem: &Problem) -> Attempt {
    let (cnf, mut search) = (&problem.cnf, Search::new(&problem.cnf, Some(&problem.exchange))?);
    let mut constants: Map<Var, Vec<Rat>> = Map::default();
    cnf.atoms()
        .filter_map(|atom| atom.1.as_bound())
        .for_each(|Threshold { var, value }| constants.entry(var).or_default().push(value));
    let mut ruled_out: Map<Var, Excluded<()>> = Map::default();
    for unit in cnf.units() {
        if let [Power { var, .. }] = *unit.poly.degrees() {
            ruled_out
                .entry(var)
                .or_default()
                .add_all(Point::default().line(&unit.poly, var)?.spans(!unit.signs), &())?;
        }
    }
    let mut pending = products(cnf.atoms().map(|atom| &atom.1.poly));
    let chosen = cover(&pending, |var| if constants.contains_key(&var) { BOUNDED_MERIT } else { 1.0 })?;
    let mut cofactors: BTreeMap<Var, BTreeSet<Monomial>> = BTreeMap::new();
    while let Some(product) = pending.pop() {
        spend(200)?;
        let var = product
            .powers()
            .iter()
            .map(|power| power.var)
            .find(|var| chosen.contains(var))
            .expect("the product is covered");
        let cofactor = product.div_exact(&Monomial::power(var, 1));
        if cofactors.entry(var).or_default().insert(cofactor.clone()) && cofactor.total_degree() > 1 {
            pending.push(cofactor);
        }
    }
    let mut domains = Vec::new();
    for (var, cofactors) in cofactors {
        let untried = candidates(constants.entry(var).or_default(), ruled_out.entry(var).or_default())?;
        let mut domain = Domain { var, cofactors, untried, escape: search.new_gate() };
        search.core.add_clause(&[domain.escape]);
        domain.widen(&mut search)?;
        domain.widen(&mut search)?;
        domains.push(domain);
    }
    loop {
        search.core.backtrack(0);
        let Err(failed) = search.solve(&domains.iter().map(|domain| !domain.escape).collect::<Vec<_>>())? else {
            let point = search.theory.values().point()?;
            return Ok(Some(problem.satisfied_by(assignment(cnf, &search.core, point))));
        };
        count("widenings", 1);
        search.core.backtrack(0);
        let mut widened = false;
        for domain in domains.iter_mut().filter(|domain| failed.contains(&!domain.escape)) {
            widened |= domain.widen(&mut search)?;
        }
        if !widened {
            return Ok(failed.is_empty().then_some(Verdict::Unsat));
        }
    }
}
