//! Whether an axiom holds in a model, as a question without the model's symbols and functions.
//!
//! Each symbol is replaced by a term for its value, and each function by the cases of its table. If the
//! result has no solution, the axiom has no counterexample in the model. Partial functions are left open,
//! which can only give more solutions.
//!
//! A declared sort is taken to have just the elements that the model uses. They become distinct reals.

use super::skolem::bound_symbols;
use crate::algebra::{Map, Rat};
use crate::formula::{Function, Model, Op, Row, Sort, SortKind, Table, TermId, Terms, Value};
use crate::scheduler::{Interrupted, Step, spend};

/// A formula whose solutions are the counterexamples.
pub(super) struct Question {
    pub formula: TermId,
    /// One for each bound symbol. That of a declared sort is a real, the number of an element.
    pub unknowns: Vec<TermId>,
}

/// A term that has this value in every model. An element of a declared sort is its number.
pub(super) fn term_of(terms: &mut Terms, value: &Value, sort: Sort) -> Step<TermId> {
    spend(200)?;
    Ok(match value {
        Value::Bool(truth) => terms.truth(*truth),
        Value::Element(number) => terms.number(Rat::from(i64::from(*number))),
        Value::Real(number) => {
            let real = terms.real(number)?;
            terms.coerce(real, sort).unwrap_or(real)
        }
        Value::Transcendental(number) => {
            let (graph, root) = number.as_expression().ok_or(Interrupted)?;
            terms.of_expressions(graph, &[root], &[])?[0]
        }
        Value::Constructed(variant, values) => {
            let fields = terms.sorts.constructors(sort)[variant.number as usize].fields.clone();
            let arguments = values.iter().zip(fields).map(|(value, field)| term_of(terms, value, field.sort));
            let arguments: Vec<TermId> = arguments.collect::<Step<_>>()?;
            terms.apply(Op::Construct(*variant), &arguments)
        }
        Value::Array(table) => {
            let [index, element] = terms.sorts.array(sort).expect("the value is an array");
            let filling = term_of(terms, &table.default, element)?;
            let mut array = terms.apply(Op::Fill(sort), &[filling]);
            for Row { arguments, result } in table.rows() {
                let stored = [array, term_of(terms, &arguments[0], index)?, term_of(terms, result, element)?];
                array = terms.apply(Op::Store, &stored);
            }
            array
        }
    })
}

pub(super) fn is_declared(terms: &Terms, sort: Sort) -> bool {
    matches!(terms.sorts.kind(sort), Some(SortKind::Declared(_)))
}

/// Whether elements of a declared sort can lie inside its values.
pub(super) fn hides_elements(terms: &Terms, sort: Sort) -> bool {
    terms.sorts.parts(sort).into_iter().any(|part| is_declared(terms, part))
}

/// `None` if it cannot be put, as a value would have elements inside it.
pub(super) fn question(
    terms: &mut Terms,
    quantifier: TermId,
    model: &Model,
    element_counts: &Map<Sort, u32>,
) -> Step<Option<Question>> {
    let subterms = terms.reachable(&[quantifier]);
    if subterms.iter().any(|&term| hides_elements(terms, terms.sort(term))) {
        return Ok(None);
    }
    let mut closure = Closure { terms, model, element_counts, images: Map::default() };
    for term in subterms {
        let image = closure.image(term)?;
        closure.images.insert(term, image);
    }
    let closed = closure.images[&quantifier];
    let sorts: Vec<Sort> = bound_symbols(terms, closed).iter().map(|&symbol| terms.sort(symbol)).collect();
    let unknowns: Vec<TermId> = sorts.into_iter().map(|sort| terms.free_symbol(sort)).collect();
    Ok(Some(Question { formula: terms.instance(closed, &unknowns), unknowns }))
}

struct Closure<'a> {
    terms: &'a mut Terms,
    model: &'a Model,
    element_counts: &'a Map<Sort, u32>,
    images: Map<TermId, TermId>,
}

impl Closure<'_> {
    fn image(&mut self, term: TermId) -> Step<TermId> {
        spend(300)?;
        let sort = self.terms.sort(term);
        let mut arguments: Vec<TermId> =
            self.terms.arguments(term).iter().map(|argument| self.images[argument]).collect();
        Ok(match self.terms.op(term).clone() {
            Op::Symbol(_) if self.terms.has_bound_symbol(term) && is_declared(self.terms, sort) => {
                self.terms.bound_symbol(Sort::Real)
            }
            Op::Symbol(_) if self.terms.has_bound_symbol(term) => term,
            Op::Symbol(symbol) => {
                let simplest = Value::simplest(sort, &self.terms.sorts)?;
                term_of(self.terms, self.model.values.get(&symbol).unwrap_or(&simplest), sort)?
            }
            Op::Call(function) => self.cases(&function, self.model.tables.get(self.terms.op(term)), &arguments)?,
            Op::Equal => self.terms.equal(arguments[0], arguments[1]),
            Op::Trigger => arguments[0],
            Op::Exists => {
                let mut parts = vec![arguments.pop().expect("a quantifier has a body")];
                for (symbol, image) in bound_symbols(self.terms, term).to_vec().into_iter().zip(&arguments) {
                    parts.extend(self.is_element(*image, self.terms.sort(symbol)));
                }
                let body = self.terms.apply(Op::And, &parts);
                self.terms.quantify(false, &arguments, body)
            }
            op => self.terms.apply(op, &arguments),
        })
    }

    /// For a declared sort, that the real is the number of one of its elements.
    fn is_element(&mut self, real: TermId, sort: Sort) -> Option<TermId> {
        if !is_declared(self.terms, sort) {
            return None;
        }
        let mut ways = Vec::new();
        for number in 0..self.element_counts.get(&sort).copied().unwrap_or(1) {
            let number = self.terms.numeral(number.into());
            ways.push(self.terms.equal(real, number));
        }
        Some(self.terms.apply(Op::Or, &ways))
    }

    fn cases(&mut self, function: &Function, table: Option<&Table>, arguments: &[TermId]) -> Step<TermId> {
        let simplest = Table::new(Value::simplest(function.result, &self.terms.sorts)?);
        let table = table.unwrap_or(&simplest);
        let mut cases = term_of(self.terms, &table.default, function.result)?;
        for row in table.rows() {
            let mut equations = Vec::new();
            for ((&argument, value), &sort) in arguments.iter().zip(&row.arguments).zip(&function.parameters) {
                let value = term_of(self.terms, value, sort)?;
                equations.push(self.terms.equal(argument, value));
            }
            let parts =
                [self.terms.apply(Op::And, &equations), term_of(self.terms, &row.result, function.result)?, cases];
            cases = self.terms.apply(Op::Ite, &parts);
        }
        Ok(cases)
    }
}
