//! The built-in functions: what they take, and how each is rewritten to the operators of the graph.

use std::ops::RangeInclusive;

use dashu_ratio::RBig;

use super::terms::{Op, Sort, TermId, Terms};
use crate::algebra::Signs;
use crate::refusal::{Checked, Refusal};

const HIGHEST_EXPONENT: u32 = 1 << 16;
/// `distinct` becomes an equation for each pair of its arguments: 8 million at this limit.
const MOST_DISTINCT: usize = 4000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Plus,
    Minus,
    Times,
    Divide,
    Order(Signs),
    Equal,
    Distinct,
    Not,
    And,
    Or,
    Xor,
    Arrow,
    Ite,
    Power,
    Abs,
    ToReal,
    Iff,
    Implies,
}

impl Operator {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "+" => Self::Plus,
            "-" => Self::Minus,
            "*" => Self::Times,
            "/" => Self::Divide,
            "<" => Self::Order(Signs::LT),
            "<=" => Self::Order(Signs::LE),
            ">=" => Self::Order(Signs::GE),
            ">" => Self::Order(Signs::GT),
            "=" => Self::Equal,
            "distinct" => Self::Distinct,
            "not" => Self::Not,
            "and" => Self::And,
            "or" => Self::Or,
            "xor" => Self::Xor,
            "=>" => Self::Arrow,
            "ite" => Self::Ite,
            "^" => Self::Power,
            "abs" => Self::Abs,
            "to_real" => Self::ToReal,
            "iff" | "equiv" => Self::Iff,
            "implies" => Self::Implies,
            _ => return None,
        })
    }

    /// The others are extensions, and a script's own name takes their place.
    pub fn is_standard(self) -> bool {
        !matches!(self, Self::Power | Self::Abs | Self::ToReal | Self::Iff | Self::Implies)
    }

    fn arity(self) -> RangeInclusive<usize> {
        match self {
            Self::And | Self::Or => 0..=usize::MAX,
            Self::Plus | Self::Minus | Self::Times => 1..=usize::MAX,
            Self::Not | Self::Abs | Self::ToReal => 1..=1,
            Self::Power => 2..=2,
            Self::Ite => 3..=3,
            Self::Distinct => 2..=MOST_DISTINCT,
            _ => 2..=usize::MAX,
        }
    }

    /// The sort that the argument at `place` must have. Where either will do, the last argument decides.
    fn sort_at(self, place: usize, last: Sort) -> Sort {
        match self {
            Self::Ite if place == 0 => Sort::Bool,
            Self::Equal | Self::Distinct | Self::Ite => last,
            Self::Not | Self::And | Self::Or | Self::Xor | Self::Arrow | Self::Iff | Self::Implies => Sort::Bool,
            _ => Sort::Real,
        }
    }

    pub fn apply(self, terms: &mut Terms, arguments: &[TermId]) -> Checked<TermId> {
        if !self.arity().contains(&arguments.len()) {
            return Err(wrong_count(arguments.len()));
        }
        let last = arguments.last().map_or(Sort::Bool, |&last| terms.sort(last));
        expect_sorts(terms, arguments, |place| self.sort_at(place, last))?;
        Ok(match self {
            Self::Plus => associative(terms, Op::Add, arguments),
            Self::Times => associative(terms, Op::Multiply, arguments),
            Self::And => associative(terms, Op::And, arguments),
            Self::Minus => difference(terms, arguments),
            Self::Divide => from_the_left(terms, &Op::Divide, arguments),
            Self::Xor => from_the_left(terms, &Op::Xor, arguments),
            Self::Order(signs) => chain(terms, arguments, |terms, pair| terms.apply(Op::Compare(signs), pair)),
            Self::Equal | Self::Iff => chain(terms, arguments, equal),
            Self::Distinct => distinct(terms, arguments),
            Self::Not => not(terms, arguments[0]),
            Self::Or => or(terms, arguments),
            Self::Arrow | Self::Implies => implication(terms, arguments),
            Self::Ite => terms.apply(Op::Ite, arguments),
            Self::Power => power(terms, arguments[0], arguments[1])?,
            Self::Abs => abs(terms, arguments[0]),
            Self::ToReal => arguments[0],
        })
    }
}

pub(super) fn wrong_count(count: usize) -> Refusal {
    Refusal::new(format!("it cannot take {count} argument{}", if count == 1 { "" } else { "s" }))
}

