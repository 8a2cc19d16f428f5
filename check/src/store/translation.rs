//! The literal of an assertion, by a walk from left to right with a stack of its own.
//!
//! A bound variable stands for a witness: a value that makes the body of `exists` true, or that of `forall` false,
//! if any does. With those the body has the quantifier's value, whatever surrounds it. A witness depends on the
//! outer ones, so each visit to a quantifier gets new ones.
//!
//! The elements of a declared sort count as reals. If the assertions have a model, they have one in which no sort is
//! larger than the reals (Löwenheim and Skolem), and there each element can be given a real of its own. A witness of
//! such a sort is one of those reals. No rule says which they are, or that there is more than one.

use super::literal::Literal;
use super::operators::{Value, combine, named, uncovered};
use super::tables::{ENTRY_SIZE, Meaning, Real, Store, Witness};
use crate::hashing::{Map, Set};
use crate::meter::spend;
use crate::refusal::Checked;
use crate::script::{Op, Query, Sort, TermId};

/// One visit to a quantifier, which fixes the witnesses of its own variables and of all outer ones.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Scope(u64);

const OUTSIDE: Scope = Scope(0);

enum Task {
    /// Pushes the term's value.
    Visit(TermId),
    /// Pushes values whose sum is the term's, or its negative.
    Spread { term: TermId, is_negated: bool },
    /// Negates the last value.
    Negate,
    /// Replaces the values from `start` on by the term's.
    Combine { term: TermId, start: usize },
    /// Goes back to this scope.
    Leave(Scope),
}

/// The assertions of one query, each translated when it is first asked for.
pub(crate) struct Translation<'a> {
    query: Query<'a>,
    assertions: Map<usize, Literal>,
    /// Only terms without quantifiers, as the others get new witnesses at each visit.
    known: Map<(TermId, Scope), Value>,
    last_scope: Scope,
    integer_witnesses: Set<Witness>,
}

/// The state of the walk through one assertion.
struct Walk {
    tasks: Vec<Task>,
    values: Vec<Value>,
    scope: Scope,
    /// The value of each bound variable.
    witnesses: Map<TermId, Value>,
    next_witness: Witness,
}

impl<'a> Translation<'a> {
    pub fn new(query: Query<'a>) -> Self {
        Self {
            query,
            assertions: Map::default(),
            known: Map::default(),
            last_scope: OUTSIDE,
            integer_witnesses: Set::default(),
        }
    }

    /// Only the walk through its assertion shows the sort of a witness.
    pub fn real_witness(&mut self, witness: Witness, store: &mut Store) -> Checked<Real> {
        self.assertion(witness.assertion, store)?;
        Ok(Real::Witness { witness, is_integer: self.integer_witnesses.contains(&witness) })
    }

    pub fn assertion(&mut self, assertion: usize, store: &mut Store) -> Checked<Literal> {
        if let Some(&literal) = self.assertions.get(&assertion) {
            return Ok(literal);
        }
        let mut walk = Walk {
            tasks: vec![Task::Visit(self.query.assertion(assertion)?)],
            values: Vec::new(),
            scope: OUTSIDE,
            witnesses: Map::default(),
            next_witness: Witness { assertion, number: 0 },
        };
        while let Some(task) = walk.tasks.pop() {
            self.perform(task, &mut walk, store)?;
        }
        let literal = walk.take(0, store)[0].literal()?;
        self.assertions.insert(assertion, literal);
        Ok(literal)
    }

