//! No bytes may make the reader, the elaborator or a command panic.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // An output channel would write files, and compression could hide one.
    let is_packed = bytes.starts_with(&[0x1f, 0x8b]) || bytes.starts_with(&[0x28, 0xb5]);
    let letters: Vec<u8> = bytes.iter().copied().filter(u8::is_ascii_alphabetic).collect();
    if is_packed || letters.windows(7).any(|word| word == b"channel") {
        return;
    }
    let mut session = cyclad::Interpreter::new();
    session.run("(set-option :rlimit 100000)(set-option :timeout 200)");
    session.run(bytes);
});
