//! Counts work, shares it out in time slices, and keeps the limits on time, work and memory.
//!
//! A job runs on a worker thread that owns a meter. Code anywhere below reports its cost with
//! [`charge`] and offers to stop with [`checkpoint`]. A checkpoint is also where a worker is paused
//! in favour of another, so an engine is plain straight-line code and a pause loses nothing.

mod context;
mod dismissal;
mod hooks;
mod memory;
mod meter;
mod race;
mod self_check;
mod stop;
mod supervisor;
mod worker;

pub(crate) use context::{abandon, count, count_for, is_memory_short};
pub(crate) use fastrand::Rng as Random;
pub(crate) use hooks::{Hooks, set_hooks};
pub(crate) use memory::note_allocation;
pub(crate) use meter::{
    announce_allocation, bounded, charge, checkpoint, contained, note_progress, spend, stand_by, uncounted, work_done,
};
pub(crate) use race::{Role, Task, race};
pub(crate) use self_check::{self_check, set_self_checks};
pub(crate) use stop::{Interrupted, Step, Stop};
pub(crate) use supervisor::Limits;
