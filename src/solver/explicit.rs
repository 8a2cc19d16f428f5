//! Terms as formulas over just their symbols, for results that are formulas or sets.
//!
//! The real symbols become the first variables, in their order, and the Boolean ones the first
//! flags. An irrational constant becomes a bound variable with a definition that only it meets.

use super::elimination::shortest_equivalent;
use super::quantifiers;
use super::standalone::Standalone;
use crate::algebra::{Fraction, Poly, Signs, Var};
use crate::engines::Verdict;
use crate::formula::{Formula, Formulas, Integers, Lowering, TermId, Terms};
use crate::options::Options;
use crate::scheduler::{Interrupted, Step};

fn lowering_over(terms: &Terms, symbols: &[TermId]) -> Lowering {
    let mut lowering = Lowering::exact();
    lowering.declare(terms, symbols);
    lowering
}

/// A set from the inside and from the outside. In between lie the points whose membership depends
/// on an undefined comparison.
pub(crate) struct Enclosure {
    formulas: Formulas,
    /// The under-approximation.
    certain: Formula,
    /// The over-approximation.
    possible: Formula,
}

impl Enclosure {
    /// Of the points where all of `roots` hold.
    pub fn of(terms: &Terms, roots: &[TermId], symbols: &[TermId]) -> Step<Self> {
        let mut lowering = lowering_over(terms, symbols);
        let parts = lowering.lower(terms, roots)?;
        let definitions = lowering.formulas.and(lowering.definitions.clone());
        let irrationals = lowering.formulas.variables(definitions);
        let body = lowering.formulas.and(parts.into_iter().chain([definitions]));
        let root = lowering.formulas.exists(&irrationals, body);
        let possible = lowering.over_approximation(root)?;
        let certain = lowering.under_approximation(root)?;
        Ok(Self { formulas: lowering.formulas, certain, possible })
    }

    pub fn complement(self) -> Self {
        Self { formulas: self.formulas, certain: !self.possible, possible: !self.certain }
    }

    /// The two must be over the same symbols.
    pub fn intersection(mut self, other: &Self) -> Self {
        let certain = self.formulas.import(&other.formulas, other.certain);
        let possible = self.formulas.import(&other.formulas, other.possible);
        self.certain = self.formulas.and([self.certain, certain]);
        self.possible = self.formulas.and([self.possible, possible]);
        self
    }

    /// The points that are in the set whatever a division by zero gives.
    pub fn inside(self) -> Standalone {
        Standalone { formulas: self.formulas, root: self.certain }
    }

    /// Whether the two sides are one formula, so that no point lies between them, real or complex.
    pub fn is_plainly_tight(&self) -> bool {
        self.certain == self.possible
    }

    /// Whether no real point lies between the two sides.
    pub fn is_tight(&mut self, options: &Options) -> Step<bool> {
        if self.is_plainly_tight() {
            return Ok(true);
        }
        let gap = self.formulas.and([self.possible, !self.certain]);
        let first_fresh = self.formulas.unused_variable(gap);
        let verdict = quantifiers::decide(
            &mut self.formulas,
            gap,
            first_fresh,
            &Integers::default(),
            &options.with_every_engine(),
        )?;
        Ok(matches!(verdict.ok_or(Interrupted)?, Verdict::Unsat(_)))
    }
}

/// An equivalent formula. Fails if the truth of the terms depends on a division by zero.
pub(crate) fn explicit(terms: &Terms, roots: &[TermId], symbols: &[TermId], options: &Options) -> Step<Standalone> {
    let mut enclosure = Enclosure::of(terms, roots, symbols)?;
    if enclosure.is_tight(options)? { Ok(enclosure.inside()) } else { Err(Interrupted) }
}

/// Polynomials in the real symbols whose signs settle the sign of every polynomial of the terms that
/// has no bound variable, even of one that their truth does not depend on, as in `p < 0 or p >= 0`.
pub(crate) fn input_polynomials(
    terms: &Terms,
    roots: &[TermId],
    symbols: &[TermId],
    options: &Options,
) -> Step<Vec<Poly>> {
    let mut lowering = lowering_over(terms, symbols);
    let first_bound = lowering.unused_variable();
    lowering.lower(terms, roots)?;
    let Lowering { mut formulas, definitions, .. } = lowering;
    let definitions = formulas.and(definitions);
    let irrationals = formulas.variables(definitions);
    let is_free = |var: Var| var < first_bound;
    let mut polys = Vec::new();
    for poly in formulas.every_poly() {
        if poly.variables().all(is_free) {
            polys.push(poly);
        } else if poly.variables().any(is_free)
            && poly.variables().all(|var| is_free(var) || irrationals.contains(&var))
        {
            // Its coefficients are irrational. Where it is positive and where it is zero can still be
            // said with integer ones, and the signs of those then settle its sign.
            for signs in [Signs::GT, Signs::EQ] {
                let atom = formulas.atom(&poly, signs);
                let body = formulas.and([definitions, atom]);
                let has_sign = formulas.exists(&irrationals, body);
                let eliminated = shortest_equivalent(&formulas, has_sign, options)?;
                polys.extend(eliminated.formulas.polys(eliminated.root));
            }
        }
    }
    Ok(polys)
}

/// A real term as one quotient of polynomials, if it has no cases.
pub(crate) fn expand(terms: &Terms, root: TermId, symbols: &[TermId]) -> Step<Option<Fraction>> {
    lowering_over(terms, symbols).lower_plain_real(terms, root)
}
