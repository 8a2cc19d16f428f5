//! All that a script's commands build up and change. `command_loop` hands each command to the file for its kind.

use super::certificates::Certificates;
use super::elaborate::Elaborator;
use super::error_effects::ErrorEffects;
use super::fault::Parsed;
use super::reader::Reader;
use super::settings::Settings;
use super::sexp::{Command, Sexp};
use super::signature::Signature;
use crate::formula::{Sort, TermId};
use crate::options::Options;
use crate::scheduler::Limits;
use crate::solver::{Priority, Session};

/// `None` for plain success.
pub(super) type Reply = Parsed<Option<String>>;

/// The standard's reply to a request that a solver does not serve. It is no error.
pub(super) fn unsupported() -> Reply {
    Ok(Some("unsupported".into()))
}

#[derive(Default)]
pub(crate) struct Interpreter {
    pub session: Session,
    pub settings: Settings,
    /// Whether any command has had an error.
    pub has_failed: bool,
    pub certificates: Certificates,
    pub(super) signature: Signature,
    pub(super) error_effects: ErrorEffects,
    /// The text of each assertion, if it is being kept.
    pub(super) assertion_texts: Vec<Option<String>>,
    /// Those of the last query.
    pub(super) assumption_texts: Vec<String>,
    /// So many terms outlive every scope, because a subcommand holds some of them.
    pub(super) kept_terms: usize,
    /// What `reset` goes back to.
    pub(super) start: Option<Configuration>,
    pub(super) has_exited: bool,
    /// Whether the script has named a logic with integers, or their sort. Until then every number prints as a real.
    pub(super) has_integers: bool,
    /// Whether its logic has reals and no integers, so that a numeral is a real.
    pub(super) has_real_numerals: bool,
}

/// All that flags and `set-option` can change.
#[derive(Clone)]
pub(super) struct Configuration {
    settings: Settings,
    options: Options,
    limits: Limits,
    priority: Priority,
    keeps_proofs: bool,
}

/// How many names and terms there were at some time.
#[derive(Clone, Copy)]
pub(super) struct Watermark {
    pub names: usize,
    pub terms: usize,
}

impl Watermark {
    const NOTHING: Self = Self { names: 0, terms: 0 };
}

impl Interpreter {
    /// Reads a text that is one term of sort `Real`.
    pub fn read_real(&mut self, text: &str) -> Parsed<TermId> {
        let wrapped = format!("({text}\n)");
        let mut reader = Reader::new(Box::new(wrapped.as_bytes()));
        let mut command = Command::default();
        reader.read(&mut command)?;
        let [term] = command.root().exactly("one term")?;
        if reader.read(&mut Command::default())? {
            return Err(command.root().fault("expected one term"));
        }
        let before = self.watermark();
        self.term(term, Some(Sort::Real)).inspect_err(|_| self.shrink_to(before))
    }

    pub(super) fn elaborator<'a>(&mut self) -> Elaborator<'a, '_> {
        Elaborator::new(self.session.terms_mut(), &mut self.signature, self.has_real_numerals && !self.has_integers)
    }

    pub(super) fn term(&mut self, sexp: Sexp, sort: Option<Sort>) -> Parsed<TermId> {
        self.elaborator().term(sexp, sort)
    }

    pub(super) fn watermark(&self) -> Watermark {
        Watermark { names: self.signature.len(), terms: self.session.terms().len() }
    }

    pub(super) fn shrink_to(&mut self, watermark: Watermark) {
        self.signature.truncate(watermark.names);
        self.session.terms_mut().truncate(watermark.terms.max(self.kept_terms));
    }

    pub(super) fn configuration(&self) -> Configuration {
        Configuration {
            settings: self.settings.clone(),
            options: self.session.options.clone(),
            limits: self.session.limits.clone(),
            priority: self.session.priority,
            keeps_proofs: self.session.keeps_proofs,
        }
    }

    pub(super) fn reset(&mut self) {
        self.reset_assertions();
        self.shrink_to(Watermark::NOTHING);
        self.error_effects = ErrorEffects::default();
        self.has_integers = false;
        self.has_real_numerals = false;
        let start = self.start.clone().expect("the start is noted before the first command");
        self.settings = start.settings;
        self.session.options = start.options;
        self.session.limits = start.limits;
        self.session.priority = start.priority;
        self.session.keeps_proofs = start.keeps_proofs;
    }

    pub(super) fn reset_assertions(&mut self) {
        self.session.reset_assertions();
        self.assertion_texts.clear();
        self.error_effects.end_all_scopes();
        self.forget_since(Watermark::NOTHING);
    }

    /// Ends the scope of the newer names, unless declarations are global.
    pub(super) fn forget_since(&mut self, watermark: Watermark) {
        if !self.settings.has_global_declarations {
            self.shrink_to(watermark);
        }
    }
}
