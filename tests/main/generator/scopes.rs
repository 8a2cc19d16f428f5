//! Scripts for the subcommands.

use super::Generator;
use super::problem::definitions;
use crate::exact::Tree;

impl Generator {
    /// Declares the variables in use, and defines all that a formula may mention.
    pub fn declarations(&self, formulas: &[Tree]) -> String {
        let constants: String = self.variables().iter().map(|name| format!("(declare-const {name} Real)\n")).collect();
        constants + &definitions(self.point.field, |name| formulas.iter().any(|formula| formula.mentions(name)))
    }

    pub fn flat_script(&self, assertions: &[Tree]) -> String {
        assertions.iter().fold(self.declarations(assertions), |text, formula| format!("{text}(assert {formula})\n"))
    }
}
