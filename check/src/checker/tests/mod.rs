//! Scripts and certificates as text.

mod format;
mod limits;
mod rules;
mod seeded;
mod theories;
mod translation;

use super::Checker;

/// In a table, in place of a cause: all steps hold.
const HOLDS: &str = "does not give the empty clause";

const DECLARATIONS: &str = "(declare-const x Real) (declare-const y Real) (declare-const z Real)
    (declare-const a Bool) (declare-const b Bool) (declare-const c Bool)";
const NAMES: &str = "(real x0 x) (real x1 y) (real x2 z) (bool b0 a) (bool b1 b) (bool b2 c)";

fn check(script: &str, certificate: &str) -> Result<Vec<u64>, String> {
    let mut checker = Checker::new();
    checker.feed(script.as_bytes());
    checker.check(certificate.as_bytes()).map_err(|refusal| refusal.to_string())
}

/// What is said of steps that follow `NAMES`, for a script with `DECLARATIONS` and these commands.
fn verdict(commands: &str, steps: &str) -> String {
    let script = format!("{DECLARATIONS} {commands} (check-sat)");
    match check(&script, &format!("(cyclad-proof 1 (query 1) {NAMES}\n{steps}\n)")) {
        Ok(_) => "valid".into(),
        Err(message) => message,
    }
}

#[track_caller]
fn assert_verdict(commands: &str, steps: &str, cause: &str) {
    let verdict = verdict(commands, steps);
    assert!(verdict.contains(cause), "{commands:.300}\n{steps:.600}\nwanted: {cause}\ngot: {verdict}");
}

/// Each row has steps that follow the common ones, and a part of what is said of them.
#[track_caller]
fn assert_table(commands: &str, common: &str, rows: &[(&str, &str)]) {
    for (steps, cause) in rows {
        assert_verdict(commands, &format!("{common} {steps}"), cause);
    }
}
