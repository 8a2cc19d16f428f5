//! The log on stderr, which `RUST_LOG` turns on.

use std::io::Write;
use std::time::Instant;

/// Each line has the milliseconds since this call, the level, the thread's name and the message.
/// An engine's thread bears the engine's name.
pub(super) fn start() {
    if std::env::var_os("RUST_LOG").is_none() {
        return;
    }
    let start = Instant::now();
    let mut builder = env_logger::Builder::from_default_env();
    builder.format(move |line, record| {
        let milliseconds = start.elapsed().as_millis();
        let thread = std::thread::current();
        let name = thread.name().unwrap_or("unnamed");
        writeln!(line, "{milliseconds:>6} ms {:<5} [{name}] {}", record.level(), record.args())
    });
    // A program that runs the command twice has a logger already.
    _ = builder.try_init();
}
