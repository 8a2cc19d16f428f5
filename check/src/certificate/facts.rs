//! The steps that state a fact about polynomials.

use dashu_int::IBig;

use super::names::PolyPower;
use super::reader::Reader;
use super::section::Section;
use crate::refusal::Checked;
use crate::rules::facts::{Factor, Product, Psc};
use crate::rules::sign::{Identity, SignedPower, SignedProduct};

pub(super) fn identity(section: &mut Section, reader: &mut Reader) -> Checked<Identity> {
    let mut products = Vec::new();
    let mut signed_products = Vec::new();
    while !reader.is_at_close() {
        reader.open()?;
        let coefficient = reader.integer()?;
        let powers = section.names.poly_powers(reader)?;
        reader.close()?;
        let signed = powers.iter().map(|power| SignedPower { base: power.base.sign, exponent: power.exponent });
        signed_products.push(SignedProduct { coefficient: coefficient.cmp(&IBig::ZERO), powers: signed.collect() });
        products.push(Product { coefficient, factors: as_factors(&powers) });
    }
    section.facts.check_identity(&products)?;
    Ok(Identity { products: signed_products })
}

pub(super) fn factors(section: &mut Section, reader: &mut Reader) -> Checked {
    let Section { names, facts, .. } = section;
    let poly = &names.poly(reader)?.poly;
    facts.add_factors(poly, &as_factors(&names.poly_powers(reader)?))
}

pub(super) fn psc(section: &mut Section, reader: &mut Reader) -> Checked {
    let Section { names, facts, .. } = section;
    let psc = Psc {
        var: names.real(reader)?,
        f: names.poly(reader)?.poly.clone(),
        g: names.poly(reader)?.poly.clone(),
        index: reader.count("the index of a coefficient")?,
    };
    let factors = if reader.accept("zero")? { None } else { Some(as_factors(&names.poly_powers(reader)?)) };
    facts.add_psc(&psc, factors.as_deref())
}

fn as_factors(powers: &[PolyPower]) -> Vec<Factor> {
    powers.iter().map(|power| Factor { poly: power.base.poly.clone(), exponent: power.exponent }).collect()
}
