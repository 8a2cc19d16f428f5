//! The methods that take turns. Each is complete, so the table decides only the speed.

use super::block::{Eliminator, Fallback};
use super::claims::Claims;
use crate::cad::Heuristic;
use crate::formula::{Formula, Formulas, Node, Prenex};
use crate::options::Options;
use crate::scheduler::Step;
use crate::solver::standalone::Standalone;

/// Costs of a substitution. An equation that is solved outright costs nothing.
const ONLY_SOLVED_EQUATIONS: usize = 0;
/// A few linear test points in a few literals: a middle way between the other two, not tuned.
const CHEAP_SUBSTITUTIONS: usize = 60;
const ALL_SUBSTITUTIONS: usize = usize::MAX;

/// Which quantifiers are eliminated together.
#[derive(Clone, Copy)]
enum Grouping {
    /// Each where it stands, from the innermost.
    InsideOut,
    /// Neighbouring ones form one block, which leaves more variables to choose from.
    ByBlocks,
    /// All blocks by one decomposition, so that no inner result is written out.
    AtOnce,
    /// By one decomposition too, but each where it stands.
    Nested,
}

#[derive(Clone, Copy)]
pub(super) struct Method {
    /// As the statistics give it.
    pub name: &'static str,
    pub share: f64,
    grouping: Grouping,
    most_substitution_cost: usize,
    fallback: Fallback,
    uses_chains: bool,
}

pub(super) const METHODS: [Method; 7] = [
    Method {
        name: "qe-cells",
        share: 1.0,
        grouping: Grouping::AtOnce,
        most_substitution_cost: ONLY_SOLVED_EQUATIONS,
        fallback: Fallback::Decompose(Heuristic::Brown),
        uses_chains: false,
    },
    Method {
        name: "qe-substitution",
        share: 1.0,
        grouping: Grouping::InsideOut,
        most_substitution_cost: ALL_SUBSTITUTIONS,
        fallback: Fallback::Decompose(Heuristic::Brown),
        uses_chains: false,
    },
    Method {
        name: "qe-blocks",
        share: 1.0,
        grouping: Grouping::ByBlocks,
        most_substitution_cost: CHEAP_SUBSTITUTIONS,
        fallback: Fallback::Decompose(Heuristic::Triangular),
        uses_chains: false,
    },
    Method {
        name: "qe-models",
        share: 2.0,
        grouping: Grouping::ByBlocks,
        most_substitution_cost: ONLY_SOLVED_EQUATIONS,
        fallback: Fallback::AroundModels,
        uses_chains: false,
    },
    Method {
        name: "qe-block-substitution",
        share: 1.0,
        grouping: Grouping::ByBlocks,
        most_substitution_cost: ALL_SUBSTITUTIONS,
        fallback: Fallback::AroundModels,
        uses_chains: false,
    },
    Method {
        name: "qe-scopes",
        share: 1.0,
        grouping: Grouping::Nested,
        most_substitution_cost: ONLY_SOLVED_EQUATIONS,
        fallback: Fallback::Decompose(Heuristic::Brown),
        uses_chains: false,
    },
    Method {
        name: "qe-chains",
        share: 1.0,
        grouping: Grouping::ByBlocks,
        most_substitution_cost: ALL_SUBSTITUTIONS,
        fallback: Fallback::Decompose(Heuristic::Brown),
        uses_chains: true,
    },
];

impl Method {
    /// An equivalent formula without quantifiers.
    pub fn eliminate(self, formulas: &Formulas, root: Formula, claims: &Claims, options: &Options) -> Step<Standalone> {
        let mut eliminator = Eliminator {
            formulas: formulas.clone(),
            claims: claims.clone(),
            options: options.clone(),
            most_substitution_cost: self.most_substitution_cost,
            fallback: self.fallback,
            uses_chains: self.uses_chains,
        };
        let root = match self.grouping {
            Grouping::InsideOut => inside_out(&mut eliminator, root)?,
            Grouping::ByBlocks => by_blocks(&mut eliminator, root)?,
            Grouping::AtOnce => at_once(&mut eliminator, root)?,
            Grouping::Nested => eliminator.decompose(&[], root)?,
        };
        Ok(Standalone { formulas: eliminator.formulas, root })
    }
}

fn inside_out(eliminator: &mut Eliminator, root: Formula) -> Step<Formula> {
    // The rewriting holds the graph, and lends it to the eliminator for each quantifier.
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
    let first_fresh = formulas.unused_variable(root);
    formulas.prenex(root, usize::MAX, first_fresh)
}

fn by_blocks(eliminator: &mut Eliminator, root: Formula) -> Step<Formula> {
    let Prenex { blocks, matrix: mut body } = prenex(&mut eliminator.formulas, root)?;
    for (depth, block) in blocks.iter().enumerate().rev() {
        let is_universal = depth % 2 == 1;
        body = eliminator.exists(block, body.negated_if(is_universal))?.negated_if(is_universal);
    }
    Ok(body)
}

fn at_once(eliminator: &mut Eliminator, root: Formula) -> Step<Formula> {
    let Prenex { blocks, matrix } = prenex(&mut eliminator.formulas, root)?;
    if blocks.iter().filter(|block| !block.is_empty()).count() < 2 {
        by_blocks(eliminator, root)
    } else {
        eliminator.decompose(&blocks, matrix)
    }
}
