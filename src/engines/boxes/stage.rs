//! A system under some assumptions, made ready to be evaluated over boxes.

use std::rc::Rc;

use crate::algebra::{Interval, Map, Sign, Signs, Var};
use crate::analysis::{Calculator, Floats, Id, Node, System, Tape};
use crate::scheduler::{Step, bounded, count};

/// With more variables, derivatives cost more than they prune.
const MOST_DIFFERENTIATED: usize = 12;
/// The tape may grow to so many times its length by derivatives, and by this many nodes more.
const GROWTH_BY_DERIVATIVES: usize = 8;
const SHORT_TAPE: usize = 400;
/// For proving that an expression is zero everywhere, about 50 ms.
const IDENTITY_WORK: u64 = 50_000_000;
/// The stages that are kept for other boxes have about so many nodes together, or 100 MB.
const MOST_KEPT_NODES: usize = 400_000;

/// A comparison that must hold, other than a variable's bound.
pub(super) struct Atom {
    /// On the tape, as are the others.
    pub formula: Id,
    pub operand: Id,
    pub signs: Signs,
    /// The places of its variables among the coordinates.
    pub places: Vec<usize>,
    /// The derivative by each of those.
    pub gradient: Option<Vec<Id>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Assumption {
    /// Of some comparisons.
    Truths(Vec<(Id, bool)>),
    /// The first part of the clause that is this conjunct holds.
    First(usize),
    /// One of its other parts does.
    Rest(usize),
}

pub(super) struct Stage {
    serial: usize,
    is_false: bool,
    pub system: System,
    pub bounds: Vec<Interval>,
    /// All conjuncts but the bounds, up to their conjunction `root`. Then the derivatives.
    pub tape: Tape,
    pub root: Id,
    pub length_without_derivatives: usize,
    pub atoms: Vec<Atom>,
    /// The variables of the atoms, sorted.
    pub coordinates: Vec<Var>,
    /// The places of the disjunctions among the conjuncts.
    pub clauses: Vec<usize>,
    /// The comparisons inside clauses and choices, in the graph and on the tape. The innermost come first.
    pub conditions: Vec<(Id, Id)>,
}

impl Stage {
    pub fn new(mut system: System, serial: usize) -> Step<Self> {
        let is_clause = |place: &usize| matches!(system.graph[system.conjuncts[*place]], Node::Any(_));
        let clauses: Vec<usize> = (0..system.conjuncts.len()).filter(is_clause).collect();
        let formulas: Vec<Id> =
            system.conjuncts.iter().copied().filter(|&part| system.as_bound(part).is_none()).collect();
        let comparisons: Vec<Id> =
            formulas.iter().copied().filter(|&part| matches!(system.graph[part], Node::Compare(..))).collect();
        let root = system.graph.all(formulas.iter().copied());
        let graph = &system.graph;
        let mut tape = Tape::default();
        let root = tape.record(graph, &[root])?[0];
        let inner: Vec<Id> = formulas.iter().flat_map(|&formula| graph[formula].operands()).collect();
        let conditions = graph.reachable(&inner).into_iter().filter(|&id| matches!(graph[id], Node::Compare(..)));
        let mut stage = Self {
            serial,
            is_false: false,
            bounds: system.bounds(),
            root,
            length_without_derivatives: tape.len(),
            atoms: Vec::new(),
            coordinates: graph.variables(&comparisons),
            clauses,
            conditions: conditions.map(|id| (id, tape.slot(id))).collect(),
            tape,
            system,
        };
        for comparison in comparisons {
            let atom = stage.atom(comparison)?;
            stage.atoms.push(atom);
        }
        stage.is_false = stage.system.is_false() || stage.denies_an_identity()?;
        Ok(stage)
    }

