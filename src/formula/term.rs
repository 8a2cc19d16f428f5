//! The input as a graph in which equal terms are one node.
//!
//! Most applications are the first to use their newest argument. That argument points to them, so
//! they are found again without hashing. Only the others go into a hash table.

use std::hash::{BuildHasher, Hash, Hasher};
use std::num::NonZeroU32;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::algebra::{Dense, Map, Rat, Set, Signs};

/// Longer numbers are not folded, as no work limit or timeout applies while terms are built.
const MOST_FOLDED_BITS: u64 = 1 << 16;

/// Live terms are ordered by age. Using one that [`Terms::truncate`] has freed is a panic, even if a
/// newer term has taken its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TermId {
    index: u32,
    /// How often terms had been freed when this one was made.
    generation: u32,
}

/// The index alone tells live terms apart.
impl Hash for TermId {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.index);
    }
}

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
    /// The index of the first node that has this one as its newest argument; it is not in the table.
    first_user: Option<NonZeroU32>,
    generation: u32,
    sort: Sort,
    has_bound_symbol: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Terms {
    entries: Vec<Entry>,
    arguments: Vec<TermId>,
    /// The nodes that are no first users. Most of a large input never touches it.
    table: HashTable<Hashed>,
    symbols: u64,
    generation: u32,
}

#[derive(Clone, Copy)]
struct Hashed {
    index: u32,
    hash: u32,
}

fn short_hash(op: &Op, arguments: &[TermId]) -> u32 {
    FxBuildHasher.hash_one((op, arguments)) as u32
}

