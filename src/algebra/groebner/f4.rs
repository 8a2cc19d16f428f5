//! A Gröbner basis modulo one prime, by Faugère's F4 with the criteria of Gebauer and Möller.

use std::collections::BTreeSet;

use super::exponents::{Exponents, HIGHEST_DEGREE};
use super::trace::{Matrix, Reduction, Residues, Round, Row, Trace, monic};
use crate::algebra::prime_field::Field;
use crate::algebra::{Int, Map, Set};
use crate::scheduler::{Step, spend};

/// All rows together, which is about 80 MB. The trace of a larger basis could not be repeated often enough.
const MOST_ENTRIES: usize = 20_000_000;

/// With its leading term first.
pub(super) type Equation = Vec<(Exponents, Int)>;

struct Pair {
    polys: [usize; 2],
    lcm: Exponents,
}

/// The multiple of a polynomial that starts at a monomial.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Multiple {
    poly: usize,
    lead: Exponents,
}

/// A matrix with what its columns stand for.
pub(super) struct Layout {
    pub matrix: Matrix,
    pub monomials: Vec<Exponents>,
    pub columns: Map<Exponents, u32>,
}

pub(super) struct Basis {
    field: Field,
    supports: Vec<Vec<Exponents>>,
    polys: Vec<Residues>,
    /// Those whose leading monomial is no multiple of a later one's.
    minimal: Vec<usize>,
    pairs: Vec<Pair>,
    entries: usize,
    pub trace: Trace,
}

impl Basis {
    /// `None` if it is too large, or the prime is unfit.
    pub fn of(equations: Vec<Equation>) -> Step<Option<Self>> {
        let field = Field::nth(0);
        let (supports, inputs): (Vec<Vec<Exponents>>, _) =
            equations.into_iter().map(|terms| terms.into_iter().unzip()).unzip();
        let trace = Trace { inputs, rounds: Vec::new() };
        let Some(polys) = trace.replay(field)? else { return Ok(None) };
        let mut basis = Self { field, supports, polys, minimal: Vec::new(), pairs: Vec::new(), entries: 0, trace };
        basis.admit_from(0)?;
        while let Some(degree) = basis.pairs.iter().map(|pair| pair.lcm.degree()).min() {
            if degree > HIGHEST_DEGREE || basis.entries > MOST_ENTRIES {
                return Ok(None);
            }
            basis.reduce_pairs(degree)?;
        }
        Ok(Some(basis))
    }

    fn lead(&self, poly: usize) -> &Exponents {
        &self.supports[poly][0]
    }

    /// The largest come first, so that the smaller ones can replace them.
    fn admit_from(&mut self, first: usize) -> Step {
        let mut news: Vec<usize> = (first..self.polys.len()).collect();
        news.sort_by_key(|&poly| std::cmp::Reverse(*self.lead(poly)));
        news.into_iter().try_for_each(|poly| self.admit(poly))
    }

    /// Adds those pairs of a new polynomial that are needed, and drops the old ones that it makes needless.
    fn admit(&mut self, new: usize) -> Step {
        spend(20 * self.pairs.len() + 4 * self.minimal.len().pow(2))?;
        let supports = &self.supports;
        let lead = supports[new][0];
        let lcm_with = |poly: usize| supports[poly][0].lcm(&lead);
        self.pairs.retain(|pair| !lead.divides(&pair.lcm) || pair.polys.iter().any(|&poly| lcm_with(poly) == pair.lcm));
        let is_coprime = |poly: usize| supports[poly][0].is_coprime(&lead);
        let mut partners = self.minimal.clone();
        partners.sort_by_key(|&poly| (lcm_with(poly), !is_coprime(poly)));
        let mut least: Vec<Exponents> = Vec::new();
        for poly in partners {
            let lcm = lcm_with(poly);
            if !least.iter().any(|other| other.divides(&lcm)) {
                least.push(lcm);
                self.pairs.extend((!is_coprime(poly)).then_some(Pair { polys: [poly, new], lcm }));
            }
        }
        self.minimal.retain(|&poly| !lead.divides(&supports[poly][0]));
        self.minimal.push(new);
        Ok(())
    }