    /// Whether an atom says that something is not zero which is zero everywhere. No box could show that.
    fn denies_an_identity(&self) -> Step<bool> {
        // Any point will do that is unlikely to be a zero by chance.
        let coordinate = |(place, bound): (usize, &Interval)| {
            let near = bound.meet(Interval::point(bound.center()) + Interval { low: -0.5, high: 0.5 });
            let value = near.low + near.width() * (0.618_034 * (place + 1) as f64).fract();
            Interval::point(if value.is_finite() { value } else { bound.center() })
        };
        if self.bounds.iter().any(|bound| bound.is_empty())
            || self.atoms.iter().all(|atom| atom.signs.allows(Sign::Equal))
        {
            return Ok(false);
        }
        let point: Vec<Interval> = self.bounds.iter().enumerate().map(coordinate).collect();
        let ranges = self.tape.ranges(self.length_without_derivatives, &point)?;
        for (operand, signs) in self.system.comparisons() {
            let range = self.tape.try_slot(operand).and_then(|slot| ranges.get(slot.index()));
            if !signs.allows(Sign::Equal) && range.is_some_and(|range| range.contains(0.0) && range.is_bounded()) {
                let mut calculator = Calculator::default();
                let operand = calculator.graph.import(&self.system.graph, &[operand], &mut Map::default())?[0];
                if bounded(IDENTITY_WORK, || calculator.is_zero(operand))? == Some(true) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn atom(&mut self, formula: Id) -> Step<Atom> {
        let graph = &mut self.system.graph;
        let Node::Compare(operand, signs) = graph[formula] else { unreachable!("it is a comparison") };
        let place = |var: Var| self.coordinates.binary_search(&var).expect("an atom's variable is a coordinate");
        let places = graph.variables(&[operand]).into_iter().map(place).collect();
        let has_room = self.tape.len() < GROWTH_BY_DERIVATIVES * self.length_without_derivatives + SHORT_TAPE;
        let is_worth_it = self.coordinates.len() <= MOST_DIFFERENTIATED && self.clauses.is_empty() && has_room;
        let mut gradient = None;
        if is_worth_it && let Some(mut derivatives) = graph.gradient(operand)? {
            derivatives.sort_unstable();
            let derivatives: Vec<Id> = derivatives.into_iter().map(|pair| pair.1).collect();
            gradient = Some(self.tape.record(graph, &derivatives)?);
        }
        Ok(Atom { formula: self.tape.slot(formula), operand: self.tape.slot(operand), signs, places, gradient })
    }

    /// Cuts a box down to the bounds, and to whole numbers. False if nothing is left.
    pub fn confine(&self, variables: &mut [Interval]) -> bool {
        for ((range, &bound), &is_integer) in variables.iter_mut().zip(&self.bounds).zip(self.system.integers.iter()) {
            *range = range.meet(bound);
            if is_integer {
                *range = Interval { low: range.low.ceil(), high: range.high.floor() };
            }
        }
        !self.is_false && !variables.iter().any(|range| range.is_empty())
    }

    /// Whether nothing is left to assume.
    pub fn is_last(&self) -> bool {
        self.conditions.is_empty()
    }

    /// Two assumptions of which one must hold.
    pub fn cases(&self) -> Option<[Assumption; 2]> {
        if let Some(&clause) = self.clauses.first() {
            return Some([Assumption::Rest(clause), Assumption::First(clause)]);
        }
        let &(condition, _) = self.conditions.first()?;
        Some([false, true].map(|truth| Assumption::Truths(vec![(condition, truth)])))
    }

    fn system_with(&self, assumption: &Assumption) -> Step<System> {
        let truths = if let Assumption::Truths(truths) = assumption { &truths[..] } else { &[] };
        let conditions: Vec<Id> = truths.iter().map(|pair| pair.0).collect();
        let mut system = self.system.with_conjuncts(&[&self.system.conjuncts[..], &conditions].concat())?;
        let System { graph, conjuncts, .. } = &mut system;
        for (conjunct, &(_, truth)) in conjuncts.iter_mut().rev().zip(truths.iter().rev()) {
            *conjunct = if truth { *conjunct } else { graph.not(*conjunct) };
        }
        if let Assumption::First(place) | Assumption::Rest(place) = *assumption
            && let Node::Any(parts) = graph[conjuncts[place]].clone()
            && let [first, ref rest @ ..] = parts[..]
        {
            conjuncts[place] =
                if matches!(assumption, Assumption::First(_)) { first } else { graph.any(rest.to_vec()) };
            if matches!((assumption, &graph[first]), (Assumption::Rest(_), Node::Compare(..))) {
                conjuncts.push(graph.not(first));
            }
        }
        system.simplified()
    }

    /// A value for each variable, those that have been replaced too.
    pub fn center_of(&self, variables: &[Interval]) -> Step<Vec<f64>> {
        let mut tape = Tape::default();
        let slots = tape.record(&self.system.graph, &self.system.values)?;
        let mut floats = Floats::default();
        floats.evaluate(&tape, &variables.iter().map(|range| range.center()).collect::<Vec<_>>())?;
        Ok(slots.into_iter().map(|slot| floats.value(slot)).collect())
    }
}

/// Neighbouring boxes mostly decide the same conditions, so stages are kept.
#[derive(Default)]
pub(super) struct Stages {
    known: Map<(usize, Assumption), Rc<Stage>>,
    kept_nodes: usize,
    count: usize,
}

impl Stages {
    pub fn next(&mut self, stage: &Stage, assumption: Assumption) -> Step<Rc<Stage>> {
        let key = (stage.serial, assumption);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        count("stages", 1);
        self.count += 1;
        let next = Rc::new(Stage::new(stage.system_with(&key.1)?, self.count)?);
        if self.kept_nodes > MOST_KEPT_NODES {
            self.known.clear();
            self.kept_nodes = 0;
        }
        self.kept_nodes += next.system.graph.len();
        self.known.insert(key, next.clone());
        Ok(next)
    }
}
