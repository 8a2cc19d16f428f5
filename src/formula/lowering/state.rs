//! What a lowering keeps from term to term, and the numbering of its variables and flags.

use super::cases::Cases;
use crate::algebra::{Fraction, Map, Set, Signs, Var};
use crate::formula::{Flag, Formula, Formulas, Op, Sort, Symbol, TermId, Terms};

/// What a symbol became.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unknown {
    Real(Var),
    Bool(Flag),
}

/// A partial function whose argument may lie outside its domain, with the variable that is its value there.
pub(super) struct PartialApplication {
    pub function: Op,
    /// For a division, the dividend.
    pub argument: Cases,
    pub is_outside: Formula,
    pub value: Var,
}

/// A variable for a root that depends on bound symbols, or may get no free variable.
#[derive(Clone)]
pub(super) struct LocalRoot {
    /// It holds for just one value of the variable.
    pub definition: Formula,
    /// The local roots in its radicand, at any depth.
    pub inner: Vec<Var>,
}

/// A comparison of an undefined value.
#[derive(Clone)]
pub(super) struct UndefinedComparison {
    pub term: TermId,
    /// With `t / 0 = 0`, the comparison says that the sign of this is one of `signs`.
    pub difference: Fraction,
    pub signs: Signs,
}

#[derive(Default)]
pub(crate) struct Lowering {
    pub formulas: Formulas,
    /// What must hold of the fresh variables.
    pub definitions: Vec<Formula>,
    /// Whether results must be equivalent to their terms, so that only an irrational constant may
    /// get a fresh variable.
    pub(super) is_exact: bool,
    /// Whether the term at hand may use fresh variables.
    pub(super) may_name: bool,
    pub(super) symbols: Map<Symbol, Unknown>,
    /// The variables of the symbols of sort `Int`, and the names of values that are always integers.
    pub integers: Set<Var>,
    pub(super) partial_applications: Vec<PartialApplication>,
    /// The variable for the root of each degree of a radicand.
    pub(super) roots: Map<(u32, Cases), Var>,
    pub(super) local_roots: Map<Var, LocalRoot>,
    /// The partial functions that have made a case undefined.
    pub(super) undefined_functions: Vec<Op>,
    /// By the flag that stands for each.
    pub(super) undefined: Map<Formula, UndefinedComparison>,
    variables: u32,
    flags: u32,
}

impl Lowering {
    pub fn exact() -> Self {
        Self { is_exact: true, ..Self::default() }
    }

    /// A variable that nothing has yet, nor any after it.
    pub fn unused_variable(&self) -> Var {
        Var(self.variables)
    }

    pub(super) fn fresh_variable(&mut self) -> Var {
        self.variables += 1;
        Var(self.variables - 1)
    }

    pub(super) fn fresh_flag(&mut self) -> Flag {
        self.flags += 1;
        Flag(self.flags - 1)
    }

    /// Variables are numbered in the order their symbols are first met.
    pub fn unknown(&mut self, terms: &Terms, term: TermId) -> Unknown {
        let symbol = terms.as_symbol(term).expect("the term is a symbol");
        if let Some(&known) = self.symbols.get(&symbol) {
            return known;
        }
        let unknown = match terms.sort(term) {
            Sort::Real => Unknown::Real(self.fresh_variable()),
            Sort::Int => {
                let var = self.fresh_variable();
                self.integers.insert(var);
                Unknown::Real(var)
            }
            Sort::Bool => Unknown::Bool(self.fresh_flag()),
            Sort::Other(_) => unreachable!("foreign terms are replaced before lowering"),
        };
        self.symbols.insert(symbol, unknown);
        unknown
    }

    /// Makes the real symbols the next variables, in their order, and the Boolean ones the next flags.
    pub fn declare(&mut self, terms: &Terms, symbols: &[TermId]) {
        for &symbol in symbols {
            self.unknown(terms, symbol);
        }
    }
}
