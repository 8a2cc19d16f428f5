//! The commands that give names their meanings.

use std::sync::Arc;

use super::fault::Parsed;
use super::interpreter::Interpreter;
use super::printer::symbol_text;
use super::sexp::Sexp;
use super::signature::Meaning;
use super::sorts::{SortDefinition, SortMeaning, SortNames};
use crate::formula::{Function, Op, Sort, SortKind, TermId, Terms};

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
                let [_, name, sort] = command.exactly("(declare-const NAME SORT)")?;
                self.declared(name, Vec::new(), sort)
            }
            "declare-fun" => {
                let [_, name, parameters, sort] = command.exactly("(declare-fun NAME (SORT ...) SORT)")?;
                let parameters = parameters.list("sorts")?.map(|sort| self.sort(sort)).collect::<Parsed<_>>()?;
                self.declared(name, parameters, sort)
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
            _ => self.sort_definition(command).map(|definition| Meaning::Sort(definition.into())),
        }
    }

    fn sort_definition(&mut self, command: Sexp) -> Parsed<SortDefinition> {
        let declared = SortMeaning::Symbol(SortKind::Declared(self.session.terms_mut().new_declaration()));
        let definition = |name: Sexp, arity, meaning| {
            Ok(SortDefinition { name: symbol_text(name.symbol()?).into(), arity, meaning })
        };
        match command.head() {
            "define-sort" => {
                let [_, name, parameters, sort] = command.exactly("(define-sort NAME (NAME ...) SORT)")?;
                let parameters = SortNames::parameter_names(parameters)?;
                definition(
                    name,
                    parameters.len() as u64,
                    SortMeaning::Alias(self.signature.sorts.template(sort, &parameters)?),
                )
            }
            "declare-sort" if command.len() != 2 => {
                let [_, name, arity] = command.exactly("(declare-sort NAME ARITY)")?;
                definition(name, arity.count()?, declared)
            }
            head => {
                let [_, name] = command.exactly(&format!("({head} NAME)"))?;
                definition(name, 0, if head == "declare-sort" { declared } else { SortMeaning::Variable })
            }
        }
    }

    fn sort(&mut self, sort: Sexp) -> Parsed<Sort> {
        let sort = self.signature.sorts.resolve(sort, &mut self.session.terms_mut().sorts)?;
        self.has_integers |= sort == Sort::Int;
        Ok(sort)
    }

    fn declared(&mut self, name: Sexp, parameters: Vec<Sort>, result: Sexp) -> Parsed<Meaning> {
        let result = self.sort(result)?;
        let terms = self.session.terms_mut();
        if parameters.is_empty() {
            return Ok(Meaning::Constant(terms.free_symbol(result)));
        }
        let declaration = Some(terms.new_declaration());
        Ok(Meaning::Declared(Arc::new(Function { declaration, name: name.text().into(), parameters, result })))
    }

    /// `define-fun-rec` and `define-funs-rec` declare their functions, and assert an axiom for each.
    pub(super) fn define_recursively(&mut self, command: Sexp) -> Parsed {
        let definitions: Vec<[Sexp; 4]> = if command.head() == "define-fun-rec" {
            let [_, name, parameters, sort, body] =
                command.exactly("(define-fun-rec NAME ((NAME SORT) ...) SORT TERM)")?;
            vec![[name, parameters, sort, body]]
        } else {
            let [_, heads, bodies] =
                command.exactly("(define-funs-rec ((NAME ((NAME SORT) ...) SORT) ...) (TERM ...))")?;
            if heads.list("functions")?.len() != bodies.list("terms")?.len() {
                return Err(bodies.fault("expected one term for each function"));
            }
            let mut definitions = Vec::new();
            for (head, body) in heads.items().zip(bodies.items()) {
                let [name, parameters, sort] = head.exactly("(NAME ((NAME SORT) ...) SORT)")?;
                definitions.push([name, parameters, sort, body]);
            }
            definitions
        };
        let mut declared = Vec::new();
        for &[name, parameters, sort, _] in &definitions {
            let sorts = parameters.list("parameters")?.map(|entry| self.sort(entry.exactly::<2>("(NAME SORT)")?[1]));
            let sorts = sorts.collect::<Parsed<_>>()?;
            declared.push(self.declared(name, sorts, sort)?);
            self.signature.define(name, declared[declared.len() - 1].clone())?;
        }
        let mut axioms = Vec::new();
        for (&[_, parameters, sort, body], function) in definitions.iter().zip(declared) {
            let definition = self.function(Some(parameters), sort, body)?;
            axioms.push(defining_axiom(self.session.terms_mut(), function, definition));
        }
        for axiom in axioms {
            self.session.assert_definition(axiom);
            self.assertion_texts.push(Some(String::new()));
        }
        // The axioms end with their scope, and global functions do not.
        self.error_effects.has_lost_global_definition |= self.settings.has_global_declarations;
        Ok(())
    }

    fn function(&mut self, parameters: Option<Sexp>, sort: Sexp, body: Sexp) -> Parsed<Meaning> {
        let sort = self.sort(sort)?;
        let mut elaborator = self.elaborator();
        let parameters = match parameters {
            Some(list) => elaborator.declare_parameters(list)?,
            None => Vec::new(),
        };
        Ok(Meaning::Function { parameters, body: elaborator.term(body, Some(sort))? })
    }
}

/// That the declared function equals the defined one everywhere, with its application as the trigger.
fn defining_axiom(terms: &mut Terms, declared: Meaning, defined: Meaning) -> TermId {
    let Meaning::Function { parameters, body } = defined else { unreachable!("it is a definition") };
    let symbols: Vec<TermId> = parameters.iter().map(|&parameter| terms.bound_symbol(terms.sort(parameter))).collect();
    let application = match declared {
        Meaning::Constant(constant) => constant,
        Meaning::Declared(function) => terms.apply(Op::Call(function), &symbols),
        _ => unreachable!("it is a declaration"),
    };
    let value = terms.instantiate(body, &parameters, &symbols);
    let equation = terms.equal(application, value);
    let triggered = terms.apply(Op::Trigger, &[equation, application]);
    terms.quantify(true, &symbols, triggered)
}
