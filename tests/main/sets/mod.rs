//! The subcommands on generated problems, with self-checks on. Every formula, decomposition and
//! optimum is held against the input: by exact evaluation at points, and by the solver everywhere.

mod cells;
mod elimination;
mod optima;
mod scopes;
mod triangular;

use std::time::Duration;

use fastrand::Rng;

use crate::differential::setting;
use crate::exact::{Number, Point, Tree, Value, list, word};
use crate::generator::{FLAGS, Features, Generator};
use crate::replies;

const WORK: u64 = 200_000_000;
const PATIENCE: Duration = Duration::from_secs(120);

/// A check that ran out of work.
struct Unfinished;

type Checked<T = ()> = Result<T, Unfinished>;

/// Runs a check on many seeds. Most must finish.
fn for_seeds(count: u64, check: impl Fn(&mut Generator) -> Checked) {
    let count = count * setting("CYCLAD_SET_ROUNDS", 1);
    let first_seed = setting("CYCLAD_FIRST_SEED", 0);
    let mut finished = 0;
    for seed in first_seed..first_seed + count {
        let features = Features {
            has_cases: seed % 4 == 1,
            has_extreme_numbers: seed % 7 == 2,
            has_algebraic_constant: seed % 9 == 3,
            has_algebraic_point: false,
        };
        let dimension = if seed.is_multiple_of(3) && !features.has_algebraic_constant { 3 } else { 2 };
        finished += u64::from(check(&mut Generator::new(Rng::with_seed(seed), dimension, features)).is_ok());
    }
    assert!(finished > count * 3 / 4, "only {finished} of {count} checks finished");
}

/// The subcommands describe sets of real points, so each Boolean constant gets its planted value.
fn without_flags(generator: &Generator, formula: &Tree) -> Tree {
    let planted = |name| (name, word(generator.point.truth(&word(name)).expect("the flag is planted")));
    formula.with(&FLAGS.map(planted))
}

/// What a subcommand prints for a script on its standard input.
fn subcommand(arguments: &[&str], script: &str) -> Checked<String> {
    let output = assert_cmd::Command::new(env!("CARGO_BIN_EXE_cyclad"))
        .args([&format!("--rlimit-per={WORK}"), "--set=self-check=true", "--stats"])
        .args(arguments)
        .arg("-")
        .write_stdin(script)
        .timeout(PATIENCE)
        .output()
        .unwrap();
    let reply = String::from_utf8(output.stdout).unwrap().trim_end().to_owned();
    let remarks = String::from_utf8(output.stderr).unwrap();
    let context = format!("{arguments:?} on\n{script}printed\n{reply}\n{remarks}");
    assert!(output.status.success() && !remarks.contains("internal-error"), "{context}");
    if reply != "unknown" {
        return Ok(reply);
    }
    assert!(work_in(&remarks) >= WORK, "there was work left: {context}");
    Err(Unfinished)
}

fn work_in(statistics: &str) -> u64 {
    let mut words = statistics.split([' ', '\n', '(', ')']).skip_while(|word| *word != ":solver.work");
    words.nth(1).map_or(0, |number| number.parse().unwrap())
}

fn is_satisfiable(generator: &Generator, formula: &Tree) -> Checked<bool> {
    let script = generator.flat_script(std::slice::from_ref(formula));
    match replies(&format!("(set-option :rlimit {WORK}) {script} (check-sat) (get-info :reason-unknown)")).as_str() {
        "sat (:reason-unknown \"\")" => Ok(true),
        "unsat (:reason-unknown \"\")" => Ok(false),
        "unknown (:reason-unknown resourceout)" => Err(Unfinished),
        reply => panic!("{script}{reply}"),
    }
}

/// The planted point, where constraints are tight, and others that share some of its coordinates.
fn probes(generator: &mut Generator) -> Vec<Point> {
    let mut points = generator.several(12, 12, |generator| {
        let mut point = generator.point.clone();
        for name in generator.variables() {
            if !generator.one_in(3) {
                point.set(name, Value::Real(Number::constant((generator.random.i8(-4..=4), 2))));
            }
        }
        point
    });
    points.push(generator.point.clone());
    points
}

/// A subcommand leaves out the points whose membership depends on a division by zero.
fn assert_membership(point: &Point, is_member: bool, formula: &Tree, context: &str) {
    let mut undefined = point.clone();
    undefined.quotient_by_zero = word("undefined");
    let is_right = match undefined.truth(formula) {
        Some(truth) => is_member == truth,
        None => !is_member || point.truth(formula) != Some(false),
    };
    assert!(is_right, "{formula} is not {is_member} where {point}\n{context}");
}

/// That a printed formula has the same solutions as the input.
fn assert_equivalent(generator: &mut Generator, printed: &str, input: &Tree, context: &str) -> Checked {
    let result = Tree::parse(printed);
    let context = format!("{context}\nprinted {printed}");
    for point in probes(generator) {
        let is_member = point.truth(&result).unwrap_or_else(|| panic!("no value where {point}\n{context}"));
        assert_membership(&point, is_member, input, &context);
    }
    if !input.has(&Tree::may_divide_by_zero) {
        let difference = list("xor", [result, input.clone()]);
        assert!(!is_satisfiable(generator, &difference)?, "it differs from {input}\n{context}");
    }
    Ok(())
}
