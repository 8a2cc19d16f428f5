//! Constraints as bounds on the columns of a simplex. Each monomial is a column of its own.

use std::collections::BTreeMap;

use super::delta::Delta;
use super::simplex::{Bound, Conflict, Side, Simplex};
use super::tableau::{Column, Sum};
use super::values::Values;
use crate::algebra::{Int, Map, Monomial, Rat, Sign, Signs};
use crate::engines::readable;
use crate::formula::{Constraint, Integers};
use crate::sat::{BoolVar, Core, Lit};
use crate::scheduler::charge;

/// Longer sums seldom have all their parts bounded.
const LONGEST_PROPAGATED_SUM: usize = 6;

/// The sign of `column - value` is the one in `signs`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Atom {
    column: Column,
    value: Rat,
    signs: Signs,
}

impl Atom {
    fn sign_at(&self, value: &Delta) -> Sign {
        value.real.cmp(&self.value).then(value.delta.sign())
    }
}

#[derive(Default)]
pub(super) struct Theory {
    pub simplex: Simplex,
    pub monomials: Map<Monomial, Column>,
    /// Those in integer variables alone.
    pub integer_monomials: BTreeMap<Column, Monomial>,
    integers: Integers,
    /// For each column, whether it is an integer monomial or a sum of such.
    is_integer: Vec<bool>,
    slacks: Map<Sum, Column>,
    known: Map<Atom, BoolVar>,
    atoms: Vec<Option<Atom>>,
    atoms_on: Vec<Vec<BoolVar>>,
    /// For each column, the short slacks that have it.
    sums_with: Vec<Vec<Column>>,
}

impl Theory {
    pub fn over(integers: &Integers) -> Self {
        Self { integers: integers.clone(), ..Self::default() }
    }

    fn new_column(&mut self, definition: Sum, is_integer: bool) -> Column {
        self.is_integer.push(is_integer);
        self.atoms_on.push(Vec::new());
        self.sums_with.push(Vec::new());
        self.simplex.new_column(definition)
    }

    pub fn column(&mut self, monomial: &Monomial) -> Column {
        if let Some(&known) = self.monomials.get(monomial) {
            return known;
        }
        let is_integer = monomial.powers().iter().all(|power| self.integers.contains(power.var));
        let column = self.new_column(Sum::new(), is_integer);
        if is_integer {
            self.integer_monomials.insert(column, monomial.clone());
        }
        self.monomials.insert(monomial.clone(), column);
        column
    }

    fn slack(&mut self, sum: Sum) -> Column {
        if let Some(&known) = self.slacks.get(&sum) {
            return known;
        }
        let is_integer = sum.iter().all(|(part, _)| self.is_integer[part.index()]);
        let column = self.new_column(sum.clone(), is_integer);
        if sum.len() <= LONGEST_PROPAGATED_SUM {
            for (part, _) in &sum {
                self.sums_with[part.index()].push(column);
            }
        }
        self.slacks.insert(sum, column);
        column
    }

    /// The variable for a normalized constraint that allows one sign; `fresh` makes it if need be.
    /// As its leading coefficient is positive, a lone monomial gets the factor 1, and different
    /// constraints get different atoms.
    pub fn atom(&mut self, Constraint { poly, signs }: &Constraint, fresh: impl FnOnce() -> BoolVar) -> BoolVar {
        charge(200 + 80 * poly.terms().len());
        let terms = poly.terms().iter().filter(|term| !term.monomial.is_one());
        let content = terms.clone().fold(Int::ZERO, |content, term| content.gcd(&term.coefficient));
        let mut sum: Sum =
            terms.map(|term| (self.column(&term.monomial), term.coefficient.div_exact(&content))).collect();
        sum.sort_unstable_by_key(|&(column, _)| column);
        let column = if let [(only, _)] = sum[..] { only } else { self.slack(sum) };
        let atom = Atom { column, value: Rat::new(&-&poly.constant_term(), &content), signs: *signs };
        *self.known.entry(atom).or_insert_with_key(|atom| {
            let var = fresh();
            self.atoms.resize(self.atoms.len().max(var.index() + 1), None);
            self.atoms[var.index()] = Some(atom.clone());
            self.atoms_on[column.index()].push(var);
            var
        })
    }

    fn get(&self, var: BoolVar) -> Option<&Atom> {
        self.atoms.get(var.index())?.as_ref()
    }

