//! Proofs of `unsat`, and their text. `docs/proofs.md` specifies the rules.
//!
//! Nothing here is trusted: a mistake gives a certificate that the checker refuses.
//!
//! A [`Derivation`] is a clause with the reason why it holds, and points to the derivations that it
//! rests on. So whoever holds a clause holds its proof, a forgotten clause frees its own, and the
//! empty clause reaches just what is needed. Literals are named by content, and so mean the same in
//! every graph and to every engine.
//!
//! Most of what a search finds is never needed. So a derivation may be *deferred*: it keeps a method,
//! which works out its steps only when the text is written.

mod definitions;
mod derivation;
mod farkas;
mod identity;
mod implications;
mod ledger;
mod literal;
mod lowering;
mod names;
mod prover;
mod splits;
mod text;
mod translation;
mod variable;
mod witnesses;

pub(crate) use definitions::Definitions;
pub(crate) use derivation::{Derivation, Rule};
pub(crate) use farkas::linear_lemma;
pub(crate) use identity::Identity;
pub(crate) use implications::{Ground, Implications};
pub(crate) use ledger::Ledger;
pub(crate) use literal::Literal;
pub(crate) use lowering::ProvedLowering;
pub(crate) use names::Names;
pub(crate) use prover::{Prover, follows};
pub(crate) use splits::{rounding_lemma, split_lemma};
pub(crate) use text::{CLOSING, OPENING, Sources, certificate_of, section};
pub(crate) use translation::has_rules_for;
pub(crate) use variable::Variable;
pub(crate) use witnesses::{Witnessed, has_only_outer_existentials};
