//! The derivations of a core's clauses, for a search whose `unsat` is to be proved.
//!
//! Every stored clause has one, and so has each literal of level zero. A learned clause follows by unit
//! propagation from the reasons between its literals and the conflict, so those are its premises.

use super::core::{Core, Reason};
use super::{BoolVar, Lit};
use crate::algebra::Set;
use crate::proof::{Derivation, Literal, linear_lemma};
use crate::scheduler::charge;

enum Visit {
    Enter(BoolVar),
    Leave(BoolVar),
}

impl Core {
    /// From now on each variable must be named, and each clause and conflict justified.
    pub fn start_tracing(&mut self) {
        self.tracer = Some(Box::default());
    }

    pub fn is_traced(&self) -> bool {
        self.tracer.is_some()
    }

    /// `name` is called only if the core is traced, like the functions below.
    pub fn name(&mut self, var: BoolVar, name: impl FnOnce() -> Literal) {
        let Some(tracer) = &mut self.tracer else { return };
        tracer.names.resize(self.vars.len(), Literal::TRUE);
        tracer.units.resize(self.vars.len(), None);
        tracer.names[var.index()] = name();
    }

    pub fn literal(&self, lit: Lit) -> Literal {
        self.tracer.as_ref().expect("the core is traced").names[lit.var().index()].negated_if(!lit.is_positive())
    }

    fn literals(&self, clause: &[Lit]) -> Vec<Literal> {
        clause.iter().map(|&lit| self.literal(lit)).collect()
    }

    /// What `derive` makes of the clause's literals.
    pub fn justify(&self, clause: &[Lit], derive: impl FnOnce(Vec<Literal>) -> Derivation) -> Option<Derivation> {
        self.is_traced().then(|| derive(self.literals(clause)))
    }

    /// For a conflict that a theory has found, before it is resolved.
    pub fn justify_conflict(&mut self, conflict: &[Lit], derive: impl FnOnce(Vec<Literal>) -> Derivation) {
        let derivation = self.justify(conflict, derive);
        if let Some(tracer) = &mut self.tracer {
            tracer.conflict = derivation;
        }
    }

    /// The empty clause, once the core is contradictory.
    pub fn refutation(&self) -> Option<Derivation> {
        self.tracer.as_ref()?.refutation.clone()
    }

    /// Of a literal of level zero.
    pub fn unit_derivation(&mut self, lit: Lit) -> Option<Derivation> {
        self.trace_units();
        self.tracer.as_ref()?.units[lit.var().index()].clone()
    }

    pub(super) fn note_unit(&mut self, lit: Lit, derivation: Option<Derivation>) {
        if let Some(tracer) = &mut self.tracer {
            tracer.units[lit.var().index()] = derivation;
        }
    }

    pub(super) fn note_contradiction(&mut self, refutation: Option<Derivation>) {
        self.contradictory = true;
        if let Some(tracer) = &mut self.tracer {
            tracer.refutation = refutation;
        }
    }

    /// Derives the literals of level zero from their reasons. They come first on the trail.
    pub(super) fn trace_units(&mut self) {
        while let Some(tracer) = &mut self.tracer
            && let Some(&lit) = self.trail.get(tracer.traced)
            && self.vars[lit.var().index()].level == 0
        {
            tracer.traced += 1;
            if let Some(causes) = self.antecedents(lit.var()) {
                let causes: Vec<Lit> = causes.iter().copied().filter(|&cause| cause != lit).collect();
                let derivation = self.derive_from_traced(&[lit], &causes, self.reason_derivation(lit.var()));
                self.note_unit(lit, Some(derivation));
            }
        }
    }

    /// A theory implies a literal only by adding up its causes.
    fn reason_derivation(&self, var: BoolVar) -> Derivation {
        if let Reason::Clause(clause) = self.vars[var.index()].reason {
            return self.clauses.derivation(clause).expect("the core is traced");
        }
        let causes = self.antecedents(var).expect("the literal was implied");
        linear_lemma(causes.iter().copied().chain(self.assigned(var)).map(|lit| self.literal(lit)))
    }

    /// Derives `clause` from one with the literals `from`. Each of these is in `clause`, or is false
    /// because those of `clause` are.
    pub(super) fn derive(
        &mut self,
        clause: &[Lit],
        from: &[Lit],
        derivation: Option<Derivation>,
    ) -> Option<Derivation> {
        if !self.is_traced() {
            return None;
        }
        self.trace_units();
        Some(self.derive_from_traced(clause, from, derivation.expect("a traced core is given derivations")))
    }

    fn derive_from_traced(&self, clause: &[Lit], from: &[Lit], derivation: Derivation) -> Derivation {
        let units = &self.tracer.as_ref().expect("the core is traced").units;
        let mut seen: Set<BoolVar> = clause.iter().map(|lit| lit.var()).collect();
        let mut visits: Vec<Visit> = from.iter().map(|lit| Visit::Enter(lit.var())).collect();
        let mut premises = Vec::new();
        while let Some(visit) = visits.pop() {
            charge(10);
            match visit {
                Visit::Enter(var) if !seen.insert(var) => {}
                Visit::Enter(var) if self.level_of(var) == 0 => {
                    premises.push(units[var.index()].clone().expect("each unit has been traced"));
                }
                Visit::Enter(var) => {
                    let causes = self.antecedents(var).expect("a literal outside the clause was implied");
                    visits.push(Visit::Leave(var));
                    visits.extend(causes.iter().map(|cause| Visit::Enter(cause.var())));
                }
                Visit::Leave(var) => premises.push(self.reason_derivation(var)),
            }
        }
        premises.push(derivation);
        Derivation::resolve(clause.iter().map(|&lit| self.literal(lit)), premises)
    }

    /// Derives a clause that was learned from the conflict.
    pub(super) fn derive_learned(&mut self, clause: &[Lit], conflict: &[Lit]) -> Option<Derivation> {
        let derivation = self.tracer.as_mut()?.conflict.take();
        self.derive(clause, conflict, derivation)
    }
}
