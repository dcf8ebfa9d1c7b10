"""What happens around every request: metrics, the access log, HEAD, and the limit on a query's size."""

from __future__ import annotations

import time

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from cvgen_service.logs import log_request
from cvgen_service.problems import past_limit, problem_reply
from cvgen_service.responses import response
from cvgen_service.state import Service

_LONGEST_LOGGED = 500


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
            await self._handler(scope)(scope, receive, send_noting_status)
        finally:
            self._record(scope, method, status, time.perf_counter() - started)

    def _handler(self, scope: Scope) -> ASGIApp:
        if (size := len(scope["query_string"])) <= self._settings.max_query_bytes:
            return self._app
        problem = f"the query string has {size:,} bytes"
        return response(
            problem_reply(past_limit(self._settings, "max_query_bytes", "query", size, problem, status=414))
        )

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
