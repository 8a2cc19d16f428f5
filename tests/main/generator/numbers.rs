//! Coefficients: mostly small, and else at a boundary of machine words or floats.

use rug::{Integer, Rational};

use super::Generator;
use crate::exact::{Tree, list, numeral, word};

/// Powers of two where a half word, a float's mantissa, FLINT's small integers or a word ends.
pub const WORD_EXPONENTS: [u32; 10] = [31, 32, 52, 53, 61, 62, 63, 64, 127, 128];
/// Powers of two where a float or its square overflows, or its reciprocal is subnormal or zero.
pub const FLOAT_EXPONENTS: [u32; 10] = [511, 512, 1021, 1022, 1023, 1023, 1024, 1024, 1074, 1075];

pub fn power_of_two(exponent: u32) -> Rational {
    Rational::from(1) << exponent
}

impl Generator {
    /// Never zero.
    pub fn coefficient(&mut self) -> Tree {
        let size = if self.features.has_extreme_numbers && self.one_in(6) {
            self.extreme_number()
        } else if self.features.has_algebraic_constant && self.one_in(5) {
            word("alpha")
        } else {
            word(self.pick(&["1.0", "1.0", "1.0", "2.0", "3.0", "0.5"]))
        };
        if self.random.bool() { list("-", [size]) } else { size }
    }

    fn extreme_number(&mut self) -> Tree {
        let exponents = if self.one_in(8) { FLOAT_EXPONENTS } else { WORD_EXPONENTS };
        let exponent = self.pick(&exponents);
        let large = self.near_power_of_two(exponent);
        numeral(&if self.one_in(4) { large.recip() } else { large })
    }

    pub(super) fn near_power_of_two(&mut self, exponent: u32) -> Rational {
        let power = power_of_two(exponent);
        let offset = match self.random.u8(..8) {
            0 => Rational::new(),
            1 | 2 => Rational::from(1),
            3 => Rational::from((1, 3)),
            4 => return Integer::from(Integer::u_pow_u(10, (exponent + 1) * 30_103 / 100_000)).into(),
            _ => power.clone() >> self.pick(&[1_u32, 2, 3, 24, 47, 52, 53, 54]),
        };
        if self.random.bool() { power + offset } else { power - offset }
    }

    /// A small number beside `size`: one that a float of that size can tell from zero, or just cannot.
    pub(super) fn gap(&mut self, size: &Rational) -> Rational {
        let scale = if size.is_zero() { Rational::from(1) } else { size.clone().abs() };
        let shifts: &[u32] = if self.features.has_extreme_numbers { &[2, 4, 46, 52, 53, 64] } else { &[0, 1, 3, 10] };
        scale >> self.pick(shifts)
    }
}
