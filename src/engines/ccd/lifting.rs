//! Depth-first lifting through a tree that grows only along the sample.
//!
//! Samples avoid what the constraints rule out directly, at no cost in algebra. Only when a whole
//! line is ruled out do the few polynomials that cover it go into the tree; that refutes the real
//! cell below, and the search moves on from there.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::algebra::{Excluded, Exclusion, Point, Poly, Real, Signs, Var, push_new};
use crate::cad::{Extent, extent_in_tree};
use crate::ccd::{Focus, Refiner, Tree};
use crate::engines::Decision;
use crate::formula::Constraint;
use crate::scheduler::{Step, count, self_check, spend};

/// Why a span is ruled out. It holds over the whole real cell that the tree has below the span's
/// level, and that cell only shrinks for as long as the span is kept.
struct Reason {
    /// Constraints of the input that have no common solution there. The tree adds none: it splits
    /// by polynomials, and assumes nothing of their signs.
    sources: BTreeSet<usize>,
    /// The span's ends are roots of these.
    polys: Vec<Poly>,
    /// For a constraint, the signs it allows.
    signs: Option<Signs>,
}

impl Reason {
    fn equation(&self) -> Option<&Poly> {
        self.polys.first().filter(|_| self.signs == Some(Signs::EQ))
    }
}

struct Search<'a> {
    input: &'a [Constraint],
    use_equations: bool,
    /// For each level, the constraints whose main variable it has: given ones, and resultants.
    constraints: Vec<Vec<Rc<Reason>>>,
    /// For each level up to the current one, what is ruled out over the sample.
    excluded: Vec<Excluded<Rc<Reason>>>,
    tree: Tree,
    path: Vec<u32>,
    guides: Vec<Option<Poly>>,
    point: Point,
}

/// The variables must be the first `dimension` ones.
pub(super) fn decide(input: &[Constraint], dimension: usize, use_equations: bool) -> Step<Decision> {
    let mut constraints = vec![Vec::new(); dimension];
    for (number, Constraint { poly, signs }) in input.iter().enumerate() {
        match poly.main_variable() {
            Some(var) => constraints[var.index()].push(Rc::new(Reason {
                sources: [number].into(),
                polys: vec![poly.clone()],
                signs: Some(*signs),
            })),
            None if signs.allows(poly.leading_sign()) => {}
            None => return Ok(Decision::Unsat([number].into())),
        }
    }
    let (excluded, path, guides) = Default::default();
    Search { input, use_equations, constraints, excluded, tree: Tree::default(), path, guides, point: Point::default() }
        .run()
}

