//! Subsets of the real line with algebraic ends, and the signs of a polynomial along it.

use std::cmp::Ordering;

use super::{Rat, Real, Sign, Signs};
use crate::scheduler::{Step, charge};

/// A sample near an end may be this far from it, relative to its size, so that it can be short and
/// floats can tell the two apart. Not tuned.
const LEAST_REACH: f64 = 1e-9;

/// A place between real numbers. Open and closed ends need no separate cases this way.
#[derive(Clone, Debug)]
pub(crate) enum Cut {
    Start,
    Before(Real),
    After(Real),
    End,
}

impl Cut {
    pub fn value(&self) -> Option<&Real> {
        match self {
            Self::Before(value) | Self::After(value) => Some(value),
            Self::Start | Self::End => None,
        }
    }

    /// Orders cuts that no value tells apart.
    fn rank(&self) -> u8 {
        match self {
            Self::Start => 0,
            Self::Before(_) => 1,
            Self::After(_) => 2,
            Self::End => 3,
        }
    }

    pub fn compare(&self, other: &Self) -> Step<Ordering> {
        charge(15);
        let by_value = match (self.value(), other.value()) {
            (Some(a), Some(b)) => a.compare(b)?,
            _ => Ordering::Equal,
        };
        Ok(by_value.then(self.rank().cmp(&other.rank())))
    }

    pub fn is_below(&self, value: &Real) -> Step<bool> {
        Ok(match self {
            Self::Start => true,
            Self::Before(place) => place.compare(value)?.is_le(),
            Self::After(place) => place.compare(value)?.is_lt(),
            Self::End => false,
        })
    }
}

/// The numbers between two cuts; never empty.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub start: Cut,
    pub end: Cut,
}

impl Span {
    pub const ALL: Self = Self { start: Cut::Start, end: Cut::End };

    pub fn point(value: &Real) -> Self {
        Self { start: Cut::Before(value.clone()), end: Cut::After(value.clone()) }
    }

    /// The open interval between two numbers; a missing one is infinite.
    pub fn open(low: Option<&Real>, high: Option<&Real>) -> Self {
        Self { start: low.cloned().map_or(Cut::Start, Cut::After), end: high.cloned().map_or(Cut::End, Cut::Before) }
    }

    /// The span with its finite ends.
    pub fn closure(&self) -> Self {
        let low = self.start.value().cloned();
        let high = self.end.value().cloned();
        Self { start: low.map_or(Cut::Start, Cut::Before), end: high.map_or(Cut::End, Cut::After) }
    }

    pub fn contains(&self, value: &Real) -> Step<bool> {
        Ok(self.start.is_below(value)? && !self.end.is_below(value)?)
    }

    /// The span's only number, if it has just one.
    pub fn as_point(&self) -> Step<Option<&Real>> {
        let (Cut::Before(low), Cut::After(high)) = (&self.start, &self.end) else { return Ok(None) };
        Ok(low.compare(high)?.is_eq().then_some(if high.as_rational().is_some() { high } else { low }))
    }

    /// A simple number of the span within about `reach` of one of its ends.
    fn sample_near(&self, edge: &Real, is_start: bool, reach: f64) -> Step<Real> {
        if edge.as_rational().is_some() && self.contains(edge)? {
            return Ok(edge.clone());
        }
        let reach = reach.max(LEAST_REACH * (1.0 + edge.to_f64()?.abs()));
        let limit = Rat::from_f64(edge.to_f64()? + if is_start { reach } else { -reach }).map(Real::from);
        let Some(limit) = limit else { return self.sample() };
        if self.contains(&limit)? && is_start {
            Span::open(Some(edge), Some(&limit)).sample()
        } else if self.contains(&limit)? {
            Span::open(Some(&limit), Some(edge)).sample()
        } else {
            self.sample()
        }
    }

    /// A simple number inside the span, at an end only if there is no other.
    pub fn sample(&self) -> Step<Real> {
        match self.as_point()? {
            Some(value) => Ok(value.clone()),
            None => Ok(Real::between(self.start.value(), self.end.value())?.into()),
        }
    }
}

/// A polynomial along a line: its distinct roots in order, and its sign before, between and after
/// them. A nullified polynomial has no roots and the sign zero.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub roots: Vec<Real>,
    pub signs: Vec<Sign>,
}

impl Line {
    /// The line of `x - root`.
    pub fn crossing(root: &Real) -> Self {
        Self { roots: vec![root.clone()], signs: vec![Sign::Less, Sign::Greater] }
    }

    pub fn is_nullified(&self) -> bool {
        self.signs[0].is_eq()
    }

    /// The largest spans on which the sign is one of `wanted`, in order.
    pub fn spans(&self, wanted: Signs) -> Vec<Span> {
        charge(40 * self.signs.len());
        let mut spans = Vec::new();
        // The start of the span that has not ended yet.
        let mut open = wanted.allows(self.signs[0]).then_some(Cut::Start);
        let mut pass = |cut: &dyn Fn() -> Cut, is_wanted_beyond: bool| {
            if is_wanted_beyond {
                open.get_or_insert_with(cut);
            } else if let Some(start) = open.take() {
                spans.push(Span { start, end: cut() });
            }
        };
        for (root, &sign) in self.roots.iter().zip(&self.signs[1..]) {
            pass(&|| Cut::Before(root.clone()), wanted.allows(Sign::Equal));
            pass(&|| Cut::After(root.clone()), wanted.allows(sign));
        }
        pass(&|| Cut::End, false);
        spans
    }
}

