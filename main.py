"""The entry point: a command runs headless, anything else opens the window."""

import sys
from collections.abc import Sequence

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    from bracketlab.core.cli.app import command_modules, run_command

    arguments = sys.argv[1:] if arguments is None else arguments
    if arguments and arguments[0] in {"-h", "--help", *command_modules()}:
        return run_command(arguments)
    return run_command(["--help"])


if __name__ == "__main__":
    sys.exit(main())
