//! On random problems, every formula, decomposition and optimum is held against the input.

use serde_json::Value;

use crate::differential::setting;
use crate::generator::{Generator, VARIABLES, declarations, list};
use crate::{cyclad, replies};

const WORK: &str = "--rlimit-per=200000000";

/// Runs a check on many seeds. It tells whether it finished, as most must.
fn for_seeds(count: u64, check: impl Fn(&mut Generator) -> Option<()>) {
    let count = count * setting("CYCLAD_SET_ROUNDS", 1);
    let finished = (0..count).filter_map(|seed| check(&mut Generator::new(seed, 3, false))).count();
    assert!(finished as u64 > count * 3 / 4, "{finished} of {count}");
}

fn verdict(formula: &str) -> Option<bool> {
    match replies(&format!(
        "(set-option :rlimit 200000000)(set-option :engine mcsat){}(assert {formula})(check-sat)",
        declarations()
    ))
    .as_str()
    {
        "unknown" => None,
        reply @ ("sat" | "unsat") => Some(reply == "sat"),
        error => panic!("{formula}: {error}"),
    }
}

fn script(generator: &Generator, formula: &str) -> String {
    VARIABLES[..generator.dimension].iter().map(|name| format!("(declare-const {name} Real)")).collect::<String>()
        + &format!("(assert {formula})")
}

fn subcommand(arguments: &[&str], script: &str) -> Option<String> {
    let (reply, status) = cyclad(&[&[WORK], arguments, &["-"]].concat(), format!("{script}\n"));
    assert_eq!(status, 0, "{script}: {reply}");
    (reply != "unknown").then_some(reply)
}

fn system(generator: &mut Generator) -> String {
    list("and", [list("=", [generator.term(), generator.variable()]), generator.formula(0)]).to_string()
}

fn at(sample: &Value, formula: &str) -> String {
    let bindings: String = sample
        .as_array()
        .unwrap()
        .iter()
        .map(|own| format!("({} {})", own["variable"].as_str().unwrap(), own["exact"].as_str().unwrap()))
        .collect();
    format!("(let ({bindings}) {formula})")
}

fn cells(method: &str, script: &str) -> Option<Vec<Value>> {
    let document: Value =
        serde_json::from_str(&subcommand(&["cad", "--full", "--format=json", "--method", method], script)?).unwrap();
    document["cells"].as_array().cloned()
}

#[test]
fn eliminated_formulas_agree_with_the_input_on_their_own_cells() {
    for_seeds(80, |generator| {
        let formula = generator.quantified().to_string();
        let result = subcommand(&["qe"], &script(generator, &formula))?;
        let boundary = cells("incremental", &script(generator, &result))?;
        let grid = (-2..=2)
            .map(|value| format!("(let ((a {value}) (b {})) (xor {formula} {result}))", generator.random.i8(-2..=2)));
        for point in
            boundary.iter().take(25).map(|cell| at(&cell["sample"], &format!("(xor {formula} {result})"))).chain(grid)
        {
            assert_ne!(verdict(&point), Some(true), "{point}");
        }
        Some(())
    });
}

/// The sign of a coordinate less a bound of a cell, over the coordinates before it.
fn side(point: &[i8], level: usize, end: &Value) -> std::cmp::Ordering {
    let fixed: String =
        VARIABLES.iter().zip(&point[..level]).map(|(name, value)| format!("({name} {value})")).collect();
    let (name, poly) = (VARIABLES[level], end["polynomial"].as_str().unwrap());
    let script = format!("(declare-const {name} Real)(assert (let ({fixed}) (= {poly} 0)))");
    let document: Value =
        serde_json::from_str(&cyclad(&["triangularize", "-", "--solutions", "--format=json"], script).0).unwrap();
    let root = document["solutions"][end["root"].as_u64().unwrap() as usize][0]["approximation"].as_f64().unwrap();
    f64::from(point[level]).partial_cmp(&root).unwrap()
}

