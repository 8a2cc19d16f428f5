//! Theory lemmas written out as SMT-LIB queries, each of which must be unsatisfiable.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::algebra::{Var, application};
use crate::cad::{Condition, RootConstraint};

fn name(var: Var) -> String {
    format!("x{}", var.0)
}

/// SMT-LIB has no roots, so the first roots are quantified, and said to be all there are so far.
fn root_term(RootConstraint { poly, var, index, signs }: &RootConstraint) -> String {
    let vanishes =
        |at: &str| format!("(= {} 0.0)", poly.to_smtlib(|other| if other == *var { at.into() } else { name(other) }));
    let roots: Vec<String> = (0..=*index).map(|number| format!("r{number}")).collect();
    let earlier = application("or", "false", roots[..*index].iter().map(|root| format!("(= z {root})")).collect());
    let mut parts: Vec<String> = roots.iter().map(|root| vanishes(root)).collect();
    parts.extend(roots.windows(2).map(|pair| format!("(< {} {})", pair[0], pair[1])));
    parts.push(format!("(forall ((z Real)) (=> (and {} (< z r{index})) {earlier}))", vanishes("z")));
    parts.push(signs.to_smtlib(&name(*var), &roots[*index]));
    let binders: String = roots.iter().map(|root| format!("({root} Real)")).collect();
    format!("(exists ({binders}) {})", application("and", "true", parts))
}

/// Writes conditions, with their truth values, that cannot all be so.
pub(super) fn write_lemma<'a>(folder: &Path, literals: impl Iterator<Item = (&'a Condition, bool)>) {
    static WRITTEN: AtomicU64 = AtomicU64::new(0);
    let mut variables = BTreeSet::new();
    let mut assertions = String::new();
    let mut logic = "QF_NRA";
    for (condition, truth) in literals {
        variables.extend(condition.poly().variables());
        let term = match condition {
            Condition::Sign(constraint) => constraint.signs.to_smtlib(&constraint.poly.to_smtlib(name), "0.0"),
            Condition::Root(root) => {
                logic = "NRA";
                root_term(root)
            }
        };
        assertions += &if truth { format!("(assert {term})\n") } else { format!("(assert (not {term}))\n") };
    }
    let declarations: String =
        variables.into_iter().map(|var| format!("(declare-const {} Real)\n", name(var))).collect();
    let file = folder.join(format!("lemma-{:06}.smt2", WRITTEN.fetch_add(1, Ordering::Relaxed)));
    let script = format!("(set-logic {logic})\n(set-info :status unsat)\n{declarations}{assertions}(check-sat)\n");
    if let Err(error) = std::fs::write(&file, script) {
        log::error!("cannot write {}: {error}", file.display());
    }
}
