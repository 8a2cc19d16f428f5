//! The names of the commands: those of SMT-LIB 2.7, and ten that other solvers have added.

#[rustfmt::skip]
pub(super) const COMMANDS: [&str; 42] = [
    "apply", "assert", "assert-soft", "check-sat", "check-sat-assuming", "check-sat-using", "declare-const",
    "declare-datatype", "declare-datatypes", "declare-fun", "declare-sort", "declare-sort-parameter", "define-const",
    "define-fun", "define-fun-rec", "define-funs-rec", "define-sort", "echo", "eval", "exit", "get-assertions",
    "get-assignment", "get-info", "get-model", "get-objectives", "get-option", "get-proof", "get-qe",
    "get-unsat-assumptions", "get-unsat-core", "get-value", "labels", "maximize", "minimize", "pop", "push", "reset",
    "reset-assertions", "set-info", "set-logic", "set-option", "simplify",
];
