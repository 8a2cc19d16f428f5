//! Checks a printed model against a script, exactly.
//!
//! The model gives values to constants and declared functions, and perhaps to built-in ones outside their domains.
//! It is accepted if they make every assertion of the query true, whatever the values are that it leaves out.

mod evaluate;
mod numbers;
mod reader;
#[cfg(test)]
mod tests;
mod values;

use crate::algebra::{Poly, Signs};
use crate::encoding::decode;
use crate::meter;
use crate::refusal::{Checked, Refusal};
use crate::script::{Op, Query, Script};
use crate::sexp::shown;
use evaluate::Evaluator;
use numbers::Numbers;
use reader::Model;
use values::Value;

/// Checks that a model, as `get-model` prints it, satisfies a query of a script.
///
/// Queries count from 1. The default is the one before the script's first `get-model`, or else the last.
///
/// ```
/// let script = b"(declare-const x Real) (assert (= (* x x) 2)) (check-sat)";
/// let model = b"((define-fun x () Real (root-of-with-ordering (coeffs (- 2) 0 1) 1)))";
/// assert!(cyclad_check::check_model(script, model, None).is_ok());
/// assert!(cyclad_check::check_model(script, b"((define-fun x () Real 1.41))", None).is_err());
/// ```
pub fn check_model(script: &[u8], model: &[u8], query: Option<u64>) -> Result<(), Refusal> {
    let mut reader = Script::default();
    reader.feed(script);
    let query = query.unwrap_or_else(|| {
        let outline = reader.outline();
        outline.modelled_query.unwrap_or(outline.queries.max(1))
    });
    let query = reader.advance_to(query).map_err(|refusal| refusal.within("the script"))?;
    meter::renew(meter::ALLOWANCE);
    let model = decode(model).and_then(|text| Model::read(&text, query));
    satisfies(&model.map_err(|refusal| refusal.within("the model"))?, query)
}

fn satisfies(model: &Model, query: Query) -> Checked {
    let assertion_at = |number: usize| format!("the assertion at {}", query.place_of(number));
    if let Some(number) = query.assertions.iter().position(|&assertion| query.terms.has_quantifier(assertion)) {
        return Err(Refusal::new(format!("{} has a quantifier, which a model cannot settle", assertion_at(number))));
    }
    if query.has_strict_domains() {
        return Err(Refusal::new("the script sets :strict-domains, which the check of a model does not cover"));
    }
    let sorts = &query.signature().sorts;
    let mut numbers = Numbers::default();
    let mut evaluator = Evaluator::new(query.terms, sorts, Some(model));
    for definition in &model.constants {
        let value = Evaluator::new(&model.terms, sorts, None).value(definition.value, &mut numbers);
        let in_model = |refusal: Refusal| refusal.within(format!("the value of {}", definition.name));
        evaluator.assign(definition.constant, value.map_err(in_model)?);
    }
    let equations = irrational_equations(query, &mut evaluator, &mut numbers);
    equations.and_then(|polys| numbers.relate(polys)).map_err(|refusal| refusal.within("the asserted equations"))?;
    for (number, &assertion) in query.assertions.iter().enumerate() {
        let value = evaluator.value(assertion, &mut numbers).map_err(|refusal| refusal.within(assertion_at(number)))?;
        let fault = match value {
            Value::Bool(true) => continue,
            Value::Missing(constant) => {
                format!("needs a value for {}, and the model has none", shown(query.name_of(constant)))
            }
            Value::Undefined => "depends on a value that the model leaves open, such as a division by zero".into(),
            _ => "is false in the model".into(),
        };
        return Err(Refusal::new(format!("{} {fault}", assertion_at(number))));
    }
    Ok(())
}

/// For each equation that is asserted outright and has an irrational number, the polynomial that must be zero.
fn irrational_equations(query: Query, evaluator: &mut Evaluator, numbers: &mut Numbers) -> Checked<Vec<Poly>> {
    let terms = query.terms;
    let mut polys = Vec::new();
    for term in terms.reachable(query.assertions, |term| matches!(terms.op(term), Op::And | Op::Compare(Signs::EQ))) {
        if let (Op::Compare(_), &[left, right]) = (terms.op(term), terms.arguments(term))
            && let Value::Real(left) = evaluator.value(left, numbers)?
            && let Value::Real(right) = evaluator.value(right, numbers)?
        {
            polys.push(left.sub(&right)?.numerator().clone());
        }
    }
    polys.retain(|poly| !poly.is_constant());
    Ok(polys)
}
