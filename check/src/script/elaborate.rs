//! From an expression to a well-sorted term, without recursion.
//!
//! A stack machine: visiting an expression leaves its term on the stack of values, at once for an atom, and for a
//! list by way of further tasks. `(+ x 1)` visits `x` and `1`, and then applies `+` to the last two values.

use super::numerals::parse_number;
use super::operators::{Operator, expect_sorts, truth, wrong_count};
use super::roots;
use super::signature::{Meaning, Signature};
use super::terms::{Op, Sort, TermId, Terms};
use crate::hashing::{Map, Set};
use crate::refusal::{Checked, Refusal};
use crate::sexp::{Sexp, shown};

/// How many more terms there may be than bytes read. Definitions can double a term again and again.
const MOST_EXPANDED_TERMS: usize = 20_000_000;

enum Task<'a> {
    Visit(&'a Sexp<'a>),
    /// Replaces the last so many values by that of the function with this name at them.
    Apply(&'a Sexp<'a>, usize),
    /// Moves the last values to the names of these bindings.
    Bind(&'a [Sexp<'a>]),
    /// Ends the scope of their names.
    Unbind(&'a [Sexp<'a>]),
    /// Replaces the last values, so many variables and a body, by the quantified formula.
    Quantify(usize),
    /// Checks the sort of the last value, which is that of this expression.
    Expect(&'a Sexp<'a>, Sort),
    /// Gives the last value this name.
    Name(&'a Sexp<'a>),
}

pub(crate) struct Elaborator<'a, 's> {
    terms: &'s mut Terms,
    signature: &'s mut Signature,
    /// What each bound name stands for, the innermost last.
    locals: Map<&'a str, Vec<TermId>>,
    /// The next is last.
    tasks: Vec<Task<'a>>,
    values: Vec<TermId>,
}

impl<'a, 's> Elaborator<'a, 's> {
    pub fn new(terms: &'s mut Terms, signature: &'s mut Signature) -> Self {
        Self { terms, signature, locals: Map::default(), tasks: Vec::new(), values: Vec::new() }
    }

