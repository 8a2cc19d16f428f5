//! A conjunction, kept simple: what it states is used inside its other parts, and a variable that an equation
//! defines is replaced by its definition. Both keep the solutions, of which `values` gives all coordinates.
//!
//! Every comparison in a system has a value at every solution. To start with, a partial function stands only in
//! the branch of a choice that tests its domain. Such a choice goes only when the system implies its condition.

use std::sync::Arc;

use super::graph::Graph;
use super::id::Id;
use super::node::{Constant, Node, Unary};
use super::ranges::tight_interval;
use crate::algebra::{Interval, Map, Rat, Set, Signs, Var};
use crate::scheduler::{Step, spend};

#[derive(Clone)]
pub(crate) struct System {
    pub graph: Graph,
    /// None is a conjunction. If one is false as it stands, it is the only one.
    pub conjuncts: Vec<Id>,
    /// Each variable's value, in the variables that are left.
    pub values: Vec<Id>,
    /// For each variable, whether it is an integer.
    pub integers: Arc<[bool]>,
}

/// The signs that a node can have, from those of its operands.
fn possible_signs(node: &Node, of: impl Fn(Id) -> Signs) -> Signs {
    match *node {
        Node::Number(ref value) => Signs::only(value.sign()),
        Node::Constant(Constant::Pi) | Node::Unary(Unary::Exp, _) => Signs::GT,
        Node::Sum(ref constant, ref parts) => parts
            .iter()
            .fold(Signs::only(constant.sign()), |sum, (factor, part)| sum.plus(of(*part).scaled(factor.sign()))),
        Node::Product([a, b]) => of(a).times(of(b)),
        Node::Unary(Unary::Power(exponent), x) => of(x).pow(exponent),
        Node::Unary(Unary::Root(degree), x) if degree % 2 == 0 => of(x) & Signs::GE,
        Node::Unary(Unary::Reciprocal, x) => of(x) & Signs::NE,
        Node::Unary(Unary::Root(_) | Unary::Asin | Unary::Atan, x) => of(x),
        Node::Choice([_, a, b]) => of(a) | of(b),
        _ => Signs::ANY,
    }
}

impl System {
    /// The graph's variables are numbered below the length of `integers`.
    pub fn new(source: &Graph, conjuncts: &[Id], integers: Arc<[bool]>) -> Step<Self> {
        let mut graph = Graph::default();
        let values = (0..integers.len()).map(|number| graph.variable(Var::at(number))).collect();
        let conjuncts = graph.import(source, conjuncts, &mut Map::default())?;
        Self { graph, conjuncts, values, integers }.simplified()
    }

    /// With these formulas of its graph for its conjuncts, and not yet simplified.
    pub fn with_conjuncts(&self, conjuncts: &[Id]) -> Step<Self> {
        let mut graph = Graph::default();
        let mut values = graph.import(&self.graph, &[&self.values, conjuncts].concat(), &mut Map::default())?;
        let conjuncts = values.split_off(self.values.len());
        Ok(Self { graph, conjuncts, values, integers: self.integers.clone() })
    }

    pub fn is_false(&self) -> bool {
        self.conjuncts.iter().any(|&conjunct| self.graph.as_truth(conjunct) == Some(false))
    }

    pub fn simplified(mut self) -> Step<Self> {
        loop {
            self.flatten();
            if self.is_false() || !(self.use_stated_signs()? || self.use_definitions()?) {
                return Ok(self);
            }
        }
    }

    /// Opens conjunctions, and joins the comparisons of one expression.
    fn flatten(&mut self) {
        let mut pending: Vec<Id> = self.conjuncts.drain(..).rev().collect();
        let mut seen = Set::default();
        let mut places: Map<Id, usize> = Map::default();
        while let Some(conjunct) = pending.pop() {
            match self.graph[conjunct] {
                _ if !seen.insert(conjunct) => {}
                Node::All(ref parts) => pending.extend(parts.iter().rev()),
                Node::Compare(operand, signs) if places.contains_key(&operand) => {
                    let earlier = &mut self.conjuncts[places[&operand]];
                    if let Node::Compare(_, earlier_signs) = self.graph[*earlier] {
                        *earlier = self.graph.compare(operand, signs & earlier_signs);
                    }
                }
                ref node => {
                    if let Node::Compare(operand, _) = *node {
                        places.insert(operand, self.conjuncts.len());
                    }
                    self.conjuncts.push(conjunct);
                }
            }
        }
        if self.is_false() {
            self.conjuncts = vec![self.graph.truth(false)];
        }
    }

    /// The comparisons among the conjuncts, each as its expression and its signs.
    pub fn comparisons(&self) -> impl Iterator<Item = (Id, Signs)> {
        self.conjuncts.iter().filter_map(|&conjunct| match self.graph[conjunct] {
            Node::Compare(operand, signs) => Some((operand, signs)),
            _ => None,
        })
    }

