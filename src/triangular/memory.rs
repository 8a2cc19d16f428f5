//! The zeros of equations on chains, kept from one system to the next. A search among conjunctions changes few
//! equations at a time.

use super::Chain;
use super::intersect::{intersect_off, regular_only};
use crate::algebra::{Map, Poly};
use crate::scheduler::{Step, count};

/// Forgetting costs only repeated work.
const MOST_BYTES: usize = 32 << 20;

struct Zeros {
    /// Their zeros may have been left out.
    nonzero: Vec<Poly>,
    chains: Vec<Chain>,
}

#[derive(Default)]
pub(super) struct Memory {
    known: Map<(Poly, Chain), Zeros>,
    bytes: usize,
}

impl Memory {
    /// Chains that have all zeros of `equation` on `chain`, but perhaps those of the irreducible polynomials `nonzero`.
    pub fn zeros(&mut self, equation: &Poly, chain: &Chain, nonzero: &[Poly]) -> Step<Vec<Chain>> {
        let key = (equation.clone(), chain.clone());
        let serves = |known: &&Zeros| known.nonzero.iter().all(|poly| nonzero.contains(poly));
        if let Some(known) = self.known.get(&key).filter(serves) {
            count("chains-reused", 1);
            return regular_only(nonzero, known.chains.clone());
        }
        let chains = intersect_off(equation, chain, nonzero)?;
        if self.bytes > MOST_BYTES {
            *self = Self::default();
        }
        self.bytes +=
            chains.iter().chain([chain]).flat_map(Chain::polys).map(Poly::bytes).sum::<usize>() + equation.bytes();
        self.known.insert(key, Zeros { nonzero: nonzero.to_vec(), chains: chains.clone() });
        regular_only(nonzero, chains)
    }
}
