//! Numerals and decimals.

use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::meter::{gcd_cost, product_cost, spend};
use crate::refusal::Checked;
use crate::sexp::parse_count;

/// One of those, perhaps with a minus sign. `None` for any other text.
pub(super) fn parse_number(text: &str) -> Checked<Option<RBig>> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (whole, places) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let places = places.trim_end_matches('0');
    let bits = 4 * text.len() as u64;
    spend(if places.is_empty() { product_cost(bits, bits) } else { gcd_cost(bits) })?;
    let digits = parse_count(&[whole, places].concat()).filter(|_| !whole.is_empty());
    let size = digits.map(|digits| RBig::from_parts(digits, UBig::from(10_u8).pow(places.len())));
    Ok(size.map(|size| if text.starts_with('-') { -size } else { size }))
}
