//! Terms that are made of a few operators.

use super::op::Op;
use super::sorts::{Sort, SortKind};
use super::term::{TermId, Terms};
use crate::algebra::{Rat, Signs};

impl Terms {
    pub fn number(&mut self, value: Rat) -> TermId {
        self.apply(Op::Number(value), &[])
    }

    pub fn numeral(&mut self, value: i64) -> TermId {
        self.apply(Op::Numeral(value.into()), &[])
    }

    pub fn truth(&mut self, value: bool) -> TermId {
        self.apply(if value { Op::And } else { Op::Or }, &[])
    }

    pub fn not(&mut self, term: TermId) -> TermId {
        self.apply(Op::Not, &[term])
    }

    pub fn implies(&mut self, premise: TermId, conclusion: TermId) -> TermId {
        let denial = self.not(premise);
        self.apply(Op::Or, &[denial, conclusion])
    }

    pub fn compare(&mut self, left: TermId, signs: Signs, right: TermId) -> TermId {
        self.apply(Op::Compare(signs), &[left, right])
    }

    pub fn equal(&mut self, left: TermId, right: TermId) -> TermId {
        match self.sort(left) {
            Sort::Real | Sort::Int => self.compare(left, Signs::EQ, right),
            Sort::Other(_) => self.apply(Op::Equal, &[left, right]),
            Sort::Bool => {
                let differ = self.apply(Op::Xor, &[left, right]);
                self.not(differ)
            }
        }
    }

    pub fn abs(&mut self, term: TermId) -> TermId {
        let zero = self.numeral(0);
        let is_negative = self.compare(term, Signs::LT, zero);
        let negated = self.apply(Op::Negate, &[term]);
        self.apply(Op::Ite, &[is_negative, negated, term])
    }

    /// The exponent `numerator / degree` must be in lowest terms. A negative one divides.
    pub fn rational_power(&mut self, base: TermId, numerator: i32, degree: u32) -> TermId {
        let power = numerator.unsigned_abs();
        let power = self.apply(if degree == 1 { Op::Power(power) } else { Op::Radical { power, degree } }, &[base]);
        let one = self.number(Rat::ONE);
        if numerator < 0 { self.apply(Op::Divide, &[one, power]) } else { power }
    }

    pub fn quantify(&mut self, universal: bool, symbols: &[TermId], body: TermId) -> TermId {
        // A quantifier is found by its bound symbols, so there must be none without them.
        if symbols.is_empty() {
            return body;
        }
        let body = if universal { self.not(body) } else { body };
        let exists = self.apply(Op::Exists, &[symbols, &[body]].concat());
        if universal { self.not(exists) } else { exists }
    }

    /// The term as one of this sort, if it can be. An integer is a real, and a whole number an integer.
    /// The opaque sorts are not told apart, as the results of their functions have no exact sort.
    pub fn coerce(&mut self, term: TermId, sort: Sort) -> Option<TermId> {
        let is_opaque = |sort: Sort| self.sorts.kind(sort) == Some(SortKind::Opaque);
        match (self.sort(term), sort) {
            (actual, _) if actual == sort || (is_opaque(actual) && is_opaque(sort)) => Some(term),
            (Sort::Int, Sort::Real) => Some(self.apply(Op::ToReal, &[term])),
            (Sort::Real, Sort::Int) => {
                let whole = self.as_number(term).filter(|value| value.is_integer())?.clone();
                Some(self.apply(Op::Numeral(whole), &[]))
            }
            _ => None,
        }
    }
}
