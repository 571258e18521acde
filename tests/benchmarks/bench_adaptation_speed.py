"""The time and memory of the whole `adapt` command, on 2.5 million words."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from support.data import DATA

RUN = "import sys; from bracketlab.core.cli.app import run_command as r; sys.exit(r(sys.argv[1:]))"


def main():
    print("| Parser | Kind | CPU seconds | Peak memory |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("2gram", "bow"):
            options = "--corpus", DATA / "medline", "--kind", kind, "-o", Path(folder, "model")
            child = subprocess.Popen(
                [sys.executable, "-c", RUN, "adapt", "builtin", *options],
                stderr=subprocess.DEVNULL,
                env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            )
            _, status, usage = os.wait4(child.pid, 0)
            assert status == 0
            seconds, megabytes = usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
            print(f"| builtin | {kind} | {seconds:.1f} | {megabytes:.0f} MB |", flush=True)
