//! Every `$ cyclad` line in the manual is run, and must print what follows it.

use std::path::Path;
use std::process::Command;

struct Example<'a> {
    command: &'a str,
    output: &'a str,
}

/// Those in a page's `console` blocks.
fn examples(page: &str) -> Vec<Example<'_>> {
    let mut examples = Vec::new();
    for rest in page.split("```console").skip(1) {
        let block = rest.split("```").next().unwrap();
        for entry in block.split("\n$ ").skip(1) {
            let (command, output) = entry.split_once('\n').unwrap();
            examples.push(Example { command, output });
        }
    }
    examples
}

/// What a shell prints for the command, with the binary under test first on its path.
fn output_of(command: &str, place: &Path) -> String {
    let folder = Path::new(env!("CARGO_BIN_EXE_cyclad")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let command = command.replace("scripts/run", "cyclad");
    let output = Command::new("sh").args(["-c", &command]).env("PATH", path).current_dir(place).output().unwrap();
    String::from_utf8_lossy(&output.stdout).into()
}

#[test]
fn examples_print_what_the_manual_shows() {
    let mut pages = crate::layout::files_in("docs");
    pages.retain(|page| page.extension().is_some_and(|kind| kind == "md"));
    pages.push("README.md".into());
    // Examples write files, and those must not land in the checkout.
    let place = tempfile::tempdir().unwrap();
    for folder in ["benchmarks", "examples"] {
        std::os::unix::fs::symlink(Path::new(folder).canonicalize().unwrap(), place.path().join(folder)).unwrap();
    }
    let mut checked = 0;
    for page in pages {
        let text = std::fs::read_to_string(&page).unwrap();
        for Example { command, output } in examples(&text) {
            assert_eq!(output_of(command, place.path()).trim_end(), output.trim_end(), "{page:?}: {command}");
            checked += 1;
        }
    }
    assert!(checked >= 10);
}
