//! Regular chains, on towers whose polynomials factor only modulo those below.

use crate::algebra::testing::poly;
use crate::algebra::{Point, Poly, Rat, Var};
use crate::ccd::Piece;
use crate::ccd::testing::{checked, polys, signs_at};
use crate::scheduler::{Random, Step};
use crate::triangular::Chain;
use crate::triangular::checks::{has_same_zeros, is_regular, vanishes_on};
use crate::triangular::intersect::{intersect, regularize, squarefree, without_covered};

/// A chain with `bb = a` at the bottom, and `a`, `e` and `f` free.
struct Tower {
    chain: Chain,
    /// Each vanishes on a part of the chain, or at some of its points.
    divisors: Vec<Poly>,
}

fn chain_of(text: &str) -> Step<Chain> {
    let mut chain = Chain::default();
    for poly in polys(text) {
        chain = chain.with(&poly)?.remove(0);
    }
    Ok(chain)
}

fn pick(choices: &[Poly], random: &mut Random) -> Poly {
    choices[random.usize(..choices.len())].clone()
}

impl Tower {
    /// `None` if an initial that was drawn is not regular.
    fn draw(random: &mut Random) -> Step<Option<Self>> {
        let mut chain = chain_of("bb - a")?;
        let mut divisors = polys("b, b - 1, b + 1, 1, 1");
        for var in polys("c, d") {
            let mut factors = Vec::new();
            for _ in 0..2 {
                let shift = pick(&divisors, random);
                factors.push(&pick(&divisors, random).times(&var)? - &shift);
            }
            if var == poly("d") && random.bool() {
                factors.push(&var - &pick(&divisors, random));
            }
            if random.u8(..5) == 0 {
                factors[1] = factors[0].clone();
            }
            let product = Poly::product(&factors)?;
            if !is_regular(&product.initial(), chain.polys())? {
                return Ok(None);
            }
            chain = chain.with(&product)?.remove(0);
            divisors.extend(factors);
            divisors.push(var);
        }
        Ok(Some(Self { chain, divisors }))
    }

    fn probe(&self, random: &mut Random) -> Step<Poly> {
        let mut part = || pick(&self.divisors, random).times(&pick(&self.divisors[5..], random));
        let first = part()?;
        let second = part()?;
        Ok(match random.u8(..4) {
            0 => first,
            1 => &first + &second,
            2 => first.times(&poly("e"))?,
            _ => &first.times(&poly("e"))? + &second,
        })
    }

    /// Real points of the quasi-component, over the values at which initials tend to vanish.
    fn points(&self) -> Step<Vec<Point>> {
        let mut points = Vec::new();
        for (a, e) in [(0, 0), (1, 0), (1, 1), (2, -1), (4, 0)] {
            let mut point = Point::default();
            point.set_rational(Var(0), Rat::from(a))?;
            point.set_rational(Var(4), Rat::from(e))?;
            self.chain.for_each_real_zero(&mut point, &mut |zero| {
                if holds(&self.chain, zero) {
                    points.push(zero.clone());
                }
                Ok(true)
            })?;
        }
        Ok(points)
    }
}

fn holds(chain: &Chain, point: &Point) -> bool {
    let initials: Vec<Poly> = chain.polys().iter().map(Poly::initial).collect();
    signs_at(chain.polys(), point).iter().all(|sign| sign.is_eq())
        && signs_at(&initials, point).iter().all(|sign| sign.is_ne())
}

fn for_each_tower(seed: u64, count: usize, mut test: impl FnMut(&Tower, &mut Random) -> Step) {
    let mut random = Random::with_seed(seed);
    for _ in 0..count {
        checked(|| {
            let Some(tower) = Tower::draw(&mut random)? else { return Ok(()) };
            println!("{:?}", tower.chain);
            test(&tower, &mut random)
        });
    }
}

/// A piece is a regular chain of irreducible, reduced polynomials, on which the whole's vanish.
fn assert_is_piece(piece: &Chain, whole: &Chain) -> Step {
    for poly in piece.polys() {
        let below = piece.below(poly.main_variable().expect("it is not constant"));
        assert!(is_regular(&poly.initial(), below.polys())?, "{piece:?}");
        assert_eq!(
            below.reduce(poly)?.factors()?[..],
            [crate::algebra::Factor { poly: poly.clone(), multiplicity: 1 }]
        );
    }
    for poly in whole.polys() {
        assert!(vanishes_on(poly, piece.polys())?, "{piece:?}");
    }
    Ok(())
}

fn assert_regularized(poly: &Poly, chain: &Chain) -> Step<Vec<Piece<Chain>>> {
    let pieces = regularize(poly, chain)?;
    for Piece { part: piece, vanishes } in &pieces {
        assert_is_piece(piece, chain)?;
        assert!(
            if *vanishes { vanishes_on(poly, piece.polys())? } else { is_regular(poly, piece.polys())? },
            "{poly:?} on {piece:?}"
        );
    }
    Ok(pieces)
}

#[test]
fn the_plain_tests_tell_zero_divisors_from_units_and_zeros() {
    checked(|| {
        let split = chain_of("aa - 2, bb - 2")?;
        assert!(is_regular(&poly("b - 1"), split.polys())? && !vanishes_on(&poly("b - 1"), split.polys())?);
        assert!(!is_regular(&poly("b - a"), split.polys())? && !vanishes_on(&poly("b - a"), split.polys())?);
        assert!(vanishes_on(&poly("b - a"), chain_of("aa - 2, bb - 2ab + 2")?.polys())?);
        assert!(is_regular(&poly("a - 101"), Chain::default().polys())?);
        assert!(!has_same_zeros(split.polys(), chain_of("aa - 2, b - a")?.polys())?);
        Ok(())
    });
}

