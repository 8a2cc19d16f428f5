//! A shorter formula by relaxation (Chen, Davenport, Moreno Maza, Xia and Xiao 2011): a case with weak inequalities in
//! place of its strict ones takes in its boundary, which then needs no case of its own.
//!
//! The relaxed case can be larger than the closure, and even the closure may leave the set. So each change is made only
//! after a search has shown that it adds no point, or loses none. The formula is equivalent after every step.
//!
//! For example, `(x > 0 and y > 0) or (x = 0 and y > 0)` becomes `x >= 0 and y > 0`.

use std::cmp::Reverse;

use crate::algebra::{Sign, Signs};
use crate::engines::Verdict;
use crate::formula::{Formula, Formulas};
use crate::options::Options;
use crate::scheduler::{Step, bounded};
use crate::solver::strategy::decide;

/// About 20 ms for each question. If that is too little, the change is not made.
const QUESTION_WORK: u64 = 20_000_000;

/// Improves `root` step by step, so that it may be stopped at any time.
pub(super) fn shorten(formulas: &mut Formulas, root: &mut Formula, options: &Options) -> Step {
    // A conjunction is shortened through its complement.
    let is_conjunction = formulas.conjuncts(*root).len() > 1;
    let set = root.negated_if(is_conjunction);
    let mut cases = formulas.disjuncts(set);
    for case in &mut cases {
        *case = relaxed(formulas, *case, set, options)?;
    }
    cases.sort_by_key(|&case| Reverse(formulas.written_size(case)));
    let mut place = 0;
    while place < cases.len() {
        let case = cases.remove(place);
        let others = formulas.or(cases.clone());
        if !is_within(formulas, case, others, options)? {
            cases.insert(place, case);
            place += 1;
        } else if formulas.written_size(others) < formulas.written_size(*root) {
            *root = others.negated_if(is_conjunction);
        }
    }
    Ok(())
}

/// The case with as many of its strict inequalities relaxed as keep it within `set`.
fn relaxed(formulas: &mut Formulas, case: Formula, set: Formula, options: &Options) -> Step<Formula> {
    let mut parts = formulas.conjuncts(case);
    for place in 0..parts.len() {
        let Some(constraint) = formulas.constraint(parts[place]) else { continue };
        if constraint.signs.allows(Sign::Equal) {
            continue;
        }
        let weak = formulas.atom(&constraint.poly, constraint.signs | Signs::EQ);
        let strict = std::mem::replace(&mut parts[place], weak);
        let larger = formulas.and(parts.clone());
        if !is_within(formulas, larger, set, options)? {
            parts[place] = strict;
        }
    }
    Ok(formulas.and(parts))
}

/// False also if it is not shown in time.
fn is_within(formulas: &mut Formulas, part: Formula, whole: Formula, options: &Options) -> Step<bool> {
    let outside = formulas.and([part, !whole]);
    let verdict = bounded(QUESTION_WORK, || decide(formulas, outside, options))?;
    Ok(matches!(verdict, Some(Some(Verdict::Unsat(_)))))
}
