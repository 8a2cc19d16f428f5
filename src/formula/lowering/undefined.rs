//! Comparisons of undefined values, and the approximations of a formula that has them.
//!
//! `t / 0` is an unknown function of `t`, and all that follows holds for the even roots of negative numbers too.
//! Where no variable can stand for it, as under a quantifier,
//! the case is *undefined*, and so is every case computed from it, a quotient by it included. An
//! undefined value thus chooses only among undefined cases. Each comparison of one, an *undefined
//! comparison*, becomes a new flag that stands for its true value.
//!
//! That value varies with the bound symbols in the comparison, while the graph takes a flag for a
//! constant, and makes `u or not u` true. So this must always hold: **between two quantifier nodes,
//! all occurrences of such a flag have the same meaning.**
//!
//! - A shared subterm, or a guard that is copied to several cases, repeats one comparison at the
//!   same values.
//! - A real quantifier is a node that no connective looks into, and these flags are gone before any
//!   quantifier is moved or eliminated.
//! - A bound Boolean leaves no node: two copies of the body come to stand side by side. Each copy
//!   gets new flags for the comparisons that mention the Boolean. Neither may keep the old ones,
//!   as a definition that is applied to itself has the same comparison under another binder too.
//!
//! Then, for each choice of the function, the formula with its flags read so is equivalent to the
//! term. With each occurrence counted in the formula's favour it can only get truer, so `unsat` of
//! this *over-approximation* holds for every choice. Counted against it, the formula can only get
//! falser: an *under-approximation*. And with each flag replaced by its comparison at `t / 0 = 0`,
//! it is equivalent to the term for that choice, which is all that `sat` needs.
//!
//! For example, `exists x. x = 0 and 1 / x > 2` comes to `exists x. x = 0 and u`. Its
//! over-approximation is true, and with `1 / 0 = 0` it is false, so neither settles it.

use super::cases::{Cases, has_sign};
use super::state::{Lowering, UndefinedComparison};
use crate::algebra::{Map, Poly, Signs};
use crate::formula::{Formula, Formulas, TermId, Terms};
use crate::scheduler::{Step, spend};

impl Lowering {
    /// The formula of `term`, which says that the sign of `a - b` is one of `signs`.
    pub(super) fn compare(&mut self, term: TermId, a: &Cases, b: &Cases, signs: Signs) -> Step<Formula> {
        let mut ways = Vec::new();
        let difference = self.difference(a, b)?;
        let local_roots = self.local_roots_in(&difference);
        for case in difference {
            let holds = if case.is_undefined {
                self.flag_for(UndefinedComparison { term, difference: case.value, signs })
            } else {
                has_sign(&mut self.formulas, &case.value, signs)
            };
            ways.push(if case.guard == Formula::TRUE { holds } else { self.formulas.and([case.guard, holds]) });
        }
        let comparison = if let [only] = ways[..] { only } else { self.formulas.or(ways) };
        Ok(self.bind_local_roots(&local_roots, comparison))
    }

    fn flag_for(&mut self, comparison: UndefinedComparison) -> Formula {
        let flag = self.fresh_flag();
        let node = self.formulas.flag(flag);
        self.undefined.insert(node, comparison);
        node
    }

    /// That `body` holds for one of the two values of a bound Boolean, whose formula is `flag`.
    pub(super) fn expand_boolean(
        &mut self,
        terms: &Terms,
        symbol: TermId,
        flag: Formula,
        body: Formula,
    ) -> Step<Formula> {
        let varying = self.undefined_that_mention(terms, symbol, body)?;
        let mut copies = Vec::new();
        for value in [Formula::TRUE, Formula::FALSE] {
            let mut images = Map::from_iter([(flag, value)]);
            for &old in &varying {
                let new = self.flag_for(self.undefined[&old].clone());
                images.insert(old, new);
            }
            copies.push(self.formulas.replace(body, &images)?);
        }
        Ok(self.formulas.or(copies))
    }

    /// The flags in `body` of the undefined comparisons that have `symbol` in them.
    fn undefined_that_mention(&self, terms: &Terms, symbol: TermId, body: Formula) -> Step<Vec<Formula>> {
        if !self.has_undefined_comparisons() {
            return Ok(Vec::new());
        }
        let mut flags = Vec::new();
        for node in self.formulas.reachable(&[body]) {
            let Some(comparison) = self.undefined.get(&node) else { continue };
            let subterms = terms.reachable(&[comparison.term]);
            spend(60 * subterms.len())?;
            if subterms.contains(&symbol) {
                flags.push(node);
            }
        }
        Ok(flags)
    }

    pub fn has_undefined_comparisons(&self) -> bool {
        !self.undefined.is_empty()
    }

    /// A formula that holds wherever `root` does for some value of the divisions by zero.
    pub fn over_approximation(&mut self, root: Formula) -> Step<Formula> {
        self.replace_undefined_literals(root, Formula::TRUE)
    }

    /// A formula that holds only where `root` does for every value of the divisions by zero.
    pub fn under_approximation(&mut self, root: Formula) -> Step<Formula> {
        self.replace_undefined_literals(root, Formula::FALSE)
    }

    /// Both an undefined comparison and its negation become `image`.
    fn replace_undefined_literals(&mut self, root: Formula, image: Formula) -> Step<Formula> {
        if !self.has_undefined_comparisons() {
            return Ok(root);
        }
        self.formulas.rewrite_by_polarity(root, |_, literal| {
            Ok(if self.undefined.contains_key(&literal.positive()) { image } else { literal })
        })
    }

    /// The formula in the case that every division by zero gives zero.
    pub fn with_zero_quotients(&mut self, root: Formula) -> Step<Formula> {
        let at_zero = |formulas: &mut Formulas, node: Formula| match self.undefined.get(&node) {
            Some(comparison) => Ok(has_sign(formulas, &comparison.difference, comparison.signs)),
            None => Ok(node),
        };
        let mut parts = self.formulas.rewrite(&[root], at_zero)?;
        for application in &self.partial_applications {
            parts.push(self.formulas.atom(&Poly::variable(application.value), Signs::EQ));
        }
        Ok(self.formulas.and(parts))
    }
}
