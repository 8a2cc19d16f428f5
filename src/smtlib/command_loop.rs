//! The command loop. A bad command gets an error and changes nothing, but for what `refusals` notes.

use std::io::{self, Write};
use std::ops::ControlFlow;

use super::command_names::COMMANDS;
use super::fault::{Fault, Parsed};
use super::interpreter::{Interpreter, Reply};
use super::messages::unknown;
use super::reader::Reader;
use super::refusals::Preceding;
use super::sexp::{Command, Kind, Sexp, string_literal};
use super::source::Source;

impl Interpreter {
    /// Answers each command as soon as it is read. Fails only if a reply cannot be written.
    pub fn run(&mut self, source: Source, output: &mut dyn Write) -> io::Result<()> {
        self.run_observed(source, output, &mut |_, _| ControlFlow::Continue(()))
    }

    /// The observer sees each reply after it is written, and may end the run.
    pub fn run_observed(
        &mut self,
        source: Source,
        output: &mut dyn Write,
        observer: &mut dyn FnMut(&Self, Option<&str>) -> ControlFlow<()>,
    ) -> io::Result<()> {
        let mut reader = Reader::new(source);
        let mut command = Command::default();
        let mut preceding = Preceding::Harmless;
        if self.start.is_none() {
            self.start = Some(self.configuration());
        }
        self.has_exited = false;
        while !self.has_exited {
            let reply = match reader.read(&mut command) {
                Ok(false) => break,
                Ok(true) => {
                    let reply = self.execute_and_acknowledge(command.root());
                    preceding = preceding.followed_by(&command, reply.is_ok());
                    reply
                }
                Err(fault) if reader.is_broken() => {
                    // What is lost may have been an assertion, and later input may still come.
                    self.session.note_rejected_assertion();
                    self.certificates.note_error(None, &fault);
                    Err(fault)
                }
                Err(fault) => {
                    self.note_stray_parenthesis(preceding);
                    self.certificates.note_error(None, &fault);
                    Err(fault)
                }
            };
            self.has_failed |= reply.is_err();
            let text = reply.unwrap_or_else(|fault| Some(error_text(&fault)));
            if let Some(text) = &text {
                self.settings.channel.write_line(text.clone(), output)?;
            }
            if observer(self, text.as_deref()).is_break() {
                break;
            }
        }
        Ok(())
    }

    /// Replies `success` where that is asked for. A `reset` turns the option off, but its client still waits.
    fn execute_and_acknowledge(&mut self, command: Sexp) -> Reply {
        let printed_success = self.settings.prints_success;
        let reply = self.execute(command)?;
        let acknowledges = self.settings.prints_success || printed_success && command.head() == "reset";
        Ok(if reply.is_none() && acknowledges { Some("success".into()) } else { reply })
    }

    pub(super) fn execute(&mut self, command: Sexp) -> Reply {
        let before = self.watermark();
        self.dispatch(command).inspect_err(|fault| {
            self.shrink_to(before);
            self.note_refusal(command, fault);
            self.certificates.note_error(Some(command), fault);
        })
    }

    /// If it fails, it may leave new names and terms behind, and nothing else.
    fn dispatch(&mut self, command: Sexp) -> Reply {
        let Some(head) = command.first().filter(|head| head.kind() == Kind::Word) else {
            return Err(command.fault("expected a command in parentheses"));
        };
        let done = |result: Parsed| result.map(|()| None);
        match head.text() {
            "assert" => done(self.assert(command)),
            "assert-soft" => done(self.assert_soft(command)),
            "declare-const" | "declare-fun" | "define-const" | "define-fun" => done(self.declare(command)),
            "declare-sort" | "declare-sort-parameter" | "define-sort" => done(self.declare(command)),
            "push" => done(self.push(command)),
            "pop" => done(self.pop(command)),
            "minimize" | "maximize" => done(self.add_objective(command)),
            "set-logic" => done(self.set_logic(command)),
            "set-info" => done(set_info(command)),
            "set-option" => self.set_option(command),
            "get-option" => self.get_option(command),
            "get-info" => self.get_info(command),
            "check-sat" | "check-sat-assuming" | "check-sat-using" => self.check_sat(command),
            "get-value" => self.get_value(command),
            "eval" => self.eval(command),
            "apply" => self.apply_tactic(command),
            "get-qe" | "simplify" => self.eliminate(command),
            "echo" => echo(command),
            "declare-datatype" | "declare-datatypes" => done(self.declare_datatypes(command)),
            "define-fun-rec" | "define-funs-rec" => done(self.define_recursively(command)),
            name if COMMANDS.contains(&name) => {
                command.exactly::<1>(&format!("({name}) alone"))?;
                self.dispatch_plain(command)
            }
            _ => Err(unknown(head, "command", COMMANDS)),
        }
    }

    /// Any logic is accepted, and forbids nothing. It only says what a numeral is.
    fn set_logic(&mut self, command: Sexp) -> Parsed {
        let [_, logic] = command.exactly("(set-logic LOGIC)")?;
        let name = logic.symbol()?;
        self.has_integers |= name.contains("IA") || name.contains("IDL");
        self.has_real_numerals = (name.contains("RA") && !name.contains("IRA")) || name.contains("RDL");
        Ok(())
    }

    /// The commands without arguments.
    fn dispatch_plain(&mut self, command: Sexp) -> Reply {
        match command.head() {
            "get-model" => return self.get_model(command),
            "get-assignment" => return self.get_assignment(command),
            "get-assertions" => return self.get_assertions(command),
            "get-objectives" => return self.get_objectives(command),
            "get-unsat-core" | "get-unsat-assumptions" => return self.get_core(command),
            "get-proof" => return self.get_proof(command),
            "labels" => return self.labels(command),
            "reset-assertions" => self.reset_assertions(),
            "reset" => self.reset(),
            "exit" => self.has_exited = true,
            name => unreachable!("{name} takes arguments"),
        }
        Ok(None)
    }
}

fn error_text(fault: &Fault) -> String {
    format!("(error {})", string_literal(&fault.to_string()))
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
