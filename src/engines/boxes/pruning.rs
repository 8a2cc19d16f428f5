//! All that is done with one box before it is split, the cheapest first.

use super::linear::{Rows, slack};
use super::stage::{Atom, Stage};
use super::taylor::upper_bound;
use crate::algebra::{Interval, Sign, Signs, Var};
use crate::analysis::{Enclosures, Form, Id, Narrowing, Tape};
use crate::scheduler::{Step, count};

/// A box is pruned again, and not split, if one side has shrunk to this part of its length.
const GOOD_SHRINKAGE: f64 = 0.5;
/// What a variable's slope counts for in its score, beside how much that slope varies.
const WEIGHT_OF_SLOPE: f64 = 0.25;

pub(super) enum Finding {
    Refuted,
    /// These conditions have these truth values throughout.
    Decided(Vec<(Id, bool)>),
    Shrunk,
    /// With the variables of the atoms that are not yet known to hold, and what splitting each is worth.
    Open(Vec<(Var, f64)>),
}

/// Forms have a fixed length, so that their loops are unrolled.
#[derive(Default)]
pub(super) struct Pruners(Pruner<3>, Pruner<6>, Pruner<12>, Pruner<32>);

impl Pruners {
    /// If the box had a solution, it still has one.
    pub fn prune(&mut self, stage: &Stage, variables: &mut [Interval]) -> Step<Finding> {
        match stage.coordinates.len() {
            0..=3 => self.0.prune(stage, variables),
            4..=6 => self.1.prune(stage, variables),
            7..=12 => self.2.prune(stage, variables),
            _ => self.3.prune(stage, variables),
        }
    }
}

#[derive(Default)]
struct Pruner<const N: usize> {
    enclosures: Enclosures<N>,
    narrowing: Narrowing,
    /// The coordinates' ranges that the enclosures are for.
    sides: Vec<Interval>,
}

/// The signs `s` for which the atom needs `s * operand >= 0`.
fn directions(atom: &Atom) -> impl Iterator<Item = Sign> {
    [Sign::Greater, Sign::Less].into_iter().filter(|side| !atom.signs.allows(side.reverse()))
}

fn directed<const N: usize>(form: &Form<N>, direction: Sign) -> Form<N> {
    if direction.is_gt() { *form } else { form.negated() }
}

impl<const N: usize> Pruner<N> {
    fn prune(&mut self, stage: &Stage, variables: &mut [Interval]) -> Step<Finding> {
        let with_slopes = &stage.coordinates[..stage.coordinates.len().min(N)];
        self.sides.clear();
        self.sides.extend(stage.coordinates.iter().map(|var| variables[var.index()]));
        self.enclosures.clear();
        self.enclosures.extend(&stage.tape, stage.length_without_derivatives, variables, with_slopes)?;
        if self.enclosures.range(stage.root).high < 1.0 {
            return Ok(Finding::Refuted);
        }
        let truths = self.decided_conditions(stage);
        if !truths.is_empty() {
            return Ok(Finding::Decided(truths));
        }
        let open: Vec<&Atom> =
            stage.atoms.iter().filter(|atom| self.enclosures.range(atom.formula) != Tape::TRUE).collect();
        let Some(mut places) = self.first_order_rows(&open).solve() else { return Ok(Finding::Refuted) };
        let needed = open.iter().filter_map(|atom| self.gradient(atom)).flatten().max();
        if let Some(last) = needed {
            self.enclosures.extend(
                &stage.tape,
                stage.length_without_derivatives.max(last.index() + 1),
                variables,
                with_slopes,
            )?;
            let Some(narrower) = self.second_order_rows(stage, &open, variables)?.solve() else {
                return Ok(Finding::Refuted);
            };
            places = std::array::from_fn(|place| places[place].meet(narrower[place]));
        }
        if !self.narrow(stage, &places, variables)? {
            return Ok(Finding::Refuted);
        }
        if stage.is_last() {
            self.move_to_faces(stage, &open, variables);
        }
        let has_shrunk = |(var, old): (&Var, &Interval)| {
            let width = variables[var.index()].width();
            width < GOOD_SHRINKAGE * old.width() && old.width() > 1e-12 * old.magnitude().min(1e300) + 1e-30
        };
        if stage.coordinates.iter().zip(&self.sides).any(has_shrunk) {
            return Ok(Finding::Shrunk);
        }
        Ok(Finding::Open(self.scores(stage, &open)))
    }

