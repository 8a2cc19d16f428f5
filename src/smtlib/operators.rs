//! The functions of the theory, and the few extensions that clients rely on.

use std::ops::RangeInclusive;

use smallvec::SmallVec;

use crate::algebra::Signs;
use crate::formula::{Op, Sort, TermId, Terms};

/// The highest degree that an expanded polynomial may have.
const HIGHEST_EXPONENT: i64 = 1 << 16;
/// `distinct` becomes an equation for each pair of its arguments: 8 million at this limit.
const MOST_DISTINCT: usize = 4000;

/// What the name of an unknown function is compared with, for a suggestion.
pub(super) const SUGGESTED_FUNCTIONS: [&str; 9] =
    ["and", "not", "xor", "ite", "distinct", "abs", "let", "exists", "forall"];

/// The functions of other theories, which get a better message than an unknown name does.
const FOREIGN_FUNCTIONS: [&str; 26] = [
    "sin", "cos", "tan", "cot", "sec", "csc", "asin", "acos", "atan", "arcsin", "arccos", "arctan", "sinh", "cosh",
    "tanh", "exp", "log", "ln", "sqrt", "div", "mod", "rem", "to_int", "is_int", "select", "store",
];
const FOREIGN_PREFIXES: [&str; 4] = ["bv", "fp.", "str.", "re."];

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
            "^" => Self::Power,
            "abs" => Self::Abs,
            "to_real" => Self::ToReal,
            "iff" | "equiv" => Self::Iff,
            "implies" => Self::Implies,
            _ => return None,
        })
    }

    /// No script can give a standard operator another meaning. The others are extensions, and a script's
    /// definition takes their place.
    pub fn is_standard(self) -> bool {
        !matches!(self, Self::Power | Self::Abs | Self::ToReal | Self::Iff | Self::Implies)
    }

    /// `name` is how it was spelt, for messages.
    pub fn apply(self, terms: &mut Terms, name: &str, arguments: &[TermId]) -> Result<TermId, Misuse> {
        if !self.arity().contains(&arguments.len()) {
            return Err(wrong_count(name, self.arity(), arguments.len()));
        }
        let sort = self.argument_sort(terms, arguments);
        for (index, &argument) in arguments.iter().enumerate() {
            let is_condition = self == Self::Ite && index == 0;
            let expected = if is_condition { Sort::Bool } else { sort };
            expect_sort(terms, argument, expected).map_err(|cause| Misuse { argument: Some(index), cause })?;
        }
        self.build(terms, arguments)
    }

    fn arity(self) -> RangeInclusive<usize> {
        match self {
            Self::And | Self::Or => 0..=usize::MAX,
            Self::Plus | Self::Minus | Self::Times => 1..=usize::MAX,
            Self::Divide | Self::Order(_) | Self::Equal => 2..=usize::MAX,
            Self::Xor | Self::Arrow | Self::Implies | Self::Iff => 2..=usize::MAX,
            Self::Distinct => 2..=MOST_DISTINCT,
            Self::Not | Self::Abs | Self::ToReal => 1..=1,
            Self::Power => 2..=2,
            Self::Ite => 3..=3,
        }
    }

    /// That of all arguments but the condition of `ite`. Where either sort will do, the last argument decides.
    fn argument_sort(self, terms: &Terms, arguments: &[TermId]) -> Sort {
        match self {
            Self::Plus | Self::Minus | Self::Times | Self::Divide | Self::Order(_) => Sort::Real,
            Self::Power | Self::Abs | Self::ToReal => Sort::Real,
            Self::Not | Self::And | Self::Or | Self::Xor | Self::Arrow | Self::Implies | Self::Iff => Sort::Bool,
            Self::Equal | Self::Distinct | Self::Ite => terms.sort(arguments[arguments.len() - 1]),
        }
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
            Self::ToReal => arguments[0],
        })
    }
}

pub(super) fn is_standard(name: &str) -> bool {
    Operator::named(name).is_some_and(Operator::is_standard)
}

pub(super) fn is_extension(name: &str) -> bool {
    Operator::named(name).is_some_and(|operator| !operator.is_standard())
}

pub(super) fn is_foreign(name: &str) -> bool {
    FOREIGN_FUNCTIONS.contains(&name) || FOREIGN_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
}

#[inline]
pub(super) fn expect_sort(terms: &Terms, term: TermId, sort: Sort) -> Result<(), String> {
    if terms.sort(term) == sort {
        Ok(())
    } else {
        Err(format!("expected a term of sort {sort:?}, not {:?}", terms.sort(term)))
    }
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

fn power(terms: &mut Terms, base: TermId, exponent: TermId) -> Result<TermId, Misuse> {
    let bad_exponent = |cause: String| Misuse { argument: Some(1), cause };
    let Some(exponent) = terms.as_number(exponent).filter(|value| value.is_integer()) else {
        let cause = "an exponent that is not a constant integer is outside the theory of real arithmetic";
        return Err(bad_exponent(cause.into()));
    };
    match exponent.numerator().small() {
        Some(exponent) if exponent.abs() <= HIGHEST_EXPONENT => Ok(terms.power(base, exponent as i32)),
        _ => Err(bad_exponent(format!("an exponent may be {HIGHEST_EXPONENT} at most"))),
    }
}