    /// Brings a function's `((NAME SORT) ...)` into scope.
    pub fn parameters(&mut self, list: &'a [Sexp<'a>]) -> Checked<Vec<TermId>> {
        self.push_variables(list)?;
        let parameters = self.values.clone();
        self.bind_distinct(list)?;
        Ok(parameters)
    }

    pub fn term_of_sort(&mut self, sexp: &'a Sexp<'a>, sort: Sort) -> Checked<TermId> {
        self.tasks.push(Task::Expect(sexp, sort));
        self.term(sexp)
    }

    pub fn term(&mut self, sexp: &'a Sexp<'a>) -> Checked<TermId> {
        self.visit(sexp)?;
        while let Some(task) = self.tasks.pop() {
            self.perform(task)?;
        }
        Ok(self.values.remove(0))
    }

    fn last_value(&self) -> TermId {
        self.values[self.values.len() - 1]
    }

    fn perform(&mut self, task: Task<'a>) -> Checked {
        match task {
            Task::Visit(sexp) => self.visit(sexp)?,
            Task::Apply(name, count) => {
                self.apply(name, count).map_err(|cause| name.refusal(cause.within(shown(name.text()))))?;
            }
            Task::Bind(bindings) => self.bind_distinct(bindings)?,
            Task::Unbind(bindings) => self.unbind(bindings),
            Task::Quantify(count) => {
                let arguments = self.values.split_off(self.values.len() - count - 1);
                self.values.push(self.terms.apply(Op::Quantifier, &arguments));
            }
            Task::Expect(_, sort) if self.terms.sort(self.last_value()) == sort => {}
            Task::Expect(sexp, sort) => return Err(sexp.refusal(format!("expected a term of sort {sort:?}"))),
            Task::Name(name) if self.terms.has_bound_variable(self.last_value()) => {
                return Err(name.refusal("a term with a bound variable cannot be named"));
            }
            Task::Name(name) => {
                self.signature.define(name, Meaning::Function { parameters: Vec::new(), body: self.last_value() })?;
            }
        }
        Ok(())
    }

    /// These tasks come next, in this order.
    fn schedule<const N: usize>(&mut self, tasks: [Task<'a>; N]) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    fn visit(&mut self, sexp: &'a Sexp<'a>) -> Checked {
        let Some(head) = sexp.items.first() else {
            let leaf = self.leaf(sexp).map_err(|cause| sexp.refusal(cause))?;
            self.values.push(leaf);
            return Ok(());
        };
        match head.word() {
            "let" => self.visit_let(sexp),
            "exists" | "forall" => self.visit_quantifier(sexp),
            "!" => self.visit_annotation(sexp),
            "as" => {
                let name = self.ascribe(sexp)?;
                self.tasks.push(Task::Visit(name));
                Ok(())
            }
            "_" | "match" | "lambda" => Err(sexp.refusal(format!("({} ...) is outside the theory", head.text()))),
            _ => self.visit_application(sexp, head),
        }
    }

    fn leaf(&mut self, atom: &Sexp) -> Checked<TermId> {
        if let Some(name) = atom.as_symbol() {
            if let Some(value) = self.local(name) {
                return Ok(value);
            }
            match self.signature.get(name) {
                Some(Meaning::Constant(term)) => return Ok(*term),
                Some(Meaning::Function { parameters, body }) if parameters.is_empty() => return Ok(*body),
                Some(_) => return Err(Refusal::new(format!("{} needs arguments", shown(name)))),
                None if matches!(name, "true" | "false") => return Ok(truth(self.terms, name == "true")),
                None => {}
            }
        }
        // To the standard `-1` is a symbol. It is the number only if the script has no such name.
        match (parse_number(atom.word())?, atom.as_symbol()) {
            (Some(value), _) => Ok(self.terms.number(value)),
            (None, Some(name)) => Err(Refusal::new(format!("unknown symbol {}", shown(name)))),
            (None, None) => Err(Refusal::new("expected a term of sort Real or Bool")),
        }
    }

    /// All values are visited before any name is bound.
    fn visit_let(&mut self, sexp: &'a Sexp<'a>) -> Checked {
        let [_, bindings, body] = sexp.exactly("(let ((NAME TERM) ...) TERM)")?;
        let bindings = bindings.list("bindings")?;
        self.schedule([Task::Bind(bindings), Task::Visit(body), Task::Unbind(bindings)]);
        for binding in bindings.iter().rev() {
            let [_, value] = binding.exactly("(NAME TERM)")?;
            self.tasks.push(Task::Visit(value));
        }
        Ok(())
    }

    fn visit_quantifier(&mut self, sexp: &'a Sexp<'a>) -> Checked {
        let [_, binders, body] = sexp.exactly("a quantifier, ((NAME SORT) ...) and a formula")?;
        if binders.items.is_empty() {
            return Err(binders.refusal("a quantifier needs a list of variables"));
        }
        let binders = &binders.items;
        self.push_variables(binders)?;
        self.bind(binders)?;
        let quantify = Task::Quantify(binders.len());
        self.schedule([Task::Visit(body), Task::Expect(body, Sort::Bool), quantify, Task::Unbind(binders)]);
        Ok(())
    }

    /// No attribute changes what a term means, so all but `:named` are passed over.
    fn visit_annotation(&mut self, sexp: &'a Sexp<'a>) -> Checked {
        let [_, term, _, ..] = &sexp.items[..] else { return Err(sexp.refusal("expected (! TERM :KEYWORD ...)")) };
        for Attribute { key, value } in attributes(&sexp.items[2..])? {
            if key.word() == ":named" {
                self.tasks.push(Task::Name(value.ok_or_else(|| key.refusal(":named needs a name"))?));
            }
        }
        self.tasks.push(Task::Visit(term));
        Ok(())
    }

    /// Schedules the check of the sort, and returns the name.
    fn ascribe(&mut self, qualified: &'a Sexp<'a>) -> Checked<&'a Sexp<'a>> {
        let [_, name, sort] = qualified.exactly("(as NAME SORT)")?;
        self.tasks.push(Task::Expect(qualified, self.signature.sorts.resolve(sort)?));
        Ok(name)
    }

    fn visit_application(&mut self, list: &'a Sexp<'a>, head: &'a Sexp<'a>) -> Checked {
        let name = if head.head() == "as" { self.ascribe(head)? } else { head };
        let text = name.as_symbol().ok_or_else(|| name.refusal("expected the name of a function"))?;
        if self.local(text).is_some() {
            return Err(name.refusal(format!("{} is a variable here, and takes no arguments", shown(text))));
        }
        if roots::is_notation(text) && self.signature.get(text).is_none() {
            let number = roots::read(text, list)?;
            self.values.push(self.terms.apply(Op::Algebraic(Box::new(number)), &[]));
        } else {
            self.tasks.push(Task::Apply(name, list.arguments().len()));
            self.tasks.extend(list.arguments().iter().rev().map(Task::Visit));
        }
        Ok(())
    }

    fn apply(&mut self, name: &Sexp, count: usize) -> Checked {
        let first = self.values.len() - count;
        let arguments = &self.values[first..];
        let operator = Operator::named(name.text());
        let meaning = if operator.is_some_and(Operator::is_standard) { None } else { self.signature.get(name.text()) };
        let term = match (meaning, operator) {
            (Some(Meaning::Function { parameters, body }), _) if parameters.len() == count => {
                expect_sorts(self.terms, arguments, |place| self.terms.sort(parameters[place]))?;
                self.terms.instantiate(*body, parameters, arguments)?
            }
            (Some(_), _) => return Err(wrong_count(count)),
            (None, Some(operator)) => operator.apply(self.terms, arguments)?,
            (None, None) => return Err(Refusal::new("unknown function")),
        };
        if self.terms.size() > (MOST_EXPANDED_TERMS + name.offset()).min(1 << 30) {
            return Err(Refusal::new(format!("the script expands to more than {MOST_EXPANDED_TERMS} terms")));
        }
        self.values.truncate(first);
        self.values.push(term);
        Ok(())
    }

    fn push_variables(&mut self, binders: &[Sexp]) -> Checked {
        for binder in binders {
            let [_, sort] = binder.exactly("(NAME SORT)")?;
            self.values.push(self.terms.new_variable(self.signature.sorts.resolve(sort)?));
        }
        Ok(())
    }

    fn local(&self, name: &str) -> Option<TermId> {
        self.locals.get(name)?.last().copied()
    }

    /// Binds the first item of each pair to one of the last values.
    fn bind(&mut self, pairs: &'a [Sexp<'a>]) -> Checked {
        for (pair, &value) in pairs.iter().zip(&self.values[self.values.len() - pairs.len()..]) {
            let name = pair.items[0].symbol()?;
            if matches!(name, "true" | "false") {
                return Err(pair.refusal(format!("{name} cannot be the name of a variable")));
            }
            self.locals.entry(name).or_default().push(value);
        }
        Ok(())
    }

    /// Like `bind`, but the values leave the stack, and the names must differ.
    fn bind_distinct(&mut self, pairs: &'a [Sexp<'a>]) -> Checked {
        self.bind(pairs)?;
        self.values.truncate(self.values.len() - pairs.len());
        let mut names = Set::default();
        match pairs.iter().map(|pair| &pair.items[0]).find(|name| !names.insert(name.text())) {
            Some(name) => Err(name.refusal(format!("{} is bound twice in this list", shown(name.text())))),
            None => Ok(()),
        }
    }

    fn unbind(&mut self, pairs: &[Sexp]) {
        for pair in pairs {
            self.locals.get_mut(pair.items[0].text()).and_then(Vec::pop);
        }
    }
}

pub(super) struct Attribute<'a> {
    pub key: &'a Sexp<'a>,
    pub value: Option<&'a Sexp<'a>>,
}

/// Keywords, each with the value that it may have.
pub(super) fn attributes<'a>(items: &'a [Sexp<'a>]) -> Checked<Vec<Attribute<'a>>> {
    let is_keyword = |item: &Sexp| item.word().len() > 1 && item.word().starts_with(':');
    let mut attributes = Vec::new();
    let mut items = items.iter().peekable();
    while let Some(key) = items.next() {
        if !is_keyword(key) {
            return Err(key.refusal("expected a keyword or a closing parenthesis"));
        }
        attributes.push(Attribute { key, value: items.next_if(|item| !is_keyword(item)) });
    }
    Ok(attributes)
}
