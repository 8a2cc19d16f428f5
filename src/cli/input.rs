//! What the subcommands work on: sets given by scripts or by formulas as people write them.
//!
//! A result leaves out each point whose membership depends on the value of a division by zero.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::order::Order;
use crate::algebra::Poly;
use crate::formula::{Features, Op, Sort, TermId, Terms};
use crate::options::Options;
use crate::scheduler::Step;
use crate::smtlib::{self, Interpreter, NO_ANALYSIS, Names, Notation, Reading, parse_infix};
use crate::solver::{Enclosure, Standalone, input_polynomials};

const ONLY_REALS: &str = "a subcommand takes real arithmetic alone: no integers, functions, arrays or data types";

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub(super) struct Source {
    /// An SMT-LIB script, or "-" for standard input
    file: Option<PathBuf>,
    /// A formula such as 'exists x. a*x^2 + b*x + c = 0 and a > 0'
    #[arg(short, long, value_name = "FORMULA", allow_hyphen_values = true)]
    expression: Option<String>,
    /// A script that a program gives in place of the file.
    #[arg(skip)]
    pub text: Option<String>,
}

/// No file, or "-", means standard input.
pub(super) fn open_script(file: Option<&Path>) -> Result<Box<dyn std::io::BufRead>, String> {
    match file.filter(|path| *path != "-") {
        Some(path) => smtlib::open(path),
        None => smtlib::decode(std::io::stdin()).map_err(|error| format!("cannot read standard input: {error}")),
    }
}

/// As [`parse_infix`], with its warnings on stderr.
pub(super) fn read_infix(
    text: &str,
    sort: Sort,
    terms: &mut Terms,
    free: &mut BTreeMap<String, TermId>,
) -> Result<Reading, String> {
    let reading = parse_infix(text, sort, terms, free).map_err(|fault| fault.to_string())?;
    for warning in &reading.warnings {
        _ = writeln!(std::io::stderr(), "warning: {warning}");
    }
    Ok(reading)
}

/// A further set: a script if there is such a file, and otherwise a formula.
pub(super) struct Other<'a> {
    pub text: &'a str,
    pub operation: Operation,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    /// With the main set, before the others.
    Union,
    Intersection,
    Difference,
}

/// Where a set is written.
enum Origin<'a> {
    Script(Option<&'a Path>),
    Text(&'a str),
    Formula(&'a str),
}

impl Source {
    fn origin(&self) -> Origin<'_> {
        match (&self.text, &self.expression) {
            (Some(text), _) => Origin::Text(text),
            (None, Some(text)) => Origin::Formula(text),
            (None, None) => Origin::Script(self.file.as_deref()),
        }
    }
}

impl Other<'_> {
    fn origin(&self) -> Origin<'_> {
        let path = Path::new(self.text);
        let is_file = path.exists() || self.text.ends_with(".smt2");
        if is_file { Origin::Script(Some(path)) } else { Origin::Formula(self.text) }
    }
}

/// A set as it was read: a conjunction, in constants that no other set shares yet.
struct Definition {
    constants: Vec<(String, TermId)>,
    roots: Vec<TermId>,
}

pub(super) fn require_real_arithmetic(terms: &Terms, roots: &[TermId]) -> Result<(), String> {
    if terms.features_of_all(roots).has_any(Features::ANALYTIC) {
        return Err(NO_ANALYSIS.into());
    }
    if roots.iter().all(|&root| terms.is_real_arithmetic(root)) { Ok(()) } else { Err(ONLY_REALS.into()) }
}

impl Definition {
    fn read(origin: Origin, interpreter: &mut Interpreter) -> Result<Self, String> {
        match origin {
            Origin::Formula(text) => {
                let mut free = BTreeMap::new();
                let terms = interpreter.session.terms_mut();
                let Reading { root, first_analytic, .. } = read_infix(text, Sort::Bool, terms, &mut free)?;
                require_real_arithmetic(terms, &[root])
                    .map_err(|cause| first_analytic.map_or(cause, |fault| fault.to_string()))?;
                Ok(Self { constants: free.into_iter().collect(), roots: vec![root] })
            }
            Origin::Script(file) => Self::of_script(open_script(file)?, interpreter),
            Origin::Text(text) => Self::of_script(Box::new(text.as_bytes()), interpreter),
        }
    }

    fn of_script(source: smtlib::Source, interpreter: &mut Interpreter) -> Result<Self, String> {
        let script = interpreter.load(source, false).map_err(|fault| fault.to_string())?;
        let roots = script.question.map_or(script.assertions, |question| vec![question]);
        require_real_arithmetic(interpreter.session.terms(), &roots)?;
        Ok(Self { constants: script.constants, roots })
    }

