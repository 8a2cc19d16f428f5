//! The papers' examples, and the subcommands' errors.

use serde_json::{Value, json};

use crate::{HARD, cyclad, run};

const QUADRATIC: &str = "a*x^2 + b*x + c >= 0";
const CUBIC: &str = "a*x^3 + b*x - a = 0 and x > b";
const METHODS: [&str; 3] = ["incremental", "local", "recursive"];

fn output(arguments: &[&str]) -> String {
    let (output, _status) = cyclad(arguments, "");
    output
}

fn document(arguments: &[&str]) -> Value {
    serde_json::from_str(&output(&[arguments, &["--format", "json"]].concat())).unwrap()
}

#[test]
fn the_general_quadratic_has_8_complex_and_27_real_cells() {
    for method in ["incremental", "recursive"] {
        assert_eq!(output(&["cad", "-e", QUADRATIC, "--method", method, "--full", "--count"]), "27");
        assert_eq!(output(&["cad", "-e", QUADRATIC, "--method", method, "--full", "--count", "--complex"]), "8");
    }
    let cells = document(&["cad", "-e", QUADRATIC, "--full"]);
    assert_eq!(cells["version"], 1);
    assert_eq!(cells["cell_count"], 27);
    assert_eq!(cells["cells"].as_array().unwrap().len(), 27);
}

#[test]
fn a_full_decomposition_keeps_the_polynomials_of_a_tautology() {
    for method in METHODS {
        assert_eq!(
            output(&["cad", "-e", "x^2 + y^2 < 1 or x^2 + y^2 >= 1", "--method", method, "--full", "--count"]),
            "13"
        );
    }
}

#[test]
fn equations_leave_a_partial_tree() {
    let count = |flags: &[&str]| {
        output(&[&["cad", "-e", "x^2 + y^2 = 1 and x*y = 1/4", "--complex", "--count"], flags].concat())
            .parse::<u32>()
            .unwrap()
    };
    assert_eq!(count(&[]), 1);
    assert!(count(&["--set", "ccd.equations=false"]) > 5);
    assert!(count(&["--full"]) > 5);
}

#[test]
fn relaxation_saves_components_and_calls() {
    let length = |field: &str, flags: &[&str]| {
        document(&[&["triangularize", "-e", CUBIC], flags].concat())[field].as_array().unwrap().len()
    };
    assert!(length("components", &[]) <= 9);
    assert!(length("components", &["--irredundant"]) <= 8);
    assert!(length("components", &["--no-relax"]) > length("components", &[]));
    assert_eq!(length("deferred", &["--lazy"]), 3);
    assert!(length("deferred", &["--lazy", "--no-relax"]) > 3);
}

#[test]
fn an_initial_is_on_the_border_but_not_effective() {
    let component = &document(&["triangularize", "-e", "a*x^2 + b*x + 1 = 0"])["components"][0];
    assert_eq!(component["border"], json!(["a", "b^2 - 4*a"]));
    assert_eq!(component["effective_border"], json!(["b^2 - 4*a"]));
}

#[test]
fn parts_cover_the_input() {
    for (file, satisfiable_parts) in [("benchmarks/tangent-spheres.smt2", 1), ("benchmarks/am-gm.smt2", 0)] {
        let folder = tempfile::tempdir().unwrap();
        let arguments = ["split", file, "-n", "5", "--out", folder.path().to_str().unwrap()];
        let verdicts: Vec<String> = output(&arguments).lines().map(|part| output(&[part])).collect();
        assert_eq!(verdicts.len(), 5);
        assert_eq!(verdicts.iter().filter(|verdict| *verdict == "unsat").count(), 5 - satisfiable_parts);
        assert!(output(&arguments).contains("exists already"));
    }
}

