//! The general simplex of Dutertre and de Moura (2006), exact, with bounds that can be undone.
//! A slack without bounds constrains nothing, so its row is left out until it gets one.
//!
//! Each row follows from the definitions of the slacks, and the values satisfy the rows. A column
//! that is not basic is within its bounds, and undoing bounds only weakens them, so that stays so.
//! A row is left out only while its slack is basic, when no other row has it.

mod checks;

use super::delta::Delta;
use super::tableau::{Column, Row, Sum, Tableau};
use crate::algebra::{Int, Rat};
use crate::sat::Lit;
use crate::scheduler::{Step, charge, self_check, spend};

/// After so many pivots in one check, Bland's rule takes over and ensures an end.
const PIVOTS_BEFORE_BLAND: usize = 1000;
/// How often the row of an unbounded slack is updated before it is left out.
const IDLE_UPDATES: u8 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    pub fn flipped_if(self, condition: bool) -> Self {
        if (self == Self::Lower) == condition { Self::Upper } else { Self::Lower }
    }

    /// Whether `value` lies strictly further to this side than `limit`.
    pub fn is_beyond(self, value: &Delta, limit: &Delta) -> bool {
        if self == Self::Lower { value < limit } else { value > limit }
    }
}

#[derive(Clone)]
pub(super) struct Bound {
    pub value: Delta,
    pub reason: Lit,
}

#[derive(Default)]
struct State {
    value: Delta,
    bounds: [Option<Bound>; 2],
    /// Empty but for a slack.
    definition: Sum,
    dormant: bool,
    idle_updates: u8,
    suspect: bool,
}

impl State {
    fn violated_side(&self) -> Option<Side> {
        Side::BOTH.into_iter().find(|&side| {
            self.bounds[side as usize].as_ref().is_some_and(|bound| side.is_beyond(&self.value, &bound.value))
        })
    }

    fn is_free(&self) -> bool {
        self.bounds.iter().all(Option::is_none)
    }
}

/// The largest power of two that is not above a positive number.
fn power_of_two_within(limit: &Rat) -> Rat {
    let exponent = limit.numerator().bits() as i64 - limit.denominator().bits() as i64;
    let power = Rat::dyadic(&Int::ONE, exponent);
    if power <= *limit { power } else { Rat::dyadic(&Int::ONE, exponent - 1) }
}

/// True literals that cannot all hold.
pub(super) type Conflict = Vec<Lit>;

#[derive(Default)]
pub(super) struct Simplex {
    tableau: Tableau,
    states: Vec<State>,
    /// The basic columns that may be out of bounds.
    suspects: Vec<Column>,
    undo: Vec<(u32, Column, Side, Option<Bound>)>,
}

impl Simplex {
    pub fn new_column(&mut self, definition: Sum) -> Column {
        self.states.push(State { dormant: !definition.is_empty(), definition, ..State::default() });
        self.tableau.new_column()
    }

    pub fn definition(&self, column: Column) -> &Sum {
        &self.states[column.index()].definition
    }

    #[inline]
    pub fn bound(&self, column: Column, side: Side) -> Option<&Bound> {
        self.states[column.index()].bounds[side as usize].as_ref()
    }

    pub fn value(&self, column: Column) -> Delta {
        let state = &self.states[column.index()];
        if !state.dormant {
            return state.value.clone();
        }
        charge(30 * state.definition.len());
        let mut value = Delta::default();
        state
            .definition
            .iter()
            .for_each(|(part, factor)| value.add_multiple(&factor.clone().into(), &self.states[part.index()].value));
        value
    }

    /// Whether the bound is tighter than the one before.
    pub fn tighten(&mut self, column: Column, side: Side, bound: Bound, level: u32) -> Result<bool, Conflict> {
        charge(60);
        if self.bound(column, side).is_some_and(|old| !side.is_beyond(&old.value, &bound.value)) {
            return Ok(false);
        }
        if let Some(other) =
            self.bound(column, side.flipped_if(true)).filter(|other| side.is_beyond(&other.value, &bound.value))
        {
            return Err(vec![other.reason, bound.reason]);
        }
        if self.states[column.index()].dormant {
            self.states[column.index()].value = self.value(column);
            self.tableau.add_row(column, &self.states[column.index()].definition);
        }
        if side.is_beyond(&self.states[column.index()].value, &bound.value) {
            if self.tableau.row(column).is_some() {
                self.suspect(column);
            } else {
                self.shift(column, &(&bound.value - &self.states[column.index()].value));
            }
        }
        let state = &mut self.states[column.index()];
        (state.dormant, state.idle_updates) = (false, 0);
        self.undo.push((level, column, side, state.bounds[side as usize].replace(bound)));
        Ok(true)
    }

