"""`POST /v1/order`."""

from __future__ import annotations

from contextlib import suppress

from cvgen.core.errors import InputError
from cvgen.engine.pipeline import specify_for
from cvgen.families.series_costs import statistic_seconds
from cvgen.workflows.order.search import find_order, order_settings
from cvgen_service.inputs import json_object, parse_json
from cvgen_service.reply import Reply, json_reply
from cvgen_service.tasks.context import Context
from cvgen_service.tasks.series import series_from, transformations
from cvgen_service.tasks.task import Task


def answer_order(task: Task, context: Context) -> Reply:
    options = json_object("body", parse_json(task.body, context.settings))
    series = series_from("series", options, context.settings).transformed(**transformations(options))
    settings = order_settings(options)
    seconds = 0.0
    with suppress(InputError):  # the search itself refuses these options, and says at which step
        spec = specify_for(
            "adf", series, {name: settings.get(name) for name in ("trend", "lags", "max_lags")}
        )
        seconds = (settings["max_order"] + 2) * statistic_seconds(spec)
    context.expect(seconds, "series")
    return json_reply(find_order(series, options, context).to_dict())
