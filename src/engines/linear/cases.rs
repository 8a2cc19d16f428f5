//! Models by case splits (Borralleras and others 2009). Each variable of a cover takes one of a few
//! simple values, which makes the rest linear. A domain is widened when it is to blame for a failure.
//!
//! A model found here is a true one. For a case `x = v` also says `x * m = v * m` for each cofactor `m`,
//! so by induction on the degree, every product has its true value. And `unsat` is true too. The clauses
//! of the cases hold when every variable is said to be outside its domain and all cases are false, and
//! that none is outside is only assumed. So what is learned about the problem's literals may be shared,
//! and a failure that blames no assumption refutes the problem. Running out of values refutes nothing.
//! All this needs every product to have a variable of the cover, and its cofactor to be covered in turn.
//!
//! An integer variable gets a window of consecutive values instead, and running out of those does refute.
//!
//! For example, let `x` cover `x*y = 3`. The case `x = 0` says `x*y = 0`, and fails. The case `x = 1`
//! says `x*y = y`, and the simplex finds `y = 3`. For `x^2 = 2` every case fails, and the search gives up.

use std::collections::{BTreeMap, BTreeSet};

use super::cover::{cover, products};
use super::search::Search;
use super::windows::{Window, define_case};
use crate::algebra::{Excluded, Map, Monomial, Point, Poly, Power, Rat, Set, Signs, Var};
use crate::engines::conjunctions::assignment;
use crate::engines::{Attempt, Problem, Verdict};
use crate::formula::Threshold;
use crate::proof::Literal;
use crate::sat::{Cnf, Lit};
use crate::scheduler::{Step, count, spend};

/// A variable with bounds is likely a multiplier, for which few values matter.
const BOUNDED_MERIT: f64 = 4.0;
/// An integer with fewer values than this is the better the fewer it has, as its cases can be exhausted.
const FEW_VALUES: f64 = 1024.0;
/// A variable is tried at so many of the numbers it is compared with, so that the simple ones get a turn.
const MOST_CONSTANTS: usize = 8;
/// Numerators and denominators, each tried with both signs: the likeliest first, and then other scales.
#[rustfmt::skip]
const SIMPLE_VALUES: [(i64, i64); 16] = [
    (1, 1), (2, 1), (1, 2), (3, 1), (4, 1), (1, 4), (5, 1), (8, 1),
    (1, 3), (3, 2), (10, 1), (1, 10), (16, 1), (100, 1), (1, 100), (1000, 1),
];

struct Domain {
    var: Var,
    /// What the variable is multiplied with.
    cofactors: BTreeSet<Monomial>,
    /// The values not yet allowed, the next one last.
    untried: Vec<Rat>,
    /// True if the variable has none of the values allowed so far.
    outside: Lit,
}

/// The variable's constants and some simple numbers, within its bounds.
fn candidates(constants: &[Rat], ruled_out: &Excluded<()>) -> Step<Vec<Rat>> {
    let mut simple = SIMPLE_VALUES
        .into_iter()
        .flat_map(|(top, bottom)| [top, -top].map(|top| Rat::new(&top.into(), &bottom.into())));
    let inside = ruled_out.simplest_left()?.and_then(|value| value.as_rational().cloned());
    let first: Vec<Rat> = [Rat::ZERO].into_iter().chain(simple.by_ref().take(2)).collect();
    let mut values = Vec::new();
    for value in first.into_iter().chain(constants.iter().take(MOST_CONSTANTS).cloned()).chain(inside).chain(simple) {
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
        log::trace!("x{} may be {value}", self.var.0);
        let offset = Poly::offset(self.var, &value);
        let cnf = search.cnf;
        let definitions = || &cnf.ledger().expect("the search is traced").definitions;
        let case = search.new_gate(|_| Literal::sign(&offset, Signs::EQ));
        let still_outside =
            search.new_gate(|core| definitions().and([core.literal(self.outside), core.literal(!case)]));
        define_case(search, case, &offset, &self.cofactors)?;
        let clause = [!self.outside, case, still_outside];
        let derivation = search.core.justify(&clause, |clause| definitions().introduction(&clause[2]));
        search.core.add_clause(&clause, derivation);
        self.outside = still_outside;
        Ok(true)
    }
}

/// For each variable, the numbers that atoms compare it with.
fn constants(cnf: &Cnf) -> Map<Var, Vec<Rat>> {
    let mut constants: Map<Var, Vec<Rat>> = Map::default();
    for Threshold { var, value } in cnf.atoms().filter_map(|(_, atom)| atom.as_bound()) {
        constants.entry(var).or_default().push(value);
    }
    constants
}

