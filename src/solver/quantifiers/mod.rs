//! Satisfiability with quantifiers. The outer existential ones become free variables; the rest are
//! eliminated, or decided together with them by one decomposition. If only universal ones are left,
//! `multipliers` and `counterexamples` take turns with those two.

mod counterexamples;
mod multipliers;
#[cfg(test)]
mod tests;
mod universals;

use super::elimination::eliminate;
use super::order::variable_order;
use super::standalone::Standalone;
use super::{plain, strategy};
use crate::algebra::Var;
use crate::cad::{Heuristic, Lpcad};
use crate::engines::{Attempt, Verdict};
use crate::formula::{Assignment, Circuit, Formula, Formulas, Integers, Prenex};
use crate::options::Options;
use crate::scheduler::{Role, Task, count_for, race, self_check};
use multipliers::{Multipliers, strengthened};
use universals::Universals;

/// Elimination is a race of several methods, so it gets more of the work than the one decomposition.
const ELIMINATION_SHARE: f64 = 3.0;

/// The variables from `first_fresh` on are not the caller's, and may be used here. No integer may be bound.
pub(super) fn decide(
    formulas: &mut Formulas,
    root: Formula,
    first_fresh: Var,
    integers: &Integers,
    options: &Options,
) -> Attempt {
    let root = if formulas.has_quantifier(root) { formulas.prenex(root, 1, first_fresh)?.matrix } else { root };
    if !formulas.has_quantifier(root) {
        return decide_quantifier_free(formulas, root, integers, options);
    }
    let verdict = race_methods(formulas, root, first_fresh, integers, options)?;
    self_check("a quantified formula has the value that its verdict says", || {
        Ok(match &verdict {
            Some(Verdict::Sat(model)) => plain::truth_at(formulas, root, model)? != Some(false),
            Some(Verdict::Unsat(_)) => plain::truth_at(formulas, root, &Assignment::default())? != Some(true),
            None => true,
        })
    });
    Ok(verdict)
}

fn race_methods(
    formulas: &Formulas,
    root: Formula,
    first_fresh: Var,
    integers: &Integers,
    options: &Options,
) -> Attempt {
    log::info!("quantifiers remain: elimination and one decomposition take turns");
    let input = Standalone::of(formulas, root);
    let elimination = {
        let input = input.clone();
        let integers = integers.clone();
        let options = options.clone();
        Task::new("elimination", move || by_elimination(&input, &integers, &options)).with_share(ELIMINATION_SHARE)
    };
    let templates =
        Universals::of(&input, first_fresh)?.map(|universals| template_tasks(&universals, integers, options));
    let integers = integers.clone();
    // It takes every variable for a real.
    let decomposition = Task::new("decomposition", move || match by_decomposition(input.clone(), first_fresh)? {
        Some(Verdict::Sat(model)) if !integers.are_whole_at(&model.point)? => Ok(None),
        verdict => Ok(verdict),
    });
    let tasks = [elimination, decomposition].into_iter().chain(templates.into_iter().flatten()).collect();
    let Some(winner) = race(tasks, options.threads as usize)? else { return Ok(None) };
    log::info!("the quantified formula is decided by {}", winner.name);
    count_for(winner.name, "answers", 1);
    Ok(Some(winner.answer))
}

fn template_tasks(universals: &Universals, integers: &Integers, options: &Options) -> [Task<Verdict>; 3] {
    let task = |name, share, method: fn(Universals, &Integers, &Options) -> Attempt| {
        let input = (universals.clone(), integers.clone(), options.with_every_engine());
        Task::new(name, move || method(input.0.clone(), &input.1, &input.2))
            .with_share(share)
            .with_role(Role::Incomplete)
    };
    [
        task("unit-multipliers", 3.0, |all, integers, options| {
            by_multipliers(all, Multipliers::Units, integers, options)
        }),
        task("multipliers", 2.0, |all, integers, options| by_multipliers(all, Multipliers::Any, integers, options)),
        task("counterexamples", 2.0, counterexamples::solve),
    ]
}

fn by_multipliers(
    mut universals: Universals,
    multipliers: Multipliers,
    integers: &Integers,
    options: &Options,
) -> Attempt {
    let Some(root) = strengthened(&mut universals, multipliers)? else { return Ok(None) };
    let verdict = decide_quantifier_free(&universals.formulas, root, integers, options)?;
    Ok(verdict.filter(|verdict| matches!(verdict, Verdict::Sat(_))))
}

fn by_elimination(input: &Standalone, integers: &Integers, options: &Options) -> Attempt {
    let Standalone { formulas, root } = eliminate(&input.formulas, input.root, options)?;
    decide_quantifier_free(&formulas, root, integers, options)
}

/// A model must hold in the formula before it is believed.
fn decide_quantifier_free(formulas: &Formulas, root: Formula, integers: &Integers, options: &Options) -> Attempt {
    let verdict = strategy::decide_over(formulas, root, integers, options)?;
    if let Some(Verdict::Sat(model)) = &verdict {
        assert!(formulas.holds(root, model)?, "a model satisfies its formula");
    }
    Ok(verdict)
}

/// The free variables join the first existential block. Each of its lines is left at the first true
/// cell, and never entered again, so the values that they had last are a model.
pub(super) fn by_decomposition(Standalone { mut formulas, root }: Standalone, first_fresh: Var) -> Attempt {
    let first_bound = formulas.unused_variable(root).max(first_fresh);
    let Prenex { mut blocks, matrix } = formulas.prenex(root, usize::MAX, first_bound)?;
    if !formulas.flags(matrix).is_empty() || blocks.is_empty() {
        return Ok(None);
    }
    blocks[0].extend(formulas.variables(matrix).into_iter().filter(|&var| var < first_bound));
    let variables = variable_order(&formulas.polys(matrix), &blocks, Heuristic::Brown);
    let mut search = Lpcad::new(Circuit::new(&formulas, matrix), &variables, &mut formulas);
    Ok(Some(if search.run()? == Formula::TRUE { Verdict::Sat(search.sample) } else { Verdict::Unsat(None) }))
}
