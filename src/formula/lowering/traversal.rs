//! The walk over the terms, children first, and the way back from an assignment to a model.

use super::cases::{Cases, as_unconditional, negated, size, unconditional};
use super::state::{Lowering, Unknown};
use crate::algebra::{Fraction, Rat, Var, power};
use crate::formula::{Assignment, Formula, Model, Op, Sort, TermId, Terms, Value, Walk};
use crate::scheduler::{Step, spend};

/// A longer sum that is used twice gets a name, or it would be copied over and over. The bound is
/// high, as a name is one more dimension to search.
const LONGEST_SHARED_SUM: usize = 5_000;

#[derive(Clone)]
enum Lowered {
    Bool(Formula),
    Real(Cases),
}

/// The lowered arguments of a term by sort, each list in their order.
#[derive(Default)]
struct Operands {
    bools: Vec<Formula>,
    reals: Vec<Cases>,
}

impl Operands {
    fn push(&mut self, operand: Lowered) {
        match operand {
            Lowered::Bool(formula) => self.bools.push(formula),
            Lowered::Real(cases) => self.reals.push(cases),
        }
    }

    fn count(&self) -> usize {
        self.bools.len() + self.reals.len()
    }
}

impl Lowering {
    /// The formulas of Boolean terms.
    pub fn lower(&mut self, terms: &Terms, roots: &[TermId]) -> Step<Vec<Formula>> {
        let formula = |lowered| match lowered {
            Lowered::Bool(formula) => formula,
            Lowered::Real(_) => unreachable!("a root is Boolean"),
        };
        Ok(self.lower_any(terms, roots)?.into_iter().map(formula).collect())
    }

    /// The value of a real term, if it has one case and needs no fresh variable.
    pub fn lower_plain_real(&mut self, terms: &Terms, root: TermId) -> Step<Option<Fraction>> {
        match self.lower_any(terms, &[root])?.pop() {
            Some(Lowered::Real(cases)) if self.definitions.is_empty() && self.local_roots.is_empty() => {
                Ok(as_unconditional(&cases).cloned())
            }
            _ => Ok(None),
        }
    }

    fn lower_any(&mut self, terms: &Terms, roots: &[TermId]) -> Step<Vec<Lowered>> {
        let reachable = terms.reachable(roots);
        let mut walk = Walk::new(terms, roots, &reachable, |op| matches!(op, Op::Add | Op::And | Op::Or));
        for term in reachable {
            if walk.is_flattened(term) {
                continue;
            }
            let mut operands = Operands::default();
            walk.take_operands(term, |operand| operands.push(operand));
            spend(200 + 60 * operands.count())?;
            self.may_name = !self.is_exact && !terms.has_bound_symbol(term);
            let lowered = match terms.sort(term) {
                Sort::Bool => Lowered::Bool(self.boolean(terms, term, operands)?),
                _ => {
                    let cases = self.real(terms, term, operands)?;
                    let needs_name = self.may_name && walk.is_shared(term) && size(&cases) > LONGEST_SHARED_SUM;
                    Lowered::Real(if needs_name { self.name(&cases)? } else { cases })
                }
            };
            walk.finish(term, lowered);
        }
        Ok(roots.iter().map(|&root| walk.result(root).clone()).collect())
    }

    fn boolean(&mut self, terms: &Terms, term: TermId, Operands { bools, reals }: Operands) -> Step<Formula> {
        Ok(match terms.op(term) {
            Op::Compare(signs) => self.compare(term, &reals[0], &reals[1], *signs)?,
            Op::Not => !bools[0],
            Op::And => self.formulas.and(bools),
            Op::Or => self.formulas.or(bools),
            Op::Xor => self.formulas.xor(bools[0], bools[1]),
            Op::Ite => self.formulas.ite(bools[0], bools[1], bools[2]),
            Op::Exists => self.exists(terms, term, &bools, &reals)?,
            _ => match self.unknown(terms, term) {
                Unknown::Bool(flag) => self.formulas.flag(flag),
                Unknown::Real(_) => unreachable!("the sort is Bool"),
            },
        })
    }

    /// The last of `bools` is the body. All the other operands are the bound symbols.
    fn exists(&mut self, terms: &Terms, quantifier: TermId, bools: &[Formula], reals: &[Cases]) -> Step<Formula> {
        let (&(mut body), flags) = bools.split_last().expect("a quantifier has a body");
        let symbols = terms.arguments(quantifier).iter().filter(|&&symbol| terms.sort(symbol) == Sort::Bool);
        for (&flag, &symbol) in flags.iter().zip(symbols) {
            body = self.expand_boolean(terms, symbol, flag, body)?;
        }
        let variables: Vec<Var> = reals.iter().filter_map(|cases| cases[0].value.numerator.main_variable()).collect();
        Ok(self.formulas.exists(&variables, body))
    }

    fn real(&mut self, terms: &Terms, term: TermId, Operands { bools, reals }: Operands) -> Step<Cases> {
        match terms.op(term) {
            Op::Number(value) | Op::Numeral(value) => Ok(unconditional(Fraction::number(value))),
            Op::Root(poly, index) => self.root(poly, *index as usize),
            Op::Negate => Ok(negated(&reals[0])),
            Op::Add => self.sum(&reals),
            Op::Multiply => self.product(&reals),
            Op::Power(exponent) => {
                let one = unconditional(Fraction::number(&Rat::ONE));
                power(one, &reals[0], *exponent, |a, b| self.multiply(a, b))
            }
            Op::Divide => self.divide(&reals[0], &reals[1]),
            Op::Radical { power, degree } => self.radical(&reals[0], *power, *degree),
            Op::ToReal => Ok(reals[0].clone()),
            Op::Ite => self.ite(bools[0], &reals[0], &reals[1]),
            _ => match self.unknown(terms, term) {
                Unknown::Real(var) => Ok(unconditional(Fraction::variable(var))),
                Unknown::Bool(_) => unreachable!("the sort is Real"),
            },
        }
    }

    /// The model of the terms that an assignment to their formulas stands for.
    pub fn model(&self, assignment: &Assignment) -> Step<Model> {
        let value = |unknown: &Unknown| match *unknown {
            Unknown::Real(var) => Value::Real(assignment.point.value(var).clone()),
            Unknown::Bool(flag) => Value::Bool(assignment.true_flags.contains(&flag)),
        };
        let mut model = Model::new(self.symbols.iter().map(|(symbol, unknown)| (*symbol, value(unknown))).collect());
        self.complete_partial_functions(&mut model, assignment)?;
        Ok(model)
    }
}
