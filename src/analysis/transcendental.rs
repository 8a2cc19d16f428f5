//! A real number as an expression without variables. It is not known to be algebraic, though it may be.

use std::fmt;
use std::sync::Arc;

use super::balls::Balls;
use super::calculator::Calculator;
use super::graph::Graph;
use super::id::Id;
use super::node::{Constant, Node};
use crate::algebra::{Enclosure, Map, Rat};
use crate::scheduler::{Interrupted, Step};

/// Cancellation may cost so many bits before a number's bounds are given up.
const MOST_LOST_BITS: u64 = 1 << 15;

/// Its expression has a value.
#[derive(Clone)]
pub(crate) struct Transcendental {
    graph: Arc<Graph>,
    root: Id,
}

impl Transcendental {
    /// The expressions must have values. They share one copy of what they need.
    pub fn all_of(source: &Graph, roots: &[Id]) -> Step<Vec<Self>> {
        let mut graph = Graph::default();
        let roots = graph.import(source, roots, &mut Map::default())?;
        let graph = Arc::new(graph);
        Ok(roots.into_iter().map(|root| Self { graph: graph.clone(), root }).collect())
    }

    pub fn in_calculator(&self, calculator: &mut Calculator) -> Step<Id> {
        calculator.import(&self.graph, self.root)
    }

    /// `None` if it rests on a number that only equations define.
    pub fn as_expression(&self) -> Option<(&Graph, Id)> {
        let is_implicit = |id: Id| matches!(self.graph[id], Node::Constant(Constant::Coordinate(..)));
        (!self.graph.reachable(&[self.root]).into_iter().any(is_implicit)).then_some((&self.graph, self.root))
    }

    /// Rationals on either side, at most `2^-bits` apart.
    pub fn bounds(&self, bits: u64) -> Step<Enclosure> {
        let width = Rat::dyadic(&1.into(), -(bits as i64));
        let mut extra = 64;
        while extra <= MOST_LOST_BITS {
            let precision = bits + extra;
            let mut balls = Balls::new(precision, Vec::new());
            let bounds = balls.of(&self.graph, self.root)?.and_then(|ball| ball.rational_bounds(precision));
            if let Some([low, high]) = bounds.filter(|[low, high]| high - low <= width) {
                return Ok(Enclosure { low, high });
            }
            extra *= 2;
        }
        Err(Interrupted)
    }
}

impl fmt::Debug for Transcendental {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("Transcendental")
    }
}
