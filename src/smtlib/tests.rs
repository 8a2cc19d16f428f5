use std::collections::BTreeMap;
use std::io::BufReader;

use super::fault::{Parsed, Place};
use super::printer::symbol_text;
use super::reader::Reader;
use super::sexp::{Command, Sexp};
use super::signature::{Meaning, Signature};
use super::*;
use crate::algebra::{Dense, Int, Map, Rat, Real};
use crate::formula::{Model, Sort, TermId, Terms, Value};
use crate::options::Options;
use crate::scheduler::Random;
use crate::solver::explicit;

const VARIABLES: [&str; 3] = ["x", "y", "z"];

fn pick<'a>(random: &mut Random, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn below(random: &mut Random, limit: u64) -> i64 {
    random.u64(..limit) as i64
}

fn command(text: &str) -> Command {
    let mut command = Command::default();
    assert!(Reader::new(Box::new(text.as_bytes())).read(&mut command).unwrap());
    command
}

fn run(interpreter: &mut Interpreter, script: &str) -> String {
    let mut output = Vec::new();
    interpreter.run(Box::new(script.as_bytes()), &mut output).unwrap();
    String::from_utf8(output).unwrap()
}

fn declaring(names: &[&str]) -> Interpreter {
    let mut interpreter = Interpreter::default();
    for name in names {
        assert_eq!(run(&mut interpreter, &format!("(declare-const |{name}| Real)")), "");
    }
    interpreter
}

fn read_term(interpreter: &mut Interpreter, text: &str) -> TermId {
    interpreter.term(command(text).root(), None).unwrap_or_else(|fault| panic!("{text}: {fault}"))
}

fn read_infix(interpreter: &mut Interpreter, text: &str) -> Parsed<TermId> {
    let constants = interpreter.signature.constants();
    let mut free: BTreeMap<String, TermId> = constants.map(|(name, term)| (name.into(), term)).collect();
    parse_infix(text, crate::formula::Sort::Bool, interpreter.session.terms_mut(), &mut free)
        .map(|reading| reading.root)
}

fn value(interpreter: &Interpreter, model: &Model, term: TermId) -> Value {
    model.evaluate(interpreter.session.terms(), &[term]).unwrap().remove(0).unwrap()
}

fn read_number(interpreter: &mut Interpreter, text: &str) -> Real {
    let term = read_term(interpreter, text);
    let Value::Real(number) = value(interpreter, &Model::default(), term) else { panic!("{text} is no number") };
    number
}

fn push_random_tokens(random: &mut Random, depth: u32, tokens: &mut Vec<&'static str>) {
    let atoms = ["x", "-1.5", ":k", "#x1F", "größe", "||", "|a ;(\"|", "|\r\n|", "\"\"", "\"\"\"|;)\"", "\"α\n\"\"\""];
    tokens.push("(");
    for _ in 0..random.u8(..5) {
        if depth > 0 && random.bool() {
            push_random_tokens(random, depth - 1, tokens);
        } else {
            tokens.push(pick(random, &atoms));
        }
    }
    tokens.push(")");
}

fn place_after(text: &str) -> Place {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let last_line = text.rsplit('\n').next().unwrap();
    Place { line: 1 + text.matches('\n').count() as u32, column: 1 + last_line.chars().count() as u32 }
}

#[test]
fn spacing_and_the_size_of_reads_change_no_token() {
    let gaps = [" ", "\t", "\n", "\r\n", "\r", "  ", "\u{a0}", " \u{feff} ", "; ) \" | é\n", ";\r"];
    for seed in 0..500 {
        let mut random = Random::with_seed(seed);
        let mut tokens = Vec::new();
        push_random_tokens(&mut random, 3, &mut tokens);
        let mut spaced = String::new();
        let mut plain = String::new();
        let mut places = Vec::new();
        let mut previous = "(";
        for token in tokens {
            let may_touch = [previous, token].iter().any(|side| side.starts_with(['(', ')', '|']));
            if !may_touch || random.bool() {
                for _ in 0..random.u8(1..3) {
                    spaced += pick(&mut random, &gaps);
                }
            }
            if previous != "(" && token != ")" {
                plain += " ";
            }
            if token != ")" {
                places.push(place_after(&spaced));
            }
            spaced += token;
            plain += token;
            previous = token;
        }
        let mut reader = Reader::new(Box::new(BufReader::with_capacity(random.usize(1..9), spaced.as_bytes())));
        let mut command = Command::default();
        assert!(reader.read(&mut command).unwrap());
        assert_eq!(command.root().to_string(), plain, "{spaced:?}");
        assert_eq!(command.root().descendants().map(Sexp::place).collect::<Vec<_>>(), places, "{spaced:?}");
        assert!(!reader.read(&mut command).unwrap());
    }
}

