//! A box that constraints narrow: an interval and a set of signs for each variable. The signs keep
//! the strictness at zero that closed intervals lose.
//!
//! Each narrowing keeps every solution in the box, so any may be left out, and the visits may stop
//! at any time. For at a solution, a term equals an allowed value less the other terms, and a power of
//! a variable equals its term over the other factors. Interval arithmetic that rounds outward encloses
//! both. So if a range becomes empty, the constraints that led to it have no solution in the box. That
//! box is all of space but for the caller's splits, whose other halves the caller must refute too.
//!
//! For example, `x >= 2` narrows `x` to `[2, inf)`. In `x^2 + y^2 <= 1` the terms then lie in `[4, inf)`
//! and `[0, inf)`, so their sum is never at most 1, and these two constraints are refuted.

use std::collections::{BTreeSet, VecDeque};

use crate::algebra::{Interval, Power, Set, Sign, Signs, Term, Var};
use crate::formula::Constraint;
use crate::scheduler::{Step, charge, spend};

/// A narrowing by less than this part of the width wakes no other constraint. Two constraints can
/// shave ever thinner slices off each other, and a split then gains more.
const NOTICEABLE: f64 = 0.05;
/// Ends a contraction that keeps moving, as a bound that runs off to infinity does.
const VISITS_PER_CONSTRAINT: usize = 20;

#[derive(Clone, Copy)]
pub(super) struct Range {
    pub interval: Interval,
    pub signs: Signs,
    /// A lower bound of the absolute value, which an interval around zero cannot show.
    pub least: f64,
}

impl Range {
    pub fn is_empty(&self) -> bool {
        self.interval.is_empty() || self.signs == Signs::NONE || self.least > self.interval.abs().high
    }
}

/// The part of a variable's interval to which a branch confines it.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub var: Var,
    pub half: Interval,
}

pub(super) struct Narrowing {
    pub var: Var,
    pub old: Range,
    pub new: Range,
    /// The number of the constraint, unless it was a split.
    pub source: Option<usize>,
}

pub(super) struct Contractor<'a> {
    constraints: &'a [Constraint],
    /// For each variable, the numbers of its constraints.
    having: Vec<Vec<usize>>,
    pub ranges: Vec<Range>,
    pub trail: Vec<Narrowing>,
    /// The number of the constraint that was looked at last.
    pub revised: usize,
}

