//! Each generated problem goes to one configuration. MPFR judges the models, and cvc5 may be asked too.

use std::sync::atomic::{AtomicU64, Ordering};

use super::oracle::Point;
use super::problem::{Family, Problem, VARIABLES};
use crate::differential::{Campaign, Fault, FaultKind, Verdict, setting};
use crate::exact::Tree;
use crate::mixed::ask_peer;

const SHORT_RUN: u64 = 1000;
/// For each query; a unit is about a nanosecond.
const WORK: u64 = 30_000_000;
/// Their number has no factor in common with that of the families. Planted points are inside all domains.
const CONFIGURATIONS: [&str; 7] = [
    "",
    "(set-option :engine intervals)",
    "(set-option :engine mcsat)",
    "(set-option :strict-domains true)",
    "(set-option :engine intervals)(set-option :strict-domains true)",
    "",
    "(set-option :engine intervals)",
];

/// `None` unless cvc5 has all its functions.
fn portable_script(seed: u64) -> Option<String> {
    let problem = Problem::of_seed(seed);
    let unknown = ["log", "sqrt", "^", "atan2", "min", "max", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh"];
    let is_portable = |assertion: &Tree| !unknown.iter().any(|name| assertion.mentions(name));
    let script = format!("(set-logic ALL)\n{}", problem.script().replace(" pi", " real.pi"));
    problem.assertions.iter().all(is_portable).then_some(script)
}

fn judge(seed: u64, has_self_checks: bool) -> Result<Verdict, Fault> {
    let problem = Problem::of_seed(seed);
    let configuration = CONFIGURATIONS[(seed % CONFIGURATIONS.len() as u64) as usize];
    let limits =
        format!("(set-option :rlimit {WORK})(set-option :timeout 20000)(set-option :self-check {has_self_checks})");
    let script = format!("{configuration}{limits}\n{}", problem.script());
    let mut session = cyclad::Interpreter::new();
    let reply = session.run(&script);
    let fault = |kind| Err(Fault { kind, report: format!("{script}; {reply}") });
    let information = session.run("(get-info :reason-unknown)(get-info :all-statistics)");
    let verdict = match reply.trim() {
        _ if information.contains("internal") => return fault(FaultKind::InternalError),
        _ if information.contains("timeout") => return fault(FaultKind::NeedlessUnknown),
        "sat" => Verdict::Sat,
        "unsat" => Verdict::Unsat,
        "unknown" if information.contains("resourceout") => Verdict::OutOfWork,
        "unknown" => Verdict::Unknown,
        _ => return fault(FaultKind::Refusal),
    };
    match (verdict, problem.expected) {
        (Verdict::Sat, Some(Verdict::Unsat)) => return fault(FaultKind::WrongSat),
        (Verdict::Unsat, Some(Verdict::Sat)) => return fault(FaultKind::WrongUnsat),
        (Verdict::Sat, _) => {}
        _ => return Ok(verdict),
    }
    let coordinate = |name: &str| {
        let digits = session.enclosure(name, 120).ok()?;
        Some((name.into(), Point(Vec::new()).value(&Tree::parse(digits.low()))?))
    };
    // The oracle cannot follow a model into immense numbers.
    let point: Option<Vec<_>> = VARIABLES.into_iter().map(coordinate).collect();
    if point.map(Point).is_some_and(|point| problem.assertions.iter().any(|assertion| point.refutes(assertion))) {
        return fault(FaultKind::WrongModel);
    }
    if session.run("(get-model)").starts_with("(error") { fault(FaultKind::RefusedModel) } else { Ok(verdict) }
}

#[test]
fn analytic_problems_get_right_answers() {
    let campaign = Campaign::from_environment(SHORT_RUN);
    let scripts: Vec<_> = campaign
        .seeds_for_peers()
        .into_iter()
        .filter(|_| !campaign.peers.is_empty())
        .filter_map(|seed| Some((seed, portable_script(seed)?)))
        .collect();
    let opinions: Vec<_> = campaign.peers.iter().map(|peer| ask_peer(peer, &scripts)).collect();
    let agreements = AtomicU64::new(0);
    let shows_open = setting("CYCLAD_SHOW_OPEN", 0) != 0;
    let results = campaign.run_with(Family::of_seed, |seed| {
        let verdict = judge(seed, campaign.has_self_checks)?;
        let script = || Problem::of_seed(seed).script();
        if shows_open && verdict < Verdict::Unsat {
            println!("; seed {seed} stays open\n{}", script());
        }
        let is_strict = CONFIGURATIONS[(seed % CONFIGURATIONS.len() as u64) as usize].contains("strict");
        for &theirs in opinions.iter().filter_map(|verdicts| verdicts.get(&seed)?.first()) {
            if verdict.min(theirs) == Verdict::Unsat && verdict != theirs && !(is_strict && verdict == Verdict::Unsat) {
                return Err(Fault {
                    kind: FaultKind::Disagreement,
                    report: format!("{}; a peer says {theirs:?}", script()),
                });
            }
            agreements.fetch_add(u64::from(verdict == theirs && verdict >= Verdict::Unsat), Ordering::Relaxed);
        }
        Ok(verdict)
    });
    println!("{results}\nThe peers agreed {agreements:?} times.");
    for (seed, fault) in results.failures.iter().take(campaign.shown_failures) {
        println!("; seed {seed}: {:?}\n{}", fault.kind, fault.report);
    }
    assert!(results.failures.is_empty(), "these seeds fail: {:?}", results.failures.keys());

    // A run that decides little shows little.
    let total = results.total;
    if total.problems >= 100 {
        assert!(total.sat.min(total.unsat) > total.problems / 8, "one verdict is rare");
        assert!(total.sat + total.unsat > total.problems * 2 / 3, "too few problems were decided");
    }
}
