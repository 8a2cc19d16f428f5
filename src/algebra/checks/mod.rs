//! Self-checks: each says whether a result is right, by a plain method that did not produce it.
//! Those of factors, intervals and signs stand beside what they check.

mod floats;
mod identities;
mod sturm;

pub(super) use floats::is_near;
pub(super) use identities::{is_chain, is_discriminant, is_gcd, is_product, is_subresultant};
#[cfg(test)]
pub(super) use sturm::agrees_with_sturm;
pub(super) use sturm::{is_line, is_line_of_dense};
