//! From terms to formulas over polynomials.
//!
//! A real term becomes a list of cases, each a guard and a quotient of polynomials, so `ite` and
//! division cost no variable. Where cases or products would multiply out of hand, a part is named
//! by a fresh variable instead.
//!
//! # Doubts
//!
//! `t / 0` is an unknown function of `t`. Where no variable can stand for it, as under a quantifier,
//! the case is *doubtful*, and so is every case computed from it, a quotient by it included. A
//! doubtful value thus chooses only among doubtful cases. Each comparison of one becomes a new flag,
//! a *doubt*, which stands for the comparison's true value.
//!
//! That value varies with the bound symbols in the comparison, while the graph takes a flag for a
//! constant, and makes `d or not d` true. So this must always hold: **between two quantifier nodes,
//! all occurrences of a doubt have the same meaning.**
//!
//! - A shared subterm, or a guard that is copied to several cases, repeats one comparison at the
//!   same values.
//! - A real quantifier is a node that no connective looks into, and doubts are gone before any
//!   quantifier is moved or eliminated.
//! - A bound Boolean leaves no node: two copies of the body come to stand side by side. Each copy
//!   gets new doubts for the comparisons that mention the Boolean. Neither may keep the old ones,
//!   as a definition that is applied to itself has the same comparison under another binder too.
//!
//! Then, for each choice of the function, the formula with its doubts read so is equivalent to the
//! term. With each occurrence counted in the formula's favour it can only get truer, so `unsat`
//! holds for every choice; counted against it, only falser. And with each doubt replaced by its
//! comparison at `t / 0 = 0`, it is equivalent to the term for that choice, which is all `sat` needs.

use smallvec::{SmallVec, smallvec};

use super::fraction::power;
use super::{Assignment, Flag, Formula, Formulas, Fraction, Model, Op, Sort, Symbol, TermId, Terms, Value};
use crate::algebra::{Dense, Map, Poly, Rat, Real, Sign, Signs, Var};
use crate::scheduler::{Step, spend};

const MOST_CASES: usize = 8;
const MOST_TERM_PAIRS: usize = 200_000;
/// A longer sum that is used twice would be copied over and over.
const LONGEST_SHARED_SUM: usize = 5_000;

/// What a symbol became.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unknown {
    Real(Var),
    Bool(Flag),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Case {
    guard: Formula,
    value: Fraction,
    /// The value rests on a division by zero that no variable can stand for; it was taken as zero.
    doubtful: bool,
}

/// Exactly one guard holds, and that case's denominator is not zero.
type Cases = SmallVec<[Case; 1]>;

fn certain(value: Fraction) -> Cases {
    smallvec![Case { guard: Formula::TRUE, value, doubtful: false }]
}

#[derive(Clone)]
enum Lowered {
    Bool(Formula),
    Real(Cases),
}

struct Division {
    numerator: Cases,
    by_zero: Formula,
    result: Var,
}

/// A comparison of a doubtful value.
#[derive(Clone)]
struct Doubt {
    comparison: TermId,
    /// With `t / 0 = 0`, the comparison says that the sign of this is one of `signs`.
    difference: Fraction,
    signs: Signs,
}

#[derive(Default)]
pub(crate) struct Lowering {
    pub formulas: Formulas,
    /// What must hold of the fresh variables.
    pub definitions: Vec<Formula>,
    /// Whether results must be equivalent to their terms, and so have no fresh variables.
    pub exact: bool,
    symbols: Map<Symbol, Unknown>,
    divisions: Vec<Division>,
    doubts: Map<Formula, Doubt>,
    variables: u32,
    flags: u32,
    /// Whether the term at hand may use fresh variables.
    may_name: bool,
}

impl Lowering {
    pub fn exact() -> Self {
        Self { exact: true, ..Self::default() }
    }

    pub fn fresh_variable(&mut self) -> Var {
        self.variables += 1;
        Var(self.variables - 1)
    }

    fn fresh_flag(&mut self) -> Flag {
        self.flags += 1;
        Flag(self.flags - 1)
    }

