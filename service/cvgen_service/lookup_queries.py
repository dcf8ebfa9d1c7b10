"""The query of a GET look-up: what is asked for, and how the answer is to be delivered."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from cvgen.api.lookup_text import LOOKUP_FORMATS
from cvgen.core.errors import InputError
from cvgen.core.further_terms import GivenColumns
from cvgen.core.options import Option
from cvgen.core.parsing import as_number, between, choice
from cvgen.core.registry import OPTIONS_ON_DATA, TESTS
from cvgen.results.distribution import DEFAULT_LEVELS
from cvgen_service.inputs import flag, once_each, query_pairs
from cvgen_service.problems import past_limit
from cvgen_service.settings import Settings
from cvgen_service.tasks.batch import statistic_of

_MOST_LEVELS = 100
_COMMA_BETWEEN_DIGITS = re.compile(r"\d,\d")


def takes_a_list(option: Option) -> bool:
    schema = option.schema()
    return any(form.get("type") == "array" for form in schema.get("anyOf", [schema]))


_LIST_OPTIONS = {
    name for test in TESTS.values() for name, option in test.accepted.items() if takes_a_list(option)
}
_COLUMN_OPTIONS = {
    name for name, option in OPTIONS_ON_DATA.items() if isinstance(option.numbers, GivenColumns)
}


class Delivery(NamedTuple):
    format: str
    # None leaves it to the server's own `wait_seconds`.
    wait: float | None
    simulate: bool


def parse_query(query: bytes, *lists: str) -> dict[str, Any]:
    """Repeats of an option that takes a list are joined by commas. Those of `lists` stay apart."""
    pairs = query_pairs(query)
    for name, value in pairs:
        if name in _COLUMN_OPTIONS:
            problem = f"{name} is data, which a look-up's address cannot carry"
            raise InputError(name, value, "POST /v1/tests/{id}, or step_at or impulse_at", problem=problem)
    found = once_each(pair for pair in pairs if pair[0] not in _LIST_OPTIONS and pair[0] not in lists)
    for name, value in pairs:
        if name in lists:
            found.setdefault(name, []).append(value)
        elif name in _LIST_OPTIONS:
            found[name] = f"{found[name]},{value}" if name in found else value
    return found


def delivery_of(
    query: dict[str, Any], settings: Settings, formats: Collection[str] = LOOKUP_FORMATS
) -> Delivery:
    """Removes its parameters from `query`, as the functions below do."""
    format = choice("format", query.pop("format"), formats) if "format" in query else "json"
    if "error_status" in query:
        choice("error_status", query.pop("error_status"), ["200"])  # which the middleware acts on
    simulate = flag("simulate", query.pop("simulate", None), default=True) and settings.simulate
    if (asked := query.pop("wait", None)) is None:
        return Delivery(format, None if format == "json" else settings.max_wait_seconds, simulate)
    if not (wait := as_number(asked)) >= 0:
        raise InputError("wait", asked, f"a number of seconds from 0 to {settings.max_wait_seconds:g}")
    if wait > settings.max_wait_seconds:
        raise past_limit(settings, "max_wait_seconds", "wait", asked, f"wait = {wait:g} seconds is too long")
    return Delivery(format, wait, simulate)


def statistics_of(query: dict[str, Any]) -> float | list[float]:
    """One number for a single `statistic`; a list for several, and always for `statistics`."""
    if (texts := query.pop("statistics", None)) is not None:
        if "statistic" in query:
            raise InputError("statistics", ",".join(texts), "statistic or statistics, not both")
        return _numbers("statistics", texts)
    if (texts := query.pop("statistic", None)) is None:
        return statistic_of(None)
    values = _numbers("statistic", texts)
    return values[0] if len(values) == 1 else values


def _numbers(name: str, texts: Sequence[str]) -> list[float]:
    for text in texts:
        # In many countries a spreadsheet writes -2.9 as -2,9, which must not be answered as -2 and 9.
        if _COMMA_BETWEEN_DIGITS.search(text) and not all("." in item for item in text.split(",")):
            problem = f"{name} = {text[:80]!r} could be a number with a decimal comma, or a list"
            allowed = "a decimal point in every number, as in -2.9 or -2.0,9.0"
            raise InputError(name, text, allowed, problem=problem)
    return [statistic_of(item, name) for text in texts for item in text.split(",")]


def levels_of(query: dict[str, Any]) -> list[float]:
    if (text := query.pop("levels", None)) is None:
        return list(DEFAULT_LEVELS)
    if text.count(",") >= _MOST_LEVELS:
        allowed = f"at most {_MOST_LEVELS} levels; /v1/distribution has the whole curve"
        raise InputError("levels", text, allowed)
    return [between("levels", item, 0, 1) for item in text.split(",")]
