//! Replacing an atom by conditions on the factors of its polynomial.
//!
//! The result is equivalent, as the sign of a product is the product of its factors' signs. This
//! assumes only that an atom's polynomial is the product of its factors times a positive number.
//! For example, `x^2 - y^2 = 0` becomes `x - y = 0 or x + y = 0`.

use super::Simplifier;
use crate::algebra::Factor;
use crate::scheduler::{Step, bounded};

/// About 5 ms for each atom. Factoring is optional here, so a hard one is left as it is. Not tuned.
const FACTORING_WORK: u64 = 5_000_000;

impl Simplifier {
    pub(super) fn factor_atoms(&mut self) -> Step {
        self.root = self.formulas.map_atoms(self.root, |formulas, atom| {
            if atom.poly.is_linear() {
                return Ok(None);
            }
            let Some(factors) = bounded(FACTORING_WORK, || atom.poly.factors())? else { return Ok(None) };
            let is_irreducible = matches!(factors[..], [Factor { multiplicity: 1, .. }]);
            Ok((!is_irreducible).then(|| formulas.product_atom(&factors, atom.signs)))
        })?;
        Ok(())
    }
}
