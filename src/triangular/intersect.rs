//! Triangularize, Intersect and Regularize (Chen and Moreno Maza 2011).
//!
//! Each splits a chain into chains whose quasi-components cover the points that are wanted of its
//! own, and lie in their closure.

use super::Chain;
use super::checks::{is_regular, vanishes_on};
use crate::algebra::{Poly, Var, push_new};
use crate::ccd::{Splitter, regular_gcd};
use crate::scheduler::{Step, count, self_check, spend};

struct ByRegularity;

impl Splitter for ByRegularity {
    type Part = Chain;

    fn split(&mut self, poly: &Poly, part: Chain) -> Step<Vec<(Chain, bool)>> {
        regularize(poly, &part)
    }
}

fn each<T>(chains: Vec<Chain>, mut work: impl FnMut(&Chain) -> Step<Vec<T>>) -> Step<Vec<T>> {
    chains.iter().try_fold(Vec::new(), |mut all, chain| {
        all.extend(work(chain)?);
        Ok(all)
    })
}

/// Pieces on each of which `poly` vanishes (true) or is regular. They are the chain itself alone, or
/// each has a smaller dimension or a smaller degree, so that splitting again and again ends.
pub(super) fn regularize(poly: &Poly, chain: &Chain) -> Step<Vec<(Chain, bool)>> {
    let pieces = split_by_regularity(poly, chain)?;
    for (piece, vanishes) in &pieces {
        self_check("a polynomial is zero or regular as it is said to be", || {
            if *vanishes { vanishes_on(poly, piece) } else { is_regular(poly, piece) }
        });
    }
    Ok(pieces)
}

/// It works on the reduced polynomial, which is `poly` times initials of the chain. Those are regular
/// on a piece of the same dimension. On a smaller one they may vanish, so there `poly` is asked again.
fn split_by_regularity(poly: &Poly, chain: &Chain) -> Step<Vec<(Chain, bool)>> {
    spend(200)?;
    let reduced = chain.reduce(poly)?;
    let is_algebraic = |var: &Var| chain.at(*var).is_some();
    let Some(var) = reduced.variables().rfind(is_algebraic) else {
        return Ok(vec![(chain.clone(), reduced.is_zero())]);
    };
    let (below, own) = (chain.below(var), chain.at(var).expect("the variable is algebraic"));
    // With only free variables besides `var`, the irreducible `own` is the minimal polynomial of
    // `var` over a field of rational functions. The reduced polynomial has a lower degree, so it is a unit.
    if !own.variables().chain(reduced.variables()).any(|other| other < var && is_algebraic(&other)) {
        return Ok(vec![(chain.clone(), false)]);
    }
    let main = reduced.main_variable().expect("the polynomial has a variable");
    let mut pieces = Vec::new();
    if main != var {
        for (piece, vanishes) in regularize(&reduced.initial(), chain)? {
            if !vanishes {
                pieces.push((piece, false));
                continue;
            }
            for (piece, vanishes) in regularize(&reduced.tail(main), &piece)? {
                if vanishes && piece.height() > chain.height() {
                    pieces.extend(regularize(poly, &piece)?);
                } else {
                    pieces.push((piece, vanishes));
                }
            }
        }
        return Ok(pieces);
    }
    let upper = [std::slice::from_ref(own), chain.above(var)].concat();
    for (piece, gcd) in regular_gcd(&mut ByRegularity, &reduced, own, var, below.clone())? {
        let again = |chains: Vec<Chain>| each(chains, |chain| regularize(poly, chain));
        if piece.height() > below.height() {
            pieces.extend(again(extend(vec![piece], &upper)?)?);
        } else if gcd.degree(var) == 0 || gcd.degree(var) == own.degree(var) {
            let whole = if piece == below { vec![chain.clone()] } else { stack(vec![piece], &upper)? };
            pieces.extend(whole.into_iter().map(|whole| (whole, gcd.degree(var) > 0)));
        } else {
            pieces.extend(stack(piece.with(&gcd)?, chain.above(var))?.into_iter().map(|zeros| (zeros, true)));
            pieces.extend(again(stack(piece.with(&own.pseudo_quotient(&gcd, var)?)?, chain.above(var))?)?);
            pieces.extend(again(extend(intersect(&gcd.initial(), &piece)?, &upper)?)?);
        }
    }
    Ok(pieces)
}