pub(super) fn expect_sorts(terms: &Terms, arguments: &[TermId], sort_at: impl Fn(usize) -> Sort) -> Checked {
    match (0..arguments.len()).find(|&place| terms.sort(arguments[place]) != sort_at(place)) {
        Some(place) => Err(Refusal::new(format!("argument {} must have the sort {:?}", place + 1, sort_at(place)))),
        None => Ok(()),
    }
}

pub(super) fn truth(terms: &mut Terms, value: bool) -> TermId {
    if value { terms.apply(Op::And, &[]) } else { or(terms, &[]) }
}

fn not(terms: &mut Terms, formula: TermId) -> TermId {
    if *terms.op(formula) == Op::Not { terms.arguments(formula)[0] } else { terms.apply(Op::Not, &[formula]) }
}

fn associative(terms: &mut Terms, op: Op, arguments: &[TermId]) -> TermId {
    if let [only] = *arguments { only } else { terms.apply(op, arguments) }
}

fn from_the_left(terms: &mut Terms, op: &Op, arguments: &[TermId]) -> TermId {
    arguments[1..].iter().fold(arguments[0], |left, &right| terms.apply_folded(op.clone(), &[left, right]))
}

/// `(- a)` is a negation, and `(- a b c)` is `(+ a (- b) (- c))`.
fn difference(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    if arguments.len() == 1 {
        return terms.apply_folded(Op::Negate, arguments);
    }
    let mut summands = arguments.to_vec();
    for summand in &mut summands[1..] {
        *summand = terms.apply_folded(Op::Negate, &[*summand]);
    }
    terms.apply(Op::Add, &summands)
}

/// `(< a b c)` is `(and (< a b) (< b c))`.
fn chain(terms: &mut Terms, arguments: &[TermId], link: impl Fn(&mut Terms, &[TermId]) -> TermId) -> TermId {
    let links: Vec<TermId> = arguments.windows(2).map(|pair| link(terms, pair)).collect();
    associative(terms, Op::And, &links)
}

fn equal(terms: &mut Terms, pair: &[TermId]) -> TermId {
    if terms.sort(pair[0]) == Sort::Real {
        return terms.apply(Op::Compare(Signs::EQ), pair);
    }
    let differ = terms.apply(Op::Xor, pair);
    not(terms, differ)
}

/// Each argument in turn is compared with those before it.
fn distinct(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    let mut disequations = Vec::new();
    for (place, &later) in arguments.iter().enumerate() {
        for &earlier in &arguments[..place] {
            let equation = equal(terms, &[earlier, later]);
            disequations.push(not(terms, equation));
        }
    }
    associative(terms, Op::And, &disequations)
}

fn or(terms: &mut Terms, disjuncts: &[TermId]) -> TermId {
    let negations: Vec<TermId> = disjuncts.iter().map(|&disjunct| not(terms, disjunct)).collect();
    let none = associative(terms, Op::And, &negations);
    not(terms, none)
}

/// `(=> a b c)` is `(not (and a b (not c)))`.
fn implication(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    let mut conjuncts = arguments.to_vec();
    if let Some(conclusion) = conjuncts.last_mut() {
        *conclusion = not(terms, *conclusion);
    }
    let counterexample = terms.apply(Op::And, &conjuncts);
    not(terms, counterexample)
}

fn abs(terms: &mut Terms, term: TermId) -> TermId {
    let zero = terms.number(RBig::ZERO);
    let is_negative = terms.apply(Op::Compare(Signs::LT), &[term, zero]);
    let negation = terms.apply_folded(Op::Negate, &[term]);
    terms.apply(Op::Ite, &[is_negative, negation, term])
}

fn power(terms: &mut Terms, base: TermId, exponent: TermId) -> Checked<TermId> {
    let exponent = match terms.op(exponent) {
        Op::Number(value) if value.is_int() => i32::try_from(value.numerator()).ok(),
        _ => None,
    };
    let Some(exponent) = exponent.filter(|exponent| exponent.unsigned_abs() <= HIGHEST_EXPONENT) else {
        return Err(Refusal::new(format!(
            "the exponent must be a constant integer, {HIGHEST_EXPONENT} at most in size"
        )));
    };
    let power = terms.apply(Op::Power(exponent.unsigned_abs()), &[base]);
    if exponent >= 0 {
        return Ok(power);
    }
    let one = terms.number(RBig::ONE);
    Ok(terms.apply(Op::Divide, &[one, power]))
}
