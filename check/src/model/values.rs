//! The values of a model, and when two are equal.
//!
//! A declared sort is taken to be infinite, with a different element for each name.

use std::rc::Rc;

use super::numbers::Numbers;
use crate::algebra::Operand;
use crate::meter::{spend, spend_each};
use crate::refusal::{Checked, require};
use crate::script::{Family, Sort, Sorts, TermId};

/// Values are compared and freed by recursion, and this keeps the stack small.
const DEEPEST_VALUE: usize = 1000;
const DEEPEST_SORT: usize = 200;
/// About the work to compare or copy a value, apart from its arithmetic.
const VALUE_WORK: u64 = 100;
/// Stands for every count that no list of indices can reach.
const COUNTLESS: u64 = u64::MAX;

#[derive(Clone)]
pub(super) enum Value {
    Bool(bool),
    Real(Operand),
    /// Of a declared sort: the term of the model that names it.
    Element(TermId),
    Compound(Rc<Compound>),
    /// Open, as the model has no value for this constant or function.
    Missing(TermId),
    /// Open, as the model does not say what a function gives outside its domain.
    Undefined,
}

/// None of its parts is open.
pub(super) struct Compound {
    pub shape: Shape,
    pub parts: Vec<Value>,
    depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// The parts are the fields of the constructor with this number.
    Constructed(usize),
    /// The parts are the default, and then distinct indices, each followed by its element.
    Array { index_count: u64 },
}

impl Value {
    pub fn compound(shape: Shape, parts: Vec<Self>) -> Checked<Self> {
        spend_each(parts.len(), VALUE_WORK)?;
        let depth_of = |part: &Self| if let Self::Compound(compound) = part { compound.depth } else { 0 };
        let depth = 1 + parts.iter().map(depth_of).max().unwrap_or(0);
        require(depth <= DEEPEST_VALUE, "a value is nested too deeply")?;
        Ok(Self::Compound(Rc::new(Compound { shape, parts, depth })))
    }

    pub fn is_open(&self) -> bool {
        matches!(self, Self::Missing(_) | Self::Undefined)
    }

    /// About the bytes that it does not share with other values.
    pub fn size(&self) -> u64 {
        match self {
            Self::Real(real) => real.size(),
            Self::Compound(compound) if Rc::strong_count(compound) == 1 => {
                size_of_val(&compound.parts[..]) as u64 + compound.parts.iter().map(Self::size).sum::<u64>()
            }
            _ => 0,
        }
    }

    /// The two have one sort, and are not open.
    pub fn equals(&self, other: &Self, numbers: &mut Numbers) -> Checked<bool> {
        spend(VALUE_WORK)?;
        Ok(match (self, other) {
            (Self::Bool(left), Self::Bool(right)) => left == right,
            (Self::Real(left), Self::Real(right)) => numbers.sign(left.sub(right)?.numerator())?.is_eq(),
            (Self::Element(left), Self::Element(right)) => left == right,
            (Self::Compound(left), Self::Compound(right)) => Rc::ptr_eq(left, right) || left.equals(right, numbers)?,
            _ => false,
        })
    }
}

impl Compound {
    fn equals(&self, other: &Self, numbers: &mut Numbers) -> Checked<bool> {
        let pairs: Vec<(&Value, &Value)> = match self.shape {
            _ if self.shape != other.shape => return Ok(false),
            Shape::Constructed(_) => self.parts.iter().zip(&other.parts).collect(),
            Shape::Array { index_count } => self.pairs_of_elements(other, index_count, numbers)?,
        };
        for (left, right) in pairs {
            if !left.equals(right, numbers)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The elements of two arrays at each index that either lists, and their defaults if there is another index.
    fn pairs_of_elements<'a>(
        &'a self,
        other: &'a Self,
        index_count: u64,
        numbers: &mut Numbers,
    ) -> Checked<Vec<(&'a Value, &'a Value)>> {
        let mut pairs = Vec::new();
        for entry in self.parts[1..].chunks(2) {
            pairs.push((&entry[1], &other.parts[other.place_of(&entry[0], numbers)?]));
        }
        for entry in other.parts[1..].chunks(2) {
            if self.place_of(&entry[0], numbers)? == 0 {
                pairs.push((&self.parts[0], &entry[1]));
            }
        }
        if (pairs.len() as u64) < index_count {
            pairs.push((&self.parts[0], &other.parts[0]));
        }
        Ok(pairs)
    }

    /// Which part of an array is its element at this index.
    pub fn place_of(&self, index: &Value, numbers: &mut Numbers) -> Checked<usize> {
        for place in (1..self.parts.len()).step_by(2) {
            if self.parts[place].equals(index, numbers)? {
                return Ok(place + 1);
            }
        }
        Ok(0)
    }

    pub fn store(&self, index: &Value, element: &Value, numbers: &mut Numbers) -> Checked<Value> {
        let mut parts = self.parts.clone();
        match self.place_of(index, numbers)? {
            0 => parts.extend([index.clone(), element.clone()]),
            place => parts[place] = element.clone(),
        }
        Value::compound(self.shape, parts)
    }
}

/// How many values a sort has. `around` holds the sorts whose count waits for this one.
pub(super) fn count(sort: &Sort, sorts: &Sorts, around: &[&Sort]) -> Checked<u64> {
    require(around.len() <= DEEPEST_SORT, "a sort is nested too deeply")?;
    spend_each(1 + around.len(), VALUE_WORK)?;
    let within = [around, &[sort]].concat();
    Ok(match (sort.family(), sort.arguments()) {
        _ if *sort == Sort::Bool => 2,
        (Some(Family::Array), [index, element]) => {
            let exponent = u32::try_from(count(index, sorts, &within)?).unwrap_or(u32::MAX);
            count(element, sorts, &within)?.saturating_pow(exponent)
        }
        // A data type that holds itself has values of every depth.
        (Some(Family::Datatype(_)), _) if !around.contains(&sort) => {
            let mut sum = 0_u64;
            for constructor in 0..sorts.constructor_count(sort) {
                let mut product = 1_u64;
                for field in sorts.fields(sort, constructor)? {
                    product = product.saturating_mul(count(&field, sorts, &within)?);
                }
                sum = sum.saturating_add(product);
            }
            sum
        }
        _ => COUNTLESS,
    })
}
