//! From an expression to a well-sorted term, without recursion.
//!
//! The elaborator is a stack machine. Visiting an expression leaves its term on the stack of values, at once
//! for an atom, and for a list by way of further tasks: `(+ x 1)` visits `x` and `1`, and then applies `+`
//! to the last two values.

mod attributes;
mod names;

use smallvec::SmallVec;

use super::fault::{Fault, Parsed};
use super::messages::outside;
use super::operators::{self, Arguments, Misuse, Operator, expect_sort};
use super::patterns;
use super::roots::{is_root_notation, parse_root};
use super::sexp::{Kind, Sexp, expect_distinct};
use super::signature::Signature;
use crate::algebra::Map;
use crate::formula::{Sort, TermId, Terms};

enum Task<'a> {
    /// Pushes the values of `count` expressions in a row.
    Visit { first: Sexp<'a>, count: usize },
    /// Pushes the values of `count` bindings in a row.
    VisitBindings { first: Sexp<'a>, count: usize },
    /// Replaces the values of a list's arguments by that of the list. `operator` is what its head may name.
    Apply { list: Sexp<'a>, operator: Option<Operator> },
    /// Moves the last values to the names of a `let`.
    Bind(Sexp<'a>),
    /// Ends the scope of the names of a `let` or a quantifier.
    Unbind(Sexp<'a>),
    /// Replaces the values of the bound symbols and the body by the quantified formula.
    Quantify(Sexp<'a>),
    /// Gives the last value the names in this `(! TERM ...)`.
    Annotate(Sexp<'a>),
    /// Checks that the last value has the sort that this `(as NAME SORT)` gives it.
    Ascribe(Sexp<'a>),
    /// Pushes the values of `count` cases of a `match` in a row. The matched value has `done` values after it.
    VisitCases { first: Sexp<'a>, count: usize, done: usize },
    /// Ends the scope of one name of a pattern.
    UnbindName(&'a str),
    /// Replaces the matched value and those of these cases by the value of the `match`.
    Choose(Sexp<'a>),
}

impl<'a> Task<'a> {
    fn visit(sexp: Sexp<'a>) -> Self {
        Self::Visit { first: sexp, count: 1 }
    }
}

pub(super) struct Elaborator<'a, 's> {
    terms: &'s mut Terms,
    signature: &'s mut Signature,
    /// The values of each bound name, innermost last.
    locals: Map<&'a str, SmallVec<[TermId; 2]>>,
    /// Until a local has had a standard operator's name, most heads need no look-up among them.
    has_bound_operator: bool,
    /// Those of the function that is being defined.
    parameters: Vec<TermId>,
    tasks: Vec<Task<'a>>,
    values: Vec<TermId>,
    /// How many terms the calls of defined functions have made.
    expanded: usize,
    has_real_numerals: bool,
}

impl<'a, 's> Elaborator<'a, 's> {
    pub fn new(terms: &'s mut Terms, signature: &'s mut Signature, has_real_numerals: bool) -> Self {
        Self {
            terms,
            signature,
            locals: Map::default(),
            has_bound_operator: false,
            parameters: Vec::new(),
            tasks: Vec::new(),
            values: Vec::new(),
            expanded: 0,
            has_real_numerals,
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
            let sort = self.sort(sort)?;
            let symbol = fresh(self.terms, sort);
            self.bind(name, symbol)?;
            symbols.push(symbol);
        }
        Ok(symbols)
    }

    fn sort(&mut self, sort: Sexp) -> Parsed<Sort> {
        self.signature.sorts.resolve(sort, &mut self.terms.sorts)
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

    fn unbind_all(&mut self, bindings: Sexp<'a>) {
        for name in bound_names(bindings) {
            self.unbind(name.text());
        }
    }

    fn unbind(&mut self, name: &str) {
        if let Some(values) = self.locals.get_mut(name) {
            values.pop();
        }
    }

    fn local(&self, name: &str) -> Option<TermId> {
        self.locals.get(name)?.last().copied()
    }

    pub fn term(&mut self, sexp: Sexp<'a>, sort: Option<Sort>) -> Parsed<TermId> {
        let waiting = self.tasks.len();
        self.tasks.push(Task::visit(sexp));
        while self.tasks.len() > waiting
            && let Some(task) = self.tasks.pop()
        {
            self.perform(task)?;
        }
        let term = self.values.pop().expect("a term leaves one value");
        sort.map_or(Ok(term), |sort| expect_sort(self.terms, term, sort).map_err(|cause| sexp.fault(cause)))
    }

    #[inline]
    fn perform(&mut self, task: Task<'a>) -> Parsed {
        match task {
            Task::Visit { count: 0, .. } | Task::VisitBindings { count: 0, .. } | Task::VisitCases { count: 0, .. } => {
            }
            Task::Visit { first, count } => {
                if count > 1 {
                    self.tasks.push(Task::Visit { first: first.next(), count: count - 1 });
                }
                self.visit(first)?;
            }
            Task::VisitBindings { first, count } => {
                let [_, value] = first.exactly("(NAME TERM)")?;
                self.schedule([Task::visit(value), Task::VisitBindings { first: first.next(), count: count - 1 }]);
            }
            Task::Apply { list, operator } => self.apply(list, operator)?,
            Task::Bind(bindings) => self.bind_all(bindings)?,
            Task::Unbind(bindings) => self.unbind_all(bindings),
            Task::Ascribe(qualified) => self.ascribe(qualified)?,
            Task::Quantify(list) => self.quantify(list)?,
            Task::Annotate(list) => self.annotate(list)?,
            Task::VisitCases { first, count, done } => {
                self.tasks.push(Task::VisitCases { first: first.next(), count: count - 1, done: done + 1 });
                self.visit_case(first, self.values[self.values.len() - 1 - done])?;
            }
            Task::UnbindName(name) => self.unbind(name),
            Task::Choose(cases) => {
                let values = self.values.split_off(self.values.len() - cases.len() - 1);
                self.values.push(patterns::choice(self.terms, self.signature, cases, values[0], &values[1..])?);
            }
        }
        Ok(())
    }

    /// These tasks come next, in this order.
    #[inline]
    fn schedule<const N: usize>(&mut self, tasks: [Task<'a>; N]) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    fn visit(&mut self, sexp: Sexp<'a>) -> Parsed {
        let Some(head) = sexp.first() else {
            let leaf = self.leaf(sexp, None)?;
            self.values.push(leaf);
            return Ok(());
        };
        match head.word() {
            "let" => {
                let [_, bindings, body] = sexp.exactly("(let ((NAME TERM) ...) TERM)")?;
                let first = bindings.list("bindings")?.next().unwrap_or(bindings);
                self.schedule([
                    Task::VisitBindings { first, count: bindings.len() },
                    Task::Bind(bindings),
                    Task::visit(body),
                    Task::Unbind(bindings),
                ]);
            }
            "exists" | "forall" => {
                let [_, binders, body] = sexp.exactly("a quantifier, ((NAME SORT) ...) and a formula")?;
                let symbols = self.declare_locals(binders, Terms::bound_symbol)?;
                if symbols.is_empty() {
                    return Err(binders.fault("a quantifier needs a variable"));
                }
                self.values.extend(symbols);
                self.schedule([Task::visit(body), Task::Quantify(sexp), Task::Unbind(binders)]);
            }
            "!" if sexp.len() < 3 => return Err(sexp.fault("expected (! TERM :KEYWORD ...)")),
            "!" => self.schedule([Task::visit(head.next()), Task::Annotate(sexp)]),
            "as" => {
                let [_, name, sort] = sexp.exactly("(as NAME SORT)")?;
                let ascribed = Some(self.sort(sort)?);
                let leaf = self.leaf(name, ascribed)?;
                self.values.push(leaf);
                self.tasks.push(Task::Ascribe(sexp));
            }
            "match" => {
                let [_, matched, cases] = sexp.exactly("(match TERM ((PATTERN TERM) ...))")?;
                let first = cases.list("cases")?.next().unwrap_or(cases);
                self.schedule([
                    Task::visit(matched),
                    Task::VisitCases { first, count: cases.len(), done: 0 },
                    Task::Choose(cases),
                ]);
            }
            "_" => {
                let constant = self.indexed(sexp, &[])?;
                self.values.push(constant);
            }
            "lambda" => return Err(outside(sexp, "(lambda ...)")),
            // dReal's users write a term in two pairs of parentheses.
            _ if sexp.len() == 1 && head.kind() == Kind::List && !matches!(head.head(), "_" | "as") => {
                self.tasks.push(Task::visit(head));
            }
            _ => self.visit_application(sexp, head)?,
        }
        Ok(())
    }

    fn visit_case(&mut self, case: Sexp<'a>, matched: TermId) -> Parsed {
        let [pattern, body] = case.exactly("(PATTERN TERM)")?;
        for (name, value) in patterns::bindings(self.terms, self.signature, pattern, matched)? {
            self.bind(name, value)?;
            self.tasks.push(Task::UnbindName(name.text()));
        }
        self.tasks.push(Task::visit(body));
        Ok(())
    }

    fn visit_application(&mut self, list: Sexp<'a>, head: Sexp<'a>) -> Parsed {
        let visit_arguments = Task::Visit { first: head.next(), count: list.len() - 1 };
        if head.head() == "_" {
            self.schedule([visit_arguments, Task::Apply { list, operator: None }]);
            return Ok(());
        }
        let mut name = head;
        if head.head() == "as" {
            [_, name, _] = head.exactly("(as NAME SORT)")?;
            self.tasks.push(Task::Ascribe(head));
        }
        if name.kind() == Kind::List {
            return Err(outside(name, "a computed function"));
        }
        let text = name.as_symbol().ok_or_else(|| name.fault(format!("expected a function, not {name}")))?;
        let operator = Operator::named(text);
        let may_be_local = self.has_bound_operator || !operator.is_some_and(Operator::is_standard);
        if may_be_local && self.local(text).is_some() {
            return Err(name.fault(format!("{text} is a variable here, and takes no arguments")));
        }
        if is_root_notation(text) && self.signature.get(text).is_none() {
            self.values.push(self.terms.apply(parse_root(text, list)?, &[]));
        } else {
            self.schedule([visit_arguments, Task::Apply { list, operator }]);
        }
        Ok(())
    }

    fn apply(&mut self, list: Sexp<'a>, operator: Option<Operator>) -> Parsed {
        let head = list.first().expect("the list has a head");
        // A head that is a list is `(as NAME SORT)` or `(_ NAME INDEX ...)`.
        let name = head.first().map_or(head, Sexp::next);
        let first_argument = self.values.len() - (list.len() - 1);
        let arguments = &self.values[first_argument..];
        let term = match operator {
            Some(operator) if operator.is_standard() || self.signature.get(name.text()).is_none() => {
                operator.apply(self.terms, name.text(), arguments).map_err(|misuse| locate(misuse, list, name))?
            }
            _ => {
                let arguments = Arguments::from_slice(arguments);
                match head.head() {
                    "_" => self.indexed(head, &arguments)?,
                    "as" => {
                        let ascribed = self.sort(name.next())?;
                        self.call(name, &arguments, Some(ascribed))?
                    }
                    _ => self.call(name, &arguments, None)?,
                }
            }
        };
        self.values.truncate(first_argument);
        self.values.push(term);
        Ok(())
    }

    fn quantify(&mut self, list: Sexp<'a>) -> Parsed {
        let [head, binders, body] = list.exactly("a quantified formula")?;
        let matrix = self.values.pop().expect("the body left a value");
        expect_sort(self.terms, matrix, Sort::Bool).map_err(|cause| body.fault(cause))?;
        let symbols = self.values.split_off(self.values.len() - binders.len());
        self.values.push(self.terms.quantify(head.text() == "forall", &symbols, matrix));
        Ok(())
    }

    fn ascribe(&mut self, qualified: Sexp) -> Parsed {
        let [_, _, sort] = qualified.exactly("(as NAME SORT)")?;
        let term = self.values.pop().expect("the qualified term left a value");
        let sort = self.sort(sort)?;
        self.values.push(expect_sort(self.terms, term, sort).map_err(|cause| qualified.fault(cause))?);
        Ok(())
    }
}

/// Points at the argument at fault, or else at the operator's name.
fn locate(misuse: Misuse, application: Sexp, name: Sexp) -> Fault {
    match misuse.argument.and_then(|index| application.items().nth(index + 1)) {
        Some(argument) => argument.fault(misuse.cause),
        None => name.fault(misuse.cause),
    }
}

/// The first item of each pair in a list.
fn bound_names(pairs: Sexp<'_>) -> impl Iterator<Item = Sexp<'_>> {
    pairs.items().filter_map(Sexp::first)
}
