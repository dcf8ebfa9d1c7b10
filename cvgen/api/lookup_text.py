"""Look-up answers as CSV or as bare numbers, the same from the command line and over HTTP.

Names are flat, and valid as they stand in R, Stata and gretl. Numbers keep every digit.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from cvgen.core.text_tables import Table, render
from cvgen.results.distribution import Distribution, provenance
from cvgen.results.lookup_json import critical_values_answer, pvalue_fields

Row = dict[str, Any]

LOOKUP_FORMATS = ("json", "csv", "value")


def pvalues_text(null: Distribution, statistics: Sequence[float], format: str) -> str:
    """A row, or a line, for each statistic."""
    if format == "value":
        return _lines(map(null.pvalue, statistics))
    usual = {f"critical_value_{100 * level:g}": value for level, value in null.critical_values().items()}
    return _csv(null, [{"statistic": value} | pvalue_fields(null, value) | usual for value in statistics])


def critical_values_text(null: Distribution, levels: Sequence[float], format: str) -> str:
    """A row, or a line, for each level as it was asked for."""
    values = null.critical_values(levels)
    if format == "value":
        return _lines(values[level] for level in levels)
    rows = [
        {
            "level": level,
            "critical_value": values[level],
            "critical_value_se": null.critical_value_se(level),
            "extrapolated": critical_values_answer(null, [level])["extrapolated"],
        }
        for level in levels
    ]
    return _csv(null, rows)


def distribution_csv(null: Distribution) -> str:
    whole = null.to_dict()
    columns = zip(whole["levels"], whole["quantiles"], whole["quantile_se"], strict=True)
    return _csv(null, [dict(zip(("level", "quantile", "quantile_se"), row, strict=True)) for row in columns])


def _lines(numbers: Iterable[float]) -> str:
    return "\n".join(map(_cell, numbers))


def _csv(null: Distribution, rows: Sequence[Mapping[str, Any]]) -> str:
    shared = provenance(null)
    cells = [[_cell(value) for value in (*row.values(), *shared.values())] for row in rows]
    return render(Table((*rows[0], *shared), cells), "csv")


def _cell(value: object) -> str:
    if isinstance(value, tuple | list):
        return " ".join(map(_cell, value))  # joined by commas, a spreadsheet could read them as one number
    return str(value).lower() if isinstance(value, bool) else str(value)
