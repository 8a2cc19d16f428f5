//! The optimum of a small program, as the best of its critical points.
//!
//! The points that are as good as some model form a closed set. If that is bounded too, the optimum is attained.
//! There the gradients of the objective and of the tight constraints are linearly dependent (John 1948), so their
//! minors vanish. Each set of tight constraints is a *face*, and has mostly finitely many such points. The engines are
//! asked for those of each face that are not plainly worse than the best so far, until none is left.
//!
//! A numeric optimum comes first, so that the other faces miss it by a margin.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::optimization::{Optimum, Target, compared};
use super::program::{Program, solve_conditions};
use super::strategy;
use crate::algebra::{Enclosure, Interval, Map, Poly, Rat, Real, Signs, Var};
use crate::engines::local_search::{Activity, LocalMinimum};
use crate::formula::{Assignment, Constraint, Formula, Formulas};
use crate::options::{EngineChoice, Options};
use crate::scheduler::{Interrupted, Role, Step, Task, bounded, count, race, spend};

/// Faces and minors grow exponentially with these.
const MOST_VARIABLES: usize = 9;
const MOST_INEQUALITIES: usize = 10;
/// About 10 ms, which is enough for most faces and most comparisons.
const QUICK_WORK: u64 = 10_000_000;
const NUMERIC_STARTS: usize = 30;
/// More equal minima are likely to be a continuum.
const MOST_GUESSES: usize = 8;
/// A neighbourhood's radius is `2^-bits` of a coordinate's size. Each is tried in turn.
const NEIGHBOURHOOD_BITS: [i64; 3] = [9, 16, 26];
/// Values that differ in no more than so many bits are not plainly worse.
const MARGIN_BITS: u64 = 24;
/// The box that is to hold all good points is so many times as large as the best one. Each is tried in turn.
const REACHES: [i64; 3] = [4, 1 << 8, 1 << 24];

/// An interval for each variable.
type Neighbourhood = Map<Var, Interval>;

struct Face {
    formula: Formula,
    /// They are zero on it.
    equations: Vec<Poly>,
}

/// A point that has been offered.
struct KnownPoint {
    point: Assignment,
    /// The formula of the face that it was found on. Faces do not meet.
    face: Formula,
}

struct Search<'a> {
    formulas: &'a mut Formulas,
    program: Program,
    target: Target,
    options: &'a Options,
    /// The program's constraints, and the target's definition.
    feasible: Formula,
    best: Assignment,
    known: Vec<KnownPoint>,
}

/// `None` if the program is large, if no box is found, or if its best point is no model. Else `model` attains it.
pub(super) fn optimum(
    formulas: &mut Formulas,
    root: Formula,
    target: Target,
    model: &mut Assignment,
    options: &Options,
) -> Step<Option<Optimum>> {
    let program = Program::of(formulas, root, target)?;
    let inequalities = program.constraints.iter().filter(|constraint| !constraint.is_equation()).count();
    if program.variables.len() > MOST_VARIABLES || inequalities > MOST_INEQUALITIES {
        return Ok(None);
    }
    let feasible = formulas.all(&Vec::from_iter(program.constraints.iter().chain(&program.definition).cloned()));
    let mut search = Search { formulas, program, target, options, feasible, best: model.clone(), known: Vec::new() };
    for guess in search.program.guesses(model, NUMERIC_STARTS, options.seed)? {
        search.make_exact(&guess)?;
    }
    let Some(in_box) = search.box_of_good_points()? else { return Ok(None) };
    for choice in 0..1 << inequalities {
        let mut are_tight = (0..).map(|place| choice >> place & 1 == 1);
        let is_tight = |constraint: &Constraint| constraint.is_equation() || are_tight.next() == Some(true);
        let face = search.face(&search.program.constraints.iter().map(is_tight).collect::<Vec<_>>())?;
        search.exhaust(&face, in_box)?;
    }
    let Search { formulas, best, .. } = search;
    let mut optimal = model.clone();
    optimal.take_from(&best, formulas, feasible)?;
    optimal.point.set(target.var, best.point.value(target.var))?;
    if !formulas.holds(root, &optimal)? {
        return Ok(None);
    }
    count("critical-optima", 1);
    *model = optimal;
    Ok(Some(Optimum::Attained(model.point.value(target.var).clone())))
}

/// Those that take all rows. There are none if the rows outnumber the columns.
fn minors(rows: &[Vec<Poly>]) -> Step<Vec<Poly>> {
    // Of the rows so far, by their sets of columns.
    let mut minors = BTreeMap::from([(0u32, Poly::one())]);
    for row in rows {
        for (columns, minor) in std::mem::take(&mut minors) {
            for (column, entry) in row.iter().enumerate().filter(|(column, _)| columns >> column & 1 == 0) {
                spend(100)?;
                let larger = minors.entry(columns | 1 << column).or_insert_with(Poly::zero);
                let product = minor.times(entry)?;
                *larger =
                    if (columns >> column).count_ones() % 2 == 0 { &*larger + &product } else { &*larger - &product };
            }
        }
    }
    Ok(minors.into_values().filter(|minor| !minor.is_zero()).collect())
}

