//! All that is known in one section. Nothing carries over to the next.

use super::names::Names;
use crate::refusal::Checked;
use crate::rules::facts::Facts;
use crate::script::Query;
use crate::store::{Assumptions, ClauseId, Literal, Sharing, Store, Translation};

pub(crate) struct Section<'a> {
    pub(super) query: Query<'a>,
    pub(super) translation: Translation<'a>,
    pub(super) store: Store,
    pub(super) names: Names,
    pub(super) facts: Facts,
    pub(super) assumptions: Assumptions,
    /// The clause and the hints of the current step. They are here so that a step need not allocate.
    pub(super) clause: Vec<Literal>,
    pub(super) hints: Vec<ClauseId>,
}

impl<'a> Section<'a> {
    pub fn new(query: Query<'a>, sharing: &'a Sharing, facts: Facts, room: u64) -> Checked<Self> {
        Ok(Self {
            query,
            translation: Translation::new(query, sharing),
            store: Store::new(room)?,
            names: Names::new(),
            facts,
            assumptions: Assumptions::new(),
            clause: Vec::new(),
            hints: Vec::new(),
        })
    }
}
