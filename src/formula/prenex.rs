//! Pulling quantifiers to the front, each with fresh variables.
//!
//! With negations pushed down and `ite` spelt out, only `and` and `or` stand above a quantifier, and
//! it may pass them as its variables are new. It joins the first block of its kind that is not
//! before the block of the quantifier around it, and so comes after all that it depends on.

use super::{Formula, Formulas, Node};
use crate::algebra::{Map, Set, Var};
use crate::scheduler::{Step, spend};

/// Blocks of variables from the outermost: existential, universal, existential and so on.
#[derive(Clone)]
pub(crate) struct Prenex {
    pub blocks: Vec<Vec<Var>>,
    pub matrix: Formula,
}

struct Puller<'a> {
    formulas: &'a mut Formulas,
    blocks: Vec<Vec<Var>>,
    most_blocks: usize,
    next_variable: u32,
    /// Nodes that are known to have no quantifier.
    plain: Set<Formula>,
    /// By formula, with its polarity, and block. Two such occurrences may share their variables:
    /// their free variables are the same, so one witness or counterexample serves both, and the
    /// matrix is monotone in each. With opposite polarities they may not.
    done: Map<(Formula, usize), Formula>,
}

impl Formulas {
    /// Pulls out the quantifiers of up to `most_blocks` blocks. New variables start at `first_fresh`.
    pub fn prenex(&mut self, root: Formula, most_blocks: usize, first_fresh: Var) -> Step<Prenex> {
        let (blocks, plain, done) = Default::default();
        let mut puller = Puller { formulas: self, blocks, most_blocks, next_variable: first_fresh.0, plain, done };
        let matrix = puller.pull(root, 0)?;
        Ok(Prenex { blocks: puller.blocks, matrix })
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

    /// Renames variables, where they are bound too.
    pub fn rename(&mut self, root: Formula, new_name: impl Fn(Var) -> Var) -> Step<Formula> {
        let renamed = self.rewrite(&[root], |formulas, node| {
            Ok(match formulas.node(node).clone() {
                Node::Atom(atom) => formulas.atom(&atom.poly.rename(&new_name), atom.signs),
                Node::Exists(variables, body) => {
                    formulas.exists(&variables.iter().map(|&var| new_name(var)).collect::<Vec<_>>(), body)
                }
                _ => node,
            })
        })?;
        Ok(renamed[0])
    }
}

impl Puller<'_> {
    fn is_plain(&mut self, formula: Formula) -> Step<bool> {
        spend(50)?;
        if self.plain.contains(&formula.positive()) {
            return Ok(true);
        }
        let node = self.formulas.node(formula).clone();
        let is_plain = !matches!(node, Node::Exists(..))
            && node.children().iter().try_fold(true, |all, &child| Ok(all && self.is_plain(child)?))?;
        self.plain.extend(is_plain.then_some(formula.positive()));
        Ok(is_plain)
    }

    fn pull(&mut self, formula: Formula, block: usize) -> Step<Formula> {
        spend(100)?;
        if self.is_plain(formula)? {
            return Ok(formula);
        }
        if let Some(&known) = self.done.get(&(formula, block)) {
            return Ok(known);
        }
        let flip = formula.is_negated();
        let pulled = match self.formulas.node(formula).clone() {
            Node::Exists(variables, body) => {
                let own_block = block + usize::from(flip != (block % 2 == 1));
                if own_block >= self.most_blocks {
                    return Ok(formula);
                }
                let fresh: Map<Var, Var> = variables.iter().copied().zip((self.next_variable..).map(Var)).collect();
                self.next_variable += variables.len() as u32;
                self.blocks.resize(self.blocks.len().max(own_block + 1), Vec::new());
                self.blocks[own_block].extend(variables.iter().map(|var| fresh[var]));
                let body = self.formulas.rename(body, |var| *fresh.get(&var).unwrap_or(&var))?;
                self.pull(body.negated_if(flip), own_block)?
            }
            Node::Ite([condition, then, otherwise]) => {
                let ways = [[condition, then.negated_if(flip)], [!condition, otherwise.negated_if(flip)]]
                    .map(|way| self.formulas.and(way));
                let either = self.formulas.or(ways);
                self.pull(either, block)?
            }
            other => {
                let parts: Vec<Formula> =
                    other.children().iter().map(|part| self.pull(part.negated_if(flip), block)).collect::<Step<_>>()?;
                if flip { self.formulas.or(parts) } else { self.formulas.and(parts) }
            }
        };
        self.done.insert((formula, block), pulled);
        Ok(pulled)
    }
}