    /// Whether the atom holds at the simplex's present values.
    pub fn holds(&self, var: BoolVar) -> Option<bool> {
        self.get(var).map(|atom| atom.signs.allows(atom.sign_at(&self.simplex.value(atom.column))))
    }

    /// Makes a true literal a bound, and assigns the atoms that this settles.
    pub fn assert(&mut self, lit: Lit, core: &mut Core) -> Result<(), Conflict> {
        let Some(Atom { column, value, signs }) = self.get(lit.var()).cloned() else { return Ok(()) };
        let signs = if lit.is_positive() { signs } else { !signs };
        for (side, beyond, inward) in [(Side::Lower, Sign::Less, 1), (Side::Upper, Sign::Greater, -1)] {
            if signs.allows(beyond) {
                continue;
            }
            let mut value = Delta::new(&value, if signs.allows(Sign::Equal) { 0 } else { inward });
            // A proof adds bounds up as they are stated, so there lemmas do the rounding.
            if self.is_integer[column.index()] && !core.is_traced() {
                let rounded = if side == Side::Lower { value.ceiling() } else { value.floor() };
                value = Delta::new(&rounded.into(), 0);
            }
            if self.simplex.tighten(column, side, Bound { value: value.clone(), reason: lit }, core.level())? {
                self.settle(column, side, &value, core, || vec![lit]);
                for &slack in &self.sums_with[column.index()] {
                    self.propagate(slack, column, side, core);
                }
            }
        }
        Ok(())
    }

    /// Assigns the open atoms on a column that a bound decides. A lower bound above an atom's value
    /// decides any atom, and one at its value decides only `<`. Likewise for an upper bound.
    fn settle(&self, column: Column, side: Side, bound: &Delta, core: &mut Core, causes: impl Fn() -> Vec<Lit>) {
        charge(12 * self.atoms_on[column.index()].len());
        let inward = if side == Side::Lower { Signs::GT } else { Signs::LT };
        for &var in &self.atoms_on[column.index()] {
            if core.assigned(var).is_some() {
                continue;
            }
            let Some(atom) = self.get(var) else { continue };
            let sign = atom.sign_at(bound);
            if inward.allows(sign) || sign.is_eq() && atom.signs == inward.scaled(Sign::Less) {
                core.imply(var.is(atom.signs == inward), causes());
            }
        }
    }

    /// Bounds a slack by the bounds of its parts, one of which has just changed. The simplex must
    /// have followed the core back, so that the reason of every bound is true.
    fn propagate(&self, slack: Column, changed: Column, side: Side, core: &mut Core) {
        charge(25);
        let sum = self.simplex.definition(slack);
        let side = side.flipped_if(sum.iter().any(|(part, factor)| *part == changed && factor.sign().is_lt()));
        let bounds = sum.iter().map(|(part, factor)| self.simplex.bound(*part, side.flipped_if(factor.sign().is_lt())));
        let is_bounded = bounds.clone().all(|bound| bound.is_some());
        if !is_bounded || self.atoms_on[slack.index()].iter().all(|&var| core.assigned(var).is_some()) {
            return;
        }
        charge(60 * sum.len());
        let bounds = bounds.flatten();
        let mut total = Delta::default();
        for (bound, (_, factor)) in bounds.clone().zip(sum) {
            total.add_multiple(&factor.clone().into(), &bound.value);
        }
        self.settle(slack, side, &total, core, || bounds.clone().map(|bound| bound.reason).collect());
    }

    pub fn values(&self) -> Values {
        let small = self.simplex.small_enough();
        charge(100 * self.monomials.len());
        let value = |column| self.simplex.value(column).at(&small);
        Values::new(self.monomials.iter().map(|(monomial, &column)| (monomial.clone(), value(column))).collect())
    }

    /// What a literal says, for the log.
    pub fn describe(&self, lit: Lit) -> String {
        let Some(Atom { column, value, signs }) = self.get(lit.var()) else { return format!("{lit:?}") };
        let signs = if lit.is_positive() { *signs } else { !*signs };
        format!("{} {} {value}", self.describe_column(*column), signs.symbol())
    }

    fn describe_column(&self, column: Column) -> String {
        let definition = self.simplex.definition(column);
        if !definition.is_empty() {
            return readable::sum(definition.iter().map(|(part, factor)| (factor, self.describe_column(*part))));
        }
        let entry = self.monomials.iter().find(|&(_, &other)| other == column);
        entry.map_or_else(String::new, |(monomial, _)| readable::monomial(monomial))
    }
}
