//! Constructors are distinct and injective, build every value, and build no cycle.

use crate::algebra::Signs;
use crate::formula::{Op, TermId, Terms, Variant};

/// Functions on the values of all data types, which no script can name.
pub(super) struct HiddenFunctions {
    /// The number of the constructor.
    pub tag: Op,
    /// It is larger for a value than for its fields.
    pub height: Op,
}

impl HiddenFunctions {
    pub fn has_tag(&self, terms: &mut Terms, term: TermId, variant: Variant) -> TermId {
        if terms.sorts.constructors(variant.sort).len() == 1 {
            return terms.truth(true);
        }
        let tag = terms.apply(self.tag.clone(), &[term]);
        let number = terms.numeral(variant.number.into());
        terms.equal(tag, number)
    }

    /// With congruence, the tag makes constructors distinct, and the fields make them injective.
    pub fn constructor_lemmas(&self, terms: &mut Terms, term: TermId, variant: Variant) -> Vec<TermId> {
        let mut lemmas = vec![self.has_tag(terms, term, variant)];
        for (argument, number) in terms.arguments(term).to_vec().into_iter().zip(0..) {
            let field = terms.apply(Op::Field(variant, number), &[term]);
            lemmas.push(terms.equal(field, argument));
            let sort = terms.sort(argument);
            if !terms.sorts.constructors(sort).is_empty() && terms.sorts.parts(sort).contains(&variant.sort) {
                let heights = [term, argument].map(|value| terms.apply(self.height.clone(), &[value]));
                lemmas.push(terms.compare(heights[0], Signs::GT, heights[1]));
            }
        }
        lemmas
    }
}

/// The term is some constructor applied to its fields.
pub(super) fn split(terms: &mut Terms, term: TermId) -> TermId {
    let sort = terms.sort(term);
    let arities: Vec<usize> =
        terms.sorts.constructors(sort).iter().map(|constructor| constructor.fields.len()).collect();
    let mut ways = Vec::new();
    for (arity, number) in arities.into_iter().zip(0..) {
        let variant = Variant { sort, number };
        let fields: Vec<TermId> =
            (0..arity as u32).map(|field| terms.apply(Op::Field(variant, field), &[term])).collect();
        let rebuilt = terms.apply(Op::Construct(variant), &fields);
        ways.push(terms.equal(term, rebuilt));
    }
    terms.apply(Op::Or, &ways)
}
