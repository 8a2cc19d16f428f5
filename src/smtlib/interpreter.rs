//! The command loop. A bad command gets an error and changes nothing.

use std::io::{self, Write};

use super::elaborate::Elaborator;
use super::operators::is_standard;
use super::reader::Reader;
use super::settings::Settings;
use super::sexp::{Command, Fault, Kind, Parsed, Sexp, string_literal};
use super::signature::{Signature, near, outside, unknown};
use super::source::Source;
use crate::algebra::Sign;
use crate::formula::{Sort, TermId};
use crate::solver::Session;

const COMMANDS: &str = "assert check-sat check-sat-assuming declare-const declare-fun declare-sort define-const define-fun \
    define-sort echo exit get-assertions get-assignment get-info get-model get-objectives get-option get-qe get-unsat-assumptions \
    get-unsat-core get-value maximize minimize pop push reset reset-assertions set-info set-logic set-option simplify";

/// `None` for plain success.
pub(super) type Reply = Parsed<Option<String>>;

#[derive(Default)]
pub(crate) struct Interpreter {
    pub session: Session,
    pub settings: Settings,
    /// Whether any command has had an error.
    pub has_failed: bool,
    pub(super) signature: Signature,
    /// The text of each assertion, if it is being kept.
    pub(super) assertion_texts: Vec<Option<String>>,
    pub(super) assumption_texts: Vec<String>,
    /// The settings from before the first command, for `reset`.
    start: Option<(Settings, crate::limits::Options, crate::limits::Limits)>,
    has_exited: bool,
}

/// What a script declares and asserts, for the commands that work on its solution set.
pub(crate) struct Script {
    pub constants: Vec<(String, TermId)>,
    pub assertions: Vec<TermId>,
    /// The argument of its last `get-qe` or `simplify`.
    pub question: Option<TermId>,
    /// The commands that build its assertions, as text.
    pub text: String,
    /// Whether the only thing it can ask is whether those assertions are satisfiable.
    pub is_one_query: bool,
}

impl Interpreter {
    /// Answers each command as soon as it is read. Fails only if a reply cannot be written.
    pub fn run(&mut self, source: Source, output: &mut dyn Write) -> io::Result<()> {
        let (mut reader, mut command) = (Reader::new(source), Command::default());
        self.start
            .get_or_insert_with(|| (self.settings.clone(), self.session.options.clone(), self.session.limits.clone()));
        self.has_exited = false;
        while !self.has_exited {
            let printed_success = self.settings.prints_success;
            let reply = match reader.read(&mut command) {
                Ok(true) => self.execute(command.root()),
                Ok(false) => break,
                Err(fault) => {
                    self.note_unread(&command);
                    Err(fault)
                }
            };
            let text = match reply {
                Ok(None) if self.settings.prints_success || printed_success && command.root().head() == "reset" => {
                    "success".into()
                }
                Ok(None) => continue,
                Ok(Some(text)) => text,
                Err(fault) => {
                    self.has_failed = true;
                    format!("(error {})", string_literal(&fault.to_string()))
                }
            };
            self.settings.channel.write_line(text, output)?;
        }
        Ok(())
    }

    /// A command that broke off may have been an assertion, and later input may still come.
    fn note_unread(&mut self, command: &Command) {
        if !command.tokens.is_empty() {
            self.session.note_rejected_assertion();
        }
    }

    /// Carries out what builds the assertions, and no query. Stops at the first error.
    pub fn load(&mut self, source: Source, keeps_text: bool) -> Result<Script, Fault> {
        let (mut reader, mut command, mut question, mut text) =
            (Reader::new(source), Command::default(), None, String::new());
        let (mut has_asked, mut is_one_query) = (false, true);
        self.session.reset_assertions();
        self.signature.truncate(0);
        while reader.read(&mut command)? && command.root().head() != "exit" {
            let sexp = command.root();
            match sexp.head() {
                "get-qe" | "simplify" => {
                    question = Some(self.term(sexp.exactly::<2>("one formula")?[1], Some(Sort::Bool))?)
                }
                "check-sat" if sexp.len() == 1 => has_asked = true,
                "check-sat" | "check-sat-assuming" | "minimize" | "maximize" => is_one_query = false,
                "echo" | "set-info" | "set-option" => {}
                head if head.starts_with("get-") => {}
                _ => {
                    is_one_query &= !has_asked;
                    self.execute(sexp)?;
                    if keeps_text {
                        text += &format!("{sexp}\n");
                    }
                }
            }
        }
        let constants = self.signature.constants().map(|(name, term)| (name.to_owned(), term)).collect();
        Ok(Script {
            constants,
            assertions: self.session.assertions().iter().map(|own| own.term).collect(),
            question,
            text,
            is_one_query,
        })
    }

    pub fn read_real(&mut self, text: &str) -> Parsed<TermId> {
        let (mut command, wrapped) = (Command::default(), format!("({text}\n)"));
        Reader::new(Box::new(wrapped.as_bytes())).read(&mut command)?;
        self.term(command.root().exactly::<1>("one term")?[0], Some(Sort::Real))
    }

