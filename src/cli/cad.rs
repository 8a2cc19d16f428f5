//! `cyclad cad`.

use std::path::PathBuf;

use super::failure::Failure;
use super::input::{Input, Source};
use super::notes::{self, Space};
use super::progress;
use crate::export::tree::TreeRecord;
use crate::export::{cells, plot};
use crate::scheduler::Step;
use crate::smtlib::{Interpreter, Names, RealFormat};
use crate::solver::{Decomposer, Decomposition, Method};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// Graphviz, for the complex tree
    Dot,
    /// The picture of --plot
    Svg,
}

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    pub source: Source,
    #[arg(long, value_enum, default_value = "incremental")]
    method: Method,
    /// Give the whole sign-invariant decomposition of the input's polynomials
    #[arg(long)]
    full: bool,
    /// Give the complex tree in place of the real cells
    #[arg(long)]
    complex: bool,
    /// The variables, smallest first, or "auto" [default: as declared]
    #[arg(long, value_name = "X,Y,Z")]
    order: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Print only the number of cells built, true or false
    #[arg(long)]
    count: bool,
    /// Draw a decomposition of the plane
    #[arg(long, value_name = "OUT.svg", conflicts_with = "complex")]
    plot: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments, interpreter: &mut Interpreter) -> Result<String, Failure> {
    let request = Request::new(arguments, interpreter.settings.real_format);
    let input = Input::read(&arguments.source, &[], interpreter)?;
    let order = input.order(arguments.order.as_deref(), interpreter.session.terms())?;
    let dimension = input.names.reals.len();
    request.check(dimension)?;

    let question = input.clone();
    let output = progress::run(&interpreter.session, move |terms, options| {
        let set = question.main_set(terms)?;
        let permutation = order.permutation(&question.names, &set);
        let polys = if request.is_full { Some(question.polynomials(terms, options)?) } else { None };
        let mut decomposer = Decomposer {
            set: permutation.of_set(set)?,
            dimension,
            method: request.method,
            invariant: polys.map(|polys| polys.iter().map(|poly| permutation.of_poly(poly)).collect()),
            options: options.clone(),
        };
        match request.space {
            Space::Real => request.real_cells(&mut decomposer, &permutation.names),
            Space::Complex => request.complex_tree(&mut decomposer, &permutation.names),
        }
    })?;

    if let (Some(path), Some(svg)) = (&arguments.plot, output.svg) {
        std::fs::write(path, svg).map_err(|error| Failure::cannot_write(path, &error))?;
    }
    notes::mention_left_out_points(input, request.space, &interpreter.session);
    Ok(output.text)
}

/// What the flags ask for.
#[derive(Clone, Copy)]
struct Request {
    space: Space,
    method: Method,
    is_full: bool,
    only_counts: bool,
    plots: bool,
    format: Format,
    real_format: RealFormat,
}

struct Output {
    text: String,
    svg: Option<String>,
}

impl Request {
    fn new(arguments: &Arguments, real_format: RealFormat) -> Self {
        Self {
            space: Space::complex_if(arguments.complex || arguments.format == Format::Dot),
            method: arguments.method,
            is_full: arguments.full,
            only_counts: arguments.count,
            plots: arguments.plot.is_some() || arguments.format == Format::Svg,
            format: arguments.format,
            real_format,
        }
    }

    fn check(&self, dimension: usize) -> Result<(), String> {
        if self.space == Space::Complex && (self.method == Method::Local || self.plots) {
            return Err("the complex tree goes with neither --method local nor --plot".into());
        }
        if self.plots && dimension != 2 {
            return Err(format!("--plot needs two variables, not {dimension}"));
        }
        Ok(())
    }

    fn complex_tree(&self, decomposer: &mut Decomposer, names: &Names) -> Step<Output> {
        let tree = decomposer.tree()?;
        if self.only_counts {
            return Ok(Output { text: tree.count_paths(names.reals.len())?.to_string(), svg: None });
        }
        let record = TreeRecord::new(&tree, names)?;
        let text = match self.format {
            Format::Text => record.text(),
            Format::Json => record.json(),
            Format::Dot => record.dot(),
            Format::Svg => unreachable!("the request has been checked"),
        };
        Ok(Output { text, svg: None })
    }

    fn real_cells(&self, decomposer: &mut Decomposer, names: &Names) -> Step<Output> {
        if self.only_counts && !self.plots {
            return Ok(Output { text: decomposer.count()?.to_string(), svg: None });
        }
        let Decomposition { mut cells, built } = decomposer.cells()?;
        let svg = if self.plots { Some(plot::svg(&cells, names)?) } else { None };
        if !self.is_full {
            cells.retain(|cell| cell.truth);
        }
        let text = if self.only_counts {
            built.to_string()
        } else if let Some(svg) = svg.as_ref().filter(|_| self.format == Format::Svg) {
            svg.clone()
        } else if self.format == Format::Json {
            cells::json(&cells, built, names, self.real_format)?
        } else {
            cells::text(&cells, built, names, self.real_format)?
        };
        Ok(Output { text, svg })
    }
}
