//! The values of terms. Equal values are built alike, so they can be compared part by part.

use std::cmp::Ordering;
use std::sync::Arc;

use super::op::Variant;
use super::sorts::{Sort, SortKind, Sorts};
use crate::algebra::{Enclosure, Real};
use crate::analysis::{Calculator, Id, Transcendental};
use crate::scheduler::{Interrupted, Step, spend};

/// A finite sort with more values is not gone through.
const MOST_LISTED_VALUES: usize = 1 << 16;

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Bool(bool),
    /// Of sort `Real` or `Int`.
    Real(Real),
    /// Of sort `Real`.
    Transcendental(Transcendental),
    /// A declared sort has one for each number.
    Element(u32),
    Constructed(Variant, Arc<[Value]>),
    /// Its entries have one argument each, and none has the default. If the indices are finitely many, the
    /// default is the element at the first of them.
    Array(Arc<Table>),
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub arguments: Vec<Value>,
    pub result: Value,
}

/// A function with one result at all but finitely many arguments.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// In the order of their arguments.
    rows: Vec<Row>,
    pub default: Value,
}

/// Lexicographically.
fn compare_lists(a: &[Value], b: &[Value]) -> Step<Ordering> {
    for (a, b) in a.iter().zip(b) {
        let order = a.compare(b)?;
        if order.is_ne() {
            return Ok(order);
        }
    }
    Ok(a.len().cmp(&b.len()))
}

impl Value {
    pub const ZERO: Self = Self::Real(Real::ZERO);

    /// A total order on the values of one sort. It gives up at two numbers that it cannot tell apart.
    pub fn compare(&self, other: &Self) -> Step<Ordering> {
        spend(20)?;
        match (self, other) {
            (Self::Bool(a), Self::Bool(b)) => Ok(a.cmp(b)),
            (Self::Real(a), Self::Real(b)) => a.compare(b),
            (Self::Real(_) | Self::Transcendental(_), Self::Real(_) | Self::Transcendental(_)) => {
                let mut calculator = Calculator::default();
                let [a, b] = [self.in_calculator(&mut calculator)?, other.in_calculator(&mut calculator)?];
                let difference = calculator.graph.difference(a, b);
                calculator.sign(difference)?.ok_or(Interrupted)
            }
            (Self::Element(a), Self::Element(b)) => Ok(a.cmp(b)),
            (Self::Constructed(a, fields), Self::Constructed(b, others)) if a == b => compare_lists(fields, others),
            (Self::Constructed(a, _), Self::Constructed(b, _)) => Ok(a.cmp(b)),
            (Self::Array(a), Self::Array(b)) => compare_lists(&a.flattened(), &b.flattened()),
            // Only an opaque function takes several sorts at one place.
            _ => Ok(self.rank().cmp(&other.rank())),
        }
    }

    /// For a number.
    fn in_calculator(&self, calculator: &mut Calculator) -> Step<Id> {
        match self {
            Self::Real(number) => Ok(calculator.graph.real(number)),
            Self::Transcendental(number) => number.in_calculator(calculator),
            _ => unreachable!("the value is a number"),
        }
    }

    /// For a number: rationals on either side, at most `2^-bits` apart.
    pub fn bounds(&self, bits: u64) -> Step<Enclosure> {
        let mut calculator = Calculator::default();
        let root = self.in_calculator(&mut calculator)?;
        match calculator.graph.as_number(root) {
            Some(value) => Ok(Enclosure { low: value.clone(), high: value.clone() }),
            None => Transcendental::all_of(&calculator.graph, &[root])?[0].bounds(bits),
        }
    }

    fn rank(&self) -> u8 {
        match self {
            Self::Bool(_) => 0,
            Self::Real(_) | Self::Transcendental(_) => 1,
            Self::Element(_) => 2,
            Self::Constructed(..) => 3,
            Self::Array(_) => 4,
        }
    }

    /// What a symbol has where a model says nothing.
    pub fn simplest(sort: Sort, sorts: &Sorts) -> Step<Self> {
        spend(50)?;
        Ok(match (sort, sorts.kind(sort), sorts.array(sort)) {
            (Sort::Bool, ..) => Self::Bool(false),
            (Sort::Real | Sort::Int, ..) => Self::Real(Real::ZERO),
            (_, _, Some([_, element])) => Self::Array(Arc::new(Table::new(Self::simplest(element, sorts)?))),
            (_, Some(SortKind::Datatype(_)), _) => {
                let number = sorts.ground_constructor(sort).expect("a data type has a value");
                let fields = sorts.constructors(sort)[number].fields.iter();
                let fields = fields.map(|field| Self::simplest(field.sort, sorts)).collect::<Step<_>>()?;
                Self::Constructed(Variant { sort, number: number as u32 }, fields)
            }
            _ => Self::Element(0),
        })
    }

