//! Limits end a query with their reason and leave the solver usable; extreme input does no harm.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::{HARD, cyclad, replies};

fn hard_then_easy() -> String {
    format!(
        "(push){}(get-info :reason-unknown)(assert (> (* x0 x0) 1))(check-sat)",
        std::fs::read_to_string(HARD).unwrap()
    )
}

#[test]
fn each_limit_gives_its_reason() {
    let table = [
        ("--timeout=0.2", "timeout"),
        ("-t:200", "timeout"),
        ("--rlimit-per=50000000", "resourceout"),
        ("--memory=1", "memout"),
    ];
    for (flag, reason) in table {
        assert!(
            cyclad(&[flag], hard_then_easy()).0.starts_with(&format!("unknown\n(:reason-unknown {reason})\n")),
            "{flag}"
        );
    }
    assert!(cyclad(&["--rlimit-per=50000000"], hard_then_easy()).0.ends_with("\nunsat"));
    assert_eq!(cyclad(&["cad", HARD, "--timeout", "0.2"], ""), ("unknown".into(), 0));
}

#[test]
fn an_interrupt_ends_only_the_running_query() {
    let mut child =
        Command::new(env!("CARGO_BIN_EXE_cyclad")).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(hard_then_easy().as_bytes()).unwrap();
    // A query is running once there are workers.
    while std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count() < 3 {
        std::thread::yield_now();
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let lines: Vec<String> = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap).collect();
    assert_eq!(lines, ["unknown", "(:reason-unknown interrupted)", "unsat"]);
    assert!(child.wait().unwrap().success());
}

#[test]
fn deep_nesting_needs_no_stack() {
    for (open, close) in [("(+ 1 ", ")"), ("(- (- ", "))"), ("(let ((x (+ x 1))) ", ")")] {
        let term = format!("{}x{}", open.repeat(100_000), close.repeat(100_000));
        assert_eq!(replies(&format!("(declare-const x Real)(assert (< {term} x))(check-sat)")), "unsat");
    }
    assert!(cyclad(&["qe", "-e", &"(".repeat(100_000)], "").0.contains("nested 400 deep at most"));
}

#[test]
fn growth_past_the_limits_is_refused_or_answered() {
    let chain = |operator: &str, start: &str| {
        format!("(let ((t {start})) {}(< t 0){}", format!("(let ((t ({operator} t t))) ").repeat(100), ")".repeat(101))
    };
    let answer =
        |formula: String| replies(&format!("(declare-const x Real)(assert (> x 1))(assert {formula})(check-sat)"));
    assert_eq!(answer(chain("+", "x")), "unsat");
    assert_eq!(answer(chain("*", "x")), "unknown");
    assert_eq!(answer(chain("*", "3")), "unknown");
    assert!(answer("(< (^ x 4000000000) 0)".into()).ends_with("an exponent may be 65536 at most\") unknown"));
}
