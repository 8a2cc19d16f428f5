//! `set-option`, `get-option` and `get-info`.

use std::fs::File;
use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;

use super::interpreter::{Interpreter, Reply};
use super::numbers::{DECIMAL_PLACES, RealFormat};
use super::sexp::{Kind, Sexp, string_literal, whole_number};
use crate::algebra::Map;
use crate::solver::{Answer, Priority};

const MOST_DECIMAL_PLACES: u32 = 100_000;

/// Options that change nothing here: models, cores and the like are always to be had.
const SWITCHES: &str = "produce-models produce-unsat-cores produce-unsat-assumptions produce-assignments incremental smtlib2_compliant auto-config auto_config model";

/// How Z3's options start that would change a value, a limit or the form of a reply.
#[rustfmt::skip]
const RESULT_CHANGING: [&str; 8] = [
    "opt.", "rewriter.hi_", "model.v1", "model.v2", "model.partial", "smt.candidate_models", "smt.rlimit", "sat.rlimit",
];
/// The exceptions under `opt.`: they choose a method, or concern soft constraints, which are refused.
#[rustfmt::skip]
const OPTIMIZER_METHODS: [&str; 11] = [
    "opt.optsmt_engine", "opt.optsmt_nlsat", "opt.elim_01", "opt.enable_", "opt.lns_", "opt.maxlex.", "opt.maxres.",
    "opt.maxsat_engine", "opt.pb.", "opt.pp.", "opt.rc2.",
];
/// The rest of these families only steer Z3's search, or lay out its replies.
const INERT_FAMILIES: [&str; 7] = ["pp.", "model.", "smt.", "sat.", "nlsat.", "rewriter.", "model_evaluator."];

/// What came of setting an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Support {
    /// The replies are now what the option asks for.
    Honoured,
    /// It asks for other replies than it would get.
    Refused,
    Unknown,
}

/// Z3 ignores case in its dotted names, and takes `-` for `_`.
fn z3_spelling(name: &str) -> String {
    if name.contains('.') { name.to_ascii_lowercase().replace('-', "_") } else { name.into() }
}

/// For an option of Z3's that has no counterpart here.
pub(super) fn foreign_support(name: &str) -> Support {
    let name = z3_spelling(name);
    let is_among = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
    if is_among(&OPTIMIZER_METHODS) {
        Support::Honoured
    } else if is_among(&RESULT_CHANGING) {
        Support::Refused
    } else if is_among(&INERT_FAMILIES) {
        Support::Honoured
    } else {
        Support::Unknown
    }
}

fn is_switch(name: &str) -> bool {
    name == "produce-proofs" || SWITCHES.split(' ').any(|known| known == name)
}

#[derive(Clone, Default)]
pub(super) enum Channel {
    #[default]
    Standard,
    Error,
    File(Arc<File>),
}

