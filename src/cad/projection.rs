//! Strzeboński's local projections (2014, algorithms 8, 10 and 11), and the pieces that the
//! levelwise cell shares with them. Each looks at the sample to leave out what is not needed there.
//!
//! To *keep* a property is to add polynomials in earlier variables such that it stays as it is over
//! the sample, on every connected set around the sample on which they keep their signs. For example,
//! `xy^2 + y - 1` keeps its degree in `y` by the sign of `x`. Where that is zero, the next coefficient
//! decides, and as it is a number, nothing more is added.

use std::collections::BTreeMap;

use super::kept::{Kept, KeptProduct, KeptSubresultant};
use crate::algebra::{Factor, Point, Poly, Set, Var};
use crate::scheduler::{Step, count, spend};

/// The polynomials whose last variable is `var`.
pub(crate) struct Level {
    pub var: Var,
    pub polys: Vec<Poly>,
}

/// Irreducible polynomials that must be invariant on a cell, by the place of their last variable.
pub(crate) struct Projection<'a> {
    pub point: &'a Point,
    place: &'a dyn Fn(Var) -> usize,
    levels: BTreeMap<usize, Level>,
    seen: Set<Poly>,
    /// It is filled if it is there.
    pub kept: Option<Kept>,
}

impl<'a> Projection<'a> {
    /// `place` orders the variables.
    pub fn new(point: &'a Point, place: &'a dyn Fn(Var) -> usize) -> Self {
        Self { point, place, levels: BTreeMap::new(), seen: Set::default(), kept: None }
    }

    /// Whether nothing lies below a variable to project onto.
    pub fn is_first(&self, var: Var) -> bool {
        (self.place)(var) == 0
    }

    pub fn add_factors(&mut self, poly: &Poly) -> Step {
        for factor in poly.factors()?.iter() {
            self.add_irreducible(&factor.poly);
        }
        Ok(())
    }

    pub fn add_irreducible(&mut self, factor: &Poly) {
        let Some(var) = factor.variables().max_by_key(|&var| (self.place)(var)) else { return };
        if self.seen.insert(factor.clone()) {
            let level = self.levels.entry((self.place)(var)).or_insert(Level { var, polys: Vec::new() });
            level.polys.push(factor.clone());
        }
    }

    /// Keeps the sign of a polynomial that has a value at the sample; whether it is zero. One
    /// vanishing factor is then enough.
    pub fn keep_sign(&mut self, poly: &Poly) -> Step<bool> {
        spend(50)?;
        let factors = poly.factors()?;
        let mut zeros = Vec::new();
        for Factor { poly: factor, .. } in factors.iter() {
            if self.point.sign(factor)?.is_eq() {
                zeros.push(factor);
            }
        }
        // One that is kept already costs nothing.
        let cost = |factor: &Poly| (!self.seen.contains(factor), factor.total_degree(), factor.terms().len());
        if let Some(cheapest) = zeros.iter().min_by_key(|factor| cost(factor)) {
            self.add_irreducible(cheapest);
        } else {
            for factor in factors.iter() {
                self.add_irreducible(&factor.poly);
            }
        }
        Ok(poly.is_zero() || !zeros.is_empty())
    }

    /// Notes the factors of a polynomial that a checker will meet.
    pub fn note_product(&mut self, poly: &Poly) -> Step {
        let Some(kept) = &mut self.kept else { return Ok(()) };
        let factors = poly.factors()?;
        if !matches!(factors[..], [] | [Factor { multiplicity: 1, .. }]) {
            kept.products.push(KeptProduct { poly: poly.clone(), factors });
        }
        Ok(())
    }

    /// Notes that a principal subresultant coefficient is a multiple of the product of `parts`.
    fn note_subresultant(&mut self, f: &Poly, g: &Poly, var: Var, index: u32, parts: &[&Poly]) -> Step {
        if let Some(kept) = &mut self.kept {
            kept.subresultants.push(KeptSubresultant::new(f, g, var, index, parts)?);
        }
        Ok(())
    }

    fn keep_initial(&mut self, poly: &Poly, var: Var) -> Step<bool> {
        let initial = poly.leading_coefficient(var);
        self.note_product(&initial)?;
        self.keep_sign(&initial)
    }

    /// Takes out the polynomials of the last variable, cheapest first.
    pub fn pop_level(&mut self) -> Option<Level> {
        let (_, Level { var, mut polys }) = self.levels.pop_last()?;
        polys.sort_by_cached_key(|poly| poly.rank(var));
        Some(Level { var, polys })
    }

    /// Keeps the degree in `var`, and returns the polynomial without its vanishing leading terms.
    pub fn keep_degree(&mut self, poly: &Poly, var: Var) -> Step<Poly> {
        let mut reductum = poly.clone();
        while !reductum.is_zero() && self.keep_initial(&reductum, var)? {
            reductum = reductum.tail(var);
        }
        Ok(reductum)
    }

    /// Keeps the degree of the gcd of `other` and `base`, whose own degree is kept: the paper's PSC.
    ///
    /// That degree is the sum, over the roots of `base`, of the smaller multiplicity. If `base` is
    /// delineable, a term can only fall on moving away from a point; so with a constant sum none
    /// changes, and `other` vanishes on all of a section or nowhere on it. Its own degree may
    /// change. The coefficients that are kept are those that `ccd::regular_gcd` looks at.
    pub fn keep_gcd(&mut self, base: &Poly, other: &Poly, var: Var) -> Step {
        // With no other variable, every coefficient below is a number.
        if base.variables().chain(other.variables()).all(|variable| variable == var) {
            return Ok(());
        }
        for index in 0..base.degree(var).min(other.degree(var)) {
            let coefficient = base.principal_subresultant(other, var, index)?;
            self.note_subresultant(base, other, var, index, &[&coefficient])?;
            if !self.keep_sign(&coefficient)? {
                return Ok(());
            }
        }
        if other.degree(var) < base.degree(var) {
            self.keep_initial(other, var)?;
        }
        Ok(())
    }

