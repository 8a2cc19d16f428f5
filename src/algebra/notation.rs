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
            let number = (!coefficient.is_unit() || monomial.is_one()).then(|| coefficient.abs().to_string());
            let power = |&Power { var, exponent: power }: &Power| {
                if power == 1 { name(var) } else { format!("{}^{power}", name(var)) }
            };
            text += &number.into_iter().chain(monomial.powers().iter().rev().map(power)).collect::<Vec<_>>().join("*");
        }
        if text.is_empty() { "0".into() } else { text }
    }

    /// In standard SMT-LIB, which has no powers.
    pub fn to_smtlib(&self, name: impl Fn(Var) -> String) -> String {
        let product = |Term { monomial, coefficient }: &Term| {
            let number = (!coefficient.is_one()).then(|| signed_numeral(coefficient, ".0"));
            let factors = monomial
                .powers()
                .iter()
                .rev()
                .flat_map(|&Power { var, exponent: power }| std::iter::repeat_n(name(var), power as usize));
            application("*", "1.0", number.into_iter().chain(factors).collect())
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
