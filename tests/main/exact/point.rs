//! Exact evaluation. `None` is a value that cannot be told: that of a name the point lacks, of most
//! quantifiers over the reals, or of an ill-formed term.

use std::cmp::Ordering;
use std::fmt;

use rug::{Integer, Rational};

use super::field::{Field, Number};
use super::lemmas::Lemma;
use super::polynomial::Polynomial;
use super::tree::{Tree, tree};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Bool(bool),
    Real(Number),
}

#[derive(Clone, Debug)]
pub struct Point {
    pub field: &'static Field,
    /// What `n` divided by zero is: a term in `n`.
    pub quotient_by_zero: Tree,
    /// A later entry hides an earlier one.
    values: Vec<(String, Option<Value>)>,
}

impl Point {
    /// Only `alpha` has a value, and a division by zero gives what no solver would assume.
    pub fn new(field: &'static Field) -> Self {
        let alpha = Value::Real(Number::variable());
        Self { field, quotient_by_zero: tree!("(+ (* n n) 7)"), values: vec![("alpha".into(), Some(alpha))] }
    }

    /// From a reply to `get-model`. Irrational values are left out.
    pub fn of_model(field: &'static Field, model: &Tree) -> Self {
        let mut point = Self::new(field);
        for definition in model.items() {
            let [name, _, _, body] = definition.arguments() else { panic!("not a definition: {definition}") };
            if definition.head() == "refine-fun" {
                point.quotient_by_zero = tree!("(let ((d 0)) {body})");
            } else if let Some(value) = point.value(body) {
                point.set(name.text(), value);
            }
        }
        point
    }

    pub fn set(&mut self, name: &str, value: Value) {
        self.values.push((name.into(), Some(value)));
    }

    pub fn with(&self, name: &str, value: Value) -> Self {
        let mut point = self.clone();
        point.set(name, value);
        point
    }

    pub fn truth(&self, formula: &Tree) -> Option<bool> {
        match self.value(formula)? {
            Value::Bool(truth) => Some(truth),
            Value::Real(_) => None,
        }
    }

    pub fn number(&self, term: &Tree) -> Option<Number> {
        match self.value(term)? {
            Value::Real(number) => Some(number),
            Value::Bool(_) => None,
        }
    }

    /// A polynomial term as a polynomial in `name`. Its other variables must have rational values.
    pub fn polynomial_in(&self, name: &str, term: &Tree) -> Option<Polynomial> {
        if !term.mentions(name) {
            return self.number(term)?.as_constant().map(Polynomial::constant);
        }
        if term.text() == name {
            return Some(Polynomial::variable());
        }
        let operands = term.arguments().iter().map(|argument| self.polynomial_in(name, argument));
        ring_operation(term.head(), &operands.collect::<Option<Vec<_>>>()?, Polynomial::times)
    }

    fn value(&self, tree: &Tree) -> Option<Value> {
        if let Tree::Word(text) = tree {
            return self.value_of_word(text);
        }
        match (tree.head(), tree.arguments()) {
            ("let", [bindings, body]) => self.bound(bindings)?.value(body),
            ("exists", [binders, body]) => self.is_ever(true, binders.items(), body).map(Value::Bool),
            ("forall", [binders, body]) => self.is_ever(false, binders.items(), body).map(|fails| Value::Bool(!fails)),
            ("ite", [condition, then, otherwise]) => self.value(if self.truth(condition)? { then } else { otherwise }),
            ("not" | "and" | "or" | "=>" | "xor", operands) => self.connect(tree.head(), operands).map(Value::Bool),
            ("=" | "distinct" | "<" | "<=" | ">" | ">=", [left, right]) => {
                self.relate(tree.head(), left, right).map(Value::Bool)
            }
            ("+" | "-" | "*" | "^" | "/" | "abs", operands) => self.calculate(tree.head(), operands).map(Value::Real),
            _ => self.value(&Lemma::plain_form(tree)?),
        }
    }

    fn value_of_word(&self, text: &str) -> Option<Value> {
        if let Some((_, value)) = self.values.iter().rfind(|(name, _)| name == text) {
            return value.clone();
        }
        if let Ok(truth) = text.parse() {
            return Some(Value::Bool(truth));
        }
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits: Integer = format!("{whole}{fraction}").parse().ok()?;
        let scale = Integer::from(Integer::u_pow_u(10, fraction.len() as u32));
        Some(Value::Real(Number::constant(Rational::from((digits, scale)))))
    }

