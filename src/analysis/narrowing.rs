//! Narrowing a box to the points where a formula can hold: ranges go up the tape, and requirements come down.
//! This is HC4, of Benhamou, Goualard, Granvilliers and Puget (1999).
//!
//! For example, `exp(x) + y = 1` with `y >= 0` requires `exp(x) <= 1`, and so `x <= 0`.

use super::id::Id;
use super::node::Node;
use super::tape::{Tape, multiple};
use crate::algebra::Interval;
use crate::scheduler::{Step, charge, spend};

/// Each range holds the node's value at every solution in the box, if it has one there.
#[derive(Default)]
pub(crate) struct Narrowing {
    ranges: Vec<Interval>,
    /// The nodes that have a value at every solution, and whose ranges have been narrowed for that reason.
    is_required: Vec<bool>,
    /// For a sum, the totals of its last parts.
    tails: Vec<Interval>,
}

/// The numbers `x` with `x * factor` in `product`, for some number in `factor`.
fn cofactors(product: Interval, factor: Interval, within: Interval) -> Interval {
    if !factor.contains(0.0) {
        return product * factor.reciprocal();
    }
    if product.contains(0.0) {
        return within;
    }
    let halves = [Interval { high: 0.0, ..factor }, Interval { low: 0.0, ..factor }];
    let halves = halves.into_iter().filter(|half| half.low < half.high);
    halves.fold(Interval::EMPTY, |hull, half| hull.hull((product * half.reciprocal()).meet(within)))
}

impl Narrowing {
    /// `ranges` are those of the tape's first nodes over the box, and `root` is among them. False if the
    /// formula has no solution in the box.
    pub fn narrow(&mut self, tape: &Tape, ranges: &[Interval], root: Id, variables: &mut [Interval]) -> Step<bool> {
        let nodes = &tape.nodes[..ranges.len()];
        spend(10 * nodes.len())?;
        self.ranges.clear();
        self.ranges.extend(ranges);
        self.is_required.clear();
        self.is_required.resize(nodes.len(), false);
        self.require(root, Tape::TRUE);
        Ok(self.descend(nodes, variables))
    }

    /// After [`Self::narrow`], lets each requirement reach the other users of its node.
    pub fn narrow_again(&mut self, tape: &Tape, variables: &mut [Interval]) -> Step<bool> {
        let nodes = &tape.nodes[..self.ranges.len()];
        spend(50 * nodes.len())?;
        for (place, node) in nodes.iter().enumerate() {
            self.ranges[place] = self.ranges[place].meet(node.range(&self.ranges, variables));
        }
        Ok(self.descend(nodes, variables))
    }

    fn of(&self, id: Id) -> Interval {
        self.ranges[id.index()]
    }

    fn require(&mut self, id: Id, range: Interval) {
        let narrowed = self.of(id).meet(range);
        self.is_required[id.index()] |= narrowed != self.of(id) || narrowed.is_empty();
        self.ranges[id.index()] = narrowed;
    }

    fn descend(&mut self, nodes: &[Node<Interval>], variables: &mut [Interval]) -> bool {
        for (place, node) in nodes.iter().enumerate().rev() {
            if !self.is_required[place] {
                continue;
            }
            charge(60);
            let range = self.ranges[place];
            let needs_all_operands = !matches!(node, Node::Choice(_) | Node::All(_) | Node::Any(_));
            if range.is_empty() || (needs_all_operands && node.operands().any(|operand| self.of(operand).is_empty())) {
                return false;
            }
            if let Node::Variable(var) = node {
                variables[var.index()] = variables[var.index()].meet(range);
            }
            self.pass_down(node, range);
        }
        true
    }

    fn pass_down(&mut self, node: &Node<Interval>, range: Interval) {
        match *node {
            Node::Sum(constant, ref parts) => self.pass_down_sum(parts, range - constant),
            Node::Product([a, b]) => {
                let [range_of_a, range_of_b] = [self.of(a), self.of(b)];
                self.require(a, cofactors(range, range_of_b, range_of_a));
                self.require(b, cofactors(range, range_of_a, range_of_b));
            }
            Node::Unary(function, x) => self.require(x, function.preimage(range, self.of(x))),
            Node::Choice([condition, a, b]) => {
                let is_possible = |truth: Interval, branch: Id| {
                    !self.of(condition).meet(truth).is_empty() && !self.of(branch).meet(range).is_empty()
                };
                let (truth, branch) = match (is_possible(Tape::TRUE, a), is_possible(Tape::FALSE, b)) {
                    (true, true) => return,
                    (true, false) => (Tape::TRUE, a),
                    (false, _) => (Tape::FALSE, b),
                };
                self.require(condition, truth);
                self.require(branch, range);
            }
            Node::Compare(operand, signs) if range == Tape::TRUE => self.require(operand, Interval::with_signs(signs)),
            Node::Compare(operand, signs) if range == Tape::FALSE => {
                self.require(operand, Interval::with_signs(!signs))
            }
            Node::All(ref parts) => self.pass_down_junction(parts, range, Tape::TRUE),
            Node::Any(ref parts) => self.pass_down_junction(parts, range, Tape::FALSE),
            _ => {}
        }
    }

    /// The junction has the truth value `unanimous` just if all its parts have.
    fn pass_down_junction(&mut self, parts: &[Id], truth: Interval, unanimous: Interval) {
        if truth == unanimous {
            parts.iter().for_each(|&part| self.require(part, truth));
            return;
        }
        let mut candidates = parts.iter().filter(|&&part| !self.of(part).meet(truth).is_empty());
        if let (Some(&only), None) = (candidates.next(), candidates.next()) {
            self.require(only, truth);
        }
    }

    fn pass_down_sum(&mut self, parts: &[(Interval, Id)], mut rest: Interval) {
        charge(60 * parts.len());
        self.tails.clear();
        let mut tail = Interval::point(0.0);
        for &(factor, part) in parts.iter().rev() {
            self.tails.push(tail);
            tail = tail + multiple(factor, self.of(part));
        }
        for &(factor, part) in parts {
            let share = rest - self.tails.pop().expect("each part has a tail");
            rest = rest - multiple(factor, self.of(part));
            let is_unit = factor.abs() == Interval::point(1.0);
            self.require(part, if is_unit { multiple(factor, share) } else { cofactors(share, factor, Interval::ALL) });
        }
    }
}
