//! A small search that joins a few clauses and identities into the steps of one derivation.
//!
//! It assumes the goal false, and keeps the signs that are left to each subject, as the checker does.
//! Clauses and identities narrow those. Where that stalls it splits into cases, and learns a clause
//! from each. Only what a contradiction needs goes into the result, so a caller may offer too much.
//!
//! For example, from `p - f*g = 0` and `f > 0` it derives `p <= 0 or g > 0`.

use std::collections::VecDeque;
use std::sync::Arc;

use super::definitions::Definitions;
use super::derivation::{Derivation, Rule};
use super::identity::Identity;
use super::literal::{Literal, Subject};
use crate::algebra::{Map, Poly, Set, Signs};
use crate::scheduler::{Step, spend};

/// A literal, by the number of its subject.
#[derive(Clone, Copy)]
struct Member {
    subject: usize,
    signs: Signs,
}

enum Source {
    Clause {
        derivation: Derivation,
        members: Vec<Member>,
    },
    /// With the subject of each leaf.
    Identity {
        identity: Arc<Identity>,
        subjects: Vec<usize>,
    },
}

#[derive(Clone)]
enum Cause {
    /// The goal's negation, or a case, allows only these.
    Assumed(Signs),
    Clause(Derivation),
    /// The identity rules out that its leaves have these signs.
    Identity {
        source: usize,
        ruled_out: Vec<Signs>,
    },
}

struct Narrowing {
    subject: usize,
    before: Signs,
    cause: Cause,
}

#[derive(Default)]
pub(crate) struct Prover {
    numbers: Map<Subject, usize>,
    subjects: Vec<Subject>,
    /// For each subject, the signs that are left, and the sources that have it.
    left: Vec<Signs>,
    watchers: Vec<Vec<usize>>,
    sources: Vec<Source>,
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
    /// The subjects to split on first.
    splits: Vec<usize>,
    trail: Vec<Narrowing>,
    /// One of the clauses, if it is empty.
    refutation: Option<Derivation>,
}

/// A deferred derivation of `clause` from the premises, and from what `offer` adds to them.
pub(crate) fn follows(
    clause: impl IntoIterator<Item = Literal>,
    premises: Vec<Derivation>,
    offer: impl Fn(&mut Prover, &[Literal]) -> Step + Send + Sync + 'static,
) -> Derivation {
    Derivation::deferred(clause, premises, move |claim| {
        let mut prover = Prover::default();
        prover.add_clauses(claim.premises.iter().cloned());
        offer(&mut prover, &claim.clause)?;
        prover.prove(&claim.clause)
    })
}

impl Prover {
    fn number(&mut self, subject: &Subject) -> usize {
        *self.numbers.entry(subject.clone()).or_insert_with(|| {
            self.subjects.push(subject.clone());
            self.left.push(if *subject == Literal::TRUE.subject { Signs::GT } else { Signs::ANY });
            self.watchers.push(Vec::new());
            self.subjects.len() - 1
        })
    }

    fn add_source(&mut self, source: Source, subjects: &[usize]) {
        for &subject in subjects {
            self.watchers[subject].push(self.sources.len());
        }
        self.queue.push_back(self.sources.len());
        self.is_queued.push(true);
        self.sources.push(source);
    }

    pub fn add_clause(&mut self, derivation: Derivation) {
        if derivation.clause().is_empty() {
            self.refutation = Some(derivation);
            return;
        }
        let member = |literal: &Literal| Member { subject: self.number(&literal.subject), signs: literal.signs };
        let members: Vec<Member> = derivation.clause().iter().map(member).collect();
        let subjects: Vec<usize> = members.iter().map(|member| member.subject).collect();
        self.add_source(Source::Clause { derivation, members }, &subjects);
    }

    pub fn add_clauses(&mut self, derivations: impl IntoIterator<Item = Derivation>) {
        for derivation in derivations {
            self.add_clause(derivation);
        }
    }

    pub fn add_identity(&mut self, identity: Identity) {
        let subject = |leaf: &Poly| self.number(&Subject::Poly(leaf.clone()));
        let subjects: Vec<usize> = identity.leaves.iter().map(subject).collect();
        self.add_source(Source::Identity { identity: Arc::new(identity), subjects: subjects.clone() }, &subjects);
    }

    /// Adds the definitions of the literals' own gates.
    pub fn define(&mut self, definitions: &Definitions, literals: &[Literal]) {
        for literal in literals {
            self.add_clauses(definitions.gate_clauses(literal));
        }
    }

    /// Adds the definitions of all gates below the literals.
    pub fn unfold(&mut self, definitions: &Definitions, literals: &[Literal]) {
        let mut seen = Set::default();
        let mut pending = literals.to_vec();
        while let Some(literal) = pending.pop() {
            if let Some(gate) = definitions.gate_of(&literal)
                && seen.insert(literal.subject.clone())
            {
                self.add_clauses(definitions.gate_clauses(&literal));
                pending.extend_from_slice(gate.children());
            }
        }
    }

    /// Cases are made on the signs of these polynomials, in this order, and then on the clauses.
    pub fn split_on(&mut self, poly: &Poly) {
        if !poly.is_constant() {
            let subject = self.number(&Subject::Poly(poly.normalized()));
            self.splits.push(subject);
        }
    }

    /// The goal must follow from what was added.
    pub fn prove(mut self, goal: &[Literal]) -> Step<Derivation> {
        if let Some(refutation) = self.refutation {
            return Ok(refutation);
        }
        for literal in goal {
            let subject = self.number(&literal.subject);
            if !self.narrow(subject, !literal.signs, Cause::Assumed(!literal.signs)) {
                return Ok(self.explain(subject));
            }
        }
        Ok(self.refute()?.unwrap_or_else(|| panic!("{goal:?} does not follow from what was offered")))
    }