/// Whether the equations have one common zero at most in the box. Between two, the mean value theorem would give a
/// matrix of slopes with a kernel. There is none if Gauss's elimination finds a pivot without zero for each column.
fn is_isolating(equations: &[Poly], variables: &[Var], near: &Neighbourhood) -> Step<bool> {
    spend(100 * variables.len() * equations.iter().map(|poly| poly.terms().len()).sum::<usize>())?;
    let slopes =
        |poly: &Poly| variables.iter().map(|&var| Interval::of_poly(&poly.derivative(var), |var| near[&var])).collect();
    let mut rows: Vec<Vec<Interval>> = equations.iter().map(slopes).collect();
    for column in 0..variables.len() {
        let merit = |row: &[Interval]| {
            row[column].abs().low / row.iter().map(|entry| entry.magnitude()).fold(f64::MIN_POSITIVE, f64::max)
        };
        let usable = (0..rows.len()).filter(|&row| rows[row][column].is_bounded() && !rows[row][column].contains(0.0));
        let Some(best) = usable.max_by(|&a, &b| merit(&rows[a]).total_cmp(&merit(&rows[b]))) else { return Ok(false) };
        let pivot = rows.swap_remove(best);
        for row in &mut rows {
            let factor = row[column] * pivot[column].reciprocal();
            row.iter_mut().zip(&pivot).for_each(|(own, &other)| *own = *own - factor * other);
        }
    }
    Ok(true)
}

/// Symmetric points tie, and one tower over both has the product of their degrees. So a comparison that is not quick
/// takes the minimal polynomials, which the optimum needs in any case.
fn compare_values(a: &Real, b: &Real) -> Step<Ordering> {
    match bounded(QUICK_WORK, || a.compare(b))? {
        Some(order) => Ok(order),
        None => a.minimal()?.compare(&b.minimal()?),
    }
}

