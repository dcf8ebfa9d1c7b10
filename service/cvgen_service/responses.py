"""Replies as HTTP responses, with the headers that each kind needs."""

from __future__ import annotations

import zlib
from collections.abc import Mapping

from starlette.requests import Request
from starlette.responses import Response

from cvgen_service.jobs.job import Pending
from cvgen_service.problems import rounded_seconds
from cvgen_service.reply import JSON, Reply, json_reply

_POLL_SECONDS, _RETRY_SECONDS = 1, 5
# A report holds its caller's text and is served from this origin, so it may run and load nothing.
_INERT = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def response(reply: Reply, headers: Mapping[str, str] | None = None) -> Response:
    sent = {"Cache-Control": "no-store", **(headers or {})}
    if reply.temporary:
        sent["Retry-After"] = str(_RETRY_SECONDS)
    if reply.media_type.startswith("text/"):
        sent["Content-Security-Policy"] = _INERT
    return Response(reply.body, reply.status, sent, reply.media_type)


def accepted(pending: Pending, location: str) -> Response:
    progress, step, seconds = pending.progress
    document = {
        "state": "queued" if step == "queued" else "running",
        "progress": progress,
        "step": step,
        "estimated_seconds": seconds and rounded_seconds(seconds),
        "job": pending.job,
        "location": location,
    }
    return response(json_reply(document, 202), {"Location": location, "Retry-After": str(_POLL_SECONDS)})


def cacheable(
    request: Request, body: bytes, table_version: str, max_age: int, media_type: str = JSON
) -> Response:
    tag = f'"{table_version}-{zlib.crc32(body):08x}"'
    headers = {"ETag": tag, "Cache-Control": f"public, max-age={max_age}"}
    for name, value in request.scope["headers"]:
        if name == b"if-none-match" and (value == b"*" or tag.encode() in value):
            return Response(status_code=304, headers=headers)
    return Response(body, 200, headers, media_type)
