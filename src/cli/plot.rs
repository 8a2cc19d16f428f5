//! A decomposition of the plane as SVG: true cells shaded, boundaries as curves, samples as dots.

use crate::algebra::{Cut, Point, Rat, Real, Span, Var};
use crate::cad::LabelledCell;
use crate::scheduler::Step;
use crate::smtlib::Names;

const SIZE: f64 = 560.0;
const BORDER: f64 = 44.0;
const STEPS_PER_CELL: u32 = 60;
const STYLE: &str = "path{fill:none;stroke:#56606b;stroke-width:1.2}.area{fill:#bcd9f5;stroke:none}.wall{stroke:#c9ced4;stroke-width:.8}\
    .true{stroke:#1261b0;stroke-width:2.6}circle{fill:#fff;stroke:#56606b}circle.true{fill:#1261b0;stroke-width:1}text{font:13px sans-serif;fill:#333}";

#[derive(Clone, Copy)]
struct Axis {
    low: f64,
    high: f64,
}

impl Axis {
    fn around(values: &[f64]) -> Self {
        let finite = || values.iter().copied().filter(|value| value.abs() < 1e100);
        let (low, high) = (finite().reduce(f64::min).unwrap_or(0.0), finite().reduce(f64::max).unwrap_or(0.0));
        let margin = if high > low { (high - low) / 10.0 } else { 1.0 + high.abs() };
        Self { low: low - margin, high: high + margin }
    }

    /// From 0 to `SIZE` over the axis; what lies far outside is brought nearer.
    fn place(self, value: f64) -> f64 {
        ((value - self.low) / (self.high - self.low)).clamp(-5.0, 6.0) * SIZE
    }
}

fn ends(span: &Span) -> Step<[f64; 2]> {
    let at = |cut: &Cut, infinite: f64| cut.value().map_or(Ok(infinite), Real::to_f64);
    Ok([at(&span.start, f64::NEG_INFINITY)?, at(&span.end, f64::INFINITY)?])
}

/// The cell's floor and ceiling over some values of the first variable, closer together near the
/// ends, where curves turn vertical.
fn outline(cell: &LabelledCell, across: Axis) -> Step<Vec<(f64, [f64; 2])>> {
    let (mut point, mut columns) = (Point::default(), Vec::new());
    let base = cell.stretches[0].span_over(Var(0), &point)?;
    let [left, right] = ends(&base)?;
    let (left, right) = (left.max(across.low), right.min(across.high));
    let fraction = |step: u32| {
        ((1.0 - (f64::from(step) / f64::from(STEPS_PER_CELL) * std::f64::consts::PI).cos()) / 2.0)
            .clamp(1e-6, 1.0 - 1e-6)
    };
    let inside =
        (0..=STEPS_PER_CELL).filter_map(|step| Rat::from_f64(left + (right - left) * fraction(step))).map(Real::from);
    for value in base.as_point()?.map_or_else(|| inside.collect(), |only| vec![only.clone()]) {
        if base.contains(&value)? {
            point.set(Var(0), &value)?;
            columns.push((value.to_f64()?, ends(&cell.stretches[1].span_over(Var(1), &point)?)?));
        }
    }
    Ok(columns)
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(char::is_control, " ")
}

pub(super) fn draw(cells: &[LabelledCell], names: &Names) -> Step<String> {
    let coordinates = |place: usize| cells.iter().map(|cell| cell.sample[place].to_f64()).collect::<Step<Vec<f64>>>();
    let (xs, mut ys) = (coordinates(0)?, coordinates(1)?);
    let across = Axis::around(&xs);
    let outlines: Vec<_> = cells.iter().map(|cell| outline(cell, across)).collect::<Step<_>>()?;
    ys.extend(outlines.iter().filter_map(|columns| columns.get(columns.len() / 2)).flat_map(|column| column.1));
    let up = Axis::around(&ys);
    let at = |x: f64, y: f64| (across.place(x), SIZE - up.place(y));
    let path = |class: &str, points: Vec<(f64, f64)>| {
        let steps: Vec<String> =
            points.into_iter().map(|(x, y)| at(x, y)).map(|(x, y)| format!("{x:.1} {y:.1}")).collect();
        if steps.len() > 1 { format!("<path class=\"{class}\" d=\"M{}\"/>\n", steps.join("L")) } else { String::new() }
    };
    let [mut areas, mut curves, mut solutions, mut dots] = [const { String::new() }; 4];
    for (((cell, columns), &x), &y) in cells.iter().zip(&outlines).zip(&xs).zip(&ys) {
        let side = |side: usize| columns.iter().map(move |column| (column.0, column.1[side]));
        let (is_section, class) = (cell.stretches[1].is_section(), if cell.truth { "true" } else { "wall" });
        if let [(x, [low, high])] = columns[..] {
            *(if cell.truth { &mut solutions } else { &mut curves }) += &path(class, vec![(x, low), (x, high)]);
        } else if cell.truth && !is_section {
            areas += &path("area", side(0).chain(side(1).rev()).collect());
        }
        for (place, end) in [&cell.stretches[1].lower, &cell.stretches[1].upper]
            .into_iter()
            .enumerate()
            .take(2 - usize::from(is_section))
        {
            if end.as_ref().is_some_and(|end| end.included) {
                *(if cell.truth { &mut solutions } else { &mut curves }) +=
                    &path(if cell.truth { class } else { "curve" }, side(place).collect());
            }
        }
        let (x, y) = at(x, y);
        dots += &format!("<circle class=\"{}\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"2.6\"/>\n", cell.truth);
    }
    let label = |x: f64, y: f64, anchor: &str, text: String| {
        format!("<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\">{}</text>\n", escaped(&text))
    };
    let (whole, under, left) = (SIZE + 2.0 * BORDER, BORDER + SIZE + 18.0, BORDER - 5.0);
    let labels = [
        label(BORDER, under, "start", format!("{:.2}", across.low)),
        label(whole / 2.0, under, "middle", names.reals[0].clone()),
        label(BORDER + SIZE, under, "end", format!("{:.2}", across.high)),
        label(left, BORDER + SIZE, "end", format!("{:.2}", up.low)),
        label(left, whole / 2.0, "end", names.reals[1].clone()),
        label(left, BORDER + 10.0, "end", format!("{:.2}", up.high)),
    ];
    let frame = format!("x=\"{BORDER}\" y=\"{BORDER}\" width=\"{SIZE}\" height=\"{SIZE}\"");
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{whole}\" height=\"{whole}\" viewBox=\"0 0 {whole} {whole}\">\n<style>{STYLE}</style>\n\
         <rect width=\"{whole}\" height=\"{whole}\" fill=\"#fff\"/>\n<svg {frame}>\n{areas}{curves}{solutions}{dots}</svg>\n\
         <rect {frame} fill=\"none\" stroke=\"#56606b\"/>\n{}</svg>\n",
        labels.concat()
    ))
}
