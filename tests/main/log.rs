//! What `RUST_LOG` prints, and that it changes nothing else.

use std::time::Duration;

/// Six points do not fit on a circle at distances above its radius. No simplification sees that.
fn crowded_circle() -> String {
    let mut script = String::new();
    for point in 0..6 {
        script += &format!("(declare-const x{point} Real) (declare-const y{point} Real)");
        script += &format!("(assert (= (+ (* x{point} x{point}) (* y{point} y{point})) 1))");
        for other in 0..point {
            script += &format!("(assert (< (+ (* x{point} x{other}) (* y{point} y{other})) 0.5))");
        }
    }
    script + "(check-sat) (get-info :all-statistics)"
}

struct Logged {
    /// The replies, without the statistics that differ from run to run.
    replies: Vec<String>,
    log: String,
}

fn run_at(level: &str, arguments: &[&str]) -> Logged {
    let output = assert_cmd::Command::new(env!("CARGO_BIN_EXE_cyclad"))
        .args(["--rlimit-per=50000000"])
        .args(arguments)
        .env("RUST_LOG", level)
        .write_stdin(crowded_circle())
        .timeout(Duration::from_secs(600))
        .output()
        .unwrap();
    let is_repeatable = |line: &&str| !["time", "seconds", "memory"].iter().any(|word| line.contains(word));
    let replies = String::from_utf8(output.stdout).unwrap();
    Logged {
        replies: replies.lines().filter(is_repeatable).map(String::from).collect(),
        log: String::from_utf8(output.stderr).unwrap(),
    }
}

#[test]
fn info_tells_the_course_of_a_query_in_order() {
    let log = run_at("info", &[]).log;
    let mut rest = log.as_str();
    for step in ["query 1: 21 assertions", "after lowering", "before", "simplification", "shape", "starts", "query 1"] {
        let place = rest.find(step).unwrap_or_else(|| panic!("no `{step}` in its place in\n{log}"));
        rest = &rest[place + step.len()..];
    }
    assert!(!log.contains("conflict"), "{log}");
}

#[test]
fn trace_shows_conflicts_and_lemmas() {
    let log = run_at("trace", &["--engine", "mcsat"]).log;
    assert!(log.contains("conflict"), "{log}");
    assert!(log.contains("lemma"), "{log}");
}

#[test]
fn the_log_changes_neither_the_replies_nor_the_counted_work() {
    let silent = run_at("off", &[]);
    assert_eq!(silent.log, "");
    assert!(silent.replies.iter().any(|line| line.contains(":solver.work")));
    assert_eq!(run_at("trace", &[]).replies, silent.replies);
}
