//! No text may make the infix parser panic, and what it reads must print as valid SMT-LIB.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(formula) = text.parse::<cyclad::Bool>()
        && text.len() < 100
    {
        let reply = cyclad::Interpreter::new().run(format!("(assert {formula})"));
        assert!(reply.is_empty() || reply.contains("unknown symbol"), "{reply}");
    }
});
