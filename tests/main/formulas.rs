//! Formulas as people write them, after `-e`.

use crate::{cyclad, run};

#[test]
fn a_superscript_is_the_exponent_of_what_it_follows() {
    let table = [
        ("x²", "x^2"),
        ("-x¹⁰", "-(x^10)"),
        ("2x³", "2*x^3"),
        ("(x + 1)²", "(x + 1)^2"),
        ("x²^3", "x^6"),
        ("2⁻¹", "1/2"),
    ];
    for (raised, plain) in table {
        assert_eq!(cyclad(&["qe", "-e", &format!("forall x. {raised} + x = {plain} + x")], "").0, "true", "{raised}");
    }
    for bad in ["x² ³ = 1", "² = 1", "x⁻ = 1", "x²y = 1", "2ⁿ = 8", "eˣ = 1"] {
        assert_eq!(cyclad(&["qe", "-e", bad], "").1, 1, "{bad}");
    }
}

#[test]
fn a_quantified_variable_that_does_not_occur_gets_a_warning() {
    let misspelt = run(&["qe", "-e", "exists x. ax^2 + bx + c = 0"], "");
    assert_eq!(
        misspelt.notes,
        "warning: 1:8: x is quantified, but does not occur; ax is one name, so write * for a product\n"
    );
    assert_eq!(misspelt.status, 0);
    assert_eq!(run(&["qe", "-e", "exists x. a*x = 1"], "").notes, "");
}

#[test]
fn solutions_are_exact_and_in_decimals_with_radicals_for_degree_two() {
    let table = [
        ("2x^2 = 1", "-sqrt(2)/2 = -0.7071067811?", "sqrt(2)/2 = 0.7071067811?"),
        ("x^2 = x + 1", "(1 - sqrt(5))/2 = -0.6180339887?", "(1 + sqrt(5))/2 = 1.6180339887?"),
        ("(x + 1)^2 = 18", "-1 - 3*sqrt(2) = -5.2426406871?", "-1 + 3*sqrt(2) = 3.2426406871?"),
        ("(4x - 1)*(x - 2) = 0", "1/4 = 0.25", "2"),
        ("x^4 = 2", "root(t^4 - 2, t, 0) = -1.1892071150?", "root(t^4 - 2, t, 1) = 1.1892071150?"),
    ];
    for (equation, smaller, larger) in table {
        let (output, _) = cyclad(&["triangularize", "--solutions", "-e", equation], "");
        assert_eq!(output, format!("x = {smaller}\nx = {larger}\nreal solutions: 2"));
    }
}

#[test]
fn a_formula_is_solved_and_its_values_are_shown() {
    let table = [
        ("x^2 + y^2 = 1 and x = y and x > 0", "sat\nx = sqrt(2)/2 = 0.7071067811?\ny = sqrt(2)/2 = 0.7071067811?"),
        ("x=1e-3", "sat\nx = 1/1000 = 0.001"),
        ("-x^2 > 0", "unsat"),
        ("exp(x) = 1/2", "sat\nx = -0.6931471805?"),
        ("forall x. a*x = x", "sat\na = 1"),
        ("x = -1 - exp(-100000)", "sat\nx = between -1.0000000001 and -0.9999999999"),
    ];
    for (formula, output) in table {
        assert_eq!(cyclad(&["-e", formula], ""), (output.into(), 0));
    }
    let undefined = run(&["-e", "1/x = 0 or sqrt(x) = -1"], "");
    assert!(undefined.output == "unsat" && undefined.notes.contains("left out"));
    assert!(run(&["-e", "x > x", "--minimize", "log(x)"], "").notes.contains("left out"));
    assert_eq!(cyclad(&["-e", "sin(x) > 3/2", "--minimize", "x/2"], ""), ("unsat".into(), 0));
    assert!(run(&["-e", "pi > 4"], "").notes.contains("write pi()"));
    assert!(cyclad(&["-e", "1/x = 0", "--set", "strict-domains=false"], "").0.starts_with("sat"));
    assert_eq!(cyclad(&["-e", "x +"], "").1, 1);
    assert_eq!(cyclad(&["-e", "x > 0", "--minimize", "x > 1"], "").1, 1);
    for flags in [&["-e", "x > 0", "file.smt2"][..], &["--minimize", "x"], &["-e", "x > 0", "--certify"]] {
        assert_eq!(cyclad(flags, "").1, 2);
    }
}

#[test]
fn an_objective_of_a_formula_has_its_kind_of_optimum() {
    let table = [
        ("x^2 + y^2 <= 1", "--maximize", "x + y", "maximum: sqrt(2) = 1.4142135623?"),
        ("x > 1", "--minimize", "x", "infimum, not attained: 1"),
        ("x > 1", "--minimize", "-x", "unbounded below"),
        ("x > 1", "--minimize", "3", "minimum: 3"),
        ("x >= 1", "--minimize", "exp(x)", "infimum: between 2.7182"),
    ];
    for (formula, flag, objective, optimum) in table {
        let (output, _) = cyclad(&["-e", formula, flag, objective], "");
        assert!(output.starts_with(&format!("sat\n{optimum}")), "{output}");
    }
}

#[test]
fn a_plot_has_a_legend_and_round_ticks() {
    let (picture, _) = cyclad(&["cad", "--format=svg", "-e", "x^2 + y^2 <= 7"], "");
    assert!(["<svg ", ">in the set<", ">-2<", ">0<"].iter().all(|part| picture.contains(part)), "{picture}");
    assert_eq!(cyclad(&["cad", "--format=svg", "--complex", "-e", "x = y"], "").1, 1);
}
