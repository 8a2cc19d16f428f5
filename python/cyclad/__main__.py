"""The commands `cyclad` and `cyclad-check`."""

import os
import signal
import sys

from ._native import run_checker, run_command


def main() -> None:
    # The command has a handler of its own, which would call Python's too.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # `register-why3` needs a file that starts this program. After `python -m` it must look on the path.
    program = sys.argv[0] if os.access(sys.argv[0], os.X_OK) else "cyclad"
    sys.exit(run_command([program, *sys.argv[1:]]))


def check() -> None:
    # Python would handle Ctrl-C only once the check has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(run_checker(sys.argv[1:]))


if __name__ == "__main__":
    main()
