"""Measure the figures in docs/benchmarks.md again: all of them, or the named topics."""

import importlib
import os
import sys
from pathlib import Path

TOPICS = sorted(path.stem[6:] for path in Path(__file__).parent.glob("bench_*.py"))

if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the program does.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed program has its bytecode.
    for topic in sys.argv[1:] or TOPICS:
        if topic not in TOPICS:
            sys.exit(f"No benchmark {topic}; choose from {', '.join(TOPICS)}.")
        print(f"\n## {topic}\n", flush=True)
        importlib.import_module(f"benchmarks.bench_{topic}").main()
