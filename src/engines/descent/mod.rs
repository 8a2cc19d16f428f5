//! Solutions of a system of analysis: Levenberg and Marquardt's method finds one in floats, and `completion` makes
//! it exact. Nothing here is believed before the original terms have been evaluated.

mod completion;
mod isolation;
mod pivots;

use super::damped_step::{Row, damped_step};
use crate::algebra::{Interval, Map, Set, Sign, Signs, Var};
use crate::analysis::{Floats, Id, Node, System, Tape};
use crate::scheduler::{Random, Step, count, spend};

pub(crate) use completion::complete;

/// By how much inequalities are to hold, as a distance in units of the variables' scales. Each is tried in turn.
const MARGINS: [f64; 5] = [1e-2, 1e-4, 1e-7, 1e-10, 0.0];
/// What a strict inequality gets in place of no margin.
const LEAST_STRICT_MARGIN: f64 = 1e-9;
/// An equation holds if the point is this near to its solutions.
const TOLERANCE: f64 = 1e-12;
const MOST_STEPS: usize = 100;
/// A descent has stalled if so many steps leave more than this part of the error.
const STALL_STEPS: usize = 8;
const STALL_RATIO: f64 = 0.8;

/// A comparison that the point is to satisfy.
#[derive(Clone, Copy)]
struct Aim {
    /// In the graph, and on the tape.
    operand: Id,
    slot: Id,
    signs: Signs,
    /// It makes the value a distance.
    weight: f64,
}

/// Where a descent has ended.
pub(crate) struct Landing {
    /// A value for each variable, those that have been replaced too.
    pub point: Vec<f64>,
    pub is_solution: bool,
    margin: f64,
    /// The expressions that must be zero.
    equations: Vec<Id>,
    /// The truth of each choice's condition.
    conditions: Vec<(Id, bool)>,
}

pub(crate) struct Descent {
    system: System,
    tape: Tape,
    /// The conjuncts and the values.
    whole_tape: Tape,
    floats: Floats,
    /// The conjuncts and their parts, parts first.
    formulas: Vec<Id>,
    bounds: Vec<Interval>,
    variables: Vec<Var>,
    /// How far each variable moves in a step of length 1.
    scales: Vec<f64>,
    weights: Map<Id, f64>,
}

/// By how much the value misses those with these signs, when they are to hold by a margin.
fn residual(value: f64, signs: Signs, margin: f64) -> f64 {
    let margin =
        if signs.allows(Sign::Equal) { margin } else { margin.max(LEAST_STRICT_MARGIN * f64::from(margin == 0.0)) };
    match signs & Signs::NE {
        Signs::NONE => value,
        _ if value.is_nan() => value,
        Signs::GT => (value - margin).min(0.0),
        Signs::LT => (value + margin).max(0.0),
        _ => value.signum() * (value.abs() - margin).min(0.0),
    }
}

impl Descent {
    pub fn new(mut system: System) -> Step<Self> {
        let mut whole_tape = Tape::default();
        whole_tape.record(&system.graph, &[&system.conjuncts[..], &system.values].concat())?;
        let bounds = system.bounds();
        drop_identities(&mut system, &whole_tape, &bounds)?;
        let mut tape = Tape::default();
        tape.record(&system.graph, &system.conjuncts)?;
        Ok(Self {
            formulas: system.graph.reachable_where(&system.conjuncts, |id| system.graph[id].is_formula()),
            variables: system.graph.variables(&system.conjuncts),
            scales: vec![0.0; bounds.len()],
            floats: Floats::default(),
            weights: Map::default(),
            system,
            tape,
            whole_tape,
            bounds,
        })
    }

    /// The middle of the bounds at first, and then random points ever further out.
    pub fn start(&self, number: usize, random: &mut Random) -> Vec<f64> {
        if number == 0 {
            return self.bounds.iter().map(|bound| bound.center()).collect();
        }
        let reach = 2f64.powf(random.f64() * 2.0 * (1.0 + number as f64).log2());
        self.bounds.iter().map(|&bound| random_in(bound, reach, random)).collect()
    }

