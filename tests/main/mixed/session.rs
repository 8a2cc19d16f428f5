//! Puts one problem to the solver, and holds each answer against what is known, the checker and the peers.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};

use super::problem::Problem;
use crate::differential::{Fault, FaultKind, Verdict};

/// For each query; a unit is about a nanosecond.
const WORK: u64 = 10_000_000;
/// Only work that is not counted can take this long.
const MILLISECONDS: u64 = 20_000;

/// Their number has no factor in common with that of the families.
const CONFIGURATIONS: [&str; 7] = [
    "engine=auto",
    "engine=auto",
    "engine=mcsat",
    "engine=auto",
    "engine=mcsat simplify=false",
    "engine=linear",
    "engine=auto simplify=false",
];

/// How the checker says that it cannot tell whether a model is one.
const NOT_COVERED: &str = "has a quantifier";

/// Over all sessions.
#[derive(Debug, Default)]
pub struct Counts {
    pub sat_answers: AtomicU64,
    pub checked_models: AtomicU64,
    pub unsat_answers: AtomicU64,
    pub checked_certificates: AtomicU64,
    pub agreements_with_peers: AtomicU64,
    /// The peer alone is against both the solver and the generator or the checker.
    pub overruled_peers: AtomicU64,
}

/// A peer's verdicts on the first queries.
pub struct Opinion<'a> {
    pub peer: &'a str,
    pub verdicts: &'a [Verdict],
}

pub struct Session<'a> {
    seed: u64,
    counts: &'a Counts,
    interpreter: cyclad::Interpreter,
    /// A script that repeats the run, with the replies as comments.
    pub transcript: String,
}

fn count(counter: &AtomicU64) {
    counter.fetch_add(1, Ordering::Relaxed);
}

impl<'a> Session<'a> {
    pub fn new(seed: u64, counts: &'a Counts) -> Self {
        Self { seed, counts, interpreter: cyclad::Interpreter::new(), transcript: String::new() }
    }

    /// The verdict on the last query.
    pub fn judge(&mut self, has_self_checks: bool, opinions: &[Opinion]) -> Result<Verdict, Fault> {
        let problem = Problem::of_seed(self.seed);
        self.configure(has_self_checks)?;
        self.send(problem.declarations.trim_end())?;
        let mut verdicts = Vec::new();
        for command in &problem.commands {
            let reply = self.send(&command.text.to_string())?;
            if !command.is_query() {
                continue;
            }
            let verdict = self.verdict(&reply)?;
            let is_confirmed = self.confirm(verdict, command.expected, verdicts.len() as u64 + 1)?;
            for Opinion { peer, verdicts: theirs } in opinions {
                self.compare(verdict, is_confirmed, peer, *theirs.get(verdicts.len()).unwrap_or(&Verdict::Unknown))?;
            }
            verdicts.push(verdict);
        }
        Ok(verdicts.pop().expect("a problem ends with a query"))
    }

    fn configure(&mut self, has_self_checks: bool) -> Result<String, Fault> {
        let seed = self.seed;
        let engine = CONFIGURATIONS[(seed % CONFIGURATIONS.len() as u64) as usize];
        let checks = format!("self-check={has_self_checks} produce-proofs={}", seed.is_multiple_of(4));
        let options = format!("{engine} seed={seed} {checks} rlimit={WORK} timeout={MILLISECONDS}");
        let command = |option: &str| format!("(set-option :{})", option.replace('=', " "));
        self.send(&options.split(' ').map(command).collect::<String>())
    }

    fn fault(&self, kind: FaultKind, detail: &str) -> Fault {
        Fault { kind, report: format!("{}; {detail}\n", self.transcript) }
    }

    fn run(&mut self, commands: &str) -> Result<String, Fault> {
        catch_unwind(AssertUnwindSafe(|| self.interpreter.run(commands)))
            .map_err(|_| self.fault(FaultKind::InternalError, "the caller's thread panicked"))
    }