/// One term in both notations. The infix one has only the parentheses that it needs.
struct Spelt {
    smtlib: String,
    infix: String,
    /// How tightly its outermost operator binds.
    strength: u8,
}

impl Spelt {
    fn atom(text: &str) -> Self {
        Self { smtlib: text.into(), infix: text.into(), strength: 10 }
    }

    fn as_operand(&self, strength: u8) -> String {
        if self.strength < strength { format!("({})", self.infix) } else { self.infix.clone() }
    }

    fn binary(name: &str, spelling: &str, strength: u8, left: &Self, right: &Self) -> Self {
        let left_strength = if matches!(name, "=>" | "^" | "iff") { strength + 1 } else { strength };
        let right_strength = if name == "=>" { strength } else { strength + 1 };
        Self {
            smtlib: format!("({name} {} {})", left.smtlib, right.smtlib),
            infix: format!("{}{spelling}{}", left.as_operand(left_strength), right.as_operand(right_strength)),
            strength,
        }
    }

    fn unary(name: &str, spelling: &str, strength: u8, operand: &Self) -> Self {
        let infix = format!("{spelling}{}", operand.as_operand(strength + 1));
        Self { smtlib: format!("({name} {})", operand.smtlib), infix, strength }
    }
}

/// It divides by numbers only, and never by zero.
fn random_real(random: &mut Random, depth: u32) -> Spelt {
    let numbers = ["1", "2", "0.5", "12"];
    if depth == 0 {
        return Spelt::atom(if random.bool() { pick(random, &VARIABLES) } else { pick(random, &numbers) });
    }
    let left = random_real(random, depth - 1);
    let right_depth = random.u32(..depth);
    let right = random_real(random, right_depth);
    match random.u8(..8) {
        0 => Spelt::binary("+", pick(random, &["+", " + "]), 6, &left, &right),
        1 => Spelt::binary("-", pick(random, &["-", " − "]), 6, &left, &right),
        2 => Spelt::binary("*", pick(random, &["*", " · "]), 7, &left, &right),
        3 => Spelt::binary("/", "/", 7, &left, &Spelt::atom(pick(random, &numbers))),
        4 => Spelt::binary("^", pick(random, &["^", "**"]), 9, &left, &Spelt::atom(pick(random, &["0", "2"]))),
        5 => Spelt::unary("-", "-", 8, &left),
        6 => Spelt::unary("abs", "abs", 10, &left),
        _ => Spelt::binary("*", "", 7, &Spelt::atom("3"), &Spelt::atom(pick(random, &VARIABLES))),
    }
}

fn random_formula(random: &mut Random, depth: u32) -> Spelt {
    if depth == 0 {
        let relations = [("<", " < "), ("<=", "≤"), ("=", " == "), ("distinct", " != "), (">=", ">="), (">", " > ")];
        let (name, spelling) = relations[random.usize(..relations.len())];
        return Spelt::binary(name, spelling, 5, &random_real(random, 3), &random_real(random, 1));
    }
    let left = random_formula(random, depth - 1);
    let right_depth = random.u32(..depth);
    let right = random_formula(random, right_depth);
    match random.u8(..6) {
        0 => Spelt::binary("iff", pick(random, &[" iff ", " <=> "]), 0, &left, &right),
        1 => Spelt::binary("xor", " xor ", 0, &left, &right),
        2 => Spelt::binary("=>", pick(random, &[" implies ", " => "]), 1, &left, &right),
        3 => Spelt::binary("or", pick(random, &[" or ", "||"]), 2, &left, &right),
        4 => Spelt::binary("and", pick(random, &[" and ", ", ", "∧"]), 3, &left, &right),
        _ => Spelt::unary("not", pick(random, &["not ", "!"]), 4, &left),
    }
}

