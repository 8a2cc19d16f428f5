//! Z3's `apply`. Of a tactic only its effect is read, and the reply is one goal, equivalent to the assertions.

use super::fault::Parsed;
use super::interpreter::{Interpreter, Reply, unsupported};
use super::printer::{Names, Notation};
use super::sexp::Sexp;
use super::term_text::term_text;
use crate::algebra::Set;
use crate::formula::{Op, TermId, Terms};
use crate::options::Options;
use crate::scheduler::Step;
use crate::solver::{Standalone, explicit, shortest_equivalent};

const ELIMINATORS: [&str; 3] = ["qe", "qe2", "qe_rec"];
/// They promise no form of result, so any equivalent goal will do.
#[rustfmt::skip]
const SIMPLIFIERS: [&str; 8] = [
    "simplify", "ctx-simplify", "ctx-solver-simplify", "propagate-values", "propagate-ineqs", "solve-eqs", "qe-light",
    "skip",
];

struct Effect {
    eliminates: bool,
    /// How many tactics have been applied in a row.
    depth: usize,
}

impl Effect {
    /// `None` if the tactic has a part that Cyclad lacks.
    fn of(tactic: Sexp) -> Parsed<Option<Self>> {
        let mut effect = Self { eliminates: false, depth: 0 };
        let mut pending = vec![tactic];
        while let Some(tactic) = pending.pop() {
            if let Some(name) = tactic.as_symbol() {
                if !ELIMINATORS.contains(&name) && !SIMPLIFIERS.contains(&name) {
                    return Ok(None);
                }
                effect.eliminates |= ELIMINATORS.contains(&name);
                effect.depth += usize::from(name != "skip");
                continue;
            }
            let first = tactic.items().nth(1).ok_or_else(|| tactic.fault("expected a tactic"))?;
            match tactic.head() {
                "then" | "and-then" | "par-then" => pending.extend(tactic.items().skip(1)),
                // What follows the first tactic is an alternative, a bound or a parameter.
                "or-else" | "par-or" | "repeat" | "try-for" | "using-params" | "with" | "!" => pending.push(first),
                _ => return Ok(None),
            }
        }
        Ok(Some(effect))
    }
}

/// The assertions, by what is done with them.
#[derive(Default)]
struct Work {
    /// They are expanded.
    polynomial: Vec<TermId>,
    /// They lose their quantifiers.
    quantified: Vec<TermId>,
    unchanged: Vec<String>,
}

impl Work {
    /// The goal's formulas.
    fn run(self, terms: &Terms, names: &Names, symbols: &[TermId], options: &Options) -> Step<Vec<String>> {
        let mut results = vec![explicit(terms, &self.polynomial, symbols, options)?];
        for &assertion in &self.quantified {
            let input = explicit(terms, &[assertion], symbols, options)?;
            results.push(shortest_equivalent(&input.formulas, input.root, options)?);
        }
        let mut texts = Vec::new();
        for Standalone { formulas, root } in results {
            for conjunct in formulas.conjuncts(root) {
                texts.push(names.formula(&formulas, conjunct)?);
            }
        }
        texts.extend(self.unchanged);
        if texts.iter().any(|text| text == "false") {
            return Ok(vec!["false".into()]);
        }
        let mut seen = Set::default();
        texts.retain(|text| text != "true" && seen.insert(text.clone()));
        Ok(texts)
    }
}

impl Interpreter {
    pub(super) fn apply_tactic(&mut self, command: Sexp) -> Reply {
        let tactic = command.items().nth(1).ok_or_else(|| command.fault("expected (apply TACTIC)"))?;
        let Some(effect) = Effect::of(tactic)? else { return unsupported() };
        for attribute in command.attributes(2)? {
            match (attribute.name, attribute.value.map_or("", Sexp::word)) {
                // The assertions never change, so nothing is left to do.
                ("print", "false") => return Ok(None),
                (name, "true") if name.starts_with("print") && name != "print" => return unsupported(),
                _ => {}
            }
        }
        if self.error_effects.may_have_misread() || self.session.has_rejected_assertion() {
            return Err(command.fault("tactic failed: after an earlier error the assertions are not known"));
        }
        let work = self.work_for(command, &effect)?;
        let (names, symbols) = Names::of(self.signature.constants(), self.session.terms(), Notation::SmtLib);
        let formulas = self.session.run(move |terms, options| work.run(terms, &names, &symbols, options));
        let formulas = formulas.map_err(|stop| command.fault(format!("tactic failed: {}", stop.reason())))?;
        let lines: String = formulas.iter().map(|formula| format!("  {formula}\n")).collect();
        Ok(Some(format!("(goals\n(goal\n{lines}  :precision precise :depth {})\n)", effect.depth)))
    }

    fn work_for(&self, command: Sexp, effect: &Effect) -> Parsed<Work> {
        let terms = self.session.terms();
        let mut work = Work::default();
        for (assertion, text) in self.session.assertions().iter().zip(&self.assertion_texts) {
            let term = assertion.term;
            match text {
                // The axiom of a recursive definition has an empty text, and goes with its function's name.
                Some(text) if text.is_empty() => {}
                _ if effect.eliminates && terms.has_bound_symbol(term) => work.quantified.push(term),
                _ if is_polynomial(terms, term) => work.polynomial.push(term),
                Some(text) => work.unchanged.push(text.clone()),
                None if self.signature.is_taken("^") || self.signature.is_taken("to_real") => {
                    return Err(command.fault("tactic failed: the goal may need ^ or to_real, and one is redefined"));
                }
                None => work.unchanged.push(term_text(terms, term, self.signature.constants())),
            }
        }
        if !work.quantified.iter().all(|&term| terms.is_real_arithmetic(term)) {
            return Err(command.fault("tactic failed: a quantified assertion is outside the theory of real arithmetic"));
        }
        Ok(work)
    }
}

/// Whether the formula compares only polynomials in reals, with rational coefficients and no quantifier.
fn is_polynomial(terms: &Terms, formula: TermId) -> bool {
    let is_plain = |term: TermId| match terms.op(term) {
        Op::Exists | Op::Root(..) | Op::Radical { .. } => false,
        Op::Divide => terms.as_number(terms.arguments(term)[1]).is_some_and(|divisor| !divisor.is_zero()),
        _ => true,
    };
    terms.is_real_arithmetic(formula) && terms.reachable(&[formula]).into_iter().all(is_plain)
}
