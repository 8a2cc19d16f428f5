//! Real certificates, altered, must not refute a satisfiable script.
//!
//! Most blind alterations fail at the first step that meets the script. So half of these are aimed: one
//! lemma is altered, and the script is made to assert just its negation. Then that lemma's rule alone
//! stands between the certificate and `valid`. `CYCLAD_ALTERATIONS` sets how many are tried.

use fastrand::Rng;

use super::{certificate, verdict};
use crate::differential::setting;
use crate::exact::Tree;
use crate::generator::{Command, Known, Problem};

const SHORT_RUN: u64 = 3000;
/// For each certificate, of each kind.
const TRIES: usize = 20;
const LONGEST_CERTIFICATE: usize = 40_000;
const OPTIONS: [&str; 5] = [
    "engine=mcsat simplify=false",
    "engine=intervals simplify=false",
    "engine=mcsat simplify=false mcsat.stand-ins=0 mcsat.order=brown",
    "engine=linear simplify=false",
    "engine=auto",
];
const RELATIONS: [&str; 6] = ["<", "<=", "=", "!=", ">=", ">"];
const LEMMA_RULES: [&str; 4] = ["(sign ", "(box ", "(cell ", "(resultant "];

struct Forgery {
    script: String,
    certificate: String,
}

fn words(line: &str) -> Vec<String> {
    line.replace('(', " ( ").replace(')', " ) ").split_whitespace().map(String::from).collect()
}

/// A word of the same kind nearby, or none.
fn altered_word(word: &str, random: &mut Rng) -> String {
    let digits_end = word.rfind(|letter: char| letter.is_ascii_digit()).map_or(0, |last| last + 1);
    let (head, relation) = word.split_at(digits_end);
    if RELATIONS.contains(&relation) && random.u8(..4) > 0 {
        return format!("{head}{}", RELATIONS[random.usize(..RELATIONS.len())]);
    }
    let prefix = head.trim_end_matches(|letter: char| letter.is_ascii_digit());
    match (head[prefix.len()..].parse::<u64>(), random.u8(..5)) {
        (Ok(number), 0) => format!("{prefix}{}{relation}", number.saturating_add(1)),
        (Ok(number), 1) => format!("{prefix}{}{relation}", number.saturating_sub(1)),
        (Ok(_), 2) if prefix.is_empty() => format!("-{word}"),
        (_, 2 | 3) if word.starts_with(['-', '~']) => word[1..].into(),
        (Ok(_), 2 | 3) if prefix == "b" => format!("~{word}"),
        _ => String::new(),
    }
}

/// Alters one word of a step after its keyword.
fn altered_line(line: &str, random: &mut Rng) -> String {
    let mut words = words(line);
    let places: Vec<usize> = (2..words.len()).filter(|&place| !"()".contains(&words[place])).collect();
    if let Some(&place) = random.choice(&places) {
        words[place] = altered_word(&words[place], random);
    }
    words.join(" ").replace("( ", "(").replace(" )", ")")
}

/// The script loses or changes something, and so may the certificate.
fn blind(problem: &Problem, certificate: &str, random: &mut Rng) -> Forgery {
    let mut commands: Vec<String> = problem.commands.iter().map(Command::to_string).collect();
    let place = random.usize(..commands.len() - 1);
    commands[place] = match random.u8(..3) {
        0 => "(assert true)".into(),
        1 => commands[place].replacen("(< ", "(<= ", 1).replacen("(> ", "(>= ", 1),
        _ => altered_line(&commands[place], random),
    };
    let mut lines: Vec<String> = certificate.lines().map(String::from).collect();
    for _ in 0..random.u8(..3) {
        let place = random.usize(2..lines.len() - 1);
        lines[place] = altered_line(&lines[place], random);
    }
    Forgery { script: problem.preamble() + &commands.join("\n"), certificate: lines.join("\n") }
}

fn polynomial_text(definition: &Tree) -> String {
    let mut text = String::from("(+ 0 (* 0");
    for word in definition.arguments()[1..].iter().map(Tree::text) {
        text += &match word.split_once('^') {
            Some((base, exponent)) => format!(" (^ {base} {exponent})"),
            None if word.starts_with('x') => format!(" {word}"),
            None => format!(") (* {word}"),
        };
    }
    text + "))"
}

