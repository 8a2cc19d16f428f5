//! Checks certificates against a script, section by section.

#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::certificate::{Outline, Section};
use crate::encoding::decode;
use crate::meter::{self, Interrupt};
use crate::refusal::{Checked, Refusal};
use crate::rules::facts::Facts;
use crate::script::Script;
use crate::store::Store;

/// The bytes that a section's polynomials and definitions may take, however short the texts are.
const LEAST_ROOM: u64 = 1 << 30;
/// More for each byte of text: the shortest terms take about this much.
const ROOM_PER_BYTE: u64 = 32;

/// Checks that certificates refute queries of one script.
///
/// ```
/// let mut checker = cyclad_check::Checker::new();
/// checker.feed(b"(declare-const x Real) (assert (< (* x x) 0)) (check-sat)");
/// let certificate = b"(cyclad-proof 1 (query 1)
///     (real x0 x)
///     (poly p0 1 x0^2)
///     (assertion c0 (p0<) 0)
///     (box c1 (p0>=) p0)
///     (resolve c2 () c0 c1))";
/// assert_eq!(checker.check(certificate), Ok(vec![1]));
/// ```
#[derive(Default)]
pub struct Checker {
    script: Script,
    script_length: u64,
    is_exact: bool,
    interrupt: Option<Interrupt>,
}

impl Checker {
    /// A checker with an empty script.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether large facts about polynomials are checked exactly, and not at random points. It can take far longer.
    pub fn exact(mut self, is_exact: bool) -> Self {
        self.is_exact = is_exact;
        self
    }

    /// Polls this test during a check, which ends in a refusal as soon as it gives `true`.
    pub fn interrupt_when(mut self, is_due: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        self.interrupt = Some(Arc::new(is_due));
        self
    }

    /// Adds to the script's text, which may be cut anywhere.
    pub fn feed(&mut self, script: &[u8]) {
        self.script.feed(script);
        self.script_length += script.len() as u64;
    }

    /// Gives the queries that the certificate refutes, counted from 1, if all of it is right.
    /// The script is read only once, so the queries of a later call must come after those of this one.
    pub fn check(&mut self, certificate: &[u8]) -> Result<Vec<u64>, Refusal> {
        meter::interrupt_when(self.interrupt.clone());
        let refuted = decode(certificate).and_then(|text| self.check_text(&text));
        meter::interrupt_when(None);
        refuted
    }

    fn check_text(&mut self, text: &str) -> Checked<Vec<u64>> {
        let room = LEAST_ROOM + ROOM_PER_BYTE * (self.script_length + text.len() as u64);
        let mut outline = Outline::new(text)?;
        let mut refuted = Vec::new();
        while refuted.is_empty() || !outline.is_at_end() {
            let number = outline.query(refuted.last().copied())?;
            let query = self.script.advance_to(number).map_err(|refusal| refusal.within("the script"))?;
            Section::new(query, Store::new(room), Facts::new(self.is_exact)).check(&mut outline)?;
            refuted.push(number);
        }
        Ok(refuted)
    }
}
