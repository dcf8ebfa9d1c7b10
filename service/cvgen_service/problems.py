"""Refusals and failures as RFC 9457 problem documents."""

from __future__ import annotations

import logging
import math
from http import HTTPStatus
from typing import Any

from cvgen.core.errors import FileError, InputError, SeriesError, StoreError, brief
from cvgen_service.reply import PROBLEM, Reply, json_reply
from cvgen_service.settings import Limits, variable_of

_LONGEST_ECHO = 200
_log = logging.getLogger("cvgen.service")

TYPE_PREFIX = "urn:cvgen:problem:"
# A problem's type is the prefix and one of these; where none is given, the first with its status.
KINDS = {
    "malformed-request": 400,
    "not-found": 404,
    "no-such-job": 404,
    "wrong-method": 405,
    "compressed-body": 415,
    "invalid-value": 422,
    "unusable-series": 422,
    "unreadable-file": 422,
    "not-tabulated": 422,
    "past-limit": 422,
    "busy": 429,
    "internal-error": 500,
    "unavailable": 503,
    "cancelled": 503,
}


class HttpError(InputError):
    """A refusal with a status, type or further members of its own; any other InputError is a 422."""

    def __init__(
        self,
        status: int,
        field: str,
        value: object,
        allowed: str,
        *,
        problem: str,
        kind: str | None = None,
        **members: Any,
    ) -> None:
        super().__init__(field, value, allowed, problem=problem)
        self.status, self.members = status, members
        self.kind = kind or next(name for name in KINDS if KINDS[name] == status)


def past_limit(
    limits: Limits, name: str, field: str, value: object, problem: str, *, status: int = 422
) -> HttpError:
    allowed = f"at most {getattr(limits, name):,.10g} (this server's {name}, set by {variable_of(name)})"
    kind = "busy" if status == 429 else "past-limit"
    return HttpError(status, field, value, allowed, problem=problem, kind=kind, limit=name)


def out_of_memory(limits: Limits) -> HttpError:
    problem = "the job needed more memory than it may have, and was stopped"
    return past_limit(limits, "max_memory_bytes", "job", None, problem)


def unavailable(problem: str) -> HttpError:
    return HttpError(503, "server", None, "the same request to succeed later", problem=problem)


def cancelled() -> HttpError:
    allowed, problem = "the same request to start it again", "the job was cancelled"
    return HttpError(503, "job", None, allowed, problem=problem, kind="cancelled")


def no_such_job(name: str) -> HttpError:
    problem = "there is no such job; it may have expired or been cancelled"
    return HttpError(404, "id", name, "the request to be sent again", problem=problem, kind="no-such-job")


def rounded_seconds(estimate: float) -> float:
    return float(f"{estimate:.2g}")


def problem_document(failure: InputError | StoreError) -> dict[str, Any]:
    if isinstance(failure, StoreError):
        # Its message names a path on the server, which is for the operator alone.
        _log.error("%s", failure)
        failure = unavailable("the server's store of tables or simulations is missing or damaged")
    if isinstance(failure, HttpError):
        status, kind, members = failure.status, failure.kind, failure.members
    else:
        status, kind, members = 422, _kind_of(failure), {}
    return {
        "type": TYPE_PREFIX + kind,
        "title": HTTPStatus(status).phrase,
        "status": status,
        "detail": _encodable(str(failure)),
        "field": _echo(str(failure.field)),
        "value": _echo(failure.value),
        "allowed": _encodable(failure.allowed),
        **members,
    }


def problem_reply(failure: InputError | StoreError) -> Reply:
    document = problem_document(failure)
    return json_reply(document, document["status"], PROBLEM)


def internal_error() -> Reply:
    """The answer to a bug, which the caller has logged."""
    problem = "cvgen failed on this request, and the server's log says where"
    return problem_reply(HttpError(500, "server", None, "an answer; please report this", problem=problem))


def _kind_of(refusal: InputError) -> str:
    if isinstance(refusal, SeriesError):
        return "unusable-series"
    return "unreadable-file" if isinstance(refusal, FileError) else "invalid-value"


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
