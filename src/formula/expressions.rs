//! Terms as expressions of analysis, with nothing multiplied out.
//!
//! What analysis does not know, such as a declared function or a value outside a domain, becomes a variable.
//! So each model of the terms gives a solution of the expressions. A Boolean is true where its variable is positive.

use super::op::Op;
use super::sorts::Sort;
use super::term::{TermId, Terms};
use crate::algebra::{Map, Rat, Real, Signs, Var};
use crate::analysis::{Case, Graph, Id, System, Unary};
use crate::scheduler::{Step, spend};

#[derive(Default)]
pub(crate) struct Expressions {
    graph: Graph,
    /// The term that each variable stands for.
    pub leaves: Vec<TermId>,
    /// What holds of the variables in any case.
    facts: Vec<Id>,
    images: Map<TermId, Id>,
    variables: Map<TermId, Id>,
}

fn is_known(terms: &Terms, term: TermId) -> bool {
    let op = terms.op(term);
    let is_unknown = op.is_foreign() || matches!(op, Op::Symbol(_) | Op::Exists) || terms.has_bound_symbol(term);
    !is_unknown || (matches!(op, Op::Analytic(_) | Op::Floor) && !terms.has_bound_symbol(term))
}

impl Expressions {
    pub fn translate(&mut self, terms: &Terms, roots: &[TermId]) -> Step<Vec<Id>> {
        for term in terms.reachable_where(roots, |term| is_known(terms, term) && !self.images.contains_key(&term)) {
            spend(100)?;
            let operands: Vec<Id> = terms.arguments(term).iter().map(|&argument| self.image(terms, argument)).collect();
            let image = self.apply(terms, term, &operands)?;
            self.images.insert(term, image);
        }
        Ok(roots.iter().map(|&root| self.image(terms, root)).collect())
    }

    /// Of some formulas that have been translated. It has all the variables that there are so far.
    pub fn system(&self, terms: &Terms, formulas: &[Id]) -> Step<System> {
        let integers = self.leaves.iter().map(|&leaf| terms.sort(leaf) == Sort::Int).collect();
        System::new(&self.graph, &[formulas, &self.facts].concat(), integers)
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    fn image(&mut self, terms: &Terms, term: TermId) -> Id {
        if let Some(&image) = self.images.get(&term) {
            return image;
        }
        let variable = self.variable(term);
        if terms.sort(term) == Sort::Bool { self.graph.compare(variable, Signs::GT) } else { variable }
    }

    fn variable(&mut self, term: TermId) -> Id {
        *self.variables.entry(term).or_insert_with(|| {
            self.leaves.push(term);
            self.graph.variable(Var::at(self.leaves.len() - 1))
        })
    }

    /// The value of the first case that holds, and else the term's own variable.
    fn by_cases(&mut self, term: TermId, cases: &[Case]) -> Id {
        if let Some(case) = cases.iter().find(|case| self.graph.as_truth(case.condition) == Some(true)) {
            return case.value;
        }
        let outside = self.variable(term);
        cases.iter().rfold(outside, |rest, case| self.graph.choice(case.condition, case.value, rest))
    }

    fn apply(&mut self, terms: &Terms, term: TermId, operands: &[Id]) -> Step<Id> {
        let graph = &mut self.graph;
        let cases = match *terms.op(term) {
            Op::Analytic(function) => function.cases(graph, operands),
            Op::Divide => {
                let value = graph.quotient(operands[0], operands[1]);
                vec![Case { condition: graph.compare(operands[1], Signs::NE), value }]
            }
            Op::Radical { power, degree } => {
                let root = graph.unary(Unary::Root(degree), operands[0]);
                let condition = graph.compare(operands[0], if degree % 2 == 0 { Signs::GE } else { Signs::ANY });
                vec![Case { condition, value: graph.power(root, power) }]
            }
            Op::Floor => return Ok(self.floor(term, operands[0])),
            _ => return Self::apply_total(graph, terms, term, operands),
        };
        Ok(self.by_cases(term, &cases))
    }

    fn floor(&mut self, term: TermId, argument: Id) -> Id {
        let floor = self.variable(term);
        self.facts.push(self.graph.write(|sheet| {
            let fraction = sheet.expr(argument) - sheet.expr(floor);
            (fraction.ge(0) & fraction.lt(1)).id
        }));
        floor
    }

    fn apply_total(graph: &mut Graph, terms: &Terms, term: TermId, operands: &[Id]) -> Step<Id> {
        let all = operands.iter().copied();
        Ok(match *terms.op(term) {
            Op::Number(ref value) | Op::Numeral(ref value) => graph.number(value.clone()),
            Op::Root(ref poly, index) => graph.real(&Real::roots_of(poly)?[index as usize]),
            Op::Add => graph.total(all),
            Op::Negate => graph.negated(operands[0]),
            Op::Multiply => all.fold(graph.number(Rat::ONE), |product, factor| graph.product(product, factor)),
            Op::Power(exponent) => graph.power(operands[0], exponent),
            Op::ToReal => operands[0],
            Op::Compare(signs) => {
                let difference = graph.difference(operands[0], operands[1]);
                graph.compare(difference, signs)
            }
            Op::Not => graph.not(operands[0]),
            Op::And => graph.all(all),
            Op::Or => graph.any(all),
            Op::Xor => {
                let opposite = graph.not(operands[1]);
                graph.either(operands[0], opposite, operands[1])
            }
            Op::Ite if terms.sort(term) == Sort::Bool => graph.either(operands[0], operands[1], operands[2]),
            Op::Ite => graph.choice(operands[0], operands[1], operands[2]),
            ref op => unreachable!("{op:?} has a variable or cases"),
        })
    }
}