#[test]
fn a_chain_takes_the_factors_that_reduction_brings_out() {
    checked(|| {
        for (below, top, count) in [("a - 1", "bb - a", 2), ("b - a", "cc - ab", 2), ("aa - 2", "bb - 2", 1)] {
            let below = chain_of(below)?;
            let chains = below.with(&poly(top))?;
            assert_eq!(chains.len(), count);
            chains.iter().try_for_each(|chain| assert_is_piece(chain, &below))?;
        }
        Ok(())
    });
}

#[test]
fn irreducibility_settles_regularity_only_over_free_variables() {
    checked(|| {
        for (chain, divisor, count) in [
            ("bb - a", "b - a", 1),
            ("aa - 2, cc - b", "cd - b", 1),
            ("aa - 2, bb - 2", "b - a", 2),
            ("aa - 2, bb - 2", "bc - ac", 2),
            ("aa - 2, bb + ab - b - a - aa + 2", "b - 1", 1),
            ("aa - 2, bb - b + a - 2", "b - a", 2),
            ("bb - a, cc - a", "c + b", 2),
        ] {
            assert_eq!(assert_regularized(&poly(divisor), &chain_of(chain)?)?.len(), count, "{divisor} on {chain}");
        }
        Ok(())
    });
}

/// The initial in `e` is a zero divisor, and the rest vanishes only by the initials that reduce it.
#[test]
fn a_smaller_piece_does_not_inherit_a_zero_from_reduction() {
    checked(|| {
        let chain = chain_of("bb - a, acc - 2bc - ac + b + 1, bdd + dd - bcd - acd + 2bd + ad + bc - b - 1")?;
        let pieces = assert_regularized(&poly("dde - bcde + bde + de + bcc - bc - c"), &chain)?;
        assert!(pieces.iter().any(|piece| piece.part.height() > chain.height()));
        Ok(())
    });
}

#[test]
fn regularize_covers_the_chain_and_is_right_about_each_piece() {
    for_each_tower(1, 250, |tower, random| {
        let points = tower.points()?;
        for _ in 0..4 {
            let probe = tower.probe(random)?;
            println!("  {probe:?}");
            let pieces = assert_regularized(&probe, &tower.chain)?;
            assert!(points.iter().all(|point| pieces.iter().any(|piece| holds(&piece.part, point))));
        }
        Ok(())
    });
}

fn assert_intersected(probe: &Poly, tower: &Tower) -> Step {
    let pieces = intersect(probe, &tower.chain)?;
    for piece in &pieces {
        assert_is_piece(piece, &tower.chain)?;
        assert!(vanishes_on(probe, piece.polys())?, "{piece:?}");
    }
    let pieces = without_covered(pieces, &[])?;
    for point in tower.points()? {
        assert_eq!(pieces.iter().any(|piece| holds(piece, &point)), point.sign(probe)?.is_eq());
    }
    Ok(())
}

#[test]
fn intersect_finds_the_zeros_and_nothing_else() {
    for_each_tower(2, 400, |tower, random| {
        let mut probe = tower.probe(random)?;
        if random.bool() {
            probe = &probe.times(&poly("f"))? + &pick(&tower.divisors, random);
        }
        println!("  {probe:?}");
        assert_intersected(&probe, tower)
    });
}

/// The gcd in `d` has degree 2 where `c = b`, and 1 where `c = -b`. Both branches come with the
/// initial `b`, so the origin is a piece of its own.
#[test]
fn a_gcd_is_taken_again_on_a_smaller_piece() {
    checked(|| {
        let top = Poly::product(&polys("d - b - c, d - b - 1, d - c + 2"))?;
        let chain = chain_of("bb - a, cc - a")?.with(&top)?.remove(0);
        let probe = chain.reduce(&Poly::product(&polys("d - b - c, d - b - 1 + bc - a"))?)?;
        assert_intersected(&probe, &Tower { chain, divisors: Vec::new() })
    });
}

#[test]
fn a_chain_is_not_covered_where_an_initial_vanishes() {
    checked(|| {
        let chains = vec![chain_of("ac - b")?, chain_of("a, b")?, chain_of("b - a, c - 1")?, chain_of("a - 1, c - b")?];
        assert_eq!(without_covered(chains.clone(), &[])?, chains[..3]);
        assert_eq!(without_covered(chains.clone(), &[poly("a")])?, chains[..2]);
        Ok(())
    });
}

#[test]
fn squarefree_pieces_cover_the_chain_and_have_canonical_forms() {
    for_each_tower(3, 60, |tower, _| {
        let pieces = squarefree(&tower.chain)?;
        assert!(tower.points()?.iter().all(|point| pieces.iter().any(|piece| holds(piece, point))));
        for piece in &pieces {
            assert_is_piece(piece, &tower.chain)?;
            let canonical = piece.canonical()?;
            assert!(has_same_zeros(piece.polys(), canonical.polys())?);
            for poly in canonical.polys() {
                assert!(is_regular(&poly.separant(), canonical.polys())?);
                assert!(poly.initial().variables().all(|var| canonical.at(var).is_none()));
            }
        }
        Ok(())
    });
}

#[test]
fn a_canonical_chain_may_be_reducible() {
    checked(|| {
        let product = poly("b - a").times(&poly("b + a + 1"))?;
        let chain = chain_of("aaa - 2")?.with(&product.times(&poly("aa + 1"))?)?.remove(0);
        assert_eq!(chain.polys()[1].main_degree(), 2);
        assert_eq!(chain.canonical()?.polys()[1], product);
        Ok(())
    });
}
