//! Incremental linearisation (Cimatti, Griggio, Irfan, Roveri and Sebastiani 2018).
//!
//! Every lemma has one form: the signs of two factors give the sign of their product. With factors
//! `x` and `y` it is a sign lemma, with `x - 1` and `y` one of magnitude, with `x - z` and `y` one of
//! order, and with `x - a` and `y - b` a tangent plane.
//!
//! So a lemma is true whatever its factors and signs are; the values only choose among lemmas. None
//! has a monomial without a column, so every product keeps a pair of factors that have values.
//! A lemma is added only if the values violate it, so the same values do not come back. The caller must
//! have given columns to the [`Factors`] of every product, down to the variables.
//!
//! For example, let the values be `x = 2`, `y = 3` and `x*y = 5`. The factors `x - 2` and `y - 3` are zero,
//! but their product `x*y - 3*x - 2*y + 6` has the value -1. The lemma says that if `x >= 2` and `y >= 3`,
//! then `x*y >= 3*x + 2*y - 6`, which every point satisfies and these values do not.

use super::cover::products;
use super::search::Search;
use super::simplex::Side;
use super::values::Values;
use crate::algebra::{Int, Map, Monomial, Poly, Power, Rat, Set, Sign, Signs, times};
use crate::engines::readable;
use crate::formula::{Constraint, Integers};
use crate::proof::{Derivation, Identity, Literal, Rule};
use crate::scheduler::{Step, checkpoint, count, self_check, spend};

/// More lemmas a round save rounds, but the later ones aim at values that the first already cut off.
const MOST_LEMMAS_AT_ONCE: usize = 60;
/// The precisions, in bits after the point, at which tangent points are tried. Coarse ones come first, as
/// short coefficients keep the simplex fast.
const TANGENT_PRECISIONS: [i64; 6] = [0, 2, 5, 10, 20, 40];
/// A product is compared with so many others for each factor, as all pairs would be too many.
const MOST_PARTNERS: usize = 12;

struct Lemma {
    /// Its constraints need not be normalized.
    clause: Vec<Constraint>,
    factors: [Poly; 2],
}

/// A clause that holds by the signs of two factors and their product.
pub(super) fn product_lemma(clause: Vec<Literal>, [f, g]: [Poly; 2]) -> Derivation {
    Derivation::deferred(clause, Vec::new(), move |claim| {
        let identity = Identity::default().plus(1, [&f, &g]).plus(-1, [&f.times(&g)?]);
        Ok(Derivation::lemma(claim.clause.clone(), Rule::Sign(identity.into())))
    })
}

/// The two factors of a product.
pub(super) struct Factors {
    pub left: Monomial,
    pub right: Monomial,
}

impl Factors {
    /// A square as such, and otherwise a variable and the rest, which is `known` if it can be.
    pub fn of(product: &Monomial, known: impl Fn(&Monomial) -> bool) -> Self {
        let powers = product.powers();
        let left = if powers.iter().all(|power| power.exponent % 2 == 0) {
            Monomial::from_descending(powers.iter().map(|&Power { var, exponent }| (var, exponent / 2)))
        } else {
            let odd = powers.iter().filter(|power| power.exponent % 2 == 1);
            let variables = odd.map(|power| Monomial::power(power.var, 1));
            variables.min_by_key(|variable| !known(&product.div_exact(variable))).expect("some power is odd")
        };
        let right = product.div_exact(&left);
        Self { left, right }
    }
}

/// The products in some constraints, and those among their factors.
#[derive(Default)]
struct Products {
    /// Those whose value is not that of their two factors multiplied.
    inconsistent: Vec<Factors>,
    /// For each factor, what it is multiplied with.
    partners: Map<Monomial, Vec<Monomial>>,
}

impl Products {
    fn of(constraints: &[&Constraint], values: &Values) -> Step<Self> {
        let mut pending = products(constraints.iter().map(|constraint| &constraint.poly));
        let mut found = Self::default();
        let mut seen = Set::default();
        while let Some(product) = pending.pop() {
            spend(300)?;
            if product.total_degree() < 2 || !seen.insert(product.clone()) {
                continue;
            }
            let Factors { left, right } = Factors::of(&product, |rest| values.has(rest));
            pending.extend([left.clone(), right.clone()]);
            found.partners.entry(left.clone()).or_default().push(right.clone());
            found.partners.entry(right.clone()).or_default().push(left.clone());
            if values[&product] != &values[&left] * &values[&right] {
                found.inconsistent.push(Factors { left, right });
            }
        }
        Ok(found)
    }
}

