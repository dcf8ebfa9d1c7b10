"""What happens around every request: metrics, the access log, HEAD, and early refusals."""

from __future__ import annotations

import logging
import time

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from cvgen_service.logs import log_request
from cvgen_service.problems import HttpError, internal_error, past_limit, problem_reply
from cvgen_service.responses import response
from cvgen_service.settings import Settings
from cvgen_service.state import Service

_LONGEST_LOGGED = 500
# In a request's scope: the size of a target that the server could not keep whole.
OVERSIZED_TARGET = "cvgen.oversized_target"
_log = logging.getLogger("cvgen.service")


class Envelope:
    def __init__(self, app: ASGIApp, service: Service) -> None:
        self._app, self._settings, self._metrics = app, service.settings, service.metrics
        self._logged = self._settings.access_log and self._settings.log_level in ("debug", "info")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        started, method, status = time.perf_counter(), scope["method"], 500
        if method == "HEAD":
            scope = {**scope, "method": "GET"}  # the server still knows, and drops the body

        async def send_noting_status(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [*message["headers"], (b"x-content-type-options", b"nosniff")]
            await send(message)

        try:
            await self._app(scope, receive, send_noting_status)
        finally:
            self._record(scope, method, status, time.perf_counter() - started)

    def _record(self, scope: Scope, method: str, status: int, seconds: float) -> None:
        # The route's template, never the caller's path, so that the number of labels is bounded.
        self._metrics.request_seconds(getattr(scope.get("route"), "path", "other"), status).observe(seconds)
        if self._logged:
            log_request(
                {
                    "method": method,
                    "path": scope["path"][:_LONGEST_LOGGED],
                    "query": scope["query_string"][:_LONGEST_LOGGED].decode("latin-1"),
                    "status": status,
                    "milliseconds": round(seconds * 1000, 2),
                    "client": scope["client"][0] if scope.get("client") else None,
                }
            )


class Refusals:
    """Answers what no route does. It sits inside the CORS layer, so another origin can read these too."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app, self._settings = app, settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
        elif refusal := self._too_long(scope):
            await response(problem_reply(refusal))(scope, receive, send)
        else:
            try:
                await self._app(scope, receive, send)
            except Exception:  # no route streams, so nothing has been sent
                _log.exception("a request failed")
                await response(internal_error())(scope, receive, send)

    def _too_long(self, scope: Scope) -> HttpError | None:
        whole = scope.get(OVERSIZED_TARGET)
        size = len(scope["query_string"])
        if size > self._settings.max_query_bytes:
            size = whole - len(scope["raw_path"]) - 1 if whole else size
            problem = f"the query string has {size:,} bytes"
            return past_limit(self._settings, "max_query_bytes", "query", size, problem, status=414)
        if whole:
            problem = f"the address has {whole:,} bytes"
            return HttpError(414, "query", whole, "under 64 KiB", problem=problem, kind="past-limit")
        return None
