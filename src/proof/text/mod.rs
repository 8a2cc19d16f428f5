//! Derivations as the text of a certificate.

mod cells;
mod sheet;
mod steps;

pub(crate) use sheet::Sources;
pub(crate) use steps::section;

/// What a certificate starts and ends with. Its sections go in between.
pub(crate) const OPENING: &str = "(cyclad-proof 1\n";
pub(crate) const CLOSING: &str = ")";

/// The certificate for one query.
pub(crate) fn certificate_of(section: &str) -> String {
    [OPENING, section, CLOSING].concat()
}
