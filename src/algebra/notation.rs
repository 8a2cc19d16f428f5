//! Polynomials and constraints as text.

use super::{Int, Poly, Power, Signs, Term, Var};

/// An integer as SMT-LIB writes it, with `suffix` after its digits.
pub(crate) fn signed_numeral(value: &Int, suffix: &str) -> String {
    if value.sign().is_lt() { format!("(- {}{suffix})", value.abs()) } else { format!("{value}{suffix}") }
}

/// An associative operator applied to some arguments, or `unit` for none.
pub(crate) fn application(operator: &str, unit: &str, mut arguments: Vec<String>) -> String {
    match arguments.len() {
        0 => unit.into(),
        1 => arguments.remove(0),
        _ => format!("({operator} {})", arguments.join(" ")),
    }
}

impl Poly {
    /// As people write it: `3*x^2 - y + 1`.
    pub fn to_infix(&self, name: impl Fn(Var) -> String) -> String {
        let mut text = String::new();
        for Term { monomial, coefficient } in self.terms() {
            text += match (text.is_empty(), coefficient.sign().is_lt()) {
                (true, true) => "-",
                (true, false) => "",
                (false, true) => " - ",
                (false, false) => " + ",
            };
            let mut factors = Vec::new();
            if !coefficient.is_unit() || monomial.is_one() {
                factors.push(coefficient.abs().to_string());
            }
            for &Power { var, exponent } in monomial.powers().iter().rev() {
                factors.push(if exponent == 1 { name(var) } else { format!("{}^{exponent}", name(var)) });
            }
            text += &factors.join("*");
        }
        if text.is_empty() { "0".into() } else { text }
    }

    /// In standard SMT-LIB, which has no powers.
    pub fn to_smtlib(&self, name: impl Fn(Var) -> String) -> String {
        let product = |Term { monomial, coefficient }: &Term| {
            let mut factors = Vec::new();
            if !coefficient.is_one() {
                factors.push(signed_numeral(coefficient, ".0"));
            }
            for &Power { var, exponent } in monomial.powers().iter().rev() {
                factors.extend(std::iter::repeat_n(name(var), exponent as usize));
            }
            application("*", "1.0", factors)
        };
        application("+", "0.0", self.terms().iter().map(product).collect())
    }
}

impl Signs {
    /// The SMT-LIB term that says that `left - right` has one of these signs.
    pub fn to_smtlib(self, left: &str, right: &str) -> String {
        if self == Self::NE {
            format!("(not (= {left} {right}))")
        } else {
            format!("({} {left} {right})", self.symbol())
        }
    }
}
