"""The fitted null's study as rows of the data files, one test at a time. Rates are in percent."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from statistics import mean

from benchmarks.fitted_cells import Column, Rates, Study
from benchmarks.fitted_designs import BEYOND_REACH, DESIGNS, LENGTHS
from benchmarks.processes import Errors

Row = dict[str, object]
_STANDARD = [f"size-{nobs}" for nobs in LENGTHS]


def _cells(study: Study, test: str, blocks: Iterable[str]) -> Iterator[tuple[str, Column, Rates]]:
    for design in map(DESIGNS.__getitem__, blocks):
        for name, column in design.columns.items():
            if test in design.tests_for(column):
                yield name, column, study.rates(test, column)


def _grid(study: Study, test: str, blocks: Iterable[str], digits: int) -> list[Row]:
    return [
        {
            "test": test,
            "design": block,
            "process": name,
            "nobs": column.nobs,
            "series": column.series,
            "draws": column.draws,
            "tables": f"{rates.tables:.0f}",
            "fitted": f"{rates.fitted:.{digits}f}",
        }
        for block in blocks
        for name, column, rates in _cells(study, test, [block])
    ]


def _size(study: Study, test: str) -> list[Row]:
    return _grid(study, test, [*_STANDARD, "untuned", "size-fourier"], digits=1)


def _power(study: Study, test: str) -> list[Row]:
    return _grid(study, test, [block for block in DESIGNS if block.startswith("power")], digits=0)


def _real(study: Study, test: str) -> list[Row]:
    cells = {name: rates for name, _, rates in _cells(study, test, ["real"])}
    row: Row = {"test": test}
    for null in ("tables", "fitted"):
        rates = [getattr(cell, null) for cell in cells.values()]
        row |= {f"{null}_{summary.__name__}": f"{summary(rates):.1f}" for summary in (min, mean, max)}
    return [row | {"fitted_max_on": max(cells, key=lambda name: cells[name].fitted)}]


def _checks(study: Study, test: str) -> list[Row]:
    groups: dict[str, list[float]] = {"Gaussian": [], "distorted": [], BEYOND_REACH: []}
    for name, column, rates in _cells(study, test, [*_STANDARD, "real"]):
        if rates.doubted is not None:
            group = (
                "Gaussian" if column.process == Errors() else name if name == BEYOND_REACH else "distorted"
            )
            groups[group].append(rates.doubted)
    return [
        {"test": test, "nulls": group, "doubted_min": f"{min(rates):.1f}", "doubted_max": f"{max(rates):.1f}"}
        for group, rates in groups.items()
        if rates
    ]


FILES: dict[str, Callable[[Study, str], list[Row]]] = {
    "size.csv": _size,
    "power.csv": _power,
    "size_real_shapes.csv": _real,
    "checks.csv": _checks,
}
