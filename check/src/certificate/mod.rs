//! Reads a certificate, and checks each step as it is read.

mod cell;
mod definitions;
mod facts;
mod names;
mod outline;
mod reader;
mod section;
mod steps;

pub(crate) use outline::require_whole;
pub(crate) use reader::Reader;
pub(crate) use section::Section;
pub(crate) use steps::check_steps;
