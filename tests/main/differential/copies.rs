//! Problems that look different and have the same answer.

use fastrand::Rng;

use crate::exact::{Lemma, Tree, list, tree, word};
use crate::generator::{Command, Objective, Problem, Query, VARIABLES, without_bound_booleans};

/// Factors by which a variable is stretched. The last are 2^53 + 1 and 2^-64.
const SCALES: [&str; 8] =
    ["1.0", "1.0", "2.0", "(- 1.0)", "(- 1.0)", "(/ 1.0 3.0)", "9007199254740993.0", "(/ 1.0 18446744073709551616.0)"];

/// One query of the problem as a script without scopes, in other coordinates, and with the
/// quantifiers written out whose meaning is known.
pub fn copy_of(problem: &Problem, query: &Query, random: &mut Rng) -> Problem {
    let used: Vec<&str> = VARIABLES.into_iter().filter(|name| problem.has(|part| part.text() == *name)).collect();
    let coordinates = other_coordinates(&used, random);
    let transformed = |tree: &Tree, random: &mut Rng| {
        let plain = without_bound_booleans(tree).rewritten(&mut |part| Lemma::plain_form(&part).unwrap_or(part));
        let shuffled = shuffled(&plain, random);
        if used.is_empty() { shuffled } else { list("let", [coordinates.clone(), shuffled]) }
    };
    let mut formulas: Vec<Tree> = query.formulas().map(|formula| transformed(formula, random)).collect();
    random.shuffle(&mut formulas);
    if let (Some(first), Some(name)) = (formulas.first_mut(), used.first())
        && random.u8(..12) == 0
    {
        *first = tree!("(forall ((copy Real)) (=> (= copy {name}) (let (({name} copy)) {first})))");
    }
    let mut commands: Vec<Command> = formulas.into_iter().map(Command::Assert).collect();
    if let Some(Objective { command, term }) = &query.objective {
        commands.push(Command::Optimize(Objective { command, term: transformed(term, random) }));
    }
    commands.push(Command::Check(Vec::new()));
    Problem { commands, ..problem.clone() }
}

/// The bindings of a `let`. Its matrix is triangular up to a permutation, so it is a bijection.
fn other_coordinates(names: &[&str], random: &mut Rng) -> Tree {
    let mut images = names.to_vec();
    random.shuffle(&mut images);
    let scales = if random.u8(..8) == 0 { &SCALES[..] } else { &SCALES[..6] };
    let mut bindings = Vec::new();
    for (place, name) in names.iter().enumerate() {
        let scale = scales[random.usize(..scales.len())];
        let shift = match random.u8(..8) {
            0 if place > 0 => word(images[0]),
            1 | 2 => word("1.0"),
            _ => word("0.0"),
        };
        bindings.push(tree!("({name} (+ (* {scale} {}) {shift}))", images[place]));
    }
    Tree::List(bindings)
}

fn shuffled(tree: &Tree, random: &mut Rng) -> Tree {
    tree.rewritten(&mut |part| {
        if !["+", "*", "and", "or", "xor", "=", "distinct"].contains(&part.head()) {
            return part;
        }
        let mut arguments = part.arguments().to_vec();
        random.shuffle(&mut arguments);
        list(part.head(), arguments)
    })
}
