//! Why no value is left for a variable: conditions on the others under which the same premises
//! still cover the line. Signs alone do where degrees are low; otherwise a cell is built.

use std::path::PathBuf;

use super::checks::is_explanation;
use super::lemmas::write_lemma;
use super::signs::Pins;
use crate::algebra::{Point, Poly, Real, Span, Var, push_new};
use crate::cad::{Condition, Extent, Level, Projection, StandIns, cell_by_tree, local_projection};
use crate::formula::Constraint;
use crate::options::{CellMethod, Options};
use crate::scheduler::{Step, count, self_check};

/// A true literal, and a span that it rules out.
pub(super) struct Premise<'a> {
    pub span: &'a Span,
    pub atom: &'a Condition,
    pub truth: bool,
    /// What the literal says, unless it is about a root.
    pub constraint: Option<Constraint>,
}

impl<'a> Premise<'a> {
    pub fn new(span: &'a Span, atom: &'a Condition, truth: bool) -> Self {
        let constraint = match atom {
            Condition::Sign(constraint) => Some(if truth { constraint.clone() } else { constraint.negated() }),
            Condition::Root(_) => None,
        };
        Self { span, atom, truth, constraint }
    }

    fn is_equation(&self) -> bool {
        self.constraint.as_ref().is_some_and(Constraint::is_equation)
    }
}

/// An equation among the premises, and for each of its roots a premise that rules it out. These alone
/// leave no value. The equation rules something out, so it does not vanish on the whole line.
pub(super) struct Pivot<'a> {
    pub equation: &'a Poly,
    pub refuters: Vec<(Real, &'a Constraint)>,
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

    /// Which premises are needed, and the conditions. The premises cover the line from left to right.
    pub fn explain(
        &mut self,
        premises: &[Premise],
        var: Var,
        point: &Point,
        place: &dyn Fn(Var) -> usize,
    ) -> Step<(Vec<bool>, Vec<Condition>)> {
        let pivot = pivot(premises, var, point)?;
        let is_needed = |premise: &Premise| match (&pivot, &premise.constraint) {
            (None, _) => true,
            (Some(pivot), Some(own)) => {
                own.is_equation() && own.poly == *pivot.equation
                    || pivot.refuters.iter().any(|refuter| refuter.1 == own)
            }
            (Some(_), None) => false,
        };
        let needed: Vec<bool> = premises.iter().map(is_needed).collect();
        let mut pins = Pins::new(var, point);
        let by_signs = match &pivot {
            Some(pivot) => pins.substitute(pivot)?,
            None => pins.keep_covering(premises)?,
        };
        let used = || premises.iter().filter(|premise| is_needed(premise));
        let conditions = if by_signs {
            pins.conditions
        } else {
            count("cells", 1);
            let polys: Vec<Poly> = used().map(|premise| premise.atom.poly().clone()).collect();
            match self.method {
                CellMethod::Projection => cell_by_projection(&polys, var, point, place)?,
                CellMethod::Tree => {
                    let mut order: Vec<Var> = polys.iter().flat_map(Poly::variables).collect();
                    order.sort_by_key(|&var| place(var));
                    order.dedup();
                    cell_by_tree(pivot.as_ref().map(|pivot| pivot.equation), &polys, order, point)?
                }
                CellMethod::Levelwise => {
                    let mut projection = Projection::new(point, place);
                    match &pivot {
                        Some(pivot) => project_on_equation(&mut projection, pivot, var)?,
                        None => project_covering(&mut projection, premises, var)?,
                    }
                    projection.into_cell(&mut self.stand_ins)?
                }
            }
        };
        self_check("an explanation holds at the sample and around it", || {
            is_explanation(&conditions, &used().collect::<Vec<_>>(), var, point)
        });
        if let Some(folder) = &self.lemma_folder {
            write_lemma(
                folder,
                used().map(|premise| (premise.atom, premise.truth)).chain(conditions.iter().map(|own| (own, true))),
            );
        }
        Ok((needed, conditions))
    }
}

