//! What the subcommands work on: sets given by scripts or by formulas as people write them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::Failure;
use crate::algebra::Var;
use crate::formula::{Sort, TermId, Terms};
use crate::limits::{Options, Step};
use crate::smtlib::{self, Interpreter, Names, Notation, parse_infix};
use crate::solver::{Standalone, automatic_order, explicit};

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub(super) struct Source {
    /// An SMT-LIB script, or "-" for standard input
    file: Option<PathBuf>,
    /// A formula such as 'exists x. a*x^2 + b*x + c = 0 and a > 0'
    #[arg(short, long, value_name = "FORMULA", allow_hyphen_values = true)]
    expression: Option<String>,
}

pub(super) fn source(file: Option<&Path>) -> Result<Box<dyn std::io::BufRead>, String> {
    match file.filter(|path| *path != "-") {
        Some(path) => smtlib::open(path),
        None => smtlib::decode(std::io::stdin()).map_err(|error| format!("cannot read standard input: {error}")),
    }
}

pub(super) struct Input {
    pub names: Names,
    symbols: Vec<TermId>,
    /// For the input and for each other operand, the terms that define its set.
    sets: Vec<Vec<TermId>>,
}

/// How the variables are ordered.
pub(super) enum Order {
    Given(Vec<Var>),
    Automatic,
}

impl Input {
    /// Each of `others` is a script if there is such a file, and otherwise a formula.
    pub fn read(main: &Source, others: &[&str], interpreter: &mut Interpreter) -> Result<Self, Failure> {
        let (mut constants, mut sets) = (Vec::<(String, TermId)>::new(), Vec::new());
        let is_file = |text: &str| Path::new(text).exists() || text.ends_with(".smt2");
        let others =
            others.iter().map(|&text| if is_file(text) { (Some(Path::new(text)), None) } else { (None, Some(text)) });
        for (file, expression) in [(main.file.as_deref(), main.expression.as_deref())].into_iter().chain(others) {
            let (own, mut roots): (Vec<(String, TermId)>, _) = match expression {
                Some(text) => {
                    let mut free = BTreeMap::new();
                    let root = parse_infix(text, interpreter.session.terms_mut(), &mut free)
                        .map_err(|fault| fault.to_string())?;
                    (free.into_iter().collect(), vec![root])
                }
                None => {
                    let script = interpreter.load(source(file)?, false).map_err(|fault| fault.to_string())?;
                    (script.constants, script.question.map_or(script.assertions, |question| vec![question]))
                }
            };
            let terms = interpreter.session.terms_mut();
            for (name, symbol) in own {
                match constants.iter().find(|known| known.0 == name).filter(|_| !sets.is_empty()) {
                    Some(&(_, known)) if terms.sort(known) != terms.sort(symbol) => {
                        return Err(format!("{name} has two sorts").into());
                    }
                    Some(&(_, known)) => {
                        roots.iter_mut().for_each(|root| *root = terms.instantiate(*root, &[symbol], &[known]))
                    }
                    None => constants.push((name, symbol)),
                }
            }
            sets.push(roots);
        }
        let notation = if main.expression.is_some() { Notation::Infix } else { Notation::SmtLib };
        let (names, symbols) = Names::of(
            constants.iter().map(|(name, term)| (name.as_str(), *term)),
            interpreter.session.terms(),
            notation,
        );
        Ok(Self { names, symbols, sets })
    }

    pub fn set(&self, number: usize, terms: &Terms, options: &Options) -> Step<Standalone> {
        explicit(terms, &self.sets[number], &self.symbols, options)
    }

    /// Checks that the sets are sets of real points, and reads `--order`.
    pub fn order(&self, text: Option<&str>, terms: &Terms) -> Result<Order, Failure> {
        let used = terms.reachable(&self.sets.concat());
        let flags = self.symbols.iter().filter(|&&symbol| terms.sort(symbol) == Sort::Bool);
        if let Some((_, name)) = flags.zip(&self.names.flags).find(|flag| used.binary_search(flag.0).is_ok()) {
            return Err(format!("{name} is a Boolean constant, and only real variables can be decomposed").into());
        }
        let names = &self.names.reals;
        let mut order = Vec::new();
        for name in text.filter(|&text| text != "auto").into_iter().flat_map(|text| text.split(',')).map(str::trim) {
            let place = names
                .iter()
                .position(|own| own == name)
                .ok_or_else(|| format!("--order names {name}, but the variables are {}", names.join(", ")))?;
            if !crate::algebra::push_new(&mut order, Var::at(place)) {
                return Err(format!("--order names {name} twice").into());
            }
        }
        match (text, (0..names.len()).find(|&place| !order.contains(&Var::at(place)))) {
            (None, _) => Ok(Order::Given((0..names.len()).map(Var::at).collect())),
            (Some("auto"), _) => Ok(Order::Automatic),
            (_, Some(missing)) => Err(format!("--order leaves out {}", names[missing]).into()),
            _ => Ok(Order::Given(order)),
        }
    }

    /// The sets and the names, with the variables renumbered in the order.
    pub fn ordered_sets(&self, order: Order, terms: &Terms, options: &Options) -> Step<(Vec<Standalone>, Names)> {
        let sets: Vec<Standalone> =
            (0..self.sets.len()).map(|number| self.set(number, terms, options)).collect::<Step<_>>()?;
        let order =
            if let Order::Given(order) = order { order } else { automatic_order(&sets[0], self.names.reals.len()) };
        let names = Names {
            reals: order.iter().map(|var| self.names.reals[var.index()].clone()).collect(),
            ..self.names.clone()
        };
        Ok((sets.into_iter().map(|set| set.reordered(&order)).collect::<Step<_>>()?, names))
    }
}