/// The lemma at `place` with the definitions and facts before it, all variables made free, and perhaps one word altered.
fn aimed(lines: &[&str], place: usize, random: &mut Rng) -> Option<Forgery> {
    let is_kept =
        |line: &&&str| ["(poly ", "(identity ", "(factors ", "(psc "].iter().any(|head| line.starts_with(head));
    let mut steps: Vec<String> = lines[..place].iter().filter(is_kept).map(ToString::to_string).collect();
    let mut lemma = lines[place].to_string();
    match random.u8(..4) {
        0 => {
            let recent = steps.len() - 1 - random.usize(..steps.len().min(6));
            steps[recent] = altered_line(&steps[recent], random);
        }
        _ => lemma = altered_line(&lemma, random),
    }
    let lemma = Tree::parse(&lemma);
    let [_, clause, arguments @ ..] = lemma.arguments() else { return None };
    // No script can state a `beside`, so such a literal is lost too.
    let literals: Vec<&str> =
        clause.items().iter().map(Tree::text).filter(|literal| literal.starts_with('p')).collect();
    let reals = lines[..place].iter().filter(|line| line.split(' ').nth(1).is_some_and(|name| name.starts_with('x')));
    let reals = 0..reals.filter(|line| !line.starts_with("(psc ")).count();
    let mut script: String = reals.clone().map(|number| format!("(declare-const x{number} Real)")).collect();
    let mut certificate: String = reals.map(|number| format!("(real x{number} x{number})")).collect();
    certificate += &steps.join("\n");
    for (number, literal) in literals.iter().enumerate() {
        let (name, relation) = literal.split_at(literal.find(['<', '=', '!', '>'])?);
        let denial = RELATIONS[[4, 5, 3, 2, 0, 1][RELATIONS.iter().position(|known| *known == relation)?]];
        let definition = steps.iter().find(|step| step.starts_with(&format!("(poly {name} ")))?;
        script +=
            &format!("(assert ({} {} 0))", denial.replace("!=", "distinct"), polynomial_text(&Tree::parse(definition)));
        certificate += &format!("(assertion c{number} ({name}{denial}) {number})");
    }
    let count = literals.len();
    let arguments: String = arguments.iter().map(|argument| format!(" {argument}")).collect();
    let premises: String = (0..=count).map(|number| format!(" c{number}")).collect();
    certificate += &format!("({} c{count} ({}){arguments})", lemma.head(), literals.join(" "));
    certificate += &format!("(resolve c{} (){premises})", count + 1);
    Some(Forgery { script: script + "(check-sat)", certificate: format!("(cyclad-proof 1 (query 1) {certificate})") })
}

/// By a model that the checker's own evaluation confirms.
fn is_satisfiable(script: &str) -> bool {
    let replies = cyclad::Interpreter::new().run(format!("(set-option :rlimit 20000000){script}(get-model)"));
    replies.starts_with("sat") && cyclad_check::check_model(script.as_bytes(), replies.as_bytes(), None).is_ok()
}

#[derive(Debug, Default)]
struct Tally {
    /// On satisfiable scripts.
    refused: u64,
    /// Those of them that got as far as a lemma, by its rule.
    refused_at_lemma: [u64; 4],
    /// Their scripts are still unsatisfiable.
    accepted: u64,
}

impl Tally {
    fn try_forgery(&mut self, Forgery { script, certificate }: Forgery) {
        match (verdict(&script, &certificate), is_satisfiable(&script)) {
            (Ok(_), true) => panic!("a satisfiable script was refuted:\n{script}\n{certificate}"),
            (Ok(_), false) => self.accepted += 1,
            (Err(_), false) => {}
            (Err(refusal), true) => {
                self.refused += 1;
                for (count, rule) in self.refused_at_lemma.iter_mut().zip(LEMMA_RULES) {
                    *count += u64::from(refusal.contains(&format!("{}c", &rule[1..])));
                }
            }
        }
    }
}

#[test]
fn no_altered_certificate_refutes_a_satisfiable_script() {
    let wanted = setting("CYCLAD_ALTERATIONS", SHORT_RUN);
    let mut tally = Tally::default();
    for seed in (0..).take_while(|&seed| seed < 100 * wanted) {
        let problem = Problem::of_seed(seed);
        if problem.queries().len() > 1 || matches!(problem.known, Known::Optimum(_)) {
            continue;
        }
        let commands: String = problem.commands.iter().map(Command::to_string).collect();
        let mut random = Rng::with_seed(seed);
        let options = format!("rlimit=10000000 {}", OPTIONS[random.usize(..OPTIONS.len())]);
        let certificate = certificate(&(problem.preamble() + &commands), &options);
        if certificate.starts_with("(error") || certificate.len() > LONGEST_CERTIFICATE {
            continue;
        }
        let lines: Vec<&str> = certificate.lines().collect();
        for _ in 0..TRIES {
            tally.try_forgery(blind(&problem, &certificate, &mut random));
        }
        for rule in LEMMA_RULES {
            let places: Vec<usize> = (0..lines.len()).filter(|&place| lines[place].starts_with(rule)).collect();
            for _ in 0..TRIES.min(8 * places.len()) {
                if let Some(forgery) = aimed(&lines, places[random.usize(..places.len())], &mut random) {
                    tally.try_forgery(forgery);
                }
            }
        }
        if tally.refused >= wanted {
            break;
        }
    }
    println!("{tally:?}");
    assert!(tally.refused >= wanted && tally.accepted > wanted / 20, "{tally:?}");
    assert!(tally.refused_at_lemma.iter().all(|&count| count > 0), "{tally:?}");
}
