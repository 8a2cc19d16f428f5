//! Lemmas are written as parts with `;` between them:
//!
//! - `assume P SIGNS` and `beside X REL P@I`, which `not` may follow;
//! - `factors P FACTOR ...` and `psc X J F G FACTOR ...`;
//! - `section X P@I POLY ...` and `sector X BOUND BOUND POLY ...`, where `-` is no bound; `closure` is as `sector`;
//! - `covering X` or `equation X P`.

mod seeded;
mod table;

use super::{CellStep, Extent, Level};
use crate::algebra::tests::{self, var};
use crate::algebra::{Poly, Signs};
use crate::refusal::Checked;
use crate::rules::facts::{Factor, Facts, Psc};
use crate::store::{Assumptions, Beside, Meaning, NamedRoot, Store};

#[derive(Default)]
struct Assumed {
    signs: Vec<AssumedSigns>,
    /// Each with its truth.
    besides: Vec<(Beside, bool)>,
}

struct AssumedSigns {
    poly: Poly,
    signs: Signs,
}

fn check(step: &CellStep, assumed: &Assumed, facts: &Facts) -> Checked {
    let mut store = Store::new(u64::MAX);
    let mut assumptions = Assumptions::new();
    for AssumedSigns { poly, signs } in &assumed.signs {
        assumptions.assume(store.sign_of(poly.normalized()?)?.among(*signs));
    }
    for (beside, truth) in &assumed.besides {
        let literal = store.boolean(Meaning::Beside(beside.clone()))?;
        assumptions.assume(if *truth { literal } else { !literal });
    }
    super::check(step, facts, &store, &assumptions)
}

fn normal(poly: &Poly) -> Poly {
    poly.normalized().unwrap().poly
}

fn poly(text: &str) -> Poly {
    normal(&tests::poly(text))
}

fn signs(text: &str) -> Signs {
    text.chars().map(|symbol| Signs::only(symbol.cmp(&'='))).fold(Signs::NONE, |all, sign| all | sign)
}

fn bound(text: &str) -> Option<NamedRoot> {
    text.split_once('@').map(|(text, index)| NamedRoot { poly: poly(text), index: index.parse().unwrap() })
}

/// The facts must be true.
fn verdict(lemma: &str) -> Checked {
    let (mut facts, mut assumed, mut levels) = (Facts::new(false), Assumed::default(), Vec::new());
    let factors =
        |texts: &[&str]| texts.iter().map(|text| Factor { poly: poly(text), exponent: 1 }).collect::<Vec<_>>();
    let level =
        |x, extent, polys: &[&str]| Level { var: var(x), extent, polys: polys.iter().map(|text| poly(text)).collect() };
    for part in lemma.split(';') {
        match part.split_whitespace().collect::<Vec<_>>()[..] {
            [] => {}
            ["assume", p, relation] => {
                assumed.signs.push(AssumedSigns { poly: tests::poly(p), signs: signs(relation) })
            }
            ["beside", x, relation, root, ref not @ ..] => {
                let beside = Beside { var: var(x), relation: relation.cmp("="), root: bound(root).unwrap() };
                assumed.besides.push((beside, not.is_empty()));
            }
            ["factors", p, ref parts @ ..] => facts.add_factors(&poly(p), &factors(parts)).expect(part),
            ["psc", x, index, f, g, ref parts @ ..] => {
                let psc = Psc { var: var(x), f: poly(f), g: poly(g), index: index.parse().unwrap() };
                facts.add_psc(psc, &factors(parts)).expect(part);
            }
            ["section", x, root, ref polys @ ..] => levels.push(level(x, Extent::Section(bound(root).unwrap()), polys)),
            [kind @ ("sector" | "closure"), x, lower, upper, ref polys @ ..] => {
                let is_closed = kind == "closure";
                levels.push(level(x, Extent::Sector { lower: bound(lower), upper: bound(upper), is_closed }, polys));
            }
            ["covering", x] => {
                return check(&CellStep { levels, var: var(x), equation: None }, &assumed, &facts);
            }
            ["equation", x, p] => {
                return check(&CellStep { levels, var: var(x), equation: Some(poly(p)) }, &assumed, &facts);
            }
            _ => panic!("cannot read {part}"),
        }
    }
    panic!("no conflict in {lemma}")
}
