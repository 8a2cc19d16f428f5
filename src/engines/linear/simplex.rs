//! The general simplex of Dutertre and de Moura (2006), exact, with bounds that can be undone.
//! A slack without bounds constrains nothing, so its row is left out until it gets one.
//!
//! Each row follows from the definitions of the slacks, and the values satisfy the rows. A column
//! that is not basic is within its bounds, and undoing bounds only weakens them, so that stays so.
//! A row is left out only while its slack is basic, when no other row has it.

use super::delta::Delta;
use super::tableau::{Column, Row, Sum, Tableau};
use crate::algebra::{Int, Map, Rat};
use crate::sat::Lit;
use crate::scheduler::{Step, charge, self_check, spend};

/// After so many pivots in one check, Bland's rule takes over and ensures an end. Until then short rows
/// and rare columns are preferred, which keeps the tableau sparse but may cycle.
const PIVOTS_BEFORE_BLAND: usize = 1000;
/// How often the row of an unbounded slack is updated before it is left out. Keeping a row costs
/// each update, and bringing it back costs a substitution for each of its basic columns.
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
    /// Whether it is a slack whose row is left out, so that `value` is out of date.
    dormant: bool,
    idle_updates: u8,
    /// Whether it is among the simplex's `suspects`.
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

/// The bound that a column had before one was set at `level`.
struct Undo {
    level: u32,
    column: Column,
    side: Side,
    old: Option<Bound>,
}

#[derive(Default)]
pub(super) struct Simplex {
    tableau: Tableau,
    states: Vec<State>,
    /// The basic columns that may be out of bounds.
    suspects: Vec<Column>,
    undo: Vec<Undo>,
}

impl Simplex {
    pub fn new_column(&mut self, definition: Sum) -> Column {
        self.states.push(State { dormant: !definition.is_empty(), definition, ..State::default() });
        self.tableau.new_column()
    }

    pub fn columns(&self) -> impl Iterator<Item = Column> {
        (0..self.states.len() as u32).map(Column)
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
        for (part, factor) in &state.definition {
            value.add_multiple(&factor.clone().into(), &self.states[part.index()].value);
        }
        value
    }

    /// Whether the bound is tighter than the one before.
    pub fn tighten(&mut self, column: Column, side: Side, bound: Bound, level: u32) -> Result<bool, Conflict> {
        charge(60);
        if self.bound(column, side).is_some_and(|old| !side.is_beyond(&old.value, &bound.value)) {
            return Ok(false);
        }
        if let Some(other) = self.bound(column, side.flipped_if(true))
            && side.is_beyond(&other.value, &bound.value)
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
        state.dormant = false;
        state.idle_updates = 0;
        let old = state.bounds[side as usize].replace(bound);
        self.undo.push(Undo { level, column, side, old });
        Ok(true)
    }

    pub fn backtrack(&mut self, level: u32) {
        while let Some(Undo { column, side, old, .. }) = self.undo.pop_if(|undo| undo.level > level) {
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
        for slack in idle {
            self.tableau.remove_row(slack);
        }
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
            let follows_bland = pivots >= PIVOTS_BEFORE_BLAND;
            let Some(row) = self.leaving_row(follows_bland) else { break };
            let leaving = row.basic;
            let state = &self.states[leaving.index()];
            let side = state.violated_side().expect("the column is out of bounds");
            let target = self.bound(leaving, side).expect("a violated side has a bound");
            charge(25 * row.sum.len());
            let Some(entering) = self.entering_column(row, side, follows_bland) else {
                // Every column of the row is at the bound that helps most, and that is not enough.
                self_check("a conflict's bounds add up to a contradiction", || Ok(self.is_refutation(row, side)));
                let obstacles = row.sum.iter().filter_map(|(column, factor)| self.obstacle(*column, factor, side));
                return Ok(Some(obstacles.chain([target]).map(|bound| bound.reason).collect()));
            };
            let shortfall = &target.value - &state.value;
            self.shift(entering, &shortfall.scaled(&(&Rat::ONE / &row.rate(entering))));
            self.tableau.pivot(leaving, entering)?;
            self.suspect(entering);
        }
        self_check("the values satisfy all bounds and definitions", || Ok(self.is_solved()));
        Ok(None)
    }

    /// The shortest row whose basic column is out of bounds, or by Bland's rule the first.
    fn leaving_row(&self, follows_bland: bool) -> Option<&Row> {
        let rows = self.suspects.iter().filter_map(|&column| self.tableau.row(column));
        if follows_bland { rows.min_by_key(|row| row.basic) } else { rows.min_by_key(|row| (row.sum.len(), row.basic)) }
    }

    /// A column that can bring the row back from beyond `side`: an unbounded one in few rows if there
    /// is one, or by Bland's rule the first.
    fn entering_column(&self, row: &Row, side: Side, follows_bland: bool) -> Option<Column> {
        let movable = row.sum.iter().filter(|(column, factor)| self.obstacle(*column, factor, side).is_none());
        let movable = movable.map(|&(column, _)| column);
        if follows_bland {
            return movable.min();
        }
        movable.min_by_key(|&column| {
            (!self.states[column.index()].is_free(), self.tableau.rows_with(column).len(), column)
        })
    }

    /// The bound that keeps a column, with `factor` in a row, from bringing that back from beyond `side`.
    fn obstacle(&self, column: Column, factor: &Int, side: Side) -> Option<&Bound> {
        let bound = self.bound(column, side.flipped_if(factor.sign().is_gt()))?;
        (bound.value == self.states[column.index()].value).then_some(bound)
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

/// The plain methods behind the self-checks. They trust the definitions, not the tableau.
impl Simplex {
    /// Farkas's lemma, for a row whose basic column is beyond its bound on `side`: with the row's
    /// coefficients the columns add up to zero, while their bounds keep the sum away from zero.
    fn is_refutation(&self, row: &Row, side: Side) -> bool {
        let mut coefficients: Map<Column, Int> = Map::default();
        let mut bound_of_sum = Delta::default();
        for (column, factor) in row.sum.iter().chain([&(row.basic, -&row.scale)]) {
            let itself = [(*column, Int::ONE)];
            let definition = self.definition(*column);
            for (part, weight) in if definition.is_empty() { &itself[..] } else { definition } {
                coefficients.entry(*part).or_insert(Int::ZERO).add_product(factor, weight);
            }
            let Some(bound) = self.bound(*column, side.flipped_if(factor.sign().is_gt())) else { return false };
            bound_of_sum.add_multiple(&Rat::from(factor.clone()), &bound.value);
        }
        coefficients.values().all(Int::is_zero) && side.is_beyond(&bound_of_sum, &Delta::default())
    }

    fn is_solved(&self) -> bool {
        self.states.iter().filter(|state| !state.is_free()).all(|state| {
            let mut defined = Delta::default();
            for (part, weight) in &state.definition {
                defined.add_multiple(&Rat::from(weight.clone()), &self.states[part.index()].value);
            }
            state.violated_side().is_none() && (state.definition.is_empty() || defined == state.value)
        })
    }
}
