"""How fast recurring fragments are found and counted, and how that grows with the treebank."""

import gc
import time

from bracketlab.core.formats.penn import read_trees
from bracketlab.core.fusion import FragmentKind, fragment_bank
from support.data import DATA


def main():
    gc.set_threshold(100_000)  # As the command does.
    print("| Kind | Trees | Words | Fragments | CPU seconds |\n|---|---|---|---|---|")
    for name in ("craft/train-2000.mrg", "craft/train.mrg"):
        trees = read_trees(DATA / name)
        for kind in FragmentKind:
            fragment_bank(trees[:5], kind).counts()  # Loads the compiled loops.
            start = time.process_time()
            found = len(fragment_bank(trees, kind).counts())
            seconds = time.process_time() - start
            words = sum(map(len, trees))
            print(
                f"| {kind} | {len(trees):,} | {words:,} | {found:,} | {seconds:.1f} |", flush=True
            )
