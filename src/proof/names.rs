//! The literal that says what a formula says.

use super::definitions::Definitions;
use super::literal::Literal;
use crate::formula::{Formula, Formulas, Node};

/// For the nodes of one graph, which may grow. It has no quantifier.
#[derive(Clone)]
pub(crate) struct Names {
    pub definitions: Definitions,
    by_node: Vec<Literal>,
}

impl Names {
    pub fn new(definitions: &Definitions) -> Self {
        Self { definitions: definitions.clone(), by_node: Vec::new() }
    }

    pub fn of(&mut self, formulas: &Formulas, formula: Formula) -> Literal {
        // Children come first, so each node finds theirs.
        while self.by_node.len() <= formula.node_number() {
            let literal = match formulas.node(Formula::of_node(self.by_node.len())) {
                Node::Flag(flag) => self.definitions.flag(*flag),
                Node::Atom(atom) => Literal::normalized(atom.clone()),
                Node::And(parts) => self.definitions.and(parts.iter().map(|&part| self.known(part))),
                Node::Ite(parts) => self.definitions.ite(parts.map(|part| self.known(part))),
                Node::Exists(..) => unreachable!("witnesses stand for the quantifiers"),
            };
            self.by_node.push(literal);
        }
        self.known(formula)
    }

    fn known(&self, formula: Formula) -> Literal {
        self.by_node[formula.node_number()].negated_if(formula.is_negated())
    }
}
