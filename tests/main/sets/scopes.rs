//! A script with scopes, resets and global declarations means to each subcommand what the flat one does.

use super::cells::{Decomposition, METHODS, region};
use super::triangular::{combined, operand, system};
use super::{Checked, WORK, assert_equivalent, for_seeds, probes, subcommand};
use crate::exact::{Tree, word};
use crate::generator::Generator;
use crate::replies;

fn assert_alike(generator: &mut Generator, scoped_result: &str, flat_result: &str, context: &str) -> Checked {
    if scoped_result == flat_result {
        return Ok(());
    }
    assert_equivalent(generator, scoped_result, &Tree::parse(flat_result), context)
}

#[test]
fn qe_sees_the_assertions_that_are_left_or_the_last_question() {
    for_seeds(40, |generator| {
        let assertions = [generator.lemma()];
        let flat = generator.flat_script(&assertions);
        let scoped = if generator.random.bool() {
            generator.scoped_script(&assertions)
        } else {
            generator.scoped_question(&assertions[0])
        };
        assert_alike(generator, &subcommand(&["qe"], &scoped)?, &subcommand(&["qe"], &flat)?, &scoped)
    });
}

#[test]
fn cad_sees_the_assertions_that_are_left() {
    for_seeds(30, |generator| {
        let assertions = [region(generator)];
        let flags = generator.pick(&METHODS);
        let script = generator.scoped_script(&assertions);
        let scoped = Decomposition::of(&script, flags)?;
        let flat = Decomposition::of(&generator.flat_script(&assertions), flags)?;
        assert_eq!(scoped.variables, flat.variables, "{script}");
        for point in probes(generator) {
            assert_eq!(scoped.has(&point), flat.has(&point), "{flags:?} where {point} on\n{script}");
        }
        Ok(())
    });
}

#[test]
fn triangularize_sees_the_assertions_that_are_left_in_each_operand() {
    for_seeds(40, |generator| {
        let operands = [system(generator), vec![operand(generator)]];
        let [flat, other_flat] = operands.each_ref().map(|assertions| generator.flat_script(assertions));
        let [scoped, other_scoped] = operands.each_ref().map(|assertions| generator.scoped_script(assertions));
        let operation = generator.pick(&["--minus", "--intersect"]);
        let scoped_result = combined(&scoped, operation, &other_scoped)?;
        let flat_result = combined(&flat, operation, &other_flat)?;
        assert_alike(generator, &scoped_result, &flat_result, &format!("{scoped}{operation}\n{other_scoped}"))
    });
}

#[test]
fn the_parts_of_a_split_share_out_the_solutions() {
    for_seeds(30, |generator| {
        let assertions = system(generator);
        let flat = generator.flat_script(&assertions);
        let scoped = generator.scoped_script(&assertions);
        let folder = tempfile::tempdir().unwrap();
        let count = generator.random.u8(1..=5).to_string();
        let arguments = ["split", "-n", &count, "--out", folder.path().to_str().unwrap()];
        let paths = subcommand(&arguments, &format!("{scoped}(check-sat)\n"))?;
        let parts: Vec<String> = paths.lines().map(|path| std::fs::read_to_string(path).unwrap()).collect();
        assert_eq!(parts.len().to_string(), count);
        for point in probes(generator).iter().rev().take(4) {
            let coordinate = |name| format!("(= {name} {})", point.number(&word(name)).unwrap().term_in("alpha"));
            let coordinates: Vec<String> = generator.variables().iter().map(coordinate).collect();
            let query = format!("(set-option :rlimit {WORK}) (check-sat-assuming ({}))", coordinates.join(" "));
            let has_point = |script: &str| match replies(&format!("{} {query}", script.replace("(check-sat)", ""))) {
                reply if reply == "sat" || reply == "unsat" => reply == "sat",
                reply => panic!("{script}{query}\n{reply}"),
            };
            let holders = parts.iter().filter(|part| has_point(part)).count();
            assert_eq!(holders, usize::from(has_point(&flat)), "{query} on the parts of\n{scoped}");
        }
        Ok(())
    });
}
