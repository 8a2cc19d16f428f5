//! `cyclad triangularize`.

use serde_json::Value as Json;

use super::cells::at_sample;
use super::{Checked, assert_equivalent, for_seeds, is_satisfiable, subcommand, without_flags};
use crate::exact::{Tree, list, tree};
use crate::generator::Generator;

/// With an equation, and with the planted point as a solution.
pub fn system(generator: &mut Generator) -> Vec<Tree> {
    let system = if generator.one_in(3) {
        generator.system_of_factors().into_iter().take(3).collect()
    } else {
        vec![tree!("(= {} 0.0)", generator.vanishing()), generator.planted_atom()]
    };
    system.iter().map(|formula| without_flags(generator, formula)).collect()
}

/// A set that has the planted point, or has it on its boundary.
pub fn operand(generator: &mut Generator) -> Tree {
    let formula = if generator.random.bool() { generator.planted_atom() } else { generator.near_miss() };
    without_flags(generator, &formula)
}

/// What `--minus` or `--intersect` prints for two scripts.
pub(super) fn combined(script: &str, operation: &str, other_script: &str) -> Checked<String> {
    let other = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&other, other_script).unwrap();
    subcommand(&["triangularize", "--format=smt2", operation, other.path().to_str().unwrap()], script)
}

#[test]
fn a_decomposition_equals_its_system() {
    for_seeds(100, |generator| {
        let system = system(generator);
        let script = generator.flat_script(&system);
        let flag = generator.pick(&["--format=smt2", "--order=auto", "--lazy", "--irredundant", "--no-relax"]);
        let printed = subcommand(&["triangularize", "--format=smt2", flag], &script)?;
        assert_equivalent(generator, &printed, &list("and", system), &format!("{flag} on\n{script}"))
    });
}

#[test]
fn set_operations_equal_their_formulas() {
    for_seeds(50, |generator| {
        let system = system(generator);
        let other = operand(generator);
        let script = generator.flat_script(&system);
        let other_script = generator.flat_script(std::slice::from_ref(&other));
        let (operation, admitted) = generator.pick(&[("--minus", tree!("(not {other})")), ("--intersect", other)]);
        let printed = combined(&script, operation, &other_script)?;
        let expected = tree!("(and {} {admitted})", list("and", system));
        assert_equivalent(generator, &printed, &expected, &format!("{script}{operation}\n{other_script}"))
    });
}

#[test]
fn the_listed_solutions_are_all_that_there_are() {
    for_seeds(30, |generator| {
        // Each variable has a monic equation over those before it, so the solutions are finitely many.
        let mut system = Vec::new();
        let mut earlier = "1.0";
        for name in generator.variables() {
            let monic = tree!("(+ (* {name} {name}) (* {} {earlier} {name}))", generator.coefficient());
            system.push(tree!("(= {} 0.0)", generator.less_its_value(monic)));
            earlier = name;
        }
        let polynomial = generator.polynomial();
        system.push(tree!("(>= {} 0.0)", generator.less_its_value(polynomial)));
        let script = generator.flat_script(&system);
        let reply = subcommand(&["triangularize", "--solutions", "--format=json"], &script)?;
        let document: Json = serde_json::from_str(&reply).unwrap();
        let formula = list("and", system);
        let mut unlisted = vec![formula.clone()];
        for solution in document["solutions"].as_array().unwrap() {
            assert!(is_satisfiable(generator, &at_sample(solution, &formula))?, "{script}{solution}");
            let differs = |entry: &Json| {
                tree!("(distinct {} {})", entry["variable"].as_str().unwrap(), entry["exact"].as_str().unwrap())
            };
            unlisted.push(list("or", solution.as_array().unwrap().iter().map(differs)));
        }
        let unlisted = list("and", unlisted);
        assert_eq!(generator.point.truth(&unlisted), Some(false), "the planted point is missing: {script}{reply}");
        assert!(!is_satisfiable(generator, &unlisted)?, "{script}{reply}");
        Ok(())
    });
}
