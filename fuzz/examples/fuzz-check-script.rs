//! No script or model may make the checker panic, and no query may have both a model and a certificate.
//! The input is a script, then the line `; model`, then a model.
#![no_main]

use std::time::{Duration, Instant};

const SEPARATOR: &[u8] = b"\n; model\n";
/// It has the first assertion translated, and holds if that comes out as false.
const CERTIFICATE: &[u8] = b"(cyclad-proof 1 (query 1) (assertion c0 () 0))";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let split = bytes.windows(SEPARATOR.len()).position(|window| window == SEPARATOR);
    let (script, model) = bytes.split_at(split.unwrap_or(bytes.len()));
    let has_model = cyclad_check::check_model(script, model, Some(1)).is_ok();
    let deadline = Instant::now() + Duration::from_millis(200);
    let mut checker = cyclad_check::Checker::new().interrupt_when(move || Instant::now() > deadline);
    checker.feed(script);
    let is_refuted = checker.check(CERTIFICATE).is_ok();
    assert!(!(has_model && is_refuted));
});
