"""One test on many series: what `cvgen.screen` returns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.errors import brief
from cvgen.core.notes import merged, prefixed
from cvgen.core.registry import TESTS
from cvgen.core.text_tables import Table, figure, p_figure, render
from cvgen.results.exhibits.exports import Exhibited, pandas_module
from cvgen.results.exhibits.model import Exhibit
from cvgen.results.exhibits.plain import as_html
from cvgen.results.methods import cited

_MOST_SHOWN = 20
_ADJUSTMENT = "Benjamini and Hochberg (1995), Journal of the Royal Statistical Society B 57, 289-300."


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Screening(Exhibited):
    """Arrays with an entry for each of `names`, in the data's order. Get one from `cvgen.screen`.

    A series that could not be tested has NaN there, and its reason under its name in `problems`.
    `pvalue_adjusted` is Benjamini and Hochberg's: rejecting where it is at most q keeps the expected
    share of false rejections at most q, for independent or positively dependent tests.
    """

    test: str
    title: str
    errors: str
    names: tuple[str, ...]
    nobs: Integers
    statistic: Floats
    pvalue: Floats
    pvalue_adjusted: Floats
    problems: Mapping[str, str]
    notes: Mapping[str, tuple[str, ...]]
    # Those that were given; the others have the routine's defaults.
    options: Mapping[str, Any] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.names)

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each series."""
        pandas = pandas_module()
        columns = {name: getattr(self, name) for name in ("nobs", "statistic", "pvalue", "pvalue_adjusted")}
        columns["problem"] = [self.problems.get(name) for name in self.names]
        columns["notes"] = [" ".join(self.notes.get(name, ())) or None for name in self.names]
        return pandas.DataFrame(columns, index=pandas.Index(self.names, name="name"))

    def _exhibit(self, most: int | None = None) -> Exhibit:
        """Smallest p-value first. With `most`, only so many, and a count of the notes."""
        tested, about = len(self) - len(self.problems), TESTS[self.test].about
        rows = [
            (
                self.names[at],
                figure(self.nobs[at], "d"),
                figure(self.statistic[at]),
                p_figure(self.pvalue[at]),
                p_figure(self.pvalue_adjusted[at]),
            )
            for at in np.argsort(self.pvalue, kind="stable")[: min(tested, most or tested)]
        ]
        plain, adjusted = (
            np.count_nonzero(pvalues <= 0.05) for pvalues in (self.pvalue, self.pvalue_adjusted)
        )
        lines = [f"The {most} smallest p-values are shown."] * (tested > len(rows))
        lines.append(
            f"{plain:,} of {tested:,} reject at 5%, and {adjusted:,} at a false-discovery rate of 5%."
        )
        notes = [f"{name} was not tested: {problem}." for name, problem in self.problems.items()]
        notes += (
            merged(list(self.notes), list(self.notes.values()))
            if len(self.notes) == len(self)
            else [prefixed(name, note) for name, own in self.notes.items() for note in own]
        )
        if most:
            lines += [f"{len(self.problems):,} could not be tested: see `problems`."] * bool(self.problems)
            lines += [f"{len(self.notes):,} have `notes`."] * bool(self.notes)
        given = [f"{name} = {_shown(value)}" for name, value in self.options.items()]
        keys = ("name", "nobs", "statistic", "pvalue", "pvalue_adjusted")
        return Exhibit(
            title=f"{self.title} ({', '.join([*given, f'errors = {self.errors}'])})",
            table=Table(("series", "T", "statistic", "p", "adjusted p"), rows, notes=lines, keys=keys),
            notes=() if most else notes,
            method=f"We apply the {self.title} test{cited(about.references)} {tested:,} times, and adjust "
            f"the p-values for the false-discovery rate{cited([_ADJUSTMENT])}.",
            references=(*about.references, _ADJUSTMENT),
        )

    def __repr__(self) -> str:
        exhibit = self._exhibit(_MOST_SHOWN)
        return render(replace(exhibit.table, title=exhibit.title), "text")

    def _repr_html_(self) -> str:
        return as_html(self._exhibit(_MOST_SHOWN))


def _shown(value: Any) -> str:
    """Columns are shown by name."""
    names = [getattr(item, "name", None) for item in value] if isinstance(value, list) else [None]
    return ", ".join(map(str, names)) if all(names) else value if isinstance(value, str) else brief(value)


def distinct(names: list[str]) -> tuple[str, ...]:
    """Problems are kept by name, so a repeated name gets its position."""
    counts = Counter(names)
    return tuple(f"{name} ({number})" if counts[name] > 1 else name for number, name in enumerate(names, 1))
