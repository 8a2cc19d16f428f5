//! `cyclad triangularize`.

use serde_json::{Value, json};

use super::cad::{point_json, point_text};
use super::input::{Input, Other, Source};
use super::notes::{self, Space};
use super::{Failure, progress};
use crate::algebra::{Poly, Real, Signs, Var};
use crate::formula::Constraint;
use crate::scheduler::{Step, bounded};
use crate::smtlib::{Interpreter, Names, Notation, RealFormat};
use crate::triangular::{
    Component, RealDecomposition, System, Variant, complex_components, difference, intersection, real_triangularize,
    remove_redundant_components, systems_of,
};

/// The effective border is only shown, so it is left out where it would be costly.
const EFFECTIVE_BORDER_WORK: u64 = 5_000_000;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// One term that is equivalent to the input
    Smt2,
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
    source: Source,
    #[command(flatten)]
    choices: Choices,
    /// Keep what is also in this script or formula
    #[arg(long, value_name = "OTHER", allow_hyphen_values = true)]
    intersect: Option<String>,
    /// Take away what is in this script or formula
    #[arg(long, value_name = "OTHER", allow_hyphen_values = true)]
    minus: Option<String>,
    /// The variables, smallest first, or "auto" [default: as declared]
    #[arg(long, value_name = "X,Y,Z")]
    order: Option<String>,
}

pub(super) fn run(arguments: &Arguments, interpreter: &mut Interpreter) -> Result<String, Failure> {
    let kept = arguments.intersect.as_deref().map(|text| Other { text, is_removed: false });
    let removed = arguments.minus.as_deref().map(|text| Other { text, is_removed: true });
    let others: Vec<Other> = kept.into_iter().chain(removed).collect();
    let input = Input::read(&arguments.source, &others, interpreter)?;
    let order = input.order(arguments.order.as_deref(), interpreter.session.terms())?;
    let (choices, subtracts, real_format) =
        (arguments.choices, arguments.minus.is_some(), interpreter.settings.real_format);
    let question = input.clone();
    let text = progress::run(&interpreter.session, move |terms, options| {
        let mut sets = vec![question.main_set(terms)?];
        sets.extend(question.other_sets(terms)?);
        let arrangement = question.arrange(order, &sets[0]);
        let (last, mut systems) = (sets.len() - 1, vec![System::default()]);
        for (number, set) in sets.into_iter().enumerate() {
            let set = arrangement.of_set(set)?;
            if choices.complex && set.formulas.has_quantifier(set.root) {
                return Ok(Err("--complex takes no quantifiers and no irrational constants"));
            }
            let (set, is_removed) = (set.without_quantifiers(options)?, subtracts && number == last);
            let own = systems_of(&set.formulas, set.root.negated_if(is_removed && choices.complex))?;
            systems = if is_removed && !choices.complex {
                difference(&systems, &own)?
            } else {
                intersection(&systems, &own)?
            };
        }
        let names = arrangement.names;
        let names = if choices.format == Format::Smt2 { names.with_notation(Notation::SmtLib) } else { names };
        let writer = Writer { names, format: choices.format, real_format };
        if choices.complex {
            return writer.complex(&systems);
        }
        let mut decomposition =
            real_triangularize(&systems, Variant { is_lazy: choices.lazy, relaxes: !choices.no_relax })?;
        if choices.irredundant {
            remove_redundant_components(&mut decomposition.components)?;
        }
        writer.real(&decomposition, choices.solutions)
    })?;
    let text = text.map_err(|cause| Failure::Error(cause.into()))?;
    notes::mention_left_out_points(input, Space::complex_if(choices.complex), &interpreter.session);
    Ok(text)
}

type Written = Step<Result<String, &'static str>>;

struct Writer {
    names: Names,
    format: Format,
    real_format: RealFormat,
}

/// Every point of some components without free variables, once, in lexicographic order.
fn distinct_points(components: &[Component], dimension: usize) -> Step<Vec<Vec<Real>>> {
    let mut points: Vec<Vec<Real>> = Vec::new();
    for point in components.iter().map(Component::points).collect::<Step<Vec<_>>>()?.concat() {
        let point: Vec<Real> = (0..dimension).map(|index| point.value(Var::at(index)).clone()).collect();
        let compare = |other: &Vec<Real>| {
            other.iter().zip(&point).try_fold(std::cmp::Ordering::Equal, |order, (a, b)| {
                if order.is_eq() { a.compare(b) } else { Ok(order) }
            })
        };
        let orders: Vec<_> = points.iter().map(compare).collect::<Step<_>>()?;
        if !orders.iter().any(|order| order.is_eq()) {
            points.insert(orders.partition_point(|order| order.is_lt()), point);
        }
    }
    Ok(points)
}

impl Writer {
    fn constraints(&self, constraints: &[Constraint]) -> Vec<String> {
        constraints.iter().map(|own| self.names.constraint(own)).collect()
    }