impl<'a> Contractor<'a> {
    pub fn new(constraints: &'a [Constraint]) -> Self {
        let last = constraints.iter().filter_map(|constraint| constraint.poly.main_variable()).max();
        let dimension = last.map_or(0, |last| last.index() + 1);
        charge(5 * dimension);
        let mut having = vec![Vec::new(); dimension];
        for (number, constraint) in constraints.iter().enumerate() {
            for var in constraint.poly.variables() {
                having[var.index()].push(number);
            }
        }
        Self {
            constraints,
            having,
            ranges: vec![Range { interval: Interval::ALL, signs: Signs::ANY, least: 0.0 }; dimension],
            trail: Vec::new(),
            revised: 0,
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> {
        (0..self.having.len()).filter(|&index| !self.having[index].is_empty()).map(Var::at)
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for Narrowing { var, old, .. } in self.trail.drain(mark..).rev() {
            self.ranges[var.index()] = old;
        }
    }

    /// Narrows every variable, or those that a split of one affects. Returns the constraints that
    /// empty the box, if they do.
    pub fn contract(&mut self, split: Option<Split>) -> Step<Option<BTreeSet<usize>>> {
        let mut queue: VecDeque<usize> = match split {
            Some(Split { var, half }) => {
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
            self.revised = number;
            if !self.revise(number)? {
                return Ok(Some(self.explain(number)));
            }
            for Narrowing { var, .. } in &self.trail[mark..] {
                for &other in &self.having[var.index()] {
                    if queued.insert(other) {
                        queue.push_back(other);
                    }
                }
            }
        }
        Ok(None)
    }

    /// A narrowing reads only its constraint, and the ranges that the constraint's variables had
    /// then. So from the last backwards, all earlier narrowings of those variables are enough.
    fn explain(&self, last: usize) -> BTreeSet<usize> {
        charge(30 * self.trail.len());
        let mut used = BTreeSet::from([last]);
        let mut relevant: Set<Var> = self.constraints[last].poly.variables().collect();
        for narrowing in self.trail.iter().rev() {
            if let Some(source) = narrowing.source
                && relevant.contains(&narrowing.var)
                && used.insert(source)
            {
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
        let new = Range { interval, signs, least };
        if source.is_none()
            || new.is_empty()
            || has_moved(old.least, least)
            || signs != old.signs
            || has_moved(old.interval.low, interval.low)
            || has_moved(old.interval.high, interval.high)
        {
            self.trail.push(Narrowing { var, old, new, source });
            self.ranges[var.index()] = new;
        }
        !new.is_empty()
    }

    /// A term's values, without the power of `except`.
    fn range_of(&self, term: &Term, except: Option<Var>) -> Interval {
        let mut product = Interval::of_integer(&term.coefficient);
        for &Power { var, exponent } in term.monomial.powers().iter().filter(|power| Some(power.var) != except) {
            let Range { interval, least, .. } = self.ranges[var.index()];
            let mut power = interval.pow(exponent);
            if exponent % 2 == 0 && least > 0.0 {
                power = power.meet(Interval { low: least, high: f64::INFINITY }.pow(exponent));
            }
            product = product * power;
        }
        product
    }

    /// Bounds each term by the others, and each variable by its term. Whether anything is left.
    fn revise(&mut self, number: usize) -> Step<bool> {
        let Constraint { poly, signs } = &self.constraints[number];
        spend(100 + 60 * poly.terms().iter().map(|term| (1 + term.monomial.powers().len()).pow(2)).sum::<usize>())?;
        let terms: Vec<Interval> = poly.terms().iter().map(|term| self.range_of(term, None)).collect();
        // The sum of the terms from each place on.
        let mut tails = vec![Interval::point(0.0); terms.len() + 1];
        for place in (0..terms.len()).rev() {
            tails[place] = tails[place + 1] + terms[place];
        }
        let possible = poly.possible_signs(|var| self.ranges[var.index()].signs) & tails[0].signs();
        if possible & *signs == Signs::NONE {
            return Ok(false);
        }
        let mut allowed = Interval::with_signs(*signs);
        for (place, term) in poly.terms().iter().enumerate() {
            let target = allowed - tails[place + 1];
            allowed = allowed - terms[place];
            // The target is closed, and so forgets that a lone term must not be zero.
            let exact_signs = if terms.len() == 1 { *signs } else { target.signs() };
            if exact_signs == Signs::ANY && target == Interval::ALL {
                continue;
            }
            for power in term.monomial.powers() {
                let range = self.solve_for(power, term, target, exact_signs.allows(Sign::Equal));
                if !self.narrow(power.var, range, Some(number)) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The range that is left to the variable of one of a term's powers, if the term lies in `target`.
    fn solve_for(&self, &Power { var, exponent }: &Power, term: &Term, target: Interval, may_vanish: bool) -> Range {
        let others = self.range_of(term, Some(var));
        // Unless the term and its other factors can both be zero, those factors are not.
        let is_free = may_vanish && Signs::EQ.is_within(others.signs());
        let quotient = if is_free { Interval::ALL } else { target * others.reciprocal() };
        let interval = quotient.root(exponent, self.ranges[var.index()].interval);
        if may_vanish {
            return Range { interval, signs: Signs::ANY, least: 0.0 };
        }
        let size = (target.abs() * others.abs().reciprocal()).abs();
        Range { interval, signs: Signs::NE, least: size.root(exponent, Interval::ALL.abs()).low }
    }
}
