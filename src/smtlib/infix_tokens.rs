//! The tokens of a formula as people write it. A number that can be read in two ways is refused here.

use super::fault::{Parsed, Place};

/// Each way to write an operator, with its SMT-LIB name. A spelling comes before those that it starts with.
#[rustfmt::skip]
const SPELLINGS: [(&str, &str); 50] = [
    ("<=>", "iff"), ("<->", "iff"), ("==>", "=>"), ("=>", "=>"), ("->", "=>"), ("<=", "<="), (">=", ">="),
    ("!=", "distinct"), ("/=", "distinct"), ("<>", "distinct"), ("==", "="), ("&&", "and"), ("/\\", "and"),
    ("\\/", "or"), ("**", "^"),
    ("≤", "<="), ("≥", ">="), ("≠", "distinct"), ("∧", "and"), ("∨", "or"), ("¬", "not"), ("→", "=>"), ("⇒", "=>"),
    ("↔", "iff"), ("⇔", "iff"), ("∃", "exists"), ("∀", "forall"), ("−", "-"), ("·", "*"), ("×", "*"),
    ("!", "not"), ("~", "not"), ("&", "and"), (":", "."), ("[", "["), ("]", "]"), ("=", "="), ("<", "<"),
    (">", ">"), ("+", "+"), ("-", "-"), ("*", "*"), ("/", "/"), ("^", "^"), ("(", "("), (")", ")"), (",", ","),
    (".", "."), ("||", "or"), ("|", "or"),
];
/// These are operators or truth values, and never names.
pub(super) const WORDS: [&str; 11] =
    ["and", "or", "not", "implies", "iff", "xor", "exists", "forall", "true", "false", "abs"];
const SUPERSCRIPT_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Number,
    /// An exponent such as `²` or `⁻¹`.
    Superscript,
    Name,
    Operator,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    /// For an operator, its name, however it was spelt.
    pub text: &'a str,
    pub place: Place,
}

struct Lexeme<'a> {
    kind: Kind,
    text: &'a str,
    /// In bytes of the input.
    length: usize,
}

fn leading_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// The length of the number that `text` starts with: `2`, `2.`, `2.5`, `.5` or `2.5e-3`.
fn number_length(text: &str) -> usize {
    let whole = leading_digits(text);
    let fraction = text[whole..].strip_prefix('.').map(leading_digits);
    if whole + fraction.unwrap_or(0) == 0 {
        return 0;
    }
    let mantissa = whole + fraction.map_or(0, |digits| digits + 1);
    let Some(exponent) = text[mantissa..].strip_prefix(['e', 'E']) else { return mantissa };
    let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    match leading_digits(unsigned) {
        0 => mantissa,
        digits => text.len() - unsigned.len() + digits,
    }
}

/// The length of the superscript that `text` starts with.
fn superscript_length(text: &str) -> usize {
    let unsigned = text.strip_prefix('⁻').unwrap_or(text);
    let rest = unsigned.trim_start_matches(|letter| SUPERSCRIPT_DIGITS.contains(letter));
    if rest == unsigned { 0 } else { text.len() - rest.len() }
}

/// A superscript in plain digits.
pub(super) fn lowered(superscript: &str) -> String {
    let digit = |letter| SUPERSCRIPT_DIGITS.chars().zip('0'..='9').find(|&(raised, _)| raised == letter);
    superscript.chars().map(|letter| digit(letter).map_or('-', |(_, plain)| plain)).collect()
}

/// Such as `ⁿ`. It is a letter to Unicode, but nobody means `2ⁿ` as a product.
fn is_raised_letter(letter: char) -> bool {
    matches!(letter, 'ʰ'..='ʸ' | 'ˠ'..='ˤ' | 'ᴬ'..='ᵡ' | 'ᶛ'..='ᶿ' | 'ⁱ' | 'ⁿ')
}

fn leading_word(text: &str) -> &str {
    let is_letter = |letter: char| letter.is_alphabetic() && !is_raised_letter(letter);
    if !text.starts_with(|first: char| is_letter(first) || first == '_') {
        return "";
    }
    let continues = |letter: char| is_letter(letter) || letter.is_ascii_digit() || "_'".contains(letter);
    &text[..text.find(|letter| !continues(letter)).unwrap_or(text.len())]
}

/// Whether the text would be read as one name.
pub(super) fn is_name(text: &str) -> bool {
    !text.is_empty() && leading_word(text) == text && !WORDS.contains(&text)
}

