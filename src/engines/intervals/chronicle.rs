//! A contraction's narrowings as lemmas of the `box` rule.
//!
//! A range is up to four literals: its two ends, that it lacks zero, and a lower bound of the square. Each
//! follows from the constraint that narrowed it, as the constraint fails on the whole part that is cut off.
//! For the solver narrowed by solving for a term, in floats rounded outward, and the rule only evaluates
//! the same terms exactly.

use std::collections::BTreeSet;

use super::contraction::{Contractor, Narrowing};
use crate::algebra::{Map, Poly, Rat, Sign, Signs, Var};
use crate::formula::Constraint;
use crate::proof::{Derivation, Literal, Rule};
use crate::scheduler::{Step, spend};

#[derive(Clone, Copy)]
enum Bound {
    Lower(f64),
    Upper(f64),
    Nonzero,
    Magnitude(f64),
}

impl Bound {
    /// A new bound takes the place of the variable's last one of the same kind.
    fn kind(self) -> usize {
        match self {
            Self::Lower(_) => 0,
            Self::Upper(_) => 1,
            Self::Nonzero => 2,
            Self::Magnitude(_) => 3,
        }
    }

    fn literal(self, var: Var) -> Step<Literal> {
        let exact = |value: f64| Rat::from_f64(value).expect("a bound is finite");
        Ok(match self {
            Self::Lower(value) => Literal::sign(&Poly::offset(var, &exact(value)), Signs::GE),
            Self::Upper(value) => Literal::sign(&Poly::offset(var, &exact(value)), Signs::LE),
            Self::Nonzero => Literal::sign(&Poly::variable(var), Signs::NE),
            Self::Magnitude(value) => {
                let above = Poly::offset(var, &exact(value));
                Literal::sign(&above.times(&Poly::offset(var, &exact(-value)))?, Signs::GE)
            }
        })
    }

    /// Those that the narrowing adds. An interval that became empty has no ends to speak of.
    fn added_by(Narrowing { old, new, source, .. }: &Narrowing) -> Vec<Self> {
        if new.interval.is_empty() && source.is_some() {
            return Vec::new();
        }
        let loses_zero = old.signs.allows(Sign::Equal) && !new.signs.allows(Sign::Equal);
        let candidates = [
            (new.interval.low > old.interval.low, Self::Lower(new.interval.low)),
            (new.interval.high < old.interval.high, Self::Upper(new.interval.high)),
            (loses_zero && new.interval.signs().allows(Sign::Equal), Self::Nonzero),
            (new.least > old.least, Self::Magnitude(new.least)),
        ];
        candidates.into_iter().filter_map(|(is_added, bound)| is_added.then_some(bound)).collect()
    }
}

struct Event {
    var: Var,
    bound: Bound,
    /// The constraint, unless it was a split.
    source: Option<usize>,
    /// The events that were in force for the constraint's variables.
    causes: Vec<usize>,
    replaced: Option<usize>,
    /// The place of its narrowing on the trail.
    narrowing: usize,
    /// Once it has been needed.
    lemma: Option<Derivation>,
}

pub(super) struct Chronicle {
    constraints: Vec<Constraint>,
    events: Vec<Event>,
    in_force: Map<Var, [Option<usize>; 4]>,
    /// How much of the trail has been read.
    read: usize,
}

impl Chronicle {
    pub fn new(constraints: &[Constraint]) -> Self {
        Self { constraints: constraints.to_vec(), events: Vec::new(), in_force: Map::default(), read: 0 }
    }

    fn in_force_for(&self, poly: &Poly) -> Vec<usize> {
        poly.variables().filter_map(|var| self.in_force.get(&var)).flatten().flatten().copied().collect()
    }

    pub fn catch_up(&mut self, contractor: &Contractor) -> Step {
        for (place, narrowing) in contractor.trail.iter().enumerate().skip(self.read) {
            spend(200)?;
            let &Narrowing { var, source, .. } = narrowing;
            for bound in Bound::added_by(narrowing) {
                let causes = source.map_or_else(Vec::new, |source| self.in_force_for(&self.constraints[source].poly));
                let replaced = self.in_force.entry(var).or_default()[bound.kind()].replace(self.events.len());
                self.events.push(Event { var, bound, source, causes, replaced, narrowing: place, lemma: None });
            }
        }
        self.read = contractor.trail.len();
        Ok(())
    }

