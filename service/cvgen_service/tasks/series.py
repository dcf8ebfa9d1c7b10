"""Series in and out of JSON: reading an uploaded file, and running one test."""

from __future__ import annotations

import math
from typing import Any

from cvgen.core.errors import FileError, InputError, SeriesError
from cvgen.core.options import MOST_VARIABLES
from cvgen.core.registry import ROUTINES
from cvgen.core.series import FailedSeries, Series
from cvgen.core.shapes import DataShape
from cvgen.engine.pipeline import analyse
from cvgen.engine.routine_calls import for_each
from cvgen.reading import read_series
from cvgen.reading.inputs import as_series
from cvgen.reading.units import arranged
from cvgen_service.inputs import MOST_DIFFERENCES, flag, json_list, json_object, only, parse_json, required
from cvgen_service.problems import past_limit
from cvgen_service.reply import Reply, json_reply
from cvgen_service.settings import Limits
from cvgen_service.tasks.context import Context
from cvgen_service.tasks.forecast import analyse_each
from cvgen_service.tasks.task import Task

_VALUES = "numbers, with null for a missing one at either end"
COLUMNS = "objects, each with values and perhaps a name and labels"
_SECONDS_A_BYTE = 1e-6
_PACKING_RATIO = 5


def answer_test(task: Task, context: Context) -> Reply:
    options = json_object("body", parse_json(task.body, context.settings))
    routine, limits = ROUTINES[task.arguments["test"]], context.settings
    found: list[Series | FailedSeries]
    if routine.data.is_one_series:
        found = [series_from("series", options, limits).transformed(**transformations(options))]
    else:
        found = _several_from(options, routine.data, limits)
    pieces = arranged(routine.data, found)
    if len(pieces) > 1:
        answers = analyse_each(routine.id, pieces, options, context)
    else:
        answers = for_each(pieces, lambda data: analyse(routine.id, data, options, context))
    return json_reply(answers[0].to_dict() if len(answers) == 1 else [answer.to_dict() for answer in answers])


def _several_from(options: dict[str, Any], shape: DataShape, limits: Limits) -> list[Series | FailedSeries]:
    """Removes the series and their transformations from `options`."""
    columns = json_list("series", required(options, "series", f"a list of {COLUMNS}"), COLUMNS)
    problem = f"there are {len(columns):,} series"
    if shape.several_units and len(columns) > limits.max_panel_units:
        raise past_limit(limits, "max_panel_units", "series", len(columns), problem)
    if not shape.several_units and len(columns) > MOST_VARIABLES:
        raise SeriesError("series", len(columns), f"at most {MOST_VARIABLES}", problem=problem)
    wanted = transformations(options)
    return [column_from(place, column, wanted, limits) for place, column in enumerate(columns, 1)]


def column_from(
    position: int, column: object, wanted: dict[str, Any], limits: Limits
) -> Series | FailedSeries:
    """One of several series, transformed."""
    fields = json_object("series", column)
    only(["values", "name", "labels", "notes"], fields, "a series")
    name = fields.get("name")
    try:
        return series_from("values", fields, limits).transformed(**wanted)
    except SeriesError as refusal:
        if refusal.field == "series":  # the data's fault, not the request's
            return FailedSeries(name or f"series {position}", refusal)
        problem = f"series {position}: {refusal.problem or f'its {refusal.field} cannot be used'}"
        raise SeriesError(refusal.field, refusal.value, refusal.allowed, problem=problem) from None


def answer_file(task: Task, context: Context) -> Reply:
    limits = context.settings
    packed = b"\0" in task.body[:100]  # not text, so probably compressed
    context.expect(len(task.body) * _SECONDS_A_BYTE * (_PACKING_RATIO if packed else 1), "body")
    failures: list[FailedSeries] = []
    try:
        found = read_series(task.body, max_cells=limits.max_file_cells, failures=failures, **task.arguments)
    except FileError as refusal:
        if refusal.field == "max_cells":
            raise past_limit(limits, "max_file_cells", "body", None, "the file has too many cells") from None
        raise
    if not found:
        raise failures[0].named_error()
    problems = {"problems": [failure.to_dict() for failure in failures]} if failures else {}
    return json_reply({"series": [_plain(series) for series in found], **problems})


def series_from(key: str, fields: dict[str, Any], limits: Limits) -> Series:
    """Removes the values under `key`, and their name, labels and notes, from `fields`."""
    values = json_list(key, required(fields, key, f"a list of {_VALUES}"), _VALUES)
    name, labels, notes = (fields.pop(part, None) for part in ("name", "labels", "notes"))
    if len(values) > limits.max_series_length:
        problem = f"the series has {len(values):,} values"
        raise past_limit(limits, "max_series_length", key, len(values), problem)
    for position, value in enumerate(values, 1):
        # numpy would take true for 1, NaN for a blank, and a list of lists for a column.
        if not (value is None or type(value) is int or (type(value) is float and not math.isnan(value))):
            problem = f"the series has something other than a number at position {position}"
            raise SeriesError(key, value, _VALUES, problem=problem)
    if not isinstance(name, str | None):
        raise InputError("name", name, "text")
    _check_list("labels", labels, (str, int, float), "texts or numbers")
    _check_list("notes", notes, (str,), "texts")
    return as_series(values, labels=labels, name=name, notes=tuple(notes or ()))


def transformations(options: dict[str, Any]) -> dict[str, Any]:
    """Removes them from `options`."""
    log, diff = flag("log", options.pop("log", None)), options.pop("diff", None)
    counts = {None: 0, "false": 0, "true": 1} | {str(count): count for count in range(MOST_DIFFERENCES + 1)}
    word = None if diff is None else str(int(diff) if type(diff) is float and diff.is_integer() else diff)
    if (count := counts.get(word and word.strip().lower())) is None:
        raise InputError("diff", diff, f"true, false or a count from 0 to {MOST_DIFFERENCES}")
    return {"log": log, "diff": count}


def _check_list(field: str, items: object, types: tuple[type, ...], of: str) -> None:
    for item in [] if items is None else json_list(field, items, of):
        if type(item) not in types or (type(item) is float and not math.isfinite(item)):
            raise InputError(field, item, f"a list of {of}")


def _plain(series: Series) -> dict[str, Any]:
    """Where blanks were trimmed from an undated column, positions as labels keep the file's numbering."""
    labelled = series.labels is not None or series.skipped
    return {
        "name": series.name,
        "values": series.values.tolist(),
        "labels": [series.label(place) for place in range(1, len(series) + 1)] if labelled else None,
        "notes": series.notes,
    }
