//! Points with algebraic coordinates, as text or JSON.

use serde_json::{Value, json};

use crate::algebra::Real;
use crate::scheduler::Step;
use crate::smtlib::{Names, Notation, RealFormat, readable_text};

/// As in `x = 1, y = -1/2`.
pub(super) fn point_text(point: &[Real], names: &Names, format: RealFormat) -> Step<String> {
    coordinates_text(point, names, |value| names.number(value, format))
}

fn coordinates_text(point: &[Real], names: &Names, number: impl Fn(&Real) -> Step<String>) -> Step<String> {
    let mut coordinates = Vec::new();
    for (name, value) in names.reals.iter().zip(point) {
        coordinates.push(format!("{} = {}", names.symbol(name), number(value)?));
    }
    Ok(coordinates.join(", "))
}

/// The solutions of a system, one a line, and then their number.
pub(crate) fn solutions_text(points: &[Vec<Real>], names: &Names, format: RealFormat) -> Step<String> {
    let is_for_people = names.notation == Notation::Infix && format != RealFormat::Decimal;
    let mut text = String::new();
    for point in points {
        text += &if is_for_people {
            coordinates_text(point, names, readable_text)
        } else {
            point_text(point, names, format)
        }?;
        text.push('\n');
    }
    Ok(text + &format!("real solutions: {}", points.len()))
}

struct Coordinate {
    variable: String,
    exact: String,
    approximation: f64,
}

/// A point with each coordinate both exact and as a float.
pub(super) struct PointRecord(Vec<Coordinate>);

impl PointRecord {
    pub fn new(point: &[Real], names: &Names, format: RealFormat) -> Step<Self> {
        let mut coordinates = Vec::new();
        for (name, value) in names.reals.iter().zip(point) {
            let exact = names.number(value, format)?;
            coordinates.push(Coordinate { variable: name.clone(), exact, approximation: value.to_f64()? });
        }
        Ok(Self(coordinates))
    }

    pub fn json(&self) -> Value {
        self.0.iter().map(Coordinate::json).collect()
    }
}

impl Coordinate {
    fn json(&self) -> Value {
        json!({"variable": self.variable, "exact": self.exact, "approximation": self.approximation})
    }
}
