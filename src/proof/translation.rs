//! Terms without quantifiers as literals, exactly as the format has the checker read them.
//!
//! Unlike the solver's own lowering this simplifies nothing, and gives each real `ite` and each
//! division a variable.

use std::sync::Arc;

use super::definitions::Definitions;
use super::literal::Literal;
use super::variable::{Variable, compare};
use crate::algebra::{Fraction, Map, Poly, Rat, Set, Signs, Var, power};
use crate::formula::{Features, Flag, Op, Sort, SortKind, Symbol, TermId, Terms, Walk};
use crate::scheduler::{Step, spend};

/// Above this the format takes a product of two sums as that of their aliases.
const MOST_TERM_PAIRS: usize = 200_000;

/// Whether the format can state the terms: they have no arrays, data types or opaque theories.
pub(crate) fn has_rules_for(terms: &Terms, roots: &[TermId]) -> bool {
    let foreign = terms.reachable_where(roots, |term| terms.features(term).has_any(Features::FOREIGN));
    let has_plain_sort =
        |&term: &TermId| matches!(terms.sorts.kind(terms.sort(term)), None | Some(SortKind::Declared(_)));
    foreign.iter().all(has_plain_sort) && !terms.features_of_all(roots).has_any(Features::OPAQUE)
}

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
    /// The variables that the format knows to be integers.
    pub integers: Set<Var>,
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
            let op = terms.op(term);
            walk.take_operands(term, |operand| match operand {
                Translated::Bool(literal) if matches!(op, Op::Call(_)) => reals.push(self.indicator(literal)),
                Translated::Bool(literal) => bools.push(literal),
                Translated::Real(value) => reals.push(value),
            });
            spend(200 + 60 * (bools.len() + reals.len()))?;
            let translated = match terms.sort(term) {
                Sort::Bool => {
                    let literal = self.boolean(op, bools, &reals)?;
                    self.literals.push(literal.clone());
                    Translated::Bool(literal)
                }
                sort => Translated::Real(self.real(op, sort, &bools, &reals)?),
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
            (Op::Equal, _) => compare(&reals[0], Signs::EQ, &reals[1])?,
            (Op::Call(_), _) => Literal::sign(&self.real(op, Sort::Bool, &[], reals)?.numerator, Signs::GT),
            (Op::Trigger, [body, ..]) => body.clone(),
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

    fn real(&mut self, op: &Op, sort: Sort, bools: &[Literal], reals: &[Fraction]) -> Step<Fraction> {
        Ok(match op {
            Op::Symbol(symbol) => self.variable_of_sort(Variable::Symbol(*symbol), sort),
            Op::Call(function) => self.variable_of_sort(
                Variable::Application { function: function.clone(), arguments: reals.to_vec() },
                sort,
            ),
            Op::Floor if self.is_integer(&reals[0]) => reals[0].clone(),
            Op::Floor => self.variable(Variable::Floor(reals[0].clone())),
            Op::Div | Op::Mod => {
                // The clauses of either are those of the remainder.
                let quotient = self.variable(Variable::Div { dividend: reals[0].clone(), divisor: reals[1].clone() });
                let remainder = self.variable(Variable::Mod { dividend: reals[0].clone(), divisor: reals[1].clone() });
                if *op == Op::Div { quotient } else { remainder }
            }
            &Op::Radical { power, degree } => {
                self.variable(Variable::Radical { radicand: reals[0].clone(), power, degree })
            }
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

    fn is_integer(&self, operand: &Fraction) -> bool {
        operand.denominator.constant_term().is_one()
            && operand.numerator.variables().all(|var| self.integers.contains(&var))
    }

    fn variable(&mut self, variable: Variable) -> Fraction {
        let is_integer = match variable {
            Variable::Floor(_) | Variable::Div { .. } | Variable::Mod { .. } => true,
            Variable::Choice { .. } | Variable::Alias(_) => {
                variable.operands().into_iter().all(|operand| self.is_integer(operand))
            }
            _ => false,
        };
        self.variable_of_sort(variable, if is_integer { Sort::Int } else { Sort::Real })
    }

    fn variable_of_sort(&mut self, variable: Variable, sort: Sort) -> Fraction {
        let var = self.definitions.var(variable);
        if sort == Sort::Int {
            self.integers.insert(var);
        }
        Fraction::variable(var)
    }

    /// A Boolean as a function's argument.
    fn indicator(&mut self, condition: Literal) -> Fraction {
        let [then, otherwise] = [Rat::ONE, Rat::ZERO].map(|value| Fraction::number(&value));
        self.variable(Variable::Choice { condition, then, otherwise })
    }

    fn multiply(&mut self, a: &Fraction, b: &Fraction) -> Step<Fraction> {
        if a.size().min(b.size()) > 1 && a.size() * b.size() > MOST_TERM_PAIRS {
            return self.variable(Variable::Alias(a.clone())).times(&self.variable(Variable::Alias(b.clone())));
        }
        a.times(b)
    }
}
