//! The walk from the empty clause to all that it rests on. Each derivation is written after its premises,
//! and one that was deferred is worked out on the way.

use std::sync::Arc;

use super::cells::Facts;
use super::sheet::{Name, Sheet, Sources, push, push_exponent};
use crate::algebra::Map;
use crate::formula::Symbol;
use crate::proof::derivation::{Claim, Derivation, Rule};
use crate::proof::identity::{Identity, LeafPower, Product};
use crate::proof::literal::Literal;
use crate::scheduler::{Step, count};

/// Finds a derivation of an unexplained clause.
type Explain<'a> = &'a dyn Fn(&[Literal]) -> Step<Derivation>;

/// A clause in the text.
#[derive(Clone)]
struct Written {
    name: Name,
    /// What it rests on, and has the negation of, beyond the derivation's own literals.
    supposed: Option<Literal>,
}

enum Task {
    Visit(Derivation),
    /// Its premises have been written.
    Write(Derivation),
    /// The first is to share the clause of the second, which has been written.
    Replace(Derivation, Derivation),
}

struct Writer<'a> {
    sheet: Sheet<'a>,
    facts: Facts,
    /// By address. Each derivation is kept alive, so that no other gets its address.
    written: Map<usize, (Derivation, Written)>,
    /// A search meets the same lemma again and again.
    lemmas: Map<Vec<Literal>, Written>,
    identities: Map<usize, (Arc<Identity>, Name)>,
}

/// The section of a certificate for the query with this number. `constants` has the script's names.
pub(crate) fn section(
    query: u64,
    refutation: &Derivation,
    sources: &Sources,
    constants: &Map<Symbol, String>,
    explain: Explain,
) -> Step<String> {
    let mut writer = Writer {
        sheet: Sheet::new(sources, constants),
        facts: Facts::default(),
        written: Map::default(),
        lemmas: Map::default(),
        identities: Map::default(),
    };
    push(&mut writer.sheet.text, format_args!("(query {query})\n"));
    let name = writer.write_all(refutation, explain)?;
    writer.sheet.step("resolve", 'c', &format!(" () {name}"))?;
    count("certificate-bytes", writer.sheet.text.len() as u64);
    Ok(writer.sheet.text)
}

impl Writer<'_> {
    fn written(&self, derivation: &Derivation) -> &Written {
        &self.written[&derivation.address()].1
    }

    fn note(&mut self, derivation: Derivation, written: Written) {
        if is_lemma(derivation.claim()) {
            self.lemmas.insert(derivation.clause().to_vec(), written.clone());
        }
        self.written.insert(derivation.address(), (derivation, written));
    }

    fn write_all(&mut self, root: &Derivation, explain: Explain) -> Step<Name> {
        let mut tasks = vec![Task::Visit(root.clone())];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit(derivation) => self.visit(derivation, explain, &mut tasks)?,
                Task::Write(derivation) => {
                    let written = self.write(derivation.claim())?;
                    self.note(derivation, written);
                }
                Task::Replace(deferred, worked_out) => self.note(deferred, self.written(&worked_out).clone()),
            }
        }
        Ok(self.written(root).name)
    }

    fn visit(&mut self, derivation: Derivation, explain: Explain, tasks: &mut Vec<Task>) -> Step {
        if self.written.contains_key(&derivation.address()) {
            return Ok(());
        }
        let claim = derivation.claim();
        if is_lemma(claim)
            && let Some(written) = self.lemmas.get(&claim.clause).cloned()
        {
            self.written.insert(derivation.address(), (derivation, written));
            return Ok(());
        }
        let worked_out = match &claim.rule {
            Rule::Deferred(method) => method(claim)?,
            Rule::Unexplained => explain(&claim.clause)?,
            _ => {
                tasks.push(Task::Write(derivation.clone()));
                tasks.extend(claim.premises.iter().rev().cloned().map(Task::Visit));
                return Ok(());
            }
        };
        tasks.push(Task::Replace(derivation, worked_out.clone()));
        tasks.push(Task::Visit(worked_out));
        Ok(())
    }

    fn write(&mut self, claim: &Claim) -> Step<Written> {
        let supposed = match &claim.rule {
            Rule::Suppose(literal) => {
                return Ok(Written { name: self.written(&claim.premises[0]).name, supposed: Some(literal.clone()) });
            }
            Rule::Discharge => None,
            _ => claim.premises.iter().find_map(|premise| self.written(premise).supposed.clone()),
        };
        let mut arguments = String::from(" (");
        let denial = supposed.as_ref().map(|literal| !literal);
        for (place, literal) in claim.clause.iter().chain(&denial).enumerate() {
            arguments.push_str(if place == 0 { "" } else { " " });
            self.sheet.literal(literal, &mut arguments)?;
        }
        arguments.push(')');
        let keyword = self.push_rule(claim, &mut arguments)?;
        let name = self.sheet.step(keyword, 'c', &arguments)?;
        Ok(Written { name, supposed })
    }

    /// Appends the rule's arguments, and returns its keyword.
    fn push_rule(&mut self, claim: &Claim, arguments: &mut String) -> Step<&'static str> {
        let sheet = &mut self.sheet;
        let (keyword, text) = match &claim.rule {
            Rule::Resolve | Rule::Discharge => {
                for premise in &claim.premises {
                    push(arguments, format_args!(" {}", self.written(premise).name));
                }
                return Ok("resolve");
            }
            Rule::Assertion(number) => ("assertion", format!(" {number}")),
            Rule::DefineBoolean(gate, number) => {
                ("define", format!(" {} {number}", sheet.subject(&Literal::boolean(*gate))?))
            }
            Rule::DefineReal(var, number) => ("define", format!(" {} {number}", sheet.var(*var)?)),
            Rule::Congruence(a, b) => ("congruence", format!(" {} {}", sheet.var(*a)?, sheet.var(*b)?)),
            Rule::Constant(poly) => ("constant", format!(" {}", sheet.poly(poly)?)),
            Rule::Box(poly) => ("box", format!(" {}", sheet.poly(poly)?)),
            Rule::Integer(poly) => ("integer", format!(" {}", sheet.poly(poly)?)),
            Rule::Sign(identity) => ("sign", format!(" {}", self.identity(identity)?)),
            Rule::Cell(conflict) => ("cell", self.facts.cell(sheet, conflict)?),
            Rule::Resultant(kept) => ("resultant", self.facts.subresultant(sheet, kept)?),
            Rule::Suppose(_) | Rule::Deferred(_) | Rule::Unexplained => unreachable!("it has no step of its own"),
        };
        arguments.push_str(&text);
        Ok(keyword)
    }

    fn identity(&mut self, identity: &Arc<Identity>) -> Step<Name> {
        let address = Arc::as_ptr(identity) as usize;
        if let Some(&(_, name)) = self.identities.get(&address) {
            return Ok(name);
        }
        let mut arguments = String::new();
        for Product { coefficient, powers } in &identity.products {
            push(&mut arguments, format_args!(" ({coefficient}"));
            for &LeafPower { leaf, exponent } in powers {
                push(&mut arguments, format_args!(" {}", self.sheet.poly(&identity.leaves[leaf])?));
                push_exponent(&mut arguments, exponent);
            }
            arguments.push(')');
        }
        let name = self.sheet.step("identity", 'i', &arguments)?;
        self.identities.insert(address, (identity.clone(), name));
        Ok(name)
    }
}

/// Whether it holds by itself, so that its clause is all that matters.
fn is_lemma(claim: &Claim) -> bool {
    claim.premises.is_empty()
}
