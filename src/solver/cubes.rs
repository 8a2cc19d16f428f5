//! Cutting a problem into independent parts that together cover it: at the literals and variables
//! that a short search has the most conflicts about, or else at those that occur most.
//!
//! Each step replaces a cube by the cube with a literal and the cube with its negation, and none is
//! ever dropped. So the cubes partition the space whatever the literals are; all else is a heuristic.

use std::collections::VecDeque;

use super::standalone::Standalone;
use crate::algebra::{Excluded, Map, Point, Poly, Power, Rat, Real, Signs, Var};
use crate::cad::Heuristic;
use crate::engines::mcsat::look_ahead;
use crate::formula::{Constraint, Formula, Formulas, Lowering, Node, Sort, TermId, Terms};
use crate::sat::{Cnf, Meaning};
use crate::scheduler::Step;
use crate::simplify::propagate;

/// So many literals of the formula are tried, and so many bounds. Each costs two propagations.
const CANDIDATES_OF_A_KIND: usize = 4;
/// A cut at an irrational number is made at a rational this near. Any would be right.
const CUT_BITS: u8 = 20;
/// About 40 ms to find where a part is hard, and 10 ms to see whether one side of a cut is easy.
const LOOK_AHEAD_WORK: u64 = 40_000_000;
const SIDE_WORK: u64 = 10_000_000;

struct Cube {
    literals: Vec<Formula>,
    /// The problem, simplified under the literals.
    rest: Formula,
}

/// What speaks against splitting on a literal, the worst first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Drawbacks {
    refutes_a_side: bool,
    size_of_larger_side: usize,
    /// Among the candidates.
    place: usize,
}

struct Splitter {
    formulas: Formulas,
    /// The first so many stand for symbols. The others have no name, and must stay out of the cubes.
    named_variables: usize,
    named_flags: usize,
}

impl Splitter {
    fn is_named(&self, var: Var) -> bool {
        var.index() < self.named_variables
    }

    fn is_named_literal(&self, node: Formula) -> bool {
        match self.formulas.node(node) {
            Node::Flag(flag) => (flag.0 as usize) < self.named_flags,
            Node::Atom(atom) => atom.poly.variables().all(|var| self.is_named(var)),
            _ => false,
        }
    }

    fn most_used_literals(&self, formula: Formula) -> Vec<Formula> {
        let mut uses: Map<Formula, usize> = Map::default();
        for node in self.formulas.reachable(&self.formulas.conjuncts(formula)) {
            for child in self.formulas.node(node).children() {
                *uses.entry(child.positive()).or_default() += 1;
            }
        }
        let mut literals: Vec<Formula> = uses.keys().copied().filter(|&node| self.is_named_literal(node)).collect();
        literals.sort_by_key(|literal| (std::cmp::Reverse(uses[literal]), *literal));
        literals.truncate(CANDIDATES_OF_A_KIND);
        literals
    }

    /// Cuts a variable's range at or next to a root of a polynomial in it alone, or else inside.
    fn cut(&mut self, formula: Formula, var: Var) -> Step<Option<Formula>> {
        let point = Point::default();
        let mut excluded = Excluded::default();
        for Constraint { poly, signs } in self.formulas.stated_constraints(formula) {
            if matches!(*poly.degrees(), [Power { var: only, .. }] if only == var) {
                excluded.add_all(point.line(&poly, var)?.spans(!signs), &())?;
            }
        }
        let gaps = excluded.gaps()?;
        let value = match &gaps[..] {
            [only] if only.as_point()?.is_none() => only.sample()?,
            [first, _, ..] => first.end.value().cloned().unwrap_or(Real::ZERO),
            _ => return Ok(None),
        };
        let threshold = value.bounds(CUT_BITS.into())?.high;
        Ok(Some(self.formulas.atom(&Poly::offset(var, &threshold), Signs::GT)))
    }

    /// Ties go to the earlier one, so the variables take turns to be first as the depth grows.
    fn candidates(&mut self, formula: Formula, depth: usize) -> Step<Vec<Formula>> {
        let mut variables = Heuristic::Degree.order(&self.formulas.polys(formula));
        variables.retain(|&var| self.is_named(var));
        variables.truncate(CANDIDATES_OF_A_KIND);
        let turn = depth % variables.len().max(1);
        variables.rotate_left(turn);
        let mut candidates = self.most_used_literals(formula);
        for var in variables {
            candidates.extend(self.cut(formula, var)?);
        }
        Ok(candidates)
    }

