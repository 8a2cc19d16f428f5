//! Cases for an integer variable: one for each value in a window, within which the variable is assumed to lie.
//!
//! The clauses hold at every integer point, if the case `x = v` is true just where `x` is `v`. A side of the window is
//! moved out when it is to blame for a failure. One that has reached the variable's own bound is never to blame, so a
//! bounded problem is refuted in the end.

use std::collections::BTreeSet;

use super::lemmas::product_lemma;
use super::search::Search;
use crate::algebra::{Excluded, Int, Monomial, Poly, Rat, Real, Signs, Var};
use crate::proof::{Literal, follows, split_lemma};
use crate::sat::Lit;
use crate::scheduler::{Step, checkpoint};

/// Each value costs a row for each cofactor, so a window grows no further.
const MOST_VALUES: usize = 2048;
/// A side moves by one value, and one more for so many in the window.
const VALUES_PER_STEP: usize = 4;

/// Says that if `case` holds, `offset` is zero, and so are its products with the cofactors.
pub(super) fn define_case(search: &mut Search, case: Lit, offset: &Poly, cofactors: &BTreeSet<Monomial>) -> Step {
    for cofactor in cofactors.iter().chain([&Monomial::default()]) {
        let cofactor = Poly::term(Int::ONE, cofactor.clone());
        let clause = [!case, search.literal(&offset.times(&cofactor)?, Signs::EQ)];
        let derivation = search.core.justify(&clause, |clause| product_lemma(clause, [offset.clone(), cofactor]));
        search.core.add_clause(&clause, derivation);
    }
    Ok(())
}

/// One end of a window.
struct End {
    value: Int,
    /// 1 for the upper end, and -1 for the lower.
    outward: Int,
    /// True if the variable is not beyond it.
    within: Lit,
}

pub(super) struct Window {
    var: Var,
    /// What the variable is multiplied with.
    cofactors: BTreeSet<Monomial>,
    /// By the unit constraints.
    ruled_out: Excluded<()>,
    ends: [End; 2],
    values: usize,
}

impl End {
    fn new(search: &mut Search, var: Var, value: Int, outward: Int) -> Self {
        let excess = Poly::offset(var, &value.clone().into()).scale(&outward);
        Self { within: search.literal(&excess, Signs::LE), value, outward }
    }
}

impl Window {
    /// The possible value that is nearest to zero, and its neighbours.
    pub fn new(search: &mut Search, var: Var, cofactors: BTreeSet<Monomial>, ruled_out: Excluded<()>) -> Step<Self> {
        let first = ruled_out.nearest_integer_left(&Rat::ZERO)?.unwrap_or(Int::ZERO);
        let ends = [-1, 1].map(|outward| End::new(search, var, first.clone(), outward.into()));
        let mut window = Self { var, cofactors, ruled_out, ends, values: 0 };
        window.add_case(search, &first)?;
        for side in 0..2 {
            if window.has_room_beyond(side)? {
                window.move_out(search, side)?;
            }
        }
        Ok(window)
    }

    pub fn assumptions(&self) -> [Lit; 2] {
        self.ends.each_ref().map(|end| end.within)
    }

    /// Moves out the ends that are to blame; whether any could be.
    pub fn widen(&mut self, search: &mut Search, failed: &[Lit]) -> Step<bool> {
        let before = self.values;
        for side in 0..2 {
            if self.values >= MOST_VALUES || !failed.contains(&self.ends[side].within) {
                continue;
            }
            self.move_out(search, side)?;
            for _ in 0..before / VALUES_PER_STEP {
                if self.has_room_beyond(side)? {
                    self.move_out(search, side)?;
                }
            }
        }
        Ok(self.values > before)
    }

    fn has_room_beyond(&self, side: usize) -> Step<bool> {
        let End { value, outward, .. } = &self.ends[side];
        Ok(!self.ruled_out.contains(&Real::from(Rat::from(value + outward)))?)
    }

    fn move_out(&mut self, search: &mut Search, side: usize) -> Step {
        let End { value, outward, .. } = &self.ends[side];
        let next = value + outward;
        self.ends[side] = End::new(search, self.var, next.clone(), outward.clone());
        self.add_case(search, &next)
    }

    /// The variable is at most `value - 1`, or at least `value + 1`, or else the case holds.
    fn add_case(&mut self, search: &mut Search, value: &Int) -> Step {
        checkpoint()?;
        self.values += 1;
        let offset = Poly::offset(self.var, &value.clone().into());
        let case = search.new_gate(|_| Literal::sign(&offset, Signs::EQ));
        define_case(search, case, &offset, &self.cofactors)?;
        let from_below = &offset + &Poly::one();
        let clause =
            [search.literal(&from_below, Signs::LE), search.literal(&(&offset - &Poly::one()), Signs::GE), case];
        let derive = |clause| follows(clause, vec![split_lemma(&from_below), split_lemma(&offset)], |_, _| Ok(()));
        let derivation = search.core.justify(&clause, derive);
        search.core.add_clause(&clause, derivation);
        Ok(())
    }
}
