//! Solving an equation whose one variable occurs once, by undoing each operation around it.
//!
//! For example, `2 sin(x) - 1 = 0` near `x = 2.6` gives `x = pi - asin(1/2)`.

use std::f64::consts::PI;

use crate::algebra::Set;
use crate::analysis::{Expr, Floats, Graph, Id, Node, Sheet, Tape, Unary};
use crate::scheduler::Step;

/// The argument near `near` at which the function has this value. `None` where evaluation could not check it.
fn inverse<'a>(sheet: &'a Sheet, function: Unary, value: Expr<'a>, near: f64) -> Option<Expr<'a>> {
    let arcsine = |near: f64| {
        let half_turns = (near / PI).round() as i64;
        sheet.pi() * half_turns + value.apply(Unary::Asin) * if half_turns % 2 == 0 { 1 } else { -1 }
    };
    Some(match function {
        Unary::Reciprocal => value.reciprocal(),
        Unary::Power(exponent) if exponent % 2 == 0 && near < 0.0 => -value.apply(Unary::Root(exponent)),
        Unary::Power(exponent) => value.apply(Unary::Root(exponent)),
        Unary::Root(degree) => value.pow(degree),
        Unary::Exp => value.log(),
        Unary::Log => value.exp(),
        Unary::Sin => arcsine(near),
        Unary::Cos => arcsine(near + PI / 2.0) - sheet.pi() / 2,
        Unary::Asin | Unary::Atan => return None,
    })
}

/// The variable's node, and its value near the point.
pub(super) fn isolate(graph: &mut Graph, equation: Id, point: &[f64]) -> Step<Option<(Id, Id)>> {
    if graph.variables(&[equation]).len() != 1 {
        return Ok(None);
    }
    let mut varying = Set::default();
    for id in graph.reachable(&[equation]) {
        if graph.as_variable(id).is_some() || graph[id].operands().any(|operand| varying.contains(&operand)) {
            varying.insert(id);
        }
    }
    let mut tape = Tape::default();
    tape.record(graph, &[equation])?;
    let mut floats = Floats::default();
    floats.evaluate(&tape, point)?;
    Ok(graph.write(|sheet| {
        let mut outer = equation;
        let mut value = sheet.number(0);
        loop {
            let node = sheet.with_graph(|graph| graph[outer].clone());
            let inner = match node.operands().filter(|operand| varying.contains(operand)).collect::<Vec<_>>()[..] {
                [] => return Some((outer, value.id)),
                [only] => only,
                _ => return None,
            };
            value = match &node {
                Node::Sum(constant, parts) => {
                    let (factor, _) = parts.iter().find(|part| part.1 == inner)?;
                    let others = parts.iter().filter(|part| part.1 != inner).cloned();
                    (value - sheet.build(|graph| graph.sum(constant.clone(), others))) / factor
                }
                &Node::Product([a, b]) => value / sheet.expr(if a == inner { b } else { a }),
                &Node::Unary(function, _) => inverse(sheet, function, value, floats.value(tape.slot(inner)))?,
                _ => return None,
            };
            outer = inner;
        }
    }))
}
