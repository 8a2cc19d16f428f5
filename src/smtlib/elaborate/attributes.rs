//! The attributes of `(! TERM ...)`.

use super::Elaborator;
use crate::formula::{Claim, Features, Op, Sort, TermId};
use crate::smtlib::fault::Parsed;
use crate::smtlib::sexp::Sexp;
use crate::smtlib::signature::Meaning;

impl<'a> Elaborator<'a, '_> {
    /// No attribute changes what a term means, so all but `:named`, `:pattern` and the labels are passed over.
    pub(super) fn annotate(&mut self, list: Sexp<'a>) -> Parsed {
        let term = *self.values.last().expect("the annotated term left a value");
        let attributes = list.attributes(2)?;
        for pattern in
            attributes.iter().filter(|attribute| attribute.name == "pattern").filter_map(|attribute| attribute.value)
        {
            self.attach_trigger(pattern);
        }
        for attribute in attributes.iter().filter(|attribute| matches!(attribute.name, "lblpos" | "lblneg")) {
            if let Some(name) = attribute.value {
                self.signature.add_label(name.text(), Claim { formula: term, truth: attribute.name == "lblpos" });
            }
        }
        for attribute in attributes.iter().filter(|attribute| attribute.name == "named") {
            let name = attribute.value.ok_or_else(|| attribute.key.fault(":named needs a name"))?;
            if self.terms.has_unbound_occurrence(term) || self.terms.mentions(term, &self.parameters) {
                return Err(name.fault("a term with a bound variable cannot be named"));
            }
            self.signature.define(name, Meaning::Label(term))?;
        }
        Ok(())
    }

    /// Gives the last value a trigger, if it may get instances. A trigger is only a hint, so one that cannot
    /// be read is left out. So is one with a binder or a name of its own, as those would have to be undone.
    fn attach_trigger(&mut self, pattern: Sexp<'a>) {
        let body = self.values[self.values.len() - 1];
        let features = self.terms.features(body);
        let is_wanted = self.terms.sort(body) == Sort::Bool
            && features.has_any(Features::FOREIGN)
            && self.terms.has_bound_symbol(body);
        if !is_wanted
            || pattern.descendants().any(|part| matches!(part.word(), "!" | "let" | "forall" | "exists" | "match"))
        {
            return;
        }
        let tasks = self.tasks.len();
        let values = self.values.len();
        let parts: Parsed<Vec<TermId>> = pattern.items().map(|part| self.term(part, None)).collect();
        self.tasks.truncate(tasks);
        self.values.truncate(values);
        if let Ok(parts) = parts {
            self.values[values - 1] = self.terms.apply(Op::Trigger, &[&[body], &parts[..]].concat());
        }
    }
}