    fn send(&mut self, commands: &str) -> Result<String, Fault> {
        self.transcript += &format!("{commands}\n");
        let reply = self.run(commands)?;
        for line in reply.lines() {
            self.transcript += &format!("; {line}\n");
        }
        if reply.contains("(error") || reply.contains("unsupported") {
            return Err(self.fault(FaultKind::Refusal, "the command is valid"));
        }
        Ok(reply.trim_end().into())
    }

    fn verdict(&mut self, reply: &str) -> Result<Verdict, Fault> {
        // A worker that panics drops out, and another may answer in its place.
        if self.run("(get-info :all-statistics)")?.contains("internal-errors") {
            return Err(self.fault(FaultKind::InternalError, "a worker panicked"));
        }
        match reply {
            "sat" => Ok(Verdict::Sat),
            "unsat" => Ok(Verdict::Unsat),
            _ => match self.send("(get-info :reason-unknown)")?.as_str() {
                "(:reason-unknown resourceout)" => Ok(Verdict::OutOfWork),
                "(:reason-unknown timeout)" => Err(self.fault(FaultKind::NeedlessUnknown, "work was not counted")),
                reason if reason.contains("incomplete") => Ok(Verdict::Unknown),
                _ => Err(self.fault(FaultKind::InternalError, "the solver panicked")),
            },
        }
    }

    /// Whether the generator or the checker bears the verdict out.
    fn confirm(&mut self, verdict: Verdict, expected: Option<Verdict>, query: u64) -> Result<bool, Fault> {
        let is_checked = match (verdict, expected) {
            (Verdict::Sat, Some(Verdict::Unsat)) => Err(self.fault(FaultKind::WrongSat, "it is unsat by construction")),
            (Verdict::Unsat, Some(Verdict::Sat)) => Err(self.fault(FaultKind::WrongUnsat, "it has a planted model")),
            (Verdict::Sat, _) => self.check_model(query),
            (Verdict::Unsat, _) => self.check_certificate(),
            _ => Ok(false),
        }?;
        Ok(is_checked || expected == Some(verdict))
    }

    fn check_model(&mut self, query: u64) -> Result<bool, Fault> {
        count(&self.counts.sat_answers);
        let model = self.send("(get-model)")?;
        let outcome = cyclad_check::check_model(self.transcript.as_bytes(), model.as_bytes(), Some(query));
        self.accept(outcome.err(), FaultKind::RefusedModel, &self.counts.checked_models)
    }

    fn check_certificate(&mut self) -> Result<bool, Fault> {
        count(&self.counts.unsat_answers);
        let certificate = self.run("(get-proof)")?;
        if certificate.starts_with("(error") {
            let has_failed = certificate.contains("internal");
            return if has_failed { Err(self.fault(FaultKind::InternalError, &certificate)) } else { Ok(false) };
        }
        let mut checker = cyclad_check::Checker::new();
        checker.feed(self.transcript.as_bytes());
        let outcome = checker.check(certificate.as_bytes());
        self.accept(outcome.err(), FaultKind::RefusedCertificate, &self.counts.checked_certificates)
    }

    fn accept(
        &self,
        refusal: Option<cyclad_check::Refusal>,
        kind: FaultKind,
        checked: &AtomicU64,
    ) -> Result<bool, Fault> {
        let Some(cause) = refusal.map(|refusal| refusal.to_string()) else {
            count(checked);
            return Ok(true);
        };
        let is_excused = kind == FaultKind::RefusedModel && cause.contains(NOT_COVERED);
        if is_excused { Ok(false) } else { Err(self.fault(kind, &cause)) }
    }

    fn compare(&self, ours: Verdict, is_confirmed: bool, peer: &str, theirs: Verdict) -> Result<(), Fault> {
        if ours.min(theirs) < Verdict::Unsat {
            return Ok(());
        }
        if ours == theirs {
            count(&self.counts.agreements_with_peers);
        } else if is_confirmed {
            println!("seed {}: {peer} says {theirs:?}, and is overruled", self.seed);
            count(&self.counts.overruled_peers);
        } else {
            return Err(self.fault(FaultKind::Disagreement, &format!("{peer} says {theirs:?}")));
        }
        Ok(())
    }
}
