//! Random terms of each sort, and constraints that the planted interpretation just meets.

use fastrand::Rng;
use rug::Rational;
use rug::ops::Pow;

use super::interpretation::Interpretation;
use super::signature::Sort::{self, *};
use super::signature::{CONSTRUCTORS, Constructor, Function, application};
use super::values::Value;
use crate::exact::{Tree, list, numeral, tree, word};

/// What a problem may have, beside linear arithmetic and what belongs to its sorts.
#[derive(Clone, Copy, Default)]
pub struct Features {
    pub has_products: bool,
    /// `div`, `mod`, `to_int` and their like.
    pub has_rounding: bool,
    pub has_roots: bool,
    pub has_functions: bool,
    pub has_quantifiers: bool,
}

pub struct Generator {
    pub random: Rng,
    pub planted: Interpretation,
    /// The sorts that the problem is about.
    pub topics: Vec<Sort>,
    pub features: Features,
    /// The variables in scope. Their names start with `z`.
    pub bound: Vec<(String, Sort)>,
    /// Closed terms that were drawn. They recur, as theories have most to say about shared terms.
    drawn: Vec<(Tree, Sort)>,
}

/// These sorts, all that they are made of, and the Booleans.
fn with_parts(topics: &[Sort]) -> Vec<Sort> {
    let mut sorts = vec![Bool];
    let mut pending = topics.to_vec();
    while let Some(sort) = pending.pop() {
        if !sorts.contains(&sort) {
            sorts.push(sort);
            pending.extend(sort.parts());
        }
    }
    sorts
}

fn functions_over(sorts: &[Sort], topics: &[Sort], features: Features, random: &mut Rng) -> Vec<Function> {
    let mut functions = Vec::new();
    for (&result, letter) in sorts.iter().zip('a'..) {
        let constant = |number| Function { name: format!("{letter}{number}"), parameters: Vec::new(), result };
        functions.extend((0..random.usize(2..=3)).map(constant));
        if features.has_functions {
            let parameters = (0..random.usize(1..=2)).map(|_| *random.choice(topics).unwrap()).collect();
            functions.push(Function { name: format!("f{letter}"), parameters, result });
        }
    }
    functions
}

