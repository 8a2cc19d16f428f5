//! Sums, products, derivatives and substitutions of polynomials.

use std::cmp::Ordering;
use std::ops::{Add, Neg, Sub};

use smallvec::SmallVec;

use super::poly::TERM_COST;
use super::ring::Embedding;
use super::{Int, Monomial, Poly, Rat, Term, Var};
use crate::limits::{Step, charge, spend};

/// Above so many pairs of terms, FLINT's multiplication repays the conversions.
const SMALL_PRODUCT: usize = 48;
/// FLINT pays for every variable in every term.
const MOST_RING_VARIABLES: usize = 64;

impl Poly {
    /// `a * self + b * other`.
    pub fn combine(&self, a: &Int, other: &Self, b: &Int) -> Self {
        if a.is_zero() || b.is_zero() {
            return if a.is_zero() { other.scale(b) } else { self.scale(a) };
        }
        let scaled =
            |term: &Term, by: &Int| Term { monomial: term.monomial.clone(), coefficient: &term.coefficient * by };
        let (mut left, mut right) = (self.terms(), other.terms());
        let mut terms = Vec::with_capacity(left.len() + right.len());
        while let ([x, left_rest @ ..], [y, right_rest @ ..]) = (left, right) {
            let order = x.monomial.cmp(&y.monomial);
            let mut term = if order.is_ge() { scaled(x, a) } else { scaled(y, b) };
            match order {
                Ordering::Greater => left = left_rest,
                Ordering::Less => right = right_rest,
                Ordering::Equal => {
                    term.coefficient.add_product(&y.coefficient, b);
                    (left, right) = (left_rest, right_rest);
                }
            }
            if !term.coefficient.is_zero() {
                terms.push(term);
            }
        }
        terms.extend(left.iter().map(|term| scaled(term, a)).chain(right.iter().map(|term| scaled(term, b))));
        Self::from_descending(terms)
    }

    pub(super) fn map_terms(&self, map: impl Fn(&Monomial, &Int) -> (Monomial, Int)) -> Self {
        let terms = self.terms().iter().map(|term| map(&term.monomial, &term.coefficient));
        Self::from_descending(terms.map(|(monomial, coefficient)| Term { monomial, coefficient }).collect())
    }

    pub fn scale(&self, factor: &Int) -> Self {
        match factor.small() {
            Some(0) => Self::zero(),
            Some(1) => self.clone(),
            _ => self.map_terms(|monomial, coefficient| (monomial.clone(), coefficient * factor)),
        }
    }

    pub fn times(&self, other: &Self) -> Step<Self> {
        let (short, long) = if self.terms().len() <= other.terms().len() { (self, other) } else { (other, self) };
        if let [only] = short.terms() {
            spend(TERM_COST * long.terms().len())?;
            return Ok(long.map_terms(|monomial, c| (monomial.times(&only.monomial), c * &only.coefficient)));
        }
        let pairs = short.terms().len() * long.terms().len();
        if pairs > SMALL_PRODUCT && short.degrees().len() + long.degrees().len() <= MOST_RING_VARIABLES {
            let ring = Embedding::of(&[self, other], None);
            return Ok(ring.lower(&ring.lift(self).multiply(&ring.lift(other))?));
        }
        spend(TERM_COST * pairs)?;
        Ok(self.schoolbook_product(other))
    }

    pub(super) fn schoolbook_product(&self, other: &Self) -> Self {
        let pairs = self.terms().iter().flat_map(|a| other.terms().iter().map(move |b| (a, b)));
        let product = |(a, b): (&Term, &Term)| Term {
            monomial: a.monomial.times(&b.monomial),
            coefficient: &a.coefficient * &b.coefficient,
        };
        Self::from_terms(pairs.map(product).collect())
    }

