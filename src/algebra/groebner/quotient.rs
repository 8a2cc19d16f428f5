//! The quotient ring of a basis with finitely many solutions, and from it all coordinates as functions of the
//! smallest variable `t`, modulo a prime.
//!
//! For a linear form `l` on the ring, the series with the terms `l(x t^k) / T^(k+1)` is a fraction whose poles are the
//! values of `t`. If `t` tells the solutions apart, the ratio of the numerators for `x` and for 1 is the value of `x` at
//! each pole (Bostan, Salvy and Schost 2003).

use super::exponents::{Exponents, HIGHEST_DEGREE};
use super::f4::{Basis, Layout};
use super::trace::{Matrix, Trace};
use super::univariate::trimmed;
use crate::algebra::Set;
use crate::algebra::prime_field::Field;
use crate::scheduler::{Random, Step, checkpoint};

/// With more solutions, or infinitely many, their coordinates would be too long to use.
const MOST_SOLUTIONS: usize = 400;

/// Modulo a prime: at each root `t` of `roots`, a variable has the value of its numerator over `roots'`.
pub(super) struct Image {
    /// It is monic and squarefree.
    pub roots: Vec<u64>,
    pub numerators: Vec<Vec<u64>>,
    /// Whether the powers of `t` span the ring. If not, `t` may fail to tell two solutions apart.
    pub is_generated: bool,
}

impl Image {
    /// Just the roots at which another image has the same coordinates. `other` has the same roots.
    fn where_it_agrees(self, other: &Self, field: Field) -> Self {
        let one = [field.enter(1)];
        let mut roots = self.roots.clone();
        for (own, others) in self.numerators.iter().zip(&other.numerators) {
            roots = field.bezout(&field.minus_product(own.clone(), &one, others), &roots).gcd;
        }
        // At the roots that stay, the old derivative is the new one times the factor that goes.
        let gone = field.divide(self.roots, &roots).quotient;
        let scale = field.bezout(&gone, &roots).cofactor;
        let numerators = self.numerators.iter().map(|numerator| field.product_modulo(numerator, &scale, &roots));
        Self { numerators: numerators.collect(), roots, is_generated: self.is_generated }
    }
}

/// A monomial in the basis of the ring.
enum NormalForm {
    Monomial(usize),
    Sum(Vec<u64>),
}

pub(super) struct Quotient {
    trace: Trace,
    matrix: Matrix,
    /// The columns of the monomials that nothing reduces, with 1 first; of `t` times each; and of the variables.
    staircase: Vec<usize>,
    shifted: Vec<usize>,
    variables: Vec<usize>,
}

/// `None` if there are too many, or none.
fn staircase(basis: &Basis, variables: &[Exponents]) -> Option<Vec<Exponents>> {
    let mut seen = Set::default();
    let mut staircase = Vec::new();
    let mut pending = vec![Exponents::default()];
    while let Some(monomial) = pending.pop() {
        if seen.insert(monomial) && basis.reducer(&monomial).is_none() {
            if staircase.len() == MOST_SOLUTIONS || monomial.degree() == HIGHEST_DEGREE {
                return None;
            }
            staircase.push(monomial);
            pending.extend(variables.iter().map(|variable| variable.times(&monomial)));
        }
    }
    Some(staircase).filter(|staircase| !staircase.is_empty())
}

impl Quotient {
    pub fn of(mut basis: Basis, dimension: usize) -> Step<Option<Self>> {
        let variables: Vec<Exponents> = (0..dimension).map(Exponents::variable).collect();
        let Some(staircase) = staircase(&basis, &variables) else { return Ok(None) };
        let shifted: Vec<Exponents> = staircase.iter().map(|monomial| monomial.times(&variables[0])).collect();
        let wanted = [staircase, shifted, variables];
        let Layout { matrix, columns, .. } = basis.layout(wanted.concat())?;
        let [staircase, shifted, variables] =
            wanted.map(|monomials| monomials.iter().map(|monomial| columns[monomial] as usize).collect());
        Ok(Some(Self { trace: basis.trace, matrix, staircase, shifted, variables }))
    }

    fn normal_forms(&self, columns: &[usize], polys: &[Vec<u64>], field: Field) -> Step<Vec<NormalForm>> {
        let normal_form = |&column: &usize| {
            if let Some(place) = self.staircase.iter().position(|&other| other == column) {
                return Ok(NormalForm::Monomial(place));
            }
            let mut dense = vec![0; self.matrix.0.len()];
            dense[column] = field.enter(1);
            self.matrix.reduce(&mut dense, polys, field)?;
            Ok(NormalForm::Sum(self.staircase.iter().map(|&other| dense[other]).collect()))
        };
        columns.iter().map(normal_form).collect()
    }

    /// `None` if the prime is unfit.
    pub fn image(&self, field: Field) -> Step<Option<Image>> {
        self.image_by_form(field, Random::with_seed(field.prime))
    }

    /// Without the values of `t` that several solutions share. There the coordinates depend on `l`, so two forms disagree.
    pub fn partial_image(&self, field: Field) -> Step<Option<Image>> {
        let images = self.image(field)?.zip(self.image_by_form(field, Random::with_seed(!field.prime))?);
        let images = images.filter(|(first, second)| first.roots == second.roots);
        Ok(images.map(|(first, second)| first.where_it_agrees(&second, field)))
    }

    fn image_by_form(&self, field: Field, mut random: Random) -> Step<Option<Image>> {
        let Some(polys) = self.trace.replay(field)? else { return Ok(None) };
        let shifted = self.normal_forms(&self.shifted, &polys, field)?;
        let variables = self.normal_forms(&self.variables, &polys, field)?;
        let value = |element: &NormalForm, form: &[u64]| match element {
            NormalForm::Monomial(place) => form[*place],
            NormalForm::Sum(coefficients) => field.inner_product(coefficients, form),
        };
        let size = self.staircase.len();
        // Form `k` is `l` after a multiplication by `t^k`.
        let mut forms: Vec<Vec<u64>> = vec![(0..size).map(|_| random.u64(..field.prime)).collect()];
        for power in 1..2 * size {
            checkpoint()?;
            forms.push(shifted.iter().map(|element| value(element, &forms[power - 1])).collect());
        }
        let series = |element: &NormalForm, length: usize| -> Vec<u64> {
            forms[..length].iter().map(|form| value(element, form)).collect()
        };
        let one = NormalForm::Monomial(0);
        let denominator = field.recurrence(&series(&one, 2 * size));
        let numerator = |element: &NormalForm| {
            let series = series(element, size);
            trimmed((1..denominator.len()).map(|low| field.inner_product(&denominator[low..], &series)).collect())
        };
        let repeated = field.bezout(&field.derivative(&denominator), &denominator).gcd;
        let roots = field.divide(denominator.clone(), &repeated).quotient;
        let inverse = field.bezout(&numerator(&one), &roots).cofactor;
        // Over the derivative, the coefficients are about as short as those of `roots` (Rouillier 1999).
        let scale = field.product_modulo(&inverse, &field.derivative(&roots), &roots);
        let numerators = variables.iter().map(|variable| field.product_modulo(&numerator(variable), &scale, &roots));
        Ok(Some(Image { numerators: numerators.collect(), is_generated: denominator.len() == size + 1, roots }))
    }
}
