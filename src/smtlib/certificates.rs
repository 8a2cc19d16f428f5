//! What an interpreter keeps for the certificates of its `unsat` answers.

use super::fault::Fault;
use super::sexp::Sexp;
use crate::solver::Session;

/// A certificate's section for one query, or why there is none.
pub(crate) type Section = Result<String, String>;

/// It is shown each `unsat` before that is answered.
pub(crate) trait Auditor: Send + Sync {
    /// An error withdraws the answer, and is the reason for `unknown`.
    fn audit(&mut self, query: u64, section: &Section, session: &Session) -> Result<(), String>;
}

#[derive(Default)]
pub(crate) struct Certificates {
    pub auditor: Option<Box<dyn Auditor>>,
    /// How many the script has had. No `reset` changes that.
    pub(super) queries: u64,
    /// The first in a command that the checker must understand. It refuses a script from there on.
    pub(super) first_error: Option<String>,
    /// Of the last query, if the auditor has had it.
    pub(super) section: Option<String>,
    /// Why the last query's `unsat` was withdrawn.
    pub(super) withdrawal: Option<String>,
}

impl Certificates {
    pub(super) fn start_query(&mut self) {
        self.queries += 1;
        self.section = None;
        self.withdrawal = None;
    }

    /// The command is `None` if it could not be read.
    pub(super) fn note_error(&mut self, command: Option<Sexp>, fault: &Fault) {
        let head = command.map_or("", Sexp::head);
        let option = command.and_then(|command| command.items().nth(1)?.key().ok());
        let changes_meaning = matches!(option, Some("global-declarations" | "global-decls")) && head == "set-option";
        let is_passed_over = head.starts_with("get-")
            || matches!(head, "echo" | "set-info" | "set-option" | "simplify" | "apply" | "eval" | "labels");
        if changes_meaning || !is_passed_over {
            self.first_error.get_or_insert_with(|| fault.to_string());
        }
    }
}
