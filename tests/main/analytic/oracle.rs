//! The values of terms by MPFR, with none of the solver's code.

use rug::Float;
use rug::float::Constant;
use rug::ops::Pow;

use crate::exact::Tree;

const PRECISION: u32 = 600;

pub fn float(value: f64) -> Float {
    Float::with_val(PRECISION, value)
}

/// The variables' values.
pub struct Point(pub Vec<(String, Float)>);

impl Point {
    /// `None` outside a domain, or so near a pole or so large that rounding may matter.
    pub fn value(&self, term: &Tree) -> Option<Float> {
        if let Tree::Word(word) = term {
            let named = self.0.iter().find(|pair| pair.0 == *word).map(|pair| pair.1.clone());
            let digits = || Float::with_val(PRECISION, Float::parse(word.trim_end_matches('?')).unwrap());
            return Some(if word == "pi" {
                Float::with_val(PRECISION, Constant::Pi)
            } else {
                named.unwrap_or_else(digits)
            });
        }
        let values: Vec<Float> = term.arguments().iter().map(|argument| self.value(argument)).collect::<Option<_>>()?;
        let [a, b] = [values[0].clone(), values[values.len() - 1].clone()];
        let is_near = |value: &Float, edge: f64| *value != edge && (value.clone() - edge).abs() < 1e-60;
        let is_smooth = ["+", "-", "*", "sin", "cos", "exp"].contains(&term.head());
        if !is_smooth && values.iter().any(|value| [-1.0, 0.0, 1.0].iter().any(|&edge| is_near(value, edge))) {
            return None;
        }
        let value = match term.head() {
            "+" => values.into_iter().fold(float(0.0), |sum, value| sum + value),
            "*" => values.into_iter().fold(float(1.0), |product, value| product * value),
            "-" if values.len() == 1 => -a,
            "-" => a - b,
            "/" => a / b,
            "^" if (a < 0 && !b.is_integer()) || b.clone().abs() > 1000 => return None,
            "^" => a.pow(b),
            "abs" => a.abs(),
            "min" => a.min(&b),
            "max" => a.max(&b),
            "sqrt" => a.sqrt(),
            "exp" => a.exp(),
            "log" => a.ln(),
            "sin" => a.sin(),
            "cos" => a.cos(),
            "tan" => a.tan(),
            "cot" => a.cot(),
            "sec" => a.sec(),
            "arcsin" => a.asin(),
            "arccos" => a.acos(),
            "arctan" => a.atan(),
            "atan2" if a.is_zero() && b.is_zero() => return None,
            "atan2" => (if a.is_zero() { a.abs() } else { a }).atan2(&b),
            "sinh" => a.sinh(),
            "cosh" => a.cosh(),
            "tanh" => a.tanh(),
            "asinh" => a.asinh(),
            "acosh" => a.acosh(),
            "atanh" => a.atanh(),
            head => panic!("the oracle has no {head}"),
        };
        (value.clone().abs() < 1e30).then_some(value)
    }

    /// Whether the formula is false beyond doubt, when the point is known to about 100 digits.
    pub fn refutes(&self, formula: &Tree) -> bool {
        let parts = formula.arguments();
        let gap = || Some((self.value(&parts[0])? - self.value(&parts[1])?).to_f64());
        match formula.head() {
            "and" => parts.iter().any(|part| self.refutes(part)),
            "or" => parts.iter().all(|part| self.refutes(part)),
            "<" | "<=" => gap().is_some_and(|gap| gap > 1e-30),
            ">" | ">=" => gap().is_some_and(|gap| gap < -1e-30),
            "=" => gap().is_some_and(|gap| gap.abs() > 1e-30),
            _ => false,
        }
    }
}
