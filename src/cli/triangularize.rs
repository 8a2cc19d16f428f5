//! `cyclad triangularize`.

use super::failure::Failure;
use super::input::{Input, Operation, Other, Source};
use super::notes::{self, Space};
use super::order::Permutation;
use super::progress;
use crate::algebra::Signs;
use crate::export::points::solutions_text;
use crate::export::triangular::{self, TriangularRecord};
use crate::options::Options;
use crate::scheduler::Step;
use crate::smtlib::{Interpreter, Names, RealFormat};
use crate::solver::Standalone;
use crate::triangular::{
    System, Variant, complex_components, difference, distinct_points, intersection, real_triangularize,
    remove_redundant_components, systems_of,
};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// One term that is equivalent to the input
    Smt2,
}

impl From<Format> for triangular::Format {
    fn from(format: Format) -> Self {
        match format {
            Format::Text => Self::Text,
            Format::Json => Self::Json,
            Format::Smt2 => Self::Term,
        }
    }
}

#[derive(Clone, Copy, clap::Args)]
struct Choices {
    /// Compute the components of the largest dimension, and defer the rest
    #[arg(long)]
    lazy: bool,
    /// Keep every condition strict
    #[arg(long)]
    no_relax: bool,
    /// Drop each component that lies in another
    #[arg(long)]
    irredundant: bool,
    /// Decompose the complex solutions of equations and inequations
    #[arg(long, conflicts_with_all = ["lazy", "irredundant", "solutions"])]
    complex: bool,
    /// List the real solutions, if there are finitely many
    #[arg(long, conflicts_with = "lazy")]
    solutions: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    choices: Choices,
    /// Add what is in this script or formula
    #[arg(long, value_name = "OTHER", allow_hyphen_values = true)]
    union: Option<String>,
    /// Keep what is also in this script or formula
    #[arg(long, value_name = "OTHER", allow_hyphen_values = true)]
    intersect: Option<String>,
    /// Take away what is in this script or formula
    #[arg(long, value_name = "OTHER", allow_hyphen_values = true)]
    minus: Option<String>,
    /// Decompose all other points, after the operations above
    #[arg(long)]
    complement: bool,
    /// The variables, smallest first, or "auto" [default: as declared]
    #[arg(long, value_name = "X,Y,Z")]
    order: Option<String>,
}

pub(super) fn run(arguments: &Arguments, interpreter: &mut Interpreter) -> Result<String, Failure> {
    let operands = [
        (&arguments.union, Operation::Union),
        (&arguments.intersect, Operation::Intersection),
        (&arguments.minus, Operation::Difference),
    ];
    let others: Vec<Other> =
        operands.iter().filter_map(|&(text, operation)| Some(Other { text: text.as_deref()?, operation })).collect();
    let mut input = Input::read(&arguments.source, &others, interpreter)?;
    if arguments.complement {
        input = input.complement(interpreter.session.terms_mut());
    }
    let order = input.order(arguments.order.as_deref(), interpreter.session.terms())?;
    let request = Request {
        choices: arguments.choices,
        removes_last_set: arguments.minus.is_some() && !arguments.complement,
        real_format: interpreter.settings.real_format,
    };

    let question = input.clone();
    let outcome = progress::run(&interpreter.session, move |terms, options| {
        let mut sets = vec![question.main_set(terms)?];
        sets.extend(question.other_sets(terms)?);
        let permutation = order.permutation(&question.names, &sets[0]);
        match request.combine(sets, &permutation, options)? {
            Err(refusal) => Ok(Err(refusal)),
            Ok(systems) if request.choices.complex => request.decompose_complex(&systems, permutation.names),
            Ok(systems) => request.decompose_real(&systems, permutation.names),
        }
    })?;

    let text = outcome.map_err(|Refusal(cause)| Failure::Error(cause.into()))?;
    notes::mention_left_out_points(input, Space::complex_if(request.choices.complex), &interpreter.session);
    Ok(text)
}

/// Why the flags do not suit the input, where that shows only once the work has begun.
struct Refusal(&'static str);

type Outcome<T> = Step<Result<T, Refusal>>;

fn refuse<T>(cause: &'static str) -> Outcome<T> {
    Ok(Err(Refusal(cause)))
}

/// What the flags ask for.
#[derive(Clone, Copy)]
struct Request {
    choices: Choices,
    removes_last_set: bool,
    real_format: RealFormat,
}

impl Request {
    /// Systems whose union is the intersection of the sets, or that of all but the last, less the last.
    fn combine(&self, sets: Vec<Standalone>, permutation: &Permutation, options: &Options) -> Outcome<Vec<System>> {
        let last = sets.len() - 1;
        let mut systems = vec![System::default()];
        for (index, set) in sets.into_iter().enumerate() {
            let set = permutation.of_set(set)?;
            if self.choices.complex && set.formulas.has_quantifier(set.root) {
                return refuse("--complex takes no quantifiers and no irrational constants");
            }
            let Standalone { formulas, root } = set.without_quantifiers(options)?;
            let is_removed = self.removes_last_set && index == last;
            // `difference` is for sets of real points, so a complex set is removed by negating its formula.
            systems = if is_removed && !self.choices.complex {
                difference(&systems, &systems_of(&formulas, root)?)?
            } else {
                intersection(&systems, &systems_of(&formulas, root.negated_if(is_removed))?)?
            };
        }
        Ok(Ok(systems))
    }

    fn decompose_complex(&self, systems: &[System], names: Names) -> Outcome<String> {
        if systems.iter().flat_map(System::inequalities).any(|constraint| constraint.signs != Signs::NE) {
            return refuse("complex numbers have no order: --complex takes only equations and inequations");
        }
        let components = systems.iter().map(complex_components).collect::<Step<Vec<_>>>()?.concat();
        let mut record = TriangularRecord::new(names, self.choices.format.into());
        for component in components {
            record.add_complex(&component.chain, &component.nonzero);
        }
        Ok(Ok(record.write()))
    }

    fn decompose_real(&self, systems: &[System], names: Names) -> Outcome<String> {
        let Choices { lazy, no_relax, irredundant, solutions, format, .. } = self.choices;
        let mut decomposition = real_triangularize(systems, Variant { is_lazy: lazy, relaxes: !no_relax })?;
        if irredundant {
            remove_redundant_components(&mut decomposition.components)?;
        }
        let mut record = TriangularRecord::new(names.clone(), format.into());
        if solutions {
            let Some(points) = distinct_points(&decomposition.components, names.reals.len())? else {
                return refuse(
                    "there are infinitely many real solutions; leave out --solutions to see their components",
                );
            };
            if format == Format::Text {
                return Ok(Ok(solutions_text(&points, &names, self.real_format)?));
            }
            record.set_solutions(&points, self.real_format)?;
        }
        record.add_real(&decomposition)?;
        Ok(Ok(record.write()))
    }
}
