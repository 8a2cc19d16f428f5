//! Sparse polynomials with integer coefficients.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use dashu_int::ops::{BitTest, Gcd};
use dashu_int::{IBig, UBig};
use rustc_hash::FxBuildHasher;

use super::monomial::{Monomial, Var};
use super::powering::by_squaring;
use crate::hashing::Map;
use crate::meter::{gcd_cost, product_cost, reserve, spend, spend_each};
use crate::refusal::Checked;

/// About the work to make a term with a short coefficient, and its size in bytes.
const TERM_COST: u64 = 100;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term {
    pub coefficient: IBig,
    pub monomial: Monomial,
}

/// Terms with distinct monomials, the greatest first, and no coefficient of zero. Cheap to clone and to hash.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Poly {
    digest: u64,
    terms: Rc<Vec<Term>>,
}

/// A polynomial as a multiple of one whose coefficients have no common factor, and whose first is positive.
pub(crate) struct Normalized {
    pub poly: Poly,
    /// The sign of the multiplier. It is `Equal` for the zero polynomial, which stays as it is.
    pub sign: Ordering,
}

impl Poly {
    /// The sum of any terms, in any order.
    pub fn from_terms(mut terms: Vec<Term>) -> Self {
        terms.sort_by(|left, right| right.monomial.cmp(&left.monomial));
        terms.dedup_by(|next, kept| {
            let is_alike = next.monomial == kept.monomial;
            if is_alike {
                kept.coefficient += &next.coefficient;
            }
            is_alike
        });
        terms.retain(|term| !term.coefficient.is_zero());
        Self { digest: FxBuildHasher.hash_one(&terms), terms: Rc::new(terms) }
    }

    pub fn zero() -> Self {
        Self::from_terms(Vec::new())
    }

    pub fn constant(value: IBig) -> Self {
        Self::from_terms(vec![Term { coefficient: value, monomial: Monomial::default() }])
    }

    pub fn variable(var: Var) -> Self {
        Self::power(var, 1)
    }

    pub fn power(var: Var, exponent: u32) -> Self {
        Self::from_terms(vec![Term { coefficient: IBig::ONE, monomial: Monomial::power(var, exponent) }])
    }

    /// The polynomial in `var` with these coefficients, the constant one first.
    pub fn univariate(var: Var, coefficients: &[IBig]) -> Self {
        let term = |(value, exponent): (&IBig, u32)| Term {
            coefficient: value.clone(),
            monomial: Monomial::power(var, exponent),
        };
        Self::from_terms(coefficients.iter().zip(0..).map(term).collect())
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.terms.first().is_none_or(|term| term.monomial.is_one())
    }

    pub fn as_constant(&self) -> Option<IBig> {
        self.is_constant().then(|| self.terms.first().map_or(IBig::ZERO, |term| term.coefficient.clone()))
    }

