//! Quantifier elimination. No one method leads, so several take turns.

mod block;
mod chains;
mod claims;
mod frames;
mod methods;
mod minimize;
mod polyhedra;
mod ranges;
mod relaxation;
mod root_expression;
#[cfg(test)]
mod tests;
mod virtual_substitution;

use std::sync::Arc;

use super::plain;
use super::standalone::Standalone;
use crate::formula::{Formula, Formulas};
use crate::options::Options;
use crate::scheduler::{Interrupted, Step, Task, bounded, race, self_check};
use crate::simplify::tidy;
use claims::Claims;
use methods::{METHODS, Method};

/// About two seconds: how long a right answer may be held back to make it shorter.
const MINIMISING_WORK: u64 = 2_000_000_000;
/// Half a second more, where that was not enough.
const RELAXING_WORK: u64 = 500_000_000;

/// With fixed frames, and with irreducible polynomials, whose lower degrees let substitution go further.
fn prepared(formulas: &Formulas, root: Formula) -> Step<Standalone> {
    let Standalone { mut formulas, root } = Standalone::of(formulas, root);
    let root = frames::with_fixed_frames(&mut formulas, root)?;
    let root =
        formulas.map_atoms(root, |formulas, atom| formulas.factored_atom(&[&atom.poly], atom.signs).map(Some))?;
    Ok(Standalone { formulas, root })
}

/// An equivalent formula without quantifiers.
pub(crate) fn eliminate(formulas: &Formulas, root: Formula, options: &Options) -> Step<Standalone> {
    log::info!("eliminating quantifiers from {}", formulas.size(root));
    let input = Arc::new(prepared(formulas, root)?);
    let claims = Claims::default();
    let task = |method: Method| {
        let input = input.clone();
        let claims = claims.clone();
        let options = options.with_every_engine();
        let attempt = move || method.eliminate(&input.formulas, input.root, &claims, &options).map(Some);
        Task::new(method.name, attempt).with_share(method.share)
    };
    let winner = race(METHODS.map(task).into(), options.threads as usize)?.ok_or(Interrupted)?;
    let result = winner.answer;
    log::info!("{} wins the elimination, with {}", winner.name, result.formulas.size(result.root));
    self_check("elimination keeps the value", || plain::agrees_at_samples(formulas, root, &result));
    Ok(result)
}

/// As [`eliminate`], and as short as bounded work can make it.
pub(crate) fn shortest_equivalent(formulas: &Formulas, root: Formula, options: &Options) -> Step<Standalone> {
    let Standalone { mut formulas, root: eliminated } = eliminate(formulas, root, options)?;
    let mut root = tidy(&mut formulas, eliminated)?;
    let shorter = if root.is_constant() {
        None
    } else {
        bounded(MINIMISING_WORK, || minimize::minimize(&mut formulas, root, options))?
    };
    if shorter.is_none() && options.relaxes {
        let options = options.with_every_engine();
        bounded(RELAXING_WORK, || relaxation::shorten(&mut formulas, &mut root, &options))?;
    }
    let result = Standalone::of(&formulas, shorter.unwrap_or(root));
    self_check("minimisation keeps the value", || plain::agrees_at_samples(&formulas, eliminated, &result));
    Ok(result)
}
