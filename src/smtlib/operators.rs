//! The functions of the theory, and the few extensions that clients rely on.

use std::ops::RangeInclusive;

use smallvec::SmallVec;

use crate::algebra::Signs;
use crate::analysis::Analytic;
use crate::formula::{Features, HIGHEST_EXPONENT, Op, Sort, TermId, Terms, short_exponent};

/// `distinct` becomes an equation for each pair of its arguments: 8 million at this limit.
const MOST_DISTINCT: usize = 4000;

/// What the name of an unknown function is compared with, for a suggestion.
pub(super) const SUGGESTED_FUNCTIONS: [&str; 9] =
    ["and", "not", "xor", "ite", "distinct", "abs", "let", "exists", "forall"];

/// Most applications have few, and these need no allocation.
pub(super) type Arguments = SmallVec<[TermId; 8]>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Plus,
    Minus,
    Times,
    Divide,
    /// `<`, `<=`, `>` or `>=`.
    Order(Signs),
    Equal,
    Distinct,
    Not,
    And,
    Or,
    Xor,
    /// `=>`, the standard's implication.
    Arrow,
    Ite,
    Power,
    Abs,
    ToReal,
    Iff,
    Implies,
    Sqrt,
    /// dReal's root, which is 0 for a negative number.
    SafeSqrt,
    /// `min` or `max`: the first of two arguments if it compares so with the second.
    Extreme(Signs),
    ToInt,
    IsInt,
    Div,
    Mod,
    /// Z3's remainder, which has the sign of the divisor.
    Rem,
    Select,
    Store,
    Analytic(Analytic),
}

