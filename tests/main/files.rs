//! Files as people save them.

use std::io::Write;

use crate::cyclad;

const SCRIPT: &str = "; größe\n(declare-const |a b| Real)\n(declare-const α Real)\n(assert (= (* α α) |a b| 4))\n(assert (< α 0))\n(check-sat)\n(get-value (α))";

/// A Zstandard frame of one stored block.
fn zstandard(bytes: &[u8]) -> Vec<u8> {
    [&[0x28, 0xb5, 0x2f, 0xfd, 0x20, bytes.len() as u8], &((bytes.len() as u32) << 3 | 1).to_le_bytes()[..3], bytes]
        .concat()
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
    variants.iter().for_each(|bytes| assert_eq!(cyclad(&[], bytes), ("sat\n((α (- 2.0)))".into(), 0)));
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
    let (name, folder) = ("<b>\"&\"</b>", tempfile::tempdir().unwrap());
    let (script, picture) = (
        format!("(declare-const |{name}| Real)(declare-const y Real)(assert (> |{name}| y))"),
        folder.path().join("plot.svg"),
    );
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
