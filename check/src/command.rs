//! The command line of `cyclad-check`.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Read, Write};

use crate::checker::Checker;
use crate::encoding::decode;
use crate::model::check_model;
use crate::refusal::{Checked, Refusal};
use crate::script::Script;
use crate::sexp::{Kind, Lexer};

const HELP: &str = "\
Checks an SMT solver's answer against its SMT-LIB script.

Usage: cyclad-check FILE PROOF [--exact]
       cyclad-check --model FILE MODEL [--query N]

Options:
      --exact    Check facts about polynomials exactly, not at random points; slower
      --model    Check the reply to (get-model) in place of a certificate
      --query N  The query that the model answers, counted from 1
                 [default: the one before the first get-model, else the last]
  -h, --help     Print this help
  -V, --version  Print the version

One of the two files may be -, for standard input.
Prints `valid` with exit status 0, or `invalid: ` and the cause with status 1.
Bad usage or a file that cannot be read gives status 2.";

/// Offsets within a text have 32 bits.
const MOST_BYTES: u64 = u32::MAX as u64;
/// So much of a file is looked at before the rest is read.
const HEAD_BYTES: u64 = 1 << 16;
/// How many refuted queries are listed by number.
const MOST_LISTED: usize = 20;

enum Failure {
    Invalid(Refusal),
    /// Nothing could be checked.
    Trouble(String),
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Invalid(refusal)
    }
}

#[derive(Default)]
struct Request {
    files: Vec<OsString>,
    is_exact: bool,
    is_model: bool,
    query: Option<u64>,
    /// The help or the version, to print in place of a check.
    notice: Option<&'static str>,
}

/// Runs `cyclad-check` with these arguments, which do not include the program's name. Returns the exit status.
pub fn run(arguments: Vec<OsString>) -> u8 {
    run_with(arguments, &mut io::stdout(), &mut io::stderr())
}

/// The status tells the verdict even if nobody reads the output, so a failed write is passed over.
fn run_with(arguments: Vec<OsString>, output: &mut dyn Write, notes: &mut dyn Write) -> u8 {
    let (status, _written) = match parse(arguments).and_then(|request| serve(&request, notes)) {
        Ok(reply) => (0, writeln!(output, "{reply}")),
        Err(Failure::Invalid(refusal)) => (1, writeln!(output, "invalid: {refusal}")),
        Err(Failure::Trouble(cause)) => (2, writeln!(notes, "cyclad-check: {cause}")),
    };
    status
}

fn misuse(cause: &str) -> Failure {
    Failure::Trouble(format!("{cause}; see cyclad-check --help"))
}

fn parse(arguments: Vec<OsString>) -> Result<Request, Failure> {
    let mut request = Request::default();
    let mut arguments = arguments.into_iter();
    while let Some(argument) = arguments.next() {
        match &*argument.to_string_lossy() {
            "-h" | "--help" => request.notice = Some(HELP),
            "-V" | "--version" => request.notice = Some(concat!("cyclad-check ", env!("CARGO_PKG_VERSION"))),
            "--exact" => request.is_exact = true,
            "--model" => request.is_model = true,
            "--query" => request.query = Some(query_number(&arguments.next().unwrap_or_default().to_string_lossy())?),
            "--" => request.files.extend(arguments.by_ref()),
            flag if flag.starts_with("--query=") => request.query = Some(query_number(&flag["--query=".len()..])?),
            flag if flag.starts_with('-') && flag != "-" => return Err(misuse(&format!("unknown option {flag}"))),
            _ => request.files.push(argument.clone()),
        }
    }
    Ok(request)
}

fn query_number(text: &str) -> Result<u64, Failure> {
    text.parse().ok().filter(|&number| number > 0).ok_or_else(|| misuse("--query takes a number from 1 up"))
}

/// What to print if all is well.
fn serve(request: &Request, notes: &mut dyn Write) -> Result<&'static str, Failure> {
    if let Some(notice) = request.notice {
        return Ok(notice);
    }
    let [script, answer] = &request.files[..] else {
        return Err(misuse("expected two files: a script, and its certificate or model"));
    };
    if script == "-" && answer == "-" {
        return Err(misuse("only one of the two files can be standard input"));
    }
    if request.query.is_some() && !request.is_model {
        return Err(misuse("--query goes with --model; a certificate names its own queries"));
    }
    let script = read(script, "the script", opens_like_text)?;
    if request.is_model {
        check_model(&script, &read(answer, "the model", opens_like_text)?, request.query)?;
    } else {
        let certificate = read(answer, "the certificate", opens_like_certificate)?;
        let mut checker = Checker::new().exact(request.is_exact);
        checker.feed(&script);
        note_other_queries(&script, &checker.check(&certificate)?, notes);
    }
    Ok("valid")
}

fn note_other_queries(text: &[u8], refuted: &[u64], notes: &mut dyn Write) {
    let mut script = Script::default();
    script.feed(text);
    let count = script.outline().queries;
    if count > refuted.len() as u64 {
        let listed: Vec<String> = refuted.iter().take(MOST_LISTED).map(u64::to_string).collect();
        let more = if refuted.len() > MOST_LISTED { ", ..." } else { "" };
        let which = listed.join(", ") + more;
        let _ = writeln!(notes, "cyclad-check: refuted {} of the script's {count} queries: {which}", refuted.len());
    }
}

/// Reads a whole file, unless its size or its first bytes show that it cannot be `what` it should.
fn read(path: &OsStr, what: &str, check_head: fn(&str) -> Checked) -> Result<Vec<u8>, Failure> {
    let unreadable = |error: io::Error| Failure::Trouble(format!("cannot read {}: {error}", path.display()));
    let too_large = || Failure::Invalid(Refusal::new(format!("{what} is larger than 4 GB")));
    let mut known_size = 0;
    let mut input: Box<dyn Read> = Box::new(io::stdin());
    if path != "-" {
        let file = File::open(path).map_err(unreadable)?;
        known_size = file.metadata().map_err(unreadable)?.len();
        input = Box::new(file);
    }
    let mut bytes = Vec::new();
    input.by_ref().take(HEAD_BYTES).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 == HEAD_BYTES {
        decode(&bytes).and_then(|head| check_head(&head)).map_err(|refusal| refusal.within(what))?;
        if known_size > MOST_BYTES {
            return Err(too_large());
        }
        bytes.try_reserve_exact(known_size as usize).map_err(|error| unreadable(error.into()))?;
        input.take(MOST_BYTES).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    if bytes.len() as u64 > MOST_BYTES { Err(too_large()) } else { Ok(bytes) }
}

fn opens_like_text(head: &str) -> Checked {
    Lexer::new(head).token().map(drop)
}

/// The head may end anywhere, so a token that reaches its end shows nothing.
fn opens_like_certificate(head: &str) -> Checked {
    let mut lexer = Lexer::new(head);
    if lexer.peek()?.word() == "unsat" {
        lexer.token()?;
    }
    for expected in ["(", "cyclad-proof"] {
        let token = lexer.token()?;
        let may_be_cut = token.kind == Kind::End || head.len() - token.offset() <= "cyclad-proof".len();
        if token.written() != expected && !may_be_cut {
            return Err(token.refusal("expected (cyclad-proof 1 ...)"));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests;
