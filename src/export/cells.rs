//! The cells of a real decomposition, as text or JSON.

use serde_json::{Value, json};

use super::head::{json_head, text_head};
use super::points::{PointRecord, point_text};
use crate::cad::{End, LabelledCell, Stretch};
use crate::scheduler::Step;
use crate::smtlib::{Names, RealFormat};

/// `built` counts all the cells of the decomposition, of which `cells` may be a part.
pub(crate) fn text(cells: &[LabelledCell], built: u64, names: &Names, format: RealFormat) -> Step<String> {
    let mut text = text_head(names);
    for cell in cells {
        let index: Vec<String> = cell.index.iter().map(usize::to_string).collect();
        text += &format!("cell ({}): {}\n", index.join(", "), cell.truth);
        text += &format!("  bounds: {}\n", names.bounds(&cell.stretches));
        text += &format!("  sample: {}\n", point_text(&cell.sample, names, format)?);
    }
    let true_cells = cells.iter().filter(|cell| cell.truth).count();
    Ok(text + &format!("cells built: {built}; true cells listed: {true_cells}"))
}

/// As [`text`], for programs to read.
pub(crate) fn json(cells: &[LabelledCell], built: u64, names: &Names, format: RealFormat) -> Step<String> {
    let mut document = json_head(names);
    document["cell_count"] = built.into();
    document["cells"] = cells.iter().map(|cell| cell_json(cell, names, format)).collect::<Step<_>>()?;
    Ok(document.to_string())
}

fn cell_json(cell: &LabelledCell, names: &Names, format: RealFormat) -> Step<Value> {
    let stretches = names.reals.iter().zip(&cell.stretches);
    let bounds: Value = stretches.map(|(variable, stretch)| stretch_json(variable, stretch, names)).collect();
    let sample = PointRecord::new(&cell.sample, names, format)?;
    Ok(json!({"index": cell.index, "truth": cell.truth, "bounds": bounds, "sample": sample.json()}))
}

/// An infinite end is `null`.
fn stretch_json(variable: &str, stretch: &Stretch, names: &Names) -> Value {
    let lower = stretch.lower.as_ref().map(|end| end_json(end, names));
    let upper = stretch.upper.as_ref().map(|end| end_json(end, names));
    json!({"variable": variable, "lower": lower, "upper": upper})
}

fn end_json(End { boundary, included }: &End, names: &Names) -> Value {
    json!({"polynomial": names.poly(&boundary.poly), "root": boundary.index, "included": included})
}
