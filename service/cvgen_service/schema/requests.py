"""JSON Schemas of parameters and bodies, made from the registry."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from cvgen.core.null_options import NULL_OPTIONS
from cvgen.core.options import Option
from cvgen.core.registry import OPTIONS, OPTIONS_ON_DATA, ROUTINES, TESTS
from cvgen.families.rows import ROW_OPTIONS
from cvgen.reading.options import HELP, REPEATED
from cvgen.workflows.breaks.options import BREAKS_OPTIONS
from cvgen.workflows.order.search import ORDER_OPTIONS
from cvgen.workflows.panel_order.search import PANEL_OPTIONS
from cvgen.workflows.report import REPORT_OPTIONS
from cvgen_service.inputs import MOST_DIFFERENCES
from cvgen_service.reply import MEDIA_TYPES

Schema = dict[str, Any]

JOB_PATTERN = "^[0-9a-f]{32}$"


def described(option: Option) -> Schema:
    return {**option.schema(), "description": option.help_with_default}


def _of_any_test(name: str) -> Schema:
    """All tests share a route, so the description says what each allows."""
    takers = defaultdict(list)
    for test in TESTS.values():
        if name in test.accepted:
            takers[test.accepted[name].help].append(test.id)
    lines = [
        help if len(tests) == len(TESTS) else f"For {', '.join(tests)}. {help}"
        for help, tests in takers.items()
    ]
    return {**OPTIONS[name].schema(), "description": "\n\n".join(lines)}


def list_of(items: Schema) -> Schema:
    return {"type": "array", "items": items}


def object_of(title: str, properties: dict[str, Schema], required: Iterable[str]) -> Schema:
    closed = {"title": title, "type": "object", "additionalProperties": False}
    return {**closed, "properties": properties, "required": list(required)}


def parameter(
    name: str, schema: Schema, *, where: str = "query", required: bool = False, example: object = None
) -> Schema:
    described = {"name": name, "in": where, "required": required or where == "path", "schema": schema}
    described["description"] = schema.get("description", "")
    return described if example is None else {**described, "example": example}


NUMBER: Schema = {"type": "number"}
TEST: Schema = {"type": "string", "enum": list(TESTS), "description": "The test's id."}
_OPTIONS = {name: _of_any_test(name) for name in OPTIONS}
_OPTIONS |= {name: described(option) for name, option in ROW_OPTIONS.items()}

LOOKUP_PARAMETERS = [
    parameter("test", TEST, required=True, example="adf"),
    parameter("nobs", _OPTIONS["nobs"], example=57),
    *(parameter(name, schema) for name, schema in _OPTIONS.items() if name != "nobs"),
    parameter("simulate", {"type": "boolean", "description": "False refuses what is not tabulated."}),
    parameter(
        "wait",
        {
            "type": "number",
            "minimum": 0,
            "description": "Seconds to wait for a simulation before a 202, up to the server's "
            "max_wait_seconds, which is the default with csv and value.",
        },
    ),
    parameter(
        "error_status",
        {
            "type": "integer",
            "enum": [200],
            "description": "Send a refusal or a 202 with status 200, for a caller that reads no other body. "
            "The true status is in the header Cvgen-Status.",
        },
    ),
]
READER_PARAMETERS = [
    parameter(
        name,
        {
            **(list_of({"type": "string"}) if name in REPEATED else {"type": "string"}),
            "description": text,
        },
    )
    for name, text in HELP.items()
]

_ITEMS = list_of(object_of("Item", {"test": TEST, "statistic": NUMBER, **_OPTIONS}, ["test", "statistic"]))
BATCH: Schema = {
    "anyOf": [
        object_of("Items", {"items": _ITEMS}, ["items"]),
        _ITEMS,
        object_of(
            "Statistics",
            {"test": TEST, "statistics": list_of(NUMBER), **_OPTIONS},
            ["test", "statistics"],
        ),
    ]
}

_TEXT: Schema = {"type": ["string", "null"]}
VALUES = list_of({"type": ["number", "null"]}) | {"description": "Oldest first; null only at the ends."}
NAMING: dict[str, Schema] = {
    "name": _TEXT,
    "unit": _TEXT | {"description": "A test of several series runs once for each unit."},
    "variable": _TEXT | {"description": "A panel test runs once for each variable."},
    "warnings": {
        "type": ["array", "null"],
        "items": {"type": "string"},
        "description": "Notes to show first.",
    },
    "labels": {"type": ["array", "null"], "items": {"type": ["string", "number"]}},
    "notes": {
        "type": ["array", "null"],
        "items": {"type": "string"},
        "description": "Repeated in the answer.",
    },
}
TRANSFORMATIONS: dict[str, Schema] = {
    "log": {"type": "boolean", "description": "Take natural logarithms."},
    "diff": {
        "type": ["boolean", "integer"],
        "minimum": 0,
        "maximum": MOST_DIFFERENCES,
        "description": "Take differences, once or this many times, after any logarithms.",
    },
}
PRESENTATION: dict[str, Schema] = {
    "format": {"type": "string", "enum": list(MEDIA_TYPES), "description": "The result as a file."},
    "exhibit": {"type": "boolean", "description": "Add the result's tables, as the web page shows them."},
}
_FAILURE: dict[str, Schema] = {"name": {"type": "string"}, "error": {"type": "string"}}
_COLUMNS = list_of(object_of("Series", {"values": VALUES, **NAMING}, ["values"]))
TEST_ON_DATA: Schema = TEST | {"enum": list(ROUTINES)}
SERIES_TEST = object_of(
    "SeriesTest",
    {
        "series": {
            "anyOf": [
                VALUES,
                _COLUMNS | {"description": "Several; for cointegration, y comes first."},
            ]
        },
        **NAMING,
        **TRANSFORMATIONS,
        **PRESENTATION,
        **{name: _OPTIONS.get(name) or described(option) for name, option in OPTIONS_ON_DATA.items()},
        **{name: described(option) for name, option in NULL_OPTIONS.items()},
    },
    ["series"],
)


def _on_series(title: str, series: Schema, options: Mapping[str, Option]) -> Schema:
    own = {name: described(option) for name, option in options.items()}
    return object_of(
        title, {"series": series, **NAMING, **TRANSFORMATIONS, **PRESENTATION, **own}, ["series"]
    )


_ONE_OR_SEVERAL = {"anyOf": [VALUES, _COLUMNS | {"description": "Several give a list of answers."}]}
ORDER = _on_series("OrderRequest", _ONE_OR_SEVERAL, ORDER_OPTIONS)
BREAKS = _on_series("BreaksRequest", _ONE_OR_SEVERAL, BREAKS_OPTIONS)
PANEL_ORDER = _on_series("PanelOrderRequest", _COLUMNS, PANEL_OPTIONS)
REPORT = object_of(
    "ReportRequest",
    {
        "series": _COLUMNS,
        "problems": list_of(object_of("Failure", _FAILURE, _FAILURE))
        | {"description": "Series that /v1/series could not read, for the report to name."},
        **TRANSFORMATIONS,
        **{name: described(option) for name, option in REPORT_OPTIONS.items()},
    },
    ["series"],
)
