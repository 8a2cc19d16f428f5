//! The one table of options, each with its default, its range and its help.

use std::fmt::Write;

/// In the order of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    Engine,
    Seed,
    Threads,
    Simplify,
    Equations,
    Method,
    Order,
    Cell,
    StandIns,
    LookAhead,
    SelfCheck,
}

enum Range {
    Switch,
    Number(u64, u64),
    Choice(&'static [&'static str]),
}

struct Entry {
    name: &'static str,
    default: u64,
    range: Range,
    help: &'static str,
}

const SWITCH: &[&str] = &["false", "true"];

const TABLE: [Entry; 11] = [
    Entry {
        name: "engine",
        default: 0,
        range: Range::Choice(&["auto", "ccd", "mcsat", "linear", "intervals", "local"]),
        help: "what decides a query",
    },
    Entry { name: "seed", default: 0, range: Range::Number(0, u64::MAX), help: "the seed of every random choice" },
    Entry { name: "threads", default: 1, range: Range::Number(1, 1024), help: "how many engines run at once" },
    Entry { name: "simplify", default: 1, range: Range::Switch, help: "rewrite the formula before the search" },
    Entry { name: "ccd.equations", default: 1, range: Range::Switch, help: "use equations to keep trees partial" },
    Entry {
        name: "ccd.method",
        default: 0,
        range: Range::Choice(&["auto", "tree", "chains"]),
        help: "how a conjunction is decided",
    },
    Entry {
        name: "mcsat.order",
        default: 0,
        range: Range::Choice(&["auto", "activity", "brown", "triangular", "degree"]),
        help: "the order of the variables",
    },
    Entry {
        name: "mcsat.cell",
        default: 0,
        range: Range::Choice(&["levelwise", "projection", "tree"]),
        help: "how the cell around a conflict is built",
    },
    Entry {
        name: "mcsat.stand-ins",
        default: 20,
        range: Range::Number(0, 1_000_000),
        help: "how often a linear bound may replace one polynomial's root",
    },
    Entry {
        name: "mcsat.look-ahead",
        default: 1,
        range: Range::Switch,
        help: "choose values that satisfy whole clauses",
    },
    Entry { name: "self-check", default: 0, range: Range::Switch, help: "verify inner results by plain methods" },
];

impl Range {
    fn words(&self) -> &'static [&'static str] {
        match self {
            Self::Switch => SWITCH,
            Self::Number(..) => &[],
            Self::Choice(words) => words,
        }
    }

    fn parse(&self, text: &str) -> Option<u64> {
        match self {
            Self::Number(least, most) => text.parse().ok().filter(|value| (least..=most).contains(&value)),
            _ => self.words().iter().position(|word| *word == text).map(|index| index as u64),
        }
    }

    fn show(&self, value: u64) -> String {
        self.words().get(value as usize).map_or_else(|| value.to_string(), |word| (*word).into())
    }

    fn describe(&self) -> String {
        match self {
            Self::Number(least, u64::MAX) => format!("a whole number from {least}"),
            Self::Number(least, most) => format!("a whole number from {least} to {most}"),
            _ => self.words().join(", "),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Options {
    values: [u64; TABLE.len()],
    /// Where theory lemmas are written, if anywhere.
    pub lemma_folder: Option<std::path::PathBuf>,
}

impl Default for Options {
    fn default() -> Self {
        Self { values: std::array::from_fn(|index| TABLE[index].default), lemma_folder: None }
    }
}

impl Options {
    pub fn number(&self, setting: Setting) -> u64 {
        self.values[setting as usize]
    }

    pub fn is_on(&self, setting: Setting) -> bool {
        self.number(setting) != 0
    }

    pub fn choice(&self, setting: Setting) -> &'static str {
        TABLE[setting as usize].range.words()[self.number(setting) as usize]
    }

    /// For the questions that a task asks along the way, which must not be given up.
    pub fn with_every_engine(&self) -> Self {
        let mut options = self.clone();
        (options.values[Setting::Engine as usize], options.values[Setting::Threads as usize]) = (0, 1);
        options
    }

    pub fn get(&self, name: &str) -> Option<String> {
        let index = TABLE.iter().position(|entry| entry.name == name)?;
        Some(TABLE[index].range.show(self.values[index]))
    }

    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let Some(index) = TABLE.iter().position(|entry| entry.name == name) else {
            let names: Vec<_> = TABLE.iter().map(|entry| entry.name).collect();
            return Err(format!("there is no option {name}; the options are {}", names.join(", ")));
        };
        let range = &TABLE[index].range;
        self.values[index] =
            range.parse(value).ok_or_else(|| format!("{name} takes {}, not {value}", range.describe()))?;
        Ok(())
    }

    pub fn help() -> String {
        TABLE.iter().fold(String::new(), |mut text, Entry { name, default, range, help }| {
            let _ = writeln!(text, "  {name:<17} {help}: {} [default: {}]", range.describe(), range.show(*default));
            text
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_checked_against_the_table() {
        let mut options = Options::default();
        assert_eq!(options.set("mcsat.order", "brown"), Ok(()));
        assert_eq!(options.choice(Setting::Order), "brown");
        assert_eq!(options.set("mcsat.look-ahead", "false"), Ok(()));
        assert!(!options.is_on(Setting::LookAhead));
        assert_eq!(options.set("threads", "0"), Err("threads takes a whole number from 1 to 1024, not 0".into()));
        assert_eq!(options.get("threads").as_deref(), Some("1"));
    }
}
