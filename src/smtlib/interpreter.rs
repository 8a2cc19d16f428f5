//! The command loop. A bad command gets an error and changes nothing, but for what `refusals` notes.

use std::io::{self, Write};

use super::elaborate::Elaborator;
use super::reader::Reader;
use super::refusals::{Doubts, Preceding};
use super::settings::Settings;
use super::sexp::{Command, Kind, Parsed, Sexp, string_literal};
use super::signature::{Signature, outside, unknown};
use super::source::Source;
use crate::algebra::Sign;
use crate::formula::{Sort, TermId};
use crate::options::Options;
use crate::scheduler::Limits;
use crate::solver::{Priority, Session};

#[rustfmt::skip]
pub(super) const COMMANDS: [&str; 37] = [
    "assert", "check-sat", "check-sat-assuming", "declare-const", "declare-datatype", "declare-datatypes",
    "declare-fun", "declare-sort", "declare-sort-parameter", "define-const", "define-fun", "define-fun-rec",
    "define-funs-rec", "define-sort", "echo", "exit", "get-assertions", "get-assignment", "get-info", "get-model",
    "get-objectives", "get-option", "get-proof", "get-qe", "get-unsat-assumptions", "get-unsat-core", "get-value",
    "maximize", "minimize", "pop", "push", "reset", "reset-assertions", "set-info", "set-logic", "set-option",
    "simplify",
];

/// `None` for plain success.
pub(super) type Reply = Parsed<Option<String>>;

#[derive(Default)]
pub(crate) struct Interpreter {
    pub session: Session,
    pub settings: Settings,
    /// Whether any command has had an error.
    pub has_failed: bool,
    pub(super) signature: Signature,
    pub(super) doubts: Doubts,
    /// The text of each assertion, if it is being kept.
    pub(super) assertion_texts: Vec<Option<String>>,
    pub(super) assumption_texts: Vec<String>,
    /// So many terms outlive every scope, because a subcommand holds some of them.
    pub(super) kept_terms: usize,
    /// What `reset` goes back to.
    pub(super) start: Option<Configuration>,
    has_exited: bool,
}

/// All that flags and `set-option` can change.
#[derive(Clone)]
pub(super) struct Configuration {
    settings: Settings,
    options: Options,
    limits: Limits,
    priority: Priority,
}

/// How many names and terms there were at some time.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    names: usize,
    terms: usize,
}

impl Extent {
    const NOTHING: Self = Self { names: 0, terms: 0 };
}

