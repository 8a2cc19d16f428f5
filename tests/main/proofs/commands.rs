//! `--proof`, `--certify`, `get-proof` and `cyclad-check`.

use std::path::Path;

use super::verdict;
use crate::{Run, replies, run};

const SESSION: &str = "(declare-const x Real)(assert (> (* x x) 4))
    (push)(declare-const y Real)(assert (< 0 x y 2))(check-sat)(pop)
    (check-sat)
    (declare-const y Bool)(check-sat-assuming (y (=> y (= x 1))))
    (reset)(assert false)(check-sat)";
const UNIVERSAL: &str = "(declare-const x Real)(assert (forall ((y Real)) (> x y)))(check-sat)";

/// The run, and the file that it wrote.
fn with_proof(script: &str) -> (Run, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.proof");
    std::fs::write(&path, "what an earlier run left").unwrap();
    (run(&["--proof", path.to_str().unwrap()], script), std::fs::read_to_string(path).unwrap())
}

fn checker(arguments: &[&Path]) -> (String, Option<i32>) {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_cyclad-check")).args(arguments).output().unwrap();
    (String::from_utf8(output.stdout).unwrap(), output.status.code())
}

#[test]
fn each_unsat_of_a_script_gets_a_section() {
    let (run, certificate) = with_proof(SESSION);
    assert_eq!((run.output.as_str(), run.notes.as_str(), run.status), ("unsat\nsat\nunsat\nunsat", "", 0));
    assert_eq!(verdict(SESSION, &certificate), Ok(vec![1, 3, 4]));
}

#[test]
fn a_certificate_can_go_to_a_pipe() {
    let output = run(&["--proof", "/dev/stderr"], SESSION);
    assert_eq!(verdict(SESSION, &output.notes), Ok(vec![1, 3, 4]));
}

#[test]
fn get_proof_gives_what_the_flag_writes() {
    let script = std::fs::read_to_string("benchmarks/motzkin.smt2").unwrap();
    let (_, written) = with_proof(&script);
    let printed = run(&[], format!("(set-option :produce-proofs true){script}(get-proof)")).output;
    assert_eq!(printed, format!("unsat\n{}", written.trim_end()));
    assert_eq!(verdict(&script, &printed), Ok(vec![1]));
    assert_eq!(verdict(&script, &run(&[], format!("{script}(get-proof)")).output), Ok(vec![1]));
}

#[test]
fn a_missing_certificate_has_its_reason() {
    let after_an_error = "(assert (> z 0))(assert false)(check-sat)";
    for (script, reason) in [(UNIVERSAL, "not an outer existential"), (after_an_error, "error at 1:12: unknown symbol")]
    {
        let (with_flag, certificate) = with_proof(script);
        assert!(with_flag.output.ends_with("unsat") && with_flag.notes.contains(reason), "{}", with_flag.notes);
        assert_eq!((with_flag.status, certificate.as_str()), (1, ""));
        assert!(replies(&format!("{script}(get-proof)")).contains(reason));
        let certified = run(&["--certify"], format!("{script}(get-info :reason-unknown)(get-unsat-core)"));
        assert!(certified.output.contains("unknown\n(:reason-unknown \"") && certified.output.contains(reason));
        assert!(certified.output.contains("there is no core") && certified.notes.contains(reason));
    }
    let refused_option = "(push)(set-option :global-declarations true)(assert false)(check-sat)(get-proof)";
    assert!(replies(refused_option).contains("the script has an error"));
    assert!(replies("(check-sat)(get-proof)").contains("the last answer was not unsat"));
    assert!(replies("(assert false)(check-sat)(assert true)(get-proof)").contains("the last answer was not unsat"));
    assert_eq!(with_proof("(check-sat)").1, "");
}

#[test]
fn certify_answers_as_usual_where_the_checker_agrees() {
    let certified = run(&["--certify"], format!("(get-model){SESSION}"));
    assert!(certified.output.ends_with("\nunsat\nsat\nunsat\nunsat") && certified.notes.is_empty());
}

#[test]
fn certify_withdraws_what_the_checker_refuses() {
    // The flag changes what the script means, and the checker reads the script alone.
    let script = "(push)(declare-const x Real)(pop)(assert (< x x))(check-sat)";
    let certified = run(&["--certify", "global-decls=true"], script);
    assert_eq!(certified.output, "unknown");
    assert!(certified.notes.contains("the checker refused"), "{}", certified.notes);
}

#[test]
fn the_flag_overwrites_no_script() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["problem.smt2", "problem"] {
        let path = folder.path().join(name);
        std::fs::write(&path, SESSION).unwrap();
        let path_text = path.to_str().unwrap();
        let script = if name.ends_with(".smt2") { "-" } else { path_text };
        assert_eq!(run(&["--proof", path_text, script], "").status, 2);
        assert_eq!(std::fs::read_to_string(path).unwrap(), SESSION);
    }
    assert_eq!(run(&["--proof", folder.path().join("no/folder").to_str().unwrap()], "").status, 2);
    assert_eq!(run(&["--proof", "/dev/stdout"], "").status, 2);
    assert_eq!(run(&["--certify", "qe", "-e", "true"], "").status, 2);
}

#[test]
fn the_checker_confirms_both_answers_to_the_benchmarks() {
    let folder = tempfile::tempdir().unwrap();
    let evidence = folder.path().join("evidence");
    let other_script = Path::new("benchmarks/open/thirteen-spheres.smt2");
    for file in crate::layout::files_in("benchmarks").iter().filter(|file| !file.starts_with("benchmarks/open")) {
        let script = std::fs::read_to_string(file).unwrap();
        if script.contains("(forall") {
            continue;
        }
        let (run, certificate) = with_proof(&format!("{script}(get-model)"));
        let is_sat = run.output.starts_with("sat");
        std::fs::write(&evidence, if is_sat { run.output } else { certificate }).unwrap();
        let flags: &[&Path] = if is_sat { &[Path::new("--model")] } else { &[] };
        assert_eq!(checker(&[flags, &[file, &evidence]].concat()), ("valid\n".into(), Some(0)), "{file:?}");
        let (refusal, status) = checker(&[flags, &[other_script, &evidence]].concat());
        assert!(refusal.starts_with("invalid: ") && status == Some(1), "{file:?}: {refusal}");
    }
}
