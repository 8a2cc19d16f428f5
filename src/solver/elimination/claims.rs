//! Methods that differ in general often come to the same hard question. Then one at a time is enough.
//!
//! The first to ask a question claims it, and the others stand by. Mostly its answer ends the race. If not, they find the
//! answer for themselves, so it costs only time if different questions are taken for one.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::algebra::{Poly, Set, Var};
use crate::formula::{Formula, Formulas};
use crate::scheduler::{Step, stand_by};

/// A claim outlives a method that FLINT gave up. So many turns take minutes, or a moment if no method is at work.
const MOST_IDLE_TURNS: usize = 2000;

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

    pub fn ask<T>(&self, question: Question, answer: impl FnOnce() -> Step<T>) -> Step<T> {
        let _claim = self.claim(question)?;
        answer()
    }

    fn claim(&self, question: Question) -> Step<Option<Claim<'_>>> {
        for _ in 0..MOST_IDLE_TURNS {
            if self.questions().insert(question.clone()) {
                return Ok(Some(Claim { claims: self, question }));
            }
            stand_by()?;
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scheduler::{Task, race, spend, work_done};

    const MILLISECOND: usize = 1_000_000;

    fn question() -> Question {
        Question::new(Approach::Decision, &Formulas::default(), Formula::TRUE)
    }

    fn work(milliseconds: usize) -> Step {
        (0..milliseconds).try_for_each(|_| spend(MILLISECOND))
    }

    /// Each method takes 500 ms for the same question, and then so long for the rest. The winner, and the time of all.
    fn run(claims: &Claims, rests: [usize; 4]) -> (usize, usize) {
        let task = |rest: usize| {
            let claims = claims.clone();
            Task::new("method", move || {
                claims.ask(question(), || work(500)).and_then(|()| work(rest)).map(|()| Some(rest))
            })
        };
        let start = work_done();
        let winner = race(rests.map(task).into(), 1).unwrap().unwrap();
        (winner.answer, (work_done() - start) as usize / MILLISECOND)
    }

    #[test]
    fn a_question_that_ends_the_race_is_answered_once() {
        assert_eq!(run(&Claims::default(), [0; 4]), (0, 500));
    }

    #[test]
    fn a_method_that_stood_by_catches_up() {
        let (winner, time) = run(&Claims::default(), [9000, 9000, 9000, 1]);
        assert!(winner == 1 && time < 2500, "{winner} after {time}");
    }

    #[test]
    fn a_claim_that_never_ends_stops_nobody() {
        let claims = Claims::default();
        claims.questions().insert(question());
        assert_eq!(run(&claims, [0; 4]).0, 0);
    }
}
