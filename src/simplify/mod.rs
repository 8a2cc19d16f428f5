//! Rewriting that keeps satisfiability, and the way back from a model of the result to a model of
//! the input. The formula has no quantifier.
//!
//! A step gives an equivalent formula, or records how each model of its result becomes a model of
//! what it started from. The records are followed backwards, so each finds the values that it reads.

mod components;
mod context;
mod equations;
mod facts;
mod monotone;
#[cfg(test)]
mod tests;

use crate::algebra::{Factor, Signs, Var};
use crate::cad::{Layer, stack};
use crate::formula::{Assignment, Flag, Formula, Formulas};
use crate::scheduler::{Step, bounded, checkpoint, count, self_check};

pub(crate) use components::{components, components_by};
pub(crate) use context::tidy;
pub(crate) use facts::{Bounds, propagate};

const MOST_ROUNDS: usize = 30;
/// A formula with more nodes gets another round only if the last took away one node in so many.
const LARGE: usize = 1000;
const LEAST_PROGRESS: usize = 50;
const FACTORING_WORK: u64 = 5_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Keeps polynomials sparse and their degrees low, as linearisation and local search want.
    Gentle,
    /// Removes what variables it can, and factors, as the algebraic engines want.
    Eager,
}

/// How to give a value to something that was removed.
#[derive(Clone)]
enum Removed {
    /// Any value that satisfies the formula will do, and there is one.
    Variable(Var, Formula),
    Flag(Flag, Formula),
}

#[derive(Clone)]
pub(crate) struct Simplifier {
    pub formulas: Formulas,
    pub root: Formula,
    input: Formula,
    way_back: Vec<Removed>,
}

impl Simplifier {
    pub fn new(source: &Formulas, root: Formula) -> Self {
        let mut formulas = Formulas::default();
        let root = formulas.import(source, root);
        Self { formulas, root, input: root, way_back: Vec::new() }
    }

    pub fn is_untouched(&self) -> bool {
        self.root == self.input
    }

    /// An interruption leaves the way back out of step with the formula, and both unfit for use.
    pub fn run(&mut self, effort: Effort) -> Step {
        let mut size = usize::MAX;
        for round in 0..MOST_ROUNDS {
            let before = self.root;
            self.root = facts::propagate(&mut self.formulas, self.root)?;
            self.define_flags()?;
            self.solve_equations(effort)?;
            self.remove_monotone()?;
            if effort == Effort::Eager && (round == 0 || self.root != before) {
                self.factor_atoms()?;
            }
            let earlier = std::mem::replace(&mut size, self.formulas.reachable(&[self.root]).len());
            let has_stalled = size > LARGE && earlier.saturating_sub(size) < size / LEAST_PROGRESS;
            if self.root == before || self.root.is_constant() || has_stalled {
                break;
            }
        }
        count("removed-variables", self.way_back.len() as u64);
        Ok(())
    }

    fn factor_atoms(&mut self) -> Step {
        self.root = self.formulas.map_atoms(self.root, |formulas, atom| {
            let factors = if atom.poly.is_linear() { None } else { bounded(FACTORING_WORK, || atom.poly.factors())? };
            Ok(factors
                .filter(|factors| !matches!(factors[..], [Factor { multiplicity: 1, .. }]))
                .map(|factors| formulas.product_atom(&factors, atom.signs)))
        })?;
        Ok(())
    }

    /// Turns a model of the result into one of the input. A variable that dropped out with no
    /// record of its own may have any value.
    pub fn restore(&self, assignment: &mut Assignment) -> Step {
        for removed in self.way_back.iter().rev() {
            checkpoint()?;
            match *removed {
                Removed::Flag(flag, value) => assignment.set_flag(flag, self.formulas.holds(value, assignment)?),
                Removed::Variable(var, requirement) => self.choose(var, requirement, assignment)?,
            }
        }
        self_check("a restored model satisfies the input", || self.formulas.holds(self.input, assignment));
        Ok(())
    }

    fn choose(&self, var: Var, requirement: Formula, assignment: &mut Assignment) -> Step {
        if let Some(equation) = self.formulas.constraint(requirement).filter(|own| own.signs == Signs::EQ) {
            let line = assignment.point.line(&equation.poly, var)?;
            return line.roots.first().map_or(Ok(()), |root| assignment.point.set(var, root));
        }
        let mut cells = stack(&self.formulas.polys(requirement), var, &assignment.point)?;
        cells.sort_by_key(|Layer { section_of: section, .. }| section.is_some());
        for Layer { extent, .. } in cells {
            assignment.point.set(var, &extent.span().sample()?)?;
            if self.formulas.holds(requirement, assignment)? {
                break;
            }
        }
        Ok(())
    }
}
