//! Values and models as text.

use super::enclosures::{enclosure_text, places_between, transcendental_text};
use super::numbers::{RealFormat, real_text};
use super::printer::symbol_text;
use super::term_text::term_text;
use crate::algebra::{Rat, Real, application, signed_numeral};
use crate::analysis::Analytic;
use crate::formula::{Model, Op, Row, Sort, Table, TermId, Terms, Value};
use crate::scheduler::{Step, spend};

/// How numbers are written.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub format: RealFormat,
    pub places: u32,
    /// Whether a transcendental number may be written as a term.
    pub allows_terms: bool,
}

impl Style {
    pub fn real(self, value: &Real) -> Step<String> {
        real_text(value, self.format, self.places)
    }

    pub fn value(self, terms: &Terms, value: &Value, sort: Sort) -> Step<String> {
        spend(100)?;
        let sort_text = || terms.sorts.text(sort);
        Ok(match value {
            Value::Bool(truth) => truth.to_string(),
            Value::Real(number) if sort == Sort::Int => signed_numeral(&number.floor()?, ""),
            Value::Real(number) => self.real(number)?,
            Value::Transcendental(number) => transcendental_text(number, self.format, self.places, self.allows_terms)?,
            Value::Element(number) => format!("(as {} {})", element_name(terms, sort, *number), sort_text()),
            Value::Constructed(variant, values) => {
                let constructor = &terms.sorts.constructors(sort)[variant.number as usize];
                let is_parametric = terms.sorts.size(sort) > 1;
                let name = if is_parametric {
                    format!("(as {} {})", constructor.name, sort_text())
                } else {
                    constructor.name.to_string()
                };
                let fields =
                    values.iter().zip(&constructor.fields).map(|(value, field)| self.value(terms, value, field.sort));
                let fields: Vec<String> = fields.collect::<Step<_>>()?;
                if fields.is_empty() { name } else { format!("({name} {})", fields.join(" ")) }
            }
            Value::Array(table) => {
                let [index, element] = terms.sorts.array(sort).expect("the value is an array");
                let mut text = "(store ".repeat(table.rows().len());
                text += &format!("((as const {}) {})", sort_text(), self.value(terms, &table.default, element)?);
                for Row { arguments, result } in table.rows() {
                    text += &format!(
                        " {} {})",
                        self.value(terms, &arguments[0], index)?,
                        self.value(terms, result, element)?
                    );
                }
                text
            }
        })
    }
}

fn element_name(terms: &Terms, sort: Sort, number: u32) -> String {
    symbol_text(&format!("@{}_{number}", terms.sorts.text(sort).replace('|', "")))
}

/// What a model gives a name of the script.
pub(super) enum Entry {
    Constant(String, TermId),
    Function(String, Op),
}

/// A parameter of a printed function.
struct Parameter {
    name: String,
    sort: Sort,
}

struct Printer<'a> {
    terms: &'a Terms,
    model: &'a Model,
    style: Style,
}

/// The reply to `get-model`.
pub(super) fn model_text(terms: &Terms, model: &Model, entries: &[Entry], style: Style) -> Step<String> {
    let printer = Printer { terms, model, style };
    let mut lines = Vec::new();
    for &(sort, count) in &model.universes {
        let elements: Vec<String> = (0..count).map(|number| element_name(terms, sort, number)).collect();
        lines.push(
            format!("; the elements of {}: {}", terms.sorts.text(sort), elements.join(" ")).replace(['\n', '\r'], " "),
        );
    }
    for entry in entries {
        lines.push(printer.definition(entry)?);
    }
    let mut powers = Vec::new();
    for function in &model.partial_functions {
        match *function {
            Op::Radical { power, degree } if (power, degree) != (1, 2) => powers.push((power, degree)),
            Op::Analytic(Analytic::Pow) => {}
            _ => lines.push(printer.refinement(function)?),
        }
    }
    if !powers.is_empty() || model.partial_functions.contains(&Op::Analytic(Analytic::Pow)) {
        lines.push(printer.refined_power(&powers)?);
    }
    Ok(format!("(\n{})", lines.iter().map(|line| format!("  {line}\n")).collect::<String>()))
}

/// A side of an approximate solution's box. Its decimals are rounded inward, as only the box itself is checked.
fn side_text(ends: [f64; 2]) -> String {
    let [low, high] = ends.map(|end| Rat::from_f64(end).expect("the box is finite"));
    let margin = &(&high - &low) / &Rat::from(50);
    enclosure_text(&(&low + &margin), &(&high - &margin), places_between(&low, &high))
}

