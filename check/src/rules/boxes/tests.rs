use dashu_ratio::RBig;
use fastrand::Rng;

use super::range::Range;
use crate::algebra::Signs;

const RELATIONS: [Signs; 6] = [Signs::LT, Signs::LE, Signs::EQ, Signs::NE, Signs::GE, Signs::GT];

fn fraction(numerator: i32, denominator: u32) -> RBig {
    RBig::from_parts(numerator.into(), denominator.into())
}

fn has(range: &Range, value: &RBig) -> bool {
    range.intersection(&Range::point(value.clone())).unwrap().is_some()
}

/// A range with ends among -2 to 2, and members that a plain test picks: the integers, their near neighbours,
/// and far points.
fn sampled_range(rng: &mut Rng) -> (Range, Vec<RBig>) {
    loop {
        let near = (-2..=2).flat_map(|integer| [-1, 0, 1].map(|step| fraction(1000 * integer + step, 1000)));
        let mut members: Vec<RBig> = near.chain([fraction(-1 << 20, 1), fraction(1 << 20, 1)]).collect();
        let all = members.clone();
        let mut range = Some(Range::ALL);
        for _ in 0..rng.usize(..4) {
            let signs = RELATIONS[rng.usize(..6)];
            let threshold = if signs == Signs::NE { RBig::ZERO } else { rng.i32(-2..=2).into() };
            members.retain(|member| signs.allows(member.cmp(&threshold)));
            range = range.and_then(|range| range.intersection(&Range::beside(threshold, signs)).unwrap());
        }
        assert_eq!(range.is_none(), members.is_empty());
        if let Some(range) = range {
            assert!(all.iter().all(|value| has(&range, value) == members.contains(value)), "{range:?}");
            return (range, members);
        }
    }
}

/// The ends are integers from -8 to 8, so a range is the least one if it agrees with the values on the halves.
fn assert_least(range: &Range, values: &[RBig]) {
    let least = values.iter().min().unwrap();
    let greatest = values.iter().max().unwrap();
    assert!(has(range, least) && has(range, greatest), "{range:?}");
    assert!(has(range, &RBig::ZERO) || !values.contains(&RBig::ZERO), "{range:?}");
    for probe in (-18..=18).filter(|&halves| halves != 0).map(|halves| fraction(halves, 2)) {
        assert_eq!(has(range, &probe), *least <= probe && probe <= *greatest, "{probe} in {range:?}");
    }
    assert_eq!(range.signs().meets(Signs::LT), *least < RBig::ZERO);
    assert_eq!(range.signs().meets(Signs::GT), *greatest > RBig::ZERO);
}

#[test]
fn operations_give_the_least_range() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..250 {
        let (left, left_members) = sampled_range(&mut rng);
        let (right, right_members) = sampled_range(&mut rng);
        let pairs = || left_members.iter().flat_map(|a| right_members.iter().map(move |b| (a, b)));

        let sums: Vec<RBig> = pairs().map(|(a, b)| a + b).collect();
        let sum = Range::sum(vec![left.clone(), right.clone()]).unwrap();
        assert_least(&sum, &sums);
        assert_eq!(sum.signs().meets(Signs::EQ), sums.contains(&RBig::ZERO));

        let products: Vec<RBig> = pairs().map(|(a, b)| a * b).collect();
        let product = left.times(&right).unwrap();
        assert_least(&product, &products);
        assert_eq!(product.signs().meets(Signs::EQ), products.contains(&RBig::ZERO));

        let exponent = rng.u32(1..=3);
        let powers: Vec<RBig> = left_members.iter().map(|member| member.pow(exponent as isize)).collect();
        let power = left.power(exponent).unwrap();
        assert_least(&power, &powers);
        assert_eq!(power.signs().meets(Signs::EQ), powers.contains(&RBig::ZERO));
    }
}

#[test]
fn a_gap_survives_points_that_cancel() {
    let summands = vec![Range::beside(RBig::ZERO, Signs::NE), Range::point(RBig::ONE), Range::point(RBig::NEG_ONE)];
    assert_eq!(Range::sum(summands).unwrap().signs(), Signs::NE);
}