    /// Keeps the number of distinct roots, by signs alone. Returns the reductum.
    ///
    /// That number is the degree less the degree of the gcd with the derivative. The discriminant
    /// settles it where it is not zero, and for a quadratic also where it is.
    pub fn delineate(&mut self, poly: &Poly, var: Var) -> Step<Poly> {
        if poly.variables().all(|variable| variable == var) {
            return Ok(poly.clone());
        }
        let reductum = self.keep_degree(poly, var)?;
        let discriminant = reductum.discriminant(var)?;
        if self.kept.is_some() && reductum.degree(var) > 1 {
            let parts = [&reductum.leading_coefficient(var), &discriminant];
            self.note_subresultant(&reductum, &reductum.derivative(var), var, 0, &parts)?;
        }
        if self.keep_sign(&discriminant)? && reductum.degree(var) > 2 {
            self.keep_gcd(&reductum, &reductum.derivative(var), var)?;
        }
        Ok(reductum)
    }

    fn with_real_roots<'p>(&self, polys: &'p [Poly], var: Var) -> Step<Vec<&'p Poly>> {
        let mut rooted = Vec::new();
        for poly in polys {
            if !self.point.line(poly, var)?.roots.is_empty() {
                rooted.push(poly);
            }
        }
        Ok(rooted)
    }

    /// Adds the smallest coefficient that does not vanish at the sample.
    fn add_nonzero_coefficient(&mut self, coefficients: &[Poly]) -> Step {
        let mut by_size: Vec<&Poly> = coefficients.iter().collect();
        by_size.sort_by_key(|coefficient| (coefficient.total_degree(), coefficient.terms().len()));
        for coefficient in by_size {
            if self.point.sign(coefficient)?.is_ne() {
                return self.add_factors(coefficient);
            }
        }
        Ok(())
    }

    /// LProjMC, after McCallum and Brown. Its results must be kept order-invariant, so every factor
    /// counts, and none of them may be nullified later.
    ///
    /// One coefficient that is not zero rules out nullification on the cell; the initial and the
    /// discriminant then keep the degree (Brown 2001). A delineable polynomial with no real root
    /// over the sample has none over the cell, and needs no resultant.
    fn lproj_mc(&mut self, polys: &[Poly], var: Var) -> Step {
        for poly in polys {
            let coefficients = poly.coefficients(var);
            if self.point.line(poly, var)?.is_nullified() {
                for coefficient in &coefficients {
                    self.add_factors(coefficient)?;
                }
                continue;
            }
            let initial = poly.leading_coefficient(var);
            self.add_factors(&initial)?;
            if self.point.sign(&initial)?.is_eq() {
                self.add_nonzero_coefficient(&coefficients)?;
            }
            self.add_factors(&poly.discriminant(var)?)?;
        }
        let rooted = self.with_real_roots(polys, var)?;
        for (index, poly) in rooted.iter().enumerate() {
            for earlier in &rooted[..index] {
                self.add_factors(&poly.resultant(earlier, var)?)?;
            }
        }
        Ok(())
    }

    /// LProjH, after Hong: it needs only signs, whatever is nullified.
    pub fn lproj_h(&mut self, polys: &[Poly], var: Var) -> Step {
        let mut rooted: Vec<Poly> = Vec::new();
        for poly in polys {
            let reductum = self.delineate(poly, var)?;
            if !self.point.line(poly, var)?.roots.is_empty() {
                for earlier in &rooted {
                    self.keep_gcd(earlier, &reductum, var)?;
                }
                rooted.push(reductum);
            }
        }
        Ok(())
    }
}

/// LocalProjection: for each variable from the last, polynomials that are delineable over the
/// cell on which those of the earlier variables keep their signs.
///
/// McCallum's theorem needs the projected polynomials to be order-invariant, which a nullified one
/// need not be. Those of the last variable are not projected ones, and need only keep their signs.
/// If any other is nullified, all levels are done again by LProjH.
pub(crate) fn local_projection(polys: &[Poly], point: &Point, place: &dyn Fn(Var) -> usize) -> Step<Vec<Level>> {
    let start = || {
        let mut projection = Projection::new(point, place);
        for poly in polys {
            projection.add_factors(poly)?;
        }
        Ok(projection)
    };
    if let Some(levels) = levels_after_mccallum(start()?)? {
        return Ok(levels);
    }
    count("nullified", 1);
    levels_after_hong(start()?)
}

/// `None` if a projected polynomial is nullified.
fn levels_after_mccallum(mut projection: Projection) -> Step<Option<Vec<Level>>> {
    let mut levels = Vec::new();
    while let Some(level) = projection.pop_level() {
        let is_projected = !levels.is_empty();
        if is_projected {
            for poly in &level.polys {
                if projection.point.line(poly, level.var)?.is_nullified() {
                    return Ok(None);
                }
            }
        }
        projection.lproj_mc(&level.polys, level.var)?;
        levels.push(level);
    }
    Ok(Some(levels))
}

fn levels_after_hong(mut projection: Projection) -> Step<Vec<Level>> {
    let mut levels = Vec::new();
    while let Some(level) = projection.pop_level() {
        projection.lproj_h(&level.polys, level.var)?;
        levels.push(level);
    }
    Ok(levels)
}
