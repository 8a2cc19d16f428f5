//! Values for symbols, and tables for the functions that the theories leave open.

use super::op::{Op, Symbol};
use super::sorts::Sort;
use super::term::TermId;
use super::value::{Table, Value};
use crate::algebra::{Interval, Map, Real, push_new};
use crate::scheduler::Step;

/// That a formula has this truth value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Claim {
    pub formula: TermId,
    pub truth: bool,
}

/// A symbol or a function that it lacks has the simplest value of its sort.
#[derive(Clone, Default)]
pub(crate) struct Model {
    pub values: Map<Symbol, Value>,
    /// For a declared function, all of it. For a partial one, its results outside its domain: a division by
    /// zero has its dividend as the one argument.
    pub tables: Map<Op, Table>,
    /// The partial functions that its terms may apply outside their domains, with a table or without.
    pub partial_functions: Vec<Op>,
    /// How many elements each declared sort is said to have, if its terms have a quantifier over one.
    pub universes: Vec<(Sort, u32)>,
    /// For some claims with quantifiers, whether the search that found it took them to hold. No verdict rests on this.
    pub quantified_claims: Map<Claim, bool>,
    /// If it is no model but the centre of a box of approximate solutions, the box's sides.
    pub approximate_box: Option<Map<Symbol, Interval>>,
}

impl Model {
    pub fn new(values: Map<Symbol, Value>) -> Self {
        Self { values, ..Self::default() }
    }

    /// Whether a `pop` that frees a sort can change its meaning.
    pub fn names_sorts(&self) -> bool {
        let mut functions = self.tables.keys().chain(&self.partial_functions);
        !self.universes.is_empty() || functions.any(|function| matches!(function, Op::Field(..)))
    }

    pub fn is_transcendental(&self) -> bool {
        self.values.values().any(|value| matches!(value, Value::Transcendental(_)))
    }

    /// Gives a partial function on the reals its value at an argument outside its domain, unless it has one.
    pub fn complete(&mut self, function: &Op, argument: Real, result: Real) -> Step {
        push_new(&mut self.partial_functions, function.clone());
        let table = self.tables.entry(function.clone()).or_insert_with(|| Table::new(Value::Real(Real::ZERO)));
        table.get_or_set(&[Value::Real(argument)], Value::Real(result))?;
        Ok(())
    }
}
