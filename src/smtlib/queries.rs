//! The commands that ask something.

use super::fault::{Fault, Parsed};
use super::interpreter::{Interpreter, Reply, unsupported};
use super::numbers::{RealFormat, real_text};
use super::printer::{Names, Notation, symbol_text};
use super::sexp::Sexp;
use super::signature::Meaning;
use super::z3_options::{Support, foreign_support};
use crate::algebra::{Real, Sign};
use crate::formula::{Sort, TermId, Value};
use crate::scheduler::{Step, Stop};
use crate::solver::{Answer, Objective, Optimum, Solution, expand, explicit, shortest_equivalent};

fn list(items: impl IntoIterator<Item = String>, gap: &str) -> Reply {
    Ok(Some(format!("({})", items.into_iter().collect::<Vec<_>>().join(gap))))
}

fn stopped(command: Sexp, stop: Stop) -> Fault {
    command.fault(format!("the values could not be computed: {}", stop.reason()))
}

/// The term of a `get-qe`, or of a `simplify`, which may have Z3's options after it.
pub(super) fn question(command: Sexp<'_>) -> Parsed<Sexp<'_>> {
    let has_options = command.head() == "simplify" && command.attributes(2).is_ok();
    match command.items().nth(1) {
        Some(term) if command.len() == 2 || has_options => Ok(term),
        _ => Err(command.fault("expected one formula")),
    }
}

/// Z3 takes assumptions after `check-sat` too.
fn assumptions_of(command: Sexp<'_>) -> Parsed<Vec<Sexp<'_>>> {
    if command.head() == "check-sat" {
        return Ok(command.items().skip(1).collect());
    }
    let [_, assumptions] = command.exactly("(check-sat-assuming (FORMULA ...))")?;
    Ok(assumptions.list("assumptions")?.collect())
}

/// In Z3's notation.
fn optimum_text(objective: &Objective, optimum: &Optimum, number: impl Fn(&Real) -> Step<String>) -> Step<String> {
    let better = objective.better;
    Ok(match (optimum, better) {
        (Optimum::Attained(value), _) => number(value)?,
        (Optimum::Unbounded, Sign::Greater) => "oo".into(),
        (Optimum::Unbounded, _) => "(* (- 1) oo)".into(),
        (Optimum::Approached(value), _) => {
            let gap = if better.is_gt() { "(* (- 1.0) epsilon)" } else { "epsilon" };
            if value.compare(&Real::ZERO)?.is_eq() { gap.into() } else { format!("(+ {} {gap})", number(value)?) }
        }
    })
}

impl Interpreter {
    fn number_printer(&self) -> impl Fn(&Real) -> Step<String> + Send + 'static {
        let format = if self.settings.prints_decimals { RealFormat::Decimal } else { self.settings.real_format };
        let places = self.settings.decimal_places();
        move |value| real_text(value, format, places)
    }

    pub(super) fn check_sat(&mut self, command: Sexp) -> Reply {
        self.certificates.start_query();
        let assumed = assumptions_of(command)?;
        let assumptions: Vec<TermId> =
            assumed.iter().map(|&item| self.term(item, Some(Sort::Bool))).collect::<Parsed<_>>()?;
        self.assumption_texts = assumed.iter().map(Sexp::to_string).collect();
        if self.gives_up() {
            return Ok(Some("unknown".into()));
        }
        if self.error_effects.has_lost_global_definition {
            self.session.note_rejected_assertion();
        }
        Ok(Some(match self.session.check(&assumptions) {
            Answer::Sat(_) => "sat".into(),
            Answer::Unsat if self.passes_audit() => "unsat".into(),
            Answer::Unsat | Answer::Unknown(_) => "unknown".into(),
        }))
    }

    fn solution(&self, command: Sexp) -> Parsed<Solution> {
        match self.session.answer() {
            Some(Answer::Sat(solution)) => Ok(solution.clone()),
            Some(_) => Err(command.fault("there is no model: the last answer was not sat")),
            None => Err(command.fault("there is no model: check-sat has not been asked since the assertions changed")),
        }
    }

    fn value_texts(&self, command: Sexp, roots: Vec<TermId>) -> Parsed<Vec<String>> {
        let model = self.solution(command)?.model;
        let number = self.number_printer();
        let texts = self.session.inspect(move |terms| {
            let mut texts = Vec::new();
            for value in model.evaluate(terms, &roots)? {
                match value {
                    Some(Value::Bool(truth)) => texts.push(truth.to_string()),
                    Some(Value::Real(value)) => texts.push(number(&value)?),
                    None => return Ok(None),
                }
            }
            Ok(Some(texts))
        });
        texts
            .map_err(|stop| stopped(command, stop))?
            .ok_or_else(|| command.fault("a term with a quantifier has no value in a model"))
    }

    pub(super) fn get_value(&mut self, command: Sexp) -> Reply {
        let [_, asked] = command.exactly("(get-value (TERM ...))")?;
        let roots = asked.list("terms")?.map(|item| self.term(item, None)).collect::<Parsed<_>>()?;
        let values = self.value_texts(command, roots)?;
        list(asked.items().zip(values).map(|(item, value)| format!("({item} {value})")), " ")
    }

    pub(super) fn get_assignment(&self, command: Sexp) -> Reply {
        let terms = self.session.terms();
        let mut names = Vec::new();
        let mut roots = Vec::new();
        for (name, meaning) in self.signature.entries() {
            if let Meaning::Label(term) = *meaning
                && terms.sort(term) == Sort::Bool
                && !terms.has_bound_symbol(term)
            {
                names.push(symbol_text(name));
                roots.push(term);
            }
        }
        let values = self.value_texts(command, roots)?;
        list(names.iter().zip(values).map(|(name, value)| format!("({name} {value})")), " ")
    }

    pub(super) fn get_model(&self, command: Sexp) -> Reply {
        let mut text = String::from("(\n");
        let values = self.value_texts(command, self.signature.constants().map(|(_, term)| term).collect())?;
        for ((name, term), value) in self.signature.constants().zip(values) {
            text += &format!("  (define-fun {} () {:?} {value})\n", symbol_text(name), self.session.terms().sort(term));
        }
        if let Some(by_zero) = self.quotient_by_zero(command)? {
            text += &format!("  (refine-fun / ((n Real) (d Real)) Real (ite (= d 0.0) {by_zero} (/ n d)))\n");
        }
        Ok(Some(text + ")"))
    }

    /// The value of `(/ n 0)` in the model, as a term in `n`, if the model divides by zero.
    fn quotient_by_zero(&self, command: Sexp) -> Parsed<Option<String>> {
        let model = self.solution(command)?.model;
        if !model.divides_by_zero {
            return Ok(None);
        }
        let number = self.number_printer();
        let cases = self.session.inspect(move |_| {
            let mut cases = String::from("0.0");
            for division in &model.divisions {
                cases = format!("(ite (= n {}) {} {cases})", number(&division.dividend)?, number(&division.quotient)?);
            }
            Ok(cases)
        });
        cases.map(Some).map_err(|stop| stopped(command, stop))
    }

    pub(super) fn get_objectives(&self, command: Sexp) -> Reply {
        let optima = self.solution(command)?.optima;
        let objectives = self.session.objectives().to_vec();
        let number = self.number_printer();
        let lines = self.session.inspect(move |_| {
            let mut lines = String::new();
            for (objective, optimum) in objectives.iter().zip(&optima) {
                lines += &format!(" ({} {})\n", objective.text, optimum_text(objective, optimum, &number)?);
            }
            Ok(lines)
        });
        let lines = lines.map_err(|stop| stopped(command, stop))?;
        Ok(Some(format!("(objectives\n{lines})")))
    }

    /// `get-unsat-core` and `get-unsat-assumptions`.
    pub(super) fn get_core(&mut self, command: Sexp) -> Reply {
        let core =
            self.session.core().ok_or_else(|| command.fault("there is no core: the last answer was not unsat"))?;
        let mut members = Vec::new();
        if command.head() == "get-unsat-core" {
            members.extend(core.labels.iter().map(|label| symbol_text(label)));
        }
        members.extend(core.assumptions.iter().map(|&number| self.assumption_texts[number].clone()));
        list(members, " ")
    }

    pub(super) fn get_assertions(&self, command: Sexp) -> Reply {
        let texts: Option<Vec<String>> = self.assertion_texts.iter().cloned().collect();
        list(texts.ok_or_else(|| command.fault("set :produce-assertions to true before the first assertion"))?, "\n ")
    }

    /// `get-qe` and `simplify`.
    pub(super) fn eliminate(&mut self, command: Sexp) -> Reply {
        let item = question(command)?;
        for option in command.attributes(2)? {
            let changes_reply = option.name.starts_with("print");
            if changes_reply || foreign_support(&format!("rewriter.{}", option.name)) == Support::Refused {
                return unsupported();
            }
        }
        let root = self.term(item, (command.head() == "get-qe").then_some(Sort::Bool))?;
        if self.gives_up() {
            return Ok(Some("unknown".into()));
        }
        Ok(Some(match self.session.terms().sort(root) {
            Sort::Real => self.expanded_text(root).unwrap_or_else(|| item.to_string()),
            Sort::Bool => self.quantifier_free_text(root),
        }))
    }

    /// A real term as a quotient of polynomials, if it is one and the limits allow.
    fn expanded_text(&mut self, root: TermId) -> Option<String> {
        let (names, symbols) = Names::of(self.signature.constants(), self.session.terms(), Notation::SmtLib);
        let fraction = self.session.run(move |terms, _| expand(terms, root, &symbols)).ok().flatten()?;
        Some(names.fraction(&fraction))
    }

    /// An equivalent formula without quantifiers, or `unknown`.
    fn quantifier_free_text(&mut self, root: TermId) -> String {
        let (names, symbols) = Names::of(self.signature.constants(), self.session.terms(), Notation::SmtLib);
        let text = self.session.run(move |terms, options| {
            let input = explicit(terms, &[root], &symbols, options)?;
            let result = shortest_equivalent(&input.formulas, input.root, options)?;
            names.formula(&result.formulas, result.root)
        });
        text.unwrap_or_else(|stop| {
            self.session.note_stop(stop);
            "unknown".into()
        })
    }
}
