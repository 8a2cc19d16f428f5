//! A decomposition of the plane as SVG: true cells shaded, boundaries as curves, samples as dots.
//!
//! A cell's ends are found exactly over some values of x, and only then rounded and joined by lines.

use std::f64::consts::PI;

use super::ticks::{Tick, ticks};
use crate::algebra::{Cut, Point, Rat, Real, Span, Var};
use crate::cad::{End, LabelledCell};
use crate::scheduler::Step;
use crate::smtlib::Names;

const X: Var = Var(0);
const Y: Var = Var(1);

/// The side of the square that shows the plane, in pixels.
const SIZE: f64 = 560.0;
/// The room for labels around that square.
const BORDER: f64 = 44.0;
/// The side of the whole picture.
const WHOLE: f64 = SIZE + 2.0 * BORDER;
/// More steps give smoother curves, and each isolates roots anew. Not tuned.
const STEPS_PER_CELL: u32 = 60;
/// The first and last steps keep this part of a cell's width from its ends, which may lie outside it.
const INSET: f64 = 1e-6;
/// An axis does not stretch to show a larger value, so that its length stays finite.
const LARGEST_SHOWN: f64 = 1e100;
/// What lies more than so many lengths of an axis outside it, infinity too, is drawn at that distance.
const OVERSHOOT: f64 = 5.0;

const STYLE: &str = "path{fill:none;stroke:#56606b;stroke-width:1.2}\
    .area{fill:#bcd9f5;stroke:none}\
    .wall{stroke:#c9ced4;stroke-width:.8}\
    .true{stroke:#1261b0;stroke-width:2.6}\
    circle{fill:#fff;stroke:#56606b}\
    circle.true{fill:#1261b0;stroke-width:1}\
    text{font:13px sans-serif;fill:#333}";

/// The cells must be in two variables.
pub(crate) fn svg(cells: &[LabelledCell], names: &Names) -> Step<String> {
    let sample_xs = sample_coordinates(cells, X)?;
    let sample_ys = sample_coordinates(cells, Y)?;
    let across = Range::around(&sample_xs);
    let outlines: Vec<Vec<Column>> = cells.iter().map(|cell| outline(cell, across)).collect::<Step<_>>()?;

    // The picture shows every sample, and each cell's floor and ceiling at its middle.
    let mut heights = sample_ys.clone();
    for middle in outlines.iter().filter_map(|columns| columns.get(columns.len() / 2)) {
        heights.extend([middle.y.low, middle.y.high]);
    }
    let view = View { across, up: Range::around(&heights) };

    let mut layers = Layers::default();
    for (index, cell) in cells.iter().enumerate() {
        layers.draw_cell(cell, &outlines[index], view);
        layers.dots += &view.dot(Position { x: sample_xs[index], y: sample_ys[index] }, cell.truth);
    }
    Ok(document(&layers, &(view.axes(names) + &legend())))
}

fn sample_coordinates(cells: &[LabelledCell], var: Var) -> Step<Vec<f64>> {
    cells.iter().map(|cell| cell.sample[var.index()].to_f64()).collect()
}

#[derive(Clone, Copy)]
struct Position {
    x: f64,
    y: f64,
}

#[derive(Clone, Copy)]
struct Range {
    low: f64,
    high: f64,
}

impl Range {
    fn of(span: &Span) -> Step<Self> {
        let at = |cut: &Cut, infinite: f64| cut.value().map_or(Ok(infinite), Real::to_f64);
        Ok(Self { low: at(&span.start, f64::NEG_INFINITY)?, high: at(&span.end, f64::INFINITY)? })
    }

    /// An axis that shows the values, with a margin.
    fn around(values: &[f64]) -> Self {
        let shown = || values.iter().copied().filter(|value| value.abs() < LARGEST_SHOWN);
        let low = shown().reduce(f64::min).unwrap_or(0.0);
        let high = shown().reduce(f64::max).unwrap_or(0.0);
        let margin = if high > low { (high - low) / 10.0 } else { 1.0 + high.abs() };
        Self { low: low - margin, high: high + margin }
    }

    /// From 0 to `SIZE` over the range.
    fn pixels(self, value: f64) -> f64 {
        ((value - self.low) / (self.high - self.low)).clamp(-OVERSHOOT, 1.0 + OVERSHOOT) * SIZE
    }
}

/// The part of a cell over one value of x.
struct Column {
    x: f64,
    y: Range,
}

impl Column {
    fn floor(&self) -> Position {
        Position { x: self.x, y: self.y.low }
    }

    fn ceiling(&self) -> Position {
        Position { x: self.x, y: self.y.high }
    }
}

/// Columns of the cell from left to right; just one if it lies over a point.
fn outline(cell: &LabelledCell, across: Range) -> Step<Vec<Column>> {
    let mut point = Point::default();
    let base = cell.stretches[X.index()].span_over(X, &point)?;
    let ends = Range::of(&base)?;
    let values = match base.as_point()? {
        Some(only) => vec![only.clone()],
        None => steps_between(ends.low.max(across.low), ends.high.min(across.high)),
    };
    let mut columns = Vec::new();
    for value in values {
        // Rounding may have carried the value outside.
        if base.contains(&value)? {
            point.set(X, &value)?;
            let x = value.to_f64()?;
            let span = cell.stretches[Y.index()].span_over(Y, &point)?;
            columns.push(Column { x, y: Range::of(&span)? });
        }
    }
    Ok(columns)
}

