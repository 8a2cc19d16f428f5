//! A first pass that only matches parentheses, so that a certificate that was cut short is refused before its steps
//! take their time. The reader does not rely on it.

use crate::refusal::{Checked, Refusal};
use crate::sexp::place;

pub(crate) fn require_whole(text: &str) -> Checked {
    let mut depth = 0_isize;
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        depth += isize::from(byte == b'(') - isize::from(byte == b')');
        match byte {
            b';' => _ = bytes.find(|&end| end == b'\n' || end == b'\r'),
            b'|' | b'"' => _ = bytes.find(|&end| end == byte),
            _ => {}
        }
    }
    if depth > 0 {
        let refusal = Refusal::new("the certificate ends before its parentheses are closed; is it cut short?");
        return Err(refusal.within(place(text, text.trim_end().len())));
    }
    Ok(())
}
