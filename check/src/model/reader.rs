//! Reads the reply to `get-model`.
//!
//! Its terms are well sorted, and that is why each integer has an integer value.

use crate::algebra::Signs;
use crate::hashing::{Map, Set};
use crate::refusal::{Checked, Refusal};
use crate::script::{Elaborator, Exponent, Op, Query, Signature, Sort, TermId, Terms};
use crate::sexp::{Lexer, Sexp, shown};

#[derive(Default)]
pub(super) struct Model {
    /// Those of the values. They share no constants with the script.
    pub terms: Terms,
    pub constants: Vec<Constant>,
    /// The declared functions, and what the others give outside their domains.
    pub functions: Map<Op, Function>,
}

pub(super) struct Constant {
    /// As a message shows it.
    pub name: String,
    /// Among the script's terms.
    pub constant: TermId,
    pub value: TermId,
}

pub(super) struct Function {
    pub parameters: Vec<TermId>,
    pub body: TermId,
}

impl Model {
    pub fn read(text: &str, query: Query) -> Checked<Self> {
        let mut lexer = Lexer::new(text);
        while matches!(lexer.peek()?.text(), "sat" | "success") {
            lexer.token()?;
        }
        let reply = lexer.expression()?.ok_or_else(|| Refusal::new("there is none; ask with (get-model)"))?;
        let mut model = Self::default();
        let mut signature = query.signature().for_model();
        let mut names = Set::default();
        for entry in entries(&reply)? {
            let shape = "(define-fun NAME (PARAMETER ...) SORT VALUE)";
            let parts @ [head, name, ..] = entry.exactly::<5>(shape)?;
            match head.word() {
                "refine-fun" => model.refine(parts, &mut signature)?,
                "define-fun" if names.insert(name.symbol()?) => model.define(parts, query, &mut signature)?,
                "define-fun" => return Err(name.refusal(format!("{} is defined twice", shown(name.text())))),
                _ => return Err(entry.refusal(format!("expected {shape}"))),
            }
        }
        Ok(model)
    }

    fn define(&mut self, parts: &[Sexp; 5], query: Query, signature: &mut Signature) -> Checked {
        let [_, name, binders, sort, body] = parts;
        // Some solvers list the script's definitions and labels too. Those mean what the script says.
        let Some(declared) = query.declared(name.text()) else { return Ok(()) };
        let name = shown(name.text());
        let result = query.terms.sort(declared.symbol);
        if signature.sorts.resolve(sort)? != *result {
            return Err(sort.refusal(format!("the script declares {name} as {result}")));
        }
        expect_exact(body)?;
        let mut elaborator = Elaborator::new(&mut self.terms, signature);
        let parameters = elaborator.parameters(binders.list("the parameters")?)?;
        if !parameters.iter().map(|&parameter| elaborator.terms().sort(parameter)).eq(&declared.parameters) {
            return Err(binders.refusal(format!("the script declares {name} with other parameters")));
        }
        let body = elaborator.term_of_sort(body, result.clone())?;
        if parameters.is_empty() {
            self.constants.push(Constant { name, constant: declared.symbol, value: body });
        } else {
            self.functions.insert(Op::Apply(declared.symbol), Function { parameters, body });
        }
        Ok(())
    }

    /// The body must be the function's own application, inside `ite`s that set apart arguments outside its domain.
    /// That shows that no other value is changed.
    fn refine(&mut self, parts: &[Sexp; 5], signature: &mut Signature) -> Checked {
        let [_, name, binders, sort, body] = parts;
        expect_exact(body)?;
        let result = signature.sorts.resolve(sort)?;
        let mut elaborator = Elaborator::new(&mut self.terms, signature);
        let parameters = elaborator.parameters(binders.list("the parameters")?)?;
        let call = || [name].into_iter().chain(binders.items.iter().map(|binder| &binder.items[0]));
        let mut rest = body;
        while !rest.items.iter().map(Sexp::as_symbol).eq(call().map(Sexp::as_symbol)) {
            let misfit = || body.refusal(format!("this may change {} where it has a value", shown(name.text())));
            let ("ite", [guard, then, otherwise]) = (rest.head(), rest.arguments()) else { return Err(misfit()) };
            let guard = elaborator.term_of_sort(guard, Sort::Bool)?;
            let is_selector = matches!(elaborator.terms().op(guard), Op::Is(_));
            let (outside, inside) = if is_selector { (otherwise, then) } else { (then, otherwise) };
            let op = if is_selector {
                let selection = elaborator.term(inside)?;
                selector(elaborator.terms(), guard, selection, &result)
            } else {
                partial_operator(elaborator.terms(), name.text(), guard, &parameters, &result)
            };
            let body = elaborator.term_of_sort(outside, result.clone())?;
            let function = Function { parameters: parameters.clone(), body };
            if self.functions.insert(op.ok_or_else(misfit)?, function).is_some() {
                return Err(name.refusal(format!("{} is refined twice", shown(name.text()))));
            }
            rest = inside;
        }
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

/// The operator of a selection with this sort, if the guard is the test for its constructor.
fn selector(terms: &Terms, guard: TermId, selection: TermId, result: &Sort) -> Option<Op> {
    let op @ Op::Field(owner, _) = terms.op(selection) else { return None };
    let is_guarded = *terms.op(guard) == Op::Is(owner.number) && terms.arguments(guard) == terms.arguments(selection);
    (is_guarded && terms.sort(selection) == result).then(|| op.clone())
}

/// The operator with this name and these sorts, if the guard says that the parameters are outside its domain.
fn partial_operator(terms: &Terms, name: &str, guard: TermId, parameters: &[TermId], result: &Sort) -> Option<Op> {
    let compared = |guard, signs, parameter| match (terms.op(guard), terms.arguments(guard)) {
        (op, &[left, right])
            if *op == Op::Compare(signs) && (left == parameter || signs == Signs::EQ && right == parameter) =>
        {
            if let Op::Number(value) = terms.op(if left == parameter { right } else { left }) {
                Some(value)
            } else {
                None
            }
        }
        _ => None,
    };
    let has_sign = |guard, signs, parameter| compared(guard, signs, parameter).is_some_and(|value| value.is_zero());
    let op = match (name, parameters, result, terms.arguments(guard)) {
        _ if parameters.iter().any(|&parameter| terms.sort(parameter) != result) => return None,
        ("/", &[_, divisor], Sort::Real, _) if has_sign(guard, Signs::EQ, divisor) => Op::Divide,
        ("div", &[_, divisor], Sort::Int, _) if has_sign(guard, Signs::EQ, divisor) => Op::Div,
        ("mod", &[_, divisor], Sort::Int, _) if has_sign(guard, Signs::EQ, divisor) => Op::Mod,
        ("sqrt", &[base], Sort::Real, _) if has_sign(guard, Signs::LT, base) => {
            Op::Radical(Exponent { power: 1, degree: 2 })
        }
        ("^", &[base, exponent], Sort::Real, &[first, second])
            if *terms.op(guard) == Op::And && has_sign(first, Signs::LT, base) =>
        {
            let value = compared(second, Signs::EQ, exponent).filter(|value| ***value > 0.into())?;
            Op::Radical(Exponent::size_of(value).ok().filter(|exponent| exponent.degree.is_multiple_of(2))?)
        }
        _ => return None,
    };
    Some(op)
}