fn pivot<'a>(premises: &'a [Premise], var: Var, point: &Point) -> Step<Option<Pivot<'a>>> {
    let equations = premises.iter().filter(|premise| premise.is_equation()).map(|premise| premise.atom.poly());
    let Some(equation) = equations.min_by_key(|poly| poly.rank(var)) else { return Ok(None) };
    let mut refuters = Vec::new();
    for root in &point.line(equation, var)?.roots {
        let mut refuter = None;
        for premise in premises {
            if refuter.is_none() && premise.span.contains(root)? {
                refuter = premise.constraint.as_ref();
            }
        }
        let Some(refuter) = refuter else { return Ok(None) };
        refuters.push((root.clone(), refuter));
    }
    Ok(Some(Pivot { equation, refuters }))
}

/// The factors with `var`; the signs of the others are kept. If one of those is zero, so is the
/// polynomial on the whole line, and no other factor matters.
fn split_factors(projection: &mut Projection, poly: &Poly, var: Var) -> Step<Vec<Poly>> {
    let (with, without): (Vec<Poly>, Vec<Poly>) =
        poly.distinct_factors()?.into_iter().partition(|factor| factor.degree(var) > 0);
    for factor in &without {
        if projection.point.sign(factor)?.is_eq() {
            projection.add_irreducible(factor);
            return Ok(Vec::new());
        }
    }
    without.iter().for_each(|factor| projection.add_irreducible(factor));
    Ok(with)
}

fn has_root(poly: &Poly, value: &Real, var: Var, point: &Point) -> Step<bool> {
    Ok(Real::locate(&point.line(poly, var)?.roots, |root| root, value)?.is_ok())
}

/// Only the equation must be delineable; the others need only keep their signs on its sections.
/// They do where their gcd with a factor keeps its degree, for then no common root comes or goes.
fn project_on_equation(projection: &mut Projection, pivot: &Pivot, var: Var) -> Step {
    for factor in split_factors(projection, pivot.equation, var)? {
        let base = projection.delineate(&factor, var)?;
        for (root, refuter) in &pivot.refuters {
            if has_root(&factor, root, var, projection.point)? {
                for other in split_factors(projection, &refuter.poly, var)?.iter().filter(|other| **other != factor) {
                    projection.keep_gcd(&base, other, var)?;
                }
            }
        }
    }
    Ok(())
}

/// Each span must stay what it is, and keep reaching the next. The first holds where the factors of its
/// own premise are delineable together. For the second, the two roots that end one span and start
/// the next keep their order, as their factors are delineable and their gcd keeps its degree.
fn project_covering(projection: &mut Projection, premises: &[Premise], var: Var) -> Step {
    let (point, mut done) = (projection.point, Vec::new());
    let mut previous_end: Option<Poly> = None;
    for premise in premises {
        let factors = split_factors(projection, premise.atom.poly(), var)?;
        if push_new(&mut done, premise.atom.poly()) {
            projection.lproj_h(&factors, var)?;
        }
        let factor_at = |value: Option<&Real>| match value {
            Some(value) => Ok(Extent::around(&factors, var, value, point)?.polys().next().cloned()),
            None => Ok(None),
        };
        if let Some((left, right)) =
            previous_end.zip(factor_at(premise.span.start.value())?).filter(|(left, right)| left != right)
        {
            projection.keep_gcd(&point.reductum(&left, var)?, &point.reductum(&right, var)?, var)?;
        }
        previous_end = factor_at(premise.span.end.value())?;
    }
    Ok(())
}

fn cell_by_projection(polys: &[Poly], top: Var, point: &Point, place: &dyn Fn(Var) -> usize) -> Step<Vec<Condition>> {
    let mut conditions = Vec::new();
    for Level { var, polys: level } in
        local_projection(polys, point, place)?.into_iter().filter(|level| level.var != top)
    {
        conditions.extend(Extent::around(&level, var, point.value(var), point)?.conditions(var, point)?);
    }
    Ok(conditions)
}
