//! Certificates, from the solver's flags and commands to the checker's verdict.

mod alterations;
mod commands;
mod coverage;

fn verdict(script: &str, certificate: &str) -> Result<Vec<u64>, String> {
    let mut checker = cyclad_check::Checker::new();
    checker.feed(script.as_bytes());
    checker.check(certificate.as_bytes()).map_err(|refusal| refusal.to_string())
}

/// The reply to `get-proof` after a script. `options` are `NAME=VALUE`, with spaces between.
fn certificate(script: &str, options: &str) -> String {
    let mut interpreter = cyclad::Interpreter::new();
    for option in options.split_whitespace().chain(["produce-proofs=true"]) {
        assert_eq!(interpreter.run(format!("(set-option :{})", option.replace('=', " "))), "");
    }
    interpreter.run(script);
    interpreter.run("(get-proof)")
}