/// Chebyshev points, which are closer together near the ends, where curves turn vertical.
fn steps_between(left: f64, right: f64) -> Vec<Real> {
    let value_at = |step: u32| {
        let angle = f64::from(step) / f64::from(STEPS_PER_CELL) * PI;
        let fraction = ((1.0 - angle.cos()) / 2.0).clamp(INSET, 1.0 - INSET);
        Rat::from_f64(left + (right - left) * fraction)
    };
    (0..=STEPS_PER_CELL).filter_map(value_at).map(Real::from).collect()
}

/// The part of the plane that is shown.
#[derive(Clone, Copy)]
struct View {
    across: Range,
    up: Range,
}

impl View {
    /// In SVG, y grows downward.
    fn pixel(self, Position { x, y }: Position) -> Position {
        Position { x: self.across.pixels(x), y: SIZE - self.up.pixels(y) }
    }

    fn path(self, class: &str, positions: impl IntoIterator<Item = Position>) -> String {
        let pixels = positions.into_iter().map(|position| self.pixel(position));
        let steps: Vec<String> = pixels.map(|Position { x, y }| format!("{x:.1} {y:.1}")).collect();
        if steps.len() < 2 {
            return String::new();
        }
        format!("<path class=\"{class}\" d=\"M{}\"/>\n", steps.join("L"))
    }

    fn dot(self, position: Position, truth: bool) -> String {
        let Position { x, y } = self.pixel(position);
        format!("<circle class=\"{truth}\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"2.6\"/>\n")
    }

    /// The ticks and the name of each axis.
    fn axes(self, names: &Names) -> String {
        let bottom = BORDER + SIZE;
        let mut text = String::new();
        for Tick { value, digits } in ticks(self.across.low, self.across.high) {
            let x = BORDER + self.across.pixels(value);
            text += &format!("<path d=\"M{x:.1} {bottom}v4\"/>\n");
            text += &label(x, bottom + 18.0, "middle", &digits);
        }
        for Tick { value, digits } in ticks(self.up.low, self.up.high) {
            let y = bottom - self.up.pixels(value);
            text += &format!("<path d=\"M{BORDER} {y:.1}h-4\"/>\n");
            text += &label(BORDER - 7.0, y + 4.0, "end", &digits);
        }
        text += &label(bottom, bottom + 36.0, "end", &names.reals[X.index()]);
        text + &label(8.0, BORDER - 14.0, "start", &names.reals[Y.index()])
    }
}

/// One row, above the frame.
fn legend() -> String {
    let entries = [
        (r#"<path class="area" d="M0 -10h18v12h-18z"/>"#, "in the set"),
        (r#"<path class="true" d="M0 -4h18"/>"#, "curve in it"),
        (r#"<path d="M0 -4h18"/>"#, "curve outside"),
        (r#"<circle class="true" cx="9" cy="-4" r="2.6"/>"#, "sample in it"),
        (r#"<circle cx="9" cy="-4" r="2.6"/>"#, "sample outside"),
    ];
    let mut text = String::new();
    for ((symbol, meaning), place) in entries.into_iter().zip(0..) {
        let x = BORDER + f64::from(place) * SIZE / 5.0;
        text += &format!("<g transform=\"translate({x} 14)\">{symbol}{}</g>\n", label(22.0, 0.0, "start", meaning));
    }
    text
}

fn label(x: f64, y: f64, anchor: &str, text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(char::is_control, " ");
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{text}</text>\n")
}

/// SVG elements, from the back of the picture to its front.
#[derive(Default)]
struct Layers {
    areas: String,
    false_lines: String,
    true_lines: String,
    dots: String,
}

impl Layers {
    fn draw_cell(&mut self, cell: &LabelledCell, columns: &[Column], view: View) {
        let stretch = &cell.stretches[Y.index()];
        let floor = || columns.iter().map(Column::floor);
        let ceiling = || columns.iter().map(Column::ceiling);
        let lines = if cell.truth { &mut self.true_lines } else { &mut self.false_lines };

        if let [column] = columns {
            let class = if cell.truth { "true" } else { "wall" };
            *lines += &view.path(class, [column.floor(), column.ceiling()]);
        } else if cell.truth && !stretch.is_section() {
            self.areas += &view.path("area", floor().chain(ceiling().rev()));
        }

        let class = if cell.truth { "true" } else { "curve" };
        let is_included = |end: &Option<End>| end.as_ref().is_some_and(|end| end.included);
        if is_included(&stretch.lower) {
            *lines += &view.path(class, floor());
        }
        // A section's ceiling is its floor.
        if is_included(&stretch.upper) && !stretch.is_section() {
            *lines += &view.path(class, ceiling());
        }
    }
}

/// The inner `svg` element clips what lies outside the frame.
fn document(Layers { areas, false_lines, true_lines, dots }: &Layers, labels: &str) -> String {
    let size = format!("width=\"{WHOLE}\" height=\"{WHOLE}\"");
    let frame = format!("x=\"{BORDER}\" y=\"{BORDER}\" width=\"{SIZE}\" height=\"{SIZE}\"");
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"0 0 {WHOLE} {WHOLE}\">\n\
         <style>{STYLE}</style>\n\
         <rect {size} fill=\"#fff\"/>\n\
         <svg {frame}>\n{areas}{false_lines}{true_lines}{dots}</svg>\n\
         <rect {frame} fill=\"none\" stroke=\"#56606b\"/>\n\
         {labels}</svg>\n"
    )
}
