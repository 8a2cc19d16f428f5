//! What the subcommands work on: sets given by scripts or by formulas as people write them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::Failure;
use crate::algebra::{Poly, Var};
use crate::formula::{Op, Sort, TermId, Terms};
use crate::options::Options;
use crate::scheduler::Step;
use crate::smtlib::{self, Interpreter, Names, Notation, parse_infix};
use crate::solver::{Enclosure, Standalone, automatic_order, input_polynomials};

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

/// A further set: a script if there is such a file, and otherwise a formula.
pub(super) struct Other<'a> {
    pub text: &'a str,
    pub is_removed: bool,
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

/// The variables in the order that was chosen, smallest first.
pub(super) struct Arrangement {
    pub names: Names,
    /// The new number of each variable.
    places: Vec<Var>,
}

impl Arrangement {
    /// Bound variables come after the named ones, and keep their numbers.
    fn place(&self, var: Var) -> Var {
        self.places.get(var.index()).copied().unwrap_or(var)
    }

    pub fn of_set(&self, set: Standalone) -> Step<Standalone> {
        set.renamed(|var| self.place(var))
    }

    pub fn of_poly(&self, poly: &Poly) -> Poly {
        poly.rename(|var| self.place(var))
    }
}

/// How the variables are ordered.
pub(super) enum Order {
    Given(Vec<Var>),
    Automatic,
}

impl Input {
    pub fn read(main: &Source, others: &[Other], interpreter: &mut Interpreter) -> Result<Self, Failure> {
        let mut constants = Vec::<(String, TermId)>::new();
        let mut operands = Vec::new();
        let mut sources = vec![(main.file.as_deref(), main.expression.as_deref(), false)];
        for &Other { text, is_removed } in others {
            let is_file = Path::new(text).exists() || text.ends_with(".smt2");
            sources.push((is_file.then_some(Path::new(text)), (!is_file).then_some(text), is_removed));
        }
        for (file, expression, is_removed) in sources {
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
                match constants.iter().find(|known| known.0 == name).filter(|_| !operands.is_empty()) {
                    Some(&(_, known)) if terms.sort(known) != terms.sort(symbol) => {
                        return Err(format!("{name} has two sorts").into());
                    }
                    Some(&(_, known)) => {
                        roots.iter_mut().for_each(|root| *root = terms.instantiate(*root, &[symbol], &[known]))
                    }
                    None => constants.push((name, symbol)),
                }
            }
            operands.push(Operand { roots, is_removed });
        }
        let notation = if main.expression.is_some() { Notation::Infix } else { Notation::SmtLib };
        let (names, symbols) = Names::of(
            constants.iter().map(|(name, term)| (name.as_str(), *term)),
            interpreter.session.terms(),
            notation,
        );
        Ok(Self { names, symbols, operands })
    }

    fn subterms(&self, terms: &Terms) -> Vec<TermId> {
        let roots: Vec<TermId> = self.operands.iter().flat_map(|operand| &operand.roots).copied().collect();
        terms.reachable(&roots)
    }

    pub fn has_division(&self, terms: &Terms) -> bool {
        self.subterms(terms).into_iter().any(|term| *terms.op(term) == Op::Divide)
    }

    /// The points that an operand lets into the result: its own, or for one that is removed, the rest.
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
    pub fn order(&self, text: Option<&str>, terms: &Terms) -> Result<Order, Failure> {
        let used = self.subterms(terms);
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

    /// An automatic order is the one that suits `set`.
    pub fn arrange(&self, order: Order, set: &Standalone) -> Arrangement {
        let order = match order {
            Order::Given(order) => order,
            Order::Automatic => automatic_order(set, self.names.reals.len()),
        };
        let mut places = vec![Var(0); order.len()];
        for (place, var) in order.iter().enumerate() {
            places[var.index()] = Var::at(place);
        }
        let reals = order.iter().map(|var| self.names.reals[var.index()].clone()).collect();
        Arrangement { names: Names { reals, ..self.names.clone() }, places }
    }
}
