//! Holds the answers to one problem against what is known of it, and against each other.

use fastrand::Rng;

use super::configurations::Configuration;
use super::copies::copy_of;
use super::peers;
use super::session::Session;
use crate::exact::{Number, Point, Polynomial, Tree, tree, word};
use crate::generator::{Known, Objective, Optimum, Problem, Query};

/// From the least telling to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Unknown,
    OutOfWork,
    Unsat,
    Sat,
}

#[derive(Clone, PartialEq)]
pub struct Answer {
    pub verdict: Verdict,
    /// As it was printed.
    pub optimum: Option<Tree>,
}

impl From<Verdict> for Answer {
    fn from(verdict: Verdict) -> Self {
        Self { verdict, optimum: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FaultKind {
    CertifiedWrongUnsat,
    WrongUnsat,
    WrongSat,
    WrongModel,
    WrongCore,
    WrongOptimum,
    Disagreement,
    RefusedCertificate,
    RefusedModel,
    InternalError,
    NeedlessUnknown,
    Refusal,
}

#[derive(Debug)]
pub struct Fault {
    pub kind: FaultKind,
    /// The scripts that show it.
    pub report: String,
}

/// An answer to one query, and the script that led to it.
pub struct Opinion {
    pub answer: Answer,
    pub transcript: String,
}

/// How one problem is tried. The seed chooses the configurations and the copy.
pub struct Trial<'a> {
    pub seed: u64,
    pub has_self_checks: bool,
    pub peers: &'a [String],
}

impl Trial<'_> {
    /// The most telling verdict on the last query.
    pub fn judge(&self, problem: &Problem) -> Result<Verdict, Fault> {
        let queries = problem.queries();
        let mut opinions: Vec<Vec<Opinion>> = queries.iter().map(|_| Vec::new()).collect();
        let mut runs = vec![self.ask(problem, Configuration::usual(self.seed))?];
        // A hard problem would use up the work of each further run too, and show nothing.
        let is_hard = runs[0].iter().all(|opinion| opinion.answer.verdict == Verdict::OutOfWork);
        if !is_hard {
            runs.push(self.ask(problem, Configuration::special(self.seed))?);
            let mut random = Rng::with_seed(!self.seed);
            let copied = random.usize(..queries.len());
            let copy = copy_of(problem, &queries[copied], &mut random);
            opinions[copied].extend(self.ask(&copy, Configuration::special(random.u64(..)))?);
        }
        runs.extend(self.peers.iter().map(|peer| peers::ask(peer, problem)));
        for run in runs {
            opinions.iter_mut().zip(run).for_each(|(opinions, opinion)| opinions.push(opinion));
        }
        for (number, (query, opinions)) in queries.iter().zip(&opinions).enumerate() {
            weigh(problem, query, opinions)
                .map_err(|fault| Fault { report: format!("{}; in query {}\n", fault.report, number + 1), ..fault })?;
        }
        let verdicts = opinions.last().into_iter().flatten().map(|opinion| opinion.answer.verdict);
        Ok(verdicts.max().unwrap_or(Verdict::Unknown))
    }

    fn ask(&self, problem: &Problem, configuration: Configuration) -> Result<Vec<Opinion>, Fault> {
        let mut session = Session::new(problem, configuration.is_complete);
        let answers = session.answers(&configuration.commands(self.seed, self.has_self_checks))?;
        Ok(answers.into_iter().map(|answer| Opinion { answer, transcript: session.transcript.clone() }).collect())
    }
}

pub fn weigh(problem: &Problem, query: &Query, opinions: &[Opinion]) -> Result<(), Fault> {
    let is_planted = query.formulas().all(|formula| problem.point.truth(formula) == Some(true));
    let decided: Vec<&Opinion> = opinions.iter().filter(|opinion| opinion.answer.verdict >= Verdict::Unsat).collect();
    for Opinion { answer, transcript } in &decided {
        let fault = |kind, detail: String| Err(Fault { kind, report: format!("{transcript}; {detail}\n") });
        match (answer.verdict, &problem.known) {
            (Verdict::Unsat, _) if is_planted => {
                return fault(FaultKind::WrongUnsat, format!("the original holds where {}", problem.point));
            }
            (Verdict::Unsat, Known::Optimum(_)) => return fault(FaultKind::WrongUnsat, "it has an optimum".into()),
            (Verdict::Sat, Known::Unsat) => return fault(FaultKind::WrongSat, "it is unsat by construction".into()),
            _ => {}
        }
        if let (Known::Optimum(optimum), Some(printed), Some(objective)) =
            (&problem.known, &answer.optimum, &query.objective)
            && !is_printed_as(optimum, objective, printed, &problem.point)
        {
            return fault(FaultKind::WrongOptimum, format!("the optimum is {optimum:?}"));
        }
    }
    match decided.windows(2).find(|pair| pair[0].answer != pair[1].answer) {
        Some(pair) => Err(Fault {
            kind: FaultKind::Disagreement,
            report: format!("{}(reset)\n{}", pair[0].transcript, pair[1].transcript),
        }),
        None => Ok(()),
    }
}

fn is_printed_as(optimum: &Optimum, objective: &Objective, printed: &Tree, point: &Point) -> bool {
    let (gap, infinity) = match objective.command {
        "minimize" => (word("epsilon"), tree!("(* (- 1) oo)")),
        _ => (tree!("(* (- 1.0) epsilon)"), word("oo")),
    };
    match (optimum, printed.arguments()) {
        (Optimum::Unbounded, _) => *printed == infinity,
        (Optimum::Attained(value), _) => is_numeral_of(value, printed, point),
        (Optimum::Approached(value), _) if value.is_zero() => *printed == gap,
        (Optimum::Approached(value), [limit, rest]) => {
            printed.head() == "+" && *rest == gap && is_numeral_of(value, limit, point)
        }
        _ => false,
    }
}

fn is_numeral_of(value: &Number, printed: &Tree, point: &Point) -> bool {
    let ("root-of-with-ordering", [coefficients, index]) = (printed.head(), printed.arguments()) else {
        return point.number(printed).as_ref() == Some(value);
    };
    let integer = |tree| point.number(tree).and_then(|number| number.as_constant()).expect("it is an integer");
    let polynomial = Polynomial::new(coefficients.arguments().iter().map(integer));
    point.field.compare_with_root(value, &polynomial, index.text().parse().expect("it is an index")).is_eq()
}
