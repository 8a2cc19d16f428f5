//! From an expression to a well-sorted term, on a stack of its own.

use smallvec::SmallVec;

use super::numbers::{parse_rational, parse_root};
use super::operators::{self, OPERATORS};
use super::sexp::{Kind, Parsed, Sexp};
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
}

pub(super) struct Elaborator<'a, 's> {
    terms: &'s mut Terms,
    signature: &'s mut Signature,
    locals: Map<&'a str, SmallVec<[TermId; 2]>>,
    tasks: Vec<Task<'a>>,
    values: Vec<TermId>,
    expanded: usize,
}

impl<'a, 's> Elaborator<'a, 's> {
    pub fn new(terms: &'s mut Terms, signature: &'s mut Signature) -> Self {
        Self { terms, signature, locals: Map::default(), tasks: Vec::new(), values: Vec::new(), expanded: 0 }
    }

    /// Brings `((name Sort) ...)` into scope.
    pub fn declare_locals(&mut self, list: Sexp<'a>, bound: bool) -> Parsed<Vec<TermId>> {
        let declare = |entry: Sexp<'a>| {
            let [name, sort] = entry.exactly("(NAME SORT)")?;
            let sort = self.signature.sort(sort)?;
            let symbol = if bound { self.terms.bound_symbol(sort) } else { self.terms.free_symbol(sort) };
            self.locals.entry(name.symbol()?).or_default().push(symbol);
            Ok(symbol)
        };
        list.list("names and their sorts")?.map(declare).collect()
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
                Task::Bind(bindings) => {
                    for (binding, value) in
                        bindings.items().zip(self.values.drain(self.values.len() - bindings.len()..))
                    {
                        self.locals.entry(binding.exactly::<2>("(NAME TERM)")?[0].symbol()?).or_default().push(value);
                    }
                }
                Task::Unbind(bindings) => {
                    bindings.items().for_each(|binding| _ = self.locals.get_mut(binding.head()).and_then(SmallVec::pop))
                }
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
        match if head.kind() == Kind::Word { head.text() } else { "" } {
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
                let symbols = self.declare_locals(binders, true)?;
                self.values.extend(symbols);
                self.tasks.extend([Task::Unbind(binders), Task::Quantify(sexp), Task::Visit(body, 1)]);
            }
            "!" if sexp.len() > 1 => self.tasks.extend([Task::Annotate(sexp), Task::Visit(head.next(), 1)]),
            "as" => self.tasks.push(Task::Visit(sexp.exactly::<3>("(as NAME SORT)")?[1], 1)),
            "root-obj" | "root-of-with-ordering" | "root-of-with-interval" => {
                self.values.push(self.terms.apply(parse_root(sexp)?, &[]))
            }
            "_" | "match" | "lambda" => return Err(outside(sexp, &format!("({} ...)", head.text()))),
            _ if head.kind() == Kind::List => return Err(outside(head, "an indexed or computed function")),
            _ => self.tasks.extend([Task::Apply(sexp), Task::Visit(head.next(), sexp.len() - 1)]),
        }
        Ok(())
    }

    fn leaf(&mut self, sexp: Sexp<'a>) -> Parsed<TermId> {
        let text = sexp.text();
        match sexp.kind() {
            Kind::List => return Err(sexp.fault("expected a term, not ()")),
            Kind::Text => return Err(outside(sexp, "a string")),
            Kind::Word if text.starts_with('#') => return Err(outside(sexp, "a bit vector")),
            Kind::Word if text.starts_with(|first: char| first.is_ascii_digit()) => {
                return parse_rational(text)
                    .map(|value| self.terms.number(value))
                    .ok_or_else(|| sexp.fault(format!("{text} is not a numeral or decimal")));
            }
            _ => {}
        }
        if let Some(&local) = self.locals.get(text).and_then(|values| values.last()) {
            return Ok(local);
        }
        match (self.signature.get(text), text) {
            (Some(Meaning::Constant(term) | Meaning::Label(term)), _) => Ok(*term),
            (Some(_), _) => self.call(sexp, &[]),
            (None, "true" | "false") => Ok(self.terms.truth(text == "true")),
            (None, "real.pi") => Err(outside(sexp, text)),
            (None, _) => parse_rational(text)
                .map(|value| self.terms.number(value))
                .ok_or_else(|| self.unknown(sexp, "symbol", &["true", "false"])),
        }
    }

    fn unknown(&self, name: Sexp, what: &str, built_in: &[&str]) -> super::sexp::Fault {
        let locals = self.locals.iter().filter(|local| !local.1.is_empty()).map(|local| *local.0);
        unknown(name, what, self.signature.entries().map(|entry| entry.0).chain(locals).chain(built_in.iter().copied()))
    }

    fn apply(&mut self, list: Sexp<'a>) -> Parsed {
        let head = list.items().next().expect("the list has a head");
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

    fn annotate(&mut self, list: Sexp<'a>) -> Parsed {
        let term = *self.values.last().expect("the annotated term left a value");
        let Some(place) = list.items().position(|item| item.text() == ":named") else { return Ok(()) };
        let name = list.items().nth(place + 1).ok_or_else(|| list.fault(":named needs a name"))?;
        if self.terms.has_unbound_occurrence(term) {
            return Err(name.fault("a term with a bound variable cannot be named"));
        }
        self.signature.define(name, Meaning::Label(term))
    }
}
