//! A planted interpretation, and the exact value of a term in it, with none of the solver's code.
//!
//! What the standard leaves open is chosen when it is first needed: a constant, a function's result, a division by
//! zero, a root outside its domain, a field of another constructor.

use std::collections::BTreeMap;

use fastrand::Rng;
use rug::ops::{DivRounding, Pow, RemRounding};
use rug::{Integer, Rational};

use super::signature::{CONSTRUCTORS, Constructor, Function, Sort, application};
use super::values::{Array, Universe, Value};
use crate::exact::{Tree, list, numeral, word};

/// A function on the integers whose result at `z` is this term.
pub struct Definition {
    pub name: &'static str,
    pub body: Tree,
}

pub struct Interpretation {
    random: Rng,
    pub universe: Universe,
    pub sorts: Vec<Sort>,
    pub functions: Vec<Function>,
    pub definition: Option<Definition>,
    /// By the text of the term, whose arguments are literals.
    choices: BTreeMap<String, Value>,
    /// An equation for each choice that was looked up.
    consulted: Vec<Tree>,
    /// The innermost last.
    bound: Vec<(String, Value)>,
}

/// `p/q` in lowest terms, if the term is a power or a square root.
pub fn exponent_of(term: &Tree) -> Option<Rational> {
    match (term.head(), term.arguments()) {
        ("sqrt", _) => Some((1, 2).into()),
        ("^" | "pow", [_, exponent]) => Some(constant(exponent)),
        _ => None,
    }
}

/// Of a literal.
fn constant(literal: &Tree) -> Rational {
    match (literal.head(), literal.arguments()) {
        ("-", [size]) => -constant(size),
        ("/", [numerator, denominator]) => constant(numerator) / constant(denominator),
        _ => literal.text().trim_end_matches(".0").parse().unwrap_or_else(|_| panic!("{literal} is no number")),
    }
}

impl Interpretation {
    pub fn new(mut random: Rng, sorts: Vec<Sort>, functions: Vec<Function>) -> Self {
        let universe = Universe { things: random.usize(1..=3) };
        let choices = (0..universe.things).map(|number| (format!("thing{number}"), Value::Thing(number))).collect();
        Self { random, universe, sorts, functions, definition: None, choices, consulted: Vec::new(), bound: Vec::new() }
    }

    /// Equations that leave the term just one value, if the things are as in this universe.
    pub fn diagram(&mut self, term: &Tree) -> Vec<Tree> {
        self.consulted.clear();
        self.value(term);
        std::mem::take(&mut self.consulted)
    }

    fn choice(&mut self, term: Tree, sort: Sort) -> Value {
        let draw = || self.universe.draw(sort, &mut self.random);
        let value = self.choices.entry(term.to_string()).or_insert_with(draw).clone();
        self.note(term, value.literal(sort));
        value
    }

    fn note(&mut self, term: Tree, literal: Tree) {
        let equation = list("=", [term, literal]);
        if !self.consulted.contains(&equation) {
            self.consulted.push(equation);
        }
    }

    fn value_where(&mut self, bindings: Vec<(String, Value)>, term: &Tree) -> Value {
        let outer = self.bound.len();
        self.bound.extend(bindings);
        let value = self.value(term);
        self.bound.truncate(outer);
        value
    }

    /// All roots in the term must be rational, or outside their domains.
    pub fn value(&mut self, term: &Tree) -> Value {
        match (term.head(), term.arguments()) {
            _ if term.items().is_empty() => self.named(term.text(), &[]),
            ("as", [name, _]) | ("!", [name, ..]) => self.value(name),
            ("forall" | "exists", [binders, body]) => self.quantified(term.head() == "forall", binders, body),
            ("match", [subject, cases]) => self.matched(subject, cases),
            ("sqrt" | "^" | "pow", [base, ..]) => {
                let base = self.value(base);
                Value::Number(self.power(base.number(), exponent_of(term).unwrap()))
            }
            (head, arguments) => {
                let values: Vec<Value> = arguments.iter().map(|argument| self.value(argument)).collect();
                if head.is_empty() { self.indexed(&term.items()[0], &values[0]) } else { self.named(head, &values) }
            }
        }
    }

