//! The model that a candidate suggests. Where the candidate contradicts itself some value is taken, and
//! evaluation then finds the model wanting.

use super::abstraction::Abstraction;
use super::candidate::{Candidate, Class};
use crate::algebra::{Map, Set};
use crate::formula::{Model, Op, Sort, SortKind, Table, TermId, Terms, Value, Variant};
use crate::scheduler::{Step, spend};

/// What is said of the terms in one class.
#[derive(Default)]
struct Evidence {
    /// A constructor or a filled array that is in the class.
    builder: Option<TermId>,
    /// The applications whose first argument is in the class.
    uses: Vec<TermId>,
    /// The arrays that differ from these by one `store`.
    neighbours: Vec<Class>,
}

struct Construction<'a> {
    abstraction: &'a Abstraction,
    terms: &'a Terms,
    candidate: &'a Candidate,
    evidence: &'a Map<Class, Evidence>,
    values: Map<Class, Value>,
    element_counts: Map<Sort, u32>,
}

pub(super) struct Constructed {
    pub model: Model,
    /// Of each term of the candidate.
    pub values: Vec<(TermId, Value)>,
    /// How many elements of each declared sort are in use.
    pub element_counts: Map<Sort, u32>,
}

/// `arithmetic` is the model that the candidate was read from.
pub(super) fn construct(abstraction: &Abstraction, candidate: &Candidate, arithmetic: &Model) -> Step<Constructed> {
    let terms = &abstraction.terms;
    let evidence = &gather_evidence(abstraction, candidate);
    let mut construction = Construction {
        abstraction,
        terms,
        candidate,
        evidence,
        values: Map::default(),
        element_counts: Map::default(),
    };
    let mut model = arithmetic.clone();
    let mut values = Vec::new();
    for &term in &candidate.terms {
        let value = construction.value(term)?;
        if let Some(symbol) = terms.as_symbol(term) {
            model.values.insert(symbol, value.clone());
        } else if let Some(arguments) = construction.open_arguments(term)? {
            // An axiom more often holds of a value that the function has than of zero.
            let default = match terms.op(term) {
                // Outside a domain, the true argument may be transcendental, and differ from the candidate's.
                Op::Call(_) | Op::Analytic(_) => value.clone(),
                _ => Value::simplest(terms.sort(term), &terms.sorts)?,
            };
            let table = model.tables.entry(terms.op(term).clone()).or_insert_with(|| Table::new(default));
            table.get_or_set(&arguments, value.clone())?;
        }
        values.push((term, value));
    }
    Ok(Constructed { model, values, element_counts: construction.element_counts })
}

fn gather_evidence(abstraction: &Abstraction, candidate: &Candidate) -> Map<Class, Evidence> {
    let terms = &abstraction.terms;
    let mut evidence: Map<Class, Evidence> = Map::default();
    for &term in abstraction.families.iter().flat_map(|family| &family.members) {
        let class = candidate.class(term);
        let first = terms.arguments(term).first().map(|&first| candidate.class(first));
        match (terms.op(term), first) {
            (Op::Construct(_) | Op::Fill(_), _) => _ = evidence.entry(class).or_default().builder.get_or_insert(term),
            (Op::Store, Some(old)) => {
                evidence.entry(class).or_default().neighbours.push(old);
                evidence.entry(old).or_default().neighbours.push(class);
            }
            (_, Some(first)) => evidence.entry(first).or_default().uses.push(term),
            (_, None) => {}
        }
    }
    evidence
}

impl<'a> Construction<'a> {
    /// The values of the term's arguments, if it is for a table to say what it gives at them.
    fn open_arguments(&mut self, term: TermId) -> Step<Option<Vec<Value>>> {
        let op = self.terms.op(term);
        let is_outside_domain = self.candidate.outside_domains.contains(&term);
        if !is_outside_domain && !matches!(op, Op::Call(_) | Op::Field(..) | Op::Div | Op::Mod) {
            return Ok(None);
        }
        let mut arguments = self.values_of(self.terms.arguments(term))?;
        let is_open = match (op, &arguments[..]) {
            (Op::Field(variant, _), [Value::Constructed(actual, _)]) => variant != actual,
            (Op::Div | Op::Mod, _) => arguments.pop().expect("it has a divisor").compare(&Value::ZERO)?.is_eq(),
            _ => true,
        };
        Ok(is_open.then_some(arguments))
    }

