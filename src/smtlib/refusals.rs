//! What an error does to later answers. A client may miss the error, and must still get no wrong verdict.
//!
//! Where a constraint or an objective was lost, the rest can still be `unsat`, but no model can be trusted.
//! Where an accepted formula may not be the one that was meant, neither answer can.
//!
//! For example, `(assert (> (sin x) 2))` is refused. What is left is weaker than what was meant, so its `unsat`
//! holds for both, and its `sat` becomes `unknown`. But if `f` is defined as 1 and then, in vain, as 2,
//! `(assert (= f 2))` is false as read and true as meant. Every query in that scope is then `unknown`.

use super::command_names::COMMANDS;
use super::fault::Fault;
use super::interpreter::Interpreter;
use super::operators::{is_extension, is_standard};
use super::roots::is_root_notation;
use super::sexp::{Command, Kind, Sexp};
use super::signature::Meaning;
use crate::formula::TermId;
use crate::scheduler::Stop;

/// How other solvers' commands start that only ask, set an option, or declare a name whose use is an error.
const HARMLESS_COMMANDS: [&str; 6] = ["get-", "check-", "set-", "declare-", "display", "help"];
/// How the commands start, here or in other solvers, that may add a constraint or an objective.
const CONSTRAINING_COMMANDS: [&str; 5] = ["assert", "block", "define-", "min", "max"];

/// The last command, as far as a stray parenthesis after it matters.
///
/// In `(assert (and p (or q) r)))` the parenthesis too many may be the one after `q`. It can be a
/// harmless last one only if no list closes earlier, and nothing stands between the command and it.
#[derive(Clone, Copy)]
pub(super) enum Preceding {
    Harmless,
    Term { is_definition: bool, may_be_regrouped: bool },
}

impl Preceding {
    pub fn followed_by(self, command: &Command, is_accepted: bool) -> Self {
        let head = command.root().head();
        match (head, self) {
            ("assert" | "assert-soft" | "minimize" | "maximize" | "define-fun" | "define-const", _) if is_accepted => {
                Self::Term { is_definition: head.starts_with("define"), may_be_regrouped: command.has_inner_close() }
            }
            (_, Self::Term { is_definition, .. }) if !COMMANDS.contains(&head) => {
                Self::Term { is_definition, may_be_regrouped: true }
            }
            _ => Self::Harmless,
        }
    }
}

impl Interpreter {
    /// Whether something may have been misread, so that a query must be answered `unknown`.
    pub(super) fn gives_up(&mut self) -> bool {
        let may_have_misread = self.error_effects.may_have_misread();
        if may_have_misread {
            self.session.note_stop(Stop::Incomplete);
        }
        may_have_misread
    }

    fn note_misreading(&mut self, is_definition: bool) {
        let is_global_definition = is_definition && self.settings.has_global_declarations;
        self.error_effects.note_misreading(self.session.depth(), is_global_definition);
    }

    pub(super) fn note_stray_parenthesis(&mut self, preceding: Preceding) {
        if let Preceding::Term { is_definition, may_be_regrouped: true } = preceding {
            self.note_misreading(is_definition);
        }
    }

    pub(super) fn note_refusal(&mut self, command: Sexp, fault: &Fault) {
        let name = command.items().nth(1).and_then(Sexp::as_symbol);
        match (command.head(), name) {
            ("declare-const" | "declare-fun" | "define-const" | "define-fun", Some(name)) => {
                self.refuse_function(command, name, fault);
            }
            ("declare-sort" | "declare-sort-parameter" | "define-sort", Some(name)) => self.refuse_sort(command, name),
            ("define-fun-rec" | "define-funs-rec", _) => self.refuse_recursive_functions(command, name, fault),
            ("declare-datatype" | "declare-datatypes", _) => self.refuse_datatypes(command, fault),
            _ if may_constrain(command) => self.session.note_rejected_assertion(),
            _ => {}
        }
    }

    /// A taken name keeps its meaning, which later commands may not mean.
    fn refuse_sort(&mut self, command: Sexp, name: &str) {
        if self.signature.sorts.is_taken(name) && !self.restates(command, name) {
            self.note_misreading(true);
        }
    }

    /// Such a definition is a constraint: it may have no solution, as f(x) = f(x) + 1 has none.
    fn refuse_recursive_functions(&mut self, command: Sexp, single_name: Option<&str>, fault: &Fault) {
        self.session.note_rejected_assertion();
        self.error_effects.has_lost_global_definition |= self.settings.has_global_declarations;
        let declarations = command.items().nth(1).into_iter().flat_map(Sexp::items);
        for name in declarations.map(Sexp::head_symbol).chain(single_name) {
            self.refuse_function(command, name, fault);
        }
    }

    /// A constructor or selector must not be read as the extension of the same name, nor as an earlier declaration.
    /// Any other is unknown anyway.
    fn refuse_datatypes(&mut self, command: Sexp, fault: &Fault) {
        for name in command.descendants().filter_map(Sexp::as_symbol) {
            if is_extension(name) || is_root_notation(name) {
                self.signature.refuse(name, &fault.cause);
            }
        }
        if fault.cause.ends_with("is declared already") {
            self.note_misreading(true);
        }
    }

    /// A free name is remembered, so that its uses can say why it is missing. A taken one keeps its meaning,
    /// which later commands may not mean.
    fn refuse_function(&mut self, command: Sexp, name: &str, fault: &Fault) {
        if !self.signature.is_taken(name) && !is_standard(name) {
            self.signature.refuse(name, &fault.cause);
        } else if !self.restates(command, name) {
            self.note_misreading(true);
        }
    }

    /// Whether each use of the name that is well sorted under both declarations means the same under both.
    fn restates(&mut self, command: Sexp, name: &str) -> bool {
        let before = self.watermark();
        let is_same = match (self.meaning(command), self.signature.get(name).cloned()) {
            (Ok(Meaning::Sort(new)), _) => self.signature.sorts.get(name).is_some_and(|old| old.is_like(&new)),
            // Without an entry the name is `true` or `false`.
            (Ok(Meaning::Constant(_)), None) => true,
            // `distinct` takes any sort, and an integer would pass for a real.
            (Ok(Meaning::Constant(new)), Some(Meaning::Constant(old))) => {
                self.session.terms().sort(new) == self.session.terms().sort(old)
            }
            (Ok(Meaning::Declared(new)), Some(Meaning::Declared(old))) => {
                new.parameters == old.parameters && new.result == old.result
            }
            (
                Ok(Meaning::Function { parameters, body }),
                Some(Meaning::Function { parameters: old, body: old_body }),
            ) => {
                let terms = self.session.terms_mut();
                let sorts = |symbols: &[TermId]| symbols.iter().map(|&symbol| terms.sort(symbol)).collect::<Vec<_>>();
                sorts(&parameters) == sorts(&old) && terms.instantiate(body, &parameters, &old) == old_body
            }
            _ => false,
        };
        self.shrink_to(before);
        is_same
    }
}

/// Whether something that was refused may have been meant to add a constraint or an objective.
fn may_constrain(command: Sexp) -> bool {
    let constrains = |name: &str| CONSTRAINING_COMMANDS.iter().any(|start| name.starts_with(start));
    if command.kind() != Kind::List {
        return command.text().starts_with("assert");
    }
    let name = command.head();
    if COMMANDS.contains(&name) {
        return constrains(name);
    }
    if HARMLESS_COMMANDS.iter().any(|start| name.starts_with(start)) {
        return false;
    }
    // An unknown command without arguments holds no formula.
    constrains(name) || command.descendants().nth(2).is_some()
}
