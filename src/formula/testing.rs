//! Terms for tests, and their meaning by the book.
//!
//! Every variable is meant to range over -1, 0 and 1, so that trying all values decides a term. The
//! numbers are as few, so that divisors vanish, dividends coincide and subterms recur.

use super::{Assignment, Flag, Op, Sort, TermId, Terms};
use crate::algebra::{Map, Rat, Signs, Var};
use crate::scheduler::Random;

pub(crate) const DOMAIN: [i64; 3] = [-1, 0, 1];
pub(crate) const RELATIONS: [Signs; 6] = [Signs::LT, Signs::LE, Signs::EQ, Signs::NE, Signs::GE, Signs::GT];

/// What `t / 0` might be. The first is zero; the others tell small dividends apart in many ways.
pub(crate) const QUOTIENTS_BY_ZERO: [fn(&Rat) -> Rat; 5] = [
    |_| Rat::ZERO,
    |dividend| dividend.clone(),
    |dividend| &Rat::ONE - dividend,
    |dividend| Rat::from(if *dividend == Rat::ONE { 5 } else { -5 }),
    |dividend| Rat::from(if *dividend == Rat::ONE { -5 } else { 5 }),
];

pub(crate) fn pick<T: Clone>(random: &mut Random, items: &[T]) -> T {
    items[random.usize(..items.len())].clone()
}

/// Every assignment of `values` to the first variables, and of truth values to the first flags.
pub(crate) fn grid(values: &[i64], variables: u32, flags: u32) -> Vec<Assignment> {
    let assignment = |mut number: usize| {
        let mut at = Assignment::default();
        for var in (0..variables).map(Var) {
            at.point.set_rational(var, Rat::from(values[number % values.len()])).unwrap();
            number /= values.len();
        }
        at.true_flags.extend((0..flags).filter(|flag| number >> flag & 1 == 1).map(Flag));
        at
    };
    (0..values.len().pow(variables) << flags).map(assignment).collect()
}

/// Values of symbols, with 1 for true and 0 for false.
#[derive(Clone, Debug)]
pub(crate) struct World(pub Map<TermId, Rat>);

pub(crate) fn truth_value(truth: bool) -> Rat {
    Rat::from(i64::from(truth))
}

impl World {
    pub fn holds(&self, terms: &Terms, term: TermId, by_zero: &dyn Fn(&Rat) -> Rat) -> bool {
        !self.value(terms, term, by_zero).is_zero()
    }

    pub fn value(&self, terms: &Terms, term: TermId, by_zero: &dyn Fn(&Rat) -> Rat) -> Rat {
        if *terms.op(term) == Op::Exists {
            return truth_value(self.has_witness(terms, terms.arguments(term), by_zero));
        }
        let parts: Vec<Rat> = terms.arguments(term).iter().map(|&part| self.value(terms, part, by_zero)).collect();
        match terms.op(term) {
            Op::Symbol(_) => self.0[&term].clone(),
            Op::Number(value) => value.clone(),
            Op::Add => parts.iter().fold(Rat::ZERO, |sum, part| &sum + part),
            Op::Negate => -&parts[0],
            Op::Multiply | Op::And => parts.iter().fold(Rat::ONE, |product, part| &product * part),
            Op::Divide if parts[1].is_zero() => by_zero(&parts[0]),
            Op::Divide => &parts[0] / &parts[1],
            Op::Power(exponent) => parts[0].pow(*exponent),
            Op::Compare(signs) => truth_value(signs.allows(parts[0].cmp(&parts[1]))),
            Op::Not => truth_value(parts[0].is_zero()),
            Op::Or => truth_value(parts.contains(&Rat::ONE)),
            Op::Xor => truth_value(parts[0] != parts[1]),
            Op::Ite => parts[if parts[0].is_zero() { 2 } else { 1 }].clone(),
            other => unreachable!("{other:?} is never generated"),
        }
    }

    fn has_witness(&self, terms: &Terms, symbols_and_body: &[TermId], by_zero: &dyn Fn(&Rat) -> Rat) -> bool {
        let (&first, rest) = symbols_and_body.split_first().unwrap();
        if rest.is_empty() {
            return self.holds(terms, first, by_zero);
        }
        let values = if terms.sort(first) == Sort::Bool { &DOMAIN[1..] } else { &DOMAIN[..] };
        values.iter().any(|&value| {
            let mut world = self.clone();
            world.0.insert(first, Rat::from(value));
            world.has_witness(terms, rest, by_zero)
        })
    }
}

/// A term that may be used again, where these symbols are bound and there is so much depth left.
struct Made {
    term: TermId,
    scope: Vec<TermId>,
    depth: u32,
}

pub(crate) struct Generator {
    pub terms: Terms,
    pub random: Random,
    /// Two reals and a Boolean.
    pub symbols: [TermId; 3],
    pub divides: bool,
    pub quantifies: bool,
    /// Every quantifier binds some of these, so that binders hide one another and share subterms.
    bindable: [TermId; 3],
    scope: Vec<TermId>,
    made: Vec<Made>,
}