    /// Literals first, and then cuts. There are none if the short search decides the formula.
    fn active_candidates(&mut self, formula: Formula) -> Step<Vec<Formula>> {
        let cnf = Cnf::of(&self.formulas, formula)?;
        let Some(activities) = look_ahead(&cnf, LOOK_AHEAD_WORK)? else { return Ok(Vec::new()) };
        let mut candidates = Vec::new();
        for lit in activities.literals {
            let literal = match &cnf.meanings[lit.var().index()] {
                _ if candidates.len() == CANDIDATES_OF_A_KIND => break,
                Meaning::Atom(atom) => self.formulas.atom(&atom.poly, atom.signs),
                Meaning::Flag(flag) => self.formulas.flag(*flag),
                _ => continue,
            };
            candidates.extend(self.is_named_literal(literal).then_some(literal));
        }
        let variables: Vec<Var> = activities.variables.into_iter().filter(|&var| self.is_named(var)).collect();
        for &var in variables.iter().take(CANDIDATES_OF_A_KIND) {
            candidates.extend(self.cut(formula, var)?);
        }
        Ok(candidates)
    }

    fn is_hard(&mut self, formula: Formula, literal: Formula) -> Step<bool> {
        let side = self.given(formula, literal)?;
        Ok(look_ahead(&Cnf::of(&self.formulas, side)?, SIDE_WORK)?.is_some())
    }

    /// The most active literal that leaves work on both sides, if there is one.
    fn choose(&mut self, formula: Formula, depth: usize) -> Step<Formula> {
        for literal in self.active_candidates(formula)? {
            if self.is_hard(formula, literal)? && self.is_hard(formula, !literal)? {
                return Ok(literal);
            }
        }
        self.choose_by_size(formula, depth)
    }

    /// The literal whose harder side is the smallest, among those that refute neither side at once.
    fn choose_by_size(&mut self, formula: Formula, depth: usize) -> Step<Formula> {
        let candidates = self.candidates(formula, depth)?;
        let mut drawbacks = Vec::new();
        for (place, &literal) in candidates.iter().enumerate() {
            let with = self.given(formula, literal)?;
            let without = self.given(formula, !literal)?;
            let size = |side: Formula| self.formulas.reachable(&[side]).len();
            drawbacks.push(Drawbacks {
                refutes_a_side: with == Formula::FALSE || without == Formula::FALSE,
                size_of_larger_side: size(with).max(size(without)),
                place,
            });
        }
        let arbitrary = if self.named_variables > 0 {
            self.formulas.atom(&Poly::offset(Var(0), &Rat::from(depth as i64)), Signs::GT)
        } else {
            Formula::TRUE
        };
        Ok(drawbacks.into_iter().min().map_or(arbitrary, |least| candidates[least.place]))
    }

    fn given(&mut self, formula: Formula, literal: Formula) -> Step<Formula> {
        let both = self.formulas.and([formula, literal]);
        propagate(&mut self.formulas, both)
    }

    /// Breadth first. A cube that is refuted already is split only if all are.
    fn split(&mut self, whole: Formula, parts: usize) -> Step<VecDeque<Cube>> {
        let mut cubes = VecDeque::from([Cube { literals: Vec::new(), rest: self.given(whole, Formula::TRUE)? }]);
        while cubes.len() < parts {
            let place = cubes.iter().position(|cube| cube.rest != Formula::FALSE).unwrap_or(0);
            let cube = cubes.remove(place).expect("there is a part");
            let literal = self.choose(cube.rest, cube.literals.len())?;
            for side in [literal, !literal] {
                let literals = [&cube.literals[..], &[side]].concat();
                cubes.push_back(Cube { literals, rest: self.given(cube.rest, side)? });
            }
        }
        Ok(cubes)
    }
}

/// Exactly `parts` disjoint conjunctions of literals over `symbols`, whose union is everything.
pub(crate) fn cubes(terms: &Terms, roots: &[TermId], symbols: &[TermId], parts: usize) -> Step<Vec<Standalone>> {
    let mut lowering = Lowering::default();
    lowering.declare(terms, symbols);
    let quantifier_free: Vec<TermId> = roots.iter().copied().filter(|&root| !terms.has_bound_symbol(root)).collect();
    let lowered = lowering.lower(terms, &quantifier_free)?;
    let whole = lowering.formulas.and(lowered);
    let reals = symbols.iter().filter(|&&symbol| terms.sort(symbol) == Sort::Real).count();
    let mut splitter =
        Splitter { formulas: lowering.formulas, named_variables: reals, named_flags: symbols.len() - reals };
    let mut conjunctions = Vec::new();
    for cube in splitter.split(whole, parts)? {
        let root = splitter.formulas.and(cube.literals);
        conjunctions.push(Standalone::of(&splitter.formulas, root));
    }
    Ok(conjunctions)
}
