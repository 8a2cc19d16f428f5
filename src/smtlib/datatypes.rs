//! `declare-datatype` and `declare-datatypes`, in the standard's form and in Z3's older one.

use std::sync::Arc;

use super::fault::Parsed;
use super::interpreter::Interpreter;
use super::printer::symbol_text;
use super::sexp::{Kind, Sexp};
use super::signature::{Meaning, Member};
use super::sorts::{ConstructorTemplate, FieldTemplate, SortDefinition, SortMeaning, SortNames, Template};
use crate::formula::{Sort, SortKind};

/// One data type as it is written.
struct Written<'a> {
    name: Sexp<'a>,
    parameters: Vec<&'a str>,
    constructors: Vec<Sexp<'a>>,
}

impl<'a> Written<'a> {
    /// `(CONSTRUCTOR ...)`, or `(par (NAME ...) (CONSTRUCTOR ...))`.
    fn standard(name: Sexp<'a>, body: Sexp<'a>) -> Parsed<Self> {
        if body.head() != "par" {
            return Ok(Self { name, parameters: Vec::new(), constructors: body.list("constructors")?.collect() });
        }
        let [_, parameters, constructors] = body.exactly("(par (NAME ...) (CONSTRUCTOR ...))")?;
        let constructors = constructors.list("constructors")?.collect();
        Ok(Self { name, parameters: SortNames::parameter_names(parameters)?, constructors })
    }

    /// `(NAME CONSTRUCTOR ...)`, with parameters that all data types of the command share.
    fn older(parameters: Sexp<'a>, body: Sexp<'a>) -> Parsed<Self> {
        let name = body.first().ok_or_else(|| body.fault("expected (NAME CONSTRUCTOR ...)"))?;
        Ok(Self {
            name,
            parameters: SortNames::parameter_names(parameters)?,
            constructors: body.items().skip(1).collect(),
        })
    }
}

fn is_older_form(heads: Sexp) -> bool {
    heads.first().is_none_or(|first| first.kind() != Kind::List)
}

fn written_datatypes(command: Sexp<'_>) -> Parsed<Vec<Written<'_>>> {
    if command.head() == "declare-datatype" {
        let [_, name, body] = command.exactly("(declare-datatype NAME (CONSTRUCTOR ...))")?;
        return Ok(vec![Written::standard(name, body)?]);
    }
    let [_, heads, bodies] = command.exactly("(declare-datatypes ((NAME ARITY) ...) (DATATYPE ...))")?;
    if is_older_form(heads) {
        return bodies.list("data types")?.map(|body| Written::older(heads, body)).collect();
    }
    if bodies.list("data types")?.len() != heads.len() {
        return Err(bodies.fault(format!("expected {} data types", heads.len())));
    }
    let mut all = Vec::new();
    for (head, body) in heads.items().zip(bodies.items()) {
        let [name, arity] = head.exactly("(NAME ARITY)")?;
        let written = Written::standard(name, body)?;
        if written.parameters.len() as u64 != arity.count()? {
            return Err(body.fault(format!("{name} was said to have {arity} parameters")));
        }
        all.push(written);
    }
    Ok(all)
}

impl Interpreter {
    pub(super) fn declare_datatypes(&mut self, command: Sexp) -> Parsed {
        let all = written_datatypes(command)?;
        let mut declarations = Vec::new();
        let mut definitions = Vec::new();
        for Written { name, parameters, .. } in &all {
            let declaration = self.session.terms_mut().new_declaration();
            let meaning = SortMeaning::Symbol(SortKind::Datatype(declaration));
            let arity = parameters.len() as u64;
            let definition = Arc::new(SortDefinition { name: symbol_text(name.symbol()?).into(), arity, meaning });
            self.signature.define(*name, Meaning::Sort(definition.clone()))?;
            declarations.push(declaration);
            definitions.push(definition);
        }
        for ((written, definition), declaration) in all.iter().zip(&definitions).zip(declarations) {
            let mut constructors = Vec::new();
            for (&constructor, number) in written.constructors.iter().zip(0..) {
                let member = |member| Meaning::Member(definition.clone(), number, member);
                constructors.push(self.declare_constructor(constructor, &written.parameters, &definitions, member)?);
            }
            self.signature.sorts.datatypes.insert(declaration, constructors.into());
        }
        all.iter().zip(definitions).try_for_each(|(written, definition)| self.expect_a_value(written.name, definition))
    }

    /// The older form may leave out the parentheses of a constructor without fields, and the parameters of a sort
    /// from `group`.
    fn declare_constructor(
        &mut self,
        constructor: Sexp,
        parameters: &[&str],
        group: &[Arc<SortDefinition>],
        member: impl Fn(Member) -> Meaning,
    ) -> Parsed<ConstructorTemplate> {
        let name = constructor.first().unwrap_or(constructor);
        self.signature.define(name, member(Member::Constructor))?;
        self.signature.define_unless_taken(&format!("is-{}", name.text()), member(Member::Tester));
        let mut fields = Vec::new();
        for (field, number) in constructor.items().skip(1).zip(0..) {
            let [selector, sort] = field.exactly("(SELECTOR SORT)")?;
            self.signature.define(selector, member(Member::Selector(number)))?;
            let named = sort
                .as_symbol()
                .filter(|name| !parameters.contains(name))
                .and_then(|name| self.signature.sorts.get(name));
            let sort = match named.filter(|named| group.contains(named) && named.arity == parameters.len() as u64) {
                Some(own) => {
                    Template::Application(own.clone(), (0..parameters.len()).map(Template::Parameter).collect())
                }
                None => self.signature.sorts.template(sort, parameters)?,
            };
            fields.push(FieldTemplate { name: symbol_text(selector.text()).into(), sort });
        }
        Ok(ConstructorTemplate { name: symbol_text(name.text()).into(), fields })
    }

    /// Every sort has a value, so any sort will do for the parameters.
    fn expect_a_value(&mut self, name: Sexp, definition: Arc<SortDefinition>) -> Parsed {
        let arguments = vec![Template::Known(Sort::Bool); definition.arity as usize];
        let sorts = &mut self.session.terms_mut().sorts;
        let instance = self.signature.sorts.instantiate(&Template::Application(definition, arguments), &[], sorts);
        let instance = instance.map_err(|cause| name.fault(cause))?;
        if sorts.indexes_itself(instance) {
            return Err(
                name.fault(format!("the data type {name} is not well founded: it indexes one of its own arrays"))
            );
        }
        match sorts.ground_constructor(instance) {
            Some(_) => Ok(()),
            None => Err(name.fault(format!("the data type {name} has no value that is built in finitely many steps"))),
        }
    }
}
