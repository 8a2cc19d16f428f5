//! The flags that all subcommands share.

use std::path::PathBuf;
use std::time::Duration;

use super::time_limit::{deadline, parse_seconds};
use super::{cad, clients, input, manual, proofs, solve, split, triangularize, why3};
use crate::options::Options;
use crate::smtlib::{Interpreter, RealFormat};
use crate::solver::Session;

/// An SMT solver for nonlinear real arithmetic. It reads SMT-LIB 2.6 and answers sat, with an
/// exact model, or unsat.
#[derive(clap::Parser)]
#[command(name = "cyclad", bin_name = "cyclad", version, after_help = format!("Options for --set:\n{}", Options::help()))]
#[command(args_override_self = true, disable_help_subcommand = true)]
pub(super) struct Arguments {
    /// The script; standard input if it is left out or is "-"
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub formula: solve::Arguments,
    #[command(flatten)]
    pub proofs: proofs::Flags,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub manual: manual::Flags,
    #[command(subcommand)]
    pub subcommand: Option<Subcommand>,
}

impl Arguments {
    /// Whether commands come from standard input.
    pub fn is_dialogue(&self) -> bool {
        let has_file = self.file.as_ref().is_some_and(|file| file.as_os_str() != "-");
        !has_file && self.subcommand.is_none() && self.formula.expression.is_none()
    }
}

#[derive(clap::Subcommand)]
pub(super) enum Subcommand {
    /// Decompose the solution set into cylindrical cells
    Cad(cad::Arguments),
    /// Print an equivalent formula without quantifiers
    Qe(input::Source),
    /// Decompose the solution set into regular semi-algebraic systems
    Triangularize(triangularize::Arguments),
    /// Write independent subproblems that together cover the input
    Split(split::Arguments),
    /// Add Cyclad to Why3's provers
    RegisterWhy3(why3::Arguments),
}

#[derive(clap::Args)]
pub(super) struct Common {
    /// What decides a query [default: auto]
    #[arg(long, global = true, value_parser = ["auto", "ccd", "mcsat", "linear", "intervals", "local"])]
    engine: Option<String>,
    /// Answer unknown once the whole run has taken this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// Answer unknown once the process holds this much memory
    #[arg(long, global = true, value_name = "MB")]
    memory: Option<u64>,
    /// How many engines run at once [default: 1]
    #[arg(long, global = true, value_name = "N")]
    threads: Option<String>,
    /// The seed of every random choice [default: 0]
    #[arg(long, global = true, value_name = "N")]
    seed: Option<String>,
    /// Allow the answer delta-sat: a box on which each comparison is off by this much at most
    #[arg(long, global = true, value_name = "DELTA")]
    precision: Option<String>,
    /// Set one of the options listed below
    #[arg(long, global = true, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// How real values are printed [default: smtcomp]
    #[arg(long, global = true, value_name = "FORMAT")]
    real_format: Option<RealFormat>,
    /// Print on stderr which engine answered, and where the work went
    #[arg(long, global = true)]
    pub stats: bool,
    /// Write each lemma of mcsat as a query that must be unsat
    #[arg(long, global = true, value_name = "DIR")]
    dump_lemmas: Option<PathBuf>,
    #[command(flatten)]
    cvc5: clients::Cvc5Flags,
}

impl Common {
    /// Cyclad's flags come last, so they override those in the style of other solvers.
    pub fn apply(&self, interpreter: &mut Interpreter) -> Result<(), String> {
        self.cvc5.apply(interpreter)?;
        self.set_options(&mut interpreter.session.options)?;
        self.set_limits(&mut interpreter.session);
        if let Some(format) = self.real_format {
            interpreter.settings.real_format = format;
        }
        Ok(())
    }

    fn set_options(&self, options: &mut Options) -> Result<(), String> {
        let flags =
            [("engine", &self.engine), ("threads", &self.threads), ("seed", &self.seed), ("delta", &self.precision)];
        for (name, value) in flags {
            if let Some(value) = value {
                options.set(name, value)?;
            }
        }
        for setting in &self.set {
            let Some((name, value)) = setting.split_once('=') else {
                return Err(format!("--set takes NAME=VALUE, not {setting}"));
            };
            options.set(name, value)?;
        }
        if let Some(folder) = &self.dump_lemmas {
            std::fs::create_dir_all(folder).map_err(|error| format!("cannot make {}: {error}", folder.display()))?;
            options.lemma_folder = Some(folder.clone());
        }
        Ok(())
    }

    fn set_limits(&self, session: &mut Session) {
        let limits = &mut session.limits;
        limits.owns_process = true;
        limits.deadline = self.timeout.and_then(deadline).or(limits.deadline);
        limits.megabytes = self.memory.filter(|&megabytes| megabytes > 0).or(limits.megabytes);
    }
}
