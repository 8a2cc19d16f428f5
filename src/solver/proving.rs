//! Queries whose `unsat` is proved.
//!
//! The strategy runs as always, with all its engines, and each keeps derivations. Writing them out is a
//! job of its own, so that the answer stands even if a limit ends that.

use super::query::{Solution, confirmed};
use super::strategy::decide_and_prove;
use crate::algebra::Map;
use crate::engines::Verdict;
use crate::formula::{Constraint, Formulas, Integers, Symbol, TermId, Terms};
use crate::options::{EngineChoice, Options, OrderChoice};
use crate::proof::{Derivation, Ledger, Literal, ProvedLowering, Sources, Witnessed, section};
use crate::scheduler::{Interrupted, Step, count};

pub(super) struct Refutation {
    derivation: Derivation,
    sources: Sources,
}

pub(super) enum Proved {
    Sat(Solution),
    Unsat(Refutation),
}

/// For terms without quantifiers.
pub(super) fn solve(terms: &Terms, roots: &[TermId], options: &Options) -> Step<Proved> {
    let lowering = ProvedLowering::of(terms, roots)?;
    Ok(match decide(&lowering, options)? {
        Verdict::Sat(assignment) => {
            let model = confirmed(lowering.model(&assignment)?, terms, roots)?;
            Proved::Sat(Solution { model, optima: Vec::new() })
        }
        Verdict::Unsat(derivation) => {
            let derivation = derivation.expect("there is a ledger");
            Proved::Unsat(Refutation { derivation, sources: Sources::new(lowering, None) })
        }
    })
}

/// For terms that are known to be unsatisfiable, and have only outer existential quantifiers.
pub(super) fn refute(terms: &Terms, roots: &[TermId], options: &Options) -> Step<Refutation> {
    let is_quantified = roots.iter().any(|&root| terms.has_bound_symbol(root));
    let witnessed = is_quantified.then(|| Witnessed::of(terms, roots)).transpose()?;
    let lowering = match &witnessed {
        Some(witnessed) => ProvedLowering::of(&witnessed.terms, &witnessed.roots)?,
        None => ProvedLowering::of(terms, roots)?,
    };
    let derivation = refutation_in(decide(&lowering, &options.with_every_engine())?);
    Ok(Refutation { derivation, sources: Sources::new(lowering, witnessed.as_ref()) })
}

fn decide(lowering: &ProvedLowering, options: &Options) -> Step<Verdict> {
    log::info!("after lowering for a proof: {}", lowering.formulas.size(lowering.root));
    let integers: Integers = lowering.integers.iter().copied().collect();
    decide_and_prove(&lowering.formulas, lowering.root, &integers, options, Some(&lowering.ledger))?.ok_or(Interrupted)
}

fn refutation_in(verdict: Verdict) -> Derivation {
    match verdict {
        Verdict::Unsat(derivation) => derivation.expect("there is a ledger"),
        Verdict::Sat(_) => panic!("what was found unsatisfiable has a model"),
    }
}

impl Refutation {
    /// The certificate's section for the query with this number. `constants` has the script's names.
    pub fn section(&self, query: u64, constants: &Map<Symbol, String>, options: &Options) -> Step<String> {
        section(query, &self.derivation, &self.sources, constants, &|lemma| self.explain(lemma, options))
    }

    /// Trees and chains have no rules, so `mcsat` refutes again each conjunction that they have refuted
    /// and the certificate needs.
    fn explain(&self, lemma: &[Literal], options: &Options) -> Step<Derivation> {
        count("lemmas-proved-again", 1);
        let constraints: Vec<Constraint> = lemma.iter().filter_map(|literal| (!literal).as_constraint()).collect();
        let mut formulas = Formulas::default();
        let root = formulas.all(&constraints);
        let options = Options { engine: EngineChoice::Mcsat, mcsat_order: OrderChoice::Auto, ..options.clone() };
        Ledger::by_contradiction(&self.sources.definitions, lemma, |ledger| {
            Ok(refutation_in(
                decide_and_prove(&formulas, root, &Integers::default(), &options, Some(ledger))?.ok_or(Interrupted)?,
            ))
        })
    }
}
