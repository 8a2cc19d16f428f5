//! Every engine against every other, against itself on a transformed problem, and against Z3 and
//! Yices if `CYCLAD_PEERS` names their commands. `scripts/differential` makes the long run.

use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;

use crate::generator::{Generator, Tree, VARIABLES, declarations, list, word};

const COMPLETE: [&str; 7] = [
    "(set-option :engine auto)",
    "(set-option :engine mcsat)",
    "(set-option :engine ccd)",
    "(set-option :engine mcsat)(set-option :simplify false)(set-option :mcsat.order brown)(set-option :mcsat.cell projection)",
    "(set-option :engine mcsat)(set-option :simplify false)(set-option :mcsat.cell tree)(set-option :mcsat.look-ahead false)",
    "(set-option :engine ccd)(set-option :simplify false)(set-option :ccd.method chains)",
    "(set-option :engine ccd)(set-option :simplify false)(set-option :ccd.equations false)",
];
const OTHERS: [&str; 3] = ["linear", "intervals", "local"];

pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("the setting is a number"))
}

fn text(commands: &[Tree]) -> String {
    commands.iter().fold(declarations(), |text, command| format!("{text}{command}\n"))
}

/// Renames, scales and shifts the variables, and shuffles the arguments that commute.
fn transformed(tree: &Tree, turn: usize, random: &mut Rng) -> Tree {
    let Tree::List(items) = tree else {
        let image = |place: usize| {
            list(
                "+",
                [
                    list("*", [word(["2.0", "(- 1.0)"][place % 2]), word(VARIABLES[(place + turn) % 4])]),
                    word(place % 3),
                ],
            )
        };
        return VARIABLES.iter().position(|name| *tree == word(name)).map_or(tree.clone(), image);
    };
    let mut items: Vec<Tree> = items.iter().map(|item| transformed(item, turn, random)).collect();
    if ["+", "*", "and", "or", "="].iter().any(|head| items[0] == word(head)) {
        random.shuffle(&mut items[1..]);
    }
    Tree::List(items)
}

fn ask_peer(command: &str, script: &str) -> String {
    let words: Vec<&str> = command.split_whitespace().collect();
    let mut peer = Command::new(words[0])
        .args(&words[1..])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    _ = peer.stdin.take().unwrap().write_all(
        format!("(set-logic {})\n{script}", if script.contains("((") { "NRA" } else { "QF_NRA" }).as_bytes(),
    );
    let replies = String::from_utf8(peer.wait_with_output().unwrap().stdout).unwrap();
    if replies.contains("error") { String::new() } else { replies }
}

/// The first query's verdict, if anyone gave one, or a report of what went wrong.
fn compare(commands: &[Tree], seed: u64, peers: &[&str]) -> Result<Option<String>, String> {
    let (script, mut random) = (text(commands), Rng::with_seed(seed));
    let other = format!(
        "(set-option :engine {})(set-option :simplify {})(set-option :rlimit 3000000)",
        OTHERS[seed as usize % 3],
        seed.is_multiple_of(2)
    );
    let mut runs: Vec<(String, String)> =
        COMPLETE.iter().map(|own| own.to_string()).chain([other]).map(|own| (own, script.clone())).collect();
    if !script.contains("((") {
        let mut image: Vec<Tree> =
            commands.iter().map(|command| transformed(command, seed as usize, &mut random)).collect();
        let assertions = image.iter().take_while(|command| command.to_string().starts_with("(assert")).count();
        random.shuffle(&mut image[..assertions]);
        runs.push((COMPLETE[seed as usize % 3].into(), text(&image)));
    }
    let mut replies = Vec::new();
    for (options, script) in runs {
        let reply = cyclad::Interpreter::new()
            .run(format!("(set-option :rlimit 20000000){options}{script}(get-info :all-statistics)"));
        if reply.contains("error") {
            return Err(format!("{options}\n{script}{reply}"));
        }
        replies.push((options, reply));
    }
    replies.extend(peers.iter().map(|&peer| (peer.to_owned(), ask_peer(peer, &script))));
    let verdicts = |query: usize| {
        replies
            .iter()
            .filter_map(move |(who, reply)| Some((who, reply.lines().nth(query).filter(|line| line.ends_with("sat"))?)))
    };
    for query in 0..script.matches("check-sat").count() {
        if verdicts(query).any(|own| own.1 == "sat") && verdicts(query).any(|own| own.1 == "unsat") {
            return Err(format!("{script}query {query}: {:#?}", verdicts(query).collect::<Vec<_>>()));
        }
    }
    Ok(verdicts(0).next().map(|own| own.1.into()))
}

/// Trees with one item less, or with one list replaced by one of its items.
fn smaller(items: &[Tree]) -> Vec<Vec<Tree>> {
    let mut variants = Vec::new();
    for (place, item) in items.iter().enumerate() {
        let with = |replacement: Option<Tree>| {
            items[..place].iter().cloned().chain(replacement).chain(items[place + 1..].iter().cloned()).collect()
        };
        variants.push(with(None));
        if let Tree::List(inner) = item {
            variants.extend(
                inner
                    .iter()
                    .cloned()
                    .chain(smaller(inner).into_iter().filter(|own| !own.is_empty()).map(Tree::List))
                    .map(|own| with(Some(own))),
            );
        }
    }
    variants
}

fn shrunk(mut commands: Vec<Tree>, mut report: String, seed: u64, peers: &[&str]) -> String {
    let failure = |variant: Vec<Tree>| {
        compare(&variant, seed, peers).err().filter(|own| !own.contains("(error")).map(|own| (variant, own))
    };
    while let Some(simpler) = smaller(&commands).into_iter().find_map(failure) {
        (commands, report) = simpler;
    }
    report
}

#[test]
fn engines_agree_on_degenerate_problems() {
    let (first, count, peers) = (
        setting("CYCLAD_FIRST_SEED", 0),
        setting("CYCLAD_PROBLEMS", 600),
        std::env::var("CYCLAD_PEERS").unwrap_or_default(),
    );
    let (peers, stride): (Vec<&str>, _) =
        (peers.split(';').filter(|peer| !peer.trim().is_empty()).collect(), setting("CYCLAD_PEER_STRIDE", 1));
    let (mut sat, mut unsat) = (0, 0);
    for seed in first..first + count {
        let has_quantifier = seed.is_multiple_of(7);
        let commands =
            Generator::new(seed, if seed.is_multiple_of(5) && !has_quantifier { 4 } else { 3 }, seed % 11 < 5)
                .commands(has_quantifier);
        let peers = if seed.is_multiple_of(stride) { &peers[..] } else { &[] };
        match compare(&commands, seed, peers) {
            Ok(verdict) => {
                (sat, unsat) = (
                    sat + u64::from(verdict.as_deref() == Some("sat")),
                    unsat + u64::from(verdict.as_deref() == Some("unsat")),
                )
            }
            Err(report) => panic!("seed {seed}:\n{}", shrunk(commands, report, seed, peers)),
        }
    }
    println!("{count} problems: {sat} sat, {unsat} unsat");
    assert!(sat.min(unsat) > count / 10 && sat + unsat > count * 9 / 10);
}