impl Interpreter {
    /// Answers each command as soon as it is read. Fails only if a reply cannot be written.
    pub fn run(&mut self, source: Source, output: &mut dyn Write) -> io::Result<()> {
        let mut reader = Reader::new(source);
        let mut command = Command::default();
        let mut preceding = Preceding::Harmless;
        if self.start.is_none() {
            self.start = Some(self.configuration());
        }
        self.has_exited = false;
        while !self.has_exited {
            let printed_success = self.settings.prints_success;
            let reply = match reader.read(&mut command) {
                Ok(true) => {
                    let reply = self.execute(command.root());
                    preceding = preceding.followed_by(&command, reply.is_ok());
                    reply
                }
                Ok(false) => break,
                Err(fault) if reader.is_broken() => {
                    // What is lost may have been an assertion, and later input may still come.
                    self.session.note_rejected_assertion();
                    Err(fault)
                }
                Err(fault) => {
                    self.note_stray_parenthesis(preceding);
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

    pub fn read_real(&mut self, text: &str) -> Parsed<TermId> {
        let wrapped = format!("({text}\n)");
        let mut reader = Reader::new(Box::new(wrapped.as_bytes()));
        let mut command = Command::default();
        reader.read(&mut command)?;
        let [term] = command.root().exactly("one term")?;
        if reader.read(&mut Command::default())? {
            return Err(command.root().fault("expected one term"));
        }
        let before = self.extent();
        self.term(term, Some(Sort::Real)).inspect_err(|_| self.shrink_to(before))
    }

    pub(super) fn elaborator<'a>(&mut self) -> Elaborator<'a, '_> {
        Elaborator::new(self.session.terms_mut(), &mut self.signature)
    }

    pub(super) fn term(&mut self, sexp: Sexp, sort: Option<Sort>) -> Parsed<TermId> {
        self.elaborator().term(sexp, sort)
    }

    pub(super) fn extent(&self) -> Extent {
        Extent { names: self.signature.len(), terms: self.session.terms().len() }
    }

    pub(super) fn shrink_to(&mut self, extent: Extent) {
        self.signature.truncate(extent.names);
        self.session.terms_mut().truncate(extent.terms.max(self.kept_terms));
    }

    pub(super) fn execute(&mut self, command: Sexp) -> Reply {
        let before = self.extent();
        self.attempt(command).inspect_err(|fault| {
            self.shrink_to(before);
            self.note_refusal(command, fault);
        })
    }

    /// If it fails, it may leave new names and terms behind, and nothing else.
    fn attempt(&mut self, command: Sexp) -> Reply {
        let Some(head) = command.items().next().filter(|head| head.kind() == Kind::Word) else {
            return Err(command.fault("expected a command in parentheses"));
        };
        let done = |result: Parsed| result.map(|()| None);
        match head.text() {
            "assert" => done(self.assert(command)),
            "declare-const" | "declare-fun" | "define-const" | "define-fun" => done(self.declare(command)),
            "declare-sort" | "declare-sort-parameter" | "define-sort" => done(self.declare(command)),
            "push" | "pop" => done(self.change_scope(command)),
            "minimize" | "maximize" => done(self.add_objective(command)),
            "set-logic" => done(set_logic(command)),
            "set-info" => done(set_info(command)),
            "set-option" => self.set_option(command),
            "get-option" => self.get_option(command),
            "get-info" => self.get_info(command),
            "check-sat" | "check-sat-assuming" => self.check_sat(command),
            "get-value" => self.get_value(command),
            "get-qe" | "simplify" => self.eliminate(command),
            "echo" => echo(command),
            "declare-datatype" | "declare-datatypes" | "define-fun-rec" | "define-funs-rec" => {
                Err(outside(head, head.text()))
            }
            name if COMMANDS.contains(&name) => {
                command.exactly::<1>(&format!("({name}) alone"))?;
                self.execute_plain(command)
            }
            _ => Err(unknown(head, "command", COMMANDS)),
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
            "get-proof" => return Ok(Some("unsupported".into())),
            "reset-assertions" => self.reset_assertions(),
            "reset" => self.reset(),
            "exit" => self.has_exited = true,
            name => unreachable!("{name} takes arguments"),
        }
        Ok(None)
    }

    pub(super) fn configuration(&self) -> Configuration {
        Configuration {
            settings: self.settings.clone(),
            options: self.session.options.clone(),
            limits: self.session.limits.clone(),
            priority: self.session.priority,
        }
    }

    pub(super) fn reset(&mut self) {
        self.reset_assertions();
        self.shrink_to(Extent::NOTHING);
        self.doubts = Doubts::default();
        let start = self.start.clone().expect("the start is noted before the first command");
        self.settings = start.settings;
        self.session.options = start.options;
        self.session.limits = start.limits;
        self.session.priority = start.priority;
    }

    fn reset_assertions(&mut self) {
        self.session.reset_assertions();
        self.assertion_texts.clear();
        self.doubts.end_all_scopes();
        self.forget_since(Extent::NOTHING);
    }

    fn forget_since(&mut self, extent: Extent) {
        if !self.settings.has_global_declarations {
            self.shrink_to(extent);
        }
    }

    fn assert(&mut self, command: Sexp) -> Parsed {
        let [_, formula] = command.exactly("(assert FORMULA)")?;
        let term = self.term(formula, Some(Sort::Bool))?;
        let attributes = if formula.head() == "!" { formula.attributes(2)? } else { Vec::new() };
        let name = attributes.iter().find(|attribute| attribute.name == "named").and_then(|named| named.value);
        self.session.assert(term, name.map(|name| name.text().into()));
        self.assertion_texts.push(self.settings.keeps_assertions.then(|| formula.to_string()));
        Ok(())
    }

    /// `:id` only names an objective. Other solvers' other attributes, such as `:lower`, change its optimum.
    fn add_objective(&mut self, command: Sexp) -> Parsed {
        let objective = command.items().nth(1).ok_or_else(|| command.fault("expected a term to optimise"))?;
        if let Some(attribute) = command.attributes(2)?.iter().find(|attribute| attribute.name != "id") {
            return Err(attribute.key.fault(format!("an objective with {} is not supported", attribute.key)));
        }
        let term = self.term(objective, Some(Sort::Real))?;
        let better = if command.head() == "maximize" { Sign::Greater } else { Sign::Less };
        self.session.add_objective(term, better, objective.to_string());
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
            self.doubts.end_scopes_deeper_than(self.session.depth());
            self.forget_since(Extent { names: mark.names, terms: mark.terms });
        }
        Ok(())
    }
}

fn echo(command: Sexp) -> Reply {
    let [_, text] = command.exactly("(echo \"TEXT\")")?;
    if text.kind() == Kind::List {
        return Err(text.fault("expected a string"));
    }
    Ok(Some(string_literal(text.text())))
}

fn set_info(command: Sexp) -> Parsed {
    if command.attributes(1)?.is_empty() { Err(command.fault("expected a keyword")) } else { Ok(()) }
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
