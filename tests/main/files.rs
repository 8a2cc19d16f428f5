//! Files as people save them.

use std::io::Write;

use crate::cyclad;

const SCRIPT: &str = "; größe\n(declare-const |a b| Real)\n(declare-const α Real)\n(assert (= (* α α) |a b| 4))\n(assert (< α 0))\n(check-sat)\n(get-value (α))";

/// A Zstandard frame of one stored block.
fn zstandard(bytes: &[u8]) -> Vec<u8> {
    let magic_number = [0x28, 0xb5, 0x2f, 0xfd];
    let frame_header = [0x20, bytes.len() as u8]; // One segment, and its size.
    let block_header = ((bytes.len() as u32) << 3 | 1).to_le_bytes(); // The size, and the flag for the last block.
    [&magic_number[..], &frame_header, &block_header[..3], bytes].concat()
}

#[test]
fn every_encoding_gives_the_clean_answer() {
    let marked = format!("\u{feff}{SCRIPT}");
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    gzip.write_all(SCRIPT.as_bytes()).unwrap();
    let variants: [Vec<u8>; 11] = [
        SCRIPT.into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        [b"; gr\xf6\xdfe\n", SCRIPT.as_bytes()].concat(),
        SCRIPT.replace('\n', "\r\n").into(),
        SCRIPT.replace('\n', "\r").into(),
        SCRIPT.replace("t (", "t\u{a0}\t(").replace(" Real", "\u{a0}Real").into(),
        gzip.finish().unwrap(),
        zstandard(SCRIPT.as_bytes()),
        SCRIPT.as_bytes().chunks(50).flat_map(zstandard).collect(),
    ];
    for bytes in variants {
        assert_eq!(cyclad(&[], bytes), ("sat\n((α (- 2.0)))".into(), 0));
    }
}

#[test]
fn what_is_no_script_is_named() {
    let table: [(&[&str], &[u8], &str); 4] = [
        (&["src"], b"", "is a folder"),
        (&["missing.smt2"], b"", "cannot read"),
        (&[], b"\x7fELF\x02\x01", "binary file"),
        (&[], b"\x1f\x8b\x08\0\0", "cannot read"),
    ];
    for (arguments, input, cause) in table {
        let (reply, status) = cyclad(arguments, input);
        assert!(reply.contains(cause) && status == 1, "{reply}");
    }
}

#[test]
fn symbols_stay_text_in_every_format() {
    let name = "<b>\"&\"</b>";
    let script = format!("(declare-const |{name}| Real)(declare-const y Real)(assert (> |{name}| y))");
    let folder = tempfile::tempdir().unwrap();
    let picture = folder.path().join("plot.svg");
    let json = cyclad(&["cad", "-", "--format", "json", "--plot", picture.to_str().unwrap()], &script).0;
    assert_eq!(serde_json::from_str::<serde_json::Value>(&json).unwrap()["variables"][0], name);
    assert!(std::fs::read_to_string(picture).unwrap().contains("&lt;b&gt;\"&amp;\"&lt;/b&gt;"));
    assert!(cyclad(&["cad", "-", "--format", "dot"], &script).0.contains("any |<b>\\\"&amp;\\\"</b>|"));
}

#[test]
fn a_wrong_checksum_is_an_error() {
    let mut damaged = zstandard(b"(assert false)");
    damaged[4] |= 0x04; // The flag for a checksum.
    damaged.extend([1, 2, 3, 4]);
    let (reply, status) = cyclad(&["qe", "-"], damaged);
    assert!(reply.contains("damaged") && status == 1, "{reply}");
}

/// What is left of the positive numbers without the set of a script.
fn positive_without(script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let other = folder.path().join("other.smt2");
    std::fs::write(&other, script).unwrap();
    let arguments = ["triangularize", "-", "--minus", other.to_str().unwrap(), "--format", "smt2"];
    cyclad(&arguments, "(set-option :global-declarations true)(declare-const x Real)(assert (> x 0))").0
}

#[test]
fn one_script_frees_nothing_of_another() {
    let plain = "(declare-const x Real)(assert (> x 5))";
    let expected = positive_without(plain);
    assert!(expected.contains("5.0"), "{expected}");
    for start in ["(reset)", "(reset-assertions)", "(push)(declare-const x Bool)(assert x)(pop)"] {
        assert_eq!(positive_without(&format!("{start}{plain}")), expected, "{start}");
    }
}

#[test]
fn a_question_keeps_its_term_and_its_constants() {
    let question = "(declare-const a Real)(get-qe (exists ((t Real)) (= (* a t t) 1)))";
    let later = "(declare-const b Real)(declare-const a Bool)(assert (or a (< (* b b b b) (+ b 7))))";
    for (open, close) in [("(push)", "(pop)"), ("", "(reset)"), ("", "(reset-assertions)")] {
        let script = format!("{open}{question}{close}{later}");
        assert_eq!(cyclad(&["qe", "-"], &script).0, "(> a 0.0)");
        assert!(cyclad(&["cad", "-"], &script).0.starts_with("variables: a\n"));
    }
}

#[test]
fn subcommands_keep_global_declarations() {
    let script = "(set-option :global-declarations true)(push)(declare-const x Real)(assert (< x 0))(pop)\
        (assert (> x 0))(get-qe true)(declare-const y Real)(assert (> (* y y) x))(check-sat)";
    assert_eq!(cyclad(&["qe", "-"], script.split("(get-qe").next().unwrap()).0, "(> x 0.0)");
    let folder = tempfile::tempdir().unwrap();
    let parts = cyclad(&["split", "-", "-n", "3", "--out", folder.path().to_str().unwrap()], script).0;
    let replies: Vec<(String, i32)> = parts.lines().map(|part| cyclad(&[part], "")).collect();
    assert!(replies.contains(&("sat".into(), 0)) && replies.iter().all(|reply| reply.1 == 0), "{replies:?}");
}

#[test]
fn a_reset_in_a_subcommand_keeps_the_flags() {
    let script = "(reset)(declare-const x Real)(assert (= (* x x) 2))";
    assert!(cyclad(&["cad", "-", "--real-format", "decimal"], script).0.contains("1.4142135623?"));
}
