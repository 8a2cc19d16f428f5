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
