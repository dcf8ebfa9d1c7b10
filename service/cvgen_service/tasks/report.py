"""`POST /v1/report`."""

from __future__ import annotations

from cvgen.core.errors import InputError, SeriesError
from cvgen.core.series import FailedSeries, Series
from cvgen.workflows.report import build_report
from cvgen.workflows.report.costs import computing_seconds, drawing_seconds
from cvgen.workflows.report.options import parse_settings
from cvgen_service.inputs import json_list, json_object, parse_json, required
from cvgen_service.problems import past_limit
from cvgen_service.reply import Reply, file_reply, json_reply
from cvgen_service.tasks.context import Context
from cvgen_service.tasks.series import COLUMNS, column_from, transformations
from cvgen_service.tasks.task import Task

_PROBLEMS = "objects, each with a name and an error"


def answer_report(task: Task, context: Context) -> Reply:
    options = json_object("body", parse_json(task.body, context.settings))
    columns = json_list("series", required(options, "series", f"a list of {COLUMNS}"), COLUMNS)
    if len(columns) > context.settings.max_report_series:
        problem = f"the report has {len(columns):,} series"
        raise past_limit(context.settings, "max_report_series", "series", len(columns), problem)
    wanted = transformations(options)
    unread = _unread(options.pop("problems", None))
    if not context.settings.simulate and options.get("errors") is None:
        options["errors"] = "gaussian"  # which the report states
    settings = parse_settings(options)
    series = [column_from(place, column, wanted, context.settings) for place, column in enumerate(columns, 1)]
    lengths = [len(column) for column in series if isinstance(column, Series)]
    # Each round of splitting can search the whole series again.
    searches = settings.max_breaks and 1 + settings.max_breaks
    context.expect(sum(computing_seconds(nobs, settings, searches) for nobs in lengths), "series")
    context.foresee_draws(sum(drawing_seconds(nobs, settings, min(searches, 1)) for nobs in lengths))
    report, format = build_report([*series, *unread], options, context), task.arguments["format"]
    if format == "json":
        return json_reply(report.to_dict())
    return file_reply(report.render(format), format)


def _unread(problems: object) -> list[FailedSeries]:
    """What `POST /v1/series` could not read, so that its whole answer can be sent on."""
    failures = []
    for item in [] if problems is None else json_list("problems", problems, _PROBLEMS):
        fields = json_object("problems", item)
        if set(fields) != {"name", "error"} or not all(isinstance(text, str) for text in fields.values()):
            raise InputError("problems", item, f"a list of {_PROBLEMS}")
        problem, _, allowed = fields["error"].partition("; expected ")
        error = SeriesError("series", None, allowed or "a series that can be read", problem=problem)
        failures.append(FailedSeries(fields["name"], error))
    return failures