    pub fn descend(&mut self, start: &[f64]) -> Step<Landing> {
        count("descents", 1);
        let mut point: Vec<f64> = start.iter().map(|&value| if value.is_finite() { value } else { 0.0 }).collect();
        for var in &self.variables {
            let bound = self.bounds[var.index()];
            let size = point[var.index()].abs().max(1.0);
            self.scales[var.index()] = if bound.is_bounded() { bound.width().min(100.0 * size) } else { size };
        }
        let mut margin = self.reach_margin(&mut point)?;
        let integers: Vec<usize> = (0..point.len()).filter(|&place| self.system.integers[place]).collect();
        if margin.is_some() && !integers.is_empty() {
            for place in integers {
                point[place] = point[place].round();
                self.scales[place] = 0.0;
            }
            margin = self.reach_margin(&mut point)?;
        }
        self.landing(&point, margin)
    }

    /// The first margin by which all conjuncts can be made to hold.
    fn reach_margin(&mut self, point: &mut Vec<f64>) -> Step<Option<f64>> {
        for margin in MARGINS {
            self.weights.clear();
            match self.minimize(point, margin)? {
                None => return Ok(Some(margin)),
                // No smaller margin would make up for this.
                Some(error) if error.is_nan() || error > (10.0 * margin).powi(2) + 1e-8 => break,
                Some(_) => {}
            }
        }
        Ok(None)
    }

    /// `None` if all aims are met, and else the sum of squares that is left.
    fn minimize(&mut self, point: &mut Vec<f64>, margin: f64) -> Step<Option<f64>> {
        let mut damping = 0.01;
        let mut earlier_error = f64::INFINITY;
        for number in 0.. {
            self.floats.evaluate(&self.tape, point)?;
            let aims = self.aims()?;
            let is_met = |aim: &Aim| {
                self.residual(aim, margin / 2.0).abs() <= TOLERANCE * f64::from(aim.signs == Signs::EQ || margin == 0.0)
            };
            if aims.iter().all(is_met) {
                break;
            }
            let error = self.error(&aims, margin);
            let is_checked = number % STALL_STEPS == 0;
            if number == MOST_STEPS || !error.is_finite() || (is_checked && error > STALL_RATIO * earlier_error) {
                return Ok(Some(error));
            }
            earlier_error = if is_checked { error } else { earlier_error };
            let rows = self.rows(&aims, margin);
            let step = damped_step(&rows, point.len(), damping)?;
            let moved: Vec<f64> =
                point.iter().zip(&self.scales).zip(step).map(|((x, scale), step)| x - scale * step).collect();
            self.floats.evaluate(&self.tape, &moved)?;
            if self.error(&aims, margin) < error {
                *point = moved;
                damping = (damping / 8.0).max(1e-16);
            } else {
                damping *= 10.0;
            }
        }
        Ok(None)
    }

    fn residual(&self, aim: &Aim, margin: f64) -> f64 {
        // No move can give a margin to a comparison of fixed integers.
        let is_fixed = aim.weight == FIXED;
        residual(aim.weight * self.floats.value(aim.slot), aim.signs, if is_fixed { 0.0 } else { margin })
    }

    fn error(&self, aims: &[Aim], margin: f64) -> f64 {
        aims.iter().map(|aim| self.residual(aim, margin).powi(2)).sum()
    }

    fn gradient(&mut self, slot: Id, weight: f64) -> Vec<(usize, f64)> {
        let gradient = self.floats.gradient(&self.tape, slot).into_iter();
        gradient.map(|(var, slope)| (var.index(), slope * weight * self.scales[var.index()])).collect()
    }

    fn rows(&mut self, aims: &[Aim], margin: f64) -> Vec<Row> {
        let mut rows = Vec::new();
        for aim in aims {
            let residual = self.residual(aim, margin);
            if residual != 0.0 || aim.signs == Signs::EQ {
                rows.push(Row { gradient: self.gradient(aim.slot, aim.weight), residual });
            }
        }
        rows
    }

    /// Comparisons that imply the conjuncts: of each disjunction, the part that is nearest to holding.
    fn aims(&mut self) -> Step<Vec<Aim>> {
        spend(60 * self.formulas.len())?;
        let graph = &self.system.graph;
        let mut misses: Map<Id, f64> = Map::default();
        for &formula in &self.formulas {
            let parts = graph[formula].operands().map(|part| misses[&part]);
            let miss = match graph[formula] {
                Node::Compare(operand, signs) => residual(self.floats.value(self.tape.slot(operand)), signs, 0.0).abs(),
                Node::All(_) => parts.sum(),
                _ => parts.fold(f64::INFINITY, f64::min),
            };
            misses.insert(formula, miss);
        }
        let mut comparisons = Vec::new();
        let mut seen = Set::default();
        let mut pending = self.system.conjuncts.clone();
        while let Some(formula) = pending.pop() {
            match graph[formula] {
                _ if !seen.insert(formula) => {}
                Node::Compare(operand, signs) => comparisons.push((operand, signs)),
                Node::All(ref parts) => pending.extend(parts.iter()),
                ref any => pending.extend(any.operands().min_by(|a, b| misses[a].total_cmp(&misses[b]))),
            }
        }
        Ok(comparisons.into_iter().map(|(operand, signs)| self.aim(operand, signs)).collect())
    }

