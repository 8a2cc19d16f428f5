//! Theorem 5 of the 2011 paper by itself, with no polynomial dropped.

use super::*;
use crate::algebra::Rat;
use crate::algebra::testing::poly;
use crate::ccd::testing::{checked, constraints, polys};
use crate::triangular::intersect::triangularize;
use crate::triangular::{Chain, System, Variant, real_triangularize};

/// `(a - 1) b^2 + a (a + 2)^2`, which is negative all around (-2, 0).
const WITH_ISOLATED_ZERO: &str = "abb - bb + aaa + 4aa + 4a";

fn only_piece(system: &System) -> Step<Sfsas> {
    let chains = triangularize(&system.equations(), &Chain::default(), &[])?;
    let mut pieces = Sfsas::split(&chains[0], &system.inequalities())?;
    assert_eq!(chains.len() * pieces.len(), 1);
    Ok(pieces.remove(0))
}

fn holds(condition: &[Vec<Constraint>], coordinates: &[i64]) -> bool {
    let point = Point::from_values(coordinates.iter().map(|&value| Rat::from(value).into())).unwrap();
    condition.iter().any(|cube| System(cube.clone()).holds(&point).unwrap())
}

/// There is a solution where `a` is above the smaller root of the border `aa - 2`. It takes the sign
/// of `a` to tell the two outer intervals apart, but nothing happens at `a = 0`.
#[test]
fn the_criterion_alone_saves_a_component_and_a_call() {
    checked(|| {
        let system = System(constraints("bb = 2, b < a"));
        let piece = only_piece(&system)?;
        let mut fingerprints = Fingerprints::generate(&piece, &piece.border_polynomials()?)?;
        fingerprints.drop_unneeded()?;
        assert_eq!(fingerprints.strict_polys(), polys("aa - 2, a"));
        assert!(!holds(&fingerprints.condition()?, &[0]));

        fingerprints.weaken()?;
        assert_eq!(fingerprints.strict_polys(), polys("aa - 2"));
        let condition = fingerprints.condition()?;
        assert_eq!([-2, -1, 0, 1, 2].map(|a| holds(&condition, &[a])), [false, true, true, true, true]);

        let decompose =
            |is_lazy, relaxes| real_triangularize(std::slice::from_ref(&system), Variant { is_lazy, relaxes });
        assert_eq!(decompose(false, false)?.components.len(), 3);
        assert_eq!(decompose(false, true)?.components.len(), 2);
        assert_eq!(decompose(true, false)?.deferred.len(), 2);
        assert_eq!(decompose(true, true)?.deferred.len(), 1);
        Ok(())
    });
}

/// There is a solution where `a` is above the larger root of the border. The added polynomial is
/// positive there, and negative below the smaller root, but for one zero at (-2, 0).
#[test]
fn the_criterion_refuses_a_polynomial_with_an_isolated_zero() {
    checked(|| {
        let piece = only_piece(&System(constraints("cc = 2, c > 0, c < a")))?;
        let added = poly(WITH_ISOLATED_ZERO);
        let mut fingerprints = Fingerprints::of(&piece, vec![poly("aa - 2"), added.clone()], 1)?;
        assert!(fingerprints.separates());
        fingerprints.relax()?;
        assert!(fingerprints.strict_polys().contains(&added));
        assert!(!holds(&fingerprints.condition()?, &[-2, 0]));

        fingerprints.is_relaxed[1] = true;
        assert!(holds(&fingerprints.condition()?, &[-2, 0]), "the weak condition would be wrong");
        Ok(())
    });
}

/// With the sign of `a` beside it, the same polynomial can be weak. A short cube would drop that sign.
#[test]
fn a_cube_is_not_shortened_where_a_weak_sign_needs_the_rest() {
    checked(|| {
        let piece = only_piece(&System(constraints("cc = 2, c > 0, c < a")))?;
        let mut fingerprints = Fingerprints::of(&piece, vec![poly("aa - 2"), poly(WITH_ISOLATED_ZERO), poly("a")], 1)?;
        fingerprints.weaken()?;
        assert_eq!(fingerprints.strict_polys(), polys("aa - 2"));
        let condition = fingerprints.condition()?;
        assert!(holds(&condition, &[2, 0]) && !holds(&condition, &[-2, 0]));
        Ok(())
    });
}
