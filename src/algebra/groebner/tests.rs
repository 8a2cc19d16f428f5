use super::*;
use crate::algebra::Sign;
use crate::algebra::testing::poly;

/// The number of real candidates, each of which must be a solution.
fn count_solutions(texts: &[&str]) -> Option<usize> {
    count_candidates(texts, Parametrization::of)
}

fn count_candidates(
    texts: &[&str],
    parametrize: fn(&[Poly], &[Var]) -> Step<Option<Parametrization>>,
) -> Option<usize> {
    let equations: Vec<Poly> = texts.iter().map(|text| poly(text)).collect();
    let last = equations.iter().filter_map(Poly::main_variable).max().unwrap();
    let variables: Vec<Var> = (0..=last.0).map(Var).collect();
    let mut count = 0;
    let visit = |point: &Point| {
        assert!(equations.iter().all(|equation| point.sign(equation).unwrap().is_eq()), "{texts:?}");
        count += 1;
        Ok(false)
    };
    parametrize(&equations, &variables).unwrap()?.find(visit).unwrap();
    Some(count)
}

#[test]
fn every_real_solution_is_a_candidate() {
    let table: [(&[&str], usize); 8] = [
        (&["aa + bb - 1", "a - b"], 2),
        (&["aa + bb + 1", "ab - 1"], 0),
        // No variable tells the solutions apart.
        (&["aa - 2", "bb - 2", "cc - 3"], 8),
        (&["a + b + c - 6", "ab + bc + ac - 11", "abc - 6"], 6),
        // Multiple solutions, the second with a local ring that no element generates.
        (&["aa + bb - 1", "b - 1"], 1),
        (&["aaa - aa", "ab", "bb"], 2),
        // More equations than variables, and long coefficients.
        (&["aa - b", "aaa - c", "bbb - cc", "a + b + c - 3"], 1),
        (&["123456789012345678901aa - 98765432109876543211b - 1", "3bb + 1000000007ab - 5"], 2),
    ];
    for (equations, count) in table {
        assert_eq!(count_solutions(equations), Some(count), "{equations:?}");
    }
}

#[test]
fn a_variable_that_fails_at_some_solutions_parametrizes_the_others() {
    let table: [(&[&str], Option<usize>); 4] = [
        // Two solutions have a^2 = 2. At a = 0 there is a double one, or there are two.
        (&["aaa - 2a", "ab - 3aa", "bb - 9aa"], Some(2)),
        (&["aaa - 2a", "ab - 3aa", "2bb - 17aa - 2"], Some(2)),
        // It fails at all solutions, or at none.
        (&["aa - 2", "bb - 3"], None),
        (&["aa - 2", "b - a"], None),
    ];
    for (equations, count) in table {
        assert_eq!(count_candidates(equations, Parametrization::of_some), count, "{equations:?}");
    }
}

#[test]
fn no_solution_or_infinitely_many_give_no_parametrization() {
    for equations in [["ab - 1", "a"], ["ab", "aab"], ["a - b", "aa - bb"]] {
        assert_eq!(count_solutions(&equations), None, "{equations:?}");
    }
}

#[test]
fn a_prime_that_divides_a_leading_coefficient_is_passed_over() {
    let equation = format!("{}aa - b - 1", Field::nth(1).prime);
    assert_eq!(count_solutions(&[&equation, "b - 2"]), Some(2));
}

/// Here the coordinates are fractions in a root of degree 12, and signs take the way through its field.
#[test]
fn signs_and_minimal_polynomials_in_one_field_are_those_of_a_plain_tower() {
    let equations = ["aaa - 2b - 1", "3bb - c - a", "cc - ab - 2"].map(poly);
    let candidates = Parametrization::of(&equations, &[0, 1, 2].map(Var)).unwrap().unwrap();
    let point = candidates.find(|_| Ok(true)).unwrap().unwrap();
    let plain = Point::from_values([0, 1, 2].map(|number| point.value(Var(number)).minimal().unwrap())).unwrap();
    let with_quotient = |mut point: Point| {
        point.set(Var(3), &point.quotient(&poly("bc + 1"), &poly("a - b")).unwrap()).unwrap();
        point
    };
    assert_eq!(
        with_quotient(point.clone()).sign(&poly("ad - bd - bc - 1").times(&poly("d + c")).unwrap()),
        Ok(Sign::Equal)
    );
    let huge = Poly::constant(Int::from(10).pow(200));
    for equation in &equations {
        assert_eq!(plain.sign(equation), Ok(Sign::Equal));
        for nudge in ["1", "b", "ac - bb", "0"].map(poly) {
            let nearly = &equation.times(&huge).unwrap().times(&poly("bc + a")).unwrap() + &nudge;
            assert_eq!(point.sign(&nearly), plain.sign(&nudge));
        }
    }
}
