//! What a literal or a name stands for, if it is no operator.

use super::Elaborator;
use crate::analysis::Analytic;
use crate::formula::{Op, Sort, TermId};
use crate::smtlib::applications::{call, take_apart};
use crate::smtlib::fault::{Fault, Parsed};
use crate::smtlib::messages::unknown;
use crate::smtlib::numbers::parse_rational;
use crate::smtlib::opaque;
use crate::smtlib::operators::{Operator, SUGGESTED_FUNCTIONS, expect_sort};
use crate::smtlib::sexp::{Kind, Sexp};
use crate::smtlib::signature::{Meaning, Member};

/// Definitions that call each other twice can double a term again and again. This bounds the memory they take.
const MOST_EXPANDED_TERMS: usize = 20_000_000;
/// Definitions that expand to no more than this are not to blame for the size of a script.
const FEW_EXPANDED_TERMS: usize = 1000;

impl<'a> Elaborator<'a, '_> {
    /// `ascribed` is the sort that an `as` gives it.
    pub(super) fn leaf(&mut self, sexp: Sexp<'a>, ascribed: Option<Sort>) -> Parsed<TermId> {
        let Some(text) = sexp.as_symbol() else { return self.literal(sexp) };
        if let Some(local) = self.local(text) {
            return Ok(local);
        }
        match (self.signature.get(text), text) {
            (Some(Meaning::Constant(term) | Meaning::Label(term)), _) => Ok(*term),
            (Some(_), _) => self.call(sexp, &[], ascribed),
            (None, "true" | "false") => Ok(self.terms.truth(text == "true")),
            (None, "real.pi" | "pi") => Ok(self.terms.analytic(Analytic::Pi, &[])),
            (None, "euler") => {
                let one = self.terms.numeral(1);
                Ok(self.terms.analytic(Analytic::Exp, &[one]))
            }
            (None, _) if opaque::is_constant(text) => Ok(opaque::apply(self.terms, text, &[])),
            // To the standard `-1` is a symbol. Clients mean the number, unless they put it between bars.
            (None, _) => self.number(sexp.word()).ok_or_else(|| self.unknown(sexp, "symbol", &["true", "false"])),
        }
    }

    fn number(&mut self, text: &str) -> Option<TermId> {
        let value = parse_rational(text)?;
        let is_numeral = !self.has_real_numerals && !text.contains(['.', 'e', 'E']);
        Some(self.terms.apply(if is_numeral { Op::Numeral(value) } else { Op::Number(value) }, &[]))
    }

    fn literal(&mut self, sexp: Sexp) -> Parsed<TermId> {
        let text = sexp.text();
        match sexp.kind() {
            Kind::List => Err(sexp.fault("expected a term, not ()")),
            _ if sexp.kind() == Kind::Text || opaque::is_bit_vector(text) => {
                Ok(opaque::apply(self.terms, &sexp.to_string(), &[]))
            }
            _ if text.starts_with(':') => Err(sexp.fault(format!("expected a term, not the keyword {text}"))),
            _ => self.number(text).ok_or_else(|| sexp.fault(format!("{text} is not a numeral or decimal"))),
        }
    }

    fn unknown(&self, name: Sexp, what: &str, built_in: &[&str]) -> Fault {
        let declared = self.signature.entries().map(|(name, _)| name);
        let bound = self.locals.iter().filter(|(_, values)| !values.is_empty()).map(|(name, _)| *name);
        unknown(name, what, declared.chain(bound).chain(built_in.iter().copied()))
    }

    /// Applies a name that is no operator.
    pub(super) fn call(&mut self, name: Sexp, arguments: &[TermId], ascribed: Option<Sort>) -> Parsed<TermId> {
        let text = name.text();
        if self.signature.get(text).is_none() {
            return self.call_undeclared(name, arguments, ascribed);
        }
        let before = self.terms.len();
        let term = call(self.terms, self.signature, text, arguments, ascribed).map_err(|cause| name.fault(cause))?;
        self.expanded += self.terms.len() - before;
        // The count starts again with each term, so the size of the whole graph weighs in too.
        if self.expanded + self.terms.len() / 2 > MOST_EXPANDED_TERMS && self.expanded > FEW_EXPANDED_TERMS {
            return Err(name.fault(format!("definitions may not expand to more than {MOST_EXPANDED_TERMS} terms")));
        }
        Ok(term)
    }

    fn call_undeclared(&mut self, name: Sexp, arguments: &[TermId], ascribed: Option<Sort>) -> Parsed<TermId> {
        let array = ascribed.and_then(|sort| Some((sort, self.terms.sorts.array(sort)?)));
        match (name.text(), array, arguments) {
            ("const", Some((sort, [_, element])), &[filling]) => {
                let filling = expect_sort(self.terms, filling, element).map_err(|cause| name.fault(cause))?;
                Ok(self.terms.apply(Op::Fill(sort), &[filling]))
            }
            (text, ..) if opaque::is_function(text) && opaque::suits(self.terms, text, arguments) => {
                Ok(opaque::apply(self.terms, text, arguments))
            }
            _ => Err(self.unknown(name, "function", &SUGGESTED_FUNCTIONS)),
        }
    }

    /// Applies `(_ NAME INDEX ...)`.
    pub(super) fn indexed(&mut self, head: Sexp, arguments: &[TermId]) -> Parsed<TermId> {
        let items: Vec<Sexp> = head.items().skip(1).collect();
        match (items.first().map_or("", |name| name.text()), &items[..]) {
            ("is", &[_, constructor]) => match self.signature.get(constructor.first().unwrap_or(constructor).text()) {
                Some(Meaning::Member(datatype, number, Member::Constructor)) => {
                    take_apart(self.terms, datatype, *number, Member::Tester, arguments)
                        .map_err(|cause| head.fault(cause))
                }
                _ => Err(constructor.fault(format!("{constructor} is no constructor"))),
            },
            ("divisible", &[_, divisor]) => {
                let number = self
                    .number(divisor.word())
                    .filter(|&number| self.terms.as_number(number).is_some_and(|value| value.sign().is_gt()));
                let number = number.ok_or_else(|| divisor.fault("expected a positive numeral"))?;
                let operands = [arguments, &[number]].concat();
                let remainder = Operator::Mod
                    .apply(self.terms, "divisible", &operands)
                    .map_err(|_| head.fault("divisible takes one integer"))?;
                let zero = self.terms.numeral(0);
                Ok(self.terms.equal(remainder, zero))
            }
            (name, [_, _, ..]) if opaque::is_indexed(name) => {
                Ok(opaque::apply(self.terms, &head.to_string(), arguments))
            }
            _ => Err(head.fault(format!("unknown function {head}"))),
        }
    }
}
