//! Clauses for a formula, by Plaisted and Greenbaum's encoding: a gate is defined only in the
//! direction in which it is used. A model of the clauses therefore needs to justify only the gates
//! it relies on, and one true literal from each clause is enough to satisfy the formula.
//!
//! By induction from the leaves, a true gate literal implies its formula. The other way, a model of
//! the formula satisfies the clauses when each gate has the value of its formula. A formula that
//! is written out in place of a gate means the same, so which ones are is only a matter of size.

use super::{BoolVar, Core, Lit};
use crate::algebra::{Map, Point, Set};
use crate::formula::{Assignment, Constraint, Flag, Formula, Formulas, Node};
use crate::scheduler::{Step, spend};

/// What a Boolean variable stands for.
#[derive(Clone, Debug)]
pub(crate) enum Meaning {
    Gate,
    Flag(Flag),
    Atom(Constraint),
}

#[derive(Clone, Default)]
pub(crate) struct Cnf {
    pub meanings: Vec<Meaning>,
    pub clauses: Vec<Vec<Lit>>,
    variables: Map<Formula, BoolVar>,
    /// The gates whose literal is known to imply them.
    defined: Set<Formula>,
}

impl Cnf {
    pub fn of(formulas: &Formulas, root: Formula) -> Step<Self> {
        let mut cnf = Self::default();
        cnf.require(formulas, root, None)?;
        Ok(cnf)
    }

    pub fn new_gate(&mut self) -> BoolVar {
        self.meanings.push(Meaning::Gate);
        BoolVar::at(self.meanings.len() - 1)
    }

    /// Adds clauses that make `root` hold whenever `guard` does. A gate's definition has no guard,
    /// so later calls share it; they must pass the same `formulas`. An interruption can leave a gate
    /// undefined, and the clauses unfit for use.
    pub fn require(&mut self, formulas: &Formulas, root: Formula, guard: Option<Lit>) -> Step {
        let mut users: Map<Formula, u32> = Map::default();
        for node in formulas.reachable(&[root]) {
            formulas.node(node).children().iter().for_each(|child| *users.entry(child.positive()).or_default() += 1);
        }
        let is_private = |formula: Formula| users.get(&formula.positive()).is_none_or(|&count| count == 1);
        // Each entry asks for a formula to hold unless one of some literals does.
        let mut pending: Vec<(Formula, Vec<Lit>)> = formulas
            .conjuncts(root)
            .into_iter()
            .rev()
            .map(|part| (part, guard.iter().map(|&guard| !guard).collect()))
            .collect();
        while let Some((formula, unless)) = pending.pop() {
            spend(200)?;
            let flip = formula.is_negated();
            let alternatives = match formulas.node(formula) {
                Node::And(parts) if !flip => parts.iter().map(|&part| vec![part]).collect(),
                Node::And(parts) => vec![parts.iter().map(|&part| !part).collect()],
                Node::Ite([condition, then, otherwise]) => {
                    vec![vec![!*condition, then.negated_if(flip)], vec![*condition, otherwise.negated_if(flip)]]
                }
                _ => vec![vec![formula]],
            };
            for mut parts in alternatives {
                if let [only] = parts[..]
                    && only != formula
                    && is_private(only)
                {
                    pending.push((only, unless.clone()));
                    continue;
                }
                let mut clause = unless.clone();
                while let Some(part) = parts.pop() {
                    match formulas.node(part) {
                        Node::And(inner) if part.is_negated() && is_private(part) => {
                            parts.extend(inner.iter().map(|&part| !part))
                        }
                        _ => clause.push(self.literal(formulas, part, &mut pending)),
                    }
                }
                clause.reverse();
                self.clauses.push(clause);
            }
        }
        Ok(())
    }

    fn literal(&mut self, formulas: &Formulas, formula: Formula, pending: &mut Vec<(Formula, Vec<Lit>)>) -> Lit {
        let var = *self.variables.entry(formula.positive()).or_insert_with(|| {
            self.meanings.push(match formulas.node(formula) {
                Node::Flag(flag) => Meaning::Flag(*flag),
                Node::Atom(atom) => Meaning::Atom(atom.clone()),
                Node::And(_) | Node::Ite(_) => Meaning::Gate,
                Node::Exists(..) => unreachable!("quantifiers are eliminated before encoding"),
            });
            BoolVar::at(self.meanings.len() - 1)
        });
        let lit = var.is(!formula.is_negated());
        if matches!(self.meanings[var.index()], Meaning::Gate) && self.defined.insert(formula) {
            pending.push((formula, vec![!lit]));
        }
        lit
    }

    pub fn constraint(&self, lit: Lit) -> Option<Constraint> {
        let Meaning::Atom(atom) = self.meanings.get(lit.var().index())? else { return None };
        Some(if lit.is_positive() { atom.clone() } else { atom.negated() })
    }

    pub fn atoms(&self) -> impl Iterator<Item = (BoolVar, &Constraint)> {
        self.meanings.iter().enumerate().filter_map(|(index, meaning)| match meaning {
            Meaning::Atom(atom) => Some((BoolVar::at(index), atom)),
            _ => None,
        })
    }

    /// The constraints that hold whatever else does.
    pub fn units(&self) -> impl Iterator<Item = Constraint> {
        self.clauses.iter().filter(|clause| clause.len() == 1).filter_map(|clause| self.constraint(clause[0]))
    }

    /// A core with these variables and clauses.
    pub fn to_core(&self) -> Core {
        let mut core = Core::default();
        self.meanings.iter().for_each(|_| _ = core.new_var(true));
        self.clauses.iter().for_each(|clause| core.add_clause(clause));
        core
    }

    /// Constraints that are true in the core and satisfy every clause that nothing else does.
    /// Of several true ones, a clause takes one that is taken already, or else the cheapest.
    ///
    /// The core must have assigned every variable without a conflict. Each clause then has a true
    /// gate, flag or needed constraint, so any point that satisfies these is a model with the core's flags.
    pub fn needed_constraints(&self, core: &Core, cost: impl Fn(Lit) -> usize) -> Vec<Lit> {
        crate::scheduler::charge(30 * self.clauses.len());
        let (mut taken, mut needed) = (vec![false; self.meanings.len()], Vec::new());
        let is_true = |lit: &&Lit| core.value(**lit) == Some(true);
        for choices in [false, true] {
            for clause in &self.clauses {
                let is_free = |lit: &Lit| {
                    taken[lit.var().index()] || !matches!(self.meanings[lit.var().index()], Meaning::Atom(_))
                };
                if !clause.iter().filter(is_true).any(is_free)
                    && (choices || clause.iter().filter(is_true).count() == 1)
                {
                    let best =
                        *clause.iter().filter(is_true).min_by_key(|&&lit| cost(lit)).expect("the clause is satisfied");
                    taken[best.var().index()] = true;
                    needed.push(best);
                }
            }
        }
        needed
    }

    pub fn assignment(&self, point: Point, is_true: impl Fn(BoolVar) -> bool) -> Assignment {
        let true_flag = |(index, meaning): (usize, &Meaning)| match meaning {
            Meaning::Flag(flag) if is_true(BoolVar::at(index)) => Some(*flag),
            _ => None,
        };
        Assignment { point, true_flags: self.meanings.iter().enumerate().filter_map(true_flag).collect() }
    }
}
