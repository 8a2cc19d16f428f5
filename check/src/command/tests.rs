use std::path::PathBuf;

use super::*;

/// A folder of files that is removed at the end of a test.
struct Folder(PathBuf);

impl Folder {
    fn with(test: &str, files: &[(&str, &str)]) -> Self {
        let folder = Self(std::env::temp_dir().join(format!("cyclad-check-{}-{test}", std::process::id())));
        std::fs::create_dir_all(&folder.0).unwrap();
        files.iter().for_each(|(name, text)| std::fs::write(folder.0.join(name), text).unwrap());
        folder
    }

    /// Words that start with a letter are files.
    fn arguments(&self, line: &str) -> Vec<OsString> {
        let argument = |word: &str| if word.starts_with(char::is_alphabetic) { self.0.join(word) } else { word.into() };
        line.split_whitespace().map(|word| argument(word).into()).collect()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        std::fs::remove_dir_all(&self.0).unwrap();
    }
}

#[test]
fn each_outcome_has_its_status_and_words() {
    let proof = "unsat\n(cyclad-proof 1 (query 2) (assertion c0 () 0))";
    let folder = Folder::with(
        "outcomes",
        &[
            ("two", "(check-sat) (check-sat false)"),
            ("proof", proof),
            ("padded", &format!("{}{proof}", " ".repeat(HEAD_BYTES as usize - 10))),
            ("wrong", "(cyclad-proof 1 (query 1) (assertion c0 () 0))"),
            ("model", "sat ()"),
            ("other", &"(assert true)".repeat(10_000)),
        ],
    );
    let cases = [
        ("two proof", 0, "valid\n", "refuted 1 of the script's 2 queries: 2\n"),
        ("--exact -- two padded", 0, "valid\n", "refuted"),
        ("two wrong", 1, "invalid: ", ""),
        ("two other", 1, "invalid: the certificate: line 1, column 2: expected (cyclad-proof", ""),
        ("--model two model --query 1", 0, "valid\n", ""),
        ("--query=1 two model --model", 0, "valid\n", ""),
        ("--model two model", 1, "invalid: the assertion at line 1, column 24 is false", ""),
        ("--help", 0, "Checks", ""),
        ("-V", 0, "cyclad-check 0.", ""),
        ("", 2, "", "expected two files"),
        ("two proof proof", 2, "", "expected two files"),
        ("- -", 2, "", "only one"),
        ("two absent", 2, "", "cannot read"),
        ("two proof --fast", 2, "", "unknown option --fast"),
        ("two proof --query 2", 2, "", "goes with --model"),
        ("--model two model --query 0", 2, "", "from 1 up"),
        ("--model two model --query", 2, "", "from 1 up"),
    ];
    for (line, status, start, note) in cases {
        let (mut output, mut notes) = (Vec::new(), Vec::new());
        let found = run_with(folder.arguments(line), &mut output, &mut notes);
        let [output, notes] = [output, notes].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(found, status, "{line}: {output}{notes}");
        assert!(output.starts_with(start) && output.is_empty() == start.is_empty(), "{line}: {output}");
        assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{line}: {notes}");
    }
}

#[test]
fn an_output_that_takes_nothing_leaves_the_status() {
    let folder = Folder::with("closed", &[("script", "(check-sat false)"), ("model", "()")]);
    let mut full: &mut [u8] = &mut [];
    assert_eq!(run_with(folder.arguments("--model script model"), &mut full, &mut io::sink()), 1);
}