    /// Variables are numbered in the order their symbols are first met.
    pub fn unknown(&mut self, terms: &Terms, term: TermId) -> Unknown {
        let symbol = terms.as_symbol(term).expect("the term is a symbol");
        if let Some(&known) = self.symbols.get(&symbol) {
            return known;
        }
        let unknown = if terms.sort(term) == Sort::Real {
            Unknown::Real(self.fresh_variable())
        } else {
            Unknown::Bool(self.fresh_flag())
        };
        self.symbols.insert(symbol, unknown);
        unknown
    }

    /// The formulas of Boolean terms.
    pub fn lower(&mut self, terms: &Terms, roots: &[TermId]) -> Step<Vec<Formula>> {
        let formula =
            |lowered| if let Lowered::Bool(formula) = lowered { formula } else { unreachable!("a root is Boolean") };
        Ok(self.lower_any(terms, roots)?.into_iter().map(formula).collect())
    }

    /// The value of a real term, if it has one case and needs no fresh variable.
    pub fn lower_plain_real(&mut self, terms: &Terms, root: TermId) -> Step<Option<Fraction>> {
        let Some(Lowered::Real(cases)) = self.lower_any(terms, &[root])?.pop() else { return Ok(None) };
        Ok((cases.len() == 1 && !cases[0].doubtful && self.definitions.is_empty()).then(|| cases[0].value.clone()))
    }

    fn lower_any(&mut self, terms: &Terms, roots: &[TermId]) -> Step<Vec<Lowered>> {
        let order = terms.reachable(roots);
        let mut users: Map<TermId, (u32, TermId)> = roots.iter().map(|&root| (root, (2, root))).collect();
        for &term in &order {
            terms.arguments(term).iter().for_each(|&argument| users.entry(argument).or_insert((0, term)).0 += 1);
        }
        // A nest of one associative operator is done in one go, which keeps the work linear.
        let is_inner = |term: TermId| {
            let (uses, user) = users[&term];
            uses == 1 && matches!(terms.op(term), Op::Add | Op::And | Op::Or) && terms.op(user) == terms.op(term)
        };
        let mut done: Map<TermId, Lowered> = Map::default();
        for &term in order.iter().filter(|&&term| !is_inner(term)) {
            let (mut operands, mut pending) =
                (Vec::new(), terms.arguments(term).iter().rev().copied().collect::<Vec<_>>());
            while let Some(operand) = pending.pop() {
                if is_inner(operand) {
                    pending.extend(terms.arguments(operand).iter().rev());
                } else if users[&operand].0 == 1 {
                    operands.extend(done.remove(&operand));
                } else {
                    operands.push(done[&operand].clone());
                }
            }
            spend(200 + 60 * operands.len())?;
            self.may_name = !self.exact && !terms.has_bound_symbol(term);
            let lowered = match self.apply(terms, term, operands)? {
                Lowered::Real(cases) if self.may_name && users[&term].0 > 1 && size(&cases) > LONGEST_SHARED_SUM => {
                    Lowered::Real(self.name(&cases)?)
                }
                other => other,
            };
            done.insert(term, lowered);
        }
        Ok(roots.iter().map(|root| done[root].clone()).collect())
    }

    fn apply(&mut self, terms: &Terms, term: TermId, operands: Vec<Lowered>) -> Step<Lowered> {
        let (mut bools, mut reals) = (Vec::new(), Vec::new());
        for operand in operands {
            match operand {
                Lowered::Bool(formula) => bools.push(formula),
                Lowered::Real(cases) => reals.push(cases),
            }
        }
        if terms.sort(term) == Sort::Real {
            return self.real(terms, term, &bools, reals).map(Lowered::Real);
        }
        Ok(Lowered::Bool(match terms.op(term) {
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
        }))
    }

