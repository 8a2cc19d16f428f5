//! Which engines take part, and with what share of the work. Only a formula's shape decides.

use crate::algebra::Poly;
use crate::cad::Heuristic::{Brown, Degree, Triangular};
use crate::engines::ccd::Method;
use crate::engines::mcsat::Style;
use crate::engines::{Attempt, Problem, ccd, intervals, linear, local_search, mcsat};
use crate::formula::{Formula, Formulas};
use crate::limits::{Options, Setting};

/// How far the formula that an engine gets was simplified.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Gentle,
    Eager,
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub name: &'static str,
    pub solve: fn(&Problem) -> Attempt,
    pub form: Form,
    pub share: f64,
    pub delay: u64,
}

const fn entry(name: &'static str, form: Form, solve: fn(&Problem) -> Attempt) -> Entry {
    Entry { name, solve, form, share: 1.0, delay: 0 }
}

const ENTRIES: [Entry; 16] = [
    entry("mcsat-activity", Form::Eager, |problem| mcsat::solve(problem, Style::DYNAMIC)),
    entry("mcsat-reals-first", Form::Eager, |problem| mcsat::solve(problem, Style::REALS_FIRST)),
    entry("mcsat-sparse", Form::Gentle, |problem| mcsat::solve(problem, Style::DYNAMIC)),
    entry("mcsat-brown", Form::Eager, |problem| mcsat::solve(problem, Style::fixed(Brown))),
    entry("mcsat-triangular", Form::Eager, |problem| mcsat::solve(problem, Style::fixed(Triangular))),
    entry("mcsat-degree", Form::Eager, |problem| mcsat::solve(problem, Style::fixed(Degree))),
    entry("ccd-brown", Form::Eager, |problem| ccd::solve(problem, Method::Tree, Brown)),
    entry("ccd-triangular", Form::Eager, |problem| ccd::solve(problem, Method::Tree, Triangular)),
    entry("ccd-chains", Form::Eager, |problem| ccd::solve(problem, Method::Chains, Brown)),
    entry("linear-lemmas", Form::Gentle, linear::solve),
    entry("linear-cases", Form::Gentle, linear::solve_by_cases),
    entry("intervals", Form::Gentle, intervals::solve),
    entry("local-jumps", Form::Gentle, local_search::cell_jump),
    entry("local-numeric", Form::Gentle, local_search::numeric),
    entry("local-subtropical", Form::Gentle, local_search::subtropical),
    entry("linear-eager", Form::Eager, linear::solve),
];

pub(super) fn field(formulas: &Formulas, root: Formula, _eager: &Problem, options: &Options) -> Vec<Entry> {
    if let Ok(only) = std::env::var("ONLY") {
        return ENTRIES.into_iter().filter(|entry| only.split(',').any(|name| name == entry.name)).collect();
    }
    let is_linear = formulas.polys(root).iter().all(Poly::is_linear);
    let engine = options.choice(Setting::Engine);
    if is_linear && matches!(engine, "auto" | "linear") {
        return vec![ENTRIES[9]];
    }
    let is_chosen = |name: &str| match (
        name.split_once('-').unwrap_or((name, "")),
        options.choice(Setting::Order),
        options.choice(Setting::Method),
    ) {
        ((own, _), ..) if engine != "auto" && engine != own => false,
        (("mcsat", own), order, _) => order == "auto" || order == own,
        (("ccd", own), _, method) => method == "auto" || (method == "chains") == (own == "chains"),
        _ => true,
    };
    ENTRIES.into_iter().filter(|entry| is_chosen(entry.name)).collect()
}
