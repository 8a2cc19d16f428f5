//! `cyclad qe`.

use super::cells::{Decomposition, at_sample};
use super::{assert_equivalent, assert_membership, for_seeds, is_satisfiable, probes, subcommand, without_flags};
use crate::exact::{Lemma, Tree, tree};

#[test]
fn eliminated_formulas_agree_with_the_input_on_their_own_cells() {
    for_seeds(60, |generator| {
        let quantified = generator.quantified();
        let formula = without_flags(generator, &quantified);
        let script = generator.flat_script(std::slice::from_ref(&formula));
        let result = Tree::parse(&subcommand(&["qe"], &script)?);
        for point in probes(generator) {
            assert_membership(&point, point.truth(&result).unwrap(), &formula, &script);
        }
        if formula.has(&Tree::may_divide_by_zero) {
            return Ok(());
        }
        let boundary = Decomposition::of(&generator.flat_script(std::slice::from_ref(&result)), &["--full"])?;
        let difference = tree!("(xor {formula} {result})");
        for cell in boundary.cells.iter().take(25) {
            let differs = is_satisfiable(generator, &at_sample(&cell["sample"], &difference))?;
            assert!(!differs, "{script}printed {result}, which is wrong in {cell}");
        }
        Ok(())
    });
}

#[test]
fn statements_with_a_known_meaning_get_that_meaning() {
    for_seeds(60, |generator| {
        let lemma = generator.lemma();
        let script = generator.flat_script(std::slice::from_ref(&lemma));
        let printed = subcommand(&["qe"], &script)?;
        assert_equivalent(generator, &printed, &Lemma::plain_form(&lemma).unwrap(), &script)
    });
}
