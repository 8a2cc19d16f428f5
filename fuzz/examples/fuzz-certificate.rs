//! No bytes may make the checker panic, or pass as a certificate for a satisfiable script.
#![no_main]

use std::time::{Duration, Instant};

/// Both queries hold at `x = 1`, `y = 0`, `z = 2`, `a = false`, `b = true`, and only just.
const SCRIPT: &str = "
(declare-const x Real) (declare-const y Real) (declare-const z Real) (declare-const a Bool) (declare-const b Bool)
(assert (<= (+ (* x x) (* y y)) 1))
(assert (or a (>= x 1)))
(assert (xor a b))
(assert (= (ite b x z) (/ x y) (/ 1 y)))
(assert (> z (root-obj (- (^ x 2) 2) 2)))
(assert (exists ((u Real) (q Bool)) (and q (<= (* u u) y))))
(check-sat)
(check-sat-assuming ((not a)))";

libfuzzer_sys::fuzz_target!(|certificate: &[u8]| {
    let deadline = Instant::now() + Duration::from_millis(200);
    let mut checker = cyclad_check::Checker::new().interrupt_when(move || Instant::now() > deadline);
    checker.feed(SCRIPT.as_bytes());
    assert!(checker.check(certificate).is_err());
});