    fn sort_written(&self, text: &Tree) -> Sort {
        let text = text.to_string();
        *self.sorts.iter().find(|sort| sort.to_string() == text).expect("the problem has the sort")
    }

    /// One variable is bound. An integer must be guarded by `(<= LOW z HIGH)`, as the first argument of the body.
    fn quantified(&mut self, is_universal: bool, binders: &Tree, body: &Tree) -> Value {
        let [name, sort] = binders.items()[0].items() else { panic!("{binders} binds nothing") };
        let body = if body.head() == "!" { &body.arguments()[0] } else { body };
        let candidates = self.universe.all(self.sort_written(sort)).unwrap_or_else(|| {
            let [low, _, high] = body.arguments()[0].arguments() else { panic!("{body} has no guard") };
            let [low, high] = [low, high].map(|end| constant(end).numer().to_i32().unwrap());
            (low..=high).map(|number| Value::Number(number.into())).collect()
        });
        let is_decisive = |value| self.value_where(vec![(name.text().into(), value)], body).truth() != is_universal;
        Value::Bool(candidates.into_iter().any(is_decisive) != is_universal)
    }

    fn matched(&mut self, subject: &Tree, cases: &Tree) -> Value {
        let subject = self.value(subject);
        let Value::Built(name, fields) = &subject else { panic!("{subject:?} has no constructor") };
        for case in cases.items() {
            let [pattern, body] = case.items() else { panic!("{case} is no case") };
            if pattern.text() == *name || pattern.head() == *name {
                let names = pattern.arguments().iter().map(|variable| variable.text().to_owned());
                return self.value_where(names.zip(fields.clone()).collect(), body);
            }
            if pattern.text().starts_with('z') {
                return self.value_where(vec![(pattern.text().into(), subject)], body);
            }
        }
        panic!("no case of {cases} matches")
    }

    fn indexed(&self, operator: &Tree, argument: &Value) -> Value {
        match (operator.arguments()[0].text(), &operator.arguments()[1], argument) {
            ("is", wanted, Value::Built(name, _)) => Value::Bool(wanted.text() == *name),
            ("divisible", divisor, Value::Number(number)) => Value::Bool((number / constant(divisor)).is_integer()),
            ("const", sort, _) => {
                Value::Array(Array::filled(self.sort_written(sort).parts()[0], argument.clone()).into())
            }
            _ => panic!("{operator} does not take {argument:?}"),
        }
    }

    fn named(&mut self, name: &str, values: &[Value]) -> Value {
        let chain =
            |holds: fn(&Value, &Value) -> bool| Value::Bool(values.windows(2).all(|pair| holds(&pair[0], &pair[1])));
        let numbers = || values.iter().map(Value::number);
        match (name, values) {
            ("true" | "false", _) => Value::Bool(name == "true"),
            ("not", [formula]) => Value::Bool(!formula.truth()),
            ("and", _) => Value::Bool(values.iter().all(Value::truth)),
            ("or", _) => Value::Bool(values.iter().any(Value::truth)),
            ("=>", [premise, conclusion]) => Value::Bool(!premise.truth() || conclusion.truth()),
            ("xor", [left, right]) => Value::Bool(left != right),
            ("ite", [condition, then, otherwise]) => if condition.truth() { then } else { otherwise }.clone(),
            ("=", _) => chain(Value::eq),
            ("<", _) => chain(Value::lt),
            ("<=", _) => chain(Value::le),
            (">", _) => chain(Value::gt),
            (">=", _) => chain(Value::ge),
            ("distinct", _) => Value::Bool((1..values.len()).all(|place| !values[..place].contains(&values[place]))),
            ("min", _) => values.iter().min().unwrap().clone(),
            ("max", _) => values.iter().max().unwrap().clone(),
            ("+", _) => Value::Number(numbers().sum()),
            ("*", _) => Value::Number(numbers().product()),
            ("-", [only]) => Value::Number(-only.number().clone()),
            ("-", [left, right]) => Value::Number(left.number().clone() - right.number()),
            ("/", [left, right]) => Value::Number(self.quotient(left.number().clone(), right.number())),
            ("abs", [only]) => Value::Number(only.number().clone().abs()),
            ("to_real", [only]) => only.clone(),
            ("to_int", [only]) => Value::Number(only.number().clone().floor()),
            ("is_int", [only]) => Value::Bool(only.number().is_integer()),
            ("div" | "mod" | "rem", [left, right]) => self.euclidean(name, left, right.number().numer()),
            ("select", [Value::Array(array), index]) => array.at(index).clone(),
            ("store", [Value::Array(array), index, element]) => {
                Value::Array(array.clone().stored(index.clone(), element.clone(), self.universe).into())
            }
            _ if name.starts_with(|first: char| first.is_ascii_digit()) => Value::Number(constant(&word(name))),
            _ => self.declared(name, values),
        }
    }

