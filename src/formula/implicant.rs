//! A formula's value at a point that may lack coordinates, and the few atoms that decide it.
//!
//! The formula has that value at every point where the flags are the same and the implicant's
//! polynomials have the same signs. For a false conjunction stays false while one false part does,
//! and a true one stays true while all its parts do. Costs only choose among the false parts.
//!
//! For example, `x = 1 and y > 0` is false at `x = 0` with `y` unassigned, by the sign of `x - 1`.

use super::{Assignment, Constraint, Flag, Formula, Formulas, Node};
use crate::algebra::{Map, Poly, Set, push_new};
use crate::scheduler::{Step, spend};

/// A degree weighs more than a term, as projection multiplies degrees. The weight is not tuned.
const DEGREE_WEIGHT: u64 = 8;
/// A false equation makes the best reason: nothing else need be looked at off its zeros. Any other
/// counts as so many times its size. The factor is not tuned.
const OTHER_REASON_WEIGHT: u64 = 64;

#[derive(Clone, Copy)]
struct Edge {
    gate: usize,
    is_negated: bool,
}

enum Gate {
    Flag(Flag),
    Atom(Constraint),
    And(Vec<Edge>),
    Quantified(Formula),
}

/// What is known of a gate or an edge at a point.
#[derive(Clone, Copy)]
enum Status {
    Unvisited,
    /// It depends on an unassigned variable.
    Open,
    /// With the cost of its cheapest reason.
    Decided {
        value: bool,
        cost: u64,
    },
}

impl Status {
    fn through(self, edge: Edge) -> Self {
        match self {
            Self::Decided { value, cost } => Self::Decided { value: value != edge.is_negated, cost },
            undecided => undecided,
        }
    }
}

/// A formula's value at a point, and polynomials whose signs there are enough for it.
pub(crate) struct Implicant {
    pub value: bool,
    pub polys: Vec<Poly>,
}

/// The quantified parts whose values at a point are known.
pub(crate) type KnownParts = Map<Formula, Implicant>;

/// What a circuit says at a point.
pub(crate) enum Reading {
    Decided(Implicant),
    /// With the quantified parts whose values are not known, and could still matter.
    Open(Vec<Formula>),
}

/// A formula, flattened for evaluation. The values of its quantified parts must be given.
pub(crate) struct Circuit {
    gates: Vec<Gate>,
    output: Edge,
    has_quantifier: bool,
}

fn size(poly: &Poly) -> u64 {
    u64::from(poly.total_degree()).pow(2) * DEGREE_WEIGHT + poly.terms().len() as u64
}

fn cost(atom: &Constraint, holds: bool) -> u64 {
    if atom.is_equation() && !holds { size(&atom.poly) } else { OTHER_REASON_WEIGHT * size(&atom.poly) }
}

/// The gate of the false part with the cheapest reason.
fn cheapest_false(parts: &[Edge], statuses: &[Status]) -> Option<usize> {
    let false_parts = parts.iter().filter_map(|&part| match statuses[part.gate].through(part) {
        Status::Decided { value: false, cost } => Some((cost, part.gate)),
        _ => None,
    });
    false_parts.min().map(|(_, gate)| gate)
}

impl Circuit {
    pub fn new(formulas: &Formulas, root: Formula) -> Self {
        let mut gates = Vec::new();
        let mut gate_of: Map<Formula, usize> = Map::default();
        for node in formulas.reachable(&[root]) {
            let edge = |part: &Formula| Edge { gate: gate_of[&part.positive()], is_negated: part.is_negated() };
            let gate = match *formulas.node(node) {
                Node::Flag(flag) => Gate::Flag(flag),
                Node::Atom(ref atom) => Gate::Atom(atom.clone()),
                Node::And(ref parts) => Gate::And(parts.iter().map(edge).collect()),
                Node::Ite([condition, then, otherwise]) => {
                    // It holds unless it fails in one of these two ways.
                    let mut does_not_fail = Vec::new();
                    for failure in [[condition, !then], [!condition, !otherwise]] {
                        does_not_fail.push(Edge { gate: gates.len(), is_negated: true });
                        gates.push(Gate::And(failure.iter().map(edge).collect()));
                    }
                    Gate::And(does_not_fail)
                }
                Node::Exists(..) => Gate::Quantified(node),
            };
            gate_of.insert(node, gates.len());
            gates.push(gate);
        }
        let output = Edge { gate: gate_of[&root.positive()], is_negated: root.is_negated() };
        let has_quantifier = gates.iter().any(|gate| matches!(gate, Gate::Quantified(_)));
        Self { gates, output, has_quantifier }
    }

    /// The value, if the assigned variables settle it, and polynomials whose signs are enough for it.
    pub fn decide(&self, at: &Assignment) -> Step<Option<Implicant>> {
        Ok(match self.read(at, &KnownParts::default())? {
            Reading::Decided(implicant) => Some(implicant),
            Reading::Open(_) => None,
        })
    }

