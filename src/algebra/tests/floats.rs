//! Floats and intervals, against exact arithmetic.

use super::*;

#[test]
fn the_float_filter_and_intervals_agree_with_exact_signs() {
    for_seeds(2000, |random| {
        let f = random_poly(random, 8, 3, 12, 4);
        let scale = [0, 3, 700][random.usize(..3)];
        let mut fraction =
            || &Rat::dyadic(&random.i64(-3..4).into(), random.i64(-scale..=scale)) / &random.i64(1..4).into();
        let values: Vec<Rat> = (0..8).map(|_| fraction()).collect();
        let mut sum = Rat::ZERO;
        for term in f.terms() {
            let powers = term.monomial.powers().iter().map(|&(var, power)| values[var.index()].pow(power));
            sum += &powers.fold(term.coefficient.clone().into(), |product: Rat, power| &product * &power);
        }
        let point = Point::from_values(values.iter().cloned().map(Real::from))?;
        assert_eq!((point.sign(&f)?, point.exact_sign(&f)?), (sum.sign(), sum.sign()));
        assert!(Interval::of_poly(&f, |var| Interval::of_rational(&values[var.index()])).signs().allows(sum.sign()));
        Ok(())
    });
}
