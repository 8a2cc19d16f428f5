//! Exact results: numbers, optima and cells.

use std::fmt;
use std::sync::Arc;

use super::error::{Error, has_no_value, is_not_algebraic};
use super::node::Node;
use super::term::Real;
use crate::algebra::{self, Dense, IndexedRoot};
use crate::cad::LabelledCell;
use crate::formula::{self, Op};
use crate::scheduler::Step;
use crate::smtlib::{Names, RealFormat, real_text, signed_decimal};
use crate::solver;

/// A real algebraic number: a root of an irreducible polynomial with integer coefficients.
#[derive(Clone)]
pub struct Value {
    number: algebra::Real,
    /// The minimal polynomial.
    poly: Dense,
    /// How many of its real roots lie below the number.
    index: usize,
    approximation: f64,
    text: String,
}

impl Value {
    pub(super) fn new(number: &algebra::Real) -> Step<Self> {
        let number = number.minimal()?;
        let IndexedRoot { poly, index } = match number.as_rational() {
            Some(value) => {
                IndexedRoot { poly: Dense::new(vec![-value.numerator(), value.denominator().clone()]), index: 0 }
            }
            None => number.indexed_root()?.expect("the number is irrational"),
        };
        Ok(Self {
            poly,
            index,
            approximation: number.to_f64()?,
            text: real_text(&number, RealFormat::Smtcomp, 0)?,
            number,
        })
    }

    /// Of a term in a model.
    pub(super) fn of(value: formula::Value) -> Step<Result<Self, Error>> {
        Ok(match value {
            formula::Value::Real(number) => Ok(Self::new(&number)?),
            formula::Value::Transcendental(_) => Err(is_not_algebraic()),
            _ => Err(has_no_value()),
        })
    }

    /// An approximation, with a relative error below 2^-48 where floats reach.
    pub fn to_f64(&self) -> f64 {
        self.approximation
    }

    /// The digits up to so many places after the point, with `?` if more would follow.
    pub fn to_decimal(&self, places: u16) -> String {
        signed_decimal(&self.number, places.into()).expect("the caller's thread has no limits")
    }

    /// The numerator and the denominator in decimal digits, if the number is rational.
    pub fn as_ratio(&self) -> Option<(String, String)> {
        self.number.as_rational().map(|value| (value.numerator().to_string(), value.denominator().to_string()))
    }

    /// The coefficients of the minimal polynomial in decimal digits, constant term first.
    pub fn minimal_polynomial(&self) -> Vec<String> {
        self.poly.coefficients().iter().map(ToString::to_string).collect()
    }

    /// How many real roots of the minimal polynomial lie below this one.
    pub fn root_index(&self) -> usize {
        self.index
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for Value {}

/// Exactly, in SMT-COMP's notation.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl From<&Value> for Real {
    fn from(value: &Value) -> Self {
        Self(match value.number.as_rational() {
            Some(rational) => Node::number(rational.clone()),
            None => Node::apply(Op::Root(Arc::new(value.poly.clone()), value.index as u32), []),
        })
    }
}

/// The best that an objective can do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Optimum {
    /// The model has this value.
    Attained(Value),
    /// Models come as near to this value as one likes, and none reaches it.
    Approached(Value),
    /// Every value can be bettered.
    Unbounded,
}

impl Optimum {
    /// `None` for one that is only enclosed.
    pub(super) fn new(optimum: solver::Optimum) -> Step<Option<Self>> {
        Ok(Some(match optimum {
            solver::Optimum::Attained(number) => Self::Attained(Value::new(&number)?),
            solver::Optimum::Approached(number) => Self::Approached(Value::new(&number)?),
            solver::Optimum::Unbounded => Self::Unbounded,
            solver::Optimum::Enclosed(_) => return Ok(None),
        }))
    }
}

/// A cell of a cylindrical algebraic decomposition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cell {
    /// Its place in each stack, from 1: odd for a sector, even for a section.
    pub index: Vec<usize>,
    /// The bounds on each variable, as `cyclad cad` prints them.
    pub bounds: String,
    /// A point of the cell.
    pub sample: Vec<Value>,
    /// The formula's value on the whole cell.
    pub truth: bool,
}

impl Cell {
    pub(super) fn new(cell: LabelledCell, names: &Names) -> Step<Self> {
        Ok(Self {
            index: cell.index,
            bounds: names.bounds(&cell.stretches),
            sample: cell.sample.iter().map(Value::new).collect::<Step<_>>()?,
            truth: cell.truth,
        })
    }
}