    fn bound(&self, bindings: &Tree) -> Option<Self> {
        let mut inner = self.clone();
        for binding in bindings.items() {
            let [name, term] = binding.items() else { return None };
            inner.values.push((name.text().into(), self.value(term)));
        }
        Some(inner)
    }

    /// Whether some values of the bound names give the body this truth value. A real is tried at
    /// the value that its name has outside, which can prove that but not refute it.
    fn is_ever(&self, wanted: bool, binders: &[Tree], body: &Tree) -> Option<bool> {
        let Some((binder, rest)) = binders.split_first() else { return Some(self.truth(body)? == wanted) };
        let [name, sort] = binder.items() else { return None };
        if sort.text() == "Real" {
            return self.is_ever(wanted, rest, body).filter(|&is_found| is_found);
        }
        any([false, true].map(|truth| self.with(name.text(), Value::Bool(truth)).is_ever(wanted, rest, body)))
    }

    fn connect(&self, connective: &str, operands: &[Tree]) -> Option<bool> {
        let holds = |operand| self.truth(operand);
        let fails = |operand| self.truth(operand).map(|truth| !truth);
        match (connective, operands) {
            ("not", [operand]) => fails(operand),
            ("or", _) => any(operands.iter().map(holds)),
            ("and", _) => any(operands.iter().map(fails)).map(|has_failure| !has_failure),
            ("=>", [premise, conclusion]) => any([fails(premise), holds(conclusion)]),
            ("xor", [left, right]) => Some(holds(left)? != holds(right)?),
            _ => None,
        }
    }

    fn relate(&self, relation: &str, left: &Tree, right: &Tree) -> Option<bool> {
        let order: Ordering = match (self.value(left)?, self.value(right)?) {
            (Value::Real(left), Value::Real(right)) => self.field.compare(&left, &right),
            (Value::Bool(left), Value::Bool(right)) => left.cmp(&right),
            _ => return None,
        };
        Some(match relation {
            "=" => order.is_eq(),
            "<" => order.is_lt(),
            "<=" => order.is_le(),
            ">" => order.is_gt(),
            ">=" => order.is_ge(),
            _ => order.is_ne(),
        })
    }

    fn calculate(&self, operator: &str, operands: &[Tree]) -> Option<Number> {
        let numbers: Vec<Number> = operands.iter().map(|operand| self.number(operand)).collect::<Option<_>>()?;
        match (operator, &numbers[..]) {
            ("/", [dividend, divisor]) if divisor.is_zero() => {
                self.with("n", Value::Real(dividend.clone())).number(&self.quotient_by_zero)
            }
            ("/", [dividend, divisor]) => Some(self.field.product(dividend, &self.field.reciprocal(divisor))),
            ("abs", [number]) => Some(if self.field.sign(number).is_lt() { number.negated() } else { number.clone() }),
            _ => ring_operation(operator, &numbers, |left, right| self.field.product(left, right)),
        }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (place, (name, value)) in self.values.iter().enumerate().skip(1) {
            let is_hidden = self.values[place + 1..].iter().any(|(later, _)| later == name);
            match value {
                Some(Value::Bool(truth)) if !is_hidden => write!(f, "{name} = {truth}, ")?,
                Some(Value::Real(number)) if !is_hidden => write!(f, "{name} = {}, ", number.term_in("alpha"))?,
                _ => {}
            }
        }
        write!(f, "alpha = {} and (/ n 0) = {}", self.field.spelling, self.quotient_by_zero)
    }
}

/// Kleene's disjunction: one true operand decides it.
fn any(truths: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(false);
    for truth in truths {
        match truth {
            Some(true) => return Some(true),
            Some(false) => {}
            None => result = None,
        }
    }
    result
}

fn ring_operation(
    operator: &str,
    operands: &[Polynomial],
    multiply: impl Fn(&Polynomial, &Polynomial) -> Polynomial,
) -> Option<Polynomial> {
    let (first, rest) = operands.split_first()?;
    Some(match (operator, rest) {
        ("+", _) => rest.iter().fold(first.clone(), |sum, term| sum.plus(term)),
        ("-", []) => first.negated(),
        ("-", _) => rest.iter().fold(first.clone(), |difference, term| difference.minus(term)),
        ("*", _) => rest.iter().fold(first.clone(), |product, factor| multiply(&product, factor)),
        ("^", [exponent]) => {
            let exponent = exponent.as_constant().filter(Rational::is_integer)?.numer().to_u8()?;
            (0..exponent).fold(Polynomial::constant(1), |power, _| multiply(&power, first))
        }
        _ => return None,
    })
}
