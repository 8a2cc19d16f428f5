//! The names that a section has defined, and the words that are made from them.

use dashu_int::UBig;

use super::reader::{Reader, expected, parse_count, parse_natural};
use crate::algebra::{Poly, Power, Signs, Var};
use crate::refusal::{Checked, Refusal};
use crate::rules::define::Boolean;
use crate::rules::sign::Identity;
use crate::sexp::shown;
use crate::store::{ClauseId, Clauses, Literal, Operand, SignOf};

pub(super) struct NamedPoly {
    pub poly: Poly,
    pub sign: SignOf,
}

pub(super) struct PolyPower<'a> {
    pub base: &'a NamedPoly,
    pub exponent: u32,
}

pub(super) struct Names {
    pub reals: Vec<Var>,
    pub polys: Vec<NamedPoly>,
    pub booleans: Vec<Boolean>,
    pub identities: Vec<Identity>,
    pub clauses: Clauses,
}

/// A kind of name.
#[derive(Clone, Copy)]
pub(super) struct Kind {
    letter: u8,
    what: &'static str,
}

pub(super) const REAL: Kind = Kind { letter: b'x', what: "a real variable" };
pub(super) const POLY: Kind = Kind { letter: b'p', what: "a polynomial" };
pub(super) const BOOLEAN: Kind = Kind { letter: b'b', what: "a Boolean" };
pub(super) const IDENTITY: Kind = Kind { letter: b'i', what: "an identity" };
pub(super) const CLAUSE: Kind = Kind { letter: b'c', what: "a clause" };

impl Kind {
    /// Reads the name that a step defines, after `count` others of its kind.
    pub fn read_new(self, count: usize, reader: &mut Reader) -> Checked {
        let name = reader.word("a new name")?;
        if self.number(name) != Some(count) {
            return Err(expected(format!("the next name of its kind, {}{count}", char::from(self.letter)), name));
        }
        Ok(())
    }

    fn read<'a, T>(self, defined: &'a [T], reader: &mut Reader) -> Checked<&'a T> {
        self.find(reader.word(self.what)?, defined)
    }

    fn find<'a, T>(self, name: &str, defined: &'a [T]) -> Checked<&'a T> {
        Ok(&defined[self.number_below(name, defined.len())?])
    }

    #[inline]
    fn number_below(self, name: &str, count: usize) -> Checked<usize> {
        match self.number(name) {
            Some(number) if number < count => Ok(number),
            Some(_) => Err(Refusal::new(format!("{} is not defined", shown(name)))),
            None => Err(expected(self.what, name)),
        }
    }

    #[inline]
    fn number(self, name: &str) -> Option<usize> {
        if name.as_bytes().first() == Some(&self.letter) { parse_count(&name[1..]) } else { None }
    }
}

impl Names {
    pub fn new() -> Self {
        Self { reals: vec![], polys: vec![], booleans: vec![], identities: vec![], clauses: Clauses::new() }
    }

    pub fn real(&self, reader: &mut Reader) -> Checked<Var> {
        REAL.read(&self.reals, reader).copied()
    }

    pub fn poly(&self, reader: &mut Reader) -> Checked<&NamedPoly> {
        POLY.read(&self.polys, reader)
    }

    pub fn boolean(&self, reader: &mut Reader) -> Checked<&Boolean> {
        BOOLEAN.read(&self.booleans, reader)
    }

    pub fn identity(&self, reader: &mut Reader) -> Checked<&Identity> {
        IDENTITY.read(&self.identities, reader)
    }

    pub fn clause(&self, reader: &mut Reader) -> Checked<ClauseId> {
        CLAUSE.number_below(reader.word(CLAUSE.what)?, self.clauses.count()).map(ClauseId)
    }

    pub fn literal(&self, reader: &mut Reader) -> Checked<Literal> {
        let word = reader.word("a literal")?;
        if let Some(name) = word.strip_prefix('~') {
            return Ok(!BOOLEAN.find(name, &self.booleans)?.literal);
        }
        if word.starts_with('b') {
            return Ok(BOOLEAN.find(word, &self.booleans)?.literal);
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
        Ok(POLY.find(name, &self.polys)?.sign.among(signs))
    }

    pub fn operand(&self, reader: &mut Reader) -> Checked<Operand> {
        let word = reader.word("an operand")?;
        let (name, denominator) = word.split_once('/').unwrap_or((word, "1"));
        let denominator: UBig = parse_natural(denominator)?.ok_or_else(|| expected("an operand", word))?;
        Operand::new(POLY.find(name, &self.polys)?.poly.clone(), denominator)
    }

    pub fn real_power(&self, reader: &mut Reader) -> Checked<Power> {
        let (name, exponent) = split_power(reader.word("a power")?)?;
        Ok(Power { var: *REAL.find(name, &self.reals)?, exponent })
    }

    /// Those up to the end of the list.
    pub fn poly_powers(&self, reader: &mut Reader) -> Checked<Vec<PolyPower<'_>>> {
        let mut powers = Vec::new();
        while !reader.is_at_close() {
            let (name, exponent) = split_power(reader.word("a power")?)?;
            powers.push(PolyPower { base: POLY.find(name, &self.polys)?, exponent });
        }
        Ok(powers)
    }
}

fn split_power(word: &str) -> Checked<(&str, u32)> {
    let Some(caret) = word.bytes().position(|byte| byte == b'^') else { return Ok((word, 1)) };
    let exponent = parse_count(&word[caret + 1..]).filter(|&exponent| exponent > 0);
    Ok((&word[..caret], exponent.ok_or_else(|| expected("an exponent from 1 to 2^32 - 1", word))?))
}
