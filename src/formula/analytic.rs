//! Terms for the expressions of analysis, and so for the domains and definitions of its functions.

use super::op::Op;
use super::sorts::Sort;
use super::term::{TermId, Terms};
use crate::algebra::{IndexedRoot, Map, Rat, Real, Var};
use crate::analysis::{Analytic, Case, Constant, Graph, Id, Node, Unary};
use crate::scheduler::{Interrupted, Step, spend};

impl Terms {
    /// A term with this value.
    pub fn real(&mut self, number: &Real) -> Step<TermId> {
        Ok(match number.indexed_root()? {
            Some(IndexedRoot { poly, index }) => self.apply(Op::Root(poly.into(), index as u32), &[]),
            None => self.number(number.minimal()?.as_rational().expect("the number is rational").clone()),
        })
    }

    /// The arguments may be integers.
    pub fn analytic(&mut self, function: Analytic, arguments: &[TermId]) -> TermId {
        let real = |&argument: &TermId| self.coerce(argument, Sort::Real).expect("the argument is a number");
        let arguments: Vec<TermId> = arguments.iter().map(real).collect();
        self.apply(Op::Analytic(function), &arguments)
    }

    /// What the function is at these arguments, by the primitive ones.
    pub fn cases(&mut self, function: Analytic, arguments: &[TermId]) -> Step<Vec<Case<TermId>>> {
        let mut graph = Graph::default();
        let variables: Vec<Id> = (0..arguments.len()).map(|place| graph.variable(Var::at(place))).collect();
        let mut cases = Vec::new();
        for case in function.cases(&mut graph, &variables) {
            let images = self.of_expressions(&graph, &[case.condition, case.value], arguments)?;
            cases.push(Case { condition: images[0], value: images[1] });
        }
        Ok(cases)
    }

    /// That one of those cases holds.
    pub fn domain(&mut self, function: Analytic, arguments: &[TermId]) -> Step<TermId> {
        let conditions: Vec<TermId> = self.cases(function, arguments)?.iter().map(|case| case.condition).collect();
        Ok(self.nest(Op::Or, &conditions))
    }

    /// An associative operator, which one argument does not need.
    pub(super) fn nest(&mut self, op: Op, arguments: &[TermId]) -> TermId {
        if let [only] = *arguments { only } else { self.apply(op, arguments) }
    }

    /// Each variable of the graph stands for one of the `leaves`. It gives up at a number that has no term.
    pub fn of_expressions(&mut self, graph: &Graph, roots: &[Id], leaves: &[TermId]) -> Step<Vec<TermId>> {
        let mut images: Map<Id, TermId> = Map::default();
        for id in graph.reachable(roots) {
            spend(200)?;
            let operands: Vec<TermId> = graph[id].operands().map(|operand| images[&operand]).collect();
            images.insert(id, self.of_node(&graph[id], &operands, leaves)?);
        }
        Ok(roots.iter().map(|root| images[root]).collect())
    }

    fn of_node(&mut self, node: &Node, operands: &[TermId], leaves: &[TermId]) -> Step<TermId> {
        Ok(match *node {
            Node::Number(ref value) => self.number(value.clone()),
            Node::Constant(Constant::Pi) => self.analytic(Analytic::Pi, &[]),
            Node::Constant(Constant::Algebraic(ref number)) => self.real(number)?,
            Node::Constant(Constant::Coordinate(..)) => return Err(Interrupted),
            Node::Variable(var) => leaves[var.index()],
            Node::Sum(ref constant, ref parts) => {
                let mut summands: Vec<TermId> =
                    parts.iter().zip(operands).map(|((factor, _), &part)| self.multiple(factor, part)).collect();
                if !constant.is_zero() {
                    summands.push(self.number(constant.clone()));
                }
                self.nest(Op::Add, &summands)
            }
            Node::Product(_) => self.apply(Op::Multiply, operands),
            Node::Unary(function, _) => self.of_unary(function, operands[0]),
            Node::Angle(_) => self.analytic(Analytic::Atan2, operands),
            Node::Choice(_) => self.apply(Op::Ite, operands),
            Node::Compare(_, signs) => {
                let zero = self.number(Rat::ZERO);
                self.compare(operands[0], signs, zero)
            }
            Node::All(_) => self.apply(Op::And, operands),
            Node::Any(_) => self.apply(Op::Or, operands),
        })
    }

    fn multiple(&mut self, factor: &Rat, term: TermId) -> TermId {
        if *factor == Rat::ONE {
            return term;
        }
        if *factor == Rat::from(-1) {
            return self.apply(Op::Negate, &[term]);
        }
        let factor = self.number(factor.clone());
        self.apply(Op::Multiply, &[factor, term])
    }

    fn of_unary(&mut self, function: Unary, x: TermId) -> TermId {
        let analytic = match function {
            Unary::Reciprocal => {
                let one = self.number(Rat::ONE);
                return self.apply(Op::Divide, &[one, x]);
            }
            Unary::Power(exponent) => return self.apply(Op::Power(exponent), &[x]),
            Unary::Root(degree) => return self.apply(Op::Radical { power: 1, degree }, &[x]),
            Unary::Exp => Analytic::Exp,
            Unary::Log => Analytic::Log,
            Unary::Sin => Analytic::Sin,
            Unary::Cos => Analytic::Cos,
            Unary::Asin => Analytic::Asin,
            Unary::Atan => Analytic::Atan,
        };
        self.analytic(analytic, &[x])
    }
}
