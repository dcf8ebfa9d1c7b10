"""The fitted null's study as tables for the docs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from statistics import mean

from benchmarks.fitted_cells import DISTORTED, Column, Rates, Study
from benchmarks.fitted_designs import BEYOND_REACH, DESIGNS, LENGTHS, STUDIED, Design
from benchmarks.processes import Errors
from cvgen.core.text_tables import Table

_STANDARD = [f"size-{nobs}" for nobs in LENGTHS]


def tables(study: Study) -> dict[str, Table]:
    """By the name of each one's block in the page."""
    grids = {
        block: _grid(study, design, digits=0 if block.startswith("power") else 1)
        for block, design in DESIGNS.items()
        if block != "real"
    }
    return {"summary": _summary(study), "real": _real(study), "checks": _checks(study), **grids}


def _cells(study: Study, test: str, blocks: Iterable[str]) -> Iterator[tuple[str, Column, Rates]]:
    for design in map(DESIGNS.__getitem__, blocks):
        for name, column in design.columns.items():
            if test in design.tests_for(column):
                yield name, column, study.rates(test, column)


def _span(values: Sequence[float], digits: int = 1) -> str:
    return f"{min(values):.{digits}f} to {max(values):.{digits}f}" if values else ""


def _grid(study: Study, design: Design, digits: int) -> Table:
    def cell(test: str, column: Column) -> str:
        if test not in design.tests_for(column):
            return ""
        rates = study.rates(test, column)
        return f"{rates.tables:.0f} / {rates.fitted:.{digits}f}"

    rows = [[test, *(cell(test, column) for column in design.columns.values())] for test in design.tests]
    return Table(["test", *design.columns], rows)


def _summary(study: Study) -> Table:
    rows = []
    for test in STUDIED:
        row = [test]
        for block in _STANDARD:
            rates = [rates for name, _, rates in _cells(study, test, [block]) if name != BEYOND_REACH]
            row += [_span([cell.tables for cell in rates], 0), _span([cell.fitted for cell in rates])]
        rows.append(row)
    return Table(
        ["test", *(f"{null}, T = {nobs}" for nobs in LENGTHS for null in ("tables", "fitted"))], rows
    )


def _real(study: Study) -> Table:
    rows = []
    for test in STUDIED:
        cells = {name: rates for name, _, rates in _cells(study, test, ["real"])}
        by_tables, fitted = [cell.tables for cell in cells.values()], [cell.fitted for cell in cells.values()]
        worst = list(cells)[fitted.index(max(fitted))].replace("nelson_plosser/", "NP ")
        rows.append(
            [
                test,
                _span(by_tables),
                f"{mean(by_tables):.1f}",
                _span(fitted),
                f"{mean(fitted):.1f}",
                worst.replace("us_macro/", "US "),
            ]
        )
    return Table(["test", "tables", "their mean", "fitted", "its mean", "its highest on"], rows)


def _checks(study: Study) -> Table:
    rows = []
    for test in STUDIED:
        gaussian, distorted = [], []
        for name, column, rates in _cells(study, test, [*_STANDARD, "real"]):
            if rates.doubted is not None and name != BEYOND_REACH:
                (gaussian if column.process == Errors() else distorted).append(rates.doubted)
        beyond = [
            rates.doubted
            for name, _, rates in _cells(study, test, _STANDARD)
            if name == BEYOND_REACH and rates.doubted is not None
        ]
        rows.append([test, _span(gaussian), str(len(distorted)), _span(distorted, 0), _span(beyond, 0)])
    header = ["test", "on Gaussian nulls", f"cells above {DISTORTED:g}%", "on those", f"on {BEYOND_REACH}"]
    return Table(header, rows)
