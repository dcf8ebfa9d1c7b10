"""`python -m benchmarks [PART...]`: measure, print, and rewrite the tables in docs/performance.md."""

from __future__ import annotations

import argparse
import os
from importlib import import_module

# Before numpy loads: "one thread" must hold for the peers' BLAS too.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Every part but the first is about compiled kernels.
os.environ.setdefault("CVGEN_ENGINE", "numba")

from benchmarks.pages import rewrite
from cvgen.core.text_tables import Table, render

PARTS = ("first_answers", "answers", "simulation", "service")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; all by default")
    parser.add_argument("--print-only", action="store_true", help="leave the docs as they are")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"unknown parts {sorted(unknown)}; choose from {', '.join(PARTS)}")
    for part in arguments.parts or PARTS:
        module = import_module(f"benchmarks.{part}")
        rows = [(row["work"], row["against"], row["measured"]) for row in module.measure()]
        table = Table(("work", "against", "measured"), rows)
        print(render(table, "text"), end="\n\n", flush=True)
        if not arguments.print_only:
            rewrite("performance.md", part, render(table, "markdown"))


if __name__ == "__main__":
    main()
