//! Numerals and decimals.

use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::meter::{gcd_cost, product_cost, spend};
use crate::refusal::Checked;
use crate::sexp::parse_count;

const LARGEST_EXPONENT: usize = 100_000;

/// One of those, perhaps with a minus sign and a power of ten, as in `-1.5e-3`. `None` for any other text.
pub(super) fn parse_number(text: &str) -> Checked<Option<RBig>> {
    let Some((mantissa, exponent)) = text.split_once(['e', 'E']) else { return parse_decimal(text) };
    let size = parse_count(exponent.strip_prefix(['+', '-']).unwrap_or(exponent));
    let (Some(mantissa), Some(size @ ..=LARGEST_EXPONENT)) = (parse_decimal(mantissa)?, size) else { return Ok(None) };
    spend(product_cost(4 * size as u64, 4 * size as u64))?;
    let scale = RBig::from(UBig::from(10_u8).pow(size));
    Ok(Some(if exponent.starts_with('-') { mantissa / scale } else { mantissa * scale }))
}

fn parse_decimal(text: &str) -> Checked<Option<RBig>> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (whole, places) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let places = places.trim_end_matches('0');
    let bits = 4 * text.len() as u64;
    spend(if places.is_empty() { product_cost(bits, bits) } else { gcd_cost(bits) })?;
    let digits = parse_count(&[whole, places].concat()).filter(|_| !whole.is_empty());
    let size = digits.map(|digits| RBig::from_parts(digits, UBig::from(10_u8).pow(places.len())));
    Ok(size.map(|size| if text.starts_with('-') { -size } else { size }))
}