/// Without the pieces on which one of `polys` vanishes. The last of them is regular on what is left.
/// An earlier one may vanish on a piece of smaller dimension that was split off later, but each piece
/// lies in the closure of a part on which all are regular.
pub(super) fn regular_only(polys: &[Poly], chains: Vec<Chain>) -> Step<Vec<Chain>> {
    polys.iter().try_fold(chains, |chains, poly| {
        each(chains, |chain| {
            Ok(regularize(poly, chain)?.into_iter().filter(|piece| !piece.1).map(|piece| piece.0).collect())
        })
    })
}

/// Puts polynomials on top whose initials are known to be regular.
fn stack(chains: Vec<Chain>, polys: &[Poly]) -> Step<Vec<Chain>> {
    polys.iter().try_fold(chains, |chains, poly| each(chains, |chain| chain.with(poly)))
}

/// Puts polynomials on top, leaving out the pieces on which an initial vanishes.
fn extend(chains: Vec<Chain>, polys: &[Poly]) -> Step<Vec<Chain>> {
    polys
        .iter()
        .try_fold(chains, |chains, poly| each(regular_only(&[poly.initial()], chains)?, |chain| chain.with(poly)))
}

/// The zeros of `poly` on a chain.
pub(super) fn intersect(poly: &Poly, chain: &Chain) -> Step<Vec<Chain>> {
    intersect_off(poly, chain, &[])
}

/// As [`intersect`], but zeros of the irreducible polynomials `unwanted` may be left out.
///
/// A factor is skipped only if it is unwanted itself, or divides an initial and so has no zero on the
/// chain. Lower down that still holds: if it vanishes at a point, it does at every point above.
pub(super) fn intersect_off(poly: &Poly, chain: &Chain, unwanted: &[Poly]) -> Step<Vec<Chain>> {
    spend(300)?;
    count("intersections", 1);
    let (initials, mut factors) = (chain.initials()?, Vec::new());
    for factor in if poly.is_zero() { vec![poly.clone()] } else { poly.distinct_factors()? } {
        let reduced = chain.reduce(&factor)?;
        if reduced.is_zero() {
            return Ok(vec![chain.clone()]);
        }
        if !unwanted.contains(&factor) && !initials.contains(&factor) {
            reduced.distinct_factors()?.into_iter().for_each(|factor| _ = push_new(&mut factors, factor));
        }
    }
    let (unwanted, mut zeros) = ([unwanted, &initials].concat(), Vec::new());
    for (factor, var) in factors
        .iter()
        .filter(|factor| !unwanted.contains(factor))
        .filter_map(|factor| Some((factor, factor.main_variable()?)))
    {
        let lower = match chain.at(var) {
            Some(own) => intersect_algebraic(
                factor,
                own,
                intersect_off(&factor.resultant(own, var)?, &chain.below(var), &unwanted)?,
                &unwanted,
            )?,
            None => intersect_free(factor, &chain.below(var), &unwanted)?,
        };
        // Reduction multiplied by initials, so the zeros that they alone bring must go.
        for piece in regular_only(&initials, extend(lower, chain.above(var))?)? {
            self_check("a polynomial vanishes on its zeros", || vanishes_on(poly, &piece));
            push_new(&mut zeros, piece);
        }
    }
    Ok(zeros)
}

