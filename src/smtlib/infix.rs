//! Formulas as people write them: `exists x. a*x^2 + b*x + c = 0 and a > 0`.
//!
//! The parser works by precedence climbing: an expression takes in all operators of some strength or more.

use std::collections::BTreeMap;

use super::fault::{Fault, Parsed, Place};
use super::infix_tokens::{Kind, Token, WORDS, lowered, tokens};
use super::messages::{NO_ANALYSIS, suggestion};
use super::numbers::parse_rational;
use super::operators::Operator;
use crate::analysis::Analytic;
use crate::formula::{Sort, TermId, Terms};

/// The parser is recursive, and this keeps the stack small.
const DEEPEST_NESTING: usize = 400;

/// Beside those of analysis. Without a bracket after it, each is a variable.
const FUNCTIONS: [&str; 4] = ["sqrt", "pow", "min", "max"];

// How tightly operators bind, weakest first.
const WEAKEST: u8 = 0;
const EQUIVALENCE: u8 = 1;
const IMPLICATION: u8 = 2;
const DISJUNCTION: u8 = 3;
const CONJUNCTION: u8 = 4;
const COMPARISON: u8 = 5;
const SUM: u8 = 6;
const PRODUCT: u8 = 7;
const SIGN: u8 = 8;
const POWER: u8 = 9;
const OPERAND: u8 = 10;

/// `None` for what is no binary operator.
fn strength(operator: &str) -> Option<u8> {
    Some(match operator {
        "iff" | "xor" => EQUIVALENCE,
        "=>" | "implies" => IMPLICATION,
        "or" => DISJUNCTION,
        "and" | "," => CONJUNCTION,
        "=" | "distinct" | "<" | "<=" | ">" | ">=" => COMPARISON,
        "+" | "-" => SUM,
        "*" | "/" => PRODUCT,
        "^" => POWER,
        _ => return None,
    })
}

fn unexpected(token: Token, wanted: &str) -> Fault {
    let mut cause = format!("expected {wanted}, not {}", token.text);
    if token.kind == Kind::Name {
        match suggestion(token.text, WORDS) {
            Some(word) => cause += &format!("; did you mean {word}?"),
            None => cause += "; write * for a product",
        }
    }
    token.place.fault(cause)
}

/// A quantified variable in scope.
struct Binding<'a> {
    name: &'a str,
    symbol: TermId,
    place: Place,
    is_used: bool,
}

struct Parser<'a, 't> {
    /// The next one last.
    tokens: Vec<Token<'a>>,
    terms: &'t mut Terms,
    free: &'t mut BTreeMap<String, TermId>,
    /// Innermost last.
    bound: Vec<Binding<'a>>,
    depth: usize,
    warnings: Vec<Fault>,
    first_analytic: Option<Fault>,
}

pub(crate) struct Reading {
    pub root: TermId,
    /// What is allowed, and probably not what was meant.
    pub warnings: Vec<Fault>,
    /// The error for a caller that takes no transcendental function, if one is called by name.
    pub first_analytic: Option<Fault>,
}

/// A formula if `sort` is `Bool`, and else a number. Every name stands for a real number; new ones join `free`.
pub(crate) fn parse_infix(
    text: &str,
    sort: Sort,
    terms: &mut Terms,
    free: &mut BTreeMap<String, TermId>,
) -> Parsed<Reading> {
    let mut tokens = tokens(text)?;
    tokens.reverse();
    let mut parser =
        Parser { tokens, terms, free, bound: Vec::new(), depth: 0, warnings: Vec::new(), first_analytic: None };
    let root = if sort == Sort::Bool { parser.formula()? } else { parser.quantity()? };
    parser.expect("the end")?;
    Ok(Reading { root, warnings: parser.warnings, first_analytic: parser.first_analytic })
}

