//! Exact signs of expressions without variables. No method decides them all, so a sign may stay unknown.
//!
//! Balls show a sign that is not zero. Zero needs a proof: by the normal form, or as one of the equations that
//! define the expression's constants.

use std::sync::Arc;

use super::balls::Balls;
use super::graph::Graph;
use super::id::Id;
use super::node::{Constant, Node};
use super::normal_form::NormalForms;
use super::zero::Zero;
use crate::algebra::{Int, Map, Rat, Sign};
use crate::flint::Ball;
use crate::scheduler::{Step, bounded};

const PRECISIONS: [u64; 4] = [128, 512, 2048, 8192];
/// For one normal form, about half a second.
const PROOF_WORK: u64 = 500_000_000;
/// A number that is this near to a rational of at most so many bits is suspected to be that.
const SIMPLE_BITS: u64 = 80;

/// Each expression that it is asked about must have a value.
#[derive(Default)]
pub(crate) struct Calculator {
    pub graph: Graph,
    balls: Map<u64, Balls>,
    normal_forms: NormalForms,
    /// The graphs that have been copied from, with the images of their nodes.
    sources: Vec<(Arc<Graph>, Map<Id, Id>)>,
    /// With their equations, at their coordinates.
    zeros: Vec<(Arc<Zero>, Vec<Id>)>,
}

impl Calculator {
    pub(super) fn import(&mut self, source: &Arc<Graph>, root: Id) -> Step<Id> {
        let place = self.sources.iter().position(|known| Arc::ptr_eq(&known.0, source)).unwrap_or(self.sources.len());
        if place == self.sources.len() {
            self.sources.push((source.clone(), Map::default()));
        }
        Ok(self.graph.import(source, &[root], &mut self.sources[place].1)?[0])
    }

    pub(super) fn ball(&mut self, id: Id, precision: u64) -> Step<Option<&Ball>> {
        self.balls.entry(precision).or_insert_with(|| Balls::new(precision, Vec::new())).of(&self.graph, id)
    }

    /// Whether balls show that it has a value. This may be asked of any expression.
    pub fn has_value(&mut self, id: Id) -> Step<bool> {
        for precision in PRECISIONS {
            if self.ball(id, precision)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn sign(&mut self, id: Id) -> Step<Option<Sign>> {
        for precision in PRECISIONS {
            if let Some(sign) = self.ball(id, precision)?.and_then(Ball::sign) {
                return Ok(Some(sign));
            }
            if precision == PRECISIONS[0] && self.is_zero(id)? {
                return Ok(Some(Sign::Equal));
            }
        }
        Ok(None)
    }

    /// Whether it is shown to be zero wherever it has a value. It may have variables.
    pub fn is_zero(&mut self, id: Id) -> Step<bool> {
        let equations = self.equations_behind(id)?;
        let (_, monic) = self.graph.monic(id);
        if equations.contains(&monic) {
            return Ok(true);
        }
        // What was cut short may be half made.
        let mut normal_forms = std::mem::take(&mut self.normal_forms);
        let Some(is_zero) = bounded(PROOF_WORK, || normal_forms.is_zero(&self.graph, id, &equations))? else {
            return Ok(false);
        };
        self.normal_forms = normal_forms;
        Ok(is_zero)
    }

    /// The equations that define the expression's constants.
    fn equations_behind(&mut self, root: Id) -> Step<Vec<Id>> {
        let mut equations = Vec::new();
        for id in self.graph.reachable(&[root]) {
            let Node::Constant(Constant::Coordinate(zero, _)) = self.graph[id].clone() else { continue };
            if !self.zeros.iter().any(|known| Arc::ptr_eq(&known.0, &zero)) {
                let at_coordinates = self.equations_of(&zero)?;
                self.zeros.push((zero.clone(), at_coordinates));
            }
            equations.extend(self.zeros.iter().filter(|known| Arc::ptr_eq(&known.0, &zero)).flat_map(|known| &known.1));
        }
        equations.sort_unstable();
        equations.dedup();
        Ok(equations)
    }

    fn equations_of(&mut self, zero: &Arc<Zero>) -> Step<Vec<Id>> {
        let mut images = Map::default();
        for id in zero.graph.reachable(&zero.equations) {
            if let Some(var) = zero.graph.as_variable(id) {
                images.insert(id, self.graph.constant(Constant::Coordinate(zero.clone(), var.index())));
            }
        }
        let equations = self.graph.import(&zero.graph, &zero.equations, &mut images)?;
        Ok(equations.into_iter().map(|equation| self.graph.monic(equation).1).collect())
    }

    /// Of a formula without choices.
    pub fn truth(&mut self, formula: Id) -> Step<Option<bool>> {
        let (parts, deciding) = match self.graph[formula].clone() {
            Node::Compare(operand, signs) => return Ok(self.sign(operand)?.map(|sign| signs.allows(sign))),
            Node::All(parts) => (parts, false),
            Node::Any(parts) => (parts, true),
            _ => unreachable!("it is a formula"),
        };
        let mut truth = Some(!deciding);
        for &part in parts.iter() {
            match self.truth(part)? {
                Some(value) if value == deciding => return Ok(Some(deciding)),
                Some(_) => {}
                None => truth = None,
            }
        }
        Ok(truth)
    }

    /// The expression's value, if it is shown to be a short rational.
    pub fn as_rational(&mut self, id: Id) -> Step<Option<Rat>> {
        if let Some(value) = self.graph.as_number(id) {
            return Ok(Some(value.clone()));
        }
        let precision = PRECISIONS[0];
        let bounds = self.ball(id, precision)?.and_then(|ball| ball.rational_bounds(precision));
        let Some([low, high]) = bounds.filter(|bounds| bounds.iter().all(|end| end.bits() < 16 * precision)) else {
            return Ok(None);
        };
        let simplest = low.simplest_between(&high);
        let offset = self.graph.sum(-&simplest, [(Rat::ONE, id)]);
        Ok((simplest.bits() <= SIMPLE_BITS && self.is_zero(offset)?).then_some(simplest))
    }

    pub fn floor(&mut self, id: Id) -> Step<Option<Int>> {
        for precision in PRECISIONS {
            let bounds = self.ball(id, precision)?.and_then(|ball| ball.rational_bounds(precision));
            let Some([_, high]) = bounds.filter(|[low, high]| high - low < Rat::ONE) else { continue };
            let candidate = high.floor();
            let offset = self.graph.sum((-&candidate).into(), [(Rat::ONE, id)]);
            return Ok(self.sign(offset)?.map(|sign| if sign.is_ge() { candidate } else { &candidate - &Int::ONE }));
        }
        Ok(None)
    }
}
