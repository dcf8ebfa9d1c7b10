"""One test on many series: what `cvgen.screen` returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats, Integers
from cvgen.core.errors import CvgenError
from cvgen.core.text import format_pvalue
from cvgen.core.text_tables import Table, render

_MOST_SHOWN = 20


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Screening:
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

    def __len__(self) -> int:
        return len(self.names)

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each series."""
        try:
            import pandas
        except ImportError:
            raise CvgenError("to_pandas needs pandas: pip install pandas") from None
        columns = {name: getattr(self, name) for name in ("nobs", "statistic", "pvalue", "pvalue_adjusted")}
        columns["problem"] = [self.problems.get(name) for name in self.names]
        columns["notes"] = [" ".join(self.notes.get(name, ())) or None for name in self.names]
        return pandas.DataFrame(columns, index=pandas.Index(self.names, name="name"))

    def __repr__(self) -> str:
        tested = len(self) - len(self.problems)
        rows = [
            (
                self.names[at],
                str(self.nobs[at]),
                f"{self.statistic[at]:.4f}",
                format_pvalue(self.pvalue[at]),
                format_pvalue(self.pvalue_adjusted[at]),
            )
            for at in np.argsort(self.pvalue, kind="stable")[: min(tested, _MOST_SHOWN)]
        ]
        plain, adjusted = (
            np.count_nonzero(pvalues <= 0.05) for pvalues in (self.pvalue, self.pvalue_adjusted)
        )
        notes = [f"The {_MOST_SHOWN} smallest p-values are shown."] * (tested > _MOST_SHOWN)
        notes.append(
            f"{plain:,} of {tested:,} reject at 5%, and {adjusted:,} at a false-discovery rate of 5%."
        )
        notes += [f"{len(self.problems):,} could not be tested: see `problems`."] * bool(self.problems)
        notes += [f"{len(self.notes):,} have `notes`."] * bool(self.notes)
        header = ("series", "T", "statistic", "p", "adjusted p")
        return render(Table(header, rows, f"{self.title} (errors = {self.errors})", notes), "text")
