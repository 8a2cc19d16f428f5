//! The commands that ask something.

use std::sync::Arc;

use super::enclosures::{NAMES_IN_TERMS, enclosure_text, places_between};
use super::fault::{Fault, Parsed};
use super::interpreter::{Interpreter, Reply, unsupported};
use super::messages::{NO_ANALYSIS, outside};
use super::models::{Entry, Style, model_text};
use super::numbers::{RealFormat, rational_text};
use super::printer::{Names, Notation, symbol_text};
use super::sexp::Sexp;
use super::signature::Meaning;
use super::z3_options::{Support, foreign_support};
use crate::algebra::{Real, Sign};
use crate::formula::{Features, Model, Op, Sort, TermId, Terms, Value};
use crate::scheduler::{Step, Stop};
use crate::solver::{Answer, Incumbent, Objective, Optimum, Solution, expand, explicit, shortest_equivalent};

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

/// Z3 takes assumptions after `check-sat` too. Its tactic and that tactic's parameters are passed over.
fn assumptions_of(command: Sexp<'_>) -> Parsed<Vec<Sexp<'_>>> {
    if command.head() == "check-sat" {
        return Ok(command.items().skip(1).collect());
    }
    if command.head() == "check-sat-using" {
        command.items().nth(1).ok_or_else(|| command.fault("expected (check-sat-using TACTIC)"))?;
        return command.attributes(2).map(|_| Vec::new());
    }
    let [_, assumptions] = command.exactly("(check-sat-assuming (FORMULA ...))")?;
    Ok(assumptions.list("assumptions")?.collect())
}

/// In Z3's notation.
fn optimum_text(objective: &Objective, optimum: &Optimum, number: impl Fn(&Real) -> Step<String>) -> Step<String> {
    let better = objective.better;
    Ok(match (optimum, better) {
        (Optimum::Attained(value), _) => number(value)?,
        (Optimum::Enclosed([low, high]), _) => enclosure_text(low, high, places_between(low, high)),
        (Optimum::Unbounded, Sign::Greater) => "oo".into(),
        (Optimum::Unbounded, _) => "(* (- 1) oo)".into(),
        (Optimum::Approached(value), _) => {
            let gap = if better.is_gt() { "(* (- 1.0) epsilon)" } else { "epsilon" };
            if value.compare(&Real::ZERO)?.is_eq() { gap.into() } else { format!("(+ {} {gap})", number(value)?) }
        }
    })
}

/// Evaluation takes a declared sort to be infinite, which matters to the equality of arrays.
fn has_bounded_sort_inside(terms: &Terms, model: &Model, roots: &[TermId]) -> bool {
    let is_bounded = |sort: Sort| model.universes.iter().any(|&(bounded, _)| bounded == sort);
    let has_bounded_part = |term: TermId| terms.sorts.parts(terms.sort(term)).into_iter().any(is_bounded);
    !model.universes.is_empty() && terms.reachable(roots).into_iter().any(has_bounded_part)
}

impl Interpreter {
    fn style(&self) -> Style {
        let format = if self.settings.prints_decimals { RealFormat::Decimal } else { self.settings.real_format };
        let allows_terms = NAMES_IN_TERMS.iter().all(|name| self.signature.get(name).is_none());
        Style { format, places: self.settings.decimal_places(), allows_terms }
    }

    /// The sort by which a term's value is written.
    fn printed_sort(&self, term: TermId) -> Sort {
        let terms = self.session.terms();
        let is_plain_numeral = terms.sort(term) == Sort::Int && terms.is_real_arithmetic(term) && !self.has_integers;
        if is_plain_numeral { Sort::Real } else { terms.sort(term) }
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
        let answer = self.session.check(&assumptions);
        let is_approximate = self.session.suggestion.as_ref().is_some_and(|model| model.approximate_box.is_some());
        let verdict = match answer {
            Answer::Sat(_) => "sat",
            Answer::Unknown(_) if is_approximate => "delta-sat",
            Answer::Unsat if self.passes_audit() => return Ok(Some("unsat".into())),
            Answer::Unsat | Answer::Unknown(_) => return Ok(Some("unknown".into())),
        };
        // If a limit is reached in printing, the verdict stands.
        let model = self.settings.prints_models.then(|| self.get_model(command).ok().flatten()).flatten();
        Ok(Some(model.map_or_else(|| verdict.into(), |model| format!("{verdict}\n{model}"))))
    }

    fn solution(&self, command: Sexp) -> Parsed<Solution> {
        match self.session.answer() {
            Some(Answer::Sat(solution)) => Ok(solution.clone()),
            Some(_) => Err(command.fault("there is no model: the last answer was not sat")),
            None => Err(command.fault("there is no model: check-sat has not been asked since the assertions changed")),
        }
    }

    /// After `unknown`, as in Z3, it may be one of all but the axioms.
    pub(super) fn last_model(&self, command: Sexp) -> Parsed<Arc<Model>> {
        match (self.session.answer(), &self.session.suggestion) {
            (Some(Answer::Unknown(_)), Some(suggestion)) => Ok(suggestion.clone()),
            _ => Ok(self.solution(command)?.model),
        }
    }

    fn value_texts(&self, command: Sexp, roots: Vec<TermId>) -> Parsed<Vec<String>> {
        let model = self.last_model(command)?;
        if self.session.terms().features_of_all(&roots).has_any(Features::OPAQUE) {
            return Err(command.fault("a term of a theory that Cyclad lacks has no value in a model"));
        }
        if has_bounded_sort_inside(self.session.terms(), &model, &roots) {
            return Err(command.fault("a term has no value in a model that bounds a sort inside its own"));
        }
        let is_quantified = self.session.terms().features_of_all(&roots).has_any(Features::BOUND_SYMBOL);
        let cause = if is_quantified {
            "a term with a quantifier has no value in a model"
        } else {
            "the value rests on two numbers that could neither be told apart nor proved equal"
        };
        let style = self.style();
        let sorts: Vec<Sort> = roots.iter().map(|&root| self.printed_sort(root)).collect();
        let texts = self.session.inspect(move |terms| {
            let mut texts = Vec::new();
            for (value, sort) in model.evaluate(terms, &roots)?.into_iter().zip(sorts) {
                let Some(value) = value else { return Ok(None) };
                texts.push(style.value(terms, &value, sort)?);
            }
            Ok(Some(texts))
        });
        texts.map_err(|stop| stopped(command, stop))?.ok_or_else(|| command.fault(cause))
    }

    pub(super) fn get_value(&mut self, command: Sexp) -> Reply {
        let [_, asked] = command.exactly("(get-value (TERM ...))")?;
        let roots = asked.list("terms")?.map(|item| self.term(item, None)).collect::<Parsed<_>>()?;
        let values = self.value_texts(command, roots)?;
        list(asked.items().zip(values).map(|(item, value)| format!("({item} {value})")), " ")
    }

    /// Z3's command. Every model is complete, so `:completion` changes nothing.
    pub(super) fn eval(&mut self, command: Sexp) -> Reply {
        let asked = command.items().nth(1).ok_or_else(|| command.fault("expected (eval TERM)"))?;
        command.attributes(2)?;
        let root = self.term(asked, None)?;
        Ok(self.value_texts(command, vec![root])?.pop())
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
        let model = self.last_model(command)?;
        let terms = self.session.terms();
        let mut entries = Vec::new();
        for (name, meaning) in self.signature.entries() {
            match meaning {
                Meaning::Constant(term) if terms.is_opaque(terms.sort(*term)) => {}
                Meaning::Declared(function)
                    if function.parameters.iter().chain([&function.result]).any(|&sort| terms.is_opaque(sort)) => {}
                Meaning::Constant(term) => entries.push(Entry::Constant(symbol_text(name), *term)),
                Meaning::Declared(function) => {
                    entries.push(Entry::Function(symbol_text(name), Op::Call(function.clone())))
                }
                _ => {}
            }
        }
        let style = self.style();
        let text = self.session.inspect(move |terms| model_text(terms, &model, &entries, style));
        text.map(Some).map_err(|stop| stopped(command, stop))
    }

    pub(super) fn get_objectives(&self, command: Sexp) -> Reply {
        if let Some(incumbent) = self.session.incumbent() {
            return self.objective_so_far(command, incumbent);
        }
        let optima = self.solution(command)?.optima;
        let objectives = self.session.objectives().to_vec();
        let sort_of = |objective: &Objective| {
            if objective.is_penalty {
                self.session.terms().sort(objective.term)
            } else {
                self.printed_sort(objective.term)
            }
        };
        let sorts: Vec<Sort> = objectives.iter().map(sort_of).collect();
        let style = self.style();
        let lines = self.session.inspect(move |terms| {
            let mut lines = String::new();
            for ((objective, optimum), sort) in objectives.iter().zip(&optima).zip(sorts) {
                let number = |value: &Real| style.value(terms, &Value::Real(value.clone()), sort);
                lines += &format!(" ({} {})\n", objective.text, optimum_text(objective, optimum, number)?);
            }
            Ok(lines)
        });
        let lines = lines.map_err(|stop| stopped(command, stop))?;
        Ok(Some(format!("(objectives\n{lines})")))
    }

    /// The optimum lies between the best model's value and what is proved to be out of reach. Z3 writes it so.
    fn objective_so_far(&self, command: Sexp, incumbent: &Incumbent) -> Reply {
        let objective = &self.session.objectives()[0];
        let reached = self.value_texts(command, vec![objective.term])?.remove(0);
        let unbounded = if objective.better.is_gt() { "oo" } else { "(* (- 1) oo)" };
        let beyond = incumbent.beyond.as_ref().map_or_else(|| unbounded.into(), rational_text);
        let [low, high] = if objective.better.is_gt() { [reached, beyond] } else { [beyond, reached] };
        Ok(Some(format!("(objectives\n ({} (interval {low} {high}))\n)", objective.text)))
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
        let texts = texts.ok_or_else(|| command.fault("set :produce-assertions to true before the first assertion"))?;
        // The axiom of a recursive definition has an empty text.
        list(texts.into_iter().filter(|text| !text.is_empty()), "\n ")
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
        if !self.session.terms().is_real_arithmetic(root) {
            // Any equivalent term answers a `simplify`.
            return if command.head() == "simplify" {
                Ok(Some(item.to_string()))
            } else if self.session.terms().features(root).has_any(Features::ANALYTIC) {
                Err(item.fault(NO_ANALYSIS))
            } else {
                Err(outside(item, "this formula"))
            };
        }
        Ok(Some(match self.session.terms().sort(root) {
            Sort::Bool => self.quantifier_free_text(root),
            _ => self.expanded_text(root).unwrap_or_else(|| item.to_string()),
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
