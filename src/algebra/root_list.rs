//! The roots that an isolation has found, and the signs between them.

use super::{Line, Rat, Real, Sign};
use crate::scheduler::Step;

/// Distinct roots in increasing order, and whether all are known to be simple.
pub(super) struct Roots {
    pub values: Vec<Real>,
    pub simple: bool,
}

impl Roots {
    pub fn none() -> Self {
        Self { values: Vec::new(), simple: true }
    }

    /// Adds the roots of another factor. A root of both factors is a multiple one.
    pub fn insert_all(&mut self, others: impl IntoIterator<Item = Real>) -> Step {
        for root in others {
            match Real::locate(&self.values, |value| value, &root)? {
                Ok(place) => {
                    self.values[place] = root;
                    self.simple = false;
                }
                Err(place) => self.values.insert(place, root),
            }
        }
        Ok(())
    }

    /// Adds the sign of each sector, given that of the last. The sign changes at a simple root.
    pub fn into_line(self, last_sign: Sign, sign_at: impl Fn(&Rat) -> Step<Sign>) -> Step<Line> {
        let mut signs = vec![last_sign; self.values.len() + 1];
        for (index, root) in self.values.iter().enumerate().rev() {
            let below = index.checked_sub(1).map(|previous| &self.values[previous]);
            signs[index] =
                if self.simple { signs[index + 1].reverse() } else { sign_at(&Real::between(below, Some(root))?)? };
        }
        Ok(Line { roots: self.values, signs })
    }
}
