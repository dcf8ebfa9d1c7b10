"""Request bodies, read within limits on their size, their total and their time."""

from __future__ import annotations

import asyncio
import threading
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager

from starlette.requests import ClientDisconnect, Request

from cvgen_service.problems import HttpError, past_limit
from cvgen_service.settings import Limits


class Buffers:
    """Counts the bytes of the bodies that this process holds, whether arriving or in a queue."""

    def __init__(self, limits: Limits) -> None:
        self._limits, self._held, self._lock = limits, 0, threading.Lock()
        # A body counts once for its request and once for its job, and the largest must fit.
        self._room = max(limits.max_buffered_bytes, 2 * limits.max_body_bytes)

    def reserve(self, size: int) -> None:
        with self._lock:
            if size and self._held + size > self._room:
                problem = "the server holds as many bytes of requests as it may"
                raise past_limit(self._limits, "max_buffered_bytes", "body", None, problem, status=429)
            self._held += size

    def release(self, size: int) -> None:
        with self._lock:
            self._held -= size

    @asynccontextmanager
    async def body_of(self, request: Request) -> AsyncIterator[bytes]:
        body = await self._read(request)
        try:
            yield body
        finally:
            self.release(len(body))

    async def _read(self, request: Request) -> bytes:
        """Leaves the body's size reserved, unless it raises."""
        declared = request.headers.get("content-length", "")
        if declared.isdecimal():
            self._check_size(int(declared))
        if (encoding := request.headers.get("content-encoding", "identity")) != "identity":
            raise HttpError(415, "Content-Encoding", encoding, "identity", problem="the body is compressed")
        body = bytearray()
        with ExitStack() as on_failure:
            on_failure.callback(lambda: self.release(len(body)))
            try:
                async with asyncio.timeout(self._limits.max_upload_seconds):
                    async for chunk in request.stream():
                        self._check_size(len(body) + len(chunk))
                        self.reserve(len(chunk))
                        body += chunk
            except TimeoutError:
                problem = "the body took too long to arrive"
                raise past_limit(
                    self._limits, "max_upload_seconds", "body", None, problem, status=408
                ) from None
            except ClientDisconnect:
                raise HttpError(400, "body", None, "all of it", problem="the body was cut short") from None
            on_failure.pop_all()
        return bytes(body)

    def _check_size(self, size: int) -> None:
        if size > self._limits.max_body_bytes:
            problem = f"the body has at least {size:,} bytes"
            raise past_limit(self._limits, "max_body_bytes", "body", size, problem, status=413)