#[test]
fn each_point_lies_in_one_cell_with_its_truth_value() {
    for_seeds(24, |generator| {
        let formula = list("or", [generator.formula(0), generator.formula(0)]).to_string();
        for arguments in ["--full", "--method=recursive --full", "--method=local", "--method=local --full"] {
            let arguments: Vec<&str> = ["cad", "--format=json"].into_iter().chain(arguments.split(' ')).collect();
            let document: Value = serde_json::from_str(&subcommand(&arguments, &script(generator, &formula))?).unwrap();
            let point: Vec<i8> = (0..generator.dimension).map(|_| generator.random.i8(-2..=2)).collect();
            let mut holders: Vec<&Value> = document["cells"].as_array().unwrap().iter().collect();
            for level in 0..generator.dimension {
                let mut known = std::collections::HashMap::new();
                let mut admits = |end: &Value, inward| {
                    end.is_null() || {
                        let side = *known
                            .entry(format!("{} {}", end["polynomial"], end["root"]))
                            .or_insert_with(|| side(&point, level, end));
                        side == inward || side.is_eq() && end["included"] == true
                    }
                };
                holders.retain(|cell| {
                    admits(&cell["bounds"][level]["lower"], std::cmp::Ordering::Greater)
                        && admits(&cell["bounds"][level]["upper"], std::cmp::Ordering::Less)
                });
            }
            let fixed: String = VARIABLES.iter().zip(&point).map(|(name, value)| format!("({name} {value})")).collect();
            let truth = verdict(&format!("(let ({fixed}) {formula})"))?;
            let expected = if truth || arguments.contains(&"--full") { vec![truth] } else { Vec::new() };
            assert_eq!(
                holders.iter().map(|cell| cell["truth"] == true).collect::<Vec<_>>(),
                expected,
                "{formula} at {point:?} with {arguments:?}"
            );
        }
        Some(())
    });
}

#[test]
fn an_optimum_is_approached_and_never_bettered() {
    for_seeds(100, |generator| {
        let (formula, objective) = (list("and", [generator.formula(1), generator.formula(0)]), generator.term());
        let reply = replies(&format!(
            "(set-option :rlimit 200000000){}(define-const t Real {objective})(assert {formula})(minimize t)(check-sat)(get-objectives)",
            declarations()
        ));
        let Some(optimum) = reply.strip_prefix("sat (objectives (t ").and_then(|rest| rest.strip_suffix(") )")) else {
            return reply.starts_with("unsat").then_some(());
        };
        let reaches =
            |relation: &str, bound: &str| verdict(&format!("(and {formula} ({relation} {objective} {bound}))"));
        if optimum.ends_with(" oo)") {
            assert!(reaches("<", "-1000000")?, "{formula} {objective}");
        } else {
            let (bound, is_attained) = (optimum.replace("epsilon", "0"), !optimum.contains("epsilon"));
            assert_eq!(
                [reaches("<", &bound)?, reaches("=", &bound)?, reaches("<", &format!("(+ {bound} 0.0001)"))?],
                [false, is_attained, true],
                "{formula} {objective}"
            );
        }
        Some(())
    });
}

#[test]
fn triangular_decompositions_and_set_operations_equal_their_formulas() {
    for_seeds(100, |generator| {
        let (first, second, other) =
            (system(generator), generator.formula(1).to_string(), tempfile::NamedTempFile::new().unwrap());
        std::fs::write(&other, script(generator, &second)).unwrap();
        let path = other.path().to_str().unwrap();
        let (flags, expected): (&[&str], _) = match generator.random.u8(..6) {
            0 => (&["--minus", path], format!("(and {first} (not {second}))")),
            1 => (&["--intersect", path], format!("(and {first} {second})")),
            2 => (&["--lazy"], first.clone()),
            3 => (&["--irredundant"], first.clone()),
            4 => (&["--no-relax"], first.clone()),
            _ => (&[], first.clone()),
        };
        let result = subcommand(&[&["triangularize", "--format=smt2"], flags].concat(), &script(generator, &first))?;
        assert!(!verdict(&format!("(xor {result} {expected})"))?, "{expected} with {flags:?}");
        Some(())
    });
}
