//! Several equations in the bound variables, rewritten as regular chains over the free ones.
//!
//! The components have the same complex zeros as the equations, so the formula keeps its value. In each, a bound
//! variable has one equation at most, which is mostly linear, and the equations without one are the condition that
//! there is a solution at all.
//!
//! For example, `x^2 = a and x^3 = b` has the components `b^2 = a^3, a*x = b, a != 0` and `a = b = x = 0`.

use crate::algebra::{Poly, Signs, Var};
use crate::cad::{Heuristic, Renaming};
use crate::formula::{Constraint, Formula, Formulas};
use crate::scheduler::{Step, count};
use crate::triangular::{System, complex_components};

/// Formulas whose disjunction is `body`. `None` unless it states several equations with bound variables.
pub(super) fn by_components(formulas: &mut Formulas, body: Formula, bound: &[Var]) -> Step<Option<Vec<Formula>>> {
    let has_bound = |poly: &Poly| poly.variables().any(|var| bound.contains(&var));
    let mut equations = Vec::new();
    let mut others = Vec::new();
    for conjunct in formulas.conjuncts(body) {
        match formulas.constraint(conjunct) {
            Some(stated) if stated.is_equation() && has_bound(&stated.poly) => equations.push(stated.poly),
            _ => others.push(conjunct),
        }
    }
    if equations.len() < 2 {
        return Ok(None);
    }
    let mut order = Heuristic::Brown.order(&equations);
    order.sort_by_key(|var| bound.contains(var));
    let renaming = Renaming::new(order);
    let system = System(equations.iter().map(|poly| Constraint::new(&renaming.forward(poly), Signs::EQ)).collect());
    let mut ways = Vec::new();
    for component in complex_components(&system)? {
        count("components", 1);
        let mut parts = others.clone();
        parts.extend(component.chain.polys().iter().map(|poly| formulas.atom(&renaming.back(poly), Signs::EQ)));
        let nonzero = component.chain.initials()?.into_iter().chain(component.nonzero);
        parts.extend(nonzero.map(|poly| formulas.atom(&renaming.back(&poly), Signs::NE)));
        ways.push(formulas.and(parts));
    }
    Ok(Some(ways))
}
