//! Each worker's memory of interned polynomials and of costly results. It never changes a result,
//! and it is emptied when it grows too large.

use std::cell::RefCell;
use std::hash::Hash;
use std::sync::Arc;

use super::factor::Factors;
use super::{Factor, Map, Poly, Set, Var};
use crate::scheduler::{Step, charge, is_memory_short};

/// Each of a dozen engines has a cache, and together they should fit the budget of a query.
const MOST_BYTES: usize = 48 << 20;
/// Each time it has grown by this much, it is emptied early if memory is short.
const BYTES_PER_LOOK: usize = 4 << 20;

#[derive(Default)]
pub(super) struct Cache {
    interned: Set<Poly>,
    pub factors: Map<Poly, Factors>,
    pub resultants: Map<(Poly, Poly, Var), Poly>,
    pub discriminants: Map<(Poly, Var), Poly>,
    pub chains: Map<(Poly, Poly, Var), Arc<[Poly]>>,
    bytes: usize,
}

thread_local!(static CACHE: RefCell<Cache> = RefCell::default());

impl Cache {
    fn make_room(&mut self, bytes: usize) {
        let is_look_due = (self.bytes + bytes) / BYTES_PER_LOOK > self.bytes / BYTES_PER_LOOK;
        if self.bytes > MOST_BYTES || is_look_due && is_memory_short() {
            *self = Self::default();
        }
        self.bytes += bytes;
    }
}

pub(super) trait Weighed: Clone {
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
        self.iter().map(|Factor { poly: factor, .. }| factor.bytes()).sum()
    }
}

impl Weighed for (Poly, Var) {
    fn weight(&self) -> usize {
        self.0.bytes()
    }
}

impl Weighed for (Poly, Poly, Var) {
    fn weight(&self) -> usize {
        self.0.bytes() + self.1.bytes()
    }
}

/// A key is weighed too: it keeps its polynomials alive, which may be far larger than the value.
pub(super) fn memoized<K: Hash + Eq + Weighed, V: Weighed>(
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
            cache.interned.get(&self).cloned().unwrap_or_else(|| {
                cache.make_room(self.bytes());
                cache.interned.insert(self.clone());
                self
            })
        })
    }
}
