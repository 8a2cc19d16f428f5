//! Model reconstruction: from a model of the simplified formula to a model of the input.
//!
//! A record reads only what was still in the formula when it was made. So the stack is followed from its
//! newest record, and each finds the values that it reads. The step that made a record promises that its
//! requirement can be met. The requirement's truth is constant on each cell between the roots of its
//! polynomials, so trying one sample of each finds a value.
//!
//! For example, with the records `x = 2y` and then `y > z`, the model `z = 3` gets `y = 4`, and then `x = 8`.

use super::simplifier::{Eliminated, Simplifier};
use crate::algebra::{Rat, Real, Var};
use crate::cad::{Layer, stack};
use crate::formula::{Assignment, Formula};
use crate::scheduler::{Step, checkpoint, self_check};

impl Simplifier {
    /// Turns a model of the result into one of the input. A variable that dropped out with no
    /// record may have any value.
    pub fn restore(&self, assignment: &mut Assignment) -> Step {
        // An engine may leave any value in a variable that its problem does not have.
        for var in self.integers.fractional_at(&assignment.point)? {
            assignment.point.set(var, &Real::ZERO)?;
        }
        for record in self.eliminated.iter().rev() {
            checkpoint()?;
            match *record {
                Eliminated::Flag { flag, value } => assignment.set_flag(flag, self.formulas.holds(value, assignment)?),
                Eliminated::Variable { var, requirement } => self.choose(var, requirement, assignment)?,
            }
        }
        self_check("a restored model satisfies the input", || self.formulas.holds(self.input, assignment));
        Ok(())
    }

    /// Gives `var` a value that meets the requirement.
    fn choose(&self, var: Var, requirement: Formula, assignment: &mut Assignment) -> Step {
        if let Some(constraint) = self.formulas.constraint(requirement)
            && constraint.is_equation()
        {
            let line = assignment.point.line(&constraint.poly, var)?;
            if let Some(root) = line.roots.first() {
                assignment.point.set(var, root)?;
            }
            return Ok(());
        }
        let mut cells = stack(&self.formulas.polys(requirement), var, &assignment.point)?;
        // Sectors go first, as their samples are rational.
        cells.sort_by_key(|cell| cell.section_of.is_some());
        for Layer { extent, .. } in cells {
            let sample = match self.integers.contains(var) {
                true => extent.span().integer_sample()?.map(|integer| Rat::from(integer).into()),
                false => Some(extent.span().sample()?),
            };
            let Some(sample) = sample else { continue };
            assignment.point.set(var, &sample)?;
            if self.formulas.holds(requirement, assignment)? {
                break;
            }
        }
        Ok(())
    }
}
