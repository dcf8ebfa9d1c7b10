"""`POST /v1/order`."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from cvgen.core.errors import InputError
from cvgen.core.series import Series
from cvgen.engine.pipeline import specify_for
from cvgen.engine.routine_calls import for_each
from cvgen.families.series_costs import statistic_seconds
from cvgen.workflows.order.odds import odds_seconds
from cvgen.workflows.order.search import find_order, order_settings
from cvgen_service.inputs import json_object, parse_json
from cvgen_service.reply import Reply
from cvgen_service.tasks.context import Context
from cvgen_service.tasks.presentation import Presentation
from cvgen_service.tasks.series import one_or_several
from cvgen_service.tasks.task import Task


def answer_order(task: Task, context: Context) -> Reply:
    """Several series, each an object, give a list of answers."""
    options = json_object("body", parse_json(task.body, context.settings))
    shown, found = Presentation.taken_from(options), one_or_several(options, context.settings)
    settings = order_settings(options)
    context.expect(sum(_seconds(one, settings) for one in found if isinstance(one, Series)), "series")
    answers = for_each(found, lambda one: find_order(one, options, context))
    return shown.reply(answers, [one.name or f"series {place}" for place, one in enumerate(found, 1)])


def _seconds(series: Series, settings: Mapping[str, Any]) -> float:
    with suppress(InputError):  # the search itself refuses these options, and says at which step
        spec = specify_for(
            "adf", series, {name: settings.get(name) for name in ("trend", "lags", "max_lags")}
        )
        likelihoods = odds_seconds(len(series)) * (settings["test"] == "auto")
        return float(
            (settings["max_order"] + 2) * statistic_seconds(spec) + settings["max_order"] * likelihoods
        )
    return 0.0
