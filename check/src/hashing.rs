//! Tables with a quick hash function. No verdict rests on it: a collision only costs time.

use rustc_hash::FxBuildHasher;

pub(crate) use rustc_hash::{FxHashMap as Map, FxHashSet as Set};

/// Numbers its entries in the order in which they came.
pub(crate) type Table<Key, Value = ()> = indexmap::IndexMap<Key, Value, FxBuildHasher>;
