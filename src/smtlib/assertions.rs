//! The commands that change the assertion stack.

use super::fault::Parsed;
use super::interpreter::{Interpreter, Watermark};
use super::operators::expect_sort;
use super::printer::symbol_text;
use super::sexp::Sexp;
use crate::algebra::Sign;
use crate::formula::{Features, Sort, TermId};

impl Interpreter {
    pub(super) fn assert(&mut self, command: Sexp) -> Parsed {
        let [_, formula] = command.exactly("(assert FORMULA)")?;
        let term = self.term(formula, Some(Sort::Bool))?;
        let attributes = if formula.head() == "!" { formula.attributes(2)? } else { Vec::new() };
        let name = attributes.iter().find(|attribute| attribute.name == "named").and_then(|named| named.value);
        self.session.assert(term, name.map(|name| name.text().into()));
        // `apply` passes on as it was written what is not real arithmetic. So it does a root, as the script may
        // have taken the name `sqrt`.
        let terms = self.session.terms();
        let is_plain = terms.is_real_arithmetic(term) && !terms.features(term).has_any(Features::RADICAL);
        let keeps_text = self.settings.keeps_assertions || !is_plain;
        self.assertion_texts.push(keeps_text.then(|| formula.to_string()));
        Ok(())
    }

    /// Z3's soft constraint: where the formula is false, its weight is added to the objective of its `:id`.
    pub(super) fn assert_soft(&mut self, command: Sexp) -> Parsed {
        let formula = command.items().nth(1).ok_or_else(|| command.fault("expected (assert-soft FORMULA)"))?;
        let holds = self.term(formula, Some(Sort::Bool))?;
        let mut weight = self.session.terms_mut().numeral(1);
        let mut group = String::new();
        for attribute in command.attributes(2)? {
            match (attribute.name, attribute.value) {
                ("weight" | "dweight", Some(value)) => weight = self.weight(value)?,
                ("id", Some(value)) => group = symbol_text(value.symbol()?),
                _ => return Err(attribute.key.fault("expected :weight NUMBER, :dweight NUMBER or :id NAME")),
            }
        }
        self.session.assert_soft(holds, weight, group);
        Ok(())
    }

    /// It is an integer if it is whole.
    fn weight(&mut self, value: Sexp) -> Parsed<TermId> {
        let weight = self.term(value, None)?;
        let terms = self.session.terms_mut();
        if terms.as_number(weight).is_none() {
            return Err(value.fault("a weight must be a rational number"));
        }
        Ok(terms.coerce(weight, Sort::Int).unwrap_or(weight))
    }

    /// `:id` only names an objective. Other solvers' other attributes, such as `:lower`, change its optimum.
    pub(super) fn add_objective(&mut self, command: Sexp) -> Parsed {
        let objective = command.items().nth(1).ok_or_else(|| command.fault("expected a term to optimise"))?;
        if let Some(attribute) = command.attributes(2)?.iter().find(|attribute| attribute.name != "id") {
            return Err(attribute.key.fault(format!("an objective with {} is not supported", attribute.key)));
        }
        let term = self.term(objective, None)?;
        expect_sort(self.session.terms_mut(), term, Sort::Real).map_err(|cause| objective.fault(cause))?;
        let better = if command.head() == "maximize" { Sign::Greater } else { Sign::Less };
        self.session.add_objective(term, better, objective.to_string());
        Ok(())
    }

    pub(super) fn push(&mut self, command: Sexp) -> Parsed {
        self.session.push(scope_count(command)?, self.signature.len());
        Ok(())
    }

    pub(super) fn pop(&mut self, command: Sexp) -> Parsed {
        let count = scope_count(command)?;
        if count > self.session.depth() {
            return Err(command.fault(format!("cannot pop {count}: the stack is {} deep", self.session.depth())));
        }
        if let Some(mark) = self.session.pop(count) {
            self.assertion_texts.truncate(self.session.assertions().len());
            self.error_effects.end_scopes_deeper_than(self.session.depth());
            self.forget_since(Watermark { names: mark.names, terms: mark.terms });
        }
        Ok(())
    }
}

/// The argument of a `push` or `pop`, which clients may leave out.
fn scope_count(command: Sexp) -> Parsed<u64> {
    if command.len() == 1 {
        return Ok(1);
    }
    let [_, count] = command.exactly("a number of scopes")?;
    count.count()
}
