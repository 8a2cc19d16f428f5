//! The variables and subjects of one section. Equal things are one: each is looked up by its parts, and that is
//! all that ties the certificate's names to the script's terms.
//!
//! The parts of a thing are older than the thing, so no definition is circular.

use std::cmp::Ordering;
use std::hash::Hash;

use super::literal::{Literal, SignOf, Subject};
use crate::algebra::{Algebraic, Normalized, Operand, Poly, Signs, Var};
use crate::hashing::Table;
use crate::meter::spend;
use crate::refusal::{Checked, Refusal, require};
use crate::script::{Exponent, Sort, TermId, Terms};

/// About the bytes of an entry in a table, without its polynomials and lists.
pub(super) const ENTRY_SIZE: u64 = 200;

/// What a real variable stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Real {
    Constant(Symbol),
    Witness {
        witness: Witness,
        is_integer: bool,
    },
    Choice {
        condition: Literal,
        then: Operand,
        otherwise: Operand,
    },
    Quotient(Quotient),
    Alias(Operand),
    Sqrt(Operand),
    Algebraic(Algebraic),
    Floor(Operand),
    /// Of integer operands, as is `Mod`.
    Div(Quotient),
    Mod(Quotient),
    Radical(Operand, Exponent),
    /// With one operand for each parameter. At operands that stand for no values of their sorts, it is 0.
    Application(Symbol, Vec<Operand>),
}

/// A declared constant or function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Symbol {
    term: TermId,
    is_integer: bool,
}

impl Symbol {
    pub fn new(term: TermId, terms: &Terms) -> Self {
        Self { term, is_integer: *terms.sort(term) == Sort::Int }
    }
}

/// What a subject stands for.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Meaning {
    Poly(Poly),
    Constant(TermId),
    Witness(Witness),
    /// In order, and without repeats.
    And(Vec<Literal>),
    Ite(Ite),
    Beside(Beside),
}

/// Reals and Booleans are in separate tables, so a witness named with the wrong sort is one that no assertion has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Witness {
    pub assertion: usize,
    pub number: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Quotient {
    pub dividend: Operand,
    pub divisor: Operand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ite {
    pub condition: Literal,
    pub then: Literal,
    pub otherwise: Literal,
}

/// The root exists, and `var` compares with it as `relation` says.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Beside {
    pub var: Var,
    pub relation: Ordering,
    pub root: NamedRoot,
}

/// The real root of a normalized polynomial that has `index` distinct ones below it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NamedRoot {
    pub poly: Poly,
    pub index: usize,
}

pub(crate) struct Store {
    reals: Table<Real>,
    /// By variable, whether its value is sure to be an integer.
    are_integers: Vec<bool>,
    subjects: Table<Meaning>,
    /// The bytes that may still be taken.
    room: u64,
}

impl Store {
    pub fn new(room: u64) -> Self {
        Self {
            reals: Table::default(),
            are_integers: Vec::new(),
            subjects: Table::from_iter([(Meaning::And(Vec::new()), ())]),
            room,
        }
    }

    pub fn real(&self, var: Var) -> &Real {
        self.reals.get_index(var.0 as usize).expect("the store made it").0
    }

    pub fn meaning(&self, subject: Subject) -> &Meaning {
        self.subjects.get_index(subject.0 as usize).expect("the store made it").0
    }

    pub fn find(&self, meaning: &Meaning) -> Option<Subject> {
        self.subjects.get_index_of(meaning).map(|number| Subject(number as u32))
    }

    /// Whether it has integer coefficients and integer variables.
    pub fn is_integer(&self, operand: &Operand) -> Checked<bool> {
        spend(operand.size())?;
        let mut powers = operand.numerator().terms().iter().flat_map(|term| term.monomial.powers());
        Ok(operand.has_integer_coefficients() && powers.all(|power| self.are_integers[power.var.0 as usize]))
    }

