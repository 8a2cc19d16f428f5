//! Reads an SMT-LIB script, as far as a query.
//!
//! A solver may answer a bad command with an error and go on. Here it is refused, and so is every query after
//! it: what the script's author meant by those cannot be known.

mod applications;
mod commands;
mod datatypes;
mod elaborate;
mod exponents;
mod numerals;
mod operators;
mod roots;
mod signature;
mod sorts;
mod terms;
#[cfg(test)]
mod tests;

pub(crate) use elaborate::Elaborator;
pub(crate) use signature::{Declared, Signature};
pub(crate) use sorts::{Family, Sort, Sorts};
pub(crate) use terms::{Exponent, Op, TermId, Terms};

use crate::encoding::Decoder;
use crate::meter;
use crate::refusal::{Checked, Refusal};
use crate::sexp::{self, Lexer};
use commands::{State, is_query};
use signature::Meaning;

/// About the work to read a byte.
const BYTE_WORK: u64 = 20;

#[derive(Default)]
pub(crate) struct Script {
    decoder: Decoder,
    /// Where the next command starts.
    offset: usize,
    state: State,
}

/// What one `check-sat`, `check-sat-assuming` or `check-sat-using` asks.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub terms: &'a Terms,
    /// Those on the stack, oldest first, and then the assumptions.
    pub assertions: &'a [TermId],
    state: &'a State,
    text: &'a str,
}

impl<'a> Query<'a> {
    /// That only takes solutions away, so a refutation holds all the same.
    pub fn has_strict_domains(&self) -> bool {
        self.state.has_strict_domains
    }

    pub fn assertion(&self, number: usize) -> Checked<TermId> {
        self.assertions.get(number).copied().ok_or_else(|| Refusal::new(format!("the query has no assertion {number}")))
    }

    /// The constant or function that is declared with this name, given without bars, and is in scope.
    pub fn declared(&self, name: &str) -> Option<&'a Declared> {
        if let Some(Meaning::Declared(declared)) = self.state.signature.get(name) { Some(declared) } else { None }
    }

    pub fn signature(&self) -> &'a Signature {
        &self.state.signature
    }

    /// The name of a constant, for a message.
    pub fn name_of(&self, constant: TermId) -> &'a str {
        self.state.signature.name_of(constant).unwrap_or("a constant")
    }

    /// The line and column of one of the assertions, for a message.
    pub fn place_of(&self, assertion: usize) -> String {
        sexp::place(self.text, self.state.offsets[assertion])
    }
}

/// What a look at the names of a script's commands shows.
pub(crate) struct Outline {
    pub queries: u64,
    /// The query before the first `get-model` that is still unread and follows one.
    pub modelled_query: Option<u64>,
}

impl Script {
    /// Adds to the text. It may be cut anywhere.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.decoder.feed(bytes);
    }

    /// Reads on to this query, counted from 1, which must come after the last one that was read.
    /// After a refusal the next call starts at the same command, so it may succeed if the text had ended too
    /// soon or the work was interrupted. It renews the meter.
    pub fn advance_to(&mut self, query: u64) -> Checked<Query<'_>> {
        if query <= self.state.queries {
            return Err(Refusal::new(format!("query {query} is out of turn: they count from 1, and go only forwards")));
        }
        let text = self.decoder.text()?;
        let mut lexer = Lexer::resume(text, self.offset);
        meter::renew(meter::ALLOWANCE + BYTE_WORK * text.len() as u64);
        while self.state.queries < query {
            let command = if self.state.has_exited { None } else { lexer.expression()? };
            let Some(command) = command else {
                return Err(Refusal::new(format!("it has no query {query}, but {} in all", self.state.queries)));
            };
            meter::spend_each(lexer.offset() - self.offset, BYTE_WORK)?;
            self.state.execute(&command)?;
            self.offset = lexer.offset();
        }
        Ok(Query { terms: &self.state.terms, assertions: &self.state.assertions, state: &self.state, text })
    }

    /// Of the whole text so far, whatever is wrong with its other commands.
    pub fn outline(&self) -> Outline {
        let mut outline = Outline { queries: self.state.queries, modelled_query: None };
        let Some(text) = self.decoder.text().ok().filter(|_| !self.state.has_exited) else { return outline };
        let mut lexer = Lexer::resume(text, self.offset);
        while let Ok(Some(command)) = lexer.expression()
            && command.head() != "exit"
        {
            outline.queries += u64::from(is_query(&command));
            if command.head() == "get-model" && outline.queries > 0 {
                outline.modelled_query.get_or_insert(outline.queries);
            }
        }
        outline
    }
}
