//! The names that a section has defined, and the words that are made from them.
//!
//! A word is taken as it is written, so a list, a string or a symbol with bars is never mistaken for one.

use std::fmt::Display;
use std::str::FromStr;

use dashu_int::{IBig, UBig};

use crate::algebra::{Operand, Poly, Power, Signs, Var};
use crate::meter::{gcd_cost, spend};
use crate::refusal::{Checked, Refusal};
use crate::rules::define::Boolean;
use crate::rules::facts::{Factor, Product};
use crate::sexp::{Sexp, parse_count, shown};
use crate::store::{Literal, NamedRoot, SignOf};

pub(super) struct NamedPoly {
    pub written: Poly,
    pub normalized: Poly,
    pub sign: SignOf,
}

/// The things of one kind, in the order of their definitions.
pub(super) struct Kind<T> {
    letter: char,
    what: &'static str,
    pub defined: Vec<T>,
}

impl<T> Kind<T> {
    fn new(letter: char, what: &'static str) -> Self {
        Self { letter, what, defined: Vec::new() }
    }

    pub fn define(&mut self, name: &Sexp, thing: T) -> Checked {
        let next = self.defined.len();
        if name.written().strip_prefix(self.letter).and_then(parse_count) != Some(next) {
            return Err(expected(format!("the next name of its kind, {}{next}", self.letter), name.written()));
        }
        self.defined.push(thing);
        Ok(())
    }

    pub fn number(&self, name: &str) -> Checked<usize> {
        match name.strip_prefix(self.letter).and_then(parse_count) {
            Some(number) if number < self.defined.len() => Ok(number),
            Some(_) => Err(Refusal::new(format!("{} is not defined", shown(name)))),
            None => Err(expected(self.what, name)),
        }
    }

    pub fn get(&self, name: &str) -> Checked<&T> {
        Ok(&self.defined[self.number(name)?])
    }
}

pub(super) struct Names {
    pub reals: Kind<Var>,
    pub polys: Kind<NamedPoly>,
    pub booleans: Kind<Boolean>,
    pub identities: Kind<Vec<Product>>,
    pub clauses: Kind<Vec<Literal>>,
}

impl Names {
    pub fn new() -> Self {
        Self {
            reals: Kind::new('x', "a real variable"),
            polys: Kind::new('p', "a polynomial"),
            booleans: Kind::new('b', "a Boolean"),
            identities: Kind::new('i', "an identity"),
            clauses: Kind::new('c', "a clause"),
        }
    }

    pub fn real(&self, name: &Sexp) -> Checked<Var> {
        self.reals.get(name.written()).copied()
    }

    /// For the steps to which a polynomial is as good as any multiple of it.
    pub fn normalized(&self, name: &Sexp) -> Checked<Poly> {
        Ok(self.polys.get(name.written())?.normalized.clone())
    }

    pub fn root(&self, poly: &Sexp, index: &Sexp) -> Checked<NamedRoot> {
        Ok(NamedRoot { poly: self.normalized(poly)?, index: count(index, "the index of a root")? })
    }

    pub fn literal(&self, word: &Sexp) -> Checked<Literal> {
        let word = word.written();
        if let Some(name) = word.strip_prefix('~') {
            return Ok(!self.booleans.get(name)?.literal);
        }
        if word.starts_with('b') {
            return Ok(self.booleans.get(word)?.literal);
        }
        let name = word.trim_end_matches(['<', '=', '>', '!']);
        let signs = match &word[name.len()..] {
            "<" => Signs::LT,
            "<=" => Signs::LE,
            "=" => Signs::EQ,
            "!=" => Signs::NE,
            ">=" => Signs::GE,
            ">" => Signs::GT,
            _ => return Err(expected("a literal", word)),
        };
        Ok(self.polys.get(name)?.sign.among(signs))
    }

    pub fn operand(&self, word: &Sexp) -> Checked<Operand> {
        let word = word.written();
        let (name, denominator) = word.split_once('/').unwrap_or((word, "1"));
        let denominator = natural(denominator)?.ok_or_else(|| expected("an operand", word))?;
        Operand::new(self.polys.get(name)?.written.clone(), denominator)
    }

    pub fn power(&self, word: &Sexp) -> Checked<Power> {
        let (name, exponent) = split_power(word.written())?;
        Ok(Power { var: *self.reals.get(name)?, exponent })
    }

    /// Powers of polynomials, each in the form that is asked for.
    pub fn factors(&self, words: &[Sexp], form: fn(&NamedPoly) -> &Poly) -> Checked<Vec<Factor>> {
        each(words, |word| {
            let (name, exponent) = split_power(word.written())?;
            Ok(Factor { poly: form(self.polys.get(name)?).clone(), exponent })
        })
    }
}

pub(super) fn each<T>(items: &[Sexp], read: impl FnMut(&Sexp) -> Checked<T>) -> Checked<Vec<T>> {
    items.iter().map(read).collect()
}

#[cold]
pub(super) fn expected(what: impl Display, found: &str) -> Refusal {
    let found = if found.is_empty() { "the text ends".into() } else { format!("found `{}`", shown(found)) };
    Refusal::new(format!("expected {what}, but {found}"))
}

pub(super) fn count<T: FromStr>(word: &Sexp, what: &str) -> Checked<T> {
    parse_count(word.written()).ok_or_else(|| expected(what, word.written()))
}

pub(super) fn integer(word: &Sexp) -> Checked<IBig> {
    let word = word.written();
    let digits = word.strip_prefix('-').unwrap_or(word);
    let magnitude = IBig::from(natural(digits)?.ok_or_else(|| expected("an integer", word))?);
    Ok(if word.starts_with('-') { -magnitude } else { magnitude })
}

fn natural(digits: &str) -> Checked<Option<UBig>> {
    // A number is of no use if one gcd with it is too much work.
    spend(gcd_cost(3 * digits.len() as u64)).map_err(|refusal| refusal.within("a long number"))?;
    Ok(parse_count(digits))
}

fn split_power(word: &str) -> Checked<(&str, u32)> {
    let (name, exponent) = word.split_once('^').unwrap_or((word, "1"));
    let exponent = parse_count(exponent).filter(|&exponent| exponent > 0);
    Ok((name, exponent.ok_or_else(|| expected("an exponent from 1 to 2^32 - 1", word))?))
}
