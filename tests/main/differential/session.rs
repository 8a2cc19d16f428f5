//! Puts one problem to one configuration, and checks what needs no second opinion.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};

use super::judge::{Answer, Fault, FaultKind, Verdict};
use crate::exact::{Point, Tree};
use crate::generator::{Command, Problem, Query};

/// Over all sessions: the `unsat` answers, and those of them that the checker has confirmed.
pub static UNSAT_ANSWERS: AtomicU64 = AtomicU64::new(0);
pub static CERTIFIED_ANSWERS: AtomicU64 = AtomicU64::new(0);

pub struct Session<'a> {
    problem: &'a Problem,
    is_complete: bool,
    interpreter: cyclad::Interpreter,
    /// A script that repeats the run, with the replies as comments.
    pub transcript: String,
}

impl<'a> Session<'a> {
    pub fn new(problem: &'a Problem, is_complete: bool) -> Self {
        Self { problem, is_complete, interpreter: cyclad::Interpreter::new(), transcript: String::new() }
    }

    /// One for each query.
    pub fn answers(&mut self, options: &str) -> Result<Vec<Answer>, Fault> {
        self.send(options)?;
        self.send(self.problem.preamble().trim_end())?;
        let queries = self.problem.queries();
        let mut answers = Vec::new();
        for command in &self.problem.commands {
            let reply = self.send(&command.to_string())?;
            if let Command::Check(_) = command {
                answers.push(self.examine(&reply, &queries[answers.len()], answers.len() as u64 + 1)?);
            }
        }
        self.check_statistics()?;
        Ok(answers)
    }

    /// A worker that panics drops out, and another may answer in its place.
    fn check_statistics(&mut self) -> Result<(), Fault> {
        let statistics = self.interpreter.run("(get-info :all-statistics)");
        match statistics.lines().find(|line| line.contains("internal-errors")) {
            Some(line) => Err(self.fault(FaultKind::InternalError, line.trim())),
            None => Ok(()),
        }
    }

    fn fault(&self, kind: FaultKind, detail: &str) -> Fault {
        Fault { kind, report: format!("{}; {detail}\n", self.transcript) }
    }

    fn send(&mut self, commands: &str) -> Result<String, Fault> {
        self.transcript += &format!("{commands}\n");
        let Ok(reply) = catch_unwind(AssertUnwindSafe(|| self.interpreter.run(commands))) else {
            return Err(self.fault(FaultKind::InternalError, "the caller's thread panicked"));
        };
        for line in reply.lines() {
            self.transcript += &format!("; {line}\n");
        }
        if reply.contains("(error") || reply.contains("unsupported") {
            return Err(self.fault(FaultKind::Refusal, "the command is valid"));
        }
        Ok(reply.trim_end().into())
    }

    fn examine(&mut self, reply: &str, query: &Query, number: u64) -> Result<Answer, Fault> {
        match reply {
            "sat" => {
                self.check_model(query, number)?;
                Ok(Answer { verdict: Verdict::Sat, optimum: self.optimum(query)? })
            }
            "unsat" => {
                self.check_certificate(query)?;
                self.check_core(query)?;
                Ok(Verdict::Unsat.into())
            }
            _ => self.excuse(query).map(Answer::from),
        }
    }

    fn check_model(&mut self, query: &Query, number: u64) -> Result<(), Fault> {
        let printed = self.send("(get-model)")?;
        let model = Point::of_model(self.problem.point.field, &Tree::parse(&printed));
        if let Some(formula) = query.formulas().find(|formula| model.truth(formula) == Some(false)) {
            return Err(self.fault(FaultKind::WrongModel, &format!("the model falsifies {formula}")));
        }
        match cyclad_check::check_model(self.transcript.as_bytes(), printed.as_bytes(), Some(number)) {
            Err(refusal) if !refusal.to_string().contains("has a quantifier") => {
                Err(self.fault(FaultKind::RefusedModel, &refusal.to_string()))
            }
            _ => Ok(()),
        }
    }

    fn check_certificate(&mut self, query: &Query) -> Result<(), Fault> {
        UNSAT_ANSWERS.fetch_add(1, Ordering::Relaxed);
        let certificate = self.interpreter.run("(get-proof)");
        if certificate.starts_with("(error") {
            let is_excused = certificate.contains("resourceout") || certificate.contains("not an outer existential");
            return if is_excused { Ok(()) } else { Err(self.fault(FaultKind::InternalError, &certificate)) };
        }
        let mut checker = cyclad_check::Checker::new().exact(certificate.len().is_multiple_of(2));
        checker.feed(self.transcript.as_bytes());
        if let Err(refusal) = checker.check(certificate.as_bytes()) {
            return Err(self.fault(FaultKind::RefusedCertificate, &refusal.to_string()));
        }
        CERTIFIED_ANSWERS.fetch_add(1, Ordering::Relaxed);
        if query.formulas().all(|formula| self.problem.point.truth(formula) == Some(true)) {
            return Err(self.fault(FaultKind::CertifiedWrongUnsat, "the planted point is a model"));
        }
        Ok(())
    }

    fn optimum(&mut self, query: &Query) -> Result<Option<Tree>, Fault> {
        if query.objective.is_none() {
            return Ok(None);
        }
        let objectives = Tree::parse(&self.send("(get-objectives)")?);
        Ok(Some(objectives.arguments()[0].items()[1].clone()))
    }

    fn check_core(&mut self, query: &Query) -> Result<(), Fault> {
        if query.assumptions.is_empty() {
            return Ok(());
        }
        let core = Tree::parse(&self.send("(get-unsat-assumptions)")?);
        let mut formulas = query.assertions.iter().chain(core.items());
        if formulas.all(|formula| self.problem.point.truth(formula) == Some(true)) {
            return Err(self.fault(FaultKind::WrongCore, "the planted point satisfies the core"));
        }
        Ok(())
    }

    /// Why `unknown` is an acceptable answer.
    fn excuse(&mut self, query: &Query) -> Result<Verdict, Fault> {
        self.check_statistics()?;
        let reason = self.send("(get-info :reason-unknown)")?;
        let is_open = !self.is_complete || query.formulas().any(may_divide_by_zero_when_bound);
        match reason.as_str() {
            "(:reason-unknown resourceout)" => Ok(Verdict::OutOfWork),
            "(:reason-unknown incomplete)" if is_open => Ok(Verdict::Unknown),
            "(:reason-unknown internal-error)" => Err(self.fault(FaultKind::InternalError, "the solver panicked")),
            _ => Err(self.fault(FaultKind::NeedlessUnknown, "there was work left")),
        }
    }
}

/// The one case in which the manual lets a complete engine answer `unknown`.
fn may_divide_by_zero_when_bound(formula: &Tree) -> bool {
    formula.has(&|part| part.is_quantifier() && part.has(&Tree::may_divide_by_zero))
}
