//! `exp`, `sin` and their kin.

mod generated;
mod oracle;
mod problem;
mod results;
mod verdicts;

const DECLARATIONS: &str = "(set-option :rlimit 5000000000)
    (declare-const x Real)(declare-const y Real)(declare-const n Int)(declare-const p Bool)(declare-fun f (Real) Real)";