    pub(super) fn elaborator<'a>(&mut self) -> Elaborator<'a, '_> {
        Elaborator::new(self.session.terms_mut(), &mut self.signature)
    }

    pub(super) fn term(&mut self, sexp: Sexp, sort: Option<Sort>) -> Parsed<TermId> {
        let names = self.signature.len();
        self.elaborator().term(sexp, sort).inspect_err(|_| self.signature.truncate(names))
    }

    fn execute(&mut self, command: Sexp) -> Reply {
        let Some(head) = command.items().next().filter(|head| head.kind() == Kind::Word) else {
            return Err(command.fault("expected a command in parentheses"));
        };
        let done = |result: Parsed| result.map(|()| None);
        match head.text() {
            "assert" => done(self.assert(command).inspect_err(|_| self.session.note_rejected_assertion())),
            "declare-const" | "declare-fun" | "define-const" | "define-fun" => done(self.declare(command)),
            "declare-sort" | "define-sort" => done(self.declare_sort(command)),
            "push" | "pop" => done(self.change_scope(command)),
            "minimize" | "maximize" => done(self.add_objective(command)),
            "set-logic" => done(set_logic(command)),
            "set-info" => done(
                command
                    .items()
                    .nth(1)
                    .filter(|key| key.text().starts_with(':'))
                    .map(drop)
                    .ok_or_else(|| command.fault("expected a keyword")),
            ),
            "set-option" => self.set_option(command),
            "get-option" => self.get_option(command),
            "get-info" => self.get_info(command),
            "check-sat" | "check-sat-assuming" => self.check_sat(command),
            "get-value" => self.get_value(command),
            "get-qe" | "simplify" => self.eliminate(command),
            "echo" => Ok(Some(string_literal(command.exactly::<2>("(echo \"TEXT\")")?[1].text()))),
            "get-proof" => Ok(Some("unsupported".into())),
            "declare-datatype" | "declare-datatypes" | "define-fun-rec" | "define-funs-rec" => {
                Err(outside(head, head.text()))
            }
            name if COMMANDS.split_whitespace().any(|known| known == name) => {
                command.exactly::<1>(&format!("({name}) alone"))?;
                self.execute_plain(command)
            }
            name => {
                if name.starts_with("assert") || is_standard(name) || near(name, ["assert"]).is_some() {
                    self.session.note_rejected_assertion();
                }
                Err(unknown(head, "command", COMMANDS.split_whitespace()))
            }
        }
    }

    /// The commands without arguments.
    fn execute_plain(&mut self, command: Sexp) -> Reply {
        match command.head() {
            "get-model" => return self.get_model(command),
            "get-assignment" => return self.get_assignment(command),
            "get-assertions" => return self.get_assertions(command),
            "get-objectives" => return self.get_objectives(command),
            "get-unsat-core" | "get-unsat-assumptions" => return self.get_core(command),
            "reset-assertions" => self.reset_assertions(),
            "reset" => {
                self.settings.has_global_declarations = false;
                self.reset_assertions();
                (self.settings, self.session.options, self.session.limits) = self.start.clone().unwrap_or_default();
            }
            _ => self.has_exited = true,
        }
        Ok(None)
    }

    fn reset_assertions(&mut self) {
        self.session.reset_assertions();
        self.assertion_texts.clear();
        self.forget_since(0, 0);
    }

    fn forget_since(&mut self, names: usize, terms: usize) {
        if !self.settings.has_global_declarations {
            self.signature.truncate(names.min(self.signature.len()));
            self.session.terms_mut().truncate(terms);
        }
    }

    fn assert(&mut self, command: Sexp) -> Parsed {
        let [_, formula] = command.exactly("(assert FORMULA)")?;
        let term = self.term(formula, Some(Sort::Bool))?;
        let name = (formula.head() == "!")
            .then(|| formula.items().skip_while(|item| item.text() != ":named").nth(1))
            .flatten();
        self.session.assert(term, name.map(|name| name.text().into()));
        self.assertion_texts.push(self.settings.keeps_assertions.then(|| formula.to_string()));
        Ok(())
    }

    fn add_objective(&mut self, command: Sexp) -> Parsed {
        let objective = command.items().nth(1).ok_or_else(|| command.fault("expected a term to optimise"))?;
        let term = self.term(objective, Some(Sort::Real))?;
        self.session.add_objective(
            term,
            if command.head() == "maximize" { Sign::Greater } else { Sign::Less },
            objective.to_string(),
        );
        Ok(())
    }

    fn change_scope(&mut self, command: Sexp) -> Parsed {
        let count = if command.len() == 1 { 1 } else { command.exactly::<2>("a number of scopes")?[1].count()? };
        if command.head() == "push" {
            self.session.push(count, self.signature.len());
        } else if count > self.session.depth() {
            return Err(command.fault(format!("cannot pop {count}: the stack is {} deep", self.session.depth())));
        } else if let Some(mark) = self.session.pop(count) {
            self.assertion_texts.truncate(self.session.assertions().len());
            self.forget_since(mark.names, mark.terms);
        }
        Ok(())
    }
}

/// A logic with other theories beside the reals is accepted; what uses those is refused later.
fn set_logic(command: Sexp) -> Parsed {
    let [_, logic] = command.exactly("(set-logic LOGIC)")?;
    let name = logic.symbol()?;
    let has_reals = name.contains("RA")
        || name.contains("RDL")
        || name.contains("ALL")
        || matches!(name, "QF_UF" | "UF" | "QF_BOOL" | "BOOL");
    if has_reals { Ok(()) } else { Err(outside(logic, &format!("the logic {name}"))) }
}
