"""`POST /v1/pvalues`: many statistics, with one look-up for each specification among them."""

from __future__ import annotations

import marshal
import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from pydantic_core import to_json

from cvgen.core.errors import InputError, StoreError
from cvgen.core.parsing import as_number
from cvgen.families.rows import specify_lookup
from cvgen.results.distribution import Distribution
from cvgen.results.lookup_json import pvalue_context
from cvgen_service.inputs import json_list, json_object, only, parse_json, required
from cvgen_service.problems import past_limit, problem_reply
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


def statistic_of(value: object, name: str = "statistic") -> float:
    number = value if type(value) is float else as_number(value)
    if not math.isfinite(number):
        raise InputError(name, value, _FINITE, problem=f"{name} is required" if value is None else None)
    return number


def answer_batch(task: Task, context: Context) -> Reply:
    document = parse_json(task.body, context.settings)
    if isinstance(document, list):
        document = {"items": document}
    if "statistics" in json_object("body", document) and "items" not in document:
        return json_reply(_compact(document, context))
    items = required(document, "items", "a list of items; or test, statistics and options in its place")
    only(["items"], document, "a batch of items")
    results = _itemised(_sized("items", items, "objects", context), context)
    return Reply(b'{"results":[%b]}' % b",".join(results))


def _sized(name: str, value: object, of: str, context: Context) -> list[Any]:
    values = json_list(name, value, of)
    if len(values) > context.settings.max_batch_size:
        problem = f"the batch has {len(values):,} {name}"
        raise past_limit(context.settings, "max_batch_size", name, len(values), problem)
    return values


def _compact(options: dict[str, Any], context: Context) -> dict[str, Any]:
    statistics = _sized("statistics", options.pop("statistics"), "numbers", context)
    spec = specify_lookup(options.pop("test", None), options)
    if set(map(type, statistics)) != {float} or not math.isfinite(sum(statistics)):
        statistics = [_listed_statistic(value, place) for place, value in enumerate(statistics, 1)]
    return pvalue_columns(context.distribution(spec), statistics)


def pvalue_columns(null: Distribution, statistics: list[float]) -> dict[str, Any]:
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


def _itemised(items: list[Any], context: Context) -> list[bytes]:
    """Each item's answer or problem, in JSON."""
    results = [b""] * len(items)
    groups: dict[bytes, _Group] = {}
    for position, item in enumerate(items):
        try:
            statistic = statistic_of(json_object("item", item).pop("statistic", None))
        except InputError as refusal:
            results[position] = problem_reply(refusal).body
            continue
        # Options compared as values would take true for 1. Version 2 does not depend on objects' identity.
        if (group := groups.get(key := marshal.dumps(item, 2))) is None:
            group = groups[key] = _Group(item)
        group.positions.append(position)
        group.statistics.append(statistic)

    context.expect(len(groups) * _SECONDS_A_SPECIFICATION, "items")
    for group in groups.values():
        for position, answer in zip(group.positions, _answers(group, context), strict=True):
            results[position] = answer
    return results


def _answers(group: _Group, context: Context) -> list[bytes]:
    """Encodes whole columns and splices them, since a dict for each item costs several times as much."""
    try:
        null = context.distribution(specify_lookup(group.options.pop("test", None), group.options))
    except (InputError, StoreError) as refusal:
        return [problem_reply(refusal).body] * len(group.positions)
    columns = {**_columns(null, group.statistics), "statistic": group.statistics}
    slots = "".join(f'"{name}":%b,' for name in columns).encode()
    template = b"{" + slots + to_json(pvalue_context(null))[1:].replace(b"%", b"%%")
    encoded = (to_json(column)[1:-1].split(b",") for column in columns.values())
    return [template % row for row in zip(*encoded, strict=True)]