    /// The roots, with each constant replaced by the one of its name in `shared`. New names are added there.
    fn share_constants(self, shared: &mut Vec<(String, TermId)>, terms: &mut Terms) -> Result<Vec<TermId>, String> {
        let mut roots = self.roots;
        for (name, symbol) in self.constants {
            let Some(&(_, known)) = shared.iter().find(|(known_name, _)| *known_name == name) else {
                shared.push((name, symbol));
                continue;
            };
            if terms.sort(known) != terms.sort(symbol) {
                return Err(format!("{name} has two sorts"));
            }
            for root in &mut roots {
                *root = terms.instantiate(*root, &[symbol], &[known]);
            }
        }
        Ok(roots)
    }
}

#[derive(Clone)]
struct Operand {
    roots: Vec<TermId>,
    is_removed: bool,
}

#[derive(Clone)]
pub(super) struct Input {
    pub names: Names,
    symbols: Vec<TermId>,
    /// The main set, and then the others.
    operands: Vec<Operand>,
}

impl Input {
    /// Results are named in the notation of the main set.
    pub fn read(main: &Source, others: &[Other], interpreter: &mut Interpreter) -> Result<Self, Failure> {
        let Definition { mut constants, roots } = Definition::read(main.origin(), interpreter)?;
        let mut operands = vec![Operand { roots, is_removed: false }];
        for other in others {
            let definition = Definition::read(other.origin(), interpreter)?;
            let roots = definition.share_constants(&mut constants, interpreter.session.terms_mut())?;
            if other.operation == Operation::Union {
                let terms = interpreter.session.terms_mut();
                let sets = [&operands[0].roots, &roots].map(|roots| terms.apply(Op::And, roots));
                operands[0].roots = vec![terms.apply(Op::Or, &sets)];
            } else {
                operands.push(Operand { roots, is_removed: other.operation == Operation::Difference });
            }
        }
        let notation = if main.expression.is_some() { Notation::Infix } else { Notation::SmtLib };
        let constants = constants.iter().map(|(name, term)| (name.as_str(), *term));
        let (names, symbols) = Names::of(constants, interpreter.session.terms(), notation);
        Ok(Self { names, symbols, operands })
    }

    /// As one main set: all that the operands do not leave.
    pub fn complement(self, terms: &mut Terms) -> Self {
        let mut ways = Vec::new();
        for Operand { roots, is_removed } in &self.operands {
            let is_in_set = terms.apply(Op::And, roots);
            ways.push(if *is_removed { is_in_set } else { terms.not(is_in_set) });
        }
        Self { operands: vec![Operand { roots: vec![terms.apply(Op::Or, &ways)], is_removed: false }], ..self }
    }

    /// In increasing order.
    fn subterms(&self, terms: &Terms) -> Vec<TermId> {
        let roots: Vec<TermId> = self.operands.iter().flat_map(|operand| &operand.roots).copied().collect();
        terms.reachable(&roots)
    }

    pub fn has_operator(&self, terms: &Terms, is_wanted: impl Fn(&Op) -> bool) -> bool {
        self.subterms(terms).into_iter().any(|term| is_wanted(terms.op(term)))
    }

    /// The points that an operand lets into the result: those in it, or if it is removed, the rest.
    fn admitted(&self, operand: &Operand, terms: &Terms) -> Step<Enclosure> {
        let enclosure = Enclosure::of(terms, &operand.roots, &self.symbols)?;
        Ok(if operand.is_removed { enclosure.complement() } else { enclosure })
    }

    /// The main set, without the points whose membership depends on a division by zero.
    pub fn main_set(&self, terms: &Terms) -> Step<Standalone> {
        Ok(self.admitted(&self.operands[0], terms)?.inside())
    }

    /// The other sets. Such points are taken to be in one that is removed, so the result lacks them too.
    pub fn other_sets(&self, terms: &Terms) -> Step<Vec<Standalone>> {
        let mut sets = Vec::new();
        for operand in &self.operands[1..] {
            let Standalone { formulas, root } = self.admitted(operand, terms)?.inside();
            sets.push(Standalone { formulas, root: root.negated_if(operand.is_removed) });
        }
        Ok(sets)
    }

    /// What all the operands leave.
    pub fn result(&self, terms: &Terms) -> Step<Enclosure> {
        let mut result = self.admitted(&self.operands[0], terms)?;
        for operand in &self.operands[1..] {
            result = result.intersection(&self.admitted(operand, terms)?);
        }
        Ok(result)
    }

    /// What a full decomposition of the main set keeps sign-invariant.
    pub fn polynomials(&self, terms: &Terms, options: &Options) -> Step<Vec<Poly>> {
        input_polynomials(terms, &self.operands[0].roots, &self.symbols, options)
    }

    /// Checks that the sets are sets of real points, and reads `--order`.
    pub fn order(&self, flag: Option<&str>, terms: &Terms) -> Result<Order, Failure> {
        let used = self.subterms(terms);
        let booleans = self.symbols.iter().filter(|&&symbol| terms.sort(symbol) == Sort::Bool);
        for (symbol, name) in booleans.zip(&self.names.flags) {
            if used.binary_search(symbol).is_ok() {
                return Err(format!("{name} is a Boolean constant, and only real variables can be decomposed").into());
            }
        }
        Ok(Order::parse(flag, &self.names.reals)?)
    }
}
