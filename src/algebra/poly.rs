//! Sparse polynomials over the integers: what they are made of, and how to take them apart.
//!
//! A problem may have thousands of variables while each polynomial has a few, so a term stores only
//! the variables that occur in it. A [`Poly`] is immutable and shared: cloning is cheap, its hash
//! and degrees are computed once, and interned polynomials compare by address.

use std::cell::OnceCell;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::{Dense, Int, Monomial, Power, Rat, Sign, Var};
use crate::scheduler::charge;

/// The work to build or move one term.
pub(super) const TERM_COST: usize = 25;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term {
    pub monomial: Monomial,
    pub coefficient: Int,
}

/// How costly it is to eliminate a variable with a polynomial.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    degree: u32,
    total_degree: u32,
    terms: usize,
}

/// What the clones of a polynomial share. The hash and the degrees are computed on first use.
struct Data {
    terms: Box<[Term]>,
    hash: OnceLock<u64>,
    degrees: OnceLock<SmallVec<[Power; 4]>>,
}

/// Non-zero terms in descending lexicographic order.
#[derive(Clone)]
pub(crate) struct Poly(Arc<Data>);

impl Poly {
    pub(super) fn from_descending(terms: Vec<Term>) -> Self {
        debug_assert!(terms.is_sorted_by(|a, b| a.monomial > b.monomial));
        charge(50 + TERM_COST * terms.len());
        Self(Arc::new(Data { terms: terms.into(), hash: OnceLock::new(), degrees: OnceLock::new() }))
    }

    /// From terms in any order, with repeats and zeros.
    pub fn from_terms(mut terms: Vec<Term>) -> Self {
        charge(terms.len() * 8 * (terms.len() + 1).ilog2() as usize);
        terms.sort_by(|a, b| b.monomial.cmp(&a.monomial));
        terms.dedup_by(|next, kept| {
            let is_repeat = next.monomial == kept.monomial;
            if is_repeat {
                kept.coefficient += &next.coefficient;
            }
            is_repeat
        });
        terms.retain(|term| !term.coefficient.is_zero());
        Self::from_descending(terms)
    }

    pub fn term(coefficient: Int, monomial: Monomial) -> Self {
        Self::from_descending(if coefficient.is_zero() { Vec::new() } else { vec![Term { monomial, coefficient }] })
    }

    pub fn constant(value: impl Into<Int>) -> Self {
        Self::term(value.into(), Monomial::default())
    }

    pub fn zero() -> Self {
        Self::constant(0)
    }

    pub fn one() -> Self {
        Self::constant(1)
    }

    pub fn variable(var: Var) -> Self {
        Self::term(Int::ONE, Monomial::power(var, 1))
    }

    /// A positive multiple of `var - value`.
    pub fn offset(var: Var, value: &Rat) -> Self {
        Self::from_dense(&Dense::new(vec![-value.numerator(), value.denominator().clone()]), var)
    }

    pub fn from_dense(dense: &Dense, var: Var) -> Self {
        let term =
            |(power, c): (usize, &Int)| Term { monomial: Monomial::power(var, power as u32), coefficient: c.clone() };
        Self::from_descending(dense.terms().rev().map(term).collect())
    }

    /// For a polynomial in at most one variable.
    pub fn to_dense(&self) -> Dense {
        debug_assert!(self.degrees().len() <= 1);
        let mut coefficients = vec![Int::ZERO; self.main_degree() as usize + 1];
        for term in self.terms() {
            coefficients[term.monomial.total_degree() as usize] = term.coefficient.clone();
        }
        Dense::new(coefficients)
    }

    #[inline]
    pub fn terms(&self) -> &[Term] {
        &self.0.terms
    }

    pub fn is_zero(&self) -> bool {
        self.terms().is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.main_variable().is_none()
    }

    /// The sign of the coefficient of the largest term; for a constant, its sign.
    pub fn leading_sign(&self) -> Sign {
        self.terms().first().map_or(Sign::Equal, |term| term.coefficient.sign())
    }

    pub fn constant_term(&self) -> Int {
        self.terms().last().filter(|term| term.monomial.is_one()).map_or(Int::ZERO, |term| term.coefficient.clone())
    }

    /// Each variable that occurs with its degree, smallest variable first.
    #[inline]
    pub fn degrees(&self) -> &[Power] {
        self.0.degrees.get_or_init(|| {
            let mut degrees = SmallVec::<[Power; 4]>::new();
            charge(15 * self.terms().len());
            for &Power { var, exponent } in self.terms().iter().rev().flat_map(|term| term.monomial.powers()) {
                match degrees.binary_search_by_key(&var, |entry| entry.var) {
                    Ok(known) => degrees[known].exponent = degrees[known].exponent.max(exponent),
                    Err(place) => degrees.insert(place, Power { var, exponent }),
                }
            }
            degrees
        })
    }