impl Search<'_> {
    fn face(&mut self, are_tight: &[bool]) -> Step<Face> {
        let Program { objective, constraints, variables, .. } = &self.program;
        let tight = constraints.iter().zip(are_tight).filter(|pair| *pair.1);
        let mut equations: Vec<Poly> = tight.map(|pair| pair.0.poly.clone()).collect();
        let gradient = |poly: &Poly| variables.iter().map(|&var| poly.derivative(var)).collect();
        equations.append(&mut minors(&equations.iter().chain([objective]).map(gradient).collect::<Vec<_>>())?);
        let mut parts: Vec<Formula> = equations.iter().map(|poly| self.formulas.atom(poly, Signs::EQ)).collect();
        let slack = constraints.iter().zip(are_tight).filter(|pair| !*pair.1);
        parts.extend(slack.map(|pair| self.formulas.atom(&pair.0.poly, Signs::LT)));
        Ok(Face { formula: self.formulas.and(parts), equations })
    }

    /// A feasible point at which all the conditions hold.
    fn find(&mut self, conditions: &[Formula]) -> Step<Option<Assignment>> {
        let root = self.formulas.and(conditions.iter().copied().chain([self.feasible]));
        Ok(strategy::decide(self.formulas, root, self.options)?.ok_or(Interrupted)?.into_model())
    }

    /// As [`Self::find`]. A face mostly misses by a margin, so intervals get as much work as all engines together.
    fn find_in_box(&mut self, conditions: &[Formula]) -> Step<Option<Assignment>> {
        if let Some(found) = bounded(QUICK_WORK, || self.find(conditions))? {
            return Ok(found);
        }
        let root = self.formulas.and(conditions.iter().copied().chain([self.feasible]));
        let task = |name, engine| {
            let formulas = self.formulas.clone();
            let options = Options { engine, ..self.options.clone() };
            Task::new(name, move || strategy::decide(&formulas, root, &options))
        };
        let by_intervals = task("face-by-intervals", EngineChoice::Intervals).with_role(Role::Incomplete);
        let winner = race(vec![task("face", self.options.engine), by_intervals], 1)?.ok_or(Interrupted)?;
        Ok(winner.answer.into_model())
    }

    fn offer(&mut self, face: &Face, point: &Assignment) -> Step {
        let [new, old] = [point, &self.best].map(|each| each.point.value(self.target.var));
        if compare_values(new, old)? == self.target.better {
            self.best = point.clone();
        }
        self.known.push(KnownPoint { point: point.clone(), face: face.formula });
        Ok(())
    }

    /// It holds of every point that is as good as the best so far.
    fn is_good(&mut self) -> Step<Formula> {
        let Target { var, better } = self.target;
        let Enclosure { low, high } = self.best.point.value(var).bounds(MARGIN_BITS)?;
        let places = (MARGIN_BITS as i64 - low.floor().bits() as i64).max(0);
        let threshold = if better.is_gt() { low.floor_at(-places) } else { -&(-&high).floor_at(-places) };
        Ok(self.formulas.atom(&Poly::offset(var, &Rat::dyadic(&threshold, -places)), Signs::only(better) | Signs::EQ))
    }

    /// Its ends are short, and it holds all that is within a rounding error of the centre.
    fn neighbourhood(&self, center: impl Fn(Var) -> Step<f64>, bits: i64) -> Step<Option<Neighbourhood>> {
        let mut near = Neighbourhood::default();
        for &var in &self.program.variables {
            let center = center(var)?;
            let unit = ((1.0 + center.abs()).log2().floor() - bits as f64).exp2();
            let middle = (center / unit).round() * unit;
            near.insert(var, Interval { low: middle - unit, high: middle + unit });
        }
        Ok(near.values().all(|side| side.is_bounded()).then_some(near))
    }

    fn is_in(&mut self, near: &Neighbourhood) -> Formula {
        let mut parts = Vec::new();
        for &var in &self.program.variables {
            for (end, signs) in [(near[&var].low, Signs::GE), (near[&var].high, Signs::LE)] {
                parts.push(self.formulas.atom(&Poly::offset(var, &Rat::from_f64(end).expect("it is bounded")), signs));
            }
        }
        self.formulas.and(parts)
    }

    fn make_exact(&mut self, guess: &LocalMinimum) -> Step {
        let are_tight: Vec<bool> = guess.activities.iter().map(|&activity| activity != Activity::Slack).collect();
        let face = self.face(&are_tight)?;
        let Some(near) = self.neighbourhood(|var| Ok(guess.point[var.index()]), NEIGHBOURHOOD_BITS[0])? else {
            return Ok(());
        };
        let is_near = self.is_in(&near);
        for known in &self.known {
            if self.known.len() >= MOST_GUESSES || self.formulas.holds(is_near, &known.point)? {
                return Ok(());
            }
        }
        let conditions = self.formulas.and([self.feasible, face.formula, is_near]);
        solve_conditions(self.formulas, conditions, self.target, self.options)?
            .map_or(Ok(()), |point| self.offer(&face, &point))
    }

    fn box_of_good_points(&mut self) -> Step<Option<Formula>> {
        let is_good = self.is_good()?;
        for reach in REACHES {
            let mut parts = Vec::new();
            for &var in &self.program.variables {
                let size = &Rat::from(self.best.point.value(var).floor()?.abs()) + &Rat::ONE;
                let radius = &size * &Rat::from(reach);
                parts.push(self.formulas.atom(&Poly::offset(var, &radius), Signs::LE));
                parts.push(self.formulas.atom(&Poly::offset(var, &-&radius), Signs::GE));
            }
            let in_box = self.formulas.and(parts);
            if self.find(&[is_good, !in_box])?.is_none() {
                return Ok(Some(in_box));
            }
        }
        Ok(None)
    }

    /// Afterwards no point of the face in the box is better than the best.
    fn exhaust(&mut self, face: &Face, in_box: Formula) -> Step {
        let mut conditions = vec![face.formula, in_box];
        let on_face = self.known.iter().filter(|known| known.face == face.formula);
        for point in on_face.map(|known| known.point.clone()).collect::<Vec<_>>() {
            conditions.push(self.without(face, &point)?);
        }
        loop {
            count("faces", 1);
            conditions.push(self.is_good()?);
            let Some(point) = self.find_in_box(&conditions)? else { return Ok(()) };
            self.offer(face, &point)?;
            conditions.push(self.without(face, &point)?);
        }
    }

    /// It fails at this point of the face, and holds at those that are better than the best. A neighbourhood is
    /// much cheaper than the exact value, whose degree is high.
    fn without(&mut self, face: &Face, point: &Assignment) -> Step<Formula> {
        for bits in NEIGHBOURHOOD_BITS {
            if let Some(near) = self.neighbourhood(|var| point.point.value(var).to_f64(), bits)?
                && is_isolating(&face.equations, &self.program.variables, &near)?
                && let is_near = self.is_in(&near)
                && self.formulas.holds(is_near, point)?
            {
                return Ok(!is_near);
            }
        }
        let Target { var, better } = self.target;
        compared(self.formulas, var, self.best.point.value(var), Signs::only(better))
    }
}
