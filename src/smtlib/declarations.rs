//! The commands that give names their meanings.

use super::fault::Parsed;
use super::interpreter::Interpreter;
use super::messages::outside;
use super::sexp::Sexp;
use super::signature::Meaning;
use super::sorts::SortDefinition;

impl Interpreter {
    pub(super) fn declare(&mut self, command: Sexp) -> Parsed {
        let meaning = self.meaning(command)?;
        let name = command.items().nth(1).expect("a declaration has a name");
        self.signature.define(name, meaning)
    }

    /// What a declaration or a definition would make its name mean.
    pub(super) fn meaning(&mut self, command: Sexp) -> Parsed<Meaning> {
        match command.head() {
            "declare-const" => {
                let [_, _, sort] = command.exactly("(declare-const NAME SORT)")?;
                self.constant(sort)
            }
            "declare-fun" => {
                let [_, _, arguments, sort] = command.exactly("(declare-fun NAME () SORT)")?;
                let constant = self.constant(sort)?;
                if arguments.list("sorts")?.len() > 0 {
                    return Err(outside(arguments, "a declared function with arguments"));
                }
                Ok(constant)
            }
            "define-const" => {
                let [_, _, sort, body] = command.exactly("(define-const NAME SORT TERM)")?;
                self.function(None, sort, body)
            }
            "define-fun" => {
                let [_, _, parameters, sort, body] =
                    command.exactly("(define-fun NAME ((NAME SORT) ...) SORT TERM)")?;
                self.function(Some(parameters), sort, body)
            }
            "define-sort" => {
                let [_, _, parameters, sort] = command.exactly("(define-sort NAME (NAME ...) SORT)")?;
                self.signature.sorts().definition(parameters, sort).map(Meaning::Sort)
            }
            "declare-sort" if command.len() != 2 => {
                let [_, _, arity] = command.exactly("(declare-sort NAME ARITY)")?;
                Ok(Meaning::Sort(SortDefinition::foreign(arity.count()?)))
            }
            head => {
                command.exactly::<2>(&format!("({head} NAME)"))?;
                Ok(Meaning::Sort(SortDefinition::foreign(0)))
            }
        }
    }

    fn constant(&mut self, sort: Sexp) -> Parsed<Meaning> {
        let sort = self.signature.sorts().resolve(sort)?;
        Ok(Meaning::Constant(self.session.terms_mut().free_symbol(sort)))
    }

    fn function(&mut self, parameters: Option<Sexp>, sort: Sexp, body: Sexp) -> Parsed<Meaning> {
        let sort = self.signature.sorts().resolve(sort)?;
        let mut elaborator = self.elaborator();
        let parameters = match parameters {
            Some(list) => elaborator.declare_parameters(list)?,
            None => Vec::new(),
        };
        Ok(Meaning::Function { parameters, body: elaborator.term(body, Some(sort))? })
    }
}
