//! The terms of a script, as a graph in which children are numbered before their parents.
//!
//! All terms are well sorted. No `let`, name or definition is left in them, and `operators` has rewritten the
//! rest to the few of [`Op`]. Equal terms are one node.
//! A term is never freed or changed, so its number stays good for later queries.

use dashu_int::ops::UnsignedAbs;
use dashu_ratio::RBig;

use super::sorts::{Constructor, Sort};
use crate::algebra::{Algebraic, Signs};
use crate::hashing::{Map, Set, Table};
use crate::meter;
use crate::refusal::{Checked, Refusal};

/// About the work to copy one term.
const COPY_WORK: u64 = 200;
const HIGHEST_EXPONENT: u32 = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct TermId(u32);

/// A fraction in lowest terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Exponent {
    pub power: u32,
    pub degree: u32,
}

impl Exponent {
    /// The absolute value of a number.
    pub fn size_of(value: &RBig) -> Checked<Self> {
        match [&value.numerator().unsigned_abs(), value.denominator()].map(u32::try_from) {
            [Ok(power), Ok(degree)] if power.max(degree) <= HIGHEST_EXPONENT => Ok(Self { power, degree }),
            _ => Err(Refusal::new(format!("both parts of an exponent may be {HIGHEST_EXPONENT} at most in size"))),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// It holds its own number. Each declaration has a new one, even if it repeats a name.
    /// That of a function with parameters only serves as its name, and has the sort of its result.
    Constant(TermId),
    /// A variable of just one quantifier node, so none is ever bound again within its own scope.
    /// That node may still occur several times in the expanded tree, side by side.
    Bound(TermId),
    Number(Box<RBig>),
    Algebraic(Box<Algebraic>),
    /// With just one argument, it makes a real of an integer.
    Add,
    Negate,
    /// Two arguments or more, from the left.
    Multiply,
    /// Two arguments. The divisor may be zero.
    Divide,
    /// One argument. The exponent is at most 2^16, and may be 0, which gives 1.
    Power(u32),
    /// One argument, which may be negative. The exponent is no integer.
    Radical(Exponent),
    Floor,
    /// Two integers, as for `Mod`. The divisor may be zero.
    Div,
    Mod,
    /// Two numbers, whose difference has one of these signs. Or an equation in any other sort but `Bool`.
    Compare(Signs),
    Not,
    /// No arguments, which is *true*, or two or more.
    And,
    /// Two arguments.
    Xor,
    /// The condition, then two branches of any sort.
    Ite,
    /// `exists` or `forall`: to the checker they are alike. One or more bound variables as written, then the body.
    Quantifier,
    /// The declared function that this `Constant` names.
    Apply(TermId),
    /// The array that has its argument at every index.
    Fill,
    Select,
    Store,
    /// With the number of a constructor, as for `Is`.
    Construct(usize),
    Is(usize),
    /// With the number of the field. The argument may have another constructor.
    Field(Box<Constructor>, usize),
    /// One of a declared sort, by its name. Only models have them.
    Element(Box<str>),
}

#[derive(PartialEq, Eq, Hash)]
struct Node {
    op: Op,
    arguments: Box<[TermId]>,
    sort: Sort,
}

struct Traits {
    /// The first-numbered variable that occurs in it outside its quantifier.
    oldest_variable: Option<TermId>,
    has_quantifier: bool,
    /// How often it is an argument.
    uses: u8,
}

#[derive(Default)]
pub(crate) struct Terms {
    nodes: Table<Node, Traits>,
    argument_count: usize,
}

impl Terms {
    fn node(&self, term: TermId) -> &Node {
        self.nodes.get_index(term.0 as usize).expect("no term is ever freed").0
    }

    fn traits(&self, term: TermId) -> &Traits {
        &self.nodes[term.0 as usize]
    }

    pub fn op(&self, term: TermId) -> &Op {
        &self.node(term).op
    }

    pub fn arguments(&self, term: TermId) -> &[TermId] {
        &self.node(term).arguments
    }

    pub fn sort(&self, term: TermId) -> &Sort {
        &self.node(term).sort
    }

    /// Whether it is an argument more than once. Only speed and memory depend on it.
    pub fn is_shared(&self, term: TermId) -> bool {
        self.traits(term).uses > 1
    }

    /// At any depth.
    pub fn has_quantifier(&self, term: TermId) -> bool {
        self.traits(term).has_quantifier
    }

    /// Whether it has a variable whose quantifier is outside it. No assertion has.
    pub fn has_bound_variable(&self, term: TermId) -> bool {
        self.traits(term).oldest_variable.is_some()
    }

    /// A measure of the memory taken.
    pub(super) fn size(&self) -> usize {
        self.nodes.len() + self.argument_count / 8
    }

    /// The reader's limit on `size` keeps this from overflowing.
    fn next_id(&self) -> TermId {
        TermId(self.nodes.len() as u32)
    }

    fn push(&mut self, node: Node, traits: Traits) -> TermId {
        self.argument_count += node.arguments.len();
        for argument in &node.arguments {
            let uses = &mut self.nodes[argument.0 as usize].uses;
            *uses = uses.saturating_add(1);
        }
        TermId(self.nodes.insert_full(node, traits).0 as u32)
    }

    fn push_leaf(&mut self, op: Op, sort: Sort, oldest_variable: Option<TermId>) -> TermId {
        self.push(
            Node { op, arguments: Box::default(), sort },
            Traits { oldest_variable, has_quantifier: false, uses: 0 },
        )
    }

    pub(super) fn new_constant(&mut self, sort: Sort) -> TermId {
        self.push_leaf(Op::Constant(self.next_id()), sort, None)
    }

    /// For a quantifier or a parameter. It must be made after the variables in whose scope it is bound.
    pub(super) fn new_variable(&mut self, sort: Sort) -> TermId {
        self.push_leaf(Op::Bound(self.next_id()), sort, Some(self.next_id()))
    }

    /// For the operators of logic and arithmetic. The arguments must be what the operator takes.
    pub(super) fn apply(&mut self, op: Op, arguments: &[TermId]) -> TermId {
        let are_integers = |terms: &[TermId]| terms.iter().all(|&term| *self.sort(term) == Sort::Int);
        let sort = match op {
            Op::Compare(_) | Op::Not | Op::And | Op::Xor | Op::Quantifier => Sort::Bool,
            Op::Floor | Op::Div | Op::Mod => Sort::Int,
            Op::Add | Op::Negate | Op::Multiply | Op::Power(_) if are_integers(arguments) => Sort::Int,
            Op::Ite if self.sort(arguments[1]) == self.sort(arguments[2]) => self.sort(arguments[1]).clone(),
            _ => Sort::Real,
        };
        self.apply_as(op, arguments, sort)
    }

    /// The term as one of this sort, if it can be: an integer is a real, and a whole number an integer.
    pub(super) fn coerce(&mut self, term: TermId, sort: &Sort) -> Option<TermId> {
        match (self.op(term), self.sort(term), sort) {
            (_, actual, _) if actual == sort => Some(term),
            (Op::Number(value), ..) if value.is_int() && sort.is_number() => {
                Some(self.number((**value).clone(), sort.clone()))
            }
            (_, Sort::Int, Sort::Real) => Some(self.apply_as(Op::Add, &[term], Sort::Real)),
            _ => None,
        }
    }

    pub(super) fn apply_as(&mut self, op: Op, arguments: &[TermId], sort: Sort) -> TermId {
        let node = Node { op, arguments: arguments.into(), sort };
        if let Some(known) = self.nodes.get_index_of(&node) {
            return TermId(known as u32);
        }
        let is_quantifier = node.op == Op::Quantifier;
        let has_quantifier = is_quantifier || arguments.iter().any(|&argument| self.has_quantifier(argument));
        let oldest = arguments.iter().filter_map(|&argument| self.traits(argument).oldest_variable).min();
        // Outer variables are older than a quantifier's own. So if its first is the oldest, it has no outer one.
        let oldest_variable = oldest.filter(|&variable| !is_quantifier || variable != arguments[0]);
        self.push(node, Traits { oldest_variable, has_quantifier, uses: 0 })
    }

    /// The terms below `roots` that can be reached through wanted ones alone, children first.
    pub fn reachable(&self, roots: &[TermId], is_wanted: impl Fn(TermId) -> bool) -> Vec<TermId> {
        let mut seen = Set::default();
        let mut pending = roots.to_vec();
        while let Some(term) = pending.pop() {
            if is_wanted(term) && seen.insert(term) {
                pending.extend_from_slice(self.arguments(term));
            }
        }
        let mut terms: Vec<TermId> = seen.into_iter().collect();
        terms.sort_unstable();
        terms
    }

    /// The body of a definition, with values for its parameters.
    /// Each quantifier that is copied gets new variables, so it captures none of those in the values.
    pub(super) fn instantiate(&mut self, body: TermId, parameters: &[TermId], values: &[TermId]) -> Checked<TermId> {
        let mut images: Map<TermId, TermId> = parameters.iter().copied().zip(values.iter().copied()).collect();
        for term in self.reachable(&[body], |term| self.has_bound_variable(term)) {
            meter::spend_each(1 + self.arguments(term).len() / 2, COPY_WORK)?;
            let arguments: Vec<TermId> =
                self.arguments(term).iter().map(|old| *images.get(old).unwrap_or(old)).collect();
            let sort = self.sort(term).clone();
            let image = match self.op(term) {
                Op::Bound(_) if images.contains_key(&term) => continue,
                Op::Bound(_) => self.new_variable(sort),
                op => match self.folded(op, &arguments) {
                    Some(value) => self.number(value, sort),
                    None => self.apply_as(op.clone(), &arguments, sort),
                },
            };
            images.insert(term, image);
        }
        Ok(*images.get(&body).unwrap_or(&body))
    }

    pub(super) fn number(&mut self, value: RBig, sort: Sort) -> TermId {
        self.apply_as(Op::Number(Box::new(value)), &[], sort)
    }

    /// Like `apply`, but `(- 2)` and `(/ 4 2)` become numbers, as an exponent must be.
    pub(super) fn apply_folded(&mut self, op: Op, arguments: &[TermId]) -> TermId {
        match self.folded(&op, arguments) {
            Some(value) if op == Op::Divide => self.number(value, Sort::Real),
            Some(value) => self.number(value, self.sort(arguments[0]).clone()),
            None => self.apply(op, arguments),
        }
    }

    fn folded(&self, op: &Op, arguments: &[TermId]) -> Option<RBig> {
        match (op, arguments) {
            (Op::Add, &[argument]) => self.short_number(argument).cloned(),
            (Op::Negate, &[argument]) => self.short_number(argument).map(|value| -value),
            (Op::Divide, &[dividend, divisor]) => {
                let divisor = self.short_number(divisor).filter(|divisor| !divisor.is_zero());
                self.short_number(dividend).zip(divisor).map(|(dividend, divisor)| dividend / divisor)
            }
            _ => None,
        }
    }

    /// Long ones are left alone, as nested quotients could double their length again and again.
    fn short_number(&self, term: TermId) -> Option<&RBig> {
        let Op::Number(value) = self.op(term) else { return None };
        let words = value.numerator().as_sign_words().1.len() + value.denominator().as_words().len();
        (words <= 16).then_some(value)
    }
}
