//! Some nodes of a graph in a row, with intervals for their numbers, to be evaluated again and again.
//!
//! The range of a formula is an interval of truth values: 1 is true, and 0 is false.

use super::graph::Graph;
use super::id::Id;
use super::node::Node;
use super::ranges::{angle, interval_of_ball, tight_interval};
use crate::algebra::{Interval, Map, Signs};
use crate::scheduler::{Step, spend};

#[derive(Default)]
pub(crate) struct Tape {
    pub(super) nodes: Vec<Node<Interval>>,
    slots: Map<Id, Id>,
}

fn truths(may_fail: bool, may_hold: bool) -> Interval {
    Interval { low: f64::from(u8::from(!may_fail)), high: f64::from(u8::from(may_hold)) }
}

impl Tape {
    pub const TRUE: Interval = Interval { low: 1.0, high: 1.0 };
    pub const FALSE: Interval = Interval { low: 0.0, high: 0.0 };

    /// Appends what the roots need, and returns their places on the tape. The graph must always be the same.
    pub fn record(&mut self, graph: &Graph, roots: &[Id]) -> Step<Vec<Id>> {
        for id in graph.reachable_where(roots, |id| !self.slots.contains_key(&id)) {
            spend(150)?;
            self.nodes.push(match &graph[id] {
                Node::Constant(constant) => Node::Number(interval_of_ball(&constant.ball(128)?)),
                node => node.map(tight_interval, |operand| self.slots[&operand]),
            });
            self.slots.insert(id, Id(self.nodes.len() as u32 - 1));
        }
        Ok(roots.iter().map(|&root| self.slot(root)).collect())
    }

    /// For a node that has been recorded.
    pub fn slot(&self, id: Id) -> Id {
        self.slots[&id]
    }

    pub fn try_slot(&self, id: Id) -> Option<Id> {
        self.slots.get(&id).copied()
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The ranges of so many first nodes over a box, which has an interval for each variable.
    pub fn ranges(&self, length: usize, variables: &[Interval]) -> Step<Vec<Interval>> {
        spend(30 * length)?;
        let mut ranges = Vec::with_capacity(length);
        for node in &self.nodes[..length] {
            ranges.push(node.range(&ranges, variables));
        }
        Ok(ranges)
    }
}

impl Node<Interval> {
    /// From those of its operands. It holds the values that the node has, and says nothing of points without one.
    pub(super) fn range(&self, ranges: &[Interval], variables: &[Interval]) -> Interval {
        let of = |operand: Id| ranges[operand.index()];
        let may_hold = |part: &Id| of(*part).high >= 1.0;
        let may_fail = |part: &Id| of(*part).low <= 0.0;
        match *self {
            Self::Number(value) => value,
            Self::Constant(_) => unreachable!("a tape has intervals for its constants"),
            Self::Variable(var) => variables[var.index()],
            Self::All(ref parts) => truths(parts.iter().any(may_fail), parts.iter().all(may_hold)),
            Self::Any(ref parts) => truths(parts.iter().all(may_fail), parts.iter().any(may_hold)),
            Self::Choice([condition, a, b]) => {
                let when = |is_possible: bool, branch: Id| if is_possible { of(branch) } else { Interval::EMPTY };
                when(may_hold(&condition), a).hull(when(may_fail(&condition), b))
            }
            _ if self.operands().any(|operand| of(operand).is_empty()) => Interval::EMPTY,
            Self::Sum(constant, ref parts) => {
                parts.iter().fold(constant, |sum, &(factor, part)| sum + multiple(factor, of(part)))
            }
            Self::Product([a, b]) => of(a) * of(b),
            Self::Unary(function, x) => function.range(of(x)),
            Self::Angle([y, x]) => angle(of(y), of(x)),
            Self::Compare(operand, signs) => {
                let possible = of(operand).signs();
                truths(!possible.is_within(signs), possible & signs != Signs::NONE)
            }
        }
    }
}

/// Most factors are 1 or -1, which need no rounding.
pub(super) fn multiple(factor: Interval, x: Interval) -> Interval {
    match factor {
        Interval { low: 1.0, high: 1.0 } => x,
        Interval { low: -1.0, high: -1.0 } => -x,
        _ => factor * x,
    }
}
