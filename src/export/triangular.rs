//! A triangular decomposition, real or complex, as text, JSON or one SMT-LIB term.

use std::slice;

use serde_json::{Value, json};

use super::head::{json_head, text_head};
use super::points::PointRecord;
use crate::algebra::{Poly, Real, Signs};
use crate::formula::Constraint;
use crate::scheduler::{Step, bounded};
use crate::smtlib::{Names, Notation, RealFormat};
use crate::triangular::{Chain, Component, RealDecomposition};

/// The effective border is only shown, so it is left out where it would take more than about 5 ms.
const EFFECTIVE_BORDER_WORK: u64 = 5_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Text,
    Json,
    /// One SMT-LIB term for the union of all that was added.
    Term,
}

/// A decomposition with its polynomials written out. It starts empty.
pub(crate) struct TriangularRecord {
    names: Names,
    format: Format,
    components: Vec<ComponentRecord>,
    /// The systems that a lazy decomposition has left, each as a conjunction.
    deferred: Vec<String>,
    solutions: Option<Vec<PointRecord>>,
}

struct ComponentRecord {
    dimension: usize,
    /// Those of its regular chain.
    equations: Vec<String>,
    kind: Kind,
}

/// What a component has beside its chain.
enum Kind {
    Real { condition: String, inequalities: Vec<String>, border: Vec<String>, effective_border: Option<Vec<String>> },
    Complex { inequations: Vec<String> },
}

impl TriangularRecord {
    pub fn new(names: Names, format: Format) -> Self {
        let names = if format == Format::Term { names.with_notation(Notation::SmtLib) } else { names };
        Self { names, format, components: Vec::new(), deferred: Vec::new(), solutions: None }
    }

    /// Only JSON shows them.
    pub fn set_solutions(&mut self, points: &[Vec<Real>], format: RealFormat) -> Step {
        let records = points.iter().map(|point| PointRecord::new(point, &self.names, format));
        self.solutions = Some(records.collect::<Step<_>>()?);
        Ok(())
    }

    pub fn add_real(&mut self, decomposition: &RealDecomposition) -> Step {
        for component in &decomposition.components {
            self.add_real_component(component)?;
        }
        for system in &decomposition.deferred {
            self.deferred.push(self.conjunction(&system.0));
        }
        Ok(())
    }

    fn add_real_component(&mut self, component: &Component) -> Step {
        let cubes = component.condition.iter().map(|cube| self.conjunction(cube)).collect();
        let condition = self.names.join(false, cubes);
        let equations = self.each_with_signs(component.chain.polys(), Signs::EQ);
        let inequalities = self.constraints(&component.inequalities);
        let effective_border = match self.format {
            Format::Term => None,
            Format::Text | Format::Json => bounded(EFFECTIVE_BORDER_WORK, || component.effective_border())?,
        };
        let border = self.polys(&component.border);
        let effective_border = effective_border.map(|polys| self.polys(&polys));
        self.add_component(equations, Kind::Real { condition, inequalities, border, effective_border });
        Ok(())
    }

    /// Adds the complex zeros of `chain` at which none of `nonzero` vanishes.
    pub fn add_complex(&mut self, chain: &Chain, nonzero: &[Poly]) {
        let equations = self.each_with_signs(chain.polys(), Signs::EQ);
        let inequations = self.each_with_signs(nonzero, Signs::NE);
        self.add_component(equations, Kind::Complex { inequations });
    }

    fn add_component(&mut self, equations: Vec<String>, kind: Kind) {
        let dimension = self.names.reals.len() - equations.len();
        self.components.push(ComponentRecord { dimension, equations, kind });
    }

    fn polys(&self, polys: &[Poly]) -> Vec<String> {
        polys.iter().map(|poly| self.names.poly(poly)).collect()
    }

    fn constraints(&self, constraints: &[Constraint]) -> Vec<String> {
        constraints.iter().map(|constraint| self.names.constraint(constraint)).collect()
    }

    fn conjunction(&self, constraints: &[Constraint]) -> String {
        self.names.join(true, self.constraints(constraints))
    }

    fn each_with_signs(&self, polys: &[Poly], signs: Signs) -> Vec<String> {
        polys.iter().map(|poly| self.names.constraint(&Constraint::new(poly, signs))).collect()
    }

    pub fn write(&self) -> String {
        match self.format {
            Format::Text => self.text(),
            Format::Json => self.json(),
            Format::Term => self.term(),
        }
    }

    fn text(&self) -> String {
        let mut text = text_head(&self.names);
        for (index, component) in self.components.iter().enumerate() {
            text += &format!("component {}, of dimension {}\n", index + 1, component.dimension);
            component.write_fields(&mut text);
        }
        for system in &self.deferred {
            text += &format!("deferred: {system}\n");
        }
        text + &format!("components: {}; deferred: {}", self.components.len(), self.deferred.len())
    }

    fn json(&self) -> String {
        let mut document = json_head(&self.names);
        document["components"] = self.components.iter().map(ComponentRecord::json).collect();
        document["deferred"] = json!(self.deferred);
        if let Some(solutions) = &self.solutions {
            document["solutions"] = solutions.iter().map(PointRecord::json).collect();
        }
        document.to_string()
    }

    fn term(&self) -> String {
        let components = self.components.iter().map(|component| self.names.join(true, component.conjuncts()));
        self.names.join(false, components.chain(self.deferred.iter().cloned()).collect())
    }
}

impl ComponentRecord {
    fn write_fields(&self, text: &mut String) {
        match &self.kind {
            Kind::Real { condition, inequalities, border, effective_border } => {
                write_field("condition", slice::from_ref(condition), text);
                write_field("equations", &self.equations, text);
                write_field("inequalities", inequalities, text);
                write_field("border", border, text);
                write_field("effective border", effective_border.as_deref().unwrap_or_default(), text);
            }
            Kind::Complex { inequations } => {
                write_field("equations", &self.equations, text);
                write_field("inequations", inequations, text);
            }
        }
    }

    fn json(&self) -> Value {
        match &self.kind {
            Kind::Real { condition, inequalities, border, effective_border } => json!({
                "dimension": self.dimension,
                "condition": condition,
                "equations": self.equations,
                "inequalities": inequalities,
                "border": border,
                "effective_border": effective_border,
            }),
            Kind::Complex { inequations } => json!({
                "dimension": self.dimension,
                "equations": self.equations,
                "inequations": inequations,
            }),
        }
    }

    /// The formulas that together define the component.
    fn conjuncts(&self) -> Vec<String> {
        match &self.kind {
            Kind::Real { condition, inequalities, .. } => {
                let condition = if condition == "true" { &[] } else { slice::from_ref(condition) };
                [condition, &self.equations[..], &inequalities[..]].concat()
            }
            Kind::Complex { inequations } => [&self.equations[..], &inequations[..]].concat(),
        }
    }
}

/// A field that says nothing is left out.
fn write_field(name: &str, items: &[String], text: &mut String) {
    if !items.is_empty() && items != ["true"] {
        *text += &format!("  {name}: {}\n", items.join(", "));
    }
}
