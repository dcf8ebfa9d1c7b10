"""`python -m benchmarks.fitted [TEST...]`: size and power by the tables and by a fitted null.

It resumes. With no test named it measures all, on one core in about half an hour, and rewrites docs/size.md.
"""

from __future__ import annotations

import argparse
import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # before numpy loads

from benchmarks.fitted_cells import Study
from benchmarks.fitted_designs import DESIGNS, STUDIED
from benchmarks.fitted_tables import tables
from benchmarks.pages import rewrite
from cvgen.core.text_tables import render


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tests", nargs="*", help="measure only these, and leave the docs as they are")
    chosen = parser.parse_args().tests
    if unknown := set(chosen) - set(STUDIED):
        parser.error(f"unknown tests {sorted(unknown)}; choose from {', '.join(STUDIED)}")
    study = Study()
    for block, design in DESIGNS.items():
        for name, column in design.columns.items():
            study.measure([test for test in design.tests_for(column) if test in (chosen or STUDIED)], column)
            print(block, name, flush=True)
    if not chosen:
        for block, table in tables(study).items():
            rewrite("size.md", block, render(table, "markdown"))


if __name__ == "__main__":
    main()
