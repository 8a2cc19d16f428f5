//! From an expression to a well-sorted term, without recursion.
//!
//! A stack machine: visiting an expression leaves its term on the stack of values, at once for an atom, and for a
//! list by way of further tasks. `(+ x 1)` visits `x` and `1`, and then applies `+` to the last two values.

use super::numerals::parse_number;
use super::operators::{Operator, truth};
use super::signature::{Meaning, Signature};
use super::sorts::{Family, Sort};
use super::terms::{Op, TermId, Terms};
use super::{applications, roots};
use crate::hashing::{Map, Set};
use crate::refusal::{Checked, Refusal, require};
use crate::sexp::{Sexp, shown};

/// How many more terms there may be than bytes read. Definitions can double a term again and again.
const MOST_EXPANDED_TERMS: usize = 20_000_000;

enum Task<'a> {
    Visit(&'a Sexp<'a>),
    /// Replaces the last so many values by that of the function with this head at them.
    Apply(&'a Sexp<'a>, usize),
    /// Moves the last values to the names of these bindings.
    Bind(&'a [Sexp<'a>]),
    /// Ends the scope of the names of these bindings, or of these names.
    Unbind(&'a [Sexp<'a>]),
    /// Pushes the test and the value of a case of `match`. The matched value has this place on the stack.
    Case(&'a Sexp<'a>, usize),
    /// Replaces the values from this place on by that of the `match` with these cases.
    Choose(&'a Sexp<'a>, usize),
    /// Replaces the last values, so many variables and a body, by the quantified formula.
    Quantify(usize),
    /// Gives this sort to the last value, which is that of this expression.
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

    pub fn terms(&self) -> &Terms {
        self.terms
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
            Task::Apply(head, count) => self.apply(head, count)?,
            Task::Case(case, matched) => self.visit_case(case, self.values[matched])?,
            Task::Choose(cases, matched) => self.choose(matched).map_err(|cause| cases.refusal(cause))?,
            Task::Bind(bindings) => self.bind_distinct(bindings)?,
            Task::Unbind(bindings) => self.unbind(bindings),
            Task::Quantify(count) => {
                let arguments = self.values.split_off(self.values.len() - count - 1);
                self.values.push(self.terms.apply(Op::Quantifier, &arguments));
            }
            Task::Expect(sexp, sort) => {
                let term = self.values.pop().and_then(|term| self.terms.coerce(term, &sort));
                self.values.push(term.ok_or_else(|| sexp.refusal(format!("expected a term of sort {sort}")))?);
            }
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
            "as" => self.visit_qualified(sexp),
            "match" => {
                let [_, matched, cases] = sexp.exactly("(match TERM ((PATTERN TERM) ...))")?;
                let place = self.values.len();
                self.tasks.push(Task::Choose(cases, place));
                self.tasks.extend(cases.items.iter().rev().map(|case| Task::Case(case, place)));
                self.tasks.push(Task::Visit(matched));
                Ok(())
            }
            "_" | "lambda" => Err(sexp.refusal(format!("({} ...) is outside the theory", head.text()))),
            // A term in two pairs of parentheses is that term.
            _ if sexp.items.len() == 1
                && head.items.first().is_some_and(|inner| !matches!(inner.word(), "_" | "as")) =>
            {
                self.tasks.push(Task::Visit(head));
                Ok(())
            }
            _ => self.visit_application(sexp, head),
        }
    }

    fn leaf(&mut self, atom: &Sexp) -> Checked<TermId> {
        if let Some(name) = atom.as_symbol() {
            if let Some(value) = self.local(name) {
                return Ok(value);
            }
            match self.signature.get(name) {
                Some(Meaning::Declared(constant)) if constant.parameters.is_empty() => return Ok(constant.symbol),
                Some(Meaning::Constructor(_)) => {
                    return applications::apply(name, None, &[], self.terms, self.signature);
                }
                Some(Meaning::Function { parameters, body }) if parameters.is_empty() => return Ok(*body),
                Some(_) => return Err(Refusal::new(format!("{} needs arguments", shown(name)))),
                None if matches!(name, "true" | "false") => return Ok(truth(self.terms, name == "true")),
                None => {}
            }
        }
        // To the standard `-1` is a symbol. It is the number only if the script has no such name.
        match (parse_number(atom.word())?, atom.as_symbol()) {
            (Some(value), _) => {
                let is_real = self.signature.has_real_numerals || atom.word().contains(['.', 'e', 'E']);
                Ok(self.terms.number(value, if is_real { Sort::Real } else { Sort::Int }))
            }
            (None, Some(name)) => Err(Refusal::new(format!("unknown symbol {}", shown(name)))),
            (None, None) => Err(Refusal::new("expected a term; strings and bit vectors are outside the theory")),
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

    fn visit_qualified(&mut self, qualified: &'a Sexp<'a>) -> Checked {
        let name = self.ascribe(qualified)?;
        let sort = self.signature.sorts.resolve(&qualified.items[2])?;
        let free_name = name.as_symbol().filter(|name| self.local(name).is_none()).unwrap_or("");
        let is_declared = matches!(sort.family(), Some(Family::Declared(_)));
        if self.signature.is_for_model && is_declared && free_name.starts_with('@') {
            self.values.push(self.terms.apply_as(Op::Element(free_name.into()), &[], sort));
        } else if !free_name.is_empty() && self.signature.constructor(free_name).is_some() {
            self.tasks.push(Task::Apply(qualified, 0));
        } else {
            self.tasks.push(Task::Visit(name));
        }
        Ok(())
    }

    fn visit_case(&mut self, case: &'a Sexp<'a>, matched: TermId) -> Checked {
        let [pattern, body] = case.exactly("(PATTERN TERM)")?;
        let head = pattern.items.first().unwrap_or(pattern);
        let mut names = pattern.arguments();
        if let Some(constructor) = self.signature.constructor(head.symbol()?) {
            let test = applications::test(constructor, &[matched], self.terms);
            self.values.push(test.map_err(|cause| head.refusal(cause))?);
            if names.len() != self.signature.sorts.fields(&constructor.datatype, constructor.number)?.len() {
                return Err(pattern.refusal("expected one name for each field"));
            }
            for field in 0..names.len() {
                self.values.push(applications::select(constructor, field, &[matched], self.terms, self.signature)?);
            }
        } else if pattern.is_list() {
            return Err(head.refusal("expected a constructor"));
        } else {
            names = std::slice::from_ref(pattern);
            self.values.extend([truth(self.terms, true), matched]);
        }
        // `_` binds nothing, and may be repeated.
        let values = self.values.split_off(self.values.len() - names.len());
        let mut seen = Set::default();
        for (name, value) in names.iter().zip(values).filter(|(name, _)| name.word() != "_") {
            if !seen.insert(name.text()) {
                return Err(bound_twice(name));
            }
            self.bind_name(name, value)?;
            self.tasks.push(Task::Unbind(std::slice::from_ref(name)));
        }
        self.tasks.push(Task::Visit(body));
        Ok(())
    }

    /// The cases must cover all values, so the last one needs no test.
    fn choose(&mut self, place: usize) -> Checked {
        let values = self.values.split_off(place);
        let tests: Set<TermId> = values[1..].iter().step_by(2).copied().collect();
        let constructors = self.signature.sorts.constructor_count(self.terms.sort(values[0]));
        let is_covered = tests.contains(&truth(self.terms, true)) || tests.len() == constructors.max(1);
        require(is_covered, "the cases leave out a constructor")?;
        let mut chosen = values[values.len() - 1];
        for case in values[1..].chunks(2).rev().skip(1) {
            chosen = Operator::Ite.apply(self.terms, &[case[0], case[1], chosen])?;
        }
        self.values.push(chosen);
        Ok(())
    }

    fn visit_application(&mut self, list: &'a Sexp<'a>, head: &'a Sexp<'a>) -> Checked {
        let name = match head.head() {
            "as" => self.ascribe(head)?,
            "_" => &head.items[0],
            _ => head,
        };
        let text = name.as_symbol().ok_or_else(|| name.refusal("expected the name of a function"))?;
        if self.local(text).is_some() {
            return Err(name.refusal(format!("{} is a variable here, and takes no arguments", shown(text))));
        }
        if roots::is_notation(text) && self.signature.get(text).is_none() {
            let number = roots::read(text, list)?;
            self.values.push(self.terms.apply(Op::Algebraic(Box::new(number)), &[]));
        } else {
            self.tasks.push(Task::Apply(head, list.arguments().len()));
            self.tasks.extend(list.arguments().iter().rev().map(Task::Visit));
        }
        Ok(())
    }

    /// The head is a name, `(as NAME SORT)` or `(_ NAME INDEX ...)`.
    fn apply(&mut self, head: &Sexp, count: usize) -> Checked {
        let first = self.values.len() - count;
        let arguments = &self.values[first..];
        let name = head.items.get(1).unwrap_or(head);
        let term = if head.head() == "_" {
            applications::indexed(head, arguments, self.terms, self.signature)
        } else {
            let ascribed = head.items.get(2).map(|sort| self.signature.sorts.resolve(sort)).transpose()?;
            applications::apply(name.text(), ascribed, arguments, self.terms, self.signature)
        };
        let term = term.map_err(|cause| name.refusal(cause.within(shown(name.text()))))?;
        if self.terms.size() > (MOST_EXPANDED_TERMS + name.offset()).min(1 << 30) {
            return Err(name.refusal(format!("the script expands to more than {MOST_EXPANDED_TERMS} terms")));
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
        let first = self.values.len() - pairs.len();
        pairs.iter().zip(first..).try_for_each(|(pair, place)| self.bind_name(&pair.items[0], self.values[place]))
    }

    fn bind_name(&mut self, name: &'a Sexp<'a>, value: TermId) -> Checked {
        if matches!(name.symbol()?, "true" | "false") {
            return Err(name.refusal(format!("{} cannot be the name of a variable", name.text())));
        }
        self.locals.entry(name.text()).or_default().push(value);
        Ok(())
    }

    /// Like `bind`, but the values leave the stack, and the names must differ.
    fn bind_distinct(&mut self, pairs: &'a [Sexp<'a>]) -> Checked {
        self.bind(pairs)?;
        self.values.truncate(self.values.len() - pairs.len());
        let mut names = Set::default();
        match pairs.iter().map(|pair| &pair.items[0]).find(|name| !names.insert(name.text())) {
            Some(name) => Err(bound_twice(name)),
            None => Ok(()),
        }
    }

    fn unbind(&mut self, pairs: &[Sexp]) {
        for pair in pairs {
            self.locals.get_mut(pair.items.first().unwrap_or(pair).text()).and_then(Vec::pop);
        }
    }
}

fn bound_twice(name: &Sexp) -> Refusal {
    name.refusal(format!("{} is bound twice in this list", shown(name.text())))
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
