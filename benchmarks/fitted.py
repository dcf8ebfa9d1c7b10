"""`python -m benchmarks.fitted [TEST...]`: size and power by the tables and by a fitted null.

It rewrites the rows of those tests, or of all, in docs/data, and the plots of docs/size.md. All take about
half an hour of one core, and a run resumes.
"""

from __future__ import annotations

import argparse
import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # before numpy loads

from benchmarks.fitted_cells import Study
from benchmarks.fitted_designs import DESIGNS, STUDIED
from benchmarks.fitted_files import read_rows, write_rows
from benchmarks.fitted_plots import draw_plots
from benchmarks.fitted_rows import FILES


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tests", nargs="*", help="measure only these")
    chosen = parser.parse_args().tests or list(STUDIED)
    if unknown := set(chosen) - set(STUDIED):
        parser.error(f"unknown tests {sorted(unknown)}; choose from {', '.join(STUDIED)}")
    study = Study()
    for block, design in DESIGNS.items():
        for name, column in design.columns.items():
            study.measure([test for test in design.tests_for(column) if test in chosen], column)
            print(block, name, flush=True)
    for name, rows_of in FILES.items():
        kept = [row for row in read_rows(name) if row["test"] not in chosen]
        rows = [*kept, *(row for test in chosen for row in rows_of(study, test))]
        write_rows(name, [row for test in STUDIED for row in rows if row["test"] == test])
    draw_plots()


if __name__ == "__main__":
    main()
