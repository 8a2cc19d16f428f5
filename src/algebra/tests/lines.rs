//! Samples, sets of signs, and subsets of the line.

use super::*;

#[test]
fn samples_are_simple() -> Step {
    let number = |a: i64, b: i64| Real::from(Rat::new(&a.into(), &b.into()));
    let between = |low, high| Real::between(Some(&low), Some(&high)).map(|sample| sample.to_string());
    assert_eq!(between(number(-1, 3), number(1, 9))?, "0");
    assert_eq!(between(number(-9, 1), number(-2, 1))?, "-3");
    assert_eq!(between(number(1, 3), number(1, 2))?, "3/8");
    Ok(())
}

#[test]
fn samples_lie_strictly_between_close_numbers() {
    for_seeds(1000, |random| {
        let low = &Rat::dyadic(&random.i64(-9..9).into(), random.i64(-70..70)) / &random.i64(1..4).into();
        let high = &low + &Rat::dyadic(&random.i64(1..4).into(), random.i64(-140..3));
        let sample = Real::between(Some(&low.clone().into()), Some(&high.clone().into()))?;
        assert!(low < sample && sample < high);
        assert!(Real::between(Some(&low.clone().into()), None)? > low);
        assert!(Real::between(None, Some(&low.clone().into()))? < low);
        Ok(())
    });
}

const ALL_SIGNS: [Signs; 7] = [Signs::LT, Signs::EQ, Signs::LE, Signs::GT, Signs::NE, Signs::GE, Signs::ANY];

#[test]
fn sign_arithmetic_allows_every_true_sign() {
    let members = |signs: Signs| (-2..=2i64).filter(move |value| signs.allows(value.cmp(&0)));
    for (left, right) in ALL_SIGNS.into_iter().flat_map(|left| ALL_SIGNS.map(|right| (left, right))) {
        for (x, y) in members(left).flat_map(|x| members(right).map(move |y| (x, y))) {
            assert!(left.plus(right).allows((x + y).cmp(&0)));
            assert!(left.times(right).allows((x * y).cmp(&0)));
            assert!(left.scaled(Sign::Less).allows((-x).cmp(&0)) && !(!left).allows(x.cmp(&0)));
            assert_eq!(times(x.cmp(&0), y.cmp(&0)), (x * y).cmp(&0));
            for f in ["aa", "aab", "-aaab", "aa + bb", "ab - 1", "aabb + a", "aa - bbb"].map(poly) {
                let sign = value_at(&f, &[x.into(), y.into()]).sign();
                assert!(f.possible_signs(|var| [left, right][var.index()]).allows(sign), "{f:?}");
            }
        }
    }
}

/// Numbers that cut the line, irrational ones among them, and one sample for each piece.
fn cut_line() -> Step<(Vec<Real>, Vec<Real>)> {
    // The root 1/3 comes in the form of an irrational number.
    let ends = Real::roots_of(&poly("aaa - 2a").times(&poly("3a - 1"))?.to_dense())?;
    let mut samples = Vec::new();
    for index in 0..=ends.len() {
        samples.push(Real::between(ends[..index].last(), ends.get(index))?.into());
        samples.extend(ends.get(index).map(Real::minimal).transpose()?);
    }
    Ok((ends, samples))
}

fn random_line(random: &mut Random, ends: &[Real]) -> Line {
    let roots: Vec<Real> = ends.iter().filter(|_| random.bool()).cloned().collect();
    let signs = (0..=roots.len()).map(|_| [Sign::Less, Sign::Greater][random.usize(..2)]).collect();
    Line { roots, signs }
}

fn is_in_any<'a>(spans: impl IntoIterator<Item = &'a Span>, value: &Real) -> bool {
    spans.into_iter().any(|span| span.contains(value).unwrap())
}

#[test]
fn excluded_spans_agree_with_a_list_of_samples() -> Step {
    let (ends, samples) = cut_line()?;
    for_seeds(400, |random| {
        let mut excluded = Excluded::default();
        let mut is_out = vec![false; samples.len()];
        for reason in 0..4 {
            let line = random_line(random, &ends);
            let wanted = ALL_SIGNS[random.usize(..6)];
            let spans = line.spans(wanted);
            for (sample, is_out) in samples.iter().zip(&mut is_out) {
                let sign = match Real::locate(&line.roots, |root| root, sample)? {
                    Ok(_) => Sign::Equal,
                    Err(sector) => line.signs[sector],
                };
                assert_eq!(is_in_any(&spans, sample), wanted.allows(sign));
                *is_out |= wanted.allows(sign);
            }
            excluded.add_all(spans, &reason)?;
            let gaps = excluded.gaps()?;
            for (sample, &is_out) in samples.iter().zip(&is_out) {
                assert_eq!(excluded.contains(sample)?, is_out);
                assert_eq!(is_in_any(&gaps, sample), !is_out);
            }
            let is_covered = !is_out.contains(&false);
            let covering = excluded.covering()?;
            assert_eq!(covering.is_some(), is_covered);
            if let Some(covering) = covering {
                assert!(samples.iter().all(|sample| is_in_any(covering.iter().map(|entry| &entry.span), sample)));
            }
            let target = Rat::dyadic(&random.i64(-9..9).into(), [-2, 0, 1030][random.usize(..3)]);
            for left in [excluded.simplest_left()?, excluded.nearest_left(&target)?] {
                assert_eq!(left.map(|left| is_in_any(&gaps, &left)), (!is_covered).then_some(true));
            }
        }
        Ok(())
    });
    Ok(())
}
