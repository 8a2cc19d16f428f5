//! Flags, exit statuses and the problems in `benchmarks/`.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::cyclad;

const ROOT_TWO: &str = "(declare-const x Real)(assert (and (= (* x x) 2) (> x 0)))(check-sat)(get-value (x))";

#[test]
fn every_engine_is_right_or_silent_on_the_benchmarks() {
    for file in crate::layout::files_in("benchmarks").iter().filter(|file| !file.starts_with("benchmarks/open")) {
        let script = std::fs::read_to_string(file).unwrap();
        let status = if script.contains(":status sat") { "sat" } else { "unsat" };
        for engine in ["auto", "ccd", "mcsat", "linear", "intervals", "local"] {
            let (output, _) = cyclad(&["--engine", engine, "--rlimit-per=300000000"], &script);
            let verdict = output.lines().next().unwrap();
            let must_answer = engine == "auto" || matches!(engine, "ccd" | "mcsat") && !script.contains("x4");
            assert!(verdict == status || verdict == "unknown" && !must_answer, "{file:?} by {engine}: {verdict}");
        }
        assert!(cyclad(&["--threads", "3"], &script).0.starts_with(status));
        for team in ["team=0", "team=1"] {
            assert!(cyclad(&["--set", "teams=2", "--set", team], &script).0.starts_with(status), "{file:?}: {team}");
        }
    }
}

#[test]
fn flags_choose_the_format_of_values() {
    let table: [(&[&str], &str); 7] = [
        (&[], "(root-of-with-ordering (coeffs (- 2) 0 1) 1)"),
        (&["--real-format", "decimal", "-"], "1.4142135623?"),
        (&["--real-format=root-obj"], "(root-obj (+ (^ x 2) (- 2)) 2)"),
        (
            &["-smt2", "-in", "-v:0", "-nw", "-T:100", "-t:100000", "sat.random_seed=42", "nlsat.randomize=false"],
            "(root-obj (+ (^ x 2) (- 2)) 2)",
        ),
        (&["-in", "pp.decimal=true", "pp.decimal_precision=3"], "1.414?"),
        (
            &["--lang=smt2", "--incremental", "--quiet", "--tlimit=100000"],
            "(root-of-with-ordering (coeffs (- 2) 0 1) 1)",
        ),
        (&["--set", "mcsat.order=brown", "--seed", "7"], "(root-of-with-ordering (coeffs (- 2) 0 1) 1)"),
    ];
    for (flags, value) in table {
        assert_eq!(cyclad(flags, ROOT_TWO), (format!("sat\n((x {value}))"), 0));
    }
}

#[test]
fn the_exit_status_tells_errors_from_bad_usage() {
    assert_eq!(cyclad(&["-version"], ""), (format!("cyclad {}", env!("CARGO_PKG_VERSION")), 0));
    assert_eq!(cyclad(&[], "(pop)(check-sat)"), ("(error \"1:1: cannot pop 1: the stack is 0 deep\")\nsat".into(), 1));
    for flags in [["--engine", "none"], ["--set", "threads=0"], ["--set", "colour=red"], ["--timeout", "soon"]] {
        assert_eq!(cyclad(&flags, "").1, 2);
    }
}

#[test]
fn statistics_name_the_engine_and_repeat() {
    let run = || cyclad(&["-st", "benchmarks/five-circles.smt2"], "").0;
    assert!(run().contains(".answers 1"));
    assert_eq!(run(), run());
}

#[test]
fn dumped_lemmas_are_unsatisfiable() {
    let folder = tempfile::tempdir().unwrap();
    cyclad(&["--engine", "mcsat", "--dump-lemmas", folder.path().to_str().unwrap(), "benchmarks/motzkin.smt2"], "");
    let lemmas = crate::layout::files_in(&folder);
    assert!(!lemmas.is_empty());
    for lemma in lemmas {
        assert_eq!(cyclad(&["--engine", "ccd", lemma.to_str().unwrap()], "").0, "unsat");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = Command::new(env!("CARGO_BIN_EXE_cyclad"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    child.stdin.as_mut().unwrap().write_all(ROOT_TWO.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert!(output.stderr.is_empty());
}

#[test]
fn the_command_describes_itself() {
    assert_eq!(cyclad(&["help"], ""), cyclad(&["--help"], ""));
    assert_eq!(cyclad(&["help", "cad"], ""), cyclad(&["cad", "--help"], ""));
    for shell in ["bash", "zsh", "fish"] {
        assert!(cyclad(&["--completions", shell], "").0.contains("irredundant"), "{shell}");
    }
    let (page, _) = cyclad(&["--man"], "");
    assert!([".TH cyclad 1", "CYCLAD CAD", "irredundant", "mcsat.order"].iter().all(|part| page.contains(part)));
}
