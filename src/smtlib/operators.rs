//! The functions of the theory, and the few extensions that clients rely on.

use crate::algebra::Signs;
use crate::formula::{Op, Sort, TermId, Terms};

pub(crate) const HIGHEST_EXPONENT: i64 = 1 << 16;
const MOST_DISTINCT: usize = 4000;

pub(super) const OPERATORS: &[&str] = &["and", "not", "xor", "ite", "distinct", "abs", "let", "exists", "forall"];

/// The argument at fault, if it is one, and the cause.
pub(crate) type Misuse = (Option<usize>, String);

/// The operators that the standard does not have. A script's own definition takes their place.
pub(super) const EXTENSIONS: [&str; 6] = ["^", "abs", "equiv", "iff", "implies", "to_real"];

/// No script can give these another meaning.
pub(super) fn is_standard(name: &str) -> bool {
    matches!(
        name,
        "+" | "-"
            | "*"
            | "/"
            | "="
            | "<"
            | "<="
            | ">"
            | ">="
            | "and"
            | "or"
            | "not"
            | "=>"
            | "xor"
            | "ite"
            | "distinct"
    )
}

pub(crate) fn is_foreign(name: &str) -> bool {
    let functions = "sin cos tan cot sec csc asin acos atan arcsin arccos arctan sinh cosh tanh exp log ln sqrt div mod rem to_int is_int select store";
    functions.split(' ').any(|known| known == name)
        || ["bv", "fp.", "str.", "re."].iter().any(|family| name.starts_with(family))
}

pub(crate) fn expect(terms: &Terms, term: TermId, sort: Sort) -> Result<(), String> {
    if terms.sort(term) == sort {
        Ok(())
    } else {
        Err(format!("expected a term of sort {sort:?}, not {:?}", terms.sort(term)))
    }
}

/// `None` if the theory has no function of this name.
pub(crate) fn apply(terms: &mut Terms, name: &str, arguments: &[TermId]) -> Option<Result<TermId, Misuse>> {
    let like_last = arguments.last().map_or(Sort::Bool, |&last| terms.sort(last));
    let (least, most, sort) = match name {
        "+" | "*" | "-" => (1, usize::MAX, Sort::Real),
        "/" | "<" | "<=" | ">" | ">=" => (2, usize::MAX, Sort::Real),
        "and" | "or" => (0, usize::MAX, Sort::Bool),
        "=>" | "implies" | "xor" | "equiv" | "iff" => (2, usize::MAX, Sort::Bool),
        "=" => (2, usize::MAX, like_last),
        "distinct" => (2, MOST_DISTINCT, like_last),
        "not" => (1, 1, Sort::Bool),
        "abs" | "to_real" => (1, 1, Sort::Real),
        "^" => (2, 2, Sort::Real),
        "ite" => (3, 3, like_last),
        _ => return None,
    };
    if !(least..=most).contains(&arguments.len()) {
        let (limit, count) = if least == most {
            ("", least)
        } else if arguments.len() < least {
            ("at least ", least)
        } else {
            ("at most ", most)
        };
        return Some(Err((
            None,
            format!(
                "{name} takes {limit}{count} argument{}, not {}",
                if count == 1 { "" } else { "s" },
                arguments.len()
            ),
        )));
    }
    for (index, &argument) in arguments.iter().enumerate() {
        if let Err(cause) = expect(terms, argument, if name == "ite" && index == 0 { Sort::Bool } else { sort }) {
            return Some(Err((Some(index), cause)));
        }
    }
    Some(build(terms, name, arguments))
}

fn build(terms: &mut Terms, name: &str, arguments: &[TermId]) -> Result<TermId, Misuse> {
    let fold = |terms: &mut Terms, op: Op| {
        arguments[1..].iter().fold(arguments[0], |left, &right| terms.apply(op.clone(), &[left, right]))
    };
    let compare = |terms: &mut Terms, signs| {
        chain(terms, arguments, |terms, left, right| terms.apply(Op::Compare(signs), &[left, right]))
    };
    Ok(match (name, arguments) {
        ("+" | "*" | "and" | "or" | "to_real", &[only]) => only,
        ("+", _) => terms.apply(Op::Add, arguments),
        ("*", _) => terms.apply(Op::Multiply, arguments),
        ("and", _) => terms.apply(Op::And, arguments),
        ("or", _) => terms.apply(Op::Or, arguments),
        ("not", _) => terms.apply(Op::Not, arguments),
        ("ite", _) => terms.apply(Op::Ite, arguments),
        ("-", &[only]) => terms.apply(Op::Negate, &[only]),
        ("-", _) => {
            let parts: Vec<_> = arguments[..1]
                .iter()
                .copied()
                .chain(arguments[1..].iter().map(|&part| terms.apply(Op::Negate, &[part])))
                .collect();
            terms.apply(Op::Add, &parts)
        }
        ("/", _) => fold(terms, Op::Divide),
        ("xor", _) => fold(terms, Op::Xor),
        ("<", _) => compare(terms, Signs::LT),
        ("<=", _) => compare(terms, Signs::LE),
        (">", _) => compare(terms, Signs::GT),
        (">=", _) => compare(terms, Signs::GE),
        ("=>" | "implies", [premises @ .., conclusion]) => {
            let parts: Vec<_> = premises.iter().map(|&premise| terms.not(premise)).chain([*conclusion]).collect();
            terms.apply(Op::Or, &parts)
        }
        ("distinct", &[left, right]) => {
            let equal = terms.equal(left, right);
            terms.not(equal)
        }
        ("distinct", _) => {
            let pairs =
                (0..arguments.len()).flat_map(|right| (0..right).map(move |left| (arguments[left], arguments[right])));
            let equalities: Vec<_> = pairs.map(|(left, right)| terms.equal(left, right)).collect();
            let any = terms.apply(Op::Or, &equalities);
            terms.not(any)
        }
        ("abs", &[only]) => terms.abs(only),
        ("^", &[base, exponent]) => {
            match terms.as_number(exponent).filter(|value| value.is_integer()).map(|value| value.numerator().small()) {
                Some(Some(exponent)) if exponent.abs() <= HIGHEST_EXPONENT => terms.power(base, exponent as i32),
                Some(_) => return Err((Some(1), format!("an exponent may be {HIGHEST_EXPONENT} at most"))),
                None => {
                    return Err((
                        Some(1),
                        "an exponent that is not a constant integer is outside the theory of real arithmetic".into(),
                    ));
                }
            }
        }
        _ => chain(terms, arguments, Terms::equal),
    })
}

fn chain(terms: &mut Terms, arguments: &[TermId], link: impl Fn(&mut Terms, TermId, TermId) -> TermId) -> TermId {
    if let [left, right] = *arguments {
        return link(terms, left, right);
    }
    let links: Vec<_> = arguments.windows(2).map(|pair| link(terms, pair[0], pair[1])).collect();
    terms.apply(Op::And, &links)
}
