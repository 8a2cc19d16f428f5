//! A folder of `src` uses only those listed before it.

use std::path::{Path, PathBuf};

const LAYERS: [&str; 20] = [
    "options",
    "statistics",
    "scheduler",
    "flint",
    "algebra",
    "analysis",
    "formula",
    "ccd",
    "cad",
    "triangular",
    "proof",
    "sat",
    "simplify",
    "engines",
    "theories",
    "solver",
    "smtlib",
    "export",
    "api",
    "cli",
];

pub fn files_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_in(path) } else { vec![path] }).collect()
}

#[test]
fn folders_use_only_those_before_them() {
    for file in files_in("src").iter().filter(|file| file.components().count() > 2 && !file.starts_with("src/bin")) {
        let own =
            LAYERS.iter().position(|layer| file.starts_with(format!("src/{layer}"))).expect("the folder is a layer");
        let text = std::fs::read_to_string(file).unwrap();
        assert!(!text.contains("crate::{"), "{file:?} hides what it uses");
        for later in &LAYERS[own + 1..] {
            assert!(!text.contains(&format!("crate::{later}")), "{file:?} uses {later}");
        }
    }
}