    pub fn variable(&mut self, real: Real) -> Checked<Var> {
        let size = match &real {
            Real::Constant(_) | Real::Witness { .. } => 0,
            Real::Choice { then, otherwise, .. } => then.size() + otherwise.size(),
            Real::Quotient(parts) | Real::Div(parts) | Real::Mod(parts) => parts.dividend.size() + parts.divisor.size(),
            Real::Alias(operand) | Real::Sqrt(operand) | Real::Floor(operand) | Real::Radical(operand, _) => {
                operand.size()
            }
            Real::Algebraic(number) => size_of_val(&number.coefficients[..]) as u64,
            Real::Application(_, arguments) => arguments.iter().map(|argument| ENTRY_SIZE + argument.size()).sum(),
        };
        let is_integer = self.gives_integer(&real)?;
        let number = intern(&mut self.reals, real, size, &mut self.room)?;
        self.are_integers.resize(self.reals.len(), is_integer);
        Ok(Var(number))
    }

    fn gives_integer(&self, real: &Real) -> Checked<bool> {
        Ok(match real {
            Real::Constant(symbol) | Real::Application(symbol, _) => symbol.is_integer,
            Real::Witness { is_integer, .. } => *is_integer,
            Real::Choice { then, otherwise, .. } => self.is_integer(then)? && self.is_integer(otherwise)?,
            Real::Alias(operand) => self.is_integer(operand)?,
            Real::Floor(_) => true,
            Real::Div(Quotient { dividend, divisor }) | Real::Mod(Quotient { dividend, divisor }) => {
                require(self.is_integer(dividend)? && self.is_integer(divisor)?, "div and mod take integer operands")?;
                true
            }
            Real::Quotient(_) | Real::Sqrt(_) | Real::Algebraic(_) | Real::Radical(..) => false,
        })
    }

    /// For any meaning but a polynomial or a conjunction, which have their own functions.
    pub fn boolean(&mut self, meaning: Meaning) -> Checked<Literal> {
        self.subject(meaning).map(Literal::boolean)
    }

    pub fn conjunction(&mut self, mut members: Vec<Literal>) -> Checked<Literal> {
        members.sort_unstable();
        members.dedup();
        match members[..] {
            [only] => Ok(only),
            _ => self.subject(Meaning::And(members)).map(Literal::boolean),
        }
    }

    pub fn sign_of(&mut self, Normalized { poly, sign }: Normalized) -> Checked<SignOf> {
        if poly.is_constant() {
            return Ok(SignOf::Constant(sign));
        }
        let subject = self.subject(Meaning::Poly(poly))?;
        Ok(if sign.is_gt() { SignOf::Same(subject) } else { SignOf::Opposite(subject) })
    }

    /// The literal that says that the operand has one of these signs.
    pub fn comparison(&mut self, operand: &Operand, signs: Signs) -> Checked<Literal> {
        Ok(self.sign_of(operand.numerator().normalized()?)?.among(signs))
    }

    /// Counts memory that is held elsewhere for this section.
    pub(super) fn occupy(&mut self, bytes: u64) -> Checked {
        take(&mut self.room, bytes)
    }

    pub(super) fn release(&mut self, bytes: u64) {
        self.room += bytes;
    }

    fn subject(&mut self, meaning: Meaning) -> Checked<Subject> {
        let size = match &meaning {
            Meaning::Constant(_) | Meaning::Witness(_) | Meaning::Ite(_) => 0,
            Meaning::Poly(poly) | Meaning::Beside(Beside { root: NamedRoot { poly, .. }, .. }) => poly.size(),
            Meaning::And(members) => size_of_val(&members[..]) as u64,
        };
        intern(&mut self.subjects, meaning, size, &mut self.room).map(Subject)
    }
}

fn take(room: &mut u64, bytes: u64) -> Checked {
    require(bytes <= *room, "it takes too much memory to check")?;
    *room -= bytes;
    Ok(())
}

/// The number of a thing, which is new unless an equal one came before.
fn intern<T: Eq + Hash>(table: &mut Table<T>, thing: T, size: u64, room: &mut u64) -> Checked<u32> {
    spend(ENTRY_SIZE + size)?;
    let (number, known) = table.insert_full(thing, ());
    if known.is_none() {
        take(room, ENTRY_SIZE + size)?;
    }
    u32::try_from(number).map_err(|_| Refusal::new("there are too many names"))
}
