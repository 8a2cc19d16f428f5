//! Why no value is left for a variable: conditions on the others under which the same premises
//! still cover the line.
//!
//! The conditions are free of the variable and hold at the sample, and wherever they hold, the needed
//! premises leave the variable no value. So "not all of these premises and conditions" is a clause
//! that is true at every point, and false on the trail. It is true because a covering depends only on
//! how many roots each polynomial has, on its signs between them, and on the order of the roots where
//! two spans meet. The conditions keep all that: by signs alone where degrees are low, and otherwise
//! by a cell. With a [`Pivot`], only the equation's roots need stay covered.
//!
//! The caller gives premises whose spans cover the line from left to right, and a point with values
//! for all their other variables.
//!
//! For example, at `x = 2` the premise `y^2 + x < 1` rules out every `y`. It does so wherever its
//! discriminant in `y` stays negative, so the clause is `y^2 + x >= 1 or x <= 1`.

use std::path::PathBuf;

use super::cells::{cell_by_projection, project_covering, project_on_equation};
use super::checks::is_explanation;
use super::lemmas::write_lemma;
use super::premise::{Pivot, Premise};
use super::signs::explain_by_signs;
use crate::algebra::{Point, Poly, Var};
use crate::cad::{Condition, Projection, StandIns, cell_by_tree};
use crate::engines::readable;
use crate::options::{CellMethod, Options};
use crate::scheduler::{Step, count, self_check};

pub(super) struct Explanation {
    /// For each premise, whether the explanation rests on it.
    pub needed: Vec<bool>,
    pub conditions: Vec<Condition>,
}

pub(super) struct Explainer {
    method: CellMethod,
    stand_ins: StandIns,
    lemma_folder: Option<PathBuf>,
}

impl Explainer {
    pub fn new(options: &Options) -> Self {
        let stand_ins = StandIns::new(options.stand_ins);
        Self { method: options.cell_method, stand_ins, lemma_folder: options.lemma_folder.clone() }
    }

    /// `place` orders the variables, with `var` last.
    pub fn explain(
        &mut self,
        premises: &[Premise],
        var: Var,
        point: &Point,
        place: &dyn Fn(Var) -> usize,
    ) -> Step<Explanation> {
        log::trace!(
            "conflict: no value of x{} has {}",
            var.0,
            readable::conjunction(premises.iter().map(|premise| readable::condition(premise.atom, premise.truth)))
        );
        let pivot = Pivot::find(premises, var, point)?;
        let pivot = pivot.as_ref();
        let needed = premises.iter().map(|premise| is_needed(premise, pivot)).collect();
        let conditions = match explain_by_signs(premises, pivot, var, point)? {
            Some(conditions) => conditions,
            None => self.explain_by_cell(premises, pivot, var, point, place)?,
        };

        let used = || premises.iter().filter(|premise| is_needed(premise, pivot));
        self_check("an explanation holds at the sample and around it", || {
            is_explanation(&conditions, &used().collect::<Vec<_>>(), var, point)
        });
        let contradictory = || {
            let literals = used().map(|premise| (premise.atom, premise.truth));
            literals.chain(conditions.iter().map(|condition| (condition, true)))
        };
        log::trace!(
            "lemma: {}",
            readable::clause(contradictory().map(|(atom, truth)| readable::condition(atom, !truth)))
        );
        if let Some(folder) = &self.lemma_folder {
            write_lemma(folder, contradictory());
        }
        Ok(Explanation { needed, conditions })
    }

    fn explain_by_cell(
        &mut self,
        premises: &[Premise],
        pivot: Option<&Pivot>,
        var: Var,
        point: &Point,
        place: &dyn Fn(Var) -> usize,
    ) -> Step<Vec<Condition>> {
        count("cells", 1);
        let used = premises.iter().filter(|premise| is_needed(premise, pivot));
        let polys: Vec<Poly> = used.map(|premise| premise.atom.poly().clone()).collect();
        match self.method {
            CellMethod::Projection => cell_by_projection(&polys, var, point, place),
            CellMethod::Tree => {
                let mut order: Vec<Var> = polys.iter().flat_map(Poly::variables).collect();
                order.sort_by_key(|&var| place(var));
                order.dedup();
                cell_by_tree(pivot.map(|pivot| pivot.equation), &polys, order, point)
            }
            CellMethod::Levelwise => {
                let mut projection = Projection::new(point, place);
                match pivot {
                    Some(pivot) => project_on_equation(&mut projection, pivot, var)?,
                    None => project_covering(&mut projection, premises, var)?,
                }
                projection.cell(&mut self.stand_ins)
            }
        }
    }
}

fn is_needed(premise: &Premise, pivot: Option<&Pivot>) -> bool {
    pivot.is_none_or(|pivot| pivot.rests_on(premise))
}
