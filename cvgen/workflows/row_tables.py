"""Many series' answers as one table, a row for each."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from cvgen.core.series import FailedSeries
from cvgen.core.text import format_pvalue
from cvgen.core.text_tables import Table, render
from cvgen.numerics.multiple_testing import benjamini_hochberg
from cvgen.results.result import Result
from cvgen.workflows.order.result import Order

_Answer = TypeVar("_Answer")
Record = Mapping[str, Any]

ROW_FORMATS = ("text", "table", "csv", "markdown", "latex", "json")

_HEADINGS = {
    "nobs": "T",
    "pvalue": "p",
    "pvalue_i0": "p if x is I(0)",
    "pvalue_adjusted": "adjusted p",
    "pvalue_gaussian": "Gaussian p",
    "errors_doubtful": "doubtful",
    "break_at": "break after",
}
# Past this many, the notes would outgrow the table; CSV has them all.
_MOST_NOTES, _MOST_NAMES = 12, 4
_ADJUSTED = "Adjusted p-values hold the expected share of false rejections (Benjamini-Hochberg)."


@dataclass(frozen=True)
class Rows(Generic[_Answer]):
    """`records` gives each answer's cells by column, with its `notes`; `caption` the title and a legend."""

    records: Callable[[Sequence[_Answer]], list[Record]]
    caption: Callable[[Sequence[_Answer]], tuple[str, list[str]]]

    def render(self, names: Sequence[str], answers: Sequence[_Answer | FailedSeries], format: str) -> str:
        complete = [answer for answer in answers if not isinstance(answer, FailedSeries)]
        made = iter(self.records(complete))
        records = [
            {"error": str(answer.error)} if isinstance(answer, FailedSeries) else next(made)
            for answer in answers
        ]
        filled = (name for record in records for name, value in record.items() if value is not None)
        columns = [name for name in dict.fromkeys(filled) if name not in ("notes", "error")]
        if format == "csv":
            columns += ["notes", "error"]
            rows = [
                [name, *(_exact(record.get(c)) for c in columns)]
                for name, record in zip(names, records, strict=True)
            ]
            return render(Table(["name", *columns], rows), "csv")
        rows = [
            [name, *(_shown(c, record.get(c)) for c in columns)]
            for name, record in zip(names, records, strict=True)
        ]
        title, legend = self.caption(complete) if complete else ("", [])
        header = ["series", *(_HEADINGS.get(column, column) for column in columns)]
        table = Table(header, rows, title, [*legend, *_grouped_notes(names, records)])
        return render(table, "text" if format == "table" else format)


def _exact(value: object) -> str:
    if isinstance(value, tuple):
        return " ".join(value)
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def _shown(column: str, value: object) -> str:
    if isinstance(value, bool):
        return "yes" * value
    if isinstance(value, float) and column != "frequency":
        return format_pvalue(value) if column.startswith(("pvalue", "p ")) else f"{value:.4f}"
    return _exact(value)


def _grouped_notes(names: Sequence[str], records: Sequence[Record]) -> list[str]:
    """Each note once, with the series that have it; those that were not tested come first."""
    holders = defaultdict(list)
    for name, record in sorted(zip(names, records, strict=True), key=lambda pair: "error" not in pair[1]):
        for note in [f"Not tested: {record['error']}."] if "error" in record else record["notes"]:
            holders[note].append(name)
    lines = []
    for note, held in list(holders.items())[:_MOST_NOTES]:
        more = f" and {len(held) - _MOST_NAMES} more" * (len(held) > _MOST_NAMES)
        lines.append(note if len(held) == len(names) else f"{', '.join(held[:_MOST_NAMES])}{more}: {note}")
    if len(holders) > _MOST_NOTES:
        lines.append(f"{len(holders) - _MOST_NOTES} more notes are in the csv format.")
    return lines


def _result_records(results: Sequence[Result]) -> list[Record]:
    adjusted = benjamini_hochberg(np.array([result.pvalue for result in results])).tolist()
    return [
        {
            "nobs": result.nobs,
            "lags": result.lags,
            "frequency": result.frequency,
            "break_at": ", ".join(date.last_of_old for date in result.break_dates) or None,
            "statistic": result.statistic,
            "pvalue": result.pvalue,
            "pvalue_i0": getattr(result, "pvalue_i0", None),
            "pvalue_adjusted": pvalue if len(results) > 1 else None,
            "pvalue_gaussian": result.pvalue_gaussian if result.errors == "fitted" else None,
            "differencing": result.details.get("differencing"),
            "episodes": "; ".join(f"{one.start} to {one.end}" for one in getattr(result, "episodes", ()))
            or None,
            "errors_doubtful": result.errors_doubtful,
            "notes": result.notes,
        }
        for result, pvalue in zip(results, adjusted, strict=True)
    ]


def _result_caption(results: Sequence[Result]) -> tuple[str, list[str]]:
    first = results[0]
    shared = (
        f"{name} = {value}"
        for name, value in first.options.items()
        if name != "nobs" and all(result.options.get(name) == value for result in results)
    )
    legend = [f"Null: {first.null_hypothesis}. Rejects for {first.rejects} values."]
    legend += [_ADJUSTED] * (len(results) > 1)
    return f"{first.title} ({', '.join([*shared, f'errors = {first.errors}'])})", legend


def _order_records(orders: Sequence[Order]) -> list[Record]:
    records: list[Record] = []
    for found in orders:
        pvalues = dict(zip(range(found.max_order - 1, -1, -1), found.steps, strict=False))
        records.append(
            {
                "order": found.order,
                "weak": found.weak,
                "seasons": found.seasonal
                and f"{found.seasonal}, {'wandering' if found.seasonal_roots else 'fixed'}",
                **{
                    f"p {'Δ' * differences or 'levels'}": pvalues[differences].pvalue
                    if differences in pvalues
                    else None
                    for differences in range(found.max_order)
                },
                "notes": found.notes,
            }
        )
    return records


def _order_caption(orders: Sequence[Order]) -> tuple[str, list[str]]:
    first = orders[0]
    options = f"trend = {first.trend}, errors = {first.steps[0].errors}"
    title = f"Order of integration at {100 * first.alpha:g}% ({options})"
    return title, ["Each p is ADF's for a unit root. Testing stops at the first that is not rejected."]


RESULT_ROWS = Rows(_result_records, _result_caption)
ORDER_ROWS = Rows(_order_records, _order_caption)
