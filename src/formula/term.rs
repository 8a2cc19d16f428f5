//! The input as a graph in which equal terms are one node.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::algebra::{Dense, Map, Rat, Set, Signs};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(u32);

/// A constant, parameter or bound variable. Its number is never used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol(u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    Bool,
    Real,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Symbol(Symbol),
    Number(Rat),
    /// The real root of a polynomial with so many others below it.
    Root(Arc<Dense>, u32),
    Add,
    Negate,
    Multiply,
    Divide,
    Power(u32),
    /// The sign of the first argument less the second is one of these.
    Compare(Signs),
    Not,
    And,
    Or,
    Xor,
    Ite,
    /// The bound symbols, then the body.
    Exists,
}

#[derive(Clone)]
struct Entry {
    op: Op,
    /// Where the arguments end in the shared list; they start where the previous node's end.
    arguments_end: u32,
    /// The first node that has this one as its newest argument; it is not in the table.
    first_user: Option<TermId>,
    sort: Sort,
    has_bound_symbol: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Terms {
    entries: Vec<Entry>,
    arguments: Vec<TermId>,
    /// The other nodes, each with its hash. Most of a large input never touches it.
    table: HashTable<(TermId, u32)>,
    symbols: u64,
}

fn short_hash(op: &Op, arguments: &[TermId]) -> u32 {
    FxBuildHasher.hash_one((op, arguments)) as u32
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Terms {
    pub fn op(&self, term: TermId) -> &Op {
        &self.entries[term.0 as usize].op
    }

    pub fn arguments(&self, term: TermId) -> &[TermId] {
        let start = term.0.checked_sub(1).map_or(0, |previous| self.entries[previous as usize].arguments_end);
        &self.arguments[start as usize..self.entries[term.0 as usize].arguments_end as usize]
    }

    pub fn sort(&self, term: TermId) -> Sort {
        self.entries[term.0 as usize].sort
    }

    pub fn has_bound_symbol(&self, term: TermId) -> bool {
        self.entries[term.0 as usize].has_bound_symbol
    }

    /// Whether a bound symbol occurs without its quantifier.
    pub fn has_unbound_occurrence(&self, term: TermId) -> bool {
        let below = if self.has_bound_symbol(term) { self.reachable(&[term]) } else { Vec::new() };
        let binders = below
            .iter()
            .filter(|&&inner| *self.op(inner) == Op::Exists)
            .filter_map(|&inner| self.arguments(inner).split_last());
        let bound: Set<TermId> = binders.flat_map(|(_, symbols)| symbols).copied().collect();
        below
            .iter()
            .any(|&inner| self.as_symbol(inner).is_some() && self.has_bound_symbol(inner) && !bound.contains(&inner))
    }

    pub fn as_symbol(&self, term: TermId) -> Option<Symbol> {
        if let Op::Symbol(symbol) = self.op(term) { Some(*symbol) } else { None }
    }

    pub fn as_number(&self, term: TermId) -> Option<&Rat> {
        if let Op::Number(value) = self.op(term) { Some(value) } else { None }
    }

    fn push(&mut self, op: Op, arguments: &[TermId], sort: Sort, has_bound_symbol: bool) -> TermId {
        self.arguments.extend_from_slice(arguments);
        self.entries.push(Entry {
            op,
            arguments_end: self.arguments.len() as u32,
            first_user: None,
            sort,
            has_bound_symbol,
        });
        TermId(self.entries.len() as u32 - 1)
    }

    fn fresh(&mut self, sort: Sort, bound: bool) -> TermId {
        self.symbols += 1;
        self.push(Op::Symbol(Symbol(self.symbols)), &[], sort, bound)
    }

    pub fn free_symbol(&mut self, sort: Sort) -> TermId {
        self.fresh(sort, false)
    }

    pub fn bound_symbol(&mut self, sort: Sort) -> TermId {
        self.fresh(sort, true)
    }

    /// The arguments must have the sorts that the operator takes.
    pub fn apply(&mut self, op: Op, arguments: &[TermId]) -> TermId {
        if let Some(value) = self.fold(&op, arguments) {
            return self.number(value);
        }
        let newest = arguments.iter().max().map(|newest| newest.0 as usize);
        let is_same = |term: TermId| *self.op(term) == op && self.arguments(term) == arguments;
        match newest.map(|newest| (newest, self.entries[newest].first_user)) {
            Some((_, Some(user))) if is_same(user) => return user,
            Some((newest, None)) => {
                let term = self.push_application(op, arguments);
                return *self.entries[newest].first_user.insert(term);
            }
            _ => {}
        }
        let hash = short_hash(&op, arguments);
        if let Some(&(known, _)) = self.table.find(spread(hash), |&(term, other)| other == hash && is_same(term)) {
            return known;
        }
        let term = self.push_application(op, arguments);
        self.table.insert_unique(spread(hash), (term, hash), |entry| spread(entry.1));
        term
    }

    fn push_application(&mut self, op: Op, arguments: &[TermId]) -> TermId {
        let sort = match op {
            Op::Compare(_) | Op::Not | Op::And | Op::Or | Op::Xor | Op::Exists => Sort::Bool,
            Op::Ite => self.sort(arguments[1]),
            _ => Sort::Real,
        };
        self.push(op, arguments, sort, arguments.iter().any(|&argument| self.has_bound_symbol(argument)))
    }

    /// Negative numbers and fractions are written as operations.
    fn fold(&self, op: &Op, arguments: &[TermId]) -> Option<Rat> {
        let short = |index: usize| self.as_number(arguments[index]).filter(|value| value.bits() < 1 << 16);
        match op {
            Op::Negate => short(0).map(|value| -value),
            Op::Divide => short(0).zip(short(1).filter(|divisor| !divisor.is_zero())).map(|(a, b)| a / b),
            _ => None,
        }
    }

    pub fn number(&mut self, value: Rat) -> TermId {
        self.apply(Op::Number(value), &[])
    }

    pub fn truth(&mut self, value: bool) -> TermId {
        self.apply(if value { Op::And } else { Op::Or }, &[])
    }

    pub fn not(&mut self, term: TermId) -> TermId {
        self.apply(Op::Not, &[term])
    }

    pub fn equal(&mut self, left: TermId, right: TermId) -> TermId {
        if self.sort(left) == Sort::Real {
            return self.apply(Op::Compare(Signs::EQ), &[left, right]);
        }
        let differ = self.apply(Op::Xor, &[left, right]);
        self.not(differ)
    }

    pub fn abs(&mut self, term: TermId) -> TermId {
        let zero = self.number(Rat::ZERO);
        let arguments = [self.apply(Op::Compare(Signs::LT), &[term, zero]), self.apply(Op::Negate, &[term]), term];
        self.apply(Op::Ite, &arguments)
    }

    /// A negative exponent divides.
    pub fn power(&mut self, base: TermId, exponent: i32) -> TermId {
        let power = self.apply(Op::Power(exponent.unsigned_abs()), &[base]);
        let one = self.number(Rat::ONE);
        if exponent < 0 { self.apply(Op::Divide, &[one, power]) } else { power }
    }

    pub fn quantify(&mut self, universal: bool, symbols: &[TermId], body: TermId) -> TermId {
        let body = if universal { self.not(body) } else { body };
        let exists = self.apply(Op::Exists, &[symbols, &[body]].concat());
        if universal { self.not(exists) } else { exists }
    }

    /// The terms below `roots`, children first, leaving out those made before `oldest`.
    fn reachable_since(&self, roots: &[TermId], oldest: TermId) -> Vec<TermId> {
        let (mut seen, mut pending) = (Set::default(), roots.to_vec());
        while let Some(term) = pending.pop() {
            if term >= oldest && seen.insert(term) {
                pending.extend_from_slice(self.arguments(term));
            }
        }
        let mut terms: Vec<_> = seen.into_iter().collect();
        terms.sort_unstable();
        terms
    }

    pub fn reachable(&self, roots: &[TermId]) -> Vec<TermId> {
        self.reachable_since(roots, TermId(0))
    }

    /// `body` with `values` in place of `parameters`, which are in the order they were made.
    pub fn instantiate(&mut self, body: TermId, parameters: &[TermId], values: &[TermId]) -> TermId {
        let Some(&oldest) = parameters.first() else { return body };
        let mut image: Map<TermId, TermId> = parameters.iter().copied().zip(values.iter().copied()).collect();
        for term in self.reachable_since(&[body], oldest) {
            if self.arguments(term).iter().any(|argument| image.contains_key(argument)) {
                let arguments: Vec<_> = self.arguments(term).iter().map(|old| *image.get(old).unwrap_or(old)).collect();
                image.insert(term, self.apply(self.op(term).clone(), &arguments));
            }
        }
        *image.get(&body).unwrap_or(&body)
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Forgets all terms but the first `length`.
    pub fn truncate(&mut self, length: usize) {
        for term in (length as u32..self.entries.len() as u32).map(TermId) {
            if let Some(&newest) = self.arguments(term).iter().max() {
                self.entries[newest.0 as usize].first_user.take_if(|user| *user == term);
            }
            let hash = spread(short_hash(self.op(term), self.arguments(term)));
            if let Ok(entry) = self.table.find_entry(hash, |entry| entry.0 == term) {
                entry.remove();
            }
        }
        self.entries.truncate(length);
        self.arguments.truncate(self.entries.last().map_or(0, |entry| entry.arguments_end as usize));
    }
}
