//! What the Booleans and the real variables of a proof stand for, and the clauses that say so.
//!
//! The checker takes equal definitions for one, so the same is done here.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::derivation::{Derivation, Rule};
use super::literal::{Boolean, Literal};
use super::variable::Variable;
use crate::algebra::{Map, Var};
use crate::formula::Flag;
use crate::scheduler::{Step, charge};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Gate {
    Flag(Flag),
    /// Sorted, and with no repeats.
    And(Arc<[Literal]>),
    Ite(Arc<[Literal; 3]>),
}

impl Gate {
    pub fn children(&self) -> &[Literal] {
        match self {
            Self::Flag(_) => &[],
            Self::And(parts) => parts,
            Self::Ite(parts) => &parts[..],
        }
    }

    fn clause_count(&self) -> usize {
        match self {
            Self::Flag(_) => 0,
            Self::And(parts) => parts.len() + 1,
            Self::Ite(_) => 4,
        }
    }

    /// The clause with this number in the definition of `boolean`, which is this gate.
    fn clause(&self, boolean: Boolean, number: usize) -> Derivation {
        let gate = Literal::boolean(boolean);
        let clause = match (self, number, self.children()) {
            (Self::And(_), 0, parts) => parts.iter().map(|part| !part).chain([gate]).collect(),
            (Self::And(_), _, parts) => vec![!gate, parts[number - 1].clone()],
            (_, 0, [condition, then, _]) => vec![!gate, !condition, then.clone()],
            (_, 1, [condition, _, otherwise]) => vec![!gate, condition.clone(), otherwise.clone()],
            (_, 2, [condition, then, _]) => vec![gate, !condition, !then],
            (_, 3, [condition, _, otherwise]) => vec![gate, condition.clone(), !otherwise],
            _ => unreachable!("the gate has such a clause"),
        };
        Derivation::lemma(clause, Rule::DefineBoolean(boolean, number))
    }
}

struct Tables {
    gates: Vec<Gate>,
    booleans: Map<Gate, Boolean>,
    variables: Vec<Variable>,
    vars: Map<Variable, Var>,
}

/// Clones share the tables. No worker is paused while it holds them, as nothing here has a checkpoint then.
#[derive(Clone)]
pub(crate) struct Definitions(Arc<Mutex<Tables>>);

impl Default for Definitions {
    fn default() -> Self {
        let tables =
            Tables { gates: Vec::new(), booleans: Map::default(), variables: Vec::new(), vars: Map::default() };
        let definitions = Self(Arc::new(Mutex::new(tables)));
        let truth = definitions.and([]);
        debug_assert_eq!(truth, Literal::TRUE);
        definitions
    }
}

impl Definitions {
    fn tables(&self) -> MutexGuard<'_, Tables> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn add(&self, gate: Gate) -> Literal {
        charge(100 + 30 * gate.children().len());
        let Tables { gates, booleans, .. } = &mut *self.tables();
        Literal::boolean(*booleans.entry(gate).or_insert_with_key(|gate| {
            gates.push(gate.clone());
            Boolean(gates.len() as u32 - 1)
        }))
    }

    pub fn flag(&self, flag: Flag) -> Literal {
        self.add(Gate::Flag(flag))
    }

    pub fn and(&self, parts: impl IntoIterator<Item = Literal>) -> Literal {
        let mut parts: Vec<Literal> = parts.into_iter().collect();
        parts.sort_unstable();
        parts.dedup();
        if parts.len() == 1 { parts.remove(0) } else { self.add(Gate::And(parts.into())) }
    }

    pub fn or(&self, parts: impl IntoIterator<Item = Literal>) -> Literal {
        !self.and(parts.into_iter().map(|part| !part))
    }

    pub fn ite(&self, parts: [Literal; 3]) -> Literal {
        self.add(Gate::Ite(Arc::new(parts)))
    }

    pub(super) fn gate(&self, boolean: Boolean) -> Gate {
        self.tables().gates[boolean.0 as usize].clone()
    }

    pub(super) fn gate_of(&self, literal: &Literal) -> Option<Gate> {
        Some(self.gate(literal.as_boolean()?))
    }

    /// The parts, if the literal is a conjunction.
    pub(super) fn conjuncts(&self, literal: &Literal) -> Option<Arc<[Literal]>> {
        match self.gate_of(literal)? {
            Gate::And(parts) if !literal.is_negated() => Some(parts),
            _ => None,
        }
    }

    /// All that define the literal's gate, if it has one.
    pub fn gate_clauses(&self, literal: &Literal) -> Vec<Derivation> {
        let Some(boolean) = literal.as_boolean() else { return Vec::new() };
        let gate = self.gate(boolean);
        (0..gate.clause_count()).map(|number| gate.clause(boolean, number)).collect()
    }

    /// The clause of a gate's definition by which its literal implies `first` or something else. For an
    /// `ite`, that is its condition or the negation of it.
    pub fn consequence(&self, literal: &Literal, first: &Literal) -> Derivation {
        let boolean = literal.as_boolean().expect("the literal is a gate's");
        let gate = self.gate(boolean);
        let number = match &gate {
            Gate::And(_) if literal.is_negated() => 0,
            Gate::And(parts) => 1 + parts.binary_search(first).expect("it is a part"),
            _ => 2 * usize::from(literal.is_negated()) + usize::from(*first == gate.children()[0]),
        };
        gate.clause(boolean, number)
    }

    /// That a conjunction holds if all its parts do.
    pub fn introduction(&self, conjunction: &Literal) -> Derivation {
        self.consequence(&!conjunction, &Literal::FALSE)
    }

    /// Variables are numbered in the order of their first definitions.
    pub fn var(&self, variable: Variable) -> Var {
        charge(150);
        let Tables { variables, vars, .. } = &mut *self.tables();
        *vars.entry(variable).or_insert_with_key(|variable| {
            variables.push(variable.clone());
            Var::at(variables.len() - 1)
        })
    }

    pub(super) fn variable(&self, var: Var) -> Variable {
        self.tables().variables[var.index()].clone()
    }

    pub(super) fn variable_count(&self) -> usize {
        self.tables().variables.len()
    }

    /// The clauses of a variable's definition.
    pub fn variable_clauses(&self, var: Var) -> Step<Vec<Derivation>> {
        let clauses = self.variable(var).clauses(var, |variable| self.var(variable))?;
        let define = |(number, clause)| Derivation::lemma(clause, Rule::DefineReal(var, number));
        Ok(clauses.into_iter().enumerate().map(define).collect())
    }
}
