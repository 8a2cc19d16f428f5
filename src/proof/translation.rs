//! Terms without quantifiers as literals, exactly as the format has the checker read them.
//!
//! Unlike the solver's own lowering this simplifies nothing, and gives each real `ite` and each
//! division a variable.

use std::sync::Arc;

use super::definitions::{Definitions, Variable, compare};
use super::literal::Literal;
use crate::algebra::{Map, Poly, Rat, Var};
use crate::formula::{Flag, Fraction, Op, Sort, Symbol, TermId, Terms, Walk, power};
use crate::scheduler::{Step, spend};

/// Above this the format takes a product of two sums as that of their aliases.
const MOST_TERM_PAIRS: usize = 200_000;

#[derive(Clone)]
enum Translated {
    Bool(Literal),
    Real(Fraction),
}

#[derive(Default)]
pub(super) struct Translation {
    pub definitions: Definitions,
    /// The symbol of each flag.
    pub flags: Vec<Symbol>,
    /// The literals of all Boolean terms, children first.
    pub literals: Vec<Literal>,
    known_flags: Map<Symbol, Flag>,
}

impl Translation {
    pub fn translate(&mut self, terms: &Terms, roots: &[TermId]) -> Step<Vec<Literal>> {
        let reachable = terms.reachable(roots);
        let mut walk = Walk::new(terms, roots, &reachable, |op| *op == Op::Add);
        for term in reachable {
            if walk.is_flattened(term) {
                continue;
            }
            let mut bools = Vec::new();
            let mut reals = Vec::new();
            walk.take_operands(term, |operand| match operand {
                Translated::Bool(literal) => bools.push(literal),
                Translated::Real(value) => reals.push(value),
            });
            spend(200 + 60 * (bools.len() + reals.len()))?;
            let translated = match terms.sort(term) {
                Sort::Bool => {
                    let literal = self.boolean(terms.op(term), bools, &reals)?;
                    self.literals.push(literal.clone());
                    Translated::Bool(literal)
                }
                _ => Translated::Real(self.real(terms.op(term), &bools, &reals)?),
            };
            walk.finish(term, translated);
        }
        let literal = |&root: &TermId| match walk.result(root) {
            Translated::Bool(literal) => literal.clone(),
            Translated::Real(_) => unreachable!("a root is Boolean"),
        };
        Ok(roots.iter().map(literal).collect())
    }

    fn boolean(&mut self, op: &Op, bools: Vec<Literal>, reals: &[Fraction]) -> Step<Literal> {
        Ok(match (op, &bools[..]) {
            (Op::Compare(signs), _) => compare(&reals[0], *signs, &reals[1])?,
            (Op::Not, [operand]) => !operand,
            (Op::And, _) => self.definitions.and(bools),
            (Op::Or, _) => self.definitions.or(bools),
            (Op::Xor, [left, right]) => self.definitions.ite([left.clone(), !right, right.clone()]),
            (Op::Ite, [condition, then, otherwise]) => {
                self.definitions.ite([condition, then, otherwise].map(Literal::clone))
            }
            (Op::Symbol(symbol), _) => {
                let flag = *self.known_flags.entry(*symbol).or_insert_with(|| {
                    self.flags.push(*symbol);
                    Flag(self.flags.len() as u32 - 1)
                });
                self.definitions.flag(flag)
            }
            _ => unreachable!("the term is Boolean, and has no quantifier"),
        })
    }

    fn real(&self, op: &Op, bools: &[Literal], reals: &[Fraction]) -> Step<Fraction> {
        Ok(match op {
            Op::Symbol(symbol) => self.variable(Variable::Symbol(*symbol)),
            Op::Number(value) | Op::Numeral(value) => Fraction::number(value),
            Op::ToReal => reals[0].clone(),
            Op::Root(poly, index) => {
                let poly = Arc::new(Poly::from_dense(poly, Var(0)).normalized().to_dense());
                self.variable(Variable::Algebraic { poly, index: *index })
            }
            Op::Negate => reals[0].negated(),
            Op::Add => Fraction::sum(&reals.iter().collect::<Vec<_>>())?,
            Op::Multiply => {
                let one = Fraction::number(&Rat::ONE);
                let (first, rest) = reals.split_first().unwrap_or((&one, &[]));
                rest.iter().try_fold(first.clone(), |product, factor| self.multiply(&product, factor))?
            }
            Op::Power(exponent) => {
                power(Fraction::number(&Rat::ONE), &reals[0], *exponent, |a, b| self.multiply(a, b))?
            }
            Op::Divide if reals[1].as_number().is_some_and(|divisor| !divisor.is_zero()) => {
                reals[0].times(&reals[1].reciprocal())?
            }
            Op::Divide => self.variable(Variable::Quotient { dividend: reals[0].clone(), divisor: reals[1].clone() }),
            Op::Ite => {
                let condition = bools[0].clone();
                self.variable(Variable::Choice { condition, then: reals[0].clone(), otherwise: reals[1].clone() })
            }
            _ => unreachable!("the term is real"),
        })
    }

    fn variable(&self, variable: Variable) -> Fraction {
        Fraction::variable(self.definitions.var(variable))
    }

    fn multiply(&self, a: &Fraction, b: &Fraction) -> Step<Fraction> {
        if a.size().min(b.size()) > 1 && a.size() * b.size() > MOST_TERM_PAIRS {
            return self.variable(Variable::Alias(a.clone())).times(&self.variable(Variable::Alias(b.clone())));
        }
        a.times(b)
    }
}
