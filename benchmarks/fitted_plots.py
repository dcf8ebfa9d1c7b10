"""`python -m benchmarks.fitted_plots`: the plots of docs/size.md, from the data files."""

from __future__ import annotations

from typing import Any

from matplotlib.figure import Figure

from benchmarks.fitted_files import read_rows
from benchmarks.pages import DOCS

_NULLS = {"tables": ("C1", "tables"), "fitted": ("C0", "fitted null")}


def _by_test(ax: Any, rows: list[dict[str, str]], title: str) -> None:
    """A line for each test, with a dot for each of its rows."""
    tests = list(dict.fromkeys(row["test"] for row in rows))
    for (null, (colour, label)), offset in zip(_NULLS.items(), (-0.17, 0.17), strict=True):
        places = [tests.index(row["test"]) + offset for row in rows]
        ax.scatter([float(row[null]) for row in rows], places, s=14, color=colour, alpha=0.7, label=label)
    ax.set(yticks=range(len(tests)), yticklabels=tests, ylim=(len(tests) - 0.4, -0.6), xlim=(-2, 102))
    ax.set(title=title, xlabel="percent rejected at 5%")
    ax.grid(axis="y", alpha=0.2)


def _size(figure: Figure) -> None:
    rows = [
        row for row in read_rows("size.csv") if row["design"] == "size-100" and row["process"] != "MA -0.8"
    ]
    _by_test(ax := figure.subplots(), rows, "Size at T = 100: a dot for each kind of error")
    ax.axvline(5, color="black", linewidth=0.6)
    ax.legend(loc="center right")


def _power(figure: Figure) -> None:
    rows = [row for row in read_rows("power.csv") if row["design"] == "power-roots"]
    axes = figure.subplots(1, 3, sharey=True)
    titles = {"root 0, T = 30": "White noise, T = 30", "root 0.5, T = 57": "Root 0.5, T = 57"}
    for ax, (process, title) in zip(axes, (titles | {"root 0.5": "Root 0.5, T = 100"}).items(), strict=True):
        _by_test(ax, [row for row in rows if row["process"] == process], title)
    axes[-1].legend(loc="upper left")


def draw_plots() -> None:
    for name, draw, height in (("size", _size, 5.5), ("power", _power, 4.2)):
        draw(figure := Figure(figsize=(8, height), layout="constrained"))
        figure.savefig(DOCS / "images" / f"{name}.png", dpi=100)


if __name__ == "__main__":
    draw_plots()
