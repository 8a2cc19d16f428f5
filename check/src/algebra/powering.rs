//! Powers of anything that can be multiplied.

use crate::refusal::Checked;

/// From the highest bit of the exponent down. The exponent must be positive.
pub(crate) fn by_squaring<T: Clone>(
    base: &T,
    exponent: u32,
    mut times: impl FnMut(&T, &T) -> Checked<T>,
) -> Checked<T> {
    let mut power = base.clone();
    for bit in (0..exponent.ilog2()).rev() {
        power = times(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = times(&power, base)?;
        }
    }
    Ok(power)
}
