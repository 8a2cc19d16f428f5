//! `cyclad -e`: a formula as people write it is solved, and its model shown likewise.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::failure::Failure;
use super::input::read_infix;
use super::progress;
use crate::algebra::Sign;
use crate::formula::{Bases, Sort, TermId, Terms, Value};
use crate::scheduler::Step;
use crate::smtlib::{decimal_ends, places_between, readable_text, transcendental_digits};
use crate::solver::{Answer, Optimum, Session, Solution};

#[derive(clap::Args)]
#[group(id = "formula")]
pub(super) struct Arguments {
    /// Solve a formula such as 'x^2 + y^2 = 1 and x = y', in place of a script
    #[arg(short, long, value_name = "FORMULA", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["file", "proof", "certify", "precision"])]
    pub expression: Option<String>,
    /// With -e: find the least value of this term
    #[arg(long, value_name = "TERM", allow_hyphen_values = true, requires = "expression", conflicts_with = "maximize")]
    minimize: Option<String>,
    /// With -e: find the greatest value of this term
    #[arg(long, value_name = "TERM", allow_hyphen_values = true, requires = "expression")]
    maximize: Option<String>,
}

impl Arguments {
    /// With the side on which values are better.
    fn objective(&self) -> Option<(&str, Sign)> {
        let least = self.minimize.as_deref().map(|text| (text, Sign::Less));
        least.or(self.maximize.as_deref().map(|text| (text, Sign::Greater)))
    }
}

pub(super) fn run(formula: &str, arguments: &Arguments, session: &mut Session) -> Result<String, Failure> {
    let mut variables = BTreeMap::new();
    let root = read_infix(formula, Sort::Bool, session.terms_mut(), &mut variables)?.root;
    session.assert(root, None);
    let mut roots = vec![root];
    if let Some((text, better)) = arguments.objective() {
        let term = read_infix(text, Sort::Real, session.terms_mut(), &mut variables).map(|reading| reading.root);
        let term = term.map_err(|cause| format!("in the objective, {cause}"))?;
        session.add_objective(term, better, text.into());
        roots.push(term);
    }
    for name in ["pi", "π"].into_iter().filter(|&name| variables.contains_key(name)) {
        _ = writeln!(io::stderr(), "warning: {name} is a variable here; write pi() for the number");
    }
    match progress::during(session, |session| session.check(&[])) {
        Answer::Unsat => {
            if session.options.has_strict_domains && may_lack_a_value(session.terms_mut(), &roots) {
                _ = writeln!(io::stderr(), "note: any point where a term has no value, as 1/0 has none, is left out");
            }
            Ok("unsat".into())
        }
        Answer::Unknown(stop) => Err(Failure::Stopped(stop)),
        Answer::Sat(solution) => {
            let better = arguments.objective().map(|(_, better)| better);
            session.inspect(move |terms| solution_text(&solution, better, &variables, terms)).map_err(Failure::Stopped)
        }
    }
}

fn may_lack_a_value(terms: &mut Terms, roots: &[TermId]) -> bool {
    let zero = terms.numeral(0);
    let formula_of = |&root: &TermId| if terms.sort(root) == Sort::Bool { root } else { terms.equal(root, zero) };
    let formulas: Vec<TermId> = roots.iter().map(formula_of).collect();
    terms.within_domains(&formulas, Bases::Any).is_ok_and(|guarded| guarded != formulas)
}

fn solution_text(
    solution: &Solution,
    better: Option<Sign>,
    variables: &BTreeMap<String, TermId>,
    terms: &Terms,
) -> Step<String> {
    let mut lines = vec!["sat".into()];
    if let (Some(optimum), Some(better)) = (solution.optima.first(), better) {
        lines.push(optimum_text(optimum, better)?);
    }
    let symbols: Vec<TermId> = variables.values().copied().collect();
    for (name, value) in variables.keys().zip(solution.model.evaluate(terms, &symbols)?) {
        let number = match value {
            Some(Value::Real(number)) => readable_text(&number)?,
            Some(Value::Transcendental(number)) => transcendental_digits(&number)?,
            _ => unreachable!("a model gives each real variable a number"),
        };
        lines.push(format!("{name} = {number}"));
    }
    Ok(lines.join("\n"))
}

fn optimum_text(optimum: &Optimum, better: Sign) -> Step<String> {
    let [attained, bound, side] =
        if better.is_lt() { ["minimum", "infimum", "below"] } else { ["maximum", "supremum", "above"] };
    Ok(match optimum {
        Optimum::Attained(value) => format!("{attained}: {}", readable_text(value)?),
        Optimum::Approached(value) => format!("{bound}, not attained: {}", readable_text(value)?),
        Optimum::Unbounded => format!("unbounded {side}"),
        Optimum::Enclosed([low, high]) => {
            let [low, high] = decimal_ends(low, high, places_between(low, high));
            format!("{bound}: between {low} and {high}")
        }
    })
}
