//! The formula of a query whose `unsat` is to be proved, with a ledger that has its conjuncts.
//!
//! The formula is the assertions' literals and all that defines their variables. Those definitions can be
//! met at every point, and congruence makes what they leave open a function. So its models are the query's.

use super::definitions::Gate;
use super::derivation::{Derivation, Rule};
use super::implications::Implications;
use super::ledger::Ledger;
use super::literal::{Literal, Subject};
use super::names::Names;
use super::prover::follows;
use super::translation::Translation;
use super::variable::Variable;
use crate::algebra::{Map, Poly, Set, Signs, Var};
use crate::formula::{Assignment, Features, Flag, Formula, Formulas, Model, Op, Symbol, TermId, Terms, Value, isolate};
use crate::scheduler::{Step, spend};

pub(crate) struct ProvedLowering {
    pub formulas: Formulas,
    pub root: Formula,
    pub ledger: Ledger,
    pub integers: Set<Var>,
    /// The symbol of each flag.
    pub(super) flags: Vec<Symbol>,
    reals: Vec<(Symbol, Var)>,
    /// The variables of each function whose values congruence must tie together.
    applications: Map<Variable, Vec<Var>>,
}

impl ProvedLowering {
    /// `roots` are the assertions and then the assumptions, and have no quantifier.
    pub fn of(terms: &Terms, roots: &[TermId]) -> Step<Self> {
        let mut translation = Translation::default();
        let mut facts = translation.translate(terms, roots)?;
        let Translation { definitions, flags, mut literals, mut integers, .. } = translation;
        // A choice between integers is one anyway, and alone is no reason to search among integers.
        if !terms.features_of_all(roots).has_any(Features::INTEGER_SYMBOL | Features::FOREIGN) {
            integers.clear();
        }
        let ledger = Ledger::new(&definitions);
        for (number, literal) in facts.iter().enumerate() {
            spend(100)?;
            ledger.record(literal.clone(), Derivation::lemma([literal.clone()], Rule::Assertion(number)));
        }
        let formulas = Formulas::default();
        let mut lowering = Self {
            formulas,
            root: Formula::TRUE,
            ledger,
            integers,
            flags,
            reals: Vec::new(),
            applications: Map::default(),
        };
        for var in (0..definitions.variable_count()).map(Var::at) {
            for clause in lowering.define(var)? {
                let disjunction = lowering.record_clause(clause);
                literals.push(disjunction.clone());
                facts.push(disjunction);
            }
        }
        lowering.build(&literals, facts)?;
        Ok(lowering)
    }

    /// The clauses that fix a variable's value. It is noted if a model needs it.
    fn define(&mut self, var: Var) -> Step<Vec<Derivation>> {
        spend(200)?;
        let mut clauses = self.ledger.definitions.variable_clauses(var)?;
        let definitions = &self.ledger.definitions;
        let variable = definitions.variable(var);
        match &variable {
            Variable::Symbol(symbol) => self.reals.push((*symbol, var)),
            Variable::Algebraic { poly, index } => {
                for constraint in isolate(poly, *index as usize, var)? {
                    let literal = Literal::sign(&constraint.poly, constraint.signs);
                    clauses.push(Derivation::lemma([literal], Rule::Constant(constraint.poly)));
                }
            }
            _ => {}
        }
        if let Some(function) = variable.function() {
            let applications = self.applications.entry(function).or_default();
            for &earlier in &*applications {
                spend(500)?;
                let mut clause = variable.ways_to_differ(&definitions.variable(earlier))?;
                clause.push(Literal::sign(&(&Poly::variable(var) - &Poly::variable(earlier)), Signs::EQ));
                clauses.push(Derivation::lemma(clause, Rule::Congruence(var, earlier)));
            }
            applications.push(var);
        }
        clauses.retain(|clause| !clause.clause().contains(&Literal::TRUE));
        Ok(clauses)
    }

    /// Records a clause as the literal of its disjunction.
    fn record_clause(&self, clause: Derivation) -> Literal {
        let definitions = self.ledger.definitions.clone();
        let disjunction = definitions.or(clause.clause().to_vec());
        let derivation = follows([disjunction.clone()], vec![clause], move |prover, goal| {
            prover.define(&definitions, goal);
            Ok(())
        });
        self.ledger.record(disjunction.clone(), derivation);
        disjunction
    }

    /// Makes the formulas of `literals`, which come children first. The root is the conjunction of `facts`.
    fn build(&mut self, literals: &[Literal], facts: Vec<Literal>) -> Step {
        let definitions = &self.ledger.definitions;
        let mut names = Names::new(definitions);
        let mut implications = Implications::new(definitions);
        let mut images = Images(Map::from_iter([(Literal::TRUE.subject, Formula::TRUE)]));
        for literal in literals {
            spend(200)?;
            let Some(gate) = definitions.gate_of(literal) else {
                images.of(&mut self.formulas, literal);
                continue;
            };
            if images.0.contains_key(&literal.subject) {
                continue;
            }
            let children: Vec<Formula> =
                gate.children().iter().map(|child| images.of(&mut self.formulas, child)).collect();
            let formula = match gate {
                Gate::Flag(flag) => self.formulas.flag(flag),
                Gate::And(_) => self.formulas.and(children),
                Gate::Ite(_) => self.formulas.ite(children[0], children[1], children[2]),
            };
            images.0.insert(literal.subject.clone(), formula);
            let image = names.of(&self.formulas, formula.negated_if(literal.is_negated()));
            if image != *literal {
                implications.add_gate(literal, &image);
            }
        }
        let parts: Vec<Formula> = facts.iter().map(|fact| images.of(&mut self.formulas, fact)).collect();
        self.root = self.formulas.and(parts);
        implications.record_images(&self.ledger, facts)
    }

    /// The model of the terms that an assignment to the formula stands for. They must have no root and nothing foreign.
    pub fn model(&self, assignment: &Assignment) -> Step<Model> {
        let point = &assignment.point;
        let reals = self.reals.iter().map(|&(symbol, var)| (symbol, Value::Real(point.value(var).clone())));
        let is_true = |number: u32| Value::Bool(assignment.true_flags.contains(&Flag(number)));
        let flags = self.flags.iter().zip(0..).map(|(&symbol, number)| (symbol, is_true(number)));
        let mut model = Model::new(reals.chain(flags).collect());
        for &var in self.applications.values().flatten() {
            if let Variable::Quotient { dividend, divisor } = self.ledger.definitions.variable(var)
                && point.sign(&divisor.numerator)?.is_eq()
            {
                let dividend = point.quotient(&dividend.numerator, &dividend.denominator)?;
                model.complete(&Op::Divide, dividend, point.value(var).clone())?;
            }
        }
        Ok(model)
    }
}

/// The formula of each gate that has been built.
struct Images(Map<Subject, Formula>);

impl Images {
    fn of(&self, formulas: &mut Formulas, literal: &Literal) -> Formula {
        match &literal.subject {
            Subject::Poly(poly) => formulas.atom(poly, literal.signs),
            gate => self.0[gate].negated_if(literal.is_negated()),
        }
    }
}
