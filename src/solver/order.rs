//! The order of variables for decomposing a formula in prenex form.

use crate::algebra::{Poly, Var};
use crate::cad::{Coordinate, Heuristic, Role};

/// The free variables and then each block, all in the heuristic's order. The blocks alternate, and
/// the first is existential.
pub(super) fn variable_order(polys: &[Poly], blocks: &[Vec<Var>], heuristic: Heuristic) -> Vec<Coordinate> {
    let block_of = |var: Var| blocks.iter().position(|block| block.contains(&var));
    let role = |var: Var| match block_of(var) {
        None => Role::Free,
        Some(block) if block % 2 == 0 => Role::Exists,
        Some(_) => Role::ForAll,
    };
    let mut order = heuristic.order(polys);
    order.sort_by_key(|&var| block_of(var));
    order.into_iter().map(|var| role(var).of(var)).collect()
}