    pub fn read(&self, at: &Assignment, known: &KnownParts) -> Step<Reading> {
        spend(100 + 4 * self.gates.len())?;
        let mut statuses = vec![Status::Unvisited; self.gates.len()];
        Ok(match self.evaluate(self.output, at, known, &mut statuses)? {
            Status::Decided { value, .. } => {
                Reading::Decided(Implicant { value, polys: self.reasons(&statuses, known) })
            }
            _ => Reading::Open(self.open_parts(&statuses)),
        })
    }

    /// The quantified parts that open gates alone lead to.
    fn open_parts(&self, statuses: &[Status]) -> Vec<Formula> {
        let mut parts = Vec::new();
        let mut pending = if self.has_quantifier { vec![self.output.gate] } else { Vec::new() };
        let mut seen = Set::default();
        while let Some(gate) = pending.pop() {
            if !matches!(statuses[gate], Status::Open) || !seen.insert(gate) {
                continue;
            }
            match &self.gates[gate] {
                Gate::Quantified(part) => parts.push(*part),
                Gate::And(edges) => pending.extend(edges.iter().map(|edge| edge.gate)),
                Gate::Flag(_) | Gate::Atom(_) => {}
            }
        }
        parts
    }

    /// Polynomials whose signs make the formula true. Panics unless `model` is one, and complete.
    pub fn reasons_for_truth(&self, model: &Assignment) -> Step<Vec<Poly>> {
        let Some(Implicant { value: true, polys }) = self.decide(model)? else {
            panic!("a model satisfies its formula")
        };
        Ok(polys)
    }

    /// The polynomials that the value of the output rests on.
    fn reasons(&self, statuses: &[Status], known: &KnownParts) -> Vec<Poly> {
        let mut polys = Vec::new();
        let mut pending = vec![self.output.gate];
        let mut is_seen = vec![false; self.gates.len()];
        while let Some(gate) = pending.pop() {
            if is_seen[gate] {
                continue;
            }
            is_seen[gate] = true;
            debug_assert!(matches!(statuses[gate], Status::Decided { .. }));
            match &self.gates[gate] {
                Gate::Flag(_) => {}
                Gate::Atom(atom) => {
                    push_new(&mut polys, atom.poly.clone());
                }
                Gate::Quantified(part) => {
                    for poly in &known[part].polys {
                        push_new(&mut polys, poly.clone());
                    }
                }
                Gate::And(parts) => match cheapest_false(parts, statuses) {
                    Some(part) => pending.push(part),
                    None => pending.extend(parts.iter().map(|part| part.gate)),
                },
            }
        }
        polys
    }

    fn evaluate(&self, edge: Edge, at: &Assignment, known: &KnownParts, statuses: &mut [Status]) -> Step<Status> {
        if let Status::Unvisited = statuses[edge.gate] {
            spend(20)?;
            statuses[edge.gate] = match &self.gates[edge.gate] {
                Gate::Flag(flag) => Status::Decided { value: at.true_flags.contains(flag), cost: 0 },
                Gate::Atom(atom) if atom.poly.variables().any(|var| at.point.get(var).is_none()) => Status::Open,
                Gate::Atom(atom) => {
                    let value = atom.holds(&at.point)?;
                    Status::Decided { value, cost: cost(atom, value) }
                }
                Gate::And(parts) => self.evaluate_conjunction(parts, at, known, statuses)?,
                Gate::Quantified(part) => known.get(part).map_or(Status::Open, |Implicant { value, polys }| {
                    Status::Decided { value: *value, cost: OTHER_REASON_WEIGHT * polys.iter().map(size).sum::<u64>() }
                }),
            };
        }
        Ok(statuses[edge.gate].through(edge))
    }

    /// It goes on past a false part, as a later one may have a cheaper reason.
    fn evaluate_conjunction(
        &self,
        parts: &[Edge],
        at: &Assignment,
        known: &KnownParts,
        statuses: &mut [Status],
    ) -> Step<Status> {
        let mut cost_of_true_parts = 0u64;
        let mut least_cost_of_false: Option<u64> = None;
        let mut has_open_part = false;
        for &part in parts {
            match self.evaluate(part, at, known, statuses)? {
                Status::Decided { value: true, cost } => cost_of_true_parts = cost_of_true_parts.saturating_add(cost),
                Status::Decided { value: false, cost } => {
                    least_cost_of_false = Some(least_cost_of_false.map_or(cost, |least| least.min(cost)));
                }
                Status::Open | Status::Unvisited => has_open_part = true,
            }
        }
        Ok(match least_cost_of_false {
            Some(cost) => Status::Decided { value: false, cost },
            None if has_open_part => Status::Open,
            None => Status::Decided { value: true, cost: cost_of_true_parts },
        })
    }
}
