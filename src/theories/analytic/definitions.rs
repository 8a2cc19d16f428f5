//! What is said of an application as soon as it is met.

use crate::algebra::{Rat, Var};
use crate::analysis::{Analytic, Expr, Graph, Sheet};
use crate::formula::{TermId, Terms};
use crate::scheduler::Step;

/// Of `y = f(x)`, for a function that is not defined by others.
fn properties<'a>(sheet: &'a Sheet, function: Analytic, y: Expr<'a>, arguments: &[Expr<'a>]) -> Option<Expr<'a>> {
    let pi = sheet.pi();
    let is_within = |value: Expr<'a>, bound: Expr<'a>| value.le(bound) & value.ge(-bound);
    let one = sheet.number(1);
    Some(match (function, arguments) {
        (Analytic::Pi, _) => {
            let [low, high] = [(333, 106), (355, 113)].map(|(top, bottom)| &Rat::from(top) / &Rat::from(bottom));
            y.gt(&low) & y.lt(&high)
        }
        (Analytic::Exp, &[x]) => y.gt(0) & (y - 1).has_sign_of(x) & (x.equals(0) | y.gt(x + 1)),
        // The bounds on pi come with the first wave, as all its lemmas have pi.
        (Analytic::Sin, &[x]) => is_within(y, one) & (x - y).has_sign_of(x) & (x + y).has_sign_of(x) & pi.gt(3),
        (Analytic::Cos, &[x]) => is_within(y, one) & x.equals(0).implies(y.equals(1)) & pi.gt(3),
        (Analytic::Log, &[x]) => x.gt(0).implies(y.exp().equals(x)),
        (Analytic::Asin, &[x]) => {
            is_within(x, one).implies(y.sin().equals(x) & is_within(y, pi / 2) & y.has_sign_of(x))
        }
        (Analytic::Atan, &[x]) => {
            let is_acute = y.lt(pi / 2) & y.gt(-pi / 2);
            is_acute & y.has_sign_of(x) & (x - y).has_sign_of(x) & y.sin().equals(x * y.cos())
        }
        (Analytic::Atan2, &[rise, run]) => {
            let is_in_line =
                (run * y.sin()).equals(rise * y.cos()) & y.sin().has_sign_of(rise) & y.cos().has_sign_of(run);
            (rise.differs_from(0) | run.differs_from(0)).implies(y.le(pi) & y.gt(-pi) & is_in_line)
        }
        _ => return None,
    })
}

pub(in crate::theories) fn definition(terms: &mut Terms, application: TermId, function: Analytic) -> Step<TermId> {
    let leaves = [&[application], terms.arguments(application)].concat();
    let mut graph = Graph::default();
    let variables: Vec<_> = (0..leaves.len()).map(|place| graph.variable(Var::at(place))).collect();
    let cases = function.cases(&mut graph, &variables[1..]);
    let lemma = graph.write(|sheet| {
        let variables: Vec<Expr> = variables.iter().map(|&variable| sheet.expr(variable)).collect();
        let y = variables[0];
        let by_cases = || {
            let each = cases.iter().map(|case| sheet.expr(case.condition).implies(y.equals(sheet.expr(case.value))));
            each.reduce(|all, next| all & next).expect("a function has a case")
        };
        properties(sheet, function, y, &variables[1..]).unwrap_or_else(by_cases).id
    });
    Ok(terms.of_expressions(&graph, &[lemma], &leaves)?[0])
}