    /// In increasing order.
    pub fn variables(&self) -> Vec<Var> {
        let powers = self.terms.iter().flat_map(|term| term.monomial.powers());
        let mut variables: Vec<Var> = powers.map(|power| power.var).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    pub fn greatest_variable(&self) -> Option<Var> {
        Some(self.terms.first()?.monomial.powers().first()?.var)
    }

    /// Whether it has no variable other than `var`.
    pub fn is_only_in(&self, var: Var) -> bool {
        self.terms.iter().flat_map(|term| term.monomial.powers()).all(|power| power.var == var)
    }

    /// It is 0 for the zero polynomial.
    pub fn degree(&self, var: Var) -> u32 {
        self.terms.iter().map(|term| term.monomial.degree(var)).max().unwrap_or(0)
    }

    pub fn total_degree(&self) -> u64 {
        self.terms.iter().map(|term| term.monomial.total_degree()).max().unwrap_or(0)
    }

    /// The length in bits of the longest coefficient.
    pub fn bits(&self) -> u64 {
        self.terms.iter().map(|term| term.coefficient.bit_len() as u64).max().unwrap_or(0)
    }

    /// About the bytes that it takes, and the work of one pass over it.
    pub fn size(&self) -> u64 {
        let size = |term: &Term| term.coefficient.bit_len() / 8 + 8 * term.monomial.powers().len();
        self.terms.iter().map(|term| TERM_COST + size(term) as u64).sum()
    }

    pub fn add(&self, other: &Self) -> Self {
        Self::from_terms([self.terms(), other.terms()].concat())
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    pub fn neg(&self) -> Self {
        self.map_coefficients(|coefficient| -coefficient)
    }

    pub fn map_coefficients(&self, change: impl Fn(&IBig) -> IBig) -> Self {
        let changed = |term: &Term| Term { coefficient: change(&term.coefficient), monomial: term.monomial.clone() };
        Self::from_terms(self.terms.iter().map(changed).collect())
    }

    pub fn times(&self, other: &Self) -> Checked<Self> {
        let pairs = self.terms.len().saturating_mul(other.terms.len());
        let term_size = self.longest_term() + other.longest_term();
        spend_each(pairs, term_size + product_cost(self.bits(), other.bits()))?;
        reserve(term_size)?;
        // A product by one term has no like terms to collect, and one of short sums has few.
        let is_plain = self.terms.len().min(other.terms.len()) == 1 || pairs <= 64;
        let mut terms = Vec::new();
        let mut places: Map<Monomial, usize> = Map::default();
        for left in self.terms() {
            for right in other.terms() {
                let coefficient = &left.coefficient * &right.coefficient;
                let monomial = left.monomial.times(&right.monomial)?;
                let place = if is_plain { terms.len() } else { *places.entry(monomial.clone()).or_insert(terms.len()) };
                if place == terms.len() {
                    terms.push(Term { coefficient, monomial });
                    reserve(term_size.saturating_mul(terms.len() as u64))?;
                } else {
                    terms[place].coefficient += coefficient;
                }
            }
        }
        Ok(Self::from_terms(terms))
    }

    fn longest_term(&self) -> u64 {
        let most_powers = self.terms.iter().map(|term| term.monomial.powers().len()).max().unwrap_or(0);
        TERM_COST + self.bits() / 8 + 8 * most_powers as u64
    }

    pub fn pow(&self, exponent: u32) -> Checked<Self> {
        if exponent == 0 { Ok(Self::constant(IBig::ONE)) } else { by_squaring(self, exponent, Self::times) }
    }

    /// The gcd of the coefficients. It is 0 for the zero polynomial.
    pub fn content(&self) -> Checked<UBig> {
        let mut content = UBig::ZERO;
        let shortest = self.terms.iter().min_by_key(|term| term.coefficient.bit_len());
        for Term { coefficient, .. } in shortest.into_iter().chain(self.terms()) {
            let bits = content.bit_len() as u64;
            spend(product_cost(coefficient.bit_len() as u64, bits))?;
            let rest = if content.is_zero() { coefficient.clone() } else { coefficient % content.as_ibig() };
            if !rest.is_zero() {
                spend(gcd_cost(bits))?;
                content = content.gcd(rest.into_parts().1);
            }
            if content.is_one() {
                break;
            }
        }
        Ok(content)
    }

    pub fn normalized(&self) -> Checked<Normalized> {
        let sign = self.terms.first().map_or(Ordering::Equal, |term| term.coefficient.cmp(&IBig::ZERO));
        let divisor = IBig::from(self.content()?) * IBig::from(sign as i8);
        let poly = if divisor.is_one() { self.clone() } else { self.map_coefficients(|value| value / &divisor) };
        Ok(Normalized { poly, sign })
    }

    /// The coefficients of the powers of `var`, from the 0th up to the degree.
    pub fn coefficients(&self, var: Var) -> Checked<Vec<Self>> {
        let count = self.degree(var) as usize + 1;
        reserve(TERM_COST * count as u64)?;
        spend(TERM_COST * count as u64 + self.size())?;
        let mut groups = vec![Vec::new(); count];
        for Term { coefficient, monomial } in self.terms() {
            let degree = monomial.degree(var);
            let term = Term { coefficient: coefficient.clone(), monomial: monomial.lowered(var, degree) };
            groups[degree as usize].push(term);
        }
        Ok(groups.into_iter().map(Self::from_terms).collect())
    }

    /// The coefficient of the highest power of `var`.
    pub fn initial(&self, var: Var) -> Self {
        let degree = self.degree(var);
        let highest = self.terms.iter().filter(|term| term.monomial.degree(var) == degree);
        let lowered =
            |term: &Term| Term { coefficient: term.coefficient.clone(), monomial: term.monomial.lowered(var, degree) };
        Self::from_terms(highest.map(lowered).collect())
    }

    /// All but the terms with the highest power of `var`.
    pub fn tail(&self, var: Var) -> Self {
        let degree = self.degree(var);
        Self::from_terms(self.terms.iter().filter(|term| term.monomial.degree(var) < degree).cloned().collect())
    }

    pub fn derivative(&self, var: Var) -> Self {
        let derive = |Term { coefficient, monomial }: &Term| {
            let degree = monomial.degree(var);
            (degree > 0).then(|| Term { coefficient: coefficient * degree, monomial: monomial.lowered(var, 1) })
        };
        Self::from_terms(self.terms.iter().filter_map(derive).collect())
    }
}

impl Hash for Poly {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.digest);
    }
}
