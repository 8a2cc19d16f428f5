//! What the command says about itself: `help`, shell completions and the man page.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

#[derive(clap::Args)]
#[group(id = "manual")]
pub(super) struct Flags {
    /// Print the script that completes words in this shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<Shell>,
    /// Print the man page
    #[arg(long, exclusive = true)]
    man: bool,
}

impl Flags {
    /// `None` if neither is given.
    pub fn text(&self, command: fn() -> Command) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        if let Some(shell) = self.completions {
            clap_complete::generate(shell, &mut command(), "cyclad", &mut text);
        } else if self.man {
            write_man_page(&command(), &mut text).expect("a vector takes all");
        }
        (!text.is_empty()).then_some(text)
    }
}

/// One page, with a section for the flags of each subcommand.
fn write_man_page(command: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let man = Man::new(command.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    man.render_options_section(page)?;
    for subcommand in command.get_subcommands() {
        let mut section = Vec::new();
        Man::new(subcommand.clone()).render_options_section(&mut section)?;
        let about = subcommand.get_about().map(ToString::to_string).unwrap_or_default();
        let heading = format!(".SH \"CYCLAD {}\"\n{about}.", subcommand.get_name().to_uppercase());
        page.write_all(String::from_utf8_lossy(&section).replace(".SH OPTIONS", &heading).as_bytes())?;
    }
    let options = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    writeln!(page, ".SH SETTINGS\n.nf\n{options}\n.fi")
}

/// `cyclad help cad` means `cyclad cad --help`, unless a script has the name `help`.
pub(super) fn with_help_as_flag(mut words: Vec<OsString>) -> Vec<OsString> {
    if words.get(1).is_some_and(|word| word == "help") && !Path::new("help").is_file() {
        words.remove(1);
        words.push("--help".into());
    }
    words
}
