//! What the algebra libraries, which lie above this folder, need done.

use std::sync::OnceLock;

pub(crate) struct Hooks {
    pub start_worker: fn(),
    pub release_free_pages: fn(),
}

static HOOKS: OnceLock<Hooks> = OnceLock::new();

/// Only the first call counts.
pub(crate) fn set_hooks(hooks: Hooks) {
    HOOKS.get_or_init(|| hooks);
}

pub(super) fn start_worker() {
    if let Some(hooks) = HOOKS.get() {
        (hooks.start_worker)();
    }
}

pub(super) fn release_free_pages() {
    if let Some(hooks) = HOOKS.get() {
        (hooks.release_free_pages)();
    }
}
