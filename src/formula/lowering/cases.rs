//! The value of a real term, as guarded quotients of polynomials.

use smallvec::{SmallVec, smallvec};

use crate::algebra::{Fraction, Sign, Signs};
use crate::formula::{Formula, Formulas};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Case {
    pub guard: Formula,
    pub value: Fraction,
    /// It rests on a division by zero that no variable can stand for. In `value` that gave zero.
    pub is_undefined: bool,
}

/// Exactly one guard holds, and that case's denominator is not zero.
pub(super) type Cases = SmallVec<[Case; 1]>;

pub(super) fn unconditional(value: Fraction) -> Cases {
    smallvec![Case { guard: Formula::TRUE, value, is_undefined: false }]
}

/// The value, if it is the same quotient everywhere.
pub(super) fn as_unconditional(cases: &Cases) -> Option<&Fraction> {
    match &cases[..] {
        [only] if !only.is_undefined => Some(&only.value),
        _ => None,
    }
}

pub(super) fn negated(cases: &Cases) -> Cases {
    cases.iter().map(|case| Case { value: case.value.negated(), ..*case }).collect()
}

/// The cases where `condition` holds. The caller adds those where it does not.
pub(super) fn restricted(formulas: &mut Formulas, condition: Formula, cases: &Cases) -> Cases {
    let mut kept = Cases::new();
    for case in cases {
        let guard = formulas.and([condition, case.guard]);
        if guard != Formula::FALSE {
            kept.push(Case { guard, ..case.clone() });
        }
    }
    kept
}

/// About the number of terms in all the polynomials.
pub(super) fn size(cases: &Cases) -> usize {
    cases.iter().map(|case| case.value.size()).sum()
}

/// That the sign of `value` is one of `signs`, where its denominator is not zero.
pub(super) fn has_sign(formulas: &mut Formulas, value: &Fraction, signs: Signs) -> Formula {
    let denominator_is_positive = formulas.atom(&value.denominator, Signs::GT);
    let if_positive = formulas.atom(&value.numerator, signs);
    if denominator_is_positive == Formula::TRUE {
        return if_positive;
    }
    let if_negative = formulas.atom(&value.numerator, signs.scaled(Sign::Less));
    formulas.ite(denominator_is_positive, if_positive, if_negative)
}
