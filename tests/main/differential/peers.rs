//! Other solvers, run as commands.

use std::time::Duration;

use super::judge::{Opinion, Verdict};
use crate::generator::{Command, Problem};

/// For a peer that overruns its own limit.
const PATIENCE: Duration = Duration::from_secs(20);

/// One opinion for each query that the peer got to, and none if it refused a command.
pub fn ask(peer: &str, problem: &Problem) -> Vec<Opinion> {
    // Their optima of nonlinear problems are not exact.
    if problem.commands.iter().any(|command| matches!(command, Command::Optimize(_))) {
        return Vec::new();
    }
    let script = problem.to_string();
    let logic = if script.contains("(exists") || script.contains("(forall") { "NRA" } else { "QF_NRA" };
    let words: Vec<&str> = peer.split_whitespace().collect();
    let output = assert_cmd::Command::new(words[0])
        .args(&words[1..])
        .write_stdin(format!("(set-logic {logic})\n{script}"))
        .timeout(PATIENCE)
        .output()
        .unwrap_or_else(|error| panic!("cannot run {peer}: {error}"));
    let replies = String::from_utf8_lossy(&output.stdout);
    if replies.contains("error") {
        return Vec::new();
    }
    let opinion = |reply| {
        let verdict = match reply {
            "sat" => Verdict::Sat,
            "unsat" => Verdict::Unsat,
            _ => Verdict::Unknown,
        };
        Opinion { answer: verdict.into(), transcript: format!("{script}; {peer} says {reply}\n") }
    };
    replies.lines().map(opinion).collect()
}
