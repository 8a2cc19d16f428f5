//! The tests of the product as its users meet it, in one binary to keep linking short.

mod api;
mod clients;
mod command;
mod differential;
mod docs;
mod files;
mod generator;
mod layout;
mod limits;
mod protocol;
mod sets;
mod subcommands;

/// The command's output and exit status. It must print nothing on stderr, but for bad usage.
fn cyclad(arguments: &[&str], input: impl AsRef<[u8]>) -> (String, i32) {
    let output = assert_cmd::Command::new(env!("CARGO_BIN_EXE_cyclad"))
        .args(arguments)
        .write_stdin(input.as_ref())
        .output()
        .unwrap();
    let status = output.status.code().expect("no signal ends the command");
    assert_eq!(status == 2, !output.stderr.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    (String::from_utf8(output.stdout).unwrap().trim_end().into(), status)
}

/// The replies to a script, with single spaces between words.
fn replies(script: &str) -> String {
    cyclad::Interpreter::new().run(script).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// No engine decides this within minutes.
const HARD: &str = "benchmarks/open/thirteen-spheres.smt2";
