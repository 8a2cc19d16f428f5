//! The commands that ask something.

use super::interpreter::{Interpreter, Reply};
use super::numbers::{DECIMAL_PLACES, RealFormat, real_text};
use super::printer::{Names, Notation, symbol_text};
use super::settings::{Support, foreign_support};
use super::sexp::{Parsed, Sexp};
use super::signature::Meaning;
use crate::algebra::{Real, Sign};
use crate::formula::{Sort, TermId, Value};
use crate::scheduler::{Step, Stop};
use crate::solver::{Answer, Optimum, Solution, explicit, shortest_equivalent};

fn list(items: impl IntoIterator<Item = String>, gap: &str) -> Reply {
    Ok(Some(format!("({})", items.into_iter().collect::<Vec<_>>().join(gap))))
}

fn stopped(command: Sexp, stop: Stop) -> super::sexp::Fault {
    command.fault(format!("the values could not be computed: {}", stop.reason()))
}

/// The term of a `get-qe`, or of a `simplify`, which may have Z3's options after it.
pub(super) fn question(command: Sexp<'_>) -> Parsed<Sexp<'_>> {
    let has_options = command.head() == "simplify" && command.attributes(2).is_ok();
    let term = command.items().nth(1).filter(|_| command.len() == 2 || has_options);
    term.ok_or_else(|| command.fault("expected one formula"))
}

/// In Z3's notation.
fn optimum_text(optimum: &Optimum, better: Sign, number: impl Fn(&Real) -> Step<String>) -> Step<String> {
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
        let places = self.settings.decimal_places.unwrap_or(DECIMAL_PLACES);
        move |value| real_text(value, format, places)
    }

    /// Z3 takes assumptions after `check-sat` too.
    pub(super) fn check_sat(&mut self, command: Sexp) -> Reply {
        let assumed: Vec<Sexp> = match command.head() {
            "check-sat" => command.items().skip(1).collect(),
            _ => command.exactly::<2>("(check-sat-assuming (FORMULA ...))")?[1].list("assumptions")?.collect(),
        };
        let assumptions: Vec<TermId> =
            assumed.iter().map(|&item| self.term(item, Some(Sort::Bool))).collect::<Parsed<_>>()?;
        self.assumption_texts = assumed.iter().map(Sexp::to_string).collect();
        if self.gives_up() {
            return Ok(Some("unknown".into()));
        }
        if self.doubts.lacks_global_definition {
            self.session.note_rejected_assertion();
        }
        Ok(Some(match self.session.check(&assumptions) {
            Answer::Sat(_) => "sat".into(),
            Answer::Unsat => "unsat".into(),
            Answer::Unknown(_) => "unknown".into(),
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
        let (model, number) = (self.solution(command)?.model, self.number_printer());
        let texts = self.session.inspect(move |terms| {
            let text = |value: Value| match value {
                Value::Bool(truth) => Ok(truth.to_string()),
                Value::Real(value) => number(&value),
            };
            model
                .evaluate(terms, &roots)?
                .into_iter()
                .map(|value| value.map(text).transpose())
                .collect::<Step<Option<Vec<_>>>>()
        });
        texts
            .map_err(|stop| stopped(command, stop))?
            .ok_or_else(|| command.fault("a term with a quantifier has no value in a model"))
    }

    pub(super) fn get_value(&mut self, command: Sexp) -> Reply {
        let items: Vec<Sexp> = command.exactly::<2>("(get-value (TERM ...))")?[1].list("terms")?.collect();
        let roots = items.iter().map(|&item| self.term(item, None)).collect::<Parsed<_>>()?;
        list(items.iter().zip(self.value_texts(command, roots)?).map(|(item, value)| format!("({item} {value})")), " ")
    }

    pub(super) fn get_assignment(&self, command: Sexp) -> Reply {
        let terms = self.session.terms();
        let label = |(name, meaning): (_, &Meaning)| {
            if let Meaning::Label(term) = *meaning { Some((name, term)) } else { None }
        };
        let is_shown = |entry: &(&str, TermId)| terms.sort(entry.1) == Sort::Bool && !terms.has_bound_symbol(entry.1);
        let (names, roots): (Vec<&str>, Vec<TermId>) =
            self.signature.entries().filter_map(label).filter(is_shown).unzip();
        list(
            names
                .iter()
                .zip(self.value_texts(command, roots)?)
                .map(|(name, value)| format!("({} {value})", symbol_text(name))),
            " ",
        )
    }

    pub(super) fn get_model(&self, command: Sexp) -> Reply {
        let mut text = String::from("(\n");
        let values = self.value_texts(command, self.signature.constants().map(|constant| constant.1).collect())?;
        for ((name, term), value) in self.signature.constants().zip(values) {
            text += &format!("  (define-fun {} () {:?} {value})\n", symbol_text(name), self.session.terms().sort(term));
        }
        let (model, number) = (self.solution(command)?.model, self.number_printer());
        if model.divides_by_zero {
            let case = move |rest: String, (dividend, quotient): &(Real, Real)| {
                Ok(format!("(ite (= n {}) {} {rest})", number(dividend)?, number(quotient)?))
            };
            let by_zero = self
                .session
                .inspect(move |_| model.divisions.iter().try_fold("0.0".into(), case))
                .map_err(|stop| stopped(command, stop))?;
            text += &format!("  (refine-fun / ((n Real) (d Real)) Real (ite (= d 0.0) {by_zero} (/ n d)))\n");
        }
        Ok(Some(text + ")"))
    }

    pub(super) fn get_objectives(&self, command: Sexp) -> Reply {
        let (optima, objectives, number) =
            (self.solution(command)?.optima, self.session.objectives().to_vec(), self.number_printer());
        let lines = self.session.inspect(move |_| {
            let line = |(objective, optimum): (&crate::solver::Objective, _)| {
                Ok(format!(" ({} {})\n", objective.text, optimum_text(optimum, objective.better, &number)?))
            };
            objectives.iter().zip(&optima).map(line).collect::<Step<String>>()
        });
        Ok(Some(format!("(objectives\n{})", lines.map_err(|stop| stopped(command, stop))?)))
    }

    pub(super) fn get_core(&mut self, command: Sexp) -> Reply {
        let core =
            self.session.core().ok_or_else(|| command.fault("there is no core: the last answer was not unsat"))?;
        let labels = core.labels.iter().filter(|_| command.head() == "get-unsat-core").map(|label| symbol_text(label));
        list(labels.chain(core.assumptions.iter().map(|&number| self.assumption_texts[number].clone())), " ")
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
                return Ok(Some("unsupported".into()));
            }
        }
        let root = self.term(item, (command.head() == "get-qe").then_some(Sort::Bool))?;
        if self.gives_up() {
            return Ok(Some("unknown".into()));
        }
        let (names, symbols) = Names::of(self.signature.constants(), self.session.terms(), Notation::SmtLib);
        if self.session.terms().sort(root) == Sort::Real {
            let expanded =
                self.session.run(move |terms, _| crate::solver::expand(terms, root, &symbols)).ok().flatten();
            return Ok(Some(expanded.map_or_else(|| item.to_string(), |fraction| names.fraction(&fraction))));
        }
        let text = self.session.run(move |terms, options| {
            let input = explicit(terms, &[root], &symbols, options)?;
            let result = shortest_equivalent(&input.formulas, input.root, options)?;
            names.formula(&result.formulas, result.root)
        });
        Ok(Some(text.unwrap_or_else(|stop| {
            self.session.note_stop(stop);
            "unknown".into()
        })))
    }
}
