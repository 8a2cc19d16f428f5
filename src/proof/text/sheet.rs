//! The text so far, and the names that it has defined. A name is defined when it is first asked for.

use std::fmt::{self, Write};

use crate::algebra::{Fraction, Map, Poly, Power, Var};
use crate::formula::Symbol;
use crate::proof::definitions::{Definitions, Gate};
use crate::proof::literal::{Literal, Subject};
use crate::proof::lowering::ProvedLowering;
use crate::proof::variable::Variable;
use crate::proof::witnesses::Witnessed;
use crate::scheduler::{Step, spend};

/// Where the symbols of a refutation come from.
pub(crate) struct Sources {
    pub definitions: Definitions,
    /// The symbol of each flag.
    flags: Vec<Symbol>,
    /// How the certificate refers to each witness.
    witnesses: Map<Symbol, String>,
}

impl Sources {
    pub fn new(lowering: ProvedLowering, witnessed: Option<&Witnessed>) -> Self {
        let witnesses = witnessed.iter().flat_map(|witnessed| &witnessed.witnesses);
        let witnesses = witnesses.map(|(&symbol, name)| (symbol, format!("{} {}", name.assertion, name.number)));
        Self { definitions: lowering.ledger.definitions, flags: lowering.flags, witnesses: witnesses.collect() }
    }
}

/// A letter for the kind, and a number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Name(pub char, pub usize);

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_char(self.0)?;
        self.1.fmt(f)
    }
}

/// What can be defined. A polynomial need not be normalized here.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Item {
    Var(Var),
    Subject(Subject),
}

impl Item {
    fn poly(poly: &Poly) -> Self {
        Self::Subject(Subject::Poly(poly.clone()))
    }

    fn literal(literal: &Literal) -> Self {
        Self::Subject(literal.subject.clone())
    }
}

pub(super) struct Sheet<'a> {
    pub text: String,
    sources: &'a Sources,
    /// The script's constants, as it could write them.
    constants: &'a Map<Symbol, String>,
    names: Map<Item, Name>,
    /// How many names each letter has.
    counts: Map<char, usize>,
}

/// Writing to a string cannot fail.
pub(super) fn push(text: &mut String, piece: fmt::Arguments) {
    _ = text.write_fmt(piece);
}

pub(super) fn push_exponent(text: &mut String, exponent: u32) {
    if exponent > 1 {
        push(text, format_args!("^{exponent}"));
    }
}

impl<'a> Sheet<'a> {
    pub fn new(sources: &'a Sources, constants: &'a Map<Symbol, String>) -> Self {
        Self { text: String::new(), sources, constants, names: Map::default(), counts: Map::default() }
    }

    /// Writes a step that defines the next name with this letter. Each argument starts with a space.
    pub fn step(&mut self, keyword: &str, letter: char, arguments: &str) -> Step<Name> {
        spend(100 + 10 * arguments.len())?;
        let count = self.counts.entry(letter).or_default();
        let name = Name(letter, *count);
        *count += 1;
        push(&mut self.text, format_args!("({keyword} {name}{arguments})\n"));
        Ok(name)
    }

    pub fn var(&mut self, var: Var) -> Step<Name> {
        self.name(Item::Var(var))
    }

    pub fn poly(&mut self, poly: &Poly) -> Step<Name> {
        self.name(Item::poly(poly))
    }

    pub fn subject(&mut self, literal: &Literal) -> Step<Name> {
        self.name(Item::literal(literal))
    }

    /// Appends the literal to a step's arguments.
    pub fn literal(&mut self, literal: &Literal, arguments: &mut String) -> Step {
        let name = self.subject(literal)?;
        match literal.subject {
            Subject::Poly(_) => push(arguments, format_args!("{name}{}", literal.signs.symbol())),
            _ => push(arguments, format_args!("{}{name}", if literal.is_negated() { "~" } else { "" })),
        }
        Ok(())
    }

    /// Definitions can be nested as deep as the input, so their parts are named first, without recursion.
    fn name(&mut self, item: Item) -> Step<Name> {
        if let Some(&name) = self.names.get(&item) {
            return Ok(name);
        }
        let mut pending = vec![item.clone()];
        while let Some(next) = pending.last().cloned() {
            if self.names.contains_key(&next) {
                pending.pop();
                continue;
            }
            let waiting = pending.len();
            pending.extend(self.parts(&next).into_iter().filter(|part| !self.names.contains_key(part)));
            if pending.len() == waiting {
                let name = self.define(&next)?;
                self.names.insert(next, name);
            }
        }
        Ok(self.names[&item])
    }

