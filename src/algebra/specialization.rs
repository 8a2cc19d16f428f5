//! Putting rationals in for some variables of a polynomial.
//!
//! Coefficients are integers, so denominators are cleared. The multiplier is positive, which keeps
//! the sign at every point: `x^2 y - 1` at `x = -2/3` gives `4y - 9`.

use smallvec::SmallVec;

use super::{Int, Monomial, Poly, Power, Rat, Term, Var};
use crate::flint::permit_bits;
use crate::scheduler::{Step, charge, checkpoint};

/// A variable that gets a value, with its degree in the polynomial.
struct Substitution<'a> {
    var: Var,
    degree: u32,
    value: &'a Rat,
}

/// `n^i * d^(degree - i)` for each `i`, where a variable of that degree has the value `n / d`.
struct PowerTable {
    var: Var,
    entries: SmallVec<[Int; 4]>,
}

impl PowerTable {
    fn new(Substitution { var, degree, value }: Substitution, poll: &impl Fn() -> Step) -> Step<Self> {
        charge(10 * degree as usize);
        let mut entries = SmallVec::<[Int; 4]>::new();
        entries.push(Int::ONE);
        for power in 0..degree as usize {
            poll()?;
            entries.push(&entries[power] * value.numerator());
        }
        if !value.is_integer() {
            let mut scale = Int::ONE;
            for entry in entries.iter_mut().rev().skip(1) {
                poll()?;
                scale *= value.denominator();
                *entry *= &scale;
            }
        }
        Ok(Self { var, entries })
    }
}

impl Poly {
    /// A positive multiple of the polynomial with rationals put in for some variables.
    pub fn specialize<'a>(&self, value_of: impl Fn(Var) -> Option<&'a Rat>) -> Self {
        self.specialize_with(&value_of, &|| Ok(())).expect("nothing polls")
    }

    /// The same, for values that may be long.
    pub fn specialize_in_steps<'a>(&self, value_of: impl Fn(Var) -> Option<&'a Rat>) -> Step<Self> {
        permit_bits(self.growth(&value_of))?;
        self.specialize_with(&value_of, &checkpoint)
    }

    /// By how many bits the values can lengthen a coefficient.
    pub(super) fn growth<'a>(&self, value_of: &impl Fn(Var) -> Option<&'a Rat>) -> u64 {
        let bits = |power: &Power| value_of(power.var).map_or(0, Rat::bits).saturating_mul(power.exponent.into());
        self.degrees().iter().map(bits).fold(0, u64::saturating_add)
    }

    fn specialize_with<'a>(&self, value_of: &impl Fn(Var) -> Option<&'a Rat>, poll: &impl Fn() -> Step) -> Step<Self> {
        if self.variables().all(|var| value_of(var).is_none()) {
            return Ok(self.clone());
        }
        let mut terms = Vec::with_capacity(self.terms().len());
        self.for_each_specialized_term(value_of, poll, |monomial, coefficient| {
            let kept = monomial.powers().iter().copied().filter(|power| value_of(power.var).is_none());
            terms.push(Term { monomial: Monomial::from_descending(kept), coefficient });
        })?;
        Ok(Self::from_terms(terms))
    }

    /// Visits each term's monomial with its coefficient times the given values, all scaled to
    /// integers by one positive number.
    pub(super) fn for_each_specialized_term<'a>(
        &self,
        value_of: &impl Fn(Var) -> Option<&'a Rat>,
        poll: &impl Fn() -> Step,
        mut visit: impl FnMut(&Monomial, Int),
    ) -> Step {
        let mut tabulated = SmallVec::<[Substitution; 8]>::new();
        for &Power { var, exponent: degree } in self.degrees() {
            // An integer for a variable of degree 1 needs neither powers nor scaling.
            if let Some(value) = value_of(var)
                && (degree > 1 || !value.is_integer())
            {
                tabulated.push(Substitution { var, degree, value });
            }
        }
        let length = self.terms().len();
        charge(length * (15 + 5 * tabulated.len().min(8)));
        // Tables pay only where many terms share their entries.
        let has_many_fractions = tabulated.len() > 6 && length < 8 * tabulated.len();
        let has_few_powers = tabulated.iter().any(|substitution| substitution.degree as usize > 32 + 8 * length);
        if has_many_fractions || has_few_powers {
            return self.for_each_sparse_term(value_of, poll, visit);
        }
        let mut tables = SmallVec::<[PowerTable; 4]>::new();
        for substitution in tabulated {
            tables.push(PowerTable::new(substitution, poll)?);
        }
        for Term { monomial, coefficient } in self.terms() {
            poll()?;
            let mut product = coefficient.clone();
            for table in &tables {
                product *= &table.entries[monomial.degree(table.var) as usize];
            }
            for &Power { var, .. } in monomial.powers() {
                if let Some(value) = value_of(var)
                    && tables.iter().all(|table| table.var != var)
                {
                    product *= value.numerator();
                }
            }
            visit(monomial, product);
        }
        Ok(())
    }

    /// Takes only the powers that occur, and scales by the least common denominator of the terms.
    /// With many fractions and few in each term, that is far smaller than the product of all.
    fn for_each_sparse_term<'a>(
        &self,
        value_of: &impl Fn(Var) -> Option<&'a Rat>,
        poll: &impl Fn() -> Step,
        mut visit: impl FnMut(&Monomial, Int),
    ) -> Step {
        let mut common = Int::ONE;
        let mut fractions = Vec::with_capacity(self.terms().len());
        for term in self.terms() {
            let mut top = term.coefficient.clone();
            let mut bottom = Int::ONE;
            for &Power { var, exponent } in term.monomial.powers() {
                if let Some(value) = value_of(var) {
                    poll()?;
                    top *= &value.numerator().pow(exponent);
                    bottom *= &value.denominator().pow(exponent);
                }
            }
            common = common.lcm(&bottom);
            fractions.push((top, bottom));
        }
        for (term, (top, bottom)) in self.terms().iter().zip(fractions) {
            poll()?;
            visit(&term.monomial, &top * &common.div_exact(&bottom));
        }
        Ok(())
    }
}
