//! The values of all sorts. Equal values are built alike.

use std::collections::BTreeMap;

use fastrand::Rng;
use rug::Rational;

use super::signature::{Constructor, Sort};
use crate::exact::{Tree, list, numeral, tree, word};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Bool(bool),
    Number(Rational),
    Thing(usize),
    /// A constructor's name, and its fields.
    Built(&'static str, Vec<Value>),
    Array(Box<Array>),
}

/// No exception has the default. If the indices are finitely many, the default is the element at the first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Array {
    index: Sort,
    default: Value,
    exceptions: BTreeMap<Value, Value>,
}

/// What the sorts stand for. Only the declared one is open.
#[derive(Clone, Copy)]
pub struct Universe {
    pub things: usize,
}

impl Value {
    pub fn truth(&self) -> bool {
        let Self::Bool(truth) = self else { panic!("{self:?} is no Boolean") };
        *truth
    }

    pub fn number(&self) -> &Rational {
        let Self::Number(number) = self else { panic!("{self:?} is no number") };
        number
    }

    /// A term for it. The things are named by constants.
    pub fn literal(&self, sort: Sort) -> Tree {
        match (self, sort) {
            (Self::Bool(truth), _) => word(truth),
            (Self::Number(number), Sort::Real) => numeral(number),
            (Self::Number(number), _) if number.is_negative() => list("-", [word(number.clone().abs())]),
            (Self::Number(number), _) => word(number),
            (Self::Thing(number), _) => word(format!("thing{number}")),
            (Self::Built(name, values), _) => {
                let constructor = Constructor::named(name).unwrap();
                let fields = values.iter().zip(constructor.fields).map(|(value, field)| value.literal(field.1));
                constructor.applied(fields.collect())
            }
            (Self::Array(array), Sort::Array(index, element)) => {
                let filled = tree!("((as const {sort}) {})", array.default.literal(*element));
                let store = |array, (place, value): (&Self, &Self)| {
                    list("store", [array, place.literal(*index), value.literal(*element)])
                };
                array.exceptions.iter().fold(filled, store)
            }
            (Self::Array(_), _) => panic!("an array is no {sort}"),
        }
    }
}

impl Array {
    pub fn filled(index: Sort, default: Value) -> Self {
        Self { index, default, exceptions: BTreeMap::new() }
    }

    pub fn at(&self, index: &Value) -> &Value {
        self.exceptions.get(index).unwrap_or(&self.default)
    }

    pub fn stored(mut self, index: Value, element: Value, universe: Universe) -> Self {
        self.exceptions.insert(index, element);
        if let Some(indices) = universe.all(self.index) {
            self.exceptions = indices.iter().map(|index| (index.clone(), self.at(index).clone())).collect();
            self.default = self.at(&indices[0]).clone();
        }
        self.exceptions.retain(|_, element| *element != self.default);
        self
    }
}

impl Universe {
    /// `None` if they are infinitely many. No problem needs all the arrays of a sort.
    pub fn all(self, sort: Sort) -> Option<Vec<Value>> {
        Some(match sort {
            Sort::Bool => vec![Value::Bool(false), Value::Bool(true)],
            Sort::Thing => (0..self.things).map(Value::Thing).collect(),
            Sort::Colour => sort.constructors().iter().map(|colour| Value::Built(colour.name, Vec::new())).collect(),
            Sort::Lamp => {
                let lamps =
                    |hue: Value| [false, true].map(|lit| Value::Built("lamp", vec![Value::Bool(lit), hue.clone()]));
                self.all(Sort::Colour)?.into_iter().flat_map(lamps).collect()
            }
            _ => return None,
        })
    }

    /// The values are few, so that terms are often equal and divisors zero.
    pub fn draw(self, sort: Sort, random: &mut Rng) -> Value {
        match sort {
            Sort::Bool => Value::Bool(random.bool()),
            Sort::Thing => Value::Thing(random.usize(..self.things)),
            Sort::Int => {
                Value::Number(random.choice([-7, -3, -2, -1, -1, 0, 0, 0, 1, 1, 2, 2, 3, 4, 9]).unwrap().into())
            }
            Sort::Real => {
                let whole = self.draw(Sort::Int, random).number().clone();
                Value::Number(whole / random.choice([1, 1, 1, 2, 2, 3]).unwrap())
            }
            Sort::Array(index, element) => {
                let mut array = Array::filled(*index, self.draw(*element, random));
                for _ in 0..random.usize(..3) {
                    array = array.stored(self.draw(*index, random), self.draw(*element, random), self);
                }
                Value::Array(array.into())
            }
            _ => {
                let constructor = random.choice(sort.constructors()).unwrap();
                Value::Built(
                    constructor.name,
                    constructor.fields.iter().map(|field| self.draw(field.1, random)).collect(),
                )
            }
        }
    }
}
