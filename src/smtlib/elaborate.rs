//! From an expression to a well-sorted term, on a stack of its own.

use smallvec::SmallVec;

use super::numbers::parse_rational;
use super::operators::{self, OPERATORS};
use super::roots::{is_root_notation, parse_root};
use super::sexp::{Kind, Parsed, Sexp, expect_distinct};
use super::signature::{Meaning, Signature, outside, unknown};
use crate::algebra::Map;
use crate::formula::{Sort, TermId, Terms};

/// Definitions that call each other twice can double a term again and again.
const MOST_EXPANDED_TERMS: usize = 20_000_000;

enum Task<'a> {
    /// So many expressions in a row, from this one on.
    Visit(Sexp<'a>, usize),
    /// The values of so many bindings in a row.
    VisitBindings(Sexp<'a>, usize),
    Apply(Sexp<'a>),
    Bind(Sexp<'a>),
    Unbind(Sexp<'a>),
    Quantify(Sexp<'a>),
    Annotate(Sexp<'a>),
    /// Checks that the last value has the sort that this `(as NAME SORT)` gives it.
    Ascribe(Sexp<'a>),
}

pub(super) struct Elaborator<'a, 's> {
    terms: &'s mut Terms,
    signature: &'s mut Signature,
    locals: Map<&'a str, SmallVec<[TermId; 2]>>,
    /// Until a local has had a standard operator's name, most heads need no look-up among them.
    has_bound_operator: bool,
    /// Those of the function that is being defined.
    parameters: Vec<TermId>,
    tasks: Vec<Task<'a>>,
    values: Vec<TermId>,
    expanded: usize,
}

impl<'a, 's> Elaborator<'a, 's> {
    pub fn new(terms: &'s mut Terms, signature: &'s mut Signature) -> Self {
        Self {
            terms,
            signature,
            locals: Map::default(),
            has_bound_operator: false,
            parameters: Vec::new(),
            tasks: Vec::new(),
            values: Vec::new(),
            expanded: 0,
        }
    }

    /// Brings a function's `((name Sort) ...)` into scope.
    pub fn declare_parameters(&mut self, list: Sexp<'a>) -> Parsed<Vec<TermId>> {
        self.parameters = self.declare_locals(list, Terms::free_symbol)?;
        expect_distinct(bound_names(list))?;
        Ok(self.parameters.clone())
    }

    fn declare_locals(&mut self, list: Sexp<'a>, fresh: fn(&mut Terms, Sort) -> TermId) -> Parsed<Vec<TermId>> {
        let mut symbols = Vec::new();
        for entry in list.list("names and their sorts")? {
            let [name, sort] = entry.exactly("(NAME SORT)")?;
            let symbol = fresh(self.terms, self.signature.sort(sort)?);
            self.bind(name, symbol)?;
            symbols.push(symbol);
        }
        Ok(symbols)
    }

    fn bind(&mut self, name: Sexp<'a>, value: TermId) -> Parsed {
        let text = name.symbol()?;
        if matches!(text, "true" | "false") {
            return Err(name.fault(format!("{text} cannot be the name of a variable")));
        }
        self.has_bound_operator |= operators::is_standard(text);
        self.locals.entry(text).or_default().push(value);
        Ok(())
    }

    /// Gives the names of a `let` the last values.
    fn bind_all(&mut self, bindings: Sexp<'a>) -> Parsed {
        if bindings.len() > 1 {
            expect_distinct(bound_names(bindings))?;
        }
        let first = self.values.len() - bindings.len();
        for (number, name) in bound_names(bindings).enumerate() {
            self.bind(name, self.values[first + number])?;
        }
        self.values.truncate(first);
        Ok(())
    }

    fn local(&self, name: &str) -> Option<TermId> {
        self.locals.get(name)?.last().copied()
    }

    pub fn term(&mut self, sexp: Sexp<'a>, sort: Option<Sort>) -> Parsed<TermId> {
        self.tasks.push(Task::Visit(sexp, 1));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Visit(_, 0) | Task::VisitBindings(_, 0) => {}
                Task::Visit(first, count) => {
                    if count > 1 {
                        self.tasks.push(Task::Visit(first.next(), count - 1));
                    }
                    self.visit(first)?;
                }
                Task::VisitBindings(first, count) => {
                    let [_, value] = first.exactly("(NAME TERM)")?;
                    self.tasks.extend([Task::VisitBindings(first.next(), count - 1), Task::Visit(value, 1)]);
                }
                Task::Apply(list) => self.apply(list)?,
                Task::Bind(bindings) => self.bind_all(bindings)?,
                Task::Unbind(bindings) => {
                    for name in bound_names(bindings) {
                        self.locals.get_mut(name.text()).and_then(SmallVec::pop);
                    }
                }
                Task::Ascribe(qualified) => self.ascribe(qualified)?,
                Task::Quantify(list) => self.quantify(list)?,
                Task::Annotate(list) => self.annotate(list)?,
            }
        }
        let term = self.values.pop().expect("a term leaves one value");
        sort.map_or(Ok(()), |sort| operators::expect(self.terms, term, sort).map_err(|cause| sexp.fault(cause)))?;
        Ok(term)
    }

    fn visit(&mut self, sexp: Sexp<'a>) -> Parsed {
        let Some(head) = sexp.items().next() else {
            let leaf = self.leaf(sexp)?;
            self.values.push(leaf);
            return Ok(());
        };
        match head.word() {
            "let" => {
                let [_, bindings, body] = sexp.exactly("(let ((NAME TERM) ...) TERM)")?;
                let first = bindings.list("bindings")?.next().unwrap_or(bindings);
                self.tasks.extend([
                    Task::Unbind(bindings),
                    Task::Visit(body, 1),
                    Task::Bind(bindings),
                    Task::VisitBindings(first, bindings.len()),
                ]);
            }
            "exists" | "forall" => {
                let [_, binders, body] = sexp.exactly("a quantifier, ((NAME SORT) ...) and a formula")?;
                let symbols = self.declare_locals(binders, Terms::bound_symbol)?;
                if symbols.is_empty() {
                    return Err(binders.fault("a quantifier needs a variable"));
                }
                self.values.extend(symbols);
                self.tasks.extend([Task::Unbind(binders), Task::Quantify(sexp), Task::Visit(body, 1)]);
            }
            "!" if sexp.len() < 3 => return Err(sexp.fault("expected (! TERM :KEYWORD ...)")),
            "!" => self.tasks.extend([Task::Annotate(sexp), Task::Visit(head.next(), 1)]),
            "as" => {
                let [_, name, _] = sexp.exactly("(as NAME SORT)")?;
                self.tasks.extend([Task::Ascribe(sexp), Task::Visit(name, 1)]);
            }
            "_" | "match" | "lambda" => return Err(outside(sexp, &format!("({} ...)", head.text()))),
            _ => self.visit_application(sexp, head)?,
        }
        Ok(())
    }

    fn visit_application(&mut self, list: Sexp<'a>, head: Sexp<'a>) -> Parsed {
        let mut name = head;
        if head.head() == "as" {
            name = head.exactly::<3>("(as NAME SORT)")?[1];
            self.tasks.push(Task::Ascribe(head));
        }
        if name.kind() == Kind::List {
            return Err(outside(name, "an indexed or computed function"));
        }
        let text = name.as_symbol().ok_or_else(|| name.fault(format!("expected a function, not {name}")))?;
        let may_be_local = self.has_bound_operator || !operators::is_standard(text);
        if may_be_local && self.local(text).is_some() {
            return Err(name.fault(format!("{text} is a variable here, and takes no arguments")));
        }
        if is_root_notation(text) && self.signature.get(text).is_none() {
            self.values.push(self.terms.apply(parse_root(text, list)?, &[]));
        } else {
            self.tasks.extend([Task::Apply(list), Task::Visit(head.next(), list.len() - 1)]);
        }
        Ok(())
    }

    fn leaf(&mut self, sexp: Sexp<'a>) -> Parsed<TermId> {
        let Some(text) = sexp.as_symbol() else { return self.literal(sexp) };
        if let Some(local) = self.local(text) {
            return Ok(local);
        }
        match (self.signature.get(text), text) {
            (Some(Meaning::Constant(term) | Meaning::Label(term)), _) => Ok(*term),
            (Some(_), _) => self.call(sexp, &[]),
            (None, "true" | "false") => Ok(self.terms.truth(text == "true")),
            (None, "real.pi") => Err(outside(sexp, text)),
            // To the standard `-1` is a symbol. Clients mean the number, unless they put it between bars.
            (None, _) => parse_rational(sexp.word())
                .map(|value| self.terms.number(value))
                .ok_or_else(|| self.unknown(sexp, "symbol", &["true", "false"])),
        }
    }

    fn literal(&mut self, sexp: Sexp) -> Parsed<TermId> {
        let text = sexp.text();
        match sexp.kind() {
            Kind::List => Err(sexp.fault("expected a term, not ()")),
            Kind::Text => Err(outside(sexp, "a string")),
            _ if text.starts_with('#') => Err(outside(sexp, "a bit vector")),
            _ if text.starts_with(':') => Err(sexp.fault(format!("expected a term, not the keyword {text}"))),
            _ => parse_rational(text)
                .map(|value| self.terms.number(value))
                .ok_or_else(|| sexp.fault(format!("{text} is not a numeral or decimal"))),
        }
    }

    fn unknown(&self, name: Sexp, what: &str, built_in: &[&str]) -> super::sexp::Fault {
        let locals = self.locals.iter().filter(|local| !local.1.is_empty()).map(|local| *local.0);
        unknown(name, what, self.signature.entries().map(|entry| entry.0).chain(locals).chain(built_in.iter().copied()))
    }

    fn apply(&mut self, list: Sexp<'a>) -> Parsed {
        let head = list.items().next().expect("the list has a head");
        // A head that is a list is `(as NAME SORT)`.
        let head = head.items().nth(1).unwrap_or(head);
        let arguments: SmallVec<[TermId; 8]> = SmallVec::from_slice(&self.values[self.values.len() + 1 - list.len()..]);
        self.values.truncate(self.values.len() - arguments.len());
        let is_defined = !operators::is_standard(head.text()) && self.signature.get(head.text()).is_some();
        let term = match if is_defined { None } else { operators::apply(self.terms, head.text(), &arguments) } {
            Some(Ok(term)) => term,
            Some(Err((argument, cause))) => {
                return Err(argument.and_then(|index| list.items().nth(index + 1)).unwrap_or(head).fault(cause));
            }
            None => self.call(head, &arguments)?,
        };
        self.values.push(term);
        Ok(())
    }

    fn call(&mut self, name: Sexp, arguments: &[TermId]) -> Parsed<TermId> {
        let text = name.text();
        match self.signature.get(text) {
            Some(Meaning::Function { parameters, body }) if parameters.len() == arguments.len() => {
                for (&parameter, &argument) in parameters.iter().zip(arguments) {
                    operators::expect(self.terms, argument, self.terms.sort(parameter))
                        .map_err(|cause| name.fault(format!("in a call of {text}: {cause}")))?;
                }
                let before = self.terms.len();
                let term = self.terms.instantiate(*body, parameters, arguments);
                self.expanded += self.terms.len() - before;
                if self.expanded + self.terms.len() / 2 > MOST_EXPANDED_TERMS && self.expanded > 1000 {
                    return Err(
                        name.fault(format!("definitions may not expand to more than {MOST_EXPANDED_TERMS} terms"))
                    );
                }
                Ok(term)
            }
            Some(Meaning::Function { parameters, .. }) => {
                Err(name.fault(format!("{text} takes {} arguments, not {}", parameters.len(), arguments.len())))
            }
            Some(Meaning::Refused(cause)) => Err(name.fault(format!("{text} was not declared: {cause}"))),
            Some(_) => Err(name.fault(format!("{text} is a constant and takes no arguments"))),
            None if operators::is_foreign(text) => Err(outside(name, text)),
            None => Err(self.unknown(name, "function", OPERATORS)),
        }
    }

    fn quantify(&mut self, list: Sexp<'a>) -> Parsed {
        let [head, binders, body] = list.exactly("a quantified formula")?;
        let matrix = self.values.pop().expect("the body left a value");
        operators::expect(self.terms, matrix, Sort::Bool).map_err(|cause| body.fault(cause))?;
        let symbols = self.values.split_off(self.values.len() - binders.len());
        self.values.push(self.terms.quantify(head.text() == "forall", &symbols, matrix));
        Ok(())
    }

    fn ascribe(&mut self, qualified: Sexp) -> Parsed {
        let [_, _, sort] = qualified.exactly("(as NAME SORT)")?;
        let term = *self.values.last().expect("the qualified term left a value");
        operators::expect(self.terms, term, self.signature.sort(sort)?).map_err(|cause| qualified.fault(cause))
    }

    /// No attribute changes what a term means, so all but `:named` are passed over.
    fn annotate(&mut self, list: Sexp<'a>) -> Parsed {
        let term = *self.values.last().expect("the annotated term left a value");
        for attribute in list.attributes(2)?.iter().filter(|attribute| attribute.name == "named") {
            let name = attribute.value.ok_or_else(|| attribute.key.fault(":named needs a name"))?;
            if self.terms.has_unbound_occurrence(term) || self.terms.mentions(term, &self.parameters) {
                return Err(name.fault("a term with a bound variable cannot be named"));
            }
            self.signature.define(name, Meaning::Label(term))?;
        }
        Ok(())
    }
}

/// The first item of each pair in a list.
fn bound_names(pairs: Sexp<'_>) -> impl Iterator<Item = Sexp<'_>> {
    pairs.items().filter_map(|pair| pair.items().next())
}
