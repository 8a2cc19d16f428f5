//! The variables and subjects of one section. Equal things are one: each is looked up by its parts, and that is
//! all that ties the certificate's names to the script's terms.
//!
//! The parts of a thing are older than the thing, so no definition is circular.

use std::cmp::Ordering;
use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::rc::Rc;

use dashu_int::IBig;

use super::literal::{Literal, SignOf, Subject};
use super::operand::Operand;
use crate::algebra::{Normalized, Point, Poly, Signs, Var};
use crate::hashing::Map;
use crate::meter::spend;
use crate::refusal::{Checked, Refusal, require};

/// About the bytes of an entry in a table, without its polynomials and lists.
pub(super) const ENTRY_SIZE: u64 = 200;

/// What a real variable stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Real {
    /// By its number in the script.
    Constant(u32),
    Witness(Witness),
    Choice {
        condition: Literal,
        then: Operand,
        otherwise: Operand,
    },
    Quotient(Quotient),
    Alias(Operand),
    Sqrt(Operand),
    /// The coefficients are those of a normalized polynomial, the constant one first.
    Algebraic {
        coefficients: Vec<IBig>,
        index: usize,
    },
}

/// What a subject stands for.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Meaning {
    Poly(Poly),
    /// By its number in the script.
    Constant(u32),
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

/// `poly`, which is normalized, has a root in `var` with `index` others below it, and `var` compares with that
/// root as `relation` says.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Beside {
    pub var: Var,
    pub relation: Ordering,
    pub poly: Poly,
    pub index: usize,
}

pub(crate) struct Store {
    reals: Table<Real>,
    subjects: Table<Meaning>,
    /// For each algebraic number, the point with just that coordinate.
    points: Map<Var, Point>,
    /// The bytes that may still be taken.
    room: u64,
}

impl Store {
    pub fn new(room: u64) -> Checked<Self> {
        let mut store = Self { reals: Table::new(), subjects: Table::new(), points: Map::default(), room };
        let truth = store.conjunction(Vec::new())?;
        debug_assert_eq!(truth, Literal::TRUE);
        Ok(store)
    }

    pub fn real(&self, var: Var) -> &Real {
        &self.reals.things[var.0 as usize]
    }

    pub fn meaning(&self, subject: Subject) -> &Meaning {
        &self.subjects.things[subject.0 as usize]
    }

    /// The point whose only coordinate is this variable, if it is algebraic.
    pub fn point(&mut self, var: Var) -> Option<&mut Point> {
        self.points.get_mut(&var)
    }

    pub fn variable(&mut self, real: Real) -> Checked<Var> {
        let size = match &real {
            Real::Constant(_) | Real::Witness(_) => 0,
            Real::Choice { then, otherwise, .. } => then.size() + otherwise.size(),
            Real::Quotient(Quotient { dividend, divisor }) => dividend.size() + divisor.size(),
            Real::Alias(operand) | Real::Sqrt(operand) => operand.size(),
            Real::Algebraic { coefficients, .. } => size_of_val(&coefficients[..]) as u64,
        };
        self.reals.intern(real, size, &mut self.room).map(Var)
    }

    /// The real root that has `index` distinct ones below it, of the polynomial with these coefficients.
    pub fn algebraic(&mut self, coefficients: &[IBig], index: usize) -> Checked<Var> {
        let unknown = Var(0);
        let normalized = Poly::univariate(unknown, coefficients).normalized()?.poly;
        require(!normalized.is_constant(), "the polynomial of an algebraic number is constant")?;
        let coefficients = normalized.coefficients(unknown)?;
        let coefficients: Vec<IBig> = coefficients.iter().filter_map(Poly::as_constant).collect();
        let var = self.variable(Real::Algebraic { coefficients: coefficients.clone(), index })?;
        if let Entry::Vacant(entry) = self.points.entry(var) {
            let mut point = Point::new();
            let root = point.roots(&Poly::univariate(var, &coefficients), var)?.into_iter().nth(index);
            point.set(var, root.ok_or_else(|| Refusal::new("the polynomial has too few real roots"))?);
            entry.insert(point);
        }
        Ok(var)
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

    pub fn sign_of(&mut self, poly: &Poly) -> Checked<SignOf> {
        let Normalized { poly, sign } = poly.normalized()?;
        if poly.is_constant() {
            return Ok(SignOf::Constant(sign));
        }
        let subject = self.subject(Meaning::Poly(poly))?;
        Ok(if sign.is_gt() { SignOf::Same(subject) } else { SignOf::Opposite(subject) })
    }

    /// The literal that says that the operand has one of these signs.
    pub fn comparison(&mut self, operand: &Operand, signs: Signs) -> Checked<Literal> {
        Ok(self.sign_of(operand.numerator())?.among(signs))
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
            Meaning::Poly(poly) | Meaning::Beside(Beside { poly, .. }) => poly.size(),
            Meaning::And(members) => size_of_val(&members[..]) as u64,
        };
        self.subjects.intern(meaning, size, &mut self.room).map(Subject)
    }
}

fn take(room: &mut u64, bytes: u64) -> Checked {
    require(bytes <= *room, "it takes too much memory to check")?;
    *room -= bytes;
    Ok(())
}

/// Numbers things in the order in which they are first met.
struct Table<T> {
    numbers: Map<Rc<T>, u32>,
    /// Dropped last, which frees the things in order and far faster.
    things: Vec<Rc<T>>,
}

impl<T: Eq + Hash> Table<T> {
    fn new() -> Self {
        Self { things: Vec::new(), numbers: Map::default() }
    }

    fn intern(&mut self, thing: T, size: u64, room: &mut u64) -> Checked<u32> {
        spend(ENTRY_SIZE + size)?;
        match self.numbers.entry(Rc::new(thing)) {
            Entry::Occupied(known) => Ok(*known.get()),
            Entry::Vacant(entry) => {
                take(room, ENTRY_SIZE + size)?;
                let number = u32::try_from(self.things.len()).map_err(|_| Refusal::new("there are too many names"))?;
                self.things.push(entry.key().clone());
                Ok(*entry.insert(number))
            }
        }
    }
}
