//! Every `$ cyclad` line in the manual is run, and must print what follows it.

use std::path::Path;
use std::process::Command;

#[test]
fn examples_print_what_the_manual_shows() {
    let folder = Path::new(env!("CARGO_BIN_EXE_cyclad")).parent().unwrap();
    let (path, mut examples) = (format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()), 0);
    let pages =
        crate::layout::files_in("docs").into_iter().filter(|page| page.extension().is_some_and(|kind| kind == "md"));
    for page in pages.chain(["README.md".into()]) {
        let text = std::fs::read_to_string(&page).unwrap();
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
        for (command, expected) in
            blocks.flat_map(|block| block.split("\n$ ").skip(1)).map(|entry| entry.split_once('\n').unwrap())
        {
            let output = Command::new("sh")
                .args(["-c", &command.replace("scripts/run", "cyclad")])
                .env("PATH", &path)
                .output()
                .unwrap();
            assert_eq!(String::from_utf8_lossy(&output.stdout).trim_end(), expected.trim_end(), "{page:?}: {command}");
            examples += 1;
        }
    }
    assert!(examples >= 10);
}