impl<'a> Parser<'a, '_> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.tokens.len() - 1]
    }

    /// The token for the end is never used up.
    fn take(&mut self) -> Token<'a> {
        self.tokens.pop_if(|token| token.kind != Kind::End).unwrap_or_else(|| self.peek())
    }

    fn expect(&mut self, wanted: &str) -> Parsed {
        let token = self.take();
        if token.text == wanted { Ok(()) } else { Err(unexpected(token, wanted)) }
    }

    fn apply(&mut self, name: &str, place: Place, arguments: &[TermId]) -> Parsed<TermId> {
        let operator = Operator::named(name).expect("the operator is known");
        operator
            .apply(self.terms, name, arguments)
            .map_err(|misuse| place.fault(format!("at {name}: {}", misuse.cause)))
    }

    fn formula(&mut self) -> Parsed<TermId> {
        let place = self.peek().place;
        let term = self.expression(WEAKEST)?;
        if self.peek().kind == Kind::Name {
            return Err(unexpected(self.peek(), "an operator"));
        }
        if self.terms.sort(term) != Sort::Bool {
            return Err(place.fault("expected a formula, such as a comparison, not a number"));
        }
        Ok(term)
    }

    fn quantity(&mut self) -> Parsed<TermId> {
        let place = self.peek().place;
        let term = self.expression(WEAKEST)?;
        if self.terms.sort(term) == Sort::Bool {
            return Err(place.fault("expected a number, not a formula"));
        }
        Ok(term)
    }

    /// Reads up to the first operator that binds less tightly than `weakest`.
    fn expression(&mut self, weakest: u8) -> Parsed<TermId> {
        self.depth += 1;
        if self.depth > DEEPEST_NESTING {
            return Err(self.peek().place.fault(format!("an expression may be nested {DEEPEST_NESTING} deep at most")));
        }
        let mut left = self.operand()?;
        if let Some(Token { text, place, .. }) = self.tokens.pop_if(|token| token.kind == Kind::Superscript) {
            let exponent = self.number(&lowered(text), place)?;
            left = self.apply("^", place, &[left, exponent])?;
            if self.peek().kind == Kind::Superscript {
                return Err(self.peek().place.fault("put parentheses around a power of a power"));
            }
        }
        // The right side of a comparison just read, which the next one shares: `a < b < c` is `a < b and b < c`.
        let mut last_compared = None;
        while let Some(strength) = strength(self.peek().text)
            && strength >= weakest
        {
            let Token { text, place, .. } = self.take();
            let groups_to_the_right = matches!(strength, POWER | IMPLICATION);
            let right = self.expression(if groups_to_the_right { strength } else { strength + 1 })?;
            left = if let Some(middle) = last_compared
                && strength == COMPARISON
            {
                let link = self.apply(text, place, &[middle, right])?;
                self.apply("and", place, &[left, link])?
            } else {
                let name = if text == "," { "and" } else { text };
                self.apply(name, place, &[left, right])?
            };
            last_compared = (strength == COMPARISON).then_some(right);
        }
        self.depth -= 1;
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<TermId> {
        let Token { kind, text, place } = self.take();
        match (kind, text) {
            (Kind::Number, _) => self.number(text, place),
            (Kind::Name, _) => self.variable(text, place),
            (_, "true" | "false") => Ok(self.terms.truth(text == "true")),
            (_, "(") => self.bracketed(")"),
            (_, "[") => self.bracketed("]"),
            (_, "not") => self.prefixed(text, place, COMPARISON),
            (_, "-" | "+") => self.prefixed(text, place, SIGN),
            (_, "abs") => self.absolute_value(place),
            (_, "exists" | "forall") => self.quantified(text == "forall"),
            _ => Err(place.fault(format!("expected a number, a name or a parenthesis, not {text}"))),
        }
    }

    fn number(&mut self, text: &str, place: Place) -> Parsed<TermId> {
        let digits = if text.starts_with('.') { format!("0{text}") } else { text.into() };
        let value = parse_rational(&digits).ok_or_else(|| place.fault("the number is too long"))?;
        Ok(self.terms.number(value))
    }

    fn variable(&mut self, name: &str, place: Place) -> Parsed<TermId> {
        if matches!(self.peek().text, "(" | "[") {
            if FUNCTIONS.contains(&name) || Analytic::named(name).is_some() {
                return self.call(name, place);
            }
            let cause = format!("unknown function {name}; write * for a product");
            return Err(place.fault(cause));
        }
        if let Some(binding) = self.bound.iter_mut().rfind(|binding| binding.name == name) {
            binding.is_used = true;
            return Ok(binding.symbol);
        }
        Ok(*self.free.entry(name.into()).or_insert_with(|| self.terms.free_symbol(Sort::Real)))
    }

    fn call(&mut self, name: &str, place: Place) -> Parsed<TermId> {
        if !FUNCTIONS.contains(&name) && self.first_analytic.is_none() {
            let cause = format!("the function {name} is outside real arithmetic: {NO_ANALYSIS}");
            self.first_analytic = Some(place.fault(cause));
        }
        let closing = if self.take().text == "(" { ")" } else { "]" };
        let mut arguments = if self.peek().text == closing { Vec::new() } else { vec![self.expression(SUM)?] };
        while self.tokens.pop_if(|token| token.text == ",").is_some() {
            arguments.push(self.expression(SUM)?);
        }
        self.expect(closing)?;
        self.apply(name, place, &arguments)
    }

    fn bracketed(&mut self, closing: &str) -> Parsed<TermId> {
        let inner = self.expression(WEAKEST)?;
        self.expect(closing)?;
        Ok(inner)
    }

    fn prefixed(&mut self, operator: &str, place: Place, weakest: u8) -> Parsed<TermId> {
        let inner = self.expression(weakest)?;
        self.apply(operator, place, &[inner])
    }

    fn absolute_value(&mut self, place: Place) -> Parsed<TermId> {
        let is_bracketed = matches!(self.peek().text, "(" | "[");
        let inner = self.expression(OPERAND)?;
        if !is_bracketed && strength(self.peek().text) == Some(PRODUCT) {
            return Err(place.fault("put parentheses around what abs applies to"));
        }
        self.apply("abs", place, &[inner])
    }

    fn quantified(&mut self, is_universal: bool) -> Parsed<TermId> {
        let outer = self.bound.len();
        while self.peek().kind == Kind::Name {
            let Token { text: name, place, .. } = self.take();
            let symbol = self.terms.bound_symbol(Sort::Real);
            self.bound.push(Binding { name, symbol, place, is_used: false });
            self.tokens.pop_if(|token| token.text == ",");
        }
        if self.bound.len() == outer {
            return Err(self.peek().place.fault("expected the names of the quantified variables"));
        }
        if !matches!(self.peek().text, "exists" | "forall") {
            self.expect(".")?;
        }
        let body = self.formula()?;
        for Binding { name, place, .. } in self.bound[outer..].iter().filter(|binding| !binding.is_used) {
            let hint = match self.free.keys().find(|free| free.contains(name)) {
                Some(longer) => format!("; {longer} is one name, so write * for a product"),
                None => String::new(),
            };
            self.warnings.push(place.fault(format!("{name} is quantified, but does not occur{hint}")));
        }
        let symbols: Vec<TermId> = self.bound.drain(outer..).map(|binding| binding.symbol).collect();
        Ok(self.terms.quantify(is_universal, &symbols, body))
    }
}
