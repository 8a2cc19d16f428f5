//! Other solvers, which get many problems in one process, in a spelling that all read alike.

use std::collections::BTreeMap;
use std::time::Duration;

use super::interpretation::exponent_of;
use super::problem::Problem;
use crate::differential::Verdict;
use crate::exact::{Tree, list, tree, word};

const PROBLEMS_IN_A_PROCESS: usize = 100;
/// For a peer that overruns its own limit.
const PATIENCE: Duration = Duration::from_secs(30);
/// A peer that answers none of so many problems is not set up rightly.
const MOST_SILENCES: usize = 10;
const END_OF_PROBLEM: &str = "end-of-problem";

/// A peer's verdicts on the queries of each seed. There are none from where it refused a command.
pub fn ask(peer: &str, seeds: &[u64]) -> BTreeMap<u64, Vec<Verdict>> {
    let script = |&seed: &u64| Some((seed, portable_script(&Problem::of_seed(seed))?));
    let scripts: Vec<(u64, String)> = seeds.iter().filter_map(script).collect();
    ask_peer(peer, &scripts)
}

/// Likewise for any scripts, each with its seed.
pub fn ask_peer(peer: &str, scripts: &[(u64, String)]) -> BTreeMap<u64, Vec<Verdict>> {
    let mut verdicts = BTreeMap::new();
    // A peer may end at an error, and the next process then starts after that problem.
    while verdicts.len() < scripts.len() {
        let batch = scripts[verdicts.len()..].chunks(PROBLEMS_IN_A_PROCESS).next().unwrap();
        let input = batch.iter().map(|(_, script)| format!("{script}(echo \"{END_OF_PROBLEM}\")\n(reset)\n"));
        let output = output_of(peer, input.collect());
        for ((seed, _), replies) in batch.iter().zip(output.split(END_OF_PROBLEM)) {
            verdicts.insert(*seed, verdicts_in(replies));
        }
        let is_mute = verdicts.len() >= MOST_SILENCES && verdicts.values().all(Vec::is_empty);
        assert!(!is_mute, "{peer} gives no answers to a script on its standard input");
    }
    verdicts
}

fn output_of(peer: &str, input: String) -> String {
    let words: Vec<&str> = peer.split_whitespace().collect();
    let output = assert_cmd::Command::new(words[0]).args(&words[1..]).write_stdin(input).timeout(PATIENCE).output();
    String::from_utf8_lossy(&output.unwrap_or_else(|error| panic!("cannot run {peer}: {error}")).stdout).into()
}

fn verdicts_in(replies: &str) -> Vec<Verdict> {
    let verdict = |reply: &str| match reply {
        "sat" => Some(Verdict::Sat),
        "unsat" => Some(Verdict::Unsat),
        _ if reply.starts_with("unknown") => Some(Verdict::Unknown),
        _ => None,
    };
    // Some print the quotes of an echo.
    replies.split(['\n', '"']).filter(|reply| !reply.is_empty()).map_while(verdict).collect()
}

/// `None` if it takes a root of a bound variable.
fn portable_script(problem: &Problem) -> Option<String> {
    let mut roots = Roots::default();
    let mut commands = String::new();
    for command in &problem.commands {
        commands += &format!("{}\n", command.text.rewritten(&mut |term| portable(term, &mut roots)));
    }
    let Roots { declarations, definitions, is_any_bound } = roots;
    let preamble = [problem.declarations.clone(), declarations.concat(), definitions.concat()].concat();
    (!is_any_bound).then(|| format!("(set-logic ALL)\n{preamble}{commands}"))
}

fn portable(term: Tree, roots: &mut Roots) -> Tree {
    match (term.head(), term.arguments()) {
        ("min", [a, b]) => tree!("(ite (<= {a} {b}) {a} {b})"),
        ("max", [a, b]) => tree!("(ite (>= {a} {b}) {a} {b})"),
        ("rem", [a, b]) => tree!("(ite (< {b} 0) (- (mod {a} {b})) (mod {a} {b}))"),
        ("sqrt" | "^" | "pow", [base, ..]) => {
            let (power, degree) = exponent_of(&term).unwrap().into_numer_denom();
            let root = roots.name(base, power.clone().abs().to_usize().unwrap(), degree.to_usize().unwrap());
            if power < 0 { list("/", [word("1.0"), root]) } else { root }
        }
        ("", [dividend]) if term.items()[0].arguments().first() == Some(&word("divisible")) => {
            tree!("(= (mod {dividend} {}) 0)", term.items()[0].arguments()[1])
        }
        _ => term,
    }
}

/// The peers differ on roots outside the domain, so each exponent becomes a declared function, which is defined at
/// the radicands that occur.
#[derive(Default)]
struct Roots {
    declarations: Vec<String>,
    definitions: Vec<String>,
    is_any_bound: bool,
}

impl Roots {
    fn name(&mut self, base: &Tree, power: usize, degree: usize) -> Tree {
        let raised = |base: &Tree, exponent| list("*", [vec![word("1.0")], vec![base.clone(); exponent]].concat());
        let name = format!("power_{power}_{degree}");
        let declaration = format!("(declare-fun {name} (Real) Real)\n");
        if !self.declarations.contains(&declaration) {
            self.declarations.push(declaration);
        }
        let root = list(&name, [base.clone()]);
        let mut definition = list("=", [raised(&root, degree), raised(base, power)]);
        if degree.is_multiple_of(2) {
            definition = tree!("(=> (>= {base} 0.0) (and (>= {root} 0.0) {definition}))");
        }
        self.definitions.push(format!("(assert {definition})\n"));
        self.is_any_bound |= base.mentions("z");
        root
    }
}
