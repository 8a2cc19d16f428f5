//! A search that lives from one query to the next, with all that it has learned. The assertions of
//! a scope hold under that scope's selector, which is assumed while the scope is open.
//!
//! What is learned follows from the clauses, selectors and all, so it stays true for ever. The clauses
//! with no selector only define fresh variables and gates, which any values of the symbols allow.
//! A scope that is closed and opened again has a new number, and so a new selector.
//!
//! For example, `x > 0` in a scope with the selector `s` is the clause `not s or x > 0`. When the
//! scope is closed, the clause `not s` disarms it, and all that was learned from it.

use super::plain;
use super::query::{Solution, confirmed};
use super::stack::{Assertion, OUTERMOST_SCOPE};
use crate::algebra::Map;
use crate::engines::mcsat::{Mcsat, Outcome, Style};
use crate::formula::{Lowering, TermId, Terms};
use crate::options::Options;
use crate::sat::{Cnf, Lit};
use crate::scheduler::{Step, self_check};

/// What closed scopes leave behind slows the search, so it starts afresh once they outweigh the rest
/// by this many clauses. The margin keeps a small search from restarting after every `pop`.
const DEAD_CLAUSE_ALLOWANCE: usize = 60;

struct Scope {
    selector: Lit,
    clauses: usize,
}

pub(super) enum SearchOutcome {
    Sat(Solution),
    /// With selectors that cannot all hold.
    Unsat {
        failed: Vec<Lit>,
    },
}

pub(super) struct IncrementalSearch {
    lowering: Lowering,
    cnf: Cnf,
    search: Mcsat,
    /// By serial number. The outermost needs no selector, and is not here.
    scopes: Map<u64, Scope>,
    /// Of the newest assertion that was taken in.
    last_serial: u64,
    dead_clauses: usize,
}

impl IncrementalSearch {
    pub fn new(options: &Options) -> Self {
        Self {
            lowering: Lowering::default(),
            cnf: Cnf::default(),
            search: Mcsat::new(Style::DYNAMIC, options),
            scopes: Map::default(),
            last_serial: 0,
            dead_clauses: 0,
        }
    }

    pub fn is_stale(&self) -> bool {
        2 * self.dead_clauses > self.cnf.clauses.len() + DEAD_CLAUSE_ALLOWANCE
    }

    /// Makes `roots` hold wherever the selector does, and returns the number of new clauses.
    pub fn require(&mut self, terms: &Terms, roots: &[TermId], selector: Option<Lit>) -> Step<usize> {
        let clauses_before = self.cnf.clauses.len();
        let parts = self.lowering.lower(terms, roots)?;
        let Lowering { formulas, definitions, .. } = &mut self.lowering;
        let definitions = formulas.and(std::mem::take(definitions));
        self.cnf.require(formulas, definitions, None)?;
        let all = formulas.and(parts);
        self.cnf.require(formulas, all, selector)?;
        Ok(self.cnf.clauses.len() - clauses_before)
    }

    fn selector_of(&mut self, scope: u64) -> Option<Lit> {
        if scope == OUTERMOST_SCOPE {
            return None;
        }
        let new_scope = || Scope { selector: self.cnf.new_gate().is(true), clauses: 0 };
        Some(self.scopes.entry(scope).or_insert_with(new_scope).selector)
    }

    fn retire(&mut self, selector: Lit, clauses: usize) {
        self.cnf.clauses.push(vec![!selector]);
        self.dead_clauses += clauses + 1;
    }

    /// Takes in the assertions, none of which may have a quantifier, and returns the open selectors.
    /// They are a stack, so one that is older than the last one seen was there then too.
    pub fn catch_up(&mut self, terms: &Terms, assertions: &[Assertion]) -> Step<Vec<Lit>> {
        let mut open = Vec::new();
        for of_scope in assertions.chunk_by(|a, b| a.scope == b.scope) {
            let serial = of_scope[0].scope;
            let selector = self.selector_of(serial);
            let known = of_scope.partition_point(|assertion| assertion.serial <= self.last_serial);
            let new_terms: Vec<TermId> = of_scope[known..].iter().map(|assertion| assertion.term).collect();
            let clauses = self.require(terms, &new_terms, selector)?;
            self.scopes.entry(serial).and_modify(|scope| scope.clauses += clauses);
            open.extend(selector);
        }
        if let Some(newest) = assertions.last() {
            self.last_serial = self.last_serial.max(newest.serial);
        }
        let closed: Vec<_> = self.scopes.extract_if(|_, scope| !open.contains(&scope.selector)).collect();
        for (_, scope) in closed {
            self.retire(scope.selector, scope.clauses);
        }
        Ok(open)
    }

    /// A selector for each term, for one query.
    pub fn assume(&mut self, terms: &Terms, assumptions: &[TermId]) -> Step<Vec<Lit>> {
        let mut selectors = Vec::new();
        for &term in assumptions {
            let selector = self.cnf.new_gate().is(true);
            self.dead_clauses += self.require(terms, &[term], Some(selector))?;
            selectors.push(selector);
        }
        Ok(selectors)
    }

    /// Ends assumptions. Their clauses were counted as dead from the start.
    pub fn release(&mut self, selectors: &[Lit]) {
        for &selector in selectors {
            self.retire(selector, 0);
        }
    }

    /// `roots` are the terms that the selectors and the outermost scope stand for.
    pub fn solve(&mut self, terms: &Terms, roots: &[TermId], selectors: &[Lit]) -> Step<SearchOutcome> {
        self.cnf.integers = self.lowering.integers.iter().copied().collect();
        self.search.load(&self.cnf);
        if let Outcome::Unsat(failed) = self.search.solve(selectors, None)? {
            self_check("a new search finds no model either", || Ok(!plain::can_all_hold(terms, roots)?));
            return Ok(SearchOutcome::Unsat { failed });
        }
        let model = self.lowering.model(&self.search.assignment(&self.cnf))?;
        Ok(SearchOutcome::Sat(Solution { model: confirmed(model, terms, roots)?, optima: Vec::new() }))
    }
}
