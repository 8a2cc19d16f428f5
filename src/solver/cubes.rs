//! Cutting a problem into independent parts that together cover it: at the literals that occur
//! most, and at the boundaries of the cells of its variables.
//!
//! Each step replaces a cube by the cube with a literal and the cube with its negation, and none is
//! ever dropped. So the cubes partition the space whatever the literals are; all else is a heuristic.

use std::collections::VecDeque;

use super::elimination::Standalone;
use crate::algebra::{Excluded, Map, Point, Poly, Power, Rat, Real, Signs, Var};
use crate::cad::Heuristic;
use crate::formula::{Formula, Formulas, Lowering, Node, Sort, TermId, Terms};
use crate::scheduler::Step;
use crate::simplify::propagate;

const CANDIDATES_OF_A_KIND: usize = 4;

struct Cutter {
    formulas: Formulas,
    /// How many variables and flags have names.
    named: (usize, usize),
}

impl Cutter {
    fn key_literals(&self, formula: Formula) -> Vec<Formula> {
        let (stated, mut uses) = (self.formulas.conjuncts(formula), Map::<Formula, usize>::default());
        for child in self.formulas.reachable(&stated).into_iter().flat_map(|node| self.formulas.node(node).children()) {
            *uses.entry(child.positive()).or_default() += 1;
        }
        let is_named = |node: &Formula| match self.formulas.node(*node) {
            Node::Flag(flag) => (flag.0 as usize) < self.named.1,
            Node::Atom(atom) => atom.poly.variables().all(|var| var.index() < self.named.0),
            _ => false,
        };
        let mut literals: Vec<Formula> = uses.keys().copied().filter(is_named).collect();
        literals.sort_by_key(|literal| (std::cmp::Reverse(uses[literal]), *literal));
        literals.into_iter().take(CANDIDATES_OF_A_KIND).collect()
    }

    /// Cuts a variable's range at or next to a root of a polynomial in it alone, or else inside.
    fn cut(&mut self, formula: Formula, var: Var) -> Step<Option<Formula>> {
        let (point, mut excluded) = (Point::default(), Excluded::default());
        let is_own = |poly: &Poly| matches!(*poly.degrees(), [Power { var: only, .. }] if only == var);
        for own in self
            .formulas
            .conjuncts(formula)
            .into_iter()
            .filter_map(|part| self.formulas.constraint(part))
            .filter(|own| is_own(&own.poly))
        {
            excluded.add_all(point.line(&own.poly, var)?.spans(!own.signs), &())?;
        }
        let gaps = excluded.gaps()?;
        let value = match &gaps[..] {
            [only] if only.as_point()?.is_none() => only.sample()?,
            [first, _, ..] => first.end.value().cloned().unwrap_or(Real::ZERO),
            _ => return Ok(None),
        };
        Ok(Some(self.formulas.atom(&Poly::offset(var, &value.bounds(20)?.high), Signs::GT)))
    }

    /// The literal whose harder side is the smallest, among those that refute neither side at once.
    fn choose(&mut self, formula: Formula, depth: usize) -> Step<Formula> {
        let mut variables = Heuristic::Degree.order(&self.formulas.polys(formula));
        variables.retain(|var| var.index() < self.named.0);
        variables.truncate(CANDIDATES_OF_A_KIND);
        let turn = depth % variables.len().max(1);
        variables.rotate_left(turn);
        let (mut candidates, mut best) = (self.key_literals(formula), None);
        for var in variables {
            candidates.extend(self.cut(formula, var)?);
        }
        for (place, &literal) in candidates.iter().enumerate() {
            let sides = [self.given(formula, literal)?, self.given(formula, !literal)?];
            let size = sides.map(|side| self.formulas.reachable(&[side]).len()).into_iter().max();
            let merit = (sides.contains(&Formula::FALSE), size, place);
            best = Some(best.map_or(merit, |best: (bool, Option<usize>, usize)| best.min(merit)));
        }
        let anywhere = if self.named.0 > 0 {
            self.formulas.atom(&Poly::offset(Var(0), &Rat::from(depth as i64)), Signs::GT)
        } else {
            Formula::TRUE
        };
        Ok(best.map_or(anywhere, |best| candidates[best.2]))
    }

    fn given(&mut self, formula: Formula, literal: Formula) -> Step<Formula> {
        let both = self.formulas.and([formula, literal]);
        propagate(&mut self.formulas, both)
    }
}

/// Exactly `parts` disjoint conjunctions of literals over `symbols`, whose union is everything.
pub(crate) fn cubes(terms: &Terms, roots: &[TermId], symbols: &[TermId], parts: usize) -> Step<Vec<Standalone>> {
    let mut lowering = Lowering::default();
    symbols.iter().for_each(|&symbol| _ = lowering.unknown(terms, symbol));
    let lowered = lowering
        .lower(terms, &roots.iter().copied().filter(|&root| !terms.has_bound_symbol(root)).collect::<Vec<_>>())?;
    let reals = symbols.iter().filter(|&&symbol| terms.sort(symbol) == Sort::Real).count();
    let mut cutter = Cutter { formulas: lowering.formulas, named: (reals, symbols.len() - reals) };
    let whole = cutter.formulas.and(lowered);
    let mut open = VecDeque::from([(Vec::new(), cutter.given(whole, Formula::TRUE)?)]);
    while open.len() < parts {
        let place = open.iter().position(|part| part.1 != Formula::FALSE).unwrap_or(0);
        let (cube, formula) = open.remove(place).expect("there is a part");
        let literal = cutter.choose(formula, cube.len())?;
        for side in [literal, !literal] {
            open.push_back(([&cube[..], &[side]].concat(), cutter.given(formula, side)?));
        }
    }
    let standalone = |(cube, _): (Vec<Formula>, Formula)| {
        let root = cutter.formulas.and(cube);
        Standalone::of(&cutter.formulas, root)
    };
    Ok(open.into_iter().map(standalone).collect())
}
