//! The one table of options as users see them, each with its name, its range and its help.

use std::ops::RangeInclusive;

use clap::ValueEnum;

use super::Options;

/// A field of [`Options`], with the values that it takes.
enum Field<'a> {
    Switch(&'a mut bool),
    Number(&'a mut u64, RangeInclusive<u64>),
    /// With the least value.
    Decimal(&'a mut f64, f64),
    Choice(&'a mut dyn Choice),
}

struct Entry {
    name: &'static str,
    help: &'static str,
    field: fn(&mut Options) -> Field<'_>,
}

const TABLE: &[Entry] = &[
    Entry { name: "engine", help: "what decides a query", field: |options| Field::Choice(&mut options.engine) },
    Entry {
        name: "seed",
        help: "the seed of every random choice",
        field: |options| Field::Number(&mut options.seed, 0..=u64::MAX),
    },
    Entry {
        name: "threads",
        help: "how many engines run at once",
        field: |options| Field::Number(&mut options.threads, 1..=1024),
    },
    Entry {
        name: "teams",
        help: "among how many processes the engines are dealt",
        field: |options| Field::Number(&mut options.teams, 1..=1024),
    },
    Entry {
        name: "team",
        help: "which team runs here, modulo their number",
        field: |options| Field::Number(&mut options.team, 0..=u64::MAX),
    },
    Entry {
        name: "simplify",
        help: "rewrite the formula before the search",
        field: |options| Field::Switch(&mut options.simplifies),
    },
    Entry {
        name: "relax",
        help: "carry strict conflicts to the ends of their cells, and shorten long eliminations likewise",
        field: |options| Field::Switch(&mut options.relaxes),
    },
    Entry {
        name: "strict-domains",
        help: "take no point outside a function's domain for a solution",
        field: |options| Field::Switch(&mut options.has_strict_domains),
    },
    Entry {
        name: "delta",
        help: "above 0, allow the answer delta-sat with this slack",
        field: |options| Field::Decimal(&mut options.delta, 0.0),
    },
    Entry {
        name: "opt.tolerance",
        help: "how wide the enclosure of a transcendental optimum may be",
        field: |options| Field::Decimal(&mut options.tolerance, 1e-100),
    },
    Entry {
        name: "ccd.equations",
        help: "use equations to keep trees partial",
        field: |options| Field::Switch(&mut options.uses_equations),
    },
    Entry {
        name: "ccd.method",
        help: "how a conjunction is decided",
        field: |options| Field::Choice(&mut options.ccd_method),
    },
    Entry {
        name: "mcsat.order",
        help: "the order of the variables",
        field: |options| Field::Choice(&mut options.mcsat_order),
    },
    Entry {
        name: "mcsat.cell",
        help: "how the cell around a conflict is built",
        field: |options| Field::Choice(&mut options.cell_method),
    },
    Entry {
        name: "mcsat.stand-ins",
        help: "how often a linear bound may replace one polynomial's root",
        field: |options| Field::Number(&mut options.stand_ins, 0..=1_000_000),
    },
    Entry {
        name: "mcsat.look-ahead",
        help: "choose values that satisfy whole clauses",
        field: |options| Field::Switch(&mut options.looks_ahead),
    },
    Entry {
        name: "self-check",
        help: "verify inner results by plain methods",
        field: |options| Field::Switch(&mut options.has_self_checks),
    },
];

/// One of a few words.
trait Choice {
    fn word(&self) -> String;
    fn words(&self) -> Vec<String>;
    /// `None` if there is no such word.
    fn choose(&mut self, word: &str) -> Option<()>;
}

impl<T: ValueEnum> Choice for T {
    fn word(&self) -> String {
        self.to_possible_value().expect("no choice is hidden").get_name().into()
    }

    fn words(&self) -> Vec<String> {
        T::value_variants().iter().map(Choice::word).collect()
    }

    fn choose(&mut self, word: &str) -> Option<()> {
        *self = T::from_str(word, false).ok()?;
        Some(())
    }
}

impl Field<'_> {
    fn value(&self) -> String {
        match self {
            Self::Switch(is_on) => is_on.to_string(),
            Self::Number(number, _) => number.to_string(),
            Self::Decimal(number, _) => number.to_string(),
            Self::Choice(choice) => choice.word(),
        }
    }

    /// `None` if the field does not take that value.
    fn set(&mut self, text: &str) -> Option<()> {
        match self {
            Self::Switch(is_on) => **is_on = text.parse().ok()?,
            Self::Number(number, range) => **number = text.parse().ok().filter(|value| range.contains(value))?,
            Self::Decimal(number, least) => {
                **number = text.parse().ok().filter(|value| (*least..=f64::MAX).contains(value))?
            }
            Self::Choice(choice) => choice.choose(text)?,
        }
        Some(())
    }

    fn range(&self) -> String {
        match self {
            Self::Switch(_) => "false, true".into(),
            Self::Number(_, range) if *range.end() == u64::MAX => format!("a whole number from {}", range.start()),
            Self::Number(_, range) => format!("a whole number from {} to {}", range.start(), range.end()),
            Self::Decimal(_, least) => format!("a decimal from {least:?}"),
            Self::Choice(choice) => choice.words().join(", "),
        }
    }
}

fn entry(name: &str) -> Option<&'static Entry> {
    TABLE.iter().find(|entry| entry.name == name)
}

impl Options {
    pub fn get(&self, name: &str) -> Option<String> {
        Some((entry(name)?.field)(&mut self.clone()).value())
    }

    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let Some(entry) = entry(name) else {
            let names: Vec<_> = TABLE.iter().map(|entry| entry.name).collect();
            return Err(format!("there is no option {name}; the options are {}", names.join(", ")));
        };
        let mut field = (entry.field)(self);
        field.set(value).ok_or_else(|| format!("{name} takes {}, not {value}", field.range()))
    }

    pub fn help() -> String {
        let mut defaults = Self::default();
        let line = |Entry { name, help, field }: &Entry| {
            let field = field(&mut defaults);
            format!("  {name:<17} {help}: {} [default: {}]\n", field.range(), field.value())
        };
        TABLE.iter().map(line).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::OrderChoice;

    #[test]
    fn values_are_checked_against_the_table() {
        let mut options = Options::default();
        assert_eq!(options.set("mcsat.order", "brown"), Ok(()));
        assert_eq!(options.mcsat_order, OrderChoice::Brown);
        assert_eq!(options.set("mcsat.look-ahead", "false"), Ok(()));
        assert!(!options.looks_ahead);
        assert_eq!(options.set("threads", "0"), Err("threads takes a whole number from 1 to 1024, not 0".into()));
        assert_eq!(options.set("ccd.method", "Tree"), Err("ccd.method takes auto, tree, chains, not Tree".into()));
        assert_eq!(options.get("threads").as_deref(), Some("1"));
    }
}
