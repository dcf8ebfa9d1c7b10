"""Each route's part of the OpenAPI document, as keyword arguments for FastAPI."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from cvgen.api.lookup_text import LOOKUP_FORMATS
from cvgen_service.reply import JSON, LOOKUP_MEDIA_TYPES, MEDIA_TYPES, PROBLEM
from cvgen_service.schema import answers, requests
from cvgen_service.schema.requests import Schema, parameter

_REFUSALS = {
    400: "The query or the body cannot be parsed.",
    404: "No such route, test or job.",
    408: "The body took too long to arrive.",
    413: "The body is too large.",
    414: "The query string is too long.",
    415: "The body is compressed.",
    422: "A value is not allowed, or the request is past a limit.",
    429: "The server is busy; see Retry-After.",
    503: "The store is missing or damaged, a worker was lost, or the job was cancelled; see Retry-After.",
}
_ALWAYS, _OF_JOBS = (400, 414, 422, 503), (404, 429)
_TEXT: Schema = {"type": "string"}
_ACCEPTED = {
    "model": answers.Progress,
    "description": "Not done yet: poll the Location.",
    "headers": {name: {"required": True, "schema": _TEXT} for name in ("Location", "Retry-After")},
}
_FILES = [media for media in MEDIA_TYPES.values() if media != JSON]
_SAMPLE = [0.3, 1.1, 0.7, 1.9, 2.4, 1.8, 2.9, 3.6, 3.1, 2.2, 2.8, 4.0, 4.7, 4.1, 5.3, 4.9, 5.8, 6.9, 6.2, 6.6]


def _operation(
    tag: str,
    answer: Any,
    parameters: Sequence[Schema] = (),
    *,
    body: dict[str, Schema] | None = None,
    job: bool = True,
    cached: bool = False,
    texts: Sequence[str] = (),
) -> dict[str, Any]:
    responses = _refusals(_REFUSALS if body else (*_ALWAYS, *(_OF_JOBS if job else ())))
    responses[200] = {"description": "The answer.", "content": {media: {"schema": _TEXT} for media in texts}}
    if job:
        responses[202] = _ACCEPTED
    if cached:
        responses[304] = {"description": "The ETag in If-None-Match is still right."}
    extra: dict[str, Any] = {"parameters": list(parameters)}
    if body:
        extra["requestBody"] = {"required": True, "content": body}
    return {
        "tags": [tag],
        "response_model": answer,
        "responses": dict(sorted(responses.items())),
        "openapi_extra": extra,
    }


def _refusals(statuses: Iterable[int]) -> dict[int, Any]:
    # FastAPI would list a model under application/json, so refusals point at the schema by name.
    problem = {PROBLEM: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {status: {"description": _REFUSALS[status], "content": problem} for status in statuses}


def _json(schema: Schema, example: object) -> dict[str, Schema]:
    return {JSON: {"schema": schema, "example": example}}


def _lookup(answer: Any, *parameters: Schema, formats: Sequence[str] = LOOKUP_FORMATS) -> dict[str, Any]:
    test, *options = requests.LOOKUP_PARAMETERS
    format = parameter("format", {**_TEXT, "enum": list(formats), "default": "json"})
    texts = [media for media in LOOKUP_MEDIA_TYPES.values() if media != JSON]
    # With error_status=200, a problem or a job's progress comes in the answer's place.
    answer = answer | answers.Problem | answers.Progress
    operation = _operation(
        "Look-ups", answer, [test, *parameters, *options, format], cached=True, texts=texts
    )
    operation["responses"][202] = _ACCEPTED | {"content": {media: {"schema": _TEXT} for media in texts}}
    return operation


PVALUE = _lookup(
    answers.PValue | answers.PValueColumns,
    parameter(
        "statistic",
        requests.NUMBER | {"description": "Required, unless there are `statistics`. Several give lists."},
        example=-2.9,
    ),
    parameter("statistics", _TEXT | {"description": "Separated by commas, each with a decimal point."}),
)
CRITICAL_VALUES = _lookup(
    answers.CriticalValues,
    parameter("levels", {**_TEXT, "description": "Separated by commas."}, example="0.01,0.05,0.1"),
)
DISTRIBUTION = _lookup(answers.Distribution, formats=("json", "csv"))
PVALUES = _operation(
    "Look-ups",
    answers.PValueItems | answers.PValueColumns,
    body=_json(requests.BATCH, {"items": [{"test": "adf", "statistic": -2.9, "nobs": 57}]}),
)
LIST_TESTS = _operation("Look-ups", answers.Tests, job=False, cached=True)


def _one_or_several(answer: Any) -> Any:
    """A list where the data hold more series, units or variables than are taken at once."""
    return answer | list[answer | answers.Failure]


_TEST_ANSWER = _one_or_several(answers.Result | answers.Johansen)
_ORDER_ANSWER, _BREAKS_ANSWER = _one_or_several(answers.Order), _one_or_several(answers.Breaks)
RUN_TEST = _operation(
    "Series",
    _TEST_ANSWER,
    [parameter("id", requests.TEST_ON_DATA, where="path", example="adf")],
    body=_json(requests.SERIES_TEST, {"series": _SAMPLE, "trend": "ct"}),
    texts=_FILES,
)
ORDER = _operation(
    "Series", _ORDER_ANSWER, body=_json(requests.ORDER, {"series": _SAMPLE, "trend": "c"}), texts=_FILES
)
BREAKS = _operation("Series", _BREAKS_ANSWER, body=_json(requests.BREAKS, {"series": _SAMPLE}), texts=_FILES)
_UNITS = [{"unit": "a", "values": _SAMPLE}, {"unit": "b", "values": _SAMPLE[::-1]}]
PANEL_ORDER = _operation(
    "Series", answers.PanelOrder, body=_json(requests.PANEL_ORDER, {"series": _UNITS}), texts=_FILES
)
READ_SERIES = _operation(
    "Series",
    answers.Columns,
    requests.READER_PARAMETERS,
    body={
        "text/plain": {"schema": _TEXT, "example": "year,gdp\n2000,1.5\n2001,2.5\n"},
        "application/octet-stream": {"schema": {**_TEXT, "format": "binary"}},
        "multipart/form-data": {
            "schema": requests.object_of(
                "Files", {"file": requests.list_of({**_TEXT, "format": "binary"})}, ["file"]
            )
        },
    },
)
REPORT = _operation(
    "Series",
    answers.Report,
    [parameter("format", {**_TEXT, "enum": list(MEDIA_TYPES), "default": "json"})],
    body=_json(requests.REPORT, {"series": [{"name": "y", "values": _SAMPLE}]}),
    texts=_FILES,
)
_JOB = parameter("id", {**_TEXT, "pattern": requests.JOB_PATTERN}, where="path")
POLL = _operation(
    "Jobs",
    answers.PValueItems
    | answers.PValueColumns
    | _TEST_ANSWER
    | _ORDER_ANSWER
    | _BREAKS_ANSWER
    | answers.PanelOrder
    | answers.Columns
    | answers.Report
    | answers.Distribution,
    [_JOB],
    texts=_FILES,
)
CANCEL: dict[str, Any] = {
    "tags": ["Jobs"],
    "status_code": 204,
    "response_description": "The job has stopped, or will within a second.",
    "responses": _refusals((*_ALWAYS, 404)),
    "openapi_extra": {"parameters": [_JOB]},
}

HEALTH = _operation("Operations", answers.Health, job=False)
METRICS = _operation("Operations", None, job=False, texts=["text/plain"])
