//! A box that constraints narrow: an interval and a set of signs for each variable. The signs keep
//! the strictness at zero that closed intervals lose.
//!
//! Each narrowing keeps every solution in the box, so any may be left out, and the visits may stop
//! at any time.

use std::collections::{BTreeSet, VecDeque};

use crate::algebra::{Interval, Power, Set, Signs, Term, Var};
use crate::formula::Constraint;
use crate::scheduler::{Step, charge, spend};

/// A narrowing by less than this part of the width wakes no other constraint.
const NOTICEABLE: f64 = 0.05;
const VISITS_PER_CONSTRAINT: usize = 20;

#[derive(Clone, Copy)]
pub(super) struct Range {
    pub interval: Interval,
    pub signs: Signs,
    /// A lower bound of the absolute value, which an interval around zero cannot show.
    least: f64,
}

pub(super) struct Contractor<'a> {
    constraints: &'a [Constraint],
    having: Vec<Vec<usize>>,
    pub ranges: Vec<Range>,
    /// Each narrowing: the variable, its range before, and the constraint, unless it was a split.
    trail: Vec<(Var, Range, Option<usize>)>,
}

impl<'a> Contractor<'a> {
    pub fn new(constraints: &'a [Constraint]) -> Self {
        let dimension =
            constraints.iter().filter_map(|own| own.poly.main_variable()).max().map_or(0, |last| last.index() + 1);
        charge(5 * dimension);
        let mut having = vec![Vec::new(); dimension];
        for (number, constraint) in constraints.iter().enumerate() {
            constraint.poly.variables().for_each(|var| having[var.index()].push(number));
        }
        Self {
            constraints,
            having,
            ranges: vec![Range { interval: Interval::ALL, signs: Signs::ANY, least: 0.0 }; dimension],
            trail: Vec::new(),
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> {
        (0..self.having.len()).filter(|&index| !self.having[index].is_empty()).map(Var::at)
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        self.trail.drain(mark..).rev().for_each(|(var, old, _)| self.ranges[var.index()] = old);
    }

    /// Narrows every variable, or those that a split of one affects. Returns the constraints that
    /// empty the box, if they do.
    pub fn contract(&mut self, split: Option<(Var, Interval)>) -> Step<Option<BTreeSet<usize>>> {
        let mut queue: VecDeque<usize> = match split {
            Some((var, half)) => {
                // If the half is empty, it has no solution for the narrowings below to lose.
                self.narrow(var, Range { interval: half, signs: Signs::ANY, least: 0.0 }, None);
                self.having[var.index()].iter().copied().collect()
            }
            None => (0..self.constraints.len()).collect(),
        };
        let mut queued: Set<usize> = queue.iter().copied().collect();
        for _ in 0..VISITS_PER_CONSTRAINT * self.constraints.len() {
            let Some(number) = queue.pop_front() else { break };
            let mark = self.mark();
            queued.remove(&number);
            if !self.revise(number)? {
                return Ok(Some(self.explain(number)));
            }
            for (var, ..) in &self.trail[mark..] {
                queue.extend(self.having[var.index()].iter().filter(|&&other| queued.insert(other)));
            }
        }
        Ok(None)
    }

    /// A narrowing reads only its constraint, and the ranges that the constraint's variables had
    /// then. So from the last backwards, all earlier narrowings of those variables are enough.
    fn explain(&self, last: usize) -> BTreeSet<usize> {
        charge(30 * self.trail.len());
        let (mut used, mut relevant) =
            (BTreeSet::from([last]), self.constraints[last].poly.variables().collect::<Set<_>>());
        for (var, _, source) in self.trail.iter().rev() {
            if let Some(source) = source.filter(|&source| relevant.contains(var) && used.insert(source)) {
                relevant.extend(self.constraints[source].poly.variables());
            }
        }
        used
    }

    /// Whether anything is left.
    fn narrow(&mut self, var: Var, Range { interval, signs, least }: Range, source: Option<usize>) -> bool {
        let old = self.ranges[var.index()];
        let interval = old.interval.meet(interval).meet(Interval::with_signs(old.signs & signs));
        let signs = old.signs & signs & interval.signs();
        let has_moved = |from: f64, to: f64| {
            from != to && (from - to).abs() >= NOTICEABLE * old.interval.width().min(1.0 + to.abs())
        };
        let least = least.max(old.least);
        if source.is_none()
            || has_moved(old.least, least)
            || signs != old.signs
            || has_moved(old.interval.low, interval.low)
            || has_moved(old.interval.high, interval.high)
        {
            self.trail.push((var, old, source));
            self.ranges[var.index()] = Range { interval, signs, least };
        }
        !interval.is_empty() && signs != Signs::NONE && least <= interval.abs().high
    }

    /// A term's values, without the power of `except`.
    fn range_of(&self, term: &Term, except: Option<Var>) -> Interval {
        let powers = term.monomial.powers().iter().filter(|power| Some(power.var) != except);
        powers.fold(Interval::of_integer(&term.coefficient), |product, &Power { var, exponent: power }| {
            let Range { interval, least, .. } = self.ranges[var.index()];
            let size = Interval { low: least, high: f64::INFINITY };
            product
                * if power % 2 == 0 && least > 0.0 {
                    interval.pow(power).meet(size.pow(power))
                } else {
                    interval.pow(power)
                }
        })
    }

    /// Bounds each term by the others, and each variable by its term. Whether anything is left.
    fn revise(&mut self, number: usize) -> Step<bool> {
        let Constraint { poly, signs } = &self.constraints[number];
        spend(100 + 60 * poly.terms().iter().map(|term| (1 + term.monomial.powers().len()).pow(2)).sum::<usize>())?;
        let terms: Vec<Interval> = poly.terms().iter().map(|term| self.range_of(term, None)).collect();
        let mut after = vec![Interval::point(0.0); terms.len() + 1];
        (0..terms.len()).rev().for_each(|place| after[place] = after[place + 1] + terms[place]);
        if poly.possible_signs(|var| self.ranges[var.index()].signs) & after[0].signs() & *signs == Signs::NONE {
            return Ok(false);
        }
        let mut allowed = Interval::with_signs(*signs);
        for (place, term) in poly.terms().iter().enumerate() {
            let target = allowed - after[place + 1];
            allowed = allowed - terms[place];
            // The target is closed, and so forgets that a lone term must not be zero.
            let exact_signs = if terms.len() == 1 { *signs } else { target.signs() };
            for &Power { var, exponent: power } in
                term.monomial.powers().iter().filter(|_| exact_signs != Signs::ANY || target != Interval::ALL)
            {
                let (others, own) = (self.range_of(term, Some(var)), self.ranges[var.index()].interval);
                let may_vanish = exact_signs.allows(std::cmp::Ordering::Equal);
                // Unless the term and its other factors can both be zero, those factors are not.
                let quotient = if may_vanish && Signs::EQ.is_within(others.signs()) {
                    Interval::ALL
                } else {
                    target * others.reciprocal()
                };
                let least = if may_vanish {
                    0.0
                } else {
                    (target.abs() * others.abs().reciprocal()).abs().root(power, Interval::ALL.abs()).low
                };
                let range = Range {
                    interval: quotient.root(power, own),
                    signs: if may_vanish { Signs::ANY } else { Signs::NE },
                    least,
                };
                if !self.narrow(var, range, Some(number)) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
