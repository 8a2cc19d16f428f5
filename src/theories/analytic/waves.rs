//! Lemmas on `sin` and `cos`. A cosine is the sine of its argument and a quarter turn, so most are about sines alone.

use std::f64::consts::PI;

use super::offers::{Application, Offers, Sums, lasting_sums};
use super::tangents;
use crate::analysis::{Analytic, Expr, Unary};
use crate::scheduler::{Step, spend};

/// Floats count turns well enough up to here. A wrong count gives a lemma that is valid, but of no use.
const LARGEST_ANGLE: f64 = 1e12;
const HIGHEST_DEGREE: u32 = 15;
/// Away from zero a series has pi for a second variable, and high degrees cost too much.
const HIGHEST_DEGREE_WITH_PI: u32 = 3;
/// Each wave gets so many lemmas a round about others.
const MOST_PARTNERS: usize = 2;

/// `y = sin(angle)`, with the candidate's values in floats.
#[derive(Clone, Copy)]
struct Wave<'a> {
    angle: Expr<'a>,
    y: Expr<'a>,
    at: f64,
    value: f64,
}

/// `(-1)^count`.
fn parity(count: i64) -> i64 {
    1 - 2 * count.rem_euclid(2)
}

pub(super) fn offer(offers: &mut Offers, sums: &mut Sums) -> Step {
    let Some(pi) = offers.pi()? else { return Ok(()) };
    let sines = offers.applications(Analytic::Sin)?;
    let cosines = offers.applications(Analytic::Cos)?;
    let mut waves = Vec::new();
    for (function, applications, quarter_turns) in [(Unary::Sin, &sines, 0), (Unary::Cos, &cosines, 1)] {
        for application in applications {
            tangents::offer(offers, function, application)?;
            let at = application.at.to_f64() + PI / 2.0 * quarter_turns as f64;
            let angle = application.x + pi * quarter_turns / 2;
            let wave = Wave { angle, y: application.y, at, value: application.value.to_f64() };
            if at.abs() < LARGEST_ANGLE {
                offer_series(offers, wave, pi, quarter_turns)?;
                waves.push(wave);
            }
        }
    }
    for (place, &wave) in waves.iter().enumerate() {
        spend(50 * place)?;
        let mut partners = 0;
        for &other in &waves[..place] {
            if partners < MOST_PARTNERS {
                partners += usize::from(offer_comparison(offers, wave, other, pi)?);
            }
        }
    }
    offer_identities(offers, &sines, &cosines, sums)
}

/// About the nearest multiple of a quarter turn, and about the point where the wave's own argument is zero.
fn offer_series(offers: &mut Offers, wave: Wave, pi: Expr, own_quarter_turns: i64) -> Step {
    let half_turns = (wave.at / PI).floor() as i64;
    let past_zero = wave.angle - pi * half_turns;
    let has_sign = (past_zero.gt(0) & past_zero.lt(pi)).implies((wave.y * parity(half_turns)).gt(0));
    if offers.offer(has_sign)? {
        return Ok(());
    }
    let nearest = (wave.at / (PI / 2.0)).round() as i64;
    let is_near_own = (nearest - own_quarter_turns).abs() <= 1;
    let quarter_turns = is_near_own.then_some(own_quarter_turns).into_iter().chain([nearest]);
    for quarter_turns in quarter_turns {
        let highest = if quarter_turns == own_quarter_turns { HIGHEST_DEGREE } else { HIGHEST_DEGREE_WITH_PI };
        let x = wave.angle - pi * quarter_turns / 2;
        // This is the sine of `x` for an even count, and its cosine for an odd one.
        let y = wave.y * parity(quarter_turns.div_euclid(2));
        if offer_partial_sums(offers, x, y, quarter_turns % 2 == 0, highest.min(2 + offers.round))? {
            break;
        }
    }
    Ok(())
}

/// For every `x`, the remainder of either series has the sign of its first term. Whether a lemma is broken.
fn offer_partial_sums(offers: &mut Offers, x: Expr, y: Expr, is_sine: bool, highest_degree: u32) -> Step<bool> {
    let mut term = x.pow(u32::from(is_sine));
    let mut remainder = y;
    for (count, degree) in (u32::from(is_sine)..=highest_degree).step_by(2).enumerate() {
        remainder = remainder - term;
        let next_sign = -parity(count as i64);
        let lemma = match degree {
            0 => remainder.le(0) & (x.differs_from(0) | remainder.equals(0)),
            _ if is_sine => (remainder * next_sign).has_sign_of(x),
            _ => x.equals(0) | (remainder * next_sign).gt(0),
        };
        if offers.offer(lemma)? {
            return Ok(true);
        }
        term = -term * x.pow(2) / i64::from((degree + 1) * (degree + 2));
    }
    Ok(false)
}

/// Each is moved by half turns into the stretch from `-pi/2` to `pi/2`, where the sine rises. Its slope is nowhere
/// above 1. These give the symmetries and the period too. Whether a lemma is broken.
fn offer_comparison<'a>(offers: &mut Offers, a: Wave<'a>, b: Wave<'a>, pi: Expr<'a>) -> Step<bool> {
    let folded = |wave: Wave| {
        let half_turns = (wave.at / PI).round() as i64;
        (half_turns, (wave.at - PI * half_turns as f64) * parity(half_turns) as f64)
    };
    let [(turns_of_a, at_a), (turns_of_b, at_b)] = [a, b].map(folded);
    for mirror in [1, -1] {
        let run = at_a - at_b * mirror as f64;
        let rise = a.value - b.value * mirror as f64;
        // Floats only spare the exact test where it would surely pass.
        if rise * run > 1e-12 && rise.abs() < run.abs() - 1e-9 {
            continue;
        }
        let x_of_a = (a.angle - pi * turns_of_a) * parity(turns_of_a);
        let x_of_b = (b.angle - pi * turns_of_b) * (parity(turns_of_b) * mirror);
        let [run, rise] = [x_of_a - x_of_b, a.y - b.y * mirror];
        let is_gentle = (run - rise).has_sign_of(run) & (run + rise).has_sign_of(run);
        let is_acute = |x: Expr<'a>| x.le(pi / 2) & x.ge(-pi / 2);
        if offers.offer(is_gentle)?
            || offers.offer((is_acute(x_of_a) & is_acute(x_of_b)).implies(rise.has_sign_of(run)))?
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Pythagoras's theorem, and the addition laws.
fn offer_identities(offers: &mut Offers, sines: &[Application], cosines: &[Application], sums: &mut Sums) -> Step {
    for sine in sines {
        spend(20 * cosines.len())?;
        for cosine in cosines.iter().filter(|cosine| cosine.at.abs() == sine.at.abs()) {
            let other_argument = if cosine.at == sine.at { cosine.x } else { -cosine.x };
            offers.offer(sine.x.differs_from(other_argument) | (sine.y.pow(2) + cosine.y.pow(2)).equals(1))?;
        }
    }
    let has_sine = |cosine: &&Application| sines.iter().any(|sine| sine.argument == cosine.argument);
    let angles: Vec<Application> =
        sines.iter().chain(cosines.iter().filter(|cosine| !has_sine(cosine))).cloned().collect();
    for triple in lasting_sums(&angles, sums)? {
        let [a, b, c] = triple.map(|place| angles[place].x);
        let sine = a.sin().equals(b.sin() * c.cos() + b.cos() * c.sin());
        let cosine = a.cos().equals(b.cos() * c.cos() - b.sin() * c.sin());
        offers.insist(a.equals(b + c).implies(sine & cosine));
    }
    Ok(())
}
