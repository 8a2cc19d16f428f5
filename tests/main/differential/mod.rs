//! Generated problems, with self-checks on. Every answer is held against what the generator knows,
//! against the checker and other engines, against a transformed copy, and against Z3 and Yices if they are named.
//! `scripts/differential` makes the long run, and lists the settings.

mod campaign;
mod configurations;
mod copies;
mod judge;
mod peers;
mod session;
mod shrink;
mod tests;

use std::sync::atomic::Ordering;

pub use campaign::Campaign;
pub use judge::{Fault, FaultKind, Verdict};

const SHORT_RUN: u64 = 4000;

pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name)
        .map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} is not a number: {text}")))
}

#[test]
fn generated_problems_get_right_answers() {
    let campaign = Campaign::from_environment(SHORT_RUN);
    let results = campaign.run();
    let refuted = session::UNSAT_ANSWERS.load(Ordering::Relaxed);
    let certified = session::CERTIFIED_ANSWERS.load(Ordering::Relaxed);
    println!("{results}\nOf {refuted} unsat answers, {certified} were certified.");
    assert!(results.failures.is_empty(), "{}", campaign.report(&results.failures));
    // A run that decides little shows little. A few seeds that are replayed may well be all alike.
    let total = results.total;
    if total.problems >= 100 {
        assert!(total.sat.min(total.unsat) > total.problems / 10, "one verdict is rare");
        assert!(total.sat + total.unsat > total.problems * 9 / 10, "too few problems were decided");
        assert!(certified > refuted * 3 / 4, "too few answers were certified");
    }
}
