//! The judge must object to wrong answers, which a sound solver never shows it.

use super::judge::{Answer, FaultKind, Opinion, Verdict, weigh};
use super::shrink::shrunk;
use crate::exact::{FIELDS, Number, Point, Tree, Value};
use crate::generator::{Command, Known, Objective, Optimum, Problem};

/// Its planted point has the square root of 2 for `a`.
fn problem(assertions: &[&str], known: Known) -> Problem {
    let mut commands: Vec<Command> = assertions.iter().map(|text| Command::Assert(Tree::parse(text))).collect();
    commands.push(Command::Optimize(Objective { command: "minimize", term: Tree::parse("a") }));
    commands.push(Command::Check(Vec::new()));
    Problem { commands, point: Point::new(&FIELDS[0]).with("a", Value::Real(Number::variable())), known }
}

fn objection(problem: &Problem, answers: &[Answer]) -> Option<FaultKind> {
    let opinion = |answer: &Answer| Opinion { answer: answer.clone(), transcript: String::new() };
    let opinions: Vec<Opinion> = answers.iter().map(opinion).collect();
    weigh(problem, &problem.queries()[0], &opinions).err().map(|fault| fault.kind)
}

#[test]
fn a_wrong_verdict_fails_though_all_agree() {
    let [sat, unsat, out_of_work] = [Verdict::Sat, Verdict::Unsat, Verdict::OutOfWork].map(Answer::from);
    let planted = problem(&["(= (* a a) 2)"], Known::Nothing);
    assert_eq!(objection(&planted, &[unsat.clone(), unsat.clone()]), Some(FaultKind::WrongUnsat));
    assert_eq!(objection(&planted, &[sat.clone(), out_of_work.clone()]), None);
    let refuted = problem(&["(< (* a a) 0)"], Known::Unsat);
    assert_eq!(objection(&refuted, &[sat.clone(), sat.clone()]), Some(FaultKind::WrongSat));
    let open = problem(&["(= (* a a) 3)"], Known::Nothing);
    assert_eq!(objection(&open, &[sat, out_of_work, unsat]), Some(FaultKind::Disagreement));
}

#[test]
fn only_the_planted_optimum_passes() {
    let known = Known::Optimum(Optimum::Approached(Number::variable()));
    let problem = problem(&["(> a 0)", "(> (* a a) 2)"], known);
    let table = [
        ("(+ (root-of-with-ordering (coeffs (- 2) 0 1) 1) epsilon)", None),
        ("(+ (root-of-with-ordering (coeffs (- 2) 0 1) 0) epsilon)", Some(FaultKind::WrongOptimum)),
        ("(root-of-with-ordering (coeffs (- 2) 0 1) 1)", Some(FaultKind::WrongOptimum)),
        ("(+ 1.4142 epsilon)", Some(FaultKind::WrongOptimum)),
        ("(* (- 1) oo)", Some(FaultKind::WrongOptimum)),
    ];
    for (printed, expected) in table {
        let answer = Answer { verdict: Verdict::Sat, optimum: Some(Tree::parse(printed)) };
        assert_eq!(objection(&problem, &[answer]), expected, "{printed}");
    }
}

#[test]
fn shrinking_keeps_only_what_the_failure_needs() {
    let large = problem(&["(> a 0)", "(or (< a 1) (= (+ 1 (* 2 a (/ 3 a)) a) 7))"], Known::Nothing);
    let holds_with_a_division = |candidate: &Problem| {
        let is_true = |formula: &Tree| candidate.point.truth(formula).is_some() && formula.mentions("/");
        candidate.commands.iter().flat_map(Command::trees).any(is_true)
    };
    assert_eq!(shrunk(&large, holds_with_a_division).to_string(), "(declare-const a Real)\n(assert (= (/ 3 a) 7))\n");
}