/// The table takes its bucket from the low bits of a hash, and its tag from the high ones.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Terms {
    #[inline]
    fn entry(&self, term: TermId) -> &Entry {
        self.assert_live(term);
        &self.entries[term.index as usize]
    }

    #[inline]
    fn assert_live(&self, term: TermId) {
        let is_live = self.entries.get(term.index as usize).is_some_and(|entry| entry.generation == term.generation);
        assert!(is_live, "a term is used after it was freed");
    }

    fn term_at(&self, index: u32) -> TermId {
        TermId { index, generation: self.entries[index as usize].generation }
    }

    pub fn op(&self, term: TermId) -> &Op {
        &self.entry(term).op
    }

    pub fn arguments(&self, term: TermId) -> &[TermId] {
        let end = self.entry(term).arguments_end;
        let start = term.index.checked_sub(1).map_or(0, |previous| self.entries[previous as usize].arguments_end);
        &self.arguments[start as usize..end as usize]
    }

    pub fn sort(&self, term: TermId) -> Sort {
        self.entry(term).sort
    }

    pub fn has_bound_symbol(&self, term: TermId) -> bool {
        self.entry(term).has_bound_symbol
    }

    /// Whether a bound symbol occurs without its quantifier.
    pub fn has_unbound_occurrence(&self, term: TermId) -> bool {
        if !self.has_bound_symbol(term) {
            return false;
        }
        let below = self.reachable(&[term]);
        let mut quantified: Set<TermId> = Set::default();
        for &inner in &below {
            if let (Op::Exists, [symbols @ .., _body]) = (self.op(inner), self.arguments(inner)) {
                quantified.extend(symbols);
            }
        }
        let is_bound_symbol = |inner: TermId| self.as_symbol(inner).is_some() && self.has_bound_symbol(inner);
        below.into_iter().any(|inner| is_bound_symbol(inner) && !quantified.contains(&inner))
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
            generation: self.generation,
            sort,
            has_bound_symbol,
        });
        TermId { index: self.entries.len() as u32 - 1, generation: self.generation }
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
        let is_same = |term: TermId| *self.op(term) == op && self.arguments(term) == arguments;
        if let Some(&newest) = arguments.iter().max() {
            // Users are freed newest first, so a node without a first user is the newest argument of nothing.
            let Some(user) = self.entry(newest).first_user else {
                let term = self.push_application(op, arguments);
                self.entries[newest.index as usize].first_user = NonZeroU32::new(term.index);
                return term;
            };
            let user = self.term_at(user.get());
            if is_same(user) {
                return user;
            }
        }
        let hash = short_hash(&op, arguments);
        let is_wanted = |known: &Hashed| known.hash == hash && is_same(self.term_at(known.index));
        if let Some(known) = self.table.find(spread(hash), is_wanted) {
            return self.term_at(known.index);
        }
        let term = self.push_application(op, arguments);
        self.table.insert_unique(spread(hash), Hashed { index: term.index, hash }, |known| spread(known.hash));
        term
    }

    fn push_application(&mut self, op: Op, arguments: &[TermId]) -> TermId {
        let sort = match op {
            Op::Compare(_) | Op::Not | Op::And | Op::Or | Op::Xor | Op::Exists => Sort::Bool,
            Op::Ite => self.sort(arguments[1]),
            _ => Sort::Real,
        };
        // Every argument is looked at, so that no freed one gets into the graph.
        let mut has_bound_symbol = false;
        for &argument in arguments {
            has_bound_symbol |= self.has_bound_symbol(argument);
        }
        self.push(op, arguments, sort, has_bound_symbol)
    }

    /// Negative numbers and fractions are written as operations.
    fn fold(&self, op: &Op, arguments: &[TermId]) -> Option<Rat> {
        let short = |index: usize| self.as_number(arguments[index]).filter(|value| value.bits() < MOST_FOLDED_BITS);
        match op {
            Op::Negate => short(0).map(|value| -value),
            Op::Divide => {
                let dividend = short(0)?;
                let divisor = short(1).filter(|divisor| !divisor.is_zero())?;
                Some(dividend / divisor)
            }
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
        let is_negative = self.apply(Op::Compare(Signs::LT), &[term, zero]);
        let negated = self.apply(Op::Negate, &[term]);
        self.apply(Op::Ite, &[is_negative, negated, term])
    }

    /// A negative exponent divides.
    pub fn power(&mut self, base: TermId, exponent: i32) -> TermId {
        let power = self.apply(Op::Power(exponent.unsigned_abs()), &[base]);
        let one = self.number(Rat::ONE);
        if exponent < 0 { self.apply(Op::Divide, &[one, power]) } else { power }
    }

    pub fn quantify(&mut self, universal: bool, symbols: &[TermId], body: TermId) -> TermId {
        // A quantifier is found by its bound symbols, so there must be none without them.
        if symbols.is_empty() {
            return body;
        }
        let body = if universal { self.not(body) } else { body };
        let exists = self.apply(Op::Exists, &[symbols, &[body]].concat());
        if universal { self.not(exists) } else { exists }
    }

    /// The terms below `roots`, children first, leaving out those with an index below `oldest`.
    fn reachable_since(&self, roots: &[TermId], oldest: u32) -> Vec<TermId> {
        let mut seen = Set::default();
        let mut pending = roots.to_vec();
        while let Some(term) = pending.pop() {
            if term.index >= oldest && seen.insert(term) {
                pending.extend_from_slice(self.arguments(term));
            }
        }
        let mut terms: Vec<_> = seen.into_iter().collect();
        terms.sort_unstable();
        terms
    }

    pub fn reachable(&self, roots: &[TermId]) -> Vec<TermId> {
        self.reachable_since(roots, 0)
    }

    /// Whether one of `symbols` occurs in the term.
    pub fn mentions(&self, term: TermId, symbols: &[TermId]) -> bool {
        let Some(oldest) = symbols.iter().min() else { return false };
        let below = self.reachable_since(&[term], oldest.index);
        symbols.iter().any(|symbol| below.binary_search(symbol).is_ok())
    }

    /// `body` with `values` in place of `parameters`.
    pub fn instantiate(&mut self, body: TermId, parameters: &[TermId], values: &[TermId]) -> TermId {
        for &term in parameters.iter().chain(values).chain([&body]) {
            self.assert_live(term);
        }
        let Some(oldest) = parameters.iter().min() else { return body };
        let mut image: Map<TermId, TermId> = parameters.iter().copied().zip(values.iter().copied()).collect();
        for term in self.reachable_since(&[body], oldest.index) {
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
        if length >= self.entries.len() {
            return;
        }
        for index in length as u32..self.entries.len() as u32 {
            let term = self.term_at(index);
            if let Some(&newest) = self.arguments(term).iter().max() {
                self.entries[newest.index as usize].first_user.take_if(|user| user.get() == index);
            }
            let hash = spread(short_hash(self.op(term), self.arguments(term)));
            if let Ok(entry) = self.table.find_entry(hash, |known| known.index == index) {
                entry.remove();
            }
        }
        self.generation = self.generation.wrapping_add(1);
        self.entries.truncate(length);
        self.arguments.truncate(self.entries.last().map_or(0, |entry| entry.arguments_end as usize));
    }
}

#[cfg(test)]
mod tests;
