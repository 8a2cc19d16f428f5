//! Triangularize, Intersect and Regularize (Chen and Moreno Maza 2011).
//!
//! Each splits a chain into chains whose quasi-components cover the points that are wanted of its
//! own, and lie in their closure. So no solution is ever lost, though the pieces may overlap.
//!
//! All three work by gcds modulo the chain below. Such a gcd is right wherever its initial does not
//! vanish, and the zeros of that initial are always taken up again, as chains of a smaller dimension.
//! The chains that are given must be as [`Chain::with`] makes them: irreducible and reduced.
//!
//! For example, `y - x` is a zero divisor modulo `x^2 - 2, y^2 - 2`. Regularize finds that its gcd with
//! `y^2 - 2` is `y - x`, and splits the chain into `x^2 - 2, y - x`, where it vanishes, and
//! `x^2 - 2, y + x`, where it is regular.

use super::Chain;
use super::checks::{is_regular, vanishes_on};
use super::lists::{push_new_factors, try_all, try_any, try_flat_map};
use crate::algebra::{Poly, Var, push_new};
use crate::ccd::{Branch, Piece, Splitter, regular_gcd};
use crate::scheduler::{Step, count, self_check, spend};

/// Chains on each of which a polynomial either vanishes or is regular.
type Pieces = Vec<Piece<Chain>>;

struct ByRegularity;

impl Splitter for ByRegularity {
    type Part = Chain;

    fn split(&mut self, poly: &Poly, part: Chain) -> Step<Pieces> {
        regularize(poly, &part)
    }
}

/// Pieces on each of which `poly` vanishes or is regular. They are the chain itself alone, or each
/// has a smaller dimension or a smaller degree, so that splitting again and again ends.
pub(super) fn regularize(poly: &Poly, chain: &Chain) -> Step<Pieces> {
    let pieces = split_by_regularity(poly, chain)?;
    for Piece { part, vanishes } in &pieces {
        self_check("a polynomial is zero or regular as it is said to be", || {
            if *vanishes { vanishes_on(poly, part.polys()) } else { is_regular(poly, part.polys()) }
        });
    }
    Ok(pieces)
}

fn regularize_each(poly: &Poly, chains: &[Chain]) -> Step<Pieces> {
    try_flat_map(chains, |chain| regularize(poly, chain))
}

/// It works on the reduced polynomial, which is `poly` times initials of the chain. Those are regular
/// on a piece of the same dimension. On a smaller one they may vanish, so there `poly` is asked again.
fn split_by_regularity(poly: &Poly, chain: &Chain) -> Step<Pieces> {
    spend(200)?;
    let reduced = chain.reduce(poly)?;
    let is_algebraic = |var: &Var| chain.at(*var).is_some();
    let Some(var) = reduced.variables().rfind(is_algebraic) else {
        return Ok(vec![Piece { part: chain.clone(), vanishes: reduced.is_zero() }]);
    };
    let equation = chain.at(var).expect("the variable is algebraic");
    // With only free variables besides `var`, the irreducible equation is the minimal polynomial of
    // `var` over a field of rational functions. The reduced polynomial has a lower degree, so it is a unit.
    if !equation.variables().chain(reduced.variables()).any(|other| other < var && is_algebraic(&other)) {
        return Ok(vec![Piece { part: chain.clone(), vanishes: false }]);
    }
    let main = reduced.main_variable().expect("the polynomial has a variable");
    if main == var {
        split_by_gcd(poly, &reduced, chain, var)
    } else {
        split_by_coefficients(poly, &reduced, chain, main)
    }
}

/// For a reduced polynomial whose main variable `var` is free. It is regular where its initial is, and
/// where that vanishes, the rest of it decides.
fn split_by_coefficients(poly: &Poly, reduced: &Poly, chain: &Chain, var: Var) -> Step<Pieces> {
    let mut pieces = Vec::new();
    for by_initial in regularize(&reduced.initial(), chain)? {
        if !by_initial.vanishes {
            pieces.push(by_initial);
            continue;
        }
        for by_tail in regularize(&reduced.tail(var), &by_initial.part)? {
            if by_tail.vanishes && by_tail.part.height() > chain.height() {
                pieces.extend(regularize(poly, &by_tail.part)?);
            } else {
                pieces.push(by_tail);
            }
        }
    }
    Ok(pieces)
}