    fn values_of(&mut self, terms: &[TermId]) -> Step<Vec<Value>> {
        terms.iter().map(|&term| self.value(term)).collect()
    }

    fn value(&mut self, term: TermId) -> Step<Value> {
        let class = self.candidate.class(term);
        let Some(kind) = self.terms.sorts.kind(class.sort) else { return Ok(self.candidate.value(term).clone()) };
        if let Some(known) = self.values.get(&class) {
            return Ok(known.clone());
        }
        spend(500)?;
        // This is what a cycle meets.
        self.values.insert(class, Value::simplest(class.sort, &self.terms.sorts)?);
        let value = match kind {
            SortKind::Array => self.array(class)?,
            SortKind::Datatype(_) => self.constructed(class)?,
            SortKind::Declared(_) | SortKind::Opaque => {
                let count = self.element_counts.entry(class.sort).or_default();
                *count += 1;
                Value::Element(*count - 1)
            }
        };
        self.values.insert(class, value.clone());
        Ok(value)
    }

    fn uses(&self, class: Class, op: Op) -> impl Iterator<Item = TermId> + use<'a> {
        let terms = self.terms;
        let uses = self.evidence.get(&class).into_iter().flat_map(|evidence| &evidence.uses);
        uses.copied().filter(move |&term| *terms.op(term) == op)
    }

    fn array(&mut self, class: Class) -> Step<Value> {
        let [_, element] = self.terms.sorts.array(class.sort).expect("the sort is an array's");
        let mut table = Table::new(match self.filling(class)? {
            Some(filling) => self.value(filling)?,
            None => Value::simplest(element, &self.terms.sorts)?,
        });
        for select in self.uses(class, Op::Select) {
            table.get_or_set(&self.values_of(&self.terms.arguments(select)[1..])?, self.value(select)?)?;
        }
        Value::array(table, class.sort, &self.terms.sorts)
    }

    /// The element of a filled array from which stores lead to this one.
    fn filling(&self, class: Class) -> Step<Option<TermId>> {
        let mut seen = Set::from_iter([class]);
        let mut pending = vec![class];
        while let Some(evidence) = pending.pop().and_then(|next| self.evidence.get(&next)) {
            spend(100)?;
            if let Some(filled) = evidence.builder {
                return Ok(Some(self.terms.arguments(filled)[0]));
            }
            pending.extend(evidence.neighbours.iter().filter(|&&neighbour| seen.insert(neighbour)));
        }
        Ok(None)
    }

    fn constructed(&mut self, class: Class) -> Step<Value> {
        let sorts = &self.terms.sorts;
        if let Some(builder) = self.evidence.get(&class).and_then(|evidence| evidence.builder)
            && let Op::Construct(variant) = *self.terms.op(builder)
        {
            return Ok(Value::Constructed(variant, self.values_of(self.terms.arguments(builder))?.into()));
        }
        let constructors = sorts.constructors(class.sort);
        let tag = self.uses(class, self.abstraction.hidden.tag.clone()).next();
        let tag = tag.and_then(|tag| usize::try_from(self.candidate.rational(tag)?.floor().small()?).ok());
        let number = tag.filter(|&tag| tag < constructors.len()).or_else(|| sorts.ground_constructor(class.sort));
        let variant = Variant { sort: class.sort, number: number.expect("a data type has a value") as u32 };
        let mut fields = Vec::new();
        for (field, number) in constructors[variant.number as usize].fields.iter().zip(0..) {
            fields.push(match self.uses(class, Op::Field(variant, number)).next() {
                Some(selected) => self.value(selected)?,
                None => Value::simplest(field.sort, sorts)?,
            });
        }
        Ok(Value::Constructed(variant, fields.into()))
    }
}