/// For each variable, what the unit constraints on it alone rule out.
fn ruled_out(cnf: &Cnf) -> Step<Map<Var, Excluded<()>>> {
    let mut ruled_out: Map<Var, Excluded<()>> = Map::default();
    for unit in cnf.units() {
        if let [Power { var, .. }] = *unit.poly.degrees() {
            let spans = Point::default().line(&unit.poly, var)?.spans(!unit.signs);
            ruled_out.entry(var).or_default().add_all(spans, &())?;
        }
    }
    Ok(ruled_out)
}

/// Takes a variable of the cover out of each product, and out of what is left, until that is linear.
fn cofactors(mut pending: Vec<Monomial>, cover: &Set<Var>) -> Step<BTreeMap<Var, BTreeSet<Monomial>>> {
    let mut cofactors: BTreeMap<Var, BTreeSet<Monomial>> = BTreeMap::new();
    while let Some(product) = pending.pop() {
        spend(200)?;
        let covered = product.powers().iter().find(|power| cover.contains(&power.var));
        let var = covered.expect("the product is covered").var;
        let cofactor = product.div_exact(&Monomial::power(var, 1));
        if cofactors.entry(var).or_default().insert(cofactor.clone()) && cofactor.total_degree() > 1 {
            pending.push(cofactor);
        }
    }
    Ok(cofactors)
}

/// The values that the variables of a cover may take.
#[derive(Default)]
struct Cases {
    domains: Vec<Domain>,
    windows: Vec<Window>,
}

/// A few values for each variable of a cover.
fn first_cases(cnf: &Cnf, search: &mut Search) -> Step<Cases> {
    let mut constants = constants(cnf);
    let mut ruled_out = ruled_out(cnf)?;
    let products = products(cnf.atoms().map(|(_, atom)| &atom.poly));
    let mut merits: Map<Var, f64> = constants.keys().map(|&var| (var, BOUNDED_MERIT)).collect();
    for var in cnf.integers.iter() {
        if let Some(values) = ruled_out.entry(var).or_default().count_integers_left()? {
            merits.insert(var, BOUNDED_MERIT * (1.0 + FEW_VALUES / (1.0 + values.to_f64())));
        }
    }
    let chosen = cover(&products, |var| merits.get(&var).copied().unwrap_or(1.0))?;
    let mut cases = Cases::default();
    for (var, cofactors) in cofactors(products, &chosen)? {
        if cnf.integers.contains(var) {
            cases.windows.push(Window::new(search, var, cofactors, ruled_out.remove(&var).unwrap_or_default())?);
            continue;
        }
        let untried = candidates(constants.entry(var).or_default(), ruled_out.entry(var).or_default())?;
        let mut domain = Domain { var, cofactors, untried, outside: search.new_gate(|_| Literal::TRUE) };
        search.core.add_clause(&[domain.outside], cnf.ledger().map(|ledger| ledger.fact(&Literal::TRUE)));
        domain.widen(search)?;
        domain.widen(search)?;
        cases.domains.push(domain);
    }
    Ok(cases)
}

pub(crate) fn solve_by_cases(problem: &Problem) -> Attempt {
    let cnf = &problem.cnf;
    let mut search = Search::new(cnf, Some(&problem.exchange))?;
    let Cases { mut domains, mut windows } = first_cases(cnf, &mut search)?;
    loop {
        search.core.backtrack(0);
        let mut all_inside: Vec<Lit> = domains.iter().map(|domain| !domain.outside).collect();
        all_inside.extend(windows.iter().flat_map(Window::assumptions));
        let Err(failed) = search.solve_in_integers(&all_inside)? else {
            let point = search.theory.values().point()?;
            return Ok(Some(problem.satisfied_by(assignment(cnf, &search.core, point))));
        };
        count("widenings", 1);
        log::debug!("widening: {} of {} domains are to blame", failed.len(), all_inside.len());
        search.core.backtrack(0);
        let mut widened = false;
        for domain in domains.iter_mut().filter(|domain| failed.contains(&!domain.outside)) {
            widened |= domain.widen(&mut search)?;
        }
        for window in &mut windows {
            widened |= window.widen(&mut search, &failed)?;
        }
        if !widened {
            return Ok(failed.is_empty().then(|| Verdict::Unsat(search.core.refutation())));
        }
    }
}
