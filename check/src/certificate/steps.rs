//! The steps of a section: which kind each is, and what its rule is given.

use super::names::{BOOLEAN, CLAUSE, IDENTITY, NamedPoly, Names, POLY, REAL};
use super::reader::{Reader, expected};
use super::section::Section;
use super::{cell, definitions, facts};
use crate::algebra::{Poly, Var};
use crate::meter;
use crate::refusal::{Checked, Refusal};
use crate::rules::cell::CellStep;
use crate::rules::define::Boolean;
use crate::rules::sign::Identity;
use crate::rules::{self, assertion, boxes, congruence, constant, define, resolve, resultant, sign};
use crate::sexp::shown;
use crate::store::{Assumptions, ClauseId, Literal};

/// The work of reading a short step. Spending it lets an interrupt be seen in a long run of them.
const STEP_COST: u64 = 200;

/// A rule with its arguments.
enum Rule<'a> {
    Assertion(usize),
    DefineBoolean(&'a Boolean, usize),
    DefineReal(Var, usize),
    Congruence(Var, Var),
    Constant(&'a NamedPoly),
    Resolve(&'a [ClauseId]),
    Sign(&'a Identity),
    Box(&'a NamedPoly),
    Cell(CellStep),
    Resultant(Var, [&'a Poly; 2]),
}

/// Checks the steps up to the next section or the closing parenthesis. The last must give the empty clause.
pub(crate) fn check_steps(section: &mut Section, reader: &mut Reader) -> Checked {
    let mut is_refuted = false;
    while !reader.is_at_close() && !reader.is_at_list("query") {
        let offset = reader.offset();
        let clause_count = section.names.clauses.count();
        let head = reader.open().and_then(|()| reader.word("a step"));
        let head = head.map_err(|refusal| refusal.within(reader.place(offset)))?;
        let name = reader.peek_word();
        step(head, section, reader).map_err(|refusal| {
            let title = format!("{} {}", shown(head), shown(name));
            refusal.within(title.trim_end()).within(reader.place(offset))
        })?;
        is_refuted = section.names.clauses.count() > clause_count && section.clause.is_empty();
    }
    if !is_refuted {
        let refusal = Refusal::new("the last step of the section does not give the empty clause");
        return Err(refusal.within(reader.place(reader.offset())));
    }
    Ok(())
}

fn step(head: &str, section: &mut Section, reader: &mut Reader) -> Checked {
    meter::renew(meter::ALLOWANCE);
    meter::spend(STEP_COST)?;
    match head {
        "resolve" | "assertion" | "define" | "congruence" | "constant" | "sign" | "box" | "cell" | "resultant" => {
            CLAUSE.read_new(section.names.clauses.count(), reader)?;
            derive(head, section, reader)?;
            section.names.clauses.push(&section.clause);
        }
        "poly" => {
            POLY.read_new(section.names.polys.len(), reader)?;
            let poly = definitions::poly(section, reader)?;
            section.names.polys.push(poly);
        }
        "real" | "choice" | "quotient" | "alias" | "sqrt" | "algebraic" => {
            REAL.read_new(section.names.reals.len(), reader)?;
            let var = definitions::real(head, section, reader)?;
            section.names.reals.push(var);
        }
        "bool" | "and" | "ite" | "beside" => {
            BOOLEAN.read_new(section.names.booleans.len(), reader)?;
            let boolean = definitions::boolean(head, section, reader)?;
            section.names.booleans.push(boolean);
        }
        "identity" => {
            IDENTITY.read_new(section.names.identities.len(), reader)?;
            let identity = facts::identity(section, reader)?;
            section.names.identities.push(identity);
        }
        "factors" => facts::factors(section, reader)?,
        "psc" => facts::psc(section, reader)?,
        _ => return Err(Refusal::new("there is no such step")),
    }
    reader.close()
}

/// Reads a clause into the section, and checks that its rule proves it.
fn derive(head: &str, section: &mut Section, reader: &mut Reader) -> Checked {
    let Section { translation, store, names, facts, assumptions, clause, hints, .. } = section;
    clause.clear();
    reader.open()?;
    while !reader.is_at_close() {
        clause.push(names.literal(reader)?);
    }
    reader.close()?;
    let rule = read_rule(head, names, hints, reader)?;
    if !assume_negation(clause, assumptions) {
        return Ok(());
    }
    match rule {
        Rule::Assertion(number) => assertion::check(number, translation, store, assumptions),
        Rule::DefineBoolean(boolean, number) => define::check_boolean(boolean, number, assumptions),
        Rule::DefineReal(var, number) => define::check_real(var, number, store, assumptions),
        Rule::Congruence(x, y) => congruence::check(x, y, store, assumptions),
        Rule::Constant(named) => constant::check(&named.poly, assumptions.signs(named.sign), store),
        Rule::Resolve(hints) => resolve::check(hints, &names.clauses, assumptions),
        Rule::Sign(identity) => sign::check(identity, assumptions),
        Rule::Box(named) => boxes::check(&named.poly, assumptions.signs(named.sign), store, assumptions),
        Rule::Cell(step) => rules::cell::check(&step, &cell::assumed(store, assumptions), facts),
        Rule::Resultant(var, pair) => resultant::check(var, pair, &cell::assumed(store, assumptions), facts),
    }
}

/// Gives `false` if the negation leaves something with no value, so that the clause is a tautology.
fn assume_negation(clause: &[Literal], assumptions: &mut Assumptions) -> bool {
    assumptions.clear();
    for &literal in clause {
        if assumptions.is_true(literal) {
            return false;
        }
        assumptions.assume(!literal);
    }
    true
}

fn read_rule<'a>(head: &str, names: &'a Names, hints: &'a mut Vec<ClauseId>, reader: &mut Reader) -> Checked<Rule<'a>> {
    const CLAUSE_NUMBER: &str = "the number of a definition's clause";
    Ok(match head {
        "resolve" => {
            hints.clear();
            while !reader.is_at_close() {
                hints.push(names.clause(reader)?);
            }
            Rule::Resolve(hints)
        }
        "assertion" => Rule::Assertion(reader.count("the number of an assertion")?),
        "define" if reader.peek_word().starts_with('b') => {
            Rule::DefineBoolean(names.boolean(reader)?, reader.count(CLAUSE_NUMBER)?)
        }
        "define" => Rule::DefineReal(names.real(reader)?, reader.count(CLAUSE_NUMBER)?),
        "congruence" => Rule::Congruence(names.real(reader)?, names.real(reader)?),
        "constant" => Rule::Constant(names.poly(reader)?),
        "sign" => Rule::Sign(names.identity(reader)?),
        "box" => Rule::Box(names.poly(reader)?),
        "cell" => Rule::Cell(cell::read(names, reader)?),
        "resultant" => Rule::Resultant(names.real(reader)?, [&names.poly(reader)?.poly, &names.poly(reader)?.poly]),
        _ => return Err(expected("a rule", head)),
    })
}
