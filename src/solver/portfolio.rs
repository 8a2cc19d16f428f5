//! Which engines take part, and with what share of the work. Only a formula's shape decides.
//!
//! The shares follow how often each engine was the first to answer on SMT-LIB problems of that
//! shape. No complete engine has none, so the whole stays complete, and gains with any time limit.

use crate::cad::Heuristic::{Brown, Degree, Triangular};
use crate::engines::ccd::Method;
use crate::engines::mcsat::Style;
use crate::engines::{Attempt, Problem, ccd, intervals, linear, local_search, mcsat};
use crate::formula::Constraint;
use crate::options::{Options, Setting};
use crate::scheduler::Role;

/// Past this, one tree or one fixed order for the whole space seldom finishes.
const MOST_VARIABLES_OF_SMALL: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// Few variables, and an equation for at least every other one.
    EquationRich,
    Small,
    Large,
    Linear,
}

/// How far the formula that an engine gets was simplified.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Gentle,
    Eager,
}

pub(super) struct Entry {
    pub name: &'static str,
    pub solve: fn(&Problem) -> Attempt,
    pub form: Form,
    pub share: f64,
}

type Row = (&'static str, [u8; 3], Form, fn(&Problem) -> Attempt);

/// The shares are for equation-rich, small and large formulas.
#[rustfmt::skip]
const TABLE: [Row; 16] = [
    ("mcsat-activity",    [20, 25, 30], Form::Eager,  |problem| mcsat::solve(problem, Style::DYNAMIC)),
    ("mcsat-reals-first", [ 5,  7, 20], Form::Eager,  |problem| mcsat::solve(problem, Style::REALS_FIRST)),
    ("mcsat-sparse",      [ 5,  7, 20], Form::Gentle, |problem| mcsat::solve(problem, Style::DYNAMIC)),
    ("mcsat-brown",       [ 7, 15,  6], Form::Eager,  |problem| mcsat::solve(problem, Style::fixed(Brown))),
    ("mcsat-triangular",  [ 5,  6,  3], Form::Eager,  |problem| mcsat::solve(problem, Style::fixed(Triangular))),
    ("mcsat-degree",      [ 3,  4,  3], Form::Eager,  |problem| mcsat::solve(problem, Style::fixed(Degree))),
    ("ccd-brown",         [ 7,  8,  1], Form::Eager,  |problem| ccd::solve(problem, Method::Tree, Brown)),
    ("ccd-triangular",    [15,  5,  1], Form::Eager,  |problem| ccd::solve(problem, Method::Tree, Triangular)),
    ("ccd-chains",        [30,  3,  1], Form::Eager,  |problem| ccd::solve(problem, Method::Chains, Brown)),
    ("linear-lemmas",     [ 2,  4, 15], Form::Gentle, linear::solve),
    ("linear-eager",      [ 1,  2,  6], Form::Eager,  linear::solve),
    ("linear-cases",      [ 5,  3, 10], Form::Gentle, linear::solve_by_cases),
    ("intervals",         [ 3, 10,  2], Form::Gentle, intervals::solve),
    ("local-jumps",       [ 2,  4, 18], Form::Gentle, local_search::cell_jump),
    ("local-numeric",     [ 8,  8,  8], Form::Gentle, local_search::numeric),
    ("local-subtropical", [ 1,  3,  2], Form::Gentle, local_search::subtropical),
];

impl Entry {
    pub fn role(&self) -> Role {
        let is_complete = self.name.starts_with("mcsat") || self.name.starts_with("ccd");
        if is_complete { Role::Complete } else { Role::Incomplete }
    }
}

impl Shape {
    /// Of a formula with products.
    pub fn of(problem: &Problem) -> Self {
        let variables = problem.formulas.variables(problem.root).len();
        match problem.cnf.units().filter(Constraint::is_equation).count() {
            _ if variables > MOST_VARIABLES_OF_SMALL => Self::Large,
            equations if equations >= 2 && 2 * equations >= variables => Self::EquationRich,
            _ => Self::Small,
        }
    }
}

/// The engines that the options allow, the largest share first.
pub(super) fn field(shape: Shape, has_two_forms: bool, options: &Options) -> Vec<Entry> {
    let [engine, order, method] =
        [Setting::Engine, Setting::Order, Setting::Method].map(|setting| options.choice(setting));
    let is_chosen = |name: &str| match name.split_once('-').unwrap_or((name, "")) {
        _ if shape == Shape::Linear && matches!(engine, "auto" | "linear") => name == "linear-lemmas",
        (own, _) if engine != "auto" && engine != own => false,
        (_, "sparse" | "eager") if !has_two_forms => false,
        ("mcsat", own) => order == "auto" || order == own,
        ("ccd", own) => method == "auto" || (method == "chains") == (own == "chains"),
        _ => true,
    };
    let entry =
        |(name, shares, form, solve): Row| Entry { name, solve, form, share: shares[(shape as usize).min(2)].into() };
    let mut entries: Vec<Entry> = TABLE.into_iter().filter(|row| is_chosen(row.0)).map(entry).collect();
    entries.sort_by(|a, b| b.share.total_cmp(&a.share));
    entries
}