#[test]
fn both_notations_give_the_same_term() {
    let mut interpreter = declaring(&VARIABLES);
    // As in a logic of the reals: infix has no integers.
    interpreter.has_real_numerals = true;
    for seed in 0..2000 {
        let Spelt { smtlib, infix, .. } = random_formula(&mut Random::with_seed(seed), 3);
        let expected = read_term(&mut interpreter, &smtlib);
        assert_eq!(read_infix(&mut interpreter, &infix), Ok(expected), "{infix}");
    }
}

#[test]
fn infix_shorthands_mean_what_people_mean() {
    let mut interpreter = declaring(&["x", "y", "x1", "b"]);
    for (short, plain) in [
        ("x^2y = 3(x + 1)", "x^2*y = 3*(x + 1)"),
        ("0x + 2x1 = 0b", "0*x + 2*x1 = 0*b"),
        ("-2x^2 < .5y", "(-2)*(x^2) < 0.5*y"),
        ("x/2*3y = 2abs(x)/3", "((x/2)*3)*y = (2*abs(x))/3"),
        ("0<x<1,0<y<1", "(0 < x and x < 1) and (0 < y and y < 1)"),
        ("x+y=1,2x=y", "x + y = 1 and 2*x = y"),
        ("2[x + 1] > abs x - 1", "2*(x + 1) > abs(x) - 1"),
        ("1/2x > 2^3y", "(1/2)*x > (2^3)*y"),
        ("x != y != 1", "x != y and y != 1"),
        ("x > 0 <=> y > 0 <=> x > y", "(x > 0 <=> y > 0) <=> x > y"),
        ("x>2and y<3", "x > 2 and y < 3"),
    ] {
        let expected = read_infix(&mut interpreter, plain).unwrap();
        assert_eq!(read_infix(&mut interpreter, short), Ok(expected), "{short}");
    }
    assert!(read_infix(&mut interpreter, "exists t.2t = x").is_ok());
}

#[test]
fn infix_that_can_be_read_in_two_ways_is_refused() {
    for (text, cause) in [
        ("x > 0x10", "1:6: write numbers in base ten"),
        ("x > 0XfF", "base ten"),
        ("x > 0b101", "base ten"),
        ("x > 0o17", "base ten"),
        ("x > 1_000", "without separators"),
        ("x > 1'000", "without separators"),
        ("0<x<1,000<y", "a space after a comma"),
        ("0 < x < 1,5 < y", "a space after a comma"),
        ("x = 1,5*y = 2", "a space after a comma"),
        ("x > 1e", "power of ten"),
        ("x > 2e-y", "power of ten"),
        ("x > 1.5.2", "one point"),
        ("x > 2 3", "expected the end, not 3"),
        ("x > 2\n     y", "write * for a product"),
        ("x.5 > 0", "expected a formula"),
        ("exists t .5 < t", "expected ., not .5"),
        ("abs 2x > 1", "what abs applies to"),
        ("[x + 1) > 0", "expected ], not )"),
    ] {
        let fault = read_infix(&mut Interpreter::default(), text).expect_err(text).to_string();
        assert!(fault.contains(cause), "{text}: {fault}");
    }
}

#[test]
fn a_printed_term_is_read_back_as_itself() {
    let mut interpreter = declaring(&VARIABLES);
    for seed in 0..1000 {
        let term = read_term(&mut interpreter, &random_formula(&mut Random::with_seed(seed), 2).smtlib);
        let text = term_text(interpreter.session.terms(), term, interpreter.signature.constants());
        assert_eq!(read_term(&mut interpreter, &text), term, "{text}");
    }
}

