//! Exact evaluation of the input's terms, apart from lowering and from every engine.
//!
//! `numbers` has the arithmetic, and `functions` what has a domain. With transcendental numbers a sign may stay
//! unknown. A term that rests on one is undecided, and a model is confirmed only by terms that are not.

mod functions;
mod numbers;

use std::sync::Arc;

use super::foreign::apply_foreign;
use super::model::Model;
use super::op::{Features, Op};
use super::sorts::Sort;
use super::term::{TermId, Terms};
use super::value::{Table, Value};
use crate::algebra::{Map, Rat, Real, push_new};
use crate::scheduler::{Step, spend};
use numbers::{Numbers, Operand};

impl Model {
    /// The value of each term; `None` for one that rests on a quantifier, or is undecided.
    pub fn evaluate(&self, terms: &Terms, roots: &[TermId]) -> Step<Vec<Option<Value>>> {
        Evaluation::new(self).values(terms, roots)
    }

    /// This as a model of the terms, unless one of them is false or undecided, or an integer symbol has a fraction.
    /// It need not have been found for them, so it learns here which partial functions they rely on.
    pub fn confirm(mut self: Arc<Self>, terms: &Terms, roots: &[TermId]) -> Step<Option<Arc<Self>>> {
        let mut evaluation = Evaluation::new(&self);
        let values = evaluation.values(terms, roots)?;
        let stands = |(&root, value)| matches!(value, Some(Value::Bool(true))) || terms.has_bound_symbol(root);
        if !roots.iter().zip(values).all(stands) || !self.is_integral(terms, roots)? {
            return Ok(None);
        }
        let Evaluation { partial_functions, outside_domains, .. } = evaluation;
        for function in partial_functions {
            if !self.partial_functions.contains(&function) {
                Arc::make_mut(&mut self).partial_functions.push(function);
            }
        }
        for (function, table) in outside_domains {
            Arc::make_mut(&mut self).tables.insert(function, table);
        }
        Ok(Some(self))
    }

    fn is_integral(&self, terms: &Terms, roots: &[TermId]) -> Step<bool> {
        for term in terms.reachable_where(roots, |term| terms.features(term).has_any(Features::INTEGER_SYMBOL)) {
            let is_whole = match terms.as_symbol(term).and_then(|symbol| self.values.get(&symbol)) {
                _ if terms.sort(term) != Sort::Int => true,
                Some(Value::Real(value)) => value.as_integer()?.is_some(),
                value => value.is_none(),
            };
            if !is_whole {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

struct Evaluation<'a> {
    model: &'a Model,
    numbers: Numbers,
    /// Those that were applied outside their domains.
    partial_functions: Vec<Op>,
    /// For the functions of analysis among them, the values that were used. A model lists just these.
    outside_domains: Map<Op, Table>,
}

impl<'a> Evaluation<'a> {
    fn new(model: &'a Model) -> Self {
        Self { model, numbers: Numbers::default(), partial_functions: Vec::new(), outside_domains: Map::default() }
    }

    fn values(&mut self, terms: &Terms, roots: &[TermId]) -> Step<Vec<Option<Value>>> {
        let mut done: Map<TermId, Operand> = Map::default();
        for term in terms.reachable(roots) {
            let operands: Vec<&Operand> = terms.arguments(term).iter().map(|argument| &done[argument]).collect();
            spend(100 + 30 * operands.len())?;
            let value =
                if terms.has_bound_symbol(term) { Operand::Undecided } else { self.apply(terms, term, &operands)? };
            done.insert(term, value);
        }
        let finish = |root: &TermId| match &done[root] {
            Operand::Undecided => Ok(None),
            operand => self.numbers.value(operand).map(Some),
        };
        roots.iter().map(finish).collect()
    }

    fn values_of(&mut self, operands: &[&Operand]) -> Step<Vec<Value>> {
        operands.iter().map(|operand| self.numbers.value(operand)).collect()
    }

    /// What the model's table says of a function that is declared, or is applied outside its domain.
    fn look_up(&mut self, op: &Op, arguments: &[Value], simplest: impl FnOnce() -> Step<Value>) -> Step<Operand> {
        if !matches!(op, Op::Call(_)) {
            push_new(&mut self.partial_functions, op.clone());
        }
        self.numbers.operand(match self.model.tables.get(op) {
            Some(table) => table.at(arguments)?.clone(),
            None => simplest()?,
        })
    }

    fn foreign(&mut self, terms: &Terms, term: TermId, operands: &[&Operand]) -> Step<Operand> {
        let op = terms.op(term);
        let values = self.values_of(operands)?;
        let simplest = || Value::simplest(terms.sort(term), &terms.sorts);
        match apply_foreign(op, &values, terms.sort(term), &terms.sorts)? {
            Some(value) => self.numbers.operand(value),
            None if matches!(op, Op::Div | Op::Mod) => self.look_up(op, &values[..1], simplest),
            None => self.look_up(op, &values, simplest),
        }
    }

    fn apply(&mut self, terms: &Terms, term: TermId, operands: &[&Operand]) -> Step<Operand> {
        let has = |truth: bool| operands.iter().any(|operand| matches!(operand, Operand::Bool(own) if *own == truth));
        let is_true = |place: usize| matches!(operands[place], Operand::Bool(true));
        let numbers = &mut self.numbers;
        let minus_one = Operand::Rational(Rat::from(-1));
        Ok(match *terms.op(term) {
            Op::And if has(false) => Operand::Bool(false),
            Op::Or if has(true) => Operand::Bool(true),
            Op::Ite if matches!(operands[0], Operand::Bool(_)) => operands[if is_true(0) { 1 } else { 2 }].clone(),
            _ if operands.iter().any(|operand| matches!(operand, Operand::Undecided)) => Operand::Undecided,
            Op::And => Operand::Bool(true),
            Op::Or => Operand::Bool(false),
            Op::Not => Operand::Bool(!is_true(0)),
            Op::Xor => Operand::Bool(is_true(0) != is_true(1)),
            Op::Symbol(symbol) => match self.model.values.get(&symbol) {
                Some(value) => numbers.operand(value.clone())?,
                None => numbers.operand(Value::simplest(terms.sort(term), &terms.sorts)?)?,
            },
            Op::Number(ref value) | Op::Numeral(ref value) => Operand::Rational(value.clone()),
            Op::Root(ref poly, index) => numbers.number(&Real::roots_of(poly)?[index as usize])?,
            Op::Add => numbers.sum(operands)?,
            Op::Negate => numbers.product(operands[0], &minus_one)?,
            Op::Multiply => operands
                .iter()
                .try_fold(Operand::Rational(Rat::ONE), |product, factor| numbers.product(&product, factor))?,
            Op::Power(exponent) => numbers.power(operands[0], exponent)?,
            Op::Compare(signs) => {
                let negated = numbers.product(operands[1], &minus_one)?;
                let difference = numbers.sum(&[operands[0], &negated])?;
                numbers.sign(&difference)?.map_or(Operand::Undecided, |sign| Operand::Bool(signs.allows(sign)))
            }
            Op::Floor => numbers.floor(operands[0])?,
            Op::Divide => self.quotient(operands[0], operands[1])?,
            Op::Radical { power, degree } => self.radical(operands[0], power, degree)?,
            Op::Analytic(function) => self.analytic(function, operands)?,
            // A quantifier without a bound symbol binds nothing, and is its body.
            Op::Exists | Op::Trigger | Op::ToReal => operands[0].clone(),
            _ => self.foreign(terms, term, operands)?,
        })
    }
}
