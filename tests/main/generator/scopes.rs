//! Two scripts with one meaning: a flat one, and one that gets there through scopes and resets.

use super::Generator;
use super::problem::definitions;
use crate::exact::{Tree, tree};

impl Generator {
    /// Declares the variables in use, and defines all that a formula may mention.
    pub fn declarations(&self, formulas: &[Tree]) -> String {
        let constants: String = self.variables().iter().map(|name| format!("(declare-const {name} Real)\n")).collect();
        constants + &definitions(self.point.field, |name| formulas.iter().any(|formula| formula.mentions(name)))
    }

    pub fn flat_script(&self, assertions: &[Tree]) -> String {
        assertions.iter().fold(self.declarations(assertions), |text, formula| format!("{text}(assert {formula})\n"))
    }

    /// Ends with the same constants and assertions as the flat script. On the way, other terms take
    /// the names and the places that these have in the end.
    pub fn scoped_script(&mut self, assertions: &[Tree]) -> String {
        let is_global = self.one_in(3);
        let mut script = self.forgotten_past();
        script += &self.scoped_declarations(assertions, is_global);
        for (number, formula) in assertions.iter().enumerate() {
            let define = |body: &Tree| format!("(define-fun part{number} () Bool {body})");
            let decoy = self.decoy();
            script += &match self.random.u8(..5) {
                0 | 1 if is_global => format!("(push 1) {} (assert {decoy}) (pop 1)\n", define(formula)),
                0 | 1 => format!("(push 1) {} (assert part{number}) (pop 1) {}\n", define(&decoy), define(formula)),
                2 => format!("(push 3) (assert {decoy}) (pop 2) {}\n", define(formula)),
                3 => format!("{} (push 1) (assert (not part{number})) (push 1) (pop 2)\n", define(formula)),
                _ => format!("(push 1) {}\n", define(formula)),
            };
            script += &format!("(assert part{number})\n");
        }
        if self.random.bool() {
            script += &format!("(push 1) (assert {}) (pop 1)\n", self.decoy());
        }
        script
    }

    /// A script whose last `get-qe` asks about `question`, in a scope that is gone by its end.
    pub fn scoped_question(&mut self, question: &Tree) -> String {
        let is_global = self.one_in(3);
        let mut script = self.forgotten_past();
        script += &self.scoped_declarations(std::slice::from_ref(question), is_global);
        script += &format!("(get-qe {})\n(push 1) (get-qe {question}) (pop 1)\n", self.decoy());
        script += &match self.random.u8(..4) {
            0 => String::new(),
            1 => "(reset) (declare-const b Real) (declare-const e Real) (assert (> (* b b e) (+ b e 5)))\n".into(),
            _ => format!("(assert {})\n(assert {})\n", self.decoy(), self.decoy()),
        };
        script
    }

    fn decoy(&mut self) -> Tree {
        tree!("(< (* {0} {0} {1}) {2})", self.variable(), self.variable(), self.random.u8(..9))
    }

    /// Commands that leave nothing behind. Their names come back with other sorts.
    fn forgotten_past(&mut self) -> String {
        let past = "(declare-const b Real) (declare-const a Bool) (declare-const e Real) (assert (and a (< b e 0)))";
        match self.random.u8(..8) {
            0 => "(reset)\n".into(),
            1 => format!("{past} (reset)\n"),
            2 => format!("(set-option :global-declarations true) (push 1) {past} (reset)\n"),
            3 => format!("(push 1) {past} (reset-assertions)\n"),
            4 => format!("(push 1) {past} (pop 1)\n"),
            _ => String::new(),
        }
    }

    fn scoped_declarations(&mut self, formulas: &[Tree], is_global: bool) -> String {
        let declarations = self.declarations(formulas);
        if !is_global {
            return declarations;
        }
        let ending = self.pick(&["(pop 1)", "(reset-assertions)"]);
        format!("(set-option :global-declarations true)\n(push 1)\n{declarations}(assert {}) {ending}\n", self.decoy())
    }
}
