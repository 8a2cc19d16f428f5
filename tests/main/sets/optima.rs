//! Optima that were not planted.

use super::{Unfinished, WORK, for_seeds, is_satisfiable, without_flags};
use crate::exact::{Tree, tree, word};
use crate::replies;

#[test]
fn an_optimum_is_approached_and_never_bettered() {
    for_seeds(80, |generator| {
        let constraints = tree!("(and {} {})", generator.planted_formula(), generator.planted_atom());
        let formula = without_flags(generator, &constraints);
        let objective = generator.polynomial();
        let script = format!(
            "(set-option :rlimit {WORK}) (set-option :self-check true)\n{}(assert {formula})\n(minimize {objective})\n",
            generator.declarations(&[formula.clone(), objective.clone()])
        );
        let reply = replies(&format!("{script} (check-sat) (get-info :reason-unknown) (get-objectives)"));
        if reply.starts_with("unknown (:reason-unknown resourceout)") {
            return Err(Unfinished);
        }
        let Some(objectives) = reply.strip_prefix("sat (:reason-unknown \"\")") else { panic!("{script}{reply}") };
        let optimum = Tree::parse(objectives).arguments()[0].items()[1].clone();
        let reaches = |relation: &str, bound: &Tree| {
            is_satisfiable(generator, &tree!("(and {formula} ({relation} {objective} {bound}))"))
        };
        if optimum.mentions("oo") {
            assert!(reaches("<", &tree!("(- 1000000)"))?, "{script}{reply}");
            return Ok(());
        }
        let infimum = optimum.with(&[("epsilon", word(0))]);
        assert!(!reaches("<", &infimum)?, "{script}{reply}");
        assert_eq!(reaches("=", &infimum)?, !optimum.mentions("epsilon"), "{script}{reply}");
        assert!(reaches("<", &tree!("(+ {infimum} 0.0001)"))?, "{script}{reply}");
        Ok(())
    });
}
