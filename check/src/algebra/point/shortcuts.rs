//! Guesses at simpler definitions for a number that becomes a coordinate.
//!
//! A guess is a polynomial whose sign is asked for. If it is zero, the tower shortens the definition by itself. So
//! nothing here bears on soundness.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, SquareRoot, UnsignedAbs};

use super::ball::floor_scaled;
use super::tower::{FIRST_PRECISION, Tower};
use crate::algebra::{Poly, Var};
use crate::meter::{gcd_cost, spend};
use crate::refusal::Checked;

/// Above this degree, a rational root is too rare to be worth the digits that would show it. A rule of thumb.
const MOST_DEGREE: usize = 16;

/// For a root `t` of `a*t^2 + b*t + c`, the polynomial `2*a*t + b` and its square, the discriminant.
struct Surd {
    poly: Poly,
    square: IBig,
}

#[derive(Default)]
pub(super) struct Shortcuts {
    /// No two of these have a rational ratio.
    surds: Vec<Surd>,
}

impl Shortcuts {
    pub fn simplify(&mut self, tower: &mut Tower, var: Var) -> Checked {
        let definition = tower.number(var).definition.iter().map(Poly::as_constant).collect::<Option<Vec<IBig>>>();
        let Some(definition) = definition.filter(|definition| definition.len() <= MOST_DEGREE + 1) else {
            return Ok(());
        };
        if try_rational(tower, var, &definition[definition.len() - 1])? {
            return Ok(());
        }
        if let [c, b, a] = &definition[..] {
            let poly = Poly::univariate(var, &[b.clone(), 2 * a]);
            self.relate(tower, Surd { poly, square: b * b - 4 * a * c })?;
        }
        Ok(())
    }

    /// Without this, each further multiple of one square root would double the degree of a test for zero.
    fn relate(&mut self, tower: &mut Tower, new: Surd) -> Checked {
        for old in &self.surds {
            spend(gcd_cost((old.square.bit_len() + new.square.bit_len()) as u64))?;
            let product = (&old.square * &new.square).unsigned_abs();
            let root = product.sqrt();
            if root.sqr() == product {
                let (left, right) = (new.poly.scale(&old.square), old.poly.scale(root.as_ibig()));
                tower.sign(&left.sub(&right))?;
                tower.sign(&left.add(&right))?;
                return Ok(());
            }
        }
        self.surds.push(new);
        Ok(())
    }
}

/// A rational root times the leading coefficient is an integer.
fn try_rational(tower: &mut Tower, var: Var, leading: &IBig) -> Checked<bool> {
    let scale = (leading.bit_len() + 8).next_multiple_of(FIRST_PRECISION);
    tower.refine(var, scale)?;
    let product = floor_scaled(&tower.number(var).bracket.low, scale) * leading;
    let nearest = (product + (IBig::ONE << (scale - 1))) >> scale;
    Ok(tower.sign(&Poly::univariate(var, &[-nearest, leading.clone()]))?.is_eq())
}