    /// A clause that is false under the assumptions so far.
    fn refute(&mut self) -> Step<Option<Derivation>> {
        loop {
            if let Some(emptied) = self.propagate()? {
                return Ok(Some(self.explain(emptied)));
            }
            let Some(Member { subject, signs }) = self.next_case() else { return Ok(None) };
            let mark = self.trail.len();
            self.narrow(subject, signs, Cause::Assumed(signs));
            let Some(learned) = self.refute()? else { return Ok(None) };
            if learned.clause().is_empty() {
                return Ok(Some(learned));
            }
            for undone in self.trail.drain(mark..).rev() {
                self.left[undone.subject] = undone.before;
            }
            self.add_clause(learned);
        }
    }

    fn next_case(&self) -> Option<Member> {
        if let Some(&subject) = self.splits.iter().find(|&&subject| self.left[subject].iter().count() > 1) {
            return Some(Member { subject, signs: Signs::only(self.left[subject].iter().next()?) });
        }
        self.sources.iter().find_map(|source| match source {
            Source::Clause { members, .. } if !members.iter().any(|&member| self.is_true(member)) => {
                members.iter().copied().find(|&member| !self.is_false(member))
            }
            _ => None,
        })
    }

    fn is_true(&self, member: Member) -> bool {
        self.left[member.subject].is_within(member.signs)
    }

    fn is_false(&self, member: Member) -> bool {
        self.left[member.subject] & member.signs == Signs::NONE
    }

    /// Whether any sign is left.
    fn narrow(&mut self, subject: usize, allowed: Signs, cause: Cause) -> bool {
        let before = self.left[subject];
        if !before.is_within(allowed) {
            self.left[subject] = before & allowed;
            self.trail.push(Narrowing { subject, before, cause });
            for &source in &self.watchers[subject] {
                if !std::mem::replace(&mut self.is_queued[source], true) {
                    self.queue.push_back(source);
                }
            }
        }
        self.left[subject] != Signs::NONE
    }

    /// Returns a subject that has no sign left, if there comes to be one.
    fn propagate(&mut self) -> Step<Option<usize>> {
        while let Some(source) = self.queue.pop_front() {
            spend(100)?;
            self.is_queued[source] = false;
            let consequence = match &self.sources[source] {
                Source::Clause { derivation, members } => {
                    self.unit(members).map(|member| (member, Cause::Clause(derivation.clone())))
                }
                Source::Identity { identity, subjects } => self.exclusion(source, identity, subjects),
            };
            if let Some((Member { subject, signs }, cause)) = consequence
                && !self.narrow(subject, signs, cause)
            {
                return Ok(Some(subject));
            }
        }
        Ok(None)
    }

    /// What a clause says, if that is about one subject.
    fn unit(&self, members: &[Member]) -> Option<Member> {
        let mut open = members.iter().copied().filter(|&member| !self.is_false(member));
        let first = open.next().unwrap_or(members[0]);
        open.try_fold(first, |all, member| {
            (member.subject == all.subject).then_some(Member { signs: all.signs | member.signs, ..all })
        })
    }

    /// Signs of one leaf that an identity rules out.
    fn exclusion(&self, source: usize, identity: &Identity, subjects: &[usize]) -> Option<(Member, Cause)> {
        let mut signs: Vec<Signs> = subjects.iter().map(|&subject| self.left[subject]).collect();
        for (leaf, &subject) in subjects.iter().enumerate() {
            let mut excluded = Signs::NONE;
            for sign in self.left[subject].iter() {
                signs[leaf] = excluded | Signs::only(sign);
                if identity.rules_out(&signs) {
                    excluded = signs[leaf];
                }
            }
            if excluded != Signs::NONE {
                signs[leaf] = excluded;
                return Some((Member { subject, signs: !excluded }, Cause::Identity { source, ruled_out: signs }));
            }
            signs[leaf] = self.left[subject];
        }
        None
    }

    /// The lemma that the identity rules out these signs, without the leaves whose signs do not matter.
    fn sign_lemma(&self, source: usize, mut signs: Vec<Signs>) -> Derivation {
        let Source::Identity { identity, subjects } = &self.sources[source] else { unreachable!("it is an identity") };
        let mut clause = Vec::new();
        for (leaf, &subject) in subjects.iter().enumerate() {
            let known = std::mem::replace(&mut signs[leaf], Signs::ANY);
            if !identity.rules_out(&signs) {
                signs[leaf] = known;
                clause.push(Literal { subject: self.subjects[subject].clone(), signs: !known });
            }
        }
        Derivation::lemma(clause, Rule::Sign(identity.clone()))
    }

    /// The clause that denies the assumptions which left a subject no sign.
    fn explain(&self, emptied: usize) -> Derivation {
        let mut is_needed = vec![false; self.subjects.len()];
        is_needed[emptied] = true;
        let mut clause = Vec::new();
        let mut premises = Vec::new();
        for Narrowing { subject, cause, .. } in self.trail.iter().rev() {
            if !is_needed[*subject] {
                continue;
            }
            let premise = match cause.clone() {
                Cause::Assumed(signs) => {
                    clause.push(Literal { subject: self.subjects[*subject].clone(), signs: !signs });
                    continue;
                }
                Cause::Clause(derivation) => derivation,
                Cause::Identity { source, ruled_out } => self.sign_lemma(source, ruled_out),
            };
            for literal in premise.clause() {
                is_needed[self.numbers[&literal.subject]] = true;
            }
            premises.push(premise);
        }
        premises.reverse();
        Derivation::resolve(clause, premises)
    }
}