    /// The last of `bools` is the body. A bound Boolean is tried both ways.
    fn exists(&mut self, terms: &Terms, quantifier: TermId, bools: &[Formula], reals: &[Cases]) -> Step<Formula> {
        let (&(mut body), flags) = bools.split_last().expect("a quantifier has a body");
        let symbols = terms.arguments(quantifier).iter().filter(|&&symbol| terms.sort(symbol) == Sort::Bool);
        for (&flag, &symbol) in flags.iter().zip(symbols) {
            let varying = self.doubts_that_mention(terms, symbol, body)?;
            let mut copies = Vec::new();
            for value in [Formula::TRUE, Formula::FALSE] {
                let mut images = Map::from_iter([(flag, value)]);
                for &doubt in &varying {
                    images.insert(doubt, self.new_doubt(self.doubts[&doubt].clone()));
                }
                copies.push(self.formulas.replace(body, &images)?);
            }
            body = self.formulas.or(copies);
        }
        let variables: Vec<Var> = reals.iter().filter_map(|cases| cases[0].value.numerator.main_variable()).collect();
        Ok(self.formulas.exists(&variables, body))
    }

    /// The doubts in `body` whose comparisons have `symbol` in them.
    fn doubts_that_mention(&self, terms: &Terms, symbol: TermId, body: Formula) -> Step<Vec<Formula>> {
        let mut found = Vec::new();
        if !self.has_doubts() {
            return Ok(found);
        }
        for node in self.formulas.reachable(&[body]) {
            let Some(doubt) = self.doubts.get(&node) else { continue };
            let subterms = terms.reachable(&[doubt.comparison]);
            spend(60 * subterms.len())?;
            if subterms.contains(&symbol) {
                found.push(node);
            }
        }
        Ok(found)
    }

    fn new_doubt(&mut self, doubt: Doubt) -> Formula {
        let flag = self.fresh_flag();
        let node = self.formulas.flag(flag);
        self.doubts.insert(node, doubt);
        node
    }

    fn real(&mut self, terms: &Terms, term: TermId, bools: &[Formula], reals: Vec<Cases>) -> Step<Cases> {
        let one = || certain(Fraction::number(&Rat::ONE));
        match terms.op(term) {
            Op::Number(value) => Ok(certain(Fraction::number(value))),
            Op::Root(poly, index) => self.root(poly, *index as usize),
            Op::Negate => Ok(reals[0].iter().map(|case| Case { value: case.value.negated(), ..*case }).collect()),
            Op::Add => {
                let (plain, split): (Vec<&Cases>, Vec<&Cases>) =
                    reals.iter().partition(|cases| cases.len() == 1 && !cases[0].doubtful);
                let sum = certain(Fraction::sum(&plain.iter().map(|cases| &cases[0].value).collect::<Vec<_>>())?);
                split.into_iter().try_fold(sum, |sum, cases| self.combine(&sum, cases, |a, b| Fraction::sum(&[a, b])))
            }
            Op::Multiply => {
                reals[1..].iter().try_fold(reals[0].clone(), |product, cases| self.multiply(&product, cases))
            }
            Op::Power(exponent) => power(one(), &reals[0], *exponent, |a, b| self.multiply(a, b)),
            Op::Divide => self.divide(&reals[0], &reals[1]),
            Op::Ite => {
                let mut cases = self.guarded(bools[0], &reals[0]);
                cases.extend(self.guarded(!bools[0], &reals[1]));
                if self.may_name && cases.len() > MOST_CASES / 2 { self.name(&cases) } else { Ok(cases) }
            }
            _ => match self.unknown(terms, term) {
                Unknown::Real(var) => Ok(certain(Fraction::variable(var))),
                Unknown::Bool(_) => unreachable!("the sort is Real"),
            },
        }
    }

    fn guarded(&mut self, guard: Formula, cases: &Cases) -> Cases {
        let narrowed = cases.iter().map(|case| Case { guard: self.formulas.and([guard, case.guard]), ..case.clone() });
        narrowed.filter(|case| case.guard != Formula::FALSE).collect()
    }

    fn root(&mut self, poly: &Dense, index: usize) -> Step<Cases> {
        let (roots, var) = (Real::roots_of(poly)?, self.fresh_variable());
        let low = Real::between(roots[..index].last(), Some(&roots[index]))?;
        let high = Real::between(Some(&roots[index]), roots.get(index + 1))?;
        let parts = [
            (Poly::from_dense(poly, var), Signs::EQ),
            (Poly::offset(var, &low), Signs::GT),
            (Poly::offset(var, &high), Signs::LT),
        ];
        self.definitions.extend(parts.map(|(poly, signs)| self.formulas.atom(&poly, signs)));
        Ok(certain(Fraction::variable(var)))
    }

