//! Each worker's memory of interned polynomials and of costly results. It never changes a result,
//! and it is emptied when it grows too large.

use std::cell::RefCell;
use std::hash::Hash;
use std::sync::Arc;

use super::factoring::Factors;
use super::{Map, Poly, Set, Var};
use crate::scheduler::{Step, charge, is_memory_short};

/// Each of a dozen engines has a cache, and together they should fit the budget of a query.
const MOST_BYTES: usize = 48 << 20;
/// Each time the cache has grown by this much, it is emptied early if memory is short.
const BYTES_PER_MEMORY_CHECK: usize = 4 << 20;

/// The arguments of a resultant or of a subresultant chain.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct PairKey {
    pub f: Poly,
    pub g: Poly,
    pub var: Var,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct DiscriminantKey {
    pub poly: Poly,
    pub var: Var,
}

#[derive(Default)]
pub(super) struct Cache {
    interned: Set<Poly>,
    pub factors: Map<Poly, Factors>,
    pub resultants: Map<PairKey, Poly>,
    pub discriminants: Map<DiscriminantKey, Poly>,
    pub chains: Map<PairKey, Arc<[Poly]>>,
    bytes: usize,
}

thread_local!(static CACHE: RefCell<Cache> = RefCell::default());

impl Cache {
    fn make_room(&mut self, bytes: usize) {
        let is_check_due = (self.bytes + bytes) / BYTES_PER_MEMORY_CHECK > self.bytes / BYTES_PER_MEMORY_CHECK;
        if self.bytes > MOST_BYTES || (is_check_due && is_memory_short()) {
            *self = Self::default();
        }
        self.bytes += bytes;
    }
}

pub(super) trait Weighed {
    /// About how many bytes the cache keeps alive by holding this.
    fn weight(&self) -> usize;
}

impl Weighed for Poly {
    fn weight(&self) -> usize {
        self.bytes()
    }
}

impl Weighed for Arc<[Poly]> {
    fn weight(&self) -> usize {
        self.iter().map(Poly::bytes).sum()
    }
}

impl Weighed for Factors {
    fn weight(&self) -> usize {
        self.iter().map(|factor| factor.poly.bytes()).sum()
    }
}

impl Weighed for DiscriminantKey {
    fn weight(&self) -> usize {
        self.poly.bytes()
    }
}

impl Weighed for PairKey {
    fn weight(&self) -> usize {
        self.f.bytes() + self.g.bytes()
    }
}

/// A key is weighed too: it keeps its polynomials alive, which may be far larger than the value.
pub(super) fn memoized<K: Hash + Eq + Weighed, V: Clone + Weighed>(
    table: fn(&mut Cache) -> &mut Map<K, V>,
    key: K,
    compute: impl FnOnce() -> Step<V>,
) -> Step<V> {
    charge(60);
    if let Some(known) = CACHE.with_borrow_mut(|cache| table(cache).get(&key).cloned()) {
        return Ok(known);
    }
    let value = compute()?;
    CACHE.with_borrow_mut(|cache| {
        cache.make_room(100 + key.weight() + value.weight());
        table(cache).insert(key, value.clone());
    });
    Ok(value)
}

impl Poly {
    /// The one shared copy of this polynomial.
    pub fn interned(self) -> Self {
        CACHE.with_borrow_mut(|cache| {
            if let Some(shared) = cache.interned.get(&self) {
                return shared.clone();
            }
            cache.make_room(self.bytes());
            cache.interned.insert(self.clone());
            self
        })
    }
}
