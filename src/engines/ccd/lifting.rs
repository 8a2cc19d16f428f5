//! Depth-first lifting through a tree that grows only along the sample.
//!
//! Samples avoid what the constraints rule out directly, at no cost in algebra. Only when a whole
//! line is ruled out do the few polynomials that cover it go into the tree; that refutes the real
//! cell below, and the search moves on from there.
//!
//! The answer is a point that satisfies all constraints, or some constraints that no point satisfies.
//! The second rests on one invariant: a span that is ruled out has no solution of its reason's sources,
//! over the whole real cell below it. For a constraint that is so by its signs. And once the tree
//! separates the polynomials of a covering, their roots keep their order over the cell, so the spans
//! cover the line over all of it, and the cell is ruled out in turn. A covering of the first line has
//! no cell below it, and refutes its sources. The caller numbers the variables in the order of lifting.
//!
//! For example, take `x^2 + y^2 < 1` and `x > 0` and `y > 1`. Over a sample with `0 < x < 1`, the
//! first and the last leave no `y`. Their roots in `y` meet or vanish only at `x = 0` and `x = ±1`, so
//! the sector from 0 to 1 is ruled out, and its ends too, as all is strict. Over a sample beyond 1 the
//! first alone leaves no `y`, which rules out that sector. With `x > 0`, no `x` is left.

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
        if self.signs == Some(Signs::EQ) { self.polys.first() } else { None }
    }
}

/// What the resultant of two equations of a covering has shown.
enum Elimination {
    /// There are no two equations, or the sample satisfies their resultant.
    Nothing,
    /// The sample violates it, and the search has gone back to its level.
    Backjump,
    /// It is a constant other than zero.
    Contradiction,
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
    /// For each coordinate of the sample, an equation that it lies on, if one is known.
    sections: Vec<Option<Poly>>,
    point: Point,
}