/// A span that is ruled out, and why.
#[derive(Clone, Debug)]
pub(crate) struct Exclusion<R> {
    pub span: Span,
    pub reason: R,
}

/// Spans that are ruled out, each with its reason. None holds another, and they are in order.
///
/// So their ends increase as their starts do. Of the spans that start by some cut, the last thus reaches
/// furthest, and taking it each time finds a covering if there is one. For example, of `x < 1`,
/// `0 < x < 2` and `x >= 1`, the first and the last are taken.
#[derive(Clone, Debug)]
pub(crate) struct Excluded<R>(Vec<Exclusion<R>>);

impl<R> Default for Excluded<R> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<R: Clone> Excluded<R> {
    /// Whether the span was not inside a single known one.
    pub fn add(&mut self, span: Span, reason: R) -> Step<bool> {
        let mut place = 0;
        while place < self.0.len() && self.0[place].span.start.compare(&span.start)?.is_le() {
            place += 1;
        }
        if place > 0 && self.0[place - 1].span.end.compare(&span.end)?.is_ge() {
            return Ok(false);
        }
        let mut end = place;
        while end < self.0.len() && self.0[end].span.end.compare(&span.end)?.is_le() {
            end += 1;
        }
        let same_start = place > 0 && self.0[place - 1].span.start.compare(&span.start)?.is_eq();
        self.0.splice(place - usize::from(same_start)..end, [Exclusion { span, reason }]);
        Ok(true)
    }

    /// Whether any of the spans was new.
    pub fn add_all(&mut self, spans: impl IntoIterator<Item = Span>, reason: &R) -> Step<bool> {
        let mut changed = false;
        for span in spans {
            changed |= self.add(span, reason.clone())?;
        }
        Ok(changed)
    }

    /// What is left of the line, in order.
    pub fn gaps(&self) -> Step<Vec<Span>> {
        let mut gaps = Vec::new();
        let mut add_gap = |start: &Cut, end: &Cut| -> Step {
            if start.compare(end)?.is_lt() {
                gaps.push(Span { start: start.clone(), end: end.clone() });
            }
            Ok(())
        };
        let mut reached = &Cut::Start;
        for Exclusion { span, .. } in &self.0 {
            add_gap(reached, &span.start)?;
            reached = &span.end;
        }
        add_gap(reached, &Cut::End)?;
        Ok(gaps)
    }

    pub fn contains(&self, value: &Real) -> Step<bool> {
        for Exclusion { span, .. } in &self.0 {
            if span.contains(value)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The reasons of the spans that have `value` as an end.
    pub fn ending_at(&self, value: &Real) -> Step<Vec<&R>> {
        let mut reasons = Vec::new();
        for Exclusion { span, reason } in &self.0 {
            for end in [&span.start, &span.end].into_iter().filter_map(Cut::value) {
                if end.compare(value)?.is_eq() {
                    reasons.push(reason);
                }
            }
        }
        Ok(reasons)
    }

    /// The fewest spans that cover the whole line, from left to right, if they do.
    pub fn covering(&self) -> Step<Option<Vec<&Exclusion<R>>>> {
        let mut chosen = Vec::new();
        let mut reached = &Cut::Start;
        let mut next = 0;
        while !matches!(reached, Cut::End) {
            let first = next;
            while next < self.0.len() && self.0[next].span.start.compare(reached)?.is_le() {
                next += 1;
            }
            if next == first {
                return Ok(None);
            }
            chosen.push(&self.0[next - 1]);
            reached = &self.0[next - 1].span.end;
        }
        Ok(Some(chosen))
    }

    /// `target` if it is left, or else a number that is left and about as near to it as can be.
    pub fn nearest_left(&self, target: &Rat) -> Step<Option<Real>> {
        let exact = Real::from(target.clone());
        let mut best = None;
        let mut least_distance = f64::INFINITY;
        for gap in self.gaps()? {
            if gap.contains(&exact)? {
                return Ok(Some(exact));
            }
            let from_below = !gap.start.is_below(&exact)?;
            let end = if from_below { &gap.start } else { &gap.end };
            let Some(edge) = end.value() else { continue };
            let distance = (edge.to_f64()? - target.to_f64()).abs();
            if best.is_none() || distance < least_distance {
                best = Some(gap.sample_near(edge, from_below, distance)?);
                least_distance = distance;
            }
        }
        Ok(best)
    }

    /// The simplest number that is left: rational if one can be, and then short.
    pub fn simplest_left(&self) -> Step<Option<Real>> {
        let mut best = None;
        let mut least_size = u64::MAX;
        for gap in self.gaps()? {
            let sample = gap.sample()?.as_coordinate()?;
            let size = sample.as_rational().map_or(u64::MAX, |value| value.bits());
            if size <= least_size {
                best = Some(sample);
                least_size = size;
            }
        }
        Ok(best)
    }
}
