# shellcheck shell=bash
# Sourced by the other scripts: installs what is missing on Debian, and names it elsewhere.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=$(realpath -m "${CARGO_TARGET_DIR:-$root/target}" 2>/dev/null || echo "${CARGO_TARGET_DIR:-$root/target}")
export CARGO_TARGET_DIR=$target PATH="$PATH:$HOME/.cargo/bin"

install_packages() {
    [ $# -gt 0 ] || return 0
    if ! command -v apt-get >/dev/null; then
        echo "Install these with your system's package manager, then run this again: $*" >&2
        exit 1
    fi
    local sudo=()
    [ "$(id -u)" = 0 ] || sudo=(sudo)
    echo "Installing: $*" >&2
    "${sudo[@]}" apt-get update -qq >&2
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >&2
}

# Each argument is COMMAND:PACKAGE.
need() {
    local missing=() entry
    for entry in "$@"; do
        command -v "${entry%:*}" >/dev/null || missing+=("${entry#*:}")
    done
    install_packages ${missing[@]+"${missing[@]}"}
}

need_build_tools() {
    need cc:build-essential make:make m4:m4 autoconf:autoconf automake:automake
    command -v glibtoolize >/dev/null || need libtoolize:libtool
    if ! command -v cargo >/dev/null; then
        echo "Cyclad needs Rust 1.88 or later. If this step fails, install it from rustup.rs." >&2
        need rustup:rustup
        rustup default stable >&2
    fi
}

# Makes a virtual environment with the tools and clients that the Python checks use.
need_python_tools() {
    need python3:python3
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
    if ! cmp -s "$root/python/requirements-dev.txt" "$target/venv/installed.txt"; then
        python3 -m venv --clear "$target/venv"
        "$target/venv/bin/pip" install --quiet --disable-pip-version-check -r "$root/python/requirements-dev.txt"
        cp "$root/python/requirements-dev.txt" "$target/venv/installed.txt"
    fi
    export PATH="$target/venv/bin:$PATH"
}

# Runs a command, and fails it after so many minutes where the system has `timeout`.
within_minutes() {
    local minutes=$1
    shift
    if command -v timeout >/dev/null; then timeout --foreground "${minutes}m" "$@"; else "$@"; fi
}
