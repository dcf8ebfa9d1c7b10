"""`POST /v1/pvalues`: many statistics, with one look-up for each specification among them."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cvgen.answers import pvalue_context
from cvgen.errors import InputError
from cvgen.null_distribution import Distribution
from cvgen.parsing import as_number
from cvgen.validation import specify
from cvgen_service.inputs import json_list, json_object, only, parse_json, required
from cvgen_service.problems import past_limit, problem_document
from cvgen_service.reply import Reply, json_reply
from cvgen_service.tasks.context import Context
from cvgen_service.tasks.task import Task

_SECONDS_A_SPECIFICATION = 0.002
_FINITE = "a finite number"


@dataclass
class _Group:
    """The items that give the same options."""

    options: dict[str, Any]
    positions: list[int] = field(default_factory=list)
    statistics: list[float] = field(default_factory=list)


def statistic_of(value: object) -> float:
    number = value if type(value) is float else as_number(value)
    if not math.isfinite(number):
        raise InputError(
            "statistic", value, _FINITE, problem="statistic is required" if value is None else None
        )
    return number


def answer_batch(task: Task, context: Context) -> Reply:
    document = parse_json(task.body, context.settings)
    if isinstance(document, list):
        document = {"items": document}
    if "statistics" in json_object("body", document) and "items" not in document:
        return json_reply(_compact(document, context))
    items = required(document, "items", "a list of items; or test, statistics and options in its place")
    only(["items"], document, "a batch of items")
    return json_reply({"results": _itemised(_sized("items", items, "objects", context), context)})


def _sized(name: str, value: object, of: str, context: Context) -> list[Any]:
    values = json_list(name, value, of)
    if len(values) > context.settings.max_batch_size:
        problem = f"the batch has {len(values):,} {name}"
        raise past_limit(context.settings, "max_batch_size", name, len(values), problem)
    return values


def _compact(options: dict[str, Any], context: Context) -> dict[str, Any]:
    statistics = _sized("statistics", options.pop("statistics"), "numbers", context)
    spec = specify(options.pop("test", None), options)
    if set(map(type, statistics)) != {float} or not math.isfinite(sum(statistics)):
        statistics = [_listed_statistic(value, place) for place, value in enumerate(statistics, 1)]
    null = context.distribution(spec)
    return {**_columns(null, statistics), **pvalue_context(null)}


def _listed_statistic(value: object, position: int) -> float:
    try:
        return statistic_of(value)
    except InputError:
        problem = f"the statistic at position {position} is not allowed"
        raise InputError("statistics", value, _FINITE, problem=problem) from None


def _columns(null: Distribution, statistics: list[float]) -> dict[str, list[Any]]:
    values = np.array(statistics, dtype=np.float64)
    return {
        "pvalue": null.pvalue(values).tolist(),
        "pvalue_se": null.pvalue_se(values).tolist(),
        "extrapolated": null.extrapolated(values).tolist(),
    }


def _itemised(items: list[Any], context: Context) -> list[Any]:
    results: list[Any] = [None] * len(items)
    groups: dict[Hashable, _Group] = {}
    for position, item in enumerate(items):
        try:
            statistic = statistic_of(json_object("item", item).pop("statistic", None))
        except InputError as refusal:
            results[position] = problem_document(refusal)
            continue
        try:
            # With the types, since true equals 1 and only one of them is a number of lags.
            key: Hashable = (*item.items(), *map(type, item.values()))
            group = groups.get(key)
        except TypeError:
            key, group = position, None  # a list or an object for an option, which `specify` names
        if group is None:
            group = groups[key] = _Group(item)
        group.positions.append(position)
        group.statistics.append(statistic)

    context.expect(len(groups) * _SECONDS_A_SPECIFICATION, "items")
    for group in groups.values():
        for position, answer in zip(group.positions, _answers(group, context), strict=True):
            results[position] = answer
    return results


def _answers(group: _Group, context: Context) -> list[dict[str, Any]]:
    try:
        null = context.distribution(specify(group.options.pop("test", None), group.options))
    except InputError as refusal:
        return [problem_document(refusal)] * len(group.positions)
    shared = pvalue_context(null)
    rows = zip(*_columns(null, group.statistics).values(), group.statistics, strict=True)
    return [
        {"pvalue": pvalue, "pvalue_se": error, "extrapolated": beyond, "statistic": statistic, **shared}
        for pvalue, error, beyond, statistic in rows
    ]
