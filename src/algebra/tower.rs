//! Exact signs at a point whose coordinates are roots: balls at rising precision, and a zero test
//! by gcds over the triangular set only when the ball still holds zero.

use std::cell::OnceCell;
use std::sync::Arc;

use super::root::{Definition, Root};
use super::univariate::HIGH_DEGREE;
use super::{Enclosure, Int, Poly, Power, Rat, Sign, Var};
use crate::flint::{Ball, permit_bits};
use crate::scheduler::{Step, checkpoint};

pub(super) const FIRST_PRECISION: u64 = 96;

/// Variable `i` stands for `roots[i]`. Every root's base is among the roots before it.
pub(super) struct Tower {
    pub roots: Vec<Arc<Root>>,
    triangular_set: OnceCell<Vec<Poly>>,
}

/// Balls around those of `roots` that occur in `polys`.
pub(super) fn balls_of(roots: &[Arc<Root>], polys: &[Poly], precision: u64) -> Step<Vec<Ball>> {
    let occurs = |index| polys.iter().any(|poly| poly.degree(Var::at(index)) > 0);
    let ball = |(index, root): (usize, &Arc<Root>)| if occurs(index) { root.ball(precision) } else { Ok(Ball::zero()) };
    roots.iter().enumerate().map(ball).collect()
}

pub(super) fn evaluate(poly: &Poly, balls: &[Ball], precision: u64) -> Step<Ball> {
    // The powers of each variable from its square up, unless few of them occur.
    let mut powers: Vec<Vec<Ball>> = vec![Vec::new(); balls.len()];
    for &Power { var, exponent: degree } in
        poly.degrees().iter().filter(|entry| entry.exponent as usize <= 8 * poly.terms().len())
    {
        let mut power = balls[var.index()].clone();
        for _ in 1..degree {
            checkpoint()?;
            power.multiply(&balls[var.index()], precision);
            powers[var.index()].push(power.clone());
        }
    }
    let mut sum = Ball::zero();
    for term in poly.terms() {
        checkpoint()?;
        let mut product = Ball::dyadic(&term.coefficient, 0);
        for &Power { var, exponent: power } in term.monomial.powers() {
            match (power as usize).checked_sub(2).and_then(|place| powers[var.index()].get(place)) {
                Some(known) => product.multiply(known, precision),
                None => product.multiply_by_power(&balls[var.index()], power as usize, precision)?,
            }
        }
        sum.add(&product, precision);
    }
    Ok(sum)
}