    /// A condition has a value at every solution, so one that cannot fail holds there.
    fn decided_conditions(&self, stage: &Stage) -> Vec<(Id, bool)> {
        let decided = |&(condition, slot): &(Id, Id)| {
            let truths = self.enclosures.range(slot);
            (truths.low >= truths.high).then_some((condition, truths == Tape::TRUE))
        };
        stage.conditions.iter().filter_map(decided).collect()
    }

    /// If the atom is smooth on the whole box.
    fn gradient<'a>(&self, atom: &'a Atom) -> Option<&'a [Id]> {
        atom.gradient.as_deref().filter(|_| self.enclosures.is_smooth(atom.operand))
    }

    fn first_order_rows(&self, open: &[&Atom]) -> Rows<N> {
        let mut rows = Rows::default();
        for atom in open {
            let form = self.enclosures.form(atom.operand);
            rows.inequalities.extend(directions(atom).map(|direction| directed(form, direction)));
            if atom.signs == Signs::EQ {
                rows.equations.push(*form);
            }
        }
        rows
    }

    fn second_order_rows(&self, stage: &Stage, open: &[&Atom], variables: &[Interval]) -> Step<Rows<N>> {
        let center: Vec<Interval> = variables.iter().map(|range| Interval::point(range.center())).collect();
        let at_center = stage.tape.ranges(stage.length_without_derivatives, &center)?;
        let mut rows = self.first_order_rows(open);
        for atom in open {
            let Some(changes) = self.changes(atom) else { continue };
            let value = at_center[atom.operand.index()];
            for direction in directions(atom) {
                let highest = if direction.is_gt() { value.high } else { -value.low };
                rows.inequalities.push(upper_bound(highest, &changes.map(|change| directed(&change, direction))));
            }
        }
        Ok(rows)
    }

    /// Each derivative times the box's radius in that coordinate.
    fn changes(&self, atom: &Atom) -> Option<[Form<N>; N]> {
        let zero = Interval::point(0.0);
        let mut changes = [Form::constant(zero); N];
        for (&place, &derivative) in atom.places.iter().zip(self.gradient(atom)?) {
            let coordinate = Form::<N>::coordinate(place, self.sides[place]);
            if !coordinate.is_known() {
                return None;
            }
            changes[place] = Form::sum(zero, [(Interval::point(coordinate.spread), self.enclosures.form(derivative))]);
        }
        changes.iter().all(Form::is_known).then_some(changes)
    }

    /// To these places in the box, and by what the formula requires. False if nothing is left.
    fn narrow(&mut self, stage: &Stage, places: &[Interval; N], variables: &mut [Interval]) -> Step<bool> {
        for (number, (var, place)) in stage.coordinates.iter().zip(places).enumerate() {
            if place.is_empty() {
                return Ok(false);
            }
            let coordinate = Form::<N>::coordinate(number, self.sides[number]);
            if coordinate.is_known() {
                let range = Interval::point(coordinate.center) + *place * Interval::point(coordinate.spread);
                variables[var.index()] = variables[var.index()].meet(range);
            }
        }
        let ranges = &self.enclosures.ranges[..stage.length_without_derivatives];
        let is_left = stage.confine(variables) && self.narrowing.narrow(&stage.tape, ranges, stage.root, variables)?;
        // With one atom, no requirement has another user to reach.
        let is_worth_repeating = stage.atoms.len() + stage.clauses.len() > 1 && stage.tape.len() == ranges.len();
        Ok(is_left
            && (!is_worth_repeating
                || (stage.confine(variables) && self.narrowing.narrow_again(&stage.tape, variables)?))
            && stage.confine(variables))
    }

    /// Where every open atom gains as a variable rises, a solution stays one when that variable goes to its upper
    /// end. So the box has a solution only if that face has, as the other atoms hold throughout.
    ///
    /// The face may lie just outside a bound that is strict or rounded. So no domain may end there, which smooth atoms
    /// see to. And no stage may follow, as that would reason with the exact bounds.
    fn move_to_faces(&self, stage: &Stage, open: &[&Atom], variables: &mut [Interval]) {
        // For each coordinate, the directions in which it can go without loss.
        let mut harmless = vec![Signs::NE; stage.coordinates.len()];
        for atom in stage.atoms.iter().filter(|atom| !self.enclosures.is_smooth(atom.operand)) {
            atom.places.iter().for_each(|&place| harmless[place] = Signs::NONE);
        }
        for atom in open {
            let gradient = self.gradient(atom).filter(|_| directions(atom).count() == 1);
            for (number, &place) in atom.places.iter().enumerate() {
                let slopes =
                    gradient.map(|gradient| self.enclosures.range(gradient[number])).filter(|range| !range.is_empty());
                let gains = slopes.map_or(Signs::ANY, |slopes| {
                    slopes.signs().scaled(if atom.signs.allows(Sign::Greater) { Sign::Greater } else { Sign::Less })
                });
                harmless[place] = harmless[place] & !(gains & Signs::NE).scaled(Sign::Less);
            }
        }
        for (var, harmless) in stage.coordinates.iter().zip(harmless) {
            let range = &mut variables[var.index()];
            let end = if harmless.allows(Sign::Greater) { range.high } else { range.low };
            let is_constrained = harmless != Signs::NE;
            if harmless != Signs::NONE && is_constrained && end.is_finite() {
                count("faces", u64::from(range.low < range.high));
                *range = Interval::point(end);
            }
        }
    }

    fn scores(&self, stage: &Stage, open: &[&Atom]) -> Vec<(Var, f64)> {
        let mut scores: Vec<Option<f64>> = vec![None; stage.coordinates.len()];
        for atom in open {
            let form = self.enclosures.form(atom.operand);
            let least_slack = directions(atom).map(|direction| slack(&directed(form, direction))).fold(1.9, f64::min);
            let shares = self.shares(stage, atom);
            let total: f64 = shares.iter().sum();
            for (&place, share) in atom.places.iter().zip(shares) {
                let score = (2.0 - least_slack).powi(2) * share / total;
                *scores[place].get_or_insert(0.0) += if score.is_finite() { score } else { 0.0 };
            }
        }
        stage.coordinates.iter().zip(scores).filter_map(|(&var, score)| Some((var, score?))).collect()
    }

    /// How much each of the atom's variables adds to the doubt about it.
    fn shares(&self, stage: &Stage, atom: &Atom) -> Vec<f64> {
        if let Some(changes) = self.changes(atom) {
            return atom
                .places
                .iter()
                .map(|&place| changes[place].radius() + WEIGHT_OF_SLOPE * changes[place].center.abs())
                .collect();
        }
        let form = self.enclosures.form(atom.operand);
        let relative_width = |place: usize| {
            let side = self.sides[place];
            let bound = stage.bounds[stage.coordinates[place].index()];
            match (side.is_bounded(), bound.is_bounded()) {
                (true, true) => side.width() / bound.width().max(f64::MIN_POSITIVE),
                (true, false) => side.width() / (1.0 + side.magnitude()),
                // An unbounded side always stays so in one half, and the others must get their turn.
                (false, _) => 1.0 / (2.0 + side.center().abs()).log2(),
            }
        };
        let widths: f64 = atom.places.iter().map(|&place| relative_width(place)).sum();
        let share = |&place: &usize| match form.slopes.get(place) {
            Some(slope) if form.is_known() => {
                WEIGHT_OF_SLOPE * slope.abs() + form.error * relative_width(place) / widths
            }
            _ if form.is_known() => form.error * relative_width(place) / widths,
            _ => relative_width(place),
        };
        atom.places.iter().map(share).collect()
    }
}
