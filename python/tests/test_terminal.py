"""The command on a terminal, for which Python has the tools."""

import contextlib
import os
import pty
import signal
import subprocess
from pathlib import Path

HARD = Path(__file__).parents[2] / "benchmarks/open/thirteen-spheres.smt2"


def start_on_terminal(*arguments):
    screen, terminal = pty.openpty()
    streams = {"stdin": terminal, "stdout": terminal, "stderr": terminal}
    process = subprocess.Popen(["cyclad", *arguments], env={**os.environ, "TERM": "xterm"}, **streams)
    os.close(terminal)
    return process, screen


def read_until(screen, wanted):
    text = b""
    with contextlib.suppress(OSError):
        while wanted not in text and (more := os.read(screen, 1000)):
            text += more
    assert wanted in text


def test_a_long_query_shows_progress_and_ctrl_c_ends_it_as_a_shell_expects():
    process, screen = start_on_terminal("--timeout=100", HARD)
    read_until(screen, b"conflicts")
    process.send_signal(signal.SIGINT)
    read_until(screen, b"unknown\r\nno result: interrupted")
    assert process.wait() == -signal.SIGINT


def test_unknown_has_its_reason_on_a_terminal_alone():
    process, screen = start_on_terminal("--timeout=0.1", HARD)
    read_until(screen, b"no result: timeout")
    assert process.wait() == 0
    piped = subprocess.run(["cyclad", "--timeout=0.8", HARD], capture_output=True, check=True)
    assert (piped.stdout, piped.stderr) == (b"unknown\n", b"")
