//! Sparse rows with integer coefficients. A row has one denominator, so a pivot takes one gcd for
//! each row, not one for each entry.

use crate::algebra::{Int, Rat};
use crate::scheduler::{Step, charge, checkpoint};

/// A variable of the simplex: a monomial, or a slack that names a sum of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Column(pub u32);

impl Column {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Non-zero coefficients, in the order of their columns.
pub(super) type Sum = Vec<(Column, Int)>;

/// `scale * basic = sum`, with a positive scale.
pub(super) struct Row {
    pub basic: Column,
    pub scale: Int,
    pub sum: Sum,
}

impl Row {
    fn place(&self, column: Column) -> usize {
        self.sum.binary_search_by_key(&column, |entry| entry.0).expect("the row has the column")
    }

    /// How much the basic column moves with `column`.
    pub fn rate(&self, column: Column) -> Rat {
        Rat::new(&self.sum[self.place(column)].1, &self.scale)
    }

    /// Puts in `other` for its basic column, and reports each column that comes or goes.
    fn substitute(&mut self, other: &Self, spare: &mut Sum, mut on_change: impl FnMut(Column, bool)) {
        let (_, factor) = self.sum.remove(self.place(other.basic));
        let common = factor.gcd(&other.scale);
        let multiplier = other.scale.div_exact(&common);
        let factor = factor.div_exact(&common);
        let words = 1 + self.scale.words() + other.scale.words() + factor.words();
        charge(40 + 12 * words * words.min(3) * (self.sum.len() + other.sum.len()));
        if !multiplier.is_one() {
            self.scale *= &multiplier;
            for (_, coefficient) in &mut self.sum {
                *coefficient *= &multiplier;
            }
        }
        let mut entries = self.sum.drain(..).peekable();
        for (column, coefficient) in &other.sum {
            while let Some(entry) = entries.next_if(|entry| entry.0 < *column) {
                spare.push(entry);
            }
            if let Some(mut entry) = entries.next_if(|entry| entry.0 == *column) {
                entry.1.add_product(&factor, coefficient);
                if entry.1.is_zero() { on_change(*column, false) } else { spare.push(entry) }
            } else {
                on_change(*column, true);
                spare.push((*column, &factor * coefficient));
            }
        }
        spare.extend(entries);
        std::mem::swap(&mut self.sum, spare);
        self.remove_content();
    }

    fn remove_content(&mut self) {
        let mut content = self.scale.clone();
        for (_, coefficient) in &self.sum {
            if content.is_one() {
                break;
            }
            content = content.gcd(coefficient);
        }
        if content.is_one() {
            return;
        }
        self.scale = self.scale.div_exact(&content);
        for (_, coefficient) in &mut self.sum {
            *coefficient = coefficient.div_exact(&content);
        }
    }
}

#[derive(Default)]
pub(super) struct Tableau {
    rows: Vec<Row>,
    /// The places in `rows` that may be used again.
    vacant: Vec<u32>,
    row_of: Vec<Option<u32>>,
    /// For each column, the rows whose sums have it.
    users: Vec<Vec<u32>>,
    /// An empty buffer, which saves an allocation in each substitution.
    spare: Sum,
}

fn forget(users: &mut Vec<u32>, row: u32) {
    charge(users.len() / 4);
    users.swap_remove(users.iter().position(|&user| user == row).expect("the row is listed"));
}

impl Tableau {
    pub fn new_column(&mut self) -> Column {
        self.row_of.push(None);
        self.users.push(Vec::new());
        Column(self.users.len() as u32 - 1)
    }

    #[inline]
    pub fn row(&self, basic: Column) -> Option<&Row> {
        self.row_of[basic.index()].map(|row| &self.rows[row as usize])
    }

    pub fn rows_with(&self, column: Column) -> impl ExactSizeIterator<Item = &Row> {
        self.users[column.index()].iter().map(|&row| &self.rows[row as usize])
    }

    pub fn add_row(&mut self, basic: Column, definition: &Sum) {
        let mut row = Row { basic, scale: Int::ONE, sum: definition.clone() };
        for other in definition.iter().filter_map(|entry| self.row_of[entry.0.index()]) {
            row.substitute(&self.rows[other as usize], &mut self.spare, |_, _| ());
        }
        let number = self.vacant.pop().unwrap_or(self.rows.len() as u32);
        for (column, _) in &row.sum {
            self.users[column.index()].push(number);
        }
        self.row_of[basic.index()] = Some(number);
        match self.rows.get_mut(number as usize) {
            Some(vacant) => *vacant = row,
            None => self.rows.push(row),
        }
    }

    pub fn remove_row(&mut self, basic: Column) {
        let number = self.row_of[basic.index()].take().expect("the column is basic");
        for (column, _) in self.rows[number as usize].sum.drain(..) {
            forget(&mut self.users[column.index()], number);
        }
        self.vacant.push(number);
    }

    /// An interruption leaves the tableau unfit for use.
    pub fn pivot(&mut self, leaving: Column, entering: Column) -> Step {
        let number = self.row_of[leaving.index()].take().expect("the leaving column is basic");
        let old = &mut self.rows[number as usize];
        let place = old.place(entering);
        let mut sum = std::mem::take(&mut old.sum);
        let (_, coefficient) = sum.remove(place);
        sum.insert(sum.partition_point(|entry| entry.0 < leaving), (leaving, -&old.scale));
        if coefficient.sign().is_gt() {
            for (_, factor) in &mut sum {
                *factor = -&*factor;
            }
        }
        let row = Row { basic: entering, scale: coefficient.abs(), sum };
        self.users[leaving.index()].push(number);
        for other in std::mem::take(&mut self.users[entering.index()]).into_iter().filter(|&other| other != number) {
            checkpoint()?;
            self.rows[other as usize].substitute(&row, &mut self.spare, |column, comes| {
                let users = &mut self.users[column.index()];
                if comes { users.push(other) } else { forget(users, other) }
            });
        }
        self.rows[number as usize] = row;
        self.row_of[entering.index()] = Some(number);
        Ok(())
    }
}
