//! The tests of the product as its users meet it, in one binary to keep linking short.

mod analytic;
mod api;
mod clients;
mod command;
mod differential;
mod docs;
mod exact;
mod files;
mod formulas;
mod generator;
mod imports;
mod integers;
mod layout;
mod limits;
mod log;
mod mixed;
mod parts;
mod proofs;
mod protocol;
mod semantics;
mod sets;
mod subcommands;
mod theories;
mod verifiers;
mod z3_commands;

struct Run {
    output: String,
    /// What was printed on stderr.
    notes: String,
    status: i32,
}

fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let output = assert_cmd::Command::new(env!("CARGO_BIN_EXE_cyclad"))
        .args(arguments)
        .write_stdin(input.as_ref())
        .timeout(std::time::Duration::from_secs(600))
        .output()
        .unwrap();
    Run {
        output: String::from_utf8(output.stdout).unwrap().trim_end().into(),
        notes: String::from_utf8_lossy(&output.stderr).into(),
        status: output.status.code().expect("no signal ends the command"),
    }
}

/// The command's output and exit status. Only bad usage and a subcommand's notes may be on stderr.
fn cyclad(arguments: &[&str], input: impl AsRef<[u8]>) -> (String, i32) {
    let Run { output, notes, status } = run(arguments, input);
    let has_subcommand = arguments.iter().any(|word| ["qe", "cad", "triangularize", "split"].contains(word));
    if has_subcommand && status == 0 {
        let is_note = |line: &str| line.starts_with("note: ") || line.starts_with("no result: ");
        assert!(notes.lines().all(is_note), "{notes}");
        assert_eq!(output == "unknown", notes.contains("no result: "), "{notes}");
    } else {
        assert_eq!(status == 2, !notes.is_empty(), "{notes}");
    }
    (output, status)
}

/// The replies to a script, with single spaces between words.
fn replies(script: &str) -> String {
    cyclad::Interpreter::new().run(script).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// No engine decides this within minutes.
const HARD: &str = "benchmarks/open/thirteen-spheres.smt2";
