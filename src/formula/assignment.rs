//! Values for the variables and flags of a formula, and its truth value there.

use super::{Flag, Formula, Formulas, Node};
use crate::algebra::{Map, Point, Set, Var};
use crate::scheduler::Step;

/// Values for a formula's variables. Those left out are zero or false.
#[derive(Clone, Default)]
pub(crate) struct Assignment {
    pub point: Point,
    pub true_flags: Set<Flag>,
}

impl Assignment {
    /// Makes the values of the variables that were left out explicit.
    pub fn complete(&mut self, variables: impl IntoIterator<Item = Var>) -> Step {
        for var in variables {
            let value = self.point.value(var).clone();
            self.point.set(var, &value)?;
        }
        Ok(())
    }

    /// Copies the values of one formula's variables and flags.
    pub fn take_from(&mut self, other: &Self, formulas: &Formulas, part: Formula) -> Step {
        for flag in formulas.flags(part) {
            self.set_flag(flag, other.true_flags.contains(&flag));
        }
        for var in formulas.variables(part) {
            self.point.set(var, other.point.value(var))?;
        }
        Ok(())
    }

    pub fn set_flag(&mut self, flag: Flag, value: bool) {
        if value {
            self.true_flags.insert(flag);
        } else {
            self.true_flags.remove(&flag);
        }
    }
}

impl Formulas {
    /// The truth value of a formula without quantifiers.
    pub fn holds(&self, formula: Formula, assignment: &Assignment) -> Step<bool> {
        let mut values: Map<Formula, bool> = Map::default();
        for node in self.reachable(&[formula]) {
            let is_true = |child: &Formula| values[&child.positive()] != child.is_negated();
            let value = match self.node(node) {
                Node::Flag(flag) => assignment.true_flags.contains(flag),
                Node::Atom(atom) => atom.holds(&assignment.point)?,
                Node::And(parts) => parts.iter().all(is_true),
                Node::Ite([condition, then, otherwise]) => is_true(if is_true(condition) { then } else { otherwise }),
                Node::Exists(..) => unreachable!("quantifiers are eliminated before evaluation"),
            };
            values.insert(node, value);
        }
        Ok(values[&formula.positive()] != formula.is_negated())
    }
}
