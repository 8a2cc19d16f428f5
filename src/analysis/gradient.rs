//! Derivatives as expressions, by the chain rule from the root down. All of them together are a few times as
//! large as the expression, however many variables it has.

use super::graph::Graph;
use super::id::Id;
use super::node::{Node, Unary};
use super::notation::{Expr, Sheet};
use crate::algebra::{Map, Rat, Var};
use crate::scheduler::{Step, checkpoint};

/// The derivative of `y = f(x)`.
fn slope<'a>(function: Unary, x: Expr<'a>, y: Expr<'a>) -> Expr<'a> {
    match function {
        Unary::Reciprocal => -y.pow(2),
        Unary::Power(exponent) => x.pow(exponent - 1) * i64::from(exponent),
        Unary::Root(degree) => y.reciprocal().pow(degree - 1) / i64::from(degree),
        Unary::Exp => y,
        Unary::Log => x.reciprocal(),
        Unary::Sin => x.cos(),
        Unary::Cos => -x.sin(),
        Unary::Asin => (-x.pow(2) + 1).sqrt().reciprocal(),
        Unary::Atan => (x.pow(2) + 1).reciprocal(),
    }
}

/// Each operand, with the node's derivative by it. `None` for a choice.
fn partial_derivatives<'a>(sheet: &'a Sheet, id: Id, node: &Node) -> Option<Vec<(Id, Expr<'a>)>> {
    Some(match *node {
        Node::Sum(_, ref parts) => parts.iter().map(|(factor, part)| (*part, sheet.number(factor))).collect(),
        Node::Product([a, b]) => vec![(a, sheet.expr(b)), (b, sheet.expr(a))],
        Node::Unary(function, x) => vec![(x, slope(function, sheet.expr(x), sheet.expr(id)))],
        Node::Angle(operands) => {
            let [y, x] = operands.map(|operand| sheet.expr(operand));
            let squared_radius = x.pow(2) + y.pow(2);
            vec![(y.id, x / squared_radius), (x.id, -y / squared_radius)]
        }
        Node::Choice(_) => return None,
        _ => Vec::new(),
    })
}

impl Graph {
    /// The derivative by each variable that occurs, wherever all functions in the expression have one.
    /// `None` if it has a choice.
    pub fn gradient(&mut self, root: Id) -> Step<Option<Vec<(Var, Id)>>> {
        let mut contributions: Map<Id, Vec<Id>> = Map::from_iter([(root, vec![self.number(Rat::ONE)])]);
        let mut gradient = Vec::new();
        for id in self.reachable(&[root]).into_iter().rev() {
            checkpoint()?;
            let node = self[id].clone();
            let derivative = self.total(contributions.remove(&id).unwrap_or_default());
            if let Node::Variable(var) = node {
                gradient.push((var, derivative));
            }
            let is_smooth = self.write(|sheet| {
                for (operand, slope) in partial_derivatives(sheet, id, &node)? {
                    contributions.entry(operand).or_default().push((sheet.expr(derivative) * slope).id);
                }
                Some(())
            });
            if is_smooth.is_none() {
                return Ok(None);
            }
        }
        Ok(Some(gradient))
    }
}
