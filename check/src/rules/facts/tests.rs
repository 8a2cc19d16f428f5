use fastrand::Rng;

use super::{Factor, Facts, Product, Psc};
use crate::algebra::Poly;
use crate::algebra::tests::{plain_psc, poly, random_poly, var};

const LONG: &str = "a+b+c+d+e+1*a-b+2c+3";

/// Reads powers such as `x+1@2`.
fn factors(text: &str) -> Vec<Factor> {
    let factor = |text: &str| {
        let (base, exponent) = text.split_once('@').unwrap_or((text, "1"));
        Factor { poly: poly(base), exponent: exponent.parse().unwrap() }
    };
    text.split_whitespace().map(factor).collect()
}

#[test]
fn factorizations() {
    for (whole, parts, holds) in [
        ("x^2-1", "x-1 x+1", true),
        ("6-6x^2", "2x-2 x+1 5", true),
        ("x+1*x+1*y", "x+1@2 y", true),
        ("7", "", true),
        ("0", "x 0", true),
        ("x^2-1", "x-1", false),
        ("x^2-1", "x-1 x+1@2", false),
        ("x^2-1", "x-1 x+1 y", false),
        ("x^2+1", "x-1 x+1", false),
        ("x^2-1", "x-1 x+1 0", false),
        ("0", "x", false),
        ("x", "", false),
    ] {
        for is_exact in [false, true] {
            let mut facts = Facts::new(is_exact);
            assert_eq!(facts.add_factors(&poly(whole), &factors(parts)).is_ok(), holds, "{whole}");
            assert_eq!(facts.factors(&poly(whole)).is_some(), holds, "{whole}");
            let (whole, parts) = (poly(&format!("{whole}*{LONG}*{LONG}")), factors(&format!("{parts} {LONG}@2")));
            assert_eq!(facts.add_factors(&whole, &parts).is_ok(), holds, "{parts:?}");
        }
    }
}

#[test]
fn identities() {
    for (sum, holds) in [
        (&[(1, "x+y@2"), (-1, "x-y@2"), (-4, "x y")][..], true),
        (&[(1, "x+y@2"), (-1, "x-y@2"), (-3, "x y")], false),
        (&[(1, "x+y@2"), (-1, "x-y@2")], false),
        (&[(2, ""), (-1, "2")], true),
        (&[(1, "")], false),
        (&[(0, "x")], true),
        (&[], true),
    ] {
        for (is_exact, common) in [(false, ""), (false, LONG), (true, LONG)] {
            let product = |&(coefficient, text): &(i32, &str)| Product {
                coefficient: coefficient.into(),
                factors: factors(&format!("{text} {common} {common}")),
            };
            let products: Vec<Product> = sum.iter().map(product).collect();
            assert_eq!(Facts::new(is_exact).check_identity(&products).is_ok(), holds, "{sum:?}");
        }
    }
}

#[test]
fn subresultant_coefficients() {
    for (f, g, index, parts, holds) in [
        ("ax^2+bx+c", "2ax+b", 0, Some("a b^2-4ac"), true),
        ("ax^2+bx+c", "2ax+b", 0, Some("b^2-4ac"), false),
        ("ax^2+bx+c", "2ax+b", 0, None, false),
        ("ax^2+bx+c", "2ax+b", 1, Some("a"), false),
        ("x^3+px+q", "3x^2+p", 1, Some("p"), true),
        ("x^3+px+q", "3x^2+p", 0, Some("p"), false),
        ("x-a*x-b", "x-a*x-c", 0, None, true),
        ("x-a*x-b", "x-a*x-c", 0, Some("0"), true),
        ("x-a*x-b", "x-a*x-c", 0, Some("b-c"), false),
        ("x-a*x-b", "x-a*x-c", 1, Some("b-c"), true),
        ("x-a", "x-b", 0, Some("a-b"), true),
        ("x-a", "x-b", 0, Some("a+b"), false),
        ("x-a", "b", 0, Some("b"), false),
        ("x^2-a", "x^2-a-1", 0, Some(""), true),
        ("x^2-a", "x^2-a-1", 1, None, true),
    ] {
        for is_exact in [false, true] {
            let psc = Psc { var: var("x"), f: poly(f), g: poly(g), index };
            let verdict = Facts::new(is_exact).add_psc(psc, &factors(parts.unwrap_or("0")));
            assert_eq!(verdict.is_ok(), holds, "{f} {g} {index} {parts:?}");
        }
    }
}

#[test]
fn trials_agree_with_the_determinant() {
    let mut rng = Rng::with_seed(5);
    let mut facts = Facts::new(false);
    let x = var("x");
    for _ in 0..80 {
        let [f, g] = [3, 4].map(|terms| random_poly(&mut rng, &[x, var("y")], 4, terms));
        for index in 0..f.degree(x).min(g.degree(x)) {
            let value = plain_psc(&f, &g, x, index);
            let psc = Psc { var: x, f: f.clone(), g: g.clone(), index };
            let mut holds = |poly: Poly| facts.add_psc(psc.clone(), &[Factor { poly, exponent: 1 }]).is_ok();
            assert!(holds(value.map_coefficients(|value| value * -3)));
            assert!(!holds(value.add(&poly("y^99"))));
        }
    }
}

#[test]
fn facts_are_found_in_either_order_and_the_later_wins() {
    let mut facts = Facts::new(false);
    let psc = |f, g| Psc { var: var("x"), f: poly(f), g: poly(g), index: 0 };
    facts.add_psc(psc("x-a^2", "x-b^2"), &factors("a^2-b^2")).unwrap();
    facts.add_psc(psc("x-b^2", "x-a^2"), &factors("b-a a+b")).unwrap();
    assert_eq!(facts.psc(&psc("x-a^2", "x-b^2")), Some(&[poly("b-a"), poly("a+b")][..]));
}

#[test]
fn a_fact_too_heavy_for_the_trials_is_not_left_to_them() {
    crate::meter::renew(10_000_000);
    let product = |coefficient: i32| Product { coefficient: coefficient.into(), factors: factors("x+1@4000000000") };
    assert!(Facts::new(false).check_identity(&[product(1), product(-1)]).is_err());
}
