"""Failures for callers that read no JSON, or no body at all unless the status is 200.

A spreadsheet, Stata and base R are such callers. Nothing sent from here can be read as a number.
"""

from __future__ import annotations

from urllib.parse import parse_qs

from pydantic_core import from_json
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from cvgen.core.text import printable
from cvgen.core.text_tables import Table, render
from cvgen_service.reply import JSON, LOOKUP_MEDIA_TYPES, PROBLEM

_ACCEPTED = 202
TRUE_STATUS = "Cvgen-Status"


class PlainFailures:
    """With `format=csv` or `value` a 202 is in that format. With `error_status=200` so is a refusal.

    It is the outermost layer, so that the log and the metrics see the true status.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        query = scope.get("query_string", b"")
        if scope.get("method") not in ("GET", "HEAD") or not (
            b"format=" in query or b"error_status=" in query
        ):
            await self._app(scope, receive, send)
            return
        held: Message | None = None

        async def send_plainly(message: Message) -> None:
            nonlocal held
            if message["type"] == "http.response.start" and _is_failure(message):
                held = message
            elif held is None:
                await send(message)
            else:  # no route streams, so this is the whole body
                body = _rewrite(held, message["body"], parse_qs(query.decode("latin-1")))
                await send(held)
                await send({**message, "body": body})

        await self._app(scope, receive, send_plainly)


def _is_failure(start: Message) -> bool:
    return bool(start["status"] == _ACCEPTED or (b"content-type", PROBLEM.encode()) in start["headers"])


def _rewrite(start: Message, body: bytes, query: dict[str, list[str]]) -> bytes:
    """Changes the status and the headers in place."""
    status, headers = start["status"], MutableHeaders(scope=start)
    format, as_200 = query.get("format", [""])[0].strip().lower(), "200" in query.get("error_status", ())
    if as_200:
        start["status"], headers[TRUE_STATUS], headers["Content-Type"] = 200, str(status), JSON
    if format in ("csv", "value") and (as_200 or status == _ACCEPTED):
        reason = _reason(status, body)
        text = render(Table(["error"], [[reason]]), "csv") + "\n" if format == "csv" else reason
        body = text.encode()
        headers["Content-Type"] = f"{LOOKUP_MEDIA_TYPES[format]}; charset=utf-8"
        headers["Content-Length"] = str(len(body))
    return body


def _reason(status: int, body: bytes) -> str:
    document = from_json(body)
    if status != _ACCEPTED:
        return f"error: {printable(document['detail'])}"
    return f"pending: the simulation is {document['state']} ({document['progress']:.0%} done); ask again"
