"""Series in and out of JSON, and the reading of an uploaded file."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from cvgen.core.errors import FileError, InputError, SeriesError
from cvgen.core.notes import Note, as_note
from cvgen.core.series import FailedSeries, Series
from cvgen.reading import read_series
from cvgen.reading.alignment import refusal_of, ways_round
from cvgen.reading.inputs import as_series
from cvgen_service.inputs import MOST_DIFFERENCES, flag, json_list, json_object, only, required, uploaded
from cvgen_service.problems import past_limit
from cvgen_service.reply import Reply, json_reply
from cvgen_service.settings import Limits
from cvgen_service.tasks.context import Context
from cvgen_service.tasks.task import Task

_VALUES = "numbers, with null for a missing one at either end"
COLUMNS = "objects, each with values and perhaps a name and labels"
_NAMING = ("name", "unit", "variable", "labels", "notes", "warnings")
_SECONDS_A_BYTE = 1e-6
_PACKING_RATIO = 5


def one_or_several(options: dict[str, Any], limits: Limits) -> list[Series | FailedSeries]:
    """For work on one series at a time: a list of numbers, or of objects. Removes them from `options`."""
    given, wanted = options.get("series"), transformations(options)
    if not (isinstance(given, list) and given and isinstance(given[0], dict)):
        return [series_from("series", options, limits).transformed(**wanted)]
    if len(given) > limits.max_report_series:
        raise past_limit(
            limits, "max_report_series", "series", len(given), f"there are {len(given):,} series"
        )
    return [
        column_from(place, column, wanted, limits) for place, column in enumerate(options.pop("series"), 1)
    ]


def column_from(
    position: int, column: object, wanted: dict[str, Any], limits: Limits
) -> Series | FailedSeries:
    """One of several series, transformed."""
    fields = json_object("series", column)
    only(["values", *_NAMING], fields, "a series")
    name, unit, variable = map(fields.get, _NAMING[:3])
    try:
        return series_from("values", fields, limits).transformed(**wanted)
    except SeriesError as refusal:
        if refusal.field == "series":  # the data's fault, not the request's
            return FailedSeries(name or f"series {position}", refusal, unit, variable)
        problem = f"series {position}: {refusal.problem or f'its {refusal.field} cannot be used'}"
        raise SeriesError(refusal.field, refusal.value, refusal.allowed, problem=problem) from None


def answer_file(task: Task, context: Context) -> Reply:
    limits = context.settings
    packed = b"\0" in task.body[:100]  # not text, so probably compressed
    context.expect(len(task.body) * _SECONDS_A_BYTE * (_PACKING_RATIO if packed else 1), "body")
    failures: list[FailedSeries] = []
    try:
        found = read_series(
            uploaded(task.body), max_cells=limits.max_file_cells, failures=failures, **task.arguments
        )
    except FileError as refusal:
        if refusal.field == "max_cells":
            raise past_limit(limits, "max_file_cells", "body", None, "the file has too many cells") from None
        raise
    if not found:
        raise refusal_of(failures, len(failures), fewest=1)
    problems = {"problems": [failure.to_dict() for failure in failures]} if failures else {}
    ways = ways_round(failures, len(found) + len(failures), 1) if len(failures) > 1 else []
    advice = {"advice": ways} if ways else {}
    return json_reply({"series": [_plain(series) for series in found], **problems, **advice})


def series_from(key: str, fields: dict[str, Any], limits: Limits) -> Series:
    """Removes the values under `key`, and what describes them, from `fields`."""
    values = json_list(key, required(fields, key, f"a list of {_VALUES}"), _VALUES)
    name, unit, variable, labels, notes, warnings = (fields.pop(part, None) for part in _NAMING)
    if len(values) > limits.max_series_length:
        problem = f"the series has {len(values):,} values"
        raise past_limit(limits, "max_series_length", key, len(values), problem)
    for position, value in enumerate(values, 1):
        # numpy would take true for 1, NaN for a blank, and a list of lists for a column.
        if not (value is None or type(value) is int or (type(value) is float and not math.isnan(value))):
            problem = f"the series has something other than a number at position {position}"
            raise SeriesError(key, value, _VALUES, problem=problem)
    _check_list("labels", labels, (str, int, float), "texts or numbers")
    _check_list("notes", notes, (str,), "texts")
    _check_list("warnings", warnings, (str,), "texts")
    name, unit, variable = _text("name", name), _text("unit", unit), _text("variable", variable)
    grave = {text: Note("data", text, warns=True) for text in warnings or ()}
    notes = tuple(grave.get(text, text) for text in dict.fromkeys([*(notes or ()), *grave]))
    return replace(as_series(values, labels=labels, name=name, notes=notes), unit=unit, variable=variable)


def transformations(options: dict[str, Any]) -> dict[str, Any]:
    """Removes them from `options`."""
    log, diff = flag("log", options.pop("log", None)), options.pop("diff", None)
    counts = {None: 0, "false": 0, "true": 1} | {str(count): count for count in range(MOST_DIFFERENCES + 1)}
    word = None if diff is None else str(int(diff) if type(diff) is float and diff.is_integer() else diff)
    if (count := counts.get(word and word.strip().lower())) is None:
        raise InputError("diff", diff, f"true, false or a count from 0 to {MOST_DIFFERENCES}")
    return {"log": log, "diff": count}


def _text(field: str, value: object) -> Any:
    if not isinstance(value, str | None):
        raise InputError(field, value, "text")
    return value


def _check_list(field: str, items: object, types: tuple[type, ...], of: str) -> None:
    for item in [] if items is None else json_list(field, items, of):
        if type(item) not in types or (type(item) is float and not math.isfinite(item)):
            raise InputError(field, item, f"a list of {of}")


def _plain(series: Series) -> dict[str, Any]:
    """Where blanks were trimmed from an undated column, positions as labels keep the file's numbering."""
    warnings = [note for note in series.notes if as_note(note).warns]
    optional = {"unit": series.unit, "variable": series.variable, "warnings": warnings}
    labelled = series.labels is not None or series.skipped
    return {
        "name": series.name,
        "values": series.values.tolist(),
        "labels": [series.label(place) for place in range(1, len(series) + 1)] if labelled else None,
        "notes": series.notes,
        **{key: value for key, value in optional.items() if value},
    }
