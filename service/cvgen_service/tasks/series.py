"""Series in and out of JSON: reading an uploaded file, and running one test."""

from __future__ import annotations

import math
from typing import Any

from cvgen.analysis import analyse, specify_for
from cvgen.errors import FileError, InputError, SeriesError
from cvgen.reading import read_series
from cvgen.registry import TESTS
from cvgen.series import Series, as_series
from cvgen.specification import AUTO
from cvgen_service.costs import statistic_seconds
from cvgen_service.inputs import flag, json_list, json_object, parse_json, required
from cvgen_service.problems import past_limit
from cvgen_service.reply import Reply, json_reply
from cvgen_service.settings import Limits
from cvgen_service.tasks.context import Context
from cvgen_service.tasks.task import Task

_VALUES = "numbers, with null for a missing one at either end"
_SECONDS_A_BYTE = 1e-6


def answer_test(task: Task, context: Context) -> Reply:
    options = json_object("body", parse_json(task.body, context.settings))
    values = required(options, "series", f"a list of {_VALUES}")
    series = series_from(values, options.pop("labels", None), options.pop("name", None), context.settings)
    series = series.transformed(**transformations(options))
    spec = specify_for(task.arguments["test"], series, options)
    definition = TESTS[spec.test]
    context.expect(statistic_seconds(spec) * (2 if definition.f_test else 1), "series")
    if not (definition.conditions_on_frequency and spec.frequency == AUTO):
        context.foresee([spec])
    return json_reply(analyse(spec.test, series, options, context.distribution).to_dict())


def answer_file(task: Task, context: Context) -> Reply:
    limits = context.settings
    context.expect(len(task.body) * _SECONDS_A_BYTE, "body")
    try:
        found = read_series(task.body, max_cells=limits.max_file_cells, **task.arguments)
    except FileError as refusal:
        if refusal.field == "max_cells":
            raise past_limit(limits, "max_file_cells", "body", None, "the file has too many cells") from None
        raise
    return json_reply({"series": [_plain(series) for series in found]})


def series_from(values: object, labels: object, name: object, limits: Limits) -> Series:
    values = json_list("series", values, _VALUES)
    if len(values) > limits.max_series_length:
        problem = f"the series has {len(values):,} values"
        raise past_limit(limits, "max_series_length", "series", len(values), problem)
    for position, value in enumerate(values, 1):
        # numpy would take true for 1, NaN for a blank, and a list of lists for a column.
        if not (value is None or type(value) is int or (type(value) is float and not math.isnan(value))):
            problem = f"the series has something other than a number at position {position}"
            raise SeriesError("series", value, _VALUES, problem=problem)
    if not isinstance(name, str | None):
        raise InputError("name", name, "text")
    return as_series(values, labels=None if labels is None else _labels(labels), name=name)


def transformations(options: dict[str, Any]) -> dict[str, bool]:
    """Removes them from `options`."""
    return {name: flag(name, options.pop(name, None)) for name in ("log", "diff")}


def _labels(labels: object) -> list[Any]:
    checked = json_list("labels", labels, "texts or numbers")
    for label in checked:
        if type(label) not in (str, int, float):
            raise InputError("labels", label, "a text or a number for each value")
    return checked


def _plain(series: Series) -> dict[str, Any]:
    """Where blanks were trimmed from an undated column, positions as labels keep the file's numbering."""
    labelled = series.labels is not None or series.skipped
    return {
        "name": series.name,
        "values": series.values.tolist(),
        "labels": [series.label(place) for place in range(1, len(series) + 1)] if labelled else None,
        "notes": series.notes,
    }
