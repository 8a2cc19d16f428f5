//! Subsets of the real line with algebraic ends, and the signs of a polynomial along it.

use std::cmp::Ordering;

use super::{Rat, Real, Sign, Signs};
use crate::scheduler::{Step, charge};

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

    fn kind(&self) -> u8 {
        match self {
            Self::Start => 0,
            Self::Before(_) => 1,
            Self::After(_) => 2,
            Self::End => 3,
        }
    }

    pub fn compare(&self, other: &Self) -> Step<Ordering> {
        charge(15);
        let by_value = self.value().zip(other.value()).map_or(Ok(Ordering::Equal), |(a, b)| a.compare(b))?;
        Ok(by_value.then(self.kind().cmp(&other.kind())))
    }

    pub fn is_below(&self, value: &Real) -> Step<bool> {
        Ok(match self {
            Self::Start => true,
            Self::Before(own) => own.compare(value)?.is_le(),
            Self::After(own) => own.compare(value)?.is_lt(),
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
        let (low, high) = (self.start.value().cloned(), self.end.value().cloned());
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
        let reach = reach.max(1e-9 * (1.0 + edge.to_f64()?.abs()));
        let limit = Rat::from_f64(edge.to_f64()? + if is_start { reach } else { -reach }).map(Real::from);
        match limit {
            Some(limit) if self.contains(&limit)? && is_start => Span::open(Some(edge), Some(&limit)).sample(),
            Some(limit) if self.contains(&limit)? => Span::open(Some(&limit), Some(edge)).sample(),
            _ => self.sample(),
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
        let mut open = wanted.allows(self.signs[0]).then_some(Cut::Start);
        let mut pass = |cut: &dyn Fn() -> Cut, inside: bool| match open.take() {
            Some(start) if !inside => spans.push(Span { start, end: cut() }),
            start => open = start.or_else(|| inside.then(cut)),
        };
        for (root, &sign) in self.roots.iter().zip(&self.signs[1..]) {
            pass(&|| Cut::Before(root.clone()), wanted.allows(Sign::Equal));
            pass(&|| Cut::After(root.clone()), wanted.allows(sign));
        }
        pass(&|| Cut::End, false);
        spans
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Exclusion<R> {
    pub span: Span,
    pub reason: R,
}

/// Spans that are ruled out, each with its reason. None holds another, and they are in order.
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

    pub fn add_all(&mut self, spans: impl IntoIterator<Item = Span>, reason: &R) -> Step<bool> {
        spans.into_iter().try_fold(false, |changed, span| Ok(self.add(span, reason.clone())? | changed))
    }

    /// What is left of the line, in order.
    pub fn gaps(&self) -> Step<Vec<Span>> {
        let (mut gaps, mut reached) = (Vec::new(), &Cut::Start);
        for (start, end) in
            self.0.iter().map(|Exclusion { span, .. }| (&span.start, &span.end)).chain([(&Cut::End, &Cut::End)])
        {
            if reached.compare(start)?.is_lt() {
                gaps.push(Span { start: reached.clone(), end: start.clone() });
            }
            reached = end;
        }
        Ok(gaps)
    }

    pub fn contains(&self, value: &Real) -> Step<bool> {
        self.0.iter().try_fold(false, |found, Exclusion { span, .. }| Ok(found || span.contains(value)?))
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
        let (mut chosen, mut reached, mut next) = (Vec::new(), &Cut::Start, 0);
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
        let (exact, mut best): (Real, Option<(f64, Real)>) = (target.clone().into(), None);
        for gap in self.gaps()? {
            if gap.contains(&exact)? {
                return Ok(Some(exact));
            }
            let from_below = !gap.start.is_below(&exact)?;
            let end = if from_below { &gap.start } else { &gap.end };
            let Some(edge) = end.value() else { continue };
            let distance = (edge.to_f64()? - target.to_f64()).abs();
            if best.as_ref().is_none_or(|best| distance < best.0) {
                best = Some((distance, gap.sample_near(edge, from_below, distance)?));
            }
        }
        Ok(best.map(|best| best.1))
    }

    /// The simplest number that is left: rational if one can be, and then short.
    pub fn simplest_left(&self) -> Step<Option<Real>> {
        let mut best: Option<(u64, Real)> = None;
        for gap in self.gaps()? {
            let sample = gap.sample()?.as_coordinate()?;
            let size = sample.as_rational().map_or(u64::MAX, |value| value.bits());
            if best.as_ref().is_none_or(|best| size <= best.0) {
                best = Some((size, sample));
            }
        }
        Ok(best.map(|best| best.1))
    }
}