    /// The array of this sort that has the table's results.
    pub fn array(mut table: Table, sort: Sort, sorts: &Sorts) -> Step<Self> {
        let [index, _] = sorts.array(sort).expect("it is an array sort");
        if let Some(indices) = all_values(index, sorts)? {
            let mut rebased = Table::new(table.at(&indices[..1])?.clone());
            for index in indices.chunks(1) {
                rebased.set(index, table.at(index)?.clone())?;
            }
            table = rebased;
        }
        let mut rows = Vec::new();
        for row in table.rows {
            if row.result.compare(&table.default)?.is_ne() {
                rows.push(row);
            }
        }
        Ok(Self::Array(Arc::new(Table { rows, default: table.default })))
    }
}

/// `None` if they are infinitely many. It gives up where they may be finitely many and cannot be listed.
pub(crate) fn all_values(sort: Sort, sorts: &Sorts) -> Step<Option<Vec<Value>>> {
    spend(100)?;
    if sort == Sort::Bool {
        return Ok(Some(vec![Value::Bool(false), Value::Bool(true)]));
    }
    if let Some([index, element]) = sorts.array(sort) {
        return match all_values(element, sorts)? {
            Some(elements) if elements.len() == 1 || all_values(index, sorts)?.is_some() => Err(Interrupted),
            _ => Ok(None),
        };
    }
    if sorts.constructors(sort).is_empty() || sorts.parts(sort).contains(&sort) {
        return Ok(None);
    }
    let mut values = Vec::new();
    for (constructor, number) in sorts.constructors(sort).iter().zip(0..) {
        let mut tuples = vec![Vec::new()];
        for field in &constructor.fields {
            let Some(choices) = all_values(field.sort, sorts)? else { return Ok(None) };
            if tuples.len() * choices.len() > MOST_LISTED_VALUES {
                return Err(Interrupted);
            }
            let extensions = |tuple: &Vec<Value>| -> Vec<Vec<Value>> {
                choices.chunks(1).map(|choice| [tuple, choice].concat()).collect()
            };
            tuples = tuples.iter().flat_map(extensions).collect();
        }
        values.extend(tuples.into_iter().map(|fields| Value::Constructed(Variant { sort, number }, fields.into())));
    }
    Ok(Some(values))
}

impl Table {
    pub fn new(default: Value) -> Self {
        Self { rows: Vec::new(), default }
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    fn flattened(&self) -> Vec<Value> {
        let rows = self.rows.iter().flat_map(|row| row.arguments.iter().chain([&row.result]));
        [&self.default].into_iter().chain(rows).cloned().collect()
    }

    /// The place of the row with these arguments, or where it would go.
    fn locate(&self, arguments: &[Value]) -> Step<Result<usize, usize>> {
        let mut candidates = 0..self.rows.len();
        while !candidates.is_empty() {
            let middle = candidates.start.midpoint(candidates.end);
            match compare_lists(&self.rows[middle].arguments, arguments)? {
                Ordering::Less => candidates.start = middle + 1,
                Ordering::Equal => return Ok(Ok(middle)),
                Ordering::Greater => candidates.end = middle,
            }
        }
        Ok(Err(candidates.start))
    }

    pub fn at(&self, arguments: &[Value]) -> Step<&Value> {
        Ok(self.locate(arguments)?.map_or(&self.default, |place| &self.rows[place].result))
    }

    pub fn set(&mut self, arguments: &[Value], result: Value) -> Step {
        match self.locate(arguments)? {
            Ok(place) => self.rows[place].result = result,
            Err(place) => self.rows.insert(place, Row { arguments: arguments.to_vec(), result }),
        }
        Ok(())
    }

    /// Gives these arguments a row if they have none, and returns its result.
    pub fn get_or_set(&mut self, arguments: &[Value], result: Value) -> Step<&Value> {
        let place = match self.locate(arguments)? {
            Ok(place) => place,
            Err(place) => {
                self.rows.insert(place, Row { arguments: arguments.to_vec(), result });
                place
            }
        };
        Ok(&self.rows[place].result)
    }
}
