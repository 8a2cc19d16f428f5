//! The symbols of theories that Cyclad lacks: bit vectors, floats, strings and sequences.
//!
//! Each is taken as an unknown function, which loses no `unsat`. Only the result's kind of sort must be known.

use std::sync::Arc;

use crate::formula::{Function, Op, Sort, SortApplication, SortKind, TermId, Terms};

const PREFIXES: [&str; 5] = ["bv", "fp.", "str.", "re.", "seq."];
const OTHER_FUNCTIONS: [&str; 5] = ["concat", "fp", "ubv_to_int", "sbv_to_int", "int.to.str"];
#[rustfmt::skip]
const CONSTANTS: [&str; 14] = [
    "RNE", "RNA", "RTP", "RTN", "RTZ", "roundNearestTiesToEven", "roundNearestTiesToAway", "roundTowardPositive",
    "roundTowardNegative", "roundTowardZero", "re.none", "re.all", "re.allchar", "re.nostr",
];
#[rustfmt::skip]
const INDEXED: [&str; 17] = [
    "extract", "repeat", "zero_extend", "sign_extend", "rotate_left", "rotate_right", "int2bv", "nat2bv", "int_to_bv",
    "to_fp", "to_fp_unsigned", "+zero", "-zero", "+oo", "-oo", "NaN", "char",
];
#[rustfmt::skip]
const PREDICATES: [&str; 42] = [
    "bvult", "bvule", "bvugt", "bvuge", "bvslt", "bvsle", "bvsgt", "bvsge", "bvnego", "bvuaddo", "bvsaddo", "bvumulo",
    "bvsmulo", "bvusubo", "bvssubo", "bvsdivo", "fp.leq", "fp.lt", "fp.geq", "fp.gt", "fp.eq", "fp.isNormal",
    "fp.isSubnormal", "fp.isZero", "fp.isInfinite", "fp.isNaN", "fp.isNegative", "fp.isPositive", "str.<", "str.<=",
    "str.prefixof", "str.suffixof", "str.contains", "str.in_re", "str.in.re", "str.is_digit", "seq.prefixof",
    "seq.suffixof", "seq.contains", "seq.in.re", "bvumul_noovfl", "bvsmul_noovfl",
];
#[rustfmt::skip]
const TO_INTEGERS: [&str; 11] = [
    "bv2nat", "bv2int", "ubv_to_int", "sbv_to_int", "str.len", "str.indexof", "str.to_int", "str.to.int", "str.to_code",
    "seq.len", "seq.indexof",
];

pub(super) fn is_function(name: &str) -> bool {
    OTHER_FUNCTIONS.contains(&name) || PREFIXES.iter().any(|prefix| name.starts_with(prefix))
}

/// A misspelt name may well start with `bv`, so a function of bit vectors must be given one.
pub(super) fn suits(terms: &Terms, name: &str, arguments: &[TermId]) -> bool {
    let is_opaque = |&argument: &TermId| terms.sorts.kind(terms.sort(argument)) == Some(SortKind::Opaque);
    !name.starts_with("bv") || arguments.first().is_some_and(is_opaque)
}

pub(super) fn is_constant(name: &str) -> bool {
    CONSTANTS.contains(&name)
}

/// Whether it is the name in `(_ NAME INDEX ...)`.
pub(super) fn is_indexed(name: &str) -> bool {
    INDEXED.contains(&name) || is_function(name)
}

pub(super) fn is_bit_vector(text: &str) -> bool {
    let has_digits = |prefix, radix| {
        text.strip_prefix(prefix)
            .is_some_and(|digits: &str| !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix)))
    };
    has_digits("#b", 2) || has_digits("#x", 16)
}

/// `name` is all that tells the function or the literal from others, with its indices.
pub(super) fn apply(terms: &mut Terms, name: &str, arguments: &[TermId]) -> TermId {
    let unknown =
        terms.sorts.intern(SortApplication { kind: SortKind::Opaque, name: "Opaque".into(), arguments: Vec::new() });
    let result = match name {
        "fp.to_real" => Sort::Real,
        _ if PREDICATES.contains(&name) => Sort::Bool,
        _ if TO_INTEGERS.contains(&name) => Sort::Int,
        _ => unknown,
    };
    // One name has many signatures. Only those that differ in opaque sorts alone are taken for one function.
    let is_opaque = |sort: Sort| terms.sorts.kind(sort) == Some(SortKind::Opaque);
    let sorts = arguments.iter().map(|&argument| terms.sort(argument));
    let parameters = sorts.map(|sort| if is_opaque(sort) { unknown } else { sort }).collect();
    terms.apply(Op::Call(Arc::new(Function { declaration: None, name: name.into(), parameters, result })), arguments)
}
