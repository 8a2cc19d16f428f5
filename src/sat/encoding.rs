//! Clauses for a formula, by Plaisted and Greenbaum's encoding: a gate is defined only in the
//! direction in which it is used. A model of the clauses therefore needs to justify only the gates
//! it relies on, and one true literal from each clause is enough to satisfy the formula.
//!
//! By induction from the leaves, a true gate literal implies its formula. The other way, a model of
//! the formula satisfies the clauses when each gate has the value of its formula. A formula that
//! is written out in place of a gate means the same, so which ones are is only a matter of size.
//!
//! For example, `a or (b and c)` becomes `a | g`, `!g | b` and `!g | c`. No clause makes `g` true where
//! `b` and `c` are, as nothing needs that.

use super::{BoolVar, Core, Lit};
use crate::algebra::{Map, Point, Set};
use crate::formula::{Assignment, Constraint, Flag, Formula, Formulas, Node};
use crate::scheduler::{Step, charge, spend};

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

/// A formula that is still to be encoded. It must hold unless one of some literals does.
struct Requirement {
    formula: Formula,
    unless: Vec<Lit>,
}

/// How many parents each node has below some root.
struct Parents(Map<Formula, u32>);

impl Parents {
    fn below(formulas: &Formulas, root: Formula) -> Self {
        let mut counts = Map::default();
        for node in formulas.reachable(&[root]) {
            for child in formulas.node(node).children() {
                *counts.entry(child.positive()).or_default() += 1;
            }
        }
        Self(counts)
    }

    /// A formula that is not shared needs no gate: writing it out repeats nothing.
    fn is_shared(&self, formula: Formula) -> bool {
        self.0.get(&formula.positive()).is_some_and(|&count| count > 1)
    }
}

/// The formula's top connective as a conjunction of disjunctions.
fn disjunctions(formulas: &Formulas, formula: Formula) -> Vec<Vec<Formula>> {
    let flip = formula.is_negated();
    match formulas.node(formula) {
        Node::And(parts) if !flip => parts.iter().map(|&part| vec![part]).collect(),
        Node::And(parts) => vec![parts.iter().map(|&part| !part).collect()],
        Node::Ite([condition, then, otherwise]) => {
            vec![vec![!*condition, then.negated_if(flip)], vec![*condition, otherwise.negated_if(flip)]]
        }
        _ => vec![vec![formula]],
    }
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
        let parents = Parents::below(formulas, root);
        let guarded = |formula| Requirement { formula, unless: guard.iter().map(|&guard| !guard).collect() };
        let mut pending: Vec<Requirement> = formulas.conjuncts(root).into_iter().rev().map(guarded).collect();
        while let Some(Requirement { formula, unless }) = pending.pop() {
            spend(200)?;
            for mut parts in disjunctions(formulas, formula) {
                if let [only] = parts[..]
                    && only != formula
                    && !parents.is_shared(only)
                {
                    pending.push(Requirement { formula: only, unless: unless.clone() });
                    continue;
                }
                let mut clause = unless.clone();
                while let Some(part) = parts.pop() {
                    if let Node::And(inner) = formulas.node(part)
                        && part.is_negated()
                        && !parents.is_shared(part)
                    {
                        parts.extend(inner.iter().map(|&part| !part));
                    } else {
                        clause.push(self.literal(formulas, part, &mut pending));
                    }
                }
                clause.reverse();
                self.clauses.push(clause);
            }
        }
        Ok(())
    }

    /// The literal that stands for a formula. A gate that is new in this polarity awaits its definition.
    fn literal(&mut self, formulas: &Formulas, formula: Formula, pending: &mut Vec<Requirement>) -> Lit {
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
            pending.push(Requirement { formula, unless: vec![!lit] });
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
        for _ in &self.meanings {
            core.new_var(true);
        }
        for clause in &self.clauses {
            core.add_clause(clause);
        }
        core
    }

    /// Constraints that are true in the core and satisfy every clause that nothing else does.
    /// Of several true ones, a clause takes one that is taken already, or else the cheapest.
    ///
    /// The core must have assigned every variable without a conflict. Each clause then has a true
    /// gate, flag or needed constraint, so any point that satisfies these is a model with the core's flags.
    pub fn needed_constraints(&self, core: &Core, cost: impl Fn(Lit) -> usize) -> Vec<Lit> {
        charge(30 * self.clauses.len());
        let mut taken = vec![false; self.meanings.len()];
        let mut needed = Vec::new();
        // The clauses that leave no choice go first, as their constraints may serve the others too.
        for may_choose in [false, true] {
            for clause in &self.clauses {
                let true_lits = || clause.iter().copied().filter(|&lit| core.value(lit) == Some(true));
                let is_free = |lit: Lit| {
                    taken[lit.var().index()] || !matches!(self.meanings[lit.var().index()], Meaning::Atom(_))
                };
                if true_lits().any(is_free) {
                    continue;
                }
                if may_choose || true_lits().count() == 1 {
                    let best = true_lits().min_by_key(|&lit| cost(lit)).expect("the clause is satisfied");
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