    /// Decides the comparisons that the signs of their parts decide; whether there was one.
    ///
    /// A stated comparison is judged by what is stated of smaller expressions alone. So by induction on their
    /// size, the new conjuncts imply all the old ones.
    fn use_stated_signs(&mut self) -> Step<bool> {
        let stated: Map<Id, Signs> = self.comparisons().collect();
        let mut signs: Map<Id, Signs> = Map::default();
        let mut truths: Map<Id, bool> = Map::default();
        let mut is_inner = Set::default();
        let verdict = |possible: Signs, wanted: Signs| match possible & wanted {
            Signs::NONE => Some(false),
            common => (common == possible).then_some(true),
        };
        for id in self.graph.reachable(&[&self.conjuncts[..], &self.values].concat()) {
            spend(80)?;
            let node = &self.graph[id];
            is_inner.extend(node.operands().filter(|operand| truths.contains_key(operand)));
            if let Node::Compare(operand, wanted) = *node {
                truths.extend(verdict(signs[&operand], wanted).map(|truth| (id, truth)));
            }
            let stated = stated.get(&id).copied().unwrap_or(Signs::ANY);
            signs.insert(id, possible_signs(node, |operand| signs[&operand]) & stated);
        }
        let mut has_changed = !is_inner.is_empty();
        let mut roots = Vec::new();
        let mut relations = Vec::new();
        for conjunct in std::mem::take(&mut self.conjuncts) {
            let Node::Compare(operand, wanted) = self.graph[conjunct] else {
                roots.push(conjunct);
                relations.push(None);
                continue;
            };
            let truth = verdict(possible_signs(&self.graph[operand], |inner| signs[&inner]), wanted);
            has_changed |= truth.is_some();
            roots.push(truth.map_or(operand, |truth| self.graph.truth(truth)));
            relations.push(truth.is_none().then_some(wanted));
        }
        self.conjuncts = roots;
        truths.retain(|id, _| is_inner.contains(id));
        let images = truths.into_iter().map(|(id, truth)| (id, self.graph.truth(truth))).collect();
        self.replace(images)?;
        for (conjunct, relation) in self.conjuncts.iter_mut().zip(relations) {
            *conjunct = relation.map_or(*conjunct, |signs| self.graph.compare(*conjunct, signs));
        }
        Ok(has_changed)
    }

    /// In the conjuncts and the values.
    pub fn replace(&mut self, images: Map<Id, Id>) -> Step {
        if !images.is_empty() {
            self.values = self.graph.substitute(&[&self.values[..], &self.conjuncts].concat(), images)?;
            self.conjuncts = self.values.split_off(self.integers.len());
        }
        Ok(())
    }

    /// Replaces some variables, of which none occurs in the definition of another; whether there was one.
    fn use_definitions(&mut self) -> Step<bool> {
        let equations: Vec<Id> =
            self.comparisons().filter(|&(_, signs)| signs == Signs::EQ).map(|pair| pair.0).collect();
        let mut definitions: Map<Id, Id> = Map::default();
        let mut used: Set<Id> = Set::default();
        let mut solved = Set::default();
        for equation in equations {
            spend(200)?;
            let below = self.graph.reachable(&[equation]);
            if below.iter().any(|id| definitions.contains_key(id)) {
                continue;
            }
            if let Some((variable, value)) = self.definition(equation, |variable| !used.contains(&variable)) {
                definitions.insert(variable, value);
                used.extend(below);
                solved.insert(self.graph.compare(equation, Signs::EQ));
            }
        }
        let has_changed = !definitions.is_empty();
        self.conjuncts.retain(|conjunct| !solved.contains(conjunct));
        self.replace(definitions)?;
        Ok(has_changed)
    }

    /// A real variable that is a summand of the equation and occurs nowhere else in it, with its value.
    fn definition(&mut self, equation: Id, is_free: impl Fn(Id) -> bool) -> Option<(Id, Id)> {
        let (constant, parts) = match self.graph[equation].clone() {
            Node::Sum(constant, parts) => (constant, parts),
            _ => (Rat::ZERO, [(Rat::ONE, equation)].into()),
        };
        let deeper: Vec<Id> = parts.iter().flat_map(|part| self.graph[part.1].operands()).collect();
        let deeper = self.graph.reachable(&deeper);
        let is_real = |id: Id| self.graph.as_variable(id).is_some_and(|var| !self.integers[var.index()]);
        let is_defined = |id: Id| is_real(id) && is_free(id) && deeper.binary_search(&id).is_err();
        let (factor, variable) = parts.iter().rfind(|part| is_defined(part.1))?;
        let divisor = -factor;
        let others = parts.iter().filter(|part| part.1 != *variable).map(|(other, part)| (other / &divisor, *part));
        Some((*variable, self.graph.sum(&constant / &divisor, others)))
    }

    /// If the formula compares a variable with a number: the variable, and a closed interval around the solutions.
    pub fn as_bound(&self, formula: Id) -> Option<(Var, Interval)> {
        let Node::Compare(operand, signs) = self.graph[formula] else { return None };
        let (variable, offset) = match &self.graph[operand] {
            Node::Sum(offset, parts) if parts.len() == 1 && parts[0].0 == Rat::ONE => (parts[0].1, offset),
            _ => (operand, &Rat::ZERO),
        };
        Some((self.graph.as_variable(variable)?, Interval::with_signs(signs) + tight_interval(&-offset)))
    }

    /// The box that the conjuncts of that kind give.
    pub fn bounds(&self) -> Vec<Interval> {
        let mut bounds = vec![Interval::ALL; self.values.len()];
        for (var, bound) in self.conjuncts.iter().filter_map(|&conjunct| self.as_bound(conjunct)) {
            bounds[var.index()] = bounds[var.index()].meet(bound);
        }
        bounds
    }
}
