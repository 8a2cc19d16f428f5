//! Methods that differ in general often come to the same hard question. Then one of them is enough.
//!
//! The first to ask a question claims it until it has the answer. Another that asks it meanwhile leaves the race, unless
//! the answer comes soon. Some method always stays: each that leaves has seen a claim by one that asks its own last
//! question later. So it costs only time if different questions are taken for one.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::algebra::{Poly, Set, Var};
use crate::formula::{Formula, Formulas};
use crate::scheduler::{Interrupted, Step, bounded, count};

/// About 0.1 s. Methods that agree on an easier question may well part afterwards.
const PATIENCE: u64 = 100_000_000;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Approach {
    Decision,
    Models,
    /// With the order of the variables.
    Cells(Vec<Var>),
}

/// Each method numbers its nodes in its own way, so a formula is known by its polynomials and its size.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Question {
    approach: Approach,
    polys: Vec<Poly>,
    size: usize,
}

impl Question {
    pub fn new(approach: Approach, formulas: &Formulas, root: Formula) -> Self {
        let mut polys = formulas.polys(root);
        polys.sort_unstable();
        Self { approach, polys, size: formulas.reachable(&[root]).len() }
    }
}

/// A clone has the same claims.
#[derive(Clone, Default)]
pub(super) struct Claims(Arc<Mutex<Set<Question>>>);

/// It ends however its method does.
struct Claim<'a> {
    claims: &'a Claims,
    question: Question,
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        self.claims.questions().remove(&self.question);
    }
}

impl Claims {
    fn questions(&self) -> MutexGuard<'_, Set<Question>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Fails if the caller is to leave the race.
    pub fn ask<T>(&self, question: Question, answer: impl FnOnce() -> Step<T>) -> Step<T> {
        let is_first = self.questions().insert(question.clone());
        if is_first {
            let _claim = Claim { claims: self, question };
            return answer();
        }
        let Some(found) = bounded(PATIENCE, answer)? else {
            count("repeated-questions", 1);
            return Err(Interrupted);
        };
        Ok(found)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scheduler::spend;

    #[test]
    fn only_a_hard_question_that_another_is_working_on_is_left() {
        let claims = Claims::default();
        let question = |approach| Question::new(approach, &Formulas::default(), Formula::TRUE);
        let hard = || spend(2 * PATIENCE as usize);
        let meanwhile = || {
            assert_eq!(claims.ask(question(Approach::Decision), hard), Err(Interrupted));
            assert_eq!(claims.ask(question(Approach::Decision), || spend(100)), Ok(()));
            assert_eq!(claims.ask(question(Approach::Models), hard), Ok(()));
            Err::<(), _>(Interrupted)
        };
        assert_eq!(claims.ask(question(Approach::Decision), meanwhile), Err(Interrupted));
        assert_eq!(claims.ask(question(Approach::Decision), hard), Ok(()));
    }
}