/// Why an operator cannot be applied to some arguments.
pub(super) struct Misuse {
    /// The index of the argument at fault, unless it is their number.
    pub argument: Option<usize>,
    pub cause: String,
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
            ">" => Self::Order(Signs::GT),
            ">=" => Self::Order(Signs::GE),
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
            "safesqrt" => Self::SafeSqrt,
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
            _ => Self::Analytic(Analytic::named(name)?),
        })
    }

    /// No script can give a standard operator another meaning. The others are extensions, and a script's
    /// definition takes their place.
    pub fn is_standard(self) -> bool {
        use Operator::*;
        matches!(self, Plus | Minus | Times | Divide | Order(_) | Equal | Distinct | Not | And | Or | Xor | Arrow | Ite)
    }

    /// `name` is how it was spelt, for messages.
    pub fn apply(self, terms: &mut Terms, name: &str, arguments: &[TermId]) -> Result<TermId, Misuse> {
        if !self.arity().contains(&arguments.len()) {
            return Err(wrong_count(name, self.arity(), arguments.len()));
        }
        let mut fitted = Arguments::new();
        for (index, &argument) in arguments.iter().enumerate() {
            let misuse = |cause| Misuse { argument: Some(index), cause };
            fitted.push(match self.argument_sort(terms, arguments, index).map_err(misuse)? {
                // An integer stays one, so that the result can be one too.
                Sort::Real if terms.sort(argument) == Sort::Int && self != Self::Store => argument,
                sort => expect_sort(terms, argument, sort).map_err(misuse)?,
            });
        }
        self.build(terms, &fitted)
    }

    fn arity(self) -> RangeInclusive<usize> {
        match self {
            Self::And | Self::Or => 0..=usize::MAX,
            Self::Plus | Self::Minus | Self::Times | Self::Extreme(_) => 1..=usize::MAX,
            Self::Divide | Self::Div | Self::Order(_) | Self::Equal => 2..=usize::MAX,
            Self::Xor | Self::Arrow | Self::Implies | Self::Iff => 2..=usize::MAX,
            Self::Distinct => 2..=MOST_DISTINCT,
            Self::Not | Self::Abs | Self::ToReal | Self::Sqrt | Self::SafeSqrt | Self::ToInt | Self::IsInt => 1..=1,
            Self::Power | Self::Mod | Self::Rem | Self::Select => 2..=2,
            Self::Ite | Self::Store => 3..=3,
            Self::Analytic(function) => function.arity()..=function.arity(),
        }
    }

    /// That of the argument with this index. Where any sort will do, the last argument decides.
    fn argument_sort(self, terms: &Terms, arguments: &[TermId], index: usize) -> Result<Sort, String> {
        let last = terms.sort(arguments[arguments.len() - 1]);
        Ok(match self {
            Self::Not | Self::And | Self::Or | Self::Xor | Self::Arrow | Self::Implies | Self::Iff => Sort::Bool,
            Self::Ite if index == 0 => Sort::Bool,
            Self::Equal | Self::Distinct | Self::Ite if !last.is_number() => last,
            Self::Div | Self::Mod | Self::Rem => Sort::Int,
            Self::Select | Self::Store => {
                let array = terms.sort(arguments[0]);
                let not_an_array = || format!("expected an array, not a term of sort {}", terms.sorts.text(array));
                let [place, element] = terms.sorts.array(array).ok_or_else(not_an_array)?;
                [array, place, element][index]
            }
            _ => Sort::Real,
        })
    }

    /// The number and the sorts of the arguments must be right.
    fn build(self, terms: &mut Terms, arguments: &[TermId]) -> Result<TermId, Misuse> {
        Ok(match self {
            Self::Plus => associative(terms, Op::Add, arguments),
            Self::Times => associative(terms, Op::Multiply, arguments),
            Self::And => associative(terms, Op::And, arguments),
            Self::Or => associative(terms, Op::Or, arguments),
            Self::Divide => left_associative(terms, Op::Divide, arguments),
            Self::Xor => left_associative(terms, Op::Xor, arguments),
            Self::Order(signs) => {
                chain(terms, arguments, |terms, left, right| terms.apply(Op::Compare(signs), &[left, right]))
            }
            Self::Equal | Self::Iff => chain(terms, arguments, Terms::equal),
            Self::Minus => difference(terms, arguments),
            Self::Distinct => distinct(terms, arguments),
            Self::Arrow | Self::Implies => implication(terms, arguments),
            Self::Not => terms.apply(Op::Not, arguments),
            Self::Ite => terms.apply(Op::Ite, arguments),
            Self::Power => power(terms, arguments[0], arguments[1])?,
            Self::Abs => terms.abs(arguments[0]),
            Self::ToReal => terms.coerce(arguments[0], Sort::Real).expect("it is a number"),
            Self::Sqrt => terms.rational_power(arguments[0], 1, 2),
            Self::SafeSqrt => {
                let zero = terms.numeral(0);
                let radicand = Self::Extreme(Signs::GE).build(terms, &[arguments[0], zero])?;
                terms.rational_power(radicand, 1, 2)
            }
            Self::Extreme(signs) => arguments[1..].iter().fold(arguments[0], |best, &next| {
                let stays = terms.compare(best, signs, next);
                terms.apply(Op::Ite, &[stays, best, next])
            }),
            Self::ToInt => terms.apply(Op::Floor, arguments),
            Self::IsInt => {
                let floor = terms.apply(Op::Floor, arguments);
                terms.equal(floor, arguments[0])
            }
            Self::Div => left_associative(terms, Op::Div, arguments),
            Self::Mod => terms.apply(Op::Mod, arguments),
            Self::Rem => remainder(terms, arguments),
            Self::Select => terms.apply(Op::Select, arguments),
            Self::Store => terms.apply(Op::Store, arguments),
            Self::Analytic(function) => terms.analytic(function, arguments),
        })
    }
}

pub(super) fn is_standard(name: &str) -> bool {
    Operator::named(name).is_some_and(Operator::is_standard)
}

pub(super) fn is_extension(name: &str) -> bool {
    Operator::named(name).is_some_and(|operator| !operator.is_standard())
}