/// For each monomial, the polynomials in several variables that have it.
type Occurrences<'a> = Map<&'a Monomial, Vec<&'a Poly>>;

fn occurrences(constraints: &[Constraint]) -> Step<Occurrences<'_>> {
    let mut occurrences = Occurrences::default();
    for Constraint { poly, .. } in constraints.iter().filter(|constraint| constraint.poly.degrees().len() > 1) {
        spend(40 * poly.terms().len())?;
        for term in poly.terms() {
            occurrences.entry(&term.monomial).or_default().push(poly);
        }
    }
    Ok(occurrences)
}

fn poly(monomial: &Monomial) -> Poly {
    Poly::term(Int::ONE, monomial.clone())
}

/// A positive multiple of `monomial - value`.
fn offset(monomial: &Monomial, value: &Rat) -> Poly {
    &Poly::term(value.denominator().clone(), monomial.clone()) - &Poly::constant(value.numerator().clone())
}

struct Refinement<'a> {
    values: &'a Values,
    integers: &'a Integers,
    lemmas: Vec<Lemma>,
}

impl Refinement<'_> {
    fn is_full(&self) -> bool {
        self.lemmas.len() >= MOST_LEMMAS_AT_ONCE
    }

    fn has_integer(&self, Factors { left, right }: &Factors) -> bool {
        left.powers().iter().chain(right.powers()).any(|power| self.integers.contains(power.var))
    }

    /// Adds the lemma for `f * g` if the values violate it; whether they do.
    fn try_product(&mut self, f: &Poly, g: &Poly) -> Step<bool> {
        spend(200)?;
        let product = f.times(g)?;
        let [Some(f_sign), Some(g_sign), Some(actual)] =
            [f, g, &product].map(|poly| Some(self.values.of(poly)?.sign()))
        else {
            return Ok(false);
        };
        let expected = times(f_sign, g_sign);
        if actual == expected {
            return Ok(false);
        }
        // Weak signs make the stronger lemma, but leave a product of zero alone.
        let slack = if actual.is_eq() { Signs::NONE } else { Signs::EQ };
        // A factor that is zero counts as of the sign that contradicts the product's value.
        let [f_sign, g_sign] = match (f_sign, g_sign) {
            (Sign::Equal, Sign::Equal) => [actual.reverse(), Sign::Greater],
            (Sign::Equal, other) => [times(actual.reverse(), other), other],
            (other, Sign::Equal) => [other, times(actual.reverse(), other)],
            (f_sign, g_sign) => [f_sign, g_sign],
        };
        let conclusion = Constraint { poly: product, signs: Signs::only(times(f_sign, g_sign)) | slack };
        let unless = |poly: &Poly, sign: Sign| Constraint { poly: poly.clone(), signs: !(Signs::only(sign) | slack) };
        let is_square = f == g && actual.is_lt();
        let clause = if is_square { vec![conclusion] } else { vec![unless(f, f_sign), unless(g, g_sign), conclusion] };
        self.lemmas.push(Lemma { clause, factors: [f.clone(), g.clone()] });
        Ok(true)
    }

    /// Tries the tangent plane at each pair of values, until one cuts.
    fn try_points(&mut self, factors: &Factors, lefts: &[Rat], rights: &[Rat]) -> Step<bool> {
        for (a, b) in lefts.iter().flat_map(|a| rights.iter().map(move |b| (a, b))) {
            if self.try_product(&offset(&factors.left, a), &offset(&factors.right, b))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Tries the corners of the factors' bounds, which give McCormick's envelope, and then magnitudes.
    fn try_bounds(&mut self, factors: &Factors, search: &Search) -> Step<bool> {
        let bounds = |monomial: &Monomial| {
            let bounds = Side::BOTH
                .into_iter()
                .filter_map(|side| search.theory.simplex.bound(search.theory.monomials[monomial], side));
            bounds.map(|bound| bound.value.real.clone()).chain([Rat::ZERO]).collect::<Vec<_>>()
        };
        let zero = [Rat::ZERO];
        let ones = [Rat::ONE, Rat::from(-1)];
        Ok(self.try_points(factors, &bounds(&factors.left), &bounds(&factors.right))?
            || self.try_points(factors, &ones, &zero)?
            || self.try_points(factors, &zero, &ones)?)
    }

    /// Tries the corners of ever smaller squares around the values.
    fn try_tangents(&mut self, factors: &Factors) -> Step<bool> {
        let left = &self.values[&factors.left];
        let right = &self.values[&factors.right];
        for bits in TANGENT_PRECISIONS {
            let around = |value: &Rat| {
                let floor = value.floor_at(-bits);
                [Rat::dyadic(&floor, -bits), Rat::dyadic(&(&floor + &Int::ONE), -bits)]
            };
            if self.try_points(factors, &around(left), &around(right))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Multiplies a factor with each constraint that has the other, where that makes no new monomial.
    fn try_constraints(&mut self, factors: &Factors, occurrences: &Occurrences) -> Step<bool> {
        for (factor, other) in [(&factors.left, &factors.right), (&factors.right, &factors.left)] {
            for constraint in occurrences.get(other).into_iter().flatten() {
                spend(40 * constraint.terms().len())?;
                let is_known = constraint.terms().iter().all(|term| self.values.has(&term.monomial.times(factor)));
                if is_known && self.try_product(constraint, &poly(factor))? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Compares the product with the others that share a factor with it.
    fn try_order(&mut self, factors: &Factors, partners: &Map<Monomial, Vec<Monomial>>) -> Step<bool> {
        for (factor, other) in [(&factors.left, &factors.right), (&factors.right, &factors.left)] {
            for partner in
                partners.get(factor).into_iter().flatten().filter(|partner| *partner != other).take(MOST_PARTNERS)
            {
                let difference = &poly(other) - &poly(partner);
                if self.try_product(&difference, &poly(factor))? || self.try_unit_gap(&difference, factor)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Integers that differ do so by at least 1, so their products differ by at least the common factor.
    fn try_unit_gap(&mut self, difference: &Poly, factor: &Monomial) -> Step<bool> {
        Ok(self.integers.is_integral(difference)
            && (self.try_product(&(difference - &Poly::one()), &poly(factor))?
                || self.try_product(&(difference + &Poly::one()), &poly(factor))?))
    }
}

/// Whether each lemma holds at the point, and fails at the values of the monomials.
fn are_cuts(lemmas: &[Lemma], values: &Values) -> Step<bool> {
    let point = values.point()?;
    for lemma in lemmas {
        let mut holds = false;
        for Constraint { poly, signs } in &lemma.clause {
            holds |= signs.allows(point.sign(poly)?);
            if values.of(poly).is_none_or(|value| signs.allows(value.sign())) {
                return Ok(false);
            }
        }
        if !holds {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Adds lemmas against the inconsistent products in `violated`, the simplest kind that applies; whether any does.
pub(super) fn refine(
    search: &mut Search,
    values: &Values,
    needed: &[Constraint],
    violated: &[&Constraint],
) -> Step<bool> {
    let Products { inconsistent, partners } = Products::of(violated, values)?;
    let occurrences = occurrences(needed)?;
    let mut refinement = Refinement { values, integers: &search.cnf.integers, lemmas: Vec::new() };
    for factors in &inconsistent {
        refinement.try_product(&poly(&factors.left), &poly(&factors.right))?;
    }
    if refinement.lemmas.is_empty() {
        for factors in &inconsistent {
            if refinement.is_full() {
                break;
            }
            if !refinement.try_constraints(factors, &occurrences)? {
                refinement.try_bounds(factors, search)?;
            }
            // Each lemma at an integer point makes new bounds, so those at bounds may never run out.
            if refinement.has_integer(factors) {
                refinement.try_order(factors, &partners)?;
            }
        }
    }
    if refinement.lemmas.is_empty() {
        for factors in &inconsistent {
            if refinement.is_full() {
                break;
            }
            refinement.try_order(factors, &partners)?;
            refinement.try_tangents(factors)?;
        }
    }
    count("lemmas", refinement.lemmas.len() as u64);
    self_check("lemmas hold at the point, and not at its linearised values", || are_cuts(&refinement.lemmas, values));
    for lemma in &refinement.lemmas {
        checkpoint()?;
        log::trace!("lemma: {}", readable::clause(lemma.clause.iter().map(readable::constraint)));
        let clause: Vec<_> =
            lemma.clause.iter().map(|Constraint { poly, signs }| search.literal(poly, *signs)).collect();
        search.add_lemma(&clause, |clause| product_lemma(clause, lemma.factors.clone()));
    }
    Ok(!refinement.lemmas.is_empty())
}
