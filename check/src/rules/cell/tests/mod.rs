//! Lemmas are written as parts with `;` between them:
//!
//! - `assume P SIGNS` and `beside X REL P@I`, which `not` may follow;
//! - `factors P FACTOR ...` and `psc X J F G FACTOR ...`;
//! - `section X P@I POLY ...` and `sector X BOUND BOUND POLY ...`, where `-` is no bound;
//! - `covering X` or `equation X P`.

mod seeded;
mod table;

use super::{Assumed, AssumedBeside, AssumedSigns, Bound, CellStep, Conflict, Extent, Level, check};
use crate::algebra::tests::{poly, var};
use crate::algebra::{Poly, Signs};
use crate::refusal::Checked;
use crate::rules::facts::{Factor, Facts, Psc};

fn assumed_signs(poly: &Poly, signs: Signs) -> AssumedSigns {
    let normalized = poly.normalized().unwrap();
    AssumedSigns { poly: normalized.poly, signs: signs.times(Signs::only(normalized.sign)) }
}

fn signs(text: &str) -> Signs {
    text.chars().map(|symbol| Signs::only(symbol.cmp(&'='))).fold(Signs::NONE, |all, sign| all | sign)
}

fn bound(text: &str) -> Option<Bound> {
    text.split_once('@').map(|(text, index)| Bound { poly: poly(text), index: index.parse().unwrap() })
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
            ["assume", p, relation] => assumed.signs.push(assumed_signs(&poly(p), signs(relation))),
            ["beside", x, relation, root, ref not @ ..] => {
                let (relation, root) = (relation.cmp("="), bound(root).unwrap());
                assumed.besides.push(AssumedBeside { var: var(x), relation, root, truth: not.is_empty() });
            }
            ["factors", p, ref parts @ ..] => facts.add_factors(&poly(p), &factors(parts)).expect(part),
            ["psc", x, index, f, g, ref parts @ ..] => {
                let psc = Psc { var: var(x), f: poly(f), g: poly(g), index: index.parse().unwrap() };
                facts.add_psc(&psc, Some(&factors(parts))).expect(part);
            }
            ["section", x, root, ref polys @ ..] => levels.push(level(x, Extent::Section(bound(root).unwrap()), polys)),
            ["sector", x, lower, upper, ref polys @ ..] => {
                levels.push(level(x, Extent::Sector { lower: bound(lower), upper: bound(upper) }, polys));
            }
            ["covering", x] => {
                return check(&CellStep { levels, conflict: Conflict::Covering { var: var(x) } }, &assumed, &facts);
            }
            ["equation", x, p] => {
                let conflict = Conflict::Equation { var: var(x), poly: poly(p) };
                return check(&CellStep { levels, conflict }, &assumed, &facts);
            }
            _ => panic!("cannot read {part}"),
        }
    }
    panic!("no conflict in {lemma}")
}
