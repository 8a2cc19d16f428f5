//! The flags that clients give to Z3 and cvc5.

use std::ffi::OsString;
use std::path::Path;
use std::time::Duration;

use super::time_limit::deadline;
use crate::smtlib::{Interpreter, RealFormat, Support};

const SUBCOMMANDS: [&str; 5] = ["cad", "qe", "triangularize", "split", "register-why3"];
/// Their values may look like a parameter of Z3's.
const FLAGS_WITH_TEXT: [&str; 5] = ["--set", "-e", "--expression", "--minimize", "--maximize"];

#[derive(Default)]
pub(super) struct Z3Flags {
    /// A client that gives any of them expects numbers in Z3's notation.
    is_used: bool,
    pub prints_statistics: bool,
    settings: Vec<Z3Setting>,
}

/// A flag with a value, such as `-T:10`, or a parameter, such as `timeout=500`.
struct Z3Setting {
    name: String,
    value: String,
}

enum Z3Word {
    Ignored,
    Statistics,
    Version,
    Setting(Z3Setting),
}

/// Takes out the words in Z3's style, which no argument parser reads, and returns the rest too.
pub(super) fn take_z3_flags(words: Vec<OsString>) -> (Vec<OsString>, Z3Flags) {
    let mut flags = Z3Flags::default();
    if words.iter().any(|word| SUBCOMMANDS.iter().any(|name| word == name)) {
        return (words, flags);
    }
    let mut rest: Vec<OsString> = Vec::new();
    for word in words {
        // The first word is the program's name.
        let is_taken = rest.last().is_none_or(|last| FLAGS_WITH_TEXT.iter().any(|flag| last == flag));
        let z3_word = if is_taken { None } else { word.to_str().and_then(Z3Word::parse) };
        flags.is_used |= z3_word.is_some();
        match z3_word {
            None => rest.push(word),
            Some(Z3Word::Ignored) => {}
            Some(Z3Word::Statistics) => flags.prints_statistics = true,
            Some(Z3Word::Version) => rest.push("--version".into()),
            Some(Z3Word::Setting(setting)) => flags.settings.push(setting),
        }
    }
    (rest, flags)
}

impl Z3Word {
    fn parse(word: &str) -> Option<Self> {
        let setting = |name: &str, value: &str| Self::Setting(Z3Setting { name: name.into(), value: value.into() });
        if is_z3_parameter(word) {
            return word.split_once('=').map(|(name, value)| setting(name, value));
        }
        match word {
            "-in" | "-smt2" | "-nw" => Some(Self::Ignored),
            "-model" => Some(setting("dump_models", "true")),
            "-st" => Some(Self::Statistics),
            "-version" => Some(Self::Version),
            _ => match word.split_once(':')? {
                ("-v", _) => Some(Self::Ignored),
                (name @ ("-T" | "-t" | "-memory"), value) => Some(setting(name, value)),
                _ => None,
            },
        }
    }
}

/// Whether the word is `name=value`, and neither a flag nor a file.
fn is_z3_parameter(word: &str) -> bool {
    let is_file = || word.contains('/') || word.ends_with(".smt2") || Path::new(word).exists();
    word.contains('=') && !word.starts_with('-') && !is_file()
}

impl Z3Flags {
    pub fn apply(&self, interpreter: &mut Interpreter) -> Result<(), String> {
        if self.is_used {
            interpreter.settings.real_format = RealFormat::RootObj;
        }
        self.settings.iter().try_for_each(|setting| setting.apply(interpreter))
    }
}

impl Z3Setting {
    /// Z3's own parameters are passed over in silence, but for those that would change a result.
    fn apply(&self, interpreter: &mut Interpreter) -> Result<(), String> {
        let Self { name, value } = self;
        let number = || value.parse::<u64>().map_err(|_| format!("{name} takes a whole number, not {value}"));
        let limits = &mut interpreter.session.limits;
        // In a parameter, though not in a flag, Z3 ignores case.
        let spelling = if name.starts_with('-') { name.clone() } else { name.to_ascii_lowercase() };
        match spelling.as_str() {
            "-T" => limits.deadline = deadline(Duration::from_secs(number()?)),
            "-memory" => limits.megabytes = Some(number()?).filter(|&megabytes| megabytes > 0),
            "-t" => {
                interpreter.set("timeout", value)?;
            }
            "smtlib2_compliant" => {
                interpreter.set("print-success", value)?;
            }
            parameter => {
                if interpreter.set(parameter, value)? == Support::Refused {
                    return Err(format!("{name}={value} is unsupported"));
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
        if let Some(milliseconds) = &self.tlimit_per {
            interpreter.set("tlimit-per", milliseconds)?;
        }
        if let Some(work) = &self.rlimit_per {
            interpreter.set("rlimit-per", work)?;
        }
        if self.print_success {
            interpreter.set("print-success", "true")?;
        }
        Ok(())
    }
}
