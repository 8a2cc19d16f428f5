//! Formulas that hold at the planted point, and only just.

use std::cmp::Ordering;

use super::Generator;
use crate::exact::{Number, Tree, list, numeral, tree, word};

impl Generator {
    /// A term with this value at the planted point: a polynomial in `alpha`, or in the variable that
    /// has that value.
    pub(super) fn term_with_value(&self, value: &Number) -> Tree {
        value.term_in(if self.features.has_algebraic_constant { "alpha" } else { "a" })
    }

    pub fn less_its_value(&self, term: Tree) -> Tree {
        let value = self.value(&term);
        if value.is_zero() { term } else { list("-", [term, self.term_with_value(&value)]) }
    }

    pub(super) fn vanishing_sum(&mut self, degree: usize) -> Tree {
        let sum = if self.one_in(3) { self.variable() } else { self.sum(degree) };
        self.less_its_value(sum)
    }

    /// A term that is zero at the planted point, often to a higher order.
    pub fn vanishing(&mut self) -> Tree {
        let u = self.vanishing_sum(1);
        let v = self.vanishing_sum(1);
        let x = self.variable();
        match self.random.u8(..12) {
            // A crossing, a tangency, a cusp and an isolated zero.
            0 => tree!("(* {u} {v})"),
            1 => tree!("(- (* {u} {u}) {v})"),
            2 => tree!("(- (* {u} {u}) (^ {} 3))", self.less_its_value(x)),
            3 => tree!("(+ (* {u} {u}) (* {v} {v}))"),
            // Every coefficient vanishes.
            4 => tree!("(+ (* {u} {x} {x}) (* {v} {x}) {})", self.vanishing_sum(1)),
            5 => tree!("(* {u} {u} {})", self.sum(1)),
            _ => {
                let term = self.term();
                self.less_its_value(term)
            }
        }
    }

    pub(super) fn true_comparison(&mut self, left: Tree, right: Tree) -> Tree {
        let relations: &[&str] = match self.point.field.compare(&self.value(&left), &self.value(&right)) {
            Ordering::Less => &["<", "<", "<", "<=", "<=", "distinct"],
            Ordering::Equal => &["=", "=", "<=", ">="],
            Ordering::Greater => &[">", ">", ">", ">=", ">=", "distinct"],
        };
        list(self.pick(relations), [left, right])
    }

    /// Compares a term with a rational number at or near its value.
    pub(super) fn near_bound(&mut self, term: Tree) -> Tree {
        let value = self.point.field.approximate(&self.value(&term));
        let gap = self.gap(&value);
        let bound = match self.random.u8(..6) {
            0 => value + gap,
            1 => value - gap,
            2 => value.floor(),
            3 => value.ceil(),
            _ => value,
        };
        self.true_comparison(term, numeral(&bound))
    }

    pub fn planted_atom(&mut self) -> Tree {
        match self.random.u8(..8) {
            0 => {
                let term = self.term();
                self.true_comparison(term, word("0.0"))
            }
            1 => {
                let term = if self.random.bool() { self.variable() } else { self.term() };
                self.near_bound(term)
            }
            _ => tree!("({} {} 0.0)", self.pick(&["=", "=", "<=", ">="]), self.vanishing()),
        }
    }

    /// A strict inequality whose boundary has the planted point.
    pub fn near_miss(&mut self) -> Tree {
        tree!("({} {} 0.0)", self.pick(&["<", ">", "distinct"]), self.vanishing())
    }

    /// The formula or its negation. The planted point must decide it.
    pub(super) fn made_true(&self, formula: Tree) -> Tree {
        let holds = self.point.truth(&formula).unwrap_or_else(|| panic!("{formula} has no truth value"));
        if holds { formula } else { list("not", [formula]) }
    }

    pub fn planted_formula(&mut self) -> Tree {
        match self.random.u8(..12) {
            0 => tree!("(or {} {})", self.near_miss(), self.planted_atom()),
            1 => tree!("({} {} {})", self.pick(&["=>", "="]), self.planted_atom(), self.planted_atom()),
            2 => {
                let formula = self.formula(1);
                self.made_true(formula)
            }
            _ => self.planted_atom(),
        }
    }

    /// About as many constraints as leave only the planted point.
    pub fn planted_system(&mut self) -> Vec<Tree> {
        let mut system = self.several(self.dimension, self.dimension + 2, Self::planted_formula);
        if self.features.has_algebraic_point && !self.one_in(4) {
            system.push(self.equation_of_first_coordinate());
        }
        system
    }

    pub(super) fn equation_of_first_coordinate(&self) -> Tree {
        tree!("(= {} 0.0)", self.point.field.minimal_polynomial().term_in("a"))
    }

    /// The last variable is bound, and its planted value is the witness.
    pub fn planted_existential(&mut self) -> Tree {
        let name = self.variables()[self.dimension - 1];
        let body = tree!("(and {} {})", self.planted_atom(), self.planted_atom());
        match self.random.u8(..3) {
            0 => tree!("(exists (({name} Real)) {body})"),
            // Under an equivalence a quantifier has both polarities, and cannot become a free variable.
            1 => tree!("(= {} (exists (({name} Real)) {body}))", self.planted_atom()),
            _ => tree!("(xor {} (forall (({name} Real)) (not {body})))", self.planted_atom()),
        }
    }
}
