//! `cyclad register-why3`: adds this program to the provers in Why3's configuration.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::failure::Failure;

const DRIVER: &str = include_str!("../../integrations/why3/cyclad.drv");
/// Why3 ignores a configuration without its magic number.
const EMPTY_CONFIGURATION: &str = "[main]\nmagic = 14\n";
const NAME_LINE: &str = "name = \"Cyclad\"";

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Why3's configuration; the driver is written beside it [default: $WHY3CONFIG, or ~/.why3.conf]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

/// `invocation` is the first word of the command line.
pub(super) fn run(arguments: &Arguments, invocation: &Path) -> Result<String, Failure> {
    let file = arguments.config.clone().or_else(usual_configuration);
    let file = absolute(&file.ok_or_else(|| "there is no home folder; give --config".to_owned())?)?;
    let driver = file.with_extension("cyclad.drv");
    let section = prover_section(&program(invocation)?, &driver)?;
    let old = match fs::read_to_string(&file) {
        Ok(text) if !text.trim().is_empty() => text,
        Err(error) if error.kind() != ErrorKind::NotFound => {
            return Err(format!("cannot read {}: {error}", file.display()).into());
        }
        _ => EMPTY_CONFIGURATION.into(),
    };
    let new = format!("{}\n\n{section}", without_cyclad(&old).trim_end());
    fs::write(&driver, DRIVER).map_err(|error| Failure::cannot_write(&driver, &error))?;
    fs::write(&file, new).map_err(|error| Failure::cannot_write(&file, &error))?;
    Ok(format!("Cyclad is registered in {}. Try: why3 prove -P cyclad FILE", file.display()))
}

fn usual_configuration() -> Option<PathBuf> {
    env::var_os("WHY3CONFIG").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".why3.conf")))
}

fn absolute(path: &Path) -> Result<PathBuf, String> {
    std::path::absolute(path).map_err(|error| format!("cannot find {}: {error}", path.display()))
}

/// The file that the shell has started. The running executable would not do: in the Python package it is Python.
fn program(invocation: &Path) -> Result<PathBuf, String> {
    if invocation.components().count() > 1 {
        return absolute(invocation);
    }
    let folders = env::var_os("PATH").unwrap_or_default();
    let found = env::split_paths(&folders).map(|folder| folder.join(invocation)).find(|file| file.is_file());
    absolute(&found.ok_or_else(|| format!("{} is not on the path", invocation.display()))?)
}

fn prover_section(program: &Path, driver: &Path) -> Result<String, String> {
    let program = plain_text(program)?;
    let driver = plain_text(driver)?;
    let version = env!("CARGO_PKG_VERSION");
    Ok(format!(
        "[prover]\n\
         command = \"'{program}' --timeout %t --memory %m %f\"\n\
         driver = \"{driver}\"\n\
         {NAME_LINE}\n\
         shortcut = \"cyclad\"\n\
         version = \"{version}\"\n"
    ))
}

/// The path, unless it has a character that means something else in Why3's strings or commands.
fn plain_text(path: &Path) -> Result<&str, String> {
    let text = path.to_str().filter(|text| !text.contains(['"', '\'', '\\', '%', '\n']));
    text.ok_or_else(|| format!("Why3 cannot be given the path {}, for a special character in it", path.display()))
}

/// The configuration without the sections of earlier registrations.
fn without_cyclad(configuration: &str) -> String {
    let mut sections = vec![String::new()];
    for line in configuration.split_inclusive('\n') {
        match sections.last_mut() {
            Some(section) if !line.starts_with('[') => *section += line,
            _ => sections.push(line.into()),
        }
    }
    sections.retain(|section| !(section.starts_with("[prover]") && section.lines().any(|line| line == NAME_LINE)));
    sections.concat()
}