/// A point that touches a name ends a quantifier's variables, as in `exists x.2x = 1`.
fn first_lexeme(rest: &str, touches_name: bool) -> Option<Lexeme<'_>> {
    let length = number_length(rest);
    if length > 0 && !touches_name {
        return Some(Lexeme { kind: Kind::Number, text: &rest[..length], length });
    }
    let length = superscript_length(rest);
    if length > 0 {
        return Some(Lexeme { kind: Kind::Superscript, text: &rest[..length], length });
    }
    let word = leading_word(rest);
    if !word.is_empty() {
        let kind = if WORDS.contains(&word) { Kind::Operator } else { Kind::Name };
        return Some(Lexeme { kind, text: word, length: word.len() });
    }
    let (spelling, name) = SPELLINGS.into_iter().find(|(spelling, _)| rest.starts_with(spelling))?;
    Some(Lexeme { kind: Kind::Operator, text: name, length: spelling.len() })
}

/// Whether the letters after a zero are those of `0x1F`, `0o17` or `0b101`.
fn has_radix_prefix(word: &str) -> bool {
    let mut letters = word.chars();
    let radix = match letters.next() {
        Some('x' | 'X') => 16,
        Some('o' | 'O') => 8,
        Some('b' | 'B') => 2,
        _ => return false,
    };
    word.len() > 1 && letters.all(|letter| letter.is_digit(radix) || letter == '_')
}

/// Whether `,digits` goes on with a number, as in `1,000` or `x < 1,5`, more likely than it starts a
/// new formula, as in `0<x<1,0<y<1`.
fn comma_continues_number(after: &str, follows_space: bool) -> bool {
    let Some(rest) = after.strip_prefix(',') else { return false };
    let digits = leading_digits(rest);
    let is_group = digits >= 3 || digits == 2 && rest.starts_with('0');
    digits > 0 && (is_group || follows_space || rest[digits..].starts_with(char::is_whitespace))
}

/// Why a number and what touches it may be one number in another notation, if they may.
fn other_notation(number: &str, after: &str, follows_space: bool) -> Option<&'static str> {
    let word = leading_word(after);
    if matches!(word, "e" | "E") {
        Some("write a power of ten as 1e3, or * for a product")
    } else if number == "0" && has_radix_prefix(word) {
        Some("write numbers in base ten, or * for a product")
    } else if after.starts_with(['_', '\'']) {
        Some("write a number without separators, or * for a product")
    } else if comma_continues_number(after, follows_space) {
        Some("write a number as 1000 or 1.5, or put a space after a comma that means and")
    } else if after.starts_with('.') {
        Some("a number has one point at most")
    } else {
        None
    }
}

/// Whether a number that touches this text multiplies it, as in `2x` or `3(x + 1)`.
fn starts_with_factor(text: &str) -> bool {
    let word = leading_word(text);
    is_name(word) || word == "abs" || text.starts_with(['(', '['])
}

/// In their order, with one for the end.
pub(super) fn tokens(text: &str) -> Parsed<Vec<Token<'_>>> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut place = Place::START;
    let mut rest = text;
    let mut follows_space = false;
    while let Some(first) = rest.chars().next() {
        if first.is_whitespace() || first == '\u{feff}' {
            place = if first == '\n' {
                Place { line: place.line + 1, column: 1 }
            } else {
                Place { column: place.column + 1, ..place }
            };
            rest = &rest[first.len_utf8()..];
            follows_space = true;
            continue;
        }
        if is_raised_letter(first) {
            return Err(place.fault("write ^ for an exponent that is not a number"));
        }
        let touches_name = !follows_space && tokens.last().is_some_and(|last| last.kind == Kind::Name);
        let Lexeme { kind, text, length } =
            first_lexeme(rest, touches_name).ok_or_else(|| place.fault(format!("unexpected character {first:?}")))?;
        tokens.push(Token { kind, text, place });
        place.column += rest[..length].chars().count() as u32;
        rest = &rest[length..];
        if kind == Kind::Number {
            if let Some(cause) = other_notation(text, rest, follows_space) {
                return Err(place.fault(cause));
            }
            if starts_with_factor(rest) {
                tokens.push(Token { kind: Kind::Operator, text: "*", place });
            }
        }
        follows_space = false;
    }
    tokens.push(Token { kind: Kind::End, text: "the end", place });
    Ok(tokens)
}
