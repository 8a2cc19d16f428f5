//! What an error does to later answers. A client may miss the error, and must still get no wrong verdict.
//!
//! Where a constraint or an objective was lost, the rest can still be `unsat`, but no model can be trusted.
//! Where an accepted formula may not be the one that was meant, neither answer can.

use super::interpreter::{COMMANDS, Interpreter};
use super::operators::{EXTENSIONS, is_standard};
use super::roots::is_root_notation;
use super::sexp::{Command, Fault, Kind, Sexp};
use super::signature::Meaning;
use crate::formula::TermId;
use crate::scheduler::Stop;

/// How other solvers' commands start that only ask, set an option, or declare a name whose use is an error.
const HARMLESS_COMMANDS: [&str; 8] = ["get-", "check-", "set-", "declare-", "apply", "eval", "display", "help"];

/// Those that the session does not keep itself.
#[derive(Default)]
pub(super) struct Doubts {
    /// The depth of the outermost scope in which something may have been misread.
    misread_at: Option<u64>,
    has_misread_global_definition: bool,
    /// A recursive definition is a constraint, and a global one outlives its scope.
    pub lacks_global_definition: bool,
}

impl Doubts {
    pub fn end_scopes_deeper_than(&mut self, depth: u64) {
        self.misread_at.take_if(|misread_at| *misread_at > depth);
    }

    pub fn end_all_scopes(&mut self) {
        self.misread_at = None;
    }
}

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
            ("assert" | "minimize" | "maximize" | "define-fun" | "define-const", _) if is_accepted => {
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
        let is_in_doubt = self.doubts.misread_at.is_some() || self.doubts.has_misread_global_definition;
        if is_in_doubt {
            self.session.note_stop(Stop::Incomplete);
        }
        is_in_doubt
    }

    fn note_misreading(&mut self, is_definition: bool) {
        self.doubts.misread_at.get_or_insert(self.session.depth());
        self.doubts.has_misread_global_definition |= is_definition && self.settings.has_global_declarations;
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
            ("declare-sort" | "declare-sort-parameter" | "define-sort", Some(name)) => {
                let is_taken = self.signature.get_sort(name).is_some() || matches!(name, "Real" | "Bool");
                if is_taken && !self.restates(command, name) {
                    self.note_misreading(true);
                }
            }
            ("define-fun-rec" | "define-funs-rec", _) => {
                // It may have no solution, as f(x) = f(x) + 1 has none.
                self.session.note_rejected_assertion();
                self.doubts.lacks_global_definition |= self.settings.has_global_declarations;
                let declarations = command.items().nth(1).into_iter().flat_map(Sexp::items);
                for name in declarations.map(Sexp::head_symbol).chain(name) {
                    self.refuse_function(command, name, fault);
                }
            }
            ("declare-datatype" | "declare-datatypes", _) => {
                // Any other constructor or selector is an unknown name anyway.
                let names = command.descendants().filter_map(Sexp::as_symbol);
                for name in names.filter(|name| EXTENSIONS.contains(name) || is_root_notation(name)) {
                    self.signature.refuse(name, &fault.cause);
                }
            }
            _ if may_constrain(command) => self.session.note_rejected_assertion(),
            _ => {}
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
        let before = self.extent();
        let is_same = match (self.meaning(command), self.signature.get(name).cloned()) {
            (Ok(Meaning::Sort(new)), _) => self.signature.get_sort(name) == Some(&new),
            // Without an entry the name is `true` or `false`.
            (Ok(Meaning::Constant(_)), None | Some(Meaning::Constant(_))) => true,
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
    let constrains =
        |name: &str| ["assert", "block", "define-", "min", "max"].iter().any(|start| name.starts_with(start));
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
    // An unknown command without arguments, such as Z3's `(labels)`, holds no formula.
    constrains(name) || command.descendants().nth(2).is_some()
}