    fn aim(&mut self, operand: Id, signs: Signs) -> Aim {
        let slot = self.tape.slot(operand);
        if !self.weights.contains_key(&slot) {
            let steepness = self.gradient(slot, 1.0).iter().map(|(_, slope)| slope * slope).sum::<f64>().sqrt();
            self.weights.insert(slot, if steepness.is_normal() { steepness.recip() } else { FIXED });
        }
        Aim { operand, slot, signs, weight: self.weights[&slot] }
    }

    fn landing(&mut self, point: &[f64], margin: Option<f64>) -> Step<Landing> {
        self.floats.evaluate(&self.tape, point)?;
        let is_tight = |aim: &Aim, floats: &Floats| (aim.weight * floats.value(aim.slot)).abs() < LEAST_STRICT_MARGIN;
        let is_equation = |aim: &Aim, floats: &Floats| {
            aim.signs == Signs::EQ || (margin == Some(0.0) && aim.signs.allows(Sign::Equal) && is_tight(aim, floats))
        };
        let equations =
            self.aims()?.iter().filter(|aim| is_equation(aim, &self.floats)).map(|aim| aim.operand).collect();
        self.floats.evaluate(&self.whole_tape, point)?;
        let System { graph, conjuncts, values, .. } = &self.system;
        let mut conditions = Vec::new();
        for id in margin.map(|_| graph.reachable(&[&conjuncts[..], values].concat())).unwrap_or_default() {
            if let Node::Choice([condition, ..]) = graph[id] {
                conditions.push((condition, self.floats.holds(self.whole_tape.slot(condition))));
            }
        }
        Ok(Landing {
            point: values.iter().map(|&value| self.floats.value(self.whole_tape.slot(value))).collect(),
            is_solution: margin.is_some() && !self.system.is_false(),
            margin: margin.unwrap_or_default(),
            equations,
            conditions,
        })
    }
}

/// The weight of a comparison that no variable moves.
const FIXED: f64 = 1.0 + f64::EPSILON;

/// `reach` is how far from its end, or from zero, a number may lie where there is no bound.
fn random_in(bound: Interval, reach: f64, random: &mut Random) -> f64 {
    let near = Interval { low: -reach, high: reach } + Interval::point(0f64.max(bound.low).min(bound.high));
    let range = if bound.is_bounded() && random.u8(..4) > 0 { bound } else { bound.meet(near) };
    range.low + random.f64() * range.width()
}

/// Leaves out the equations that seem to hold everywhere, as `sin^2 + cos^2 = 1` does. Their gradients are noise.
fn drop_identities(system: &mut System, tape: &Tape, bounds: &[Interval]) -> Step {
    let mut random = Random::with_seed(0);
    let mut suspects: Set<Id> =
        system.comparisons().filter(|pair| pair.1.allows(Sign::Equal)).map(|pair| pair.0).collect();
    for _ in 0..4 {
        let point: Vec<Interval> =
            bounds.iter().map(|&bound| Interval::point(random_in(bound, 2.0, &mut random))).collect();
        if point.iter().any(|value| !value.is_bounded()) {
            return Ok(());
        }
        let ranges = tape.ranges(tape.len(), &point)?;
        suspects.retain(|&operand| {
            let range = ranges[tape.slot(operand).index()];
            range.contains(0.0) && range.width() < 1e-6
        });
    }
    let graph = &system.graph;
    let has_choice =
        |operand: Id| graph.reachable(&[operand]).into_iter().any(|id| matches!(graph[id], Node::Choice(_)));
    let is_identity =
        |id: Id| matches!(graph[id], Node::Compare(operand, _) if suspects.contains(&operand) && !has_choice(operand));
    system.conjuncts.retain(|&conjunct| !is_identity(conjunct));
    Ok(())
}
