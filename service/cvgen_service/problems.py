"""Refusals and failures as RFC 9457 problem documents."""

from __future__ import annotations

import logging
import math
from http import HTTPStatus
from typing import Any

from cvgen.core.errors import InputError, StoreError, brief
from cvgen_service.reply import PROBLEM, Reply, json_reply
from cvgen_service.settings import Limits, variable_of

_LONGEST_ECHO = 200
_log = logging.getLogger("cvgen.service")


class HttpError(InputError):
    """A refusal with a status of its own; any other InputError is a 422."""

    def __init__(
        self, status: int, field: str, value: object, allowed: str, *, problem: str, limit: str | None = None
    ) -> None:
        super().__init__(field, value, allowed, problem=problem)
        self.status, self.limit = status, limit


def past_limit(
    limits: Limits, name: str, field: str, value: object, problem: str, *, status: int = 422
) -> HttpError:
    allowed = f"at most {getattr(limits, name):,.10g} (this server's {name}, set by {variable_of(name)})"
    return HttpError(status, field, value, allowed, problem=problem, limit=name)


def unavailable(problem: str) -> HttpError:
    return HttpError(503, "server", None, "the same request to succeed later", problem=problem)


def problem_document(failure: InputError | StoreError) -> dict[str, Any]:
    if isinstance(failure, StoreError):
        # Its message names a path on the server, which is for the operator alone.
        _log.error("%s", failure)
        failure = unavailable("the server's store of tables or simulations is missing or damaged")
    status, limit = (failure.status, failure.limit) if isinstance(failure, HttpError) else (422, None)
    return {
        "type": "about:blank",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "detail": _encodable(str(failure)),
        "field": _echo(str(failure.field)),
        "value": _echo(failure.value),
        "allowed": _encodable(failure.allowed),
        **({"limit": limit} if limit else {}),
    }


def problem_reply(failure: InputError | StoreError) -> Reply:
    document = problem_document(failure)
    return json_reply(document, document["status"], PROBLEM)


def internal_error() -> Reply:
    """The answer to a bug, which the caller has logged."""
    problem = "cvgen failed on this request, and the server's log says where"
    return problem_reply(HttpError(500, "server", None, "an answer; please report this", problem=problem))


def _echo(value: object) -> Any:
    """The value itself where JSON can carry it and it is short; else a description."""
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, str) and len(value) <= _LONGEST_ECHO:
        return _encodable(value)
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    return value if isinstance(value, int) and value.bit_length() < 64 else _encodable(brief(value))


def _encodable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()