impl Channel {
    pub fn write_line(&self, mut text: String, standard: &mut dyn Write) -> io::Result<()> {
        text.push('\n');
        match self {
            Self::Standard => standard.write_all(text.as_bytes()).and_then(|()| standard.flush()),
            Self::Error => io::stderr().write_all(text.as_bytes()),
            Self::File(file) => file.as_ref().write_all(text.as_bytes()),
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub real_format: RealFormat,
    pub(super) prints_decimals: bool,
    pub(super) decimal_places: Option<u32>,
    pub(super) prints_success: bool,
    pub(super) has_global_declarations: bool,
    pub(super) keeps_assertions: bool,
    pub(super) channel: Channel,
    /// The value of each option that was set, for those that leave no other trace.
    written: Map<String, String>,
}

impl Interpreter {
    /// Sets an option by its SMT-LIB name, without the colon.
    pub fn set(&mut self, name: &str, value: &str) -> Result<Support, String> {
        if self.session.options.get(name).is_some() {
            self.session.options.set(name, value)?;
            return Ok(Support::Honoured);
        }
        let is_in_scope = self.session.depth() > 0;
        let switch = || value.parse::<bool>().map_err(|_| format!("{name} takes true or false, not {value}"));
        let number = || whole_number(value).ok_or_else(|| format!("{name} takes a whole number, not {value}"));
        let limit = || number().map(|limit| (limit != 0 && limit != u64::from(u32::MAX)).then_some(limit));
        let (settings, limits) = (&mut self.settings, &mut self.session.limits);
        match z3_spelling(name).as_str() {
            "print-success" => settings.prints_success = switch()?,
            "global-declarations" | "global-decls" => {
                if is_in_scope && switch()? != settings.has_global_declarations {
                    return Err(format!("{name} cannot be changed while a scope is open"));
                }
                settings.has_global_declarations = switch()?;
            }
            "opt.priority" => {
                self.session.priority = match value {
                    "lex" => Priority::Lexicographic,
                    "box" => Priority::Box,
                    "pareto" => return Ok(Support::Refused),
                    _ => return Err(format!("{name} takes lex or box, not {value}")),
                }
            }
            "produce-assertions" | "interactive-mode" => settings.keeps_assertions = switch()?,
            "pp.decimal" => settings.prints_decimals = switch()?,
            "pp.decimal_precision" => {
                settings.decimal_places = Some(number()?.clamp(1, MOST_DECIMAL_PLACES.into()) as u32)
            }
            "real-format" => {
                settings.real_format = clap::ValueEnum::from_str(value, false)
                    .map_err(|_| format!("{name} takes smtcomp, root-obj, decimal, not {value}"))?
            }
            "timeout" | "tlimit-per" | "smt.timeout" | "opt.timeout" => {
                limits.time = limit()?.map(Duration::from_millis)
            }
            "reproducible-resource-limit" | "rlimit" | "rlimit-per" => limits.work = limit()?,
            "memory" | "max_memory" | "memory_max_size" => limits.megabytes = limit()?,
            "random-seed" | "smt.random_seed" | "sat.random_seed" => self.session.options.set("seed", value)?,
            "regular-output-channel" => {
                settings.channel = match value {
                    "stdout" => Channel::Standard,
                    "stderr" => Channel::Error,
                    path => Channel::File(
                        File::options()
                            .create(true)
                            .append(true)
                            .open(path)
                            .map_err(|error| format!("cannot write {path}: {error}"))?
                            .into(),
                    ),
                }
            }
            "diagnostic-output-channel" => {}
            "verbosity" => _ = number()?,
            "produce-proofs" if switch()? => return Ok(Support::Unknown),
            _ if is_switch(name) => _ = switch()?,
            _ => return Ok(foreign_support(name)),
        }
        Ok(Support::Honoured)
    }

    pub(super) fn set_option(&mut self, command: Sexp) -> Reply {
        if let Ok([_, key]) = command.exactly("") {
            // The standard lets a solver's own options go without a value. None here does.
            return match self.option_value(key.key()?) {
                Some(_) => Err(command.fault("expected (set-option :NAME VALUE)")),
                None => Ok(Some("unsupported".into())),
            };
        }
        let [_, key, value] = command.exactly("(set-option :NAME VALUE)")?;
        let name = key.key()?;
        if name.ends_with("-channel") && value.kind() == Kind::List {
            return Err(value.fault("expected a string"));
        }
        let text = if value.kind() == Kind::List { value.to_string() } else { value.text().into() };
        if self.set(name, &text).map_err(|cause| value.fault(cause))? != Support::Honoured {
            return Ok(Some("unsupported".into()));
        }
        let written = if is_switch(name) { text } else { value.to_string() };
        self.settings.written.insert(z3_spelling(name), written);
        Ok(None)
    }

    pub(super) fn get_option(&self, command: Sexp) -> Reply {
        let [_, key] = command.exactly("(get-option :NAME)")?;
        Ok(Some(self.option_value(key.key()?).unwrap_or_else(|| "unsupported".into())))
    }

    fn option_value(&self, name: &str) -> Option<String> {
        if let Some(value) = self.session.options.get(name) {
            return Some(value);
        }
        let name = z3_spelling(name);
        let settings = &self.settings;
        let limits = &self.session.limits;
        let written_or = |default: &str| settings.written.get(&name).cloned().unwrap_or_else(|| default.into());
        Some(match name.as_str() {
            "print-success" => settings.prints_success.to_string(),
            "global-declarations" | "global-decls" => settings.has_global_declarations.to_string(),
            "produce-assertions" | "interactive-mode" => settings.keeps_assertions.to_string(),
            "pp.decimal" => settings.prints_decimals.to_string(),
            "pp.decimal_precision" => settings.decimal_places.unwrap_or(DECIMAL_PLACES).to_string(),
            "real-format" => clap::ValueEnum::to_possible_value(&settings.real_format)?.get_name().into(),
            "opt.priority" if self.session.priority == Priority::Box => "box".into(),
            "opt.priority" => "lex".into(),
            "timeout" | "tlimit-per" | "smt.timeout" | "opt.timeout" => {
                limits.time.unwrap_or_default().as_millis().to_string()
            }
            "reproducible-resource-limit" | "rlimit" | "rlimit-per" => limits.work.unwrap_or(0).to_string(),
            "random-seed" | "smt.random_seed" | "sat.random_seed" => self.session.options.get("seed")?,
            "regular-output-channel" => written_or("\"stdout\""),
            "diagnostic-output-channel" => written_or("\"stderr\""),
            "verbosity" => written_or("0"),
            _ if name.starts_with("produce-") && is_switch(&name) => written_or("false"),
            _ => settings.written.get(&name)?.clone(),
        })
    }

    /// Every counter, as an SMT-LIB list of attributes.
    pub fn statistics(&self) -> String {
        let own = self.session.statistics.entries().into_iter().filter(|entry| entry.1 > 0);
        let entries: Vec<String> = [("queries".into(), self.session.queries)]
            .into_iter()
            .chain(own)
            .map(|(name, value)| format!(":{name} {value}"))
            .collect();
        format!("({})", entries.join("\n "))
    }

    pub(super) fn get_info(&self, command: Sexp) -> Reply {
        let [_, key] = command.exactly("(get-info :NAME)")?;
        let name = key.key()?;
        let value = match (name, self.session.answer()) {
            ("name", _) => string_literal("cyclad"),
            ("version", _) => string_literal(env!("CARGO_PKG_VERSION")),
            ("authors", _) => string_literal("The Cyclad developers"),
            ("error-behavior", _) => "continued-execution".into(),
            ("assertion-stack-levels", _) => self.session.depth().to_string(),
            ("reason-unknown", Some(Answer::Unknown(stop))) => stop.reason().into(),
            // Why3 asks after every query.
            ("reason-unknown", _) => string_literal(""),
            ("all-statistics", _) => return Ok(Some(self.statistics())),
            _ => return Ok(Some("unsupported".into())),
        };
        Ok(Some(format!("(:{name} {value})")))
    }
}