    pub fn backtrack(&mut self, level: u32) {
        while let Some((_, column, side, old)) = self.undo.pop_if(|entry| entry.0 > level) {
            self.states[column.index()].bounds[side as usize] = old;
        }
    }

    fn suspect(&mut self, column: Column) {
        if !std::mem::replace(&mut self.states[column.index()].suspect, true) {
            self.suspects.push(column);
        }
    }

    /// Moves a column that is not basic, and those that depend on it.
    fn shift(&mut self, column: Column, amount: &Delta) {
        let mut idle = Vec::new();
        for row in self.tableau.rows_with(column) {
            let state = &mut self.states[row.basic.index()];
            charge(90 + 150 * (row.scale.words() + state.value.real.denominator().words()));
            state.value.add_multiple(&row.rate(column), amount);
            if !state.is_free() {
                if !std::mem::replace(&mut state.suspect, true) {
                    self.suspects.push(row.basic);
                }
            } else if !state.definition.is_empty() {
                state.idle_updates += 1;
                if state.idle_updates >= IDLE_UPDATES {
                    state.dormant = true;
                    idle.push(row.basic);
                }
            }
        }
        idle.into_iter().for_each(|slack| self.tableau.remove_row(slack));
        self.states[column.index()].value.add_multiple(&Rat::ONE, amount);
    }

    /// Moves the values within their bounds, or tells why they cannot be.
    pub fn check(&mut self) -> Step<Option<Conflict>> {
        for pivots in 0.. {
            spend(30 + 25 * self.suspects.len())?;
            self.suspects.retain(|column| {
                let state = &mut self.states[column.index()];
                state.suspect = state.violated_side().is_some();
                state.suspect
            });
            let is_careful = pivots >= PIVOTS_BEFORE_BLAND;
            let rows = self.suspects.iter().filter_map(|&column| self.tableau.row(column));
            let Some(row) = rows.min_by_key(|row| (if is_careful { 0 } else { row.sum.len() }, row.basic)) else {
                break;
            };
            let (leaving, state) = (row.basic, &self.states[row.basic.index()]);
            let side = state.violated_side().expect("the column is out of bounds");
            let target = self.bound(leaving, side).expect("a violated side has a bound");
            charge(25 * row.sum.len());
            let obstacles = row.sum.iter().map(|(column, factor)| {
                let obstacle = self.bound(*column, side.flipped_if(factor.sign().is_gt()));
                (*column, obstacle.filter(|bound| bound.value == self.states[column.index()].value))
            });
            let cost = |column: Column| (!self.states[column.index()].is_free(), self.tableau.rows_with(column).len());
            let movable = obstacles.clone().filter(|entry| entry.1.is_none()).map(|entry| entry.0);
            let Some(entering) = movable.min_by_key(|&column| ((!is_careful).then(|| cost(column)), column)) else {
                // Every column of the row is at the bound that helps most, and that is not enough.
                self_check("a conflict's bounds add up to a contradiction", || Ok(self.is_refutation(row, side)));
                return Ok(Some(
                    obstacles.filter_map(|entry| entry.1).chain([target]).map(|bound| bound.reason).collect(),
                ));
            };
            self.shift(entering, &(&target.value - &state.value).scaled(&(&Rat::ONE / &row.rate(entering))));
            self.tableau.pivot(leaving, entering)?;
            self.suspect(entering);
        }
        self_check("the values satisfy all bounds and definitions", || Ok(self.is_solved()));
        Ok(None)
    }

    /// The largest power of two, up to 1, at which as the infinitesimal every bound still holds.
    /// The last check must have found no conflict. The room to a bound is linear in the
    /// infinitesimal and not negative near zero, so a smaller value never breaks an earlier bound.
    pub fn small_enough(&self) -> Rat {
        charge(40 * self.states.len());
        let mut small = Rat::ONE;
        for state in &self.states {
            for (side, bound) in Side::BOTH.into_iter().zip(&state.bounds) {
                let Some(bound) = bound.as_ref().filter(|bound| bound.value.delta != state.value.delta) else {
                    continue;
                };
                let room = if side == Side::Lower { &state.value - &bound.value } else { &bound.value - &state.value };
                if room.at(&small).sign().is_lt() {
                    small = power_of_two_within(&(&room.real / &-&room.delta));
                }
            }
        }
        small
    }
}
