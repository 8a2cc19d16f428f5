//! The flags that clients give to Z3 and cvc5.

use std::ffi::OsString;
use std::path::Path;
use std::time::Duration;

use super::arguments::deadline;
use crate::smtlib::{Interpreter, RealFormat, Support};

#[derive(Default)]
pub(super) struct Z3Flags {
    is_used: bool,
    pub prints_statistics: bool,
    settings: Vec<(String, String)>,
}

/// Takes out the words in Z3's style, which no argument parser reads.
pub(super) fn take_z3_flags(words: Vec<OsString>) -> (Vec<OsString>, Z3Flags) {
    let (mut rest, mut flags) = (Vec::<OsString>::new(), Z3Flags::default());
    let has_subcommand =
        words.iter().any(|word| ["cad", "qe", "triangularize", "split"].iter().any(|name| word == name));
    for word in words {
        let text = word
            .to_str()
            .filter(|_| !has_subcommand && rest.last().is_some_and(|last| last != "--set"))
            .unwrap_or_default();
        let is_setting = !text.starts_with('-')
            && !text.contains('/')
            && !text.ends_with(".smt2")
            && text.contains('=')
            && !Path::new(text).exists();
        match (text, text.split_once(if is_setting { '=' } else { ':' })) {
            ("-in" | "-smt2" | "-nw" | "-model", _) | (_, Some(("-v", _))) => {}
            ("-st", _) => flags.prints_statistics = true,
            ("-version", _) => rest.push("--version".into()),
            (_, Some((name, value))) if is_setting || matches!(name, "-T" | "-t" | "-memory") => {
                flags.settings.push((name.into(), value.into()))
            }
            _ => {
                rest.push(word);
                continue;
            }
        }
        flags.is_used = true;
    }
    (rest, flags)
}

impl Z3Flags {
    /// Z3's own parameters are passed over in silence, but for those that would change a result.
    pub fn apply(&self, interpreter: &mut Interpreter) -> Result<(), String> {
        if self.is_used {
            interpreter.settings.real_format = RealFormat::RootObj;
        }
        for (name, value) in &self.settings {
            let number = || value.parse::<u64>().map_err(|_| format!("{name} takes a whole number, not {value}"));
            let limits = &mut interpreter.session.limits;
            // In a parameter, though not in a flag, Z3 ignores case.
            let spelling = if name.starts_with('-') { name.clone() } else { name.to_ascii_lowercase() };
            match spelling.as_str() {
                "-T" => limits.deadline = deadline(Duration::from_secs(number()?)),
                "-memory" => limits.megabytes = Some(number()?).filter(|&megabytes| megabytes > 0),
                "-t" => _ = interpreter.set("timeout", value)?,
                "smtlib2_compliant" => _ = interpreter.set("print-success", value)?,
                parameter => {
                    if interpreter.set(parameter, value)? == Support::Refused {
                        return Err(format!("{name}={value} is unsupported"));
                    }
                }
            }
        }
        Ok(())
    }
}

#[derive(clap::Args)]
pub(super) struct Cvc5Flags {
    #[arg(long, short = 'L', hide = true, value_parser = ["smt2", "smt2.6", "smt", "smtlib", "smtlib2", "smtlib2.6", "auto"])]
    lang: Option<String>,
    /// Flags that ask for what Cyclad always does
    #[arg(long, short, short_aliases = ['q', 'm'], hide = true, action = clap::ArgAction::Count)]
    #[arg(aliases = ["quiet", "interactive", "no-interactive", "produce-models", "produce-unsat-cores", "produce-unsat-assumptions"])]
    incremental: u8,
    #[arg(long, hide = true)]
    print_success: bool,
    #[arg(long, hide = true)]
    tlimit: Option<u64>,
    #[arg(long, hide = true)]
    tlimit_per: Option<String>,
    #[arg(long, hide = true)]
    rlimit_per: Option<String>,
}

impl Cvc5Flags {
    pub fn apply(&self, interpreter: &mut Interpreter) -> Result<(), String> {
        if let Some(milliseconds) = self.tlimit {
            interpreter.session.limits.deadline = deadline(Duration::from_millis(milliseconds));
        }
        let print_success = self.print_success.then(|| "true".to_owned());
        for (name, value) in
            [("tlimit-per", &self.tlimit_per), ("rlimit-per", &self.rlimit_per), ("print-success", &print_success)]
        {
            value.iter().try_for_each(|value| interpreter.set(name, value).map(drop))?;
        }
        Ok(())
    }
}
