//! An equivalent formula in which each part is simplified by the literals around it, at every
//! depth (Dolzmann and Sturm 1997).

use crate::algebra::{Map, Poly, Rat, Signs, Var};
use crate::formula::{Constraint, Formula, Formulas, Node, Threshold};
use crate::scheduler::{Step, bounded, spend};

/// A shared node is visited once for each context, so the work is bounded by the graph's size.
const WORK_PER_NODE: u64 = 200_000;
/// Each conjunction on the way down holds a copy of its context, so deeper ones are left as they are.
const DEEPEST: usize = 500;

#[derive(Clone, Default)]
struct Context {
    signs: Map<Poly, Signs>,
    bounds: Map<Var, Vec<(Rat, Signs)>>,
    values: Map<Var, Rat>,
    /// Other formulas that are true.
    facts: Vec<Formula>,
    /// The number of conjunctions around this place.
    depth: usize,
}

impl Context {
    /// The signs that `var - value` can have.
    fn offset_signs(&self, var: Var, value: &Rat) -> Signs {
        let through = |(bound, signs): &(Rat, Signs)| {
            signs.iter().fold(Signs::NONE, |all, sign| all | Signs::only(sign).plus(Signs::only(bound.cmp(value))))
        };
        self.bounds.get(&var).into_iter().flatten().fold(Signs::ANY, |all, bound| all & through(bound))
    }

    fn possible(&self, constraint: &Constraint) -> Signs {
        let derived = match constraint.as_bound() {
            Some(Threshold { var, value }) => self.offset_signs(var, &value),
            None => constraint.poly.possible_signs(|var| self.offset_signs(var, &Rat::ZERO)),
        };
        derived & self.signs.get(&constraint.poly).copied().unwrap_or(Signs::ANY)
    }

    fn learn(&mut self, constraint: Constraint) {
        if let Some(Threshold { var, value }) = constraint.as_bound() {
            if constraint.is_equation() {
                self.values.insert(var, value.clone());
            }
            self.bounds.entry(var).or_default().push((value, constraint.signs));
        }
        let known = self.signs.entry(constraint.poly).or_insert(Signs::ANY);
        *known = *known & constraint.signs;
    }

    fn simplify_atom(&self, formulas: &mut Formulas, constraint: &Constraint) -> Step<Formula> {
        spend(100)?;
        if constraint.poly.variables().any(|var| self.values.contains_key(&var)) {
            let specialized = formulas
                .factored_atom(&[&constraint.poly.specialize(|var| self.values.get(&var))], constraint.signs)?;
            return self.simplify(formulas, specialized);
        }
        let possible = self.possible(constraint);
        let signs = constraint.signs & possible;
        Ok(if signs == possible {
            Formula::TRUE
        } else {
            formulas.atom(
                &constraint.poly,
                if signs == Signs::EQ || signs == Signs::NONE { signs } else { constraint.signs },
            )
        })
    }

    fn simplify(&self, formulas: &mut Formulas, formula: Formula) -> Step<Formula> {
        spend(50 + 2 * self.facts.len())?;
        if let Some(&fact) = self.facts.iter().find(|fact| fact.positive() == formula.positive()) {
            return Ok(Formula::of(fact == formula));
        }
        let simplified = match formulas.node(formula).clone() {
            Node::Flag(_) | Node::Exists(..) => return Ok(formula),
            Node::Atom(atom) => self.simplify_atom(formulas, &atom)?,
            _ if self.depth >= DEEPEST => return Ok(formula),
            Node::And(_) => self.simplify_conjunction(formulas, formula.positive())?,
            Node::Ite([condition, then, otherwise]) => {
                let ways = [[condition, then], [!condition, otherwise]].map(|way| formulas.and(way));
                let either = formulas.or(ways);
                self.simplify(formulas, either)?
            }
        };
        Ok(simplified.negated_if(formula.is_negated()))
    }

    /// Each part is simplified by the results of those before it, which all stay. So no two parts
    /// simplify each other away.
    fn simplify_conjunction(&self, formulas: &mut Formulas, conjunction: Formula) -> Step<Formula> {
        spend(200 + 30 * self.signs.len())?;
        let (mut inner, mut pending, mut done) = (self.clone(), formulas.conjuncts(conjunction), Vec::new());
        inner.depth += 1;
        pending.retain(|&part| part != Formula::TRUE);
        // Small literals first: they say the most about the rest.
        pending.sort_by_cached_key(|&part| {
            std::cmp::Reverse(
                formulas
                    .constraint(part)
                    .map_or((usize::MAX, true), |own| (own.poly.degrees().len(), !own.is_equation())),
            )
        });
        while let Some(part) = pending.pop() {
            let simplified = inner.simplify(formulas, part)?;
            if simplified == Formula::FALSE {
                return Ok(simplified);
            }
            for part in formulas.conjuncts(simplified) {
                match formulas.constraint(part) {
                    Some(constraint) => inner.learn(constraint),
                    None => inner.facts.push(part),
                }
                done.push(part);
            }
        }
        Ok(formulas.and(done))
    }
}

pub(crate) fn tidy(formulas: &mut Formulas, mut root: Formula) -> Step<Formula> {
    for _ in 0..3 {
        let allowance = WORK_PER_NODE * formulas.reachable(&[root]).len() as u64;
        match bounded(allowance, || Context::default().simplify(formulas, root))? {
            Some(simpler) if simpler != root => root = simpler,
            _ => break,
        }
    }
    Ok(root)
}