impl Generator {
    /// The seed's last two bits say whether terms have divisions, and quantifiers.
    pub fn new(seed: u64) -> Self {
        let mut terms = Terms::default();
        Self {
            symbols: [Sort::Real, Sort::Real, Sort::Bool].map(|sort| terms.free_symbol(sort)),
            bindable: [Sort::Real, Sort::Bool, Sort::Bool].map(|sort| terms.bound_symbol(sort)),
            terms,
            random: Random::with_seed(seed),
            divides: seed & 1 == 1,
            quantifies: seed & 2 == 2,
            scope: Vec::new(),
            made: Vec::new(),
        }
    }

    /// The world in which the symbols have the values of the first variables and flag.
    pub fn world(&self, at: &Assignment) -> World {
        let [x, y] = [Var(0), Var(1)].map(|var| at.point.value(var).as_rational().unwrap().clone());
        World(self.symbols.into_iter().zip([x, y, truth_value(at.true_flags.contains(&Flag(0)))]).collect())
    }

    pub fn worlds(&self) -> Vec<World> {
        grid(&DOMAIN, 2, 1).iter().map(|at| self.world(at)).collect()
    }

    pub fn is_in_domain(&mut self, real: TermId) -> TermId {
        let cube = self.terms.apply(Op::Power(3), &[real]);
        self.terms.equal(cube, real)
    }

    fn symbol(&mut self, sort: Sort) -> TermId {
        let visible = self.symbols.iter().chain(&self.scope).chain(&self.scope);
        let choices: Vec<TermId> = visible.copied().filter(|&symbol| self.terms.sort(symbol) == sort).collect();
        pick(&mut self.random, &choices)
    }

    fn number(&mut self) -> TermId {
        let halves = pick(&mut self.random, &[-2, 0, 0, 1, 2, 2, 4]);
        self.terms.number(&Rat::from(halves) / &Rat::from(2))
    }

    pub fn term(&mut self, sort: Sort, depth: u32) -> TermId {
        let fits = |made: &&Made| {
            let is_in_scope = made.scope.iter().all(|symbol| self.scope.contains(symbol));
            self.terms.sort(made.term) == sort && (1..=depth).contains(&made.depth) && is_in_scope
        };
        let old: Vec<TermId> = self.made.iter().filter(fits).map(|made| made.term).collect();
        if !old.is_empty() && self.random.u32(..4) == 0 {
            return pick(&mut self.random, &old);
        }
        let term = if sort == Sort::Real { self.real(depth) } else { self.formula(depth) };
        self.made.push(Made { term, scope: self.scope.clone(), depth });
        term
    }

    fn apply(&mut self, op: Op, sorts: &[Sort], depth: u32) -> TermId {
        let arguments: Vec<TermId> = sorts.iter().map(|&sort| self.term(sort, depth - 1)).collect();
        self.terms.apply(op, &arguments)
    }

    fn real(&mut self, depth: u32) -> TermId {
        use Sort::{Bool, Real};
        match self.random.u32(..if depth == 0 { 3 } else { 12 }) {
            0 => self.number(),
            1 => self.symbol(Real),
            2 => {
                let arguments = [self.symbol(Bool), self.number(), self.number()];
                self.terms.apply(Op::Ite, &arguments)
            }
            3 | 4 => self.apply(Op::Add, &[Real, Real], depth),
            5 => self.apply(Op::Negate, &[Real], depth),
            6 => {
                let exponent = self.random.u32(..=3);
                self.apply(Op::Power(exponent), &[Real], depth)
            }
            7 => self.apply(Op::Ite, &[Bool, Real, Real], depth),
            9.. if self.divides => self.apply(Op::Divide, &[Real, Real], depth),
            _ => self.apply(Op::Multiply, &[Real, Real], depth),
        }
    }

    fn formula(&mut self, depth: u32) -> TermId {
        use Sort::{Bool, Real};
        if depth == 0 {
            return self.symbol(Bool);
        }
        match self.random.u32(..12) {
            0 => self.apply(Op::Not, &[Bool], depth),
            1 => self.apply(Op::And, &[Bool, Bool], depth),
            2 => self.apply(Op::Or, &[Bool, Bool], depth),
            3 => self.apply(Op::Ite, &[Bool, Bool, Bool], depth),
            4 | 5 => {
                let arguments = [self.symbol(Bool), self.term(Bool, depth - 1)];
                self.terms.apply(Op::Xor, &arguments)
            }
            6..=8 if self.quantifies && depth > 1 => self.quantified(depth),
            _ => {
                let relation = pick(&mut self.random, &RELATIONS);
                self.apply(Op::Compare(relation), &[Real, Real], depth)
            }
        }
    }

    pub fn quantified(&mut self, depth: u32) -> TermId {
        let first = self.random.usize(..self.bindable.len());
        let last = self.random.usize(first..self.bindable.len());
        let symbols = self.bindable[first..=last].to_vec();
        self.scope.extend(&symbols);
        let mut body = self.term(Sort::Bool, depth - 1);
        self.scope.truncate(self.scope.len() - symbols.len());
        if self.terms.sort(symbols[0]) == Sort::Real {
            let is_in_domain = self.is_in_domain(symbols[0]);
            body = self.terms.apply(Op::And, &[is_in_domain, body]);
        }
        let exists = self.terms.quantify(false, &symbols, body);
        if self.random.bool() { self.terms.not(exists) } else { exists }
    }
}