    /// The newest polynomial that reduces a monomial.
    pub fn reducer(&self, monomial: &Exponents) -> Option<usize> {
        self.minimal.iter().copied().rfind(|&poly| self.lead(poly).divides(monomial))
    }

    fn monomials_of(&self, Multiple { poly, lead }: Multiple) -> impl Iterator<Item = Exponents> {
        let factor = lead.over(self.lead(poly));
        self.supports[poly].iter().map(move |monomial| monomial.times(&factor))
    }

    fn row(&self, multiple: Multiple, columns: &Map<Exponents, u32>) -> Row {
        Row { poly: multiple.poly, columns: self.monomials_of(multiple).map(|monomial| columns[&monomial]).collect() }
    }

    /// With a row for each reducible monomial that the reduction of `wanted` can meet.
    pub fn layout(&mut self, wanted: impl IntoIterator<Item = Exponents>) -> Step<Layout> {
        let mut seen = Set::default();
        let mut pending: BTreeSet<Exponents> = wanted.into_iter().filter(|&monomial| seen.insert(monomial)).collect();
        let mut monomials = Vec::new();
        let mut pivots = Vec::new();
        while let Some(lead) = pending.pop_last() {
            let pivot = self.reducer(&lead).map(|poly| Multiple { poly, lead });
            let length = pivot.map_or(0, |pivot| self.supports[pivot.poly].len());
            spend(200 + 3 * self.minimal.len() + 30 * length)?;
            self.entries += length;
            pending.extend(
                pivot.into_iter().flat_map(|pivot| self.monomials_of(pivot)).filter(|&other| seen.insert(other)),
            );
            monomials.push(lead);
            pivots.push(pivot);
        }
        let columns: Map<Exponents, u32> = monomials.iter().copied().zip(0..).collect();
        let matrix = Matrix(pivots.into_iter().map(|pivot| Some(self.row(pivot?, &columns))).collect());
        Ok(Layout { matrix, monomials, columns })
    }

    /// Both halves of a pair are reduced, each by the same row first. So their difference is too.
    fn reduce_pairs(&mut self, degree: u32) -> Step {
        let mut seen = Set::default();
        let pairs: Vec<Pair> = self.pairs.extract_if(.., |pair| pair.lcm.degree() == degree).collect();
        let mut halves: Vec<Multiple> =
            pairs.iter().flat_map(|pair| pair.polys.map(|poly| Multiple { poly, lead: pair.lcm })).collect();
        halves.retain(|&half| seen.insert(half) && self.reducer(&half.lead) != Some(half.poly));
        halves.sort_by_key(|half| half.lead);
        let wanted: Vec<Exponents> = halves.iter().flat_map(|&half| self.monomials_of(half)).collect();
        let Layout { mut matrix, monomials, columns } = self.layout(wanted)?;
        let first_new = self.polys.len();
        let mut reductions = Vec::new();
        for half in halves {
            let row = self.row(half, &columns);
            let mut dense = matrix.dense(&row, &self.polys);
            matrix.reduce(&mut dense, &self.polys, self.field)?;
            let left: Vec<u32> = (0..dense.len() as u32).filter(|&column| dense[column as usize] != 0).collect();
            let Some(poly) = monic(left.iter().map(|&column| dense[column as usize]), self.field) else { continue };
            let lead = left[0] as usize;
            self.supports.push(left.iter().map(|&column| monomials[column as usize]).collect());
            matrix.0[lead] = Some(Row { poly: self.polys.len(), columns: left });
            self.polys.push(poly);
            reductions.push(Reduction { row, lead });
        }
        if !reductions.is_empty() {
            self.trace.rounds.push(Round { matrix, reductions });
        }
        self.admit_from(first_new)
    }
}
