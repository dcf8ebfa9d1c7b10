"""Query strings and JSON bodies, read strictly: nothing is dropped, repaired or taken twice."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Iterable, Mapping
from email import message_from_string
from itertools import chain
from typing import Any
from urllib.parse import unquote_plus

from pydantic_core import from_json

from cvgen.core.errors import InputError, brief
from cvgen.core.parsing import choice
from cvgen_service.problems import HttpError, past_limit
from cvgen_service.settings import Limits

_CONTAINERS = frozenset((list, dict))

MOST_DIFFERENCES = 9
_FORM = re.compile(rb"--([ -~]{1,70})\r\ncontent-(disposition|type):", re.IGNORECASE)
_MOST_FILES = 100


def query_pairs(query: bytes) -> list[tuple[str, str]]:
    try:
        pieces = (piece.partition("=") for piece in query.decode().split("&") if piece)
        return [(_unquoted(name), _unquoted(value)) for name, _, value in pieces]
    except UnicodeDecodeError:
        text = query.decode(errors="backslashreplace")
        raise HttpError(400, "query", text, "UTF-8", problem="the query string is not valid text") from None


def once_each(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name, value in pairs:
        if name in found:
            raise InputError(name, value, "it once", problem=f"{brief(name)} is given more than once")
        found[name] = value
    return found


def only(names: Collection[str], given: Mapping[str, Any], where: str) -> None:
    for name, value in given.items():
        if name not in names:
            allowed = f"only {', '.join(names)}" if names else "none"
            raise InputError(name, value, allowed, problem=f"{where} takes no {brief(name)}")


def required(given: dict[str, Any], name: str, allowed: str) -> Any:
    """Removes the value from `given`."""
    if (value := given.pop(name, None)) is None:
        raise InputError(name, None, allowed, problem=f"{name} is required")
    return value


def flag(name: str, value: object, *, default: bool = False) -> bool:
    if value is None:
        return default
    return value if isinstance(value, bool) else choice(name, value, ("true", "false")) == "true"


def json_object(field: str, value: object) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(field, value, "a JSON object")
    return value


def json_list(field: str, value: object, of: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(field, value, f"a list of {of}")
    return value


def uploaded(body: bytes) -> bytes | dict[str, bytes]:
    """One file's content; or from a multipart form, each file's by its name."""
    opening = _FORM.match(body)
    if opening is None:
        return body
    first, *parts, last = (b"\r\n" + body).split(b"\r\n--" + opening[1], _MOST_FILES + 1)
    if first or not last.startswith(b"--"):
        allowed = f"a complete form of at most {_MOST_FILES} files"
        raise HttpError(400, "body", None, allowed, problem="the multipart form is cut short or too long")
    files = []
    for number, part in enumerate(parts, 1):
        head, _, content = part.partition(b"\r\n\r\n")
        name = message_from_string(head[:2000].strip().decode(errors="replace")).get_filename()
        files.append((name or f"file {number}", content))
    return once_each(files)


def parse_json(body: bytes, limits: Limits) -> Any:
    """NaN and Infinity get through, to be refused by the name of their field."""
    body = body.removeprefix(b"\xef\xbb\xbf")
    try:
        document = from_json(body)
    except ValueError as failure:
        if "recursion limit" in str(failure):
            raise _too_deep(limits) from None
        start = body[:80].decode(errors="backslashreplace")
        problem = f"the body is not valid JSON ({failure})"
        raise HttpError(
            400, "body", start, "JSON in UTF-8, with no lone surrogate", problem=problem
        ) from None
    # The fast parser keeps the last of two equal keys. A spare colon is either that, or inside a string.
    if _count_keys(document, limits) != body.count(b":"):
        json.loads(body, object_pairs_hook=once_each, parse_int=float)
    return document


def _count_keys(document: object, limits: Limits) -> int:
    """Goes down a level at a time, and refuses to go too deep."""
    keys, values = 0, [document]
    for _ in range(limits.max_nesting + 1):
        if _CONTAINERS.isdisjoint(map(type, values)):
            return keys
        objects = [value for value in values if type(value) is dict]
        lists = [value for value in values if type(value) is list]
        keys += sum(map(len, objects))
        values = [*chain.from_iterable(map(dict.values, objects)), *chain.from_iterable(lists)]
    raise _too_deep(limits)


def _too_deep(limits: Limits) -> HttpError:
    return past_limit(limits, "max_nesting", "body", None, "the body's JSON is nested too deeply")


def _unquoted(text: str) -> str:
    return unquote_plus(text, errors="strict") if "%" in text or "+" in text else text
