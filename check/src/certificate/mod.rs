//! Reads a certificate, and checks each step as it is read.

mod cell;
mod definitions;
mod names;
mod outline;
mod steps;

pub(crate) use outline::Outline;
pub(crate) use steps::Section;
