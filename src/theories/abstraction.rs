//! The arithmetic formulas that stand for the input and its lemmas.

use std::sync::Arc;

use super::analytic::definition;
use super::congruence::eager_congruence;
use super::skolem::Skolemizer;
use super::{arrays, datatypes, integers};
use crate::algebra::{Map, Set, Signs};
use crate::formula::{Features, Function, Op, Sort, TermId, Terms};
use crate::scheduler::{Step, spend};

/// The applications of one operator.
pub(super) struct Family {
    pub op: Op,
    pub members: Vec<TermId>,
}

pub(super) struct Abstraction {
    /// A copy of the query's, with all that is made here.
    pub terms: Terms,
    pub skolemizer: Skolemizer,
    /// What a model must satisfy: the input and the instances of its axioms, without quantifiers.
    pub formulas: Vec<TermId>,
    /// Those and the lemmas.
    pub originals: Vec<TermId>,
    /// Their images.
    pub arithmetic: Vec<TermId>,
    /// The terms that have a fresh symbol, but for the symbols themselves, in the order they were met.
    pub families: Vec<Family>,
    /// The symbols that are neither Booleans nor numbers.
    pub symbols: Vec<TermId>,
    pub hidden: datatypes::HiddenFunctions,
    /// For each function of analysis that is applied, the formula that says that this is inside its domain.
    pub domains: Map<TermId, TermId>,
    /// For each application, how many rounds of instances it took to bring it about.
    pub generations: Map<TermId, u32>,
    pub generation: u32,
    places: Map<Op, usize>,
    images: Map<TermId, TermId>,
    asserted: Set<TermId>,
}

impl Abstraction {
    pub fn new(terms: &Terms) -> Self {
        let mut terms = terms.clone();
        let mut hidden = |name: &str| {
            let declaration = Some(terms.new_declaration());
            Arc::new(Function { declaration, name: name.into(), parameters: Vec::new(), result: Sort::Real })
        };
        let hidden = datatypes::HiddenFunctions { tag: Op::Call(hidden("tag")), height: Op::Call(hidden("height")) };
        Self {
            terms,
            skolemizer: Skolemizer::default(),
            formulas: Vec::new(),
            originals: Vec::new(),
            arithmetic: Vec::new(),
            families: Vec::new(),
            symbols: Vec::new(),
            hidden,
            domains: Map::default(),
            generations: Map::default(),
            generation: 0,
            places: Map::default(),
            images: Map::default(),
            asserted: Set::default(),
        }
    }

    pub fn applications(&self, op: &Op) -> &[TermId] {
        self.places.get(op).map_or(&[], |&place| &self.families[place].members)
    }

    /// For a term that has been met.
    pub fn image(&self, term: TermId) -> TermId {
        self.images.get(&term).copied().unwrap_or(term)
    }

    /// Adds a formula that a model must satisfy; whether it is new.
    pub fn assert(&mut self, formula: TermId) -> Step<bool> {
        let count = self.formulas.len();
        let mut pending = vec![formula];
        while let Some(formula) = pending.pop() {
            let ground = self.skolemizer.formula(&mut self.terms, formula, true)?;
            pending.append(&mut self.skolemizer.definitions);
            if self.add_lemmas(vec![ground])? {
                self.formulas.push(ground);
            }
        }
        Ok(self.formulas.len() > count)
    }

    /// Adds formulas, and what their new terms bring along; whether any is new. A quantifier in one is left to
    /// arithmetic, so no foreign term may have its symbols.
    pub fn add_lemmas(&mut self, mut pending: Vec<TermId>) -> Step<bool> {
        let count = self.arithmetic.len();
        while let Some(lemma) = pending.pop() {
            if self.asserted.insert(lemma) {
                let image = self.replace_foreign(lemma, &mut pending)?;
                self.originals.push(lemma);
                self.arithmetic.push(image);
            }
        }
        Ok(self.arithmetic.len() > count)
    }

    fn replace_foreign(&mut self, root: TermId, lemmas: &mut Vec<TermId>) -> Step<TermId> {
        let is_new = |term| self.terms.features(term).has_any(Features::FOREIGN) && !self.images.contains_key(&term);
        for term in self.terms.reachable_where(&[root], is_new) {
            spend(500)?;
            let image = self.new_image(term, lemmas)?;
            self.images.insert(term, image);
        }
        Ok(self.image(root))
    }

    /// The images of its arguments are known.
    fn new_image(&mut self, term: TermId, lemmas: &mut Vec<TermId>) -> Step<TermId> {
        let op = self.terms.op(term).clone();
        let arguments: Vec<TermId> = self.terms.arguments(term).iter().map(|&argument| self.image(argument)).collect();
        match op {
            Op::Symbol(_) => self.symbols.push(term),
            Op::Trigger => return Ok(arguments[0]),
            Op::Equal => return Ok(self.terms.compare(arguments[0], Signs::EQ, arguments[1])),
            Op::Is(variant) => {
                let tested = self.terms.arguments(term)[0];
                let has_tag = self.hidden.has_tag(&mut self.terms, tested, variant);
                return self.replace_foreign(has_tag, lemmas);
            }
            Op::Floor if self.terms.sort(self.terms.arguments(term)[0]) == Sort::Int => return Ok(arguments[0]),
            _ if op.is_foreign() => self.register(term, op, lemmas)?,
            _ => return Ok(self.terms.apply(op, &arguments)),
        }
        let sort = self.terms.sort(term);
        Ok(self.terms.free_symbol(if matches!(sort, Sort::Other(_)) { Sort::Real } else { sort }))
    }

    fn register(&mut self, term: TermId, op: Op, lemmas: &mut Vec<TermId>) -> Step {
        let terms = &mut self.terms;
        match op {
            Op::Floor | Op::Div | Op::Mod => lemmas.push(integers::definition(terms, term)),
            Op::Analytic(function) => {
                lemmas.push(definition(terms, term, function)?);
                let arguments = terms.arguments(term).to_vec();
                let domain = terms.domain(function, &arguments)?;
                self.domains.insert(term, domain);
                // This gives the domain an image.
                lemmas.push(terms.implies(domain, domain));
            }
            Op::Select | Op::Store => lemmas.extend(arrays::first_lemma(terms, term)),
            Op::Construct(variant) => lemmas.extend(self.hidden.constructor_lemmas(terms, term, variant)),
            _ => {}
        }
        let place = *self.places.entry(op).or_insert_with_key(|op| {
            self.families.push(Family { op: op.clone(), members: Vec::new() });
            self.families.len() - 1
        });
        let members = &mut self.families[place].members;
        if self.generation == 0 {
            lemmas.extend(eager_congruence(terms, term, members));
        }
        members.push(term);
        self.generations.insert(term, self.generation);
        Ok(())
    }
}
