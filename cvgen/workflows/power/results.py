"""What experiments return, and how it reads."""

from __future__ import annotations

import math
import os
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from cvgen.core.parsing import as_word
from cvgen.core.text_tables import Figure, Table, figure, render
from cvgen.results.exhibits.exports import Exhibited, pandas_module
from cvgen.results.exhibits.model import Exhibit
from cvgen.results.exhibits.plain import records
from cvgen.workflows.power.curves import describe, plot_curves, show_value

_ESTIMATES = ("rate", "se")


class _Tabular(Exhibited):
    """Prints as a table: in a terminal, in a notebook, or for a paper."""

    @abstractmethod
    def _table(self, every_option: bool) -> Table: ...

    def table(self, format: str = "text") -> str:
        """As text, csv, markdown or latex. CSV has no title, so every option gets a column there."""
        return render(self._table(every_option=as_word(format) == "csv"), format)

    def __repr__(self) -> str:
        return self.table()

    def to_pandas(self) -> Any:
        """A row for each case, with a column for every option."""
        whole = replace(self._exhibit(), table=replace(self._table(every_option=True), title=""))
        return pandas_module().DataFrame(records(whole))

    def _exhibit(self) -> Exhibit:
        table = self._table(every_option=False)
        return Exhibit(title=table.title, table=replace(table, title=""), method=" ".join(table.notes))


@dataclass(frozen=True, kw_only=True, repr=False)
class PowerResult(_Tabular):
    """Rejection rates. Get one from `cvgen.power`.

    `rows` has a dict for each combination: its options as resolved, `rate` and `se`.
    `axes` has the options that were given as lists.
    """

    rows: tuple[dict[str, Any], ...]
    axes: Mapping[str, tuple[Any, ...]]
    replications: int
    seed: int
    table_version: str

    @property
    def rate(self) -> Any:
        """The share of series rejected: a float, or an array with a dimension for each of `axes`."""
        return self._shaped("rate")

    @property
    def se(self) -> Any:
        """The Monte Carlo standard error of `rate`, the critical value's own error included."""
        return self._shaped("se")

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON types."""
        return {"rows": [_plain(row) for row in self.rows], **_provenance(self)}

    def plot(
        self, path: str | os.PathLike[str] | None = None, *, x: str | None = None, ax: Any = None
    ) -> Any:
        """Draw the rates against `x`, by default the longest list of numbers, with 95% bands.

        Saves the figure if there is a `path`, and returns the matplotlib axes: `ax`, or new ones.
        """
        return plot_curves(self.axes, self.rate, self.se, _constant(self.rows), path=path, x=x, ax=ax)

    def _shaped(self, name: str) -> Any:
        values = np.reshape([row[name] for row in self.rows], [len(axis) for axis in self.axes.values()])
        return values if self.axes else float(values)

    def _table(self, every_option: bool) -> Table:
        constant = _constant(self.rows)
        names = [name for name in _option_names(self.rows) if every_option or name not in constant]
        digits = _digits(self.replications)
        rows = [
            [
                *(Figure(show_value(row.get(name, "")), row.get(name)) for name in names),
                *(figure(row[name], f".{digits}f") for name in _ESTIMATES),
            ]
            for row in self.rows
        ]
        return Table([*names, *_ESTIMATES], rows, f"Rejection rate ({describe(constant)})", [_note(self)])


@dataclass(frozen=True, kw_only=True, repr=False)
class RequiredLength(_Tabular):
    """The length at which a test reaches a power. Get one from `cvgen.required_length`.

    `interval` is a 95% Monte Carlo interval for `nobs`; an end is None where it lies outside the
    lengths searched. `rate` and `se` are at `nobs`, and `curve` holds every length that was tried.
    """

    nobs: int
    interval: tuple[int | None, int | None]
    power: float
    rate: float
    se: float
    options: Mapping[str, Any]
    curve: PowerResult

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON types."""
        estimates = {"power": self.power, "interval": list(self.interval), "rate": self.rate, "se": self.se}
        return {**_plain(self.options), **estimates, **_provenance(self.curve)}

    def _table(self, every_option: bool) -> Table:
        options = {name: value for name, value in self.options.items() if name != "nobs"}
        lengths, (low, high) = self.curve.axes["nobs"], self.interval
        digits = _digits(self.curve.replications)
        cells = {
            **({name: show_value(value) for name, value in options.items()} if every_option else {}),
            "power": figure(self.power, "g"),
            "nobs": figure(self.nobs, "d"),
            "95% from": Figure(f"{low or f'<={lengths[0]}'}", low),
            "to": Figure(f"{high or f'>{lengths[-1]}'}", high),
            "rate": figure(self.rate, f".{digits}f"),
            "se": figure(self.se, f".{digits}f"),
        }
        notes = [_note(self.curve)]
        if self.nobs == lengths[0]:
            notes.insert(0, f"The shortest length searched, {self.nobs}, is enough; fewer may be too.")
        return Table(list(cells), [list(cells.values())], f"Length needed ({describe(options)})", notes)


def _option_names(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    return list(dict.fromkeys(name for row in rows for name in row if name not in _ESTIMATES))


def _constant(rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    return {name: rows[0][name] for name in _option_names(rows) if len({row.get(name) for row in rows}) == 1}


def _plain(options: Mapping[str, Any]) -> dict[str, Any]:
    return {name: "inf" if value == math.inf else value for name, value in options.items()}


def _provenance(result: PowerResult) -> dict[str, Any]:
    return {"replications": result.replications, "seed": result.seed, "table_version": result.table_version}


def _digits(replications: int) -> int:
    """Enough to show the standard error."""
    return max(4, math.ceil(math.log10(replications) / 2) + 1)


def _note(result: PowerResult) -> str:
    return (
        f"{result.replications:,} replications, seed {result.seed}. "
        f"Simulated by cvgen, tables {result.table_version}."
    )
