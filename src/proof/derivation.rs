//! A clause, with the reason why it holds.

use std::sync::Arc;

use super::identity::Identity;
use super::literal::{Boolean, Literal};
use crate::algebra::{Poly, Var};
use crate::cad::{CellConflict, KeptSubresultant};
use crate::scheduler::{Step, charge};

/// Works out a derivation of a clause that is at least as strong as the claim's.
type Method = dyn Fn(&Claim) -> Step<Derivation> + Send + Sync;

/// Most are the format's rules, with their arguments.
pub(crate) enum Rule {
    Assertion(usize),
    DefineBoolean(Boolean, usize),
    DefineReal(Var, usize),
    Congruence(Var, Var),
    Constant(Poly),
    /// The premises in turn.
    Resolve,
    Sign(Arc<Identity>),
    Box(Poly),
    /// A polynomial in integers is at most 0, or at least 1.
    Integer(Poly),
    Cell(Box<CellConflict>),
    Resultant(Box<KeptSubresultant>),
    /// The one premise has the negation of this literal too. The text adds it to all that is resolved from this.
    Suppose(Literal),
    /// As `Resolve`, and it no longer rests on what was supposed.
    Discharge,
    Deferred(Box<Method>),
    /// The literals are constraints, one of which holds at every point. An engine found that by a method
    /// that has no rule, so another must find it again.
    Unexplained,
}

pub(crate) struct Claim {
    pub clause: Vec<Literal>,
    pub premises: Vec<Derivation>,
    pub rule: Rule,
}

/// Wherever a derivation of some clause is asked for, one of a stronger clause will do.
#[derive(Clone)]
pub(crate) struct Derivation(Arc<Claim>);

impl Derivation {
    pub fn new(clause: impl IntoIterator<Item = Literal>, premises: Vec<Self>, rule: Rule) -> Self {
        let clause: Vec<Literal> = clause.into_iter().filter(|literal| *literal != Literal::FALSE).collect();
        charge(60 + 10 * (clause.len() + premises.len()));
        Self(Arc::new(Claim { clause, premises, rule }))
    }

    /// By a rule that takes no other clause.
    pub fn lemma(clause: impl IntoIterator<Item = Literal>, rule: Rule) -> Self {
        Self::new(clause, Vec::new(), rule)
    }

    /// Once the clause is assumed false, each premise in turn has one literal left, and the last has none.
    pub fn resolve(clause: impl IntoIterator<Item = Literal>, mut premises: Vec<Self>) -> Self {
        match premises.len() {
            1 => premises.remove(0),
            _ => Self::new(clause, premises, Rule::Resolve),
        }
    }

    pub fn deferred(
        clause: impl IntoIterator<Item = Literal>,
        premises: Vec<Self>,
        method: impl Fn(&Claim) -> Step<Self> + Send + Sync + 'static,
    ) -> Self {
        Self::new(clause, premises, Rule::Deferred(Box::new(method)))
    }

    pub fn claim(&self) -> &Claim {
        &self.0
    }

    pub fn clause(&self) -> &[Literal] {
        &self.0.clause
    }

    /// It tells derivations apart for as long as they live.
    pub(super) fn address(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }
}

/// A long chain must not be dropped by recursion, so a claim takes over the premises of each premise
/// that it alone holds.
impl Drop for Claim {
    fn drop(&mut self) {
        while let Some(premise) = self.premises.pop() {
            if let Some(mut unshared) = Arc::into_inner(premise.0) {
                self.premises.append(&mut unshared.premises);
            }
        }
    }
}
