//! The same search on a problem with polynomials alone. It keeps no derivations, so with a ledger it gives up.

use std::sync::Arc;

use super::search::{Pruned, search};
use crate::algebra::{Map, Poly, Rat, Signs, Var};
use crate::analysis::{Graph, Id, System};
use crate::engines::{Attempt, Problem, Verdict};
use crate::formula::{Assignment, Flag, Formula, Node};
use crate::scheduler::{Step, spend};

/// With more variables there are too many boxes, even if equations define most of them.
const MOST_VARIABLES: usize = 64;

pub(crate) fn solve(problem: &Problem) -> Attempt {
    let Problem { formulas, root, cnf, .. } = problem;
    let variables = formulas.variables(*root);
    if cnf.ledger().is_some() || variables.len() > MOST_VARIABLES {
        return Ok(None);
    }
    let translation =
        Translation { variables: variables.into_iter().collect(), flags: formulas.flags(*root).into_iter().collect() };
    let mut suggest = |point: &[f64]| {
        let Some(model) = translation.assignment(problem, point)? else { return Ok(None) };
        Ok(formulas.holds(*root, &model)?.then_some(model))
    };
    Ok(match search(translation.system(problem)?, &mut suggest)? {
        Pruned::Refuted => Some(Verdict::Unsat(None)),
        Pruned::Found(model) => Some(problem.satisfied_by(model)),
        Pruned::Open => None,
    })
}

/// The system has the problem's variables in this order, and then its flags. A flag is true where it is positive.
struct Translation {
    variables: Vec<Var>,
    flags: Vec<Flag>,
}

impl Translation {
    fn system(&self, Problem { formulas, root, cnf, .. }: &Problem) -> Step<System> {
        let mut graph = Graph::default();
        let flags: Map<Flag, usize> = self.flags.iter().copied().zip(self.variables.len()..).collect();
        let mut images: Map<Formula, Id> = Map::default();
        for formula in formulas.reachable(&[*root]) {
            let parts: Vec<Id> = formulas.node(formula).children().iter().map(|part| images[part]).collect();
            let image = match formulas.node(formula) {
                Node::Flag(flag) => {
                    let variable = graph.variable(Var::at(flags[flag]));
                    graph.compare(variable, Signs::GT)
                }
                Node::Atom(atom) => {
                    let operand = self.expression(&mut graph, &atom.poly)?;
                    graph.compare(operand, atom.signs)
                }
                Node::And(_) => graph.all(parts),
                Node::Ite(_) => graph.either(parts[0], parts[1], parts[2]),
                Node::Exists(..) => unreachable!("an engine gets no quantifier"),
            };
            images.insert(formula, image);
            images.insert(!formula, graph.not(image));
        }
        let are_integers = self.variables.iter().map(|&var| cnf.integers.contains(var));
        let integers: Arc<[bool]> = are_integers.chain(self.flags.iter().map(|_| false)).collect();
        System::new(&graph, &[images[root]], integers)
    }

    /// By powers of each variable in turn, which needs fewer products than the sum of its terms.
    fn expression(&self, graph: &mut Graph, poly: &Poly) -> Step<Id> {
        spend(100 * poly.terms().len())?;
        let Some(var) = poly.main_variable() else { return Ok(graph.number(poly.constant_term())) };
        let place = self.variables.iter().position(|&other| other == var).expect("the problem has the variable");
        let variable = graph.variable(Var::at(place));
        let mut summands = Vec::new();
        for (coefficient, exponent) in poly.coefficients(var).iter().zip(0..).filter(|pair| !pair.0.is_zero()) {
            let factors = [self.expression(graph, coefficient)?, graph.power(variable, exponent)];
            summands.push(graph.product(factors[0], factors[1]));
        }
        Ok(graph.total(summands))
    }

    fn assignment(&self, problem: &Problem, point: &[f64]) -> Step<Option<Assignment>> {
        let mut model = Assignment::default();
        for (&var, &value) in self.variables.iter().zip(point) {
            let Some(value) = Rat::from_f64(if problem.cnf.integers.contains(var) { value.round() } else { value })
            else {
                return Ok(None);
            };
            model.point.set_rational(var, value)?;
        }
        for (&flag, &value) in self.flags.iter().zip(&point[self.variables.len()..]) {
            model.set_flag(flag, value > 0.0);
        }
        Ok(Some(model))
    }
}