/// For a reduced polynomial whose main variable `var` is algebraic. It vanishes on its gcd with the
/// chain's equation.
fn split_by_gcd(poly: &Poly, reduced: &Poly, chain: &Chain, var: Var) -> Step<Pieces> {
    let below = chain.below(var);
    let equation = chain.at(var).expect("the variable is algebraic");
    let above = chain.above(var);
    let from_equation_up = [std::slice::from_ref(equation), above].concat();
    let mut pieces = Vec::new();
    for Branch { part: base, poly: gcd } in regular_gcd(&mut ByRegularity, reduced, equation, var, below.clone())? {
        if base.height() > below.height() {
            let smaller = extend(vec![base], &from_equation_up)?;
            pieces.extend(regularize_each(poly, &smaller)?);
            continue;
        }
        let degree = gcd.degree(var);
        if degree == 0 || degree == equation.degree(var) {
            let unsplit = if base == below { vec![chain.clone()] } else { stack(vec![base], &from_equation_up)? };
            pieces.extend(unsplit.into_iter().map(|part| Piece { part, vanishes: degree > 0 }));
            continue;
        }
        let on_gcd = stack(base.with(&gcd)?, above)?;
        pieces.extend(on_gcd.into_iter().map(|part| Piece { part, vanishes: true }));
        // The equation need not be squarefree, so the cofactor may have zeros of `poly` too.
        let on_cofactor = stack(base.with(&equation.pseudo_quotient(&gcd, var)?)?, above)?;
        pieces.extend(regularize_each(poly, &on_cofactor)?);
        let on_initial = extend(intersect(&gcd.initial(), &base)?, &from_equation_up)?;
        pieces.extend(regularize_each(poly, &on_initial)?);
    }
    Ok(pieces)
}

/// Without the pieces on which one of `polys` vanishes. The last of them is regular on what is left.
/// An earlier one may vanish on a piece of smaller dimension that was split off later, but each piece
/// lies in the closure of a part on which all are regular.
pub(super) fn regular_only(polys: &[Poly], mut chains: Vec<Chain>) -> Step<Vec<Chain>> {
    for poly in polys {
        let pieces = regularize_each(poly, &chains)?;
        chains = pieces.into_iter().filter(|piece| !piece.vanishes).map(|piece| piece.part).collect();
    }
    Ok(chains)
}

/// Puts polynomials on top whose initials are known to be regular.
fn stack(mut chains: Vec<Chain>, polys: &[Poly]) -> Step<Vec<Chain>> {
    for poly in polys {
        chains = try_flat_map(&chains, |chain| chain.with(poly))?;
    }
    Ok(chains)
}

/// Puts polynomials on top, leaving out the pieces on which an initial vanishes.
fn extend(mut chains: Vec<Chain>, polys: &[Poly]) -> Step<Vec<Chain>> {
    for poly in polys {
        let regular = regular_only(&[poly.initial()], chains)?;
        chains = try_flat_map(&regular, |chain| chain.with(poly))?;
    }
    Ok(chains)
}

/// The zeros of `poly` on a chain.
pub(super) fn intersect(poly: &Poly, chain: &Chain) -> Step<Vec<Chain>> {
    intersect_off(poly, chain, &[])
}

/// As [`intersect`], but zeros of the irreducible polynomials `inequations` may be left out.
///
/// A factor is skipped only if it is one of them, or divides an initial and so has no zero on the
/// chain. Lower down that still holds: if it vanishes at a point, it does at every point above.
pub(super) fn intersect_off(poly: &Poly, chain: &Chain, inequations: &[Poly]) -> Step<Vec<Chain>> {
    spend(300)?;
    count("intersections", 1);
    let initials = chain.initials()?;
    let given_factors = if poly.is_zero() { vec![poly.clone()] } else { poly.distinct_factors()? };
    let mut factors = Vec::new();
    for factor in given_factors {
        let reduced = chain.reduce(&factor)?;
        if reduced.is_zero() {
            return Ok(vec![chain.clone()]);
        }
        if !inequations.contains(&factor) && !initials.contains(&factor) {
            push_new_factors(&mut factors, &reduced)?;
        }
    }
    let inequations = [inequations, &initials].concat();
    let mut zeros = Vec::new();
    for factor in factors.iter().filter(|factor| !inequations.contains(factor)) {
        let var = factor.main_variable().expect("a factor is not constant");
        let below = chain.below(var);
        let lower = match chain.at(var) {
            Some(equation) => intersect_algebraic(factor, equation, &below, &inequations)?,
            None => intersect_free(factor, &below, &inequations)?,
        };
        // Reduction multiplied by initials, so the zeros that they alone bring must go.
        for piece in regular_only(&initials, extend(lower, chain.above(var))?)? {
            self_check("a polynomial vanishes on its zeros", || vanishes_on(poly, piece.polys()));
            push_new(&mut zeros, piece);
        }
    }
    Ok(zeros)
}

