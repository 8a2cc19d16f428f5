//! Z3's options that have no counterpart here: which can be ignored, and which would change a reply.

/// How Z3's options start that would change a value, a limit or the form of a reply.
#[rustfmt::skip]
const RESULT_CHANGING: [&str; 8] = [
    "opt.", "rewriter.hi_", "model.v1", "model.v2", "model.partial", "smt.candidate_models", "smt.rlimit", "sat.rlimit",
];
/// The exceptions under `opt.`: they only choose a method.
#[rustfmt::skip]
const OPTIMIZER_METHODS: [&str; 11] = [
    "opt.optsmt_engine", "opt.optsmt_nlsat", "opt.elim_01", "opt.enable_", "opt.lns_", "opt.maxlex.", "opt.maxres.",
    "opt.maxsat_engine", "opt.pb.", "opt.pp.", "opt.rc2.",
];
/// The rest of these families only steer Z3's search, or lay out its replies.
const INERT_FAMILIES: [&str; 7] = ["pp.", "model.", "smt.", "sat.", "nlsat.", "rewriter.", "model_evaluator."];

/// What came of setting an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Support {
    /// The replies are now what the option asks for.
    Honoured,
    /// It asks for other replies than it would get.
    Refused,
    Unknown,
}

/// Z3 ignores case, and takes `-` for `_`. A name is known for one of Z3's by a dot, or by Boogie's capitals.
pub(super) fn z3_spelling(name: &str) -> String {
    let is_z3s = name.contains('.') || !name.contains(|letter: char| letter.is_ascii_lowercase());
    if is_z3s { name.to_ascii_lowercase().replace('-', "_") } else { name.into() }
}

/// For an option of Z3's that has no counterpart here.
pub(super) fn foreign_support(name: &str) -> Support {
    let name = z3_spelling(name);
    let is_among = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
    if is_among(&OPTIMIZER_METHODS) {
        Support::Honoured
    } else if is_among(&RESULT_CHANGING) {
        Support::Refused
    } else if is_among(&INERT_FAMILIES) {
        Support::Honoured
    } else {
        Support::Unknown
    }
}
