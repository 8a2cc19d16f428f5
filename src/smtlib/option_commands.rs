//! `set-option`, `get-option` and `get-info`.

use std::time::Duration;

use super::interpreter::{Interpreter, Reply, unsupported};
use super::settings::Channel;
use super::sexp::{Kind, Sexp, string_literal, whole_number};
use super::z3_options::{Support, foreign_support, z3_spelling};
use crate::solver::{Answer, Priority};

/// A higher precision is cut down to this, which bounds the work and the text of one value.
const MOST_DECIMAL_PLACES: u64 = 100_000;

/// Options that change nothing here: models, cores and the like are always to be had.
const INERT_SWITCHES: [&str; 9] = [
    "produce-models",
    "produce-unsat-cores",
    "produce-unsat-assumptions",
    "produce-assignments",
    "incremental",
    "smtlib2_compliant",
    "auto-config",
    "auto_config",
    "model",
];

fn is_switch(name: &str) -> bool {
    INERT_SWITCHES.contains(&name)
}

/// The value given to an option, with the option's name for messages.
struct OptionValue<'a> {
    name: &'a str,
    text: &'a str,
}

impl OptionValue<'_> {
    fn expected(&self, what: &str) -> String {
        format!("{} takes {what}, not {}", self.name, self.text)
    }

    fn switch(&self) -> Result<bool, String> {
        self.text.parse().map_err(|_| self.expected("true or false"))
    }

    fn number(&self) -> Result<u64, String> {
        whole_number(self.text).ok_or_else(|| self.expected("a whole number"))
    }

    /// Clients write 0 or 2^32 - 1 for no limit.
    fn limit(&self) -> Result<Option<u64>, String> {
        let limit = self.number()?;
        Ok((limit != 0 && limit != u64::from(u32::MAX)).then_some(limit))
    }
}

impl Interpreter {
    /// Sets an option by its SMT-LIB name, without the colon.
    pub fn set(&mut self, name: &str, value: &str) -> Result<Support, String> {
        if self.session.options.get(name).is_some() {
            self.session.options.set(name, value)?;
            return Ok(Support::Honoured);
        }
        let is_in_scope = self.session.depth() > 0;
        let has_definitions = name.starts_with("global") && self.session.has_definitions();
        let value = OptionValue { name, text: value };
        let settings = &mut self.settings;
        let limits = &mut self.session.limits;
        match z3_spelling(name).as_str() {
            "print-success" => settings.prints_success = value.switch()?,
            "global-declarations" | "global-decls" => {
                let is_global = value.switch()?;
                if is_in_scope && is_global != settings.has_global_declarations {
                    return Err(format!("{name} cannot be changed while a scope is open"));
                }
                settings.has_global_declarations = is_global;
                self.error_effects.has_lost_global_definition |= is_global && has_definitions;
            }
            "opt.priority" => match value.text {
                "lex" => self.session.priority = Priority::Lexicographic,
                "box" => self.session.priority = Priority::Box,
                "pareto" => return Ok(Support::Refused),
                _ => return Err(value.expected("lex or box")),
            },
            "produce-assertions" | "interactive-mode" => settings.keeps_assertions = value.switch()?,
            "dump_models" | "dump-models" => settings.prints_models = value.switch()?,
            "produce-proofs" => self.session.keeps_proofs = value.switch()?,
            "pp.decimal" => settings.prints_decimals = value.switch()?,
            "pp.decimal_precision" => {
                settings.decimal_places = Some(value.number()?.clamp(1, MOST_DECIMAL_PLACES) as u32);
            }
            "real-format" => {
                let format = clap::ValueEnum::from_str(value.text, false);
                settings.real_format = format.map_err(|_| value.expected("smtcomp, root-obj, decimal"))?;
            }
            "timeout" | "tlimit-per" | "smt.timeout" | "opt.timeout" | "soft_timeout" => {
                limits.time = value.limit()?.map(Duration::from_millis);
            }
            "reproducible-resource-limit" | "rlimit" | "rlimit-per" => limits.work = value.limit()?,
            "memory" | "max_memory" | "memory_max_size" => limits.megabytes = value.limit()?,
            "random-seed" | "smt.random_seed" | "sat.random_seed" => self.session.options.set("seed", value.text)?,
            "regular-output-channel" => settings.channel = Channel::open(value.text)?,
            // The rest have no effect, but their values are checked.
            "diagnostic-output-channel" => {}
            "verbosity" => {
                value.number()?;
            }
            _ if is_switch(name) => {
                value.switch()?;
            }
            _ => return Ok(foreign_support(name)),
        }
        Ok(Support::Honoured)
    }

    pub(super) fn set_option(&mut self, command: Sexp) -> Reply {
        if let Ok([_, key]) = command.exactly("") {
            // The standard lets a solver's own options go without a value. None here does.
            return match self.option_value(key.key()?) {
                Some(_) => Err(command.fault("expected (set-option :NAME VALUE)")),
                None => unsupported(),
            };
        }
        let [_, key, value] = command.exactly("(set-option :NAME VALUE)")?;
        let name = key.key()?;
        if name.ends_with("-channel") && value.kind() == Kind::List {
            return Err(value.fault("expected a string"));
        }
        let text = if value.kind() == Kind::List { value.to_string() } else { value.text().into() };
        if self.set(name, &text).map_err(|cause| value.fault(cause))? != Support::Honoured {
            return unsupported();
        }
        let written = if is_switch(name) { text } else { value.to_string() };
        self.settings.written.insert(z3_spelling(name), written);
        Ok(None)
    }

    pub(super) fn get_option(&self, command: Sexp) -> Reply {
        let [_, key] = command.exactly("(get-option :NAME)")?;
        match self.option_value(key.key()?) {
            Some(value) => Ok(Some(value)),
            None => unsupported(),
        }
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
            "dump_models" | "dump-models" => settings.prints_models.to_string(),
            "produce-proofs" => self.session.keeps_proofs.to_string(),
            "pp.decimal" => settings.prints_decimals.to_string(),
            "pp.decimal_precision" => settings.decimal_places().to_string(),
            "real-format" => clap::ValueEnum::to_possible_value(&settings.real_format)?.get_name().into(),
            "opt.priority" if self.session.priority == Priority::Box => "box".into(),
            "opt.priority" => "lex".into(),
            "timeout" | "tlimit-per" | "smt.timeout" | "opt.timeout" | "soft_timeout" => {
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
        let mut entries = vec![format!(":queries {}", self.session.queries)];
        for (name, value) in self.session.statistics.entries() {
            if value > 0 {
                entries.push(format!(":{name} {value}"));
            }
        }
        format!("({})", entries.join("\n "))
    }

    pub(super) fn get_info(&self, command: Sexp) -> Reply {
        let [_, key] = command.exactly("(get-info :NAME)")?;
        let name = key.key()?;
        let value = match name {
            "name" => string_literal("cyclad"),
            "version" => string_literal(env!("CARGO_PKG_VERSION")),
            "authors" => string_literal("The Cyclad developers"),
            "error-behavior" => "continued-execution".into(),
            "assertion-stack-levels" => self.session.depth().to_string(),
            "reason-unknown" => match self.session.answer() {
                Some(Answer::Unknown(stop)) => {
                    self.certificates.withdrawal.as_deref().map_or_else(|| stop.reason().into(), string_literal)
                }
                // Why3 asks after every query.
                _ => string_literal(""),
            },
            "all-statistics" => return Ok(Some(self.statistics())),
            _ => return unsupported(),
        };
        Ok(Some(format!("(:{name} {value})")))
    }
}
