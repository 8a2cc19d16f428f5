//! `cyclad cad`.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::input::{Input, Source};
use super::notes::{self, Space};
use super::{Failure, plot, progress, tree};
use crate::algebra::Real;
use crate::cad::{End, LabelledCell};
use crate::scheduler::Step;
use crate::smtlib::{Interpreter, Names, RealFormat};
use crate::solver::{Decomposer, Decomposition, Method};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    /// Graphviz, for the complex tree
    Dot,
}

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    source: Source,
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
    let &Arguments { method, full: is_full, format, count, .. } = arguments;
    let (is_complex, plots) = (arguments.complex || format == Format::Dot, arguments.plot.is_some());
    let input = Input::read(&arguments.source, &[], interpreter)?;
    let (order, dimension) =
        (input.order(arguments.order.as_deref(), interpreter.session.terms())?, input.names.reals.len());
    if is_complex && (method == Method::Local || plots) {
        return Err(Failure::Error("the complex tree goes with neither --method local nor --plot".into()));
    }
    if plots && dimension != 2 {
        return Err(format!("--plot needs two variables, not {dimension}").into());
    }
    let real_format = interpreter.settings.real_format;
    let question = input.clone();
    let (text, picture) = progress::run(&interpreter.session, move |terms, options| {
        let set = question.main_set(terms)?;
        let arrangement = question.arrange(order, &set);
        let polys = is_full.then(|| question.polynomials(terms, options)).transpose()?;
        let mut decomposer = Decomposer {
            set: arrangement.of_set(set)?,
            dimension,
            method,
            invariant: polys.map(|polys| polys.iter().map(|poly| arrangement.of_poly(poly)).collect()),
            options: options.clone(),
        };
        let names = arrangement.names;
        if is_complex {
            let tree = decomposer.tree()?;
            return Ok((
                if count { tree.count_paths(dimension)?.to_string() } else { tree::write(&tree, &names, format)? },
                None,
            ));
        }
        if count && !plots {
            return Ok((decomposer.count()?.to_string(), None));
        }
        let Decomposition { mut cells, built } = decomposer.cells()?;
        let picture = plots.then(|| plot::draw(&cells, &names)).transpose()?;
        cells.retain(|cell| is_full || cell.truth);
        let text = match format {
            _ if count => built.to_string(),
            Format::Json => as_json(&cells, built, &names, real_format)?,
            _ => as_text(&cells, built, &names, real_format)?,
        };
        Ok((text, picture))
    })?;
    if let Some((path, picture)) = arguments.plot.as_ref().zip(picture) {
        std::fs::write(path, picture).map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    notes::mention_left_out_points(input, Space::complex_if(is_complex), &interpreter.session);
    Ok(text)
}

pub(super) fn point_text(point: &[Real], names: &Names, format: RealFormat) -> Step<String> {
    let coordinate =
        |(name, value): (&String, &Real)| Ok(format!("{} = {}", names.symbol(name), names.number(value, format)?));
    Ok(names.reals.iter().zip(point).map(coordinate).collect::<Step<Vec<_>>>()?.join(", "))
}

pub(super) fn point_json(point: &[Real], names: &Names, format: RealFormat) -> Step<Value> {
    let coordinate = |(name, value): (&String, &Real)| {
        Ok(json!({"variable": name, "exact": names.number(value, format)?, "approximation": value.to_f64()?}))
    };
    names.reals.iter().zip(point).map(coordinate).collect()
}

fn as_text(cells: &[LabelledCell], built: u64, names: &Names, format: RealFormat) -> Step<String> {
    let mut text =
        format!("variables: {}\n", names.reals.iter().map(|name| names.symbol(name)).collect::<Vec<_>>().join(" < "));
    for cell in cells {
        let index: Vec<String> = cell.index.iter().map(usize::to_string).collect();
        text += &format!("cell ({}): {}\n", index.join(", "), cell.truth);
        text += &format!(
            "  bounds: {}\n  sample: {}\n",
            names.bounds(&cell.stretches),
            point_text(&cell.sample, names, format)?
        );
    }
    Ok(text + &format!("cells built: {built}; true cells listed: {}", cells.iter().filter(|cell| cell.truth).count()))
}

fn as_json(cells: &[LabelledCell], built: u64, names: &Names, format: RealFormat) -> Step<String> {
    let end = |end: &Option<End>| {
        end.as_ref().map(|end| json!({"polynomial": names.poly(&end.boundary.poly), "root": end.boundary.index, "included": end.included}))
    };
    let entry = |cell: &LabelledCell| {
        let bounds: Value = names
            .reals
            .iter()
            .zip(&cell.stretches)
            .map(|(name, own)| json!({"variable": name, "lower": end(&own.lower), "upper": end(&own.upper)}))
            .collect();
        Ok(
            json!({"index": cell.index, "truth": cell.truth, "bounds": bounds, "sample": point_json(&cell.sample, names, format)?}),
        )
    };
    let cells: Value = cells.iter().map(entry).collect::<Step<_>>()?;
    Ok(json!({"version": 1, "variables": names.reals, "cell_count": built, "cells": cells}).to_string())
}
