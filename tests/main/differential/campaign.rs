//! A run over many seeds, which goes on past a failure.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::judge::{Fault, FaultKind, Trial, Verdict};
use super::setting;
use super::shrink::shrunk;
use crate::generator::{Family, Problem};

const PROGRESS_INTERVAL: u64 = 5000;

pub struct Campaign {
    seeds: Range<u64>,
    threads: u64,
    pub has_self_checks: bool,
    pub peers: Vec<String>,
    /// The peers are asked on every so many seeds.
    peer_stride: u64,
    /// How many failures are shrunk and shown in full.
    pub shown_failures: usize,
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub problems: u64,
    pub sat: u64,
    pub unsat: u64,
    out_of_work: u64,
    unknown: u64,
    failed: u64,
    time: Duration,
}

pub struct Results<F> {
    /// By family.
    tallies: BTreeMap<F, Tally>,
    pub total: Tally,
    /// The longest that a problem took, and its seed.
    slowest: (Duration, u64),
    /// By seed.
    pub failures: BTreeMap<u64, Fault>,
}

impl Campaign {
    pub fn from_environment(short_run: u64) -> Self {
        let first_seed = setting("CYCLAD_FIRST_SEED", 0);
        let peers = std::env::var("CYCLAD_PEERS").unwrap_or_default();
        Self {
            seeds: first_seed..first_seed + setting("CYCLAD_PROBLEMS", short_run),
            threads: setting("CYCLAD_THREADS", 1).max(1),
            has_self_checks: setting("CYCLAD_SELF_CHECKS", 1) != 0,
            peers: peers.split(';').filter(|peer| !peer.trim().is_empty()).map(String::from).collect(),
            peer_stride: setting("CYCLAD_PEER_STRIDE", 1),
            shown_failures: setting("CYCLAD_SHOWN_FAILURES", 3) as usize,
        }
    }

    fn trial(&self, seed: u64) -> Trial<'_> {
        let peers = if seed.is_multiple_of(self.peer_stride) { &self.peers[..] } else { &[] };
        Trial { seed, has_self_checks: self.has_self_checks, peers }
    }

    pub fn seeds_for_peers(&self) -> Vec<u64> {
        self.seeds.clone().filter(|seed| seed.is_multiple_of(self.peer_stride)).collect()
    }

    pub fn run(&self) -> Results<Family> {
        self.run_with(Family::of_seed, |seed| self.trial(seed).judge(&Problem::of_seed(seed)))
    }

    /// On the problems of any generator.
    pub fn run_with<F: Ord + Send>(
        &self,
        family: fn(u64) -> F,
        judge: impl Fn(u64) -> Result<Verdict, Fault> + Sync,
    ) -> Results<F> {
        let next_seed = AtomicU64::new(self.seeds.start);
        let results = Mutex::new(Results::new());
        let work = || {
            loop {
                let seed = next_seed.fetch_add(1, Ordering::Relaxed);
                if !self.seeds.contains(&seed) {
                    break;
                }
                let start = Instant::now();
                let outcome = judge(seed);
                let time = start.elapsed();
                results.lock().unwrap().record(seed, family(seed), outcome, time);
            }
        };
        std::thread::scope(|scope| {
            for _ in 0..self.threads {
                scope.spawn(work);
            }
        });
        results.into_inner().unwrap()
    }

    /// The first few failures in full, and the seeds of all.
    pub fn report(&self, failures: &BTreeMap<u64, Fault>) -> String {
        let mut report = String::new();
        for (&seed, fault) in failures.iter().take(self.shown_failures) {
            report += &format!("; seed {seed}: {:?}\n{}\n", fault.kind, self.smallest_report(seed, fault));
        }
        let mut seeds: BTreeMap<FaultKind, Vec<u64>> = BTreeMap::new();
        for (&seed, fault) in failures {
            seeds.entry(fault.kind).or_default().push(seed);
        }
        for (kind, seeds) in seeds {
            report += &format!("{kind:?}, {} seeds: {seeds:?}\n", seeds.len());
        }
        report
    }

    fn smallest_report(&self, seed: u64, fault: &Fault) -> String {
        // The shrinker makes ill-formed commands, and would take their refusal for this one.
        if fault.kind == FaultKind::Refusal {
            return fault.report.clone();
        }
        let mut report = fault.report.clone();
        shrunk(&Problem::of_seed(seed), |candidate| match self.trial(seed).judge(candidate) {
            Err(smaller) if smaller.kind == fault.kind => {
                report = smaller.report;
                true
            }
            _ => false,
        });
        report
    }
}

impl<F: Ord> Results<F> {
    fn new() -> Self {
        Self {
            tallies: BTreeMap::new(),
            total: Tally::default(),
            slowest: Default::default(),
            failures: BTreeMap::new(),
        }
    }

    fn record(&mut self, seed: u64, family: F, outcome: Result<Verdict, Fault>, time: Duration) {
        let verdict = outcome.as_ref().ok().copied();
        self.tallies.entry(family).or_default().record(verdict, time);
        self.total.record(verdict, time);
        self.slowest = self.slowest.max((time, seed));
        if let Err(fault) = outcome {
            println!("seed {seed} fails: {:?}", fault.kind);
            self.failures.insert(seed, fault);
        }
        if self.total.problems.is_multiple_of(PROGRESS_INTERVAL) {
            println!("{}", self.total);
        }
    }
}

impl Tally {
    /// A problem that failed has no verdict.
    fn record(&mut self, verdict: Option<Verdict>, time: Duration) {
        self.problems += 1;
        self.time += time;
        match verdict {
            Some(Verdict::Sat) => self.sat += 1,
            Some(Verdict::Unsat) => self.unsat += 1,
            Some(Verdict::OutOfWork) => self.out_of_work += 1,
            Some(Verdict::Unknown) => self.unknown += 1,
            None => self.failed += 1,
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { problems, sat, unsat, out_of_work, unknown, failed, time } = *self;
        let milliseconds = 1000.0 * time.as_secs_f64() / problems.max(1) as f64;
        write!(f, "{problems:6} problems: {sat:6} sat, {unsat:5} unsat, {out_of_work:5} out of work, ")?;
        write!(f, "{unknown:4} unknown, {failed} failed; {milliseconds:.1} ms each")
    }
}

impl<F: fmt::Debug> fmt::Display for Results<F> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (family, tally) in &self.tallies {
            writeln!(f, "{:<18}{tally}", format!("{family:?}"))?;
        }
        writeln!(f, "{:<18}{}", "All", self.total)?;
        let (time, seed) = self.slowest;
        write!(f, "The slowest was seed {seed}, with {time:.1?}.")
    }
}