    pub fn product<'a>(factors: impl IntoIterator<Item = &'a Self>) -> Step<Self> {
        factors.into_iter().try_fold(Self::one(), |product, factor| product.times(factor))
    }

    pub fn pow(&self, exponent: u32) -> Step<Self> {
        if exponent <= 1 {
            return Ok(if exponent == 0 { Self::one() } else { self.clone() });
        }
        let half = self.pow(exponent / 2)?;
        let square = half.times(&half)?;
        if exponent.is_multiple_of(2) { Ok(square) } else { square.times(self) }
    }

    pub fn derivative(&self, var: Var) -> Self {
        let step = Monomial::power(var, 1);
        let derive = |term: &Term| match term.monomial.degree(var) {
            0 => None,
            power => Some(Term {
                monomial: term.monomial.div_exact(&step),
                coefficient: &term.coefficient * &i64::from(power).into(),
            }),
        };
        Self::from_descending(self.terms().iter().filter_map(derive).collect())
    }

    /// `denominator^d * self(numerator / denominator)`, where `d` is the degree in `var`.
    pub fn substitute(&self, var: Var, numerator: &Self, denominator: &Self) -> Step<Self> {
        let mut coefficients = self.coefficients(var);
        let mut value = coefficients.pop().unwrap_or_else(Self::zero);
        let mut scale = Self::one();
        for coefficient in coefficients.iter().rev() {
            scale = scale.times(denominator)?;
            value = &value.times(numerator)? + &coefficient.times(&scale)?;
        }
        Ok(value)
    }

    /// A positive multiple of the polynomial with rationals put in for some variables.
    pub fn specialize<'a>(&self, value_of: impl Fn(Var) -> Option<&'a Rat>) -> Self {
        if self.variables().all(|var| value_of(var).is_none()) {
            return self.clone();
        }
        let mut terms = Vec::with_capacity(self.terms().len());
        self.for_each_specialized_term(&value_of, |monomial, coefficient| {
            let kept = monomial.powers().iter().copied().filter(|power| value_of(power.0).is_none());
            terms.push(Term { monomial: Monomial::from_descending(kept), coefficient });
        });
        Self::from_terms(terms)
    }

    /// Visits each term's monomial with its coefficient times the given values, all scaled to
    /// integers by one positive number.
    pub(super) fn for_each_specialized_term<'a>(
        &self,
        value_of: &impl Fn(Var) -> Option<&'a Rat>,
        mut visit: impl FnMut(&Monomial, Int),
    ) {
        let values = self.degrees().iter().filter_map(|&(var, degree)| Some((var, degree, value_of(var)?)));
        let tabulated: SmallVec<[_; 8]> =
            values.filter(|(_, degree, value)| *degree > 1 || !value.is_integer()).collect();
        charge(self.terms().len() * (15 + 5 * tabulated.len().min(8)));
        if tabulated.len() > 6 && self.terms().len() < 8 * tabulated.len() {
            return self.for_each_sparse_term(value_of, visit);
        }
        let tables: SmallVec<[_; 4]> =
            tabulated.iter().map(|&(var, degree, value)| (var, homogeneous_powers(value, degree))).collect();
        for Term { monomial, coefficient } in self.terms() {
            let mut product = coefficient.clone();
            for (var, table) in &tables {
                product *= &table[monomial.degree(*var) as usize];
            }
            for &(var, _) in monomial.powers() {
                if let Some(value) = value_of(var)
                    && tables.iter().all(|table| table.0 != var)
                {
                    product *= value.numerator();
                }
            }
            visit(monomial, product);
        }
    }

    /// With many fractions and few in each term, their least common denominator is far smaller
    /// than their product.
    fn for_each_sparse_term<'a>(
        &self,
        value_of: &impl Fn(Var) -> Option<&'a Rat>,
        mut visit: impl FnMut(&Monomial, Int),
    ) {
        let mut common = Int::ONE;
        let mut fractions = Vec::with_capacity(self.terms().len());
        for term in self.terms() {
            let (mut top, mut bottom) = (term.coefficient.clone(), Int::ONE);
            for &(var, power) in term.monomial.powers() {
                if let Some(value) = value_of(var) {
                    top *= &value.numerator().pow(power);
                    bottom *= &value.denominator().pow(power);
                }
            }
            common = common.lcm(&bottom);
            fractions.push((top, bottom));
        }
        for (term, (top, bottom)) in self.terms().iter().zip(fractions) {
            visit(&term.monomial, &top * &common.div_exact(&bottom));
        }
    }
}

/// `n^i * d^(degree - i)` for each `i`, where `value` is `n / d`.
fn homogeneous_powers(value: &Rat, degree: u32) -> SmallVec<[Int; 4]> {
    charge(10 * degree as usize);
    let mut table: SmallVec<[Int; 4]> = std::iter::successors(Some(Int::ONE), |power| Some(power * value.numerator()))
        .take(degree as usize + 1)
        .collect();
    if !value.is_integer() {
        let mut scale = Int::ONE;
        for entry in table.iter_mut().rev().skip(1) {
            scale *= value.denominator();
            *entry *= &scale;
        }
    }
    table
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: &Poly) -> Poly {
        self.combine(&Int::ONE, other, &Int::ONE)
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: &Poly) -> Poly {
        self.combine(&Int::ONE, other, &Int::from(-1))
    }
}

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        self.scale(&Int::from(-1))
    }
}
