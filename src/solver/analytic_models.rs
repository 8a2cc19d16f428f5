//! Models from the values that analysis finds. An exact one is confirmed as every model is, and an approximate one
//! by intervals over its whole box.

use std::sync::Arc;

use crate::algebra::{Interval, Map, Rat, Real, Sign};
use crate::analysis::{Calculator, Constant, Graph, Id, Node, Tape, Transcendental, Unary};
use crate::formula::{Bases, Expressions, Model, Sort, Symbol, TermId, Terms, Value};
use crate::scheduler::{Step, bounded};

/// For writing a value with roots as an algebraic number, about 20 ms. Else it stays a term.
const ALGEBRAIC_WORK: u64 = 20_000_000;
/// The radii that an approximate solution's box is tried with, as parts of delta.
const RADII: [f64; 4] = [0.25, 1e-2, 1e-5, 0.0];

pub(super) struct Judge<'a> {
    /// The query's own, which lack the symbols that stand for quantified ones.
    given_terms: &'a Terms,
    terms: Terms,
    formulas: Vec<TermId>,
    /// The term that each variable stands for.
    leaves: Vec<TermId>,
    weakening: Option<Weakening>,
}

struct Weakening {
    delta: f64,
    tape: Tape,
    formulas: Vec<Id>,
    dimension: usize,
}

fn is_algebraic(graph: &Graph, root: Id) -> bool {
    graph.reachable(&[root]).into_iter().all(|id| match &graph[id] {
        Node::Constant(constant) => matches!(constant, Constant::Algebraic(_)),
        Node::Unary(function, _) => matches!(function, Unary::Reciprocal | Unary::Power(_) | Unary::Root(_)),
        node => !matches!(node, Node::Angle(_)),
    })
}

/// Of an expression that has one.
fn value_of(graph: &Graph, root: Id, number: Transcendental) -> Step<Value> {
    if let Some(rational) = graph.as_number(root) {
        return Ok(Value::Real(rational.clone().into()));
    }
    let by_algebra = || {
        let mut terms = Terms::default();
        let roots = terms.of_expressions(graph, &[root], &[])?;
        Ok(Model::default().evaluate(&terms, &roots)?.remove(0))
    };
    let algebraic = if is_algebraic(graph, root) { bounded(ALGEBRAIC_WORK, by_algebra)?.flatten() } else { None };
    Ok(algebraic.unwrap_or(Value::Transcendental(number)))
}

impl<'a> Judge<'a> {
    /// With a `delta` of 0 there are no approximate models.
    pub fn new(
        given_terms: &'a Terms,
        mut terms: Terms,
        formulas: Vec<TermId>,
        mut expressions: Expressions,
        delta: f64,
    ) -> Step<Self> {
        let leaves = expressions.leaves.clone();
        let mut weakening = None;
        if delta > 0.0 {
            // The float may be above the decimal that was given.
            let weakened = terms.weakened(&formulas, &Rat::from_f64(delta.next_down()).expect("delta is finite"))?;
            let weakened = terms.within_domains(&weakened, Bases::NotNegative)?;
            let formulas = expressions.translate(&terms, &weakened)?;
            let mut tape = Tape::default();
            let formulas = tape.record(expressions.graph(), &formulas)?;
            weakening = Some(Weakening { delta, tape, formulas, dimension: expressions.leaves.len() });
        }
        Ok(Self { given_terms, terms, formulas, leaves, weakening })
    }

    /// The variables that are symbols, each with its number.
    fn symbols(&self) -> impl Iterator<Item = (usize, Symbol, Sort)> {
        let symbol = |(place, &leaf)| Some((place, self.terms.as_symbol(leaf)?, self.terms.sort(leaf)));
        self.leaves.iter().enumerate().filter_map(symbol).filter(|(_, _, sort)| !matches!(sort, Sort::Other(_)))
    }

    fn without_witnesses(&self, mut model: Arc<Model>) -> Arc<Model> {
        Arc::make_mut(&mut model).values.retain(|&symbol, _| self.given_terms.has_made(symbol));
        model
    }

    /// `values` has an expression without variables for each variable.
    pub fn exact_model(&self, graph: &Graph, values: &[Id]) -> Step<Option<Arc<Model>>> {
        let roots: Vec<Id> = self.symbols().map(|(place, ..)| values[place]).collect();
        let mut calculator = Calculator::default();
        let mut model = Model::default();
        for (number, (place, symbol, sort)) in Transcendental::all_of(graph, &roots)?.into_iter().zip(self.symbols()) {
            let id = number.in_calculator(&mut calculator)?;
            if !calculator.has_value(id)? {
                return Ok(None);
            }
            let value = match sort {
                Sort::Bool => Value::Bool(calculator.sign(id)? == Some(Sign::Greater)),
                _ => value_of(graph, values[place], number)?,
            };
            model.values.insert(symbol, value);
        }
        Ok(Arc::new(model).confirm(&self.terms, &self.formulas)?.map(|model| self.without_witnesses(model)))
    }

    /// The centre of a box around this point, on all of which the weakened formulas hold.
    pub fn approximate_model(&self, point: &[f64]) -> Step<Option<Arc<Model>>> {
        let Some(Weakening { delta, tape, formulas, dimension }) = &self.weakening else { return Ok(None) };
        if !point.iter().all(|value| value.is_finite()) {
            return Ok(None);
        }
        for radius in RADII.map(|part| part * delta) {
            let mut model = Model::default();
            let mut sides = Map::default();
            // Whatever is no symbol may have any value.
            let mut variables = vec![Interval::ALL; *dimension];
            for (place, symbol, sort) in self.symbols() {
                let center = if sort == Sort::Int { point[place].round() } else { point[place] };
                variables[place] = Interval::point(center);
                if sort == Sort::Real {
                    variables[place] = Interval { low: center - radius, high: center + radius };
                    sides.insert(symbol, variables[place]);
                }
                let number = Real::from(Rat::from_f64(center).expect("the point is finite"));
                model
                    .values
                    .insert(symbol, if sort == Sort::Bool { Value::Bool(center > 0.0) } else { Value::Real(number) });
            }
            let ranges = tape.ranges(tape.len(), &variables)?;
            if formulas.iter().all(|formula| ranges[formula.index()] == Tape::TRUE) {
                model.approximate_box = Some(sides);
                return Ok(Some(self.without_witnesses(Arc::new(model))));
            }
        }
        Ok(None)
    }
}
