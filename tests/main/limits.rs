//! Limits end a query with their reason and leave the solver usable; extreme input does no harm.

use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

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
        let (output, _) = cyclad(&[flag], hard_then_easy());
        assert!(output.starts_with(&format!("unknown\n(:reason-unknown {reason})\n")), "{flag}");
    }
    assert!(cyclad(&["--rlimit-per=50000000"], hard_then_easy()).0.ends_with("\nunsat"));
    assert_eq!(cyclad(&["cad", HARD, "--timeout", "0.2"], ""), ("unknown".into(), 0));
}

/// Waits for something that is sure to come. The limit only keeps a failure from hanging.
fn eventually(what: &str, mut has_come: impl FnMut() -> bool) {
    let start = Instant::now();
    while !has_come() {
        assert!(start.elapsed() < Duration::from_secs(120), "{what} never came");
        std::thread::sleep(Duration::from_millis(1));
    }
}

/// The command with its input still open. It is killed when dropped.
struct Running {
    child: Child,
    lines: Lines<BufReader<ChildStdout>>,
}

impl Running {
    fn start(flags: &[&str], script: &str) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cyclad"));
        command.arg("--timeout=120").args(flags).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(script.as_bytes()).unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        Self { child, lines }
    }

    fn threads(&self) -> usize {
        std::fs::read_dir(format!("/proc/{}/task", self.child.id())).unwrap().count()
    }

    fn replies(&mut self, count: usize) -> Vec<String> {
        self.lines.by_ref().take(count).map(Result::unwrap).collect()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn an_interrupt_ends_only_the_running_query() {
    let mut running = Running::start(&[], &hard_then_easy());
    eventually("a race of engines", || running.threads() >= 3);
    Command::new("sh").args(["-c", &format!("kill -INT {}", running.child.id())]).status().unwrap();
    assert_eq!(running.replies(3), ["unknown", "(:reason-unknown interrupted)", "unsat"]);
    drop(running.child.stdin.take());
    assert!(running.child.wait().unwrap().success());
}

#[test]
fn an_interrupt_ends_a_run_on_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("two-queries.smt2");
    std::fs::write(&file, hard_then_easy()).unwrap();
    let mut running = Running::start(&[file.to_str().unwrap()], "");
    eventually("a race of engines", || running.threads() >= 4);
    Command::new("sh").args(["-c", &format!("kill -INT {}", running.child.id())]).status().unwrap();
    assert_eq!(running.replies(2), ["unknown"]);
    assert_eq!(running.child.wait().unwrap().code(), Some(130));
}

#[test]
fn no_worker_outlives_a_time_out() {
    let mut running = Running::start(&["-t:300", "--threads=2"], &std::fs::read_to_string(HARD).unwrap());
    assert_eq!(running.replies(1), ["unknown"]);
    eventually("the end of the workers", || running.threads() == 1);
}

/// Its expansion has 800,000 terms with coefficients of up to 60 words.
const BULKY: &str = "(declare-const u Real)(declare-const v Real)\
    (assert (exists ((w Real)) (< (^ (+ u v w 1000) 170) (- 1))))(check-sat)(get-info :reason-unknown)";

#[test]
fn a_memout_does_not_stick() {
    let small = std::fs::read_to_string("benchmarks/five-circles.smt2").unwrap();
    let round = format!("{BULKY}(reset){small}(reset)");
    let output = cyclad(&["--memory=60"], round.repeat(2)).0;
    assert_eq!(output, ["unknown\n(:reason-unknown memout)\nsat"; 2].join("\n"));
}

#[test]
fn a_library_counts_its_own_memory_and_not_that_of_its_host() {
    let _ballast = std::hint::black_box(vec![1u8; 200 << 20]);
    let small = std::fs::read_to_string("benchmarks/five-circles.smt2").unwrap();
    let script = format!("(set-option :memory 40)(push){small}(pop){BULKY}");
    assert_eq!(replies(&script), "sat unknown (:reason-unknown memout)");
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
    let huge = |base: u8| format!("(^ (^ {base} 65536) 200)");
    let coprime = format!("(< (* {} x) {})", huge(3), huge(5));
    let script = format!("(declare-const x Real)(assert {coprime})(check-sat)(get-info :reason-unknown)");
    assert_eq!(replies(&script), "unknown (:reason-unknown incomplete)");
    assert!(answer("(< (^ x 4000000000) 0)".into()).ends_with("an exponent may be 65536 at most\") unknown"));
}

#[test]
fn an_unfinished_optimisation_gives_its_best_model_and_its_bounds() {
    let names = ["a", "b", "c", "d", "e", "f", "g"];
    let declarations = names.map(|name| format!("(declare-const {name} Real)(assert (<= 1 {name} 9))")).concat();
    let objective = "(+ (* a b c d) (* e f g a a) (- (* b b c e f)) (* (- 7) c d g g))";
    let script = format!(
        "(set-option :rlimit 200000000){declarations}(assert (<= (+ (* a a b) (* c c d) (* e f g g)) 99))
        (minimize {objective})(check-sat)(eval (<= 1 a 9))(eval {objective})"
    );
    let mut session = cyclad::Interpreter::new();
    let replies = session.run(script);
    let value = replies.strip_prefix("unknown\ntrue\n").unwrap_or_else(|| panic!("{replies}")).trim();
    assert!(session.run("(get-objectives)").contains(&format!("(interval (* (- 1) oo) {value})")));
    assert!(session.run("(assert (> a 2))(get-objectives)").starts_with("(error"));
}
