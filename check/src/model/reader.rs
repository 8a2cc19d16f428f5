//! Reads the reply to `get-model`.

use crate::algebra::Signs;
use crate::hashing::Set;
use crate::refusal::{Checked, Refusal};
use crate::script::{Elaborator, Op, Query, Signature, Sort, TermId, Terms};
use crate::sexp::{Lexer, Sexp, shown};

const REFINEMENT: &str = "(refine-fun / ((n Real) (d Real)) Real (ite (= d 0) TERM (/ n d)))";

#[derive(Default)]
pub(super) struct Model {
    /// Those of the values. They share no names with the script.
    pub terms: Terms,
    pub definitions: Vec<Definition>,
    pub refinement: Option<Refinement>,
}

pub(super) struct Definition {
    /// As a message shows it.
    pub name: String,
    /// Among the script's terms.
    pub constant: TermId,
    pub value: TermId,
}

/// What a division by zero gives.
#[derive(Clone, Copy)]
pub(super) struct Refinement {
    pub dividend: TermId,
    /// It has no variable but the dividend.
    pub quotient: TermId,
}

impl Model {
    pub fn read(text: &str, query: Query) -> Checked<Self> {
        let mut lexer = Lexer::new(text);
        while matches!(lexer.peek()?.text(), "sat" | "success") {
            lexer.token()?;
        }
        let reply = lexer.expression()?.ok_or_else(|| Refusal::new("there is none; ask with (get-model)"))?;
        let mut model = Self::default();
        let mut names = Set::default();
        for entry in entries(&reply)? {
            if entry.head() == "refine-fun" {
                model.refine(entry)?;
                continue;
            }
            let shape = "(define-fun NAME () SORT VALUE)";
            let [head, name, parameters, sort, value] = entry.exactly(shape)?;
            if head.word() != "define-fun" {
                return Err(entry.refusal(format!("expected {shape}")));
            }
            if !names.insert(name.symbol()?) {
                return Err(name.refusal(format!("{} is defined twice", shown(name.text()))));
            }
            // Some solvers list the script's definitions and labels too. Those mean what the script says.
            let Some(constant) = query.constant(name.text()) else { continue };
            let declared = query.terms.sort(constant);
            parameters.exactly::<0>("(): a constant has no parameters")?;
            if sort.as_symbol() != Some(&format!("{declared:?}")) {
                return Err(sort.refusal(format!("the script declares {} as {declared:?}", shown(name.text()))));
            }
            expect_exact(value)?;
            let value = Elaborator::new(&mut model.terms, &mut Signature::default()).term_of_sort(value, declared)?;
            model.definitions.push(Definition { name: shown(name.text()), constant, value });
        }
        Ok(model)
    }

    /// Only one shape is taken, which shows that no other division is changed.
    fn refine(&mut self, entry: &Sexp) -> Checked {
        let [_, name, parameters, sort, body] = entry.exactly(REFINEMENT)?;
        if self.refinement.is_some() {
            return Err(entry.refusal("division is refined twice"));
        }
        expect_exact(body)?;
        let mut signature = Signature::default();
        let mut elaborator = Elaborator::new(&mut self.terms, &mut signature);
        let (&[dividend, divisor], Some("/"), Some("Real")) =
            (&elaborator.parameters(&parameters.items)?[..], name.as_symbol(), sort.as_symbol())
        else {
            return Err(entry.refusal(format!("expected {REFINEMENT}")));
        };
        let term = elaborator.term_of_sort(body, Sort::Real);
        let term = term.map_err(|refusal| refusal.within("refine-fun may depend on the dividend alone"))?;
        let Some(quotient) = branch_for_zero(&self.terms, term, dividend, divisor) else {
            let cause = format!("this may change division by a number other than 0; expected {REFINEMENT}");
            return Err(body.refusal(cause));
        };
        if self.terms.reachable(&[quotient], |_| true).contains(&divisor) {
            return Err(body.refusal("a division by zero may depend on the dividend alone"));
        }
        self.refinement = Some(Refinement { dividend, quotient });
        Ok(())
    }
}

fn entries<'a>(reply: &'a Sexp<'a>) -> Checked<&'a [Sexp<'a>]> {
    if !reply.is_list() || reply.head() == "error" {
        let found = if reply.is_list() { "an error".into() } else { shown(reply.text()) };
        return Err(reply.refusal(format!("expected the reply to get-model, not {found}")));
    }
    Ok(if reply.head() == "model" { reply.arguments() } else { &reply.items })
}

fn expect_exact(value: &Sexp) -> Checked {
    let is_cut = |word: &str| word.ends_with('?') && word.trim_start_matches('-').starts_with(char::is_numeric);
    match value.descendants().into_iter().find(|part| is_cut(part.word())) {
        Some(cut) => Err(cut.refusal(format!("{} is cut short; print the model with exact values", shown(cut.text())))),
        None => Ok(()),
    }
}

/// The `TERM` of `(ite (= divisor 0) TERM (/ dividend divisor))`.
fn branch_for_zero(terms: &Terms, body: TermId, dividend: TermId, divisor: TermId) -> Option<TermId> {
    let (Op::Ite, &[condition, by_zero, otherwise]) = (terms.op(body), terms.arguments(body)) else { return None };
    let (Op::Compare(Signs::EQ), &[left, right]) = (terms.op(condition), terms.arguments(condition)) else {
        return None;
    };
    let is_zero = |term| matches!(terms.op(term), Op::Number(value) if value.is_zero());
    let tests_divisor = left == divisor && is_zero(right) || right == divisor && is_zero(left);
    let divides = *terms.op(otherwise) == Op::Divide && terms.arguments(otherwise) == [dividend, divisor];
    (tests_divisor && divides).then_some(by_zero)
}
