//! Real cells: lifting from a complex tree, and local projections around a sample.

mod checks;
mod cylinder;
mod extent;
mod kept;
mod levelwise;
mod lifting;
mod lpcad;
mod order;
mod output;
mod projection;
mod scope;
mod stand_ins;
#[cfg(test)]
mod tests;
mod thom;
mod tree_cell;

pub(crate) use cylinder::{End, LabelledCell, Stretch};
pub(crate) use extent::{Boundary, Condition, Extent, RootConstraint};
pub(crate) use kept::{CellConflict, Kept, KeptExtent, KeptLevel, KeptProduct, KeptSubresultant, RootIndex};
pub(crate) use lifting::{Layer, count_cells, extent_in_tree, make_semi_algebraic, stack};
pub(crate) use lpcad::Lpcad;
pub(crate) use order::{Heuristic, Renaming};
pub(crate) use output::Cylinders;
pub(crate) use projection::{Level, Projection, local_projection};
pub(crate) use scope::{Coordinate, Role, Scope};
pub(crate) use stand_ins::StandIns;
pub(crate) use tree_cell::cell_by_tree;
