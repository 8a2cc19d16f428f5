//! Formulas as people write them: `exists x. a*x^2 + b*x + c = 0 and a > 0`.

use std::collections::BTreeMap;

use super::infix_tokens::{Kind, Token, WORDS, tokens};
use super::numbers::parse_rational;
use super::operators;
use super::sexp::{Parsed, Place};
use super::signature::near;
use crate::formula::{Sort, TermId, Terms};

const DEEPEST_NESTING: usize = 400;

const COMPARISON: u8 = 6;
const PRODUCT: u8 = 8;

/// How tightly an operator binds.
fn strength(operator: &str) -> Option<u8> {
    Some(match operator {
        "iff" | "xor" => 1,
        "=>" | "implies" => 2,
        "or" => 3,
        "and" | "," => 4,
        "=" | "distinct" | "<" | "<=" | ">" | ">=" => COMPARISON,
        "+" | "-" => 7,
        "*" | "/" => PRODUCT,
        "^" => 10,
        _ => return None,
    })
}

struct Parser<'a, 't> {
    /// The next one last.
    tokens: Vec<Token<'a>>,
    terms: &'t mut Terms,
    free: &'t mut BTreeMap<String, TermId>,
    bound: Vec<(&'a str, TermId)>,
    depth: usize,
}

/// Every name stands for a real number; new ones join `free`.
pub(crate) fn parse_infix(text: &str, terms: &mut Terms, free: &mut BTreeMap<String, TermId>) -> Parsed<TermId> {
    let mut tokens = tokens(text)?;
    tokens.reverse();
    let mut parser = Parser { tokens, terms, free, bound: Vec::new(), depth: 0 };
    let formula = parser.formula()?;
    parser.expect("the end").map(|()| formula)
}

impl<'a> Parser<'a, '_> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.tokens.len() - 1]
    }

    fn take(&mut self) -> Token<'a> {
        self.tokens.pop_if(|token| token.kind != Kind::End).unwrap_or_else(|| self.peek())
    }

    fn expect(&mut self, wanted: &str) -> Parsed {
        let Token { kind, text, place } = self.take();
        let hint = near(text, WORDS)
            .map_or_else(|| "; write * for a product".into(), |word| format!("; did you mean {word}?"));
        if text == wanted {
            Ok(())
        } else {
            Err(place.fault(format!("expected {wanted}, not {text}{}", if kind == Kind::Name { &hint } else { "" })))
        }
    }

    fn apply(&mut self, operator: &str, place: Place, arguments: &[TermId]) -> Parsed<TermId> {
        let applied = operators::apply(self.terms, operator, arguments).expect("the operator is known");
        applied.map_err(|(_, cause)| place.fault(format!("at {operator}: {cause}")))
    }

    fn formula(&mut self) -> Parsed<TermId> {
        let (place, term) = (self.peek().place, self.expression(0)?);
        if self.terms.sort(term) == Sort::Bool || self.peek().kind == Kind::Name {
            return if self.peek().kind == Kind::Name { self.expect("an operator").map(|()| term) } else { Ok(term) };
        }
        Err(place.fault("expected a formula, such as a comparison, not a number"))
    }

    fn expression(&mut self, weakest: u8) -> Parsed<TermId> {
        self.depth += 1;
        if self.depth > DEEPEST_NESTING {
            return Err(self.peek().place.fault(format!("an expression may be nested {DEEPEST_NESTING} deep at most")));
        }
        let mut left = self.operand()?;
        let mut compared = None;
        while let Some(own) = strength(self.peek().text).filter(|&own| own >= weakest) {
            let Token { text, place, .. } = self.take();
            let right = self.expression(if matches!(text, "^" | "=>" | "implies") { own } else { own + 1 })?;
            left = match compared.filter(|_| own == COMPARISON) {
                Some(middle) => {
                    let link = self.apply(text, place, &[middle, right])?;
                    self.apply("and", place, &[left, link])?
                }
                None => self.apply(if text == "," { "and" } else { text }, place, &[left, right])?,
            };
            compared = (own == COMPARISON).then_some(right);
        }
        self.depth -= 1;
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<TermId> {
        let Token { kind, text, place } = self.take();
        match (kind, text) {
            (Kind::Number, _) => {
                let digits = if text.starts_with('.') { format!("0{text}") } else { text.into() };
                let value = parse_rational(&digits).ok_or_else(|| place.fault("the number is too long"))?;
                Ok(self.terms.number(value))
            }
            (Kind::Name, _) if matches!(self.peek().text, "(" | "[") => Err(place
                .fault(format!("the function {text} is outside the theory of real arithmetic; write * for a product"))),
            (Kind::Name, _) => Ok(match self.bound.iter().rfind(|entry| entry.0 == text) {
                Some(entry) => entry.1,
                None => *self.free.entry(text.into()).or_insert_with(|| self.terms.free_symbol(Sort::Real)),
            }),
            (_, "true" | "false") => Ok(self.terms.truth(text == "true")),
            (_, "(") => self.expression(0).and_then(|inner| self.expect(")").map(|()| inner)),
            (_, "[") => self.expression(0).and_then(|inner| self.expect("]").map(|()| inner)),
            (_, "not") => self.expression(COMPARISON).and_then(|inner| self.apply(text, place, &[inner])),
            (_, "-" | "+") => self.expression(PRODUCT + 1).and_then(|inner| self.apply(text, place, &[inner])),
            (_, "abs") => self.absolute_value(place),
            (_, "exists" | "forall") => self.quantified(text == "forall"),
            _ => Err(place.fault(format!("expected a number, a name or a parenthesis, not {text}"))),
        }
    }

    fn absolute_value(&mut self, place: Place) -> Parsed<TermId> {
        let is_bracketed = matches!(self.peek().text, "(" | "[");
        let inner = self.expression(u8::MAX)?;
        if !is_bracketed && strength(self.peek().text) == Some(PRODUCT) {
            return Err(place.fault("put parentheses around what abs applies to"));
        }
        self.apply("abs", place, &[inner])
    }

    fn quantified(&mut self, is_universal: bool) -> Parsed<TermId> {
        let outer = self.bound.len();
        while self.peek().kind == Kind::Name {
            let name = self.take().text;
            self.bound.push((name, self.terms.bound_symbol(Sort::Real)));
            self.tokens.pop_if(|token| token.text == ",");
        }
        if self.bound.len() == outer {
            return Err(self.peek().place.fault("expected the names of the quantified variables"));
        }
        if !matches!(self.peek().text, "exists" | "forall") {
            self.expect(".")?;
        }
        let body = self.formula()?;
        let symbols: Vec<TermId> = self.bound.drain(outer..).map(|entry| entry.1).collect();
        Ok(self.terms.quantify(is_universal, &symbols, body))
    }
}
