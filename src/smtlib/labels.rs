//! Z3's `labels`, from which Boogie reads which assertion of a program fails, and on which path.
//!
//! A formula with `:lblpos` has its label listed if the model needs it to be true, and one with `:lblneg` if the
//! model needs it to be false. The model needs each assertion, all parts of a true conjunction, and the first
//! false part of a false one.
//!
//! For example, if `p` and `q` are false, `(not (and (! p :lblneg a) (! q :lblneg b)))` has the label `a` alone.

use super::interpreter::{Interpreter, Reply};
use super::printer::symbol_text;
use super::sexp::Sexp;
use crate::algebra::{Map, Set};
use crate::formula::{Claim, Model, Op, Sort, TermId, Terms, Value};
use crate::scheduler::{Step, Stop, spend};
use crate::solver::Answer;

impl Interpreter {
    pub(super) fn labels(&self, command: Sexp) -> Reply {
        let model = self.last_model(command).ok();
        match self.session.answer() {
            None | Some(Answer::Unsat) => return Err(command.fault("there are no labels: no answer is sat or unknown")),
            // Boogie reports these two itself. After any other `unknown` it would take no labels for no error,
            // so they are listed even without a model.
            Some(Answer::Unknown(Stop::Timeout | Stop::Memory)) => return Ok(Some("(labels)".into())),
            Some(_) => {}
        }
        let assertions: Vec<TermId> = self.session.assertions().iter().map(|assertion| assertion.term).collect();
        let needed = self.session.inspect(move |terms| needed_claims(terms, &assertions, model.as_deref()));
        let needed = needed.map_err(|stop| command.fault(format!("the labels were not found: {}", stop.reason())))?;
        let mut listed = Set::default();
        let mut text = String::from("(labels");
        for label in self.signature.labels() {
            if needed.contains(&label.claim) && listed.insert(&label.name) {
                text += &format!(" {}", label_text(&label.name));
            }
        }
        Ok(Some(text + ")"))
    }
}

/// Boogie's labels, such as `+1`, look like numbers, and Z3 gives them no bars.
fn label_text(name: &str) -> String {
    if name.starts_with('+') && name[1..].bytes().all(|byte| byte.is_ascii_digit()) {
        name.into()
    } else {
        symbol_text(name)
    }
}

/// What is known of a claim.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Fails,
    Undecided,
    Holds,
}

#[derive(Default)]
struct Standings(Map<Claim, Standing>);

fn needed_claims(terms: &Terms, assertions: &[TermId], model: Option<&Model>) -> Step<Set<Claim>> {
    let standings = Standings::find(terms, assertions, model)?;
    let mut needed = Set::default();
    let mut pending: Vec<Claim> = assertions.iter().map(|&formula| Claim { formula, truth: true }).collect();
    while let Some(claim) = pending.pop() {
        spend(100)?;
        if needed.insert(claim) {
            pending.extend(standings.reasons(terms, claim));
        }
    }
    Ok(needed)
}

impl Standings {
    /// Without a model, only the assertions themselves are known to hold.
    fn find(terms: &Terms, assertions: &[TermId], model: Option<&Model>) -> Step<Self> {
        let formulas = terms.reachable_where(assertions, |term| terms.sort(term) == Sort::Bool);
        let mut standings = Self::default();
        for &formula in assertions {
            standings.settle(Claim { formula, truth: true });
        }
        if let Some(model) = model {
            for (&formula, value) in formulas.iter().zip(model.evaluate(terms, &formulas)?) {
                if let Some(Value::Bool(truth)) = value {
                    standings.settle(Claim { formula, truth });
                }
            }
            for (&claim, &is_supported) in &model.quantified_claims {
                standings.0.insert(claim, if is_supported { Standing::Holds } else { Standing::Fails });
            }
        }
        for formula in formulas {
            spend(100)?;
            for claim in [true, false].map(|truth| Claim { formula, truth }) {
                if !standings.0.contains_key(&claim) && matches!(terms.op(formula), Op::Not | Op::And | Op::Or) {
                    let weakest = standings.reasons(terms, claim).into_iter().map(|reason| standings.of(reason)).min();
                    let is_empty_conjunction = (*terms.op(formula) == Op::And) == claim.truth;
                    let without_parts = if is_empty_conjunction { Standing::Holds } else { Standing::Fails };
                    standings.0.insert(claim, weakest.unwrap_or(without_parts));
                }
            }
        }
        Ok(standings)
    }

    fn settle(&mut self, claim: Claim) {
        self.0.insert(claim, Standing::Holds);
        self.0.insert(Claim { truth: !claim.truth, ..claim }, Standing::Fails);
    }

    fn of(&self, claim: Claim) -> Standing {
        self.0.get(&claim).copied().unwrap_or(Standing::Undecided)
    }

    /// The first of those that stand best.
    fn best(&self, claims: impl DoubleEndedIterator<Item = Claim>) -> Option<Claim> {
        claims.rev().max_by_key(|&claim| self.of(claim))
    }

    /// The claims about a formula's parts that together give this one.
    fn reasons(&self, terms: &Terms, Claim { formula, truth }: Claim) -> Vec<Claim> {
        let parts = terms.arguments(formula);
        let alike = parts.iter().map(|&formula| Claim { formula, truth });
        let as_it_is = |formula| self.best([true, false].map(|truth| Claim { formula, truth }).into_iter());
        match (terms.op(formula), truth) {
            (Op::Not, _) => vec![Claim { formula: parts[0], truth: !truth }],
            (Op::And, true) | (Op::Or, false) => alike.collect(),
            (Op::And | Op::Or, _) => self.best(alike).into_iter().collect(),
            (Op::Xor, _) => parts.iter().copied().filter_map(as_it_is).collect(),
            (Op::Ite, _) => {
                let condition = as_it_is(parts[0]).expect("it is true or false");
                vec![condition, Claim { formula: parts[if condition.truth { 1 } else { 2 }], truth }]
            }
            _ => Vec::new(),
        }
    }
}
