//! Replacing an atom by conditions on the factors of its polynomial.
//!
//! The result is equivalent, as the sign of a product is the product of its factors' signs. This
//! assumes only that an atom's polynomial is the product of its factors times a positive number.
//! For example, `x^2 - y^2 = 0` becomes `x - y = 0 or x + y = 0`.

use super::Simplifier;
use crate::algebra::{Factor, Int, Poly, Signs};
use crate::formula::{Constraint, Formula, Formulas};
use crate::proof::{Definitions, Derivation, Ground, Identity, Literal, Names, follows};
use crate::scheduler::{Step, bounded};

/// About 5 ms for each atom. Factoring is optional here, so a hard one is left as it is. Not tuned.
const FACTORING_WORK: u64 = 5_000_000;

impl Simplifier {
    pub(super) fn factor_atoms(&mut self) -> Step {
        self.rewrite(factored, |justifier, formulas, atom| {
            let atom = formulas.constraint(atom).expect("only atoms are factored");
            Ok(ground(&justifier.ledger.definitions, atom))
        })
    }
}

fn factored(formulas: &mut Formulas, node: Formula) -> Step<Formula> {
    let Some(atom) = formulas.constraint(node).filter(|atom| !atom.poly.is_linear()) else { return Ok(node) };
    let Some(factors) = bounded(FACTORING_WORK, || atom.poly.factors())? else { return Ok(node) };
    let is_irreducible = matches!(factors[..], [Factor { multiplicity: 1, .. }]);
    Ok(if is_irreducible { node } else { formulas.product_atom(&factors, atom.signs) })
}

/// The polynomial is a product of squares, times that of the factors that it has an odd number of times.
fn ground(definitions: &Definitions, atom: Constraint) -> Ground {
    let definitions = definitions.clone();
    Ground::new(Vec::new(), move |prover, goal| {
        prover.unfold(&definitions, goal);
        let factors = atom.poly.factors()?;
        if atom.is_equation() {
            prover.add_identity(Identity::factorization(&atom.poly, &factors));
            return Ok(());
        }
        let odd: Vec<Factor> = factors.iter().filter(|factor| factor.multiplicity % 2 == 1).cloned().collect();
        let OddProduct { poly, lemmas } = OddProduct::of(&definitions, &odd)?;
        let squares = factors.iter().map(|factor| (&factor.poly, factor.multiplicity / 2 * 2));
        prover.add_identity(
            Identity::default().plus(-1, [&atom.poly]).plus_powers(Int::ONE, squares.chain([(&poly, 1)])),
        );
        prover.add_clauses(lemmas);
        prover.split_on(&poly);
        Ok(())
    })
}

/// A product, and that its two strict signs are equivalent to the formulas that say them by its factors.
struct OddProduct {
    poly: Poly,
    lemmas: Vec<Derivation>,
}

impl OddProduct {
    /// By induction on the factors, as trying all their signs would take exponential time.
    fn of(definitions: &Definitions, factors: &[Factor]) -> Step<Self> {
        let mut formulas = Formulas::default();
        let mut names = Names::new(definitions);
        let mut product = Self { poly: Poly::one(), lemmas: Vec::new() };
        for (place, Factor { poly: factor, .. }) in factors.iter().enumerate() {
            let step = [product.poly.clone(), factor.clone(), product.poly.times(factor)?];
            let mut lemmas = Vec::new();
            for signs in [Signs::GT, Signs::LT] {
                let by_factors = formulas.product_atom(&factors[..=place], signs);
                let by_factors = names.of(&formulas, by_factors);
                let direct = Literal::sign(&step[2], signs);
                for clause in [[!&by_factors, direct.clone()], [by_factors, !direct]] {
                    lemmas.push(product.extend(definitions, clause, step.clone()));
                }
            }
            let [_, _, poly] = step;
            product = Self { poly, lemmas };
        }
        Ok(product)
    }

    /// A lemma about the third polynomial, which is the product so far times one more factor.
    fn extend(
        &self,
        definitions: &Definitions,
        clause: [Literal; 2],
        [shorter, factor, longer]: [Poly; 3],
    ) -> Derivation {
        let definitions = definitions.clone();
        follows(clause, self.lemmas.clone(), move |prover, goal| {
            prover.unfold(&definitions, goal);
            prover.add_identity(Identity::default().plus(1, [&shorter, &factor]).plus(-1, [&longer]));
            prover.split_on(&shorter);
            prover.split_on(&factor);
            Ok(())
        })
    }
}
