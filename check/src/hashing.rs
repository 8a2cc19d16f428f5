//! A quick hash function for tables. No verdict rests on it: a collision only costs time.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

pub(crate) type Map<Key, Value> = HashMap<Key, Value, BuildHasherDefault<QuickHasher>>;

/// 2^64 over the golden ratio.
const MULTIPLIER: u128 = 0x9e37_79b9_7f4a_7c15;

#[derive(Default)]
pub(crate) struct QuickHasher(u64);

impl Hasher for QuickHasher {
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            self.write_u64(chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
        }
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_u64(&mut self, word: u64) {
        // The added 1 keeps leading zeros from all hashing alike.
        let product = (u128::from(self.0 ^ word) + 1) * MULTIPLIER;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
