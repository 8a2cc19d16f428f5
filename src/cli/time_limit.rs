//! Limits on time, as flags give them.

use std::time::{Duration, Instant};

pub(super) fn parse_seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a number of seconds".into())
}

/// No time at all means no limit, as it does for other solvers.
pub(super) fn deadline(after: Duration) -> Option<Instant> {
    if after.is_zero() { None } else { Instant::now().checked_add(after) }
}
