//! Formulas that no point outside a function's domain can satisfy.
//!
//! There a term has no value, and a comparison of it neither holds nor fails. The connectives are Kleene's, so
//! `x <= 0 or log(x) > 1` still holds at `x = 0`, and neither `log(x) > 1` nor its negation does.

use super::op::{Features, Op};
use super::sorts::Sort;
use super::term::{TermId, Terms};
use super::verdicts::Verdicts;
use crate::algebra::{Map, Signs};
use crate::analysis::Analytic;
use crate::scheduler::{Step, spend};

/// Those that a power may have, if its exponent is not a number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bases {
    Any,
    /// This loses some solutions, and needs no quantifier.
    NotNegative,
}

/// A term that is in neither map has a value everywhere.
struct Guards {
    bases: Bases,
    verdicts: Map<TermId, Verdicts>,
    /// For a term that is no formula, where it has a value.
    domains: Map<TermId, TermId>,
}

impl Guards {
    fn verdicts(&self, terms: &mut Terms, formula: TermId) -> Verdicts {
        self.verdicts.get(&formula).copied().unwrap_or_else(|| terms.plain_verdicts(formula))
    }

    fn domain(&self, terms: &mut Terms, term: TermId) -> Option<TermId> {
        match self.verdicts.get(&term) {
            Some(verdicts) => Some(terms.apply(Op::Or, &[verdicts.holds, verdicts.fails])),
            None => self.domains.get(&term).copied(),
        }
    }

    fn add(&mut self, terms: &mut Terms, term: TermId) -> Step {
        let arguments = terms.arguments(term).to_vec();
        let own_domain = own_domain(terms, term, &arguments, self.bases)?;
        let is_partial = |part: &TermId| self.verdicts.contains_key(part) || self.domains.contains_key(part);
        if own_domain.is_none() && !arguments.iter().any(is_partial) {
            return Ok(());
        }
        if let Some(verdicts) = terms.connect(term, |terms, part| self.verdicts(terms, part)) {
            self.verdicts.insert(term, verdicts);
            return Ok(());
        }
        let domain = if *terms.op(term) == Op::Ite {
            let condition = self.verdicts(terms, arguments[0]);
            let [a, b] = [1, 2].map(|place| self.domain(terms, arguments[place]).unwrap_or_else(|| terms.truth(true)));
            terms.either(condition, a, b)
        } else {
            let parts: Vec<TermId> =
                arguments.iter().filter_map(|&part| self.domain(terms, part)).chain(own_domain).collect();
            terms.nest(Op::And, &parts)
        };
        if terms.sort(term) == Sort::Bool {
            let plain = terms.plain_verdicts(term);
            let [holds, fails] = [plain.holds, plain.fails].map(|verdict| terms.apply(Op::And, &[domain, verdict]));
            self.verdicts.insert(term, Verdicts { holds, fails });
        } else {
            self.domains.insert(term, domain);
        }
        Ok(())
    }
}

/// That `exponent * (2m + 1) = k` for some integers. A negative number has just those powers.
fn has_odd_denominator(terms: &mut Terms, exponent: TermId) -> TermId {
    let [m, k] = [0, 1].map(|_| terms.bound_symbol(Sort::Int));
    let one = terms.numeral(1);
    let odd = terms.apply(Op::Add, &[m, m, one]);
    let product = terms.apply(Op::Multiply, &[exponent, odd]);
    let is_fraction = terms.equal(product, k);
    terms.quantify(false, &[m, k], is_fraction)
}

/// Where the term's operator has a value. `None` if it has one everywhere.
fn own_domain(terms: &mut Terms, term: TermId, arguments: &[TermId], bases: Bases) -> Step<Option<TermId>> {
    let zero = terms.numeral(0);
    Ok(match *terms.op(term) {
        Op::Divide | Op::Div | Op::Mod if terms.as_number(arguments[1]).is_none_or(|divisor| divisor.is_zero()) => {
            Some(terms.compare(arguments[1], Signs::NE, zero))
        }
        Op::Radical { degree, .. } if degree % 2 == 0 => Some(terms.compare(arguments[0], Signs::GE, zero)),
        Op::Analytic(Analytic::Pow) if bases == Bases::Any => {
            let parts = [terms.compare(arguments[0], Signs::LT, zero), has_odd_denominator(terms, arguments[1])];
            let ways = [terms.domain(Analytic::Pow, arguments)?, terms.apply(Op::And, &parts)];
            Some(terms.apply(Op::Or, &ways))
        }
        Op::Analytic(function) => {
            Some(terms.domain(function, arguments)?).filter(|&domain| domain != terms.truth(true))
        }
        _ => None,
    })
}

impl Terms {
    /// For each formula, one that says that it holds without a value from outside a domain.
    pub fn within_domains(&mut self, roots: &[TermId], bases: Bases) -> Step<Vec<TermId>> {
        let mut guards = Guards { bases, verdicts: Map::default(), domains: Map::default() };
        for term in self.reachable_where(roots, |term| self.features(term).has_any(Features::PARTIAL)) {
            spend(300)?;
            guards.add(self, term)?;
        }
        Ok(roots.iter().map(|&root| guards.verdicts(self, root).holds).collect())
    }
}