    /// A variable that equals the value. Some guard holds and its denominator is not zero, so the
    /// definition can always be met, and asks nothing of the other variables.
    fn name(&mut self, cases: &Cases) -> Step<Cases> {
        if cases.len() == 1 && cases[0].value.size() <= 1 {
            return Ok(cases.clone());
        }
        let name = Fraction::variable(self.fresh_variable());
        for case in cases {
            let difference = Fraction::sum(&[&name, &case.value.negated()])?;
            let equal = self.formulas.atom(&difference.numerator, Signs::EQ);
            self.definitions.push(self.formulas.or([!case.guard, equal]));
        }
        Ok(certain(name))
    }

    fn multiply(&mut self, a: &Cases, b: &Cases) -> Step<Cases> {
        if self.may_name && size(a).min(size(b)) > 1 && size(a) * size(b) > MOST_TERM_PAIRS {
            let named = self.name(a)?;
            let other = if a == b { named.clone() } else { self.name(b)? };
            return self.combine(&named, &other, Fraction::times);
        }
        self.combine(a, b, Fraction::times)
    }

    fn combine(
        &mut self,
        a: &Cases,
        b: &Cases,
        operation: impl Fn(&Fraction, &Fraction) -> Step<Fraction>,
    ) -> Step<Cases> {
        if self.may_name && a.len() * b.len() > MOST_CASES {
            let (longer, shorter) = if a.len() >= b.len() { (a, b) } else { (b, a) };
            let named = self.name(longer)?;
            return self.combine(&named, shorter, operation);
        }
        let mut cases = Cases::new();
        for (x, y) in a.iter().flat_map(|x| b.iter().map(move |y| (x, y))) {
            spend(100)?;
            let guard = if y.guard == Formula::TRUE { x.guard } else { self.formulas.and([x.guard, y.guard]) };
            if guard != Formula::FALSE {
                cases.push(Case { guard, value: operation(&x.value, &y.value)?, doubtful: x.doubtful || y.doubtful });
            }
        }
        Ok(cases)
    }

    fn divide(&mut self, numerator: &Cases, denominator: &Cases) -> Step<Cases> {
        let (mut reciprocal, mut zeros) = (Cases::new(), Vec::new());
        for case in denominator {
            let zero = self.formulas.atom(&case.value.numerator, Signs::EQ);
            zeros.push(self.formulas.and([case.guard, zero]));
            if zero != Formula::TRUE {
                reciprocal.push(Case {
                    guard: self.formulas.and([case.guard, !zero]),
                    value: case.value.reciprocal(),
                    ..*case
                });
            }
        }
        let by_zero = self.formulas.or(zeros);
        let quotients = self.combine(numerator, &reciprocal, Fraction::times)?;
        let mut cases = self.guarded(!by_zero, &quotients);
        if by_zero != Formula::FALSE {
            let value = if self.may_name {
                Fraction::variable(self.result_at_zero(numerator, by_zero)?)
            } else {
                Fraction::number(&Rat::ZERO)
            };
            cases.push(Case { guard: by_zero, value, doubtful: !self.may_name });
        }
        Ok(cases)
    }

    /// `t / 0` is some number that depends on the value of `t` alone.
    fn result_at_zero(&mut self, numerator: &Cases, by_zero: Formula) -> Step<Var> {
        let result = self.fresh_variable();
        for index in 0..self.divisions.len() {
            let Division { numerator: ref other, by_zero: other_by_zero, result: other_result } = self.divisions[index];
            let same_numerator = self.are_equal(numerator, &other.clone())?;
            let same_result = self.formulas.atom(&(&Poly::variable(result) - &Poly::variable(other_result)), Signs::EQ);
            self.definitions.push(self.formulas.or([!by_zero, !other_by_zero, !same_numerator, same_result]));
        }
        self.divisions.push(Division { numerator: numerator.clone(), by_zero, result });
        Ok(result)
    }

    fn difference(&mut self, a: &Cases, b: &Cases) -> Step<Cases> {
        let negated = b.iter().map(|case| Case { value: case.value.negated(), ..*case }).collect();
        self.combine(a, &negated, |a, b| Fraction::sum(&[a, b]))
    }

