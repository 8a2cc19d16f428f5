//! Generated problems with integers, roots, functions, arrays, data types and axioms.
//!
//! Most answers are known beforehand: constraints are drawn tight at a planted interpretation, and contradictions
//! are built from the laws of the theories. The settings are those that `scripts/differential` lists.

mod interpretation;
mod peers;
mod problem;
mod refuted;
mod session;
mod signature;
mod terms;
mod values;

pub use peers::ask_peer;
use problem::Family;
use session::{Counts, Opinion, Session};

use crate::differential::{Campaign, Verdict, setting};

const SHORT_RUN: u64 = 1500;

#[test]
fn mixed_problems_get_right_answers() {
    let campaign = Campaign::from_environment(SHORT_RUN);
    let seeds = campaign.seeds_for_peers();
    let peers: Vec<_> = campaign.peers.iter().map(|peer| (peer, peers::ask(peer, &seeds))).collect();
    let counts = Counts::default();
    let shows_open = setting("CYCLAD_SHOW_OPEN", 0) != 0;
    let results = campaign.run_with(Family::of_seed, |seed| {
        let opinions =
            peers.iter().filter_map(|(peer, verdicts)| Some(Opinion { peer, verdicts: verdicts.get(&seed)? }));
        let mut session = Session::new(seed, &counts);
        let verdict = session.judge(campaign.has_self_checks, &opinions.collect::<Vec<_>>())?;
        if shows_open && verdict < Verdict::Unsat {
            println!("; seed {seed} stays open\n{}", session.transcript);
        }
        Ok(verdict)
    });
    println!("{results}\n{counts:#?}");

    // The shortest reports are the easiest to read.
    let mut failures = Vec::from_iter(&results.failures);
    failures.sort_by_key(|(_, fault)| (fault.kind, fault.report.len()));
    for (seed, fault) in failures.iter().take(campaign.shown_failures) {
        println!("; seed {seed}: {:?}\n{}", fault.kind, fault.report);
    }
    assert!(failures.is_empty(), "these seeds fail: {:?}", results.failures.keys());

    // A run that decides little shows little.
    let total = results.total;
    if total.problems >= 100 {
        assert!(total.sat.min(total.unsat) > total.problems / 5, "one verdict is rare");
        assert!(total.sat + total.unsat > total.problems * 4 / 5, "too few problems were decided");
    }
}
