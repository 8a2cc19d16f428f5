//! A search that lives from one query to the next, with all that it has learned. The assertions of
//! a scope hold under that scope's selector, which is assumed while the scope is open.
//!
//! What is learned follows from the clauses, selectors and all, so it stays true for ever. The clauses
//! with no selector only define fresh variables and gates, which any values of the symbols allow.
//! A scope that is closed and opened again has a new number, and so a new selector.

use super::plain;
use super::query::{Solution, confirmed};
use super::session::Assertion;
use crate::algebra::Map;
use crate::engines::mcsat::{Mcsat, Outcome, Style};
use crate::formula::{Formula, Lowering, TermId, Terms};
use crate::options::Options;
use crate::sat::{Cnf, Lit};
use crate::scheduler::{Step, self_check};

/// What closed scopes leave behind slows the search, so it starts afresh once they outweigh the rest.
const DEAD_CLAUSE_ALLOWANCE: usize = 60;

pub(super) struct Warm {
    lowering: Lowering,
    cnf: Cnf,
    search: Mcsat,
    /// For each scope, its selector and its number of clauses.
    selectors: Map<u64, (Lit, usize)>,
    last_serial: u64,
    dead_clauses: usize,
}

impl Warm {
    pub fn new(options: &Options) -> Self {
        let (lowering, cnf, selectors) = Default::default();
        Self { lowering, cnf, search: Mcsat::new(Style::DYNAMIC, options), selectors, last_serial: 0, dead_clauses: 0 }
    }

    pub fn is_stale(&self) -> bool {
        2 * self.dead_clauses > self.cnf.clauses.len() + DEAD_CLAUSE_ALLOWANCE
    }

    /// Returns the number of new clauses.
    fn require(&mut self, terms: &Terms, roots: &[TermId], selector: Option<Lit>) -> Step<usize> {
        let (parts, before) = (self.lowering.lower(terms, roots)?, self.cnf.clauses.len());
        let definitions = std::mem::take(&mut self.lowering.definitions);
        for (parts, guard) in [(definitions, None), (parts, selector)] {
            let all: Formula = self.lowering.formulas.and(parts);
            self.cnf.require(&self.lowering.formulas, all, guard)?;
        }
        Ok(self.cnf.clauses.len() - before)
    }

    fn retire(&mut self, selector: Lit, clauses: usize) {
        self.cnf.clauses.push(vec![!selector]);
        self.dead_clauses += clauses + 1;
    }

    /// Takes in the assertions, none of which may have a quantifier, and returns the open selectors.
    /// They are a stack, so one that is older than the last one seen was there then too.
    pub fn catch_up(&mut self, terms: &Terms, assertions: &[Assertion]) -> Step<Vec<Lit>> {
        let mut open = Vec::new();
        for scope in assertions.chunk_by(|a, b| a.scope == b.scope) {
            let (number, known) = (scope[0].scope, scope.partition_point(|own| own.serial <= self.last_serial));
            let selector = (number > 0)
                .then(|| self.selectors.entry(number).or_insert_with(|| (self.cnf.new_gate().is(true), 0)).0);
            let clauses =
                self.require(terms, &scope[known..].iter().map(|own| own.term).collect::<Vec<_>>(), selector)?;
            self.selectors.entry(number).and_modify(|entry| entry.1 += clauses);
            open.extend(selector);
        }
        self.last_serial = self.last_serial.max(assertions.last().map_or(0, |last| last.serial));
        let closed: Vec<_> = self.selectors.extract_if(|_, entry| !open.contains(&entry.0)).collect();
        closed.into_iter().for_each(|(_, (selector, clauses))| self.retire(selector, clauses));
        Ok(open)
    }

    /// A selector for each term, for one query.
    pub fn assume(&mut self, terms: &Terms, assumptions: &[TermId]) -> Step<Vec<Lit>> {
        let mut selectors = Vec::new();
        for &term in assumptions {
            selectors.push(self.cnf.new_gate().is(true));
            self.dead_clauses += self.require(terms, &[term], selectors.last().copied())?;
        }
        Ok(selectors)
    }

    pub fn release(&mut self, selectors: &[Lit]) {
        selectors.iter().for_each(|&selector| self.retire(selector, 0));
    }

    /// A model of `roots`, which the selectors stand for, or the selectors that are to blame.
    pub fn solve(&mut self, terms: &Terms, roots: &[TermId], selectors: &[Lit]) -> Step<Result<Solution, Vec<Lit>>> {
        self.search.load(&self.cnf);
        if let Outcome::Unsat(failed) = self.search.solve(selectors, None)? {
            self_check("a new search finds no model either", || Ok(!plain::can_all_hold(terms, roots)?));
            return Ok(Err(failed));
        }
        let model = self.lowering.model(&self.search.assignment(&self.cnf))?;
        Ok(Ok(Solution { model: confirmed(model, terms, roots)?, optima: Vec::new() }))
    }
}