/// The variables must be the first `dimension` ones.
pub(super) fn decide(input: &[Constraint], dimension: usize, use_equations: bool) -> Step<Decision> {
    let mut constraints = vec![Vec::new(); dimension];
    for (number, Constraint { poly, signs }) in input.iter().enumerate() {
        match poly.main_variable() {
            Some(var) => {
                let reason = Reason { sources: [number].into(), polys: vec![poly.clone()], signs: Some(*signs) };
                constraints[var.index()].push(Rc::new(reason));
            }
            None if signs.allows(poly.leading_sign()) => {}
            None => return Ok(Decision::Unsat([number].into())),
        }
    }
    let search = Search {
        input,
        use_equations,
        constraints,
        excluded: Vec::new(),
        tree: Tree::default(),
        path: Vec::new(),
        sections: Vec::new(),
        point: Point::default(),
    };
    search.run()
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
            if level == 0 {
                return Ok(Decision::Unsat(sources));
            }
            match self.pass_down_resultant(&reasons)? {
                Elimination::Nothing => self.refute_cell(&reasons, sources)?,
                Elimination::Backjump => {}
                Elimination::Contradiction => return Ok(Decision::Unsat(sources)),
            }
        }
        Ok(Decision::Sat(self.point))
    }

    /// Equations and low degrees first; the rest is not looked at once nothing is left.
    fn exclude_directly(&mut self, level: usize) -> Step<Excluded<Rc<Reason>>> {
        let var = Var::at(level);
        let mut excluded = Excluded::default();
        self.constraints[level].sort_by_cached_key(|reason| (reason.equation().is_none(), reason.polys[0].rank(var)));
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
        let var = Var::at(self.path.len());
        self.point.set(var, value)?;
        let section = self.section_at(var, value)?;
        self.path.push(0);
        self.sections.push(section);
        Ok(())
    }

    /// A polynomial with `value` as a root: an equation, or else one at which a span ends.
    fn section_at(&self, var: Var, value: &Real) -> Step<Option<Poly>> {
        let ends = self.excluded[var.index()].ending_at(value)?;
        if !self.use_equations {
            return Ok(None);
        }
        let equations = self.constraints[var.index()].iter().filter_map(|reason| reason.equation());
        for poly in equations.chain(ends.iter().flat_map(|reason| &reason.polys)) {
            if matches!(Extent::around([poly], var, value, &self.point)?, Extent::Section(_)) {
                return Ok(Some(poly.clone()));
            }
        }
        Ok(None)
    }

    fn back_to(&mut self, level: usize) {
        self.path.truncate(level);
        self.sections.truncate(level);
        self.excluded.truncate(level + 1);
    }

    /// The resultant of two equations is an equation. If the sample violates it, the search goes
    /// back to its level.
    fn pass_down_resultant(&mut self, reasons: &[Rc<Reason>]) -> Step<Elimination> {
        if !self.use_equations {
            return Ok(Elimination::Nothing);
        }
        let mut equations = reasons.iter().filter_map(|reason| Some((reason.equation()?, &reason.sources)));
        let Some((first, first_sources)) = equations.next() else { return Ok(Elimination::Nothing) };
        let Some((second, second_sources)) = equations.find(|&(other, _)| other != first) else {
            return Ok(Elimination::Nothing);
        };
        let resultant = first.resultant(second, Var::at(self.path.len()))?;
        if self.point.sign(&resultant)?.is_eq() {
            return Ok(Elimination::Nothing);
        }
        let mut sources = first_sources | second_sources;
        let mut factors = resultant.distinct_factors()?;
        // A factor that a strict constraint keeps from vanishing can go, with that one as a source.
        // No factor vanishes at the sample, so what is left still rules it out.
        factors.retain(|factor| {
            let forbidding = self.input.iter().position(|given| given.is_strict() && given.poly == *factor);
            sources.extend(forbidding);
            forbidding.is_none()
        });
        let resultant = if factors.is_empty() { resultant } else { Poly::product(&factors)? };
        let Some(var) = resultant.main_variable() else { return Ok(Elimination::Contradiction) };
        let spans = self.point.line(&resultant, var)?.spans(Signs::NE);
        let equation = Rc::new(Reason { sources, polys: vec![resultant], signs: Some(Signs::EQ) });
        self.back_to(var.index());
        self.excluded[var.index()].add_all(spans, &equation)?;
        self.constraints[var.index()].push(equation);
        Ok(Elimination::Backjump)
    }

    /// Makes the covering's polynomials separate over the sample, and rules out its cell.
    ///
    /// Their roots then keep their order over the cell, so the spans still cover the line. With an
    /// equation among them, only its roots need stay covered. Each is continuous, as the spans' ends
    /// are, and so stays in its span if each polynomial vanishes on all of it or nowhere.
    fn refute_cell(&mut self, reasons: &[Rc<Reason>], sources: BTreeSet<usize>) -> Step {
        self.separate(reasons)?;
        let below = self.path.len() - 1;
        let extent = extent_in_tree(&self.tree, &self.path, &self.point)?;
        // Strict constraints define an open set, whose projection is open too. If that misses the
        // sector, it misses its ends. An equation that was passed down has equations as sources.
        let is_open = sources.iter().all(|&number| self.input[number].is_strict());
        let span = if is_open { extent.span().closure() } else { extent.span() };
        self_check("a refuted cell holds its sample", || span.contains(self.point.value(Var::at(below))));
        self.back_to(below);
        let reason = Reason { sources, polys: extent.polys().cloned().collect(), signs: None };
        self.excluded[below].add(span, Rc::new(reason))?;
        Ok(())
    }

    /// Puts the covering's polynomials into the tree: the lowest equation first, and then all by rank.
    fn separate(&mut self, reasons: &[Rc<Reason>]) -> Step {
        let var = Var::at(self.path.len());
        let mut polys = Vec::new();
        for poly in reasons.iter().flat_map(|reason| &reason.polys) {
            push_new(&mut polys, poly);
        }
        polys.sort_by_cached_key(|poly| poly.rank(var));
        let equations = reasons.iter().filter_map(|reason| reason.equation());
        let equation = if self.use_equations { equations.min_by_key(|poly| poly.rank(var)) } else { None };
        let focus = Focus { point: &self.point, path: &mut self.path, sections: &self.sections };
        let mut refiner = Refiner::new(&mut self.tree, Some(focus));
        if let Some(equation) = equation {
            refiner.intersect_above(equation, true)?;
        }
        for poly in polys {
            refiner.intersect_above(poly, false)?;
        }
        Ok(())
    }
}
