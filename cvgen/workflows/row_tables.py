"""Many series' answers as one table, a row for each."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

import numpy as np

from cvgen.core.notes import Note, as_note, prefixed
from cvgen.core.series import FailedSeries
from cvgen.core.text import printable
from cvgen.core.text_tables import Table, figure, p_figure, render
from cvgen.numerics.multiple_testing import benjamini_hochberg
from cvgen.results.exhibits import plain
from cvgen.results.exhibits.exports import Exhibited
from cvgen.results.exhibits.model import Exhibit, stacked
from cvgen.results.result import Result

_Answer = TypeVar("_Answer", bound=Exhibited)
Record = Mapping[str, Any]

ROW_FORMATS = ("text", "table", "csv", "markdown", "latex", "html", "json")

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

    def as_csv(self, names: Sequence[str], answers: Sequence[_Answer | FailedSeries]) -> str:
        """Columns are only ever added at the end, since programs read them."""
        records, columns = self._records(answers)
        columns += ["notes", "error"]
        further = [{} if isinstance(answer, FailedSeries) else _further_cells(answer) for answer in answers]
        columns += [
            name for name in dict.fromkeys(key for own in further for key in own) if name not in columns
        ]
        rows = [
            [name, *(_exact((own | dict(record)).get(column)) for column in columns)]
            for name, record, own in zip(names, records, further, strict=True)
        ]
        return render(Table(["name", *columns], rows), "csv")

    def as_table(self, names: Sequence[str], answers: Sequence[_Answer | FailedSeries]) -> str:
        """For a terminal: each row on one line, however wide, so that other tools can read it."""
        whole = self.exhibit(names, answers)
        tables = (
            render(table, "text") for table in (replace(whole.table, title=whole.title), *whole.further)
        )
        return "\n".join([*map(printable, whole.warnings), "\n\n".join(tables)])

    def exhibit(self, names: Sequence[str], answers: Sequence[_Answer | FailedSeries]) -> Exhibit:
        """An answer with several statistics has its own table too."""
        records, columns = self._records(answers)
        rows = [
            [name, *(_shown(column, record.get(column)) for column in columns)]
            for name, record in zip(names, records, strict=True)
        ]
        complete = [answer for answer in answers if not isinstance(answer, FailedSeries)]
        title, legend = self.caption(complete) if complete else ("", [])
        header = ["series", *(_HEADINGS.get(column, column) for column in columns)]
        each = {
            name: answer._exhibit()
            for name, answer in zip(names, answers, strict=True)
            if not isinstance(answer, FailedSeries)
        }
        whole, notes = stacked(each, {}), _grouped_notes(names, records)
        return replace(
            whole,
            title=title,
            table=Table(header, rows, notes=[*legend, *(note for note in notes if not note.warns)]),
            further=[replace(whole.table, title="Every statistic")] * (len(whole.table.rows) > len(each) > 0),
            facts=[fact for fact in whole.facts if fact.label in ("Source", "Fitted null")],
            notes=[note for note in notes if note.warns],
        )

    def _records(self, answers: Sequence[_Answer | FailedSeries]) -> tuple[list[Record], list[str]]:
        made = iter(self.records([answer for answer in answers if not isinstance(answer, FailedSeries)]))
        records = [
            {"error": str(answer.error)} if isinstance(answer, FailedSeries) else next(made)
            for answer in answers
        ]
        filled = (name for record in records for name, value in record.items() if value is not None)
        return records, [name for name in dict.fromkeys(filled) if name not in ("notes", "error")]


def _further_cells(answer: Exhibited) -> dict[str, Any]:
    """The specification, and each statistic where there are several."""
    rows = plain.records(answer._exhibit())
    cells = {"specification": rows[0]["specification"]} if rows else {}
    for row in rows if len(rows) > 1 else ():
        label = re.sub(r"\W+", "_", str(next(iter(row.values()))).lower()).strip("_")
        cells |= {f"{label}_{key}": row[key] for key in row if key.startswith(("statistic", "pvalue"))}
    return cells


def _exact(value: object) -> str:
    return " ".join(value) if isinstance(value, tuple) else plain.csv_text(value)


def _shown(column: str, value: object) -> str:
    if isinstance(value, bool):
        return "yes" * value
    if isinstance(value, float) and column != "frequency":
        return p_figure(value) if column.startswith(("pvalue", "p ")) else figure(value)
    return _exact(value)


def _grouped_notes(names: Sequence[str], records: Sequence[Record]) -> list[Note]:
    """Each note once, with the series that have it; those that were not tested come first."""
    holders = defaultdict(list)
    for name, record in sorted(zip(names, records, strict=True), key=lambda pair: "error" not in pair[1]):
        failed = "error" in record
        for note in (
            [Note("not-tested", f"Not tested: {record['error']}.", True)] if failed else record["notes"]
        ):
            holders[note].append(name)
    lines = []
    # No warning is left out.
    ranked = sorted(holders, key=lambda note: not as_note(note).warns)
    shown = ranked[: max(_MOST_NOTES, sum(as_note(note).warns for note in ranked))]
    for note, held in ((note, holders[note]) for note in shown):
        more = f" and {len(held) - _MOST_NAMES} more" * (len(held) > _MOST_NAMES)
        lines.append(
            as_note(note) if len(held) == len(names) else prefixed(", ".join(held[:_MOST_NAMES]) + more, note)
        )
    if len(holders) > len(shown):
        lines.append(Note("more-notes", f"{len(holders) - len(shown)} more notes are in the csv format."))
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
        f"{name} = {first._shown(name, value)}"
        for name, value in first.options.items()
        if name != "nobs" and all(result.options.get(name) == value for result in results)
    )
    legend = [f"Null: {first.null_hypothesis}. Rejects for {first.rejects} values."]
    legend += [_ADJUSTED] * (len(results) > 1)
    return f"{first.title} ({', '.join([*shared, f'errors = {first.errors}'])})", legend


RESULT_ROWS = Rows(_result_records, _result_caption)
