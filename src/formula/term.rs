//! The input as a graph in which equal terms are one node.
//!
//! Most applications are the first to use their newest argument. That argument points to them, so
//! they are found again without hashing. Only the others go into a hash table.

use std::hash::{BuildHasher, Hash, Hasher};
use std::num::NonZeroU32;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::op::{Features, Op, Symbol};
use super::sorts::{Declaration, Sort, SortKind, Sorts};
use crate::algebra::{Map, Rat, Set};
use crate::analysis::Analytic;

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

#[derive(Clone)]
struct Entry {
    op: Op,
    /// Where the arguments end in the shared list; they start where the previous node's end.
    arguments_end: u32,
    /// The index of the first node that has this one as its newest argument; it is not in the table.
    first_user: Option<NonZeroU32>,
    generation: u32,
    sort: Sort,
    features: Features,
}

#[derive(Clone, Default)]
pub(crate) struct Terms {
    pub sorts: Sorts,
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
        self.features(term).has_any(Features::BOUND_SYMBOL)
    }

    pub fn features(&self, term: TermId) -> Features {
        self.entry(term).features
    }

    pub fn features_of_all(&self, terms: &[TermId]) -> Features {
        terms.iter().fold(Features::NONE, |all, &term| all | self.features(term))
    }

    /// Whether all its symbols are reals and Booleans, and none of its operators is foreign.
    pub fn is_real_arithmetic(&self, term: TermId) -> bool {
        !self.features(term).has_any(Features::FOREIGN | Features::INTEGER_SYMBOL)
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
        if let Op::Number(value) | Op::Numeral(value) = self.op(term) { Some(value) } else { None }
    }

    fn push(&mut self, op: Op, arguments: &[TermId], sort: Sort, features: Features) -> TermId {
        let features = features | Features::OPAQUE.when(self.sorts.kind(sort) == Some(SortKind::Opaque));
        self.arguments.extend_from_slice(arguments);
        self.entries.push(Entry {
            op,
            arguments_end: self.arguments.len() as u32,
            first_user: None,
            generation: self.generation,
            sort,
            features,
        });
        TermId { index: self.entries.len() as u32 - 1, generation: self.generation }
    }

    fn fresh(&mut self, sort: Sort, bound: bool) -> TermId {
        self.symbols += 1;
        let is_foreign = matches!(sort, Sort::Other(_)) || (bound && sort == Sort::Int);
        let features = Features::BOUND_SYMBOL.when(bound)
            | Features::INTEGER_SYMBOL.when(sort == Sort::Int)
            | Features::FOREIGN.when(is_foreign)
            | Features::OPAQUE.when(is_foreign && self.has_opaque_part(sort));
        self.push(Op::Symbol(Symbol(self.symbols)), &[], sort, features)
    }

    /// Whether its values need a theory that Cyclad lacks.
    pub fn is_opaque(&self, sort: Sort) -> bool {
        self.sorts.kind(sort) == Some(SortKind::Opaque) || self.has_opaque_part(sort)
    }

    fn has_opaque_part(&self, sort: Sort) -> bool {
        self.sorts.parts(sort).into_iter().any(|part| self.sorts.kind(part) == Some(SortKind::Opaque))
    }

    /// Whether it is older than every symbol that is yet to be made here.
    pub fn has_made(&self, symbol: Symbol) -> bool {
        symbol.0 <= self.symbols
    }

    pub fn new_declaration(&mut self) -> Declaration {
        self.symbols += 1;
        Declaration(self.symbols)
    }

    pub fn free_symbol(&mut self, sort: Sort) -> TermId {
        self.fresh(sort, false)
    }

    pub fn bound_symbol(&mut self, sort: Sort) -> TermId {
        self.fresh(sort, true)
    }

    /// The arguments must have the sorts that the operator takes.
    pub fn apply(&mut self, op: Op, arguments: &[TermId]) -> TermId {
        if let Some(number) = self.fold(&op, arguments) {
            return self.apply(number, &[]);
        }
        if let Op::Analytic(Analytic::Pow) = op
            && let Some((numerator, degree)) = self.as_short_exponent(arguments[1])
        {
            return self.rational_power(arguments[0], numerator, degree);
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
        let sort = self.result_sort(&op, arguments);
        let is_opaque = matches!(&op, Op::Call(function) if function.declaration.is_none());
        // Every argument is looked at, so that no freed one gets into the graph.
        let features = self.features_of_all(arguments)
            | Features::FOREIGN.when(op.is_foreign())
            | Features::RADICAL.when(matches!(op, Op::Radical { .. }))
            | Features::ANALYTIC.when(matches!(op, Op::Analytic(_)))
            | Features::PARTIAL
                .when(matches!(op, Op::Divide | Op::Div | Op::Mod | Op::Radical { .. } | Op::Analytic(_)))
            | Features::OPAQUE.when(is_opaque || (op.is_application() && self.has_opaque_part(sort)));
        self.push(op, arguments, sort, features)
    }

    fn result_sort(&self, op: &Op, arguments: &[TermId]) -> Sort {
        let widest = |numbers: &[TermId]| {
            if numbers.iter().all(|&number| self.sort(number) == Sort::Int) { Sort::Int } else { Sort::Real }
        };
        match op {
            Op::Symbol(_) => unreachable!("a symbol is no application"),
            Op::Compare(_) | Op::Not | Op::And | Op::Or | Op::Xor | Op::Exists => Sort::Bool,
            Op::Equal | Op::Is(_) | Op::Trigger => Sort::Bool,
            Op::Number(_) | Op::Root(..) | Op::Divide | Op::Radical { .. } | Op::ToReal | Op::Analytic(_) => Sort::Real,
            Op::Numeral(_) | Op::Floor | Op::Div | Op::Mod => Sort::Int,
            Op::Add | Op::Negate | Op::Multiply | Op::Power(_) => widest(arguments),
            Op::Ite if self.sort(arguments[1]).is_number() => widest(&arguments[1..]),
            Op::Ite => self.sort(arguments[1]),
            Op::Call(function) => function.result,
            Op::Select => self.sorts.array(self.sort(arguments[0])).expect("the argument is an array")[1],
            Op::Store => self.sort(arguments[0]),
            Op::Fill(sort) => *sort,
            Op::Construct(variant) => variant.sort,
            Op::Field(variant, field) => {
                self.sorts.constructors(variant.sort)[variant.number as usize].fields[*field as usize].sort
            }
        }
    }

    /// Negative numbers and fractions are written as operations.
    fn fold(&self, op: &Op, arguments: &[TermId]) -> Option<Op> {
        let short = |index: usize| self.as_number(arguments[index]).filter(|value| value.bits() < MOST_FOLDED_BITS);
        match op {
            Op::Negate if self.sort(arguments[0]) == Sort::Int => short(0).map(|value| Op::Numeral(-value)),
            Op::Negate => short(0).map(|value| Op::Number(-value)),
            Op::ToReal => short(0).cloned().map(Op::Number),
            Op::Divide => {
                let dividend = short(0)?;
                let divisor = short(1).filter(|divisor| !divisor.is_zero())?;
                Some(Op::Number(dividend / divisor))
            }
            _ => None,
        }
    }

    /// The terms below `roots`, children first, leaving out those with an index below `oldest`.
    fn reachable_since(&self, roots: &[TermId], oldest: u32) -> Vec<TermId> {
        self.reachable_where(roots, |term| term.index >= oldest)
    }

    /// The terms that are reached from `roots` through wanted ones alone, children first.
    pub fn reachable_where(&self, roots: &[TermId], is_wanted: impl Fn(TermId) -> bool) -> Vec<TermId> {
        let mut seen = Set::default();
        let mut pending = roots.to_vec();
        while let Some(term) = pending.pop() {
            if is_wanted(term) && seen.insert(term) {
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
        let image = parameters.iter().copied().zip(values.iter().copied()).collect();
        self.replace(body, self.reachable_since(&[body], oldest.index), image)
    }

    /// A quantifier's body, with `values` for its bound symbols. A definition that is applied to itself
    /// has the same symbols under an inner quantifier, and there they stay.
    pub fn instance(&mut self, quantifier: TermId, values: &[TermId]) -> TermId {
        let (&body, symbols) = self.arguments(quantifier).split_last().expect("a quantifier has a body");
        let binds_again = |term: TermId| *self.op(term) == Op::Exists && self.arguments(term)[0] == symbols[0];
        let affected = self.reachable_where(&[body], |term| self.has_bound_symbol(term) && !binds_again(term));
        let image = symbols.iter().copied().zip(values.iter().copied()).collect();
        self.replace(body, affected, image)
    }

    /// `body` with some terms replaced by their images. Only the `affected` terms, children first, can change.
    fn replace(&mut self, body: TermId, affected: Vec<TermId>, mut image: Map<TermId, TermId>) -> TermId {
        for term in affected {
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