impl Tower {
    pub fn over<'a>(roots: impl IntoIterator<Item = &'a Arc<Root>>) -> Self {
        let mut roots: Vec<_> = roots.into_iter().flat_map(|root| root.base().iter().chain([root])).cloned().collect();
        roots.sort_by_key(|root| root.serial);
        roots.dedup_by_key(|root| root.serial);
        Self { roots, triangular_set: OnceCell::new() }
    }

    pub fn variable_of(&self, root: &Root) -> Var {
        Var::at(self.roots.partition_point(|other| other.serial < root.serial))
    }

    /// The first variable that stands for no root.
    pub fn free_variable(&self) -> Var {
        Var::at(self.roots.len())
    }

    /// The definition of each root, in the tower's variables.
    pub fn triangular_set(&self) -> &[Poly] {
        self.triangular_set.get_or_init(|| {
            let define = |root: &Arc<Root>| {
                root.poly().rename(|var| self.variable_of(root.base().get(var.index()).unwrap_or(root)))
            };
            self.roots.iter().map(define).collect()
        })
    }

    /// A multiple of `poly`, not zero at the point, whose degrees are below those of the tower.
    pub fn reduce(&self, poly: &Poly) -> Step<Poly> {
        poly.reduce(self.triangular_set().iter().rev())
    }

    fn ball_sign(&self, poly: &Poly, precision: u64) -> Step<Option<Sign>> {
        permit_bits(precision)?;
        Ok(evaluate(poly, &balls_of(&self.roots, std::slice::from_ref(poly), precision)?, precision)?.sign())
    }

    /// The sign with a rational for `var`, which is the free variable or that of a root.
    pub fn sign_with(&self, poly: &Poly, var: Var, value: &Rat) -> Step<Sign> {
        self.sign(&poly.specialize_in_steps(|other| (other == var).then_some(value))?)
    }

    pub fn sign(&self, poly: &Poly) -> Step<Sign> {
        if poly.is_constant() {
            return Ok(poly.leading_sign());
        }
        if let Some(sign) = self.ball_sign(poly, FIRST_PRECISION)? {
            return Ok(sign);
        }
        // Long coefficients can cancel, so balls get another try at their length. At a high degree
        // that is costly, and the polynomial is often just a definition.
        let length = 2 * poly.height();
        if length > 4 * FIRST_PRECISION {
            let is_high = poly.main_degree() as usize >= HIGH_DEGREE;
            if is_high && poly.reduce_if_small(self.triangular_set().iter().rev())?.is_zero() {
                return Ok(Sign::Equal);
            }
            if let Some(sign) = self.ball_sign(poly, length)? {
                return Ok(sign);
            }
        }
        // Reducing may change the sign, so it serves the zero test alone.
        let reduced = self.reduce(poly)?;
        if reduced.is_zero() {
            return Ok(Sign::Equal);
        }
        let mut precision = 4 * FIRST_PRECISION;
        loop {
            if let Some(sign) = self.ball_sign(poly, precision)? {
                return Ok(sign);
            }
            if precision == 4 * FIRST_PRECISION && self.vanishes(&reduced)? {
                return Ok(Sign::Equal);
            }
            precision *= 2;
        }
    }

    /// The exact zero test for a reduced polynomial that is not zero itself.
    fn vanishes(&self, poly: &Poly) -> Step<bool> {
        let Some(var) = poly.main_variable() else { return Ok(false) };
        let root = &self.roots[var.index()];
        // The gcd divides the definition, which has just one root in the interval, a simple one, and
        // none at its ends. So the gcd has that root just if it changes its sign.
        if let Definition::Integer { poly: definition, irreducible } = &root.definition
            && poly.degrees().len() == 1
        {
            // An irreducible definition divides whatever shares a root with it, and `poly` is too short.
            if *irreducible {
                return Ok(false);
            }
            let gcd = definition.gcd(&poly.to_dense())?;
            let Enclosure { low, high } = root.bounds();
            return gcd.changes_sign(&low, &high);
        }
        let gcd = self.gcd(&self.triangular_set()[var.index()], poly, var)?;
        let Enclosure { low, high } = root.bounds();
        Ok(gcd.degree(var) > 0 && self.sign_with(&gcd, var, &low)? != self.sign_with(&gcd, var, &high)?)
    }

    /// Drops the leading powers of `var` whose coefficients vanish at the point.
    pub fn trim(&self, poly: &Poly, var: Var) -> Step<Poly> {
        let mut trimmed = poly.clone();
        while !trimmed.is_zero() && self.sign(&trimmed.leading_coefficient(var))?.is_eq() {
            trimmed = trimmed.tail(var);
        }
        Ok(trimmed)
    }

    /// The gcd in `var` over the coordinates below it. `f` is trimmed, and of the larger degree.
    pub fn gcd(&self, f: &Poly, g: &Poly, var: Var) -> Step<Poly> {
        let reduce = |poly: &Poly| poly.reduce(self.triangular_set()[..var.index()].iter().rev());
        let (mut f, mut g) = (f.clone(), self.trim(g, var)?);
        // Euclid's coefficients grow exponentially with the degree, subresultants' with the
        // number of variables.
        if g.degree(var) > 3 && var.index() <= 2 {
            // Neither initial vanishes, so the chain specialises. The gcd is the first subresultant
            // whose principal coefficient does not vanish.
            for index in 0..g.degree(var) {
                if self.sign(&f.principal_subresultant(&g, var, index)?)?.is_ne() {
                    return if index == 0 {
                        Ok(Poly::one())
                    } else {
                        reduce(&f.subresultants(&g, var)?[index as usize])
                    };
                }
            }
            return Ok(g);
        }
        // Each step multiplies or divides by what is not zero at the point: an initial, or a
        // content, which divides a trimmed polynomial's initial.
        while g.degree(var) > 0 {
            let remainder = self.trim(&reduce(&f.pseudo_remainder(&g, var)?)?, var)?;
            let remainder = if remainder.degree(var) > 0 { remainder.primitive_part(var)? } else { remainder };
            (f, g) = (g, remainder);
        }
        Ok(if g.is_zero() { f } else { Poly::constant(Int::ONE) })
    }
}