    fn all(&self, polys: &[Poly], signs: Signs) -> Vec<String> {
        polys.iter().map(|poly| self.names.constraint(&Constraint::new(poly, signs))).collect()
    }

    fn polys(&self, polys: &[Poly]) -> Vec<String> {
        polys.iter().map(|poly| self.names.poly(poly)).collect()
    }

    fn component(&self, component: &Component) -> Step<(Value, String)> {
        let condition = self.names.join(
            false,
            component.condition.iter().map(|cube| self.names.join(true, self.constraints(cube))).collect(),
        );
        let (equations, inequalities) =
            (self.all(component.chain.polys(), Signs::EQ), self.constraints(&component.inequalities));
        let term = self.names.join(
            true,
            [condition.clone()]
                .into_iter()
                .filter(|text| text != "true")
                .chain(equations.clone())
                .chain(inequalities.clone())
                .collect(),
        );
        let effective = if self.format == Format::Smt2 {
            None
        } else {
            bounded(EFFECTIVE_BORDER_WORK, || component.effective_border())?
        };
        let entry = json!({
            "dimension": self.names.reals.len() - equations.len(), "condition": condition, "equations": equations, "inequalities": inequalities,
            "border": self.polys(&component.border), "effective_border": effective.map(|polys| self.polys(&polys)),
        });
        Ok((entry, term))
    }

    fn real(&self, RealDecomposition { components, deferred }: &RealDecomposition, lists_solutions: bool) -> Written {
        let dimension = self.names.reals.len();
        if lists_solutions && components.iter().any(|component| component.chain.height() < dimension) {
            return Ok(Err("there are infinitely many real solutions; leave out --solutions to see their components"));
        }
        let points = lists_solutions.then(|| distinct_points(components, dimension)).transpose()?;
        if let Some(points) = points.as_ref().filter(|_| self.format == Format::Text) {
            let lines: String = points
                .iter()
                .map(|point| Ok(point_text(point, &self.names, self.real_format)? + "\n"))
                .collect::<Step<_>>()?;
            return Ok(Ok(format!("{lines}real solutions: {}", points.len())));
        }
        let solutions = points
            .map(|points| points.iter().map(|point| point_json(point, &self.names, self.real_format)).collect())
            .transpose()?;
        let components = components.iter().map(|component| self.component(component)).collect::<Step<_>>()?;
        Ok(Ok(self.write(
            components,
            deferred.iter().map(|system| self.names.join(true, self.constraints(&system.0))).collect(),
            solutions,
        )))
    }

    fn complex(&self, systems: &[System]) -> Written {
        if systems.iter().flat_map(System::inequalities).any(|own| own.signs != Signs::NE) {
            return Ok(Err("complex numbers have no order: --complex takes only equations and inequations"));
        }
        let mut components = Vec::new();
        for system in systems.iter().map(complex_components).collect::<Step<Vec<_>>>()?.concat() {
            let (equations, inequations) =
                (self.all(system.chain.polys(), Signs::EQ), self.all(&system.nonzero, Signs::NE));
            let term = self.names.join(true, [&equations[..], &inequations].concat());
            components.push((json!({"dimension": self.names.reals.len() - equations.len(), "equations": equations, "inequations": inequations}), term));
        }
        Ok(Ok(self.write(components, Vec::new(), None)))
    }

    /// Each component comes as its fields and as one term.
    fn write(&self, components: Vec<(Value, String)>, deferred: Vec<String>, solutions: Option<Value>) -> String {
        let (entries, terms): (Vec<Value>, Vec<String>) = components.into_iter().unzip();
        if self.format == Format::Smt2 {
            return self.names.join(false, [terms, deferred].concat());
        }
        if self.format == Format::Json {
            let mut document =
                json!({"version": 1, "variables": self.names.reals, "components": entries, "deferred": deferred});
            solutions.into_iter().for_each(|solutions| document["solutions"] = solutions);
            return document.to_string();
        }
        let mut text = format!(
            "variables: {}\n",
            self.names.reals.iter().map(|name| self.names.symbol(name)).collect::<Vec<_>>().join(" < ")
        );
        for (number, entry) in entries.iter().enumerate() {
            text += &format!("component {}, of dimension {}\n", number + 1, entry["dimension"]);
            for (field, value) in entry.as_object().into_iter().flatten() {
                let items: Vec<&str> = value
                    .as_array()
                    .map_or(std::slice::from_ref(value), Vec::as_slice)
                    .iter()
                    .filter_map(Value::as_str)
                    .collect();
                if !matches!(items[..], [] | ["true"]) {
                    text += &format!("  {}: {}\n", field.replace('_', " "), items.join(", "));
                }
            }
        }
        deferred.iter().for_each(|system| text += &format!("deferred: {system}\n"));
        text + &format!("components: {}; deferred: {}", entries.len(), deferred.len())
    }
}