fn intersect_free(poly: &Poly, below: &Chain, unwanted: &[Poly]) -> Step<Vec<Chain>> {
    let (var, mut zeros) = (poly.main_variable().expect("the polynomial is not constant"), Vec::new());
    for (piece, vanishes) in regularize(&poly.initial(), below)? {
        if !vanishes {
            zeros.extend(piece.with(poly)?);
        }
        let degenerate = if vanishes { vec![piece] } else { intersect_off(&poly.initial(), &piece, unwanted)? };
        zeros.extend(each(degenerate, |chain| intersect_off(&poly.tail(var), chain, unwanted))?);
    }
    Ok(zeros)
}

/// The common zeros of `poly` and `own` over chains on which their resultant vanishes. It vanishes on
/// their closures too, so no gcd is constant. A gcd holds wherever its initial does not vanish.
fn intersect_algebraic(poly: &Poly, own: &Poly, mut pending: Vec<Chain>, unwanted: &[Poly]) -> Step<Vec<Chain>> {
    let (var, mut zeros) = (own.main_variable().expect("the polynomial is not constant"), Vec::new());
    while let Some(chain) = pending.pop() {
        for clean in regular_only(&[own.initial()], vec![chain])? {
            for (piece, gcd) in regular_gcd(&mut ByRegularity, poly, own, var, clean.clone())? {
                if piece.height() > clean.height() {
                    pending.push(piece);
                } else if gcd.degree(var) > 0 {
                    zeros.extend(piece.with(&gcd)?);
                    pending.extend(intersect_off(&gcd.initial(), &piece, unwanted)?);
                }
            }
        }
    }
    Ok(zeros)
}

/// Pieces in which every separant is regular.
pub(super) fn squarefree(chain: &Chain) -> Step<Vec<Chain>> {
    for poly in chain.polys().iter().filter(|poly| poly.main_degree() > 1) {
        let pieces: Vec<Chain> = regularize(&poly.separant(), chain)?.into_iter().map(|piece| piece.0).collect();
        if pieces != std::slice::from_ref(chain) {
            return each(pieces, squarefree);
        }
    }
    Ok(vec![chain.clone()])
}

/// Whether the quasi-component of `inner` plainly lies in that of `outer`, off `unwanted`: the
/// equations of `outer` vanish on it, and their initials nowhere. A miss only leaves a chain too many.
fn is_covered(inner: &Chain, outer: &Chain, unwanted: &[Poly]) -> Step<bool> {
    spend(30)?;
    if !outer.polys().iter().all(|poly| poly.main_variable().is_some_and(|var| inner.at(var).is_some())) {
        return Ok(false);
    }
    for poly in outer.polys() {
        if !inner.reduce(poly)?.is_zero() {
            return Ok(false);
        }
    }
    outer
        .initials()?
        .iter()
        .try_fold(true, |all, initial| Ok(all && intersect_off(initial, inner, unwanted)?.is_empty()))
}

/// Without the chains that another covers; the largest dimension first.
pub(super) fn without_covered(mut chains: Vec<Chain>, unwanted: &[Poly]) -> Step<Vec<Chain>> {
    chains.sort_by_key(Chain::height);
    let mut kept: Vec<Chain> = Vec::new();
    for chain in chains {
        if !kept
            .iter()
            .try_fold(false, |found, other| Ok(found || *other == chain || is_covered(&chain, other, unwanted)?))?
        {
            kept.push(chain);
        }
    }
    Ok(kept)
}

/// The order in which equations are taken: by main variable, then by degree and size.
pub(super) fn sorted(equations: &[Poly]) -> Vec<Poly> {
    let mut sorted = equations.to_vec();
    sorted.sort_by_key(|poly| (poly.main_variable(), poly.main_degree(), poly.terms().len()));
    sorted
}

/// All common zeros of `equations` on a chain, but perhaps those of `unwanted`: Lazard's sense.
pub(super) fn triangularize(equations: &[Poly], start: &Chain, unwanted: &[Poly]) -> Step<Vec<Chain>> {
    sorted(equations).iter().try_fold(vec![start.clone()], |chains, equation| {
        without_covered(
            regular_only(unwanted, each(chains, |chain| intersect_off(equation, chain, unwanted))?)?,
            unwanted,
        )
    })
}