    pub fn variables(&self) -> impl DoubleEndedIterator<Item = Var> + Clone + '_ {
        self.degrees().iter().map(|entry| entry.var)
    }

    pub fn degree(&self, var: Var) -> u32 {
        let degrees = self.degrees();
        degrees.binary_search_by_key(&var, |entry| entry.var).map_or(0, |place| degrees[place].exponent)
    }

    pub fn total_degree(&self) -> u32 {
        self.terms().iter().map(|term| term.monomial.total_degree()).max().unwrap_or(0)
    }

    pub fn is_linear(&self) -> bool {
        self.terms().iter().all(|term| term.monomial.total_degree() <= 1)
    }

    pub fn main_variable(&self) -> Option<Var> {
        Some(self.terms().first()?.monomial.powers().first()?.var)
    }

    pub fn main_degree(&self) -> u32 {
        self.terms().first().and_then(|term| term.monomial.powers().first()).map_or(0, |power| power.exponent)
    }

    /// The leading coefficient in the main variable.
    pub fn initial(&self) -> Self {
        self.main_variable().map_or_else(|| self.clone(), |var| self.leading_coefficient(var))
    }

    /// The derivative in the main variable.
    pub fn separant(&self) -> Self {
        self.main_variable().map_or_else(Self::zero, |var| self.derivative(var))
    }

    /// The coefficient of `var^power`, a polynomial in the other variables.
    pub fn coefficient(&self, var: Var, power: u32) -> Self {
        charge(4 * self.terms().len());
        let terms = self.terms().iter().filter(|term| term.monomial.degree(var) == power);
        let strip = |term: &Term| Term { monomial: term.monomial.without(var), coefficient: term.coefficient.clone() };
        Self::from_descending(terms.map(strip).collect())
    }

    pub fn leading_coefficient(&self, var: Var) -> Self {
        self.coefficient(var, self.degree(var))
    }

    /// Without its leading power of `var`.
    pub fn tail(&self, var: Var) -> Self {
        let degree = self.degree(var);
        Self::from_descending(self.terms().iter().filter(|term| term.monomial.degree(var) < degree).cloned().collect())
    }

    /// The coefficient of each power of `var`, from the constant term up.
    pub fn coefficients(&self, var: Var) -> Vec<Self> {
        let mut groups = vec![Vec::new(); self.degree(var) as usize + 1];
        for Term { monomial, coefficient } in self.terms() {
            let term = Term { monomial: monomial.without(var), coefficient: coefficient.clone() };
            groups[monomial.degree(var) as usize].push(term);
        }
        charge(10 * groups.len());
        // A sparse polynomial has many zero coefficients, which share one allocation.
        let zero = OnceCell::new();
        let collect = |terms: Vec<Term>| {
            if terms.is_empty() { zero.get_or_init(Self::zero).clone() } else { Self::from_descending(terms) }
        };
        groups.into_iter().map(collect).collect()
    }

    /// The inverse of [`Self::coefficients`].
    pub fn from_coefficients(coefficients: &[Self], var: Var) -> Self {
        charge(2 * coefficients.len());
        let mut terms = Vec::new();
        for (power, coefficient) in coefficients.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            let shift = Monomial::power(var, power as u32);
            let shifted =
                |term: &Term| Term { monomial: term.monomial.times(&shift), coefficient: term.coefficient.clone() };
            terms.extend(coefficient.terms().iter().map(shifted));
        }
        Self::from_terms(terms)
    }

    pub fn rename(&self, new_name: impl Fn(Var) -> Var) -> Self {
        if self.is_constant() {
            return self.clone();
        }
        let rename = |term: &Term| {
            let powers = term.monomial.powers().iter().map(|power| (new_name(power.var), power.exponent));
            Term { monomial: Monomial::from_powers(powers), coefficient: term.coefficient.clone() }
        };
        Self::from_terms(self.terms().iter().map(rename).collect())
    }

    /// The length in bits of the longest coefficient.
    pub fn height(&self) -> u64 {
        self.terms().iter().map(|term| term.coefficient.bits()).max().unwrap_or(0)
    }

    /// About how many bytes the polynomial holds.
    pub fn bytes(&self) -> usize {
        120 + self.terms().iter().map(|term| 56 + 8 * term.coefficient.words()).sum::<usize>()
    }

    /// Orders polynomials from the cheapest to eliminate `var` with.
    pub fn rank(&self, var: Var) -> Rank {
        Rank { degree: self.degree(var), total_degree: self.total_degree(), terms: self.terms().len() }
    }

    #[inline]
    fn cached_hash(&self) -> u64 {
        *self.0.hash.get_or_init(|| {
            charge(10 * self.terms().len());
            rustc_hash::FxBuildHasher.hash_one(self.terms())
        })
    }
}

impl PartialEq for Poly {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.cached_hash() == other.cached_hash() && self.terms() == other.terms())
    }
}

impl Eq for Poly {}

impl Ord for Poly {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.terms().cmp(other.terms())
    }
}

impl PartialOrd for Poly {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Poly {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.cached_hash());
    }
}

impl fmt::Debug for Poly {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.to_infix(|var| format!("x{}", var.0)))
    }
}