#[test]
fn errors_name_their_cause() {
    let table: [(&[&str], &str); 9] = [
        (&["qe", "-e", "x > 0 adn y > 0"], "1:7: expected an operator, not adn; did you mean and?"),
        (&["qe", "-e", "erf(x) > 0"], "1:1: unknown function erf"),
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

#[test]
fn a_full_decomposition_keeps_the_polynomials_that_elimination_drops() {
    for method in METHODS {
        for order in ["x,y", "y,x", "auto"] {
            let count = |formula: &str| {
                output(&["cad", "-e", formula, "--method", method, "--order", order, "--full", "--count"])
            };
            assert_eq!(count("x^2 + y^2 < 1 or exists z. z > x"), "13");
            assert_eq!(count("forall z. z^2 >= 0 or x^2 + y^2 = 1"), "13");
            assert_eq!(count("x > 1 and x < 0 and exists z. z^2 = y and y^2 = 4"), "25");
        }
    }
}

#[test]
fn a_full_decomposition_respects_irrational_coefficients() {
    let script = "(declare-const x Real) (declare-const y Real)
        (define-fun r () Real (root-obj (+ (^ x 2) (- 2)) 2))
        (assert (or (< y (* r x)) (>= y (* r x)) (= x 7)))";
    for method in METHODS {
        let output = cyclad(&["cad", "-", "--method", method, "--full", "--format", "json"], script).0;
        let document: Value = serde_json::from_str(&output).unwrap();
        let mut on_the_line = Vec::new();
        for cell in document["cells"].as_array().unwrap() {
            let [x, y] = [0, 1].map(|place| cell["sample"][place]["approximation"].as_f64().unwrap());
            if (y - 2f64.sqrt() * x).abs() < 1e-9 {
                on_the_line.push(x);
            }
        }
        // The line has a section in each stack: over the points 0 and 7, and the three intervals.
        assert_eq!(on_the_line.len(), 5, "{method}: {on_the_line:?}");
        assert!(on_the_line.contains(&7.0));
    }
}

const LEFT_OUT: &str = "note: any point that only a comparison with a division by zero could admit is left out\n";

fn are_equivalent(a: &str, b: &str) -> bool {
    output(&["qe", "-e", &format!("({a}) iff ({b})")]) == "true"
}

#[test]
fn qe_leaves_out_the_points_that_depend_on_a_division_by_zero() {
    let table = [
        ("1/x = 2", "2x = 1", LEFT_OUT),
        ("not 1/x = 2", "x != 0 and 2x != 1", LEFT_OUT),
        ("1/x > 0 implies y > 0", "x < 0 or y > 0", LEFT_OUT),
        ("1/x > 0 iff y > 0", "x > 0 and y > 0 or x < 0 and y <= 0", LEFT_OUT),
        ("x/x = 1", "x != 0", LEFT_OUT),
        ("x^-2 >= 0", "x != 0", LEFT_OUT),
        ("1/(1/x) = y", "x != 0 and x = y", LEFT_OUT),
        ("abs(1/x) >= 0", "x != 0", LEFT_OUT),
        ("x/0 = 1", "false", LEFT_OUT),
        ("exists z. 1/z = x", "x != 0", LEFT_OUT),
        ("not exists z. z^2 < 1 and x/z > 0", "false", LEFT_OUT),
        ("forall z. 1/(z^2 + x) > 0", "x > 0", LEFT_OUT),
        // Where the divisor is zero, the rest of the formula decides.
        ("x = 0 or 1/x > 0", "x >= 0", ""),
        ("x != 0 and y/x > 1", "x*(y - x) > 0", ""),
        ("forall z. z != 0 implies x/z^2 > 0", "x > 0", ""),
        ("1/(x^2 + 1) < 1", "x != 0", ""),
        ("x/2 > 1", "x > 2", ""),
    ];
    for (formula, meaning, note) in table {
        let result = run(&["qe", "-e", formula], "");
        assert!(are_equivalent(&result.output, meaning), "{formula}: {}", result.output);
        assert_eq!(result.notes, note, "{formula}");
    }
}

#[test]
fn cad_leaves_out_the_points_that_depend_on_a_division_by_zero() {
    for method in METHODS {
        let result = run(&["cad", "-e", "not 1/x < 2", "--method", method, "--full", "--format", "json"], "");
        let document: Value = serde_json::from_str(&result.output).unwrap();
        let truths: Vec<&Value> = document["cells"].as_array().unwrap().iter().map(|cell| &cell["truth"]).collect();
        assert_eq!(truths, [false, false, true, true, false], "{method}");
        assert_eq!(result.notes, LEFT_OUT);
    }
}

#[test]
fn set_operations_leave_out_the_points_that_depend_on_a_division_by_zero() {
    const THREE_POINTS: &str = "x^3 = x";
    let table: [(&str, &[&str], &str, &str); 10] = [
        ("1/x = 2", &[], "x = 1/2 = 0.5\n", LEFT_OUT),
        (THREE_POINTS, &["--intersect", "1/x >= 0"], "x = 1\n", LEFT_OUT),
        (THREE_POINTS, &["--minus", "1/x > 0"], "x = -1\n", LEFT_OUT),
        ("x = 2", &["--union", THREE_POINTS, "--minus", "1/x > 0"], "x = -1\n", LEFT_OUT),
        ("x^3 != x", &["--union", "1/x > 0", "--complement"], "x = -1\n", LEFT_OUT),
        ("x^2 >= 0", &["--minus", "x = 1", "--complement"], "x = 1\n", ""),
        (THREE_POINTS, &["--minus", "not 1/x > 0"], "x = 1\n", LEFT_OUT),
        (THREE_POINTS, &["--intersect", "x >= 0", "--minus", "exists z. z = x and 1/z = 5"], "x = 1\n", LEFT_OUT),
        // Another operand settles the point in question.
        ("x^2 = 1", &["--minus", "1/x > 0"], "x = -1\n", ""),
        ("1/x = 2", &["--minus", "x = 0"], "x = 1/2 = 0.5\n", ""),
    ];
    for (formula, flags, points, note) in table {
        let result = run(&[&["triangularize", "--solutions", "-e", formula], flags].concat(), "");
        assert_eq!(result.output, format!("{points}real solutions: 1"), "{formula} {flags:?}");
        assert_eq!(result.notes, note, "{formula} {flags:?}");
    }
}

#[test]
fn complex_zeros_of_a_divisor_are_left_out_too() {
    let result =
        run(&["triangularize", "--complex", "--format=smt2", "-e", "x^3 + x = 0", "--minus", "1/(x^2 + 1) = 5"], "");
    assert_eq!(result.output, "(= x 0.0)");
    assert_eq!(result.notes, LEFT_OUT);
}

#[test]
fn a_missing_result_has_its_reason_on_stderr() {
    let folder = tempfile::tempdir().unwrap();
    let too_large = "(declare-const x Real) (assert (> (* (^ x 60000) (^ x 60000)) 1)) (check-sat)";
    let table: [(&[&str], &str); 6] = [
        (&["cad", HARD, "--timeout", "0.1"], "timeout (the time limit"),
        (&["--rlimit-per=100000", "triangularize", HARD], "resourceout (the limit on work"),
        (&["qe", "-"], "too large to expand"),
        (&["cad", "-"], "too large to expand"),
        (&["triangularize", "-"], "too large to expand"),
        (&["split", "-", "-n", "2", "--out", folder.path().to_str().unwrap()], "too large to expand"),
    ];
    for (arguments, reason) in table {
        let result = run(arguments, too_large);
        assert_eq!(result.output, "unknown", "{arguments:?}");
        assert!(result.notes.starts_with("no result: ") && result.notes.contains(reason), "{}", result.notes);
    }
}

#[test]
fn complex_results_keep_version_1_of_their_json() {
    let document = |arguments: &[&str]| serde_json::from_str::<Value>(&output(arguments)).unwrap();
    let branch = |below: &str, above: &str| {
        let leaf = json!({"variable": "x", "constraints": [above], "children": []});
        json!({"variable": "a", "constraints": [below], "children": [leaf]})
    };
    let tree = [branch("a != 0", "x^2 - a = 0"), branch("a = 0", "x = 0")];
    assert_eq!(
        document(&["cad", "--complex", "--format", "json", "-e", "x^2 = a"]),
        json!({"version": 1, "variables": ["a", "x"], "cell_count": 2, "tree": tree})
    );
    let component = json!({"dimension": 1, "equations": ["x^2 - a = 0"], "inequations": ["x - 1 != 0"]});
    assert_eq!(
        document(&["triangularize", "--complex", "--format", "json", "-e", "x^2 = a and x != 1"]),
        json!({"version": 1, "variables": ["a", "x"], "components": [component], "deferred": []})
    );
}
