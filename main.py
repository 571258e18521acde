"""The entry point: a command runs headless, anything else opens the window."""

import gc
import os
import sys
from collections.abc import Sequence

__all__ = ["main"]

_QT_ADVICE = """On Debian or Ubuntu, install Qt's system libraries:
    sudo apt-get install libegl1 libgl1 libxkbcommon-x11-0 libdbus-1-3 libfontconfig1 \\
        libglib2.0-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0"""


def main(arguments: Sequence[str] | None = None) -> int:
    # Our matrices are small: more threads only spin, and starve the window during a job.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from bracketlab.core.cli.app import command_modules, run_command, with_wildcards_expanded

    if arguments is None:
        arguments = sys.argv[1:]
        if sys.platform == "win32":
            arguments = with_wildcards_expanded(arguments)
    if list(arguments) == ["--version"]:
        from importlib.metadata import version

        print(f"bracketlab {version('bracketlab')}")
        return 0
    if arguments and arguments[0] in {"-h", "--help", *command_modules()}:
        return run_command(arguments)
    gc.disable()  # Until the window is up: starting makes many objects and no garbage.
    try:
        return _open_window(arguments)
    finally:
        gc.enable()


def _open_window(arguments: Sequence[str]) -> int:
    try:
        from bracketlab.gui.app import run_window
    except ImportError as error:
        print(f"bracketlab: the window cannot start: {error}\n{_QT_ADVICE}", file=sys.stderr)
        return 1
    return run_window(arguments)


if __name__ == "__main__":
    sys.exit(main())
