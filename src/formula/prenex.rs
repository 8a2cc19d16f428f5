//! Pulling quantifiers to the front, each with fresh variables.
//!
//! With negations pushed down and `ite` spelt out, only `and` and `or` stand above a quantifier, and
//! it may pass them as its variables are new. It joins the first block of its kind that is not
//! before the block of the quantifier around it, and so comes after all that it depends on.
//!
//! For example, `(exists x. p(x)) and (forall y. exists x. q(x, y))` becomes
//! `exists u. forall v. exists w. p(u) and q(w, v)`.

use super::{Formula, Formulas, Node};
use crate::algebra::{Map, Set, Var};
use crate::scheduler::{Step, spend};

/// Blocks of variables from the outermost: existential, universal, existential and so on.
#[derive(Clone)]
pub(crate) struct Prenex {
    pub blocks: Vec<Vec<Var>>,
    pub matrix: Formula,
}

/// A formula, with its polarity, inside a quantifier of this block.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Occurrence {
    formula: Formula,
    block: usize,
}

struct PrenexBuilder<'a> {
    formulas: &'a mut Formulas,
    blocks: Vec<Vec<Var>>,
    most_blocks: usize,
    next_variable: u32,
    quantifier_free: Set<Formula>,
    /// Two equal occurrences may share their variables: their free variables are the same, so one
    /// witness or counterexample serves both, and the matrix is monotone in each. With opposite
    /// polarities they may not.
    matrices: Map<Occurrence, Formula>,
}

impl Formulas {
    /// Pulls out the quantifiers of up to `most_blocks` blocks. New variables start at `first_fresh`.
    pub fn prenex(&mut self, root: Formula, most_blocks: usize, first_fresh: Var) -> Step<Prenex> {
        let mut builder = PrenexBuilder {
            formulas: self,
            blocks: Vec::new(),
            most_blocks,
            next_variable: first_fresh.0,
            quantifier_free: Set::default(),
            matrices: Map::default(),
        };
        let matrix = builder.matrix(root, 0)?;
        Ok(Prenex { blocks: builder.blocks, matrix })
    }

    /// A variable beyond all that the formula has.
    pub fn unused_variable(&self, root: Formula) -> Var {
        let last = |node| match self.node(node) {
            Node::Atom(atom) => atom.poly.main_variable(),
            Node::Exists(variables, _) => variables.iter().copied().max(),
            _ => None,
        };
        Var(self.reachable(&[root]).into_iter().filter_map(last).max().map_or(0, |var| var.0 + 1))
    }
}

impl PrenexBuilder<'_> {
    fn is_quantifier_free(&mut self, formula: Formula) -> Step<bool> {
        spend(50)?;
        if self.quantifier_free.contains(&formula.positive()) {
            return Ok(true);
        }
        let node = self.formulas.node(formula).clone();
        if let Node::Exists(..) = node {
            return Ok(false);
        }
        for &child in node.children() {
            if !self.is_quantifier_free(child)? {
                return Ok(false);
            }
        }
        self.quantifier_free.insert(formula.positive());
        Ok(true)
    }

    /// What is left of `formula` once its quantifiers have joined `block` and later ones.
    fn matrix(&mut self, formula: Formula, block: usize) -> Step<Formula> {
        spend(100)?;
        if self.is_quantifier_free(formula)? {
            return Ok(formula);
        }
        let occurrence = Occurrence { formula, block };
        if let Some(&known) = self.matrices.get(&occurrence) {
            return Ok(known);
        }
        let is_negated = formula.is_negated();
        let matrix = match self.formulas.node(formula).clone() {
            Node::Exists(variables, body) => {
                // A negated `exists` is a `forall`, and those have the odd blocks.
                let is_same_kind = is_negated == (block % 2 == 1);
                let target = if is_same_kind { block } else { block + 1 };
                if target >= self.most_blocks {
                    return Ok(formula);
                }
                let body = self.bind_in_block(target, &variables, body)?;
                self.matrix(body.negated_if(is_negated), target)?
            }
            Node::Ite([condition, then, otherwise]) => {
                let when = self.formulas.and([condition, then.negated_if(is_negated)]);
                let unless = self.formulas.and([!condition, otherwise.negated_if(is_negated)]);
                let either = self.formulas.or([when, unless]);
                self.matrix(either, block)?
            }
            conjunction => {
                let mut parts = Vec::new();
                for part in conjunction.children() {
                    parts.push(self.matrix(part.negated_if(is_negated), block)?);
                }
                if is_negated { self.formulas.or(parts) } else { self.formulas.and(parts) }
            }
        };
        self.matrices.insert(occurrence, matrix);
        Ok(matrix)
    }

    /// `body` with fresh variables, which join `block`, in place of `variables`.
    fn bind_in_block(&mut self, block: usize, variables: &[Var], body: Formula) -> Step<Formula> {
        let fresh: Map<Var, Var> = variables.iter().copied().zip((self.next_variable..).map(Var)).collect();
        self.next_variable += variables.len() as u32;
        if self.blocks.len() <= block {
            self.blocks.resize(block + 1, Vec::new());
        }
        self.blocks[block].extend(variables.iter().map(|var| fresh[var]));
        self.formulas.rename(body, |var| *fresh.get(&var).unwrap_or(&var))
    }
}
