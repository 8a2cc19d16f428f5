//! The built-in functions: what they take, and how each is rewritten to the operators of the graph.

use std::ops::RangeInclusive;

use dashu_ratio::RBig;

use super::exponents::value_of;
use super::numerals::parse_number;
use super::sorts::{Family, Sort};
use super::terms::{Exponent, Op, TermId, Terms};
use crate::algebra::Signs;
use crate::refusal::{Checked, Refusal, require};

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
    Sqrt,
    /// `min` or `max`: the first of two arguments if it compares so with the second.
    Extreme(Signs),
    ToInt,
    IsInt,
    Div,
    Mod,
    Rem,
    Select,
    Store,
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
            "^" | "pow" => Self::Power,
            "sqrt" => Self::Sqrt,
            "min" => Self::Extreme(Signs::LE),
            "max" => Self::Extreme(Signs::GE),
            "to_int" => Self::ToInt,
            "is_int" => Self::IsInt,
            "div" => Self::Div,
            "mod" => Self::Mod,
            "rem" => Self::Rem,
            "select" => Self::Select,
            "store" => Self::Store,
            "abs" => Self::Abs,
            "to_real" => Self::ToReal,
            "iff" | "equiv" => Self::Iff,
            "implies" => Self::Implies,
            _ => return None,
        })
    }

    /// The others are extensions, and a script's own name takes their place.
    pub fn is_standard(self) -> bool {
        use Operator::*;
        matches!(self, Plus | Minus | Times | Divide | Order(_) | Equal | Distinct | Not | And | Or | Xor | Arrow | Ite)
    }

    fn arity(self) -> RangeInclusive<usize> {
        match self {
            Self::And | Self::Or => 0..=usize::MAX,
            Self::Plus | Self::Minus | Self::Times | Self::Extreme(_) => 1..=usize::MAX,
            Self::Not | Self::Abs | Self::ToReal | Self::Sqrt | Self::ToInt | Self::IsInt => 1..=1,
            Self::Power | Self::Mod | Self::Rem | Self::Select => 2..=2,
            Self::Ite | Self::Store => 3..=3,
            Self::Distinct => 2..=MOST_DISTINCT,
            _ => 2..=usize::MAX,
        }
    }

    /// The sort that the argument at `place` must have. Where any will do, the last argument decides.
    fn sort_at(self, place: usize, terms: &Terms, arguments: &[TermId]) -> Checked<Sort> {
        let last = terms.sort(arguments[arguments.len() - 1]);
        Ok(match self {
            Self::Ite if place == 0 => Sort::Bool,
            Self::Equal | Self::Distinct | Self::Ite if !last.is_number() => last.clone(),
            Self::Not | Self::And | Self::Or | Self::Xor | Self::Arrow | Self::Iff | Self::Implies => Sort::Bool,
            Self::Div | Self::Mod | Self::Rem => Sort::Int,
            Self::Select | Self::Store => {
                let array = terms.sort(arguments[0]);
                require(array.family() == Some(Family::Array), "argument 1 must be an array")?;
                if place == 0 { array.clone() } else { array.arguments()[place - 1].clone() }
            }
            // An integer stays one, so that the result can be one too.
            _ if self != Self::ToReal && *terms.sort(arguments[place]) == Sort::Int => Sort::Int,
            _ => Sort::Real,
        })
    }

    pub fn apply(self, terms: &mut Terms, arguments: &[TermId]) -> Checked<TermId> {
        if !self.arity().contains(&arguments.len()) {
            return Err(wrong_count(arguments.len()));
        }
        let sorts = (0..arguments.len()).map(|place| self.sort_at(place, terms, arguments));
        let sorts: Vec<Sort> = sorts.collect::<Checked<_>>()?;
        let arguments = &fit(terms, arguments, &sorts)?[..];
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
            Self::Abs => negated_if_negative(terms, arguments[0], arguments[0]),
            Self::ToReal => arguments[0],
            Self::Sqrt => terms.apply(Op::Radical(Exponent { power: 1, degree: 2 }), arguments),
            Self::Extreme(signs) => arguments[1..].iter().fold(arguments[0], |best, &next| {
                let stays = terms.apply(Op::Compare(signs), &[best, next]);
                terms.apply(Op::Ite, &[stays, best, next])
            }),
            Self::ToInt => terms.apply(Op::Floor, arguments),
            Self::IsInt => {
                let floor = terms.apply(Op::Floor, arguments);
                equal(terms, &[floor, arguments[0]])
            }
            Self::Div => from_the_left(terms, &Op::Div, arguments),
            Self::Mod => terms.apply(Op::Mod, arguments),
            Self::Rem => {
                let modulus = terms.apply(Op::Mod, arguments);
                negated_if_negative(terms, arguments[1], modulus)
            }
            Self::Select => terms.apply_as(Op::Select, arguments, sorts[0].arguments()[1].clone()),
            Self::Store => terms.apply_as(Op::Store, arguments, sorts[0].clone()),
        })
    }
}

pub(super) fn wrong_count(count: usize) -> Refusal {
    Refusal::new(format!("it cannot take {count} argument{}", if count == 1 { "" } else { "s" }))
}

/// The arguments as terms of these sorts.
pub(super) fn fit(terms: &mut Terms, arguments: &[TermId], sorts: &[Sort]) -> Checked<Vec<TermId>> {
    if arguments.len() != sorts.len() {
        return Err(wrong_count(arguments.len()));
    }
    let coerce = |(place, sort)| {
        let misfit = || Refusal::new(format!("argument {} must have the sort {sort}", place + 1));
        terms.coerce(arguments[place], sort).ok_or_else(misfit)
    };
    sorts.iter().enumerate().map(coerce).collect()
}

pub(super) fn divisible(terms: &mut Terms, arguments: &[TermId], divisor: &str) -> Checked<TermId> {
    let divisor = parse_number(divisor)?.filter(|divisor| divisor.is_int() && *divisor > RBig::ZERO);
    let divisor = terms.number(divisor.ok_or_else(|| Refusal::new("expected a positive numeral"))?, Sort::Int);
    let remainder = Operator::Mod.apply(terms, &[arguments, &[divisor]].concat())?;
    let zero = terms.number(RBig::ZERO, Sort::Int);
    Ok(equal(terms, &[remainder, zero]))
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
    if *terms.sort(pair[0]) != Sort::Bool {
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

fn negated_if_negative(terms: &mut Terms, tested: TermId, term: TermId) -> TermId {
    let zero = terms.number(RBig::ZERO, Sort::Int);
    let is_negative = terms.apply(Op::Compare(Signs::LT), &[tested, zero]);
    let negation = terms.apply_folded(Op::Negate, &[term]);
    terms.apply(Op::Ite, &[is_negative, negation, term])
}

fn power(terms: &mut Terms, base: TermId, exponent: TermId) -> Checked<TermId> {
    let value = value_of(terms, exponent).ok_or_else(|| Refusal::new("the exponent must be a number"))?;
    let is_negative = value < RBig::ZERO;
    let Exponent { power, degree } = Exponent::size_of(&value)?;
    let power =
        terms.apply(if degree == 1 { Op::Power(power) } else { Op::Radical(Exponent { power, degree }) }, &[base]);
    if !is_negative {
        return Ok(power);
    }
    let one = terms.number(RBig::ONE, Sort::Real);
    Ok(terms.apply(Op::Divide, &[one, power]))
}
