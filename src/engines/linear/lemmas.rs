//! Incremental linearisation (Cimatti, Griggio, Irfan, Roveri and Sebastiani 2018).
//!
//! Every lemma has one form: the signs of two factors give the sign of their product. With factors
//! `x` and `y` it is a sign lemma, with `x - 1` and `y` one of magnitude, with `x - z` and `y` one of
//! order, and with `x - a` and `y - b` a tangent plane.
//!
//! So a lemma is true whatever its factors and signs are; the values only choose among lemmas. None
//! has a monomial without a column, so every product keeps a pair of factors that have values.

use super::search::Search;
use super::simplex::Side;
use super::theory::Values;
use crate::algebra::{Int, Map, Monomial, Poly, Power, Rat, Sign, Signs, times};
use crate::formula::Constraint;
use crate::scheduler::{Step, checkpoint, count, self_check, spend};

const MOST_LEMMAS_AT_ONCE: usize = 60;
/// The precisions, in bits after the point, at which tangent points are tried.
const TANGENT_PRECISIONS: [i64; 6] = [0, 2, 5, 10, 20, 40];

/// A clause of constraints.
type Lemma = Vec<(Poly, Signs)>;

/// A product whose value is not that of its two factors multiplied.
struct Wrong {
    left: Monomial,
    right: Monomial,
}

fn poly(monomial: &Monomial) -> Poly {
    Poly::term(Int::ONE, monomial.clone())
}

/// A positive multiple of `monomial - value`.
fn offset(monomial: &Monomial, value: &Rat) -> Poly {
    &Poly::term(value.denominator().clone(), monomial.clone()) - &Poly::constant(value.numerator().clone())
}

/// A square as such, and otherwise a variable and the rest, which is `known` if it can be.
pub(super) fn split(product: &Monomial, known: impl Fn(&Monomial) -> bool) -> (Monomial, Monomial) {
    let powers = product.powers();
    let left = if powers.iter().all(|power| power.exponent % 2 == 0) {
        Monomial::from_descending(powers.iter().map(|&Power { var, exponent: power }| (var, power / 2)))
    } else {
        let variables =
            powers.iter().filter(|power| power.exponent % 2 == 1).map(|power| Monomial::power(power.var, 1));
        variables.min_by_key(|variable| !known(&product.div_exact(variable))).expect("some power is odd")
    };
    let right = product.div_exact(&left);
    (left, right)
}

struct Refinement<'a> {
    values: &'a Values,
    lemmas: Vec<Lemma>,
}

