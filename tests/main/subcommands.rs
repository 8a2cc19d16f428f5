//! The papers' examples, and the subcommands' errors.

use serde_json::{Value, json};

use crate::cyclad;

const QUADRATIC: &str = "a*x^2 + b*x + c >= 0";
const CUBIC: &str = "a*x^3 + b*x - a = 0 and x > b";

fn document(arguments: &[&str]) -> Value {
    serde_json::from_str(&cyclad(&[arguments, &["--format", "json"]].concat(), "").0).unwrap()
}

#[test]
fn the_general_quadratic_has_8_complex_and_27_real_cells() {
    for method in ["incremental", "recursive"] {
        assert_eq!(cyclad(&["cad", "-e", QUADRATIC, "--method", method, "--full", "--count"], "").0, "27");
        assert_eq!(cyclad(&["cad", "-e", QUADRATIC, "--method", method, "--full", "--count", "--complex"], "").0, "8");
    }
    let cells = document(&["cad", "-e", QUADRATIC, "--full"]);
    assert_eq!(
        (&cells["version"], &cells["cell_count"], cells["cells"].as_array().unwrap().len()),
        (&json!(1), &json!(27), 27)
    );
}

#[test]
fn a_full_decomposition_keeps_the_polynomials_of_a_tautology() {
    for method in ["incremental", "local", "recursive"] {
        assert_eq!(
            cyclad(&["cad", "-e", "x^2 + y^2 < 1 or x^2 + y^2 >= 1", "--method", method, "--full", "--count"], "").0,
            "13"
        );
    }
}

#[test]
fn equations_leave_a_partial_tree() {
    let count = |flags: &[&str]| {
        cyclad(&[&["cad", "-e", "x^2 + y^2 = 1 and x*y = 1/4", "--complex", "--count"], flags].concat(), "")
            .0
            .parse::<u32>()
            .unwrap()
    };
    assert_eq!(count(&[]), 1);
    assert!(count(&["--set", "ccd.equations=false"]) > 5 && count(&["--full"]) > 5);
}

#[test]
fn relaxation_saves_components_and_calls() {
    let length = |field: &str, flags: &[&str]| {
        document(&[&["triangularize", "-e", CUBIC], flags].concat())[field].as_array().unwrap().len()
    };
    assert!(length("components", &[]) <= 9 && length("components", &["--irredundant"]) <= 8);
    assert!(length("components", &["--no-relax"]) > length("components", &[]));
    assert_eq!(length("deferred", &["--lazy"]), 3);
    assert!(length("deferred", &["--lazy", "--no-relax"]) > 3);
}

#[test]
fn an_initial_is_on_the_border_but_not_effective() {
    let component = &document(&["triangularize", "-e", "a*x^2 + b*x + 1 = 0"])["components"][0];
    assert_eq!(
        (&component["border"], &component["effective_border"]),
        (&json!(["a", "b^2 - 4*a"]), &json!(["b^2 - 4*a"]))
    );
}

#[test]
fn parts_cover_the_input() {
    for (file, satisfiable_parts) in [("benchmarks/tangent-spheres.smt2", 1), ("benchmarks/am-gm.smt2", 0)] {
        let folder = tempfile::tempdir().unwrap();
        let arguments = ["split", file, "-n", "5", "--out", folder.path().to_str().unwrap()];
        let verdicts: Vec<String> = cyclad(&arguments, "").0.lines().map(|part| cyclad(&[part], "").0).collect();
        assert_eq!(
            (verdicts.len(), verdicts.iter().filter(|verdict| *verdict == "unsat").count()),
            (5, 5 - satisfiable_parts)
        );
        assert!(cyclad(&arguments, "").0.contains("exists already"));
    }
}

#[test]
fn errors_name_their_cause() {
    let table: [(&[&str], &str); 9] = [
        (&["qe", "-e", "x > 0 adn y > 0"], "1:7: expected an operator, not adn; did you mean and?"),
        (&["qe", "-e", "sin(x) > 0"], "1:1: the function sin is outside"),
        (&["qe", "-e", "x + 1"], "1:1: expected a formula"),
        (&["cad", "-e", "x > y", "--order", "x"], "--order leaves out y"),
        (&["cad", "-e", "x > y", "--order", "x,z"], "--order names z"),
        (&["cad", "-e", "x > 0", "--plot", "unused.svg"], "two variables, not 1"),
        (&["triangularize", "-e", "x = y", "--solutions"], "infinitely many"),
        (&["triangularize", "-e", "x > y", "--complex"], "no order"),
        (&["split", "examples/box.smt2", "-n", "2", "--out", "unused"], "no objective"),
    ];
    for (arguments, cause) in table {
        let (reply, status) = cyclad(arguments, "");
        assert!(reply.contains(cause) && status == 1, "{reply}");
    }
}
