//! Makes a failing problem small.

use crate::exact::{Tree, word};
use crate::generator::{Command, Known, Objective, Problem};

/// Each candidate costs a few runs of the solver.
const MOST_CANDIDATES: usize = 3000;

/// A smaller problem that still fails, or else the same one.
///
/// What was known by construction does not hold of a part. The planted point still tells, as it is
/// put into each candidate anew.
pub fn shrunk(problem: &Problem, mut fails: impl FnMut(&Problem) -> bool) -> Problem {
    let mut smallest = problem.clone();
    let mut place = 0;
    let mut misses = 0;
    let mut candidates = smaller_scripts(&smallest.commands);
    for _ in 0..MOST_CANDIDATES {
        if misses == candidates.len() {
            break;
        }
        // After a success the search goes on from the same place, as what came before has just failed.
        place %= candidates.len();
        let candidate = Problem { commands: candidates[place].clone(), known: Known::Nothing, ..problem.clone() };
        if fails(&candidate) {
            smallest = candidate;
            candidates = smaller_scripts(&smallest.commands);
            misses = 0;
        } else {
            place += 1;
            misses += 1;
        }
    }
    smallest
}

/// With one command less, or one smaller.
fn smaller_scripts(commands: &[Command]) -> Vec<Vec<Command>> {
    let mut scripts = without_one(commands);
    scripts.extend(with_one_smaller(commands, smaller_commands));
    scripts
}

fn smaller_commands(command: &Command) -> Vec<Command> {
    match command {
        Command::Assert(formula) => smaller_trees(formula).into_iter().map(Command::Assert).collect(),
        Command::Optimize(Objective { command, term }) => {
            smaller_trees(term).into_iter().map(|term| Command::Optimize(Objective { command, term })).collect()
        }
        Command::Check(assumptions) => {
            let lists = without_one(assumptions).into_iter().chain(with_one_smaller(assumptions, smaller_trees));
            lists.map(Command::Check).collect()
        }
        Command::Push | Command::Pop => Vec::new(),
    }
}

/// Some are ill-sorted. The solver refuses those, which is another kind of fault.
fn smaller_trees(tree: &Tree) -> Vec<Tree> {
    let with_arguments = |arguments: Vec<Tree>| Tree::List([&[word(tree.head())], &arguments[..]].concat());
    match tree.arguments() {
        [] => Vec::new(),
        [binders, body] if tree.is_quantifier() => {
            let inner = smaller_trees(body).into_iter().map(|body| with_arguments(vec![binders.clone(), body]));
            [body.clone()].into_iter().chain(inner).collect()
        }
        arguments => {
            let mut trees = arguments.to_vec();
            if arguments.len() > 2 {
                trees.extend(without_one(arguments).into_iter().map(with_arguments));
            }
            trees.extend(with_one_smaller(arguments, smaller_trees).into_iter().map(with_arguments));
            trees
        }
    }
}

fn without_one<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    (0..items.len()).map(|place| [&items[..place], &items[place + 1..]].concat()).collect()
}

fn with_one_smaller<T: Clone>(items: &[T], smaller: fn(&T) -> Vec<T>) -> Vec<Vec<T>> {
    let mut variants = Vec::new();
    for (place, item) in items.iter().enumerate() {
        for replacement in smaller(item) {
            let mut variant = items.to_vec();
            variant[place] = replacement;
            variants.push(variant);
        }
    }
    variants
}