/// The zeros of a polynomial whose main variable is free. Where its initial is regular it goes on top
/// of the chain, and where that vanishes, the rest of it must.
fn intersect_free(poly: &Poly, below: &Chain, inequations: &[Poly]) -> Step<Vec<Chain>> {
    let var = poly.main_variable().expect("the polynomial is not constant");
    let mut zeros = Vec::new();
    for Piece { part, vanishes } in regularize(&poly.initial(), below)? {
        let on_initial = if vanishes {
            vec![part]
        } else {
            zeros.extend(part.with(poly)?);
            intersect_off(&poly.initial(), &part, inequations)?
        };
        for chain in &on_initial {
            zeros.extend(intersect_off(&poly.tail(var), chain, inequations)?);
        }
    }
    Ok(zeros)
}

/// The common zeros of `poly` and a chain's equation in the same main variable. They lie over the chains
/// on which the resultant vanishes. It vanishes on their closures too, so no gcd is constant. A gcd
/// holds wherever its initial does not vanish.
fn intersect_algebraic(poly: &Poly, equation: &Poly, below: &Chain, inequations: &[Poly]) -> Step<Vec<Chain>> {
    let var = equation.main_variable().expect("the polynomial is not constant");
    let mut pending = intersect_off(&poly.resultant(equation, var)?, below, inequations)?;
    let mut zeros = Vec::new();
    while let Some(chain) = pending.pop() {
        for base in regular_only(&[equation.initial()], vec![chain])? {
            for Branch { part, poly: gcd } in regular_gcd(&mut ByRegularity, poly, equation, var, base.clone())? {
                if part.height() > base.height() {
                    pending.push(part);
                } else if gcd.degree(var) > 0 {
                    zeros.extend(part.with(&gcd)?);
                    pending.extend(intersect_off(&gcd.initial(), &part, inequations)?);
                }
            }
        }
    }
    Ok(zeros)
}

/// Pieces in which every separant is regular.
pub(super) fn squarefree(chain: &Chain) -> Step<Vec<Chain>> {
    for poly in chain.polys().iter().filter(|poly| poly.main_degree() > 1) {
        let pieces: Vec<Chain> = regularize(&poly.separant(), chain)?.into_iter().map(|piece| piece.part).collect();
        if pieces != std::slice::from_ref(chain) {
            return try_flat_map(&pieces, squarefree);
        }
    }
    Ok(vec![chain.clone()])
}

/// Whether the quasi-component of `inner` plainly lies in that of `outer`, off `inequations`: the
/// equations of `outer` vanish on it, and their initials nowhere. A miss only leaves a chain too many.
fn is_covered(inner: &Chain, outer: &Chain, inequations: &[Poly]) -> Step<bool> {
    spend(30)?;
    Ok(outer.with_main_variables().all(|(_, var)| inner.at(var).is_some())
        && try_all(outer.polys(), |poly| Ok(inner.reduce(poly)?.is_zero()))?
        && try_all(&outer.initials()?, |initial| Ok(intersect_off(initial, inner, inequations)?.is_empty()))?)
}

/// Without the chains that another covers; the largest dimension first.
pub(super) fn without_covered(mut chains: Vec<Chain>, inequations: &[Poly]) -> Step<Vec<Chain>> {
    chains.sort_by_key(Chain::height);
    let mut kept: Vec<Chain> = Vec::new();
    for chain in chains {
        let is_redundant = try_any(&kept, |other| Ok(*other == chain || is_covered(&chain, other, inequations)?))?;
        if !is_redundant {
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

/// All common zeros of `equations` on a chain, but perhaps those of `inequations`: Lazard's sense.
pub(super) fn triangularize(equations: &[Poly], start: &Chain, inequations: &[Poly]) -> Step<Vec<Chain>> {
    let mut chains = vec![start.clone()];
    for equation in &sorted(equations) {
        let zeros = try_flat_map(&chains, |chain| intersect_off(equation, chain, inequations))?;
        chains = without_covered(regular_only(inequations, zeros)?, inequations)?;
    }
    Ok(chains)
}
