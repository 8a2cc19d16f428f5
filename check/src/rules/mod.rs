//! The rules, one a file.

pub(crate) mod assertion;
pub(crate) mod boxes;
pub(crate) mod cell;
pub(crate) mod congruence;
pub(crate) mod constant;
pub(crate) mod define;
pub(crate) mod facts;
pub(crate) mod integer;
pub(crate) mod resolve;
pub(crate) mod resultant;
pub(crate) mod sign;