#[test]
fn a_printed_formula_has_the_same_truth_in_both_notations() {
    for seed in 0..200 {
        let mut random = Random::with_seed(seed);
        let mut interpreter = declaring(&VARIABLES);
        let original = read_term(&mut interpreter, &random_formula(&mut random, 2).smtlib);
        let terms = interpreter.session.terms();
        let (names, symbols) = Names::of(interpreter.signature.constants(), terms, Notation::SmtLib);
        let set = explicit(terms, &[original], &symbols, &Options::default()).unwrap();
        let print = |notation| names.with_notation(notation).formula(&set.formulas, set.root).unwrap();
        let from_smtlib = read_term(&mut interpreter, &print(Notation::SmtLib));
        let from_infix = read_infix(&mut interpreter, &print(Notation::Infix)).unwrap();
        for _ in 0..10 {
            let mut values = Map::default();
            for &symbol in &symbols {
                let number = Rat::new(&Int::from(below(&mut random, 9) - 4), &Int::from(2));
                values.insert(interpreter.session.terms().as_symbol(symbol).unwrap(), Value::Real(number.into()));
            }
            let model = Model::new(values);
            let holds = |term| matches!(value(&interpreter, &model, term), Value::Bool(true));
            assert_eq!([holds(from_smtlib), holds(from_infix)], [holds(original); 2], "seed {seed}");
        }
    }
}

#[test]
fn a_printed_number_is_read_back_as_itself() {
    let mut interpreter = Interpreter::default();
    for seed in 0..150 {
        let mut random = Random::with_seed(seed);
        let coefficients = (0..random.u8(2..7)).map(|_| Int::from(below(&mut random, 9) - 4)).collect();
        for root in Real::roots_of(&Dense::new(coefficients)).unwrap() {
            for format in [RealFormat::Smtcomp, RealFormat::RootObj] {
                let text = real_text(&root, format, 0).unwrap();
                assert!(read_number(&mut interpreter, &text).compare(&root).unwrap().is_eq(), "{text}");
            }
            let exact = real_text(&root, RealFormat::Smtcomp, 0).unwrap();
            let decimal = real_text(&root, RealFormat::Decimal, 3).unwrap();
            let cut = format!("(- (abs {exact}) (abs {}))", decimal.replace('?', ""));
            let claim = if decimal.contains('?') { format!("(< 0 {cut} 0.001)") } else { format!("(= {cut} 0)") };
            let claim = read_term(&mut interpreter, &claim);
            assert!(matches!(value(&interpreter, &Model::default(), claim), Value::Bool(true)), "{decimal}");
        }
    }
}

#[test]
fn the_root_of_a_polynomial_in_any_shape_makes_that_term_zero() {
    let mut interpreter = Interpreter::default();
    let mut roots = 0;
    for seed in 0..600 {
        let mut random = Random::with_seed(seed);
        let poly = random_real(&mut random, 4).smtlib.replace(['y', 'z'], "x").replace("abs", "-");
        let root = format!("(root-obj {poly} {})", random.u8(1..3));
        match interpreter.read_real(&root) {
            Ok(_) => {
                let rest = read_number(&mut interpreter, &format!("(let ((x {root})) {poly})"));
                assert!(rest.compare(&Real::ZERO).unwrap().is_eq(), "{root}");
                roots += 1;
            }
            Err(fault) => assert!(fault.cause.contains("single out"), "{root}: {fault}"),
        }
    }
    assert!(roots > 100, "{roots}");
}

#[test]
fn every_name_is_printed_so_that_it_is_read_as_that_name() {
    let names =
        ["x", "x'", "a b", "a-b", "", "5", "2x", "-1", "1.5", ":k", "#b", "α", "let", "exit", "and", "abs", "_"];
    let mut interpreter = declaring(&names);
    let (infix, symbols) = Names::of(interpreter.signature.constants(), interpreter.session.terms(), Notation::Infix);
    for (name, symbol) in names.into_iter().zip(symbols) {
        assert_eq!(read_term(&mut interpreter, &symbol_text(name)), symbol);
        let is_bare = matches!(name, "x" | "x'" | "α" | "let" | "exit" | "_");
        assert_eq!(infix.symbol(name), if is_bare { name.into() } else { format!("|{name}|") });
    }
    let extensions = "apply assert-soft check-sat-using eval get-objectives get-qe labels maximize minimize simplify";
    for name in command_names::COMMANDS {
        assert_eq!(symbol_text(name) == name, extensions.split(' ').any(|extension| extension == name), "{name}");
    }
}

#[test]
fn a_repeated_name_is_found_at_any_two_places() {
    let names: Vec<String> = (0..12).map(|number| format!("a{number}")).collect();
    let are_distinct = |names: &[String]| {
        let list = command(&format!("({})", names.join(" ")));
        sexp::expect_distinct(list.root().items()).is_ok()
    };
    assert!(are_distinct(&names));
    for second in 0..names.len() {
        for first in 0..second {
            let mut repeating = names.clone();
            repeating[second] = names[first].clone();
            assert!(!are_distinct(&repeating), "{repeating:?}");
        }
    }
}

