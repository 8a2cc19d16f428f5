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
//! Strict premises have an open set of solutions, so their conflict holds at the ends of the cell too. Then the
//! search need not visit those sections, whose samples are algebraic.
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
use super::sign_proofs::{Note, derive_by_signs};
use super::signs::explain_by_signs;
use crate::algebra::{Point, Poly, Var};
use crate::cad::{CellConflict, Condition, Kept, Projection, StandIns, cell_by_tree};
use crate::engines::readable;
use crate::options::{CellMethod, Options};
use crate::proof::{Definitions, Derivation, Literal, Rule};
use crate::scheduler::{Step, count, self_check};

pub(super) struct Explanation {
    /// For each premise, whether the explanation rests on it.
    pub needed: Vec<bool>,
    pub conditions: Vec<Condition>,
    /// It is there if the explainer is traced.
    pub basis: Option<Basis>,
}

/// What the derivation of a lemma needs.
pub(super) enum Basis {
    Signs { notes: Vec<Note>, var: Var, definitions: Definitions },
    Cell(Box<CellConflict>),
}

impl Basis {
    pub fn derive(self, lemma: Vec<Literal>) -> Derivation {
        match self {
            Self::Signs { notes, var, definitions } => derive_by_signs(lemma, notes, var, definitions),
            Self::Cell(conflict) => Derivation::lemma(lemma, Rule::Cell(conflict)),
        }
    }
}

/// Conditions that keep a conflict.
struct Region {
    conditions: Vec<Condition>,
    basis: Option<Basis>,
}

pub(super) struct Explainer {
    method: CellMethod,
    stand_ins: StandIns,
    relaxes: bool,
    lemma_folder: Option<PathBuf>,
    /// They are there if lemmas are to be proved.
    definitions: Option<Definitions>,
}

impl Explainer {
    pub fn new(options: &Options) -> Self {
        let stand_ins = StandIns::new(options.stand_ins);
        Self {
            method: options.cell_method,
            stand_ins,
            relaxes: options.relaxes,
            lemma_folder: options.lemma_folder.clone(),
            definitions: None,
        }
    }

    /// Only the levelwise cell has a rule.
    pub fn start_tracing(&mut self, definitions: &Definitions) {
        self.method = CellMethod::Levelwise;
        self.definitions = Some(definitions.clone());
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
        let mut notes = self.definitions.is_some().then(Vec::new);
        let Region { conditions, basis } = match explain_by_signs(premises, pivot, var, point, notes.as_mut())? {
            Some(conditions) => {
                let traced = notes.zip(self.definitions.clone());
                Region {
                    conditions,
                    basis: traced.map(|(notes, definitions)| Basis::Signs { notes, var, definitions }),
                }
            }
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
        Ok(Explanation { needed, conditions, basis })
    }

    fn explain_by_cell(
        &mut self,
        premises: &[Premise],
        pivot: Option<&Pivot>,
        var: Var,
        point: &Point,
        place: &dyn Fn(Var) -> usize,
    ) -> Step<Region> {
        count("cells", 1);
        let used = premises.iter().filter(|premise| is_needed(premise, pivot));
        let polys: Vec<Poly> = used.map(|premise| premise.atom.poly().clone()).collect();
        let order = || {
            let mut order: Vec<Var> = polys.iter().flat_map(Poly::variables).collect();
            order.sort_by_key(|&var| place(var));
            order.dedup();
            order
        };
        let equation = pivot.map(|pivot| pivot.equation);
        let unproved = |conditions| Ok(Region { conditions, basis: None });
        match self.method {
            CellMethod::Projection => unproved(cell_by_projection(&polys, var, point, place)?),
            CellMethod::Tree => unproved(cell_by_tree(equation, &polys, order(), point)?),
            CellMethod::Levelwise => {
                let mut projection = Projection::new(point, place);
                projection.kept = self.definitions.is_some().then(Kept::default);
                match pivot {
                    Some(pivot) => project_on_equation(&mut projection, pivot, var)?,
                    None => project_covering(&mut projection, premises, var)?,
                }
                let conditions = if self.relaxes && premises.iter().all(Premise::is_strict) {
                    projection.relaxed_cell(&mut self.stand_ins)?
                } else {
                    projection.cell(&mut self.stand_ins)?
                };
                let basis = projection.kept.map(|mut kept| {
                    kept.complete_levels(order().split_last().expect("the premises have the variable").1);
                    Basis::Cell(Box::new(CellConflict { kept, var, equation: equation.cloned() }))
                });
                Ok(Region { conditions, basis })
            }
        }
    }
}

fn is_needed(premise: &Premise, pivot: Option<&Pivot>) -> bool {
    pivot.is_none_or(|pivot| pivot.rests_on(premise))
}
