//! The commands that give names their meanings.

use super::Interpreter;
use super::sexp::{Parsed, Sexp};
use super::signature::{Meaning, outside};

impl Interpreter {
    /// A refused name is remembered, so that its uses can say why it is missing.
    pub(super) fn declare(&mut self, command: Sexp) -> Parsed {
        let names = self.signature.len();
        let meaning = self.meaning(command).inspect_err(|fault| {
            self.signature.truncate(names);
            if let Some(name) =
                command.items().nth(1).and_then(|name| name.symbol().ok()).filter(|name| !self.signature.is_taken(name))
            {
                self.signature.insert(name, Meaning::Refused(fault.cause.clone()));
            }
        })?;
        self.signature.define(command.items().nth(1).unwrap_or(command), meaning)
    }

    fn meaning(&mut self, command: Sexp) -> Parsed<Meaning> {
        let (parameters, sort, body) = match command.head() {
            "declare-const" => command.exactly("(declare-const NAME SORT)").map(|[_, _, sort]| (None, sort, None)),
            "declare-fun" => {
                command.exactly("(declare-fun NAME () SORT)").map(|[_, _, list, sort]| (Some(list), sort, None))
            }
            "define-const" => {
                command.exactly("(define-const NAME SORT TERM)").map(|[_, _, sort, body]| (None, sort, Some(body)))
            }
            _ => command
                .exactly("(define-fun NAME ((NAME SORT) ...) SORT TERM)")
                .map(|[_, _, list, sort, body]| (Some(list), sort, Some(body))),
        }?;
        let sort = self.signature.sort(sort)?;
        let Some(body) = body else {
            return match parameters {
                Some(list) if list.list("sorts")?.len() > 0 => Err(outside(list, "a declared function with arguments")),
                _ => Ok(Meaning::Constant(self.session.terms_mut().free_symbol(sort))),
            };
        };
        let mut elaborator = self.elaborator();
        let parameters = parameters.map_or(Ok(Vec::new()), |list| elaborator.declare_locals(list, false))?;
        Ok(Meaning::Function { parameters, body: elaborator.term(body, Some(sort))? })
    }

    /// Clients declare sorts that they never use, so only a use is an error.
    pub(super) fn declare_sort(&mut self, command: Sexp) -> Parsed {
        let name = command.items().nth(1).ok_or_else(|| command.fault("expected the name of a sort"))?;
        let mut sort = None;
        if command.head() == "define-sort" {
            let [_, _, parameters, definition] = command.exactly("(define-sort NAME () SORT)")?;
            sort = self.signature.sort(definition).ok().filter(|_| parameters.len() == 0);
        }
        self.signature.define(name, Meaning::Sort(sort))
    }
}
