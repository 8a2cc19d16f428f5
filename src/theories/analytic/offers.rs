//! Lemmas are offered as formulas in some terms, and those that the candidate breaks are kept.

use crate::algebra::{Map, Rat, Var};
use crate::analysis::{Analytic, Expr, Id, Sheet};
use crate::formula::{Op, TermId};
use crate::scheduler::{Step, spend};
use crate::theories::abstraction::Abstraction;
use crate::theories::candidate::Candidate;

/// An algebraic value is taken to so many bits. That decides only which lemmas are added.
const VALUE_BITS: u64 = 200;
/// With more applications of one kind, sums of arguments are not looked for.
const MOST_SUMMED: usize = 40;
/// A sum that is seen less often may be an accident, and its lemma has products.
const LASTING_ROUNDS: u32 = 4;

/// `y = f(x)`, where the candidate has `value` for `y`, and `at` for `x`.
#[derive(Clone)]
pub(super) struct Application<'a> {
    pub term: TermId,
    pub argument: TermId,
    pub x: Expr<'a>,
    pub y: Expr<'a>,
    pub at: Rat,
    pub value: Rat,
}

pub(super) struct Offers<'a> {
    pub sheet: &'a Sheet,
    pub round: u32,
    abstraction: &'a Abstraction,
    candidate: &'a Candidate,
    leaves: Vec<TermId>,
    variables: Map<TermId, (Expr<'a>, Rat)>,
    /// For each variable, the number that the candidate has for it.
    values: Map<Id, Id>,
    lemmas: Vec<Id>,
}

impl<'a> Offers<'a> {
    pub fn new(sheet: &'a Sheet, abstraction: &'a Abstraction, candidate: &'a Candidate, round: u32) -> Self {
        let (leaves, variables, values, lemmas) = Default::default();
        Self { sheet, round, abstraction, candidate, leaves, variables, values, lemmas }
    }

    /// The lemmas, and the term that each of their variables stands for.
    pub fn finish(self) -> (Vec<Id>, Vec<TermId>) {
        (self.lemmas, self.leaves)
    }

    fn leaf(&mut self, term: TermId) -> Step<(Expr<'a>, Rat)> {
        if let Some(known) = self.variables.get(&term) {
            return Ok(known.clone());
        }
        let value = self.candidate.value(term).bounds(VALUE_BITS)?;
        let exponent = 8 - VALUE_BITS as i64;
        // Equal values should stay equal, however far each has been refined.
        let value =
            if value.low == value.high { value.low } else { Rat::dyadic(&value.low.floor_at(exponent), exponent) };
        let variable = self.sheet.build(|graph| graph.variable(Var::at(self.leaves.len())));
        self.leaves.push(term);
        self.values.insert(variable.id, self.sheet.number(&value).id);
        self.variables.insert(term, (variable, value.clone()));
        Ok((variable, value))
    }

    /// `None` if no term has it.
    pub fn pi(&mut self) -> Step<Option<Expr<'a>>> {
        let term = self.abstraction.applications(&Op::Analytic(Analytic::Pi)).first();
        term.map(|&term| Ok(self.leaf(term)?.0)).transpose()
    }

    pub fn applications(&mut self, function: Analytic) -> Step<Vec<Application<'a>>> {
        let mut applications = Vec::new();
        for &term in self.abstraction.applications(&Op::Analytic(function)) {
            let argument = self.abstraction.terms.arguments(term)[0];
            let (x, at) = self.leaf(argument)?;
            let (y, value) = self.leaf(term)?;
            applications.push(Application { term, argument, x, y, at, value });
        }
        Ok(applications)
    }

    /// The formula must be valid. Whether the candidate breaks it.
    pub fn offer(&mut self, lemma: Expr) -> Step<bool> {
        spend(20 * self.values.len())?;
        let is_broken = self.sheet.with_graph(|graph| {
            let truth = graph.substitute(&[lemma.id], self.values.clone())?[0];
            Ok(graph.as_truth(truth) == Some(false))
        })?;
        self.lemmas.extend(is_broken.then_some(lemma.id));
        Ok(is_broken)
    }

    /// For a valid formula with new applications, of which the candidate says nothing.
    pub fn insist(&mut self, lemma: Expr) {
        self.lemmas.push(lemma.id);
    }
}

/// For three applications, in how many rounds the first has had the sum of the others' arguments.
pub(super) type Sums = Map<[TermId; 3], u32>;

/// The places of those whose first has the sum of the others' arguments, round after round.
pub(super) fn lasting_sums(all: &[Application], seen: &mut Sums) -> Step<Vec<[usize; 3]>> {
    let all = &all[..all.len().min(MOST_SUMMED)];
    spend(all.len().pow(3))?;
    let arguments: Vec<f64> = all.iter().map(|application| application.at.to_f64()).collect();
    let mut triples = Vec::new();
    for (b, c) in (0..all.len()).flat_map(|b| (b..all.len()).map(move |c| (b, c))) {
        let is_sum = |&a: &usize| {
            (arguments[a] - arguments[b] - arguments[c]).abs() < 1e-12 * arguments[b].abs().min(arguments[c].abs())
        };
        for a in (0..all.len()).filter(is_sum) {
            let rounds = seen.entry([a, b, c].map(|place| all[place].term)).or_default();
            *rounds += 1;
            triples.extend((*rounds >= LASTING_ROUNDS).then_some([a, b, c]));
        }
    }
    Ok(triples)
}
