//! Terms as one equivalent formula over their own symbols, for results that are formulas or sets.

use super::elimination::{Standalone, eliminate};
use super::strategy;
use crate::algebra::Var;
use crate::engines::Verdict;
use crate::formula::{Formula, Fraction, Lowering, TermId, Terms};
use crate::limits::{Interrupted, Options, Step};

/// The real symbols become the first variables, in their order, and the Boolean ones the first flags.
/// Fails if the truth of the terms depends on the value of a division by zero.
pub(crate) fn explicit(terms: &Terms, roots: &[TermId], symbols: &[TermId], options: &Options) -> Step<Standalone> {
    let mut lowering = Lowering::exact();
    symbols.iter().for_each(|&symbol| _ = lowering.unknown(terms, symbol));
    let parts = lowering.lower(terms, roots)?;
    let definitions = lowering.formulas.and(lowering.definitions.clone());
    let irrationals: Vec<Var> = lowering.formulas.variables(definitions);
    let body = lowering.formulas.and(parts.into_iter().chain([definitions]));
    let root = lowering.formulas.exists(&irrationals, body);
    let (hopeful, fearful) = (lowering.settle_doubts(root, true)?, lowering.settle_doubts(root, false)?);
    if hopeful != fearful {
        let gap: Formula = lowering.formulas.and([hopeful, !fearful]);
        let Standalone { formulas, root } = eliminate(&lowering.formulas, gap, options)?;
        if !matches!(strategy::decide(&formulas, root, options)?, Some(Verdict::Unsat)) {
            return Err(Interrupted);
        }
    }
    Ok(Standalone { formulas: lowering.formulas, root: fearful })
}

/// A real term as one quotient of polynomials, if it has no cases.
pub(crate) fn expand(terms: &Terms, root: TermId, symbols: &[TermId]) -> Step<Option<Fraction>> {
    let mut lowering = Lowering::exact();
    symbols.iter().for_each(|&symbol| _ = lowering.unknown(terms, symbol));
    lowering.lower_plain_real(terms, root)
}