/// The term as one of this sort.
#[inline]
pub(super) fn expect_sort(terms: &mut Terms, term: TermId, sort: Sort) -> Result<TermId, String> {
    if terms.sort(term) == sort {
        return Ok(term);
    }
    terms.coerce(term, sort).ok_or_else(|| {
        // A numeral is a real too, and to most users nothing else.
        let is_numeral = !terms.features(term).has_any(Features::INTEGER_SYMBOL | Features::FOREIGN);
        let actual = if terms.sort(term) == Sort::Int && is_numeral { Sort::Real } else { terms.sort(term) };
        format!("expected a term of sort {}, not {}", terms.sorts.text(sort), terms.sorts.text(actual))
    })
}

#[cold]
fn wrong_count(name: &str, arity: RangeInclusive<usize>, given: usize) -> Misuse {
    let (least, most) = arity.into_inner();
    let bound = if least == most {
        ""
    } else if given < least {
        "at least "
    } else {
        "at most "
    };
    let wanted = given.clamp(least, most);
    let plural = if wanted == 1 { "" } else { "s" };
    Misuse { argument: None, cause: format!("{name} takes {bound}{wanted} argument{plural}, not {given}") }
}

fn associative(terms: &mut Terms, op: Op, arguments: &[TermId]) -> TermId {
    match *arguments {
        [only] => only,
        _ => terms.apply(op, arguments),
    }
}

fn left_associative(terms: &mut Terms, op: Op, arguments: &[TermId]) -> TermId {
    arguments[1..].iter().fold(arguments[0], |left, &right| terms.apply(op.clone(), &[left, right]))
}

/// `(< a b c)` is `(and (< a b) (< b c))`.
fn chain(terms: &mut Terms, arguments: &[TermId], link: impl Fn(&mut Terms, TermId, TermId) -> TermId) -> TermId {
    if let [left, right] = *arguments {
        return link(terms, left, right);
    }
    let links: Vec<_> = arguments.windows(2).map(|pair| link(terms, pair[0], pair[1])).collect();
    terms.apply(Op::And, &links)
}

/// `(- a)` is a negation, and `(- a b c)` is `(+ a (- b) (- c))`.
fn difference(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    if arguments.len() == 1 {
        return terms.apply(Op::Negate, arguments);
    }
    let mut summands = Arguments::from_slice(arguments);
    for summand in &mut summands[1..] {
        *summand = terms.apply(Op::Negate, &[*summand]);
    }
    terms.apply(Op::Add, &summands)
}

/// `(=> a b c)` is `(or (not a) (not b) c)`.
fn implication(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    let mut disjuncts = Arguments::from_slice(arguments);
    for premise in &mut disjuncts[..arguments.len() - 1] {
        *premise = terms.not(*premise);
    }
    terms.apply(Op::Or, &disjuncts)
}

fn distinct(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    let mut equations = Arguments::new();
    for (index, &right) in arguments.iter().enumerate() {
        for &left in &arguments[..index] {
            equations.push(terms.equal(left, right));
        }
    }
    let some_are_equal = associative(terms, Op::Or, &equations);
    terms.not(some_are_equal)
}

fn remainder(terms: &mut Terms, arguments: &[TermId]) -> TermId {
    let zero = terms.numeral(0);
    let is_negative = terms.compare(arguments[1], Signs::LT, zero);
    let modulus = terms.apply(Op::Mod, arguments);
    let negated = terms.apply(Op::Negate, &[modulus]);
    terms.apply(Op::Ite, &[is_negative, negated, modulus])
}

/// With a short rational exponent it is algebraic.
fn power(terms: &mut Terms, base: TermId, exponent: TermId) -> Result<TermId, Misuse> {
    let number = terms.as_number(exponent);
    if let Some((numerator, degree)) = number.and_then(short_exponent) {
        return Ok(terms.rational_power(base, numerator, degree));
    }
    if number.is_some_and(|number| number.is_integer()) {
        return Err(Misuse {
            argument: Some(1),
            cause: format!("if it is whole, an exponent may be {HIGHEST_EXPONENT} at most"),
        });
    }
    Ok(terms.analytic(Analytic::Pow, &[base, exponent]))
}