#[test]
fn names_come_and_go_with_their_scopes() {
    for seed in 0..100 {
        let mut random = Random::with_seed(seed);
        let mut terms = Terms::default();
        let mut signature = Signature::default();
        // `None` stands for a refusal.
        let mut stack: Vec<(&str, Option<TermId>)> = Vec::new();
        for _ in 0..100 {
            let name = pick(&mut random, &VARIABLES);
            let is_taken = stack.iter().any(|entry| entry.0 == name && entry.1.is_some());
            match random.u8(..3) {
                0 => {
                    stack.truncate(random.usize(..=stack.len()));
                    signature.truncate(stack.len());
                }
                1 => {
                    signature.refuse(name, "cause");
                    if !is_taken {
                        stack.push((name, None));
                    }
                }
                _ => {
                    let term = terms.free_symbol(Sort::Real);
                    assert_eq!(signature.define(command(name).root(), Meaning::Constant(term)).is_err(), is_taken);
                    if !is_taken {
                        stack.push((name, Some(term)));
                    }
                }
            }
            for name in VARIABLES {
                let constant =
                    |meaning: &Meaning| if let Meaning::Constant(term) = meaning { Some(*term) } else { None };
                let expected = stack.iter().rfind(|entry| entry.0 == name).map(|entry| entry.1);
                assert_eq!(signature.get(name).map(constant), expected);
            }
            assert!(signature.constants().eq(stack.iter().filter_map(|&(name, term)| Some((name, term?)))));
        }
    }
}

/// All that commands build, apart from what errors leave behind to keep later answers safe.
fn state(interpreter: &Interpreter) -> String {
    let session = &interpreter.session;
    let names: Vec<&str> = interpreter.signature.entries().map(|entry| entry.0).collect();
    let sorts = ["S", "T"].map(|name| interpreter.signature.sorts.get(name).is_some());
    let assertions: Vec<TermId> = session.assertions().iter().map(|assertion| assertion.term).collect();
    let sizes = [session.terms().len(), session.objectives().len(), interpreter.assertion_texts.len()];
    let is_global = interpreter.settings.has_global_declarations;
    format!("{names:?} {sorts:?} {assertions:?} {sizes:?} {} {is_global} {:?}", session.depth(), session.priority)
}

#[test]
fn a_refused_command_changes_nothing() {
    let commands = [
        "(declare-const a Real)",
        "(declare-fun b () S)",
        "(define-sort S () Real)",
        "(define-sort T (A) (S A))",
        "(define-fun f ((t Real)) Real (+ t (! a :named c)))",
        "(define-const b Real (! (* a 2) :named b))",
        "(assert (! (> (f a) (! 1 :named d)) :named e))",
        "(assert (let ((t (+ a 1))) (exists ((u S)) (< t u c))))",
        "(minimize (+ (! 3 :named g) b))",
        "(check-sat-assuming ((! false :named h) (> b a) unknown))",
        "(get-value ((! 4 :named i) (+ a 5)))",
        "(set-option :global-declarations true)",
        "(set-option :opt.priority box)",
        "(push 2)",
        "(pop 1)",
        "(pop 3)",
        "(reset-assertions)",
        "(reset)",
    ];
    let mut refusals = 0;
    for seed in 0..200 {
        let mut random = Random::with_seed(seed);
        let mut interpreter = Interpreter::default();
        for _ in 0..60 {
            let mut words: Vec<&str> = pick(&mut random, &commands).split(' ').collect();
            let place = random.usize(..words.len());
            if random.u8(..3) == 0 && !words[place].contains(['(', ')']) {
                words[place] = pick(&mut random, &["", "1", "a", "()", "\"a\"", ":a", "a a"]);
            }
            let text = words.join(" ");
            let before = state(&interpreter);
            if run(&mut interpreter, &text).starts_with("(error") {
                assert_eq!(state(&interpreter), before, "{text}");
                refusals += 1;
            }
        }
    }
    assert!((3000..9000).contains(&refusals), "{refusals}");
}
