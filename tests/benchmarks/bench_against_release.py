"""Today's commands against the first release's, start-up included, in one run.

BRACKETLAB_RELEASE is the first release's `bracketlab` program, or the environment that holds it.
BRACKETLAB_SAMPLE=0.05 takes that share of each input, for a quick look, and BRACKETLAB_PARTS names
some of `PARTS`. "cores" needs two idle cores; the others measure CPU time and memory.
"""

import csv
import filecmp
import os
import subprocess
import sys
import tempfile
import time
from contextlib import chdir
from pathlib import Path
from typing import NamedTuple

from support.data import DATA

TODAY = [sys.executable, "-m", "bracketlab.main"]
SAMPLE = float(os.environ.get("BRACKETLAB_SAMPLE", 1))
RELEASE, START = os.environ.get("BRACKETLAB_RELEASE"), Path.cwd()


class Cost(NamedTuple):
    cpu: float
    """Seconds, with the workers'."""
    wall: float
    megabytes: float
    """The peak of the largest process."""


def measure(program, *arguments):
    start = time.perf_counter()
    with Path("errors").open("w") as errors:
        process = subprocess.Popen([*program, *map(str, arguments)], stderr=errors)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"This failed: {' '.join(process.args)}\n{Path('errors').read_text()}")
    return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, usage.ru_maxrss / 1e3)


def notes(name, share=SAMPLE):
    """Rows spread evenly over the file."""
    with (DATA / "notes" / name).open(encoding="utf-8", newline="") as stream:
        header, *rows = csv.reader(stream)
    count = max(2, int(share * len(rows)))
    path = Path(f"{share}-{name}")
    with path.open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows(
            [header, *(rows[n * len(rows) // count] for n in range(count))]
        )
    return path


def trees(name, share=SAMPLE):
    lines = (DATA / "craft" / name).read_text(encoding="utf-8").splitlines(keepends=True)
    path = Path(f"{share}-{name}")
    path.write_text("".join(lines[: int(share * len(lines))]), encoding="utf-8")
    return path


def row(what, before, after, target):
    """The ratio is how many times quicker the second figure is."""
    print(f"| {what} | {before:.1f} | {after:.1f} | {before / after:.2f} | {target} |", flush=True)


def compare(what, target, command, warm_up, given, *options):
    """Each runs first on a small input, so that neither pays for compiling."""
    seconds = []
    for program in (release(), TODAY):
        one_core = ["--jobs", 1] * (program is TODAY and command != "fragments")
        measure(program, command, warm_up, *options, "-o", "out")
        cost = measure(program, command, given, *options, *one_core, "-o", "out")
        seconds.append(cost.cpu)
    row(what, *seconds, target)


def on_clinic_notes(what, target, command, *options):
    few, every = notes("clinic-notes.csv", 0), notes("clinic-notes.csv")
    compare(f"`{command}` clinic-notes.csv{what}", target, command, few, every, *options)


def with_a_model_from_nothing():
    measure(release(), "train", trees("train-2000.mrg", 0.2), "--from-scratch", "-o", "own.model")
    on_clinic_notes(", with a model trained from nothing", 2, "parse", "--model", "own.model")


def fragments():
    few, given = trees("train-2000.mrg", 0.01), trees("train-2000.mrg")
    for kind in ("standard", "partial"):
        compare(f"`fragments` train-2000.mrg, {kind}", 2, "fragments", few, given, "--kind", kind)


def all_fragments():
    for kind, target in (("standard", 25), ("partial", 120)):
        measure(TODAY, "fragments", trees("train-2000.mrg", 0.01), "--kind", kind, "-o", "out")
        cost = measure(TODAY, "fragments", trees("train.mrg"), "--kind", kind, "-o", "out")
        print(f"| `fragments` train.mrg, {kind} | | {cost.cpu:.1f} | | {target} s |", flush=True)


def with_two_cores():
    print("\n| Seconds on the clock | One job | Two | Ratio | Target |\n|---|---|---|---|---|")
    measure(TODAY, "parse", notes("all-notes.csv", 0), "-o", "out")
    given = notes("all-notes.csv")
    one, two = (measure(TODAY, "parse", given, "--jobs", jobs, "-o", jobs) for jobs in (1, 2))
    if not filecmp.cmp("1", "2", shallow=False):
        sys.exit("Two jobs gave other trees than one.")
    row("`parse` all-notes.csv", one.wall, two.wall, 1.7)


def at_ten_times_the_input():
    """Other notes, not the same ones again: repeats would cost nothing."""
    print("\n| Peak MB, one job | 2% of all-notes.csv | 20% |\n|---|---|---|")
    for command in ("parse", "prepare"):
        once, tenfold = (
            measure(
                TODAY, command, notes("all-notes.csv", share * SAMPLE), "--jobs", 1, "-o", "out"
            )
            for share in (0.02, 0.2)
        )
        print(f"| `{command}` | {once.megabytes:.0f} | {tenfold.megabytes:.0f} |", flush=True)


PARTS = {
    "parse": lambda: on_clinic_notes("", 1.25, "parse"),
    "prepare": lambda: on_clinic_notes("", "", "prepare"),
    "from-nothing": with_a_model_from_nothing,
    "fragments": fragments,
    "all-fragments": all_fragments,
    "cores": with_two_cores,
    "memory": at_ten_times_the_input,
}


def release():
    if not RELEASE:
        sys.exit("Set BRACKETLAB_RELEASE to an installed first release.")
    for inner in ("", "bin/bracketlab", ".venv/bin/bracketlab"):
        if (program := START / RELEASE / inner).is_file():
            return [str(program)]
    sys.exit(f"There is no bracketlab program at {RELEASE}.")


def main():
    asked = os.environ.get("BRACKETLAB_PARTS", "").split()
    if not (RELEASE or asked):
        print("Skipped: set BRACKETLAB_RELEASE to an installed first release.")
        return
    if unknown := set(asked) - set(PARTS):
        sys.exit(f"No part {min(unknown)}; choose from {', '.join(PARTS)}.")
    if set(asked or PARTS) - {"cores", "memory"}:
        print("| CPU seconds | Release | Today | Ratio | Target |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for name, part in PARTS.items():
            if name in (asked or PARTS):
                part()