impl Refinement<'_> {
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
        let [f_sign, g_sign] = match (f_sign, g_sign) {
            (Sign::Equal, Sign::Equal) => [actual.reverse(), Sign::Greater],
            (Sign::Equal, other) => [times(actual.reverse(), other), other],
            (other, Sign::Equal) => [other, times(actual.reverse(), other)],
            (f_sign, g_sign) => [f_sign, g_sign],
        };
        let conclusion = (product, Signs::only(times(f_sign, g_sign)) | slack);
        let unless = |poly: &Poly, sign: Sign| (poly.clone(), !(Signs::only(sign) | slack));
        let is_square = f == g && actual.is_lt();
        self.lemmas.push(if is_square {
            vec![conclusion]
        } else {
            vec![unless(f, f_sign), unless(g, g_sign), conclusion]
        });
        Ok(true)
    }

    fn try_points(&mut self, wrong: &Wrong, lefts: &[Rat], rights: &[Rat]) -> Step<bool> {
        for (a, b) in lefts.iter().flat_map(|a| rights.iter().map(move |b| (a, b))) {
            if self.try_product(&offset(&wrong.left, a), &offset(&wrong.right, b))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn try_bounds(&mut self, wrong: &Wrong, search: &Search) -> Step<bool> {
        let bounds = |monomial: &Monomial| {
            let bounds = Side::BOTH
                .into_iter()
                .filter_map(|side| search.theory.simplex.bound(search.theory.monomials[monomial], side));
            bounds.map(|bound| bound.value.real.clone()).chain([Rat::ZERO]).collect::<Vec<_>>()
        };
        let (zero, ones) = ([Rat::ZERO], [Rat::ONE, Rat::from(-1)]);
        Ok(self.try_points(wrong, &bounds(&wrong.left), &bounds(&wrong.right))?
            || self.try_points(wrong, &ones, &zero)?
            || self.try_points(wrong, &zero, &ones)?)
    }

    fn try_tangents(&mut self, wrong: &Wrong) -> Step<bool> {
        let [a, b] = [&wrong.left, &wrong.right].map(|factor| &self.values.0[factor]);
        for bits in TANGENT_PRECISIONS {
            let around = |value: &Rat| {
                let floor = value.floor_at(-bits);
                [Rat::dyadic(&floor, -bits), Rat::dyadic(&(&floor + &Int::ONE), -bits)]
            };
            if self.try_points(wrong, &around(a), &around(b))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Multiplies a factor with each constraint that has the other, where that makes no new monomial.
    fn try_constraints(&mut self, wrong: &Wrong, having: &Map<&Monomial, Vec<&Poly>>) -> Step<bool> {
        for (factor, other) in [(&wrong.left, &wrong.right), (&wrong.right, &wrong.left)] {
            for constraint in having.get(other).into_iter().flatten() {
                spend(40 * constraint.terms().len())?;
                let is_known =
                    constraint.terms().iter().all(|term| self.values.0.contains_key(&term.monomial.times(factor)));
                if is_known && self.try_product(constraint, &poly(factor))? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Compares the product with the others that share a factor with it.
    fn try_order(&mut self, wrong: &Wrong, partners: &Map<Monomial, Vec<Monomial>>) -> Step<bool> {
        for (factor, other) in [(&wrong.left, &wrong.right), (&wrong.right, &wrong.left)] {
            for partner in partners.get(factor).into_iter().flatten().filter(|partner| *partner != other).take(12) {
                if self.try_product(&(&poly(other) - &poly(partner)), &poly(factor))? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

fn are_cuts(lemmas: &[Lemma], values: &Values) -> Step<bool> {
    let point = values.point()?;
    for lemma in lemmas {
        let mut holds = false;
        for (poly, signs) in lemma {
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

/// Adds lemmas against the wrong products in `violated`, the simplest kind that applies; whether any does.
pub(super) fn refine(
    search: &mut Search,
    values: &Values,
    needed: &[Constraint],
    violated: &[&Constraint],
) -> Step<bool> {
    let mut pending = super::cover::products(violated.iter().map(|constraint| &constraint.poly));
    let (mut wrongs, mut partners, mut seen) =
        (Vec::new(), Map::<Monomial, Vec<Monomial>>::default(), crate::algebra::Set::default());
    while let Some(product) = pending.pop() {
        spend(300)?;
        if product.total_degree() < 2 || !seen.insert(product.clone()) {
            continue;
        }
        let (left, right) = split(&product, |rest| values.0.contains_key(rest));
        pending.extend([left.clone(), right.clone()]);
        partners.entry(left.clone()).or_default().push(right.clone());
        partners.entry(right.clone()).or_default().push(left.clone());
        if values.0[&product] != &values.0[&left] * &values.0[&right] {
            wrongs.push(Wrong { left, right });
        }
    }
    let mut having: Map<&Monomial, Vec<&Poly>> = Map::default();
    for own in needed.iter().filter(|own| own.poly.degrees().len() > 1) {
        spend(40 * own.poly.terms().len())?;
        own.poly.terms().iter().for_each(|term| having.entry(&term.monomial).or_default().push(&own.poly));
    }
    let mut refinement = Refinement { values, lemmas: Vec::new() };
    for wrong in &wrongs {
        refinement.try_product(&poly(&wrong.left), &poly(&wrong.right))?;
    }
    if refinement.lemmas.is_empty() {
        for wrong in &wrongs {
            _ = refinement.lemmas.len() >= MOST_LEMMAS_AT_ONCE
                || refinement.try_constraints(wrong, &having)?
                || refinement.try_bounds(wrong, search)?;
        }
    }
    if refinement.lemmas.is_empty() {
        for wrong in &wrongs {
            _ = refinement.lemmas.len() >= MOST_LEMMAS_AT_ONCE
                || refinement.try_order(wrong, &partners)? | refinement.try_tangents(wrong)?;
        }
    }
    count("lemmas", refinement.lemmas.len() as u64);
    self_check("lemmas hold at the point, and not at its linearised values", || are_cuts(&refinement.lemmas, values));
    for lemma in &refinement.lemmas {
        checkpoint()?;
        let clause: Vec<_> = lemma.iter().map(|(poly, signs)| search.literal(poly, *signs)).collect();
        search.add_lemma(&clause);
    }
    Ok(!refinement.lemmas.is_empty())
}
