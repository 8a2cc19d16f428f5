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
use crate::formula::{Assignment, Constraint, Flag, Formula, Formulas, Integers, Node};
use crate::proof::{Derivation, Ledger, Literal, Names};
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
    /// A model gives these variables integer values.
    pub integers: Integers,
    variables: Map<Formula, BoolVar>,
    /// The gates whose literal is known to imply them.
    defined: Set<Formula>,
    proofs: Option<Proofs>,
}

/// Why the clauses hold, where a gate is taken to have the value of its formula.
#[derive(Clone)]
struct Proofs {
    ledger: Ledger,
    names: Names,
    /// By variable.
    literals: Vec<Literal>,
    /// By clause.
    derivations: Vec<Derivation>,
}

impl Proofs {
    /// The clause of the definition of `formula` by which it implies one of `parts`.
    fn step_down(&mut self, formulas: &Formulas, formula: Formula, parts: &[Formula]) -> Derivation {
        let first = parts.first().map_or(Literal::FALSE, |&first| self.names.of(formulas, first));
        self.ledger.definitions.consequence(&self.names.of(formulas, formula), &first)
    }

    /// Derives `clause or formula` from the premises that lead down to it. Where that is false, so is each
    /// formula on the way back up.
    fn join(
        &mut self,
        formulas: &Formulas,
        clause: &[Lit],
        formula: Formula,
        mut premises: Vec<Derivation>,
    ) -> Derivation {
        let last = self.names.of(formulas, formula);
        let literals = clause.iter().map(|lit| self.literals[lit.var().index()].negated_if(!lit.is_positive()));
        premises.reverse();
        Derivation::resolve(literals.chain([last]), premises)
    }
}

/// A formula that is still to be encoded. It must hold unless one of some literals does.
struct Requirement {
    formula: Formula,
    unless: Vec<Lit>,
    /// If the clauses are proved: those that lead down to the formula from a fact or from its gate, in that order.
    premises: Vec<Derivation>,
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
        Self::proved(formulas, root, None)
    }

    /// As [`Self::of`], with a derivation of each clause from the ledger, which has the root's conjuncts.
    pub fn proved(formulas: &Formulas, root: Formula, ledger: Option<&Ledger>) -> Step<Self> {
        let proofs = ledger.map(|ledger| Proofs {
            ledger: ledger.clone(),
            names: Names::new(&ledger.definitions),
            literals: Vec::new(),
            derivations: Vec::new(),
        });
        let mut cnf = Self { proofs, ..Self::default() };
        cnf.require(formulas, root, None)?;
        Ok(cnf)
    }

    pub fn over(self, integers: Integers) -> Self {
        Self { integers, ..self }
    }

    /// It is there if the clauses are proved.
    pub fn ledger(&self) -> Option<&Ledger> {
        self.proofs.as_ref().map(|proofs| &proofs.ledger)
    }

    /// For clauses that are proved.
    pub fn name(&self, var: BoolVar) -> Literal {
        self.proofs.as_ref().expect("the clauses are proved").literals[var.index()].clone()
    }

    pub fn derivation(&self, clause: usize) -> Option<Derivation> {
        self.proofs.as_ref().map(|proofs| proofs.derivations[clause].clone())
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
        let mut pending = Vec::new();
        for formula in formulas.conjuncts(root).into_iter().rev() {
            let fact = self.proofs.as_mut().map(|proofs| proofs.ledger.fact(&proofs.names.of(formulas, formula)));
            let unless = guard.iter().map(|&guard| !guard).collect();
            pending.push(Requirement { formula, unless, premises: fact.into_iter().collect() });
        }
        while let Some(Requirement { formula, unless, premises }) = pending.pop() {
            spend(200)?;
            for parts in disjunctions(formulas, formula) {
                let mut branch = Requirement { formula, unless: unless.clone(), premises: premises.clone() };
                if let Some(proofs) = self.proofs.as_mut().filter(|_| parts != [formula]) {
                    branch.premises.push(proofs.step_down(formulas, formula, &parts));
                }
                match parts[..] {
                    [only] if only != formula && !parents.is_shared(only) => {
                        if let Some(proofs) = &mut self.proofs {
                            branch.premises = vec![proofs.join(formulas, &branch.unless, only, branch.premises)];
                        }
                        pending.push(Requirement { formula: only, ..branch });
                    }
                    _ => self.add_disjunction(formulas, parts, branch, &parents, &mut pending),
                }
            }
        }
        Ok(())
    }

    /// Adds the clause for one of the disjunctions that a requirement comes to.
    fn add_disjunction(
        &mut self,
        formulas: &Formulas,
        mut parts: Vec<Formula>,
        Requirement { unless: mut clause, mut premises, .. }: Requirement,
        parents: &Parents,
        pending: &mut Vec<Requirement>,
    ) {
        while let Some(part) = parts.pop() {
            if let Node::And(inner) = formulas.node(part)
                && part.is_negated()
                && !parents.is_shared(part)
            {
                parts.extend(inner.iter().map(|&part| !part));
                premises.extend(self.proofs.as_mut().map(|proofs| proofs.step_down(formulas, part, &[])));
            } else {
                clause.push(self.literal(formulas, part, pending));
            }
        }
        clause.reverse();
        if let Some(proofs) = &mut self.proofs {
            let derivation = proofs.join(formulas, &clause, Formula::FALSE, premises);
            proofs.derivations.push(derivation);
        }
        self.clauses.push(clause);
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
            if let Some(proofs) = &mut self.proofs {
                proofs.literals.push(proofs.names.of(formulas, formula.positive()));
            }
            BoolVar::at(self.meanings.len() - 1)
        });
        let lit = var.is(!formula.is_negated());
        if matches!(self.meanings[var.index()], Meaning::Gate) && self.defined.insert(formula) {
            pending.push(Requirement { formula, unless: vec![!lit], premises: Vec::new() });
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
        if self.proofs.is_some() {
            core.start_tracing();
        }
        for _ in &self.meanings {
            let var = core.new_var(true);
            core.name(var, || self.name(var));
        }
        for (number, clause) in self.clauses.iter().enumerate() {
            core.add_clause(clause, self.derivation(number));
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
