//! The options that steer a search. `table.rs` gives each its name and its help.

mod table;

use std::path::PathBuf;

use clap::ValueEnum;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum EngineChoice {
    Auto,
    Ccd,
    Mcsat,
    Linear,
    Intervals,
    Local,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum MethodChoice {
    Auto,
    Tree,
    Chains,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum OrderChoice {
    Auto,
    Activity,
    Brown,
    Triangular,
    Degree,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum CellMethod {
    Levelwise,
    Projection,
    Tree,
}

#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub engine: EngineChoice,
    pub seed: u64,
    pub threads: u64,
    /// Among how many processes the engines are dealt, and which of those this is.
    pub teams: u64,
    pub team: u64,
    pub simplifies: bool,
    pub uses_equations: bool,
    pub relaxes: bool,
    pub ccd_method: MethodChoice,
    pub mcsat_order: OrderChoice,
    pub cell_method: CellMethod,
    pub stand_ins: u64,
    pub looks_ahead: bool,
    pub has_self_checks: bool,
    /// Whether a point where a function is outside its domain is no solution.
    pub has_strict_domains: bool,
    /// By how much an answer `delta-sat` may miss each comparison. At 0 there is no such answer.
    pub delta: f64,
    /// How wide the enclosure of an optimum may be.
    pub tolerance: f64,
    /// Where theory lemmas are written, if anywhere.
    pub lemma_folder: Option<PathBuf>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            engine: EngineChoice::Auto,
            seed: 0,
            threads: 1,
            teams: 1,
            team: 0,
            simplifies: true,
            uses_equations: true,
            relaxes: true,
            ccd_method: MethodChoice::Auto,
            mcsat_order: OrderChoice::Auto,
            cell_method: CellMethod::Levelwise,
            stand_ins: 20,
            looks_ahead: true,
            has_self_checks: false,
            has_strict_domains: false,
            delta: 0.0,
            tolerance: 1e-6,
            lemma_folder: None,
        }
    }
}

impl Options {
    /// For the questions that a task asks along the way, which must not be given up.
    pub fn with_every_engine(&self) -> Self {
        Self { engine: EngineChoice::Auto, threads: 1, teams: 1, delta: 0.0, ..self.clone() }
    }
}