impl Search<'_> {
    fn run(mut self) -> Step<Decision> {
        while self.path.len() < self.constraints.len() {
            spend(200)?;
            let level = self.path.len();
            if self.excluded.len() == level {
                let excluded = self.exclude_directly(level)?;
                self.excluded.push(excluded);
            }
            // The nodes of this level were about its last value. What they showed is in `excluded`,
            // and what that rests on is in the nodes below, which stay.
            self.tree.prune(&self.path);
            if let Some(value) = self.excluded[level].simplest_left()? {
                self.descend(&value)?;
                continue;
            }
            let covering = self.excluded[level].covering()?.expect("nothing is left");
            let reasons: Vec<Rc<Reason>> =
                covering.into_iter().map(|Exclusion { reason, .. }| reason.clone()).collect();
            let sources = reasons.iter().flat_map(|reason| reason.sources.iter().copied()).collect();
            let refuted = level == 0 || self.pass_down_resultant(&reasons)?.is_some_and(|constant| constant);
            if refuted {
                return Ok(Decision::Unsat(sources));
            }
            if self.path.len() == level {
                self.refute_cell(&reasons, sources)?;
            }
        }
        Ok(Decision::Sat(self.point))
    }

    /// Equations and low degrees first; the rest is not looked at once nothing is left.
    fn exclude_directly(&mut self, level: usize) -> Step<Excluded<Rc<Reason>>> {
        let (var, mut excluded) = (Var::at(level), Excluded::default());
        self.constraints[level].sort_by_cached_key(|own| (own.equation().is_none(), own.polys[0].rank(var)));
        for constraint in &self.constraints[level] {
            let spans = self.point.line(&constraint.polys[0], var)?.spans(!constraint.signs.unwrap_or(Signs::ANY));
            if excluded.add_all(spans, constraint)? && excluded.covering()?.is_some() {
                break;
            }
        }
        Ok(excluded)
    }

    fn descend(&mut self, value: &Real) -> Step {
        count("samples", 1);
        let (var, mut guide) = (Var::at(self.path.len()), None);
        self.point.set(var, value)?;
        let equations = self.constraints[var.index()].iter().filter_map(|own| own.equation());
        let ends = self.excluded[var.index()].ending_at(value)?;
        for poly in equations.chain(ends.iter().flat_map(|reason| &reason.polys)).filter(|_| self.use_equations) {
            if guide.is_none() && matches!(Extent::around([poly], var, value, &self.point)?, Extent::Section(_)) {
                guide = Some(poly.clone());
            }
        }
        self.path.push(0);
        self.guides.push(guide);
        Ok(())
    }

    fn back_to(&mut self, level: usize) {
        self.path.truncate(level);
        self.guides.truncate(level);
        self.excluded.truncate(level + 1);
    }

    /// The resultant of two equations is an equation. If the sample violates it, the search goes
    /// back to its level, and the result tells whether it is a constant.
    fn pass_down_resultant(&mut self, reasons: &[Rc<Reason>]) -> Step<Option<bool>> {
        let mut equations = reasons
            .iter()
            .filter(|_| self.use_equations)
            .filter_map(|reason| Some((reason.equation()?, &reason.sources)));
        let Some(first) = equations.next() else { return Ok(None) };
        let Some(second) = equations.find(|other| other.0 != first.0) else { return Ok(None) };
        let resultant = first.0.resultant(second.0, Var::at(self.path.len()))?;
        if self.point.sign(&resultant)?.is_eq() {
            return Ok(None);
        }
        let (mut sources, mut factors) = (first.1 | second.1, resultant.distinct_factors()?);
        // A factor that a strict constraint keeps from vanishing can go, with that one as a source.
        // No factor vanishes at the sample, so what is left still rules it out.
        factors.retain(|factor| {
            let forbidding = self.input.iter().position(|own| own.is_strict() && own.poly == *factor);
            sources.extend(forbidding);
            forbidding.is_none()
        });
        let resultant = if factors.is_empty() { resultant } else { Poly::product(&factors)? };
        let Some(var) = resultant.main_variable() else { return Ok(Some(true)) };
        let spans = self.point.line(&resultant, var)?.spans(Signs::NE);
        let equation = Rc::new(Reason { sources, polys: vec![resultant], signs: Some(Signs::EQ) });
        self.back_to(var.index());
        self.excluded[var.index()].add_all(spans, &equation)?;
        self.constraints[var.index()].push(equation);
        Ok(Some(false))
    }

    /// Makes the covering's polynomials separate over the sample, and rules out its cell.
    ///
    /// Their roots then keep their order over the cell, so the spans still cover the line. With an
    /// equation among them, only its roots need stay covered. Each is continuous, as the spans' ends
    /// are, and so stays in its span if each polynomial vanishes on all of it or nowhere.
    fn refute_cell(&mut self, reasons: &[Rc<Reason>], sources: BTreeSet<usize>) -> Step {
        let (var, mut polys) = (Var::at(self.path.len()), Vec::new());
        reasons.iter().flat_map(|reason| &reason.polys).for_each(|poly| _ = push_new(&mut polys, poly));
        polys.sort_by_cached_key(|poly| poly.rank(var));
        let equations = reasons.iter().filter_map(|reason| reason.equation()).filter(|_| self.use_equations);
        let equation = equations.min_by_key(|poly| poly.rank(var));
        let focus = Focus { point: &self.point, path: &mut self.path, guides: &self.guides };
        let mut refiner = Refiner::new(&mut self.tree, Some(focus));
        equation.map_or(Ok(()), |equation| refiner.intersect_above(equation, true))?;
        polys.iter().try_for_each(|poly| refiner.intersect_above(poly, false))?;

        let extent = extent_in_tree(&self.tree, &self.path, &self.point)?;
        // Strict constraints define an open set, whose projection is open too. If that misses the
        // sector, it misses its ends. An equation that was passed down has equations as sources.
        let is_open = sources.iter().all(|&number| self.input[number].is_strict());
        let span = if is_open { extent.span().closure() } else { extent.span() };
        self_check("a refuted cell holds its sample", || span.contains(self.point.value(Var::at(var.index() - 1))));
        self.back_to(var.index() - 1);
        self.excluded[var.index() - 1]
            .add(span, Rc::new(Reason { sources, polys: extent.polys().cloned().collect(), signs: None }))?;
        Ok(())
    }
}
