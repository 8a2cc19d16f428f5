//! A formula whose quantifiers are all universal, and none inside another.

use crate::algebra::{Map, Poly, Set, Signs, Var};
use crate::formula::{Formula, Formulas, Node, Prenex};
use crate::scheduler::Step;
use crate::solver::standalone::Standalone;

#[derive(Clone)]
pub(super) struct Universal {
    /// The `exists` whose negation it is.
    node: Formula,
    pub bound: Set<Var>,
    /// What holds of a counterexample. It has no quantifier.
    pub failure: Formula,
}

/// The root is monotone in each of the universals. Its other variables are the parameters.
#[derive(Clone)]
pub(super) struct Universals {
    pub formulas: Formulas,
    root: Formula,
    pub all: Vec<Universal>,
    next_variable: Var,
}

impl Universals {
    /// The outer existential quantifiers must be gone. `None` if quantifiers alternate further.
    pub fn of(input: &Standalone, first_fresh: Var) -> Step<Option<Self>> {
        let Standalone { mut formulas, root } = input.clone();
        let mut next_variable = formulas.unused_variable(root).max(first_fresh);
        let mut all = Vec::new();
        let mut seen = Set::default();
        let mut pending = vec![root.positive()];
        while let Some(node) = pending.pop() {
            if !seen.insert(node) {
                continue;
            }
            if !matches!(formulas.node(node), Node::Exists(..)) {
                pending.extend(formulas.node(node).children().iter().map(|child| child.positive()));
                continue;
            }
            let Prenex { blocks, matrix } = formulas.prenex(node, 1, next_variable)?;
            if formulas.has_quantifier(matrix) {
                return Ok(None);
            }
            next_variable.0 += blocks[0].len() as u32;
            all.push(Universal { node, bound: blocks[0].iter().copied().collect(), failure: matrix });
        }
        Ok(Some(Self { formulas, root, all, next_variable }))
    }

    pub fn fresh_variable(&mut self) -> Poly {
        self.next_variable.0 += 1;
        Poly::variable(Var(self.next_variable.0 - 1))
    }

    /// An atom that nothing else constrains.
    pub fn fresh_choice(&mut self) -> Formula {
        let variable = self.fresh_variable();
        self.formulas.atom(&variable, Signs::GT)
    }

    /// The root with one formula in place of each universal. `None` if one of those also stands inside another.
    pub fn root_with(&mut self, stand_ins: &[Formula]) -> Step<Option<Formula>> {
        let images: Map<Formula, Formula> =
            self.all.iter().zip(stand_ins).map(|(each, &image)| (each.node, !image)).collect();
        let root = self.formulas.replace(self.root, &images)?;
        Ok((!self.formulas.has_quantifier(root)).then_some(root))
    }
}
