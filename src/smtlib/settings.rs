//! `set-option`, `get-option` and `get-info`.

use std::fs::File;
use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;

use super::interpreter::{Interpreter, Reply};
use super::numbers::RealFormat;
use super::sexp::{Sexp, string_literal};
use crate::algebra::Map;
use crate::solver::Answer;

const MOST_DECIMAL_PLACES: u32 = 100_000;

/// Options that change nothing here: models, cores and the like are always to be had.
const SWITCHES: &str = "produce-models produce-unsat-cores produce-unsat-assumptions produce-assignments incremental smtlib2_compliant auto-config auto_config model";
const FAMILIES: [&str; 8] = ["pp.", "model.", "smt.", "sat.", "nlsat.", "opt.", "rewriter.", "model_evaluator."];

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
    /// Each option that was set, as it was written.
    written: Map<String, String>,
}

impl Interpreter {
    /// Sets an option by its SMT-LIB name, without the colon; whether there is such an option.
    pub fn set(&mut self, name: &str, value: &str) -> Result<bool, String> {
        let switch = || value.parse::<bool>().map_err(|_| format!("{name} takes true or false, not {value}"));
        let number = || value.parse::<u64>().map_err(|_| format!("{name} takes a whole number, not {value}"));
        let limit = || number().map(|limit| (limit != 0 && limit != u64::from(u32::MAX)).then_some(limit));
        let (settings, limits) = (&mut self.settings, &mut self.session.limits);
        match name {
            "print-success" => settings.prints_success = switch()?,
            "global-declarations" | "global-decls" => settings.has_global_declarations = switch()?,
            "produce-assertions" | "interactive-mode" => settings.keeps_assertions = switch()?,
            "pp.decimal" => settings.prints_decimals = switch()?,
            "pp.decimal_precision" => {
                settings.decimal_places = Some(number()?.clamp(1, MOST_DECIMAL_PLACES.into()) as u32)
            }
            "real-format" => {
                settings.real_format = clap::ValueEnum::from_str(value, false)
                    .map_err(|_| format!("{name} takes smtcomp, root-obj, decimal, not {value}"))?
            }
            "timeout" | "tlimit-per" => limits.time = limit()?.map(Duration::from_millis),
            "reproducible-resource-limit" | "rlimit" | "rlimit-per" => limits.work = limit()?,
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
            "produce-proofs" if switch()? => return Ok(false),
            _ if name == "produce-proofs" || SWITCHES.split(' ').any(|known| known == name) => _ = switch()?,
            _ if self.session.options.get(name).is_some() => self.session.options.set(name, value)?,
            _ => return Ok(FAMILIES.iter().any(|family| name.starts_with(family))),
        }
        Ok(true)
    }

    pub(super) fn set_option(&mut self, command: Sexp) -> Reply {
        let [_, key, value] = command.exactly("(set-option :NAME VALUE)")?;
        let name = key.text().strip_prefix(':').ok_or_else(|| key.fault("expected a keyword"))?;
        if !self.set(name, value.text()).map_err(|cause| value.fault(cause))? {
            return Ok(Some("unsupported".into()));
        }
        self.settings.written.insert(name.into(), value.to_string());
        Ok(None)
    }

    pub(super) fn get_option(&self, command: Sexp) -> Reply {
        let name = command.exactly::<2>("(get-option :NAME)")?[1].text().trim_start_matches(':');
        let own = self.session.options.get(if name == "random-seed" { "seed" } else { name });
        let default = || match name {
            "print-success" => self.settings.prints_success.to_string(),
            "regular-output-channel" => "\"stdout\"".into(),
            "diagnostic-output-channel" => "\"stderr\"".into(),
            "timeout" => self.session.limits.time.unwrap_or_default().as_millis().to_string(),
            "reproducible-resource-limit" => self.session.limits.work.unwrap_or(0).to_string(),
            "verbosity" => "0".into(),
            "global-declarations" | "interactive-mode" | "pp.decimal" => "false".into(),
            _ if name.starts_with("produce-") => "false".into(),
            _ => "unsupported".into(),
        };
        Ok(Some(own.or_else(|| self.settings.written.get(name).cloned()).unwrap_or_else(default)))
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
        let value = match (key.text(), self.session.answer()) {
            (":name", _) => string_literal("cyclad"),
            (":version", _) => string_literal(env!("CARGO_PKG_VERSION")),
            (":authors", _) => string_literal("The Cyclad developers"),
            (":error-behavior", _) => "continued-execution".into(),
            (":assertion-stack-levels", _) => self.session.depth().to_string(),
            (":reason-unknown", Some(Answer::Unknown(stop))) => stop.reason().into(),
            // Why3 asks after every query.
            (":reason-unknown", _) => string_literal(""),
            (":all-statistics", _) => return Ok(Some(self.statistics())),
            _ => return Ok(Some("unsupported".into())),
        };
        Ok(Some(format!("({} {value})", key.text())))
    }
}
