"""For benchmarks: what a whole command costs, and tables as the benchmarks page has them."""

import re
import resource
import subprocess
import sys

# A child's ru_maxrss starts from its parent's, so Linux's own figure is read.
_RUN = """
import sys
from bracketlab.core.cli.app import run_command
status = run_command(sys.argv[1:])
print(open("/proc/self/status").read(), file=sys.stderr)
sys.exit(status)
"""


def command_cost(*arguments):
    """CPU seconds and peak megabytes, start-up included."""
    before = _children_seconds()
    command = [sys.executable, "-c", _RUN, *map(str, arguments)]
    run = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    assert run.returncode == 0, run.stderr
    return _children_seconds() - before, int(re.search(r"VmHWM:\s*(\d+)", run.stderr)[1]) / 1024


def _children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def print_table(header, rows):
    """Each row is printed as soon as it is measured."""
    print(f"| {' | '.join(header)} |\n|---|{'--:|' * (len(header) - 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
    print()
