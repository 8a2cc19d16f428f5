//! The terms of an axiom whose ground instances call for an instance of it.

use super::skolem::bound_symbols;
use crate::algebra::{Map, Set};
use crate::formula::{Op, TermId, Terms};

/// Applications that have all of a quantifier's symbols among them.
pub(super) type Trigger = Vec<TermId>;

/// Those that the script gave, or else some of the body's own terms.
pub(super) fn triggers(terms: &Terms, quantifier: TermId) -> Vec<Trigger> {
    let symbols = bound_symbols(terms, quantifier);
    let mut body = terms.arguments(quantifier)[symbols.len()];
    let patterns = Patterns::below(terms, body, symbols);
    let mut given = Vec::new();
    while matches!(terms.op(body), Op::Not | Op::Trigger) {
        let parts = &terms.arguments(body)[1..];
        if !parts.is_empty() && patterns.cover(parts, symbols.len()) {
            given.push(parts.to_vec());
        }
        body = terms.arguments(body)[0];
    }
    if given.is_empty() { patterns.inferred(terms, symbols.len()) } else { given }
}

/// The applications that can be matched, as only applications lie between them and the symbols.
struct Patterns {
    /// Children first.
    terms: Vec<TermId>,
    symbols: Map<TermId, Set<TermId>>,
}

impl Patterns {
    fn below(terms: &Terms, body: TermId, bound: &[TermId]) -> Self {
        let mut symbols: Map<TermId, Set<TermId>> =
            bound.iter().map(|&symbol| (symbol, Set::from_iter([symbol]))).collect();
        let mut patterns = Vec::new();
        for term in terms.reachable_where(&[body], |term| terms.has_bound_symbol(term)) {
            let open = terms.arguments(term).iter().filter(|&&argument| terms.has_bound_symbol(argument));
            let parts: Option<Vec<&Set<TermId>>> = open.map(|argument| symbols.get(argument)).collect();
            let is_transparent = *terms.op(term) == Op::ToReal;
            let is_matched = terms.op(term).is_application() || matches!(terms.op(term), Op::Analytic(_));
            if let Some(parts) = parts.filter(|_| is_transparent || is_matched) {
                let all = parts.into_iter().flatten().copied().collect();
                symbols.insert(term, all);
                patterns.extend((!is_transparent).then_some(term));
            }
        }
        Self { terms: patterns, symbols }
    }

    fn cover(&self, parts: &[TermId], count: usize) -> bool {
        let are_patterns = parts.iter().all(|part| self.terms.binary_search(part).is_ok());
        are_patterns && parts.iter().flat_map(|part| &self.symbols[part]).collect::<Set<_>>().len() == count
    }

    /// Each smallest pattern that has all symbols. If there is none, a few that have them together.
    fn inferred(&self, terms: &Terms, count: usize) -> Vec<Trigger> {
        let is_whole = |term: &TermId| self.cover(&[*term], count);
        let smallest = self.terms.iter().filter(|term| is_whole(term) && !terms.arguments(**term).iter().any(is_whole));
        let single: Vec<Trigger> = smallest.map(|&term| vec![term]).collect();
        if !single.is_empty() {
            return single;
        }
        let mut parts = Vec::new();
        let mut covered: Set<TermId> = Set::default();
        while covered.len() < count {
            let gain = |term: &&TermId| self.symbols[*term].difference(&covered).count();
            let Some(&best) = self.terms.iter().rev().max_by_key(gain).filter(|best| gain(best) > 0) else {
                return Vec::new();
            };
            covered.extend(&self.symbols[&best]);
            parts.push(best);
        }
        vec![parts]
    }
}