    fn parts(&self, item: &Item) -> Vec<Item> {
        let definitions = &self.sources.definitions;
        match item {
            Item::Subject(Subject::Poly(poly)) => poly.variables().map(Item::Var).collect(),
            Item::Subject(Subject::Root(root)) => vec![Item::poly(&root.poly)],
            Item::Subject(Subject::Boolean(gate)) => {
                definitions.gate(*gate).children().iter().map(Item::literal).collect()
            }
            Item::Var(var) => {
                let variable = definitions.variable(*var);
                let condition = if let Variable::Choice { condition, .. } = &variable { Some(condition) } else { None };
                let operands = variable.operands().into_iter().map(|operand| Item::poly(&operand.numerator));
                operands.chain(condition.map(Item::literal)).collect()
            }
        }
    }

    fn define(&mut self, item: &Item) -> Step<Name> {
        match item {
            Item::Var(var) => self.define_variable(&self.sources.definitions.variable(*var)),
            Item::Subject(Subject::Poly(poly)) => self.define_poly(poly),
            Item::Subject(Subject::Boolean(gate)) => self.define_gate(&self.sources.definitions.gate(*gate)),
            Item::Subject(Subject::Root(root)) => {
                let var = self.var(root.var)?;
                let poly = self.poly(&root.poly)?;
                self.step("beside", 'b', &format!(" {var} {} {poly} {}", root.signs.symbol(), root.index))
            }
        }
    }

    fn define_poly(&mut self, poly: &Poly) -> Step<Name> {
        let mut terms = String::new();
        for term in poly.terms() {
            push(&mut terms, format_args!(" {}", term.coefficient));
            for &Power { var, exponent } in term.monomial.powers() {
                push(&mut terms, format_args!(" {}", self.var(var)?));
                push_exponent(&mut terms, exponent);
            }
        }
        self.step("poly", 'p', &terms)
    }

    fn define_gate(&mut self, gate: &Gate) -> Step<Name> {
        let mut children = String::new();
        for child in gate.children() {
            children.push(' ');
            self.literal(child, &mut children)?;
        }
        match gate {
            Gate::Flag(flag) => self.step("bool", 'b', &self.symbol(self.sources.flags[flag.0 as usize])),
            Gate::And(_) => self.step("and", 'b', &children),
            Gate::Ite(_) => self.step("ite", 'b', &children),
        }
    }

    fn symbol(&self, symbol: Symbol) -> String {
        let name = self.sources.witnesses.get(&symbol).or_else(|| self.constants.get(&symbol));
        format!(" {}", name.expect("a symbol of an assertion is in scope"))
    }

    fn define_variable(&mut self, variable: &Variable) -> Step<Name> {
        let operands: String =
            variable.operands().into_iter().map(|operand| self.operand(operand)).collect::<Step<_>>()?;
        let (keyword, arguments) = match variable {
            Variable::Symbol(symbol) => ("real", self.symbol(*symbol)),
            Variable::Choice { condition, .. } => {
                let mut arguments = String::from(" ");
                self.literal(condition, &mut arguments)?;
                ("choice", arguments + &operands)
            }
            Variable::Quotient { .. } => ("quotient", operands),
            Variable::Alias(_) => ("alias", operands),
            Variable::Sqrt(_) => ("sqrt", operands),
            Variable::Floor(_) => ("floor", operands),
            Variable::Div { .. } => ("div", operands),
            Variable::Mod { .. } => ("mod", operands),
            Variable::Radical { power, degree, .. } => ("radical", format!("{operands} {power} {degree}")),
            Variable::Application { function, .. } => ("apply", format!(" |{}|{operands}", function.name)),
            Variable::Algebraic { poly, index } => {
                let coefficients = Poly::from_dense(poly, Var(0)).coefficients(Var(0));
                let numbers = coefficients.iter().map(|coefficient| format!(" {}", coefficient.constant_term()));
                ("algebraic", format!(" {index}{}", numbers.collect::<String>()))
            }
        };
        self.step(keyword, 'x', &arguments)
    }

    fn operand(&mut self, value: &Fraction) -> Step<String> {
        let numerator = self.poly(&value.numerator)?;
        let denominator = value.denominator.constant_term();
        Ok(if denominator.is_one() { format!(" {numerator}") } else { format!(" {numerator}/{denominator}") })
    }
}