impl Printer<'_> {
    fn definition(&self, entry: &Entry) -> Step<String> {
        let sorts = &self.terms.sorts;
        Ok(match entry {
            Entry::Constant(name, term) => {
                let sort = self.terms.sort(*term);
                let simplest = Value::simplest(sort, sorts)?;
                let symbol = self.terms.as_symbol(*term);
                let value = symbol.and_then(|symbol| self.model.values.get(&symbol));
                let value = match symbol.and_then(|symbol| self.model.approximate_box.as_ref()?.get(&symbol)) {
                    Some(side) => side_text([side.low, side.high]),
                    None => self.style.value(self.terms, value.unwrap_or(&simplest), sort)?,
                };
                format!("(define-fun {name} () {} {value})", sorts.text(sort))
            }
            Entry::Function(name, op) => {
                let Op::Call(function) = op else { unreachable!("it is a declared function") };
                let parameter = |(number, &sort)| Parameter { name: self.parameter_name(number), sort };
                let parameters: Vec<Parameter> = function.parameters.iter().enumerate().map(parameter).collect();
                let binders: Vec<String> =
                    parameters.iter().map(|each| format!("({} {})", each.name, sorts.text(each.sort))).collect();
                let cases = self.cases(op, &parameters, function.result)?;
                format!("(define-fun {name} ({}) {} {cases})", binders.join(" "), sorts.text(function.result))
            }
        })
    }

    /// One that hides no constructor or selector.
    fn parameter_name(&self, number: usize) -> String {
        let mut name = format!("x!{number}");
        while self.terms.sorts.has_member(&name) {
            name.push('!');
        }
        name
    }

    /// The function's table, as a term in the parameters.
    fn cases(&self, function: &Op, parameters: &[Parameter], result: Sort) -> Step<String> {
        let simplest = Table::new(Value::simplest(result, &self.terms.sorts)?);
        let table = self.model.tables.get(function).unwrap_or(&simplest);
        let mut text = String::new();
        for row in table.rows() {
            let mut equations = Vec::new();
            for (Parameter { name, sort }, argument) in parameters.iter().zip(&row.arguments) {
                equations.push(format!("(= {name} {})", self.style.value(self.terms, argument, *sort)?));
            }
            text += &format!(
                "(ite {} {} ",
                application("and", "true", equations),
                self.style.value(self.terms, &row.result, result)?
            );
        }
        Ok(text + &self.style.value(self.terms, &table.default, result)? + &")".repeat(table.rows().len()))
    }

    /// The values of a partial function outside its domain, in SMT-COMP's form.
    fn refinement(&self, function: &Op) -> Step<String> {
        let in_n = |sort, result| self.cases(function, &[Parameter { name: "n".into(), sort }], result);
        Ok(match *function {
            Op::Divide => {
                format!(
                    "(refine-fun / ((n Real) (d Real)) Real (ite (= d 0.0) {} (/ n d)))",
                    in_n(Sort::Real, Sort::Real)?
                )
            }
            Op::Div | Op::Mod => {
                let name = if *function == Op::Div { "div" } else { "mod" };
                format!(
                    "(refine-fun {name} ((n Int) (d Int)) Int (ite (= d 0) {} ({name} n d)))",
                    in_n(Sort::Int, Sort::Int)?
                )
            }
            Op::Analytic(analytic) => self.refined_analytic(analytic)?,
            Op::Field(variant, field) => {
                let sorts = &self.terms.sorts;
                let constructor = &sorts.constructors(variant.sort)[variant.number as usize];
                let field = &constructor.fields[field as usize];
                let x = self.parameter_name(0);
                let cases = self.cases(function, &[Parameter { name: x.clone(), sort: variant.sort }], field.sort)?;
                let body = format!("(ite ((_ is {}) {x}) ({} {x}) {cases})", constructor.name, field.name);
                format!(
                    "(refine-fun {} (({x} {})) {} {body})",
                    field.name,
                    sorts.text(variant.sort),
                    sorts.text(field.sort)
                )
            }
            _ => {
                format!("(refine-fun sqrt ((n Real)) Real (ite (< n 0.0) {} (sqrt n)))", in_n(Sort::Real, Sort::Real)?)
            }
        })
    }

    fn refined_analytic(&self, function: Analytic) -> Step<String> {
        let names = &["n", "m"][..function.arity()];
        let mut terms = Terms::default();
        let symbols: Vec<TermId> = names.iter().map(|_| terms.free_symbol(Sort::Real)).collect();
        let domain = terms.domain(function, &symbols)?;
        let domain = term_text(&terms, domain, names.iter().copied().zip(symbols));
        let parameters: Vec<Parameter> =
            names.iter().map(|&name| Parameter { name: name.into(), sort: Sort::Real }).collect();
        let cases = self.cases(&Op::Analytic(function), &parameters, Sort::Real)?;
        let binders: Vec<String> = names.iter().map(|name| format!("({name} Real)")).collect();
        let name = function.name();
        Ok(format!(
            "(refine-fun {name} ({}) Real (ite (not {domain}) {cases} ({name} {})))",
            binders.join(" "),
            names.join(" ")
        ))
    }

    /// For the exponents other than one half, each as its numerator and its even denominator; and for the places
    /// where a power with another exponent is unspecified.
    fn refined_power(&self, exponents: &[(u32, u32)]) -> Step<String> {
        let mut body = String::from("(^ n e)");
        // Unless the model relies on it, the table has only guesses from the search.
        let power = Op::Analytic(Analytic::Pow);
        let table = self.model.tables.get(&power).filter(|_| self.model.partial_functions.contains(&power));
        for Row { arguments, result } in table.map_or(&[][..], Table::rows) {
            let text = |value| self.style.value(self.terms, value, Sort::Real);
            body = format!(
                "(ite (and (= n {}) (= e {})) {} {body})",
                text(&arguments[0])?,
                text(&arguments[1])?,
                text(result)?
            );
        }
        for &(power, degree) in exponents {
            let cases = self.cases(
                &Op::Radical { power, degree },
                &[Parameter { name: "n".into(), sort: Sort::Real }],
                Sort::Real,
            )?;
            body = format!("(ite (and (< n 0.0) (= e (/ {power}.0 {degree}.0))) {cases} {body})");
        }
        Ok(format!("(refine-fun ^ ((n Real) (e Real)) Real {body})"))
    }
}