    fn declared(&mut self, name: &str, values: &[Value]) -> Value {
        if let Some((_, value)) = self.bound.iter().rev().find(|(bound, _)| bound == name) {
            return value.clone();
        }
        if let Some(constructor) = Constructor::named(name) {
            return Value::Built(constructor.name, values.to_vec());
        }
        for constructor in &CONSTRUCTORS {
            let Some(place) = constructor.fields.iter().position(|field| field.0 == name) else { continue };
            return match &values[0] {
                Value::Built(actual, fields) if *actual == constructor.name => fields[place].clone(),
                other => self.choice(list(name, [other.literal(constructor.sort)]), constructor.fields[place].1),
            };
        }
        if let Some(definition) = self.definition.as_ref().filter(|definition| definition.name == name) {
            let result = self.value_where(vec![("z".into(), values[0].clone())], &definition.body.clone());
            self.note(list(name, [values[0].literal(Sort::Int)]), result.literal(Sort::Int));
            return result;
        }
        let function = self.functions.iter().find(|function| function.name == name);
        let function = function.unwrap_or_else(|| panic!("{name} is not declared"));
        let literals = values.iter().zip(&function.parameters).map(|(value, &sort)| value.literal(sort));
        self.choice(application(name, literals.collect()), function.result)
    }

    fn quotient(&mut self, dividend: Rational, divisor: &Rational) -> Rational {
        if divisor.is_zero() {
            return self.choice(list("/", [numeral(&dividend), word("0.0")]), Sort::Real).number().clone();
        }
        dividend / divisor
    }

    /// `rem` is `mod` with the sign of the divisor.
    fn euclidean(&mut self, name: &str, dividend: &Value, divisor: &Integer) -> Value {
        if divisor.is_zero() {
            let function = if name == "div" { "div" } else { "mod" };
            return self.choice(list(function, [dividend.literal(Sort::Int), word(0)]), Sort::Int);
        }
        let dividend = dividend.number().numer().clone();
        let result = match name {
            "div" => dividend.div_euc(divisor),
            "rem" if divisor.is_negative() => -dividend.rem_euc(divisor),
            _ => dividend.rem_euc(divisor),
        };
        Value::Number(result.into())
    }

    fn power(&mut self, base: &Rational, exponent: Rational) -> Rational {
        if exponent.is_negative() {
            let divisor = self.power(base, -exponent);
            return self.quotient(1.into(), &divisor);
        }
        let degree = exponent.denom().to_u32().unwrap();
        if base.is_negative() && degree.is_multiple_of(2) {
            return self.choice(list("^", [numeral(base), numeral(&exponent)]), Sort::Real).number().clone();
        }
        let root = Rational::from((base.numer().clone().root(degree), base.denom().clone().root(degree)));
        assert_eq!(root.clone().pow(degree), *base, "the root is rational");
        root.pow(exponent.numer().to_u32().unwrap())
    }
}
