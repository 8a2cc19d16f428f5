//! Lemmas on `exp`.

use super::offers::{Application, Offers, Sums, lasting_sums};
use super::tangents::{self, bounds_of, order_of, power_of_two, rounded_down};
use crate::algebra::Rat;
use crate::analysis::{Analytic, Expr, Unary};
use crate::flint::Ball;
use crate::scheduler::Step;

/// Beyond this argument, values are too long for lemmas.
const LARGEST_ARGUMENT: i64 = 1 << 12;
/// Among so few, every product is compared with every value.
const FEW: usize = 4;
const HIGHEST_DEGREE: u32 = 12;

pub(super) fn offer(offers: &mut Offers, sums: &mut Sums) -> Step {
    let mut all = offers.applications(Analytic::Exp)?;
    for application in &all {
        offer_far_bounds(offers, application)?;
        if application.at.abs() <= Rat::from(LARGEST_ARGUMENT) {
            tangents::offer(offers, Unary::Exp, application)?;
        }
        offer_series(offers, application)?;
    }
    let mut triples = lasting_sums(&all, sums)?;
    let pairs: Vec<[usize; 2]> = (0..all.len()).flat_map(|b| (b..all.len()).map(move |c| [b, c])).collect();
    if all.len() <= FEW {
        triples = pairs.iter().flat_map(|&[b, c]| (0..all.len()).map(move |a| [a, b, c])).collect();
    }
    for [a, b, c] in
        triples.into_iter().filter(|[a, b, c]| a != b && a != c).map(|triple| triple.map(|place| &all[place]))
    {
        offers.offer((a.y - b.y * c.y).has_sign_of(a.x - b.x - c.x))?;
    }
    for [a, b] in pairs.into_iter().filter(|[a, b]| a != b).map(|pair| pair.map(|place| &all[place])) {
        if (&a.at + &b.at).is_zero() {
            offers.offer((a.y * b.y - 1).has_sign_of(a.x + b.x))?;
        }
    }
    all.sort_by(|a, b| a.at.cmp(&b.at));
    for (a, b) in all.iter().zip(all.iter().skip(1)) {
        // The function rises, and lies above each of its tangents.
        if !offers.offer((b.y - a.y).has_sign_of(b.x - a.x))? && offers.round > 2 {
            offers.offer(b.y.ge(a.y * (b.x - a.x + 1)) & a.y.ge(b.y * (a.x - b.x + 1)))?;
        }
    }
    Ok(())
}

/// A tangent is a lower bound everywhere, and a value an upper one to its left.
fn offer_far_bounds(offers: &mut Offers, application: &Application) -> Step {
    let Application { x, y, .. } = *application;
    let at = application.at.clone().clamp(Rat::from(-LARGEST_ARGUMENT), Rat::from(LARGEST_ARGUMENT));
    let short_bounds = |argument: &Rat| {
        let bounds = bounds_of(Unary::Exp, &Ball::rational(argument, 64), 64)?;
        let [low, high] = bounds.expect("the argument is moderate");
        let unit = order_of(&low) - 8;
        Ok([rounded_down(&low, unit), &rounded_down(&high, unit) + &power_of_two(unit)])
    };
    let left = rounded_down(&at, -3);
    let right = &left + &power_of_two(-3);
    let [low, _] = short_bounds(&left)?;
    let [_, high] = short_bounds(&right)?;
    offers.offer(y.ge((x - &left + 1) * &low) & x.le(&right).implies(y.lt(&high))).map(drop)
}

/// The remainder of the series after degree `n` has the sign of `x^(n+1)`.
fn offer_series(offers: &mut Offers, application: &Application) -> Step {
    let Application { x, y, .. } = *application;
    let mut term: Expr = x;
    let mut sum = x + 1;
    let mut mirrored = -x + 1;
    for degree in 2..=(1 + offers.round / 2).min(HIGHEST_DEGREE) {
        // The same for `-x`, whose exponential is the reciprocal.
        if degree % 2 == 0 && offers.offer(x.equals(0) | (y * mirrored).lt(1))? {
            break;
        }
        term = term * x / i64::from(degree);
        sum = sum + term;
        mirrored = if degree % 2 == 0 { mirrored + term } else { mirrored - term };
        if offers.offer(if degree % 2 == 0 { (y - sum).has_sign_of(x) } else { x.equals(0) | y.gt(sum) })? {
            break;
        }
    }
    Ok(())
}
