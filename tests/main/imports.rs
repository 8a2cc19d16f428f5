//! No two files of `src` use each other, directly or through what a `mod.rs` passes on.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::layout::files_in;

/// The segments of a module's path.
type Module = Vec<String>;

/// The code of each module, without its comments and its tests.
struct Sources(BTreeMap<Module, String>);

fn module_of(file: &Path) -> Module {
    let path = file.with_extension("");
    let segments = path.iter().skip(1).map(|segment| segment.to_str().unwrap().to_owned());
    segments.filter(|segment| segment != "mod").collect()
}

fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// The paths that start at `text`: one, or one for each name of a list in braces.
fn paths_at(text: &str) -> Vec<String> {
    let end = text.find(|letter| !is_in_name(letter) && letter != ':').unwrap_or(text.len());
    let (prefix, rest) = text.split_at(end);
    match rest.strip_prefix('{') {
        Some(list) => {
            list.split('}').next().unwrap().split(',').map(|name| format!("{prefix}{}", name.trim())).collect()
        }
        None => vec![prefix.to_owned()],
    }
}

impl Sources {
    fn read() -> Self {
        let mut sources = BTreeMap::new();
        for file in files_in("src").iter().filter(|file| file.components().count() > 2) {
            let module = module_of(file);
            if module.iter().any(|segment| segment.starts_with("test")) {
                continue;
            }
            let text = std::fs::read_to_string(file).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let lines: Vec<&str> = code.lines().map(|line| line.split("//").next().unwrap()).collect();
            sources.insert(module, lines.join("\n"));
        }
        Self(sources)
    }

    fn child(&self, parent: &[String], name: &str) -> Option<Module> {
        let child = [parent, &[name.to_owned()]].concat();
        self.0.contains_key(&child).then_some(child)
    }

    /// The child whose `item` a module passes on.
    fn origin(&self, module: &Module, item: &str) -> Option<Module> {
        let statements = self.0.get(module)?.split(';').filter(|statement| statement.trim_start().starts_with("pub"));
        let paths =
            statements.filter_map(|statement| statement.split_once(" use ")).flat_map(|parts| paths_at(parts.1));
        let path = paths.into_iter().find(|path| path.rsplit("::").next() == Some(item))?;
        self.child(module, path.trim_start_matches("self::").split("::").next()?)
    }

    /// The module that defines what a path names.
    fn resolve(&self, from: &Module, path: &str) -> Module {
        let mut module = from.clone();
        for segment in path.split("::") {
            match segment {
                "crate" => module.clear(),
                "super" => _ = module.pop(),
                "self" => {}
                name => match self.child(&module, name) {
                    Some(child) => module = child,
                    None => return self.origin(&module, name).unwrap_or(module),
                },
            }
        }
        module
    }

    fn used_by(&self, module: &Module) -> BTreeSet<Module> {
        let mut used = BTreeSet::new();
        let is_passed_on = |statement: &str| statement.trim_start().starts_with("pub") && statement.contains(" use ");
        for statement in self.0[module].split(';').filter(|statement| !is_passed_on(statement)) {
            for (end, _) in statement.match_indices("::") {
                let before = statement[..end].trim_end_matches(is_in_name);
                if !before.ends_with("::") {
                    used.extend(paths_at(&statement[before.len()..]).iter().map(|path| self.resolve(module, path)));
                }
            }
        }
        used
    }
}

#[test]
fn no_two_files_use_each_other() {
    let sources = Sources::read();
    let uses: BTreeMap<_, _> = sources.0.keys().map(|module| (module, sources.used_by(module))).collect();
    let module = |path: &str| path.split('/').map(String::from).collect::<Module>();
    assert!(uses[&module("solver/strategy")].contains(&module("scheduler/race")));

    let mut pairs = Vec::new();
    for (&first, used) in &uses {
        for second in used.iter().filter(|&second| first < second) {
            if uses.get(second).is_some_and(|used| used.contains(first)) {
                pairs.push(format!("{} and {}", first.join("/"), second.join("/")));
            }
        }
    }
    assert_eq!(pairs, Vec::<String>::new());
}