    pub fn undo(&mut self, mark: usize) {
        self.read = self.read.min(mark);
        while let Some(event) = self.events.pop_if(|event| event.narrowing >= mark) {
            self.in_force.entry(event.var).or_default()[event.bound.kind()] = event.replaced;
        }
    }

    fn literal(&self, event: usize) -> Step<Literal> {
        self.events[event].bound.literal(self.events[event].var)
    }

    fn denied_constraint(&self, number: usize) -> Literal {
        !Literal::normalized(self.constraints[number].clone())
    }

    /// That one of `literals` holds within the bounds of `causes`, by the range of `poly`.
    fn lemma(&self, poly: &Poly, causes: &[usize], mut literals: Vec<Literal>) -> Step<Derivation> {
        for &cause in causes {
            literals.push(!self.literal(cause)?);
        }
        Ok(Derivation::lemma(literals, Rule::Box(poly.clone())))
    }

    fn event_lemma(&self, number: usize, source: usize) -> Step<Derivation> {
        let &Event { var, bound, ref causes, .. } = &self.events[number];
        let poly = &self.constraints[source].poly;
        let literal = self.literal(number)?;
        let Bound::Magnitude(least) = bound else {
            return self.lemma(poly, causes, vec![self.denied_constraint(source), literal]);
        };
        // The constraint puts the variable on one side or the other, and on each the square is large.
        let sides = [Bound::Lower(least).literal(var)?, Bound::Upper(-least).literal(var)?];
        let is_outside = self.lemma(poly, causes, [&[self.denied_constraint(source)], &sides[..]].concat())?;
        let square = literal.as_constraint().expect("a bound is a constraint").poly;
        let is_large = |side: &Literal| Derivation::lemma([!side, literal.clone()], Rule::Box(square.clone()));
        let others = is_outside.clause().iter().filter(|other| !sides.contains(other)).cloned();
        let clause: Vec<Literal> = others.chain([literal.clone()]).collect();
        Ok(Derivation::resolve(clause, vec![is_large(&sides[0]), is_large(&sides[1]), is_outside]))
    }

    /// That one of `literals` holds, by the range of `poly`, unless a constraint or a split fails.
    #[expect(clippy::mutable_key_type, reason = "a polynomial only caches its hash and degrees")]
    pub fn conclude(&mut self, poly: &Poly, literals: Vec<Literal>) -> Step<Derivation> {
        let causes = self.in_force_for(poly);
        let mut needed: BTreeSet<usize> = BTreeSet::new();
        let mut pending = causes.clone();
        while let Some(event) = pending.pop() {
            if needed.insert(event) {
                pending.extend(&self.events[event].causes);
            }
        }
        let mut clause: BTreeSet<Literal> = literals.iter().cloned().collect();
        let mut premises = Vec::new();
        for number in needed {
            spend(200)?;
            let Some(source) = self.events[number].source else {
                clause.insert(!self.literal(number)?);
                continue;
            };
            if self.events[number].lemma.is_none() {
                self.events[number].lemma = Some(self.event_lemma(number, source)?);
            }
            clause.insert(self.denied_constraint(source));
            premises.extend(self.events[number].lemma.clone());
        }
        premises.push(self.lemma(poly, &causes, literals)?);
        Ok(Derivation::resolve(clause, premises))
    }

    /// For a contraction that has just emptied the box.
    pub fn refute(&mut self, contractor: &Contractor) -> Step<Derivation> {
        self.catch_up(contractor)?;
        let revised = contractor.revised;
        match contractor.trail.last() {
            // Its interval has ends, but zero or the bound of its square rules out all between them.
            Some(Narrowing { var, new, .. }) if new.is_empty() && !new.interval.is_empty() => {
                self.conclude(&Poly::variable(*var).pow(2)?, Vec::new())
            }
            _ => self.conclude(&self.constraints[revised].poly.clone(), vec![self.denied_constraint(revised)]),
        }
    }
}
