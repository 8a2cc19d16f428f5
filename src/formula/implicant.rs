//! A formula's value at a point that may lack coordinates, and the few atoms that decide it.

use super::{Assignment, Constraint, Flag, Formula, Formulas, Node};
use crate::algebra::{Map, Poly, push_new};
use crate::scheduler::{Step, spend};

/// The number of a gate, and whether it is negated.
type Edge = (usize, bool);

enum Gate {
    Flag(Flag),
    Atom(Constraint),
    And(Vec<Edge>),
}

/// A formula's value at a point, and polynomials whose signs there are enough for it.
pub(crate) struct Implicant {
    pub value: bool,
    pub polys: Vec<Poly>,
}

/// A formula without quantifiers, flattened for evaluation.
pub(crate) struct Circuit {
    gates: Vec<Gate>,
    output: Edge,
}

/// A false equation makes the best reason: nothing else need be looked at off its zeros.
fn cost(atom: &Constraint, holds: bool) -> u64 {
    let size = u64::from(atom.poly.total_degree()).pow(2) * 8 + atom.poly.terms().len() as u64;
    if atom.is_equation() && !holds { size } else { 64 * size }
}

impl Circuit {
    pub fn new(formulas: &Formulas, root: Formula) -> Self {
        let (mut gates, mut edges) = (Vec::new(), Map::<Formula, Edge>::default());
        let edge = |edges: &Map<Formula, Edge>, of: Formula| {
            (edges[&of.positive()].0, edges[&of.positive()].1 != of.is_negated())
        };
        for node in formulas.reachable(&[root]) {
            match *formulas.node(node) {
                Node::Flag(flag) => gates.push(Gate::Flag(flag)),
                Node::Atom(ref atom) => gates.push(Gate::Atom(atom.clone())),
                Node::And(ref parts) => gates.push(Gate::And(parts.iter().map(|&part| edge(&edges, part)).collect())),
                Node::Ite([condition, then, otherwise]) => {
                    let failures = [[condition, !then], [!condition, !otherwise]];
                    gates.extend(failures.map(|parts| Gate::And(parts.map(|part| edge(&edges, part)).into())));
                    gates.push(Gate::And(vec![(gates.len() - 2, true), (gates.len() - 1, true)]));
                }
                Node::Exists(..) => unreachable!("the formula has no quantifier"),
            }
            edges.insert(node, (gates.len() - 1, false));
        }
        Self { gates, output: edge(&edges, root) }
    }

    /// The value, if the assigned variables settle it, and polynomials whose signs are enough for it.
    ///
    /// A false conjunction stays false while one false part does, and a true one needs all its
    /// parts. So no open gate is met. The flags must keep their values; costs only choose the part.
    pub fn decide(&self, at: &Assignment) -> Step<Option<Implicant>> {
        spend(100 + 4 * self.gates.len())?;
        let mut values = vec![None; self.gates.len()];
        let Some((value, _)) = self.value(self.output, at, &mut values)? else { return Ok(None) };
        let (mut polys, mut pending) = (Vec::new(), vec![self.output.0]);
        let mut seen = vec![false; self.gates.len()];
        while let Some(gate) = pending.pop() {
            match &self.gates[gate] {
                _ if std::mem::replace(&mut seen[gate], true) => {}
                Gate::Flag(_) => {}
                Gate::Atom(atom) => _ = push_new(&mut polys, atom.poly.clone()),
                Gate::And(parts) => {
                    let false_parts = parts.iter().filter_map(|&(part, negated)| {
                        values[part].flatten().filter(|own| own.0 == negated).map(|own| (own.1, part))
                    });
                    match false_parts.min() {
                        Some((_, cheapest)) => pending.push(cheapest),
                        None => pending.extend(parts.iter().map(|part| part.0)),
                    }
                }
            }
        }
        Ok(Some(Implicant { value, polys }))
    }

    /// Polynomials whose signs make the formula true. Panics unless `model` is one, and complete.
    pub fn reasons_for_truth(&self, model: &Assignment) -> Step<Vec<Poly>> {
        let Some(Implicant { value: true, polys }) = self.decide(model)? else {
            panic!("a model satisfies its formula")
        };
        Ok(polys)
    }

    /// A value with the cost of its reason; `None` if it is open.
    fn value(
        &self,
        (gate, negated): Edge,
        at: &Assignment,
        values: &mut [Option<Option<(bool, u64)>>],
    ) -> Step<Option<(bool, u64)>> {
        if values[gate].is_none() {
            spend(20)?;
            values[gate] = Some(match &self.gates[gate] {
                Gate::Flag(flag) => Some((at.true_flags.contains(flag), 0)),
                Gate::Atom(atom) if atom.poly.variables().any(|var| at.point.get(var).is_none()) => None,
                Gate::Atom(atom) => Some(atom.holds(&at.point)?).map(|holds| (holds, cost(atom, holds))),
                Gate::And(parts) => {
                    let (mut all_true, mut cheapest_false) = (Some(0u64), None::<u64>);
                    for &part in parts {
                        match self.value(part, at, values)? {
                            Some((true, cost)) => all_true = all_true.map(|sum| sum.saturating_add(cost)),
                            Some((false, cost)) => {
                                cheapest_false = Some(cheapest_false.map_or(cost, |known| known.min(cost)))
                            }
                            None => all_true = None,
                        }
                    }
                    cheapest_false.map(|cost| (false, cost)).or(all_true.map(|cost| (true, cost)))
                }
            });
        }
        Ok(values[gate].flatten().map(|(value, cost)| (value != negated, cost)))
    }
}