    fn compare(&mut self, comparison: TermId, a: &Cases, b: &Cases, signs: Signs) -> Step<Formula> {
        let mut ways = Vec::new();
        for Case { guard, value, doubtful } in self.difference(a, b)? {
            let holds = if doubtful {
                self.new_doubt(Doubt { comparison, difference: value, signs })
            } else {
                has_sign(&mut self.formulas, &value, signs)
            };
            ways.push(if guard == Formula::TRUE { holds } else { self.formulas.and([guard, holds]) });
        }
        Ok(if let [only] = ways[..] { only } else { self.formulas.or(ways) })
    }

    /// For two values that are not doubtful.
    fn are_equal(&mut self, a: &Cases, b: &Cases) -> Step<Formula> {
        let mut ways = Vec::new();
        for Case { guard, value, .. } in self.difference(a, b)? {
            let vanishes = self.formulas.atom(&value.numerator, Signs::EQ);
            ways.push(self.formulas.and([guard, vanishes]));
        }
        Ok(self.formulas.or(ways))
    }

    /// A variable that nothing has yet, nor any after it.
    pub fn unused_variable(&self) -> Var {
        Var(self.variables)
    }

    pub fn has_doubts(&self) -> bool {
        !self.doubts.is_empty()
    }

    /// The formula in the case that every division by zero gives zero.
    pub fn with_zero_quotients(&mut self, root: Formula) -> Step<Formula> {
        let settle = |formulas: &mut Formulas, node: Formula| {
            Ok(self.doubts.get(&node).map_or(node, |doubt| has_sign(formulas, &doubt.difference, doubt.signs)))
        };
        let mut parts = self.formulas.rewrite(&[root], settle)?;
        for division in &self.divisions {
            parts.push(self.formulas.atom(&Poly::variable(division.result), Signs::EQ));
        }
        Ok(self.formulas.and(parts))
    }

    /// With each doubtful comparison counted as holding, or as failing, whichever helps the formula
    /// if `hopeful` and whichever harms it if not.
    pub fn settle_doubts(&mut self, root: Formula, hopeful: bool) -> Step<Formula> {
        let settle = |_: &mut Formulas, leaf: Formula| {
            Ok(if self.doubts.contains_key(&leaf.positive()) { Formula::of(hopeful) } else { leaf })
        };
        if self.doubts.is_empty() { Ok(root) } else { self.formulas.rewrite_by_polarity(root, settle) }
    }

    /// The model of the terms that an assignment to their formulas stands for.
    pub fn model(&self, assignment: &Assignment) -> Step<Model> {
        let value = |unknown: &Unknown| match *unknown {
            Unknown::Real(var) => Value::Real(assignment.point.value(var).clone()),
            Unknown::Bool(flag) => Value::Bool(assignment.true_flags.contains(&flag)),
        };
        let mut model = Model::new(self.symbols.iter().map(|(symbol, unknown)| (*symbol, value(unknown))).collect());
        for Division { numerator, by_zero, result } in &self.divisions {
            for Case { guard, value, .. } in numerator {
                if self.formulas.holds(*by_zero, assignment)? && self.formulas.holds(*guard, assignment)? {
                    let dividend = assignment.point.quotient(&value.numerator, &value.denominator)?;
                    model.define_division(dividend, assignment.point.value(*result).clone())?;
                }
            }
        }
        model.divides_by_zero |= self.has_doubts();
        Ok(model)
    }
}

/// That the sign of `value` is one of `signs`, where its denominator is not zero.
fn has_sign(formulas: &mut Formulas, value: &Fraction, signs: Signs) -> Formula {
    let is_positive = formulas.atom(&value.denominator, Signs::GT);
    let plain = formulas.atom(&value.numerator, signs);
    if is_positive == Formula::TRUE {
        return plain;
    }
    let mirrored = formulas.atom(&value.numerator, signs.scaled(Sign::Less));
    formulas.ite(is_positive, plain, mirrored)
}

fn size(cases: &Cases) -> usize {
    cases.iter().map(|case| case.value.size()).sum()
}
