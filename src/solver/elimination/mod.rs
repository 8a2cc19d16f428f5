//! Quantifier elimination. No one method leads, so several take turns.

mod block;
mod minimize;
#[cfg(test)]
mod tests;
mod virtual_substitution;

use super::plain;
use crate::algebra::Var;
use crate::cad::Heuristic;
use crate::formula::{Formula, Formulas, Node, Prenex};
use crate::options::Options;
use crate::scheduler::{Interrupted, Step, Task, bounded, race, self_check};
use crate::simplify::tidy;
use block::{Cells, Eliminator};

pub(super) use block::ordered;

const MINIMISING_WORK: u64 = 2_000_000_000;
/// The cost up to which a substitution counts as cheap.
const CHEAP: usize = 60;

/// A formula with its own graph.
#[derive(Clone)]
pub(crate) struct Standalone {
    pub formulas: Formulas,
    pub root: Formula,
}

impl Standalone {
    pub fn of(source: &Formulas, root: Formula) -> Self {
        let mut formulas = Formulas::default();
        Self { root: formulas.import(source, root), formulas }
    }
}

type Method = fn(&mut Eliminator, Formula) -> Step<Formula>;

/// Each quantifier where it stands, from the innermost.
fn inside_out(eliminator: &mut Eliminator, root: Formula) -> Step<Formula> {
    let mut formulas = std::mem::take(&mut eliminator.formulas);
    let results = formulas.rewrite(&[root], |formulas, node| {
        let Node::Exists(variables, body) = formulas.node(node).clone() else { return Ok(node) };
        std::mem::swap(formulas, &mut eliminator.formulas);
        let result = eliminator.exists(&variables, body);
        std::mem::swap(formulas, &mut eliminator.formulas);
        result
    });
    eliminator.formulas = formulas;
    Ok(results?[0])
}

fn prenex(formulas: &mut Formulas, root: Formula) -> Step<Prenex> {
    let first_fresh: Var = formulas.unused_variable(root);
    formulas.prenex(root, usize::MAX, first_fresh)
}

/// Neighbouring quantifiers form one block, which leaves more to choose from.
fn by_blocks(eliminator: &mut Eliminator, root: Formula) -> Step<Formula> {
    let Prenex { blocks, matrix } = prenex(&mut eliminator.formulas, root)?;
    blocks.iter().enumerate().rev().try_fold(matrix, |body, (depth, block)| {
        Ok(eliminator.exists(block, body.negated_if(depth % 2 == 1))?.negated_if(depth % 2 == 1))
    })
}

/// One decomposition for all blocks, so that no inner result is written out.
fn at_once(eliminator: &mut Eliminator, root: Formula) -> Step<Formula> {
    let Prenex { blocks, matrix } = prenex(&mut eliminator.formulas, root)?;
    if blocks.iter().filter(|block| !block.is_empty()).count() < 2 {
        by_blocks(eliminator, root)
    } else {
        eliminator.decompose(&blocks, matrix)
    }
}

/// Each with its name, what it does where substitution ends, and its costliest substitution.
const METHODS: [(&str, Method, Cells, usize); 6] = [
    ("qe-cells", at_once, Cells::Decompose(Heuristic::Brown), 0),
    ("qe-substitution", inside_out, Cells::Decompose(Heuristic::Brown), usize::MAX),
    ("qe-blocks", by_blocks, Cells::Decompose(Heuristic::Triangular), CHEAP),
    ("qe-models", by_blocks, Cells::AroundModels, 0),
    ("qe-block-substitution", by_blocks, Cells::AroundModels, usize::MAX),
    ("qe-cells-triangular", at_once, Cells::Decompose(Heuristic::Triangular), 0),
];

/// An equivalent formula without quantifiers.
pub(crate) fn eliminate(formulas: &Formulas, root: Formula, options: &Options) -> Step<Standalone> {
    let mut input = Standalone::of(formulas, root);
    input.root = input
        .formulas
        .map_atoms(input.root, |formulas, atom| formulas.factored_atom(&[&atom.poly], atom.signs).map(Some))?;
    let input = std::sync::Arc::new(input);
    let task = |(name, method, cells, most_cost): (&'static str, Method, Cells, usize)| {
        let input = input.clone();
        let options = options.with_every_engine();
        Task::new(name, move || {
            let mut eliminator =
                Eliminator { formulas: input.formulas.clone(), options: options.clone(), cells, most_cost };
            Ok(Some(Standalone { root: method(&mut eliminator, input.root)?, formulas: eliminator.formulas }))
        })
    };
    let winner = race(METHODS.map(task).into(), options.threads as usize)?.ok_or(Interrupted)?;
    log::debug!("eliminated by {}", winner.name);
    self_check("elimination keeps the value", || plain::agrees_at_samples(formulas, root, &winner.answer));
    Ok(winner.answer)
}

/// As [`eliminate`], and as short as bounded work can make it.
pub(crate) fn shortest_equivalent(formulas: &Formulas, root: Formula, options: &Options) -> Step<Standalone> {
    let Standalone { mut formulas, root: eliminated } = eliminate(formulas, root, options)?;
    let root = tidy(&mut formulas, eliminated)?;
    let shorter = if root.is_constant() {
        None
    } else {
        bounded(MINIMISING_WORK, || minimize::minimize(&mut formulas, root, options))?
    };
    let result = Standalone::of(&formulas, shorter.unwrap_or(root));
    self_check("minimisation keeps the value", || plain::agrees_at_samples(&formulas, eliminated, &result));
    Ok(result)
}
