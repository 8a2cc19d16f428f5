//! S-expressions as trees, so that they can be evaluated, rewritten and shrunk.

use std::fmt;

use rug::Rational;

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Word(String),
    List(Vec<Tree>),
}

/// Like `format!`, for one S-expression.
macro_rules! tree {
    ($($text:tt)*) => { $crate::exact::Tree::parse(&format!($($text)*)) };
}
pub(crate) use tree;

pub fn word(text: impl ToString) -> Tree {
    Tree::Word(text.to_string())
}

pub fn list(head: &str, arguments: impl IntoIterator<Item = Tree>) -> Tree {
    Tree::List([word(head)].into_iter().chain(arguments).collect())
}

pub fn numeral(value: &Rational) -> Tree {
    let numerator = word(format!("{}.0", value.numer().clone().abs()));
    let size =
        if value.is_integer() { numerator } else { list("/", [numerator, word(format!("{}.0", value.denom()))]) };
    if value.is_negative() { list("-", [size]) } else { size }
}

impl Tree {
    /// The text has one expression, and no string or quoted symbol.
    pub fn parse(text: &str) -> Self {
        let spaced = text.replace('(', " ( ").replace(')', " ) ");
        let mut enclosing = Vec::new();
        let mut items = Vec::new();
        for token in spaced.split_whitespace() {
            match token {
                "(" => enclosing.push(std::mem::take(&mut items)),
                ")" => {
                    let closed = Self::List(items);
                    items = enclosing.pop().unwrap_or_else(|| panic!("too many closing parentheses: {text}"));
                    items.push(closed);
                }
                _ => items.push(word(token)),
            }
        }
        assert!(enclosing.is_empty() && items.len() == 1, "not one expression: {text}");
        items.remove(0)
    }

    /// Empty for a list.
    pub fn text(&self) -> &str {
        match self {
            Self::Word(text) => text,
            Self::List(_) => "",
        }
    }

    /// Empty for a word.
    pub fn items(&self) -> &[Self] {
        match self {
            Self::Word(_) => &[],
            Self::List(items) => items,
        }
    }

    pub fn head(&self) -> &str {
        self.items().first().map_or("", Self::text)
    }

    pub fn arguments(&self) -> &[Self] {
        self.items().get(1..).unwrap_or_default()
    }

    pub fn is_quantifier(&self) -> bool {
        matches!(self.head(), "exists" | "forall")
    }

    /// Whether this is a division by anything but a numeral other than zero.
    pub fn may_divide_by_zero(&self) -> bool {
        let is_nonzero_numeral = |divisor: &Self| divisor.text().starts_with(|first| matches!(first, '1'..='9'));
        self.head() == "/" && !self.arguments().iter().skip(1).all(is_nonzero_numeral)
    }

    /// Whether the tree or any part of it passes the test.
    pub fn has(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.items().iter().any(|item| item.has(test))
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.has(&|part| part.text() == name)
    }

    /// Rewrites every part, the innermost first.
    pub fn rewritten(&self, rule: &mut impl FnMut(Self) -> Self) -> Self {
        let inner = match self {
            Self::Word(_) => self.clone(),
            Self::List(items) => Self::List(items.iter().map(|item| item.rewritten(rule)).collect()),
        };
        rule(inner)
    }

    /// Replaces words, all at once and with no regard for binders.
    pub fn with(&self, replacements: &[(&str, Self)]) -> Self {
        self.rewritten(&mut |part| match replacements.iter().find(|(name, _)| *name == part.text()) {
            Some((_, replacement)) => replacement.clone(),
            None => part,
        })
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self::List(items) = self else { return f.write_str(self.text()) };
        f.write_str("(")?;
        for (place, item) in items.iter().enumerate() {
            write!(f, "{}{item}", if place == 0 { "" } else { " " })?;
        }
        f.write_str(")")
    }
}