impl Generator {
    pub fn new(mut random: Rng, topics: Vec<Sort>, features: Features) -> Self {
        let sorts = with_parts(&topics);
        let functions = functions_over(&sorts, &topics, features, &mut random);
        let mut planted = Interpretation::new(random.fork(), sorts, functions);
        let thing = |number| Function { name: format!("thing{number}"), parameters: Vec::new(), result: Thing };
        if planted.sorts.contains(&Thing) {
            planted.functions.extend((0..planted.universe.things).map(thing));
        }
        Self { random, planted, topics, features, bound: Vec::new(), drawn: Vec::new() }
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn pick_any<T>(&mut self, choices: Vec<T>) -> Option<T> {
        self.random.choice(choices)
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    pub fn has(&self, sort: Sort) -> bool {
        self.planted.sorts.contains(&sort)
    }

    pub fn topic(&mut self) -> Sort {
        self.pick(&self.topics.clone())
    }

    fn literal(&mut self, sort: Sort) -> Tree {
        self.planted.universe.draw(sort, &mut self.random).literal(sort)
    }

    fn leaf(&mut self, sort: Sort) -> Tree {
        let variables = self.bound.iter().filter(|variable| variable.1 == sort).map(|variable| word(&variable.0));
        let variable = self.pick_any(variables.collect()).filter(|_| !self.one_in(4));
        let earlier = self.drawn.iter().filter(|term| term.1 == sort).map(|term| term.0.clone());
        let earlier = self.pick_any(earlier.collect()).filter(|_| self.one_in(5));
        match variable.or(earlier) {
            Some(term) => term,
            None if self.one_in(5) => self.literal(sort),
            None => self.call(sort, None).expect("each sort has constants"),
        }
    }

    pub fn term(&mut self, sort: Sort, depth: u32) -> Tree {
        let Some(below) = depth.checked_sub(1) else { return self.leaf(sort) };
        // Not every shape suits every problem.
        for _ in 0..4 {
            if let Some(term) = self.compound(sort, below) {
                if self.bound.is_empty() && depth == 1 {
                    self.drawn.push((term.clone(), sort));
                }
                return term;
            }
        }
        self.leaf(sort)
    }

    /// An argument is often shallower than it may be.
    fn terms(&mut self, sorts: &[Sort], depth: u32) -> Vec<Tree> {
        let argument = |&sort: &Sort| {
            let depth = self.random.u32(..=depth);
            self.term(sort, depth)
        };
        sorts.iter().map(argument).collect()
    }

    fn one_of(&mut self, operators: &[&str], sorts: &[Sort], depth: u32) -> Tree {
        list(self.pick(operators), self.terms(sorts, depth))
    }

    fn compound(&mut self, sort: Sort, depth: u32) -> Option<Tree> {
        match self.random.u8(..16) {
            0 => Some(self.one_of(&["ite"], &[Bool, sort, sort], depth)),
            1..=3 => self.call(sort, Some(depth)),
            4..=6 => self.selection(sort, depth),
            7 | 8 => self.field(sort, depth),
            9 => self.case_analysis(sort, depth),
            _ => match sort {
                Bool => self.formula(depth),
                Int | Real => self.number(sort, depth),
                Thing => None,
                Array(_, element) if self.one_in(6) => Some(tree!("((as const {sort}) {})", self.leaf(*element))),
                Array(index, element) => Some(self.one_of(&["store"], &[sort, *index, *element], depth)),
                _ => {
                    let constructor = self.pick(&sort.constructors());
                    let fields: Vec<Sort> = constructor.fields.iter().map(|field| field.1).collect();
                    Some(constructor.applied(self.terms(&fields, depth)))
                }
            },
        }
    }

    /// Without a depth for arguments, a constant.
    fn call(&mut self, sort: Sort, depth: Option<u32>) -> Option<Tree> {
        let fits = |function: &&Function| function.result == sort && function.parameters.is_empty() == depth.is_none();
        let function = self.pick_any(self.planted.functions.iter().filter(fits).cloned().collect())?;
        Some(application(&function.name, self.terms(&function.parameters, depth.unwrap_or(0))))
    }

    fn selection(&mut self, element: Sort, depth: u32) -> Option<Tree> {
        let arrays = self.planted.sorts.iter().filter(|sort| matches!(sort, Array(_, own) if **own == element));
        let array = self.pick_any(arrays.copied().collect())?;
        Some(self.one_of(&["select"], &[array, array.parts()[0]], depth))
    }

    fn constructor(&mut self) -> Option<&'static Constructor> {
        self.pick_any(CONSTRUCTORS.iter().filter(|constructor| self.has(constructor.sort)).collect())
    }

    /// It may well be taken of another constructor's value.
    fn field(&mut self, sort: Sort, depth: u32) -> Option<Tree> {
        let constructor = self.constructor()?;
        let &(selector, _) = constructor.fields.iter().find(|field| field.1 == sort)?;
        Some(self.one_of(&[selector], &[constructor.sort], depth))
    }

    fn bind(&mut self, sort: Sort) -> Tree {
        let name = format!("z{}", self.bound.len());
        self.bound.push((name.clone(), sort));
        word(name)
    }

    fn case_analysis(&mut self, sort: Sort, depth: u32) -> Option<Tree> {
        let datatype = self.constructor()?.sort;
        let subject = self.term(datatype, depth);
        let mut constructors = datatype.constructors();
        self.random.shuffle(&mut constructors);
        let mut cases = Vec::new();
        for constructor in constructors {
            let outer = self.bound.len();
            let takes_the_rest = self.one_in(5);
            let pattern = if takes_the_rest {
                self.bind(datatype)
            } else {
                application(constructor.name, constructor.fields.iter().map(|field| self.bind(field.1)).collect())
            };
            cases.push(Tree::List(vec![pattern, self.term(sort, depth)]));
            self.bound.truncate(outer);
            if takes_the_rest {
                break;
            }
        }
        Some(list("match", [subject, Tree::List(cases)]))
    }

    fn formula(&mut self, depth: u32) -> Option<Tree> {
        let topic = self.topic();
        let Features { has_rounding, has_quantifiers, .. } = self.features;
        Some(match self.random.u8(..12) {
            0 | 1 => self.one_of(&["and", "or", "=>", "xor", "="], &[Bool, Bool], depth),
            2 => self.one_of(&["not"], &[Bool], depth),
            3 if has_rounding && self.has(Real) => self.one_of(&["is_int"], &[Real], depth),
            4 if has_rounding => tree!("((_ divisible {}) {})", self.random.u8(1..5), self.term(Int, depth)),
            3 | 4 => {
                let constructor = self.constructor()?;
                tree!("((_ is {}) {})", constructor.name, self.term(constructor.sort, depth))
            }
            5 => self.one_of(&["distinct"], &[topic; 3], depth),
            6 | 7 if has_quantifiers => self.quantified(depth)?,
            _ if topic.is_number() => self.one_of(&["<", "<=", "=", ">=", ">"], &[topic; 2], depth),
            _ => self.one_of(&["="], &[topic; 2], depth),
        })
    }

    /// Its variable has finitely many values, or a guard that leaves it a few.
    pub fn quantified(&mut self, depth: u32) -> Option<Tree> {
        let sorts = self.planted.sorts.iter().filter(|sort| matches!(sort, Int | Thing | Colour | Lamp));
        let sort = self.pick_any(sorts.copied().collect())?;
        let variable = self.bind(sort);
        let mut body = self.term(Bool, depth.max(1));
        self.bound.pop();
        let (quantifier, connective) = self.pick(&[("forall", "=>"), ("forall", "=>"), ("exists", "and")]);
        let trigger = trigger_in(&body, &variable).filter(|_| self.random.bool());
        if sort == Int {
            body = tree!(
                "({connective} (<= {} {variable} {}) {body})",
                self.pick(&["(- 1)", "0", "1"]),
                self.random.u8(..3)
            );
        }
        if let Some(trigger) = trigger {
            body = tree!("(! {body} :pattern ({trigger}))");
        }
        Some(tree!("({quantifier} (({variable} {sort})) {body})"))
    }

    fn number(&mut self, sort: Sort, depth: u32) -> Option<Tree> {
        let Features { has_products, has_rounding, has_roots, .. } = self.features;
        let factor = if has_products && self.random.bool() { self.leaf(sort) } else { self.literal(sort) };
        Some(match (self.random.u8(..14), sort) {
            (0..=2, _) => self.one_of(&["+", "-"], &[sort; 2], depth),
            (3 | 4, _) => list("*", [factor, self.term(sort, depth)]),
            (5, _) => self.one_of(&["min", "max"], &[sort; 2], depth),
            (6, _) => self.one_of(&["-", "abs"], &[sort], depth),
            (7, Real) => list("/", [self.term(sort, depth), factor]),
            (8 | 9, Real) if self.has(Int) => self.one_of(&["to_real"], &[Int], depth),
            (10.., Real) if has_roots && self.bound.is_empty() => self.root(depth),
            (7 | 8, Int) if has_rounding && self.has(Real) => self.one_of(&["to_int"], &[Real], depth),
            (9.., Int) if has_rounding => {
                list(self.pick(&["div", "div", "mod", "mod", "rem"]), [self.term(sort, depth), factor])
            }
            _ => return None,
        })
    }

    /// The radicand is shifted where the planted root would be irrational.
    fn root(&mut self, depth: u32) -> Tree {
        let (power, degree): (i32, u32) = self.pick(&[
            (1, 2),
            (1, 2),
            (1, 2),
            (1, 2),
            (1, 3),
            (3, 2),
            (2, 3),
            (1, 4),
            (-1, 2),
            (-1, 3),
            (-1, 1),
            (2, 1),
        ]);
        let mut radicand = self.term(Real, depth);
        let value = self.planted.value(&radicand).number().clone();
        let is_undefined = value.is_negative() && degree.is_multiple_of(2);
        if !is_undefined && value != 0 && value != 1 && degree > 1 {
            let root = Rational::from(self.pick(&[(0, 1), (1, 1), (-1, 1), (2, 1), (-2, 1), (3, 2)]));
            radicand = list("+", [radicand, numeral(&(root.pow(degree) - value))]);
        }
        if (power, degree) == (1, 2) && !self.one_in(3) {
            return list("sqrt", [radicand]);
        }
        list(self.pick(&["^", "pow"]), [radicand, numeral(&(power, degree).into())])
    }

    /// The formula or its negation.
    pub fn made_true(&mut self, formula: Tree) -> Tree {
        if self.planted.value(&formula).truth() { formula } else { list("not", [formula]) }
    }

    /// It holds in the planted interpretation, and mostly with no room to spare.
    pub fn constraint(&mut self) -> Tree {
        let sort = self.topic();
        let depth = self.random.u32(1..=2);
        let left = self.term(sort, depth);
        let value = self.planted.value(&left);
        let formula = match self.random.u8(..8) {
            0 | 1 => self.term(Bool, depth + 1),
            2 | 3 if self.features.has_quantifiers => self.quantified(depth).unwrap_or_else(|| word(true)),
            2 => list("=", [left, value.literal(sort)]),
            _ if sort.is_number() => return self.tight_comparison(left, value.number(), sort),
            _ => {
                // Of a few terms, one that has the same value if any has.
                let mut others = self.terms(&[sort; 3], 1);
                others.retain(|other| *other != left);
                others.sort_by_cached_key(|other| self.planted.value(other) == value);
                list("=", [left, others.pop().unwrap_or_else(|| value.literal(sort))])
            }
        };
        self.made_true(formula)
    }

    fn tight_comparison(&mut self, left: Tree, value: &Rational, sort: Sort) -> Tree {
        let right = self.terms(&[sort], 1).remove(0);
        let (relation, steps) = self.pick(&[("=", 0), ("=", 0), ("<=", 0), (">=", 0), ("<", 1), (">", -1)]);
        let slack = Rational::from((steps, if sort == Int { 1 } else { 8 }));
        let shift = slack + value - self.planted.value(&right).number();
        list(relation, [left, list("+", [right, Value::Number(shift).literal(sort)])])
    }
}

/// An application of a function or an array to the variable and to other plain names.
fn trigger_in(term: &Tree, variable: &Tree) -> Option<Tree> {
    let is_application = term.head() == "select" || (term.head().starts_with('f') && term.head().len() == 2);
    let is_plain =
        |argument: &Tree| argument == variable || !argument.text().starts_with('z') && argument.items().is_empty();
    if is_application && term.arguments().contains(variable) && term.arguments().iter().all(is_plain) {
        return Some(term.clone());
    }
    term.arguments().iter().find_map(|argument| trigger_in(argument, variable))
}
