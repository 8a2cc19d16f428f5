//! Satisfiability with quantifiers. The outer existential ones become free variables; the rest are
//! eliminated, or decided together with them by one decomposition.

use super::elimination::{Standalone, eliminate, ordered};
use super::{plain, strategy};
use crate::algebra::Var;
use crate::cad::{Heuristic, Lpcad};
use crate::engines::{Attempt, Verdict};
use crate::formula::{Assignment, Circuit, Formula, Formulas, Prenex};
use crate::options::Options;
use crate::scheduler::{Task, race, self_check};

/// The formula may have variables of its own from `first_fresh` on.
pub(super) fn decide(formulas: &mut Formulas, root: Formula, first_fresh: Var, options: &Options) -> Attempt {
    let root = if formulas.has_quantifier(root) { formulas.prenex(root, 1, first_fresh)?.matrix } else { root };
    if !formulas.has_quantifier(root) {
        return checked(formulas, root, options);
    }
    let (input, own_options) = (Standalone::of(formulas, root), options.clone());
    let copy = input.clone();
    let by_elimination = Task::new("elimination", move || {
        let Standalone { formulas, root } = eliminate(&copy.formulas, copy.root, &own_options)?;
        checked(&formulas, root, &own_options)
    });
    let field = vec![
        by_elimination.with_share(3.0),
        Task::new("decomposition", move || by_decomposition(input.clone(), first_fresh)),
    ];
    let verdict = race(field, options.threads as usize)?.map(|winner| winner.answer);
    self_check("a quantified formula has the value that its verdict says", || {
        Ok(match &verdict {
            Some(Verdict::Sat(model)) => plain::truth_at(formulas, root, model)? != Some(false),
            Some(Verdict::Unsat) => plain::truth_at(formulas, root, &Assignment::default())? != Some(true),
            None => true,
        })
    });
    Ok(verdict)
}

/// A model must hold in the formula before it is believed.
fn checked(formulas: &Formulas, root: Formula, options: &Options) -> Attempt {
    let verdict = strategy::decide(formulas, root, options)?;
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
    let variables = ordered(&formulas.polys(matrix), &blocks, Heuristic::Brown);
    let mut search = Lpcad::new(Circuit::new(&formulas, matrix), &variables, &mut formulas);
    Ok(Some(if search.run()? == Formula::TRUE { Verdict::Sat(search.sample) } else { Verdict::Unsat }))
}