    fn perform(&mut self, task: Task, walk: &mut Walk, store: &mut Store) -> Checked {
        let terms = self.query.terms;
        spend(ENTRY_SIZE)?;
        match task {
            Task::Visit(term) => self.visit(term, walk, store)?,
            // A sum that serves only another sum gets no value of its own: a nest of them would take quadratic time.
            Task::Spread { term, is_negated } => match terms.op(term) {
                Op::Add | Op::Negate if !terms.is_shared(term) => self.spread_arguments(term, is_negated, walk),
                _ if is_negated => walk.tasks.extend([Task::Negate, Task::Visit(term)]),
                _ => walk.tasks.push(Task::Visit(term)),
            },
            Task::Negate => {
                let negative = walk.take(walk.values.len() - 1, store)[0].operand()?.neg();
                spend(negative.size())?;
                walk.push(Value::Real(negative), store)?;
            }
            Task::Combine { term, start } => {
                let value = combine(term, terms, &walk.take(start, store), store)?;
                if self.is_remembered(term) {
                    store.occupy(value.size())?;
                    self.known.insert(self.key(term, walk), value.clone());
                }
                walk.push(value, store)?;
            }
            Task::Leave(outer) => walk.scope = outer,
        }
        Ok(())
    }

    fn visit(&mut self, term: TermId, walk: &mut Walk, store: &mut Store) -> Checked {
        if let Some(value) = walk.witnesses.get(&term).or_else(|| self.known.get(&self.key(term, walk))) {
            return walk.push(value.clone(), store);
        }
        let combine = Task::Combine { term, start: walk.values.len() };
        match (self.query.terms.op(term), self.query.terms.arguments(term)) {
            (Op::Quantifier, [variables @ .., body]) => {
                walk.tasks.extend([Task::Leave(walk.scope), Task::Visit(*body)]);
                self.last_scope.0 += 1;
                walk.scope = self.last_scope;
                for &variable in variables {
                    self.bind(variable, walk, store)?;
                }
            }
            (Op::Add | Op::Negate, _) => {
                walk.tasks.push(combine);
                self.spread_arguments(term, false, walk);
            }
            (_, arguments) => {
                walk.tasks.push(combine);
                walk.tasks.extend(arguments.iter().rev().map(|&argument| Task::Visit(argument)));
            }
        }
        Ok(())
    }

    fn bind(&mut self, variable: TermId, walk: &mut Walk, store: &mut Store) -> Checked {
        let witness = walk.next_witness;
        let value = match self.query.terms.sort(variable) {
            Sort::Bool => Value::Formula(store.boolean(Meaning::Witness(witness))?),
            sort if sort.counts_as_real() => {
                let is_integer = *sort == Sort::Int;
                self.integer_witnesses.extend(is_integer.then_some(witness));
                Value::Real(named(Real::Witness { witness, is_integer }, store)?)
            }
            _ => return Err(uncovered()),
        };
        walk.witnesses.insert(variable, value);
        walk.next_witness.number += 1;
        Ok(())
    }

    /// The term is a sum or a negation.
    fn spread_arguments(&self, term: TermId, is_negated: bool, walk: &mut Walk) {
        let is_negated = is_negated != (*self.query.terms.op(term) == Op::Negate);
        let arguments = self.query.terms.arguments(term).iter().rev();
        walk.tasks.extend(arguments.map(|&term| Task::Spread { term, is_negated }));
    }

    /// A formula may be an assertion too, which is not counted as a use.
    fn is_remembered(&self, term: TermId) -> bool {
        let terms = self.query.terms;
        (terms.is_shared(term) || *terms.sort(term) == Sort::Bool) && !terms.has_quantifier(term)
    }

    fn key(&self, term: TermId, walk: &Walk) -> (TermId, Scope) {
        (term, if self.query.terms.has_bound_variable(term) { walk.scope } else { OUTSIDE })
    }
}

impl Walk {
    fn push(&mut self, value: Value, store: &mut Store) -> Checked {
        let size = value.size();
        // Measuring it takes a quick pass, even if it was remembered and is then hardly used.
        spend(size / 16)?;
        store.occupy(size)?;
        self.values.push(value);
        Ok(())
    }

    /// Removes the values from `start` on.
    fn take(&mut self, start: usize, store: &mut Store) -> Vec<Value> {
        store.release(self.values[start..].iter().map(Value::size).sum());
        self.values.drain(start..).collect()
    }
}
